(** The auxiliary instance loses at most δ1, and gains nothing. This is the proof of Lemma 6.3.

    Take a cut of the auxiliary instance, and close its essential roots under abundant arcs. The
    result is a cut of the whole instance that splits no component, and has the same essential
    arcs. Any other arc that leaves it is small, and there are at most n² of those. *)

From Coq Require Import Relations.
From ExactFlow Require Flows.MaxFlowMinCut.
From ExactFlow Require Export Paper.Auxiliary.

Section AuxiliaryValue.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (n : Q) (G : list pair) (u : arc pair -> option Q) (it : iterate node pair).
Implicit Types (e : arc pair) (side : node -> bool).

Notation is_abundant := (abundant n u (flow it) (accuracy it)).
Notation queried := (essential_root n u G it).

(** What the essential arcs add to a cut of the auxiliary instance. *)
Definition essential_capacity side : Q :=
  across G (fun v => side (root it v))
         (fun e => only_if (essentialb n u it e) (finite_part (safe it e))).

(** [largest] is at least each residual capacity below Γ⁻⁵ε on an arc between components. *)
Definition bounds_small_arcs (largest : Q) : Prop :=
  0 <= largest /\
  forall e room, In e (arcs G) -> between it e -> residual u (flow it) e = Some room ->
    room < shrunk n 5 (accuracy it) -> room <= largest.

(** No abundant path between essential roots leaves the side. *)
Definition respects_paths side : Prop :=
  forall a b, queried a -> queried b -> reaches G is_abundant a b -> side a = true -> side b = true.

Hypothesis roots : are_roots n u G (flow it) (accuracy it) (root it).

Lemma root_of_s : root it s = s.
Proof. apply roots, reaches_start. Qed.

Lemma root_of_t : root it t = t.
Proof. apply (component_of_t _ _ _ _ _ _ roots), reaches_start. Qed.

Lemma essential_root_is_root v : queried v -> root it v = v.
Proof. intros (e & _ & _ & <-). apply roots. Qed.

Definition essential_rootb (v : node) : bool :=
  existsb (fun e => essentialb n u it e && same (root it (tail e)) v) (arcs G).

Lemma essential_rootb_spec v : essential_rootb v = true <-> queried v.
Proof.
  unfold essential_rootb, essential_root. rewrite existsb_exists. setoid_rewrite andb_true_iff.
  setoid_rewrite same_true.
  now setoid_rewrite (fun e => reflect_iff _ _ (essentialb_spec n u it e)).
Qed.

(** * The lower bound *)

Lemma extend_side side : side s = true -> side t = false -> respects_paths side ->
  exists whole, closed G is_abundant whole /\ whole s = true /\ whole t = false /\
                forall v, queried v -> whole v = side v.
Proof.
  intros has_s lacks_t respects.
  destruct (closure G is_abundant (fun a => same s a || essential_rootb a && side a))
    as (whole & is_closed & reached); [apply abundant_or_not|].
  setoid_rewrite orb_true_iff in reached. setoid_rewrite andb_true_iff in reached.
  setoid_rewrite same_true in reached. setoid_rewrite essential_rootb_spec in reached.
  exists whole. split; [assumption | split; [|split]].
  - (* It has s. *) apply reached. eauto using reaches_start.
  - (* What reaches t has the root t. *)
    apply not_true_is_false. rewrite reached. intros (a & origin & path).
    apply (component_of_t _ _ _ _ _ _ roots) in path. pose proof root_of_s. pose proof s_is_not_t.
    destruct origin as [<- | [?%essential_root_is_root ?]]; congruence.
  - (* It gains no essential root. *)
    intros v is_queried. apply eq_true_iff_eq. rewrite reached.
    split; [|eauto 6 using reaches_start].
    intros (a & [<- | []] & path); [|eauto].
    apply (component_of_s _ _ _ _ _ _ roots) in path. apply essential_root_is_root in is_queried.
    congruence.
Qed.

(** Of each pair at most one arc leaves a side. *)
Lemma across_between side amount : 0 <= amount -> few_pairs n G it ->
  across G side (fun e => only_if (betweenb it e) amount) <= n * n * amount.
Proof.
  intros nonneg few. eapply Qle_trans; [|apply Qmult_le_compat_r; eassumption].
  unfold across. rewrite sum_arcs, <- sum_const, sum_filter. apply sum_le. intros p _.
  replace (betweenb it (p, false)) with (betweenb it (p, true)).
  - unfold leaves, tail, head. simpl.
    destruct (side (lo p)), (side (hi p)), (betweenb it _); simpl; lra.
  - unfold betweenb, tail, head. simpl. f_equal. apply eq_true_iff_eq. now rewrite !same_true.
