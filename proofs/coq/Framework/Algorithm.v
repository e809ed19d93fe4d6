(** Algorithm 1, Max-Flow, as mended: Initialize and the while loop.

    One iteration is a relation, [step], because the paper leaves choices open: the transitive
    cover, the result of ApproxFlow, the order of PostProcess, and the order of the merges. The
    relation allows them all. Its premises are the specifications of the cover and of ApproxFlow,
    and say nothing of the next state but how it is computed. *)

From ExactFlow Require Export Framework.Subroutines Paper.Auxiliary Paper.BasicFlows.

(** One component joins another. *)
Record merge := Merge {
  (** the nodes that get a new root *)
  moved : list nat;
  (** their new root *)
  into : nat;
  (** the tree arc, from a moved node to the other component *)
  link : arc pair;
  (** whether the tree may use both arcs of that pair *)
  two_way : bool
}.

(** What an iteration leaves for the rerouting at the end. *)
Record round := Round {
  (** the cover arcs that stay as extension arcs *)
  kept : list pair;
  (** the walk that the witness list gives for each of them *)
  walk : pair -> list (arc pair);
  merges : list merge
}.

Definition shortcuts_of (m : merge) : list pair := map (fun v => Shortcut v (into m)) (moved m).

(** The pairs that an iteration adds to the graph. *)
Definition added_in (one : round) : list pair := kept one ++ flat_map shortcuts_of (merges one).

(** The arcs lead, one after the other, from [a] to [b]. *)
Fixpoint is_walk (a b : nat) (path : list (arc pair)) : Prop :=
  match path with
  | [] => a = b
  | e :: rest => tail e = a /\ is_walk (head e) b rest
  end.

