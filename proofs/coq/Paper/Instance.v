(** Section 2 of the paper: instances, flows, cuts, extensions and safe capacities.

    The paper's arcs come in pairs, each arc with its reverse. A graph [G] is a list of pairs,
    which may be parallel, and an instance is a graph with capacities [u]. Where the paper has a
    flow f, we keep the net flow x(e) = f(e) - f(reverse of e), one number for each pair.

    These are not a second notion of flow and cut. Paper/AsNetwork.v proves that they are those of
    Flows/Network.v, on the network that has both arcs of each pair. *)

From ExactFlow Require Export Flows.Sums Flows.Equality Flows.Capacity.

(** Each pair joins two nodes. *)
Class Ends (node pair : Type) := { lo : pair -> node; hi : pair -> node }.

(** The source and the sink are fixed throughout. *)
Class Terminals (node : Type) := { s : node; t : node; s_is_not_t : s <> t }.

(** Arc [(p, true)] leads from [lo p] to [hi p], and [(p, false)] is its reverse. *)
Notation arc pair := (pair * bool)%type (only parsing).

Section Definitions.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Implicit Types (G : list pair) (e : arc pair) (u r : arc pair -> option Q) (x : pair -> Q).
Implicit Types (side : node -> bool).

(** * Graphs *)

Definition tail e : node := if snd e then lo (fst e) else hi (fst e).
Definition head e : node := if snd e then hi (fst e) else lo (fst e).
Definition reverse e : arc pair := (fst e, negb (snd e)).
Definition arcs G : list (arc pair) := flat_map (fun p => [(p, true); (p, false)]) G.

(** [reaches G usable a b]: usable arcs of [G] lead from [a] to [b]. *)
Inductive reaches G (usable : arc pair -> Prop) (a : node) : node -> Prop :=
  | reaches_start : reaches G usable a a
  | reaches_step e :
      reaches G usable a (tail e) -> In e (arcs G) -> usable e -> reaches G usable a (head e).

Definition nonnegative G u : Prop := forall e, In e (arcs G) -> fits 0 (u e).

(** * Flows *)

(** The net flow in the direction of [e]. *)
Definition net x e : Q := if snd e then x (fst e) else - x (fst e).

Definition excess G x (v : node) : Q :=
  sum (fun p => only_if (same (hi p) v) (x p) - only_if (same (lo p) v) (x p)) G.

Definition conserved G x : Prop := forall v, v <> s -> v <> t -> excess G x v == 0.

Record is_flow G u x : Prop := {
  flow_fits : forall e, In e (arcs G) -> fits (net x e) (u e);
  flow_conserved : conserved G x
}.

Definition value G x : Q := excess G x t.

(** [nu] is the paper's ν(G, u): the largest value of a flow. So the instance is bounded. *)
Record is_nu G u (nu : Q) : Prop := {
  nu_nonnegative : nonnegative G u;
  nu_attained : exists x, is_flow G u x /\ value G x == nu;
  nu_largest : forall x, is_flow G u x -> value G x <= nu
}.

Definition is_maximum_flow G u x : Prop := is_flow G u x /\ is_nu G u (value G x).

(** The flow is ε-optimal. *)
Definition is_near_optimal G u (eps : Q) x : Prop :=
  is_flow G u x /\ exists nu, is_nu G u nu /\ nu - eps <= value G x.

(** * Cuts *)

Definition leaves side e : bool := side (tail e) && negb (side (head e)).

(** The sum of [amount] over the arcs that leave the side. *)
Definition across G side (amount : arc pair -> Q) : Q :=
  sum (fun e => only_if (leaves side e) (amount e)) (arcs G).

(** An s-t cut of finite capacity. *)
Record is_cut G u side : Prop := {
  cut_source : side s = true;
  cut_sink : side t = false;
  cut_finite : forall e, In e (arcs G) -> leaves side e = true -> u e <> None
}.

Definition cut_capacity G u side : Q := across G side (fun e => finite_part (u e)).

(** No cut has a capacity below the amount. *)
Definition cuts_at_least G u (amount : Q) : Prop :=
  forall side, is_cut G u side -> amount <= cut_capacity G u side.

Definition is_minimum_cut G u side : Prop :=
  is_cut G u side /\ cuts_at_least G u (cut_capacity G u side).

(** * Extensions

    The extended graph is [G ++ added]. An added pair is infinite forwards. Backwards it has
    capacity 0 if it is an extension arc, and is infinite too if it is a shortcut. *)

Definition is_extension u (added : list pair) : Prop :=
  forall p, In p added -> u (p, true) = None /\ (u (p, false) = Some 0 \/ u (p, false) = None).

(** Definition 2.3: no infinite arc that is added leaves a minimum cut. *)
Definition is_admissible G u (added : list pair) : Prop :=
  is_extension u added /\
  forall side e, is_minimum_cut G u side ->
    In e (arcs added) -> u e = None -> leaves side e = false.

(** * Residual and safe capacities *)

Definition residual u x e : option Q := raised (u e) (- net x e).

(** Definition 2.5: [r] lies between 0 and the residual capacities, and has the same ν. *)
Record is_safe G u x r : Prop := {
  safe_below : forall e, In e (arcs G) -> at_most (r e) (residual u x e);
  safe_value : exists nu, is_nu G (residual u x) nu /\ is_nu G r nu
}.

End Definitions.
