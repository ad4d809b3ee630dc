(* Theorem 3.1 on an even grid: the formulas in forward, backward and central differences. *)
Require Export Grids Interpolation.

(** Runs of consecutive nodes *)

Lemma run_last c k : run c (S k) = run c k ++ [c + k].
Proof. unfold run; now rewrite seq_S, map_app. Qed.
Lemma run_app c k l : run c (k + l) = run c k ++ run (c + k) l.
Proof.
  induction l; [now rewrite Nat.add_0_r, app_nil_r |].
  now rewrite Nat.add_succ_r, !run_last, IHl, plus_INR, Rplus_assoc, app_assoc.
Qed.
Lemma run_first c k : run c (S k) = c :: run (c + 1) k.
Proof. rewrite (run_app c 1 k : run c (S k) = _); simpl; now rewrite Rplus_0_r. Qed.
Lemma run_rotated c (k : nat) : Permutation (c + k :: run c k) (run c (S k)).
Proof. rewrite run_last; apply Permutation_cons_append. Qed.
Lemma in_run c k y : In y (run c k) -> c <= y <= c + k - 1.
Proof.
  intros (j & <- & [_ below%le_INR]%in_seq)%in_map_iff; rewrite S_INR in below; pose proof (pos_INR j); simpl in *; lra.
Qed.
Lemma distinct_run c k : distinct (run c k).
Proof. apply distinct_map; [intros; apply INR_eq; lra | apply seq_NoDup]. Qed.

Lemma Prod_run s c k : ∏[y ∈ run c k] (s - y) = falling (s - c) k.
Proof. unfold run; rewrite Prod_map; termwise j Hj; ring. Qed.
Lemma falling_last s k : falling s (S k) = falling s k * (s - k).
Proof. apply Prod_last. Qed.
Lemma falling_first s k : falling s (S k) = s * falling (s - 1) k.
Proof. induction k; [cbv [falling seq Prod INR]; ring |]; rewrite falling_last, IHk, falling_last, S_INR; ring. Qed.
Lemma falling_reflected (k : nat) s : falling s k = (-1) ^ k * falling (k - 1 - s) k.
Proof.
  induction k; [cbv [falling seq Prod pow]; ring |]; rewrite falling_last, IHk, falling_first, S_INR.
  replace (k + 1 - 1 - s - 1) with (k - 1 - s) by ring; simpl; ring.
Qed.

(* The recursions for differences and divided differences agree, but for a factor. *)
Lemma dd_run g k : forall c, dd g (run c (S k)) = Δ k g c / k!.
Proof.
  induction k; intro c; [rewrite run_first; change (run _ 0) with (@nil R); rewrite dd_single; simpl; field |].
  pose proof (dd_step g (c + 1 + k) c (run (c + 1) k)) as E.
  rewrite (dd_any_order g _ _ (run_rotated (c + 1) k)), <- run_first, !IHk in E.
  rewrite <- (dd_any_order g _ _ (run_rotated c (S k))), fact_S, S_INR; cbn [Δ].
  replace (c + (k + 1)) with (c + 1 + k) by ring; pose proof (pos_INR k).
  apply Rmult_eq_reg_l with (k + 1); [| lra].
  transitivity (Δ k g (c + 1) / k! - Δ k g c / k!); [lra | field; split; auto; lra].
Qed.

(** Forward and backward *)

(* (3.1) on the nodes 0, ..., n. Corrected: f_0 is the term i = 0 of the first sum, and so is absent if r = 0.
   The paper takes for granted that r ≤ n and that x lies in [p, q], as in Theorem 3.1. *)
