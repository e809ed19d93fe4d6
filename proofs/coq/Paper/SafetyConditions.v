(** The checker's conditions on single arcs, for the step from [it] in [G] to [it'] in [G ++ added].

    The [py_] functions are translated from the checker's trace/bounds.py. [x_hat] is the flow with
    y added, before PostProcess, and [delta] is its accuracy δ. Paper/SafetyRule.v has the
    theorem. *)

From ExactFlow Require Export Generated.Trace.Bounds Paper.Iterates.

Section Definitions.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Variables (n : Q) (u : arc pair -> option Q).

(** What an iterate hands on to the next: r lies between 0 and the residual capacity, and is all of
    that or at least Γ⁻³ε. *)
Definition has_margin (it : iterate node pair) (e : arc pair) : Prop :=
  fits 0 (safe it e) /\ at_most (safe it e) (residual u (flow it) e) /\
  (at_most (residual u (flow it) e) (safe it e) \/ fits (shrunk n 3 (accuracy it)) (safe it e)).

Variables (G added : list pair) (it it' : iterate node pair) (x_hat : pair -> Q) (delta : Q).

(** The rules [safe-bounds], [safe-enough] and [safe-detours] accept the arc. *)
Record passes_rules (e : arc pair) : Prop := {
  passes_bounds : py_safe_fits (residual u (flow it') e) (safe it' e) = true;
  passes_enough :
    let sent := x_hat (fst e) - flow it (fst e) in
    let growth := flow it' (fst e) - flow it (fst e) in
    let needed := py_safe_needed delta (accuracy it') (py_undone_on (negb (snd e)) sent growth) in
    py_safe_suffices (residual u (flow it') e) (safe it' e) needed = true;
  passes_detours : In e (arcs G) -> between it' e ->
    py_is_abundant (py_scale_of n (accuracy it)) (residual u (flow it) e) = true ->
    py_safe_for_detours (safe it' e) (accuracy it') = true
}.

(** The checker does not look at an arc whose flow and safe capacity stay as they were. *)
Definition left_alone (e : arc pair) : Prop :=
  flow it' (fst e) == flow it (fst e) /\ safe it' e = safe it e /\ has_margin it e.

(** Shortcuts, whose safe capacity is infinite, join each node to its root in both directions. *)
Definition has_shortcuts : Prop :=
  let joined := reaches (G ++ added) (fun e => safe it' e = None) in
  forall v, joined v (root it' v) /\ joined (root it' v) v.

(** A cover arc that is not kept. It is one-way, and follows a path of abundant arcs. *)
Definition is_cover_arc (p : pair) : Prop :=
  u (p, false) = Some 0 /\ reaches G (abundant n u (flow it) (accuracy it)) (lo p) (hi p).

End Definitions.
