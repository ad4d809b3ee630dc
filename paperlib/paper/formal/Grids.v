(* Even grids: how divided differences scale with the step, and the weights of Notes 4.1 to 4.3. *)
Require Export Lagrange MeanValue.
Require Quotients.

(** Scaling *)

Lemma grid_value f a h s : on_grid f a h s = f (a + s * h).
Proof. apply Rmult_1_l. Qed.
Lemma grid_behind f a h s : on_grid f a h (- s) = f (a - s * h).
Proof. rewrite grid_value; f_equal; ring. Qed.
Lemma grid_derivative f a h k : D (on_grid f a h) k 0 = h ^ k * D f k a.
Proof. simpl; do 2 f_equal; ring. Qed.

(* The mean value theorem, in steps. *)
Lemma grid_mean_value f p q a h k s :
  smooth k p q f -> length s = S k -> (forall y, In y s -> p <= a + y * h <= q) ->
  exists ξ, p <= ξ <= q /\ dd (on_grid f a h) s = h ^ k * (D f k ξ / k!).
Proof.
  intros Hf size inside; destruct (mean_value f k p q (map (fun y => a + y * h) s)) as (ξ & ? & E); auto.
  - now rewrite size_map.
  - intros z (y & <- & ?)%in_map_iff; auto.
  - exists ξ; split; auto; rewrite <- E; destruct s; [easy |]; injection size as <-.
    unfold dd; rewrite <- Quotients.divided_rescaled; f_equal.
    do 2 (apply FunctionalExtensionality.functional_extensionality; intro); apply Rmult_assoc.
Qed.

(* An interval holds whatever lies between two of its points. *)
Lemma convex p q a h u v y : p <= a + u * h <= q -> p <= a + v * h <= q -> u <= y <= v -> p <= a + y * h <= q.
Proof. intros; destruct (Rle_dec 0 h); nra. Qed.

Lemma within_cons p q y s : within p q (y :: s) <-> p <= y <= q /\ within p q s.
Proof. unfold within; simpl; split; [auto | intros [] ? [<-|]; auto]. Qed.
Lemma within_nil p q : within p q [] <-> True.
Proof. now split. Qed.
Ltac points H := rewrite ?within_cons, ?within_nil in H.
Ltac inside H := points H; rewrite ?within_cons, ?within_nil; simpl INR; lra.

Lemma distinct_steps r n : distinct (integers r n).
Proof. apply distinct_map; [apply INR_eq | apply seq_NoDup]. Qed.
Lemma in_steps r n y : In y (integers r n) -> r <= y <= n.
Proof. intros (i & <- & ?%in_span)%in_map_iff; split; apply le_INR; lia. Qed.

(** The nodes -m, ..., n without 0 *)

Definition offsets m n := map Ropp (integers 1 m) ++ integers 1 n.

Lemma in_offsets m n y : In y (offsets m n) -> - m <= y <= n /\ y <> 0.
Proof.
  pose proof (pos_INR m); pose proof (pos_INR n).
  intros [(z & <- & ?%in_steps)%in_map_iff | ?%in_steps]%in_app_or; simpl INR in *; lra.
Qed.

Lemma distinct_offsets m n : distinct (0 :: offsets m n).
Proof.
  constructor; [now intros ?%in_offsets |]; apply distinct_app; repeat split; auto using distinct_steps.
  - apply distinct_map; [intros; lra | apply distinct_steps].
  - intros y (z & <- & ?%in_steps)%in_map_iff ?%in_steps; simpl INR in *; lra.
Qed.

Lemma size_offsets m n : length (offsets m n) = (m + n)%nat.
Proof. unfold offsets; size. Qed.
Lemma some_offsets m n : (1 <= m + n)%nat -> offsets m n <> [].
Proof. intros ? E%(f_equal (@length R)); rewrite size_offsets in E; simpl in E; lia. Qed.
#[global] Hint Resolve distinct_offsets some_offsets : core.

Lemma offsets_inside p q a h (m n : nat) k y : within p q [a - m * h; a + n * h] ->
  In y (repeat 0 k ++ offsets m n) -> p <= a + y * h <= q.
Proof.
  intros ends Hy; points ends; apply (convex p q a h (- m) n); try lra.
  pose proof (pos_INR m); pose proof (pos_INR n).
  apply in_app_or in Hy as [->%repeat_spec | ?%in_offsets]; lra.
Qed.

Lemma steps_last n : integers 1 (S n) = integers 1 n ++ [INR (S n)].
Proof. unfold nodes; now rewrite span_last, map_app by lia. Qed.

