(** [kinds/closure.py] builds the closure's network, and reads the closed set off the cut. *)

From ExactFlow Require Export Problems.Accepted.Columns.

Lemma closure_network_spec g G kept values : Graph_size g = node_count G ->
  py_closure_network g (group_of (fun e => Arc (from G e) (to G e) None) kept)
    (map values (nodes G))
  = built (node_count G + 2) (closure_layout G kept values).
Proof.
  intros count. unfold py_closure_network, nodes. rewrite count, feeding_arcs_spec.
  unfold py_joined, built. simpl. now align.
Qed.

Lemma infinite_arcs_spec {I} (tails heads : I -> nat) items :
  py_infinite_arcs (map tails items) (map heads items)
    = group_of (fun i => Arc (tails i) (heads i) None) items.
Proof. unfold py_infinite_arcs. now rewrite map_length, repeat_length_map. Qed.

Lemma only_spec {I} keep (arc_at : I -> arc nat) items :
  py_only (map keep items) (group_of arc_at items) = group_of arc_at (filter keep items).
Proof. unfold py_only. simpl. now align. Qed.

Theorem check_closure_sound p optimum chosen claim :
  py_check_closure p optimum chosen = Some claim ->
  let G := graph_of (Closure_graph p) in
  let values := column (Closure_nodes_value p) 0 in
  best_closure G values (side_listed chosen) /\
  worth G values (side_listed chosen) == Optimum_value optimum /\
  extreme_closure G values (Optimum_largest optimum) (side_listed chosen).
Proof.
  intros done G values. unfold py_check_closure, py_reduce_closure in done.
  step done as network reduced.
  step reduced as [] ([count tails heads in_range] & per_node & _)%require_shape_sound.
  lengths. apply some_inv in reduced as <-. fold G in count, tails, heads, in_range.
  assert (table : Closure_nodes_value p = map values (nodes G)) by now apply tabulate.
  clearbody G values.
  rewrite table, tails, heads, infinite_arcs_spec, closure_network_spec, count in done
    by assumption.
  step done as accepted checked. step done as [] listed.
  destruct (check_flow_sound _ _ _ _ _ checked) as [[best inside _ _ _] _].
  rewrite (firstn_table _ false) in listed by lia.
  assert (agree : forall v, In v (nodes G) ->
    side_of (Claim_inside accepted) v = side_listed chosen v).
  { intros v node. symmetry. now apply (chosen_nodes_sound G _ _ _ listed). }
  destruct (closure_reduction G values in_range _ _ _ _ best agree) as [? stated].
  split; [assumption | split].
  - (* Its value *)
    rewrite stated. simpl. unfold nodes. rewrite total_gain_spec. lra.
  - (* The smallest or the largest *)
    unfold py_check_flow in checked. do 2 step checked as ? _.
    apply check_hinted_sound in checked as (_ & _ & _ & _ & extreme).
    rewrite network_of_built, inside in extreme.
    intros other v minimum%(best_is_minimum G values in_range) node.
    rewrite <- agree, (with_source_agrees G other) by assumption. apply is_node in node.
    destruct (Optimum_largest optimum); apply (extreme _ minimum). lia.
Qed.
