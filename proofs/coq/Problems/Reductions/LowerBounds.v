(** Lower bounds on the arcs of any network.

    Given one flow that meets them, the base, the others are the flows of its residual network
    ([residual_solves]). If there is none, a cut of the feasibility network says why
    ([feasibility_refutes]). *)

From ExactFlow Require Export Problems.Reductions.Closure.

Section LowerBounds.
Context {name : Type} `{Comparable name} (L : layout name) (least : name -> Q).
Hypothesis least_nonneg : forall i, In i (names L) -> 0 <= least i.
Implicit Types (f : name -> Q) (side : nat -> bool).

(** [f] is a flow that keeps the lower bounds. *)
Definition meets f : Prop := flows L f /\ forall i, In i (names L) -> least i <= f i.

(** What the lower bounds force into a side. *)
Definition forced_in side : Q :=
  sum (fun i => only_if (enters side (arc_of L i)) (least i)) (names L).

Definition net_entering f side : Q :=
  sum (fun i => only_if (enters side (arc_of L i)) (f i)
              - only_if (leaves side (arc_of L i)) (f i)) (names L).

(** Arc [i] with the capacity that [f] leaves of it. *)
Definition spare_arc f (i : name) : arc nat :=
  Arc (tail (arc_of L i)) (head (arc_of L i))
      (match capacity (arc_of L i) with Some limit => Some (limit - f i) | None => None end).

Variable count : nat.
Hypothesis inside : ends_below L count.
Hypothesis terminals : (start L < count /\ finish L < count /\ start L <> finish L)%nat.

Lemma side_balance f side :
  sum (fun v => only_if (side v) (balance L f v)) (seq 0 count) == net_entering f side.
Proof.
  transitivity (sum (fun v => only_if (side v) 1 * balance L f v) (seq 0 count)).
  - apply sum_ext. intros v _. destruct (side v); simpl; lra.
  - rewrite priced_balance by assumption. apply sum_ext. intros i _. unfold enters, leaves.
    destruct (side (head _)), (side (tail _)); simpl; lra.
Qed.

Lemma net_entering_outside f side :
  net_entering f (fun v => negb (side v)) == - net_entering f side.
Proof.
  unfold net_entering. rewrite <- sum_opp. apply sum_ext. intros i _. unfold enters, leaves.
  destruct (side (head _)), (side (tail _)); simpl; lra.
Qed.

(** Only the terminals have a balance. *)
Lemma net_entering_flow f side : flows L f -> side (start L) = false ->
  net_entering f side == only_if (side (finish L)) (balance L f (finish L)).
Proof.
  intros [_ conserved] lacks_start. rewrite <- side_balance.
  apply (sum_single (fun v => only_if (side v) (balance L f v)));
    [apply seq_NoDup | apply in_seq; lia |].
  intros v _ other. destruct (side v) eqn:place; [apply conserved; congruence | reflexivity].
Qed.

(** If the spare capacity out of a side is finite, so is the capacity. *)
Lemma spare_out f side :
  (forall i, In i (names L) -> leaves side (spare_arc f i) = true ->
    capacity (spare_arc f i) <> None) ->
  lets_out L side
    (sum (fun i => only_if (leaves side (spare_arc f i)) (finite_part (capacity (spare_arc f i)))
                 + only_if (leaves side (arc_of L i)) (f i)) (names L)).
Proof.
  intros finite. split; [|apply sum_ext]; intros i listed; specialize (finite i listed).
  all: unfold leaves in *; simpl in *.
  - destruct (capacity (arc_of L i)); [discriminate | assumption].
  - destruct (capacity (arc_of L i)), (side (tail _) && _); simpl; lra || now destruct finite.
Qed.

Lemma lets_out_equal side total other : lets_out L side total -> total == other ->
  lets_out L side other.
Proof. intros [? ?] ?. split; [assumption | lra]. Qed.

(** The bound that a side puts on every flow that meets the lower bounds. *)
Lemma net_entering_ge f side total : meets f -> lets_out L side total ->
  forced_in side - total <= net_entering f side.
Proof.
  intros [[bounded _] above] [finite <-]. unfold forced_in. rewrite <- sum_sub.
  apply sum_le. intros i listed. destruct (bounded i listed). specialize (above i listed).
  specialize (finite i listed).
  destruct (enters _ _), (leaves _ _), (capacity _); simpl in *; try lra; now destruct finite.
Qed.

(** * The residual network of a base *)

Section Residual.
Variable base : name -> Q.
Hypothesis base_meets : meets base.

Definition residual_layout : layout (name + name) := {|
  names := map inl (names L) ++ map inr (names L);
  arc_of way := match way with
                | inl i => spare_arc base i
                | inr i => Arc (head (arc_of L i)) (tail (arc_of L i)) (Some (base i - least i))
                end;
  start := start L;
  finish := finish L
|}.

(** The base, changed by a flow of its residual network. *)
Definition adjust (change : name + name -> Q) (i : name) : Q :=
  base i + change (inl i) - change (inr i).

Lemma balance_adjust change v :
  balance L (adjust change) v == balance L base v + balance residual_layout change v.
Proof.
  unfold balance. simpl names. rewrite sum_both, <- !sum_add. apply sum_ext. intros i _.
  unfold gain, adjust. simpl. destruct (same (head _) v), (same (tail _) v); simpl; lra.
Qed.

Lemma adjust_meets change : flows residual_layout change -> meets (adjust change).
Proof.
  intros [bounded conserved].
  assert (between : forall i, In i (names L) ->
            least i <= adjust change i /\ fits (adjust change i) (capacity (arc_of L i))).
  { intros i listed. destruct (bounded (inl i)), (bounded (inr i)); try now apply in_both.
    unfold adjust. simpl in *. destruct (capacity (arc_of L i)); simpl in *; split; lra || easy. }
  split; [split | now apply between].
  - intros i listed. destruct (between i listed). pose proof (least_nonneg i listed).
    split; [lra | assumption].
  - intros v ? ?.
    rewrite balance_adjust, conserved, (flows_conserved L base) by (assumption || apply base_meets).
    lra.
Qed.

Theorem residual_solves change side gained : solves residual_layout change side gained ->
  let total := balance L base (finish L) + gained in
  meets (adjust change) /\ balance L (adjust change) (finish L) == total /\
  (forall other, meets other -> balance L other (finish L) <= total) /\
  cuts L side (total + forced_in side).
Proof.
  intros [feasible attained [has_start lacks_finish [finite capacities]]] total.
  simpl in attained, has_start, lacks_finish.
  assert (across : forall f, flows L f -> net_entering f side == - balance L f (finish L)).
  { intros f is_flow. pose proof (net_entering_outside f side) as opposite.
    rewrite net_entering_flow, lacks_finish in opposite by (assumption || now rewrite has_start).
    simpl in opposite. lra. }
  assert (cut : lets_out L side (total + forced_in side)).
  { eapply lets_out_equal;
      [apply (spare_out base); intros i ?; now apply (finite (inl i)), in_both|].
    transitivity (gained + forced_in side - net_entering base side);
      [|rewrite across by apply base_meets; unfold total; lra].
    rewrite <- capacities. unfold forced_in, net_entering. simpl names.
    rewrite sum_both, <- !sum_add, <- sum_sub. apply sum_ext. intros i _.
    unfold leaves, enters. simpl. destruct (side (head _)), (side (tail _)); simpl; lra. }
  split; [now apply adjust_meets|]. split; [now rewrite balance_adjust, attained|].
  split; [|now split].
  intros other meeting. pose proof (net_entering_ge _ _ _ meeting cut) as bound.
  rewrite across in bound by apply meeting. lra.
Qed.

End Residual.

(** * The feasibility network *)

Section Feasibility.
Variable surplus : nat -> Q.
Hypothesis surplus_is : forall v, surplus v == balance L least v.

(** After the arcs come two that join the terminals, and then those that feed or drain a node. *)
Definition feasibility_layout : layout (name + (bool + nat)) := {|
  names := map inl (names L) ++ map inr (map inl [true; false] ++ map inr (weighted count surplus));
  arc_of way := match way with
                | inl i => spare_arc least i
                | inr (inl true) => Arc (start L) (finish L) None
                | inr (inl false) => Arc (finish L) (start L) None
                | inr (inr v) => feeding_arc count surplus v
                end;
  start := count;
  finish := count + 1
|}.

Lemma feasibility_distinct : NoDup (names L) -> NoDup (names feasibility_layout).
Proof.
  intros distinct. repeat apply NoDup_both; [assumption | | apply NoDup_filter, seq_NoDup].
  repeat constructor; [intros [[=] | []] | intros []].
Qed.

Theorem feasibility_refutes side shortfall :
  cuts feasibility_layout side (profit count surplus - shortfall) -> 0 < shortfall ->
  side (start L) = side (finish L) /\ lets_out L side (forced_in side - shortfall) /\
  forall f, ~ meets f.
Proof.
  intros [has_source lacks_sink [finite capacities]] positive.
  assert (together : side (start L) = side (finish L)).
  { assert (joined : forall way, leaves side (arc_of feasibility_layout (inr (inl way))) <> true).
    { intros way leaving. apply finite in leaving; [now destruct way|].
      apply in_both, in_both. destruct way; simpl; auto. }
    generalize (joined true) (joined false). unfold leaves. simpl.
    destruct (side (start L)), (side (finish L)); simpl; congruence. }
  assert (cut : lets_out L side (forced_in side - shortfall)).
  { eapply lets_out_equal;
      [apply (spare_out least); intros i ?; now apply (finite (inl i)), in_both|].
    cbn [names feasibility_layout] in capacities. rewrite !sum_both in capacities.
    cbn [arc_of feasibility_layout] in capacities.
    rewrite feeding_cut, (sum_zero _ [true; false]) in capacities;
      [| intros [|] _; now destruct (leaves _ _) | assumption ..].
    rewrite (sum_ext _ (fun v => only_if (side v) (balance L least v)) (seq 0 count)), side_balance
      in capacities by (intros; now rewrite surplus_is).
    unfold net_entering in capacities. rewrite sum_sub in capacities. rewrite sum_add.
    unfold forced_in. lra. }
  repeat (split; [assumption|]).
  (* A side with both terminals or neither keeps nothing, yet more enters it than leaves. *)
  intros f meeting. pose proof (net_entering_ge _ _ _ meeting cut) as bound. destruct meeting.
  destruct (side (start L)) eqn:place.
  - pose proof (net_entering_outside f side) as opposite.
    rewrite net_entering_flow, <- together in opposite by (assumption || now rewrite place).
    simpl in opposite. lra.
  - rewrite net_entering_flow, <- together in bound by assumption. simpl in bound. lra.
Qed.

End Feasibility.

End LowerBounds.
