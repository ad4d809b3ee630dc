(* Errors of the order of a power of h, and the corollaries of Theorem 4.4 on an even grid. *)
Require Export Grids Combinations.
Require Import Calculus.

(** E(h) = O(h^e), over the steps h that are allowed *)

Section Order.
Variable allowed : R -> Prop.
Definition of_order e (E : R -> R) := exists K, forall h, allowed h -> Rabs (E h) <= K * Rabs h ^ e.

Lemma order_ext e E F : of_order e F -> (forall h, allowed h -> E h = F h) -> of_order e E.
Proof. intros [K bound] same; exists K; intros; rewrite same; auto. Qed.

Lemma order_add e E F : of_order e E -> of_order e F -> of_order e (fun h => E h + F h).
Proof.
  intros [K HE] [M HF]; exists (K + M); intros h ok.
  pose proof (HE h ok); pose proof (HF h ok); pose proof (Rabs_triang (E h) (F h)); lra.
Qed.

Lemma order_mul e c E : of_order e E -> of_order e (fun h => E h * c).
Proof.
  intros [K bound]; exists (K * Rabs c); intros h ok%bound; rewrite Rabs_mult; pose proof (Rabs_pos c); nra.
Qed.

Lemma order_Sum e (l : list nat) E :
  (forall j, In j l -> of_order e (E j)) -> of_order e (fun h => ∑[j ∈ l] E j h).
Proof.
  induction l; simpl; intro each; [exists 0; intros; rewrite Rabs_R0; lra | apply order_add; auto].
Qed.

Lemma order_times_h e E : of_order e E -> of_order (S e) (fun h => h * E h).
Proof. intros [K bound]; exists K; intros h ok%bound; rewrite Rabs_mult; pose proof (Rabs_pos h); simpl; nra. Qed.

(* Dividing by h^k lowers the order by k. *)
Lemma order_over_power e k E :
  (forall h, allowed h -> h <> 0) -> of_order (e + k) E -> of_order e (fun h => E h / h ^ k).
Proof.
  intros step [K bound]; exists K; intros h ok; apply Rmult_le_reg_r with (Rabs h ^ k).
  - apply pow_lt, Rabs_pos_lt; auto.
  - rewrite Rmult_assoc, <- pow_add, (RPow_abs h k), <- Rabs_mult.
    replace (E h / h ^ k * h ^ k) with (E h) by (field; auto); auto.
Qed.

(* While h is bounded, a higher power is at most a multiple of a lower one. *)
Lemma order_lowered M e k E : (forall h, allowed h -> Rabs h <= M) -> (e <= k)%nat -> of_order k E -> of_order e E.
Proof.
  intro small; induction 1 as [|k _ IH]; auto; intros [K bound]; apply IH; exists (Rabs K * M); intros h ok.
  apply Rle_trans with (1 := bound h ok); simpl; rewrite <- Rmult_assoc.
  apply Rmult_le_compat_r; [apply pow_le, Rabs_pos |].
  pose proof (small h ok); pose proof (Rabs_pos h); pose proof (Rabs_pos K); pose proof (Rle_abs K); nra.
Qed.

(* The mean value theorem, as a continuous derivative is bounded. *)
Lemma order_dd f p q a k s : smooth k p q f -> length s = S k ->
  (forall h y, allowed h -> In y s -> p <= a + y * h <= q) -> of_order k (fun h => dd (on_grid f a h) s).
Proof.
  intros Hf size inside; destruct (smooth_bounded k p q f Hf) as [K bound]; exists (K * Rabs (/ k!)); intros h ok.
  destruct (grid_mean_value f p q a h k s) as (ξ & ?%bound & ->); auto.
  unfold Rdiv; rewrite !Rabs_mult, <- RPow_abs, Rmult_comm.
  apply Rmult_le_compat_r; [apply pow_le | apply Rmult_le_compat_r; auto]; apply Rabs_pos.
Qed.
End Order.

(** Theorem 4.4, in steps *)

(* Each of its remainders is a divided difference of order e + k or more, and the formula divides them by h^k. *)
Lemma order_of_choices f p q a t (n : nat) Y e k terms (formula : R -> R) :
  (1 <= n)%nat -> (terms <= k + 1)%nat -> (e + k <= length Y)%nat ->
  (forall y, In y Y -> 0 <= y <= n) -> smooth (length Y + k) p q f ->
  (forall h, D (on_grid f a h) k t / k!
             = formula h + ∑[j < terms] dd (on_grid f a h) (repeat t (k - j + 1) ++ Y) * (P Y j t / j!)) ->
  exists K, forall h, h <> 0 -> within p q [a; a + n * h; a + t * h] ->
  Rabs (D f k (a + t * h) / k! - 1 / h ^ k * formula h) <= K * Rabs h ^ e.
