(** Acyclic basic flows, and what ApproxFlow may return (Definition 2.7). *)

From ExactFlow Require Export Paper.Instance.

Section Definitions.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Implicit Types (G : list pair) (e : arc pair) (u : arc pair -> option Q) (x y : pair -> Q).

(** The arcs that carry flow form no directed cycle. *)
Definition acyclic G x : Prop :=
  forall e, In e (arcs G) -> 0 < net x e -> ~ reaches G (fun e => 0 < net x e) (head e) (tail e).

(** The pair carries flow, and neither of its arcs is full. *)
Definition partly_filled u x (p : pair) : Prop :=
  ~ x p == 0 /\
  ~ at_most (residual u x (p, true)) (Some 0) /\ ~ at_most (residual u x (p, false)) (Some 0).

(** No member closes a cycle of members, whatever their directions. *)
Definition forest G (member : pair -> Prop) : Prop :=
  forall p, In p G -> member p -> ~ reaches G (fun e => member (fst e) /\ fst e <> p) (lo p) (hi p).

(** The partly filled pairs form a forest, in which s and t lie apart. The paper defines a basic
    flow as a vertex of the polyhedron, and uses only this property of it, Lemma 2.2 (iii). *)
Definition basic G u x : Prop :=
  forest G (partly_filled u x) /\ ~ reaches G (fun e => partly_filled u x (fst e)) s t.

(** Definition 2.7, where [bottleneck] is the residual capacity of the arc e*. Mended: it may be 0
    with no such arc. *)
Record approximates G u (M : Q) y (bottleneck : Q) : Prop := {
  approximate_flow : is_flow G u y;
  approximate_acyclic : acyclic G y;
  approximate_basic : basic G u y;
  approximate_arc : bottleneck == 0 \/
    exists e room, In e (arcs G) /\ residual u y e = Some room /\ room == bottleneck;
  approximate_value : exists nu, is_nu G u nu /\
    let m := size (arcs G) in let missing := nu - value G y in
    missing <= m * bottleneck /\ bottleneck <= missing /\ m * missing <= nu / M
}.

End Definitions.

(** A set of numbers closed under subtraction, and so under addition: for Lemma 2.2 (iv). *)
Record is_group (K : Q -> Prop) : Prop := {
  group_eq : forall a b, a == b -> K a -> K b;
  group_zero : K 0;
  group_sub : forall a b, K a -> K b -> K (a - b)
}.
