(* Theorem 4.4: a derivative as a sum of divided differences, over the choices of k nodes. *)
Require Export Lagrange MeanValue.

(* The sum of [g y J] over the members y of a list, with J the rest. *)
Fixpoint Pick (Y : list R) (g : R -> list R -> R) : R :=
  match Y with [] => 0 | a :: Y => g a Y + Pick Y (fun y J => g y (a :: J)) end.

(** Sums over choices are linear. Each proof is an induction on the list. *)

Lemma Choose_0 {T} (l : list T) : forall g, Choose 0 l g = g [] l.
Proof. induction l; simpl; intros; rewrite ?IHl; ring. Qed.
Lemma Choose_ext {T} (l : list T) : forall k g h,
  (forall I J, length I = k -> Permutation (I ++ J) l -> g I J = h I J) -> Choose k l g = Choose k l h.
Proof.
  induction l; intros [|k] g h same; simpl; auto; [| f_equal]; apply IHl; intros I J ? perm; apply same; simpl; auto.
  all: now rewrite <- Permutation_middle, perm.
Qed.
Lemma Choose_add {T} (l : list T) : forall k g h, Choose k l (fun I J => g I J + h I J) = Choose k l g + Choose k l h.
Proof. induction l; intros [|k] g h; simpl; rewrite ?IHl; ring. Qed.
Lemma Choose_mul {T} (l : list T) c : forall k g, Choose k l (fun I J => c * g I J) = c * Choose k l g.
Proof. induction l; intros [|k] g; simpl; rewrite ?IHl; ring. Qed.
Lemma Choose_map {T U} (u : T -> U) l :
  forall k g, Choose k (map u l) g = Choose k l (fun I J => g (map u I) (map u J)).
Proof. induction l; intros [|k] g; simpl; now rewrite ?IHl. Qed.

Lemma Pick_ext Y : forall g h, (forall y J, Permutation (y :: J) Y -> g y J = h y J) -> Pick Y g = Pick Y h.
Proof.
  induction Y; simpl; intros g h same; f_equal; auto.
  apply IHY; intros y J perm; apply same; rewrite <- perm; constructor.
Qed.
Lemma Pick_mul Y c : forall g, Pick Y (fun y J => c * g y J) = c * Pick Y g.
Proof. induction Y; simpl; intros; rewrite ?IHY; ring. Qed.
(* On distinct nodes, the rest is every node but y. *)
Lemma Pick_as_sum v Y : distinct Y ->
  forall u, Pick Y (fun y J => u y * Prod J (v y)) = ∑[y ∈ Y] u y * Prod_but Y y (v y).
Proof.
  induction 1 as [|a Y new _ IH]; auto; intro u; simpl; f_equal.
  - now rewrite Prod_but_same, Prod_but_absent.
  - erewrite Pick_ext by (intros; symmetry; apply Rmult_assoc); rewrite (IH (fun y => u y * v y a)).
    termwise y Hy; rewrite Prod_but_other by congruence; ring.
Qed.

(* To choose k and then one more is to choose k + 1 and mark one of them. *)
Lemma count_twice Y : forall k G,
  Choose k Y (fun I J => Pick J (fun y J => G y I J)) = Choose (S k) Y (fun I J => Pick I (fun y I => G y I J)).
Proof.
  induction Y as [|a Y IH]; intros [|k] G; auto; cbn [Choose Pick]; rewrite !Choose_add, <- IH.
  - rewrite !Choose_0; simpl; ring.
  - rewrite <- (IH (S k) (fun y I J => G y I (a :: J))); ring.
Qed.

