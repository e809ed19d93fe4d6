(** A whole iteration: the proof of Lemma 6.2. *)

From ExactFlow Require Export Framework.Proofs.Improving Framework.Proofs.Merging.
From ExactFlow Require Import Paper.Proofs.Safety.

Section Iteration.
Context `{Normal}.
Implicit Types (p : pair) (e : arc pair).

(** All that later proofs need to know about an iteration from [st] to [st']. *)
Record successor (st : state) (one : round) (st' : state) : Prop := {
  next_graph : graph st' = graph st ++ added_in one;
  next_admissible : is_admissible (graph st) u (added_in one);
  next_eps : 0 <= eps st' /\ 128 * eps st' <= 17 * shrunk n 3 (eps st);
  next_books : bookkeeping st';
  next_near_optimal : is_near_optimal (graph st') u (eps st') (flows st');
  next_valid : 0 < eps st' -> valid st';
  next_old_arcs : forall e, In e (arcs (graph st)) ->
    net (flows st') e - net (flows st) e <=
      capped (safe_capacity st e) (eps st) + shrunk n 3 (eps st);
  next_kept : forall p, In p (kept one) -> of_cover p = true /\ 0 < flows st' p <= 2 * eps st;
  next_shortcuts : forall p, In p (flat_map shortcuts_of (merges one)) ->
    within (2 * eps st') (flows st' p);
  next_idle : forall e, In e (arcs (graph st)) -> is_plain (roots st) (fst e) ->
    ~ is_essential st e ->
    flows st' (fst e) == flows st (fst e);
  next_few_kept : size (kept one) <= n;
  next_few_merges : size (merges one) <= n - 2;
  next_coarser : forall v, roots st' (roots st v) = roots st' v
}.
#[global] Arguments next_graph {_ _ _}.
#[global] Arguments next_eps {_ _ _}.
#[global] Arguments next_near_optimal {_ _ _}.
#[global] Arguments next_valid {_ _ _}.
#[global] Arguments next_old_arcs {_ _ _}.
#[global] Arguments next_kept {_ _ _}.
#[global] Arguments next_shortcuts {_ _ _}.
#[global] Arguments next_idle {_ _ _}.
#[global] Arguments next_few_kept {_ _ _}.
#[global] Arguments next_few_merges {_ _ _}.
#[global] Arguments next_coarser {_ _ _}.

Section Parts.
Context {st st1 st' : state} {added : list pair} {hat : pair -> Q} {delta nu : Q} {ms : list merge}.
Context (walk : pair -> list (arc pair)).
Context (is_valid : valid st) (is_value : is_nu (graph st) u nu).
Context (first : improvement st st1 added hat delta nu) (second : updated st1 ms st').

Let books := valid_bookkeeping _ is_valid.
Let laid := layout _ books.
Let positive := valid_accuracy _ is_valid.
Let small := improved_accuracy first.
Let graph1 := improved_graph first.
Let roots1 := improved_roots first.

Lemma improved_orderly : 0 < eps st1 -> orderly st1.
Proof. intros ?. split; trivial; apply first. Qed.

Lemma update_outcome : merge_effect st1 ms st' /\ size ms <= n - 2 /\ bookkeeping st' /\
  is_near_optimal (graph st') u ((3 # 4) * eps st') (flows st').
Proof.
  destruct second as (all & last & _).
  destruct (Qlt_le_dec 0 (eps st1)) as [order%improved_orderly | zero].
  - destruct (merged_effect _ _ _ all order) as [[] ?]. eauto using few_merges.
  - rewrite last in * by lra. inversion all. subst. split; [apply no_effect, first|].
    split; [change (size []) with 0; pose proof n_at_least_4; lra | split; apply first].
Qed.

Let effect := proj1 update_outcome.
Let same_eps := effect_eps effect.

Lemma whole_graph : graph st' = graph st ++ added ++ flat_map shortcuts_of ms.
Proof. now rewrite (effect_graph effect), graph1, app_assoc. Qed.

Lemma old_arc e : In e (arcs (graph st)) -> In e (arcs (graph st1)) /\ In e (arcs (graph st')).
Proof. rewrite whole_graph, graph1, !in_arcs_app. auto. Qed.

Lemma merges_spare_arc e : In e (arcs (graph st1)) -> is_boundary (roots st) (fst e) = false ->
  flows st' (fst e) == flows st1 (fst e).
Proof. rewrite in_arcs, <- roots1. apply effect. Qed.

Lemma whole_flow : is_flow (graph st') u (flows st').
Proof. apply update_outcome. Qed.

Lemma whole_admissible : is_admissible (graph st) u (added ++ flat_map shortcuts_of ms).
Proof.
  apply admissible_append;
    [apply (graph_nonnegative laid) | apply first | rewrite <- graph1; apply effect].
Qed.

(** * The flow stays near *)

(** RemoveRoot can move more than Γ⁻³ε over a boundary arc. The headroom makes up for that. *)
Lemma boundary_stays_near e : In e (arcs (graph st)) -> is_boundary (roots st) (fst e) = true ->
  net (flows st') e - net (flows st) e <= capped (residual u (flows st) e) (eps st).
Proof.
  intros listed is_bound. pose proof (thresholds (eps st)).
  assert (afterwards : net (flows st') e - net hat e <= (1 # 4) * eps st).
  { pose proof (improved_little first e listed).
    destruct (proj1 (net_within _ _ _ e) (effect_little effect (fst e))) as [_ by_merges].
    pose proof (proj1 (proj2 update_outcome)) as few. pose proof n_at_least_4.
    pose proof Gamma_at_least_64.
    destruct (shrunk_ladder n some_nodes (eps st)) as (_ & _ & ladder & _).
    assert (size ms * 8 <= Gamma n) as factor by (unfold Gamma; nra).
    apply (Qmult_le_compat_r _ _ (eps st1)) in factor; [|lra].
    assert (Gamma n * eps st1 <= Gamma n * shrunk n 3 (eps st)) by (apply Qmult_le_l; lra). lra. }
  destruct (u e) eqn:capacity.
  - pose proof (flow_fits _ _ _ whole_flow e (proj2 (old_arc e listed))) as fit.
    destruct (improved_hat_change first e listed) as [by_y _].
    destruct (valid_headroom _ is_valid) as [narrow | near];
      [specialize (narrow e listed) | pose proof (near_optimal_value _ _ _ _ near is_value)].
    all: unfold room, residual in *; rewrite capacity in *; simpl in *; apply Q.min_glb; lra.
  - enough (net hat e <= net (flows st) e) by (unfold residual; rewrite capacity; simpl; lra).
    apply in_arcs in listed. destruct e as [p forward].
    apply boundary_true in is_bound as (v & ? & _ & ends).
    destruct (terminal_capacities v) as (? & ? & ? & _ & ? & _).
    { simpl in *. destruct ends as [-> | ->]; apply (input_in laid) in listed; lia. }
    simpl in ends. apply first; destruct ends as [-> | ->], forward; auto; congruence.
Qed.

Lemma old_arc_stays_near e : In e (arcs (graph st)) ->
  net (flows st') e - net (flows st) e <=
    capped (safe_capacity st e) (eps st) + shrunk n 3 (eps st).
Proof.
  intros listed. pose proof (thresholds (eps st)).
  destruct (is_boundary (roots st) (fst e)) eqn:kind.
  - unfold safe_capacity. rewrite (unrestricted _ books) by (rewrite kind; apply orb_true_r).
    pose proof (boundary_stays_near e listed kind). lra.
  - rewrite (net_equal _ _ e (merges_spare_arc e (proj1 (old_arc e listed)) kind)).
    pose proof (improved_little first e listed). pose proof (lacking_bounds _ is_valid _ is_value).
    destruct (improved_hat_change first e listed) as [by_y fit].
    enough (net hat e - net (flows st) e <= capped (safe_capacity st e) (eps st)) by lra.
    destruct (safe_capacity st e); simpl in *; [apply Q.min_glb|]; lra.
Qed.

Lemma kept_carries_little p : In p added -> of_cover p = true /\ 0 < flows st' p <= 2 * eps st.
Proof.
  intros listed. destruct (improved_added first p listed) as [kind ?]. split; [assumption|].
  rewrite (merges_spare_arc (p, true));
    [pose proof (thresholds (eps st)); simpl; lra | | now destruct p].
  rewrite graph1. apply in_arcs, in_app_iff. auto.
Qed.

Lemma new_arc_carries_little e :
  In e (arcs (added ++ flat_map shortcuts_of ms)) -> net (flows st') e <= 2 * eps st.
Proof.
  pose proof (thresholds (eps st)). unfold net.
  intros [[_ ?]%kept_carries_little | []%(effect_shortcuts effect)]%in_arcs%in_app_iff;
    destruct (snd e); lra.
Qed.

Lemma whole_stays_near :
  stays_near n (graph st) (added ++ flat_map shortcuts_of ms) (iterate_of st) (iterate_of st').
Proof.
  pose proof (thresholds (eps st)). split; cbn [iterate_of flow safe accuracy].
  - rewrite same_eps. lra.
  - intros e ?%old_arc_stays_near. lra.
  - intros e ?%new_arc_carries_little. lra.
Qed.

(** * The next iterate is valid *)

Section GoesOn.
Hypothesis goes_on : 0 < eps st1.

Lemma whole_orderly : orderly st'.
Proof. destruct second as [all _]. now apply (merged_effect _ _ _ all), improved_orderly. Qed.

Lemma whole_complete m : ~ may_merge st' m.
Proof. now apply second. Qed.

Lemma gap_ends_inside e :
  In e (arcs (graph st)) -> has_spare st e -> has_spare st (reverse e) -> ~ apart st' e.
Proof.
  intros listed forth back [].
  apply (free_inside _ whole_orderly whole_complete); [now apply old_arc|].
  split; apply (gap_becomes_abundant n u some_nodes _ _ _ _ _ whole_stays_near);
    auto using in_arcs_reverse.
Qed.

Lemma whole_limits e : In e (arcs (graph st')) ->
  fits (eps st') (limit st' e) \/
  fits (net hat e - net (flows st') e + delta) (limit st' e) /\
  (In e (arcs (graph st)) -> is_abundant st e -> ~ apart st' e).
Proof.
  rewrite (effect_graph effect), same_eps. intros [listed | new%in_arcs%are_shortcuts]%in_arcs_app.
  2: { left.
  now rewrite (unrestricted _ (orderly_bookkeeping _ whole_orderly)) by now rewrite new. }
  destruct (effect_limits effect e) as [-> | ->]; [|left; apply Qle_refl].
  destruct (improved_limits first e listed) as [? | (no_boundary & fit & is_gap)]; [auto | right].
  split; [now rewrite (net_equal _ _ e (merges_spare_arc e listed no_boundary))|].
  intros old large. apply gap_ends_inside; tauto.
Qed.

(** Arcs with r ≥ ε' can stand in for each arc that was abundant. *)
Lemma wide_arcs_suffice side :
  closed (graph st') (fun e => fits (eps st') (safe_capacity st' e)) side ->
  closed (graph st) (is_abundant st) side.
Proof.
  intros is_closed e listed large. destruct (old_arc e listed) as [_ listed'].
  destruct (eq_dec (roots st' (tail e)) (roots st' (head e))) as [together | joins].
  - assert (by_root : forall v, side (roots st' v) = side v).
    { intros v. revert is_closed. apply (side_of_root (orderly_layout _ whole_orderly)).
      intros e' kind. apply fits_safe.
      unfold residual.
      now rewrite shortcut_infinite, (unrestricted _ (orderly_bookkeeping _ whole_orderly))
        by now rewrite ?kind. }
    unfold leaves. rewrite <- (by_root (tail e)), together, by_root. apply andb_negb_r.
  - apply is_closed, fits_safe; [assumption|]. split.
    + apply (fits_le _ (Gamma n * eps st'));
        [rewrite same_eps; pose proof (Gamma_scales (eps st1)); lra|].
      apply (successor_keeps_abundant n u some_nodes _ _ (iterate_of st) _ _
          (Qlt_le_weak _ _ positive) whole_stays_near listed large).
    + destruct (whole_limits e listed') as [? | [_ inside]]; [assumption | now destruct inside].
Qed.

Lemma whole_safe : is_safe (graph st') u (flows st') (safe_capacity st').
Proof.
  assert (is_value' : is_nu (graph st') u nu)
    by (rewrite whole_graph; auto using admissible_keeps_nu, whole_admissible).
  pose proof (orderly_bookkeeping _ whole_orderly) as books'.
  pose proof (orderly_accuracy _ whole_orderly).
  apply (safe_by_arcs _ _ _ _ hat nu (eps st') delta); trivial using whole_flow; try lra.
  - apply near_optimal_value; auto using orderly_near, whole_orderly.
  - intros e listed. apply fits_safe. split; [now apply (residual_nonnegative _ _ _ whole_flow)|].
    apply (fits_le _ (shrunk n 1 (eps st')));
      [pose proof (thresholds (eps st')); lra | now apply books'].
  - intros e _. apply safe_below_residual.
  - rewrite (effect_graph effect).
    intros e [? | ?%in_arcs%are_shortcuts]%in_arcs_app;
      [now apply first | now rewrite shortcut_infinite].
  - intros side has_s lacks_t is_closed%wide_arcs_suffice.
    rewrite (effect_graph effect), across_app, (across_zero (flat_map _ _)), Qplus_0_r;
      [now apply first|].
    intros e new%in_arcs _. enough (hat (fst e) == 0) by (unfold net; destruct (snd e); lra).
    apply (improved_hat_shortcuts first); [now apply are_shortcuts in new|]. intros old.
    pose proof (pairs_distinct _ _ (layout _ books')) as distinct. rewrite whole_graph in distinct.
    apply (NoDup_apart _ _ _ distinct old), in_app_iff. auto.
  - intros e cases%whole_limits. unfold safe_capacity.
    destruct (limit st' e) as [bound|]; [|left; apply at_most_refl].
    destruct (residual u (flows st') e) as [left_over|]; simpl in *; [|tauto].
    pose proof (Q.min_spec left_over bound). destruct cases as [? | [? _]]; lra.
Qed.

Lemma old_extension_inside p :
  In p (graph st) -> of_cover p = true -> roots st' (lo p) = roots st' (hi p).
Proof.
  intros listed kind. destruct (eq_dec (roots st (lo p)) (roots st (hi p))) as [together | joins].
  - now rewrite <- (effect_coarser effect), roots1, together, <- roots1, (effect_coarser effect).
  - destruct (eq_dec (roots st' (lo p)) (roots st' (hi p))) as [? | still]; [assumption|].
    destruct (gap_ends_inside (p, true)); trivial; try apply (extension_is_gap is_valid); trivial;
      try now apply in_arcs.
    now apply apart_reverse.
Qed.

Lemma whole_few_pairs : few_pairs n (graph st') (iterate_of st').
Proof.
  pose proof (orderly_layout _ whole_orderly) as laid'. unfold few_pairs.
  apply Qle_trans with (size (input_graph ++ added)).
  - apply size_at_most, NoDup_incl_length; [apply NoDup_filter, laid'|].
    intros p [listed joins%(reflect_iff _ _ (betweenb_spec _ _))]%filter_In. apply in_app_iff.
    pose proof (between_no_shortcut laid' (p, true) (proj2 (in_arcs _ (p, true)) listed) joins)
      as plain.
    destruct (of_input p) eqn:kind; [left; now apply (input_pairs _ _ laid') | right].
    rewrite whole_graph, !in_app_iff in listed. simpl in plain.
    destruct listed as [old | [? | ?%are_shortcuts]]; [|assumption | congruence].
    destruct joins. apply old_extension_inside; [assumption | now destruct p].
  - rewrite size_append. pose proof input_graph_size. pose proof (improved_count first).
    pose proof n_at_least_4. nra.
Qed.

Theorem whole_valid : valid st'.
Proof.
  pose proof whole_orderly as order. pose proof (orderly_layout _ order) as laid'.
  split; [apply order | split | apply order | right; apply order | apply whole_few_pairs].
  - now apply orderly_near.
  - apply whole_safe.
  - apply (bound_or_gap_iff laid'), order.
  - apply (one_way_iff laid'), order.
  - apply (complete_roots _ order whole_complete).
Qed.

End GoesOn.

Theorem parts_give_successor : successor st (Round added walk ms) st'.
Proof.
  split; cbn [kept merges]; rewrite ?same_eps;
    auto using whole_graph, whole_admissible, whole_valid, old_arc_stays_near, kept_carries_little;
      try apply update_outcome.
  - lra.
  - apply (near_optimal_weaken _ _ ((3 # 4) * eps st'));
      [rewrite same_eps; lra | apply update_outcome].
  - intros e listed plain idle.
    rewrite merges_spare_arc; [now apply first | now apply old_arc | apply plain].
  - apply first.
  - rewrite <- roots1. apply effect.
Qed.

End Parts.

Lemma valid_nu st : valid st -> exists nu, is_nu (graph st) u nu.
Proof. intros [_ [(_ & nu & ? & _) _ _ _ _] _ _ _]. eauto. Qed.

Theorem step_successor st one st' : valid st -> step st one st' -> successor st one st'.
Proof.
  intros is_valid [cover walk y bottleneck order ms last how ordered improved update].
  destruct (valid_nu _ is_valid) as [nu is_value].
  apply (parts_give_successor walk is_valid is_value
           (improves is_valid is_value
               (solves_well _ _ is_valid _ is_value _ _ _ how) ordered) update).
Qed.

(** The state between the two parts of an iteration, and the walks of its extension arcs. *)
Lemma step_parts st one st' : valid st -> step st one st' ->
  (exists st1, merged st1 (merges one) st' /\ (merges one = [] \/ orderly st1) /\
               graph st1 = graph st ++ kept one /\ roots st1 = roots st) /\
  forall p, In p (kept one) ->
    is_walk (lo p) (hi p) (walk one p) /\ NoDup (walk one p) /\
    forall e, In e (walk one p) ->
    In e (arcs (graph st)) /\ is_abundant st e /\ is_shortcut (fst e) = false.
Proof.
  intros is_valid [cover walk y bottleneck order ms last how ordered improved (all & final & _)].
  destruct (valid_nu _ is_valid) as [nu is_value].
  pose proof (solves_well _ _ is_valid _ is_value _ _ _ how) as good.
  pose proof (improves is_valid is_value good ordered) as first. fold improved in first. split.
  - exists improved. repeat split; trivial. pose proof (improved_accuracy first).
    destruct (Qlt_le_dec 0 (eps improved));
      [right; split; trivial; apply first | left; apply final; lra].
  - destruct good as [[_ walks large] _ _ _ _ _]. intros p [listed%new_in_cover _]%filter_In.
    destruct (walks p listed). eauto.
Qed.

Section Consequences.
Context {st one st'} (is_valid : valid st) (next : successor st one st').

Lemma next_new_arcs e : In e (arcs (added_in one)) -> net (flows st') e <= 2 * eps st.
Proof.
  pose proof (valid_accuracy _ is_valid). pose proof (thresholds (eps st)).
  pose proof (next_eps next). unfold net.
  intros [[_ ?]%next | []%(next_shortcuts next)]%in_arcs%in_app_iff; destruct (snd e); lra.
Qed.

Lemma next_stays_near : stays_near n (graph st) (added_in one) (iterate_of st) (iterate_of st').
Proof.
  pose proof (valid_accuracy _ is_valid). pose proof (thresholds (eps st)).
  pose proof (next_eps next).
  split; cbn [iterate_of flow safe accuracy];
    [lra | intros e ?%(next_old_arcs next) | intros e ?%next_new_arcs]; lra.
Qed.

End Consequences.

End Iteration.
