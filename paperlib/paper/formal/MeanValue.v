(* The mean value theorem for divided differences, at points that may repeat.

   Subtract Hermite's interpolant. What is left has m + 1 zeros, counted with multiplicity, so by Rolle's theorem its
   m-th derivative has one. *)
Require Export Sums.
Require Import Quotients Calculus.

Local Notation count := (count_occ Req_EM_T).

(* g has a zero at each point of s, of the order that s repeats it. *)
Definition vanishes (g : Coefficients) s := forall y k, (k < count s y)%nat -> g k y = 0.
Definition obeys_rolle p q (g g' : R -> R) :=
  forall a b, p <= a -> a < b -> b <= q -> g a = 0 -> g b = 0 -> exists c, a < c < b /\ g' c = 0.
Fixpoint ascends a s q := match s with [] => a <= q | b :: s => a <= b /\ ascends b s q end.

Lemma ascends_le s q : forall a, ascends a s q -> a <= q.
Proof. induction s as [|b s IH]; simpl; auto; intros a [? H%IH]; lra. Qed.
Lemma ascends_count s q y : forall a, ascends a s q -> y < a -> count s y = O.
Proof.
  induction s as [|b s IH]; simpl; auto; intros a [] ?.
  destruct (Req_EM_T b y); [lra | apply (IH b); auto; lra].
Qed.
Lemma ascends_weaken s q a b : a <= b -> ascends b s q -> ascends a s q.
Proof. destruct s; simpl; intuition lra. Qed.

(* Sorting by insertion. *)
Lemma insertion y q s : forall p, ascends p s q -> p <= y <= q -> exists t, Permutation (y :: s) t /\ ascends p t q.
Proof.
  induction s as [|b s IH]; simpl; intros p H ?; [exists [y]; simpl; auto |].
  destruct (Rle_dec y b); [exists (y :: b :: s); simpl; intuition |].
  destruct (IH b) as (t & perm & ?); [tauto | lra |].
  exists (b :: t); simpl; split; [rewrite <- perm; constructor | tauto].
Qed.
Lemma sorting p q s : p <= q -> within p q s -> exists t, Permutation s t /\ ascends p t q.
Proof.
  intro; induction s as [|y s IH]; intro inside; [now exists [] |].
  destruct IH as (t & perm & sorted); [intros ? ?; apply inside; now right |].
  destruct (insertion y q t p sorted) as (u & ? & ?); [apply inside; now left |].
  exists u; now rewrite perm.
Qed.

(* The derivative keeps a zero at each repeated point, and gains one between distinct neighbours. *)
Lemma rolle_once p q g s : obeys_rolle p q (g O) (g 1%nat) ->
  forall a, p <= a -> ascends a s q -> vanishes g (a :: s) ->
  exists t, length t = length s /\ ascends a t q /\ count t a = count s a /\ vanishes (fun k => g (S k)) t.
Proof.
  intro between; induction s as [|b s IH]; intros a pa sorted zeros; [exists []; repeat split; easy |].
  destruct sorted as [ab sorted].
  assert (later : vanishes g (b :: s)) by (intros y k ?; apply zeros; cbn in *; destruct (Req_EM_T a y); lia).
  destruct (IH b) as (t & size & sorted' & repeats & zeros'); auto; [lra |].
  destruct (Req_dec a b) as [->|].
  - exists (b :: t); simpl; rewrite size, repeats; repeat split; auto; intros y k; simpl.
    destruct (Req_EM_T b y) as [<-|]; [| apply zeros'].
    intro; apply zeros; simpl; destruct (Req_EM_T b b); [lia | easy].
  - destruct (between a b) as (c & ? & ?); auto; [lra | eapply ascends_le; eauto | apply zeros | apply later |].
    1, 2: rewrite count_occ_cons_eq; auto; lia.
    exists (c :: t); repeat split; [simpl; lia | lra | apply ascends_weaken with b; auto; lra | |].
    + rewrite !count_occ_cons_neq, !(ascends_count _ q a b) by (auto; lra); auto.
    + intros y k; simpl; destruct (Req_EM_T c y) as [<-|]; [| apply zeros'].
      rewrite (ascends_count t q c b) by (auto; lra); intro; now replace k with O by lia.
Qed.

(* Each derivative has one zero fewer than the one before. *)
Lemma rolle_repeatedly p q m : forall g s, (forall k, (k < m)%nat -> obeys_rolle p q (g k) (g (S k))) ->
  length s = S m -> ascends p s q -> vanishes g s -> exists c, p <= c <= q /\ g m c = 0.
Proof.
  induction m; intros g [|a s] between size sorted zeros; try easy; destruct sorted as [pa sorted].
  - exists a; split; [split; eauto using ascends_le | apply zeros; rewrite count_occ_cons_eq; auto; lia].
  - destruct (rolle_once p q g s (between O (Nat.lt_0_succ m)) a) as (t & ? & ? & _ & ?); auto.
    apply (IHm (fun k => g (S k)) t); eauto using ascends_weaken; [intros; apply between | simpl in *]; lia.
Qed.

(* Hermite's interpolant H, in Newton's nested form. Its leading coefficient is the divided difference. *)
Lemma hermite s : forall J a, exists H : Coefficients,
  (forall k y, derivable_pt_lim (H k) y (S k * H (S k) y))
  /\ vanishes (fun k y => J k y - H k y) (a :: s)
  /\ (forall y, H (length s) y = divided J (a :: s))
  /\ forall k y, (length s < k)%nat -> H k y = 0.
Proof.
  induction s as [|b s IH]; intros J a.
  - exists (before (J O a) (fun _ _ => 0)); repeat split; [| | now intros [|k]].
    + intros [|k] y; cbn [before]; rewrite Rmult_0_r; apply derivable_pt_lim_const.
    + intros y k; simpl; destruct (Req_EM_T a y) as [->|]; [destruct k; simpl; intro; [ring | lia] | lia].
  - destruct (IH (quot a J) b) as (H & slopes & zeros & leading & beyond).
    exists (fun k y => before (J O a) H k y + (y - a) * H k y); repeat split.
    + intros k y; eapply slope_eq; [apply (derivable_pt_lim_plus (before (J O a) H k) _ _ (k * H k y)) |].
      * destruct k; [simpl; rewrite Rmult_0_l; apply derivable_pt_lim_const | apply slopes].
      * apply (derivable_pt_lim_mult (fun y => y - a) (H k)); [| apply slopes].
        apply (derivable_pt_lim_minus id); [apply derivable_pt_lim_id | apply derivable_pt_lim_const].
      * rewrite S_INR; simpl; ring.
    + assert (agree : forall y k, (k < count (b :: s) y)%nat -> quot a J k y = H k y)
        by (intros; now apply Rminus_diag_uniq, zeros).
      intros y k; rewrite (quot_spec a J k y); destruct (Req_dec a y) as [->|].
      * rewrite count_occ_cons_eq by auto; intro; destruct k; cbn [before]; [| rewrite (agree y k) by lia]; ring.
      * rewrite count_occ_cons_neq by auto; intro; rewrite (agree y k) by lia.
        destruct k; cbn [before]; [| rewrite (agree y k) by lia]; ring.
    + intro y; cbn [length before].
      rewrite leading, beyond, (divided_perm J _ _ (Permutation_cons_append (b :: s) a)) by lia.
      simpl; rewrite fold_right_app; simpl; ring.
    + intros [|k] y; simpl; intro; [lia | rewrite !beyond by lia; ring].
Qed.

(* (2.14), for any m + 1 points. *)
Theorem mean_value f m p q s : smooth m p q f -> length s = S m -> within p q s ->
  exists ξ, p <= ξ <= q /\ dd f s = D f m ξ / m!.
Proof.
  intros Hf size inside; destruct s as [|a s]; [easy |].
  assert (pq : p <= q) by (destruct (inside a); [now left | lra]).
  destruct (hermite s (fun k y => D f k y / k!) a) as (H & H_slopes & zeros & leading & _).
  destruct (sorting p q (a :: s)) as (t & perm & sorted); auto.
  destruct (continued m p q f pq Hf) as (g & same & continuous & slopes).
  destruct (rolle_repeatedly p q m (fun k y => D f k y / k! - H k y) t) as (c & ? & zero); auto.
  - intros k ? u v ? ? ? at_u at_v.
    destruct (rolle (fun y => g k y / k! - H k y) (fun y => S k * (g (S k) y / (S k)! - H (S k) y)) u v)
      as (c & ? & flat); auto.
    + apply (continuity_minus (fun y => g k y * / k!) (H k)); intro y.
      * apply (continuity_pt_mult (g k)); [apply continuous; lia | reg].
      * apply derivable_continuous_pt; eexists; apply H_slopes.
    + intros y ?; eapply slope_eq; [apply (derivable_pt_lim_minus (fun y => g k y / k!)); [| apply H_slopes] |].
      * apply (derivable_pt_lim_mult (g k) (fun _ => / k!)); [apply slopes; auto; lra | apply derivable_pt_lim_const].
      * rewrite fact_S; field; auto.
    + rewrite !same by lra; lra.
    + exists c; split; auto; rewrite <- same by lra; apply Rmult_eq_reg_l with (S k); auto; lra.
  - now rewrite <- perm.
  - intros y k; rewrite <- (proj1 (Permutation_count_occ Req_EM_T _ _) perm); apply zeros.
  - exists c; split; auto; injection size as <-; rewrite leading in zero; symmetry; now apply Rminus_diag_uniq.
Qed.

(* One point ξ for each of finitely many statements. *)
Lemma one_each (Q : nat -> R -> Prop) t :
  (forall j, (j < t)%nat -> exists c, Q j c) -> exists ξ, forall j, (j < t)%nat -> Q j (ξ j).
Proof.
  induction t; intro H; [exists (fun _ => 0); lia |].
  destruct IHt as [ξ earlier]; auto; destruct (H t) as [c ?]; auto.
  exists (fun j => if j =? t then c else ξ j); intros j ?.
  destruct (Nat.eqb_spec j t); [now subst | apply earlier; lia].
Qed.

Lemma within_repeat p q x k Y : within p q (x :: Y) -> within p q (repeat x k ++ Y).
Proof. intros inside y [H%repeat_spec|]%in_app_or; apply inside; [now left | now right]. Qed.

(* (4.9) *)
Lemma confluent_mean_value f p q x X n k : smooth (k + n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\ dd f (repeat x (k + 1) ++ nodes X 0 n) = D f (k + n + 1) ξ / (k + n + 1)!.
Proof. intros; apply mean_value; [auto | size | now apply within_repeat]. Qed.

(* (5.9), for the first s of its remainders. *)
Lemma confluent_mean_values f p q x X n t s : smooth (t + n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, forall j, (j < s)%nat -> p <= ξ j <= q
    /\ dd f (repeat x (t - j + 1) ++ nodes X 0 n) = D f (t - j + n + 1) (ξ j) / (t - j + n + 1)!.
Proof.
  intros Hf inside; apply (one_each (fun j c => p <= c <= q /\ _ = D f (t - j + n + 1) c / (t - j + n + 1)!)).
  intros; apply confluent_mean_value; auto; apply (smooth_weaken _ _ _ _ _ Hf); lia.
Qed.
