(** The kind max-flow, whose network is the problem itself. *)

From ExactFlow Require Export Generated.Answer.Kinds.MaxFlow Answer.Promises Answer.Unbounded.

(** The problem's own columns, as the rules for a network take them. *)
Definition as_network (problem : py_MaxFlow) : py_Network :=
  let graph := MaxFlow_graph problem in
  new_Network (Graph_size graph) (MaxFlow_source problem) (MaxFlow_sink problem)
              (Graph_tail graph) (Graph_head graph) (MaxFlow_arcs_capacity problem)
              (Graph_name graph).

Lemma reduce_max_flow_keeps problem n :
  py_reduce_max_flow problem = Some n -> n = as_network problem.
Proof. unfold py_reduce_max_flow. intros done. now run. Qed.

Lemma check_max_flow_sound problem answer chosen claim :
  py_check_max_flow problem answer chosen = Some claim ->
  let N := network_of (as_network problem) in let side := side_listed (Optimum_cut answer) in
  optimal N (Optimum_flow answer) side (Optimum_value answer) /\
  acyclic N (Optimum_flow answer) /\
  (if Optimum_largest answer then is_largest N (Graph_size (MaxFlow_graph problem)) side
   else is_smallest N side) /\
  chosen = [].
Proof.
  unfold py_check_max_flow, py_check_flow, py_check_network, py_chosen_nodes. intros done.
  step done as n ->%reduce_max_flow_keeps. step done as checked accepted.
  step done as [] none_chosen. step accepted as [] _. step accepted as [] _.
  destruct (listed_cut_sound _ _ _ _ _ accepted) as [best extreme].
  split; [exact best|]. split; [apply (check_hinted_sound _ _ _ _ _ accepted)|].
  split; [exact extreme|]. clear - none_chosen. run. now decide_tests.
Qed.

Lemma check_unbounded_max_flow_sound problem path result :
  py_check_unbounded_max_flow problem path = Some result ->
  unbounded (network_of (as_network problem)).
Proof.
  unfold py_check_unbounded_max_flow, py_check_path. intros done.
  step done as n ->%reduce_max_flow_keeps. step done as [] _. step done as [] accepted.
  exact (check_unbounded_sound _ _ accepted).
Qed.
