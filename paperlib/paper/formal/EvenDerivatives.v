(* Theorem 4.2, and the corollaries of Theorems 4.1, 4.3 and 5.1 on even grids.

   Each is a formula for any nodes, applied to s |-> f(a + s h) at 0 on the nodes -m, ..., n without 0. The forward
   formulas are the case m = 0, and the symmetric ones the case m = n. *)
Require Export Grids Recursion.
Require Import Calculus.

Lemma at_origin f a h : on_grid f a h 0 = f a.
Proof. rewrite grid_value; f_equal; ring. Qed.

(* The left side of (4.1) becomes that of (4.26), by (4.17). *)
Lemma combined_on_grid f a h m n k :
  combined (on_grid f a h) (offsets m n) 0 k
  = D f k a / k! * h ^ k + ∑[j = 1 to k] D f (k - j) a / (k - j)! * W m n j * h ^ (k - j).
Proof.
  unfold combined; rewrite Sum_first, Nat.sub_0_r, grid_derivative; f_equal; [cbn [ρ]; unfold Rdiv; ring |].
  termwise j Hj; destruct j; [lia |]; rewrite ρ_offsets, grid_derivative; unfold Rdiv; ring.
Qed.

Lemma samples_on_grid f a h m n k :
  ∑[y ∈ offsets m n] on_grid f a h y / (y - 0) ^ k * L (offsets m n) y 0
  = ∑[i = 1 to m] (-1) ^ k * A_minus m n i * f (a - i * h) / i ^ k
    + ∑[i = 1 to n] A_plus m n i * f (a + i * h) / i ^ k.
Proof. rewrite two_sided_sum; f_equal; termwise i Hi; now rewrite ?grid_behind, ?grid_value. Qed.

Lemma remainder_on_grid f p q a h (m n k : nat) : smooth (k + n + m) p q f -> within p q [a - m * h; a + n * h] ->
  exists ξ, p <= ξ <= q /\
  dd (on_grid f a h) (repeat 0 (k + 1) ++ offsets m n) = h ^ (k + n + m) * (D f (k + n + m) ξ / (k + n + m)!).
Proof. intros; apply grid_mean_value; [auto | unfold offsets; size | intro; now apply offsets_inside]. Qed.

Lemma forward_left (c : nat -> R) h n k :
  ∑[j = 1 to k] c j * W 0 n j * h ^ (k - j) = ∑[j = 1 to k] c j * U n j * h ^ (k - j).
Proof. termwise j Hj; now rewrite W_forward. Qed.

Lemma symmetric_left (c : nat -> R) h n k :
  ∑[j = 1 to k] c j * W n n j * h ^ (k - j) = 2 * (∑[j = 1 to k] if_even j (c j * V n j * h ^ (k - j))).
Proof. rewrite Sum_mul_l; termwise j Hj; rewrite W_symmetric; unfold if_even; destruct (Nat.even j); ring. Qed.

(** The recursion, with a derivative for its remainder *)

(* (4.1) at a, on the other nodes, and the mean value theorem. The paper takes m + n ≥ 1 for granted. *)
Theorem eq_4_26 f p q a h m n k :
  (1 <= m + n)%nat -> smooth (k + n + m) p q f -> within p q [a - m * h; a + n * h] ->
  exists ξ, p <= ξ <= q /\
  D f k a / k! * h ^ k + ∑[j = 1 to k] D f (k - j) a / (k - j)! * W m n j * h ^ (k - j)
  = ∑[i = 1 to m] (-1) ^ k * A_minus m n i * f (a - i * h) / i ^ k
    + ∑[i = 1 to n] A_plus m n i * f (a + i * h) / i ^ k
    + (-1) ^ n * h ^ (k + n + m) * n! * m! * D f (k + n + m) ξ / (k + n + m)!.
Proof.
  intros ? Hf ends; destruct (remainder_on_grid f p q a h m n k Hf ends) as (ξ & ? & E); exists ξ; split; auto.
  rewrite <- combined_on_grid; unfold combined.
  rewrite recursion_on_list, samples_on_grid, E, nodal_offsets by auto; unfold Rdiv; ring.
Qed.

