(* Translated from exactflow_check.answer.rules by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Searches.

Definition py_excesses (network' : py_Network) (flow' : (list Q)) : (option (list Q)) :=
  (let excess' := (repeat 0%Q (Network_size network')) in
   let* excess' :=
     (for_each (compress (combine (combine (Network_tail network') (Network_head network')) flow') (map (fun x => (nonzero x)) flow')) excess' (fun '(tail', head', amount') excess' =>
       (let* t2 := (nth_error excess' tail') in
        let* excess' := (set_item excess' tail' (t2 - amount')%Q) in
        let* t4 := (nth_error excess' head') in
        let* excess' := (set_item excess' head' (t4 + amount')%Q) in
        (Some excess')))) in
   (Some excess')).

Definition py_marked (size' : nat) (nodes' : (list nat)) : (option (list bool)) :=
  (let marks' := (repeat false size') in
   let* marks' :=
     (for_each nodes' marks' (fun node' marks' =>
       (let* marks' := (set_item marks' node' true) in
        (Some marks')))) in
   (Some marks')).

Definition py_flow_capacity (claim' : py_Claim) : (option unit) :=
  (let* t1 :=
     (zip_strict (Claim_flow claim') (Network_capacity (Claim_network claim'))) in
   let* _ :=
     (for_each t1 tt (fun '(amount', capacity') _ =>
       (if ((Qlt_bool amount' 0%Q) ||
         match capacity' with | None => false | Some capacity' => (Qlt_bool capacity' amount') end) then None else (Some tt)))) in
   (Some tt)).

Definition py_flow_conservation (claim' : py_Claim) : (option unit) :=
  (let network' := (Claim_network claim') in
   let* _ :=
     (for_each (compress (enumerate (Claim_excess claim')) (map (fun x => (nonzero x)) (Claim_excess claim'))) tt (fun '(node', excess') _ =>
       (if (negb (is_among node' [(Network_source network'); (Network_sink network')])) then None else (Some tt)))) in
   (Some tt)).

Definition py_cut_separates (claim' : py_Claim) : (option unit) :=
  (let '(network', source', sink') :=
     ((Claim_network claim'), (Network_source (Claim_network claim')), (Network_sink (Claim_network claim'))) in
   let* t1 := (nth_error (Claim_inside claim') source') in
   (if (negb t1) then None
   else
     (let* t2 := (nth_error (Claim_inside claim') sink') in
      (if t2 then None else (Some tt))))).

Definition py_cut_capacity (claim' : py_Claim) : (option unit) :=
  (let '(network', inside') := ((Claim_network claim'), (Claim_inside claim')) in
   let total' := 0%Q in
   let* t1 := (zip_strict (Network_tail network') (Network_head network')) in
   let* t2 := (zip_strict t1 (Network_capacity network')) in
   let* total' :=
     (for_each t2 total' (fun '(tail', head', capacity') total' =>
       (let* t4 := (nth_error inside' tail') in
        let* t6 :=
          (if t4 then
            (let* t5 := (nth_error inside' head') in
             (Some (negb t5)))
          else (Some false)) in
        (if t6 then
          match capacity' with
          | None => None
          | Some capacity' =>
            (Some (let total' := (total' + capacity')%Q in
             total'))
          end
        else (Some total'))))) in
   let* value' := (nth_error (Claim_excess claim') (Network_sink network')) in
   (if (negb (Qeq_bool total' value')) then None else (Some tt))).

Definition py_answer_value (claim' : py_Claim) : (option unit) :=
  (let* t1 :=
     (nth_error (Claim_excess claim') (Network_sink (Claim_network claim'))) in
   let '(value', profit') := (t1, (Claim_profit claim')) in
   let proved' :=
     match profit' with | None => value' | Some profit' => (profit' - value')%Q end in
   (if (negb (Qeq_bool (Claim_value claim') proved')) then None else (Some tt))).

Definition py_flow_acyclic (promises' : py_Promises) : (option unit) :=
  (let '(claim', network', rank') :=
     ((Promises_claim promises'), (Claim_network (Promises_claim promises')), (Hints_rank (Promises_hints promises'))) in
   let* _ :=
     (for_each (compress (combine (Network_tail network') (Network_head network')) (map (fun x => (nonzero x)) (Claim_flow claim'))) tt (fun '(tail', head') _ =>
       (let* t1 := (nth_error rank' tail') in
        let* t2 := (nth_error rank' head') in
        (if (Nat.leb t2 t1) then None else (Some tt))))) in
   (Some tt)).

Definition py_reached_along (network' : py_Network) (flow' : (list Q)) (tree' : (list nat)) : (option (list bool)) :=
  (let '(tails', heads', capacities') :=
     ((Network_tail network'), (Network_head network'), (Network_capacity network')) in
   let reached' := (repeat false (Network_size network')) in
   let* reached' := (set_item reached' (Network_source network') true) in
   let* reached' :=
     (for_each tree' reached' (fun arc' reached' =>
       (let* capacity' := (nth_error capacities' arc') in
        let* t1 := (nth_error tails' arc') in
        let* t2 := (nth_error reached' t1) in
        (if t2 then
          match capacity' with
          | None =>
            (let* t3 := (nth_error heads' arc') in
             let* reached' := (set_item reached' t3 true) in
             (Some reached'))
          | Some capacity' =>
            (let* t4 := (nth_error flow' arc') in
             (if (Qlt_bool t4 capacity') then
               (let* t5 := (nth_error heads' arc') in
                let* reached' := (set_item reached' t5 true) in
                (Some reached'))
             else (Some reached')))
          end
        else
          (let* t8 := (nth_error heads' arc') in
           let* t9 := (nth_error reached' t8) in
           let* t11 :=
             (if t9 then
               (let* t10 := (nth_error flow' arc') in
                (Some (nonzero t10)))
             else (Some false)) in
           (if t11 then
             (let* t12 := (nth_error tails' arc') in
              let* reached' := (set_item reached' t12 true) in
              (Some reached'))
           else (Some reached'))))))) in
   (Some reached')).

Definition py_cut_extreme (promises' : py_Promises) : (option unit) :=
  (let '(claim', largest') :=
     ((Promises_claim promises'), (Claim_largest (Promises_claim promises'))) in
   let* reached' :=
     (py_reached_along (py_oriented claim') (Claim_flow claim') (Hints_tree (Promises_hints promises'))) in
   let* _ :=
     (for_each (enumerate (Claim_inside claim')) tt (fun '(node', inside') _ =>
       (let* t2 :=
          (if (negb (Bool.eqb inside' largest')) then
            (let* t1 := (nth_error reached' node') in
             (Some (negb t1)))
          else (Some false)) in
        (if t2 then None else (Some tt))))) in
   (Some tt)).

Definition py_infinite_path (route' : py_Route) : (option unit) :=
  (let network' := (Route_network route') in
   let node' := (Network_source network') in
   let visited' := [node'] in
   let* (node', visited') :=
     (for_each (enumerate (Route_path route')) (node', visited') (fun '(row', arc') '(node', visited') =>
       (let* capacity' := (nth_error (Network_capacity network') arc') in
        match capacity' with
        | None =>
          (let* t2 := (nth_error (Network_tail network') arc') in
           let* t4 :=
             (if (negb (Nat.eqb t2 node')) then (Some true)
             else
               (let* t3 := (nth_error (Network_head network') arc') in
                (Some (is_among t3 visited')))) in
           (if t4 then None
           else
             (let* node' := (nth_error (Network_head network') arc') in
              let visited' := (node' :: visited') in
              (Some (node', visited')))))
        | Some capacity' => None
        end))) in
   (if (negb (Nat.eqb node' (Network_sink network'))) then None
   else
     (if ((Nat.eqb node' (Network_source network')) ||
       (any_of (map (fun (limit' : (option Q)) =>
         match limit' with | None => false | Some limit' => (Qlt_bool limit' 0%Q) end) (Network_capacity network')))) then None else (Some tt)))).

Definition py_check_optimum (network' : py_Network) (flow' : (list Q)) (inside' : (list bool)) (value' : Q) (profit' : (option Q)) (largest' : bool) : (option py_Claim) :=
  (let* t1 := (py_excesses network' flow') in
   let claim' := (new_Claim network' flow' inside' value' largest' profit' t1) in
   let* _ := (py_flow_capacity claim') in
   let* _ := (py_flow_conservation claim') in
   let* _ := (py_cut_separates claim') in
   let* _ := (py_cut_capacity claim') in
   let* _ := (py_answer_value claim') in
   (Some claim')).

Definition py_check_hinted (network' : py_Network) (optimum' : py_Optimum) (profit' : (option Q)) (hints' : (option py_Hints)) : (option py_Claim) :=
  (let* t1 := (py_marked (Network_size network') (Optimum_cut optimum')) in
   let '(flow', inside') := ((Optimum_flow optimum'), t1) in
   let* claim' :=
     (py_check_optimum network' flow' inside' (Optimum_value optimum') profit' (Optimum_largest optimum')) in
   let* t3 :=
     match hints' with
     | None =>
       (let* t2 := (py_searched_hints claim') in
        (Some t2))
     | Some hints' => (Some hints')
     end in
   let promises' := (new_Promises claim' t3) in
   let* _ := (py_flow_acyclic promises') in
   let* _ := (py_cut_extreme promises') in
   (Some claim')).

Definition py_check_network (network' : py_Network) (optimum' : py_Optimum) (profit' : (option Q)) : (option py_Claim) := (py_check_hinted network' optimum' profit' None).

Definition py_check_unbounded (network' : py_Network) (path' : (list nat)) : (option unit) :=
  (let* _ := (py_infinite_path (new_Route network' path')) in
   (Some tt)).
