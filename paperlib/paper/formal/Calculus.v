(* Calculus for functions that are smooth only up to the ends of an interval. Only this file uses Coquelicot's lemmas.

   Such a function is continued by constants beyond the ends. It is then continuous everywhere, and the usual
   theorems apply. *)
Set Warnings "-ambiguous-paths".  (* between coercions of Coquelicot's *)
Require Import Coquelicot.Coquelicot.
Require Import Sums.

Definition clamp p q y := Rmax p (Rmin q y).
Ltac by_cases := unfold clamp, Rmax, Rmin in *; repeat destruct (Rle_dec _ _); try split_Rabs; lra.

Lemma smooth_weaken m k p q f : smooth m p q f -> (k <= m)%nat -> smooth k p q f.
Proof. intros [slopes continuous] ?; split; intros; [apply slopes | apply continuous]; auto; lia. Qed.

Lemma everywhere_continuous p q g : continuity g -> continuous_on p q g.
Proof.
  intros H y ε _ positive; destruct (H y ε positive) as (δ & ? & near); exists δ; split; auto; intros z _ ?.
  destruct (Req_dec y z) as [->|]; [split_Rabs; lra | now apply near].
Qed.

(* The hypotheses on f can be met. *)
Example exp_is_smooth m p q : smooth m p q {| D _ := exp |}.
Proof.
  split; intros; [apply derivable_pt_lim_exp | apply everywhere_continuous, derivable_continuous, derivable_exp].
Qed.

(* Clamping moves no two points further apart, so it keeps continuity. *)
Lemma continued m p q f : p <= q -> smooth m p q f -> exists g : nat -> R -> R,
  (forall k y, p <= y <= q -> g k y = D f k y)
  /\ (forall k, (k <= m)%nat -> continuity (g k))
  /\ (forall k y, (k < m)%nat -> p < y < q -> derivable_pt_lim (g k) y (g (S k) y)).
Proof.
  intros pq [slopes continuous]; exists (fun k y => D f k (clamp p q y)).
  assert (inside : forall y, p <= y <= q -> clamp p q y = y) by (intros; by_cases).
  repeat split.
  - intros; now rewrite inside.
  - intros k Hk y ε positive.
    destruct (continuous k Hk (clamp p q y) ε) as (δ & ? & near); [by_cases | auto |].
    exists δ; split; auto; intros z [_ close]; simpl in *; unfold R_dist in *; apply near; clear near inside.
    + by_cases.
    + apply Rle_lt_trans with (2 := close); clear close; unfold clamp, Rmin; repeat destruct (Rle_dec q _); by_cases.
  - intros k y Hk Hy; rewrite inside by lra.
    apply (derivable_pt_lim_locally_ext (D f k) _ y p q); auto; intros; now rewrite inside by lra.
Qed.

(* A continuous function takes a largest value on [p, q]. *)
Lemma smooth_bounded m p q f : smooth m p q f -> exists K, forall y, p <= y <= q -> Rabs (D f m y) <= K.
Proof.
  intro Hf; destruct (Rle_dec p q) as [pq|]; [| exists 0; intros; lra].
  destruct (continued m p q f pq Hf) as (g & same & continuous & _).
  destruct (continuity_ab_maj (fun y => Rabs (g m y)) p q pq) as (c & largest & _).
  - intros; apply (continuity_pt_comp (g m) Rabs); [now apply continuous | apply Rcontinuity_abs].
  - exists (Rabs (g m c)); intros; rewrite <- same; auto.
Qed.

Lemma slope_eq g y l l' : derivable_pt_lim g y l -> l = l' -> derivable_pt_lim g y l'.
Proof. now intros ? <-. Qed.

Lemma rolle g g' a b : a < b -> continuity g -> (forall y, a < y < b -> derivable_pt_lim g y (g' y)) ->
  g a = g b -> exists c, a < c < b /\ g' c = 0.