(* Off the nodes, these are Lagrange's polynomials at 0, on the nodes 1 / (y - x). *)
Lemma shares_off_nodes x I : distinct I -> I <> [] -> ~ In x I -> ∑[y ∈ I] ∏[z ∈ I but y] ((x - y) / (z - y)) = 1.
Proof.
  intros apart some off; set (v y := / (y - x)); assert (other : forall y, In y I -> y <> x) by congruence.
  assert (back : forall y, In y I -> / v y + x = y) by (intros; unfold v; field; auto).
  rewrite <- (L_sum (map v I) 0), Sum_map; [| | now destruct I].
  - termwise y Hy; unfold L, Prod_but, unless_equal; rewrite Prod_map; termwise z Hz.
    destruct (Req_EM_T z y) as [->|], (Req_EM_T (v _) (v y)) as [same|]; try easy.
    + enough (z = y) by easy; now rewrite <- (back z), same, back.
    + pose proof (other y Hy); pose proof (other z Hz); unfold v; field; repeat split; lra.
  - apply (NoDup_map_inv (fun u => / u + x)); now rewrite map_map, (map_ext_in _ _ _ back), map_id.
Qed.

(* If x is a node, its own share is 0, and it adds a factor 1 to the others. *)
Lemma shares x I : distinct I -> I <> [] -> ∑[y ∈ I] ∏[z ∈ I but y] ((x - y) / (z - y)) = 1.
Proof.
  intros apart some; destruct (in_dec Req_EM_T x I) as [(I1 & I2 & ->)%in_split|]; [| now apply shares_off_nodes].
  apply NoDup_remove in apart as [apart off].
  assert (front : forall y g, Prod_but (I1 ++ x :: I2) y g = Prod_but (x :: I1 ++ I2) y g)
    by (intros; apply Prod_perm; now rewrite Permutation_middle).
  erewrite Sum_ext by (intros; apply front); rewrite Sum_app; cbn [Sum].
  rewrite Rplus_comm, Rplus_assoc, (Rplus_comm (Sum I2 _)), <- Sum_app, Prod_but_same, Prod_but_absent by auto.
  destruct (I1 ++ I2) as [|z Z] eqn:E; [simpl; ring |].
  rewrite <- (shares_off_nodes x (z :: Z)) by easy; rewrite <- Rplus_0_l; f_equal.
  - simpl; unfold Rdiv; ring.
  - termwise y Hy; assert (x <> y) by congruence; rewrite Prod_but_other by auto; field; auto.
Qed.

(* What multiplies the divided difference on the chosen nodes I in (4.44). *)
Definition coefficient x k I J := ∏[z ∈ J] ((x - z) ^ k / ∏[y ∈ I] (y - z)).

Section Nodes.
Variables (x : R) (Y : list R).
Hypothesis apart : distinct Y.

Let choices f k T := Choose k Y (fun I J => dd f (I ++ T) * coefficient x k I J).
Let total k := Choose k Y (coefficient x (S k)).

Lemma parts I J : Permutation (I ++ J) Y -> distinct I /\ distinct J /\ forall y, In y I -> ~ In y J.
Proof. intro perm; apply distinct_app; now rewrite perm. Qed.

(* Interpolate the argument x on the nodes not yet chosen, and count each choice of k + 1 once. *)
Lemma exchange f k T : choices f k (x :: T) = choices f (S k) T + dd f (x :: T ++ Y) * total k.
Proof.
  unfold choices, total; rewrite <- Choose_mul.
  set (G y I J := dd f (y :: I ++ T) * coefficient x (S k) (y :: I) J * ∏[z ∈ I] ((x - y) / (z - y))).
  rewrite (Choose_ext Y (S k) _ (fun I J => Pick I (fun y I => G y I J))), <- count_twice, <- Choose_add.
  - apply Choose_ext; intros I J size perm; destruct (parts I J perm) as (_ & apart_J & separate).
    assert (gaps : forall y, In y J -> forall z, In z I -> z - y <> 0)
      by (intros y ? z ?; apply Rminus_eq_contra; intros ->; now apply (separate y)).
    rewrite <- (dd_any_order _ _ _ (Permutation_middle _ _ _)), (lagrange f _ J apart_J x), Rmult_plus_distr_r.
    f_equal.
    + unfold L; rewrite <- (Pick_as_sum (fun y z => (x - z) / (y - z))), Rmult_comm, <- Pick_mul by auto.
      apply Pick_ext; intros y K perm'; unfold G, coefficient; rewrite <- (Prod_perm _ _ _ perm'); cbn [Prod].
      assert (member : forall z, In z (y :: K) -> In z J) by (intro; now apply Permutation_in).
      rewrite (Prod_div I (fun _ => x - y)), Prod_const, size by (apply gaps, member; now left).
      rewrite (Prod_ext K (fun z => _ ^ S k / _) (fun z => (x - z) ^ k / ∏[u ∈ I] (u - z) * ((x - z) / (y - z)))).
      * rewrite Prod_mul; ring.
      * intros z Hz; rewrite <- perm' in apart_J; assert (y <> z) by (inversion apart_J; congruence).
        assert (∏[u ∈ I] (u - z) <> 0) by (apply Prod_neq_0, gaps, member; now right); cbn [pow]; field; auto.
    + rewrite Rmult_assoc; f_equal.
      * apply dd_any_order, perm_skip; rewrite <- perm, app_assoc, Permutation_app_comm.
        apply Permutation_app_head, Permutation_app_comm.
      * unfold coefficient; rewrite <- Prod_mul; termwise z Hz; simpl; unfold Rdiv; ring.
  - intros I J size perm; destruct (parts I J perm) as (apart_I & _).
    rewrite <- (Rmult_1_r (_ * _)), <- (shares x I) by (auto; now intros ->).
    erewrite Sum_ext by (intros; symmetry; apply Rmult_1_l).
    rewrite <- (Pick_as_sum (fun y z => (x - y) / (z - y))), <- Pick_mul by auto.
    apply Pick_ext; intros y K perm'; unfold G; rewrite Rmult_1_l; do 2 f_equal.
    + apply dd_any_order; now rewrite <- perm'.
    + termwise z Hz; f_equal; now apply Prod_perm.
