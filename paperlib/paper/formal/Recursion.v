(* Theorems 4.1, 4.3 and 5.1 on any nodes: the recursion for derivatives, and its solution. *)
Require Export Lagrange MeanValue.
Require Import Calculus.

Section AnyList.
Variables (x : R) (Y : list R).
Hypotheses (apart : distinct (x :: Y)) (some : Y <> []).

Lemma off_the_nodes y : In y Y -> y <> x.
Proof. inversion apart; congruence. Qed.

Lemma ρ_as_sum m : ρ Y x m = ∑[y ∈ Y] L Y y x / (y - x) ^ m.
Proof.
  destruct m; auto; cbn [ρ]; rewrite <- (L_sum Y x) at 1 by (now inversion apart); termwise y Hy; simpl; field.
Qed.

(* The one step behind both theorems: weigh an expansion about x with L_i / (x_i - x)^k, and add up. *)
Lemma weighted_expansion (F E : R -> R) (c : nat -> R) k :
  (forall y, In y Y -> F y = ∑[j = 0 to k] c j * (y - x) ^ j + E y) ->
  ∑[m = 0 to k] c (k - m)%nat * ρ Y x m + ∑[y ∈ Y] E y / (y - x) ^ k * L Y y x
  = ∑[y ∈ Y] F y / (y - x) ^ k * L Y y x.
Proof.
  intro expansion; erewrite (Sum_ext (span 0 k)) by (intros; rewrite ρ_as_sum; apply Sum_mul_l).
  rewrite Sum_swap, <- Sum_add; termwise y Hy; pose proof (off_the_nodes y Hy).
  rewrite expansion by auto; unfold Rdiv; rewrite !Rmult_plus_distr_r, !Sum_mul_r, Sum_reversed; f_equal.
  termwise m Hm; replace (k - (k - m))%nat with m by lia.
  replace ((y - x) ^ k) with ((y - x) ^ (k - m) * (y - x) ^ m) by (rewrite <- pow_add; f_equal; lia); field; auto.
Qed.

(* Expand f by Taylor's formula. Lagrange's formula for y |-> f[y, x, ..., x] adds up its remainders. *)
Lemma recursion_on_list f k :
  ∑[m = 0 to k] D f (k - m) x / (k - m)! * ρ Y x m
  = ∑[y ∈ Y] f y / (y - x) ^ k * L Y y x + dd f (repeat x (k + 1) ++ Y) * ∏[y ∈ Y] (x - y).
Proof.
  rewrite <- (weighted_expansion f (fun y => (y - x) ^ k * (dd f (y :: repeat x k) - D f k x / k!))
                                 (fun j => D f j x / j!)).
  - rewrite (Sum_ext Y _ (fun y => dd f (y :: repeat x k) * L Y y x - D f k x / k! * L Y y x)).
    + rewrite Sum_sub, <- Sum_mul_l, L_sum, <- dd_repeat, Nat.add_1_r by (now inversion apart); cbn [repeat app].
      rewrite (lagrange f (repeat x k) Y ltac:(now inversion apart) x).
      rewrite (dd_any_order f _ _ (perm_skip x (Permutation_app_comm Y _))); ring.
    + intros y Hy%off_the_nodes; field; auto.
  - intros y _; rewrite span_0, Sum_last, (taylor f x y k); ring.
Qed.

(* Multiplying by this clears the fractions of order k. *)
Let clearing k := (-1) ^ (length Y - 1) * ∏[y ∈ Y] (y - x) ^ k.

(* Compare the factors, one for each other node. *)
Lemma φ_term_cleared k y : In y Y -> φ_term Y x k y = clearing k * (L Y y x / (y - x) ^ k).
Proof.
  intro Hy; pose proof (off_the_nodes y Hy); assert (distinct Y) by now inversion apart.
  unfold clearing; rewrite (Prod_but_rest Y y), <- (Prod_but_const Y y) by auto.
  transitivity (∏[_z ∈ Y but y] (-1) * ∏[z ∈ Y but y] (z - x) ^ k * L Y y x); [| field; auto].
  unfold L; rewrite <- !Prod_but_mul; apply Prod_but_ext; intros; rewrite pow_add; field; auto.
