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
   let* queue' :=
     (flat_map_or_raise (fun (node' : nat) =>
       (let* t4 := (nth_error entering' node') in
        (Some (if (negb (nonzero t4)) then [node'] else [])))) (seq 0 size')) in
   let rank' := (repeat size' size') in
   let* (entering', queue', rank') :=
     (for_each (seq 0 size') (entering', queue', rank') (fun turn' '(entering', queue', rank') =>
       (if (Nat.ltb turn' (length queue')) then
         (let* node' := (nth_error queue' turn') in
          let* rank' := (set_item rank' node' turn') in
          let* t5 := (nth_error successors' node') in
          let* (entering', queue') :=
            (for_each t5 (entering', queue') (fun head' '(entering', queue') =>
              (let* t7 := (nth_error entering' head') in
               let* entering' := (set_item entering' head' (t7 - 1%Q)%Q) in
               let* t8 := (nth_error entering' head') in
               (Some (if (negb (nonzero t8)) then
                 (let queue' := (queue' ++ [head']) in
                  (entering', queue'))
               else (entering', queue')))))) in
          (Some (entering', queue', rank')))
       else (Some (entering', queue', rank'))))) in
   (Some rank')).

Definition py_residual_tree (claim' : py_Claim) : (option (list nat)) :=
  (let '(network', inside', largest') := ((py_oriented claim'), (Claim_inside claim'), (Claim_largest claim')) in
   let '(tails', heads') := ((Network_tail network'), (Network_head network')) in
   let residual' := (map (fun (_ : nat) => []) (seq 0 (Network_size network'))) in
   let* t1 := (zip_strict (seq 0 (length tails')) tails') in
   let* t2 := (zip_strict t1 (Claim_flow claim')) in
   let* t3 := (zip_strict t2 (Network_capacity network')) in
   let* residual' :=
     (for_each t3 residual' (fun '(arc', tail', amount', capacity') residual' =>
       (let* t4 := (nth_error inside' tail') in
        (if (negb (Bool.eqb t4 largest')) then
          (let* residual' :=
             match capacity' with
             | None =>
               (let* residual' := (append_at residual' tail' arc') in
                (Some residual'))
             | Some capacity' =>
               (if (Qlt_bool amount' capacity') then
                 (let* residual' := (append_at residual' tail' arc') in
                  (Some residual'))
               else (Some residual'))
             end in
           (if (nonzero amount') then
             (let* t5 := (nth_error heads' arc') in
              let* residual' := (append_at residual' t5 arc') in
              (Some residual'))
           else (Some residual')))
        else (Some residual'))))) in
   let unreached' := (repeat true (Network_size network')) in
   let* unreached' := (set_item unreached' (Network_source network') false) in
   let queue' := [(Network_source network')] in
   let tree' := [] in
   let* (unreached', queue', tree') :=
     (for_each (seq 0 (Network_size network')) (unreached', queue', tree') (fun turn' '(unreached', queue', tree') =>
       (if (Nat.ltb turn' (length queue')) then
         (let* t6 := (nth_error queue' turn') in
          let* t7 := (nth_error residual' t6) in
          let* (unreached', queue', tree') :=
            (for_each t7 (unreached', queue', tree') (fun arc' '(unreached', queue', tree') =>
              (let* t8 := (nth_error heads' arc') in
               let* t9 := (nth_error unreached' t8) in
               let* node' :=
                 (if t9 then
                   (let* t10 := (nth_error heads' arc') in
                    (Some t10))
                 else
                   (let* t11 := (nth_error tails' arc') in
                    (Some t11))) in
               let* t12 := (nth_error unreached' node') in
               (if t12 then
                 (let* unreached' := (set_item unreached' node' false) in
                  let queue' := (queue' ++ [node']) in
                  let tree' := (tree' ++ [arc']) in
                  (Some (unreached', queue', tree')))
               else (Some (unreached', queue', tree')))))) in
          (Some (unreached', queue', tree')))
       else (Some (unreached', queue', tree'))))) in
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
