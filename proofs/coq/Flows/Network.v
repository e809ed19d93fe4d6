(** Networks, flows and cuts.

    These are the definitions behind every theorem here, about the checker and about the paper
    alike. Nodes are of any type. Arcs may be parallel, opposite, loops or of infinite capacity,
    and they may enter the source or leave the sink. *)

From ExactFlow Require Export Flows.Sums Flows.Equality Flows.Capacity.

(** * Networks *)

Record arc (node : Type) := Arc { tail : node; head : node; capacity : option Q }.
Arguments Arc {node}. Arguments tail {node}. Arguments head {node}. Arguments capacity {node}.

Record network (node : Type) := Network { arcs : list (arc node); source : node; sink : node }.
Arguments Network {node}. Arguments arcs {node}. Arguments source {node}. Arguments sink {node}.

Section Definitions.
Context {node : Type} `{Comparable node}.
Implicit Types (N : network node) (a : arc node) (flow : list Q) (side : node -> bool).

(** No capacity is negative. *)
Definition nonnegative (all : list (arc node)) : Prop :=
  forall a, In a all -> fits 0 (capacity a).

(** * Flows

    A flow is a list of amounts, one for each arc, in the order of the arcs. *)

(** What node [v] gains when [a] carries [amount]. *)
Definition gain (v : node) a (amount : Q) : Q :=
  only_if (same (head a) v) amount - only_if (same (tail a) v) amount.

(** What enters [v], less what leaves it. *)
Definition excess (all : list (arc node)) flow (v : node) : Q :=
  sum (fun row => gain v (fst row) (snd row)) (combine all flow).

(** Arc [a] can carry [amount]. *)
Definition within a (amount : Q) : Prop := 0 <= amount /\ fits amount (capacity a).

(** Each arc can carry its amount, and only the source and the sink have an excess. *)
Record is_flow N flow : Prop := {
  flow_within : Forall2 within (arcs N) flow;
  flow_conserved : forall v, v <> source N -> v <> sink N -> excess (arcs N) flow v == 0
}.

Definition value N flow : Q := excess (arcs N) flow (sink N).

Definition is_maximum_flow N flow : Prop :=
  is_flow N flow /\ forall other, is_flow N other -> value N other <= value N flow.

(** There are flows of every size. *)
Definition unbounded N : Prop := forall bound, exists flow, is_flow N flow /\ bound < value N flow.

(** * Cuts

    A cut is given by its source side: [side v] says whether [v] lies in it. *)

Definition leaves side a : bool := side (tail a) && negb (side (head a)).

(** A cut of finite capacity. One that an infinite arc leaves bounds no flow. *)
Record is_cut N side : Prop := {
  cut_source : side (source N) = true;
  cut_sink : side (sink N) = false;
  cut_finite : forall a, In a (arcs N) -> leaves side a = true -> capacity a <> None
}.

(** The total capacity of the arcs that leave the side. *)
Definition cut_capacity (all : list (arc node)) side : Q :=
  sum (fun a => only_if (leaves side a) (finite_part (capacity a))) all.

Definition is_minimum_cut N side : Prop :=
  is_cut N side /\
  forall other, is_cut N other -> cut_capacity (arcs N) side <= cut_capacity (arcs N) other.

(** * Answers *)

(** A maximum flow and a minimum cut, both of the stated amount. *)
Record optimal N flow side (amount : Q) : Prop := {
  optimal_flow : is_maximum_flow N flow;
  optimal_cut : is_minimum_cut N side;
  optimal_value : value N flow == amount;
  optimal_capacity : cut_capacity (arcs N) side == amount
}.

End Definitions.
