(** An acyclic flow passes no more than its value through any node: Lemma 2.2 (i) and (ii).

    The paper decomposes the flow. Here a cut does it: what enters a node also enters the set of the
    nodes that its flow goes on to, and no flow leaves that set. *)

From ExactFlow Require Export Paper.BasicFlows Paper.Proofs.Facts.

Section AcyclicFlows.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Variable G : list pair.
Implicit Types (e : arc pair) (x : pair -> Q) (v : node).

Definition inflow x v : Q := sum (fun e => only_if (same (head e) v) (Qmax 0 (net x e))) (arcs G).
Definition outflow x v : Q := sum (fun e => only_if (same (tail e) v) (Qmax 0 (net x e))) (arcs G).

Lemma inflow_by_side x v : conserved G x -> acyclic G x ->
  exists side : node -> bool, side v = true /\
    inflow x v <= only_if (side t) (value G x) - only_if (side s) (value G x).
Proof.
  intros conservation no_cycle.
  destruct (closure G (fun e => 0 < net x e) (same v)) as (side & is_closed & reached);
    [intros; lra|].
  assert (has_v : side v = true) by (apply reached; eauto using same_refl, reaches_start).
  exists side. split; [assumption|].
  enough (inflow x v <= - across G side (net x))
    by (pose proof (net_across G x side conservation); lra).
  assert (arcwise : forall e, In e (arcs G) ->
            only_if (same (head e) v) (Qmax 0 (net x e)) <=
              - only_if (leaves side (reverse e)) (net x (reverse e))).
  { intros e listed. pose proof (net_reverse x e). pose proof (Q.max_spec 0 (net x e)).
    destruct (leaves side (reverse e)) eqn:entering.
    - (* An arc that enters the set has no negative net flow. *)
      assert (~ 0 < net x (reverse e))
        by (intros ?%is_closed; [congruence | now apply in_arcs_reverse]).
      destruct (same _ _); simpl; lra.
    - (* An arc from the set to v would close a cycle. *)
      destruct (same_spec (head e) v) as [<-|]; simpl; [|lra]. enough (~ 0 < net x e) by lra.
      unfold leaves in entering. rewrite tail_reverse, head_reverse, has_v in entering.
      assert (side (tail e) = true) as (a & <-%same_eq & path)%reached
        by now destruct (side (tail e)).
      intros carrying. now apply (no_cycle e). }
  eapply Qle_trans; [apply sum_le, arcwise|]. unfold across. rewrite sum_opp, !sum_arcs.
  apply Qopp_le_compat, sum_le. intros p _. unfold reverse. simpl. lra.
Qed.

(** The same for what leaves a node: turn the flow around. *)
Lemma outflow_by_side x v : conserved G x -> acyclic G x ->
  exists side : node -> bool, side v = true /\
    outflow x v <= only_if (side s) (value G x) - only_if (side t) (value G x).
Proof.
  intros conservation no_cycle. set (back p := -1 * x p).
  assert (turned : forall e, net back e == net x (reverse e))
    by (intros [p []]; unfold net, back; simpl; lra).
  destruct (inflow_by_side back v) as (side & has_v & bound).
  - intros w ? ?. unfold back. now rewrite excess_scale, (conservation w).
  - intros e listed%in_arcs_reverse carrying path%reaches_back. rewrite turned in carrying.
    apply (no_cycle (reverse e)); trivial. rewrite head_reverse, tail_reverse.
    revert path. apply reaches_mono. intros e'. now rewrite turned, reverse_reverse.
  - exists side. split; [assumption|].
    assert (value G back == -1 * value G x) by apply excess_scale.
    assert (outflow x v == inflow back v).
    { unfold outflow, inflow. rewrite !sum_arcs. apply sum_ext. intros p _. unfold tail, head.
      simpl.
      destruct (same (lo p) v), (same (hi p) v); simpl; rewrite ?turned; unfold reverse; simpl;
        ring. }
    destruct (side s), (side t); simpl in *; lra.
Qed.

Lemma net_le_inflow x e : In e (arcs G) -> net x e <= inflow x (head e).
Proof.
  intros listed. eapply Qle_trans; [|apply term_le_sum with (x := e); trivial].
  - cbv beta. rewrite same_refl. apply Q.le_max_r.
  - intros other _. destruct (same _ _); [apply Q.le_max_l | easy].
Qed.

Lemma net_le_outflow x e : In e (arcs G) -> net x e <= outflow x (tail e).
Proof.
  intros listed. eapply Qle_trans; [|apply term_le_sum with (x := e); trivial].
  - cbv beta. rewrite same_refl. apply Q.le_max_r.
  - intros other _. destruct (same _ _); [apply Q.le_max_l | easy].
Qed.

Variable x : pair -> Q.
Hypotheses (conservation : conserved G x) (no_cycle : acyclic G x) (forwards : 0 <= value G x).

Theorem inflow_le_value v : inflow x v <= value G x.
Proof.
  destruct (inflow_by_side x v) as (side & _ & ?); trivial.
  destruct (side s), (side t); simpl in *; lra.
Qed.

Theorem outflow_le_value v : outflow x v <= value G x.
Proof.
  destruct (outflow_by_side x v) as (side & _ & ?); trivial.
  destruct (side s), (side t); simpl in *; lra.
Qed.

Theorem net_le_value e : In e (arcs G) -> net x e <= value G x.
Proof. intros listed. eapply Qle_trans; [now apply net_le_inflow | apply inflow_le_value]. Qed.

Theorem no_backflow e : In e (arcs G) -> head e = s \/ tail e = t -> net x e <= 0.
Proof.
  intros listed [into_s | from_t].
  - pose proof (net_le_inflow x e listed).
    destruct (inflow_by_side x (head e)) as (side & inside & bound); trivial.
    rewrite <- into_s, inside in bound. destruct (side t); simpl in *; lra.
  - pose proof (net_le_outflow x e listed).
    destruct (outflow_by_side x (tail e)) as (side & inside & bound); trivial.
    rewrite <- from_t, inside in bound. destruct (side s); simpl in *; lra.
Qed.

End AcyclicFlows.
