(** Initialize gives a valid iterate. *)

From ExactFlow Require Export Framework.Proofs.Iteration.

(** The excesses of some distinct nodes add up to no more than all that flows. *)
Lemma excesses_bounded (G : list pair) (x weight : pair -> Q) (chosen : nat -> bool) some :
  NoDup some -> (forall p, In p G -> within (weight p) (x p)) ->
  within (sum weight G) (sum (fun v => only_if (chosen v) (excess G x v)) some).
Proof.
  intros distinct.
  set (at_node a amount := sum (fun v => only_if (chosen v && same a v) amount) some).
  assert (once : forall a amount, at_node a amount == 0 \/ at_node a amount == amount).
  { intros a amount. unfold at_node. destruct (listed_or_not a some).
    - rewrite (sum_single _ _ a); trivial; [destruct (_ && _); simpl; lra|]. intros v _ ?.
      now destruct (chosen v); compare_all.
    - left. apply sum_zero. intros v ?. now destruct (chosen v); compare_all. }
  unfold within. induction G as [|p G IH]; intros bounded.
  - rewrite (sum_zero _ some) by (intros v _; now destruct (chosen v)). simpl. lra.
  - rewrite (sum_ext _ (fun v => only_if (chosen v && same (hi p) v) (x p)
        - only_if (chosen v && same (lo p) v) (x p)
                                 + only_if (chosen v) (excess G x v)) some).
    2: { intros v _. unfold excess. destruct (chosen v); cbn [andb only_if sum]; lra. }
    rewrite sum_add, sum_sub. fold (at_node (hi p) (x p)) (at_node (lo p) (x p)).
    pose proof (once (hi p) (x p)). pose proof (once (lo p) (x p)).
    pose proof (bounded p (or_introl eq_refl)).
    specialize (IH (fun q listed => bounded q (or_intror listed))). cbn [sum]. lra.
Qed.

