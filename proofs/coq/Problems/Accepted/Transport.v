(** [kinds/transport.py] builds the network with split nodes, and reads them off the cut. *)

From ExactFlow Require Export Problems.Accepted.Closure Problems.Reductions.Transport.

Section Exits.
Variable P : transport.
Let k := node_count P.

(** How many of the nodes before [v] have a limit. *)
Definition limited_below (v : nat) : nat :=
  length (filter (fun u => is_finite (node_limit P u)) (seq 0 v)).

(** The format's numbering of the exits, and the count of all nodes with them. *)
Definition exit_of (v : nat) : nat := if node_limit P v then (k + 2 + limited_below v)%nat else v.

Definition split_count : nat := (k + 2 + limited_below k)%nat.

Lemma limited_below_next v :
  limited_below (S v) = (limited_below v + if node_limit P v then 1 else 0)%nat.
Proof.
  unfold limited_below. rewrite seq_S, filter_app, app_length. simpl. now destruct (node_limit P v).
Qed.

Lemma limited_below_grows u v : (u < v)%nat -> node_limit P u <> None ->
  (limited_below u < limited_below v)%nat.
Proof.
  induction 1; intros limited; rewrite limited_below_next; destruct (node_limit P u); intuition lia.
Qed.

Lemma exits_of_fit : exits_fit P exit_of split_count.
Proof.
  unfold exit_of, split_count. split; fold k; [| | lia].
  - intros v below. pose proof (limited_below_grows v k below) as grows.
    destruct (node_limit P v); simpl; [specialize (grows ltac:(discriminate))|]; lia.
  - intros u v ? ?. generalize (limited_below_grows u v) (limited_below_grows v u).
    destruct (node_limit P u), (node_limit P v); try lia. intros up down.
    destruct (Nat.lt_total u v) as [less | [| less]];
      [apply up in less | easy | apply down in less];
      discriminate || lia.
Qed.

Lemma exit_nodes_spec : py_exit_nodes (map (node_limit P) (nodes P)) = map exit_of (nodes P).
Proof.
  unfold py_exit_nodes, nodes, fold. rewrite enumerate_table, map_length, seq_length. fold k.
  cbv zeta.
  match goal with |- context [fold_left ?f] => set (turn := f) end.
  enough (loop : forall v,
            fold_left turn (map (fun i => (i, node_limit P i)) (seq 0 v)) ([], k + 2)%nat
            = (map exit_of (seq 0 v), k + 2 + limited_below v)%nat) by now rewrite loop.
  induction v as [|v IH]; [cbn; now rewrite Nat.add_0_r|].
  rewrite limited_below_next, seq_S, !map_app, fold_left_app, IH. simpl. unfold exit_of.
  destruct (node_limit P v); f_equal; lia.
Qed.

End Exits.

Notation layout_of P := (transport_layout P (exit_of P)).

(** The columns of [p], and two more, are those of [P]. *)
Record states (p : py_SupplyFlow) (takes_back gives_back : list bool) (P : transport) : Prop := {
  states_graph : links P = graph_of (SupplyFlow_graph p);
  states_upper : upper P = column (SupplyFlow_arcs_capacity p) None;
  states_undirected : undirected P = column (SupplyFlow_arcs_undirected p) false;
  states_limit : node_limit P = column (SupplyFlow_nodes_capacity p) None;
  states_supply : forall v, (v < length (SupplyFlow_nodes_supply p))%nat ->
    supply P v = column (SupplyFlow_nodes_supply p) None v;
  states_demand : forall v, (v < length (SupplyFlow_nodes_demand p))%nat ->
    demand P v = column (SupplyFlow_nodes_demand p) None v;
  states_takes_back : takes_back = map (may_take_back P) (nodes P);
  states_gives_back : gives_back = map (may_give_back P) (nodes P)
}.

(** What is known of [p] once its network is built. *)
Record reduced (p : py_SupplyFlow) (P : transport) : Prop := {
  reduced_ends : ends_in_range P;
  reduced_nonneg : limits_nonneg P;
  reduced_limits : SupplyFlow_nodes_capacity p = map (node_limit P) (nodes P);
  reduced_upper : SupplyFlow_arcs_capacity p = map (upper P) (rows P);
  reduced_undirected : SupplyFlow_arcs_undirected p = map (undirected P) (rows P)
}.

(** Looking up the exit of each of some nodes. *)
Lemma lookups {I} (f : nat -> nat) count (place : I -> nat) items found :
  map_or_raise (fun v => let* x := nth_error (map f (seq 0 count)) v in Some x) (map place items)
    = Some found ->
  found = map (fun i => f (place i)) items.
Proof.
  intros done. rewrite <- map_map. apply (map_or_raise_inv _ _ _ _ done).
  intros v x _ looked. run. now apply nth_error_table in H.
Qed.

(** The seven groups are those of [ways], arc for arc. *)
Lemma transport_network_sound p takes_back gives_back P network :
  states p takes_back gives_back P -> py_transport_network p takes_back gives_back = Some network ->
  network = built (split_count P) (layout_of P) /\ reduced p P.
Proof.
  intros [graph_is upper_is undirected_is limit_is supply_is demand_is -> ->] done.
  unfold py_transport_network in done.
  step done as [] (drawn & per_node & per_row)%require_shape_sound. lengths.
  rewrite <- graph_is in drawn. destruct drawn as [count tails heads in_range].
  step done as ? _. step done as [] supplies. step done as [] demands. step done as ? _.
  assert (row_total : length (Graph_tail (SupplyFlow_graph p)) = row_count P)
    by now rewrite graph_is.
  assert (known : reduced p P).
  { split; rewrite ?limit_is, ?upper_is, ?undirected_is; try (apply tabulate; congruence).
    { assumption. }
    intros v below%is_node. rewrite supply_is, demand_is by lia.
    split; apply (limits_sound (SupplyFlow_graph p)); now left. }
  split; [|assumption].
  assert (supply_table : SupplyFlow_nodes_supply p = map (supply P) (nodes P)).
  { erewrite map_ext_in; [apply tabulate; congruence|]. intros v ?%is_node. apply supply_is. lia. }
  assert (demand_table : SupplyFlow_nodes_demand p = map (demand P) (nodes P)).
  { erewrite map_ext_in; [apply tabulate; congruence|]. intros v ?%is_node. apply demand_is. lia. }
  destruct known as [_ _ limits capacities both].
  rewrite count, tails, heads, limits, capacities, both, supply_table, demand_table,
    exit_nodes_spec in done.
  step done as ? ->%lookups. step done as ? ->%lookups. apply some_inv in done as <-.
  rewrite !repeat_table. unfold py_joined, py_infinite_arcs, py_only, py_above_zero, built, nodes.
  cbn [flat_map Group_tail Group_head Group_capacity group_of names transport_layout].
  rewrite !map_id, !map_length, !seq_length, !repeat_table. unfold ways, nodes. align.
  rewrite (filter_ext (fun v => negb (is_none _)) (fun v => is_finite (node_limit P v)))
    by (intros v; now destruct (node_limit P v)).
  cbn [arc_of transport_layout tail head capacity]. now rewrite !map_id.
Qed.

Lemma split_nodes_sound (P : transport) claim chosen :
  py_check_split_nodes (map (node_limit P) (nodes P)) claim chosen = Some tt ->
  splits_at P (exit_of P) (side_of (Claim_inside claim)) (side_listed chosen).
Proof.
  unfold py_check_split_nodes. rewrite exit_nodes_spec. intros done.
  step done as marks found. step done as [] listed. set (side := side_of (Claim_inside claim)).
  apply (map_or_raise_inv _ (fun '(v, departure) => side v && negb (side departure))) in found.
  - unfold nodes in found. rewrite found, enumerate_table, map_map in listed.
    exact (chosen_nodes_sound P _ _ _ listed).
  - intros [v departure] mark _ looked. unfold side, side_of. run.
    all: repeat match goal with
         | read : nth_error _ _ = Some _ |- _ => apply (nth_error_nth _ _ false) in read as ->
         end.
    all: reflexivity.
Qed.

Section SupplyFlow.
Variables (p : py_SupplyFlow) (P : transport).
Let never := repeat false (Graph_size (SupplyFlow_graph p)).
Hypothesis stated : states p never never P.
Hypothesis no_lower : forall e, lower P e = 0.

Lemma no_lower_fits e :
  In e (rows P) -> 0 <= lower P e /\ (undirected P e = true -> lower P e == 0).
Proof. now rewrite no_lower. Qed.

Theorem check_supply_flow_sound optimum chosen claim :
  py_check_supply_flow p optimum chosen = Some claim ->
  best_plan P (plan_of P (amount_at (ways P) (Optimum_flow optimum))) (side_listed chosen)
            (Optimum_value optimum).
Proof.
  unfold py_check_supply_flow. intros done.
  step done as ? [-> [? ? limits _ _]]%(transport_network_sound _ _ _ _ _ stated).
  step done as accepted [[best _ _ _ _] _]%check_flow_sound.
  rewrite limits in done. step done as [] listed%split_nodes_sound.
  eapply transport_reduction; eauto using exits_of_fit, no_lower_fits.
Qed.

Theorem check_unbounded_supply_flow_sound path network :
  py_check_unbounded_supply_flow p path = Some network -> unbounded_transport P.
Proof.
  unfold py_check_unbounded_supply_flow. intros done.
  step done as ? [-> []]%(transport_network_sound _ _ _ _ _ stated). apply check_path_sound in done.
  eapply transport_unbounded; eauto using exits_of_fit, no_lower_fits.
Qed.

End SupplyFlow.

Lemma supply_flow_states p : let never := repeat false (Graph_size (SupplyFlow_graph p)) in
  states p never never (supply_flow_of p).
Proof. split; try reflexivity; apply repeat_table. Qed.

Lemma with_supplies_states p supplied : py_with_supplies p = Some supplied ->
  let never := repeat false (Graph_size (SupplyFlow_graph supplied)) in
  states supplied never never (general_flow_of p).
Proof.
  unfold py_with_supplies. intros done. do 3 step done as ? _. apply some_inv in done as <-.
  split; try reflexivity; try apply repeat_table; simpl; unfold column; intros v below.
  all: rewrite (nth_indep _ None (Some 0) below).
  all: symmetry; exact (map_nth (fun marked : bool => if marked then None else Some 0) _ false v).
Qed.
