(** [kinds/closure.py] builds the closure's network, and reads the closed set off the cut. *)

From ExactFlow Require Export Problems.Accepted.Columns.

Lemma closure_network_spec g G kept values : Graph_size g = node_count G ->
  py_closure_network g (group_of (fun e => Arc (from G e) (to G e) None) kept) (map values (nodes G))
  = built (node_count G + 2) (closure_layout G kept values).
Proof.
  intros count. unfold py_closure_network, nodes. rewrite count, feeding_arcs_spec.
  unfold py_joined, built. simpl. now align.
Qed.

Lemma infinite_arcs_spec {I} (tails heads : I -> nat) items :
  py_infinite_arcs (map tails items) (map heads items) = group_of (fun i => Arc (tails i) (heads i) None) items.
Proof. unfold py_infinite_arcs. now rewrite map_length, repeat_length_map. Qed.

Lemma only_spec {I} keep (arc_at : I -> arc nat) items :
  py_only (map keep items) (group_of arc_at items) = group_of arc_at (filter keep items).
Proof. unfold py_only. simpl. now align. Qed.

Theorem check_closure_sound p optimum chosen claim :
  py_check_closure p optimum chosen = Some claim ->
  let G := graph_of (Closure_graph p) in
  let values := column (Closure_nodes_value p) 0 in
  best_closure G values (side_listed chosen) /\ worth G values (side_listed chosen) == Optimum_value optimum.
Proof.
  intros done G values. unfold py_check_closure, py_reduce_closure in done.
  step done as network reduced. step reduced as [] ([count tails heads in_range] & per_node & _)%require_shape_sound.
  lengths. apply some_inv in reduced as <-. fold G in count, tails, heads, in_range.
  assert (table : Closure_nodes_value p = map values (nodes G)) by now apply tabulate.
  clearbody G values.
  rewrite table, tails, heads, infinite_arcs_spec, closure_network_spec, count in done by assumption.
  step done as accepted [[best inside _ _ _] _]%check_flow_sound. step done as [] listed.
  rewrite (firstn_table _ false) in listed by lia.
  destruct (closure_reduction G values in_range _ _ _ (side_listed chosen) best) as [? stated].
  { intros v node. symmetry. now apply (chosen_nodes_sound G _ _ _ listed). }
  split; [assumption|]. rewrite stated. simpl. unfold nodes. rewrite total_gain_spec. lra.
Qed.
