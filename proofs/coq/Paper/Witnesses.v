(** Witness lists (Definitions 3.2 and 7.1), and the rerouting along them (Algorithm 4).

    A list is written with its latest entry first, so the entries that follow one are those that the
    paper calls earlier. *)

From ExactFlow Require Export Flows.Sums Flows.Equality.

(** The paper's (a, b, w): a way from a to b, through w. *)
Record entry (node : Type) := Entry { origin : node; target : node; witness : node }.
Arguments Entry {node}. Arguments origin {node}. Arguments target {node}. Arguments witness {node}.

Section Definitions.
Context {node : Type} `{Comparable node}.
Implicit Types (L : list (entry node)) (this : entry node) (ab : node * node).

Definition ends this : node * node := (origin this, target this).
Definition first_part this : node * node := (origin this, witness this).
Definition second_part this : node * node := (witness this, target this).

(** A base entry stands for an arc. Any other is derived from its two parts. *)
Definition is_base this : bool := same (witness this) (target this).

(** The transitive arcs of the list, and the arcs of the list. *)
Definition transitive_arcs L : list (node * node) := map ends L.
Definition base_arcs L : list (node * node) := map ends (filter is_base L).

(** * Definition 3.2 *)

Fixpoint is_witness_list L : Prop :=
  match L with
  | [] => True
  | this :: earlier =>
      is_witness_list earlier /\ origin this <> target this /\
      ~ In (ends this) (transitive_arcs earlier) /\
      (is_base this = false ->
       In (first_part this) (transitive_arcs earlier) /\
       In (second_part this) (transitive_arcs earlier))
  end.

(** The arcs that the entry for [ab] stands for. *)
Fixpoint walk L ab : list (node * node) :=
  match L with
  | [] => []
  | this :: earlier =>
      if negb (same (ends this) ab) then walk earlier ab
      else if is_base this then [ab]
      else walk earlier (first_part this) ++ walk earlier (second_part this)
  end.

(** The steps lead from [a] to [b], each starting where the one before it ends. *)
Fixpoint is_walk (a : node) (steps : list (node * node)) (b : node) : Prop :=
  match steps with
  | [] => a = b
  | (from, to) :: rest => from = a /\ is_walk to rest b
  end.

(** A path is a walk that visits no node twice. *)
Definition is_path (a : node) (steps : list (node * node)) (b : node) : Prop :=
  is_walk a steps b /\ NoDup (a :: map snd steps).

Definition path_structured L : Prop :=
  forall a b, In (a, b) (transitive_arcs L) -> is_path a (walk L (a, b)) b.

(** * Definition 7.1 *)

Fixpoint out_rooted L ab : Prop :=
  match L with
  | [] => False
  | this :: earlier =>
      if negb (same (ends this) ab) then out_rooted earlier ab
      else is_base this = true \/
           out_rooted earlier (first_part this) /\ In (second_part this) (base_arcs earlier)
  end.

Fixpoint in_rooted L ab : Prop :=
  match L with
  | [] => False
  | this :: earlier =>
      if negb (same (ends this) ab) then in_rooted earlier ab
      else is_base this = true \/
           In (first_part this) (base_arcs earlier) /\ in_rooted earlier (second_part this)
  end.

Definition rooted L : Prop :=
  forall ab, In ab (transitive_arcs L) -> out_rooted L ab \/ in_rooted L ab.

(** * Algorithm 4, WitRoute *)

(** An amount on each transitive arc. *)
Definition load := node * node -> Q.

(** Says which arcs are the reverse arcs R. *)
Variable is_reverse : node * node -> bool.

Definition opposite ab : node * node := (snd ab, fst ab).

(** Each reverse arc is a base entry. Mended: an earlier entry is for the opposite pair. *)
Fixpoint valid_reverses L : Prop :=
  match L with
  | [] => True
  | this :: earlier =>
      valid_reverses earlier /\
      (is_reverse (ends this) = true ->
       is_base this = true /\ In (opposite (ends this)) (transitive_arcs earlier))
  end.

(** How often the steps use an arc. *)
Definition uses (steps : list (node * node)) : load :=
  fun ab => sum (fun step => only_if (same step ab) 1) steps.

(** One unit less on the opposite arc. *)
Definition against (from : node * node) : load := fun ab => - uses [opposite from] ab.

(** Take all load off [from], and add that much of [onto]. *)
Definition move (g : load) (from : node * node) (onto : load) : load :=
  fun ab => g ab + g from * (onto ab - uses [from] ab).

(** A reverse arc takes its load off the opposite arc. A derived entry passes it to its two
    parts. *)
Fixpoint wit_route L (g : load) : load :=
  match L with
  | [] => g
  | this :: earlier =>
      wit_route earlier
        (if is_reverse (ends this) then move g (ends this) (against (ends this))
         else if is_base this then g
         else move g (ends this) (uses [first_part this; second_part this]))
  end.

(** The recursion of Lemma 6.8, in which a derived entry passes its load to its whole walk.
    Mended: the load of a reverse arc is subtracted from its opposite, not added. *)
Fixpoint route_along_walks L (g : load) : load :=
  match L with
  | [] => g
  | this :: earlier =>
      route_along_walks earlier
        (if is_reverse (ends this) then move g (ends this) (against (ends this))
         else if is_base this then g
         else move g (ends this) (uses (walk L (ends this))))
  end.

(** What the loads bring to [v], less what they take from it. *)
Definition load_excess L (g : load) (v : node) : Q :=
  sum (fun ab => (only_if (same (snd ab) v) 1 - only_if (same (fst ab) v) 1) * g ab)
      (transitive_arcs L).

End Definitions.