(* (4.26) with m = 0. The paper takes n ≥ 1 for granted. *)
Theorem eq_4_24 f p q a h n k :
  (1 <= n)%nat -> smooth (k + n) p q f -> within p q [a; a + n * h] ->
  exists ξ, p <= ξ <= q /\
  D f k a / k! * h ^ k + ∑[j = 1 to k] D f (k - j) a / (k - j)! * U n j * h ^ (k - j)
  = ∑[i = 1 to n] f (a + i * h) / i ^ k * (-1) ^ (i - 1) * binomial n i
    + (-1) ^ n * h ^ (k + n) * n! * D f (k + n) ξ / (k + n)!.
Proof.
  intros ? ? ends; destruct (eq_4_26 f p q a h 0 n k) as (ξ & ? & E); rewrite ?Nat.add_0_r in *; auto; [inside ends |].
  rewrite forward_left, forward_sum in E; exists ξ; split; auto; rewrite E; change (0!) with 1; unfold Rdiv; ring.
Qed.

(* (4.26) with m = n, where W is 0 at odd j. Corrected: the sum in the bracket is over every even j up to k.
   The paper takes n ≥ 1 for granted. *)
Theorem eq_4_30 f p q a h n k :
  (1 <= n)%nat -> smooth (k + 2 * n) p q f -> within p q [a - n * h; a + n * h] ->
  exists ξ, p <= ξ <= q /\
  D f k a / k! * h ^ k + 2 * (∑[j = 1 to k] if_even j (D f (k - j) a / (k - j)! * V n j * h ^ (k - j)))
  = ∑[i = 1 to n] (f (a + i * h) + (-1) ^ k * f (a - i * h)) / i ^ k * A n i
    + (-1) ^ n * h ^ (k + 2 * n) * n! * n! * D f (k + 2 * n) ξ / (k + 2 * n)!.
Proof.
  replace (k + 2 * n)%nat with (k + n + n)%nat by lia; intro.
  rewrite <- symmetric_left, <- symmetric_sum; apply eq_4_26; lia.
Qed.

(** The recursion, with integrals for its remainder *)

