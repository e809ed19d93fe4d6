(** The input of Algorithm 1, and the arcs that the algorithm adds to it.

    Section 2 of the paper assumes a normal form, which docs/certificates.md spells out. Its nodes
    are the numbers below n, with s = 0 and t = 1. Parallel arcs of the input have been merged, so
    there is one pair for any two nodes. Where the input has no arc, the capacity is 0. The pairs
    that the algorithm adds may be parallel to these, and to each other. *)

From ExactFlow Require Export Paper.Iterates.

(** The number of nodes, and the capacity from each node to each other. *)
Class Problem := { node_count : nat; input_capacity : nat -> nat -> option Q }.

#[global] Instance terminals : Terminals nat := { s := 0%nat; t := 1%nat; s_is_not_t := O_S 0 }.

(** The three kinds of pairs. An extension pair is named after the iteration that adds it. *)
Inductive pair :=
  | Input (lower higher : nat)
  | Extension (iteration from to : nat)
  | Shortcut (member root : nat).

#[global] Instance pair_ends : Ends nat pair := {
  lo p := match p with Input a _ | Extension _ a _ | Shortcut a _ => a end;
  hi p := match p with Input _ b | Extension _ _ b | Shortcut _ b => b end
}.

(** Pairs can be told apart, and quickly enough to replay a run. *)
Definition equal_pairs (p q : pair) : bool :=
  match p, q with
  | Input a b, Input a' b' | Shortcut a b, Shortcut a' b' => (a =? a') && (b =? b')
  | Extension k a b, Extension k' a' b' => (k =? k') && (a =? a') && (b =? b')
  | _, _ => false
  end%nat.

Lemma equal_pairs_spec p q : p = q <-> equal_pairs p q = true.
Proof. destruct p, q; simpl; rewrite ?andb_true_iff, ?Nat.eqb_eq; intuition congruence. Qed.

#[global] Instance comparable_pairs : Comparable pair.
Proof.
  intros p q. destruct (equal_pairs p q) eqn:test; [left | right].
  all: abstract (rewrite equal_pairs_spec; congruence).
Defined.

(** The kind of a pair *)
Definition of_input (p : pair) : bool := match p with Input _ _ => true | _ => false end.
Definition of_cover (p : pair) : bool := match p with Extension _ _ _ => true | _ => false end.
Definition is_shortcut (p : pair) : bool := match p with Shortcut _ _ => true | _ => false end.

(** The node is neither [s] nor [t]. *)
Definition is_inner (v : nat) : bool := (2 <=? v)%nat.

(** The arcs (s, v) and (v, t) of an inner node. *)
Definition from_source (v : nat) : arc pair := (Input 0 v, true).
Definition to_sink (v : nat) : arc pair := (Input 1 v, false).

Section Definitions.
Context `{Problem}.

Definition nodes : list nat := seq 0 node_count.

(** The number of nodes, as a rational. *)
Definition n : Q := size nodes.

(** The paper's G°. *)
Definition input_graph : list pair := flat_map (fun b => map (fun a => Input a b) (seq 0 b)) nodes.

(** An extension pair is infinite forwards, and a shortcut is infinite both ways. *)
Definition u (e : arc pair) : option Q :=
  match fst e with
  | Input _ _ => input_capacity (tail e) (head e)
  | Extension _ _ _ => if snd e then None else Some 0
  | Shortcut _ _ => None
  end.

(** What the analysis assumes of the input. It follows that the instance is bounded. *)
Class Normal : Prop := {
  enough_nodes : (4 <= node_count)%nat;
  input_nonnegative : nonnegative input_graph u;
  one_way_infinite : forall p, In p input_graph -> u (p, true) <> None \/ u (p, false) <> None;
  no_direct_arc : u (Input 0 1, true) = Some 0 /\ u (Input 0 1, false) = Some 0;
  (** Assumption (1) of the paper: the arcs (v, s) and (t, v) are infinite. *)
  infinite_returns : forall v, In v nodes -> is_inner v = true ->
    u (reverse (from_source v)) = None /\ u (reverse (to_sink v)) = None
}.

End Definitions.
