(** [kinds/over_time.py] works out each period's capacities, and builds the network of copies. *)

From ExactFlow Require Export Problems.Accepted.Columns Problems.Reductions.OverTime.

(** * One row's capacities *)

(** The periods and limits of the changes to row [e]. *)
Definition changes_of (all : list (nat * nat * option Q)) (e : nat) : list (nat * option Q) :=
  map (fun change => (snd (fst change), snd change))
    (filter (fun change => fst (fst change) =? e) all).

(** What the last of one row's changes in period [p] makes of [otherwise]. *)
Definition last_change (own : list (nat * option Q)) (p : nat) (otherwise : option Q) : option Q :=
  fold_left (fun limit change => if fst change =? p then snd change else limit) own otherwise.

Lemma changed_by_row P e p otherwise :
  changed P e p otherwise = last_change (changes_of (changes P) e) p otherwise.
Proof.
  unfold changed, last_change, changes_of. revert otherwise.
  induction (changes P) as [|[[row q] limit] rest IH]; intros otherwise; [reflexivity|]. simpl.
  rewrite IH.
  destruct (same_spec (row, q) (e, p)), (Nat.eqb_spec row e); simpl;
    try destruct (Nat.eqb_spec q p); congruence.
Qed.

Lemma changes_by_arc_spec p grouped : py_changes_by_arc p = Some grouped ->
  grouped = map (changes_of (changes (over_time_of p))) (rows (over_time_of p)).
Proof.
  unfold py_changes_by_arc. intros done. step done as last loop. apply some_inv in done as <-.
  change (combine _ _) with (changes (over_time_of p)) in loop.
  assert (appended : forall all first, for_each all first (fun '(row, q, limit) now =>
              let* next := append_at now row (q, limit) in Some next) = Some last ->
            length last = length first /\
            forall e, nth e last [] = nth e first [] ++ changes_of all e).
  { induction all as [|[[row q] limit] rest IH]; simpl; intros first done.
    - run. split; [reflexivity | intros; now rewrite app_nil_r].
    - step done as next turn. step turn as ? append. apply some_inv in turn as ->.
      unfold append_at in append. step append as old <-%(nth_error_nth _ _ []).
      destruct (IH _ done) as [-> later]. split; [exact (set_item_length _ _ _ _ append)|].
      intros e. rewrite later, (set_item_nth _ _ _ _ append). unfold changes_of. simpl.
      destruct (Nat.eqb_spec row e) as [-> |]; [now rewrite <- app_assoc | reflexivity]. }
  apply appended in loop as [count rows_are]. rewrite map_length in count.
  rewrite (tabulate last [] _ count). apply map_ext. intros e. unfold column.
  now rewrite rows_are, <- repeat_length_map, nth_repeat.
Qed.

Lemma in_force_spec P e periods timeline :
  py_in_force (first_limit P e) (changes_of (changes P) e) periods = Some timeline ->
  timeline = map (limit_in_force P e) (seq 0 periods).
Proof.
  unfold py_in_force. intros done. destruct (length _ =? 0) eqn:none.
  { (* Most rows never change. *)
    apply Nat.eqb_eq, length_zero_iff_nil in none. apply some_inv in done as <-.
    rewrite repeat_table. apply map_ext. intros p.
    induction p; simpl; now rewrite changed_by_row, none. }
  step done as [marks new] loop.
  (* The first loop notes the last change of each period. *)
  set (noted marks new p (otherwise : option Q) :=
    if column marks false p then column new None p else otherwise).
  match type of loop with for_each _ _ ?turn = _ => set (body := turn) in loop end.
  assert (notes : forall own marks0 new0, for_each own (marks0, new0) body = Some (marks, new) ->
            length marks = length marks0 /\ length new = length new0 /\
            forall p otherwise, (p < periods)%nat ->
              noted marks new p otherwise = last_change own p (noted marks0 new0 p otherwise)).
  { induction own as [|[q limit] rest IH]; simpl; intros marks0 new0 turns; [now run|].
    step turns as [marks1 new1] turn. destruct (IH _ _ turns) as (-> & -> & later). clear turns.
    destruct (Nat.ltb_spec q periods).
    - step turn as ? mark. step turn as ? note. injection turn as -> ->.
      rewrite (set_item_length _ _ _ _ mark), (set_item_length _ _ _ _ note). repeat split.
      intros p otherwise ?. rewrite later by assumption. unfold noted, column.
      rewrite (set_item_nth _ _ _ _ mark), (set_item_nth _ _ _ _ note). now destruct (q =? p).
    - injection turn as -> ->. repeat split. intros p otherwise ?. rewrite later by assumption.
      destruct (Nat.eqb_spec q p); [lia | reflexivity]. }
  apply notes in loop as (marks_count & new_count & last_is). rewrite repeat_length in *.
  clear notes body.
  assert (is_changed : forall p otherwise, (p < periods)%nat ->
    noted marks new p otherwise = changed P e p otherwise).
  { intros p otherwise ?. rewrite last_is, changed_by_row by assumption. unfold noted, column.
    now rewrite nth_repeat. }
  (* The second carries the limit in force from each period to the next. *)
  apply (tabulate _ false) in marks_count. apply (tabulate _ None) in new_count.
  rewrite (f_equal2 (@combine _ _) marks_count new_count), combine_maps in done.
  unfold fold in done.
  match type of done with context [fold_left ?f] => set (turn := f) in done end.
  enough (carried : forall n, (n <= periods)%nat ->
            fold_left turn (map (fun p => (column marks false p, column new None p)) (seq 0 n))
              (first_limit P e, [])
            = (match n with O => first_limit P e | S p => limit_in_force P e p end,
               map (limit_in_force P e) (seq 0 n))).
  { rewrite carried in done by lia. congruence. }
  induction n as [|n IH]; intros bound; [reflexivity|].
  rewrite seq_S, !map_app, fold_left_app, IH by lia. cbn [map fold_left turn Nat.add].
  fold (noted marks new n (match n with O => first_limit P e | S p => limit_in_force P e p end)).
  rewrite is_changed by lia. now destruct n.
Qed.

(** * The network *)

Section OverTime.
Variable p : py_OverTime.
Let P := over_time_of p.

(** What is known of the problem once its rules have passed. *)
Record timetable_fits : Prop := {
  timetable_graph : draws (OverTime_graph p) P;
  timetable_terminals :
    (origin P < node_count P /\ destination P < node_count P /\ origin P <> destination P)%nat;
  timetable_nonneg : forall e q, fits 0 (limit_in_force P e q);
  timetable_storage : OverTime_nodes_storage p = map (storage P) (nodes P);
  timetable_limits : OverTime_arcs_capacity p = map (first_limit P) (rows P);
  timetable_transit : OverTime_arcs_transit p = map (transit P) (rows P)
}.

Lemma check_timetable_sound : py_check_timetable p = Some tt -> timetable_fits.
Proof.
  unfold py_check_timetable. intros done.
  step done as [] (drawn & per_node & per_row)%require_shape_sound. lengths.
  step done as ? terminals. step done as ? _. step done as [] limits. step done as [] later.
  split; try (now apply tabulate); [assumption | |].
  - unfold py_problem_terminals in terminals. clear done. run. now decide_tests.
  - assert (keeps : forall e q limit, fits 0 limit -> fits 0 (changed P e q limit)).
    { assert (listed : forall change, In change (changes P) -> fits 0 (snd change)).
      { intros [? ?] ?%in_combine_r. now apply (problem_capacities_sound _ later). }
      intros e q. unfold changed. induction (changes P) as [|change rest IH]; simpl in *; [easy|].
      intros limit ?. apply IH; [auto|]. destruct (same _ _); auto. }
    induction q; apply keeps; [|assumption]. apply (limits_sound (OverTime_graph p)). now right.
Qed.

Lemma flat_map_ext_all {I A} (f g : I -> list A) items : (forall i, f i = g i) ->
  flat_map f items = flat_map g items.
Proof. intros equal. induction items; simpl; congruence. Qed.

Lemma trip_arcs_spec group : timetable_fits -> py_trip_arcs p = Some group ->
  group = group_of (fun trip => arc_of (time_layout P) (inl trip)) (trips P).
Proof.
  intros [[count tails heads _] _ _ _ limits transits] done. unfold py_trip_arcs in done.
  step done as marks found. step done as ? ->%changes_by_arc_spec.
  step done as capacities timelines.
  apply some_inv in done as <-. fold P in timelines.
  rewrite tails, heads, combine_maps in found.
  apply (map_or_raise_inv _ (fun '(u, v) =>
      (through P u || (u =? origin P)) && (negb (v =? origin P) && negb (u =? destination P))))
        in found.
  2: { intros [u v] mark _ looked.
       now step looked as ? <-%(nth_error_nth _ _ false); injection looked. }
  rewrite found, limits, transits, !map_map, !combine_maps in timelines.
  rewrite count, tails, heads, transits. unfold group_of, trips. rewrite !map_flat_map. align.
  f_equal; [apply flat_map_ext_all; intros e; now align .. |].
  clear - timelines. unfold flat_map_or_raise in timelines. step timelines as parts each. run.
  revert parts each.
  induction (rows P) as [|e rest IH]; intros parts each; cbn [map map_or_raise] in each.
  - now injection each as <-.
  - step each as part own. step own as ? ->%in_force_spec. step each as others later.
    apply some_inv in own as <-, each as <-. cbn [concat flat_map]. rewrite (IH _ later). now align.
Qed.

Lemma stay_arcs_spec : timetable_fits ->
  py_stay_arcs p = group_of (fun stay => arc_of (time_layout P) (inr stay)) (stays P).
Proof.
  intros [_ _ _ storages _ _]. unfold py_stay_arcs, group_of, stays.
  rewrite storages, !map_flat_map.
  unfold nodes. align. f_equal; apply flat_map_ext_all; intros v; align; try reflexivity.
  simpl. now rewrite orb_false_r.
Qed.

Lemma expanded_network_spec network : timetable_fits -> py_expanded_network p = Some network ->
  network = built (horizon P * node_count P + node_count P) (time_layout P).
Proof.
  unfold py_expanded_network. intros fit done. step done as ? ->%(trip_arcs_spec _ fit).
  apply some_inv in done as <-. rewrite stay_arcs_spec by assumption.
  unfold py_joined, built. cbn -[arc_of trips stays]. now align.
Qed.

Theorem check_over_time_sound optimum chosen claim :
  py_check_over_time p optimum chosen = Some claim ->
  best_schedule P (schedule_of P (Optimum_flow optimum)) (Optimum_value optimum) /\ chosen = [].
Proof.
  unfold py_check_over_time. intros done. step done as [] fit%check_timetable_sound.
  step done as ? _.
  step done as ? ->%(expanded_network_spec _ fit).
  step done as accepted [[best _ _ _ _] _]%check_flow_sound. step done as ? listed.
  destruct fit as [[]].
  split; [eapply over_time_reduction; eauto|]. unfold py_chosen_nodes in listed. run.
  now decide_tests.
Qed.

Theorem check_unbounded_over_time_sound path network :
  py_check_unbounded_over_time p path = Some network -> unbounded_over_time P.
Proof.
  unfold py_check_unbounded_over_time. intros done. step done as [] fit%check_timetable_sound.
  destruct (Qlt_bool _ _); [discriminate|]. step done as ? ->%(expanded_network_spec _ fit).
  apply check_path_sound in done. destruct fit as [[]]. apply over_time_unbounded; auto.
Qed.

End OverTime.
