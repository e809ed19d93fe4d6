(** What holds at the start of every iteration.

    The paper's Lemma 6.2 assumes only a valid iterate (Definition 4.6). Its proof also draws on
    facts about the algorithm's own records, which [bookkeeping] lists. Initialize establishes both,
    and every iteration keeps both. The algorithm itself refers to nothing in this file. *)

From ExactFlow Require Export Framework.Subroutines Paper.Auxiliary.

Section Definitions.
Context `{Problem}.
Implicit Types (G : list pair) (p : pair) (e : arc pair) (st : state) (root : nat -> nat).

(** The graph is the input with pairs added, and its shortcuts agree with the roots. *)
Record laid_out G root : Prop := {
  pairs_distinct : NoDup G;
  input_pairs : forall p, of_input p = true -> In p G <-> In p input_graph;
  ends_are_nodes : forall p, In p G -> (lo p < node_count /\ hi p < node_count)%nat;
  roots_are_fixed : forall v, root (root v) = root v;
  terminal_roots : forall v, is_inner v = false -> root v = v;
  shortcut_present : forall v, root v <> v -> In (Shortcut v (root v)) G;
  shortcut_inside : forall a b, In (Shortcut a b) G -> root a = root b
}.

Record bookkeeping st : Prop := {
  layout : laid_out (graph st) (roots st);
  (** A pair that is yet to be added has no flow. *)
  no_flow_outside : forall p, ~ In p (graph st) -> flows st p == 0;
  (** Each extension arc stems from an earlier iteration, and carries flow. *)
  extensions_in_use : forall k a b, In (Extension k a b) (graph st) ->
    (k < age st)%nat /\ 0 < flows st (Extension k a b);
  (** On shortcuts and boundary arcs, r is the residual capacity. *)
  unrestricted : forall e, is_shortcut (fst e) || is_boundary (roots st) (fst e) = true ->
    limit st e = None;
  (** Elsewhere r is the residual capacity, or at least ε / Γ. *)
  limits_large : forall e, In e (arcs (graph st)) -> fits (shrunk n 1 (eps st)) (limit st e)
}.

(** Room for what RemoveRoot moves. The first iterate has no finite residual capacity above ε, and
    each later one misses at most 3ε/4 of the maximum. *)
Definition has_headroom st : Prop :=
  (forall e, In e (arcs (graph st)) -> room (flows st) e <= eps st) \/
  is_near_optimal (graph st) u ((3 # 4) * eps st) (flows st).

(** The invariant of the loop, for as long as it runs. *)
Record valid st : Prop := {
  valid_accuracy : 0 < eps st;
  valid_as_iterate : valid_iterate n u of_input (graph st) (iterate_of st);
  valid_bookkeeping : bookkeeping st;
  valid_headroom : has_headroom st;
  (** At most n² pairs join two components, which δ1 relies on. *)
  valid_few_pairs : few_pairs n (graph st) (iterate_of st)
}.

End Definitions.
