(* Translated from exactflow_check.answer.network by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.

Record py_Network := new_Network {
  Network_size : nat;
  Network_source : nat;
  Network_sink : nat;
  Network_tail : (list nat);
  Network_head : (list nat);
  Network_capacity : (list (option Q));
  Network_name : naming
}.

Record py_Optimum := new_Optimum {
  Optimum_value : Q;
  Optimum_flow : (list Q);
  Optimum_cut : (list nat);
  Optimum_largest : bool
}.

Record py_Claim := new_Claim {
  Claim_network : py_Network;
  Claim_flow : (list Q);
  Claim_inside : (list bool);
  Claim_value : Q;
  Claim_largest : bool;
  Claim_profit : (option Q);
  Claim_excess : (list Q)
}.

Record py_Hints := new_Hints {
  Hints_rank : (list nat);
  Hints_tree : (list nat)
}.

Record py_Promises := new_Promises {
  Promises_claim : py_Claim;
  Promises_hints : py_Hints
}.

Record py_Route := new_Route {
  Route_network : py_Network;
  Route_path : (list nat)
}.

Definition py_oriented (claim' : py_Claim) : py_Network :=
  (let '(size', name', network') :=
     ((Network_size (Claim_network claim')), (Network_name (Claim_network claim')), (Claim_network claim')) in
   (if (Claim_largest claim') then
     (new_Network size' (Network_sink network') (Network_source network') (Network_head network') (Network_tail network') (Network_capacity network') name')
   else network')).
