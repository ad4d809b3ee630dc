(* The tactic with which tie.py has Coq state a theorem on one case. *)
Require Export Meanings.

(* Prove a hypothesis about given numbers. *)
Ltac meet :=
  lazymatch goal with
  | smoothness : everywhere_smooth ?f |- smooth _ _ _ ?f => apply smoothness
  | |- within ?p ?q ?s => refine (proj1 (Forall_forall (fun y => p <= y <= q) s) _); meet
  | |- _ =>
    cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv IZR Rle not];
    repeat first [apply NoDup_nil | apply NoDup_cons | apply Forall_nil | apply Forall_cons];
    cbn [In]; first [lia | lra]
  end.

(* Write out every sum, product and definition, but for arithmetic and what terms.py asks of f. *)
Ltac written_out statement :=
  eval cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv IZR INR pow fact Rle Rabs unless_equal
              D dd on_grid integral taylor_integral] in statement.

(* Succeed if the context puts in [p, q] each ξ, or ξ j, at which the statement reads f. *)
Ltac confined p q statement :=
  match statement with
  | context [D _ _ ?point] =>
    lazymatch point with ?ξ _ => is_var ξ | _ => is_var point end;
    assert_fails (assert (p <= point <= q) by match goal with range : _ |- _ => apply range; meet end);
    fail 1
  | _ => idtac
  end.

(* Meet the hypotheses of H in turn, and print its conclusion, or else what stood in the way.
   Once h is fixed the name K is taken, so a constant that is printed as K does not depend on h. *)
Ltac state H p q h :=
  lazymatch type of H with
  | forall _ : R, _ => let taken := fresh "K" in pose proof I as taken; specialize (H h); state H p q h
  | ?hypothesis -> _ =>
    let met := fresh in
    tryif assert (met : hypothesis) by meet then (specialize (H met); clear met; state H p q h)
    else idtac "@unmet" hypothesis
  | exists name, _ => let point := fresh name in destruct H as [point H]; state H p q h
  | _ /\ _ => let range := fresh "range" in destruct H as [range H]; state H p q h
  | ?conclusion =>
    let statement := written_out conclusion in
    tryif confined p q statement then idtac "@stated" statement else idtac "@unconfined"
  end.

Tactic Notation "tie" constr(theorem) constr(p) constr(q) constr(h) :=
  let H := fresh in pose proof theorem as H; cbv zeta in H; state H p q h; exact I.
