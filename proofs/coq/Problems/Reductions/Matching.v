(** A b-matching as a flow from the left side to the right.

    A flow is a matching on the arcs of the rows, and the arc of each node carries that node's
    load. The arcs that leave a finite cut are those of a cover. *)

From ExactFlow Require Export Problems.Matching Problems.Reductions.Layout.

Section Matching.
Variables (P : matching) (left : nat).
Let k := node_count P.
Hypothesis sides : forall e, In e (rows P) -> (from P e < left <= to P e /\ to P e < k)%nat.

Definition matching_layout : layout (nat + nat) := {|
  names := map inl (rows P) ++ map inr (nodes P);
  arc_of name := match name with
                 | inl e => Arc (from P e) (to P e) (edge_limit P e)
                 | inr v => Arc (if v <? left then k else v) (if v <? left then v else k + 1)
                                (load_limit P v)
                 end%nat;
  start := k;
  finish := k + 1
|}.
Notation L := matching_layout.
Notation on_rows f := (fun e => f (inl e)).

Lemma balance_at_node f v : In v (nodes P) ->
  balance L f v == (if (v <? left)%nat then 1 else -1) * (f (inr v) - load P (on_rows f) v).
Proof.
  intros listed. unfold balance, load. simpl names.
  rewrite <- (sum_at_node P (fun u => f (inr u)) v listed), sum_both. apply is_node in listed.
  set (sign := if (v <? left)%nat then 1 else -1).
  rewrite (sum_ext _ (fun e => - sign * only_if (touches P e v) (f (inl e))) (rows P)),
          (sum_ext _ (fun u => sign * only_if (same u v) (f (inr u))) (nodes P)), !sum_scale.
  - lra.
  - intros u _. unfold gain, sign, k. simpl. compare_nodes; simpl; lra.
  - intros e ?%sides. unfold gain, touches, sign. simpl. compare_nodes; simpl; lra.
Qed.

Lemma balance_beyond f v : (k < v)%nat ->
  balance L f v ==
  only_if (same v (k + 1)%nat)
    (sum (fun u => only_if (negb (u <? left)%nat) (f (inr u))) (nodes P)).
Proof.
  intros beyond. unfold balance. simpl names. rewrite sum_both, sum_zero, Qplus_0_l, only_if_sum.
  - apply sum_ext. intros u ?%is_node. unfold gain, k in *. simpl. compare_nodes; simpl; lra.
  - intros e ?%sides. unfold gain. simpl. compare_nodes; simpl; lra.
Qed.

Lemma value_is_matched f : (forall v, In v (nodes P) -> f (inr v) == load P (on_rows f) v) ->
  balance L f (k + 1) == matched P (on_rows f).
Proof.
  intros loaded. rewrite balance_beyond, same_refl by lia. simpl.
  transitivity (sum (fun e => only_if (negb (to P e <? left)%nat) (f (inl e))) (rows P)).
  - rewrite (sum_by_nodes P (to P) (fun v => negb (v <? left)%nat) _ (rows P))
      by (intros e ?%sides; now apply is_node).
    apply sum_ext. intros v listed. rewrite (loaded v listed). compare_nodes; [reflexivity|].
    apply sum_ext. intros e ?%sides. unfold touches. now compare_nodes.
  - apply sum_ext. intros e ?%sides. now compare_nodes.
Qed.

Lemma flow_is_matching f : flows L f ->
  is_matching P (on_rows f) /\ balance L f (k + 1) == matched P (on_rows f).
Proof.
  intros [bounded conserved].
  assert (loaded : forall v, In v (nodes P) -> f (inr v) == load P (on_rows f) v).
  { intros v listed. pose proof (balance_at_node f v listed) as at_v. apply is_node in listed.
    rewrite conserved in at_v by (simpl; unfold k; lia). destruct (v <? left)%nat; lra. }
  split; [split | now apply value_is_matched].
  - intros e listed. apply (bounded (inl e)). now apply in_both.
  - intros v listed. rewrite <- loaded by assumption. apply (bounded (inr v)). now apply in_both.
