(** What the checker accepts is right for the problem as its user states it.

    Each theorem starts from one call of a function in [exactflow_check/answer/kinds], which
    returned. There is no other premise, and no bound on any size. To read them, see:

    - [Closure.v], [Matching.v], [Transport.v], [OverTime.v] and [Nested.v] for each problem and
      what a right answer to it is;
    - [Inputs.v] for the problem that a certificate's columns state.

    [chosen] is the certificate's list of chosen nodes, and [side_listed chosen] is that set.
    The proofs are in [Reductions/] (the mathematics) and [Accepted/] (the Python). *)

From ExactFlow Require Import Problems.Accepted.Matching Problems.Accepted.LowerBounds
  Problems.Accepted.OverTime Problems.Accepted.Nested.
From ExactFlow Require Export Problems.Inputs.

(** * Closures *)

Theorem accepted_closure problem answer chosen claim :
  py_check_closure problem answer chosen = Some claim ->
  let G := graph_of (Closure_graph problem) in
  let values := column (Closure_nodes_value problem) 0 in
  best_closure G values (side_listed chosen) /\
  worth G values (side_listed chosen) == Optimum_value answer /\
  extreme_closure G values (Optimum_largest answer) (side_listed chosen).
Proof. apply check_closure_sound. Qed.

(** Besides the shells, the answer states the best closure at factor 1. *)
Theorem accepted_nested_closure problem factors shells answer chosen claim :
  py_check_nested_closure problem factors shells answer chosen = Some claim ->
  let P := nested_of problem in
  let factor v := column factors None (column shells O v) in
  best_shells P factor /\
  (forall v, In v (nodes P) -> side_listed chosen v = shells_below factor 1 v) /\
  worth P (values_at P 1) (shells_below factor 1) == Optimum_value answer.
Proof. apply check_nested_closure_sound. Qed.

(** * Matchings

    The first rows of the flow are the amounts on the edges. *)

Theorem accepted_matching problem answer chosen claim :
  py_check_matching problem answer chosen = Some claim ->
  best_matching (matching_of problem) (column (Optimum_flow answer) 0)
                (side_listed chosen) (Optimum_value answer).
Proof. apply (check_limited_matching_sound _ _ (open_edges problem)). Qed.

Theorem accepted_unbounded_matching problem path network :
  py_check_unbounded_matching problem path = Some network ->
  unbounded_matching (matching_of problem).
Proof. apply (check_unbounded_matching_sound _ _ (open_edges problem)). Qed.

Theorem accepted_limited_matching problem answer chosen claim :
  py_check_limited_matching problem answer chosen = Some claim ->
  best_matching (limited_matching_of problem) (column (Optimum_flow answer) 0)
                (side_listed chosen) (Optimum_value answer).
Proof. now apply check_limited_matching_sound. Qed.

Theorem accepted_unbounded_limited_matching problem path network :
  py_check_unbounded_limited_matching problem path = Some network ->
  unbounded_matching (limited_matching_of problem).
Proof. now apply check_unbounded_matching_sound. Qed.

(** * Several terminals, limits on nodes, undirected edges, supplies and demands *)

Theorem accepted_general_flow problem answer chosen claim :
  py_check_general_flow problem answer chosen = Some claim ->
  let P := general_flow_of problem in
  best_plan P (plan_of P (amount_at (ways P) (Optimum_flow answer)))
            (side_listed chosen) (Optimum_value answer).
Proof.
  intros (supplied & stated%with_supplies_states & done)%and_then_inv.
  exact (check_supply_flow_sound _ _ stated (fun _ => eq_refl) _ _ _ done).
Qed.

Theorem accepted_unbounded_general_flow problem path network :
  py_check_unbounded_general_flow problem path = Some network ->
  unbounded_transport (general_flow_of problem).
Proof.
  intros (supplied & stated%with_supplies_states & done)%and_then_inv.
  exact (check_unbounded_supply_flow_sound _ _ stated (fun _ => eq_refl) _ _ done).
Qed.

Theorem accepted_supply_flow problem answer chosen claim :
  py_check_supply_flow problem answer chosen = Some claim ->
  let P := supply_flow_of problem in
  best_plan P (plan_of P (amount_at (ways P) (Optimum_flow answer)))
            (side_listed chosen) (Optimum_value answer).
Proof. now apply (check_supply_flow_sound _ _ (supply_flow_states problem)). Qed.

Theorem accepted_unbounded_supply_flow problem path network :
  py_check_unbounded_supply_flow problem path = Some network ->
  unbounded_transport (supply_flow_of problem).
Proof. now apply (check_unbounded_supply_flow_sound _ _ (supply_flow_states problem)). Qed.

(** * Lower bounds *)

Theorem accepted_bounded_flow problem base answer chosen claim :
  py_check_bounded_flow problem base answer chosen = Some claim ->
  let P := bounded_flow_of problem in
  best_plan P (plan_of P (adjusted P base (Optimum_flow answer)))
            (side_listed chosen) (Optimum_value answer).
Proof. apply check_bounded_flow_sound. Qed.

Theorem accepted_unbounded_bounded_flow problem base path network :
  py_check_unbounded_bounded_flow problem base path = Some network ->
  unbounded_transport (bounded_flow_of problem).
Proof. apply check_unbounded_bounded_flow_sound. Qed.

Theorem accepted_infeasible problem answer chosen claim :
  py_check_infeasible_flow problem answer chosen = Some claim ->
  infeasible (bounded_flow_of problem) (side_listed chosen) (Optimum_value answer).
Proof. apply check_infeasible_flow_sound. Qed.

(** * Flow over time *)

Theorem accepted_over_time problem answer chosen claim :
  py_check_over_time problem answer chosen = Some claim ->
  let P := over_time_of problem in
  best_schedule P (schedule_of P (Optimum_flow answer)) (Optimum_value answer) /\ chosen = [].
Proof. apply check_over_time_sound. Qed.

Theorem accepted_unbounded_over_time problem path network :
  py_check_unbounded_over_time problem path = Some network ->
  unbounded_over_time (over_time_of problem).
Proof. apply check_unbounded_over_time_sound. Qed.
