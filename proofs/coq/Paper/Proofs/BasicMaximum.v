(** Every bounded instance has an acyclic basic maximum flow, so ApproxFlow always has a result.

    Start from any maximum flow, and push flow around a cycle until an arc is empty or full. No arc
    changes its direction. First remove directed cycles, each of which empties an arc. Then remove
    cycles of partly filled pairs, each of which leaves one such pair fewer. *)

From ExactFlow Require Export Paper.Section2 Paper.Proofs.Forests.

Section BasicMaximum.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variable G : list pair.
Hypothesis distinct : NoDup G.
Implicit Types (e : arc pair) (u : arc pair -> option Q) (x d : pair -> Q).
Implicit Types (usable : arc pair -> Prop).

(** * One unit along a path or around a cycle *)

Definition unit_on e (p : pair) : Q := only_if (same (fst e) p) (if snd e then 1 else -1).

Lemma unit_excess e v : In e (arcs G) ->
  excess G (unit_on e) v == only_if (same (head e) v) 1 - only_if (same (tail e) v) 1.
Proof.
  rewrite in_arcs. intros listed. unfold excess, unit_on. rewrite (sum_single _ _ (fst e)); trivial.
  - rewrite same_refl. unfold head, tail.
    destruct (snd e), (same (hi _) v), (same (lo _) v); simpl; lra.
  - intros p _ ?.
    destruct (same_spec (fst e) p), (same (hi p) v), (same (lo p) v); simpl; congruence || lra.
Qed.

Lemma unit_positive e e' : 0 < net (unit_on e) e' <-> e' = e.
Proof.
  destruct e as [p b], e' as [p' b']. unfold net, unit_on. simpl.
  destruct (same_spec p p'), b, b'; simpl; split; intros; congruence || lra.
Qed.

Lemma path_flow usable a b : reaches G usable a b ->
  exists d, (forall v, excess G d v == only_if (same b v) 1 - only_if (same a v) 1) /\
            forall e, 0 < net d e -> usable e.
Proof.
  induction 1 as [|e _ (d & excesses & on_usable) listed used].
  - exists (fun _ => 0).
    split; [intros v; rewrite excess_zero by reflexivity; lra | now intros [p []]].
  - exists (fun p => d p + unit_on e p). split.
    + intros v. rewrite excess_add, excesses, unit_excess by assumption. lra.
    + intros e'. rewrite net_add. intros ?.
      assert (0 < net d e' \/ 0 < net (unit_on e) e') as [|own] by lra; [auto|].
      rewrite unit_positive in own. now subst.
Qed.

Lemma cycle_flow usable e : In e (arcs G) -> usable e -> ~ usable (reverse e) ->
  reaches G usable (head e) (tail e) ->
  exists d, (forall v, excess G d v == 0) /\ 0 < net d e /\ forall e, 0 < net d e -> usable e.
Proof.
  intros listed used one_way (d & excesses & on_usable)%path_flow.
  exists (fun p => d p + unit_on e p). setoid_rewrite net_add. repeat split.
  - intros v. rewrite excess_add, excesses, unit_excess by assumption. lra.
  - pose proof (proj2 (unit_positive e e) eq_refl). pose proof (net_reverse d e).
    assert (~ 0 < net d (reverse e)) by auto. lra.
  - intros e' ?. assert (0 < net d e' \/ 0 < net (unit_on e) e') as [|own] by lra; [auto|].
    rewrite unit_positive in own. now subst.
Qed.

(** * Pushing until an arc is full *)

(** The longest step in the direction [d] that the arcs allow. *)
Lemma longest_step (room : arc pair -> option Q) d first some :
  (forall e, In e (first :: some) -> fits 0 (room e)) -> 0 < net d first -> room first <> None ->
  exists step, 0 <= step /\ (forall e, In e some -> fits (step * net d e) (room e)) /\
    exists e, In e (first :: some) /\ 0 < net d e /\ at_most (room e) (Some (step * net d e)).
Proof.
  assert (fill : forall e finite, 0 < net d e -> 0 <= finite ->
    exists step, 0 <= step /\ step * net d e == finite).
  { intros e finite ? ?. exists (finite / net d e).
    split; [apply Qle_shift_div_l; lra | field; lra]. }
  intros nonneg forwards is_finite. induction some as [|e some IH].
  - specialize (nonneg first (in_eq _ _)). destruct (room first) as [finite|] eqn:is_room; [|easy].
    destruct (fill first finite) as (step & ? & ?); trivial. exists step.
    repeat split; [assumption | easy |].
    exists first. rewrite is_room. simpl. repeat split; auto. lra.
  - destruct IH as (step & step_nonneg & allowed & tight & listed & ?); [simpl in *; intuition|].
    assert (e_nonneg : fits 0 (room e)) by (apply nonneg; simpl; auto).
    destruct (fitsb_spec (step * net d e) (room e)) as [|blocks].
    + (* The arc allows the step. *)
      exists step. repeat split; [assumption | intros ? [<- | ?]; auto |]. exists tight. simpl in *.
      tauto.
    + (* The arc shortens the step. *)
      destruct (room e) as [finite|] eqn:is_room; simpl in blocks, e_nonneg; [|easy].
      assert (0 < net d e) by nra. destruct (fill e finite) as (shorter & ? & ?); trivial.
      assert (shorter <= step) by nra. exists shorter. repeat split; [assumption | |].
      * intros e' [<- | other]; [rewrite is_room; simpl; lra|].
        specialize (allowed e' other). specialize (nonneg e' (or_intror (or_intror other))).
        destruct (room e'); simpl in *; [|trivial]. destruct (Qlt_le_dec 0 (net d e')); nra.
      * exists e. rewrite is_room. simpl. repeat split; auto. lra.
