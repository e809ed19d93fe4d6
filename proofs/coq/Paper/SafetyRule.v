(** The safety rule: the checker's conditions on single arcs imply Definition 2.5.

    So the checker can confirm that r is safe without computing a maximum flow.
    Paper/SafetyConditions.v has the conditions. *)

From ExactFlow Require Export Paper.SafetyConditions Paper.Proofs.CheckedSafety.

Section Statements.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (n : Q) (u : arc pair -> option Q) (G : list pair) (it : iterate node pair).

(** In the first iterate r is the residual capacity. That is safe, and has the margin. *)
Theorem safety_at_start nu :
  is_nu G u nu -> is_flow G u (flow it) -> (forall e, safe it e = residual u (flow it) e) ->
  is_safe G u (flow it) (safe it) /\ forall e, In e (arcs G) -> has_margin n u it e.
Proof.
  intros is_value feasible whole. pose proof (residual_nonnegative G u _ feasible) as nonneg.
  assert (margin : forall e, In e (arcs G) -> has_margin n u it e).
  { intros e ?%nonneg. unfold has_margin. rewrite whole. auto using at_most_refl. }
  split; [|assumption].
  apply (lemma_2_6 G u (flow it) (safe it) nu); trivial; try (intros e; apply margin).
  destruct (nu_attained _ _ _ is_value) as (best & best_feasible & worth). exists best.
  split; [split; [assumption | now apply nu_eq with nu]|].
  intros e listed. rewrite whole, fits_residual.
  eapply fits_le; [|now apply best_feasible with (e := e)]. lra.
Qed.

(** Each later iterate is safe too, and hands the margin on. *)
Theorem safety_rule added dropped it' x_hat delta nu :
  let G' := G ++ added in
  1 <= n -> is_nu G' u nu ->
  (* The next ε comes from δ, and falls. *)
  0 <= delta -> accuracy it' == py_accuracy_after n delta ->
  py_falls_enough (py_scale_of n (accuracy it)) (accuracy it') = true ->
  (* The next flow is ε'-optimal. *)
  is_flow G' u (flow it') -> nu - accuracy it' <= value G' (flow it') ->
  (* The flow with y added is δ-optimal. It may use cover arcs that are then dropped. *)
  is_flow (G' ++ dropped) u x_hat -> nu - delta <= value (G' ++ dropped) x_hat ->
  (forall p, In p dropped -> is_cover_arc n u G it p) ->
  has_shortcuts G added it' ->
  (* The conditions on single arcs. *)
  (forall e, In e (arcs G') ->
     passes_rules n u G it it' x_hat delta e \/ left_alone n u it it' e) ->
  is_safe G' u (flow it') (safe it') /\ forall e, In e (arcs G') -> has_margin n u it' e.
Proof. intros G' **. now apply checked_safe with it x_hat delta dropped nu. Qed.

End Statements.
