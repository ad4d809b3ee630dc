(* The checks unfold most of Definitions.v. What they leave folded must mean what they take it to mean. *)
Require Export Definitions.
Require Calculus.

Fact any_derivatives g : D {| D := g |} = g.
Proof. reflexivity. Qed.

Fact nodes_means X r n : nodes X r n = map X (seq r (S n - r)).
Proof. reflexivity. Qed.

Fact on_grid_means f a h k s : D (on_grid f a h) k s = h ^ k * D f k (a + s * h).
Proof. reflexivity. Qed.

Fact unless_equal_means z y factor : unless_equal z y factor = if Req_EM_T z y then 1 else factor.
Proof. reflexivity. Qed.

Fact dd_means f :
  (forall s t, Permutation s t -> dd f s = dd f t)
  /\ (forall a b s, dd f (a :: s) = dd f (b :: s) + (a - b) * dd f (a :: b :: s))
  /\ (forall x k, dd f (repeat x (S k)) = D f k x / INR (fact k)).
Proof. auto using dd_any_order, dd_step, dd_repeat. Qed.

Fact integral_means g a b (integrable : Riemann_integrable g a b) : integral g a b = RiemannInt integrable.
Proof. apply RInt.RInt_Reals. Qed.

Fact taylor_integral_means f k a b : taylor_integral f k a b = integral (fun t => D f (k + 1) t * (b - t) ^ k) a b.
Proof. reflexivity. Qed.

(* [smooth] asks no more than C^m[p, q] does, in the standard library's terms. *)
Fact smooth_means m p q f :
  (forall k y, (k < m)%nat -> p < y < q -> derivable_pt_lim (D f k) y (D f (S k) y)) ->
  (forall k y, (k <= m)%nat -> p <= y <= q -> limit1_in (D f k) (fun z => p <= z <= q) (D f k y) y) ->
  smooth m p q f.
Proof.
  intros derivable continuous; split; [exact derivable | intros k Hk y ε Hy Hε].
  destruct (continuous k y Hk Hy ε Hε) as (δ & positive & near).
  exists δ; split; [exact positive | intros z inside close; exact (near z (conj inside close))].
Qed.

(* All that a case assumes of f. *)
Definition everywhere_smooth f := forall m p q, smooth m p q f.

Fact some_function_is_smooth : exists f, everywhere_smooth f.
Proof. eexists; intros m p q; apply Calculus.exp_is_smooth. Qed.
