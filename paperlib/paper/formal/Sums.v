(* The algebra of finite sums and products. Each proof is an induction on the list, unless it says otherwise. *)
Require Export Definitions.

Lemma fact_S n : (S n)! = S n * n!.
Proof. now rewrite fact_simpl, mult_INR. Qed.
Lemma INR_S_neq_0 n : INR (S n) <> 0.
Proof. now apply not_0_INR. Qed.
#[global] Hint Resolve INR_fact_neq_0 INR_S_neq_0 pow_nonzero Rminus_eq_contra : core.

(** Lists *)

Lemma size_app {T} (s t : list T) : length (s ++ t) = (length s + length t)%nat.
Proof. induction s; simpl; congruence. Qed.
Lemma size_map {T U} (u : T -> U) s : length (map u s) = length s.
Proof. induction s; simpl; congruence. Qed.
Lemma size_seq n : forall a, length (seq a n) = n.
Proof. induction n; simpl; auto. Qed.
Ltac size := unfold nodes, first, run, span; cbn [length];
  repeat (rewrite size_app || rewrite size_map || rewrite size_seq || rewrite repeat_length); try lia.

Lemma in_span a b i : In i (span a b) <-> (a <= i <= b)%nat.
Proof. unfold span; rewrite in_seq; lia. Qed.
Lemma span_0 n : span 0 n = seq 0 (S n).
Proof. reflexivity. Qed.
Lemma span_1 n : span 1 n = map S (seq 0 n).
Proof. unfold span; rewrite seq_shift; f_equal; lia. Qed.
Lemma span_last a n : (a <= S n)%nat -> span a (S n) = span a n ++ [S n].
Proof.
  intro; unfold span; replace (S (S n) - a)%nat with (S (S n - a)) by lia.
  rewrite seq_S; do 2 f_equal; lia.
Qed.
Lemma span_split r n : (r <= S n)%nat -> span 0 n = seq 0 r ++ span r n.
Proof. intro; unfold span; rewrite <- (seq_app r _ 0); f_equal; lia. Qed.
Lemma in_nodes X r n i : (r <= i <= n)%nat -> In (X i) (nodes X r n).
Proof. intro; now apply in_map, in_span. Qed.

Lemma distinct_app {T} (s t : list T) :
  distinct (s ++ t) <-> distinct s /\ distinct t /\ forall a, In a s -> ~ In a t.
Proof.
  induction s as [|c s IH]; simpl; [intuition constructor |].
  rewrite !NoDup_cons_iff, in_app_iff, IH; split; [intuition (subst; eauto) | firstorder].
Qed.
Lemma distinct_map {T} (u : T -> R) s : (forall i j, u i = u j -> i = j) -> distinct s -> distinct (map u s).
Proof. apply FinFun.Injective_map_NoDup. Qed.

(** Sums and products *)

Section Lists.
Context {I : Type}.
Implicit Types (l : list I) (g h : I -> R).

Lemma Sum_ext l g h : (forall i, In i l -> g i = h i) -> Sum l g = Sum l h.
Proof. induction l; simpl; intros; f_equal; auto. Qed.
Lemma Sum_zero l g : (forall i, In i l -> g i = 0) -> Sum l g = 0.
Proof. induction l; simpl; intro H; rewrite ?H, ?IHl; auto; ring. Qed.
Lemma Sum_add l g h : ∑[i ∈ l] (g i + h i) = Sum l g + Sum l h.
Proof. induction l; simpl; lra. Qed.
Lemma Sum_sub l g h : ∑[i ∈ l] (g i - h i) = Sum l g - Sum l h.
Proof. induction l; simpl; lra. Qed.
Lemma Sum_mul_l l c g : c * Sum l g = ∑[i ∈ l] c * g i.
Proof. induction l; simpl; rewrite <- ?IHl; ring. Qed.
Lemma Sum_mul_r l c g : Sum l g * c = ∑[i ∈ l] g i * c.
Proof. induction l; simpl; rewrite <- ?IHl; ring. Qed.
Lemma Sum_app l l' g : Sum (l ++ l') g = Sum l g + Sum l' g.
Proof. induction l; simpl; lra. Qed.
Lemma Sum_map {J} (u : J -> I) s g : Sum (map u s) g = ∑[j ∈ s] g (u j).
Proof. induction s; simpl; congruence. Qed.