Section Definitions.
Context `{Problem}.
Implicit Types (p : pair) (e : arc pair) (x y : pair -> Q) (st : state) (cover : list (nat * nat)).

(** * Initialize

    [forward p] says which arc of [p] is filled. It must be a finite one. *)

Definition fills_finite (forward : pair -> bool) : Prop :=
  forall p, In p input_graph -> u (p, forward p) <> None.

Definition filled (forward : pair -> bool) p : Q :=
  match p with
  | Input a b =>
      only_if ((a <? b) && (b <? node_count))%nat
        (if forward p then finite_part (u (p, true)) else - finite_part (u (p, false)))
  | _ => 0
  end.

(** Each inner node returns its surplus to [s], or covers its deficit from [t]. *)
Definition balancing x : list (arc pair * Q) :=
  flat_map (fun v => let surplus := excess input_graph x v in
                     [(reverse (from_source v), Qmax 0 surplus);
                      (reverse (to_sink v), Qmax 0 (- surplus))])
           (filter is_inner nodes).

Definition initialize (forward : pair -> bool) : state := {|
  graph := input_graph;
  flows := send_all (balancing (filled forward)) (filled forward);
  limit := fun _ => None;
  eps := sum (fun e => finite_part (u e)) (arcs input_graph);
  roots := fun v => v;
  age := 0
|}.

(** * The essential arcs, and δ1 *)

Definition is_abundant st : arc pair -> Prop := abundant n u (flows st) (eps st).

Definition is_essential_root st : nat -> Prop := essential_root n u (graph st) (iterate_of st).

Definition essential_pairs st : list pair :=
  filter (fun p => essentialb n u (iterate_of st) (p, true)) (graph st).

(** The arcs between components whose residual capacity is below Γ⁻⁵ε. *)
Definition small_arcs st : list (arc pair) :=
  let floor := shrunk n 5 (eps st) in
  filter (fun e => betweenb (iterate_of st) e && negb (fitsb floor (residual u (flows st) e)))
         (arcs (graph st)).

Definition delta_1 st : Q := n * n * fold_right Qmax 0 (map (room (flows st)) (small_arcs st)).

(** * The transitive cover *)

(** The arcs of the cover, the paper's H, as pairs that this iteration may add. *)
Definition as_pairs st cover : list pair :=
  map (fun ends => Extension (age st) (fst ends) (snd ends)) cover.

(** Definition 3.4: the witness list has a walk for each arc of the cover. The walk repeats no arc,
    as it is a path. It has no shortcut, as the cover is given none. *)
Record witnessed st cover (walk : pair -> list (arc pair)) : Prop := {
  cover_distinct : NoDup cover;
  cover_walks : forall p, In p (as_pairs st cover) ->
    is_walk (lo p) (hi p) (walk p) /\ NoDup (walk p);
  cover_abundant : forall p e, In p (as_pairs st cover) -> In e (walk p) ->
    In e (arcs (graph st)) /\ is_abundant st e /\ is_shortcut (fst e) = false
}.

(** * CreateAuxInstance and ApproxFlow

    Mended: the auxiliary instance lives on roots, and lacks the cover arcs inside a component. *)

Definition on_roots st : Ends nat pair := {| lo p := roots st (lo p); hi p := roots st (hi p) |}.

Definition new_pairs st cover : list pair :=
  filter (fun p => betweenb (iterate_of st) (p, true)) (as_pairs st cover).

Definition auxiliary_graph st cover : list pair := essential_pairs st ++ new_pairs st cover.

Definition is_new st p : bool := match p with Extension k _ _ => same k (age st) | _ => false end.

(** The capacities are r on the essential pairs, and u on the new ones. *)
Definition auxiliary_u st e : option Q := if is_new st (fst e) then u e else safe_capacity st e.

(** The cover, the flow y, and the residual capacity of e* that ApproxFlow returns with it. *)
Inductive solves st : list (nat * nat) -> (pair -> list (arc pair)) -> (pair -> Q) -> Q -> Prop :=
  | solved cover walk y bottleneck :
      is_essential_root st s -> is_essential_root st t ->
      is_cover n (graph st) u (iterate_of st) cover -> witnessed st cover walk ->
      @approximates _ _ (on_roots st) _ _
        (auxiliary_graph st cover) (auxiliary_u st) (Gamma n ^ 5) y bottleneck ->
      solves st cover walk y bottleneck
  | skipped walk :
      ~ (is_essential_root st s /\ is_essential_root st t) -> solves st [] walk (fun _ => 0) 0.

(** δ = δ1 + δ2 *)
Definition loss st cover (bottleneck : Q) : Q :=
  delta_1 st + size (arcs (auxiliary_graph st cover)) * bottleneck.

(** * From y to the next ε *)

(** Add the cover arcs, and then y. Mended: its flow also goes over the shortcuts at both ends. *)
Definition add_flow st cover y : state :=
  State (graph st ++ new_pairs st cover)
        (fold_right (fun p => route (roots st) (p, true) (y p)) (flows st)
            (auxiliary_graph st cover))
        (limit st) (eps st) (roots st) (age st).

(** [order] lists the pairs that PostProcess is given, each once, by one of its arcs. *)
Definition is_order st cover (order : list (arc pair)) : Prop :=
  NoDup (map fst order) /\
  forall p, In p (map fst order) <->
    In p (auxiliary_graph st cover) /\ is_boundary (roots st) p = false.

(** The cover arcs that still carry flow. *)
Definition in_use st cover x : list pair :=
  filter (fun p => negb (Qle_bool (x p) 0)) (new_pairs st cover).

(** Add y, call PostProcess, delete the cover arcs without flow, and set ε to 2n²δ. *)
Definition improve st cover y (delta : Q) (order : list (arc pair)) : state :=
  let processed := post_process delta order (add_flow st cover y) in
  State (graph st ++ in_use st cover (flows processed)) (flows processed) (limit processed)
        (2 * n * n * delta) (roots st) (S (age st)).

(** * Updating the components

    Mended: two components merge at a time, over any arc that is abundant at that moment, and
    RemoveRoot follows at once. *)

Definition removed_root st (m : merge) : nat := roots st (tail (link m)).

Record may_merge st (m : merge) : Prop := {
  link_listed : In (link m) (arcs (graph st));
  moved_members : moved m = members (roots st) (removed_root st m);
  into_root : into m = roots st (head (link m));
  removed_inner : is_inner (removed_root st m) = true;
  roots_differ : removed_root st m <> into m;
  (** The pair is free, or else it has an abundant arc from the side of [s], or to that of [t]. *)
  link_forward : is_abundant st (link m) \/ two_way m = false /\ into m = s;
  link_backward : is_abundant st (reverse (link m)) \/ two_way m = false /\ into m = t;
  (** Of two inner components, the larger keeps its root. *)
  larger_stays : is_inner (into m) = true ->
    (length (moved m) <= length (members (roots st) (into m)))%nat
}.

Inductive merged : state -> list merge -> state -> Prop :=
  | merged_none st : merged st [] st
  | merged_one st m later st' :
      may_merge st m -> merged (remove_root (removed_root st m) (into m) st) later st' ->
      merged st (m :: later) st'.

(** Merge for as long as possible. Mended: not at ε = 0, where every arc would be abundant. *)
Definition updated st (ms : list merge) st' : Prop :=
  merged st ms st' /\ (eps st == 0 -> ms = []) /\ (0 < eps st -> forall m, ~ may_merge st' m).

(** * The loop *)

Inductive step st : round -> state -> Prop :=
  | iteration cover walk y bottleneck order ms st' :
      solves st cover walk y bottleneck ->
      is_order st cover order ->
      let improved := improve st cover y (loss st cover bottleneck) order in
      updated improved ms st' ->
      step st (Round (in_use st cover (flows improved)) walk ms) st'.

(** Any number of iterations, with their rounds in order. The loop goes on while ε > 0. *)
Inductive steps : state -> list round -> state -> Prop :=
  | steps_none st : steps st [] st
  | steps_more st first st' later last :
      0 < eps st -> step st first st' -> steps st' later last -> steps st (first :: later) last.

(** The loop cannot go on for ever from this state, whatever is chosen. *)
Inductive always_ends st : Prop :=
  | ends : (forall first st', 0 < eps st -> step st first st' -> always_ends st') -> always_ends st.

End Definitions.
