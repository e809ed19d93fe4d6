(** The loop ends.

    That ε falls by a factor does not show this, as it could do so for ever. But y is basic, so
    every number of the run is an integer combination of the capacities. Times their common
    denominator, ε is a natural number that falls. This bounds no running time: the paper's Lemma
    6.10 does that. *)

From ExactFlow Require Import Paper.Proofs.Forests.
From ExactFlow Require Export Framework.Proofs.Runs.

(** The amount is a multiple of 1 / [scale]. *)
Definition on_grid (scale : positive) (amount : Q) : Prop :=
  exists z, amount * inject_Z (Zpos scale) == inject_Z z.

Lemma grid_is_group scale : is_group (on_grid scale).
Proof.
  split.
  - intros a b equal [z ?]. exists z. now rewrite <- equal.
  - exists 0%Z. apply Qmult_0_l.
  - intros a b [za ?] [zb ?]. exists (za + - zb)%Z. rewrite inject_Z_plus, inject_Z_opp. lra.
Qed.

Lemma common_grid amounts : exists scale, forall amount, In amount amounts -> on_grid scale amount.
Proof.
  induction amounts as [|[top bottom] amounts [scale IH]]; [now exists 1%positive|].
  exists (scale * bottom)%positive. intros amount [<- | [z on]%IH].
  - exists (top * Zpos scale)%Z. unfold Qeq, Qmult, inject_Z. simpl. lia.
  - exists (z * Zpos bottom)%Z. rewrite Pos2Z.inj_mul, !inject_Z_mult, <- on. ring.
Qed.