Qed.

Lemma cleared_sum (F : R -> R) k :
  ∑[y ∈ Y] F y * φ_term Y x k y = clearing k * (∑[y ∈ Y] F y / (y - x) ^ k * L Y y x).
Proof. rewrite Sum_mul_l; termwise y Hy; rewrite φ_term_cleared by auto; unfold Rdiv; ring. Qed.

Lemma cleared_derivatives (c : nat -> R) k :
  ∑[m = 0 to k] c m * ∏[y ∈ Y] (y - x) ^ (k - m) * φ Y x m = clearing k * (∑[m = 0 to k] c m * ρ Y x m).
Proof.
  rewrite Sum_mul_l; termwise m Hm; unfold φ.
  rewrite (Sum_ext Y (fun y => φ_term Y x m y) _ (φ_term_cleared m)), <- Sum_mul_l, <- ρ_as_sum.
  unfold clearing; rewrite !Prod_pow.
  replace k with (k - m + m)%nat at 2 by lia; rewrite pow_add; ring.
Qed.

(* Turning each x - y round gives one more factor -1 than the clearing has. *)
Lemma cleared_remainder k : clearing k * ∏[y ∈ Y] (x - y) = - ∏[y ∈ Y] (y - x) ^ (k + 1).
Proof.
  rewrite (Prod_ext Y (fun y => x - y) (fun y => -1 * (y - x))) by (intros; ring).
  unfold clearing; rewrite Prod_mul, Prod_const, !Prod_pow, pow_add.
  destruct Y as [|y Z]; [easy |]; cbn [length]; rewrite Nat.sub_succ, Nat.sub_0_r.
  set (Q := Prod _ _); transitivity (- (-1 * -1) ^ length Z * (Q ^ k * Q ^ 1)).
  - rewrite Rpow_mult_distr; simpl; ring.
  - replace (-1 * -1) with 1 by ring; rewrite pow1; ring.
Qed.
End AnyList.

Ltac on_nodes := auto using nodes_not_empty with arith.

(** Theorem 4.1 *)

(* Expand each f(x_i) about x, weigh it with L_i(x) / (x_i - x)^k, and add up. Lagrange's formula for
   y |-> f[y, x, ..., x] gathers the remainders into one. *)
Theorem eq_4_1 f x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) ->
  ∑[m = 0 to k] D f (k - m) x / (k - m)! * ρ Y x m
  = ∑[i = 0 to n] f (X i) / (X i - x) ^ k * L Y (X i) x + dd f (repeat x (k + 1) ++ Y) * ∏[i = 0 to n] (x - X i).
Proof. intros Y ?; unfold Y; rewrite recursion_on_list, Sum_nodes, Prod_nodes; on_nodes. Qed.

