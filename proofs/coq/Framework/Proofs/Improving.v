(** The first part of an iteration: y is added, PostProcess runs, and ε is set anew. *)

From ExactFlow Require Export Framework.Proofs.AddingFlow Framework.Proofs.PostProcess.

Section Improving.
Context `{Normal}.
Implicit Types (p : pair) (e : arc pair).

(** How the state [st1] after that part relates to the state [st] before it. [hat] is the flow just
    after y was added, and [nu] is the maximum value. *)
Record improvement (st st1 : state) (added : list pair) (hat : pair -> Q) (delta nu : Q) : Prop := {
  improved_graph : graph st1 = graph st ++ added;
  improved_roots : roots st1 = roots st;
  improved_accuracy : 0 <= delta /\ 0 <= eps st1 /\ 128 * eps st1 <= 17 * shrunk n 3 (eps st);
  improved_admissible : is_admissible (graph st) u added;
  improved_bookkeeping : bookkeeping st1;
  improved_optimal : is_near_optimal (graph st1) u ((3 # 4) * eps st1) (flows st1);
  improved_bound_or_gap : bound_or_gap st1;
  improved_one_way : one_way (roots st1) (flows st1);
  (** The extension arcs are few, and carry little. *)
  improved_count : size added <= n;
  improved_added : forall p, In p added ->
    of_cover p = true /\ 0 < flows st1 p <= eps st + shrunk n 3 (eps st);
  (** The flow stays near. *)
  improved_hat_change : forall e, In e (arcs (graph st)) ->
    net hat e - net (flows st) e <= nu - value (graph st) (flows st) /\
    fits (net hat e - net (flows st) e) (safe_capacity st e);
  improved_hat_forward : forall e, is_shortcut (fst e) = false -> head e = s \/ tail e = t ->
    net hat e <= net (flows st) e;
  improved_little : forall e, In e (arcs (graph st)) ->
    net (flows st1) e - net hat e <= shrunk n 3 (eps st);
  improved_idle : forall e, In e (arcs (graph st)) -> is_plain (roots st) (fst e) ->
    ~ is_essential st e ->
    flows st1 (fst e) == flows st (fst e);
  (** What the safety of r rests on. *)
  improved_hat_shortcuts : forall p, is_shortcut p = true -> ~ In p (graph st) -> hat p == 0;
  improved_hat_fits : forall e, In e (arcs (graph st1)) -> fits (net hat e) (u e);
  improved_hat_across : forall side, side s = true -> side t = false ->
    closed (graph st) (is_abundant st) side ->
    nu - delta <= across (graph st1) side (net hat);
  improved_limits : forall e, In e (arcs (graph st1)) ->
    fits (eps st1) (limit st1 e) \/
    is_boundary (roots st) (fst e) = false /\
    fits (net hat e - net (flows st1) e + delta) (limit st1 e) /\
    (In e (arcs (graph st)) -> is_abundant st e -> has_spare st e /\ has_spare st (reverse e))
}.
#[global] Arguments improved_graph {_ _ _ _ _ _}.
#[global] Arguments improved_roots {_ _ _ _ _ _}.
#[global] Arguments improved_accuracy {_ _ _ _ _ _}.
#[global] Arguments improved_count {_ _ _ _ _ _}.
#[global] Arguments improved_added {_ _ _ _ _ _}.
#[global] Arguments improved_hat_change {_ _ _ _ _ _}.
#[global] Arguments improved_little {_ _ _ _ _ _}.
#[global] Arguments improved_hat_shortcuts {_ _ _ _ _ _}.
#[global] Arguments improved_limits {_ _ _ _ _ _}.

Context {st : state} {cover : list (nat * nat)} {walk : pair -> list (arc pair)} {y :
  pair -> Q} {nu delta : Q}.
Context {order : list (arc pair)}.
Context (is_valid : valid st) (is_value : is_nu (graph st) u nu).
Context (good : good_solution st cover nu walk y delta) (ordered : is_order st cover order).

Let books := valid_bookkeeping _ is_valid.
Let laid := layout _ books.
Let G := graph st.
Let new := new_pairs st cover.
Let aux := auxiliary_graph st cover.
Let hat := flows (add_flow st cover y).
Let st1 := improve st cover y delta order.
Let added := in_use st cover (flows st1).

Lemma next_accuracy :
  0 <= delta /\ 32 * delta <= eps st1 /\ 128 * eps st1 <= 17 * shrunk n 3 (eps st) /\
  2 * shrunk n 1 (eps st1) == delta.
Proof.
  destruct (solution_loss good) as [nonneg small]. pose proof Gamma_at_least_64.
  assert (twice : 2 * eps st1 == Gamma n * delta) by (unfold Gamma; simpl; ring).
  destruct (shrunk_ladder n some_nodes (eps st)) as (_ & _ & _ & ladder & _).
  destruct (shrunk_ladder n some_nodes (eps st1)) as (first & _). repeat split; trivial; nra.
Qed.

(** * PostProcess fills few arcs

    They are arcs of the input, or cover arcs that carry y. The older extension arcs are gap
    arcs. *)

Let risky p : bool := if in_dec eq_dec p (input_graph ++ in_use st cover y) then true else false.
Let cost := sum (fun p => only_if (risky p) (2 * delta)) (map fst order).

Lemma small_cost : delta + cost <= (3 # 4) * eps st1.
Proof.
  unfold cost. rewrite <- sum_filter, sum_const.
  assert (count : size (filter risky (map fst order)) <= size (input_graph ++ in_use st cover y)).
  { apply size_at_most, NoDup_incl_length; [apply NoDup_filter, ordered|].
    intros p [_ listed]%filter_In. unfold risky in listed. now destruct (in_dec _ _ _). }
  rewrite size_append in count. pose proof input_graph_size.
  pose proof (few_carrying is_valid good).
  pose proof n_at_least_4. destruct next_accuracy as [nonneg _]. set (k := size (filter _ _)) in *.
  assert (1 + 2 * k <= (3 # 2) * n * n) as enough by nra.
  apply (Qmult_le_compat_r _ _ delta) in enough; [simpl; lra | assumption].
Qed.

Lemma old_extension_calm p : In p G -> of_cover p = true -> In p aux -> calm delta hat p.
Proof.
  intros old kind [essential | ?%(new_pairs_fresh _ _ is_valid)]%in_app_iff; [|easy]. intros e <-.
  right. right.
  apply in_essential in essential as [listed [joins _]].
  apply (fits_le _ (2 * shrunk n 2 (eps st))).
  - pose proof next_accuracy. pose proof (thresholds (eps st)).
    pose proof (valid_accuracy _ is_valid). lra.
  - now apply (hat_keeps_gap is_valid good), (extension_is_gap is_valid).
Qed.

Lemma idle_cover_arc_calm p : In p new -> y p <= 0 -> calm delta hat p.
Proof.
  intros listed idle [? forward] [= ->]. destruct (hat_new is_valid good _ listed) as [added_y _].
  fold hat in added_y.
  apply in_new_pairs in listed as (a & b & -> & _). unfold saturated, residual, u, net.
  destruct forward; simpl; [right|]; left; lra.
Qed.

Lemma order_plain p : In p (map fst order) -> is_plain (roots st) p.
Proof. intros [? ?]%ordered. split; [now apply (auxiliary_plain st cover) | assumption]. Qed.

Lemma outcome :
  post_processed delta (map fst order) cost (add_flow st cover y)
    (post_process delta order (add_flow st cover y)).
Proof.
  apply post_process_outcome; try apply ordered.
  - apply next_accuracy.
  - apply (hat_layout is_valid good).
  - apply (hat_flow is_valid good).
  - apply (hat_one_way is_valid good).
  - intros p listed. pose proof (order_plain _ listed) as plain.
    apply ordered in listed as [in_aux _].
    split; [now apply auxiliary_listed|]. split; [assumption|].
    unfold risky. destruct (in_dec _ _ _) as [|harmless]; [easy|]. intros _.
    rewrite in_app_iff, in_in_use in harmless.
    destruct (proj1 (in_app_iff _ _ _) (auxiliary_listed _ in_aux)) as [old | listed].
    + apply old_extension_calm; trivial. destruct p; [|reflexivity | now destruct plain].
      apply (input_pairs _ _ laid) in old; tauto.
    + apply idle_cover_arc_calm; [assumption|]. apply Qnot_lt_le. tauto.
Qed.

Lemma moved_little p : within (shrunk n 3 (eps st)) (flows st1 p - hat p).
Proof.
  pose proof (post_little _ _ _ _ _ outcome p) as little. pose proof small_cost.
  pose proof next_accuracy.
  change (within (2 * cost) (flows st1 p - hat p)) in little. unfold within in *. lra.
Qed.

Lemma order_done e : In (fst e) (map fst order) ->
  exists bound, limit st1 e = Some bound /\ processed delta hat (flows st1) e bound.
Proof. apply outcome. Qed.

Lemma order_spared e : ~ In (fst e) (map fst order) -> limit st1 e = limit st e.
Proof. apply outcome. Qed.

Lemma unlisted_idle p : is_plain (roots st) p -> ~ In p aux -> flows st1 p == flows st p.
Proof.
  intros plain absent.
  rewrite <- (hat_unlisted (st := st) (cover := cover) (y := y)) by (trivial; apply plain).
  apply outcome. right. split; [assumption|]. now intros []%ordered.
Qed.

Lemma old_in_auxiliary e : In e (arcs G) -> In (fst e) aux -> is_essential st e.
Proof. now intros ?%in_arcs [[]%in_essential | ?%(new_pairs_fresh _ _ is_valid)]%in_app_iff. Qed.

(** * The cover arcs that stay *)

Lemma added_new : incl added new.
Proof. now intros p []%in_in_use. Qed.

Lemma new_in_order p : In p new -> In p (map fst order).
Proof.
  intros listed. apply ordered. split; [apply in_app_iff; auto|].
  now apply in_new_pairs in listed as (? & ? & -> & _).
Qed.

Lemma dropped_idle p : In p new -> ~ In p added -> flows st1 p == 0.
Proof.
  intros listed dropped. unfold added in dropped. rewrite in_in_use in dropped.
  assert (fit : fits (net (flows st1) (p, false)) (u (p, false)))
    by (apply outcome, in_arcs, in_app_iff; auto).
  assert (~ 0 < flows st1 p) by tauto. apply in_new_pairs in listed as (? & ? & -> & _).
  unfold u, net in fit. cbn [fst snd fits] in fit. lra.
Qed.

Lemma added_carry : incl added (in_use st cover y).
Proof.
  intros p [listed positive]%in_in_use. apply in_in_use. split; [assumption|]. apply Qnot_le_lt.
  intros idle.
  destruct (order_done (p, true) (new_in_order _ listed)) as (bound & _ & done).
  pose proof (processed_calm _ _ _ _ _ done (idle_cover_arc_calm _ listed idle)) as unchanged.
  destruct (hat_new is_valid good _ listed) as [added_y _]. fold hat in added_y.
  cbn [fst] in unchanged. lra.
Qed.

Lemma added_distinct : NoDup added.
Proof. apply NoDup_filter, new_pairs_distinct, good. Qed.

Lemma dropping_keeps_excess v :
  excess (G ++ added) (flows st1) v == excess (G ++ new) (flows st1) v.
Proof.
  rewrite !excess_app. apply Qplus_inj_l. unfold excess, added, in_use. rewrite sum_filter.
  apply sum_ext.
  intros p listed. destruct (negb _) eqn:carries; [reflexivity|].
  assert (flows st1 p == 0) by (apply dropped_idle; [|intros []%filter_In; congruence]; trivial).
  compare_all; lra.
Qed.

Lemma remaining_arcs e : In e (arcs (G ++ added)) -> In e (arcs (G ++ new)).
Proof. rewrite !in_arcs. apply incl_app_app; [apply incl_refl | apply added_new]. Qed.

(** * The new state *)

Lemma unprocessed_old e : In e (arcs (G ++ added)) -> ~ In (fst e) (map fst order) -> In e (arcs G).
Proof. now intros [? | ?%in_arcs%added_new%new_in_order]%in_arcs_app. Qed.

Lemma unprocessed_limit e :
  In e (arcs (G ++ added)) -> ~ In (fst e) (map fst order) -> fits (eps st1) (limit st1 e).
Proof.
  intros listed spared. rewrite order_spared by assumption. apply (fits_le _ (shrunk n 1 (eps st))).
  - pose proof next_accuracy. pose proof (thresholds (eps st)).
    pose proof (valid_accuracy _ is_valid). lra.
  - now apply books, unprocessed_old.
Qed.

Lemma old_extension_in_use k a b : In (Extension k a b) G -> 0 < flows st1 (Extension k a b).
Proof.
  set (p := Extension k a b). intros old. destruct (listed_or_not p aux) as [in_aux | absent].
  2: { rewrite unlisted_idle by easy. now apply books. }
  destruct (order_done (p, false)) as (bound & _ & done); [now apply ordered|].
  rewrite (processed_calm _ _ _ _ _ done) by now apply old_extension_calm.
  assert (listed : In (p, false) (arcs G)) by now apply in_arcs.
  destruct (old_in_auxiliary _ listed in_aux) as [joins _].
  pose proof (hat_keeps_gap is_valid good _ listed
      (extension_is_gap is_valid _ listed eq_refl joins)) as wide.
  pose proof (shrunk_positive n some_nodes 2 _ (valid_accuracy _ is_valid)).
  fold hat in wide. unfold residual, u, net in wide. cbn [p fst snd fits raised] in wide |- *. lra.
Qed.

Lemma next_bookkeeping : bookkeeping st1.
Proof.
  pose proof next_accuracy. split; change (graph st1) with (G ++ added).
  - apply (extended_layout is_valid good); [apply added_distinct | apply added_new].
  - intros p absent.
    destruct (listed_or_not p new); [apply dropped_idle; rewrite in_app_iff in absent; tauto|].
    assert (~ In p (G ++ new)) by (rewrite in_app_iff in *; tauto).
    transitivity (hat p); [apply outcome; auto | now apply (hat_outside is_valid good)].
  - change (age st1) with (S (age st)).
    intros k a b [old | [(? & ? & [= -> _ _] & _)%in_new_pairs ?]%in_in_use]%in_app_iff; [|auto].
    split; [apply (extensions_in_use _ books) in old; lia | now apply old_extension_in_use].
  - intros e balancing. rewrite order_spared; [now apply books|].
    intros [one two]%order_plain. change (roots st1) with (roots st) in balancing.
    now rewrite one, two in balancing.
  - intros e listed. pose proof (thresholds (eps st1)).
    destruct (listed_or_not (fst e) (map fst order)) as [done | spared].
    + apply order_done in done as (bound & -> & []). cbn [fits]. lra.
    + apply (fits_le _ (eps st1)); [lra | now apply unprocessed_limit].
Qed.

Lemma next_optimal : is_near_optimal (G ++ added) u ((3 # 4) * eps st1) (flows st1).
Proof.
  split; [split|exists nu; split].
  - intros e ?%remaining_arcs. now apply outcome.
  - intros v ? ?. rewrite dropping_keeps_excess. now apply outcome.
  - apply admissible_keeps_nu; [assumption | apply (extended_admissible is_valid good), added_new].
  - pose proof (post_value _ _ _ _ _ outcome) as loses. pose proof small_cost.
    destruct (hat_flow is_valid good) as [_ near].
    change (value (G ++ new) hat - cost <= value (G ++ new) (flows st1)) in loses.
    fold G new hat in near. unfold value in *. rewrite dropping_keeps_excess. lra.
Qed.

(** A gap arc has room in both directions, and is not free. So it is essential. *)
Lemma gap_is_essential e :
  In e (arcs G) -> apart st e -> has_spare st e -> has_spare st (reverse e) -> is_essential st e.
Proof.
  intros listed joins forth back. split; [assumption|].
  assert (wide : forall e, In e (arcs G) -> has_spare st e ->
    fits (shrunk n 5 (eps st)) (residual u (flows st) e)).
  { intros e' nonneg%(safe_nonnegative _ is_valid) spare.
    generalize (spare_after _ _ _ spare nonneg). apply fits_le.
    pose proof (thresholds (eps st)). pose proof (valid_accuracy _ is_valid). lra. }
  destruct (abundant_or_not n u (flows st) (eps st) e); [|left; split; auto].
  destruct (abundant_or_not n u (flows st) (eps st) (reverse e));
    [|right; split; auto using in_arcs_reverse].
  destruct joins. now apply valid_free_inside.
Qed.

Lemma next_bound_or_gap : bound_or_gap st1.
Proof.
  intros e listed joins no_boundary.
  destruct (listed_or_not (fst e) (map fst order)) as [done | spared].
  - (* PostProcess has seen to the pair. *)
    destruct (order_done e done) as (forth & limit_forth & [_ _ _ [? | [? | [-> wide_forth]]] _]);
      [now left | now right; left|].
    destruct (order_done (reverse e) done)
      as (back & limit_back & [_ _ _ [? | [full | [-> wide_back]]] _]);
      [now right; left | rewrite reverse_reverse in full; now left|].
    pose proof next_accuracy. pose proof (thresholds (eps st1)).
    right. right.
    split; (eapply spare_limited; [eassumption|]); (eapply fits_le; [|eassumption]); lra.
  - (* The pair is not essential, so it was at a bound, and stays there. *)
    pose proof (unprocessed_old _ listed spared) as old.
    assert (absent : ~ In (fst e) aux) by (intros ?; now apply spared, ordered).
    assert (idle : flows st (fst e) == flows st1 (fst e)).
    { symmetry. apply unlisted_idle; [split; [apply (between_no_shortcut laid)|]|]; assumption. }
    destruct (valid_bound_or_gap is_valid e old joins no_boundary) as [? | [? | [? ?]]].
    + left. now apply (saturated_equal (flows st)).
    + right. left. now apply (saturated_equal (flows st)).
    + destruct absent. apply in_app_iff. left. apply in_essential. auto using gap_is_essential.
Qed.

(** An essential pair with an abundant arc is at neither bound. *)
Lemma abundant_essential_is_gap e :
  In e (arcs G) -> is_essential st e -> is_boundary (roots st) (fst e) = false ->
  is_abundant st e -> has_spare st e /\ has_spare st (reverse e).
Proof.
  intros listed [joins [[_ ?] | [wide _]]] no_boundary large; [easy|].
  pose proof (valid_accuracy _ is_valid) as positive.
  pose proof (shrunk_positive n some_nodes 5 _ positive).
  pose proof (Gamma_scales (eps st)). unfold is_abundant in large.
  cbn [accuracy flow iterate_of] in wide.
  destruct (valid_bound_or_gap is_valid e listed joins no_boundary) as [full | [full | ?]]; trivial;
    exfalso.
  - clear wide. by_capacity e.
  - clear large. by_capacity (reverse e).
Qed.

Lemma hat_across side : side s = true -> side t = false -> closed G (is_abundant st) side ->
  nu - delta <= across (G ++ added) side (net hat).
Proof.
  intros has_s lacks_t is_closed. destruct (hat_flow is_valid good) as [[_ conservation] near].
  rewrite (value_across _ _ side conservation has_s lacks_t) in near. fold G new hat in near.
  enough (across new side (net hat) <= across added side (net hat))
    by (rewrite across_app in *; lra).
  unfold across, added, in_use. rewrite !sum_arcs, sum_filter. apply sum_le. intros p listed.
  destruct (negb _); [apply Qle_refl|]. destruct (hat_new is_valid good _ listed) as [added_y ?].
  fold hat in added_y.
  pose proof (closed_reaches _ _ _ _ _ is_closed
      (new_pair_reaches _ _ _ _ (solution_witnessed good) listed)) as stays.
  unfold leaves, tail, head, net. cbn [fst snd].
  destruct (side (lo p)), (side (hi p)); cbn [andb negb only_if]; (lra || now discriminate stays).
Qed.

Theorem improves : improvement st st1 added hat delta nu.
Proof.
  pose proof next_accuracy as accuracy.
  split; trivial using next_bookkeeping, next_optimal, next_bound_or_gap.
  - lra.
  - apply (extended_admissible is_valid good), added_new.
  - apply outcome.
  - apply Qle_trans with (size (in_use st cover y)); [|apply (few_carrying is_valid good)].
    apply size_at_most, NoDup_incl_length; [apply added_distinct | apply added_carry].
  - intros p [listed positive]%in_in_use.
    split; [now apply in_new_pairs in listed as (? & ? & -> & _)|].
    destruct (hat_new is_valid good _ listed) as [added_y ?]. fold hat in added_y.
    destruct (moved_little p).
    pose proof (solution_value good). pose proof (lacking_bounds _ is_valid _ is_value). lra.
  - intros e [small ?]%(hat_change is_valid good). pose proof (solution_value good).
    fold hat in small. split; [lra | assumption].
  - apply (hat_forward is_valid good).
  - intros e _. apply net_within, moved_little.
  - intros e listed plain idle. apply unlisted_idle; auto using old_in_auxiliary.
  - intros p kind absent. apply (hat_outside is_valid good).
    now intros [? | (? & ? & -> & _)%in_new_pairs]%in_app_iff.
  - intros e ?%remaining_arcs. now apply (hat_flow is_valid good).
  - exact hat_across.
  - intros e listed.
    destruct (listed_or_not (fst e) (map fst order)) as [done | ?];
      [right | left; now apply unprocessed_limit].
    destruct (order_done _ done) as (bound & -> & []).
    apply ordered in done as [in_aux no_boundary].
    auto 7 using abundant_essential_is_gap, old_in_auxiliary.
Qed.

End Improving.
