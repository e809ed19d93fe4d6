(** Weak duality: no flow is worth more than any cut.

    The value of a flow is what it carries out of a cut's source side, less what it carries
    back ([value_across]). So it is at most the cut's capacity ([weak_duality]), and a flow and a
    cut of equal amounts prove each other optimal ([equal_amounts_optimal]). *)

From ExactFlow Require Export Flows.Network.

Section Duality.
Context {node : Type} `{Comparable node}.
Implicit Types (N : network node) (a : arc node) (all : list (arc node)).
Implicit Types (flow : list Q) (side : node -> bool).

(** * Sums over nodes, as sums over arcs *)

Lemma sum_at (term : node -> Q) v nodes : NoDup nodes -> In v nodes ->
  sum (fun w => only_if (same v w) (term w)) nodes == term v.
Proof.
  intros distinct listed. rewrite (sum_single _ _ v), same_refl; [reflexivity | assumption.. |].
  intros w _ other. destruct (same_spec v w); [congruence | reflexivity].
Qed.

(** [nodes] has both ends of every arc. *)
Definition spans (nodes : list node) all : Prop :=
  forall a, In a all -> In (tail a) nodes /\ In (head a) nodes.

Lemma spanning_list (extra : list node) all :
  exists nodes, NoDup nodes /\ incl extra nodes /\ spans nodes all.
Proof.
  exists (nodup eq_dec (extra ++ map tail all ++ map head all)).
  split; [apply NoDup_nodup|]. unfold incl, spans. setoid_rewrite nodup_In.
  split; [|split]; auto 6 using in_or_app, in_map.
Qed.

(** Put a price on each node. The excesses are worth what the flow gains along the arcs. *)
Lemma priced_excess (price : node -> Q) nodes all flow : NoDup nodes -> spans nodes all ->
  sum (fun v => price v * excess all flow v) nodes ==
  sum (fun row => (price (head (fst row)) - price (tail (fst row))) * snd row) (combine all flow).
Proof.
  intros distinct spanned. unfold excess.
  erewrite sum_ext by (intros; symmetry; apply sum_scale).
  rewrite sum_swap. apply sum_ext. intros [a amount] [has_tail has_head]%in_combine_l%spanned.
  transitivity (sum (fun v => only_if (same (head a) v) (price v * amount)
                            - only_if (same (tail a) v) (price v * amount)) nodes).
  - apply sum_ext. intros v _. unfold gain. simpl.
    destruct (same (head a) v), (same (tail a) v); simpl; lra.
  - rewrite sum_sub, !sum_at by assumption. simpl. lra.
Qed.

(** * Flow across a cut *)

Definition enters side a : bool := side (head a) && negb (side (tail a)).

(** What the flow carries out of the side, less what it carries in. *)
Definition net_outflow all flow side : Q :=
  sum (fun row => only_if (leaves side (fst row)) (snd row)
                - only_if (enters side (fst row)) (snd row)) (combine all flow).

(** If [t] alone has an excess outside the side, that excess crossed the border. *)
Lemma excess_across all flow side t :
  side t = false -> (forall v, side v = false -> v <> t -> excess all flow v == 0) ->
  excess all flow t == net_outflow all flow side.
Proof.
  intros outside conserved.
  destruct (spanning_list [t] all) as (nodes & distinct & has_t & spanned).
  set (price v := if side v then 0 else 1).
  transitivity (sum (fun v => price v * excess all flow v) nodes).
  - rewrite (sum_single _ _ t); auto using in_eq; unfold price.
    + rewrite outside. lra.
    + intros v _ other. destruct (side v) eqn:place; [|rewrite conserved by assumption]; lra.
  - rewrite priced_excess by assumption. apply sum_ext. intros [a amount] _.
    unfold price, leaves, enters. simpl. destruct (side (tail a)), (side (head a)); simpl; lra.
Qed.

Lemma value_across N flow side :
  is_flow N flow -> side (source N) = true -> side (sink N) = false ->
  value N flow == net_outflow (arcs N) flow side.
Proof.
  intros [_ conserved] has_source lacks_sink. apply excess_across; [assumption|].
  intros v outside other. apply conserved; congruence.
Qed.

Lemma outflow_le_capacity all flow side :
  Forall2 within all flow ->
  (forall a, In a all -> leaves side a = true -> capacity a <> None) ->
  net_outflow all flow side <= cut_capacity all side.
Proof.
  unfold net_outflow, cut_capacity.
  induction 1 as [|a amount all flow [nonneg bounded] _ IH]; simpl; intros finite; [lra|].
  apply Qplus_le_compat; [|auto]. specialize (finite a (or_introl eq_refl)).
  destruct (leaves side a), (enters side a), (capacity a); simpl in *; try lra; now destruct finite.
Qed.

(** * The theorems *)

Theorem weak_duality N flow side :
  is_flow N flow -> is_cut N side -> value N flow <= cut_capacity (arcs N) side.
Proof.
  intros feasible [has_source lacks_sink finite]. rewrite (value_across N flow side) by assumption.
  apply outflow_le_capacity; [apply feasible | assumption].
Qed.

Theorem equal_amounts_optimal N flow side amount :
  is_flow N flow -> is_cut N side ->
  value N flow == amount -> cut_capacity (arcs N) side == amount ->
  optimal N flow side amount.
Proof.
  intros feasible cut flow_amount cut_amount. split; [split | split | |]; try assumption.
  - (* No flow is larger. *)
    intros other ?. rewrite flow_amount, <- cut_amount. now apply weak_duality.
  - (* No cut is smaller. *)
    intros other ?. rewrite cut_amount, <- flow_amount. now apply weak_duality.
Qed.

End Duality.
