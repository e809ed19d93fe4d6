(** Section 4 of the paper: arc types, free components, valid iterates and valid successors.

    [n] is the number of nodes, and [eps] is the accuracy ε. The places where a definition had to
    be mended are marked, and docs/paper-differences.md gives the reasons. *)

From ExactFlow Require Export Paper.Instance.

(** Γ *)
Definition Gamma (n : Q) : Q := 4 * n * n.

(** [shrunk n k eps] is ε times Γ to the power -k. *)
Definition shrunk (n : Q) (k : Z) (eps : Q) : Q := eps / Gamma n ^ k.

(** The paper's (f, r, ε, R). A node is in R if it is its own [root]. *)
Record iterate (node pair : Type) := Iterate {
  flow : pair -> Q;
  safe : arc pair -> option Q;
  accuracy : Q;
  root : node -> node
}.
Arguments Iterate {node pair}. Arguments flow {node pair}. Arguments safe {node pair}.
Arguments accuracy {node pair}. Arguments root {node pair}.

Section Definitions.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Variables (n : Q) (u : arc pair -> option Q).
Implicit Types (G : list pair) (e : arc pair) (x : pair -> Q) (eps : Q) (it : iterate node pair).

(** * Definition 4.1: arc types *)

Definition abundant x eps e : Prop := fits (Gamma n * eps) (residual u x e).

Definition free x eps e : Prop := abundant x eps e /\ abundant x eps (reverse e).

(** * Definition 4.5: free components

    Two nodes are in one component if they have the same root. *)

Record are_roots G x eps (root : node -> node) : Prop := {
  root_of_root : forall v, root (root v) = root v;
  component_of_s : forall v, root v = s <-> reaches G (abundant x eps) s v;
  component_of_t : forall v, root v = t <-> reaches G (abundant x eps) v t;
  other_components : forall v w, root v <> s -> root v <> t ->
    root v = root w <-> reaches G (free x eps) v w
}.

(** The arc joins two components. *)
Definition between it e : Prop := root it (tail e) <> root it (head e).

Definition inner_root it (v : node) : Prop := root it v = v /\ v <> s /\ v <> t.

(** * Gap arcs and boundary arcs *)

Definition saturated x e : Prop := at_most (residual u x e) (Some 0).

(** The residual capacity is at least r + 2Γ⁻²ε. Mended: an infinite one always is. *)
Definition has_gap it e : Prop :=
  at_most (raised (safe it e) (2 * shrunk n 2 (accuracy it))) (residual u (flow it) e).

Definition gap it e : Prop := between it e /\ has_gap it e /\ has_gap it (reverse e).

(** Says which pairs belong to the input. Added pairs may be parallel to them. *)
Variable is_input : pair -> bool.

(** An arc of the input that joins [s] or [t] to an inner root, in either direction. *)
Definition boundary it e : Prop :=
  is_input (fst e) = true /\
  ((tail e = s \/ tail e = t) /\ inner_root it (head e) \/
   (head e = s \/ head e = t) /\ inner_root it (tail e)).

(** * Definition 4.6: valid iterates *)

Record valid_iterate G it : Prop := {
  (** (A) *)
  iterate_optimal : is_near_optimal G u (accuracy it) (flow it);
  (** (B) *)
  iterate_safe : is_safe G u (flow it) (safe it);
  (** (C) *)
  iterate_bound_or_gap : forall e, In e (arcs G) -> between it e ->
    saturated (flow it) e \/ saturated (flow it) (reverse e) \/ gap it e \/ boundary it e;
  (** (D) *)
  iterate_one_way : forall e e', In e (arcs G) -> In e' (arcs G) ->
    boundary it e -> boundary it e' -> tail e = s -> head e = tail e' -> head e' = t ->
    saturated (flow it) e \/ saturated (flow it) e';
  (** (E) *)
  iterate_roots : are_roots G (flow it) (accuracy it) (root it)
}.

(** * Definition 4.7: essential arcs and roots *)

(** The amount lies in the band from Γ⁻⁵ε up to, but not including, Γε. *)
Definition in_band eps (amount : option Q) : Prop :=
  fits (shrunk n 5 eps) amount /\ ~ fits (Gamma n * eps) amount.

Definition essential it e : Prop :=
  between it e /\
  (in_band (accuracy it) (residual u (flow it) e) \/
   in_band (accuracy it) (residual u (flow it) (reverse e))).

Definition essential_root G it (v : node) : Prop :=
  exists e, In e (arcs G) /\ essential it e /\ root it (tail e) = v.

(** The same as tests that can be computed, for making lists of such arcs. *)
Definition betweenb it e : bool := negb (same (root it (tail e)) (root it (head e))).

Definition in_bandb eps (amount : option Q) : bool :=
  fitsb (shrunk n 5 eps) amount && negb (fitsb (Gamma n * eps) amount).

Definition essentialb it e : bool :=
  betweenb it e &&
  (in_bandb (accuracy it) (residual u (flow it) e) ||
   in_bandb (accuracy it) (residual u (flow it) (reverse e))).

(** * Definition 4.9: valid successors *)

(** Conditions (A) and (B), from [it] in [G] to [it'] in [G ++ added]. They make sense for the last
    iterate too, which has ε = 0 and no components. Mended: (B) bounds the change in net flow. *)
Record stays_near G (added : list pair) it it' : Prop := {
  accuracy_falls : accuracy it' <= shrunk n 3 (accuracy it);
  old_arcs_near : forall e, In e (arcs G) ->
    net (flow it') e - net (flow it) e <=
      capped (safe it e) (accuracy it) + shrunk n 2 (accuracy it);
  new_arcs_near : forall e, In e (arcs added) -> net (flow it') e <= 3 * accuracy it
}.

Record valid_successor G (added : list pair) it it' : Prop := {
  successor_admissible : is_admissible G u added;
  successor_of_valid : valid_iterate G it;
  successor_valid : valid_iterate (G ++ added) it';
  successor_near : stays_near G added it it'
}.

End Definitions.
