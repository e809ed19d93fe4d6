(** Updating the components, with RemoveRoot after each merge.

    Each merge keeps a state [orderly]. When no merge is left, the roots are those of the free
    components. *)

From ExactFlow Require Export Framework.Algorithm Framework.Proofs.Validity.

Section Merging.
Context `{Normal}.
Implicit Types (p : pair) (e : arc pair) (x : pair -> Q) (st : state) (m : merge) (root : nat ->
  nat).

(** All of [valid] but (B) and (E) of Definition 4.6. *)
Record orderly st : Prop := {
  orderly_accuracy : 0 < eps st;
  orderly_bookkeeping : bookkeeping st;
  orderly_optimal : is_near_optimal (graph st) u ((3 # 4) * eps st) (flows st);
  orderly_bound_or_gap : bound_or_gap st;
  orderly_one_way : one_way (roots st) (flows st)
}.

Lemma orderly_layout st : orderly st -> laid_out (graph st) (roots st).
Proof. intros order. apply order. Qed.

Lemma orderly_near st : orderly st -> is_near_optimal (graph st) u (eps st) (flows st).
Proof. intros [? _ near _ _]. revert near. apply near_optimal_weaken. lra. Qed.

Definition root_list root : list nat := filter (fun v => same (root v) v) nodes.

Lemma in_members root k v : In v (members root k) <-> (v < node_count)%nat /\ root v = k.
Proof. unfold members. now rewrite filter_In, in_nodes, same_true. Qed.

Lemma in_root_list root v : In v (root_list root) <-> (v < node_count)%nat /\ root v = v.
Proof. unfold root_list. now rewrite filter_In, in_nodes, same_true. Qed.

Lemma are_shortcuts ms p : In p (flat_map shortcuts_of ms) -> is_shortcut p = true.
Proof. now intros (m & _ & (v & <- & _)%in_map_iff)%in_flat_map. Qed.

(** What the merges [ms] do to a state. *)
Record merge_effect st (ms : list merge) st' : Prop := {
  effect_graph : graph st' = graph st ++ flat_map shortcuts_of ms;
  effect_eps : eps st' = eps st;
  effect_age : age st' = age st;
  effect_admissible : is_admissible (graph st) u (flat_map shortcuts_of ms);
  effect_coarser : forall v, roots st' (roots st v) = roots st' v;
  effect_fewer : forall v, roots st' v = v -> roots st v = v;
  effect_count : (length (root_list (roots st')) + length ms <= length (root_list (roots st)))%nat;
  effect_limits : forall e, limit st' e = limit st e \/ limit st' e = Some (eps st);
  effect_others : forall p, In p (graph st) -> is_boundary (roots st) p = false ->
    flows st' p == flows st p;
  effect_little : forall p, within (size ms * (8 * eps st)) (flows st' p - flows st p);
  effect_shortcuts : forall p, In p (flat_map shortcuts_of ms) -> within (2 * eps st) (flows st' p)
}.
#[global] Arguments effect_graph {_ _ _}.
#[global] Arguments effect_eps {_ _ _}.
#[global] Arguments effect_coarser {_ _ _}.
#[global] Arguments effect_count {_ _ _}.
#[global] Arguments effect_limits {_ _ _}.
#[global] Arguments effect_little {_ _ _}.
#[global] Arguments effect_shortcuts {_ _ _}.

Lemma fewer_boundary root root' p : (forall v, root' v = v -> root v = v) ->
  is_boundary root p = false -> is_boundary root' p = false.
Proof.
  intros fewer. rewrite <- !not_true_iff_false, !boundary_true.
  intros none (v & ? & ? & ?). apply none. eauto.
Qed.

(** * Retiring a boundary arc *)

Lemma retire_pushed st e : laid_out (graph st) (roots st) -> is_flow (graph st) u (flows st) ->
  one_way (roots st) (flows st) -> 0 < eps st -> In e (arcs (graph st)) ->
  is_plain (roots st) (fst e) ->
  exists amount, 0 <= amount <= 2 * eps st /\ (is_abundant st e -> amount == 0) /\
    pushed (graph st) (roots st) e amount (flows st) (flows (retire e st)) /\
    (saturated u (flows (retire e st)) e \/ fits (2 * eps st) (residual u (flows (retire e st)) e)).
Proof.
  intros laid feasible directed positive listed plain. simpl. destruct (nearly_full _ _ _) eqn:due.
  - apply nearly_full_true in due as [finite narrow]. exists (room (flows st) e).
    pose proof (saturate_pushed laid e _ feasible directed listed finite (proj2 plain)) as push.
    split; [lra|]. split.
    { pose proof (Gamma_scales (eps st)) as large. unfold is_abundant.
      clear - finite narrow large positive. by_capacity e. }
    split; [assumption|]. left.
    pose proof (net_equal _ _ e (pushed_plain _ push plain)) as filled. rewrite net_send in filled.
    clear - filled finite. set (x' := saturate _ _ _) in *. by_capacity e.
  - exists 0. split; [lra|]. split; [easy|]. split; [|now apply nearly_full_false].
    split; trivial; try (unfold within; intros; lra). intros p _. destruct (is_shortcut p) eqn:kind.
    + destruct p; try easy. rewrite route_shortcut by apply plain. unfold gain, just.
      compare_all; lra.
    + rewrite route_plain, send_at by assumption. unfold share. destruct (snd e); compare_all; lra.
Qed.

(** * One merge *)

Section OneMerge.
Variables (st : state) (m : merge).
Hypotheses (order : orderly st) (allowed : may_merge st m).

Let k := removed_root st m.
Let j := into m.
Let G := graph st.
Let G' := G ++ shortcuts_of m.
Let root := roots st.
Let root' := roots (attach k j st).
Let st' := remove_root k j st.
Let laid : laid_out G root := orderly_layout st order.

Lemma merging_roots :
  (2 <= k < node_count)%nat /\ (j < node_count)%nat /\ root k = k /\ root j = j /\ k <> j.
Proof.
  destruct (arc_ends laid _ (link_listed _ _ allowed))
    as [?%(root_is_node laid) ?%(root_is_node laid)].
  pose proof (proj1 (inner_true _) (removed_inner _ _ allowed)).
  pose proof (roots_differ _ _ allowed) as differ.
  unfold k, j, removed_root in *. rewrite (into_root _ _ allowed) in *.
  repeat split; trivial; apply laid.
Qed.

Lemma new_root v : root' v = if same (root v) k then j else root v.
Proof. reflexivity. Qed.

Lemma merged_graph : graph (attach k j st) = G'.
Proof. unfold G', shortcuts_of. now rewrite (moved_members _ _ allowed). Qed.

Lemma in_shortcuts p :
  In p (shortcuts_of m) <-> exists v, p = Shortcut v j /\ (v < node_count)%nat /\ root v = k.
Proof.
  unfold shortcuts_of. rewrite in_map_iff, (moved_members _ _ allowed). setoid_rewrite in_members.
  split; intros (v & ? & ?); eauto.
Qed.

Lemma shortcuts_fresh p : In p (shortcuts_of m) -> ~ In p G.
Proof.
  pose proof merging_roots. intros (v & -> & _ & ?)%in_shortcuts ?%(shortcut_inside _ _ laid). lia.
Qed.

Lemma remaining_roots v : root' v = v <-> root v = v /\ v <> k.
Proof. pose proof merging_roots. rewrite new_root. compare_all; intuition congruence. Qed.

Lemma merged_layout : laid_out G' root'.
Proof.
  destruct merging_roots as (range & j_node & k_fixed & j_fixed & differ).
  pose proof (roots_are_fixed _ _ laid) as fixed. unfold G'. split.
  - apply NoDup_append; [apply laid | | intros p ? ?%shortcuts_fresh; auto].
    apply NoDup_image; [congruence|]. rewrite (moved_members _ _ allowed).
    apply NoDup_filter, nodes_distinct.
  - intros p kind. rewrite in_app_iff, (input_pairs _ _ laid p kind), in_shortcuts.
    split; [intros [? | (? & -> & _)]|]; now auto.
  - intros p [? | (v & -> & ? & _)%in_shortcuts]%in_app_iff; [now apply laid | now split].
  - intros v. apply remaining_roots. rewrite new_root. compare_all; auto.
  - intros v terminal. apply remaining_roots.
    split; [now apply laid | apply inner_false in terminal; lia].
  - intros v. rewrite new_root, in_app_iff, in_shortcuts.
    compare_all; [right | left; now apply (shortcut_present _ _ laid)].
    exists v. repeat split; trivial. destruct (eq_dec (root v) v) as [? | present%laid]; [lia|].
    now apply (ends_are_nodes _ _ laid) in present.
  - intros a b. rewrite in_app_iff, in_shortcuts, !new_root.
    intros [->%(shortcut_inside _ _ laid) | (v & [= -> ->] & _ & ?)]; now compare_all.
Qed.

Lemma shortcuts_admissible : is_admissible G u (shortcuts_of m).
Proof.
  split; [apply added_is_extension; now intros p (? & -> & _)%in_shortcuts|].
  intros side e minimum listed _.
  pose proof (minimum_cut_closed n u some_nodes _ _ _ _ (orderly_accuracy _ order)
      (orderly_near _ order) minimum) as is_closed.
  pose proof (fun v => side_of_root laid _ side v (shortcut_abundant _ _) is_closed) as by_root.
  assert (together : side k = side j).
  { destruct minimum as [[has_s lacks_t _] _], allowed as [linked _ j_is _ _ forward backward _].
    pose proof (is_closed _ linked) as forth.
    pose proof (is_closed _ (in_arcs_reverse _ _ linked)) as back.
    unfold leaves in forth, back. rewrite tail_reverse, head_reverse in back.
    rewrite <- (by_root (tail _)), <- (by_root (head _)), <- j_is in forth, back.
    change (roots st (tail (link m))) with k in forth, back.
    fold j in forth, back, forward, backward.
    destruct (side k), (side j) eqn:place; trivial.
    - destruct forward as [?%forth | [_ ?]]; [easy | congruence].
    - destruct backward as [?%back | [_ ?]]; [easy | congruence]. }
  destruct e as [p forward]. apply in_arcs, in_shortcuts in listed as (v & [= ->] & _ & member).
  rewrite <- member in together. unfold root in together. rewrite by_root in together.
  destruct forward; unfold leaves, tail, head; simpl; rewrite together; apply andb_negb_r.
Qed.

Lemma remaining_boundary p :
  p <> Input 0 k -> p <> Input 1 k -> is_boundary root' p = is_boundary root p.
Proof.
  intros ? ?. apply eq_true_iff_eq. rewrite !boundary_true. setoid_rewrite remaining_roots.
  split; intros (v & ? & ? & ends); exists v; intuition congruence.
Qed.

Lemma retired_pairs p :
  p = Input 0 k \/ p = Input 1 k -> In p G /\ is_boundary root p = true /\ is_plain root' p.
Proof.
  pose proof merging_roots. intros retired. split; [|split; [|split]].
  - destruct retired as [-> | ->]; apply (input_in laid); lia.
  - apply boundary_true. now exists k.
  - now destruct retired as [-> | ->].
  - apply not_true_iff_false. intros (v & _ & ?%remaining_roots & ?)%boundary_true.
    intuition congruence.
Qed.

(** What RemoveRoot does to the flow. *)
Lemma removal_flow :
  is_flow G' u (flows st') /\ one_way root' (flows st') /\
  value G (flows st) <= value G' (flows st') /\
  (forall p, ~ In p G' \/ In p G /\ is_boundary root p = false -> flows st' p == flows st p) /\
  (forall p, within (8 * eps st) (flows st' p - flows st p)) /\
  (forall p, In p (shortcuts_of m) -> within (2 * eps st) (flows st' p)) /\
  (forall e, e = from_source k \/ e = to_sink k ->
     (saturated u (flows st') e \/ fits (2 * eps st) (residual u (flows st') e)) /\
     (is_abundant st e -> flows st' (fst e) == flows st (fst e))).
Proof.
  pose proof merged_layout as laid'. pose proof (orderly_accuracy _ order) as positive.
  destruct merging_roots as (range & _ & k_fixed & j_fixed & differ).
  destruct (retired_pairs (Input 0 k)) as (has_in & was_in & plain_in); [auto|].
  destruct (retired_pairs (Input 1 k)) as (has_out & was_out & plain_out); [auto|].
  assert (idle : forall p, In p (shortcuts_of m) -> flows st p == 0)
    by (intros p ?%shortcuts_fresh; now apply order).
  destruct (idle_pairs G (shortcuts_of m) (flows st)) as [feasible same_value]; [|apply order|].
  { intros p new. split; [|auto]. now apply in_shortcuts in new as (? & -> & _). }
  assert (directed : one_way root' (flows st)) by (intros v ? []%remaining_roots; now apply order).
  set (attached := attach k j st). set (half := retire (from_source k) attached).
  destruct (retire_pushed attached (from_source k)) as (a & a_small & a_idle & first & first_done);
    unfold attached; rewrite ?merged_graph; trivial; [apply in_arcs, in_app_iff; auto|].
  fold attached half in first, first_done. unfold attached at 1 in first.
  rewrite merged_graph in first.
  destruct (retire_pushed half (to_sink k)) as (b & b_small & b_idle & second & second_done);
    change (graph half) with (graph (attach k j st)) in *; rewrite ?merged_graph in *; trivial;
      try apply first.
  { apply in_arcs, in_app_iff. auto. }
  change (retire (to_sink k) half) with st' in *. change (eps half) with (eps st) in *.
  change (eps attached) with (eps st) in *. change (flows attached) with (flows st) in *.
  change (roots half) with root' in *. change (roots attached) with root' in *.
  assert (on_shortcuts : forall v w, flows st' (Shortcut v w) ==
            flows st (Shortcut v w) + only_if (same v k && same w j) (a - b)).
  { intros v w. rewrite (pushed_route _ _ _ _ second), route_shortcut by reflexivity.
    rewrite (pushed_route _ _ _ _ first), route_shortcut by reflexivity.
    unfold gain, just. cbn [tail head from_source to_sink fst snd lo hi pair_ends].
    destruct (same_spec v k) as [-> | other].
    - rewrite new_root, k_fixed, !same_refl, (proj2 (same_false 0%nat k)),
        (proj2 (same_false 1%nat k)) by lia. compare_all; lra.
    - rewrite (proj2 (same_false k v)) by congruence.
      destruct (same_spec (root' v) w) as [<- | ?]; cbn [andb only_if]; [|lra].
      pose proof (root_s laid'). pose proof (root_t laid'). compare_all; lra. }
  split; [apply second|]. split; [apply second|]. split; [|split; [|split; [|split]]].
  - (* The value *)
    rewrite <- same_value. apply Qle_trans with (value G' (flows half)).
    + apply first. left. apply (root_s laid').
    + apply second. right. apply (root_t laid').
  - (* Other pairs *)
    intros p [absent | [listed no_boundary]].
    { now rewrite (pushed_outside _ _ _ _ second), (pushed_outside _ _ _ _ first). }
    destruct (is_shortcut p) eqn:kind.
    + destruct p as [| |v w]; try easy. apply (shortcut_inside _ _ laid) in listed.
      rewrite on_shortcuts. compare_all; lra.
    + assert (is_plain root' p) by (split; [|rewrite remaining_boundary]; congruence).
      rewrite (pushed_plain _ second), send_elsewhere, (pushed_plain _ first), send_elsewhere;
        simpl; now congruence.
  - (* The size of the change *)
    intros p. pose proof (pushed_little _ _ _ _ first p).
    pose proof (pushed_little _ _ _ _ second p).
    unfold within in *. lra.
  - (* The new shortcuts *)
    intros p new. pose proof (idle p new). apply in_shortcuts in new as (v & -> & _).
    unfold within. rewrite on_shortcuts. compare_all; lra.
  - (* The retired arcs *)
    assert (kept_in : flows half (Input 0 k) == flows st' (Input 0 k)).
    { now rewrite (pushed_plain _ second plain_in), send_elsewhere. }
    assert (kept_out : flows st (Input 1 k) == flows half (Input 1 k)).
    { now rewrite (pushed_plain _ first plain_out), send_elsewhere. }
    intros e [-> | ->]; split; trivial; cbn [fst from_source to_sink].
    + destruct first_done; [left; eapply saturated_equal | right; eapply fits_equal]; eassumption.
    + intros ?%a_idle. rewrite <- kept_in, (pushed_plain _ first plain_in), send_at. unfold share.
      simpl. compare_all. lra.
    + intros ?%(fits_equal _ _ (to_sink k) _ kept_out)%b_idle.
      rewrite kept_out, (pushed_plain _ second plain_out), send_at. unfold share. simpl.
      compare_all. lra.
Qed.

Lemma removal_limit e :
  limit st' e = if same e (to_sink k) || same e (from_source k) then Some (eps st) else limit st e.
Proof. simpl. now compare_all. Qed.

Lemma removal_coarser v : root' (root v) = root' v.
Proof. now rewrite !new_root, (roots_are_fixed _ _ laid). Qed.

Lemma removal_bound_or_gap : bound_or_gap st'.
Proof.
  destruct removal_flow as (_ & _ & _ & others & _ & _ & retired).
  destruct merging_roots as (range & _).
  pose proof (orderly_accuracy _ order) as positive.
  assert (settled : forall e, e = from_source k \/ e = to_sink k -> at_bound_or_gap st' e).
  { intros e which. destruct (retired e which) as [[? | wide] _]; [now left | right; right; split].
    - apply (spare_limited _ _ (eps st));
        [rewrite removal_limit; compare_all; intuition congruence|].
      revert wide. apply fits_le. change (eps st') with (eps st). pose proof (thresholds (eps st)).
      lra.
    - apply spare_infinite. destruct (terminal_capacities k range) as (? & ? & _ & ? & _ & ?).
      now destruct which as [-> | ->]. }
  intros e listed joins no_boundary.
  destruct (eq_dec (fst e) (fst (from_source k))) as [[-> | ->]%same_pair | not_in];
    auto using at_bound_or_gap_reverse.
  destruct (eq_dec (fst e) (fst (to_sink k))) as [[-> | ->]%same_pair | not_out];
    auto using at_bound_or_gap_reverse.
  change (graph st') with (graph (attach k j st)) in listed. rewrite merged_graph in listed.
  assert (old : In e (arcs G)).
  { pose proof (between_no_shortcut merged_layout e listed joins) as plain.
    apply in_arcs_app in listed as [? | (? & is_new & _)%in_arcs%in_shortcuts];
      [assumption | now rewrite is_new in plain]. }
  change (roots st') with root' in no_boundary.
  rewrite remaining_boundary in no_boundary by assumption.
  assert (same_flow : flows st' (fst e) == flows st (fst e))
    by (apply others; rewrite <- !in_arcs; auto).
  assert (same_limit : forall e', fst e' = fst e -> limit st' e' = limit st e')
    by (intros; rewrite removal_limit; now compare_all).
  destruct (orderly_bound_or_gap _ order e old) as [? | [? | [? ?]]]; trivial.
  - intros together. apply joins. change (root' (tail e) = root' (head e)). rewrite !new_root.
    unfold root. now rewrite together.
  - left. now apply (saturated_equal (flows st)).
  - right. left. now apply (saturated_equal (flows st)).
  - right. right. split; apply (spare_equal st); auto.
Qed.

Theorem removal_orderly : orderly st'.
Proof.
  destruct removal_flow as (feasible & directed & gained & others & _).
  pose proof (orderly_accuracy _ order) as positive.
  pose proof (orderly_bookkeeping _ order) as books.
  assert (same_graph : graph st' = G') by apply merged_graph.
  split; trivial using removal_bound_or_gap; [split|]; rewrite ?same_graph.
  - apply merged_layout.
  - intros p absent. rewrite others by auto. apply books. intros ?. apply absent, in_app_iff. auto.
  - intros i a b [old | (? & [=] & _)%in_shortcuts]%in_app_iff. rewrite others by auto.
    now apply books.
  - intros e balancing. change (roots st') with root' in balancing.
    assert (fst e <> Input 0 k /\ fst e <> Input 1 k) as [not_in not_out].
    { split; intros retired; destruct (retired_pairs (fst e)) as (_ & _ & one & two); auto;
        now rewrite one, two in balancing. }
    rewrite remaining_boundary in balancing by assumption. rewrite removal_limit.
    compare_all; try (now subst e). now apply books.
  - intros e listed. rewrite removal_limit. change (eps st') with (eps st). destruct (_ || _).
    + simpl. pose proof (thresholds (eps st)). lra.
    + apply in_arcs_app in listed as [? | (? & is_new & _)%in_arcs%in_shortcuts];
        [now apply books|].
      rewrite (unrestricted _ books); [easy | now rewrite is_new].
  - destruct (orderly_optimal _ order) as (_ & nu & is_value & near). split; [assumption|].
    exists nu.
    split; [exact (admissible_keeps_nu _ _ _ _ is_value shortcuts_admissible)|].
    change (eps st') with (eps st). fold G in near. lra.
Qed.

(** The link keeps its flow, even if it was a boundary pair. *)
Lemma removal_spares_link : flows st' (fst (link m)) == flows st (fst (link m)).
Proof.
  destruct removal_flow as (_ & _ & _ & others & _ & _ & retired).
  destruct allowed as [listed%in_arcs _ j_is inner%inner_true _ forward backward _].
  destruct (is_boundary root (fst (link m))) eqn:kind; [|auto].
  apply boundary_true in kind as (v & _ & fixed & ends). pose proof (root_s laid).
  pose proof (root_t laid).
  unfold k, removed_root in *. fold root in retired, j_is, inner. rewrite j_is in forward, backward.
  destruct (link m) as [p []]; simpl in ends; destruct ends as [-> | ->]; unfold tail, head in *;
    simpl in inner; try lia.
  - apply (retired (from_source v)); [simpl; auto|].
    destruct backward as [? | [_ wrong]]; [assumption | simpl in wrong; lia].
  - apply (retired (to_sink v)); [simpl; auto|].
    destruct forward as [? | [_ wrong]]; [assumption | simpl in wrong; lia].
Qed.

Lemma removal_count : (length (root_list root') < length (root_list root))%nat.
Proof.
  pose proof merging_roots. apply (NoDup_incl_length (l := k :: _)).
  - constructor; [|apply NoDup_filter, nodes_distinct]. rewrite in_root_list, remaining_roots.
    tauto.
  - intros v [<- | (? & []%remaining_roots)%in_root_list]; now apply in_root_list.
Qed.

Theorem removal_effect : merge_effect st [m] st'.
Proof.
  destruct removal_flow as (_ & _ & _ & others & little & shortcuts & _).
  split; cbn [flat_map]; rewrite ?app_nil_r; auto using shortcuts_admissible.
  - apply merged_graph.
  - apply removal_coarser.
  - apply remaining_roots.
  - rewrite Nat.add_1_r. apply removal_count.
  - intros e. rewrite removal_limit. destruct (_ || _); auto.
  - intros p. specialize (little p). change (size [m]) with 1. unfold within in *. lra.
Qed.

End OneMerge.

(** * Many merges *)

Lemma no_effect st : laid_out (graph st) (roots st) -> merge_effect st [] st.
Proof.
  intros laid. split; simpl; rewrite ?app_nil_r; try easy; auto; try lia.
  - apply laid.
  - intros p. change (size []) with 0. unfold within. lra.
Qed.

Theorem merged_effect st ms st' :
  merged st ms st' -> orderly st -> orderly st' /\ merge_effect st ms st'.
Proof.
  induction 1 as [st | st m later last allowed _ IH]; intros order;
    [auto using no_effect, orderly_layout|].
  destruct (IH (removal_orderly st m order allowed)) as [order' second]. split; [assumption|].
  pose proof (removal_effect st m order allowed) as first. set (middle := remove_root _ _ st) in *.
  destruct first
    as [graph1 eps1 age1 admissible1 coarser1 fewer1 count1 limits1 others1 little1 shortcuts1].
  destruct second
    as [graph2 eps2 age2 admissible2 coarser2 fewer2 count2 limits2 others2 little2 shortcuts2].
  cbn [flat_map length] in *. rewrite app_nil_r, ?graph1, ?eps1 in *.
  split; cbn [flat_map length]; auto; try lia.
  - now rewrite app_assoc.
  - apply admissible_append; trivial. apply (graph_nonnegative (orderly_layout _ order)).
  - intros v. now rewrite <- coarser2, coarser1, coarser2.
  - intros e. destruct (limits2 e) as [-> | ?]; auto.
  - intros p ? ?. rewrite others2; [auto | apply in_app_iff; auto | eauto using fewer_boundary].
  - intros p. specialize (little1 p). specialize (little2 p). change (size [m]) with 1 in little1.
    unfold within in *. rewrite size_cons. lra.
  - intros p [new | ?]%in_app_iff; [|auto]. unfold within.
    rewrite others2; [now apply shortcuts1 | apply in_app_iff; auto |].
    now apply in_map_iff in new as (? & <- & _).
Qed.

Lemma few_merges st ms st' : merged st ms st' -> orderly st -> size ms <= n - 2.
Proof.
  intros all order. destruct (merged_effect _ _ _ all order) as [laid%orderly_layout effect].
  assert (2 <= length (root_list (roots st')))%nat.
  { apply (NoDup_incl_length (l := [0; 1]%nat)); [repeat constructor; simpl; lia|].
    pose proof enough_nodes.
    intros v [<- | [<- | []]]; apply in_root_list; (split; [lia | now apply laid]). }
  pose proof (effect_count effect).
  pose proof (filter_shorter (fun v => same (roots st v) v) nodes).
  enough (size (0%nat :: 0%nat :: map into ms) <= n) as bound.
  - rewrite !size_cons in bound. unfold size in *. rewrite map_length in bound. lra.
  - apply size_at_most. simpl. rewrite map_length. unfold root_list in *. lia.
Qed.

(** * When no merge is left *)

Section Complete.
Variable st : state.
Hypotheses (order : orderly st) (complete : forall m, ~ may_merge st m).

Let laid := orderly_layout st order.
Let root := roots st.
Let candidate e both := Merge (members root (root (tail e))) (root (head e)) e both.

Lemma no_abundant_arc_from_s_to_t e : In e (arcs (graph st)) -> is_abundant st e ->
  root (tail e) = s -> root (head e) = t -> False.
Proof.
  intros listed large from to.
  apply (no_abundant_path n u some_nodes _ _ _ (orderly_accuracy _ order) (orderly_near _ order)).
  pose proof (shortcut_abundant (flows st) (eps st)).
  rewrite <- from, <- to. apply reaches_trans with (head e); [apply reaches_step; trivial|].
  all: now apply (shortcut_reaches laid).
Qed.

Lemma source_side_closed e :
  In e (arcs (graph st)) -> is_abundant st e -> root (tail e) = s -> root (head e) = s.
Proof.
  intros listed large from. destruct (is_inner (root (head e))) eqn:inner.
  - destruct (complete (candidate (reverse e) false)).
    split; unfold removed_root; simpl;
      rewrite ?reverse_reverse, ?tail_reverse, ?head_reverse, ?from; auto using in_arcs_reverse;
        try easy.
    apply inner_true in inner. fold root. simpl. lia.
  - apply inner_false in inner as [? | to];
      [assumption | now destruct (no_abundant_arc_from_s_to_t e)].
Qed.

Lemma sink_side_closed e :
  In e (arcs (graph st)) -> is_abundant st e -> root (head e) = t -> root (tail e) = t.
Proof.
  intros listed large to. destruct (is_inner (root (tail e))) eqn:inner.
  - destruct (complete (candidate e false)).
    split; unfold removed_root; simpl; rewrite ?to; auto; try easy.
    apply inner_true in inner. fold root. simpl. lia.
  - apply inner_false in inner as [from | ?];
      [now destruct (no_abundant_arc_from_s_to_t e) | assumption].
Qed.

Lemma free_inside e :
  In e (arcs (graph st)) -> free n u (flows st) (eps st) e -> root (tail e) = root (head e).
Proof.
  intros listed [forth back]. pose proof (in_arcs_reverse _ _ listed) as listed'.
  pose proof (source_side_closed _ listed forth). pose proof (sink_side_closed _ listed forth).
  pose proof (source_side_closed _ listed' back) as from_s.
  pose proof (sink_side_closed _ listed' back) as to_t.
  rewrite tail_reverse, head_reverse in from_s, to_t. simpl in *.
  destruct (eq_dec (root (tail e)) (root (head e))) as [? | differ]; [assumption|].
  destruct (Nat.le_ge_cases (length (members root (root (tail e))))
      (length (members root (root (head e))))).
  - destruct (complete (candidate e true)). split; unfold removed_root; simpl; auto.
    apply inner_true. fold root. lia.
  - destruct (complete (candidate (reverse e) true)).
    split; unfold removed_root; simpl; rewrite ?reverse_reverse, ?tail_reverse, ?head_reverse; auto.
    apply inner_true. fold root. lia.
Qed.

Theorem complete_roots : are_roots n u (graph st) (flows st) (eps st) (roots st).
Proof.
  pose proof (shortcut_abundant (flows st) (eps st)) as are_abundant.
  split; [apply laid | split..].
  - intros <-. now apply (shortcut_reaches laid).
  - induction 1; [apply (root_s laid) | now apply source_side_closed].
  - intros <-. now apply (shortcut_reaches laid).
  - intros path%reaches_back. induction path as [|e _ IH listed large]; [apply (root_t laid)|].
    rewrite <- tail_reverse.
    apply sink_side_closed; rewrite ?head_reverse; auto using in_arcs_reverse.
  - intros together. apply reaches_trans with (roots st v); [|rewrite together].
    all: apply (shortcut_reaches laid); split; now apply are_abundant.
  - induction 1 as [|e _ IH listed is_free]; [reflexivity|]. rewrite IH. now apply free_inside.
Qed.

End Complete.

End Merging.
