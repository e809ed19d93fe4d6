(** What the checker's data stand for, and what an answer promises besides being optimal.

    Read this after [Flows/Network.v], and before [Answer/Theorems.v]. A name that starts with
    [py_] is the translation of the Python class or function of that name, and [Network_tail] is
    the field [tail] of the class [Network]. *)

From Coq Require Export Relations.
From ExactFlow Require Export Generated.Answer.Network Flows.Network.

(** * The checker's data *)

(** The arcs that three columns describe, row by row. *)
Definition arcs_of (tails heads : list nat) (capacities : list (option Q)) : list (arc nat) :=
  map (fun row => Arc (fst (fst row)) (snd (fst row)) (snd row))
      (combine (combine tails heads) capacities).

Definition network_of (n : py_Network) : network nat :=
  Network (arcs_of (Network_tail n) (Network_head n) (Network_capacity n))
          (Network_source n) (Network_sink n).

(** The source side of a cut, given by a mark for each node or by the list of its nodes. *)
Definition side_of (inside : list bool) (v : nat) : bool := nth v inside false.
Definition side_listed (nodes : list nat) (v : nat) : bool := is_among v nodes.

(** * Promises *)

(** Some arc carries flow from [u] to [v]. *)
Definition carries (N : network nat) (flow : list Q) (u v : nat) : Prop :=
  exists a amount, In (a, amount) (combine (arcs N) flow) /\ 0 < amount /\ tail a = u /\ head a = v.

(** No such arcs, one or more, lead from a node back to itself. *)
Definition acyclic (N : network nat) (flow : list Q) : Prop :=
  forall v, ~ clos_trans nat (carries N flow) v v.

(** The side lies within the source side of every minimum cut. *)
Definition is_smallest (N : network nat) (side : nat -> bool) : Prop :=
  forall other, is_minimum_cut N other -> forall v, side v = true -> other v = true.

(** Of the nodes below [count], the side has all that any minimum cut has on its source side. *)
Definition is_largest (N : network nat) (count : nat) (side : nat -> bool) : Prop :=
  forall other, is_minimum_cut N other ->
  forall v, (v < count)%nat -> other v = true -> side v = true.
