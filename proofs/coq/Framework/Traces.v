(** What it means that a trace of the solver is a run of Algorithm.v.

    proofs/harness/runs turns traces into the snapshots below, and `make coq` has Coq prove [is_run]
    for each. That ties the relation to the solver, and shows that its premises can hold. *)

From ExactFlow Require Export Framework.Rerouting.

(** The value that a table gives to a key. *)
Fixpoint lookup {key value} `{Comparable key} (default : value) (table : list (key * value))
    (k : key) : value :=
  match table with
  | [] => default
  | (first, found) :: rest => if same k first then found else lookup default rest k
  end.

(** An iterate, as the trace states it. What a table leaves out is 0. *)
Record snapshot := Snapshot {
  seen_eps : Q;
  seen_added : list pair;
  seen_flows : list (pair * Q);
  seen_safe : list (arc pair * option Q);
  seen_roots : list nat;
  seen_gaps : list pair
}.

Section Definitions.
Context `{Problem}.

(** The state has exactly these pairs, flows, safe capacities and roots, and these are gap pairs.
    At ε = 0 a trace states only the first two. *)
Definition shows (st : state) (seen : snapshot) : Prop :=
  eps st == seen_eps seen /\
  graph st = input_graph ++ seen_added seen /\
  (forall p, In p (graph st) -> flows st p == lookup 0 (seen_flows seen) p) /\
  (0 < eps st ->
   map (roots st) nodes = seen_roots seen /\
   (forall e, In e (arcs (graph st)) ->
      let r := lookup (Some 0) (seen_safe seen) e in
      at_most (safe_capacity st e) r /\ at_most r (safe_capacity st e)) /\
   (forall p, In p (seen_gaps seen) -> In p (graph st) /\ gap n u (iterate_of st) (p, true))).

(** The loop goes through these iterates, and ends. *)
Inductive steps_through : state -> list snapshot -> list round -> state -> Prop :=
  | through_last st seen : shows st seen -> eps st == 0 -> steps_through st [seen] [] st
  | through_more st seen first st' trace later last :
      shows st seen -> 0 < eps st -> step st first st' -> steps_through st' trace later last ->
      steps_through st (seen :: trace) (first :: later) last.

(** The input is in normal form, and Algorithm 1 can go through these iterates to this answer. *)
Definition is_run (trace : list snapshot) (answer : list (pair * Q)) : Prop :=
  Normal /\ exists forward rounds last,
    fills_finite forward /\ steps_through (initialize forward) trace rounds last /\
    forall p, In p input_graph -> reroute rounds (flows last) p == lookup 0 answer p.

End Definitions.