Theorem eq_3_11 f p q x0 h s (n r : nat) :
  let g := on_grid f x0 h in
  (r <= n)%nat -> smooth (n + 1) p q f -> within p q [x0; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = ∑[i < r] Δ i g 0 * falling s i / i!
    + falling s r * (∑[i = r to n] dd g (INR i :: run 0 r) * L (integers r n) i s)
    + h ^ (n + 1) * falling s (n + 1) / (n + 1)! * D f (n + 1) ξ.
Proof.
  intros g ? Hf ends; points ends.
  assert (leading : forall k, first k INR = run 0 k) by (intro; apply map_ext; intro; ring).
  destruct (grid_mean_value f p q x0 h (n + 1) (s :: integers 0 n)) as (ξ & ? & E); auto; [size | |].
  { intros y [<-|?%in_steps]; [| apply (convex p q x0 h 0 n)]; simpl INR in *; lra. }
  exists ξ; split; auto; rewrite <- grid_value, (eq_3_1 _ s INR n r), E by auto using distinct_steps; fold g.
  rewrite leading; f_equal; [f_equal |].
  - termwise i Hi; rewrite (leading (S i) : integers 0 i = _), dd_run; unfold falling, Rdiv; ring.
  - unfold falling; rewrite Nat.add_1_r, span_0; unfold Rdiv; ring.
Qed.

(* (3.1) on the nodes 0, ..., -n. Corrected: f_0 is the term i = 0 of the first sum, and so is absent if r = 0.
   The paper takes for granted that r ≤ n, as in Theorem 3.1. *)
Theorem eq_3_12 f p q x0 h s (n r : nat) :
  let g := on_grid f x0 h in
  (r <= n)%nat -> smooth (n + 1) p q f -> within p q [x0; x0 - n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = ∑[i < r] nabla i g 0 * rising s i / i!
    + rising s r * (-1) ^ (n - r)
      * (∑[i = r to n] dd g (- i :: run (1 - r) r) * ∏[j ∈ integers r n but i] ((s + j) / (i - j)))
    + h ^ (n + 1) * rising s (n + 1) / (n + 1)! * D f (n + 1) ξ.
Proof.
  intros g ? Hf ends; points ends; set (X (j : nat) := - j).
  assert (mirrored : forall r, nodes X r n = map Ropp (integers r n)) by (intro; unfold nodes; now rewrite map_map).
  assert (factors : forall k, ∏[j < k] (s - X j) = rising s k) by (intro; termwise j Hj; unfold X; ring).
  assert (reversed : forall i, Permutation (first i X) (run (1 - i) i)).
  { induction i; [easy |]; rewrite <- first_last, IHi, run_first, S_INR; unfold X.
    replace (1 - (i + 1)) with (- i) by ring; now replace (- i + 1) with (1 - i) by ring. }
  destruct (grid_mean_value f p q x0 h (n + 1) (s :: nodes X 0 n)) as (ξ & ? & E); auto; [size | |].
  { rewrite mirrored; intros y [<-|(z & <- & ?%in_steps)%in_map_iff]; [| apply (convex p q x0 h (- n) 0)].
    all: simpl INR in *; lra. }
  exists ξ; split; auto; rewrite <- grid_value, (eq_3_1 _ s X n r), E; auto; fold g.
  2: rewrite mirrored; apply distinct_map; [intros; lra | apply distinct_steps].
  rewrite span_0, !factors; f_equal; [f_equal |].
  - termwise i Hi; rewrite (dd_any_order g (nodes X 0 i) _ (reversed (S i))), dd_run, factors, S_INR.
    replace (1 - (i + 1)) with (0 - i) by ring; unfold nabla, Rdiv; ring.
  - rewrite Rmult_assoc, (Sum_mul_l _ (_ ^ _)); f_equal; termwise i Hi.
    rewrite (dd_any_order g _ _ (perm_skip (X i) (reversed r))).
    replace (n - r)%nat with (length (integers r n) - 1)%nat by size.
    rewrite <- (Prod_but_const _ i) by auto using distinct_steps, in_nodes.
    rewrite <- Rmult_assoc, (Rmult_comm (Prod_but _ _ _)), Rmult_assoc, <- Prod_but_mul, mirrored; f_equal.
    unfold L, X; rewrite Prod_but_opp; apply Prod_but_ext; intros; field; lra.
  - rewrite Nat.add_1_r; unfold Rdiv; ring.
Qed.

(** Central differences *)

(* Newton's remainder on a run of k nodes. It gives up one term when a node is added at either end. *)
Definition rest g s c k := falling (s - c) k * dd g (s :: run c k).

Lemma add_ahead (g : Function) s c k : rest g s c k = Δ k g c / k! * falling (s - c) k + rest g s c (S k).
Proof.
  unfold rest; rewrite (dd_step g s (c + k)), (dd_any_order g _ _ (run_rotated c k)), dd_run, falling_last.
  rewrite (dd_any_order g _ _ (perm_skip s (run_rotated c k))); ring.
Qed.

Lemma add_behind (g : Function) s c k :
  rest g s c k = Δ k g (c - 1) / k! * falling (s - c) k + rest g s (c - 1) (S k).
Proof.
  unfold rest; rewrite <- dd_run, run_first, falling_first, (dd_step g s (c - 1)).
  replace (c - 1 + 1) with c by ring; replace (s - (c - 1) - 1) with (s - c) by ring; ring.
Qed.

Lemma by_difference a b c d : a = b -> c - a = d - b -> c = d.
Proof. lra. Qed.

(* Spell alike the values of a function whose arguments are equal. *)
Ltac merge F := repeat match goal with
  | |- context [F ?u] => match goal with
    | |- context [F ?v] => tryif constr_eq u v then fail else replace (F v) with (F u) by (f_equal; lra)
    end
  end.

(* The step from r to r + 1 of a central formula. It is an identity between rational functions, once every difference
   is written by those of order 2r, and every falling factorial by that of s + r - 1 with 2r factors. *)
Ltac next_order g s r :=
  rewrite !span_last, !Sum_app by lia; cbn [Sum];
  replace (2 * S r)%nat with (S (S (2 * r))) by lia;
  assert (twice : INR (2 * r) = 2 * r) by (now rewrite mult_INR);
  assert (odd : (-1) ^ S (2 * r) = -1) by apply pow_1_odd;
  pose proof (pos_INR r); set (k := (2 * r)%nat) in *; clearbody k;
  rewrite ?(Nat.add_1_r k), ?(Nat.add_1_r (S (S k)));
  change (S (S k) - 1)%nat with (S k); replace (S (S k) - 2)%nat with k by lia;
  rewrite ?(falling_reflected (S k) (1 - s + _ - 1)), ?odd, ?fact_S, ?S_INR; cbn [Δ];
  repeat match goal with |- context [falling ?x (S ?l)] =>
    tryif assert (x = s + r - 1) as _ by lra then rewrite (falling_last x l) else rewrite (falling_first x l) end;
  repeat match goal with |- context [falling ?x k] =>
    tryif constr_eq x (s + r - 1) then fail else replace (falling x k) with (falling (s + r - 1) k) by (f_equal; lra)
  end;
  merge (Δ k g); rewrite ?S_INR, ?twice; field; repeat split; auto; lra.

(* Add the nodes in the order 0, 1, -1, 2, -2, ... *)
Lemma gauss (g : Function) s (r : nat) :
  g s = g 0 + ∑[j = 1 to r] (Δ (2 * j - 1) g (- j + 1) / (2 * j - 1)! * falling (s + j - 1) (2 * j - 1)
                             + Δ (2 * j) g (- j) / (2 * j)! * falling (s + j - 1) (2 * j))
        + rest g s (- r) (2 * r + 1).
Proof.
  induction r.
  - pose proof (add_ahead g s 0 0) as E; unfold rest at 1 in E; change (run 0 0) with (@nil R) in E.
    rewrite dd_single in E; change (falling _ 0) with 1 in E; simpl in *; rewrite Ropp_0; lra.
  - rewrite IHr at 1; rewrite add_ahead, add_behind, span_last, Sum_app by lia; cbn [Sum].
    replace (2 * S r - 1)%nat with (2 * r + 1)%nat by lia; replace (2 * S r)%nat with (S (2 * r + 1)) by lia.
    rewrite (Nat.add_1_r (S _)), S_INR; replace (- (r + 1) + 1) with (- r) by ring.
    replace (- (r + 1)) with (- r - 1) by ring; replace (s + (r + 1) - 1) with (s - - r) by ring; ring.
Qed.

(* Gauss's forward formula on -r, ..., r, and Lagrange's on the other nodes for its remainder.
   The paper takes for granted that -r, ..., r are nodes. *)
Theorem eq_3_13 f p q x0 h s (m n r : nat) :
  let g := on_grid f x0 h in
  (r <= m)%nat -> (r <= n)%nat -> smooth (m + n + 1) p q f -> within p q [x0 - m * h; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = g 0 + ∑[j = 1 to r] (Δ (2 * j - 1) g (- j + 1) / (2 * j - 1)! * falling (s + j - 1) (2 * j - 1)
                         + Δ (2 * j) g (- j) / (2 * j)! * falling (s + j - 1) (2 * j))
    + Θ g m n r s + h ^ (m + n + 1) * D f (m + n + 1) ξ / (m + n + 1)! * ∏[i ∈ run (- m) (m + n + 1)] (s - i).
Proof.
  intros g ? ? Hf ends; points ends; unfold Θ.
  set (all := run (- m) (m + n + 1)); set (inner := run (- r) _); set (outer := run (- m) (m - r) ++ _).
  assert (perm : Permutation (outer ++ inner) all).
  { unfold all, outer; replace (m + n + 1)%nat with (m - r + (2 * r + 1 + (n - r)))%nat by lia.
    rewrite run_app, (run_app _ (2 * r + 1)), minus_INR, plus_INR, mult_INR, <- app_assoc by auto.
    replace (- m + (m - r)) with (- r) by ring; replace (- r + _) with (r + 1) by (simpl; ring).
    apply Permutation_app_head, Permutation_app_comm. }
  assert (apart : distinct outer) by (apply (distinct_app outer inner); rewrite perm; apply distinct_run).
  destruct (grid_mean_value f p q x0 h (m + n + 1) (s :: all)) as (ξ & ? & E); auto; [unfold all; size | |].
  { intros y [<-|Hy%in_run]; [| rewrite !plus_INR in Hy; apply (convex p q x0 h (- m) n)]; simpl INR in *; lra. }
  exists ξ; split; auto; rewrite <- grid_value, (gauss _ s r); fold g in E |- *; unfold rest; fold inner.
  rewrite (lagrange g inner outer apart s), (dd_any_order g _ _ (perm_skip s perm)), E.
  rewrite <- (Prod_perm _ _ _ perm), (Prod_app outer); unfold inner; rewrite Prod_run.
  replace (s - - r) with (s + r) by ring; unfold Rdiv; ring.
Qed.

(* The other five formulas write the same polynomial in other terms, by induction on r. *)
Ltac like_gauss f p q x0 h s m n r :=
  let E := fresh "E" in let IH := fresh "IH" in let ξ := fresh "ξ" in let g := fresh "g" in
  intros; destruct (eq_3_13 f p q x0 h s m n r) as (ξ & ? & E); auto;
  exists ξ; split; auto; rewrite E; do 2 f_equal;
  repeat match goal with x := _ |- _ => subst x end; generalize (value (on_grid f x0 h)); clear; intro g;
  induction r as [|r IH];
  [ cbv [span seq Sum falling Prod Nat.sub Nat.mul Nat.add Δ fact INR]; rewrite ?Ropp_0, ?Rplus_0_l; field
  | apply (by_difference _ _ _ _ IH); clear IH; next_order g s r ].

(* Gauss's backward formula has the same sum as (3.13), by induction on r.
   The paper takes for granted that -r, ..., r are nodes. *)
Theorem eq_3_14 f p q x0 h s (m n r : nat) :
  let g := on_grid f x0 h in
  (r <= m)%nat -> (r <= n)%nat -> smooth (m + n + 1) p q f -> within p q [x0 - m * h; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = g 0 + ∑[j = 1 to r] (Δ (2 * j - 1) g (- j) / (2 * j - 1)! * falling (s + j - 1) (2 * j - 1)
                         + Δ (2 * j) g (- j) / (2 * j)! * falling (s + j) (2 * j))
    + Θ g m n r s + h ^ (m + n + 1) * D f (m + n + 1) ξ / (m + n + 1)! * ∏[i ∈ run (- m) (m + n + 1)] (s - i).
Proof. like_gauss f p q x0 h s m n r. Qed.

(* Stirling's formula has the same sum as (3.13), by induction on r.
   The paper takes for granted that -r, ..., r are nodes. *)
Theorem eq_3_15 f p q x0 h s (m n r : nat) :
  let g := on_grid f x0 h in
  (r <= m)%nat -> (r <= n)%nat -> smooth (m + n + 1) p q f -> within p q [x0 - m * h; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = g 0 + ∑[j = 1 to r] ((Δ (2 * j - 1) g (- j + 1) + Δ (2 * j - 1) g (- j)) / 2
                           * falling (s + j - 1) (2 * j - 1) / (2 * j - 1)!
                         + Δ (2 * j) g (- j) * s * falling (s + j - 1) (2 * j - 1) / (2 * j)!)
    + Θ g m n r s + h ^ (m + n + 1) * D f (m + n + 1) ξ / (m + n + 1)! * ∏[i ∈ run (- m) (m + n + 1)] (s - i).
Proof. like_gauss f p q x0 h s m n r. Qed.

(* Bessel's formula has the same sum as (3.13), by induction on r.
   The paper takes for granted that -r, ..., r are nodes. *)
Theorem eq_3_16 f p q x0 h s (m n r : nat) :
  let g := on_grid f x0 h in
  (r <= m)%nat -> (r <= n)%nat -> smooth (m + n + 1) p q f -> within p q [x0 - m * h; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = (g 0 + g 1) / 2
    + ∑[j = 1 to r] ((s - 1 / 2) * falling (s + j - 2) (2 * j - 2) / (2 * j - 1)! * Δ (2 * j - 1) g (- j + 1)
                     + falling (s + j - 1) (2 * j) / (2 * j)! * (Δ (2 * j) g (- j) + Δ (2 * j) g (- j + 1)) / 2)
    - falling (s + r - 1) (2 * r) / (2 * r)! * Δ (2 * r + 1) g (- r) / 2
    + Θ g m n r s + h ^ (m + n + 1) * D f (m + n + 1) ξ / (m + n + 1)! * ∏[i ∈ run (- m) (m + n + 1)] (s - i).
Proof. like_gauss f p q x0 h s m n r. Qed.

(* Everett's formula has the same sum as (3.13), by induction on r.
   The paper takes for granted that -r, ..., r are nodes. *)
Theorem eq_3_17 f p q x0 h s (m n r : nat) :
  let g := on_grid f x0 h in let t := 1 - s in
  (r <= m)%nat -> (r <= n)%nat -> smooth (m + n + 1) p q f -> within p q [x0 - m * h; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = ∑[j = 1 to r] (Δ (2 * j - 2) g (- j + 1) / (2 * j - 1)! * falling (t + j - 1) (2 * j - 1)
                   + Δ (2 * j - 2) g (- j + 2) / (2 * j - 1)! * falling (s + j - 1) (2 * j - 1))
    + Δ (2 * r) g (- r) / (2 * r)! * falling (s + r - 1) (2 * r)
    + Θ g m n r s + h ^ (m + n + 1) * D f (m + n + 1) ξ / (m + n + 1)! * ∏[i ∈ run (- m) (m + n + 1)] (s - i).
Proof. like_gauss f p q x0 h s m n r. Qed.

(* Steffensen's formula has the same sum as (3.13), by induction on r.
   The paper takes for granted that -r, ..., r are nodes. *)
Theorem eq_3_18 f p q x0 h s (m n r : nat) :
  let g := on_grid f x0 h in
  (r <= m)%nat -> (r <= n)%nat -> smooth (m + n + 1) p q f -> within p q [x0 - m * h; x0 + n * h; x0 + s * h] ->
  exists ξ, p <= ξ <= q /\
  f (x0 + s * h)
  = g 0 + ∑[j = 1 to r] (Δ (2 * j - 1) g (- j + 1) * falling (s + j) (2 * j) / (2 * j)!
                         - Δ (2 * j - 1) g (- j) / (2 * j)! * falling (s + j - 1) (2 * j))
    + Θ g m n r s + h ^ (m + n + 1) * D f (m + n + 1) ξ / (m + n + 1)! * ∏[i ∈ run (- m) (m + n + 1)] (s - i).
Proof. like_gauss f p q x0 h s m n r. Qed.