Section Initializing.
Context `{Normal} (forward : pair -> bool) (finite : fills_finite forward).
Implicit Types (p : pair) (e : arc pair).

Let st := initialize forward.
Let x0 := filled forward.
Let surplus := excess input_graph x0.
Let inner := filter is_inner nodes.
Let weight p := finite_part (u (p, true)) + finite_part (u (p, false)).

Lemma initial_layout : laid_out input_graph (fun v => v).
Proof.
  split; try easy; [apply input_graph_distinct | |].
  - intros p (a & b & -> & ?)%in_input_graph. simpl. lia.
  - now intros a b (? & ? & [=] & _)%in_input_graph.
Qed.

Lemma in_inner v : In v inner <-> (2 <= v < node_count)%nat.
Proof. unfold inner. rewrite filter_In, in_nodes, inner_true. lia. Qed.

Lemma inner_distinct : NoDup inner.
Proof. apply NoDup_filter, nodes_distinct. Qed.

(** * The flow before it is balanced *)

Lemma filled_listed p : In p input_graph ->
  x0 p = if forward p then finite_part (u (p, true)) else - finite_part (u (p, false)).
Proof.
  intros (a & b & -> & lower%Nat.ltb_lt & higher%Nat.ltb_lt)%in_input_graph. unfold x0, filled.
  now rewrite lower, higher.
Qed.

Lemma filled_outside p : ~ In p input_graph -> x0 p = 0.
Proof.
  destruct p as [a b | |]; trivial. rewrite input_listed. unfold x0, filled.
  destruct (Nat.ltb_spec a b), (Nat.ltb_spec b node_count); trivial; lia.
Qed.

Lemma filled_pair e : In e (arcs input_graph) ->
  within (weight (fst e)) (x0 (fst e)) /\ fits (net x0 e) (u e) /\ room x0 e <= weight (fst e) /\
  (saturated u x0 e \/ saturated u x0 (reverse e)).
Proof.
  destruct e as [p direction]. intros listed%in_arcs. simpl in listed.
  pose proof (fun b => input_nonnegative (p, b) (proj2 (in_arcs _ (p, b)) listed)) as nonneg.
  pose proof (nonneg true). pose proof (nonneg false). pose proof (finite p listed).
  unfold within, weight, room, saturated, residual, net, reverse.
  destruct direction; cbn [fst snd negb]; rewrite (filled_listed p listed).
  all: destruct (forward p), (u (p, true)), (u (p, false)); try easy; simpl in *; repeat split;
    trivial; try lra.
  all: (left; lra) || (right; lra).
Qed.

Lemma filled_terminals v :
  (2 <= v < node_count)%nat -> room x0 (from_source v) == 0 /\ room x0 (to_sink v) == 0.
Proof.
  intros range. destruct (terminal_capacities v range) as (a & b & u_sv & u_vs & u_vt & u_tv).
  assert (In (Input 0 v) input_graph /\ In (Input 1 v) input_graph) as [has_s has_t]
    by (rewrite !input_listed; lia).
  pose proof (finite _ has_s). pose proof (finite _ has_t).
  unfold room, residual, net, from_source, to_sink. cbn [fst snd].
  rewrite !filled_listed, u_sv, u_vt by assumption.
  destruct (forward (Input 0 v)), (forward (Input 1 v)); try easy. simpl. lra.
Qed.

Lemma first_accuracy : eps st == sum weight input_graph.
Proof. apply sum_arcs. Qed.

Lemma weight_bounds p : In p input_graph -> 0 <= weight p <= eps st.
Proof.
  assert (nonneg : forall p, In p input_graph -> 0 <= weight p).
  { intros q listed%(in_arcs _ (q, true))%filled_pair. unfold within in listed. simpl in listed.
    lra. }
  rewrite first_accuracy. auto using term_le_sum.
Qed.

Lemma surpluses_bounded chosen some :
  NoDup some -> within (eps st) (sum (fun v => only_if (chosen v) (surplus v)) some).
Proof.
  intros distinct. unfold within. rewrite first_accuracy. apply excesses_bounded; [assumption|].
  intros p listed%(in_arcs _ (p, true)). now apply (filled_pair (p, true)).
Qed.

(** * The first flow *)

Lemma first_flow_at p : flows st p ==
  x0 p + sum (fun v => only_if (same p (Input 1 v)) (Qmax 0 (- surplus v))
                       - only_if (same p (Input 0 v)) (Qmax 0 (surplus v))) inner.
Proof.
  cbn [st initialize flows]. unfold balancing. rewrite send_all_at, sum_flat_map.
  apply Qplus_inj_l, sum_ext.
  intros v _. unfold share, surplus, x0. simpl. compare_all; lra.
Qed.

Lemma first_flow_elsewhere p :
  ~ (In p input_graph /\ is_boundary (fun v => v) p = true) -> x0 p == flows st p.
Proof.
  intros other. rewrite first_flow_at, sum_zero; [lra|]. intros v range%in_inner.
  compare_all; try lra; destruct other; subst p; rewrite input_listed, boundary_true;
    (split; [lia | exists v; intuition]).
Qed.

Lemma first_rooms v : (2 <= v < node_count)%nat ->
  room (flows st) (from_source v) == Qmax 0 (surplus v) /\
  room (flows st) (to_sink v) == Qmax 0 (- surplus v).
Proof.
  intros range. rewrite (room_from_source x0), (room_to_sink x0), !first_flow_at by assumption.
  destruct (filled_terminals v range). apply in_inner in range.
  rewrite !(sum_single _ inner v) by (trivial using inner_distinct; intros; compare_all; lra).
  compare_all. lra.
Qed.

Lemma first_excess w : excess input_graph (flows st) w ==
  surplus w + sum (fun v => gain (just w) v s (Qmax 0 (surplus v))
      + gain (just w) t v (Qmax 0 (- surplus v))) inner.
Proof.
  cbn [st initialize flows]. unfold balancing. rewrite excess_send_all.
  - unfold inflow. rewrite sum_flat_map. apply Qplus_inj_l, sum_ext. intros v _. cbn [sum].
    now rewrite Qplus_0_r.
  - apply input_graph_distinct.
  - intros move (v & ?%in_inner & [<- | [<- | []]])%in_flat_map; apply input_listed; lia.
Qed.

Lemma first_arc e :
  In e (arcs input_graph) -> fits (net (flows st) e) (u e) /\ room (flows st) e <= eps st.
Proof.
  intros listed. pose proof (weight_bounds _ (proj1 (in_arcs _ _) listed)).
  destruct (is_boundary (fun v => v) (fst e)) eqn:kind.
  - apply boundary_true in kind as (v & ? & _ & ends). apply in_arcs in listed.
    assert (range : (2 <= v < node_count)%nat)
      by (destruct ends as [is | is]; rewrite is, input_listed in listed; lia).
    enough (u e = None \/ 0 <= room (flows st) e <= eps st) as cases.
    { destruct cases; [|split; [|lra]]; by_capacity e. }
    destruct (terminal_capacities v range) as (_ & _ & _ & ? & _ & ?), (first_rooms v range)
      as [at_s at_t].
    pose proof (surpluses_bounded (fun _ => true) [v] (NoDup_cons v (@in_nil _ v) (NoDup_nil _)))
      as small.
    unfold within in small. cbn [sum only_if] in small.
    pose proof (Q.max_spec 0 (surplus v)). pose proof (Q.max_spec 0 (- surplus v)).
    unfold from_source, to_sink in *.
    destruct e as [p []]; simpl in ends; destruct ends as [-> | ->]; auto; right; lra.
  - assert (same_flow : x0 (fst e) == flows st (fst e))
      by (apply first_flow_elsewhere; intros []; congruence).
    rewrite <- (net_equal _ _ _ same_flow), <- (room_equal _ _ _ same_flow).
    destruct (filled_pair e listed) as (_ & ? & ? & _). split; [assumption | lra].
Qed.

Lemma first_flow : is_flow input_graph u (flows st).
Proof.
  split; [apply first_arc|]. intros w not_s not_t. rewrite first_excess. unfold gain, just.
  destruct (listed_or_not w inner) as [listed | absent].
  - rewrite (sum_single _ _ w) by (trivial using inner_distinct; intros; compare_all; lra).
    pose proof (Q.max_spec 0 (surplus w)). pose proof (Q.max_spec 0 (- surplus w)). compare_all.
    lra.
  - rewrite sum_zero by (intros; compare_all; lra). rewrite Qplus_0_r. apply sum_zero.
    rewrite in_inner in absent. intros p (a & b & -> & ?)%in_input_graph. simpl in *.
    compare_all; (lra || lia).
Qed.

(** All nodes but [t] form a cut, which the flow fills before it is balanced. *)
Lemma sink_cut : let side v := negb (same v t) in
  is_cut input_graph u side /\ cut_capacity input_graph u side == surplus t.
Proof.
  intros side. destruct no_direct_arc as [forth back].
  assert (at_t : forall p, In p input_graph ->
            p = Input 0 1 \/ (exists v, p = Input 1 v /\ (2 <= v < node_count)%nat) \/ lo p <> t /\
            hi p <> t).
  { intros p ([|[|a]] & [|[|b]] & -> & ?)%in_input_graph; simpl; try lia; auto. right. left.
    eexists. split; [reflexivity | lia]. }
  split; [split; try reflexivity|].
  - intros [p direction] listed%in_arcs [from to]%leaves_true. unfold side, head in to.
    rewrite negb_false_iff, same_true in to.
    destruct (at_t p listed) as [-> | [(v & -> & range) | []]]; destruct direction; try easy;
      try congruence.
    destruct (terminal_capacities v range) as (? & ? & _ & _ & ? & _). congruence.
  - unfold cut_capacity, across. rewrite sum_arcs. apply sum_ext. intros p listed.
    unfold leaves, side, tail, head. cbn [fst snd].
    destruct (at_t p listed) as [-> | [(v & -> & range) | []]].
    + rewrite (filled_listed _ listed), forth, back. destruct (forward _); reflexivity.
    + destruct (filled_terminals v range) as [_ full], (terminal_capacities v range)
        as (? & ? & _ & _ & capacity & _).
      unfold room, residual, to_sink, net in full. rewrite capacity in *.
      cbn [lo hi pair_ends t terminals fst snd raised finite_part] in *.
      compare_all; (lra || lia).
    + compare_all. lra.
Qed.

Lemma first_optimal : is_near_optimal input_graph u (eps st) (flows st).
Proof.
  destruct sink_cut as [cut capacity].
  destruct (nu_exists _ _ _ input_nonnegative cut) as [nu is_value].
  split; [apply first_flow|]. exists nu. split; [assumption|].
  pose proof (nu_le_cut _ _ _ is_value _ cut).
  unfold value.
  rewrite first_excess, (sum_ext _ (fun v => only_if (Qle_bool (surplus v) 0) (surplus v))).
  - destruct (surpluses_bounded (fun v => Qle_bool (surplus v) 0) _ inner_distinct). lra.
  - intros v ?%in_inner. pose proof (Q.max_spec 0 (- surplus v)). unfold gain, just.
    cbn [s t terminals].
    change (Qle_bool (surplus v) 0) with (fitsb (surplus v) (Some 0)).
    destruct (fitsb_spec (surplus v) (Some 0)) as [sign | sign]; cbn [fits] in sign; compare_all;
      (lra || lia).
Qed.

Lemma first_bookkeeping : bookkeeping st.
Proof.
  split; try easy; [apply initial_layout | |].
  - intros p absent. now rewrite <- first_flow_elsewhere, filled_outside.
  - now intros k a b (? & ? & [=] & _)%in_input_graph.
Qed.

Lemma first_eps_nonneg : 0 <= eps st.
Proof.
  pose proof enough_nodes. destruct (weight_bounds (Input 0 1)); [apply input_listed; lia | lra].
Qed.

(** Lemma 6.5 at the start *)
Lemma first_at_bound e : In e (arcs input_graph) -> is_boundary (fun v => v) (fst e) = false ->
  saturated u (flows st) e \/ saturated u (flows st) (reverse e).
Proof.
  intros listed kind.
  assert (same_flow : x0 (fst e) == flows st (fst e))
    by (apply first_flow_elsewhere; intros []; congruence).
  destruct (filled_pair e listed) as (_ & _ & _ & [? | ?]); [left | right];
    now apply (saturated_equal x0).
Qed.

(** * The first iterate *)

Hypothesis positive : 0 < eps st.

Lemma first_abundant e :
  In e (arcs input_graph) -> is_abundant st e -> u e = None /\ tail e <> s /\ head e <> t.
Proof.
  intros listed large. assert (infinite : u e = None).
  { destruct (first_arc e listed) as [_ narrow]. pose proof (Gamma_scales (eps st)) as scaled.
    unfold is_abundant in large. clear - narrow large scaled positive. by_capacity e. }
  split; [assumption|]. destruct no_direct_arc, e as [p direction].
  apply in_arcs, in_input_graph in listed as (a & b & [= ->] & range).
  assert (b = 1 /\ a = 0 \/ 2 <= b < node_count)%nat as [[-> ->] | wide]
    by lia; [destruct direction; congruence|].
  destruct (terminal_capacities b wide) as (? & ? & ? & _ & ? & _).
  destruct direction; unfold tail, head; simpl; split; try lia; congruence.
Qed.

Lemma first_roots : are_roots n u input_graph (flows st) (eps st) (fun v => v).
Proof.
  split; [reflexivity | split..]; try (intros ->; constructor).
  - induction 1 as [|e _ IH listed large];
      [reflexivity | now destruct (first_abundant e listed large) as (_ & [] & _)].
  - intros path. remember t as sink. destruct path as [|e _ listed large]; [reflexivity|].
    destruct (first_abundant e listed large) as (_ & _ & []). congruence.
  - intros [|e _ listed [forth back]]; [reflexivity|].
    apply first_abundant in forth as [forth _], back as [back _]; auto using in_arcs_reverse.
    destruct e as [p []], (one_way_infinite p (proj1 (in_arcs _ _) listed)); easy.
Qed.

Theorem first_valid : valid st.
Proof.
  split; [assumption | split | apply first_bookkeeping | left; apply first_arc |].
  - apply first_optimal.
  - destruct first_optimal as (feasible & nu & is_value & _). split; [intros; apply at_most_refl|].
    apply (residual_value _ _ _ _ input_nonnegative feasible) in is_value. eauto.
  - apply (bound_or_gap_iff (st := st) initial_layout). intros e listed _ kind.
    unfold at_bound_or_gap.
    destruct (first_at_bound e listed kind); auto.
  - apply (one_way_iff (st := st) initial_layout). intros v range _. destruct (first_rooms v range).
    pose proof (Q.max_spec 0 (surplus v)). pose proof (Q.max_spec 0 (- surplus v)). lra.
  - apply first_roots.
  - apply Qle_trans with (size input_graph); [apply size_at_most, filter_shorter|].
    pose proof input_graph_size. pose proof n_at_least_4. nra.
Qed.

End Initializing.
