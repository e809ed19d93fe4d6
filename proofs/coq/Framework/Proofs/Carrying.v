(** What follows from y being acyclic and basic (Lemma 2.2). *)

From ExactFlow Require Import Paper.Proofs.AcyclicFlows Paper.Proofs.Forests.
From ExactFlow Require Export Framework.Proofs.Solution.

Section Carrying.
Context `{Normal}.
Context {st : state} {cover : list (nat * nat)} {walk : pair -> list (arc pair)} {y :
  pair -> Q} {nu delta : Q}.
Context (is_valid : valid st) (good : good_solution st cover nu walk y delta).

Let aux := auxiliary_graph st cover.
Let gained := @value _ _ (on_roots st) _ _ aux y.
Let conservation := @flow_conserved _ _ (on_roots st) _ _ _ _ _ (solution_flow good).
Let no_cycle := solution_acyclic good.
Let forwards := proj1 (solution_value good).

Lemma y_runs_forward e :
  In e (arcs aux) -> roots st (head e) = s \/ roots st (tail e) = t -> net y e <= 0.
Proof.
  intros listed backward.
  apply (@no_backflow _ _ (on_roots st) _ _ _ _ conservation no_cycle forwards e listed).
  now destruct e as [p []].
Qed.

Lemma y_within_value e : In e (arcs aux) -> net y e <= gained.
Proof. apply (@net_le_value _ _ (on_roots st) _ _ _ _ conservation no_cycle forwards). Qed.

(** What a node passes to its root, or takes from it, has passed through the root in y. *)
Lemma y_through_node v : within gained (excess aux y v).
Proof.
  pose proof (@inflow_le_value _ _ (on_roots st) _ _ _ _ conservation no_cycle forwards
      (roots st v)) as entering.
  pose proof (@outflow_le_value _ _ (on_roots st) _ _ _ _ conservation no_cycle forwards
      (roots st v)) as leaving.
  unfold AcyclicFlows.inflow, outflow in *. rewrite sum_arcs in entering, leaving.
  enough (- excess aux y v <= gained /\ excess aux y v <= gained) by (unfold within; lra).
  unfold excess. rewrite <- sum_opp.
  split; [apply Qle_trans with (2 := leaving) | apply Qle_trans with (2 := entering)].
  all: apply sum_le; intros p _; unfold tail, head, net; cbn [fst snd].
  all: change (@lo _ _ (on_roots st) p) with (roots st (lo p));
    change (@hi _ _ (on_roots st) p) with (roots st (hi p)).
  all: pose proof (Q.max_spec 0 (y p)); pose proof (Q.max_spec 0 (- y p)); compare_all; lra.
Qed.

Lemma in_in_use x p : In p (in_use st cover x) <-> In p (new_pairs st cover) /\ 0 < x p.
Proof.
  unfold in_use. rewrite filter_In, negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
  split; intros [? ?]; (split; [assumption | lra]).
Qed.

Lemma carrying_distinct : NoDup (in_use st cover y).
Proof. apply NoDup_filter, new_pairs_distinct, good. Qed.

(** The cover arcs that carry y are partly filled, so they form a forest on the roots. *)
Lemma carrying_forest : @forest _ _ (on_roots st) (in_use st cover y) (fun _ => True).
Proof.
  assert (partly : forall p, In p (in_use st cover y) ->
    In p aux /\ partly_filled (auxiliary_u st) y p).
  { intros p [new positive]%in_in_use. split; [apply in_app_iff; auto|].
    unfold partly_filled, residual.
    rewrite !(auxiliary_new st cover) by assumption. unfold net. simpl.
    repeat split; (lra || easy). }
  intros p [listed filled]%partly _ path. apply (proj1 (solution_basic good) p listed filled).
  revert path. apply reaches_mono. intros e [? ?]%in_arcs%partly [_ ?]. now rewrite in_arcs.
Qed.

Lemma few_carrying : size (in_use st cover y) <= n.
Proof.
  apply size_at_most. eapply Nat.le_trans; [apply Nat.le_add_r|].
  apply (@forest_count _ _ (on_roots st) _ nodes _ (fun _ =>
      0%nat) carrying_distinct carrying_forest); [|reflexivity].
  intros p [[? ?]%(new_pair_ends st cover is_valid walk) _]%in_in_use; [|apply good].
  split; now apply in_nodes, (root_is_node (layout _ (valid_bookkeeping _ is_valid))).
Qed.

End Carrying.
