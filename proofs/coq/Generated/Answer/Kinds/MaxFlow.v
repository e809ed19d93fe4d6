(* Translated from exactflow_check.answer.kinds.max_flow by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.

Record py_MaxFlow := new_MaxFlow {
  MaxFlow_graph : py_Graph;
  MaxFlow_source : nat;
  MaxFlow_sink : nat;
  MaxFlow_arcs_capacity : (list (option Q))
}.

Definition py_reduce_max_flow (problem' : py_MaxFlow) : (option py_Network) :=
  (let '(graph', source', sink') :=
     ((MaxFlow_graph problem'), (MaxFlow_source problem'), (MaxFlow_sink problem')) in
   let* _ := (py_problem_terminals (new_Terminals graph' source' sink')) in
   let* _ := (py_check_arc_limits graph' (MaxFlow_arcs_capacity problem')) in
   (Some (new_Network (Graph_size graph') source' sink' (Graph_tail graph') (Graph_head graph') (MaxFlow_arcs_capacity problem') (Graph_name graph')))).

Definition py_check_max_flow (problem' : py_MaxFlow) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* t1 := (py_reduce_max_flow problem') in
   let* claim' := (py_check_flow t1 optimum' None) in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' [] tt (Network_name (Claim_network claim')))) in
   (Some claim')).

Definition py_check_unbounded_max_flow (problem' : py_MaxFlow) (path' : (list nat)) : (option py_Network) :=
  (let* t1 := (py_reduce_max_flow problem') in
   (py_check_path t1 path')).
