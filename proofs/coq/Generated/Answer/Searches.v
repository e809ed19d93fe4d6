(* Translated from exactflow_check.answer.searches by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.

Definition py_topological_ranks (size' : nat) (tails' : (list nat)) (heads' : (list nat)) : (option (list nat)) :=
  (let successors' := (map (fun (_ : nat) => []) (seq 0 size')) in
   let entering' := (repeat 0%Q size') in
   let* t1 := (zip_strict tails' heads') in
   let* (successors', entering') :=
     (for_each t1 (successors', entering') (fun '(tail', head') '(successors', entering') =>
       (let* successors' := (append_at successors' tail' head') in
        let* t3 := (nth_error entering' head') in
        let* entering' := (set_item entering' head' (t3 + 1%Q)%Q) in
        (Some (successors', entering'))))) in
   let below' := (repeat size' size') in
   let top' := size' in
   let* (below', top') :=
     (for_each (seq 0 size') (below', top') (fun node' '(below', top') =>
       (let* t4 := (nth_error entering' node') in
        (if (negb (nonzero t4)) then
          (let* below' := (set_item below' node' top') in
           let top' := node' in
           (Some (below', top')))
        else (Some (below', top')))))) in
   let rank' := (repeat size' size') in
   let* (entering', below', top', rank') :=
     (for_each (seq 0 size') (entering', below', top', rank') (fun turn' '(entering', below', top', rank') =>
       (if (Nat.ltb top' size') then
         (let node' := top' in
          let* top' := (nth_error below' node') in
          let* rank' := (set_item rank' node' turn') in
          let* t5 := (nth_error successors' node') in
          let* (entering', below', top') :=
            (for_each t5 (entering', below', top') (fun head' '(entering', below', top') =>
              (let* t7 := (nth_error entering' head') in
               let* entering' := (set_item entering' head' (t7 - 1%Q)%Q) in
               let* t8 := (nth_error entering' head') in
               (if (negb (nonzero t8)) then
                 (let* below' := (set_item below' head' top') in
                  let top' := head' in
                  (Some (entering', below', top')))
               else (Some (entering', below', top')))))) in
          (Some (entering', below', top', rank')))
       else (Some (entering', below', top', rank'))))) in
   (Some rank')).

Definition py_residual_tree (claim' : py_Claim) : (option (list nat)) :=
  (let '(network', inside', largest') := ((py_oriented claim'), (Claim_inside claim'), (Claim_largest claim')) in
   let '(tails', heads') := ((Network_tail network'), (Network_head network')) in
   let reached' := (repeat false (Network_size network')) in
   let* reached' := (set_item reached' (Network_source network') true) in
   let waiting' := (map (fun (_ : nat) => []) (seq 0 (Network_size network'))) in
   let queue' := [(Network_source network')] in
   let tree' := [] in
   let* t1 := (zip_strict (seq 0 (length tails')) tails') in
   let* t2 := (zip_strict t1 heads') in
   let* t3 := (zip_strict t2 (Claim_flow claim')) in
   let* t4 := (zip_strict t3 (Network_capacity network')) in
   let* (reached', waiting', queue', tree') :=
     (for_each t4 (reached', waiting', queue', tree') (fun '(arc', tail', head', amount', capacity') '(reached', waiting', queue', tree') =>
       (let* t5 := (nth_error reached' tail') in
        (if t5 then
          (let* t7 := (nth_error reached' head') in
           (if ((negb t7) &&
             match capacity' with | None => true | Some capacity' => (Qlt_bool amount' capacity') end) then
             (let* reached' := (set_item reached' head' true) in
              let queue' := (queue' ++ [head']) in
              let tree' := (tree' ++ [arc']) in
              (Some (reached', waiting', queue', tree')))
           else (Some (reached', waiting', queue', tree'))))
        else
          (let* t8 := (nth_error inside' tail') in
           (if (negb (Bool.eqb t8 largest')) then
             (let* waiting' :=
                (if (nonzero amount') then
                  (let* waiting' := (append_at waiting' head' arc') in
                   (Some waiting'))
                else (Some waiting')) in
              let* t10 := (nth_error reached' head') in
              (if ((negb t10) &&
                match capacity' with | None => true | Some capacity' => (Qlt_bool amount' capacity') end) then
                (let* waiting' := (append_at waiting' tail' arc') in
                 (Some (reached', waiting', queue', tree')))
              else (Some (reached', waiting', queue', tree'))))
           else (Some (reached', waiting', queue', tree')))))))) in
   let* (reached', queue', tree') :=
     (for_each (seq 0 (Network_size network')) (reached', queue', tree') (fun turn' '(reached', queue', tree') =>
       (if (Nat.ltb turn' (length queue')) then
         (let* t11 := (nth_error queue' turn') in
          let* t12 := (nth_error waiting' t11) in
          let* (reached', queue', tree') :=
            (for_each t12 (reached', queue', tree') (fun arc' '(reached', queue', tree') =>
              (let* t13 := (nth_error heads' arc') in
               let* t14 := (nth_error reached' t13) in
               let* node' :=
                 (if t14 then
                   (let* t15 := (nth_error tails' arc') in
                    (Some t15))
                 else
                   (let* t16 := (nth_error heads' arc') in
                    (Some t16))) in
               let* t17 := (nth_error reached' node') in
               (if (negb t17) then
                 (let* reached' := (set_item reached' node' true) in
                  let queue' := (queue' ++ [node']) in
                  let tree' := (tree' ++ [arc']) in
                  (Some (reached', queue', tree')))
               else (Some (reached', queue', tree')))))) in
          (Some (reached', queue', tree')))
       else (Some (reached', queue', tree'))))) in
   (Some tree')).

Definition py_searched_hints (claim' : py_Claim) : (option py_Hints) :=
  (let tails' :=
     (compress (Network_tail (Claim_network claim')) (map (fun x => (nonzero x)) (Claim_flow claim'))) in
   let heads' :=
     (compress (Network_head (Claim_network claim')) (map (fun x => (nonzero x)) (Claim_flow claim'))) in
   let* t1 :=
     (py_topological_ranks (Network_size (Claim_network claim')) tails' heads') in
   let* t2 := (py_residual_tree claim') in
   (Some (new_Hints t1 t2))).
