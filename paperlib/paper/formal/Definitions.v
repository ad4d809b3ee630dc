(* All the definitions that the theorems rest on.

   A theorem holds for all values of the letters after its name. To read it:

     f x, X i           f(x), x_i                    [x; y]          the list of x and y
     A -> B             if A then B                  x :: s          the list s, with x put in front
     A /\ B             A and B                      s ++ t          the list s, and then the list t
     x <> y             x ≠ y                        repeat x k      the list of k copies of x
     Rabs x             |x|                          map g s         the list of g(y), for each y in s
     let Y := E in      write Y for E                fun j => E      the function that takes j to E
     O, S k             0, k + 1                     INR k           the whole number k, as a real

   Sizes and indices are whole numbers, and [%nat] marks arithmetic on them, in which subtraction stops at 0. Coq takes
   x / 0 to be 0, so a hypothesis such as "x is no node" is stated even if a proof could do without it.

   An error of O(h^e) is written out: one number K bounds it by K |h|^e, for every step h that stays in [p, q]. *)
Require Export Reals List Permutation Lia Lra.
Require Coquelicot.RInt Quotients.
Export ListNotations.
Open Scope R_scope.

(** Sums and products. Over no terms they are 0 and 1. [∑[i < b]] starts at 0, and [but y] leaves out the member y.
    A ∑ reaches to the next + or - outside brackets, and a ∏ takes only the one factor after it. *)

Coercion INR : nat >-> R.
Notation "k !" := (INR (fact k)) (at level 2, format "k !").
Definition binomial n i := n! / (i! * (n - i)!).

Fixpoint Sum {I} (l : list I) (g : I -> R) := match l with [] => 0 | i :: l => g i + Sum l g end.
Fixpoint Prod {I} (l : list I) (g : I -> R) := match l with [] => 1 | i :: l => g i * Prod l g end.
Definition span (a b : nat) := seq a (S b - a).                 (* a, a + 1, ..., b *)
Definition unless_equal (z y factor : R) := if Req_EM_T z y then 1 else factor.

Notation "∑[ i = a 'to' b ] g" := (Sum (span a b) (fun i : nat => g)) (at level 45, i name, right associativity).
Notation "∑[ i < b ] g" := (Sum (seq 0 b) (fun i : nat => g)) (at level 45, i name, right associativity).
Notation "∑[ y ∈ Y ] g" := (Sum Y (fun y => g)) (at level 45, y name, right associativity).
Notation "∏[ i = a 'to' b ] g" := (Prod (span a b) (fun i : nat => g)) (at level 35, i name, right associativity).
Notation "∏[ i < b ] g" := (Prod (seq 0 b) (fun i : nat => g)) (at level 35, i name, right associativity).
Notation "∏[ y ∈ Y ] g" := (Prod Y (fun y => g)) (at level 35, y name, right associativity).
Definition Prod_but Y y g := ∏[z ∈ Y] unless_equal z y (g z).
Notation "∏[ z ∈ Y 'but' y ] g" := (Prod_but Y y (fun z : R => g)) (at level 35, z name, right associativity).
Definition if_even (j : nat) (term : R) := if Nat.even j then term else 0.      (* for a sum over even j only *)

(* The sum over the ways to choose k members I of a list, with J the rest. *)
Fixpoint Choose {T} (k : nat) (l : list T) (g : list T -> list T -> R) {struct l} : R :=
  match l, k with
  | [], O => g [] []
  | [], S _ => 0
  | a :: l, O => Choose 0 l (fun I J => g I (a :: J))
  | a :: l, S k => Choose k l (fun I J => g (a :: I) J) + Choose (S k) l (fun I J => g I (a :: J))
  end.
Notation "∑[ I , J 'choose' k 'from' Y ] g" := (Choose k Y (fun I J => g))
  (at level 45, I name, J name, right associativity).

(** Functions. [D f k x] is the k-th derivative of f at x, where [smooth] says so. Otherwise it is any number.
    So a theorem without [smooth] is algebra, and needs only the derivatives that it names. *)

Record Function := { D : nat -> R -> R }.
Definition value (f : Function) := D f 0.
Coercion value : Function >-> Funclass.

Definition continuous_on p q (g : R -> R) := forall y ε, p <= y <= q -> ε > 0 ->
  exists δ, δ > 0 /\ forall z, p <= z <= q -> Rabs (z - y) < δ -> Rabs (g z - g y) < ε.