Lemma nodal_offsets m n : ∏[y ∈ offsets m n] (0 - y) = (-1) ^ n * n! * m!.
Proof.
  unfold offsets; rewrite Prod_app, Prod_map, Rmult_comm; f_equal; [induction n | induction m].
  1, 3: simpl; ring.
  all: rewrite steps_last, Prod_app, fact_S, ?IHn, ?IHm; cbn [Prod pow]; ring.
Qed.

(** The weights. Each product is a quotient of factorials, by induction on its length. *)

Lemma product_of_span a b : (a <= b)%nat -> ∏[j = a + 1 to b] j = b! / a!.
Proof.
  induction 1 as [|b ? IH]; [unfold span; replace (S a - (a + 1))%nat with O by lia; simpl; field; auto |].
  rewrite span_last, Prod_app, IH, fact_S by lia; cbn [Prod]; field; auto.
Qed.

Lemma A_plus_closed m n i : (i <= n)%nat -> A_plus m n i = (-1) ^ (i - 1) * m! * n! / ((i + m)! * (n - i)!).
Proof. intro; unfold A_plus; rewrite !product_of_span by lia; field; auto. Qed.

(* (4.11) *)
Lemma own_side n i : (1 <= i <= n)%nat -> ∏[z ∈ integers 1 n but i] (z / (z - i)) = (-1) ^ (i - 1) * binomial n i.
Proof.
  intros [? last]; destruct i as [|i]; [lia |]; rewrite Nat.sub_succ, Nat.sub_0_r; unfold binomial.
  assert (earlier : forall m d, i = (m + d)%nat ->
                    ∏[z ∈ integers 1 m but S i] (z / (z - S i)) = (-1) ^ m * m! * d! / i!).
  { induction m; intros d E; [subst; change (Prod_but _ _ _) with 1; simpl; field; auto |].
    rewrite steps_last, Prod_but_app, (IHm (S d)), Prod_but_other, !fact_S by (try apply not_INR; lia).
    replace (S m - S i) with (- S d) by (rewrite E, !S_INR, plus_INR, S_INR; ring).
    change (Prod_but [] _ _) with 1; cbn [pow]; field; auto. }
  induction last as [|n ? IH]; rewrite steps_last, Prod_but_app.
  - rewrite Prod_but_same, (earlier i O), Nat.sub_diag by lia.
    change (Prod_but [] _ _) with 1; change (0!) with 1; field; auto.
  - rewrite IH, Prod_but_other, <- minus_INR, (Nat.sub_succ_l (S i) n) by (try apply not_INR; lia).
    rewrite (fact_S n), (fact_S (n - S i)); change (Prod_but [] _ _) with 1; field; auto.
Qed.

(* The factors of a weight that come from the other side of 0. *)
Lemma far_side m (i : nat) : ∏[z ∈ integers 1 m] (z / (z + i)) = m! * i! / (i + m)!.
Proof.
  induction m; [rewrite Nat.add_0_r; simpl; field; auto |].
  rewrite steps_last, Prod_app, IHm, Nat.add_succ_r, !fact_S; cbn [Prod].
  replace (S m + i) with (INR (S (i + m))) by (rewrite !S_INR, plus_INR; ring); field; auto.
Qed.

(* (4.14) and (4.15): a weight is the product of a factor from each side. *)
Lemma both_sides m n i : (1 <= i <= n)%nat ->
  L (offsets m n) i 0 = A_plus m n i /\ L (offsets n m) (- i) 0 = A_minus n m i.
Proof.
  intro Hi; assert (1 <= i) by (apply (le_INR 1); lia).
  assert (E : A_plus m n i = ∏[z ∈ integers 1 m] (z / (z + i)) * ∏[z ∈ integers 1 n but i] (z / (z - i))).
  { rewrite far_side, own_side, A_plus_closed by lia; unfold binomial; field; auto. }
  unfold A_minus, L, offsets; rewrite E, !Prod_but_app, Prod_but_opp; split.
  - rewrite Prod_but_absent, Prod_map by (intros (z & ? & ?%in_steps)%in_map_iff; simpl INR in *; lra).
    f_equal; [apply Prod_ext; intros z ?%in_steps | apply Prod_but_ext; intros]; simpl INR in *; field; lra.
  - rewrite (Prod_but_absent (integers 1 m)), Rmult_comm by (intros ?%in_steps; simpl INR in *; lra).
    f_equal; [apply Prod_ext; intros z ?%in_steps | apply Prod_but_ext; intros]; simpl INR in *; field; lra.
