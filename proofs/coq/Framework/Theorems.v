(** Algorithm 1 is correct: the statements of section 6 of the paper, as mended.

    They hold for every input in normal form, and for every choice that the algorithm leaves open.
    The definitions are in NormalForm.v, Subroutines.v, Algorithm.v, Rerouting.v and Invariant.v,
    best read in that order. Nothing here bounds a running time. *)

From ExactFlow Require Export Framework.Rerouting Framework.Invariant.
From ExactFlow Require Import Framework.Proofs.Rerouted Framework.Proofs.Termination.
From ExactFlow Require Import Framework.Proofs.ExtensionCount Framework.Proofs.ShortcutCount.
From ExactFlow Require Import Framework.Proofs.Progress.

Section Statements.
Context `{Normal}.

(** * One iteration *)

(** Initialize gives a valid iterate, unless its ε is 0 and the loop is never entered. *)
Theorem initialize_valid forward :
  fills_finite forward -> 0 < eps (initialize forward) -> valid (initialize forward).
Proof. apply first_valid. Qed.

(** Lemma 6.2: a valid iterate leads to a valid successor. Mended: an iterate with ε = 0 has no
    components. It is the last, and its flow is maximum. *)
Theorem lemma_6_2 st one st' : valid st -> step st one st' ->
  let G := graph st in let added := added_in one in
  graph st' = G ++ added /\
  (0 < eps st' /\ valid st' /\
      valid_successor n u of_input G added (iterate_of st) (iterate_of st') \/
   eps st' == 0 /\ is_maximum_flow (graph st') u (flows st') /\
   is_admissible G u added /\ stays_near n G added (iterate_of st) (iterate_of st')) /\
  (* The stronger bounds (B') *)
  (forall e, In e (arcs G) ->
     net (flows st') e - net (flows st) e <=
       capped (safe_capacity st e) (eps st) + shrunk n 3 (eps st)) /\
  (forall e, In e (arcs added) -> net (flows st') e <= 2 * eps st).
Proof.
  intros is_valid next%step_successor; [|assumption]. pose proof (next_stays_near is_valid next).
  split; [apply next|]. split; [|split; [apply next | apply (next_new_arcs is_valid next)]].
  destruct (next_eps next) as [[positive | zero]%Qle_lt_or_eq _]; [left | right].
  - pose proof (next_valid next positive) as valid'. do 2 (split; [assumption|]).
    split; [apply next | apply is_valid | rewrite <- (next_graph next); apply valid' | assumption].
  - split; [lra|]. split; [|split; [apply next | assumption]].
    destruct (next_near_optimal next) as (feasible & nu & is_value & near). split; [assumption|].
    apply (nu_eq _ _ nu); [pose proof (nu_largest _ _ _ is_value _ feasible); lra | assumption].
Qed.

(** Whichever cover, flow y and order are chosen, the iteration can be completed. *)
Theorem step_completes st cover walk y bottleneck order :
  valid st -> solves st cover walk y bottleneck -> is_order st cover order ->
  exists ms st', updated (improve st cover y (loss st cover bottleneck) order) ms st'.
Proof. apply update_exists. Qed.

(** * Many iterations *)

(** Lemma 6.4: Definition 4.9 holds between any two iterates, not only between neighbours. *)
Theorem lemma_6_4 st first later last : valid st -> steps st (first :: later) last ->
  let added := flat_map added_in (first :: later) in
  graph last = graph st ++ added /\ is_admissible (graph st) u added /\
  stays_near n (graph st) added (iterate_of st) (iterate_of last) /\ (0 < eps last -> valid last).
Proof.
  intros is_valid run. pose proof (valid_sound _ is_valid) as is_sound.
  destruct (steps_extend run is_sound).
  do 2 (split; [assumption|]).
  split; [now apply steps_stay_near | apply (steps_sound run is_sound)].
Qed.

(** Lemma 6.5: the reverse of an infinite arc of the input between inner nodes stays full. *)
Theorem lemma_6_5 forward rounds last e :
  fills_finite forward -> steps (initialize forward) rounds last ->
  In e (arcs input_graph) -> u e = None -> is_inner (tail e) = true -> is_inner (head e) = true ->
  saturated u (flows last) (reverse e).
Proof.
  intros finite run input infinite from to.
  apply (nailed_arc_stays _ _ _ _ run); auto using initial_sound.
  destruct (first_at_bound forward finite e input) as [[? _]%saturated_room | ?]; try easy.
  now apply inner_arc_plain.
Qed.

(** Lemma 6.6: a shortcut never carries more than 4 times the ε with which it was added. *)
Theorem lemma_6_6 st one st' later last p : valid st -> step st one st' -> steps st' later last ->
  In p (flat_map shortcuts_of (merges one)) -> Qabs (flows last p) <= 4 * eps st'.
Proof.
  intros is_valid next rest new.
  destruct (sound_successor (valid_sound _ is_valid) (valid_accuracy _ is_valid) next)
    as [after sound'].
  apply Qabs_Qle_condition, (shortcut_carries_little after sound' rest new).
Qed.

(** Lemma 6.7: a run adds at most 2n extension arcs, and at most n log₂ n shortcuts. *)
Theorem lemma_6_7 forward rounds last : fills_finite forward ->
  steps (initialize forward) rounds last ->
  (length (flat_map kept rounds) <= 2 * node_count)%nat /\
  (2 ^ length (flat_map shortcuts_of (flat_map merges rounds)) <= node_count ^ node_count)%nat.
Proof. intros finite run. eauto using few_extensions, few_shortcuts, initial_sound. Qed.

(** Lemma 6.9: if the loop has ended, rerouting gives a maximum flow of the input. *)
Theorem lemma_6_9 forward rounds last :
  fills_finite forward -> steps (initialize forward) rounds last ->
  eps last == 0 -> is_maximum_flow input_graph u (reroute rounds (flows last)).
Proof. apply rerouted_is_maximum. Qed.

(** * The whole algorithm *)

(** Theorem 6.1, without its bounds. However Initialize and the iterations choose, the loop cannot
    go on for ever. Wherever it has come, either it can go on, or it has ended and the result is a
    maximum flow of the input. *)
Theorem framework_correct forward : fills_finite forward ->
  always_ends (initialize forward) /\
  forall rounds st, steps (initialize forward) rounds st ->
    0 < eps st /\ (exists one st', step st one st') \/
    eps st == 0 /\ is_maximum_flow input_graph u (reroute rounds (flows st)).
Proof.
  intros finite. split; [now apply loop_ends|]. intros rounds st run.
  pose proof (sound_eps _ (steps_sound run (initial_sound _ finite))).
  destruct (Qlt_le_dec 0 (eps st)); [left; eauto using step_exists | right].
  assert (eps st == 0) by lra. eauto using lemma_6_9.
Qed.

(** So the premises above can hold for every input in normal form. *)
Corollary framework_returns : exists forward rounds last,
  fills_finite forward /\ steps (initialize forward) rounds last /\ eps last == 0 /\
  is_maximum_flow input_graph u (reroute rounds (flows last)).
Proof.
  destruct some_start as [forward finite]. exists forward.
  destruct (framework_correct forward finite) as [ending cases].
  enough (onward : forall st, always_ends st ->
            forall so_far, steps (initialize forward) so_far st ->
            exists rounds last, steps (initialize forward) rounds last /\ eps last == 0).
  { destruct (onward _ ending [] (steps_none _)) as (rounds & last & ? & ?).
    eauto 7 using lemma_6_9. }
  induction 1 as [st _ IH]. intros so_far run.
  destruct (cases _ _ run) as [(? & one & st' & ?) | [? _]]; eauto using steps_further.
Qed.

End Statements.
