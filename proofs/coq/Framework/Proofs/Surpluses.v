(** RerouteShortcut, one merge at a time.

    Going back through the merges, the surplus of each component stays 0, and no part of a component
    has more surplus than the shortcuts taken away so far have carried. So a link takes only the
    flow of shortcuts that are no older than itself, and has room for it. *)

From ExactFlow Require Export Framework.Rerouting Framework.Proofs.Merging.

Implicit Types (p : pair) (e : arc pair) (x z : pair -> Q) (inside : nat ->
  bool) (transfers : list (arc pair * Q)).

(** * Transfers *)

(** What the transfers add to the net flow of an arc. *)
Definition load transfers e : Q :=
  sum (fun move => only_if (same (fst move) e) (snd move)
      - only_if (same (fst move) (reverse e)) (snd move)) transfers.

Lemma net_send_all transfers x e : net (send_all transfers x) e == net x e + load transfers e.
Proof.
  unfold load.
  induction transfers as [|[[q direction] amount] rest IH]; cbn [send_all fold_right sum fst snd];
    [lra|].
  fold (send_all rest x). destruct e as [p forward]. unfold net, send, reverse in *.
  cbn [fst snd] in *.
  destruct forward, direction; cbn [negb] in *; compare_all; lra.
Qed.

Lemma load_app first second e : load (first ++ second) e == load first e + load second e.
Proof. apply sum_app. Qed.

Lemma load_elsewhere transfers e :
  (forall move, In move transfers -> fst (fst move) <> fst e) -> load transfers e == 0.
Proof.
  intros other. apply sum_zero. intros move differs%other.
  rewrite !(proj2 (same_false (fst move) _)) by (intros equal; now rewrite equal in differs). simpl.
  lra.
Qed.

(** A net flow, as transfers. *)
Definition as_transfers x (pairs : list pair) : list (arc pair * Q) :=
  map (fun p => (p, true, x p)) pairs.

Lemma excess_as_inflow pairs x v : excess pairs x v = inflow (as_transfers x pairs) (just v).
Proof. unfold inflow, as_transfers. now rewrite sum_map. Qed.

(** * Functions of sets of nodes *)

Definition additive (amount : (nat -> bool) -> Q) : Prop := forall whole one other,
  (forall v, whole v = one v || other v /\ one v && other v = false) ->
  amount whole == amount one + amount other.

Lemma additive_ext amount one other :
  additive amount -> (forall v, one v = other v) -> amount one == amount other.
Proof.
  intros adds equal.
  pose proof (adds (fun _ => false) (fun _ => false) (fun _ => false) (fun _ =>
      conj eq_refl eq_refl)).
  rewrite (adds one other (fun _ => false)); [lra|]. intros v. rewrite equal.
  now destruct (other v).
Qed.

Lemma inflow_additive transfers : additive (inflow transfers).
Proof.
  intros whole one other parts. unfold inflow. rewrite <- sum_add. apply sum_ext.
  intros [e amount] _.
  unfold gain. cbn [fst snd]. destruct (parts (tail e)) as [-> ?], (parts (head e)) as [-> ?].
  destruct (one (tail e)), (other (tail e)), (one (head e)), (other (head e)); try easy; simpl; lra.
Qed.

Lemma surplus_additive x ms transfers : additive (surplus x ms transfers).
Proof.
  intros whole one other parts. unfold surplus. rewrite !(inflow_additive _ _ _ _ parts). lra.
Qed.

(** No component has a surplus, and no part of one has more than [bound]. *)
Record pending (root : nat -> nat) (bound : Q) (amount : (nat -> bool) -> Q) : Prop := {
  pending_whole : forall k, amount (fun v => same (root v) k) == 0;
  pending_part : forall inside k, (forall v, inside v = true -> root v = k) ->
    within bound (amount inside)
}.

Lemma pending_weaken root less more amount :
  less <= more -> pending root less amount -> pending root more amount.
Proof.
  intros ? [whole part]. split; [assumption|]. intros inside k ?%part. unfold within in *. lra.
Qed.

(** Parting the component of [j] in two, after the surplus of the part of [k] has gone from [a] to
    [b]. *)
Lemma pending_parted root k j a b bound before after :
  let root' v := if same (root v) k then j else root v in
  additive before -> pending root' bound before -> k <> j -> root a = k -> root b = j ->
  (forall inside, after inside == before inside
      + gain inside a b (before (fun v => same (root v) k))) ->
  pending root bound after.
