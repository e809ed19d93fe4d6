(* Translated from exactflow_check.answer.kinds.lower_bounds by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Rules.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Groups.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.
From ExactFlow Require Export Generated.Answer.Kinds.Transport.

Record py_BoundedFlow := new_BoundedFlow {
  BoundedFlow_graph : py_Graph;
  BoundedFlow_nodes_capacity : (list (option Q));
  BoundedFlow_nodes_supply : (list (option Q));
  BoundedFlow_nodes_demand : (list (option Q));
  BoundedFlow_nodes_role : py_Roles;
  BoundedFlow_arcs_lower : (list Q);
  BoundedFlow_arcs_capacity : (list (option Q));
  BoundedFlow_arcs_undirected : (list bool)
}.

Record py_Bounded := new_Bounded {
  Bounded_network : py_Network;
  Bounded_lower : (list Q)
}.

Record py_Base := new_Base {
  Base_bounded : py_Bounded;
  Base_amounts : (list Q);
  Base_excess : (list Q)
}.

Definition py_problem_bounds (problem' : py_BoundedFlow) : (option unit) :=
  (let* _ :=
     (for_each (enumerate (combine (combine (BoundedFlow_arcs_lower problem') (BoundedFlow_arcs_capacity problem')) (BoundedFlow_arcs_undirected problem'))) tt (fun '(row', (lower', capacity', undirected')) _ =>
       (let most' := (if undirected' then (Some 0%Q) else capacity') in
        (if ((Qlt_bool lower' 0%Q) ||
          match most' with | None => false | Some most' => (Qlt_bool most' lower') end) then None else (Some tt))))) in
   (Some tt)).

Definition py_base_bounds (base' : py_Base) : (option unit) :=
  (let network' := (Bounded_network (Base_bounded base')) in
   let* _ :=
     (for_each (enumerate (combine (combine (Base_amounts base') (Bounded_lower (Base_bounded base'))) (Network_capacity network'))) tt (fun '(arc', (amount', lower', capacity')) _ =>
       (if ((Qlt_bool amount' lower') ||
         match capacity' with | None => false | Some capacity' => (Qlt_bool capacity' amount') end) then None else (Some tt)))) in
   (Some tt)).

Definition py_base_conservation (base' : py_Base) : (option unit) :=
  (let network' := (Bounded_network (Base_bounded base')) in
   let* _ :=
     (for_each (enumerate (Base_excess base')) tt (fun '(node', excess') _ =>
       (if ((nonzero excess') &&
         (negb (is_among node' [(Network_source network'); (Network_sink network')]))) then None else (Some tt)))) in
   (Some tt)).

Definition py_shortfall_positive (claim' : py_Claim) : (option unit) := (if (Qle_bool (Claim_value claim') 0%Q) then None else (Some tt)).

Definition py_reduce_bounded_flow (problem' : py_BoundedFlow) : (option py_Bounded) :=
  (let '(graph', roles', lower') :=
     ((BoundedFlow_graph problem'), (BoundedFlow_nodes_role problem'), (BoundedFlow_arcs_lower problem')) in
   let* _ :=
     (py_require_shape graph' [(length (Roles_source roles')); (length (Roles_sink roles'))] [(length lower')]) in
   let unbound' :=
     (new_SupplyFlow graph' (BoundedFlow_nodes_capacity problem') (BoundedFlow_nodes_supply problem') (BoundedFlow_nodes_demand problem') (BoundedFlow_arcs_capacity problem') (BoundedFlow_arcs_undirected problem')) in
   let* network' :=
     (py_transport_network unbound' (Roles_source roles') (Roles_sink roles')) in
   let* _ := (py_problem_bounds problem') in
   let others' := (repeat 0%Q ((length (Network_tail network')) - (length lower'))%nat) in
   (Some (new_Bounded network' (lower' ++ others')))).

Definition py_spare_arcs (network' : py_Network) (used' : (list Q)) : py_Group :=
  (let spare' :=
     (map (fun '((capacity', amount') : ((option Q) * Q)) =>
       match capacity' with | None => None | Some capacity' => (Some (capacity' - amount')%Q) end) (combine (Network_capacity network') used')) in
   (new_Group (Network_tail network') (Network_head network') spare')).

Definition py_checked_base (problem' : py_BoundedFlow) (amounts' : (list Q)) : (option py_Base) :=
  (let* bounded' := (py_reduce_bounded_flow problem') in
   let* _ :=
     (py_row_count (new_RowCount tt (length amounts') (length (Network_tail (Bounded_network bounded'))))) in
   let* t1 := (py_excesses (Bounded_network bounded') amounts') in
   let base' := (new_Base bounded' amounts' t1) in
   let* _ := (py_base_bounds base') in
   let* _ := (py_base_conservation base') in
   (Some base')).

Definition py_residual_network (base' : py_Base) : py_Network :=
  (let network' := (Bounded_network (Base_bounded base')) in
   let slack' :=
     (map (fun '((amount', lower') : (Q * Q)) => (Some (amount' - lower')%Q)) (combine (Base_amounts base') (Bounded_lower (Base_bounded base')))) in
   let groups' :=
     [(py_spare_arcs network' (Base_amounts base')); (new_Group (Network_head network') (Network_tail network') slack')] in
   (py_joined (Network_size network') (Network_source network') (Network_sink network') groups' (Network_name network'))).

Definition py_check_bounded_flow (problem' : py_BoundedFlow) (amounts' : (list Q)) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* base' := (py_checked_base problem' amounts') in
   let* claim' := (py_check_flow_alone (py_residual_network base') optimum') in
   let* t1 := (nth_error (Base_excess base') (Network_sink (Claim_network claim'))) in
   let* _ :=
     (py_answer_total (new_Total (Optimum_value optimum') (t1 + (Claim_value claim'))%Q)) in
   let* _ :=
     (py_check_split_nodes (BoundedFlow_nodes_capacity problem') claim' chosen') in
   (Some claim')).

Definition py_check_unbounded_bounded_flow (problem' : py_BoundedFlow) (amounts' : (list Q)) (path' : (list nat)) : (option py_Network) :=
  (let* t1 := (py_checked_base problem' amounts') in
   (py_check_path (py_residual_network t1) path')).

Definition py_check_infeasible_flow (problem' : py_BoundedFlow) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* bounded' := (py_reduce_bounded_flow problem') in
   let '(inner', size') :=
     ((Bounded_network bounded'), (Network_size (Bounded_network bounded'))) in
   let* surplus' := (py_excesses inner' (Bounded_lower bounded')) in
   let groups' :=
     [(py_spare_arcs inner' (Bounded_lower bounded')); (py_infinite_arcs [(Network_source inner'); (Network_sink inner')] [(Network_sink inner'); (Network_source inner')]); (py_feeding_arcs size' surplus')] in
   let network' := (py_joined (size' + 2%nat)%nat size' (size' + 1%nat)%nat groups' tt) in
   let* claim' := (py_check_flow network' optimum' (Some (py_total_gain surplus'))) in
   let* _ := (py_shortfall_positive claim') in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' (firstn (Graph_size (BoundedFlow_graph problem')) (Claim_inside claim')) tt (Network_name network'))) in
   (Some claim')).
