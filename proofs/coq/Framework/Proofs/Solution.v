(** What the rest of an iteration needs to know about the cover and y.

    This is where Lemmas 2.2 and 6.3 and Definition 2.7 come in. *)

From ExactFlow Require Export Framework.Algorithm Framework.Proofs.Validity.
From ExactFlow Require Import Paper.Proofs.AuxiliaryValue.

Section Solution.
Context `{Normal}.
Implicit Types (p : pair) (e : arc pair) (x y : pair -> Q) (st : state) (cover : list (nat * nat)).

(** * The pairs of the auxiliary instance *)

Definition is_essential st : arc pair -> Prop := essential n u (iterate_of st).

Lemma essential_of_pair st e : is_essential st (fst e, true) <-> is_essential st e.
Proof.
  destruct e as [p []]; [reflexivity|].
  split; [apply (essential_reverse n u _ (p, true)) | apply (essential_reverse n u _ (p, false))].
Qed.

Lemma in_essential st e :
  In (fst e) (essential_pairs st) <-> In e (arcs (graph st)) /\ is_essential st e.
Proof.
  unfold essential_pairs. rewrite filter_In, in_arcs, <- essential_of_pair.
  now rewrite <- (reflect_iff _ _ (essentialb_spec _ _ _ _)).
Qed.

Lemma in_new_pairs st cover p : In p (new_pairs st cover) <->
  exists a b, p = Extension (age st) a b /\ In (a, b) cover /\ roots st a <> roots st b.
Proof.
  unfold new_pairs, as_pairs.
  rewrite filter_In, in_map_iff, <- (reflect_iff _ _ (betweenb_spec _ _)). split.
  - intros [([a b] & <- & ?) ?]. now exists a, b.
  - intros (a & b & -> & ? & ?). split; [now exists (a, b) | assumption].
Qed.

Lemma new_in_cover st cover p : In p (new_pairs st cover) -> In p (as_pairs st cover).
Proof. now intros []%filter_In. Qed.

Lemma new_pairs_distinct st cover : NoDup cover -> NoDup (new_pairs st cover).
Proof.
  intros distinct. apply NoDup_filter, NoDup_image; [|assumption]. now intros [] [] [= -> ->].
Qed.

Lemma walk_reaches G (usable : arc pair -> Prop) path : forall a b, is_walk a b path ->
  (forall e, In e path -> In e (arcs G) /\ usable e) -> reaches G usable a b.
Proof.
  induction path as [|e path IH]; simpl; intros a b; [intros ->; constructor|].
  intros [<- rest] good. apply reaches_trans with (head e); [apply reaches_arc; apply good|]; auto.
Qed.

Lemma reaches_nodes {G root} usable a b : laid_out G root -> reaches G usable a b ->
  a = b \/ (a < node_count /\ b < node_count)%nat.
Proof.
  intros laid. induction 1 as [|e _ IH listed _]; [auto | apply (arc_ends laid) in listed; lia].
Qed.

Section Iteration.
Variables (st : state) (cover : list (nat * nat)).
Hypothesis is_valid : valid st.

Let books := valid_bookkeeping _ is_valid.
Let laid := layout _ books.
Let aux := auxiliary_graph st cover.

Lemma old_not_new p : In p (graph st) -> is_new st p = false.
Proof. destruct p; trivial. intros []%(extensions_in_use _ books). apply same_false. lia. Qed.

Lemma new_is_new p : In p (new_pairs st cover) -> is_new st p = true.
Proof. intros (a & b & -> & _)%in_new_pairs. apply same_refl. Qed.

Lemma new_pairs_fresh p : In p (new_pairs st cover) -> ~ In p (graph st).
Proof. intros ?%new_is_new ?%old_not_new. congruence. Qed.

Lemma essential_listed p : In p (essential_pairs st) -> In p (graph st).
Proof. now intros []%filter_In. Qed.

Lemma auxiliary_distinct : NoDup cover -> NoDup aux.
Proof.
  intros distinct. apply NoDup_append; [apply NoDup_filter, laid | now apply new_pairs_distinct|].
  now intros p ?%essential_listed ?%new_pairs_fresh.
Qed.

Lemma auxiliary_plain p : In p aux -> is_shortcut p = false.
Proof.
  intros [[listed [joins _]]%(in_essential st (p, true)) |
   (a & b & -> & _)%in_new_pairs]%in_app_iff; trivial.
  apply (between_no_shortcut laid _ listed joins).
Qed.

Lemma auxiliary_old e : In (fst e) (graph st) -> auxiliary_u st e = safe_capacity st e.
Proof. unfold auxiliary_u. now intros ->%old_not_new. Qed.

Lemma auxiliary_new p forward : In p (new_pairs st cover) ->
  auxiliary_u st (p, forward) = if forward then None else Some 0.
Proof.
  unfold auxiliary_u. intros new. simpl. rewrite new_is_new by assumption.
  now apply in_new_pairs in new as (a & b & -> & _).
Qed.

Lemma valid_flow : is_flow (graph st) u (flows st).
Proof. apply is_valid. Qed.

Lemma safe_nonnegative : nonnegative (graph st) (safe_capacity st).
Proof.
  destruct (iterate_safe _ _ _ _ _ (valid_as_iterate _ is_valid)) as [_ (? & _ & is_value)].
  apply is_value.
Qed.

Lemma auxiliary_u_nonnegative : nonnegative aux (auxiliary_u st).
Proof.
  intros [p forward] [old%essential_listed | new]%in_arcs%in_app_iff.
  - rewrite auxiliary_old by assumption. now apply safe_nonnegative, in_arcs.
  - rewrite auxiliary_new by assumption. now destruct forward.
Qed.

Lemma new_pair_reaches walk p : witnessed st cover walk -> In p (new_pairs st cover) ->
  reaches (graph st) (is_abundant st) (lo p) (hi p).
Proof.
  intros [_ walks large] listed%new_in_cover. apply (walk_reaches _ _ (walk p)); [now apply walks|].
  intros e ?. now destruct (large p e).
Qed.

Lemma new_pair_ends walk p : witnessed st cover walk -> In p (new_pairs st cover) ->
  (lo p < node_count /\ hi p < node_count)%nat.
Proof.
  intros witnesses new.
  destruct (reaches_nodes _ _ _ laid (new_pair_reaches _ _ witnesses new)); [|assumption].
  apply in_new_pairs in new as (a & b & -> & _ & ?). simpl in *. congruence.
Qed.

(** * δ1 *)

Let largest := fold_right Qmax 0 (map (room (flows st)) (small_arcs st)).

Lemma in_small_arcs e : In e (small_arcs st) <->
  In e (arcs (graph st)) /\ apart st e /\ ~ fits (shrunk n 5 (eps st)) (residual u (flows st) e).
Proof.
  unfold small_arcs. rewrite filter_In, andb_true_iff, <- (reflect_iff _ _ (betweenb_spec _ _)).
  now rewrite negb_true_iff, <- not_true_iff_false, <- (reflect_iff _ _ (fitsb_spec _ _)).
Qed.

Lemma largest_of amounts :
  0 <= fold_right Qmax 0 amounts /\
  (forall amount, In amount amounts -> amount <= fold_right Qmax 0 amounts) /\
  (fold_right Qmax 0 amounts == 0 \/ exists amount, In amount amounts /\
      fold_right Qmax 0 amounts == amount).
Proof.
  induction amounts as [|first rest (nonneg & above & attained)]; simpl;
    [split; [|split; [|left]]; easy|].
  pose proof (Q.max_spec first (fold_right Qmax 0 rest)) as cases. split; [lra|]. split.
  - intros amount [<- | ?%above]; lra.
  - destruct cases as [[_ equal] | [_ ?]]; [|eauto]. setoid_rewrite equal.
    destruct attained as [? | (? & ? & ?)]; eauto.
Qed.

Lemma largest_nonneg : 0 <= largest.
Proof. exact (proj1 (largest_of _)). Qed.

Lemma largest_bounds_small_arcs : bounds_small_arcs n (graph st) u (iterate_of st) largest.
Proof.
  split; [apply largest_nonneg|]. intros e amount listed joins finite small.
  apply largest_of, in_map_iff.
  simpl in finite, small. exists e. unfold room. rewrite in_small_arcs, finite. simpl.
  repeat split; trivial. lra.
Qed.

Lemma delta_1_small : 0 <= delta_1 st /\ 4 * delta_1 st <= shrunk n 4 (eps st).
Proof.
  pose proof (valid_accuracy _ is_valid). assert (0 <= largest <= shrunk n 5 (eps st)).
  { split; [apply largest_nonneg|]. unfold largest.
    destruct (largest_of (map (room (flows st)) (small_arcs st)))
      as (_ & _ & [? | (? & (e & <- & small)%in_map_iff & equal)]).
    - pose proof (thresholds (eps st)). lra.
    - apply in_small_arcs in small as (_ & _ & small). rewrite equal. clear - small.
      by_capacity e. }
  destruct (shrunk_ladder n some_nodes (eps st)) as (_ & _ & _ & _ & <-).
  unfold delta_1, Gamma. fold largest. assert (0 <= n * n) by nra. split; nra.
Qed.

(** * Lemma 6.3, for the auxiliary instance in pairs *)

Notation on_roots_of f := (f nat pair (on_roots st)) (only parsing).

Lemma leaves_on_roots side e : on_roots_of (@leaves) side e = leaves (fun v => side (roots st v)) e.
Proof. now destruct e as [p []]. Qed.

Lemma auxiliary_cut_capacity side :
  on_roots_of (@cut_capacity) aux (auxiliary_u st) side ==
    essential_capacity n (graph st) u (iterate_of st) side.
Proof.
  unfold cut_capacity, aux, auxiliary_graph. rewrite across_app, (across_zero (new_pairs st cover)).
  2: { intros [p forward] new%in_arcs _. rewrite auxiliary_new by assumption.
  now destruct forward. }
  unfold essential_capacity, across, essential_pairs. rewrite Qplus_0_r, !sum_arcs, sum_filter.
  apply sum_ext. intros p listed. rewrite !leaves_on_roots, !auxiliary_old by assumption.
  replace (essentialb n u (iterate_of st) (p, false))
    with (essentialb n u (iterate_of st) (p, true)).
  - simpl. destruct (essentialb _ _ _ _), (leaves _ (p, true)), (leaves _ (p, false)); simpl; lra.
  - apply eq_true_iff_eq. rewrite <- !(reflect_iff _ _ (essentialb_spec _ _ _ _)).
    apply (essential_of_pair st (p, false)).
Qed.

Variable nu : Q.
Hypothesis is_value : is_nu (graph st) u nu.

Let lacking := nu - value (graph st) (flows st).

Lemma lacking_bounds : 0 <= lacking <= eps st.
Proof.
  pose proof (nu_largest _ _ _ is_value _ valid_flow).
  pose proof (near_optimal_value _ _ _ _
      (iterate_optimal _ _ _ _ _ (valid_as_iterate _ is_valid)) is_value).
  unfold lacking. simpl in *. lra.
Qed.

Lemma auxiliary_has_narrow_cut : is_cover n (graph st) u (iterate_of st) cover -> exists side,
  on_roots_of (@is_cut) aux (auxiliary_u st) side /\
  on_roots_of (@cut_capacity) aux (auxiliary_u st) side <= lacking.
Proof.
  intros covers. destruct (valid_as_iterate _ is_valid) as [near is_safe _ _ are_roots].
  destruct (auxiliary_narrow_cut n (graph st) u (iterate_of st) are_roots nu)
    as (side & has_s & lacks_t & paths & finite & narrow);
    trivial using some_nodes, valid_flow; [apply is_valid|].
  exists side. rewrite auxiliary_cut_capacity. split; [split|]; trivial.
  intros [p forward] [old%essential_listed | new]%in_arcs%in_app_iff; rewrite leaves_on_roots.
  - rewrite auxiliary_old by assumption. now apply finite, in_arcs.
  - rewrite auxiliary_new by assumption. destruct forward; [|easy]. intros [from to]%leaves_true.
    apply in_new_pairs in new as (a & b & [= ->] & path%covers & _).
    apply paths in path; [|exact from].
    unfold head in to. simpl in *. congruence.
Qed.

Lemma auxiliary_nu_bounds value_bar : is_cover n (graph st) u (iterate_of st) cover ->
  on_roots_of (@is_nu) aux (auxiliary_u st) value_bar ->
  lacking - delta_1 st <= value_bar <= lacking.
Proof.
  intros covers is_bar. split.
  - destruct (valid_as_iterate _ is_valid) as [near is_safe _ _ are_roots].
    destruct (nu_minimum_cut _ _ _ is_bar) as (side & [[has_s lacks_t finite] _] & <-).
    rewrite auxiliary_cut_capacity.
    apply (auxiliary_cut_bound n (graph st) u (iterate_of st));
      trivial using valid_flow, largest_bounds_small_arcs; [apply is_valid|].
    intros a b from to path.
    rewrite <- (essential_root_is_root _ _ _ _ are_roots _ from) at 1.
    rewrite <- (essential_root_is_root _ _ _ _ are_roots _ to) at 1.
    apply covers in path; trivial. clear from to. simpl. induction path as [a b listed | |]; auto.
    destruct (eq_dec (roots st a) (roots st b)) as [-> | differ]; [trivial|]. intros inside.
    assert (new : In (Extension (age st) a b) (new_pairs st cover)) by (apply in_new_pairs; eauto).
    apply not_false_iff_true. intros outside. apply (finite (Extension (age st) a b, true)).
    + apply in_arcs, in_app_iff. auto.
    + rewrite leaves_on_roots. now apply leaves_true.
    + now rewrite auxiliary_new.
  - destruct (auxiliary_has_narrow_cut covers) as (side & ?%(nu_le_cut _ _ _ is_bar) & ?). lra.
Qed.

(** * Both branches of the iteration at once *)

Record good_solution (walk : pair -> list (arc pair)) y (delta : Q) : Prop := {
  solution_witnessed : witnessed st cover walk;
  solution_flow : on_roots_of (@is_flow) aux (auxiliary_u st) y;
  solution_acyclic : on_roots_of (@acyclic) aux y;
  solution_basic : on_roots_of (@basic) aux (auxiliary_u st) y;
  solution_value : 0 <= on_roots_of (@value) aux y /\
    lacking - delta <= on_roots_of (@value) aux y <= lacking;
  solution_loss : 0 <= delta /\ 64 * delta <= 17 * shrunk n 4 (eps st)
}.

Theorem solves_well walk y bottleneck : solves st cover walk y bottleneck ->
  good_solution walk y (loss st cover bottleneck).
Proof.
  pose proof delta_1_small. pose proof lacking_bounds. pose proof (thresholds (eps st)).
  intros how. assert (cases := how). unfold loss. fold aux.
  inversion cases
    as [? ? ? ? _ _ covers witnesses [feasible no_cycle vertex attained (bar & is_bar & missing)] |
     ? idle empty].
  - (* ApproxFlow is called. *)
    fold aux in feasible, no_cycle, vertex, attained, is_bar, missing. cbv zeta in missing.
    pose proof (auxiliary_nu_bounds _ covers is_bar).
    pose proof (nu_largest _ _ _ is_bar _ feasible).
    pose proof (nu_nonneg _ _ _ is_bar) as bar_nonneg. pose proof (size_nonneg (arcs aux)).
    change (bar / Gamma n ^ 5) with (shrunk n 5 bar) in missing.
    pose proof (thresholds bar bar_nonneg).
    assert (shrunk n 5 bar <= shrunk n 5 (eps st)).
    { apply (le_shrunk n some_nodes). rewrite (shrunk_scaled n some_nodes). lra. }
    set (m := size (arcs aux)) in *. set (gained := @value _ _ (on_roots st) _ _ aux y) in *.
    assert (m * bottleneck <= m * (bar - gained))
      by (rewrite !(Qmult_comm m); now apply Qmult_le_compat_r).
    split; trivial; fold gained; lra.
  - (* It is not. *)
    subst walk0 y bottleneck. assert (lacking <= delta_1 st).
    { destruct (valid_as_iterate _ is_valid) as [near is_safe _ _ are_roots].
      apply (idle_bound n (graph st) u (iterate_of st));
        trivial using valid_flow, largest_bounds_small_arcs; [apply is_valid|].
      unfold is_essential_root in idle. rewrite <- !essential_rootb_spec in *.
      destruct (essential_rootb _ _ _ _ s); intuition. }
    assert (nothing : forall v, on_roots_of (@excess) aux (fun _ => 0) v == 0)
      by (intros; now apply excess_zero).
    assert (no_net : forall e, net (fun _ => 0) e == 0) by now intros [? []].
    split; unfold value; rewrite ?nothing; try lra.
    + rewrite <- empty. split; [constructor | easy..].
    + split; [|now intros v _ _]. intros e listed. rewrite no_net.
      now apply auxiliary_u_nonnegative.
    + intros e _. now rewrite no_net.
    + split; [now intros p _ [[] _]|]. intros path. apply s_is_not_t.
      now induction path as [|e _ _ _ [[] _]].
Qed.

End Iteration.

End Solution.

Arguments solution_witnessed {_ _ _ _ _ _ _}.
Arguments solution_flow {_ _ _ _ _ _ _}.
Arguments solution_acyclic {_ _ _ _ _ _ _}.
Arguments solution_basic {_ _ _ _ _ _ _}.
Arguments solution_value {_ _ _ _ _ _ _}.
Arguments solution_loss {_ _ _ _ _ _ _}.
