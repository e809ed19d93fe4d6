(* Translated from exactflow_check.answer.kinds.transport by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Groups.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.

Record py_SupplyFlow := new_SupplyFlow {
  SupplyFlow_graph : py_Graph;
  SupplyFlow_nodes_capacity : (list (option Q));
  SupplyFlow_nodes_supply : (list (option Q));
  SupplyFlow_nodes_demand : (list (option Q));
  SupplyFlow_arcs_capacity : (list (option Q));
  SupplyFlow_arcs_undirected : (list bool)
}.

Record py_Roles := new_Roles {
  Roles_source : (list bool);
  Roles_sink : (list bool)
}.

Record py_GeneralFlow := new_GeneralFlow {
  GeneralFlow_graph : py_Graph;
  GeneralFlow_nodes_capacity : (list (option Q));
  GeneralFlow_nodes_role : py_Roles;
  GeneralFlow_arcs_capacity : (list (option Q));
  GeneralFlow_arcs_undirected : (list bool)
}.

Definition py_exit_nodes (limits' : (list (option Q))) : (list nat) :=
  (let exits' := [] in
   let unused' := ((length limits') + 2%nat)%nat in
   let '(exits', unused') :=
     (fold (enumerate limits') (exits', unused') (fun '(node', limit') '(exits', unused') =>
       match limit' with
       | None =>
         (let exits' := (exits' ++ [node']) in
          (exits', unused'))
       | Some limit' =>
         (let exits' := (exits' ++ [unused']) in
          let unused' := (unused' + 1%nat)%nat in
          (exits', unused'))
       end)) in
   exits').

Definition py_above_zero (limits' : (list (option Q))) : (list bool) :=
  (map (fun (limit' : (option Q)) =>
    match limit' with | None => true | Some limit' => (negb (Qeq_bool limit' 0%Q)) end) limits').

Definition py_transport_network (problem' : py_SupplyFlow) (takes_back' : (list bool)) (gives_back' : (list bool)) : (option py_Network) :=
  (let '(graph', k', limits') :=
     ((SupplyFlow_graph problem'), (Graph_size (SupplyFlow_graph problem')), (SupplyFlow_nodes_capacity problem')) in
   let '(supply', demand', capacity') :=
     ((SupplyFlow_nodes_supply problem'), (SupplyFlow_nodes_demand problem'), (SupplyFlow_arcs_capacity problem')) in
   let undirected' := (SupplyFlow_arcs_undirected problem') in
   let* _ :=
     (py_require_shape graph' [(length limits'); (length supply'); (length demand')] [(length capacity'); (length undirected')]) in
   let* _ := (py_check_node_limits graph' limits') in
   let* _ := (py_check_node_limits graph' supply') in
   let* _ := (py_check_node_limits graph' demand') in
   let* _ := (py_check_arc_limits graph' capacity') in
   let '(nodes', exits') := ((seq 0 k'), (py_exit_nodes limits')) in
   let split' :=
     (py_only (map (fun (limit' : (option Q)) => (negb (is_none limit'))) limits') (new_Group nodes' exits' limits')) in
   let* t2 :=
     (map_or_raise (fun (tail' : nat) =>
       (let* t1 := (nth_error exits' tail') in
        (Some t1))) (Graph_tail graph')) in
   let* t4 :=
     (map_or_raise (fun (head' : nat) =>
       (let* t3 := (nth_error exits' head') in
        (Some t3))) (Graph_head graph')) in
   let groups' :=
     [(new_Group t2 (Graph_head graph') capacity'); (py_only undirected' (new_Group t4 (Graph_tail graph') capacity')); split'; (py_only (py_above_zero supply') (new_Group (repeat k' k') nodes' supply')); (py_only (py_above_zero demand') (new_Group exits' (repeat (k' + 1%nat)%nat k') demand')); (py_only takes_back' (py_infinite_arcs exits' (repeat k' k'))); (py_only gives_back' (py_infinite_arcs (repeat (k' + 1%nat)%nat k') nodes'))] in
   let size' := ((k' + 2%nat)%nat + (length (Group_tail split')))%nat in
   (Some (py_joined size' k' (k' + 1%nat)%nat groups' tt))).

Definition py_check_split_nodes (limits' : (list (option Q))) (claim' : py_Claim) (chosen' : (list nat)) : (option unit) :=
  (let '(inside', exits') := ((Claim_inside claim'), (py_exit_nodes limits')) in
   let* split' :=
     (map_or_raise (fun '((node', exit_node') : (nat * nat)) =>
       (let* t2 := (nth_error inside' node') in
        let* t4 :=
          (if t2 then
            (let* t3 := (nth_error inside' exit_node') in
             (Some (negb t3)))
          else (Some false)) in
        (Some t4))) (enumerate exits')) in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' split' tt (Network_name (Claim_network claim')))) in
   (Some tt)).

Definition py_reduce_supply_flow (problem' : py_SupplyFlow) : (option py_Network) :=
  (let never' := (repeat false (Graph_size (SupplyFlow_graph problem'))) in
   (py_transport_network problem' never' never')).

Definition py_check_supply_flow (problem' : py_SupplyFlow) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* t1 := (py_reduce_supply_flow problem') in
   let* claim' := (py_check_flow t1 optimum' None) in
   let* _ :=
     (py_check_split_nodes (SupplyFlow_nodes_capacity problem') claim' chosen') in
   (Some claim')).

Definition py_check_unbounded_supply_flow (problem' : py_SupplyFlow) (path' : (list nat)) : (option py_Network) :=
  (let* t1 := (py_reduce_supply_flow problem') in
   (py_check_path t1 path')).

Definition py_first_marked (marks' : (list bool)) : (option nat) :=
  (let nodes' := (compress (seq 0 (length marks')) marks') in
   (if (Nat.ltb 0%nat (length nodes')) then
     (let* t1 := (nth_error nodes' 0%nat) in
      (Some t1))
   else (Some (length marks')))).

Definition py_with_supplies (problem' : py_GeneralFlow) : (option py_SupplyFlow) :=
  (let '(graph', roles') := ((GeneralFlow_graph problem'), (GeneralFlow_nodes_role problem')) in
   let* t1 := (py_first_marked (Roles_source roles')) in
   let* t2 := (py_first_marked (Roles_sink roles')) in
   let ends' := (new_Terminals graph' t1 t2) in
   let* _ := (py_problem_terminals ends') in
   let supply' :=
     (map (fun (is_source' : bool) => (if is_source' then None else (Some 0%Q))) (Roles_source roles')) in
   let demand' :=
     (map (fun (is_sink' : bool) => (if is_sink' then None else (Some 0%Q))) (Roles_sink roles')) in
   let '(limits', capacity') :=
     ((GeneralFlow_nodes_capacity problem'), (GeneralFlow_arcs_capacity problem')) in
   (Some (new_SupplyFlow graph' limits' supply' demand' capacity' (GeneralFlow_arcs_undirected problem')))).

Definition py_check_general_flow (problem' : py_GeneralFlow) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* t1 := (py_with_supplies problem') in
   (py_check_supply_flow t1 optimum' chosen')).

Definition py_check_unbounded_general_flow (problem' : py_GeneralFlow) (path' : (list nat)) : (option py_Network) :=
  (let* t1 := (py_with_supplies problem') in
   (py_check_unbounded_supply_flow t1 path')).
