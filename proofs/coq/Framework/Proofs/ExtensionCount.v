(** A run adds at most 2n extension arcs: the first half of Lemma 6.7.

    The extension arcs of one iteration form a forest on the roots, and each lies within a component
    two iterations later. So each is paid for by a root that is removed by then. *)

From ExactFlow Require Import Paper.Proofs.Forests.
From ExactFlow Require Export Framework.Proofs.Runs Framework.Proofs.Carrying.

Section Counting.
Context `{Normal}.
Implicit Types (p : pair) (st : state) (label : nat -> nat).

(** The labels of the roots of [st]. *)
Definition classes st label : list nat := nodup eq_dec (map label (root_list (roots st))).

(** [count] extension arcs are paid for, by the roots that are gone and by those that will be. The
    labels stand for the next components: they are the same at both ends of each extension arc. *)
Definition paid st (count : nat) : Prop :=
  forall label,
    (forall p, In p (graph st) -> of_cover p = true ->
      label (roots st (lo p)) = label (roots st (hi p))) ->
    (count + length (root_list (roots st)) + length (classes st label) <= 2 * node_count)%nat.

Lemma paid_at_start st : paid st 0.
Proof.
  intros label _.
  assert (length (root_list (roots st)) <= length nodes)%nat by apply filter_shorter.
  assert (length (classes st label) <= length (map label (root_list (roots st))))%nat.
  { apply NoDup_incl_length; [apply NoDup_nodup | intros v; apply nodup_In]. }
  rewrite map_length, nodes_length in *. lia.
Qed.

(** The extension arcs of an iteration are a forest on the roots with which it began. *)
Lemma kept_forest st one st' label : valid st -> step st one st' ->
  (forall p, In p (kept one) -> label (roots st (lo p)) = label (roots st (hi p))) ->
  (length (kept one) + length (classes st label) <= length (root_list (roots st)))%nat.
Proof.
  intros is_valid [cover walk y bottleneck order ms last how ordered improved _]. cbn [kept].
  destruct (valid_nu _ is_valid) as [nu is_value].
  pose proof (solves_well _ _ is_valid _ is_value _ _ _ how) as good.
  pose proof (added_carry is_valid good ordered) as carrying.
  pose proof (layout _ (valid_bookkeeping _ is_valid)) as laid.
  apply (@forest_count _ _ (on_roots st) _).
  - apply NoDup_filter, new_pairs_distinct, good.
  - intros p listed _ path. apply (carrying_forest good p); auto.
    revert path. apply reaches_mono. intros e. rewrite !in_arcs. auto.
  - intros p [listed _]%filter_In.
    destruct (new_pair_ends st cover is_valid walk p); [apply good | assumption |].
    split; apply in_root_list; (split; [now apply (root_is_node laid) | apply laid]).
Qed.

(** The extension arcs of earlier iterations lie within a component afterwards. *)
Lemma old_extensions_merge st one st' p : valid st -> step st one st' -> 0 < eps st' ->
  In p (graph st) -> of_cover p = true -> roots st' (lo p) = roots st' (hi p).
Proof.
  intros is_valid [cover walk y bottleneck order ms last how ordered improved update] positive.
  destruct (valid_nu _ is_valid) as [nu is_value].
  pose proof (solves_well _ _ is_valid _ is_value _ _ _ how) as good.
  pose proof (improves is_valid is_value good ordered) as first.
  apply (old_extension_inside is_valid is_value first update).
  now rewrite <- (effect_eps (proj1 (update_outcome first update))).
Qed.

Lemma step_pays st one st' count : valid st -> step st one st' -> paid st count ->
  (count + length (kept one) <= 2 * node_count)%nat /\
  (0 < eps st' -> paid st' (count + length (kept one))).
Proof.
  intros is_valid iteration so_far. pose proof (step_successor _ _ _ is_valid iteration) as next.
  pose proof (next_coarser next) as coarser. split.
  { specialize (so_far (fun _ => 0%nat) ltac:(reflexivity)).
    pose proof (kept_forest _ _ _ (fun _ => 0%nat) is_valid iteration ltac:(reflexivity)). lia. }
  intros positive label constant.
  (* Each new root is the new root of an old one. *)
  assert (from_old : forall v, In v (root_list (roots st')) ->
    exists w, roots st' w = v /\ In w (root_list (roots st))).
  { intros v [? fixed]%in_root_list. exists (roots st v). rewrite coarser, in_root_list.
    pose proof (layout _ (valid_bookkeeping _ is_valid)) as laid.
    repeat split; [assumption | now apply (root_is_node laid) | apply laid]. }
  assert (length (root_list (roots st')) <= length (classes st (roots st')))%nat.
  { apply NoDup_incl_length; [apply NoDup_filter, nodes_distinct|]. intros v ?.
    now apply nodup_In, in_map_iff, from_old. }
  assert (length (classes st' label) <= length (classes st (fun v => label (roots st' v))))%nat.
  { apply NoDup_incl_length; [apply NoDup_nodup|]. intros c. unfold classes.
    rewrite !nodup_In, !in_map_iff.
    intros (v & <- & (w & <- & ?)%from_old). eauto. }
  lapply (so_far (roots st'));
    [intros old | intros p; rewrite !coarser; now apply (old_extensions_merge st one)].
  lapply (kept_forest _ _ _ (fun v => label (roots st' v)) is_valid iteration); [lia|].
  intros p listed. rewrite !coarser. apply constant; [|now apply next].
  rewrite (next_graph next). unfold added_in. auto using in_or_app.
Qed.

Theorem few_extensions st rounds last : steps st rounds last -> sound st ->
  (length (flat_map kept rounds) <= 2 * node_count)%nat.
Proof.
  intros run is_sound.
  enough (general : forall count, (count <= 2 * node_count)%nat -> (0 < eps st -> paid st count) ->
            (count + length (flat_map kept rounds) <= 2 * node_count)%nat)
    by (apply (general 0%nat); auto using paid_at_start, Nat.le_0_l).
  induction run as [|st one st' later last positive next _ IH]; intros count bounded so_far;
    [simpl; lia|].
  destruct (step_pays st one st' count) as [bounded' paid']; auto using sound_valid.
  cbn [flat_map]. rewrite app_length, Nat.add_assoc. apply IH; trivial.
  apply (sound_successor is_sound positive next).
Qed.

End Counting.
