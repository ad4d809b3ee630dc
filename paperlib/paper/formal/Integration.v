(* Theorem 6.1 and its corollaries: integrate Taylor's polynomial, with the derivatives that Theorem 5.1 gives. *)
Require Export EvenDerivatives Orders.
Require Import Calculus.

(* Taylor's formula for a primitive of f. *)
Lemma integrated_taylor (allowed : R -> Prop) f p q a b n : smooth (n + 1) p q f ->
  (forall h, allowed h -> within p q [a; a + b * h]) ->
  of_order allowed (n + 2)
    (fun h => integral f a (a + b * h) - ∑[t = 0 to n] D f t a / t! * ((b * h) ^ (t + 1) / (t + 1))).
Proof.
  intros Hf ends; destruct (Rle_dec p q) as [pq|]; [| exists 0; intros h ok%ends; points ok; lra].
  destruct (primitive _ p q f pq Hf) as (F & HF & slopes & area); eapply order_ext.
  - apply (order_mul _ _ (b ^ S (S n))), (order_dd _ F p q a _ (b :: repeat 0 (S (S n)))).
    + now rewrite Nat.add_succ_r.
    + size.
    + intros h y ok%ends [<-| ->%repeat_spec]; points ok; lra.
  - intros h ok%ends; points ok; cbv beta; rewrite area, <- grid_value, (taylor _ 0 b (S (S n))), Rminus_0_r by lra.
    rewrite <- (span_0 (S n)), Sum_first, Sum_from_1, <- span_0.
    rewrite (Sum_ext _ _ (fun t => D f t a / t! * ((b * h) ^ (t + 1) / (t + 1)))).
    + rewrite grid_derivative; unfold value; change (0!) with 1; cbn [pow]; field.
    + intros t _; rewrite grid_derivative, slopes, fact_S, <- S_INR, Nat.add_1_r, Rpow_mult_distr; field; auto.
Qed.

(* Add up over j + k ≤ n by diagonals, or by rows. Each further n adds one diagonal. *)
Lemma Sum_triangle (g : nat -> nat -> R) n :
  ∑[t = 0 to n] ∑[j = 0 to t] g j (t - j)%nat = ∑[k = 0 to n] ∑[j = 0 to n - k] g j k.
Proof.
  induction n; auto; rewrite (span_0 (S n)), (Sum_last (S n)), <- !span_0, IHn, (Sum_reversed (S n)).
  rewrite (span_0 (S n)), !(Sum_last (S n)), <- span_0, <- Rplus_assoc, <- Sum_add; f_equal.
  - termwise k Hk; rewrite (Nat.sub_succ_l k n), span_last, Sum_app by lia; cbn [Sum].
    replace (S n - S (n - k))%nat with k by lia; ring.
  - rewrite Nat.sub_diag; simpl; ring.
Qed.

(* (6.4): put in the solution of the recursion, and collect the terms of each order k. *)
Lemma collected f Y x h n :
  ∑[t = 0 to n] D f t x / t! * (h ^ (t + 1) / (t + 1)) = ∑[k = 0 to n] combined f Y x k * γ (recursion (ρ Y x)) h n k.
Proof.
  unfold γ; symmetry; erewrite Sum_ext by (intros; apply Sum_mul_l).
  rewrite <- (Sum_triangle (fun j k => combined f Y x k * (recursion (ρ Y x) j * h ^ (k + j + 1) / (k + j + 1)))).
  termwise t Ht; rewrite (solved f Y); unfold convolution; rewrite Sum_mul_r; termwise j Hj.
  rewrite <- plus_INR; replace (t - j + j)%nat with t by lia; unfold Rdiv; ring.
Qed.

(* The least and the greatest point are the ends of the smallest interval. *)
Lemma smallest_interval x Y : exists u v, In u (x :: Y) /\ In v (x :: Y) /\ within u v (x :: Y).
Proof.
  revert x; induction Y as [|y Y IH]; intros x.
  - exists x, x; rewrite within_cons, within_nil; simpl; intuition lra.
  - destruct (IH y) as (u & v & ? & ? & inside); exists (Rmin x u), (Rmax x v); split; [| split].
    + apply Rmin_case; [now left | now right].
    + apply Rmax_case; [now left | now right].
    + intros z [<- | ?%inside]; unfold Rmin, Rmax; do 2 destruct Rle_dec; lra.
Qed.

Lemma smooth_inside m p q u v f : smooth m p q f -> p <= u -> v <= q -> smooth m u v f.
Proof.
  intros [slopes continuous] ? ?; split; [intros; apply slopes; auto; lra | intros k Hk y ε ? Hε].
  destruct (continuous k Hk y ε) as (δ & ? & near); [lra | auto |].
  exists δ; split; auto; intros; apply near; auto; lra.
Qed.

(* Integrate Taylor's polynomial of degree n about x, and put in (5.5) for its coefficients. Each ξ lies in every
   interval [u, v] that holds x and the nodes, and does not depend on h. Corrected: x is not a node. *)
Theorem eq_6_1 f p q x X n :
  let Y := nodes X 0 n in let a := recursion (ρ Y x) in
  distinct (x :: Y) -> smooth (2 * n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, (forall j u v, (j <= n)%nat -> within u v (x :: Y) -> u <= ξ j <= v) /\
  exists K, forall h, within p q [x + h] ->
  Rabs (integral f x (x + h)
        - (∑[i = 0 to n] f (X i) * L Y (X i) x * (∑[k = 0 to n] γ a h n k / (X i - x) ^ k)
           + ∏[i = 0 to n] (x - X i) * (∑[k = 0 to n] D f (k + n + 1) (ξ (n - k)%nat) / (k + n + 1)! * γ a h n k)))
  <= K * Rabs h ^ (n + 2).
Proof.
  intros Y a apart Hf inside; destruct (smallest_interval x Y) as (least & greatest & low & high & tight).
  destruct (confluent_mean_values f least greatest x X n n (S n)) as [ξ E]; auto.
  { apply (smooth_inside _ p q); [apply (smooth_weaken _ _ _ _ _ Hf); lia | now apply inside ..]. }
  exists ξ; split.
  { intros j u v ? holds; apply holds in low, high; destruct (E j) as [? _]; [lia | lra]. }
  eapply (order_ext (fun h => within p q [x + h])).
  - apply (integrated_taylor _ f p q x 1); [apply (smooth_weaken _ _ _ _ _ Hf); lia |].
    intros h ends; assert (p <= x <= q) by (apply inside; now left); inside ends.
  - intros h _; cbv beta; rewrite Rmult_1_l, (collected f Y); fold a; f_equal.
    erewrite Sum_ext by (intros; apply Sum_mul_l); rewrite Sum_swap, Sum_mul_l, <- Sum_add; termwise k Hk.
    destruct (E (n - k)%nat) as [_ remainder]; [lia |]; replace (n - (n - k))%nat with k in remainder by lia.
    unfold combined, Y; rewrite (eq_4_1 f x X n k apart), remainder, Rmult_plus_distr_r, Sum_mul_r.
    f_equal; [termwise i Hi; unfold Rdiv |]; ring.
Qed.

(** Even grids *)

(* A divided difference on more than e + 1 points is a combination of some on e + 1, so e derivatives bound it. *)
Lemma order_long_dd (allowed : R -> Prop) f p q a e : smooth e p q f -> forall excess k Y,
  (k + length Y = S e + excess)%nat -> (k <= S e)%nat -> (length Y <= S e)%nat -> ~ In 0 Y ->
  (forall h y, allowed h -> In y (0 :: Y) -> p <= a + y * h <= q) ->
  of_order allowed e (fun h => dd (on_grid f a h) (repeat 0 k ++ Y)).
Proof.
  intro Hf; induction excess as [|excess IH]; intros k Y total ? ? off inside.
  - apply (order_dd _ f p q); [auto | size |]; intros h y ? [->%repeat_spec|]%in_app_or; apply inside; simpl; auto.
  - destruct k as [|k], Y as [|y Y]; cbn [length In] in *; try lia; eapply order_ext.
    + apply order_add; [apply (order_mul _ _ (/ y)), (IH k (y :: Y)) | apply (order_mul _ _ (- / y)), (IH (S k) Y)];
        cbn [length In]; try lia; try tauto; intros; apply inside; tauto.
    + intros h _; cbn [repeat app]; rewrite (dd_step _ 0 y (repeat 0 k ++ Y)).
      rewrite (dd_any_order _ _ _ (Permutation_middle (repeat 0 k) Y y)).
      rewrite (dd_any_order _ _ _ (perm_skip 0 (Permutation_middle (repeat 0 k) Y y))); field; tauto.
Qed.

(* The two sums of samples in (4.26). *)
Definition weighted_samples (f : Function) a h m n k :=
  ∑[i = 1 to m] (-1) ^ k * A_minus m n i * f (a - i * h) / i ^ k + ∑[i = 1 to n] A_plus m n i * f (a + i * h) / i ^ k.

(* The rule on the nodes -m, ..., n, for the integral from 0 to any b among them. Every remainder is O(h^(m+n+1)). *)
Lemma rule_on_grid (allowed : R -> Prop) f p q a (m n : nat) b :
  let ξ := γ (recursion (W m n)) b (m + n) in
  (1 <= m + n)%nat -> - m <= b <= n -> smooth (m + n + 1) p q f ->
  (forall h, allowed h -> within p q [a - m * h; a + n * h]) ->
  of_order allowed (m + n + 2)
    (fun h => integral f a (a + b * h) - h * (f a * ξ O + ∑[k = 1 to m + n] weighted_samples f a h m n k * ξ k)).
Proof.
  intros ξ ? ? Hf ends; set (Y := offsets m n); eapply order_ext; [apply order_add |].
  - apply (integrated_taylor _ f p q a b _ Hf); intros h ok%ends; points ok; rewrite !within_cons, within_nil.
    pose proof (pos_INR m); pose proof (pos_INR n).
    pose proof (convex p q a h (- m) n 0); pose proof (convex p q a h (- m) n b); lra.
  - rewrite Nat.add_succ_r; apply order_times_h.
    apply (order_Sum _ _ (span 1 (m + n))
             (fun k h => dd (on_grid f a h) (repeat 0 (k + 1) ++ Y) * (∏[y ∈ Y] (0 - y) * ξ k))).
    intros k ?%in_span; apply order_mul, (order_long_dd _ f p q a _ Hf (k - 1)); unfold Y; rewrite ?size_offsets.
    1-3: lia.
    + now intros ?%in_offsets.
    + intros h y ?; apply (offsets_inside p q a h m n 1); auto.
  - intros h _; cbv beta.
    rewrite (Sum_ext (span 0 _) _ (fun t => h * (D (on_grid f a h) t 0 / t! * (b ^ (t + 1) / (t + 1)))))
      by (intros; rewrite grid_derivative, Rpow_mult_distr, !pow_add; unfold Rdiv; ring).
    assert (same : forall k, γ (recursion (ρ Y 0)) b (m + n) k = ξ k)
      by (intro; termwise j Hj; unfold Y; now rewrite recursion_on_grid).
    rewrite <- Sum_mul_l, (collected _ Y), Sum_first, combined_0, at_origin, same.
    erewrite (Sum_ext _ (fun k => combined _ _ _ k * _)), Sum_add; cycle 1.
    + intros k _; unfold combined, Y; rewrite same, recursion_on_list, samples_on_grid by auto.
      fold (weighted_samples f a h m n k) Y; rewrite Rmult_plus_distr_r, Rmult_assoc; reflexivity.
    + ring.
Qed.

(* Integrate Taylor's polynomial of degree n about a, and put in (5.10). Its remainders join the O term.
   The paper takes n ≥ 1 for granted. *)
Theorem eq_6_6 f p q a n :
  let ξ := γ (recursion (U n)) n n in
  (1 <= n)%nat -> smooth (2 * n) p q f ->
  exists K, forall h, within p q [a; a + n * h] ->
  Rabs (integral f a (a + n * h)
        - h * (f a * ξ 0%nat
               + ∑[i = 1 to n] (-1) ^ (i - 1) * binomial n i * f (a + i * h) * (∑[k = 1 to n] ξ k / i ^ k)))
  <= K * Rabs h ^ (n + 2).
Proof.
  intros ξ ? Hf; eapply (order_ext (fun h => within p q [a; a + n * h])).
  - apply (rule_on_grid _ f p q a 0 n n); auto; [pose proof (pos_INR n); simpl; lra | | intros h ends; inside ends].
    apply (smooth_weaken _ _ _ _ _ Hf); lia.
  - assert (same : forall k, γ (recursion (W 0 n)) n n k = ξ k)
      by (intro; termwise j Hj; now rewrite recursion_forward).
    intros h _; cbn [Nat.add]; rewrite same; do 3 f_equal; erewrite Sum_ext by (intros; apply Sum_mul_l).
    rewrite Sum_swap; termwise k Hk; unfold weighted_samples; rewrite same, forward_sum, Sum_mul_r.
    termwise i Hi; unfold Rdiv; ring.
Qed.

(* Between the limits -b and b the odd powers cancel, and so only the even orders k are left. *)
Lemma γ_symmetric n b k :
  γ (recursion (W n n)) b (2 * n) k - γ (recursion (W n n)) (- b) (2 * n) k
  = if_even k (2 * (∑[j = 0 to 2 * n - k] a_tilde n j * b ^ (k + j + 1) / (k + j + 1))).
Proof.
  unfold γ, if_even; rewrite <- Sum_sub, Sum_mul_l; replace (- b) with (-1 * b) by ring.
  destruct (Nat.even k) eqn:even_k; [termwise j Hj | apply Sum_zero; intros j _].
  all: rewrite recursion_symmetric, Rpow_mult_distr, sign, !Nat.even_add, even_k; unfold Rdiv.
  all: destruct (Nat.even j) eqn:even_j; [cbn [Bool.eqb Nat.even] | rewrite a_tilde_odd by auto]; ring.
Qed.

(* Integrate Taylor's polynomial of degree 2n about a, and put in (5.12). Its remainders join the O term. Here [ξ k] is
   the paper's ξ_2k. Corrected: its terms have ã_2j. The paper takes n ≥ 1 for granted. *)
Theorem eq_6_11 f p q a n :
  let ξ k := ∑[j = 0 to n - k] n ^ (2 * k + 2 * j + 1) * a_tilde n (2 * j) / (2 * k + 2 * j + 1) in
  (1 <= n)%nat -> smooth (3 * n) p q f ->
  exists K, forall h, within p q [a - n * h; a + n * h] ->
  Rabs (integral f (a - n * h) (a + n * h)
        - 2 * h * (f a * ξ 0%nat
                   + ∑[i = 1 to n] (f (a + i * h) + f (a - i * h)) * A n i * (∑[k = 1 to n] ξ k / i ^ (2 * k))))
  <= K * Rabs h ^ (2 * n + 2).
Proof.
  intros ξ ? Hf; pose proof (pos_INR n); set (γ' b := γ (recursion (W n n)) b (2 * n)).
  assert (doubled : forall k, (k <= n)%nat -> γ' n (2 * k)%nat - γ' (- n) (2 * k)%nat = 2 * ξ k).
  { intros k ?; unfold γ'; rewrite γ_symmetric; unfold if_even; rewrite Nat.even_mul; cbn [Nat.even orb].
    rewrite <- Nat.mul_sub_distr_l, Sum_even by (intros; rewrite a_tilde_odd by auto; unfold Rdiv; ring).
    f_equal; termwise j Hj; rewrite !mult_INR; f_equal; simpl (INR 2); ring. }
  assert (rule : forall b, - n <= b <= n -> of_order (fun h => within p q [a - n * h; a + n * h]) (2 * n + 2) (fun h =>
            integral f a (a + b * h) - h * (f a * γ' b O + ∑[k = 1 to 2 * n] weighted_samples f a h n n k * γ' b k))).
  { intros; unfold γ'; replace (2 * n)%nat with (n + n)%nat by lia.
    apply (rule_on_grid _ f p q); auto; [| apply (smooth_weaken _ _ _ _ _ Hf)]; lia. }
  eapply (order_ext (fun h => within p q [a - n * h; a + n * h])).
  { apply order_add; [apply (rule n) | apply (order_mul _ _ (-1)), (rule (- n))]; lra. }
  intros h ends; points ends; cbv beta; replace (a + - n * h) with (a - n * h) by ring.
  destruct (primitive _ p q f ltac:(lra) Hf) as (F & _ & _ & area); rewrite !area by lra.
  assert (centre : γ' n O = γ' (- n) O + 2 * ξ O) by (rewrite <- doubled by lia; simpl; ring).
  set (term b k := weighted_samples f a h n n k * γ' b k); fold (term n) (term (- n)).
  set (samples := Sum (span 1 n) _).
  enough (Sum (span 1 (2 * n)) (term n) - Sum (span 1 (2 * n)) (term (- n)) = 2 * samples) by (rewrite centre; nra).
  rewrite <- Sum_sub, Sum_even_from_1.
  - unfold samples; erewrite (Sum_ext _ (fun i => _ * Sum _ _)) by (intros; apply Sum_mul_l).
    rewrite Sum_swap, Sum_mul_l; termwise k Hk; unfold term, weighted_samples.
    rewrite <- Rmult_minus_distr_l, doubled, symmetric_sum, pow_1_even, Sum_mul_r, Sum_mul_l by lia.
    termwise i Hi; unfold Rdiv; ring.
  - intros k odd; unfold term, γ'; rewrite <- Rmult_minus_distr_l, γ_symmetric; unfold if_even; rewrite odd; ring.
Qed.