Qed.

Variable u : arc pair -> option Q.

(** No arc carries flow in [x'] that carries none in [x]. *)
Definition conforms x x' : Prop := forall e, In e (arcs G) -> 0 < net x' e -> 0 < net x e.

Lemma push_around x usable e :
  is_maximum_flow G u x -> In e (arcs G) -> net x e < 0 ->
  usable e -> ~ usable (reverse e) -> reaches G usable (head e) (tail e) ->
  exists x', is_maximum_flow G u x' /\ conforms x x' /\
    (forall p, ~ usable (p, true) -> ~ usable (p, false) -> x' p == x p) /\
    exists full, In full (arcs G) /\ usable full /\
      (net x' full == 0 \/ 0 < net x full /\ at_most (residual u x' full) (Some 0)).
Proof.
  intros [[bounded conservation] is_value] listed against used one_way path.
  destruct (cycle_flow usable e listed used one_way path) as (d & circulates & through & on_usable).
  set (limit e := if Qlt_le_dec 0 (net x e) then u e else Some 0).
  destruct (longest_step (residual limit x) d e (arcs G))
    as (step & _ & allowed & full & full_listed & forwards & tight); trivial.
  { intros e' e'_listed. rewrite fits_residual, Qplus_0_l. unfold limit.
    destruct (Qlt_le_dec _ _); [|assumption]. apply bounded. now destruct e'_listed as [<-|]. }
  { rewrite residual_infinite. unfold limit. destruct (Qlt_le_dec _ _); [lra | easy]. }
  assert (In full (arcs G)) by now destruct full_listed as [<-|].
  set (x' p := step * d p + x p).
  assert (moved : forall e, net x' e == step * net d e + net x e)
    by (intros [p []]; unfold net, x'; simpl; ring).
  assert (same_excess : forall v, excess G x' v == excess G x v).
  { intros v. unfold x'. rewrite (excess_add G (fun p => step * d p)), excess_scale, circulates.
    ring. }
  assert (within_limit : forall e, In e (arcs G) -> fits (net x' e) (limit e)).
  { intros e' ?. rewrite moved. now apply fits_residual, allowed. }
  unfold limit in within_limit. exists x'. split; [split; [split|] | repeat split].
  - intros e' e'_listed. specialize (within_limit e' e'_listed).
    destruct (Qlt_le_dec _ _); [assumption|].
    apply fits_le with 0; [assumption | now apply is_value].
  - intros v ? ?. rewrite same_excess. now apply conservation.
  - revert is_value. apply nu_eq. symmetry. apply same_excess.
  - intros e' ?%within_limit. destruct (Qlt_le_dec _ _); simpl in *; lra.
  - intros p not_forth not_back.
    assert (~ 0 < net d (p, true) /\ ~ 0 < net d (p, false)) as idle by (split; auto).
    unfold net in idle. simpl in idle. unfold x'. setoid_replace (d p) with 0 by lra. ring.
  - exists full. repeat split; auto. specialize (within_limit full ltac:(assumption)).
    specialize (moved full).
    unfold residual, limit in tight |- *.
    destruct (Qlt_le_dec _ _); [right | left; simpl in *; lra].
    split; [assumption|]. destruct (u full); simpl in *; [lra | easy].
Qed.

(** * Repeating it *)

(** If each step leaves fewer bad pairs, the steps come to an end. *)
Lemma descend (holds finished : (pair -> Q) -> Prop) (bad : (pair -> Q) -> pair -> Prop) :
  (forall x, holds x -> finished x \/ exists x', holds x' /\
     (forall p, In p G -> bad x' p -> bad x p) /\ exists p, In p G /\ bad x p /\ ~ bad x' p) ->
  forall x, holds x -> exists x, holds x /\ finished x.
Proof.
  intros step.
  enough (bounded : forall fuel suspects x, (length suspects < fuel)%nat ->
            (forall p, In p G -> bad x p -> In p suspects) -> holds x ->
            exists x, holds x /\ finished x)
    by (intros x; now apply (bounded (S (length G)) G); [lia|]).
  induction fuel as [|fuel IH]; intros suspects x short complete x_holds; [lia|].
  destruct (step x x_holds) as [|(x' & ? & fewer & p & listed & was_bad & mended)]; [eauto|].
  apply (IH (remove eq_dec p suspects) x'); trivial.
  - pose proof (remove_length_lt eq_dec suspects p (complete p listed was_bad)). lia.
  - intros q ? ?. apply in_in_remove; [congruence | auto].
Qed.

Lemma conforms_zero x x' p : conforms x x' -> In p G -> x p == 0 -> x' p == 0.
Proof.
  intros same_way listed. generalize (same_way (p, true)), (same_way (p, false)).
  rewrite !in_arcs. unfold net. simpl. intros forth back. specialize (forth listed).
  specialize (back listed). lra.
Qed.

Lemma net_zero x e : net x e == 0 <-> x (fst e) == 0.
Proof. unfold net. destruct (snd e); lra. Qed.

Lemma acyclic_maximum x : is_maximum_flow G u x -> exists x, is_maximum_flow G u x /\ acyclic G x.
Proof.
  apply descend with (bad := fun x p => ~ x p == 0). clear x. intros x maximum. apply all_or.
  intros e listed.
  destruct (Qlt_le_dec 0 (net x e)) as [carrying|]; [|left; lra].
  destruct (reaches_or_not G (fun e => 0 < net x e) (head e) (tail e)) as [cycle%reaches_back|];
    [intros; lra | right | auto].
  pose proof (net_reverse x e).
  destruct (push_around x (fun e => 0 < net x (reverse e)) (reverse e))
    as (x' & ? & same_way & _ & full & full_listed & against & emptied);
    rewrite ?reverse_reverse, ?head_reverse, ?tail_reverse; auto using in_arcs_reverse; try lra.
  exists x'. split; [assumption | split; [eauto using conforms_zero|]].
  exists (fst full). rewrite <- in_arcs, <- !net_zero. rewrite net_reverse in against.
  split; [assumption | lra].
Qed.

Lemma forest_maximum x : is_maximum_flow G u x /\ acyclic G x ->
  exists x, (is_maximum_flow G u x /\ acyclic G x) /\ forest G (partly_filled u x).
Proof.
  revert x. apply descend with (bad := partly_filled u). intros x [maximum no_cycle]. apply all_or.
  intros p listed.
  destruct (partly_filled_or_not u x p) as [partial|]; [|tauto].
  set (other q := partly_filled u x q /\ q <> p).
  destruct (reaches_or_not G (fun e => other (fst e)) (lo p) (hi p)) as [cycle|]; [|right | auto].
  { intros [q ?]. unfold other. simpl. destruct (partly_filled_or_not u x q), (eq_dec q p); tauto. }
  (* Push against the flow of this pair, which bounds the step. *)
  assert (exists b, net x (p, b) < 0) as [b against].
  { destruct partial, (Qlt_le_dec (x p) 0); [exists true | exists false]; unfold net; simpl; lra. }
  set (usable e := e = (p, b) \/ other (fst e)).
  assert (on_partial : forall e, usable e -> partly_filled u x (fst e)) by now intros e [-> | []].
  destruct (push_around x usable (p, b))
    as (x' & ? & same_way & elsewhere & full & full_listed & used & filled);
    rewrite ?in_arcs; trivial.
  { now left. }
  { intros [equal | []]; now destruct b. }
  { apply reaches_mono with G (fun e => other (fst e)); [unfold usable; auto|].
    destruct b; [now apply reaches_sym | assumption]. }
  exists x'. split; [split; [assumption|] | split].
  - intros e e_listed carrying path. apply (no_cycle e); auto. revert path. apply reaches_mono.
    auto.
  - intros q _. destruct (partly_filled_or_not u x q); [auto|].
    assert (x' q == x q) by (apply elsewhere; now intros ?%on_partial).
    unfold partly_filled, residual, net. simpl.
    destruct (u (q, true)), (u (q, false)); simpl; intuition lra.
  - exists (fst full). rewrite <- in_arcs. split; [assumption | split; [auto|]].
    rewrite net_zero in filled. unfold partly_filled. destruct full as [q []]; simpl in *; tauto.
Qed.

(** A maximum flow fills the arcs of a minimum cut, so no path of partly filled pairs crosses it. *)
Lemma maximum_keeps_terminals_apart x : is_maximum_flow G u x ->
  ~ reaches G (fun e => partly_filled u x (fst e)) s t.
Proof.
  intros [feasible is_value] path.
  apply (lemma_2_4 G u x) in is_value; [|apply is_value | assumption].
  destruct (wider_path G (residual u x) 0 s t) as (width & positive & wide).
  - revert path. apply reaches_mono. intros [p []] ? (_ & ? & ?); auto.
  - apply (wide_path_le_nu _ _ _ _ is_value) in wide. lra.
Qed.

Theorem basic_maximum nu :
  is_nu G u nu -> exists x, is_maximum_flow G u x /\ acyclic G x /\ basic G u x.
Proof.
  intros is_value. destruct (nu_attained _ _ _ is_value) as (first & feasible & worth).
  destruct (acyclic_maximum first) as [second (x & [maximum no_cycle] & is_forest)%forest_maximum].
  { split; [assumption | now apply nu_eq with nu]. }
  exists x. unfold basic. auto using maximum_keeps_terminals_apart.
Qed.

Theorem approximation_exists nu M : is_nu G u nu -> 0 < M -> exists y, approximates G u M y 0.
Proof.
  intros (y & [feasible is_value] & no_cycle & is_basic)%basic_maximum positive. exists y.
  split; trivial; [now left|]. exists (value G y). split; [assumption|].
  apply nu_nonneg in is_value.
  cbv zeta. repeat split; try lra. apply Qle_shift_div_l; [assumption | lra].
Qed.

End BasicMaximum.
