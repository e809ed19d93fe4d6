(** A run adds at most n log₂ n shortcuts: the second half of Lemma 6.7.

    The paper gives each node at most log₂ n shortcuts, which is false. Instead, weigh each node by
    the size of its component, or by n² once its root is s or t. A merge that adds [a] shortcuts
    multiplies the product of all weights by at least 4 to the power [a]. No weight exceeds n². *)

From ExactFlow Require Export Framework.Algorithm Framework.Proofs.Basics.

Local Open Scope nat_scope.

(** * Arithmetic *)

(** Bernoulli's inequality, (1 + d/x)^m (1 - m d/x) ≤ 1, without division. *)
Lemma bernoulli x d m : forall c, c + m * d = x -> (x + d) ^ m * c <= x ^ m * x.
Proof.
  induction m as [|m IH]; intros c total; [simpl; lia|]. rewrite !Nat.pow_succ_r'.
  specialize (IH (c + d) ltac:(lia)). assert ((x + d) * c <= x * (c + d)) by nia.
  transitivity (x * ((x + d) ^ m * (c + d))); nia.
Qed.

(** (1 + a/b)^b grows with b, and is 2^a at b = a. *)
Lemma larger_part_gains a b : 0 < a -> a <= b -> 2 ^ a * b ^ b <= (a + b) ^ b.
Proof.
  intros positive.
  induction 1 as [|b larger IH]; [rewrite <- Nat.pow_mul_l; apply Nat.pow_le_mono_l; lia|].
  pose proof (bernoulli ((a + S b) * b) a b (b * S b) ltac:(lia)) as step.
  replace ((a + S b) * b + a) with ((a + b) * S b) in step by lia.
  rewrite !Nat.pow_mul_l in step. rewrite !Nat.pow_succ_r'.
  assert (b ^ b <> 0) by (apply Nat.pow_nonzero; lia).
  apply Nat.mul_le_mono_pos_r with (b ^ b * b); [nia|].
  apply (Nat.mul_le_mono_r _ _ (S b ^ b * (b * S b))) in IH. lia.
Qed.

Lemma power_of_four a : 4 ^ a = 2 ^ a * 2 ^ a.
Proof. now rewrite <- Nat.pow_mul_l. Qed.

Lemma inner_merge_gains a b : a <= b -> 4 ^ a * (a ^ a * b ^ b) <= (a + b) ^ (a + b).
Proof.
  intros smaller. destruct (Nat.eq_0_gt_0_cases a) as [-> | positive]; [simpl; lia|].
  replace (4 ^ a * (a ^ a * b ^ b)) with ((2 * a) ^ a * (2 ^ a * b ^ b))
    by (rewrite power_of_four, Nat.pow_mul_l; lia).
  rewrite Nat.pow_add_r.
  apply Nat.mul_le_mono; [apply Nat.pow_le_mono_l; lia | now apply larger_part_gains].
Qed.

Definition product (factor : nat -> nat) (l : list nat) : nat :=
  fold_right (fun v rest => factor v * rest) 1 l.

Lemma product_between factor bound l : (forall v, In v l -> 1 <= factor v <= bound) ->
  1 <= product factor l <= bound ^ length l.
Proof.
  induction l as [|v l IH]; simpl; intros each; [lia|].
  specialize (IH (fun w listed => each w (or_intror listed))).
  specialize (each v (or_introl eq_refl)). nia.
Qed.

Section Counting.
Context `{Normal}.
Implicit Types (root : nat -> nat) (st : state).

Definition weight root (k : nat) : nat :=
  if is_inner k then length (members root k) else node_count * node_count.

Definition potential root : nat := product (fun v => weight root (root v)) nodes.

Lemma members_at_most root k : length (members root k) <= node_count.
Proof. rewrite <- nodes_length. apply filter_shorter. Qed.

Lemma potential_between root : 1 <= potential root <= (node_count * node_count) ^ node_count.
Proof.
  rewrite <- nodes_length at 3. apply product_between. intros v listed. unfold weight.
  pose proof enough_nodes. pose proof (members_at_most root (root v)).
  destruct (is_inner _); [|nia].
  assert (own : In v (members root (root v))) by (apply filter_In; now rewrite same_refl).
  destruct (members root (root v)); [easy | cbn [length] in *; nia].
Qed.

(** * One merge *)

Section OneMerge.
Variables (root : nat -> nat) (k j : nat).
Hypothesis distinct : k <> j.

Let root' v := if same (root v) k then j else root v.
Let count c l := length (filter (fun v => same (root v) c) l).

Lemma joined_members : length (members root' j) = length (members root k) + length (members root j).
Proof.
  unfold members, root'. induction nodes as [|v l IH]; simpl; [reflexivity|].
  compare_all; simpl; lia.
Qed.

Lemma other_weights c : c <> k -> c <> j -> weight root' c = weight root c.
Proof.
  intros not_k not_j. unfold weight, members.
  erewrite filter_ext; [reflexivity|]. intros v. unfold root'. simpl. compare_all.
Qed.

Lemma product_after l :
  product (fun v => weight root' (root' v)) l *
    (weight root k ^ count k l * weight root j ^ count j l) =
  product (fun v => weight root (root v)) l * weight root' j ^ (count k l + count j l).
Proof.
  unfold count. rewrite Nat.pow_add_r. induction l as [|v l IH]; [reflexivity|].
  cbn [product fold_right filter].
  fold (product (fun v => weight root' (root' v)) l) (product (fun v => weight root (root v)) l).
  change (root' v) with (if same (root v) k then j else root v).
  destruct (same_spec (root v) k) as [at_k | not_k], (same_spec (root v) j) as [at_j | not_j];
    [congruence | rewrite at_k | rewrite at_j | rewrite (other_weights (root v)) by assumption];
    cbn [length]; rewrite ?Nat.pow_succ_r'.
  - apply (f_equal (Nat.mul (weight root' j * weight root k))) in IH. lia.
  - apply (f_equal (Nat.mul (weight root' j * weight root j))) in IH. lia.
  - apply (f_equal (Nat.mul (weight root (root v)))) in IH. lia.
Qed.

Lemma merge_multiplies : is_inner k = true ->
  (is_inner j = true -> length (members root k) <= length (members root j)) ->
  4 ^ length (members root k) * potential root <= potential root'.
Proof.
  intros inner larger_stays. pose proof (product_after nodes) as balance. pose proof enough_nodes.
  change (count k nodes) with (length (members root k)) in balance.
  change (count j nodes) with (length (members root j)) in balance.
  fold (potential root) (potential root') in balance.
  pose proof (members_at_most root k) as bounded.
  unfold weight in balance. rewrite inner, joined_members in balance.
  set (a := length (members root k)) in *. set (b := length (members root j)) in *.
  assert (own_power : forall c, c ^ c <> 0) by (intros [|c]; [easy | now apply Nat.pow_nonzero]).
  assert (cancel : forall before after, before <> 0 -> 4 ^ a * before <= after ->
            potential root' * before = potential root * after ->
            4 ^ a * potential root <= potential root').
  { intros before after ? gains equal. apply Nat.mul_le_mono_pos_r with before; [lia|].
    apply (Nat.mul_le_mono_l _ _ (potential root)) in gains. lia. }
  revert balance. destruct (is_inner j); apply cancel.
  - now apply Nat.neq_mul_0.
  - now apply inner_merge_gains, larger_stays.
  - apply Nat.neq_mul_0. split; [trivial | apply Nat.pow_nonzero; nia].
  - rewrite Nat.mul_assoc, <- Nat.pow_mul_l, Nat.pow_add_r.
    apply Nat.mul_le_mono_r, Nat.pow_le_mono_l. nia.
Qed.

End OneMerge.

(** * A whole run *)

Lemma merges_multiply st ms st' : merged st ms st' ->
  4 ^ length (flat_map shortcuts_of ms) * potential (roots st) <= potential (roots st').
Proof.
  induction 1 as [|st m later st' [_ moved_are _ inner distinct _ _ larger_stays] _ IH];
    [simpl; lia|].
  rewrite moved_are in larger_stays.
  pose proof (merge_multiplies (roots st) _ _ distinct inner larger_stays) as first.
  cbn [flat_map]. unfold shortcuts_of at 1.
  rewrite app_length, map_length, moved_are, Nat.add_comm, Nat.pow_add_r.
  rewrite <- IH, <- Nat.mul_assoc. now apply Nat.mul_le_mono_l.
Qed.

Lemma steps_multiply st rounds last : steps st rounds last ->
  4 ^ length (flat_map shortcuts_of (flat_map merges rounds)) * potential (roots st) <=
    potential (roots last).
Proof.
  induction 1 as [|st one st' later last _ next _ IH]; [simpl; lia|].
  destruct next as [? ? ? ? ? ms st' _ _ ? [first%merges_multiply _]]. cbn [flat_map merges].
  rewrite flat_map_app, app_length, Nat.add_comm, Nat.pow_add_r, <- IH, <- Nat.mul_assoc.
  now apply Nat.mul_le_mono_l.
Qed.

Theorem few_shortcuts st rounds last : steps st rounds last ->
  2 ^ length (flat_map shortcuts_of (flat_map merges rounds)) <= node_count ^ node_count.
Proof.
  intros grown%steps_multiply. pose proof (potential_between (roots st)) as [first _].
  pose proof (potential_between (roots last)) as [_ final].
  rewrite power_of_four in grown. rewrite Nat.pow_mul_l in final.
  apply Nat.square_le_mono. rewrite <- final, <- grown. rewrite <- Nat.mul_1_r at 1.
  now apply Nat.mul_le_mono_l.
Qed.

End Counting.
