(* Translated from exactflow_check.answer.kinds.graph by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.

Record py_Graph := new_Graph {
  Graph_size : nat;
  Graph_tail : (list nat);
  Graph_head : (list nat);
  Graph_name : naming
}.

Record py_Terminals := new_Terminals {
  Terminals_graph : py_Graph;
  Terminals_source : nat;
  Terminals_sink : nat
}.

Record py_Capacities := new_Capacities {
  Capacities_table : text;
  Capacities_amounts : (list (option Q));
  Capacities_name : naming
}.

Definition py_require_shape (graph' : py_Graph) (node_columns' : (list nat)) (arc_columns' : (list nat)) : (option unit) :=
  (if (any_of (map (fun (rows' : nat) => (negb (Nat.eqb rows' (Graph_size graph')))) node_columns')) then None
  else
    (if (any_of (map (fun (rows' : nat) => (negb (Nat.eqb rows' (length (Graph_tail graph'))))) arc_columns')) then None
    else
      (let size' := (Graph_size graph') in
       let* t1 := (zip_strict (Graph_tail graph') (Graph_head graph')) in
       let* _ :=
         (for_each t1 tt (fun '(tail', head') _ =>
           (if ((Nat.leb size' tail') || (Nat.leb size' head')) then None else (Some tt)))) in
       (Some tt)))).

Definition py_problem_terminals (ends' : py_Terminals) : (option unit) :=
  (if (Nat.leb (Graph_size (Terminals_graph ends')) (Terminals_source ends')) then None
  else
    (if (Nat.leb (Graph_size (Terminals_graph ends')) (Terminals_sink ends')) then None
    else
      (if (Nat.eqb (Terminals_source ends') (Terminals_sink ends')) then None else (Some tt)))).

Definition py_problem_capacities (column' : py_Capacities) : (option unit) :=
  (let* _ :=
     (for_each (Capacities_amounts column') tt (fun amount' _ =>
       match amount' with
       | None => (Some tt)
       | Some amount' => (if (Qlt_bool amount' 0%Q) then None else (Some tt))
       end)) in
   (Some tt)).

Definition py_check_node_limits (graph' : py_Graph) (limits' : (list (option Q))) : (option unit) :=
  (let* _ := (py_problem_capacities (new_Capacities tt limits' tt)) in
   (Some tt)).

Definition py_check_arc_limits (graph' : py_Graph) (limits' : (list (option Q))) : (option unit) :=
  (let* _ := (py_problem_capacities (new_Capacities tt limits' tt)) in
   (Some tt)).