Section Group.
Context `{Normal} (K : Q -> Prop) (group : is_group K).
Hypothesis capacities : forall e, In e (arcs input_graph) -> K (finite_part (u e)).
Implicit Types (p : pair) (e : arc pair) (x : pair -> Q) (st : state).

Lemma K_opp a : K a -> K (- a).
Proof. now apply group_opp. Qed.

Lemma K_add a b : K a -> K b -> K (a + b).
Proof. intros. apply (group_eq _ group (a - - b)); [lra | apply group; auto using K_opp]. Qed.

Lemma K_times {T} (l : list T) a : K a -> K (size l * a).
Proof. intros ?. apply (group_eq _ group _ _ (sum_const a l)). now apply group_sum. Qed.

Lemma K_min a b : K a -> K b -> K (Qmin a b).
Proof. unfold Qmin, GenericMinMax.gmin. now destruct (a ?= b). Qed.

Lemma K_max a b : K a -> K b -> K (Qmax a b).
Proof. unfold Qmax, GenericMinMax.gmax. now destruct (a ?= b). Qed.

Let K_zero := group_zero _ group.
Let K_sub := group_sub _ group.

Definition flow_in x : Prop := forall p, K (x p).

Record state_in st : Prop := {
  flows_in : flow_in (flows st);
  limits_in : forall e bound, limit st e = Some bound -> K bound;
  eps_in : K (eps st)
}.

Lemma send_in e amount x : K amount -> flow_in x -> flow_in (send e amount x).
Proof. intros ? ? p. unfold send. destruct (same _ _), (snd e); auto using K_add, K_opp. Qed.

Lemma route_in root e amount x : K amount -> flow_in x -> flow_in (route root e amount x).
Proof.
  intros. unfold route, to_root.
  destruct (same _ (head e)), (same _ (tail e)); auto using send_in, K_opp.
Qed.

Lemma restrict_in e bound st : K bound -> state_in st -> state_in (restrict e bound st).
Proof.
  intros ? []. split; trivial. simpl. intros e' other.
  destruct (same e' e); [now intros [= <-] | eauto].
Qed.

Section Layout.
Context {G : list pair} {root : nat -> nat} (laid : laid_out G root).

Lemma capacity_in e : In e (arcs G) -> K (finite_part (u e)).
Proof.
  intros listed%in_arcs. destruct (of_input (fst e)) eqn:kind; [|now destruct e as [[] []]].
  now apply capacities, in_arcs, (input_pairs _ _ laid).
Qed.

Lemma room_in x e : flow_in x -> In e (arcs G) -> K (room x e).
Proof.
  intros ? ?%capacity_in. unfold room, residual, net.
  destruct (u e), (snd e); simpl in *; auto using K_add, K_opp.
Qed.

Lemma saturate_in e x : In e (arcs G) -> flow_in x -> flow_in (saturate root e x).
Proof.
  intros listed old. pose proof (room_in x e old listed).
  destruct (arc_ends laid e listed) as [from%(root_is_node laid) to%(root_is_node laid)].
  assert (spill : forall a v forward second x', (a < 2)%nat -> is_inner v = true ->
    (v < node_count)%nat -> flow_in x' ->
                  flow_in (overflow (Input a v, forward) second (room x e) x')).
  { intros a v forward second x' ? ?%inner_true ? ?.
    assert (K (room x' (Input a v, forward)))
      by (apply room_in, in_arcs, (input_in laid); trivial; lia).
    unfold overflow. auto 7 using send_in, K_min. }
  unfold saturate, drain, supply, from_source, to_sink.
  destruct (is_inner (root (head e))) eqn:?, (is_inner (root (tail e))) eqn:?;
    auto 7 using route_in.
Qed.

Lemma post_process_in delta order : K delta -> (forall e, In e order -> In e (arcs G)) ->
  forall st, roots st = root -> state_in st -> state_in (post_process delta order st).
Proof.
  intros small. pose proof (K_times [0; 0; 0] delta small : K (3 * delta)).
  induction order as [|e order IH]; intros listed st same_roots old; [assumption|].
  assert (fills : forall e, In e (arcs G) ->
    state_in (with_flows st (saturate (roots st) e (flows st)))).
  { intros. split; try apply old. rewrite same_roots. now apply saturate_in, old. }
  simpl in listed.
  apply IH; [auto | ..]; unfold post_process_pair; destruct (_ && _);
    [| destruct (_ && _) | | destruct (_ && _)].
  all: auto 7 using restrict_in, in_arcs_reverse.
Qed.

Lemma retire_in e st : In e (arcs G) -> roots st = root -> state_in st -> state_in (retire e st).
Proof.
  intros listed same_roots old. apply restrict_in; [apply old | split; try apply old].
  simpl. rewrite same_roots. destruct (nearly_full _ _ _); [apply saturate_in|]; trivial; apply old.
Qed.

End Layout.

Lemma merged_in st ms st' :
  merged st ms st' -> ms = [] \/ orderly st -> state_in st -> state_in st'.
Proof.
  induction 1 as [|st m later last allowed _ IH]; [trivial|]. intros [[=] | order] old.
  apply IH; [right; now apply removal_orderly|].
  pose proof (merged_layout st m order allowed) as laid.
  pose proof (merging_roots st m order allowed).
  do 2 (apply (retire_in laid); [apply in_arcs, (input_in laid); lia | reflexivity |]).
  split; apply old.
Qed.

Section Step.
Context {st : state} (is_valid : valid st) (old : state_in st).

Let laid := layout _ (valid_bookkeeping _ is_valid).

Lemma delta_1_in : K (delta_1 st).
Proof.
  unfold delta_1. apply (group_eq _ group _ _ (Qmult_assoc _ _ _)), K_times, K_times.
  assert (listed : incl (small_arcs st) (arcs (graph st))) by apply incl_filter.
  induction (small_arcs st) as [|e rest IH]; [exact K_zero|].
  apply incl_cons_inv in listed as [? ?].
  apply K_max; [apply (room_in laid); [apply old|] |]; auto.
Qed.

Lemma auxiliary_u_in cover e amount :
  In e (arcs (auxiliary_graph st cover)) -> auxiliary_u st e = Some amount -> K amount.
Proof.
  destruct e as [p forward]. intros [listed%essential_listed | new]%in_arcs%in_app_iff.
  - rewrite (auxiliary_old st is_valid) by assumption.
    apply in_arcs, (room_in laid _ _ (flows_in _ old)) in listed.
    pose proof (limits_in _ old (p, forward)). unfold safe_capacity, room in *.
    destruct (limit st _), (residual _ _ _); intros [= <-]; simpl; auto using K_min.
  - rewrite (auxiliary_new st cover) by assumption. destruct forward; now intros [= <-].
Qed.

Lemma solution_in cover walk y bottleneck : solves st cover walk y bottleneck ->
  (forall p, In p (auxiliary_graph st cover) -> K (y p)) /\ K bottleneck.
Proof.
  intros [cover' walk' y' bottleneck' _ _ _ witnesses [feasible _ vertex attained _] | ];
    [|now split].
  assert (on_pairs : forall p, In p (auxiliary_graph st cover') -> K (y' p)).
  { apply (@basic_flow_in_group _ _ (on_roots st) _ _ _ K _ (auxiliary_u st)); trivial;
      [|apply auxiliary_u_in].
    apply (auxiliary_distinct _ _ is_valid), witnesses. }
  split; [assumption|]. destruct attained as [zero | (e & amount & listed & finite & equal)].
  - now apply (group_eq _ group 0).
  - apply (group_eq _ group _ _ equal).
    pose proof (auxiliary_u_in _ _ (finite_part (auxiliary_u st e)) listed).
    apply in_arcs, on_pairs in listed. unfold residual, net in finite.
    destruct (auxiliary_u st e); [injection finite as <- | easy].
    destruct (snd e); auto using K_add, K_opp.
Qed.

Lemma step_in one st' : step st one st' -> state_in st'.
Proof.
  intros [cover walk y bottleneck order ms last how ordered improved (all & final & _)].
  destruct (valid_nu _ is_valid) as [nu is_value], (solution_in _ _ _ _ how) as [on_pairs narrow].
  pose proof (solves_well _ _ is_valid _ is_value _ _ _ how) as good.
  pose proof (improves is_valid is_value good ordered) as first. fold improved in first.
  apply (merged_in _ _ _ all).
  { pose proof (improved_accuracy first).
    destruct (Qlt_le_dec 0 (eps improved));
      [right; split; trivial; apply first | left; apply final; lra]. }
  assert (small : K (loss st cover bottleneck)) by (apply K_add; auto using delta_1_in, K_times).
  assert (processed : state_in
      (post_process (loss st cover bottleneck) order (add_flow st cover y))).
  { apply (post_process_in (hat_layout is_valid good)); trivial.
    - intros e [? _]%(in_map fst)%ordered. now apply in_arcs, auxiliary_listed.
    - split; try apply old. simpl. induction (auxiliary_graph st cover); [apply old|]. simpl in *.
      auto 6 using route_in. }
  split; try apply processed. simpl.
  apply (group_eq _ group (size [0; 0] * (n * (n * loss st cover bottleneck))));
    [change (size [0; 0]) with 2; ring|].
  now do 3 apply K_times.
Qed.

End Step.

Lemma initial_in forward : state_in (initialize forward).
Proof.
  assert (before : flow_in (filled forward)).
  { intros p.
    destruct (listed_or_not p input_graph) as [listed | absent]; [|now rewrite filled_outside].
    rewrite filled_listed by assumption.
    destruct (forward p); [|apply K_opp]; now apply capacities, in_arcs. }
  assert (surpluses : forall v, K (excess input_graph (filled forward) v)).
  { intros v. apply (group_sum _ _ _ group). intros p _.
    apply K_sub; now destruct (same _ v); simpl. }
  split; [|easy | exact (group_sum K _ _ group capacities)]. cbn [initialize flows].
  unfold balancing.
  induction (filter is_inner nodes); [assumption|].
  do 2 (apply send_in; [apply K_max; auto using K_opp|]). assumption.
Qed.

End Group.

Theorem loop_ends `{Normal} forward : fills_finite forward -> always_ends (initialize forward).
Proof.
  intros is_sound%initial_sound.
  destruct (common_grid (map (fun e => finite_part (u e)) (arcs input_graph))) as [scale grid].
  assert (capacities : forall e, In e (arcs input_graph) -> on_grid scale (finite_part (u e))).
  { intros e ?. apply grid, in_map_iff. eauto. }
  pose proof (initial_in _ (grid_is_group scale) capacities forward) as on.
  destruct (eps_in _ _ on) as [z scaled].
  assert (large : 0 < inject_Z (Zpos scale)) by reflexivity.
  revert is_sound on scaled. generalize (initialize forward).
  induction z as [z IH] using (well_founded_induction (Z.lt_wf 0)). intros st is_sound on scaled.
  constructor. intros one st' positive next.
  destruct (sound_successor is_sound positive next) as [after sound'].
  pose proof (step_in _ (grid_is_group scale) capacities
      (sound_valid _ is_sound positive) on _ _ next) as on'.
  destruct (eps_in _ _ on') as [z' scaled']. apply (IH z'); trivial.
  pose proof (next_eps after). pose proof (thresholds (eps st)).
  assert (0 <= eps st' < eps st) as falls by lra.
  rewrite Zle_Qle, Zlt_Qlt, <- scaled, <- scaled'. change (inject_Z 0) with 0. clear - falls large.
  nra.
Qed.
