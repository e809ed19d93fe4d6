(** Terms that the problems of this folder share.

    Each file here states one kind of problem as its user sees it, with no network behind it, and
    what a right answer to it is. [Theorems.v] says that the checker accepts only right answers. *)

From ExactFlow Require Export Flows.Network.

(** Every problem has a table of nodes and a table of arcs, whose rows count from 0. Rows may be
    parallel, and they may be loops. *)
Record graph := Graph { node_count : nat; row_count : nat; from : nat -> nat; to : nat -> nat }.

Definition nodes (G : graph) : list nat := seq 0 (node_count G).
Definition rows (G : graph) : list nat := seq 0 (row_count G).

(** Both ends of each row are nodes. *)
Definition ends_in_range (G : graph) : Prop :=
  forall e, In e (rows G) -> In (from G e) (nodes G) /\ In (to G e) (nodes G).

(** The limits are all finite, and this is their total. *)
Definition add_up_to (limits : list (option Q)) (total : Q) : Prop :=
  ~ In None limits /\ sum finite_part limits == total.

(** A certificate lists amounts in an order that the format fixes. Given that order as a [layout],
    this is the amount of one item, or 0 if it has none. *)
Fixpoint amount_at {T} `{Comparable T} (layout : list T) (amounts : list Q) (item : T) : Q :=
  match layout, amounts with
  | first :: layout, amount :: amounts =>
      if same first item then amount else amount_at layout amounts item
  | _, _ => 0
  end.