(* (4.1) and the mean value theorem. *)
Theorem eq_4_2 f p q x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) -> smooth (k + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, p <= ξ <= q /\
  ∑[m = 0 to k] D f (k - m) x / (k - m)! * ρ Y x m
  = ∑[i = 0 to n] f (X i) / (X i - x) ^ k * L Y (X i) x
    + D f (k + n + 1) ξ / (k + n + 1)! * ∏[i = 0 to n] (x - X i).
Proof.
  intros Y ? Hf inside; destruct (confluent_mean_value f p q x X n k Hf inside) as (ξ & ? & E).
  exists ξ; rewrite <- E; split; [auto | now apply eq_4_1].
Qed.

(* (4.1) cleared of fractions. Corrected: the remainder is subtracted. *)
Theorem eq_4_10 f p q x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) -> smooth (k + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, p <= ξ <= q /\
  ∑[m = 0 to k] D f (k - m) x / (k - m)! * ∏[y ∈ Y] (y - x) ^ (k - m) * φ Y x m
  = ∑[y ∈ Y] f y * φ_term Y x k y - D f (k + n + 1) ξ / (k + n + 1)! * ∏[y ∈ Y] (y - x) ^ (k + 1).
Proof.
  intros Y ? Hf inside; destruct (confluent_mean_value f p q x X n k Hf inside) as (ξ & ? & E).
  exists ξ; rewrite <- E; split; auto; assert (Y <> []) by (unfold Y; on_nodes); fold Y.
  rewrite cleared_derivatives, cleared_sum, recursion_on_list by auto.
  rewrite <- (Ropp_involutive (∏[y ∈ Y] (y - x) ^ (k + 1))), <- cleared_remainder by auto; ring.
Qed.

(** Theorem 4.3 *)

(* Expand each f(x_i) about x with Taylor's integral remainder, weigh it with L_i(x) / (x_i - x)^k, and add up. *)
Theorem eq_4_32 f p q x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) -> smooth (k + 1) p q f -> within p q (x :: Y) ->
  ∑[m = 0 to k] D f (k - m) x / (k - m)! * ρ Y x m
  + 1 / k! * (∑[i = 0 to n] 1 / (X i - x) ^ k * L Y (X i) x * taylor_integral f k x (X i))
  = ∑[i = 0 to n] f (X i) / (X i - x) ^ k * L Y (X i) x.
Proof.
  intros Y apart Hf inside; rewrite <- (Sum_nodes X 0 n (fun y => f y / (y - x) ^ k * L Y y x)); fold Y.
  rewrite <- (weighted_expansion x Y apart ltac:(unfold Y; on_nodes) f (fun y => taylor_integral f k x y / k!)
                                 (fun j => D f j x / j!)).
  - f_equal; unfold Y; rewrite Sum_nodes, Sum_mul_l; termwise i Hi; unfold Rdiv; ring.
  - intros; apply (taylor_with_integral f p q); auto; apply inside; simpl; auto.
Qed.

(* (4.32) cleared of fractions. *)
Theorem eq_4_36 f p q x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) -> smooth (k + 1) p q f -> within p q (x :: Y) ->
  ∑[m = 0 to k] D f (k - m) x / (k - m)! * ∏[y ∈ Y] (y - x) ^ (k - m) * φ Y x m
  + 1 / k! * (∑[y ∈ Y] taylor_integral f k x y * φ_term Y x k y)
  = ∑[y ∈ Y] f y * φ_term Y x k y.
Proof.
  intros Y ? ? ?; unfold Y; rewrite cleared_derivatives, !cleared_sum, !Sum_nodes by on_nodes.
  rewrite <- (eq_4_32 f p q x X n k) by auto.
  rewrite (Sum_ext (span 0 n) (fun i => taylor_integral _ _ _ _ / _ * _)
             (fun i => 1 / (X i - x) ^ k * L (nodes X 0 n) (X i) x * taylor_integral f k x (X i))); [ring |].
  intros; unfold Rdiv; ring.
Qed.

(* (4.1) minus (4.32). *)
Theorem eq_4_41 f p q x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) -> smooth (k + 1) p q f -> within p q (x :: Y) ->
  dd f (repeat x (k + 1) ++ Y) * ∏[i = 0 to n] (x - X i)
  = - (1 / k!) * (∑[i = 0 to n] 1 / (X i - x) ^ k * L Y (X i) x * taylor_integral f k x (X i)).
Proof.
  intros Y apart Hf inside; pose proof (eq_4_1 f x X n k apart); pose proof (eq_4_32 f p q x X n k apart Hf inside).
  unfold Y; lra.
Qed.

