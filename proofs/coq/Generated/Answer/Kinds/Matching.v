(* Translated from exactflow_check.answer.kinds.matching by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Groups.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.

Record py_Matching := new_Matching {
  Matching_graph : py_Graph;
  Matching_left : nat;
  Matching_nodes_capacity : (list (option Q))
}.

Record py_LimitedMatching := new_LimitedMatching {
  LimitedMatching_graph : py_Graph;
  LimitedMatching_left : nat;
  LimitedMatching_nodes_capacity : (list (option Q));
  LimitedMatching_arcs_capacity : (list (option Q))
}.

Definition py_problem_sides (problem' : py_LimitedMatching) : (option unit) :=
  (let '(graph', left') := ((LimitedMatching_graph problem'), (LimitedMatching_left problem')) in
   (if (Nat.ltb (Graph_size graph') left') then None
   else
     (let* _ :=
        (for_each (enumerate (combine (Graph_tail graph') (Graph_head graph'))) tt (fun '(row', (tail', head')) _ =>
          (if ((Nat.leb left' tail') || (Nat.ltb head' left')) then None else (Some tt)))) in
      (Some tt)))).

Definition py_reduce_matching (problem' : py_LimitedMatching) : (option py_Network) :=
  (let '(graph', k', left') :=
     ((LimitedMatching_graph problem'), (Graph_size (LimitedMatching_graph problem')), (LimitedMatching_left problem')) in
   let* _ :=
     (py_require_shape graph' [(length (LimitedMatching_nodes_capacity problem'))] [(length (LimitedMatching_arcs_capacity problem'))]) in
   let* _ :=
     (py_check_node_limits graph' (LimitedMatching_nodes_capacity problem')) in
   let* _ := (py_check_arc_limits graph' (LimitedMatching_arcs_capacity problem')) in
   let* _ := (py_problem_sides problem') in
   let groups' :=
     [(new_Group (Graph_tail graph') (Graph_head graph') (LimitedMatching_arcs_capacity problem')); (new_Group (map (fun (node' : nat) => (if (Nat.ltb node' left') then k' else node')) (seq 0 k')) (map (fun (node' : nat) => (if (Nat.ltb node' left') then node' else (k' + 1%nat)%nat)) (seq 0 k')) (LimitedMatching_nodes_capacity problem'))] in
   (Some (py_joined (k' + 2%nat)%nat k' (k' + 1%nat)%nat groups' tt))).

Definition py_check_limited_matching (problem' : py_LimitedMatching) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* t1 := (py_reduce_matching problem') in
   let* claim' := (py_check_flow t1 optimum' None) in
   let sides' :=
     (firstn (Graph_size (LimitedMatching_graph problem')) (Claim_inside claim')) in
   let cover' :=
     (map (fun '((node', inside') : (nat * bool)) =>
       (if (Nat.ltb node' (LimitedMatching_left problem')) then (negb inside') else inside')) (enumerate sides')) in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' cover' tt (Network_name (Claim_network claim')))) in
   (Some claim')).

Definition py_check_unbounded_limited_matching (problem' : py_LimitedMatching) (path' : (list nat)) : (option py_Network) :=
  (let* t1 := (py_reduce_matching problem') in
   (py_check_path t1 path')).

Definition py_with_open_edges (problem' : py_Matching) : py_LimitedMatching :=
  (let limits' := (repeat None (length (Graph_tail (Matching_graph problem')))) in
   (new_LimitedMatching (Matching_graph problem') (Matching_left problem') (Matching_nodes_capacity problem') limits')).

Definition py_check_matching (problem' : py_Matching) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (py_check_limited_matching (py_with_open_edges problem') optimum' chosen').

Definition py_check_unbounded_matching (problem' : py_Matching) (path' : (list nat)) : (option py_Network) :=
  (py_check_unbounded_limited_matching (py_with_open_edges problem') path').
