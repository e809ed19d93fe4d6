(** Many iterations: Lemmas 6.4, 6.5 and 6.6. *)

From ExactFlow Require Export Framework.Proofs.Initializing.

Section Runs.
Context `{Normal}.
Implicit Types (p : pair) (e : arc pair) (st last : state) (rounds : list round).

(** What holds whenever the loop tests its condition, the last time included. *)
Record sound st : Prop := {
  sound_eps : 0 <= eps st;
  sound_books : bookkeeping st;
  sound_optimal : is_near_optimal (graph st) u (eps st) (flows st);
  sound_valid : 0 < eps st -> valid st
}.

Lemma initial_sound forward : fills_finite forward -> sound (initialize forward).
Proof.
  split; auto using first_eps_nonneg, first_bookkeeping, first_valid. now apply first_optimal.
Qed.

Lemma valid_sound st : valid st -> sound st.
Proof. intros is_valid. split; trivial; try apply Qlt_le_weak; apply is_valid. Qed.

Lemma sound_successor {st one st'} :
  sound st -> 0 < eps st -> step st one st' -> successor st one st' /\ sound st'.
Proof.
  intros is_sound positive next%step_successor; [|now apply is_sound].
  split; [assumption | split; apply next].
Qed.

Lemma steps_further start rounds st one st' :
  steps start rounds st -> 0 < eps st -> step st one st' -> steps start (rounds ++ [one]) st'.
Proof. induction 1; intros; simpl; eauto using steps_none, steps_more. Qed.

Lemma steps_sound {st rounds last} : steps st rounds last -> sound st -> sound last.
Proof.
  induction 1 as [|st one st' later last positive next _ IH]; [trivial|]. intros ?.
  eapply IH, sound_successor; eassumption.
Qed.

Lemma steps_extend {st rounds last} : steps st rounds last -> sound st ->
  graph last = graph st ++ flat_map added_in rounds /\
  is_admissible (graph st) u (flat_map added_in rounds).
Proof.
  induction 1 as [|st one st' later last positive next _ IH]; intros is_sound; cbn [flat_map];
    [now rewrite app_nil_r|].
  destruct (sound_successor is_sound positive next) as [after [-> admissible]%IH].
  rewrite (next_graph after) in *. rewrite app_assoc. split; [reflexivity|].
  apply admissible_append;
    [apply (graph_nonnegative (layout _ (sound_books _ is_sound))) | apply after | assumption].
Qed.

Lemma successor_arc {st one st' e} :
  successor st one st' -> In e (arcs (graph st)) -> In e (arcs (graph st')).
Proof. intros after. rewrite (next_graph after), in_arcs_app. auto. Qed.

(** From any iterate on, no net flow changes by more than 2ε. *)
Lemma steps_near {st rounds last} : steps st rounds last -> sound st ->
  forall e, In e (arcs (graph st)) -> net (flows last) e - net (flows st) e <= 2 * eps st.
Proof.
  induction 1 as [|st one st' later last positive next _ IH]; intros is_sound e listed;
    [pose proof (sound_eps _ is_sound); lra|].
  destruct (sound_successor is_sound positive next) as [after sound'].
  specialize (IH sound' e (successor_arc after listed)).
  pose proof (next_old_arcs after e listed). pose proof (capped_le (safe_capacity st e) (eps st)).
  pose proof (next_eps after). pose proof (thresholds (eps st)). lra.
Qed.

Lemma steps_eps {st rounds last} : steps st rounds last -> sound st -> eps last <= eps st.
Proof.
  induction 1 as [|st one st' later last positive next _ IH]; intros is_sound; [lra|].
  destruct (sound_successor is_sound positive next) as [after ?%IH].
  pose proof (next_eps after). pose proof (thresholds (eps st)). lra.
Qed.

Lemma steps_new_arcs {st rounds last} : steps st rounds last -> sound st ->
  forall e, In e (arcs (flat_map added_in rounds)) -> net (flows last) e <= 3 * eps st.
Proof.
  induction 1 as [|st one st' later last positive next rest IH]; intros is_sound e; [easy|].
  destruct (sound_successor is_sound positive next) as [after sound'].
  pose proof (next_eps after). pose proof (thresholds (eps st)).
  intros [new | ?%IH]%in_arcs_app; trivial; [|lra].
  pose proof (next_new_arcs (sound_valid _ is_sound positive) after e new).
  enough (net (flows last) e - net (flows st') e <= 2 * eps st') by lra.
  apply (steps_near rest sound'). rewrite (next_graph after), in_arcs_app. auto.
Qed.

(** Lemma 6.4 *)
Theorem steps_stay_near st first later last : valid st -> steps st (first :: later) last ->
  stays_near n (graph st) (flat_map added_in (first :: later)) (iterate_of st) (iterate_of last).
Proof.
  intros is_sound%valid_sound run. pose proof (steps_new_arcs run is_sound) as new_arcs.
  inversion run as [|? ? st' ? ? positive next rest]. subst.
  destruct (sound_successor is_sound positive next) as [after sound'].
  pose proof (next_eps after). pose proof (thresholds (eps st)).
  split; trivial; cbn [iterate_of flow safe accuracy].
  - pose proof (steps_eps rest sound'). lra.
  - intros e listed. pose proof (next_old_arcs after e listed).
    pose proof (steps_near rest sound' e (successor_arc after listed)). lra.
Qed.

Lemma inner_arc_plain root e :
  In e (arcs input_graph) -> is_inner (tail e) = true -> is_inner (head e) = true ->
  is_plain root (fst e).
Proof.
  destruct e as [p forward]. intros (a & b & [= ->] & _)%in_arcs%in_input_graph.
  unfold is_plain, tail, head. now destruct forward; simpl; intros -> ->.
Qed.

(** Lemma 6.5 *)
Theorem nailed_arc_stays st rounds last e : steps st rounds last -> sound st ->
  In e (arcs input_graph) -> u e = None -> is_inner (tail e) = true -> is_inner (head e) = true ->
  saturated u (flows st) (reverse e) -> saturated u (flows last) (reverse e).
Proof.
  intros run is_sound input infinite from to.
  induction run as [|st one st' later last positive next _ IH]; [trivial|].
  destruct (sound_successor is_sound positive next) as [after sound']. intros full.
  apply (IH sound').
  apply (saturated_equal (flows st)); [|assumption]. symmetry.
  apply in_arcs in input. pose proof input as (a & b & is_input & _)%in_input_graph.
  apply (next_idle after e).
  - apply in_arcs, (input_pairs _ _ (layout _ (sound_books _ is_sound)));
      [now rewrite is_input | assumption].
  - now apply inner_arc_plain; rewrite ?in_arcs.
  - intros [_ [[_ finite] | [wide _]]]; [now apply finite, infinite_abundant|].
    pose proof (shrunk_positive n some_nodes 5 _ positive) as floor.
    cbn [iterate_of flow accuracy] in wide.
    clear - full wide floor. by_capacity (reverse e).
Qed.

(** Lemma 6.6 *)
Theorem shortcut_carries_little {st one st' later last p} :
  successor st one st' -> sound st' -> steps st' later last ->
  In p (flat_map shortcuts_of (merges one)) -> within (4 * eps st') (flows last p).
Proof.
  intros after sound' rest new. destruct (next_shortcuts after p new).
  assert (listed : forall forward, In (p, forward) (arcs (graph st'))).
  { intros. rewrite (next_graph after). unfold added_in. rewrite in_arcs, !in_app_iff. auto. }
  pose proof (steps_near rest sound' _ (listed true)).
  pose proof (steps_near rest sound' _ (listed false)).
  unfold within, net in *. simpl in *. lra.
Qed.

End Runs.
