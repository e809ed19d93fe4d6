(** The auxiliary instance of one iteration (Algorithm 2, CreateAuxInstance).

    Mended: it lives on roots. An arc (a, b) stands for (root a, root b), so it needs no
    shortcuts. *)

From Coq Require Import Relations.
From ExactFlow Require Flows.Network.
From ExactFlow Require Export Paper.Section4.

Section Definitions.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Variables (n : Q) (G : list pair) (u : arc pair -> option Q) (it : iterate node pair).

Notation abundant_path := (reaches G (abundant n u (flow it) (accuracy it))).

(** Definition 3.1: a transitive cover of the essential roots, in the graph of abundant arcs. *)
Record is_cover (cover : list (node * node)) : Prop := {
  cover_sound : forall a b, In (a, b) cover -> abundant_path a b;
  cover_complete : forall a b, essential_root n u G it a -> essential_root n u G it b ->
    abundant_path a b -> clos_refl_trans node (fun v w => In (v, w) cover) a b
}.

(** The essential arcs with their safe capacities, and the arcs of the cover without a limit.
    [essentialb] decides Definition 4.7 ([essentialb_spec]). *)
Definition auxiliary (cover : list (node * node)) : Network.network node :=
  let on_roots a b := Network.Arc (root it a) (root it b) in
  Network.Network
    (map (fun e => on_roots (tail e) (head e) (safe it e)) (filter (essentialb n u it) (arcs G)) ++
     map (fun ends => on_roots (fst ends) (snd ends) None) cover)
    s t.

(** At most n² pairs join two components. The paper takes this for granted, and with many parallel
    arcs Lemma 6.3 is false. See [normal_form_has_few_pairs]. *)
Definition few_pairs : Prop := size (filter (fun p => betweenb it (p, true)) G) <= n * n.

End Definitions.