(* (4.41) and the mean value theorem. *)
Theorem eq_4_42 f p q x X n k :
  let Y := nodes X 0 n in
  distinct (x :: Y) -> smooth (k + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, p <= ξ <= q /\
  D f (k + n + 1) ξ / (k + n + 1)! * ∏[i = 0 to n] (x - X i)
  = - (1 / k!) * (∑[i = 0 to n] 1 / (X i - x) ^ k * L Y (X i) x * taylor_integral f k x (X i)).
Proof.
  intros Y ? Hf inside; destruct (confluent_mean_value f p q x X n k Hf inside) as (ξ & ? & E).
  exists ξ; rewrite <- E; split; auto; apply (eq_4_41 f p q); auto; apply (smooth_weaken _ _ _ _ _ Hf); lia.
Qed.

(** Theorem 5.1. The recursion multiplies Taylor's series by that of the ρ_m, and the a_k are its reciprocal. *)

(* The coefficients of a product of two power series. *)
Definition convolution (u v : nat -> R) t := ∑[j = 0 to t] u j * v (t - j)%nat.

Lemma convolution_S u v t : convolution u v (S t) = u O * v (S t) + convolution (fun j => u (S j)) v t.
Proof. unfold convolution; now rewrite Sum_first, Sum_from_1. Qed.

(* Split off the first term of u, and use induction on t for the rest. *)
Lemma convolution_assoc v z t : forall u, convolution u (convolution v z) t = convolution (convolution u v) z t.
Proof.
  induction t; intro u; [cbv [convolution span seq Sum Nat.sub]; ring |]; rewrite !convolution_S, IHt.
  replace (convolution (fun j => convolution u v (S j)) z t)
    with (u O * convolution (fun j => v (S j)) z t + convolution (convolution (fun j => u (S j)) v) z t).
  - change (convolution u v 0) with (u O * v O + 0); ring.
  - unfold convolution at 1 2 4; rewrite Sum_mul_l, <- Sum_add; termwise j Hj; rewrite convolution_S; ring.
Qed.

(* The table keeps its earlier entries, so [recursion] obeys the paper's recurrence. *)
Lemma recursion_S c t : recursion c (S t) = - (∑[j < S t] c (S t - j)%nat * recursion c j).
Proof.
  unfold recursion; cbn [table_to]; destruct (Nat.leb_spec (S t) t) as [|_]; [lia |].
  f_equal; termwise j Hj; f_equal; assert (earlier : (j <= t)%nat) by lia; clear Hj.
  induction earlier as [|s]; auto; cbn [table_to]; destruct (Nat.leb_spec j s); [auto | lia].
Qed.

Lemma recursion_ext c d : (forall k, c (S k) = d (S k)) -> forall k, recursion c k = recursion d k.
Proof.
  intros same k; induction k as [[|k] IH] using lt_wf_ind; auto; rewrite !recursion_S; f_equal.
  termwise j Hj; now rewrite IH, Nat.sub_succ_l, same by lia.
Qed.

(* The recurrence says that the series of the a_k times that of the c_k is 1. *)
Lemma deconvolution c u t : c O = 1 -> convolution (recursion c) (convolution c u) t = u t.
Proof.
  intro c0; rewrite convolution_assoc; unfold convolution at 1; rewrite Sum_first, Sum_from_1, Sum_zero.
  - rewrite Nat.sub_0_r; cbn; rewrite c0; ring.
  - intros j _; unfold convolution; rewrite span_0, Sum_last, recursion_S, Nat.sub_diag, c0.
    erewrite Sum_ext by (intros; apply Rmult_comm); ring.
Qed.

(* The left side of (4.1). *)
Definition combined f Y x k := ∑[m = 0 to k] D f (k - m) x / (k - m)! * ρ Y x m.

Lemma combined_0 (f : Function) Y x : combined f Y x 0 = f x.
Proof. unfold combined, value; simpl; field. Qed.

(* The left sides of (4.1) are Taylor's coefficients convolved with ρ. Undo that. *)
Lemma solved f Y x t : D f t x / t! = convolution (recursion (ρ Y x)) (combined f Y x) t.
Proof.
  rewrite <- (deconvolution (ρ Y x) (fun k => D f k x / k!) t eq_refl); termwise j Hj; f_equal.
  termwise m Hm; apply Rmult_comm.
Qed.

(* Put (4.1) into the first s terms of that solution. *)
Lemma substituted (f : Function) x Y (a : nat -> R) t s : distinct (x :: Y) -> Y <> [] ->
  ∑[j < s] a j * combined f Y x (t - j)
  = ∑[y ∈ Y] (∑[j < s] a j / (y - x) ^ (t - j)) * f y * L Y y x
    + ∏[y ∈ Y] (x - y) * (∑[j < s] a j * dd f (repeat x (t - j + 1) ++ Y)).
Proof.
  intros; erewrite (Sum_ext Y) by (intros; rewrite Rmult_assoc; apply Sum_mul_r).
  rewrite Sum_swap, Sum_mul_l, <- Sum_add; termwise j Hj; unfold combined.
  rewrite recursion_on_list, Rmult_plus_distr_l, Sum_mul_l by auto; f_equal; [termwise y Hy; unfold Rdiv |]; ring.
Qed.

(* (5.7), on any list of nodes. *)
Lemma derivative_on_list (f : Function) x Y t : let a := recursion (ρ Y x) in distinct (x :: Y) -> Y <> [] ->
  D f t x / t! = ∑[y ∈ Y] (∑[j < t] a j / (y - x) ^ (t - j)) * f y * L Y y x + a t * f x
                 + ∏[y ∈ Y] (x - y) * (∑[j < t] a j * dd f (repeat x (t - j + 1) ++ Y)).
Proof.
  intros a ? ?; rewrite (solved f Y); fold a; unfold convolution.
  rewrite span_0, Sum_last, substituted, Nat.sub_diag, combined_0 by auto; ring.
Qed.

(* The left side of (4.1) multiplies Taylor's series by that of the ρ_m, whose reciprocal is that of the a_j. Multiply
   by it, and keep f(x) itself in the last term. Corrected: that term has the factor a_t. *)
Theorem eq_5_3 (f : Function) x X n t :
  let Y := nodes X 0 n in let a := recursion (ρ Y x) in
  distinct (x :: Y) ->
  D f t x / t! = ∑[i = 0 to n] (∑[j < t] a j / (X i - x) ^ (t - j)) * f (X i) * L Y (X i) x + a t * f x
                 + ∏[i = 0 to n] (x - X i) * (∑[j < t] a j * dd f (repeat x (t - j + 1) ++ Y)).
Proof. intros Y a ?; unfold a, Y; rewrite (derivative_on_list f x (nodes X 0 n)), Sum_nodes, Prod_nodes; on_nodes. Qed.

(* (5.3) and the mean value theorem. Corrected: f(x) has the factor a_t. *)
Theorem eq_5_4 f p q x X n t :
  let Y := nodes X 0 n in let a := recursion (ρ Y x) in
  distinct (x :: Y) -> smooth (t + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, (forall j, (j < t)%nat -> p <= ξ j <= q) /\
  D f t x / t! = ∑[i = 0 to n] (∑[j < t] a j / (X i - x) ^ (t - j)) * f (X i) * L Y (X i) x + a t * f x
                 + ∏[i = 0 to n] (x - X i) * (∑[j < t] a j * (D f (t - j + n + 1) (ξ j) / (t - j + n + 1)!)).
Proof.
  intros Y a apart Hf inside; destruct (confluent_mean_values f p q x X n t t Hf inside) as [ξ E].
  exists ξ; split; [apply E |]; rewrite (eq_5_3 f x X n t apart); do 2 f_equal; termwise j Hj; f_equal; apply E; lia.
Qed.

(* As (5.4), but with Lagrange's formula in place of f(x). *)
Theorem eq_5_5 f p q x X n t :
  let Y := nodes X 0 n in let a := recursion (ρ Y x) in
  distinct (x :: Y) -> smooth (t + n + 1) p q f -> within p q (x :: Y) ->
  exists ξ, (forall j, (j <= t)%nat -> p <= ξ j <= q) /\
  D f t x / t! = ∑[i = 0 to n] (∑[j = 0 to t] a j / (X i - x) ^ (t - j)) * f (X i) * L Y (X i) x
                 + ∏[i = 0 to n] (x - X i) * (∑[j = 0 to t] a j * (D f (t - j + n + 1) (ξ j) / (t - j + n + 1)!)).
Proof.
  intros Y a apart Hf inside; destruct (confluent_mean_values f p q x X n t (S t) Hf inside) as [ξ E].
  exists ξ; split; [intros; apply E; lia |]; rewrite (solved f Y); unfold convolution, a, Y.
  rewrite (span_0 t), substituted, Sum_nodes, Prod_nodes by on_nodes.
  do 2 f_equal; termwise j Hj; f_equal; apply E; lia.
Qed.