Proof.
  intros some%le_INR ? ? range Hf exact; set (allowed h := h <> 0 /\ within p q [a; a + n * h; a + t * h]).
  enough (of_order allowed e (fun h => D f k (a + t * h) / k! - 1 / h ^ k * formula h)) as [K ?]
    by (exists K; unfold allowed in *; auto).
  eapply order_ext; [apply (order_over_power _ e k); [now intros h [] |] |].
  - apply (order_Sum _ _ (seq 0 terms) (fun j h => dd (on_grid f a h) (repeat t (k - j + 1) ++ Y) * (P Y j t / j!))).
    intros j _; apply order_mul, (order_lowered _ (q - p) _ (length Y + (k - j))); [| lia |].
    + intros h [_ ends]; points ends; simpl in some; split_Rabs; nra.
    + apply (order_dd _ f p q); [apply (smooth_weaken _ _ _ _ _ Hf); lia | size |].
      intros h y [_ ends] [->%repeat_spec | ?%range]%in_app_or; points ends; [| apply (convex p q a h 0 n)]; lra.
  - intros h [? _]; cbv beta; replace (Sum _ _) with (D (on_grid f a h) k t / k! - formula h) by (rewrite exact; ring).
    simpl; field; auto.
Qed.

Lemma in_grid r n y : In y (integers r n) -> 0 <= y <= n.
Proof. intros ?%in_steps; pose proof (pos_INR r); lra. Qed.

(* (4.44) for s |-> f(a + s h) at t. By the mean value theorem, each of its remainders is O(h^(n+1)).
   The paper takes 1 ≤ k ≤ n for granted. *)
Theorem eq_4_54 f p q a t n k :
  (1 <= k)%nat -> (k <= n)%nat -> smooth (n + k + 1) p q f ->
  exists K, forall h, h <> 0 -> within p q [a; a + n * h; a + t * h] ->
  Rabs (D f k (a + t * h) / k!
        - 1 / h ^ k * (∑[I, J choose k from integers 0 n]
            dd (on_grid f a h) (I ++ [t]) * ∏[j ∈ J] ((t - j) ^ k / ∏[i ∈ I] (i - j))))
  <= K * Rabs h ^ (n + 1 - k).
Proof.
  intros ? ? Hf; apply (order_of_choices f p q a t n (integers 0 n) _ k k).
  1-5: eauto using in_grid; try apply (smooth_weaken _ _ _ _ _ Hf); size.
  intro; apply with_the_value, distinct_steps.
Qed.

(* (4.45) for s |-> f(a + s h) at t. By the mean value theorem, each of its remainders is O(h^(n+1)).
   The paper takes 1 ≤ k ≤ n for granted. *)
Theorem eq_4_55 f p q a t n k :
  (1 <= k)%nat -> (k <= n)%nat -> smooth (n + k + 1) p q f ->
  exists K, forall h, h <> 0 -> within p q [a; a + n * h; a + t * h] ->
  Rabs (D f k (a + t * h) / k!
        - 1 / h ^ k * (∑[I, J choose k + 1 from integers 0 n]
            dd (on_grid f a h) I * ∏[j ∈ J] ((t - j) ^ (k + 1) / ∏[i ∈ I] (i - j))))
  <= K * Rabs h ^ (n + 1 - k).
Proof.
  intros ? ? Hf; apply (order_of_choices f p q a t n (integers 0 n) _ k (k + 1)).
  1-5: eauto using in_grid; try apply (smooth_weaken _ _ _ _ _ Hf); size.
  intro; apply without_the_value, distinct_steps.
Qed.

Lemma Prod_but_swap Y g : ∏[y ∈ Y] ∏[z ∈ Y but y] g y z = ∏[z ∈ Y] ∏[y ∈ Y but z] g y z.
Proof.
  unfold Prod_but, unless_equal; rewrite Prod_swap; termwise z Hz; termwise y Hy.
  destruct (Req_EM_T z y), (Req_EM_T y z); congruence.
Qed.

(* The exponents add up. No subtraction stops at 0, as each index is at least 1. *)
Lemma signs I : (forall i, In i I -> (1 <= i)%nat) -> ∏[i ∈ I] ((-1) ^ (i - 1)) = (-1) ^ (list_sum I - length I).
Proof.
  intro positive; enough (exists e, list_sum I = (e + length I)%nat /\ ∏[i ∈ I] ((-1) ^ (i - 1)) = (-1) ^ e)
    as (e & -> & ->) by now rewrite Nat.add_sub.
  induction I as [|i I IH]; [now exists O |]; simpl in *; destruct IH as (e & -> & ->); auto.
  exists (i - 1 + e)%nat; rewrite pow_add; split; auto; specialize (positive i); lia.
