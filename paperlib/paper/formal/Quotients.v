(* The construction of divided differences at points that may repeat. Definitions.v states all that is used of it.

   A function is given by its Taylor coefficients: [J k y] is the k-th one at y. From those of g, [quot a] makes those
   of y |-> g[y, a]. A divided difference is that step taken once for each point but one, so no limit is needed. *)
Require Import Reals List Permutation Lia Lra FunctionalExtensionality.
Open Scope R_scope.

Definition Coefficients := nat -> R -> R.

Fixpoint quot (a : R) (J : Coefficients) (k : nat) (y : R) : R :=
  if Req_EM_T y a then J (S k) y
  else (J k y - match k with O => J O a | S k => quot a J k y end) / (y - a).

Definition divided (J : Coefficients) (s : list R) : R :=
  match s with nil => 0 | x :: s => fold_right quot J s O x end.

(* The coefficient before the k-th, with c before the first. *)
Definition before (c : R) (G : Coefficients) k y := match k with O => c | S k => G k y end.

(* g(y) = g(a) + (y - a) g[y, a], coefficient by coefficient. *)
Lemma quot_spec a J k y : J k y = before (J O a) (quot a J) k y + (y - a) * quot a J k y.
Proof.
  destruct (Req_EM_T y a) as [->|apart].
  - destruct k as [|[|k]]; simpl; destruct (Req_EM_T a a); try easy; ring.
  - destruct k; cbn [quot before]; destruct (Req_EM_T y a); try easy; field; lra.
Qed.

(* That equation has no other solution, by induction on k. *)
Lemma quot_unique a c G J :
  (forall k y, J k y = before c G k y + (y - a) * G k y) -> forall k y, quot a J k y = G k y.
Proof.
  intros H k y; induction k; cbn [quot]; destruct (Req_EM_T y a) as [->|apart].
  all: rewrite ?IHk, !H; simpl; field; lra.
Qed.

(* g[y, a, b] = (g[y, b] - g[y, a]) / (b - a), as the right side solves the equation above. *)
Lemma quot_twice a b J k y : a <> b -> quot b (quot a J) k y = (quot b J k y - quot a J k y) / (b - a).
Proof.
  intro apart.
  apply (quot_unique b ((J O b - J O a) / (b - a)) (fun k y => (quot b J k y - quot a J k y) / (b - a))).
  clear k y; intros k y; pose proof (quot_spec a J k y); pose proof (quot_spec b J k y).
  apply Rmult_eq_reg_l with (b - a); [|lra].
  destruct k; cbn [before] in *; field_simplify; lra.
Qed.

(* That quotient is symmetric in a and b. *)
Lemma quot_comm a b J : quot a (quot b J) = quot b (quot a J).
Proof.
  destruct (Req_dec a b) as [->|apart]; auto.
  extensionality k; extensionality y; rewrite !quot_twice by auto; field; lra.
Qed.

(* The case k = 0 of quot_spec. *)
Lemma divided_step J a b s : divided J (a :: s) = divided J (b :: s) + (a - b) * divided J (a :: b :: s).
Proof. exact (quot_spec b _ O a). Qed.

(* The later points commute by quot_comm, and the first two by divided_step taken both ways. *)
Lemma divided_perm J s t : Permutation s t -> divided J s = divided J t.
Proof.
  assert (later : forall s t, Permutation s t -> fold_right quot J s = fold_right quot J t).
  { induction 1; simpl; try congruence; apply quot_comm. }
  induction 1 as [|x s t| x y s|]; try congruence; [simpl; now rewrite (later s t) |].
  destruct (Req_dec x y) as [->|apart]; auto.
  pose proof (divided_step J x y s); pose proof (divided_step J y x s).
  apply Rmult_eq_reg_l with (x - y); lra.
Qed.

(* At its own point, each step shifts the coefficients by one. *)
Lemma divided_repeat J x k : divided J (repeat x (S k)) = J k x.
Proof.
  enough (shift : forall j, fold_right quot J (repeat x k) j x = J (j + k)%nat x) by apply shift.
  induction k; intro j; [now rewrite Nat.add_0_r |].
  rewrite <- Nat.add_succ_comm, <- IHk.
  destruct j; simpl; now destruct (Req_EM_T x x).
Qed.

(* Under y = a + s h, each step brings out one factor h. *)
Lemma divided_rescaled J a h x s :
  divided (fun k y => h ^ k * J k (a + y * h)) (x :: s)
  = h ^ length s * divided J (map (fun y => a + y * h) (x :: s)).
Proof.
  set (scaled := map (fun y => a + y * h)).
  enough (all : forall k y, fold_right quot (fun k y => h ^ k * J k (a + y * h)) s k y
                            = h ^ length s * h ^ k * fold_right quot J (scaled s) k (a + y * h)).
  { simpl; rewrite all; simpl; fold scaled; ring. }
  induction s as [|b s IH]; [intros; simpl; ring |].
  cbn [scaled map fold_right length]; fold (scaled s); set (G := fold_right quot J (scaled s)) in *.
  apply (quot_unique b (h ^ length s * G O (a + b * h))); intros k y.
  rewrite IH, (quot_spec (a + b * h) G k); destruct k; cbn [before pow]; ring.
Qed.
