(** What it means that the checker accepts an answer about a network.

    Each premise says that a function of the shipped checker returned, and raised nothing. There is
    no other premise: the network is of any size, with any rational or infinite capacities, and may
    have parallel arcs and loops. The terms are defined in [Flows/Network.v] and
    [Answer/Statements.v]. The theorems for the other kinds are in [Problems/Theorems.v]. *)

From ExactFlow Require Import Answer.MaxFlow.

(** * The kind max-flow *)

(** The network that a certificate of this kind states. *)
Definition stated_network (problem : py_MaxFlow) : network nat :=
  let graph := MaxFlow_graph problem in
  Network (arcs_of (Graph_tail graph) (Graph_head graph) (MaxFlow_arcs_capacity problem))
          (MaxFlow_source problem) (MaxFlow_sink problem).

(** The flow is a maximum flow and the cut a minimum cut, both of the stated value. The flow has no
    cycle, the cut is the largest or the smallest as stated, and no node is listed as chosen. *)
Theorem accepted_max_flow : forall problem answer chosen claim,
  py_check_max_flow problem answer chosen = Some claim ->
  let N := stated_network problem in let side := side_listed (Optimum_cut answer) in
  optimal N (Optimum_flow answer) side (Optimum_value answer) /\
  acyclic N (Optimum_flow answer) /\
  (if Optimum_largest answer then is_largest N (Graph_size (MaxFlow_graph problem)) side
   else is_smallest N side) /\
  chosen = [].
Proof. exact check_max_flow_sound. Qed.

(** The network has flows of every value. *)
Theorem accepted_unbounded_max_flow : forall problem path result,
  py_check_unbounded_max_flow problem path = Some result -> unbounded (stated_network problem).
Proof. exact check_unbounded_max_flow_sound. Qed.
(** * Any network

    Every kind of problem ends in [check_hinted] or [check_unbounded], on the network that it
    derives. Answers in memory go straight there, or to [check_optimum]. *)

(** The flow is a maximum flow, the cut is a minimum cut, and both have the stated value. *)
Theorem accepted_optimum : forall n flow inside value largest claim,
  py_check_optimum n flow inside value None largest = Some claim ->
  optimal (network_of n) flow (side_of inside) value.
Proof. intros * accepted. apply (check_optimum_sound _ _ _ _ _ _ _ accepted). Qed.

(** So too for a whole answer, whatever hints come with it. A kind with a [profit], such as a
    closure, states that profit less the flow's value. *)
Theorem accepted_network : forall n answer profit hints claim,
  py_check_hinted n answer profit hints = Some claim ->
  let stated := Optimum_value answer in
  optimal (network_of n) (Optimum_flow answer) (side_listed (Optimum_cut answer))
          (match profit with None => stated | Some whole => whole - stated end).
Proof. intros * accepted. apply (listed_cut_sound _ _ _ _ _ accepted). Qed.

(** The flow has no cycle. *)
Theorem accepted_acyclic : forall n answer profit hints claim,
  py_check_hinted n answer profit hints = Some claim ->
  acyclic (network_of n) (Optimum_flow answer).
Proof. intros * accepted. apply (check_hinted_sound _ _ _ _ _ accepted). Qed.

(** Of all minimum cuts, the listed one is the largest or the smallest, as stated. *)
Theorem accepted_extreme_cut : forall n answer profit hints claim,
  py_check_hinted n answer profit hints = Some claim ->
  let side := side_listed (Optimum_cut answer) in
  is_minimum_cut (network_of n) side /\
  if Optimum_largest answer then is_largest (network_of n) (Network_size n) side
  else is_smallest (network_of n) side.
Proof. intros * [best extreme]%listed_cut_sound. split; [apply best | exact extreme]. Qed.

(** The network has flows of every value. *)
Theorem accepted_unbounded : forall n path,
  py_check_unbounded n path = Some tt -> unbounded (network_of n).
Proof. exact check_unbounded_sound. Qed.
