(* Translated from exactflow_check.answer.kinds.closure by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Groups.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.

Record py_Closure := new_Closure {
  Closure_graph : py_Graph;
  Closure_nodes_value : (list Q)
}.

Definition py_closure_network (graph' : py_Graph) (requirements' : py_Group) (values' : (list Q)) : py_Network :=
  (let '(k', groups') :=
     ((Graph_size graph'), [requirements'; (py_feeding_arcs (Graph_size graph') values')]) in
   (py_joined (k' + 2%nat)%nat k' (k' + 1%nat)%nat groups' tt)).

Definition py_reduce_closure (problem' : py_Closure) : (option py_Network) :=
  (let graph' := (Closure_graph problem') in
   let* _ := (py_require_shape graph' [(length (Closure_nodes_value problem'))] []) in
   (Some (py_closure_network graph' (py_infinite_arcs (Graph_tail graph') (Graph_head graph')) (Closure_nodes_value problem')))).

Definition py_check_closure (problem' : py_Closure) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* t1 := (py_reduce_closure problem') in
   let* claim' :=
     (py_check_flow t1 optimum' (Some (py_total_gain (Closure_nodes_value problem')))) in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' (firstn (Graph_size (Closure_graph problem')) (Claim_inside claim')) tt (Network_name (Claim_network claim')))) in
   (Some claim')).