Lemma Prod_ext l g h : (forall i, In i l -> g i = h i) -> Prod l g = Prod l h.
Proof. induction l; simpl; intros; f_equal; auto. Qed.
Lemma Prod_app l l' g : Prod (l ++ l') g = Prod l g * Prod l' g.
Proof. induction l; simpl; rewrite ?IHl; ring. Qed.
Lemma Prod_mul l g h : ∏[i ∈ l] (g i * h i) = Prod l g * Prod l h.
Proof. induction l; simpl; rewrite ?IHl; ring. Qed.
Lemma Prod_const l c : ∏[_i ∈ l] c = c ^ length l.
Proof. induction l; simpl; congruence. Qed.
Lemma Prod_pow l g k : ∏[i ∈ l] (g i ^ k) = Prod l g ^ k.
Proof. induction l; simpl; [now rewrite pow1 | now rewrite Rpow_mult_distr, IHl]. Qed.
Lemma Prod_neq_0 l g : (forall i, In i l -> g i <> 0) -> Prod l g <> 0.
Proof. induction l; simpl; intros; [lra | apply Rmult_integral_contrapositive; auto]. Qed.
Lemma Prod_div l g h : (forall i, In i l -> h i <> 0) -> ∏[i ∈ l] (g i / h i) = Prod l g / Prod l h.
Proof. induction l; simpl; intro H; rewrite ?IHl by auto; field; auto using Prod_neq_0. Qed.
Lemma Prod_map {J} (u : J -> I) s g : Prod (map u s) g = ∏[j ∈ s] g (u j).
Proof. induction s; simpl; congruence. Qed.
Lemma Prod_perm l l' g : Permutation l l' -> Prod l g = Prod l' g.
Proof. induction 1; simpl; try congruence; ring. Qed.
End Lists.

Lemma Sum_swap {I J} (l : list I) (s : list J) g : ∑[i ∈ l] ∑[j ∈ s] g i j = ∑[j ∈ s] ∑[i ∈ l] g i j.
Proof. induction l; simpl; [now rewrite Sum_zero | now rewrite Sum_add, IHl]. Qed.
Lemma Prod_swap {I J} (l : list I) (s : list J) g : ∏[i ∈ l] ∏[j ∈ s] g i j = ∏[j ∈ s] ∏[i ∈ l] g i j.
Proof. induction l; simpl; [now rewrite Prod_const, pow1 | now rewrite Prod_mul, IHl]. Qed.

Lemma Sum_nodes X r n g : Sum (nodes X r n) g = ∑[i = r to n] g (X i).
Proof. apply Sum_map. Qed.
Lemma Prod_nodes X r n g : Prod (nodes X r n) g = ∏[i = r to n] g (X i).
Proof. apply Prod_map. Qed.
Lemma Sum_first n g : ∑[i = 0 to n] g i = g O + ∑[i = 1 to n] g i.
Proof. unfold span; simpl; now rewrite Nat.sub_0_r. Qed.
Lemma Sum_from_1 n g : ∑[i = 1 to n] g i = ∑[i < n] g (S i).
Proof. now rewrite span_1, Sum_map. Qed.
Lemma Sum_last n g : ∑[i < S n] g i = ∑[i < n] g i + g n.
Proof. rewrite seq_S, Sum_app; simpl; ring. Qed.
Lemma Prod_last n g : ∏[i < S n] g i = ∏[i < n] g i * g n.
Proof. rewrite seq_S, Prod_app; simpl; ring. Qed.
Lemma Sum_reversed n : forall g, ∑[i = 0 to n] g i = ∑[i = 0 to n] g (n - i)%nat.
Proof.
  induction n; intro g; auto.
  rewrite (Sum_first _ (fun i => g (S n - i)%nat)), Sum_from_1, span_0, Sum_last, <- span_0, IHn; apply Rplus_comm.
Qed.