Qed.

Variable nu : Q.
Hypotheses (is_value : is_nu G u nu) (feasible : is_flow G u (flow it)).
Hypothesis r_is_safe : is_safe G u (flow it) (safe it).

Theorem auxiliary_cut_bound largest side : few_pairs n G it -> bounds_small_arcs largest ->
  side s = true -> side t = false -> respects_paths side ->
  nu - value G (flow it) - n * n * largest <= essential_capacity side.
Proof.
  intros few [largest_nonneg small_bounded] has_s lacks_t respects.
  destruct (extend_side side has_s lacks_t respects)
    as (whole & is_closed & whole_s & whole_t & agree).
  assert (unsplit : forall v, whole (root it v) = whole v)
    by (intros v; now apply (closed_keeps_components n u G _ _ _ whole v roots)).
  pose proof r_is_safe as by_cuts. rewrite (safe_by_cuts G u _ _ nu) in by_cuts by assumption.
  destruct by_cuts as (_ & smaller & below_cuts).
  assert (scarce : forall e, In e (arcs G) -> leaves whole e = true -> ~ is_abundant e).
  { intros e listed leaving ?. now rewrite is_closed in leaving. }
  assert (nu - value G (flow it) <= cut_capacity G (safe it) whole).
  { apply below_cuts. split; trivial. intros e listed leaving infinite. apply (scarce e); trivial.
    apply (fits_at_most _ (safe it e)); [auto | now rewrite infinite]. }
  pose proof (across_between whole largest largest_nonneg few).
  enough (cut_capacity G (safe it) whole <=
          essential_capacity side + across G whole (fun e => only_if (betweenb it e) largest))
            by lra.
  unfold cut_capacity, essential_capacity, across. rewrite <- sum_add. apply sum_le.
  intros e listed.
  destruct (essentialb_spec n u it e) as [is_essential | not_essential].
  - (* An essential arc leaves both cuts or neither. *)
    destruct (essential_ends n u G it e listed is_essential) as [at_tail%agree at_head%agree].
    unfold leaves. rewrite <- at_tail, <- at_head, !unsplit.
    destruct (_ && _), (betweenb it e); simpl; lra.
  - (* Any other arc that leaves joins two components, and is small. *)
    destruct (leaves whole e) eqn:leaving; [|destruct (leaves (fun v => side _) e); simpl; lra].
    assert (is_between : between it e).
    { apply leaves_true in leaving. rewrite <- (unsplit (tail e)), <- (unsplit (head e)) in leaving.
      unfold between. intuition congruence. }
    enough (finite_part (safe it e) <= largest)
      by (destruct (betweenb_spec it e), (leaves (fun v => side _) e); simpl; tauto || lra).
    specialize (scarce e listed leaving). specialize (smaller e listed).
    assert (small : ~ fits (shrunk n 5 (accuracy it)) (residual u (flow it) e))
      by (unfold essential, in_band in not_essential; tauto).
    destruct (residual u (flow it) e) as [room|] eqn:is_room; [|now destruct small].
    apply Qnot_le_lt, (small_bounded e) in small; trivial. destruct (safe it e); simpl in *; lra.
Qed.

(** * If s or t is no essential root *)

Definition only_s (v : node) : bool := same s v.
Definition all_but_t (v : node) : bool := negb (same t v).

(** One of these two cuts has no essential arc, and no abundant path leaves it. *)
Lemma empty_cut : ~ queried s \/ ~ queried t ->
  exists side, side s = true /\ side t = false /\
    (forall a b, reaches G is_abundant a b -> side (root it a) = true -> side (root it b) = true) /\
    (forall e, In e (arcs G) -> essential n u it e -> leaves (fun v => side (root it v)) e = false).
Proof.
  pose proof s_is_not_t. destruct roots as [_ of_s of_t _].
  intros [idle | idle]; [exists only_s | exists all_but_t]; unfold only_s, all_but_t, leaves;
    repeat split.
  - apply same_refl.
  - now apply same_false.
  - intros a b path at_s%same_eq%eq_sym%of_s. rewrite same_true. symmetry. apply of_s.
    eauto using reaches_trans.
  - intros e listed [? _]%(essential_ends n u G); [|assumption].
    destruct (same_spec s (root it (tail e))); [congruence | reflexivity].
  - rewrite negb_true_iff, same_false. auto.
  - now rewrite same_refl.
  - intros a b path. rewrite !negb_true_iff, !same_false. intros not_t at_t%eq_sym%of_t.
    apply not_t. symmetry. apply of_t. eauto using reaches_trans.
  - intros e listed [_ ?]%(essential_ends n u G); [|assumption].
    destruct (same_spec t (root it (head e))); [congruence | apply andb_false_r].
