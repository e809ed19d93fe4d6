(* Translated from exactflow_check.answer.kinds.stated by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.
From ExactFlow Require Export Generated.Answer.Rules.

Record py_RowCount := new_RowCount {
  RowCount_kind : text;
  RowCount_found : nat;
  RowCount_expected : nat
}.

Record py_Choice := new_Choice {
  Choice_listed : (list nat);
  Choice_derived : (list bool);
  Choice_basis : text;
  Choice_name : naming
}.

Record py_Total := new_Total {
  Total_stated : Q;
  Total_derived : Q
}.

Definition py_row_count (rows' : py_RowCount) : (option unit) :=
  (if (negb (Nat.eqb (RowCount_found rows') (RowCount_expected rows'))) then None else (Some tt)).

Definition py_chosen_nodes (choice' : py_Choice) : (option unit) :=
  (let derived' :=
     (compress (seq 0 (length (Choice_derived choice'))) (Choice_derived choice')) in
   (if (negb (equal_lists (Choice_listed choice') derived')) then None else (Some tt))).

Definition py_answer_total (total' : py_Total) : (option unit) :=
  (if (negb (Qeq_bool (Total_stated total') (Total_derived total'))) then None else (Some tt)).

Definition py_require_below (table' : text) (indices' : (list nat)) (limit' : nat) : (option unit) :=
  (if (any_of (map (fun (index' : nat) => (Nat.leb limit' index')) indices')) then None else (Some tt)).

Definition py_check_flow (network' : py_Network) (optimum' : py_Optimum) (profit' : (option Q)) : (option py_Claim) :=
  (let* _ :=
     (py_row_count (new_RowCount tt (length (Optimum_flow optimum')) (length (Network_tail network')))) in
   let* _ := (py_require_below tt (Optimum_cut optimum') (Network_size network')) in
   (py_check_network network' optimum' profit')).

Definition py_check_flow_alone (network' : py_Network) (optimum' : py_Optimum) : (option py_Claim) :=
  (let* t1 := (py_excesses network' (Optimum_flow optimum')) in
   let* value' := (nth_error t1 (Network_sink network')) in
   let own' :=
     (new_Optimum value' (Optimum_flow optimum') (Optimum_cut optimum') (Optimum_largest optimum')) in
   (py_check_flow network' own' None)).

Definition py_check_path (network' : py_Network) (path' : (list nat)) : (option py_Network) :=
  (let* _ := (py_require_below tt path' (length (Network_tail network'))) in
   let* _ := (py_check_unbounded network' path') in
   (Some network')).