Qed.

(* Exchange m of the repeats of x, one at a time. *)
Lemma exchanges f m : forall r,
  dd f (repeat x (m + r)) = choices f m (repeat x r) + ∑[j < m] dd f (repeat x (m + r - j) ++ Y) * total j.
Proof.
  induction m; intro r.
  - unfold choices, coefficient; rewrite Choose_0; simpl; rewrite Prod_const; replace (1 / 1) with 1 by field.
    rewrite pow1; ring.
  - rewrite Nat.add_succ_comm, IHm, Sum_last; replace (m + S r - m)%nat with (S r) by lia.
    cbn [repeat app]; rewrite exchange; ring.
Qed.

(* Each node divides out its own factor. *)
Lemma dd_nodal Z T : dd (nodal Z) (x :: T ++ Z) = dd (nodal []) (x :: T).
Proof.
  induction Z as [|a Z IH]; [now rewrite app_nil_r |]; rewrite <- IH, <- (dd_nodal_factor a Z).
  apply dd_any_order, perm_skip; rewrite <- app_assoc; apply Permutation_app_head, Permutation_cons_append.
Qed.

(* By dd_step it is a quotient of two shorter ones, and these are 0. *)
Lemma dd_at_zeros (f : Function) s : forall a,
  distinct (a :: s) -> (forall y, In y (a :: s) -> f y = 0) -> dd f (a :: s) = 0.
Proof.
  induction s as [|b s IH]; intros a all zero; [rewrite dd_single; apply zero; now left |].
  pose proof (dd_step f a b s) as E; inversion_clear all as [|? ? new rest]; inversion rest; simpl in new, zero.
  rewrite (IH a), (IH b) in E; try (constructor; tauto); try (simpl; intros; apply zero; tauto).
  apply Rmult_eq_reg_l with (a - b); [lra | apply Rminus_eq_contra; intro; subst; tauto].
Qed.

Lemma nodal_zero Z y : In y Z -> nodal Z y = 0.
Proof. unfold value; induction Z; [easy |]; simpl in *; intros [->|H]; [| rewrite IHZ by auto]; ring. Qed.

(* (4.50): take for f the product itself, which is 0 at every node. *)
Lemma total_is_derivative m : total m = P Y m x / m!.
Proof.
  symmetry; change P with (fun Z => D (nodal Z)); cbv beta.
  rewrite <- dd_repeat, <- (Nat.add_0_r (S m)), exchanges, Nat.add_0_r, Sum_last, Sum_zero.
  - replace (S m - m)%nat with 1%nat by lia; rewrite (dd_nodal Y [] : dd _ (repeat x 1 ++ Y) = _), dd_single.
    unfold choices; rewrite (Choose_ext _ _ _ (fun I J => 0 * coefficient x (S m) I J)), Choose_mul.
    + change (nodal [] x) with 1; ring.
    + intros I J size perm; f_equal; cbn [repeat]; rewrite app_nil_r; destruct (parts I J perm) as [? _].
      destruct I; [easy |]; apply dd_at_zeros; auto; intros; apply nodal_zero; rewrite <- perm; auto with datatypes.
  - intros j ?%in_seq; replace (S m - j)%nat with (S (S (m - S j))) by lia.
    rewrite (dd_nodal Y (repeat x (S (m - S j))) : dd _ (repeat x (S (S (m - S j))) ++ Y) = _).
    cbn [repeat]; rewrite dd_constant; ring.