Qed.

Lemma no_essential_capacity side :
  (forall e, In e (arcs G) -> essential n u it e -> leaves (fun v => side (root it v)) e = false) ->
  essential_capacity side == 0.
Proof.
  intros stays. apply across_zero. intros e listed leaving.
  destruct (essentialb_spec n u it e); [now rewrite stays in leaving | reflexivity].
Qed.

Theorem idle_bound largest : few_pairs n G it -> bounds_small_arcs largest ->
  ~ queried s \/ ~ queried t -> nu - value G (flow it) <= n * n * largest.
Proof.
  intros few small (side & has_s & lacks_t & follows & empty%no_essential_capacity)%empty_cut.
  enough (nu - value G (flow it) - n * n * largest <= essential_capacity side) by lra.
  apply auxiliary_cut_bound; trivial.
  intros a b a_root%essential_root_is_root b_root%essential_root_is_root path.
  rewrite <- a_root, <- b_root. now apply follows.
Qed.

(** * The upper bound *)

(** A minimum cut of the instance is a cut of the auxiliary instance too. *)
Theorem auxiliary_narrow_cut :
  1 <= n -> 0 < accuracy it -> is_near_optimal G u (accuracy it) (flow it) ->
  exists side, side s = true /\ side t = false /\
    (forall a b, reaches G is_abundant a b -> side (root it a) = true -> side (root it b) = true) /\
    (forall e, In e (arcs G) -> leaves (fun v => side (root it v)) e = true -> safe it e <> None) /\
    essential_capacity side <= nu - value G (flow it).
Proof.
  intros some_nodes positive near.
  destruct (nu_minimum_cut _ _ _ is_value) as (side & minimum & tight).
  pose proof (minimum_cut_closed n u some_nodes G _ _ side positive near minimum) as is_closed.
  destruct minimum as [cut _]. pose proof cut as [has_s lacks_t _].
  assert (unsplit : forall v, side (root it v) = side v)
    by (intros v; now apply (closed_keeps_components n u G _ _ _ side v roots)).
  assert (same_arcs : forall e, leaves (fun v => side (root it v)) e = leaves side e)
    by (intros; unfold leaves; now rewrite !unsplit).
  rewrite (residual_cut G u (flow it)) in tight by (trivial; apply feasible).
  rewrite <- (is_cut_residual G u (flow it)) in cut.
  destruct (smaller_cut G _ _ side (safe_below _ _ _ _ r_is_safe) cut) as [[_ _ finite] arcwise].
  exists side. repeat split; trivial.
  - intros a b. rewrite !unsplit. now apply closed_reaches.
  - intros e. rewrite same_arcs. apply finite.
  - enough (essential_capacity side <= cut_capacity G (residual u (flow it)) side) by lra.
    apply sum_le. intros e listed. rewrite same_arcs. specialize (arcwise e listed).
    destruct (leaves side e), (essentialb n u it e); simpl; auto using Qle_refl.
    now apply finite_part_nonneg, (residual_nonnegative G).
Qed.

(** * The auxiliary instance as a network *)

Variable cover : list (node * node).
Hypothesis covers : is_cover n G u it cover.
Notation instance := (auxiliary n G u it cover).

Lemma auxiliary_capacity side :
  Network.cut_capacity (Network.arcs instance) side == essential_capacity side.
Proof.
  unfold Network.cut_capacity. simpl.
  rewrite sum_app, !sum_map, sum_filter, (sum_zero _ cover), Qplus_0_r.
  - apply sum_ext. intros e _. unfold Network.leaves, leaves. simpl.
    now destruct (_ && _), (essentialb n u it e).
  - intros ends _. now destruct (Network.leaves _ _).
Qed.

Lemma auxiliary_is_cut side : side s = true -> side t = false ->
  (forall a b, reaches G is_abundant a b -> side (root it a) = true -> side (root it b) = true) ->
  (forall e, In e (arcs G) -> essential n u it e -> leaves (fun v => side (root it v)) e = true ->
    safe it e <> None) ->
  Network.is_cut instance side.
Proof.
  intros has_s lacks_t follows finite. split; trivial. intros a listed. simpl in listed.
  rewrite in_app_iff, !in_map_iff in listed.
  destruct listed as [(e & <- & listed) | ([v w] & <- & listed)].
  - apply filter_In in listed as [listed ?].
    destruct (essentialb_spec n u it e); [now apply finite | easy].
  - intros [inside outside]%andb_prop. simpl in *.
    now rewrite (follows v w (cover_sound _ _ _ _ _ covers v w listed) inside) in outside.
