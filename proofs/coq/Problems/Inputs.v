(** The problem that each of the checker's records states.

    A name that starts with [py_] is the translation of the Python class of that name, whose fields
    are the certificate's columns. The checker rejects columns that are too short, so the second
    argument of [column] never counts. *)

From ExactFlow Require Export Answer.Statements.
From ExactFlow Require Export Generated.Answer.Kinds.Closure Generated.Answer.Kinds.LowerBounds
  Generated.Answer.Kinds.Matching Generated.Answer.Kinds.Nested Generated.Answer.Kinds.OverTime.
From ExactFlow Require Export Problems.Matching Problems.Nested Problems.OverTime
  Problems.Transport.

Definition column {T} (cells : list T) (beyond : T) (row : nat) : T := nth row cells beyond.

Definition graph_of (g : py_Graph) : graph := {|
  node_count := Graph_size g;
  row_count := length (Graph_tail g);
  from := column (Graph_tail g) O;
  to := column (Graph_head g) O
|}.

Definition matching_of (p : py_Matching) : matching := {|
  edges := graph_of (Matching_graph p);
  edge_limit _ := None;
  load_limit := column (Matching_nodes_capacity p) None
|}.

Definition limited_matching_of (p : py_LimitedMatching) : matching := {|
  edges := graph_of (LimitedMatching_graph p);
  edge_limit := column (LimitedMatching_arcs_capacity p) None;
  load_limit := column (LimitedMatching_nodes_capacity p) None
|}.

Definition general_flow_of (p : py_GeneralFlow) : transport := {|
  links := graph_of (GeneralFlow_graph p);
  lower _ := 0;
  upper := column (GeneralFlow_arcs_capacity p) None;
  undirected := column (GeneralFlow_arcs_undirected p) false;
  node_limit := column (GeneralFlow_nodes_capacity p) None;
  supply v := if column (Roles_source (GeneralFlow_nodes_role p)) false v then None else Some 0;
  demand v := if column (Roles_sink (GeneralFlow_nodes_role p)) false v then None else Some 0;
  may_take_back _ := false;
  may_give_back _ := false
|}.

Definition supply_flow_of (p : py_SupplyFlow) : transport := {|
  links := graph_of (SupplyFlow_graph p);
  lower _ := 0;
  upper := column (SupplyFlow_arcs_capacity p) None;
  undirected := column (SupplyFlow_arcs_undirected p) false;
  node_limit := column (SupplyFlow_nodes_capacity p) None;
  supply := column (SupplyFlow_nodes_supply p) None;
  demand := column (SupplyFlow_nodes_demand p) None;
  may_take_back _ := false;
  may_give_back _ := false
|}.

Definition bounded_flow_of (p : py_BoundedFlow) : transport := {|
  links := graph_of (BoundedFlow_graph p);
  lower := column (BoundedFlow_arcs_lower p) 0;
  upper := column (BoundedFlow_arcs_capacity p) None;
  undirected := column (BoundedFlow_arcs_undirected p) false;
  node_limit := column (BoundedFlow_nodes_capacity p) None;
  supply := column (BoundedFlow_nodes_supply p) None;
  demand := column (BoundedFlow_nodes_demand p) None;
  may_take_back := column (Roles_source (BoundedFlow_nodes_role p)) false;
  may_give_back := column (Roles_sink (BoundedFlow_nodes_role p)) false
|}.

Definition over_time_of (p : py_OverTime) : over_time := {|
  roads := graph_of (OverTime_graph p);
  origin := OverTime_source p;
  destination := OverTime_sink p;
  horizon := OverTime_horizon p;
  transit := column (OverTime_arcs_transit p) O;
  first_limit := column (OverTime_arcs_capacity p) None;
  changes := combine (combine (OverTime_changes_arc p) (OverTime_changes_period p))
                     (OverTime_changes_capacity p);
  storage := column (OverTime_nodes_storage p) None;
  through := column (OverTime_nodes_through p) false
|}.

Definition nested_of (p : py_NestedClosure) : nested := {|
  requirements := graph_of (NestedClosure_graph p);
  revenue := column (NestedClosure_nodes_revenue p) 0;
  cost := column (NestedClosure_nodes_cost p) 0
|}.
