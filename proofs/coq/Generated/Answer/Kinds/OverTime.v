(* Translated from exactflow_check.answer.kinds.over_time by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Groups.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.

Definition constant_MAX_EXPANDED : Q := 10000000.

Record py_OverTime := new_OverTime {
  OverTime_graph : py_Graph;
  OverTime_source : nat;
  OverTime_sink : nat;
  OverTime_horizon : nat;
  OverTime_nodes_storage : (list (option Q));
  OverTime_nodes_through : (list bool);
  OverTime_arcs_capacity : (list (option Q));
  OverTime_arcs_transit : (list nat);
  OverTime_changes_arc : (list nat);
  OverTime_changes_period : (list nat);
  OverTime_changes_capacity : (list (option Q))
}.

Definition py_problem_changes (problem' : py_OverTime) : (option unit) :=
  (let '(arcs', periods') := ((OverTime_changes_arc problem'), (OverTime_changes_period problem')) in
   let* _ :=
     (for_each (enumerate (combine (combine (combine arcs' periods') (skipn 1%nat arcs')) (skipn 1%nat periods'))) tt (fun '(row', (arc', period', next_arc', next_period')) _ =>
       (if ((Nat.ltb next_arc' arc') || ((Nat.eqb arc' next_arc') && (Nat.leb next_period' period'))) then None else (Some tt)))) in
   (Some tt)).

Definition py_check_timetable (problem' : py_OverTime) : (option unit) :=
  (let '(graph', storage', capacity') :=
     ((OverTime_graph problem'), (OverTime_nodes_storage problem'), (OverTime_arcs_capacity problem')) in
   let '(through', transit') := ((OverTime_nodes_through problem'), (OverTime_arcs_transit problem')) in
   let* _ :=
     (py_require_shape graph' [(length storage'); (length through')] [(length capacity'); (length transit')]) in
   let* _ :=
     (py_problem_terminals (new_Terminals graph' (OverTime_source problem') (OverTime_sink problem'))) in
   let* _ := (py_check_node_limits graph' storage') in
   let* _ := (py_check_arc_limits graph' capacity') in
   let changes' := (new_Capacities tt (OverTime_changes_capacity problem') tt) in
   let* _ := (py_problem_capacities changes') in
   let* _ := (py_problem_changes problem') in
   (Some tt)).

Definition py_departures (horizon' : nat) (transit' : nat) : nat := ((horizon' + 1%nat)%nat - transit')%nat.

Definition py_expanded_arcs (problem' : py_OverTime) : nat :=
  (let trips' :=
     (list_sum (map (fun (transit' : nat) => (py_departures (OverTime_horizon problem') transit')) (OverTime_arcs_transit problem'))) in
   (trips' + ((Graph_size (OverTime_graph problem')) * (OverTime_horizon problem'))%nat)%nat).

Definition py_in_force (first' : (option Q)) (changes' : (list (nat * (option Q)))) (periods' : nat) : (option (list (option Q))) :=
  (if (Nat.eqb (length changes') 0%nat) then (Some (repeat first' periods'))
  else
    (let changed' := (repeat false periods') in
     let new' := (repeat None periods') in
     let* (changed', new') :=
       (for_each changes' (changed', new') (fun '(period', capacity') '(changed', new') =>
         (if (Nat.ltb period' periods') then
           (let* changed' := (set_item changed' period' true) in
            let* new' := (set_item new' period' capacity') in
            (Some (changed', new')))
         else (Some (changed', new'))))) in
     let current' := first' in
     let timeline' := [] in
     let '(current', timeline') :=
       (fold (combine changed' new') (current', timeline') (fun '(is_changed', later') '(current', timeline') =>
         (let current' := (if is_changed' then later' else current') in
          let timeline' := (timeline' ++ [current']) in
          (current', timeline')))) in
     (Some timeline'))).

Definition py_changes_by_arc (problem' : py_OverTime) : (option (list (list (nat * (option Q))))) :=
  (let changes' := (map (fun (_ : nat) => []) (Graph_tail (OverTime_graph problem'))) in
   let* changes' :=
     (for_each (combine (combine (OverTime_changes_arc problem') (OverTime_changes_period problem')) (OverTime_changes_capacity problem')) changes' (fun '(arc', period', capacity') changes' =>
       (let* changes' := (append_at changes' arc' (period', capacity')) in
        (Some changes')))) in
   (Some changes')).

Definition py_trip_arcs (problem' : py_OverTime) : (option py_Group) :=
  (let '(graph', k', source') :=
     ((OverTime_graph problem'), (Graph_size (OverTime_graph problem')), (OverTime_source problem')) in
   let counts' :=
     (map (fun (transit' : nat) => (py_departures (OverTime_horizon problem') transit')) (OverTime_arcs_transit problem')) in
   let* useful' :=
     (map_or_raise (fun '((tail', head') : (nat * nat)) =>
       (let* t4 := (nth_error (OverTime_nodes_through problem') tail') in
        (Some ((t4 || (Nat.eqb tail' source')) &&
          ((negb (Nat.eqb head' source')) && (negb (Nat.eqb tail' (OverTime_sink problem')))))))) (combine (Graph_tail graph') (Graph_head graph'))) in
   let* t5 := (py_changes_by_arc problem') in
   let* t7 :=
     (flat_map_or_raise (fun '((is_useful', first', changes', count') : (bool * (option Q) * (list (nat * (option Q))) * nat)) =>
       (let* t6 := (py_in_force first' changes' count') in
        (Some (map (fun (capacity' : (option Q)) => (if is_useful' then capacity' else (Some 0%Q))) t6))))
       (combine (combine (combine useful' (OverTime_arcs_capacity problem')) t5) counts')) in
   (Some (new_Group (flat_map (fun '((tail', count') : (nat * nat)) => (map (fun (p' : nat) => ((p' * k')%nat + tail')%nat) (seq 0 count'))) (combine (Graph_tail graph') counts')) (flat_map (fun '((head', transit', count') : (nat * nat * nat)) =>
     (map (fun (p' : nat) => (((p' + transit')%nat * k')%nat + head')%nat) (seq 0 count')))
     (combine (combine (Graph_head graph') (OverTime_arcs_transit problem')) counts')) t7))).

Definition py_stay_arcs (problem' : py_OverTime) : py_Group :=
  (let '(k', horizon') := ((Graph_size (OverTime_graph problem')), (OverTime_horizon problem')) in
   (new_Group (flat_map (fun (node' : nat) => (map (fun (p' : nat) => ((p' * k')%nat + node')%nat) (seq 0 horizon'))) (seq 0 k')) (flat_map (fun (node' : nat) =>
     (map (fun (p' : nat) => (((p' + 1%nat)%nat * k')%nat + node')%nat) (seq 0 horizon'))) (seq 0 k')) (flat_map (fun '((node', storage') : (nat * (option Q))) =>
     (map (fun (_ : nat) =>
       (if (is_among node' [(OverTime_source problem'); (OverTime_sink problem')]) then None else storage')) (seq 0 horizon'))) (enumerate (OverTime_nodes_storage problem'))))).

Definition py_expanded_network (problem' : py_OverTime) : (option py_Network) :=
  (let '(graph', last') :=
     ((OverTime_graph problem'), ((OverTime_horizon problem') * (Graph_size (OverTime_graph problem')))%nat) in
   let* t1 := (py_trip_arcs problem') in
   let groups' := [t1; (py_stay_arcs problem')] in
   let '(size', sink') :=
     ((last' + (Graph_size graph'))%nat, (last' + (OverTime_sink problem'))%nat) in
   (Some (py_joined size' (OverTime_source problem') sink' groups' tt))).

Definition py_check_over_time (problem' : py_OverTime) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let* _ := (py_check_timetable problem') in
   let* _ :=
     (py_row_count (new_RowCount tt (length (Optimum_flow optimum')) (py_expanded_arcs problem'))) in
   let* t1 := (py_expanded_network problem') in
   let* claim' := (py_check_flow t1 optimum' None) in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' [] tt (Network_name (Claim_network claim')))) in
   (Some claim')).

Definition py_check_unbounded_over_time (problem' : py_OverTime) (path' : (list nat)) : (option py_Network) :=
  (let* _ := (py_check_timetable problem') in
   let size' :=
     (amount_of (((Graph_size (OverTime_graph problem')) * ((OverTime_horizon problem') + 1%nat)%nat)%nat + (py_expanded_arcs problem'))%nat) in
   (if (Qlt_bool constant_MAX_EXPANDED size') then None
   else
     (let* t1 := (py_expanded_network problem') in
      (py_check_path t1 path')))).
