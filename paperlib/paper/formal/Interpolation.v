(* Theorems 2.1 and 3.1, and their corollaries on any nodes. *)
Require Export Lagrange MeanValue.

(* Lagrange's formula for x |-> f[x, x_0, ..., x_(r-1)]. *)
Theorem eq_2_1 f x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct Y ->
  dd f (x :: first r X)
  = ∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x + dd f (x :: nodes X 0 n) * ∏[i = r to n] (x - X i).
Proof.
  intros Y ? apart; rewrite (lagrange f _ Y apart x); unfold Y; rewrite Sum_nodes, Prod_nodes.
  do 2 f_equal; apply dd_any_order, perm_skip.
  unfold nodes; rewrite (span_split r n), map_app by lia; apply Permutation_app_comm.
Qed.

Lemma remainder_as_derivative f p q x X n : smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\ dd f (x :: nodes X 0 n) = D f (n + 1) ξ / (n + 1)!.
Proof. exact (confluent_mean_value f p q x X n 0). Qed.

(* (2.1) and the mean value theorem. *)
Theorem eq_2_13 f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct Y -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  dd f (x :: first r X)
  = ∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof.
  intros Y ? ? Hf inside; destruct (remainder_as_derivative f p q x X n Hf inside) as (ξ & ? & E).
  exists ξ; rewrite <- E; split; [auto | now apply eq_2_1].
Qed.

(* Off the nodes, every L_i has the same factor. *)
Lemma common_factor (F : nat -> R) x X n r : let Y := nodes X r n in distinct (x :: Y) ->
  ∑[i = r to n] F i * L Y (X i) x = ∏[i = r to n] (x - X i) * (∑[i = r to n] F i / (x - X i) * w Y (X i)).
Proof.
  intros Y [off apart]%NoDup_cons_iff; rewrite Sum_mul_l; termwise i Hi.
  pose proof (in_nodes X r n i Hi) as node; assert (x <> X i) by (intros ->; auto).
  apply Rmult_eq_reg_r with (x - X i); auto.
  rewrite Rmult_assoc, L_times_gap by auto; unfold Y; rewrite Prod_nodes; field; auto.
Qed.

(* As the L_i add up to 1, that factor is the reciprocal of a sum. *)
Lemma barycentric (F : nat -> R) x X n r : let Y := nodes X r n in (r <= n)%nat -> distinct (x :: Y) ->
  ∑[i = r to n] F i * L Y (X i) x
  = (∑[i = r to n] F i / (x - X i) * w Y (X i)) / (∑[i = r to n] 1 / (x - X i) * w Y (X i)).
Proof.
  intros Y ? apart; pose proof (common_factor (fun _ => 1) x X n r apart) as one; cbv beta in one; fold Y in one.
  rewrite (Sum_ext _ _ (fun i => L Y (X i) x)), <- (Sum_nodes X r n (fun y => L Y y x)), L_sum in one.
  - unfold Y; rewrite common_factor by auto; fold Y; set (total := ∑[i = r to n] 1 / _ * _) in *.
    assert (total <> 0) by (intros E; rewrite E in one; lra).
    replace (∏[i = r to n] (x - X i)) with (1 / total) by (rewrite one at 1; now field); now field.
  - now inversion apart.
  - now apply nodes_not_empty.
  - intros; ring.
Qed.

(* (2.13), with the product of every x - x_j taken out of Lagrange's polynomials. *)
Theorem eq_2_15 f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct (x :: Y) -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  dd f (x :: first r X)
  = ∏[j = r to n] (x - X j) * (∑[i = r to n] dd f (X i :: first r X) / (x - X i) * w Y (X i))
    + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof. intros Y ? apart; unfold Y; rewrite <- common_factor by auto; apply eq_2_13; now inversion apart. Qed.

(* (2.15). As Lagrange's polynomials add up to 1, its first product is the reciprocal of a sum. *)
Theorem eq_2_16 f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct (x :: Y) -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  dd f (x :: first r X)
  = (∑[i = r to n] dd f (X i :: first r X) / (x - X i) * w Y (X i)) / (∑[i = r to n] 1 / (x - X i) * w Y (X i))
    + D f (n + 1) ξ / (n + 1)! * ∏[i = r to n] (x - X i).
Proof. intros Y ? apart; unfold Y; rewrite <- barycentric by auto; apply eq_2_13; now inversion apart. Qed.

(* Newton's formula on the first r nodes, with (2.1) for its remainder. *)
Theorem eq_3_1 (f : Function) x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct Y ->
  f x = ∑[i < r] dd f (nodes X 0 i) * ∏[j < i] (x - X j)
        + ∏[i < r] (x - X i) * (∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x)
        + dd f (x :: nodes X 0 n) * ∏[i = 0 to n] (x - X i).
Proof.
  intros Y ? ?; rewrite (newton f x X r), (eq_2_1 f x X n r), (span_split r n), Prod_app by (auto; lia); fold Y; ring.
Qed.

(* (3.1) and the mean value theorem. *)
Theorem eq_3_2 f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct Y -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  f x = ∑[i < r] dd f (nodes X 0 i) * ∏[j < i] (x - X j)
        + ∏[i < r] (x - X i) * (∑[i = r to n] dd f (X i :: first r X) * L Y (X i) x)
        + D f (n + 1) ξ / (n + 1)! * ∏[i = 0 to n] (x - X i).
Proof.
  intros Y ? ? Hf inside; destruct (remainder_as_derivative f p q x X n Hf inside) as (ξ & ? & E).
  exists ξ; rewrite <- E; split; [auto | now apply eq_3_1].
Qed.

(* (3.2), with the product of every x - x_j taken out of Lagrange's polynomials.
   Corrected: the first sum starts at i = 0. *)
Theorem eq_3_9 f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct (x :: Y) -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  f x = ∑[i < r] dd f (nodes X 0 i) * ∏[j < i] (x - X j)
        + ∏[i = 0 to n] (x - X i) * (∑[i = r to n] dd f (X i :: first r X) / (x - X i) * w Y (X i))
        + ∏[i = 0 to n] (x - X i) * (D f (n + 1) ξ / (n + 1)!).
Proof.
  intros Y ? apart ? ?; destruct (eq_3_2 f p q x X n r) as (ξ & ? & ->); auto; [now inversion apart |].
  exists ξ; split; auto; rewrite common_factor, (span_split r n), Prod_app by (auto; lia); fold Y; ring.
Qed.

(* (3.2), with Lagrange's sum in barycentric form, as in (2.16). *)
Theorem eq_3_10 f p q x X n r :
  let Y := nodes X r n in
  (r <= n)%nat -> distinct (x :: Y) -> smooth (n + 1) p q f -> within p q (x :: nodes X 0 n) ->
  exists ξ, p <= ξ <= q /\
  f x = ∑[i < r] dd f (nodes X 0 i) * ∏[j < i] (x - X j)
        + ∏[i < r] (x - X i) * ((∑[i = r to n] dd f (X i :: first r X) / (x - X i) * w Y (X i))
                                / (∑[i = r to n] 1 / (x - X i) * w Y (X i)))
        + D f (n + 1) ξ / (n + 1)! * ∏[i = 0 to n] (x - X i).
Proof. intros Y ? apart; unfold Y; rewrite <- barycentric by auto; apply eq_3_2; now inversion apart. Qed.
