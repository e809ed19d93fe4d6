(** From the checker's conditions to those of Paper/Proofs/Safety.v. *)

From ExactFlow Require Export Paper.Proofs.Bounds Paper.Proofs.Safety.
From ExactFlow Require Export Paper.SafetyConditions.

Section CheckedSafety.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (n : Q) (u : arc pair -> option Q) (G added : list pair).
Variables (it it' : iterate node pair) (x_hat : pair -> Q) (delta : Q).

Hypotheses (some_nodes : 1 <= n) (delta_nonneg : 0 <= delta).
Hypothesis next_accuracy : accuracy it' == py_accuracy_after n delta.
Hypothesis falls : py_falls_enough (py_scale_of n (accuracy it)) (accuracy it') = true.

Notation room' := (residual u (flow it')).
Notation wide := (fun e => fits (accuracy it') (safe it' e)).

(** Γ⁻³ε' ≤ δ ≤ ε' ≤ Γ⁻³ε ≤ Γε *)
Lemma accuracies_in_order :
  shrunk n 3 (accuracy it') <= delta /\ delta <= accuracy it' /\
  accuracy it' <= shrunk n 3 (accuracy it) /\ shrunk n 3 (accuracy it) <= Gamma n * accuracy it.
Proof.
  assert (next : 2 * accuracy it' == delta * Gamma n)
    by (rewrite next_accuracy; unfold py_accuracy_after, Gamma; ring).
  pose proof (proj1 (scaled_means n _ some_nodes 3 _) falls). pose proof (Gamma_large n some_nodes).
  assert (delta <= accuracy it') by nra.
  assert (nonneg : 0 <= accuracy it).
  { rewrite <- (Qmult_0_l (Gamma n ^ 3)), <- le_shrunk; trivial. lra. }
  pose proof (shrunk_2_le n some_nodes _ nonneg). pose proof (shrunk_3_le n some_nodes _ nonneg).
  repeat split; trivial; [|nra]. rewrite shrunk_le by assumption.
  setoid_replace (delta * Gamma n ^ 3) with (delta * Gamma n * (Gamma n * Gamma n)) by ring.
  rewrite <- next. assert (1 <= Gamma n * Gamma n) by nra. nra.
Qed.

(** What the proof needs of one arc. *)
Record sound_arc (e : arc pair) : Prop := {
  sound_margin : has_margin n u it' e;
  sound_enough : at_most (room' e) (safe it' e) \/ wide e \/
                 fits (net x_hat e - net (flow it') e + delta) (safe it' e);
  sound_detour : In e (arcs G) -> between it' e -> abundant n u (flow it) (accuracy it) e -> wide e
}.

Lemma passing_is_sound e : passes_rules n u G it it' x_hat delta e -> sound_arc e.
Proof.
  intros [bounds suffices%safe_suffices_means detours]. rewrite safe_fits_means in bounds.
  rewrite safe_needed_means in suffices. destruct accuracies_in_order as (margin & _). split.
  - unfold has_margin. intuition eauto using fits_le.
  - destruct suffices as [[_ [|spare]]|]; auto. right; right. revert spare. apply fits_le.
    unfold py_undone_on, net. destruct (snd e); simpl; lra.
  - rewrite is_abundant_means in detours. intros. now apply at_least_means, detours.
Qed.

Lemma left_alone_is_sound e : left_alone n u it it' e -> sound_arc e.
Proof.
  intros (same_flow & same_safe & margin). pose proof accuracies_in_order.
  assert (net (flow it') e == net (flow it) e) by (unfold net; destruct (snd e); lra).
  split; revert margin; unfold has_margin, abundant, residual; rewrite same_safe.
  all: destruct (u e), (safe it e); simpl; intuition (easy || lra).
Qed.

(** An abundant arc is wide, or lies within a component, where two shortcuts replace it. *)
Lemma abundant_path_is_wide a b :
  (forall e, In e (arcs (G ++ added)) -> sound_arc e) -> has_shortcuts G added it' ->
  reaches G (abundant n u (flow it) (accuracy it)) a b -> reaches (G ++ added) wide a b.
Proof.
  intros sound shortcuts. induction 1 as [|e _ IH old is_abundant]; [constructor|].
  assert (listed : In e (arcs (G ++ added))) by (apply in_arcs_app; now left).
  destruct (eq_dec (root it' (tail e)) (root it' (head e))) as [inside | is_between].
  - apply reaches_trans with (tail e); [assumption|].
    apply reaches_mono with (G ++ added) (fun e => safe it' e = None); [now intros ? ? ->|].
    apply reaches_trans with (root it' (tail e)); [|rewrite inside]; apply shortcuts.
  - apply reaches_step; trivial. now apply sound.
Qed.

Theorem checked_safe dropped nu :
  is_nu (G ++ added) u nu ->
  is_flow (G ++ added) u (flow it') -> nu - accuracy it' <= value (G ++ added) (flow it') ->
  is_flow ((G ++ added) ++ dropped) u x_hat ->
  nu - delta <= value ((G ++ added) ++ dropped) x_hat ->
  (forall p, In p dropped -> is_cover_arc n u G it p) -> has_shortcuts G added it' ->
  (forall e, In e (arcs (G ++ added)) ->
    passes_rules n u G it it' x_hat delta e \/ left_alone n u it it' e) ->
  is_safe (G ++ added) u (flow it') (safe it') /\
  forall e, In e (arcs (G ++ added)) -> has_margin n u it' e.
Proof.
  intros is_value feasible near hat_feasible hat_near cover_arcs shortcuts checked.
  assert (sound : forall e, In e (arcs (G ++ added)) -> sound_arc e).
  { intros e [|]%checked; auto using passing_is_sound, left_alone_is_sound. }
  split; [|now intros e []%sound].
  apply safe_by_arcs with x_hat nu (accuracy it') delta; trivial.
  - now intros e [[] _ _]%sound.
  - now intros e [(_ & ? & _) _ _]%sound.
  - intros e ?. apply hat_feasible, in_arcs_app. now left.
  - intros side has_s lacks_t is_closed. eapply Qle_trans; [exact hat_near|].
    apply (dropped_arcs_stay _ u (safe it') x_hat (accuracy it')); trivial.
    intros p []%cover_arcs. auto using abundant_path_is_wide.
  - now intros e []%sound.
Qed.

End CheckedSafety.
