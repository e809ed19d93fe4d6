(** The statements of the paper about witness lists: Lemmas 3.3, 7.2 and 6.8.

    Paper/Witnesses.v has the definitions. *)

From ExactFlow Require Export Paper.Witnesses Paper.Proofs.Routing.

Section Statements.
Context {node : Type} `{Comparable node}.
Variable L : list (entry node).
Hypothesis valid : is_witness_list L.

(** Lemma 3.3: an entry's walk leads from its origin to its target, on base arcs listed no later. *)
Theorem lemma_3_3 later this earlier : L = later ++ this :: earlier ->
  is_walk (origin this) (walk L (ends this)) (target this) /\
  incl (walk L (ends this)) (base_arcs (this :: earlier)).
Proof.
  intros ->. destruct (later_entries later _ (ends this) valid (in_eq _ _)) as [so_far ->].
  split; [apply walk_is_walk; [assumption | now left] | apply walk_on_base_arcs].
Qed.

(** Lemma 7.2: the walks of a rooted list are paths. *)
Theorem lemma_7_2 : rooted L -> path_structured L.
Proof. now apply rooted_paths. Qed.

Variable is_reverse : node * node -> bool.
Hypothesis reverses : valid_reverses is_reverse L.

(** Lemma 6.8, without its running time: WitRoute has the same result as moving each load along
    its whole walk. *)
Theorem lemma_6_8 g ab : route_along_walks is_reverse L g ab == wit_route is_reverse L g ab.
Proof. now apply route_along_walks_is_route. Qed.

(** Section 5.2: WitRoute changes the excess of no node, and leaves no load on a reverse arc or a
    derived entry. *)
Theorem wit_route_reroutes g :
  (forall v, load_excess L (wit_route is_reverse L g) v == load_excess L g v) /\
  (forall this, In this L -> is_reverse (ends this) = true \/ is_base this = false ->
     wit_route is_reverse L g (ends this) == 0).
Proof. auto using route_keeps_excess, route_empties. Qed.

End Statements.