Qed.

(* For each chosen node, (4.11) gives the product over all the others. Divide by that over the other chosen ones. *)
Lemma coefficient_at_origin n I J : Permutation (I ++ J) (span 1 n) -> let k := length I in
  coefficient 0 k (map INR I) (map INR J)
  = (-1) ^ (list_sum I - k) * ∏[i ∈ I] binomial n i / (∏[i ∈ I] i) ^ (k - 1)
    * ∏[i ∈ I] ∏[j ∈ map INR I but i] (i - j).
Proof.
  intros perm k; set (Y := map INR I); set (Z := map INR J).
  assert (range : forall i, In i I -> (1 <= i <= n)%nat)
    by (intros; apply in_span; rewrite <- perm; auto with datatypes).
  assert (all : Permutation (Y ++ Z) (integers 1 n)) by (unfold Y, Z, nodes; now rewrite <- map_app, perm).
  destruct (parts _ (distinct_steps 1 n) Y Z all) as (apart & _ & separate).
  assert (positive : forall y, In y Y -> y <> 0) by (intros y (i & <- & ?%range)%in_map_iff; now apply step_neq_0).
  transitivity (∏[y ∈ Y] ∏[z ∈ Z] (z / (z - y))).
  { rewrite Prod_swap; termwise z Hz; assert (gap : forall y, In y Y -> y - z <> 0)
      by (intros y Hy; apply Rminus_eq_contra; intros ->; now apply (separate z)).
    unfold k; rewrite <- (size_map INR), <- Prod_const, <- Prod_div by auto; termwise y Hy.
    specialize (gap y Hy); field; lra. }
  transitivity (∏[i ∈ I] ((-1) ^ (i - 1) * binomial n i) * ∏[y ∈ Y] ∏[z ∈ Y but y] ((z - y) * / z)).
  { unfold Y at 1 2; rewrite !Prod_map, <- Prod_mul; termwise i Hi; rewrite <- own_side by auto.
    unfold Prod_but at 1; rewrite <- (Prod_perm _ _ _ all), Prod_app; fold (Prod_but Y i (fun z => z / (z - i))).
    fold (Prod_but Z i (fun z => z / (z - i))); rewrite (Prod_but_absent Z) by now apply separate, in_map.
    rewrite Rmult_comm, <- Rmult_assoc, <- Prod_but_mul, (Prod_but_ext _ _ _ (fun _ => 1)), Prod_but_const, pow1;
      [ring | auto | now apply in_map | intros; field; auto]. }
  rewrite Prod_but_swap, (Prod_ext Y _ (fun z => ∏[y ∈ Y but z] (z - y) / z ^ (k - 1))).
  - rewrite Prod_div, Prod_pow, Prod_mul, signs by (auto; apply range); unfold Y; rewrite !Prod_map.
    unfold Rdiv; now rewrite (Rmult_comm _ (/ _)), <- Rmult_assoc.
  - intros z Hz; rewrite Prod_but_mul, Prod_but_const, pow_inv by auto; unfold Y; now rewrite size_map.
Qed.

(* (4.44) for s |-> f(a + s h) at 0, on the nodes 1, ..., n, with (4.11) for its coefficients. [list_sum I] is
   i_1 + ... + i_k. Corrected: each π_z runs over the k chosen indices. The paper takes 1 ≤ k ≤ n for granted. *)
Theorem eq_4_56 f p q a n k :
  (1 <= k)%nat -> (k <= n)%nat -> smooth (n + k) p q f ->
  exists K, forall h, h <> 0 -> within p q [a; a + n * h] ->
  Rabs (D f k a / k!
        - 1 / h ^ k * (∑[I, J choose k from span 1 n]
            dd (on_grid f a h) (map INR I ++ [0])
            * ((-1) ^ (list_sum I - k) * ∏[i ∈ I] binomial n i / (∏[i ∈ I] i) ^ (k - 1)
               * ∏[i ∈ I] ∏[j ∈ map INR I but i] (i - j))))
  <= K * Rabs h ^ (n - k).
Proof.
  intros ? ? Hf; edestruct (order_of_choices f p q a 0 n (integers 1 n) (n - k) k k) as [K bound].
  6: intro; apply with_the_value, distinct_steps.
  1-5: eauto using in_grid; try apply (smooth_weaken _ _ _ _ _ Hf); size.
  exists K; intros h step ends; specialize (bound h step ltac:(inside ends)).
  unfold nodes in bound; rewrite Choose_map, Rmult_0_l, Rplus_0_r in bound; erewrite Choose_ext; [exact bound |].
  intros I J <- perm; cbv beta; now rewrite (coefficient_at_origin n).
Qed.