Qed.

Lemma with_the_value f k :
  D f k x / k! = Choose k Y (fun I J => dd f (I ++ [x]) * coefficient x k I J)
                 + ∑[j < k] dd f (repeat x (k - j + 1) ++ Y) * (P Y j x / j!).
Proof.
  rewrite <- dd_repeat, <- (Nat.add_1_r k), exchanges; f_equal; termwise j Hj.
  rewrite total_is_derivative; do 4 f_equal; lia.
Qed.

Lemma without_the_value f k :
  D f k x / k! = Choose (k + 1) Y (fun I J => dd f I * coefficient x (k + 1) I J)
                 + ∑[j < k + 1] dd f (repeat x (k - j + 1) ++ Y) * (P Y j x / j!).
Proof.
  rewrite <- dd_repeat; replace (S k) with (k + 1 + 0)%nat by lia; rewrite exchanges; f_equal.
  - apply Choose_ext; intros; cbn [repeat]; now rewrite app_nil_r.
  - termwise j Hj; rewrite total_is_derivative; do 4 f_equal; lia.
Qed.
End Nodes.

(* The left side is f[x, ..., x], with x taken k + 1 times. Exchange k of them for nodes, one at a time, by Lagrange's
   formula on the nodes not yet chosen. *)
Theorem eq_4_44 f x X n k :
  let Y := nodes X 0 n in
  distinct Y ->
  D f k x / k! = ∑[I, J choose k from Y] dd f (I ++ [x]) * ∏[z ∈ J] ((x - z) ^ k / ∏[y ∈ I] (y - z))
                 + ∑[j < k] dd f (repeat x (k - j + 1) ++ Y) * (P Y j x / j!).
Proof. intros; now apply with_the_value. Qed.

(* The left side is f[x, ..., x], with x taken k + 1 times. Exchange each of them for a node, by Lagrange's formula on
   the nodes not yet chosen. *)
Theorem eq_4_45 f x X n k :
  let Y := nodes X 0 n in
  distinct Y ->
  D f k x / k! = ∑[I, J choose k + 1 from Y] dd f I * ∏[z ∈ J] ((x - z) ^ (k + 1) / ∏[y ∈ I] (y - z))
                 + ∑[j < k + 1] dd f (repeat x (k - j + 1) ++ Y) * (P Y j x / j!).
Proof. intros; now apply without_the_value. Qed.

(* (4.44) and the mean value theorem. *)
Theorem eq_4_52 f p q x X n k :
  let Y := nodes X 0 n in
  distinct Y -> smooth (k + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, (forall j, (j < k)%nat -> p <= ξ j <= q) /\
  D f k x / k! = ∑[I, J choose k from Y] dd f (I ++ [x]) * ∏[z ∈ J] ((x - z) ^ k / ∏[y ∈ I] (y - z))
                 + ∑[j < k] D f (k - j + n + 1) (ξ j) / (k - j + n + 1)! * (P Y j x / j!).
Proof.
  intros Y apart Hf inside; destruct (confluent_mean_values f p q x X n k k Hf inside) as [ξ E].
  exists ξ; split; [apply E |]; rewrite (eq_4_44 f x X n k apart); f_equal; termwise j Hj; f_equal; apply E; lia.
Qed.

(* (4.45) and the mean value theorem. *)
Theorem eq_4_53 f p q x X n k :
  let Y := nodes X 0 n in
  distinct Y -> smooth (k + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, (forall j, (j < k + 1)%nat -> p <= ξ j <= q) /\
  D f k x / k! = ∑[I, J choose k + 1 from Y] dd f I * ∏[z ∈ J] ((x - z) ^ (k + 1) / ∏[y ∈ I] (y - z))
                 + ∑[j < k + 1] D f (k - j + n + 1) (ξ j) / (k - j + n + 1)! * (P Y j x / j!).
Proof.
  intros Y apart Hf inside; destruct (confluent_mean_values f p q x X n k (k + 1) Hf inside) as [ξ E].
  exists ξ; split; [apply E |]; rewrite (eq_4_45 f x X n k apart); f_equal; termwise j Hj; f_equal; apply E; lia.
Qed.
