(** Bipartite b-matching: put the largest total on the edges, within the limits of edges and nodes.

    Each row is an edge. In the kind [matching] no edge has a limit of its own. *)

From ExactFlow Require Export Problems.Terms.

Record matching := Matching {
  edges :> graph;
  edge_limit : nat -> option Q;
  load_limit : nat -> option Q
}.

Definition touches (P : matching) (e v : nat) : bool := same (from P e) v || same (to P e) v.

(** The total on the edges at node [v]. *)
Definition load (P : matching) (amount : nat -> Q) (v : nat) : Q :=
  sum (fun e => only_if (touches P e v) (amount e)) (rows P).

Record is_matching (P : matching) (amount : nat -> Q) : Prop := {
  edge_within : forall e, In e (rows P) -> 0 <= amount e /\ fits (amount e) (edge_limit P e);
  load_within : forall v, In v (nodes P) -> fits (load P amount v) (load_limit P v)
}.

Definition matched (P : matching) (amount : nat -> Q) : Q := sum amount (rows P).

(** The limits of the chosen nodes, and of the edges that touch none of them. *)
Definition cover_limits (P : matching) (chosen : nat -> bool) : list (option Q) :=
  map (edge_limit P) (filter (fun e => negb (chosen (from P e) || chosen (to P e))) (rows P))
  ++ map (load_limit P) (filter chosen (nodes P)).

(** Where no edge has a limit, the last clause says that the chosen nodes touch every edge. *)
Record best_matching (P : matching) (amount : nat -> Q) (chosen : nat -> bool) (total : Q) := {
  matching_feasible : is_matching P amount;
  matching_total : matched P amount == total;
  matching_best : forall other, is_matching P other -> matched P other <= total;
  matching_cover : add_up_to (cover_limits P chosen) total
}.

Definition unbounded_matching (P : matching) : Prop :=
  forall bound, exists amount, is_matching P amount /\ bound < matched P amount.