Proof.
  intros root' adds [whole part] differ from to moves.
  set (leaving := fun v => same (root v) k) in *. split.
  - intros i. rewrite moves. unfold gain. rewrite from, to. specialize (whole i).
    unfold root' in whole.
    destruct (same_spec k i) as [<- | ?]; [fold leaving; compare_all; lra|].
    destruct (same_spec j i) as [<- | ?]; cbn [only_if].
    + rewrite (adds _ (fun v => same (root v) j) leaving) in whole; [lra|]. intros v.
      unfold leaving. now compare_all.
    + rewrite (additive_ext _ _ (fun v => same (root v) i) adds) in whole; [lra|]. intros v.
      now compare_all.
  - intros inside i among. unfold within. rewrite moves. unfold gain.
    pose proof (among a) as at_a. pose proof (among b) as at_b.
    destruct (inside a), (inside b); cbn [only_if]; [intuition congruence | ..].
    + (* The set lies in the part of [k], and is left with minus the surplus of the rest of it. *)
      rewrite from in at_a. rewrite <- at_a in among by reflexivity.
      destruct (part (fun v => leaving v && negb (inside v)) j) as [? ?];
        [intros v; unfold root', leaving; now compare_all|].
      rewrite (adds leaving inside (fun v => leaving v && negb (inside v))); [lra|].
      intros v. specialize (among v). unfold leaving. destruct (inside v); compare_all; intuition.
    + (* The set lies in the part of [j], and gets the surplus of the other part. *)
      rewrite to in at_b. rewrite <- at_b in among by reflexivity.
      destruct (part (fun v => inside v || leaving v) j) as [low high].
      { intros v. specialize (among v). unfold root', leaving.
        destruct (inside v); compare_all; intuition. }
      rewrite (adds _ inside leaving) in low, high; [lra|..].
      all: intros v; specialize (among v); unfold leaving; destruct (inside v); compare_all;
        intuition congruence.
    + destruct (part inside (if same i k then j else i)); [|lra]. unfold root'.
      now intros v ->%among.
Qed.

Section Merges.
Context `{Normal}.

Section OneMerge.
Variables (st : state) (m : merge).
Hypotheses (order : orderly st) (allowed : may_merge st m).

Let k := removed_root st m.
Let st' := remove_root k (into m) st.
Let laid := orderly_layout st order.

Lemma moved_exactly v : existsb (same v) (moved m) = same (roots st v) k.
Proof.
  apply eq_true_iff_eq. rewrite existsb_exists, (moved_members _ _ allowed), same_true.
  setoid_rewrite in_members. setoid_rewrite same_true. split; [now intros (? & [] & ->)|].
  intros member. exists v. repeat split; trivial.
  pose proof (merging_roots st m order allowed) as range. fold k in range.
  destruct (eq_dec (roots st v) v)
    as [? | present%(shortcut_present _ _ laid)%(ends_are_nodes _ _ laid)]; [lia | apply present].
Qed.

(** The carrier joins the two components, and is abundant in the direction in which it is used. *)
Lemma carrier_suits amount (e := carrier m amount) :
  In e (arcs (graph st)) /\ roots st (tail e) = k /\ roots st (head e) = into m /\
  (0 < amount -> is_abundant st' e) /\ (amount < 0 -> is_abundant st' (reverse e)).
Proof.
  destruct allowed as [listed _ into_is inner%inner_true _ forward backward _].
  assert (range : (2 <= tail (link m) < node_count)%nat).
  { split; [|now apply (arc_ends laid)]. apply inner_true, not_false_iff_true. intros terminal.
    unfold removed_root in inner. rewrite (terminal_roots _ _ laid _ terminal) in inner.
    apply inner_false in terminal. lia. }
  destruct (terminal_capacities _ range) as (_ & _ & _ & to_s & _ & from_t).
  assert (stays : forall e, fst e = fst (link m) -> is_abundant st e -> is_abundant st' e).
  { intros e' own. apply fits_equal. rewrite own. symmetry. now apply removal_spares_link. }
  assert (by_link : (two_way m = false -> (into m = s -> amount <= 0) /\ (into m = t ->
    0 <= amount)) ->
                    e = link m ->
                    In e (arcs (graph st)) /\ roots st (tail e) = k /\ roots st (head e) = into m /\
                    (0 < amount -> is_abundant st' e) /\
                    (amount < 0 -> is_abundant st' (reverse e))).
  { intros along ->. repeat split; auto; intros ?; apply stays; trivial.
    - destruct forward as [? | [[wrong _]%along ?%wrong]]; [assumption | lra].
    - destruct backward as [? | [[_ wrong]%along ?%wrong]]; [assumption | lra]. }
  unfold carrier in e. destruct (two_way m); [now apply by_link|].
  destruct (same (into m) s && _) eqn:against_s; [|destruct (same (into m) t && _) eqn:against_t].
  - apply andb_true_iff in against_s as [->%same_true sign%negb_true_iff%not_true_iff_false].
    rewrite Qle_bool_iff in sign.
    repeat split;
      [apply in_arcs, (input_in laid); lia | apply (root_s laid) |
       intros _; now apply infinite_abundant | lra].
  - apply andb_true_iff in against_t as [->%same_true sign%negb_true_iff%not_true_iff_false].
    rewrite Qle_bool_iff in sign.
    repeat split;
      [apply in_arcs, (input_in laid); lia | apply (root_t laid) | lra |
       intros _; now apply infinite_abundant].
  - apply by_link; [intros _ | reflexivity]. rewrite <- !Qle_bool_iff.
    split; intros terminal; rewrite terminal, same_refl in *; now apply negb_false_iff.
Qed.

Lemma undo_merge x later made bound each :
  0 <= each -> (forall p, In p (shortcuts_of m) -> within each (x p)) ->
  pending (roots st') bound (surplus x later made) ->
  let amount := surplus x (m :: later) made (fun v => existsb (same v) (moved m)) in
  within (bound + n * each) amount /\
  pending (roots st) (bound
      + n * each) (surplus x (m :: later) ((carrier m amount, amount) :: made)).
Proof.
  intros nonneg little [whole part] amount. set (before := surplus x (m :: later) made) in *.
  assert (taken : forall inside, before inside == surplus x later made inside
      - inflow (as_transfers x (shortcuts_of m)) inside).
  { intros inside. unfold before, surplus, inflow, as_transfers. cbn [flat_map].
    rewrite map_app, sum_app. lra. }
  assert (together : pending (roots st') (bound + n * each) before).
  { split.
    - intros i. rewrite taken, whole. unfold inflow. rewrite sum_zero; [lra|].
      intros ? (p & <- & new)%in_map_iff.
      pose proof (shortcut_inside _ _ (merged_layout st m order allowed)) as inside.
      apply in_map_iff in new as listed. destruct listed as (v & <- & _). unfold gain.
      cbn [tail head fst snd lo hi pair_ends].
      change (roots st') with (roots (attach k (into m) st)). unfold k.
      rewrite (inside v (into m)); [lra | apply in_app_iff; auto].
    - intros inside i ?%part. unfold within in *. rewrite taken. unfold inflow, as_transfers.
      rewrite sum_map.
      assert (size (shortcuts_of m) <= n) as few.
      { apply size_at_most. unfold shortcuts_of. rewrite map_length, (moved_members _ _ allowed).
        apply filter_shorter. }
      apply (Qmult_le_compat_r _ _ each) in few; [|assumption].
      enough (within (size (shortcuts_of m) * each)
          (sum (fun p => gain inside (lo p) (hi p) (x p)) (shortcuts_of m))) as [? ?]
        by (cbn [tail head fst snd]; lra).
      unfold within. rewrite <- sum_const, <- sum_opp.
      split; apply sum_le; intros p ?%little; unfold gain;
        destruct (inside (lo p)), (inside (hi p)); simpl; lra. }
  assert (of_part : amount == before (fun v => same (roots st v) k)).
  { apply additive_ext; [apply surplus_additive | apply moved_exactly]. }
  destruct (carrier_suits amount) as (_ & from & to & _). split.
  - apply (pending_part _ _ _ together _ (into m)). intros v. rewrite moved_exactly. simpl.
    now intros ->.
  - apply (pending_parted _ k (into m) _ _ _ before _ (surplus_additive _ _ _) together
        (roots_differ _ _ allowed) from to).
    intros inside. unfold before at 1, surplus at 1 2, inflow at 1 3. cbn [sum fst snd].
    unfold gain at 1 4.
    destruct (inside (head _)), (inside (tail _)); cbn [only_if]; lra.
Qed.

End OneMerge.

Lemma not_apart_later st ms st' e : merge_effect st ms st' -> apart st' e -> apart st e.
Proof.
  intros effect joins together. apply joins.
  now rewrite <- (effect_coarser effect), together, (effect_coarser effect).
Qed.

(** Undoing the merges from [st] to [st'] loads only pairs between the components of [st]. Each
    takes no more than the shortcuts have carried, in a direction that is abundant in [st']. *)
Theorem undo_merges x later bound each st ms st' : merged st ms st' -> ms = [] \/ orderly st ->
  0 <= bound -> 0 <= each -> (forall p, In p (flat_map shortcuts_of ms) -> within each (x p)) ->
  pending (roots st') bound (surplus x later (tree_transfers x later)) ->
  exists transfers, tree_transfers x (ms ++ later) = transfers ++ tree_transfers x later /\
    pending (roots st) (bound
        + size ms * (n * each)) (surplus x (ms ++ later) (tree_transfers x (ms ++ later))) /\
    (forall move, In move transfers -> In (fst move) (arcs (graph st)) /\ apart st (fst move)) /\
    (forall e, load transfers e <= bound + size ms * (n * each) /\ (load transfers e <=
      0 \/ is_abundant st' e)).
Proof.
  intros all order bound_nonneg each_nonneg little at_end.
  assert (0 <= n * each) by (pose proof n_at_least_4; nra).
  induction all as [st | st m ms st' allowed rest IH].
  { exists []. change (size []) with 0. split; [reflexivity|].
    split; [revert at_end; apply pending_weaken; lra|].
    split; [easy|]. unfold load. simpl. intros e. split; [|left]; lra. }
  destruct order as [[=] | order]. pose proof (removal_orderly st m order allowed) as order1.
  pose proof (removal_effect st m order allowed) as effect. set (middle := remove_root _ _ st) in *.
  destruct IH as (transfers & same_list & waiting & joining & loads); auto.
  { intros p ?. apply little, in_app_iff. auto. }
  destruct (undo_merge st m order allowed x _ _ _ each each_nonneg (fun p new =>
      little p (in_or_app _ _ _ (or_introl new))) waiting)
    as [small waiting']. cbn [app tree_transfers].
    set (amount := surplus x (m :: ms ++ later) _ _) in *.
  destruct (carrier_suits st m order allowed amount) as (listed & from & to & forth & back).
  fold middle in forth, back.
  set (used := carrier m amount) in *. exists ((used, amount) :: transfers).
  assert (inside : forall e, fst e = fst used -> ~ apart middle e).
  { assert (together : roots middle (tail used) = roots middle (head used))
      by (simpl; rewrite from, to; now compare_all).
    intros e [-> | ->]%same_pair []; now rewrite ?tail_reverse, ?head_reverse. }
  assert (stays : forall e, fst e = fst used -> is_abundant middle e -> is_abundant st' e).
  { intros e own. destruct (merged_effect _ _ _ rest order1) as [_ effect']. unfold is_abundant.
    rewrite (effect_eps effect'). apply fits_equal. symmetry. apply effect'.
    - rewrite own, (effect_graph effect). apply in_app_iff. left. now apply in_arcs.
    - apply not_true_iff_false. intros ?%(boundary_between (orderly_layout _ order1)).
      now apply (inside e). }
  split; [now rewrite same_list|].
  split; [revert waiting'; apply pending_weaken; rewrite size_cons; lra|]. split.
  - intros move [<- | [later_listed joins]%joining]; cbn [fst].
    + split; [assumption|]. unfold apart. rewrite from, to. apply allowed.
    + split; [|now apply (not_apart_later _ _ _ _ effect)].
      pose proof (between_no_shortcut (orderly_layout _ order1) _ later_listed joins) as plain.
      rewrite (effect_graph effect) in later_listed.
      apply in_arcs_app in later_listed as [? | ?%in_arcs%are_shortcuts]; [assumption | congruence].
  - intros e. rewrite size_cons. unfold load. cbn [sum fst snd]. fold (load transfers e).
    pose proof (size_nonneg ms).
    destruct (eq_dec (fst e) (fst used)) as [own | other].
    + (* No later merge uses this pair. *)
      assert (load transfers e == 0).
      { apply load_elsewhere. intros move [_ joins]%joining ?.
        apply (inside (fst move)); congruence. }
      pose proof (reverse_differs used). unfold within in small.
      apply same_pair in own as [-> | ->]; rewrite ?reverse_reverse; compare_all; (split; [lra|]).
      * destruct (Qlt_le_dec 0 amount); [right; auto | left; lra].
      * destruct (Qlt_le_dec amount 0); [right; auto | left; lra].
    + rewrite !(proj2 (same_false used _)) by (intros equal; now rewrite equal in other).
      cbn [only_if]. destruct (loads e) as [? [? | ?]]; (split; [lra|]); [left; lra | now right].
Qed.

End Merges.