(* The paper's C^m[p, q]: m derivatives inside the interval, which are continuous up to its ends. *)
Definition smooth m p q (f : Function) :=
  (forall k y, (k < m)%nat -> p < y < q -> derivable_pt_lim (D f k) y (D f (S k) y))
  /\ (forall k, (k <= m)%nat -> continuous_on p q (D f k)).

(* Riemann's integral from a to b, and that in Taylor's remainder. *)
Definition integral (g : R -> R) a b : R := @RInt.RInt Hierarchy.R_CompleteNormedModule g a b.
Definition taylor_integral f k a b := integral (fun t => D f (k + 1) t * (b - t) ^ k) a b.

(* The function s |-> f(a + s h). Its divided differences are the paper's f_I. *)
Definition on_grid f a h := {| D k s := h ^ k * D f k (a + s * h) |}.

(** Divided differences. [dd f [x; y; z]] is f[x, y, z]. These three facts determine it. *)

Definition dd (f : Function) := Quotients.divided (fun k y => D f k y / k!).

Fact dd_any_order f s t : Permutation s t -> dd f s = dd f t.
Proof. apply Quotients.divided_perm. Qed.
Fact dd_step f a b s : dd f (a :: s) = dd f (b :: s) + (a - b) * dd f (a :: b :: s).
Proof. apply Quotients.divided_step. Qed.
Fact dd_repeat f x k : dd f (repeat x (S k)) = D f k x / k!.
Proof. apply (Quotients.divided_repeat (fun k y => D f k y / k!)). Qed.

(** Any nodes. A theorem holds for every [p, q] that holds its points, so its ξ lies in the smallest. *)

Definition nodes (X : nat -> R) r n := map X (span r n).        (* x_r, ..., x_n *)
Definition first r (X : nat -> R) := map X (seq 0 r).           (* x_0, ..., x_(r-1) *)
Notation distinct := NoDup.
Definition within p q (s : list R) := forall y, In y s -> p <= y <= q.

(* For the node y of the list Y: Lagrange's polynomial, the barycentric weight, and a term of φ_m. *)
Definition L Y y x := ∏[z ∈ Y but y] ((x - z) / (y - z)).
Definition w Y y := ∏[z ∈ Y but y] (1 / (y - z)).
Definition φ_term Y x m y := ∏[z ∈ Y but y] ((z - x) ^ (m + 1) / (y - z)).
Definition φ Y x m := ∑[y ∈ Y] φ_term Y x m y.
Definition ρ Y x m := match m with O => 1 | _ => ∑[y ∈ Y] L Y y x / (y - x) ^ m end.

(* [recursion c k] is a_k, where a_0 = 1 and a_k = -(c_k a_0 + ... + c_1 a_(k-1)). [table_to t c] holds a_0..a_t. *)
Fixpoint table_to (t : nat) (c : nat -> R) (k : nat) : R :=
  match t with
  | O => 1
  | S t => if k <=? t then table_to t c k else - (∑[j < S t] c (S t - j)%nat * table_to t c j)
  end.
Definition recursion c k := table_to k c k.

(* γ_k of (6.1). With n for h it is ξ_k of (6.6). *)
Definition γ (a : nat -> R) h (n k : nat) := ∑[j = 0 to n - k] a j * h ^ (k + j + 1) / (k + j + 1).

(* The k-th derivative at x of the product of x - y over Y, by Leibniz's rule. *)
Fixpoint P (Y : list R) (k : nat) (x : R) : R :=
  match Y with
  | [] => match k with O => 1 | _ => 0 end
  | y :: Y => k * P Y (pred k) x + (x - y) * P Y k x
  end.

(** Even grids. Positions count in steps. *)

Notation integers := (nodes INR).                               (* [integers r n] is r, r + 1, ..., n *)
Definition run (c : R) (k : nat) := map (fun j : nat => c + j) (seq 0 k).       (* the k numbers c, c + 1, ... *)
Definition falling s k := ∏[j < k] (s - j).                     (* s^(k) *)
Definition rising s k := ∏[j < k] (s + j).                      (* s^(-k) *)

(* Δ^k g_c and ∇^k g_c, the k-th forward and backward differences of g at c. The paper's δ^k is read as Δ^k. *)
Fixpoint Δ (k : nat) (g : R -> R) (c : R) := match k with O => g c | S k => Δ k g (c + 1) - Δ k g c end.
Definition nabla (k : nat) g c := Δ k g (c - k).

(* Θ(s) of (3.15), on the nodes -m, ..., n without -r, ..., r. *)
Definition Θ g (m n r : nat) s :=
  let outer := run (- m) (m - r) ++ run (r + 1) (n - r) in
  falling (s + r) (2 * r + 1) * (∑[i ∈ outer] dd g (i :: run (- r) (2 * r + 1)) * L outer i s).

(* A_i and A_-i with m nodes behind and n ahead, and A_i with n on each side. *)
Definition A_plus m n i :=
  (-1) ^ (i - 1) * m! * ∏[j = i + 1 to n] j / (∏[j = i + 1 to i + m] j * (n - i)!).
Definition A_minus m n i := A_plus n m i.
Definition A n i := (-1) ^ (i - 1) * ∏[j = n - i + 1 to n] j / ∏[j = n + 1 to n + i] j.

(* U^(r), W^(r) and V^(r) of (4.13), (4.18) and (4.23). [a_tilde n k] is ã_k of (5.12), which is 0 for odd k. *)
Definition U n r := ∑[i = 1 to n] (-1) ^ (i - 1) * binomial n i / i ^ r.
Definition W m n r := (-1) ^ r * (∑[i = 1 to m] A_minus m n i / i ^ r) + ∑[i = 1 to n] A_plus m n i / i ^ r.
Definition V n r := ∑[i = 1 to n] A n i / i ^ r.
Definition a_tilde n := recursion (fun r => if_even r (2 * V n r)).
