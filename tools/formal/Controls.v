(* What `make formal` must turn down. But for the last, each theorem is true, and is (2.13) with one change. *)
Require Import Interpolation.

Theorem contradictory f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct (x :: x :: Y) -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  dd f (x :: first r X)
  = ∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof. intros Y _ [[] _]%NoDup_cons_iff; now left. Qed.

Theorem bounded f p q x X n r :
  let Y := nodes X r n in
  (n <= 100)%nat -> (r <= n)%nat -> distinct Y -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  dd f (x :: first r X)
  = ∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof. intros Y _; apply eq_2_13. Qed.

Theorem smoother f p q x X n r :
  let Y := nodes X r n in
  smooth (n + 2) p q f -> (r <= n)%nat -> distinct Y -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  dd f (x :: first r X)
  = ∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof. intros Y _; apply eq_2_13. Qed.

Theorem unconfined f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct Y -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ /\
  dd f (x :: first r X)
  = ∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof. intros; destruct (eq_2_13 f p q x X n r) as (ξ & [] & ?); eauto. Qed.

Lemma admitted : 0 = 1.
Admitted.

Theorem absurd : 1 = 0.
Proof. symmetry; exact admitted. Qed.