(* A sum whose terms of odd index vanish. *)
Lemma Sum_even n g :
  (forall j, Nat.even j = false -> g j = 0) -> ∑[j = 0 to 2 * n] g j = ∑[j = 0 to n] g (2 * j)%nat.
Proof.
  intro odd; rewrite !span_0; induction n; auto.
  rewrite (Sum_last (S n)), <- IHn; replace (2 * S n)%nat with (S (S (2 * n))) by lia.
  rewrite (Sum_last (S (S _))), (Sum_last (S _)), (odd (S (2 * n))); [ring |].
  now rewrite Nat.even_succ, Nat.odd_mul.
Qed.

Lemma Sum_even_from_1 n g :
  (forall j, Nat.even j = false -> g j = 0) -> ∑[j = 1 to 2 * n] g j = ∑[j = 1 to n] g (2 * j)%nat.
Proof. intros E%(Sum_even n); rewrite !Sum_first in E; exact (Rplus_eq_reg_l _ _ _ E). Qed.

(* Compare two sums or products term by term. *)
Ltac termwise i H := (apply Sum_ext || apply Prod_ext); intros i H; try apply in_span in H; try apply in_seq in H.

(** Products that leave one point out *)

Lemma Prod_but_ext Y y g h : (forall z, In z Y -> z <> y -> g z = h z) -> Prod_but Y y g = Prod_but Y y h.
Proof. intro H; apply Prod_ext; intros z Hz; unfold unless_equal; destruct (Req_EM_T z y); auto. Qed.
Lemma Prod_but_mul Y y g h : ∏[z ∈ Y but y] (g z * h z) = Prod_but Y y g * Prod_but Y y h.
Proof.
  unfold Prod_but, unless_equal; rewrite <- Prod_mul; termwise z Hz; destruct (Req_EM_T z y); ring.
Qed.
Lemma Prod_but_absent Y y g : ~ In y Y -> Prod_but Y y g = Prod Y g.
Proof. intro; apply Prod_ext; intros z Hz; unfold unless_equal; destruct (Req_EM_T z y); now subst. Qed.
Lemma Prod_but_same Y y g : Prod_but (y :: Y) y g = Prod_but Y y g.
Proof. unfold Prod_but, unless_equal; simpl; destruct (Req_EM_T y y); [ring | easy]. Qed.
Lemma Prod_but_other Y y z g : z <> y -> Prod_but (z :: Y) y g = g z * Prod_but Y y g.
Proof. unfold Prod_but, unless_equal; simpl; now destruct (Req_EM_T z y). Qed.
Lemma Prod_but_app Y Z y g : Prod_but (Y ++ Z) y g = Prod_but Y y g * Prod_but Z y g.
Proof. apply Prod_app. Qed.
Lemma Prod_but_opp Y y g : Prod_but (map Ropp Y) (- y) g = ∏[z ∈ Y but y] g (- z).
Proof.
  unfold Prod_but, unless_equal; rewrite Prod_map; termwise z Hz.
  destruct (Req_EM_T z y), (Req_EM_T (- z) (- y)); auto; lra.
Qed.

(* Move y to the front of the list. *)
Lemma without Y y : distinct Y -> In y Y ->
  exists Z, Permutation Y (y :: Z) /\ forall g, Prod_but Y y g = Prod Z g.
Proof.
  intros apart (Y1 & Y2 & ->)%in_split; exists (Y1 ++ Y2); split; [now rewrite Permutation_middle |].
  intro g; rewrite Prod_but_app, Prod_but_same, <- Prod_but_app; now apply Prod_but_absent, NoDup_remove_2.
Qed.
Lemma Prod_but_rest Y y g : distinct Y -> In y Y -> Prod Y g = g y * Prod_but Y y g.
Proof. intros apart Hy; destruct (without Y y apart Hy) as (Z & perm & ->); apply (Prod_perm _ _ g perm). Qed.
Lemma Prod_but_const Y y c : distinct Y -> In y Y -> ∏[_z ∈ Y but y] c = c ^ (length Y - 1).
Proof.
  intros apart Hy; destruct (without Y y apart Hy) as (Z & perm & ->).
  rewrite Prod_const, (Permutation_length perm); f_equal; size.
Qed.
