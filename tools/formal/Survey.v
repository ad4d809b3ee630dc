(* The tactic with which survey.py has Coq look over a statement, with its sizes left as variables. *)
Require Export Definitions.

Ltac sum_of_sizes v := lazymatch v with (?m + ?n)%nat => is_var m; is_var n | _ => is_var v end.

(* The paper's kinds of hypothesis. None of them can put an upper bound on the sizes. *)
Ltac usual h hypothesis :=
  lazymatch hypothesis with
  | NoDup (?x :: ?Y) => is_var x; usual h (NoDup Y)
  | NoDup (nodes ?X _ _) => is_var X
  | within ?p ?q ?s => is_var p; is_var q; lazymatch s with context [p] => fail | context [q] => fail | _ => idtac end
  | smooth _ ?p ?q ?f => is_var p; is_var q; is_var f
  | ?step <> 0 => constr_eq step h
  | (1 <= ?v)%nat => sum_of_sizes v
  | (?u <= ?v)%nat => is_var u; sum_of_sizes v
  end.

Ltac no_smoother_than order hypothesis :=
  lazymatch hypothesis with smooth ?m _ _ _ => assert (m <= order)%nat by lia | _ => idtac end.

Ltac look_over h order :=
  lazymatch goal with
  | |- forall _ : R, _ => intro; look_over h order
  | |- ?hypothesis -> _ =>
    tryif usual h hypothesis
    then tryif no_smoother_than order hypothesis then (intro; look_over h order) else idtac "@smoother" hypothesis
    else idtac "@unusual" hypothesis
  | |- exists _, _ => eexists; look_over h order
  | |- _ /\ _ => split; [shelve | look_over h order]
  | |- _ = _ => idtac "@sound"
  | |- _ <= _ => idtac "@sound"
  | |- _ => idtac "@shapeless"
  end.

Tactic Notation "survey" constr(theorem) ident(h) constr(order) :=
  tryif assert_succeeds (exact theorem) then (cbv zeta; look_over h order) else idtac "@unproved".
