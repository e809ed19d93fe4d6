(** The max-flow min-cut theorem, over the rationals and with infinite arcs.

    A network that has a cut of finite capacity has a maximum flow and a minimum cut of one amount
    ([max_flow_min_cut]). Any other network is unbounded ([unbounded_without_cut]). *)

From ExactFlow Require Export Flows.Hoffman.

Section MaxFlowMinCut.
Context {node : Type} `{Comparable node}.
Variable N : network node.
Hypothesis nonneg : nonnegative (arcs N).

Definition is_cutb (side : node -> bool) : bool :=
  side (source N) && negb (side (sink N)) && finite_exit (arcs N) side.

Lemma is_cutb_spec side : is_cutb side = true <-> is_cut N side.
Proof.
  unfold is_cutb. rewrite !andb_true_iff, negb_true_iff, finite_exit_spec.
  split; [intros [[]]; now split | now intros []].
Qed.

(** An amount that no cut rules out is the value of a flow. Send it from the sink to the source
    over one more arc, and let Hoffman's theorem bring it back. *)
Lemma flow_of_amount amount : source N <> sink N -> 0 <= amount ->
  (forall side, is_cut N side -> amount <= cut_capacity (arcs N) side) ->
  exists flow, is_flow N flow /\ value N flow == amount.
Proof.
  intros distinct amount_nonneg below_cuts.
  destruct (hoffman (arcs N) nonneg [Arc (sink N) (source N) None] [amount])
    as (flow & carried & balanced).
  { intros side finite. specialize (below_cuts side). rewrite <- is_cutb_spec in below_cuts.
    unfold is_cutb in below_cuts. rewrite finite in below_cuts.
    pose proof (cut_capacity_nonneg (arcs N) side nonneg).
    unfold slack, net_outflow, leaves, enters. simpl.
    destruct (side (source N)), (side (sink N)); simpl; try specialize (below_cuts eq_refl); lra. }
  unfold excess at 2 in balanced. unfold gain in balanced. simpl in balanced.
  exists flow. split; [split; [assumption|]|].
  - (* It is conserved. *)
    intros v not_source not_sink. specialize (balanced v).
    rewrite !(proj2 (same_false _ v)) in balanced by congruence. simpl in balanced. lra.
  - (* It has that value. *)
    specialize (balanced (sink N)). apply same_false in distinct.
    rewrite same_refl, distinct in balanced. unfold value. simpl in balanced. lra.
Qed.

(** The smaller of a ceiling and the least capacity of a cut. *)
Lemma least_cut_up_to ceiling : exists amount,
  amount <= ceiling /\
  (forall side, is_cut N side -> amount <= cut_capacity (arcs N) side) /\
  (amount == ceiling \/ exists side, is_cut N side /\ cut_capacity (arcs N) side == amount).
Proof.
  destruct (best_side is_cutb (fun side => 0 - cut_capacity (arcs N) side) (- ceiling))
    as (best & [above origin] & highest).
  { apply (local_combine andb);
      [apply (local_ends (fun p q => p && negb q)) | apply local_finite_exit]. }
  { apply (local_combine Qminus); [apply local_const | apply local_cut_capacity]. }
  exists (- best). split; [lra | split].
  - intros side ?%is_cutb_spec%highest. lra.
  - destruct origin as [-> | (side & ?%is_cutb_spec & ->)]; [left; lra | right].
    exists side. split; [assumption | lra].
Qed.

(** Either a flow reaches the ceiling, or a cut shows that none does. *)
Lemma flow_or_cut ceiling : source N <> sink N -> 0 <= ceiling ->
  (exists flow, is_flow N flow /\ value N flow == ceiling) \/
  (exists flow side amount, optimal N flow side amount).
Proof.
  intros distinct ceiling_nonneg.
  destruct (least_cut_up_to ceiling) as (amount & _ & below_cuts & origin).
  destruct (flow_of_amount amount) as (flow & feasible & worth); trivial.
  { destruct origin as [-> | (side & _ & <-)]; auto using cut_capacity_nonneg. }
  destruct origin as [reached | (side & cut & tight)].
  - left. exists flow. now rewrite <- reached.
  - right. exists flow, side, amount. now apply equal_amounts_optimal.
Qed.

Theorem max_flow_min_cut some_side : is_cut N some_side ->
  exists flow side amount, optimal N flow side amount.
Proof.
  intros cut. pose proof (cut_capacity_nonneg (arcs N) some_side nonneg).
  destruct (flow_or_cut (cut_capacity (arcs N) some_side + 1)) as [(flow & feasible & worth) | ];
    [destruct cut; congruence | lra | | assumption].
  pose proof (weak_duality N flow some_side feasible cut). lra.
Qed.

Theorem unbounded_without_cut : source N <> sink N -> (forall side, ~ is_cut N side) -> unbounded N.
Proof.
  intros distinct no_cut bound. pose proof (Qle_Qabs bound). pose proof (Qabs_nonneg bound).
  destruct (flow_of_amount (Qabs bound + 1)) as (flow & feasible & worth); [assumption | lra | |].
  - now intros side ?%no_cut.
  - exists flow. split; [assumption | lra].
Qed.

End MaxFlowMinCut.