Qed.

Lemma weighted_sum m n F :
  ∑[y ∈ offsets m n] F y * L (offsets m n) y 0
  = ∑[i = 1 to m] A_minus m n i * F (- i) + ∑[i = 1 to n] A_plus m n i * F i.
Proof.
  unfold offsets at 1; rewrite Sum_app, Sum_map, !Sum_nodes; f_equal; termwise i Hi; rewrite Rmult_comm; f_equal.
  - now apply (both_sides n m i).
  - now apply both_sides.
Qed.

Lemma sign k : (-1) ^ k = if Nat.even k then 1 else -1.
Proof.
  induction k; auto; rewrite Nat.even_succ, <- Nat.negb_even; simpl; rewrite IHk; destruct (Nat.even k); simpl; ring.
Qed.

Lemma step_neq_0 i : (1 <= i)%nat -> INR i <> 0.
Proof. intro; apply not_0_INR; lia. Qed.

Lemma over_behind c i k : (1 <= i)%nat -> c / (- i - 0) ^ k = (-1) ^ k * c / i ^ k.
Proof.
  intros ?%step_neq_0; replace (- i - 0) with (-1 * i) by ring.
  rewrite Rpow_mult_distr, sign; destruct (Nat.even k); field; auto.
Qed.

Lemma two_sided_sum m n F k :
  ∑[y ∈ offsets m n] F y / (y - 0) ^ k * L (offsets m n) y 0
  = ∑[i = 1 to m] (-1) ^ k * A_minus m n i * F (- i) / i ^ k + ∑[i = 1 to n] A_plus m n i * F i / i ^ k.
Proof.
  rewrite weighted_sum; f_equal; termwise i Hi; [rewrite over_behind by lia | rewrite Rminus_0_r]; unfold Rdiv; ring.
Qed.

(* (4.17) *)
Lemma ρ_offsets m n r : ρ (offsets m n) 0 (S r) = W m n (S r).
Proof.
  cbn [ρ]; rewrite (Sum_ext _ _ (fun y => 1 / (y - 0) ^ S r * L (offsets m n) y 0)) by (intros; unfold Rdiv; ring).
  rewrite (two_sided_sum m n (fun _ => 1)); unfold W; rewrite Sum_mul_l; f_equal; termwise i Hi; unfold Rdiv; ring.
Qed.

(** The forward grid has m = 0, and the symmetric one m = n. *)

Lemma A_forward n i : (i <= n)%nat -> A_plus 0 n i = (-1) ^ (i - 1) * binomial n i.
Proof. intro; rewrite A_plus_closed, Nat.add_0_r by auto; unfold binomial; change (0!) with 1; field; auto. Qed.

Lemma A_symmetric n i : (i <= n)%nat -> A_plus n n i = A n i.
Proof. intro; unfold A; rewrite A_plus_closed, !product_of_span, (Nat.add_comm i n) by lia; field; auto. Qed.

Lemma W_forward n r : W 0 n r = U n r.
Proof.
  unfold W; change (Sum (span 1 0) _) with 0; rewrite Rmult_0_r, Rplus_0_l; termwise i Hi; now rewrite A_forward.
Qed.

(* (4.22) *)
Lemma W_symmetric n r : W n n r = if_even r (2 * V n r).
Proof.
  unfold W, A_minus, if_even; rewrite (Sum_ext _ _ (fun i => A n i / i ^ r)), sign.
  - fold (V n r); destruct (Nat.even r); ring.
  - intros i ?%in_span; now rewrite A_symmetric.
Qed.

Lemma forward_sum n k (behind ahead : nat -> R) :
  ∑[i = 1 to 0] behind i + ∑[i = 1 to n] A_plus 0 n i * ahead i / i ^ k
  = ∑[i = 1 to n] ahead i / i ^ k * (-1) ^ (i - 1) * binomial n i.
Proof.
  change (Sum (span 1 0) _) with 0; rewrite Rplus_0_l; termwise i Hi; rewrite A_forward by lia; unfold Rdiv; ring.
Qed.

Lemma symmetric_sum n k (behind ahead : nat -> R) :
  ∑[i = 1 to n] (-1) ^ k * A_minus n n i * behind i / i ^ k + ∑[i = 1 to n] A_plus n n i * ahead i / i ^ k
  = ∑[i = 1 to n] (ahead i + (-1) ^ k * behind i) / i ^ k * A n i.
Proof. rewrite <- Sum_add; termwise i Hi; unfold A_minus; rewrite A_symmetric by lia; unfold Rdiv; ring. Qed.
