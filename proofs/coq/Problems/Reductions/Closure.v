(** A closure as a minimum cut (Picard's reduction).

    The finite cuts of the network are the closed sets, and each has the capacity
    [profit - worth]. So the source side of a minimum cut is a best closure. *)

From ExactFlow Require Export Problems.Closure Problems.Reductions.Layout.

Definition is_positive (x : Q) : bool := negb (Qle_bool x 0).
Definition is_nonzero (x : Q) : bool := negb (Qeq_bool x 0).

Lemma sign_cases x :
  (0 < x /\ is_positive x = true /\ is_nonzero x = true) \/
  (x < 0 /\ is_positive x = false /\ is_nonzero x = true) \/
  (x == 0 /\ is_positive x = false /\ is_nonzero x = false).
Proof.
  unfold is_positive, is_nonzero. rewrite !negb_true_iff, !negb_false_iff, <- !not_true_iff_false.
  rewrite Qle_bool_iff, Qeq_bool_iff. lra.
Qed.

(** Splits on the sign of [x], and puts the outcome of its tests into the goal. *)
Ltac by_sign x := destruct (sign_cases x) as [(? & ?P & ?Z) | [(? & ?P & ?Z) | (? & ?P & ?Z)]];
  repeat match goal with H : _ x = _ :> bool |- _ => rewrite ?H; clear H end.

(** * Arcs that feed a node from the source, or drain it to the sink *)

Section Feeding.
Variables (count : nat) (weight : nat -> Q).

(** The source is node [count], and the sink is the next. *)
Definition feeding_arc (v : nat) : arc nat :=
  Arc (if is_positive (weight v) then count else v)
      (if is_positive (weight v) then v else (count + 1)%nat)
      (Some (if is_positive (weight v) then weight v else - weight v)).

Definition weighted : list nat := filter (fun v => is_nonzero (weight v)) (seq 0 count).

Definition profit : Q := sum (fun v => only_if (is_positive (weight v)) (weight v)) (seq 0 count).

Lemma feeding_cut side : side count = true -> side (count + 1)%nat = false ->
  sum (fun v => only_if (leaves side (feeding_arc v)) (finite_part (capacity (feeding_arc v))))
      weighted
  == profit - sum (fun v => only_if (side v) (weight v)) (seq 0 count).
Proof.
  intros has_source lacks_sink. unfold weighted, profit. rewrite sum_filter, <- sum_sub.
  apply sum_ext. intros v _. unfold leaves, feeding_arc.
  by_sign (weight v); simpl; rewrite ?has_source, ?lacks_sink; destruct (side v); simpl; lra.
Qed.

End Feeding.

(** * The network *)

(** Only the rows in [kept] become arcs: all of them, except in nested closures. *)
Definition closure_layout (G : graph) (kept : list nat) values : layout (nat + nat) := {|
  names := map inl kept ++ map inr (weighted (node_count G) values);
  arc_of name := match name with
                 | inl e => Arc (from G e) (to G e) None
                 | inr v => feeding_arc (node_count G) values v
                 end;
  start := node_count G;
  finish := node_count G + 1
|}.

Section Closure.
Variables (G : graph) (values : nat -> Q).
Hypothesis in_range : ends_in_range G.
Let k := node_count G.
Let L := closure_layout G (rows G) values.

Lemma cut_is_closed side total : cuts L side total -> closed G side.
Proof.
  intros cut e listed chosen. destruct (side (to G e)) eqn:required; [reflexivity|].
  destruct (out_finite _ _ _ cut (inl e)); [now apply in_both | | reflexivity].
  unfold leaves. simpl. now rewrite chosen, required.
Qed.

Lemma closed_is_cut side : closed G side -> side k = true -> side (k + 1)%nat = false ->
  cuts L side (profit k values - worth G values side).
Proof.
  intros is_closed has_source lacks_sink.
  assert (stays : forall e, In e (rows G) -> leaves side (arc_of L (inl e)) = false).
  { intros e listed. specialize (is_closed e listed). unfold leaves. simpl.
    destruct (side (from G e)); [now rewrite is_closed | reflexivity]. }
  repeat split; try assumption.
  - intros [e|v] listed%in_both; [now rewrite stays | discriminate].
  - cbn [names L closure_layout]. rewrite sum_both, sum_zero, Qplus_0_l.
    + now apply feeding_cut.
    + intros e listed. now rewrite stays.
Qed.

(** Being closed and being worth something depend only on the problem's own nodes. *)
Lemma same_on_nodes one other : (forall v, In v (nodes G) -> one v = other v) ->
  (closed G one -> closed G other) /\ worth G values one == worth G values other.
Proof.
  intros agree. split.
  - intros is_closed e listed. destruct (in_range e listed). rewrite <- !agree by assumption. auto.
  - apply sum_ext. intros v listed. now rewrite agree.
Qed.

(** Any closed set is a cut, once it has the source. *)
Definition with_source (chosen : nat -> bool) (v : nat) : bool :=
  if (v <? k)%nat then chosen v else same v k.

Lemma with_source_agrees chosen v : In v (nodes G) -> chosen v = with_source chosen v.
Proof. intros listed%is_node. unfold with_source, k. now compare_nodes. Qed.

Lemma with_source_cuts chosen : closed G chosen ->
  cuts L (with_source chosen) (profit k values - worth G values chosen).
Proof.
  intros is_closed. destruct (same_on_nodes _ _ (with_source_agrees chosen)) as [? same_worth].
  destruct (closed_is_cut (with_source chosen)) as [? ? [? total]];
    [auto | unfold with_source; now compare_nodes .. |].
  repeat split; try assumption. now rewrite total, same_worth.
Qed.

Theorem closure_reduction flow side total chosen :
  optimal (laid_out L) flow side total -> (forall v, In v (nodes G) -> side v = chosen v) ->
  best_closure G values chosen /\ worth G values chosen == profit k values - total.
Proof.
  intros solved agree.
  apply optimal_by_name in solved as [feasible attained cut]; [|simpl; distinct_names].
  destruct (same_on_nodes _ _ agree) as [stays_closed same_worth].
  pose proof (cut_is_closed _ _ cut) as is_closed.
  assert (stated : worth G values chosen == profit k values - total).
  { pose proof (closed_is_cut side is_closed (cuts_start _ _ _ cut) (cuts_finish _ _ _ cut)) as own.
    rewrite <- (out_total _ _ _ cut), (out_total _ _ _ own). lra. }
  repeat split; auto. intros other bound%with_source_cuts%(flow_le_cut L _ _ _ feasible). lra.
Qed.

(** Conversely, each best closure is a minimum cut. *)
Theorem best_is_minimum chosen : best_closure G values chosen ->
  is_minimum_cut (laid_out L) (with_source chosen).
Proof.
  intros [[is_cut capacity_is]%with_source_cuts%cuts_iff best]. split; [assumption|].
  intros other other_cut.
  pose proof (proj2 (cuts_iff L other _) (conj other_cut (Qeq_refl _))) as cut.
  pose proof (cut_is_closed _ _ cut) as is_closed. specialize (best other is_closed).
  destruct cut as [has_source lacks_sink _].
  pose proof (closed_is_cut other is_closed has_source lacks_sink) as [_ other_is]%cuts_iff. lra.
Qed.

End Closure.
