(* Lagrange's and Newton's formulas with their remainders, on any list of nodes. They are pure algebra. *)
Require Export Sums.
Require Quotients.

Lemma dd_single f x : dd f [x] = f x.
Proof. rewrite (dd_repeat f x 0 : dd f [x] = _); unfold value; simpl; field. Qed.

(* The product of x - y over Y, with its derivatives. For no nodes it is the constant 1. *)
Definition nodal Y := {| D := P Y |}.

(* Dividing by x - y undoes the multiplication. *)
Lemma dd_nodal_factor y Y x s : dd (nodal (y :: Y)) (x :: s ++ [y]) = dd (nodal Y) (x :: s).
Proof.
  unfold dd, Quotients.divided; rewrite fold_right_app; cbn [fold_right]; f_equal.
  apply FunctionalExtensionality.functional_extensionality; intro k.
  apply FunctionalExtensionality.functional_extensionality; intro z.
  apply (Quotients.quot_unique y 0 (fun k z => P Y k z / k!)); intros [|j] u; cbn [D nodal P Quotients.before pred].
  - simpl; field.
  - rewrite fact_S; field; auto.
Qed.

(* The quotients of a constant are 0. *)
Lemma dd_constant a b s : dd (nodal []) (a :: b :: s) = 0.
Proof.
  assert (level : forall c J, (forall y, J O y = J O c) -> (forall k y, J (S k) y = 0) ->
                  forall k y, Quotients.quot c J k y = 0).
  { intros c J J0 J1; apply (Quotients.quot_unique c (J O c) (fun _ _ => 0)).
    intros [|k] y; simpl; rewrite ?(J0 y), ?J1; ring. }
  unfold dd, Quotients.divided; generalize O, a; revert b.
  induction s as [|c s IH]; intro b; cbn [fold_right] in *; apply level; intros; rewrite ?IH; auto.
  cbn [D nodal P]; unfold Rdiv; ring.
Qed.

Lemma L_weight Y y x : L Y y x = ∏[z ∈ Y but y] (x - z) * w Y y.
Proof. unfold L, w; rewrite <- Prod_but_mul; apply Prod_but_ext; intros; field; auto. Qed.

Lemma L_times_gap Y y x : distinct Y -> In y Y -> L Y y x * (x - y) = ∏[z ∈ Y] (x - z) * w Y y.
Proof. intros; rewrite L_weight, (Prod_but_rest Y y) by auto; ring. Qed.

Lemma nodal_neq_0 x Y : ~ In x Y -> ∏[z ∈ Y] (x - z) <> 0.
Proof. intro; apply Prod_neq_0; intros z ?; apply Rminus_eq_contra; congruence. Qed.

(* Interpolate x |-> f[x, T] on Y. To add a node a, use the formula at both x and a, and subtract. *)
Lemma lagrange f T Y : distinct Y -> forall x,
  dd f (x :: T) = ∑[y ∈ Y] dd f (y :: T) * L Y y x + dd f (x :: Y ++ T) * ∏[y ∈ Y] (x - y).
Proof.
  induction 1 as [|a Y new apart IH]; intro x; cbn [Sum Prod app]; [ring |].
  set (ω x := ∏[y ∈ Y] (x - y)); assert (ω a <> 0) by now apply nodal_neq_0.
  assert (newest : L (a :: Y) a x = ω x / ω a).
  { unfold L; rewrite Prod_but_same, Prod_but_absent by auto.
    apply Prod_div; intros; apply Rminus_eq_contra; congruence. }
  rewrite newest, (Sum_ext _ _ (fun y => dd f (y :: T) * L Y y x - ω x / ω a * (dd f (y :: T) * L Y y a))).
  - rewrite Sum_sub, <- Sum_mul_l, (IH x), (IH a), (dd_step f x a); fold (ω x) (ω a); now field.
  - intros y Hy; assert (a <> y) by congruence.
    unfold L at 1; rewrite Prod_but_other by auto; fold (L Y y x).
    replace (L Y y a) with (ω a * w Y y / (a - y)) by (unfold ω; rewrite <- L_times_gap by auto; field; auto).
    transitivity (dd f (y :: T) * (L Y y x - ω x * w Y y / (a - y))); [| field; auto].
    unfold ω; rewrite <- L_times_gap by auto; field; auto.
Qed.

(* Interpolate the constant 1. *)
Lemma L_sum Y x : distinct Y -> Y <> [] -> ∑[y ∈ Y] L Y y x = 1.
Proof.
  intros apart ?; pose proof (lagrange (nodal []) [] Y apart x) as E.
  rewrite (Sum_ext _ _ (fun y => L Y y x)) in E by (intros; rewrite dd_single; apply Rmult_1_l).
  destruct Y; [easy |]; cbn [app] in E; rewrite dd_single, dd_constant in E; change (nodal [] x) with 1 in E; lra.
Qed.

Lemma nodes_not_empty X r n : (r <= n)%nat -> nodes X r n <> [].
Proof. intros ? E%(f_equal (@length R)); revert E; size. Qed.

Lemma first_last X r : Permutation (X r :: first r X) (first (S r) X).
Proof. unfold first; rewrite seq_S, map_app; apply Permutation_cons_append. Qed.

(* Each dd_step takes one more term out of the remainder. *)
Lemma newton (f : Function) x X r :
  f x = ∑[i < r] dd f (nodes X 0 i) * ∏[j < i] (x - X j) + ∏[i < r] (x - X i) * dd f (x :: first r X).
Proof.
  induction r; [cbn [seq Sum Prod first map]; rewrite dd_single; ring |].
  rewrite IHr, Sum_last, Prod_last, (dd_step f x (X r)); change (nodes X 0 r) with (first (S r) X).
  rewrite (dd_any_order _ _ _ (first_last X r)), (dd_any_order _ _ _ (perm_skip x (first_last X r))); ring.
Qed.

(* Newton's formula on one node, repeated. *)
Lemma taylor (f : Function) x y k :
  f y = ∑[j < k] D f j x / j! * (y - x) ^ j + (y - x) ^ k * dd f (y :: repeat x k).
Proof.
  induction k; [cbn [seq Sum repeat pow]; rewrite dd_single; ring |].
  rewrite IHk, Sum_last, (dd_step f y x), <- dd_repeat; cbn [repeat pow]; ring.
Qed.
