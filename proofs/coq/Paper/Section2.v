(** The statements of the paper about flows and cuts: Theorem 2.1, Lemmas 2.4, 2.6 and A.2.

    They allow parallel and infinite arcs. Paper/Instance.v defines the terms. *)

From ExactFlow Require Export Paper.Instance Paper.Proofs.Values.

Section Statements.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (G : list pair) (u : arc pair -> option Q).

(** Theorem 2.1: the largest value of a flow is the least capacity of a cut. One exists if any cut
    is finite, and otherwise flows grow without bound. *)
Theorem theorem_2_1 : nonnegative G u ->
  (forall nu, is_nu G u nu <->
     exists side, is_minimum_cut G u side /\ cut_capacity G u side == nu) /\
  (forall side, is_cut G u side -> exists nu, is_nu G u nu) /\
  ((forall side, ~ is_cut G u side) -> forall bound, exists x, is_flow G u x /\ bound < value G x).
Proof. eauto 6 using nu_is_least_cut, nu_exists, unbounded_without_cut. Qed.

(** After Definition 2.3: an admissible extension has the same ν. *)
Theorem admissible_extension_value added nu :
  is_nu G u nu -> is_admissible G u added -> is_nu (G ++ added) u nu.
Proof. apply admissible_keeps_nu. Qed.

(** Lemma 2.4: ν is the value of a flow, plus the ν of its residual instance. *)
Theorem lemma_2_4 x nu : nonnegative G u -> is_flow G u x ->
  is_nu G u nu <-> is_nu G (residual u x) (nu - value G x).
Proof. apply residual_value. Qed.

(** Lemma 2.6: [r] is safe exactly if some maximum flow lies within [r] of [x]. It is then the whole
    residual capacity on the arcs of each minimum cut. Mended: the bound is on the net flow. *)
Theorem lemma_2_6 x r nu :
  is_nu G u nu -> is_flow G u x ->
  nonnegative G r -> (forall e, In e (arcs G) -> at_most (r e) (residual u x e)) ->
  (is_safe G u x r <->
   exists best, is_maximum_flow G u best /\
     forall e, In e (arcs G) -> fits (net best e - net x e) (r e)) /\
  (is_safe G u x r ->
   forall side e, is_minimum_cut G u side -> In e (arcs G) -> leaves side e = true ->
   at_most (residual u x e) (r e)).
Proof. split; [now apply safe_has_maximum with nu | eauto using safe_on_minimum_cut]. Qed.

(** Some path from [s] to [t] has this capacity or more on each arc. *)
Definition has_path_of (width : Q) : Prop := reaches G (fun e => fits width (u e)) s t.

(** The largest capacity of a path from [s] to [t], or 0 if there is no path. *)
Definition is_widest (width : Q) : Prop :=
  0 <= width /\ (width == 0 \/ has_path_of width) /\
  forall other, has_path_of other -> other <= width.

(** Lemma A.2: with m arcs, the widest path has a capacity between ν / m and ν. *)
Theorem lemma_a_2 nu width : is_nu G u nu -> is_widest width ->
  width <= nu /\ nu <= size (arcs G) * width.
Proof.
  intros is_value (nonneg & attained & widest). split; [|now apply nu_le_arcs_times_width with u].
  destruct attained as [-> | path]; eauto using nu_nonneg, wide_path_le_nu.
Qed.

End Statements.