Proof.
  intros ab continuous slope level.
  destruct (Rolle g a b (fun y H => exist _ (g' y) (slope y H))) as (c & Hc & flat); eauto.
Qed.

Lemma integral_ext g h a b : (forall y, Rmin a b < y < Rmax a b -> g y = h y) -> integral g a b = integral h a b.
Proof. apply (RInt_ext g h). Qed.

Lemma integrable g a b : continuity g -> ex_RInt g a b.
Proof. intro H; apply (ex_RInt_continuous g); intros; apply continuity_pt_filterlim, H. Qed.

Lemma primitive_slope g a y : continuity g -> derivable_pt_lim (integral g a) y (g y).
Proof.
  intro H; apply is_derive_Reals, (is_derive_RInt g _ a); [| apply continuity_pt_filterlim, H].
  apply filter_forall; intro b; now apply (RInt_correct g), integrable.
Qed.

Lemma primitive_continuous g a : continuity g -> continuity (integral g a).
Proof. intros H y; apply derivable_continuous_pt; eexists; now apply primitive_slope. Qed.

(* The fundamental theorem: G minus a primitive of g has slope 0 between a and b. *)
Lemma fundamental G g a b : continuity G -> continuity g ->
  (forall y, Rmin a b < y < Rmax a b -> derivable_pt_lim G y (g y)) -> integral g a b = G b - G a.
Proof.
  intros HG Hg slope; destruct (MVT_gen (fun y => G y - integral g a y) a b (fun _ => 0)) as (c & _ & level).
  - intros y Hy; apply is_derive_Reals; eapply slope_eq.
    + apply (derivable_pt_lim_minus G (integral g a)); [now apply slope | now apply primitive_slope].
    + ring.
  - intros; apply (continuity_pt_minus G (integral g a)); [apply HG | now apply primitive_continuous].
  - rewrite (RInt_point a g : integral g a a = 0) in level; lra.
Qed.

(* A primitive of f has one more derivative than f. *)
Lemma primitive m p q f : p <= q -> smooth m p q f -> exists F : Function,
  smooth (S m) p q F /\ (forall k, D F (S k) = D f k)
  /\ forall a b, p <= a <= q -> p <= b <= q -> integral f a b = F b - F a.
Proof.
  intros pq Hf; destruct (continued m p q f pq Hf) as (g & same & continuous & _).
  assert (Hg : continuity (g O)) by (apply continuous; lia).
  exists {| D k := match k with O => integral (g O) p | S k => D f k end |}; repeat split.
  - intros [|k] y ? ?; simpl; [rewrite <- same by lra; now apply primitive_slope | apply Hf; auto; lia].
  - intros [|k] ?; simpl; [now apply everywhere_continuous, primitive_continuous | apply Hf; lia].
  - intros a b ? ?; rewrite (integral_ext f (g O)) by (intros; symmetry; apply same; by_cases).
    apply (fundamental (integral (g O) p)); auto using primitive_continuous, primitive_slope.
Qed.

Lemma power_continuous y k : continuity (fun t => (y - t) ^ k).
Proof. reg. Qed.
Lemma power_slope y (k : nat) t : derivable_pt_lim (fun t => (y - t) ^ k) t (- (k * (y - t) ^ pred k)).
Proof. apply is_derive_Reals; auto_derive; auto; unfold Rminus; ring. Qed.

(* Taylor's formula (4.33). Each integration by parts takes one more term out of the remainder. *)
Lemma taylor_with_integral f p q x y k : smooth (k + 1) p q f -> p <= x <= q -> p <= y <= q ->
  f y = ∑[j = 0 to k] D f j x / j! * (y - x) ^ j + taylor_integral f k x y / k!.
Proof.
  intros Hf Hx Hy; destruct (continued (k + 1) p q f ltac:(lra) Hf) as (g & same & continuous & slopes).
  set (term j t := g j t / j! * (y - t) ^ j).
  assert (term_continuous : forall j, (j <= k)%nat -> continuity (term j)).
  { intros j ?; assert (continuity (g j)) by (apply continuous; lia); unfold term.
    apply (continuity_mult (fun t => g j t * / j!) (fun t => (y - t) ^ j)); [apply (continuity_mult (g j)) |]; auto.
    - now apply continuity_const.
    - apply power_continuous. }
  assert (term_slope : forall j t, (j <= k)%nat -> p < t < q -> derivable_pt_lim (term j) t
            (g (S j) t / j! * (y - t) ^ j - g j t / j! * (j * (y - t) ^ pred j))).
  { intros j t ? Ht; eapply slope_eq.
    - apply (derivable_pt_lim_mult (fun t => g j t * / j!) (fun t => (y - t) ^ j)); [| apply power_slope].
      apply (derivable_pt_lim_mult (g j) (fun _ => / j!)); [apply slopes; auto; lia | apply derivable_pt_lim_const].
    - cbv beta; field; auto. }
  assert (telescope : forall j, (j <= k)%nat -> exists G, (forall t, G t = ∑[i < S j] term i t) /\ continuity G
            /\ forall t, p < t < q -> derivable_pt_lim G t (g (S j) t * (y - t) ^ j / j!)).
  { induction j; intro Hj.
    - exists (term O); repeat split; auto; intros; [simpl; ring | eapply slope_eq; [auto | simpl; field]].
    - destruct IHj as (G & sum & ? & slope); [lia |]; exists (G + term (S j))%F; repeat split.
      + intro; now rewrite Sum_last, <- sum.
      + apply continuity_plus; auto.
      + intros; eapply slope_eq; [apply derivable_pt_lim_plus; auto |].
        rewrite fact_S; cbn [pred]; field; auto. }
  destruct (telescope k (le_n k)) as (G & sum & ? & slope); unfold taylor_integral.
  rewrite (integral_ext _ (fun t => g (S k) t * (y - t) ^ k)), (fundamental (fun t => k! * G t)).
  - rewrite !sum, <- !span_0, (Sum_first k (fun i => term i y)), Sum_from_1, (Sum_zero (seq 0 k)).
    + rewrite (Sum_ext _ (fun i => term i x) (fun j => D f j x / j! * (y - x) ^ j)).
      * unfold term, value; rewrite same by auto; change (0!) with 1; cbn [pow]; field; auto.
      * intros; unfold term; now rewrite same.
    + intros; unfold term; cbn [pow]; ring.
  - now apply (continuity_scal G).
  - apply (continuity_mult (g (S k))); [apply continuous; lia | apply power_continuous].
  - intros t Ht; eapply slope_eq; [apply derivable_pt_lim_scal, slope; clear - Hx Hy Ht; by_cases | field; auto].
  - intros t Ht; rewrite Nat.add_1_r, same; auto; clear - Hx Hy Ht; by_cases.
Qed.