Qed.

Lemma auxiliary_cut_respects side : Network.is_cut instance side -> respects_paths side.
Proof.
  intros [_ _ finite] a b a_queried b_queried path%(cover_complete _ _ _ _ _ covers); trivial.
  rewrite <- (essential_root_is_root a), <- (essential_root_is_root b) by assumption.
  clear a_queried b_queried. induction path as [v w listed | |]; auto. intros inside.
  apply not_false_is_true. intros outside.
  apply (finite (Network.Arc (root it v) (root it w) None)); trivial.
  - apply in_or_app. right. apply in_map_iff. now exists (v, w).
  - unfold Network.leaves. simpl. now rewrite inside, outside.
Qed.

Lemma auxiliary_nonnegative : Network.nonnegative (Network.arcs instance).
Proof.
  destruct r_is_safe as [_ (? & _ & [nonneg _ _])]. intros a listed. simpl in listed.
  rewrite in_app_iff, !in_map_iff in listed.
  destruct listed as [(e & <- & listed) | (? & <- & _)]; [|exact I].
  apply filter_In in listed. now apply nonneg.
Qed.

Theorem auxiliary_value largest :
  1 <= n -> 0 < accuracy it -> is_near_optimal G u (accuracy it) (flow it) ->
  few_pairs n G it -> bounds_small_arcs largest ->
  exists y side amount, Network.optimal instance y side amount /\
    nu - value G (flow it) - n * n * largest <= amount <= nu - value G (flow it) /\
    (~ queried s \/ ~ queried t -> amount == 0).
Proof.
  intros some_nodes positive near few small.
  destruct auxiliary_narrow_cut as (narrow & has_s & lacks_t & follows & finite & upper); trivial.
  assert (narrow_cut : Network.is_cut instance narrow) by (apply auxiliary_is_cut; auto).
  destruct (MaxFlowMinCut.max_flow_min_cut instance auxiliary_nonnegative narrow narrow_cut)
    as (y & side & amount & is_optimal).
  exists y, side, amount. split; [assumption|]. destruct is_optimal as [_ [cut least] _ <-].
  split; [split|].
  - rewrite auxiliary_capacity.
    apply auxiliary_cut_bound; auto using auxiliary_cut_respects; apply cut.
  - apply least in narrow_cut. rewrite (auxiliary_capacity narrow) in narrow_cut. lra.
  - intros (empty & ? & ? & ? & stays)%empty_cut.
    apply Qle_antisym; [|apply Hoffman.cut_capacity_nonneg, auxiliary_nonnegative].
    rewrite <- (no_essential_capacity empty stays), <- auxiliary_capacity.
    apply least, auxiliary_is_cut; trivial. intros e ? ?. now rewrite stays.
Qed.

End AuxiliaryValue.

(** * Why few pairs join two components *)

Lemma count_pairs {node pair} `{Ends node pair} `{Comparable node}
    (nodes : list node) (input added : list pair) (it : iterate node pair) :
  4 <= size nodes ->
  (forall e, In e (arcs input) -> In (tail e) nodes /\ In (head e) nodes) ->
  NoDup (map (fun e => (tail e, head e)) (arcs input)) ->
  size (filter (fun p => betweenb it (p, true)) added) <= 2 * size nodes ->
  few_pairs (size nodes) (input ++ added) it.
Proof.
  intros enough_nodes spanned simple few_added.
  assert (2 * size input <= size nodes * size nodes).
  { apply NoDup_incl_length with (l' := list_prod nodes nodes) in simple.
    - assert (length (arcs input) = 2 * length input)%nat
        by (clear; induction input; simpl in *; lia).
      rewrite map_length, prod_length in simple. unfold size. change 2 with (inject_Z 2).
      rewrite <- !inject_Z_mult, <- Zle_Qle. lia.
    - intros ends (e & <- & []%spanned)%in_map_iff. now apply in_prod. }
  assert (sum (fun _ => 1) (filter (fun p => betweenb it (p, true)) input) <=
    sum (fun _ => 1) input) as fewer.
  { rewrite sum_filter. apply sum_le. intros p _. now destruct (betweenb _ _). }
  rewrite (sum_const 1 input) in fewer. unfold few_pairs.
  rewrite <- (Qmult_1_r (size _)), <- sum_const, filter_app, sum_app,
    (sum_const 1 (filter _ added)). nra.
Qed.