Qed.

Lemma matching_is_flow amount : is_matching P amount ->
  exists f, flows L f /\ balance L f (k + 1) == matched P amount.
Proof.
  intros [edges_fit loads_fit].
  exists (fun name => match name with inl e => amount e | inr v => load P amount v end).
  split; [split | now apply value_is_matched].
  - intros [e|v] listed%in_both; [now apply edges_fit|]. split; [|now apply loads_fit].
    apply sum_nonneg. intros e ?%edges_fit. now destruct (touches P e v).
  - simpl. intros v not_source not_sink%same_false. destruct (Nat.lt_ge_cases v k).
    + rewrite balance_at_node by now apply is_node. change (fun e => amount e) with amount. lra.
    + now rewrite balance_beyond, not_sink by lia.
Qed.

Lemma cut_is_cover side total chosen : cuts L side total ->
  (forall v, In v (nodes P) -> chosen v = if (v <? left)%nat then negb (side v) else side v) ->
  add_up_to (cover_limits P chosen) total.
Proof.
  intros [has_source lacks_sink [finite <-]] from_side. simpl in has_source, lacks_sink.
  simpl names. rewrite sum_both. unfold cover_limits.
  rewrite (filter_ext_in _ (fun e => leaves side (arc_of L (inl e))) (rows P)),
          (filter_ext_in _ (fun v => leaves side (arc_of L (inr v))) (nodes P)).
  - apply add_up_to_app; apply add_up_selected; intros x listed.
    + apply (finite (inl x)). now apply in_both.
    + apply (finite (inr x)). now apply in_both.
  - intros v ->%from_side. unfold leaves. simpl.
    destruct (v <? left)%nat; rewrite ?has_source, ?lacks_sink; now destruct (side v).
  - intros e ?%sides. rewrite !from_side by (apply is_node; fold k; lia). unfold leaves. simpl.
    compare_nodes. now destruct (side (from P e)).
Qed.

(** The rows come first, so row [e] has the flow's [e]-th amount. *)
Lemma amount_at_row (rest : list (nat + nat)) count : forall first flow e, (e < count)%nat ->
  amount_at (map inl (seq first count) ++ rest) flow (inl (first + e)%nat) = nth e flow 0.
Proof.
  induction count as [|count IH]; intros first [|amount flow] [|e] below; try easy; simpl.
  - now rewrite Nat.add_0_r, same_refl.
  - rewrite (proj2 (same_false _ _)), <- Nat.add_succ_comm by (intros [=]; lia). apply IH. lia.
Qed.

Theorem matching_reduction flow side total chosen :
  optimal (laid_out L) flow side total ->
  (forall v, In v (nodes P) -> chosen v = if (v <? left)%nat then negb (side v) else side v) ->
  best_matching P (fun e => nth e flow 0) chosen total.
Proof.
  intros [[[edges_fit loads_fit] stated]%flow_is_matching attained cut]%optimal_by_name from_side;
    [|simpl; distinct_names].
  assert (same_rows : forall e, In e (rows P) -> nth e flow 0 = amount_at (names L) flow (inl e)).
  { intros e ?%is_row. symmetry. now apply (amount_at_row _ _ 0%nat). }
  split; [split | | |].
  - intros e listed. rewrite same_rows; auto.
  - intros v listed. apply (fits_le _ _ _) with (2 := loads_fit v listed).
    apply sum_le. intros e ->%same_rows. apply Qle_refl.
  - rewrite <- attained, stated. apply sum_ext. now intros e ->%same_rows.
  - intros other (f & feasible & <-)%matching_is_flow. now apply (flow_le_cut L f side).
  - now apply (cut_is_cover side).
Qed.

Theorem matching_unbounded : unbounded (laid_out L) -> unbounded_matching P.
Proof.
  intros limitless bound.
  destruct (unbounded_by_name L) with (bound := bound) as (f & [? stated]%flow_is_matching & large);
    [simpl; distinct_names | assumption |].
  exists (on_rows f). now rewrite <- stated.
Qed.

End Matching.
