(* Translated from exactflow_check.answer.kinds.nested by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Rules.
From ExactFlow Require Export Generated.Answer.Kinds.Closure.
From ExactFlow Require Export Generated.Answer.Kinds.Graph.
From ExactFlow Require Export Generated.Answer.Kinds.Groups.
From ExactFlow Require Export Generated.Answer.Kinds.Stated.

Record py_NestedClosure := new_NestedClosure {
  NestedClosure_graph : py_Graph;
  NestedClosure_nodes_revenue : (list Q);
  NestedClosure_nodes_cost : (list Q)
}.

Record py_Shells := new_Shells {
  Shells_problem : py_NestedClosure;
  Shells_factors : (list (option Q));
  Shells_shell : (list nat)
}.

Record py_Terms := new_Terms {
  Terms_p : Q;
  Terms_q : Q;
  Terms_finite : bool
}.

Record py_Filling := new_Filling {
  Filling_claim : py_Claim;
  Filling_required : (list bool)
}.

Definition py_problem_revenues (problem' : py_NestedClosure) : (option unit) :=
  (let* _ :=
     (for_each (enumerate (NestedClosure_nodes_revenue problem')) tt (fun '(node', revenue') _ => (if (Qlt_bool revenue' 0%Q) then None else (Some tt)))) in
   (Some tt)).

Definition py_shells_ordered (shells' : py_Shells) : (option unit) :=
  (let* _ :=
     (for_each (enumerate (Shells_factors shells')) tt (fun '(row', factor') _ =>
       match factor' with
       | None => (Some tt)
       | Some factor' => (if (Qlt_bool factor' 0%Q) then None else (Some tt))
       end)) in
   let* _ :=
     (for_each (enumerate (combine (Shells_factors shells') (skipn 1%nat (Shells_factors shells')))) tt (fun '(row', (factor', later')) _ =>
       match factor' with
       | None => None
       | Some factor' =>
         match later' with
         | None => (Some tt)
         | Some later' => (if (Qle_bool later' factor') then None else (Some tt))
         end
       end)) in
   (Some tt)).

Definition py_shells_closed (shells' : py_Shells) : (option unit) :=
  (let '(graph', shell') :=
     ((NestedClosure_graph (Shells_problem shells')), (Shells_shell shells')) in
   let* _ :=
     (for_each (enumerate (combine (Graph_tail graph') (Graph_head graph'))) tt (fun '(row', (tail', head')) _ =>
       (let* t1 := (nth_error shell' tail') in
        let* t2 := (nth_error shell' head') in
        (if (Nat.ltb t1 t2) then None else (Some tt))))) in
   (Some tt)).

Definition py_shells_revenue (shells' : py_Shells) : (option unit) :=
  (let count' := (length (Shells_factors shells')) in
   let* used' := (py_marked count' (Shells_shell shells')) in
   let* earning' :=
     (py_marked count' (compress (Shells_shell shells') (map (fun x => (nonzero x)) (NestedClosure_nodes_revenue (Shells_problem shells'))))) in
   let* _ :=
     (for_each (enumerate (Shells_factors shells')) tt (fun '(row', factor') _ =>
       (let* t1 := (nth_error used' row') in
        (if (negb t1) then None
        else
          match factor' with
          | None =>
            (let* t2 := (nth_error earning' row') in
             (if t2 then None else (Some tt)))
          | Some factor' =>
            (let* t4 :=
               (if (Qlt_bool 0%Q factor') then
                 (let* t3 := (nth_error earning' row') in
                  (Some (negb t3)))
               else (Some false)) in
             (if t4 then None else (Some tt)))
          end)))) in
   (Some tt)).

Definition py_shells_filled (filling' : py_Filling) : (option unit) :=
  (let claim' := (Filling_claim filling') in
   let* _ :=
     (for_each (enumerate (combine (combine (Filling_required filling') (Claim_flow claim')) (Network_capacity (Claim_network claim')))) tt (fun '(arc', (required', amount', capacity')) _ =>
       (if (required' &&
         match capacity' with | None => true | Some capacity' => (Qlt_bool amount' capacity') end) then None else (Some tt)))) in
   (Some tt)).

Definition py_inside_shells (graph' : py_Graph) (shell' : (list nat)) : (option (list bool)) :=
  (map_or_raise (fun '((tail', head') : (nat * nat)) =>
    (let* t1 := (nth_error shell' tail') in
     let* t2 := (nth_error shell' head') in
     (Some (Nat.eqb t1 t2)))) (combine (Graph_tail graph') (Graph_head graph'))).

Definition py_lowest_terms (factor' : (option Q)) : py_Terms :=
  match factor' with
  | None => (new_Terms 0%Q 1%Q false)
  | Some factor' => (new_Terms (numerator factor') (denominator factor') true)
  end.

Definition py_check_nested_closure (problem' : py_NestedClosure) (factors' : (list (option Q))) (shell' : (list nat)) (optimum' : py_Optimum) (chosen' : (list nat)) : (option py_Claim) :=
  (let '(graph', revenues', costs') :=
     ((NestedClosure_graph problem'), (NestedClosure_nodes_revenue problem'), (NestedClosure_nodes_cost problem')) in
   let* _ := (py_require_shape graph' [(length revenues'); (length costs')] []) in
   let* _ := (py_problem_revenues problem') in
   let* _ := (py_row_count (new_RowCount tt (length shell') (Graph_size graph'))) in
   let* _ := (py_shells_ordered (new_Shells problem' factors' shell')) in
   let* _ := (py_shells_closed (new_Shells problem' factors' shell')) in
   let* _ := (py_shells_revenue (new_Shells problem' factors' shell')) in
   let of_shell' :=
     (map (fun (factor' : (option Q)) => (py_lowest_terms factor')) factors') in
   let* terms' :=
     (map_or_raise (fun (row' : nat) =>
       (let* t1 := (nth_error of_shell' row') in
        (Some t1))) shell') in
   let weights' :=
     (map (fun '((at', revenue', cost') : (py_Terms * Q * Q)) => (((Terms_p at') * revenue')%Q - ((Terms_q at') * cost')%Q)%Q) (combine (combine terms' revenues') costs')) in
   let* t2 := (py_inside_shells graph' shell') in
   let inner' :=
     (py_only t2 (py_infinite_arcs (Graph_tail graph') (Graph_head graph'))) in
   let* claim' :=
     (py_check_flow_alone (py_closure_network graph' inner' weights') optimum') in
   let full' :=
     (flat_map (fun '((at', weight') : (py_Terms * Q)) =>
       (if (nonzero weight') then
         [(if (Qlt_bool 0%Q weight') then ((negb (Qeq_bool (Terms_p at') 0%Q)) || (negb (Terms_finite at')))
         else (Terms_finite at'))]
       else [])) (combine terms' weights')) in
   let* _ :=
     (py_shells_filled (new_Filling claim' ((repeat false (length (Group_tail inner'))) ++ full'))) in
   let below_one' :=
     (map (fun (at' : py_Terms) => ((Terms_finite at') && (Qlt_bool (Terms_p at') (Terms_q at')))) terms') in
   let values' :=
     (map (fun '((revenue', cost') : (Q * Q)) => (revenue' - cost')%Q) (combine revenues' costs')) in
   let* _ :=
     (py_answer_total (new_Total (Optimum_value optimum') (sum_of (compress values' below_one')))) in
   let* _ :=
     (py_chosen_nodes (new_Choice chosen' below_one' tt (Graph_name graph'))) in
   (Some claim')).