(* Weigh Taylor's formula at each node as in (4.32), and add up. The paper takes m + n ≥ 1 for granted. *)
Theorem eq_4_38 f p q a h m n k :
  (1 <= m + n)%nat -> smooth (k + 1) p q f -> within p q [a - m * h; a + n * h] ->
  D f k a / k! * h ^ k + ∑[j = 1 to k] D f (k - j) a / (k - j)! * W m n j * h ^ (k - j)
  + 1 / k! * (∑[i = 1 to m] (-1) ^ k * A_minus m n i * taylor_integral f k a (a - i * h) / i ^ k
              + ∑[i = 1 to n] A_plus m n i * taylor_integral f k a (a + i * h) / i ^ k)
  = ∑[i = 1 to m] (-1) ^ k * A_minus m n i * f (a - i * h) / i ^ k
    + ∑[i = 1 to n] A_plus m n i * f (a + i * h) / i ^ k.
Proof.
  intros ? Hf ends; rewrite <- combined_on_grid, <- samples_on_grid.
  rewrite <- (weighted_expansion 0 _ (distinct_offsets m n) ltac:(auto) (on_grid f a h)
                (fun y => taylor_integral f k a (a + y * h) / k!) (fun j => D (on_grid f a h) j 0 / j!)).
  - f_equal; rewrite two_sided_sum, Rmult_plus_distr_l, !Sum_mul_l; f_equal; termwise i Hi.
    + replace (a + - i * h) with (a - i * h) by ring; unfold Rdiv; ring.
    + unfold Rdiv; ring.
  - intros y Hy; rewrite grid_value, (taylor_with_integral f p q a _ k Hf).
    + f_equal; termwise j Hj; replace (a + y * h - a) with ((y - 0) * h) by ring.
      rewrite grid_derivative, Rpow_mult_distr; unfold Rdiv; ring.
    + enough (p <= a + 0 * h <= q) by lra; apply (offsets_inside p q a h m n 1); simpl; auto.
    + now apply (offsets_inside p q a h m n 0).
Qed.

(* (4.38) with m = 0. Corrected: the third term has h^(k-2), and U is that of (4.13).
   The paper takes n ≥ 1 for granted. *)
Theorem eq_4_37 f p q a h n k :
  (1 <= n)%nat -> smooth (k + 1) p q f -> within p q [a; a + n * h] ->
  D f k a / k! * h ^ k + ∑[j = 1 to k] D f (k - j) a / (k - j)! * U n j * h ^ (k - j)
  + 1 / k! * (∑[i = 1 to n] taylor_integral f k a (a + i * h) / i ^ k * (-1) ^ (i - 1) * binomial n i)
  = ∑[i = 1 to n] f (a + i * h) / i ^ k * (-1) ^ (i - 1) * binomial n i.
Proof.
  intros some Hf ends; pose proof (eq_4_38 f p q a h 0 n k some Hf) as E.
  rewrite forward_left, !forward_sum in E; apply E; inside ends.
Qed.

(* (4.38) with m = n. Corrected: the sum in the bracket is over every even j up to k.
   The paper takes n ≥ 1 for granted. *)
Theorem eq_4_39 f p q a h n k :
  (1 <= n)%nat -> smooth (k + 1) p q f -> within p q [a - n * h; a + n * h] ->
  D f k a / k! * h ^ k + 2 * (∑[j = 1 to k] if_even j (D f (k - j) a / (k - j)! * V n j * h ^ (k - j)))
  + 1 / k! * (∑[i = 1 to n] (taylor_integral f k a (a + i * h) + (-1) ^ k * taylor_integral f k a (a - i * h))
                            / i ^ k * A n i)
  = ∑[i = 1 to n] (f (a + i * h) + (-1) ^ k * f (a - i * h)) / i ^ k * A n i.
Proof. intro; rewrite <- symmetric_left, <- !symmetric_sum; apply eq_4_38; lia. Qed.

(** The solution of the recursion *)

Lemma recursion_on_grid m n k : recursion (ρ (offsets m n) 0) k = recursion (W m n) k.
Proof. apply recursion_ext, ρ_offsets. Qed.
Lemma recursion_forward n k : recursion (W 0 n) k = recursion (U n) k.
Proof. apply recursion_ext; intro; apply W_forward. Qed.
Lemma recursion_symmetric n k : recursion (W n n) k = a_tilde n k.
Proof. apply recursion_ext; intro; apply W_symmetric. Qed.

(* In each term of the recurrence for an odd k, one of the two factors has an odd index. *)
Lemma a_tilde_odd n k : Nat.even k = false -> a_tilde n k = 0.
Proof.
  induction k as [[|k] IH] using lt_wf_ind; [easy |]; intro odd; unfold a_tilde in *.
  rewrite recursion_S, Sum_zero; [ring |]; intros j ?%in_seq; unfold if_even at 1.
  rewrite Nat.even_sub, odd by lia; destruct (Nat.even j) eqn:parity; [cbn [Bool.eqb] | rewrite IH by (auto; lia)].
  all: ring.
Qed.

(* (5.3) at a, on the other nodes, and the mean value theorem. The paper takes m + n ≥ 1 for granted. *)
Theorem eq_5_11 f p q a h m n t :
  let â := recursion (W m n) in
  h <> 0 -> (1 <= m + n)%nat -> smooth (t + n + m) p q f -> within p q [a - m * h; a + n * h] ->
  exists ξ, (forall j, (j < t)%nat -> p <= ξ j <= q) /\
  D f t a / t!
  = 1 / h ^ t * (∑[i = 1 to n] A_plus m n i * (∑[j < t] â j / i ^ (t - j)) * f (a + i * h)
                 + ∑[i = 1 to m] A_minus m n i * (∑[j < t] (-1) ^ (t - j) * â j / i ^ (t - j)) * f (a - i * h)
                 + â t * f a)
    + (-1) ^ n * h ^ (n + m) * n! * m! * (∑[j < t] â j / h ^ j * D f (t - j + n + m) (ξ j) / (t - j + n + m)!).
Proof.
  intros â ? ? Hf ends.
  destruct (one_each _ t (fun j _ => remainder_on_grid f p q a h m n (t - j)
                                     (smooth_weaken _ (t - j + n + m) p q f Hf ltac:(lia)) ends)) as [ξ E].
  exists ξ; split; [apply E |].
  transitivity (1 / h ^ t * (D (on_grid f a h) t 0 / t!)); [rewrite grid_derivative; field; auto |].
  rewrite (derivative_on_list _ 0 (offsets m n)), Rmult_plus_distr_l by auto; f_equal.
  - rewrite weighted_sum, at_origin, recursion_on_grid; do 2 f_equal; rewrite Rplus_comm; f_equal; termwise i Hi.
    + rewrite grid_value, <- Rmult_assoc; do 2 f_equal; termwise j Hj; now rewrite recursion_on_grid, Rminus_0_r.
    + rewrite grid_behind, <- Rmult_assoc; do 2 f_equal; termwise j Hj; now rewrite recursion_on_grid, over_behind.
  - rewrite nodal_offsets, !Sum_mul_l; termwise j Hj; destruct (E j) as [_ ->]; [lia |].
    replace (h ^ t) with (h ^ (t - j) * h ^ j) by (rewrite <- pow_add; f_equal; lia).
    rewrite recursion_on_grid, !pow_add; fold â; field; auto.
Qed.

(* (5.11) with m = 0. Corrected: U is that of (4.13), and the remainder is outside the bracket.
   The paper takes n ≥ 1 for granted. *)
Theorem eq_5_10 f p q a h n t :
  let â := recursion (U n) in
  h <> 0 -> (1 <= n)%nat -> smooth (t + n) p q f -> within p q [a; a + n * h] ->
  exists ξ, (forall j, (j < t)%nat -> p <= ξ j <= q) /\
  D f t a / t!
  = 1 / h ^ t * (∑[i = 1 to n] (-1) ^ (i - 1) * binomial n i * f (a + i * h) * (∑[j < t] â j / i ^ (t - j))
                 + â t * f a)
    + (-1) ^ n * h ^ n * n! * (∑[j < t] â j / h ^ j * D f (t - j + n) (ξ j) / (t - j + n)!).
Proof.
  intros â ? ? ? ends; destruct (eq_5_11 f p q a h 0 n t) as (ξ & ? & ->); rewrite ?Nat.add_0_r; auto; [inside ends |].
  exists ξ; split; auto; change (Sum (span 1 0) _) with 0; change (0!) with 1.
  rewrite Rplus_0_r, Rmult_1_r, recursion_forward; f_equal; f_equal.
  - f_equal; termwise i Hi; rewrite A_forward, (Sum_ext _ _ (fun j => â j / i ^ (t - j))); [ring | | lia].
    intros; now rewrite recursion_forward.
  - termwise j Hj; now rewrite recursion_forward, Nat.add_0_r.
Qed.

(* (5.11) with m = n, where ã is 0 at odd j. Corrected: the inner sum is over every even j below t, and the remainder
   is outside the bracket. The paper takes n ≥ 1 for granted. *)
Theorem eq_5_12 f p q a h n t :
  let ã := a_tilde n in
  h <> 0 -> (1 <= n)%nat -> smooth (t + 2 * n) p q f -> within p q [a - n * h; a + n * h] ->
  exists ξ, (forall j, (j < t)%nat -> p <= ξ j <= q) /\
  D f t a / t!
  = 1 / h ^ t * (∑[i = 1 to n] A n i * (f (a + i * h) + (-1) ^ t * f (a - i * h))
                               * (∑[j < t] if_even j (ã j / i ^ (t - j)))
                 + ã t * f a)
    + (-1) ^ n * h ^ (2 * n) * n! * n! * (∑[j < t] ã j / h ^ j * D f (t - j + 2 * n) (ξ j) / (t - j + 2 * n)!).
Proof.
  replace (2 * n)%nat with (n + n)%nat by lia; rewrite Nat.add_assoc; intros ã ? ? ? ?.
  destruct (eq_5_11 f p q a h n n t) as (ξ & ? & ->); auto; [lia |].
  exists ξ; split; auto; rewrite recursion_symmetric, <- Sum_add; f_equal; f_equal.
  - f_equal; termwise i Hi; unfold A_minus; rewrite A_symmetric, !Sum_mul_l, !Sum_mul_r, <- Sum_add by lia.
    termwise j Hj; rewrite recursion_symmetric, !sign, Nat.even_sub by lia; unfold if_even, ã, Rdiv.
    destruct (Nat.even j) eqn:parity; [destruct (Nat.even t); cbn [Bool.eqb] | rewrite a_tilde_odd by auto]; ring.
  - termwise j Hj; now rewrite recursion_symmetric, Nat.add_assoc.
Qed.
