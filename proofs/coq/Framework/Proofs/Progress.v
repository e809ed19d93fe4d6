(** The loop never gets stuck: whenever ε > 0, some iteration is possible.

    The abundant arcs are a transitive cover of themselves, and ApproxFlow may return a maximum
    flow. The merges end because each removes a root. The one difficulty is that a cover is given no
    shortcuts. So other arcs must hold each component together, which is one more invariant. *)

From Coq Require Import Relations.
From ExactFlow Require Import Paper.Proofs.AuxiliaryValue Paper.Proofs.BasicMaximum.
From ExactFlow Require Export Framework.Proofs.Runs.

Section Progress.
Context `{Normal}.
Implicit Types (p : pair) (e : arc pair) (st : state) (m : merge).

(** * Components hold together without their shortcuts *)

(** The arc is no shortcut, and will be abundant for good. *)
Definition solid st e : Prop :=
  is_shortcut (fst e) = false /\
  (u e = None \/ is_abundant st e /\ roots st (tail e) = roots st (head e)).

Definition joined st : nat -> nat -> Prop := reaches (graph st) (solid st).

Definition holds_together st : Prop :=
  forall v, joined st v (roots st v) /\ joined st (roots st v) v.

(** Solid arcs stay so if components only merge, ε only falls, and flow within components stays. *)
Lemma joined_stays st st' : laid_out (graph st) (roots st) ->
  incl (graph st) (graph st') -> eps st' <= eps st ->
  (forall v, roots st' (roots st v) = roots st' v) ->
  (forall e, In e (arcs (graph st)) -> is_plain (roots st) (fst e) -> ~ apart st e ->
     flows st' (fst e) == flows st (fst e)) ->
  forall a b, joined st a b -> joined st' a b.
Proof.
  intros laid grows falls coarser same_flow a b. apply reaches_mono. intros e listed [real lasting].
  split; [rewrite in_arcs in *; auto|]. split; [assumption|].
  destruct lasting as [|[large inside]]; [now left | right].
  split; [|rewrite <- (coarser (tail e)), inside; apply coarser].
  apply fits_le with (Gamma n * eps st); [pose proof Gamma_at_least_64; nra|].
  revert large. apply fits_equal. symmetry. apply same_flow; [assumption | | unfold apart; tauto].
  split; [assumption|]. apply not_true_is_false. now intros ?%(boundary_between laid).
Qed.

Lemma merge_holds_together st m : orderly st -> may_merge st m -> holds_together st ->
  holds_together (remove_root (removed_root st m) (into m) st).
Proof.
  intros order allowed together. pose proof (orderly_layout st order) as laid.
  pose proof (removal_effect st m order allowed) as effect.
  pose proof (removal_spares_link st m order allowed) as spared.
  destruct (merging_roots st m order allowed) as (k_inner & _ & _ & _ & distinct).
  destruct allowed as [listed _ into_root _ _ forwards backwards _].
  set (k := removed_root st m) in *. set (j := into m) in *. set (st' := remove_root k j st) in *.
  assert (new_root : forall v, roots st' v = if same (roots st v) k then j else roots st v)
    by reflexivity.
  assert (grows : incl (graph st) (graph st'))
    by (rewrite (effect_graph effect); apply incl_appl, incl_refl).
  assert (stays : forall a b, joined st a b -> joined st' a b).
  { apply joined_stays; trivial; [apply Qle_refl | apply effect |].
    intros e e_listed [_ ?] _. apply effect; [now apply in_arcs | assumption]. }
  (* An abundant arc of the link's pair joins the two roots. *)
  assert (over_link : forall e, fst e = fst (link m) -> is_abundant st e ->
            joined st' (roots st (tail e)) (roots st (head e))).
  { intros e same_link large.
    assert (ends : roots st (tail e) = k /\ roots st (head e) = j \/
                   roots st (tail e) = j /\ roots st (head e) = k).
    { destruct (same_pair _ _ same_link) as [-> | ->]; rewrite ?tail_reverse, ?head_reverse; auto. }
    assert (e_listed : In e (arcs (graph st))) by (rewrite in_arcs in *; congruence).
    apply reaches_trans with (head e); [apply reaches_step | ]; try apply stays, together.
    - rewrite in_arcs in *. auto.
    - split; [apply (between_no_shortcut laid); intuition congruence | right; split].
      + revert large. apply fits_equal. rewrite same_link. now symmetry.
      + rewrite !new_root. destruct ends as [[-> ->] | [-> ->]]; compare_all. }
  (* At a terminal, the infinite arcs (k, s) and (t, k) lead back. *)
  destruct (terminal_capacities k k_inner) as (? & ? & _ & to_s & _ & from_t).
  assert (over_return : forall a b, (a < 2)%nat -> u (Input a k, b) = None ->
            joined st' (tail (Input a k, b)) (head (Input a k, b))).
  { intros a b ? ?. apply reaches_arc; [|split; auto]. apply in_arcs, grows, (input_in laid). lia. }
  assert (k_to_j : joined st' k j).
  { destruct forwards as [large | [_ ->]]; [rewrite into_root; now apply over_link|].
    apply (over_return 0%nat false); auto. }
  assert (j_to_k : joined st' j k).
  { destruct backwards as [large%over_link | [_ ->]];
      [| reflexivity | apply (over_return 1%nat true); auto].
    now rewrite tail_reverse, head_reverse, <- into_root in large. }
  intros v. rewrite new_root. destruct (together v) as [up%stays down%stays].
  destruct (same_spec (roots st v) k) as [was_k|]; [rewrite was_k in up, down | auto].
  split; eapply reaches_trans; eassumption.
Qed.

Lemma merges_hold_together st ms st' :
  merged st ms st' -> orderly st -> holds_together st -> holds_together st'.
Proof. induction 1; auto using removal_orderly, merge_holds_together. Qed.

Lemma step_holds_together st one st' :
  valid st -> step st one st' -> holds_together st -> holds_together st'.
Proof.
  intros is_valid [cover walk y bottleneck order ms last how ordered improved (all & final & _)].
  intros together.
  destruct (valid_nu _ is_valid) as [nu is_value].
  pose proof (solves_well _ _ is_valid _ is_value _ _ _ how) as good.
  pose proof (improves is_valid is_value good ordered) as first.
  fold improved in first. pose proof (improved_accuracy first) as falls.
  pose proof (valid_accuracy _ is_valid). pose proof (thresholds (eps st)).
  assert (stays : forall a b, joined st a b -> joined improved a b).
  { apply joined_stays; [apply is_valid | apply incl_appl, incl_refl | lra | apply is_valid |].
    intros e listed plain inside. apply first; trivial. now intros []. }
  assert (holds_together improved) by (intros v; split; apply stays, together).
  destruct (Qlt_le_dec 0 (eps improved)).
  - apply (merges_hold_together _ _ _ all); [split; trivial; apply first | assumption].
  - rewrite final in all by lra. now inversion all; subst.
Qed.

Lemma steps_hold_together st rounds last :
  steps st rounds last -> sound st -> holds_together st -> holds_together last.
Proof.
  induction 1 as [|st one st' later last positive next _ IH]; intros is_sound together;
    [assumption|].
  apply IH; [apply (sound_successor is_sound positive next)|].
  apply (step_holds_together st one); trivial. now apply is_sound.
Qed.

(** * A cover and a flow *)

Section Solving.
Variable st : state.
Hypotheses (is_valid : valid st) (together : holds_together st).

(** The arcs that the cover is given. It returns them all, each as its own walk. *)
Let given := filter (fun e => abundantb n u (flows st) (eps st) e && negb (is_shortcut (fst e)))
                    (arcs (graph st)).
Let cover : list (nat * nat) := nodup eq_dec (map (fun e => (tail e, head e)) given).
Let walk p :=
  match find (fun e => @same (nat * nat) _ (tail e, head e) (lo p, hi p)) given with
  | Some e => [e]
  | None => []
  end.

Lemma in_given e :
  In e given <-> In e (arcs (graph st)) /\ is_abundant st e /\ is_shortcut (fst e) = false.
Proof.
  unfold given, is_abundant.
  now rewrite filter_In, andb_true_iff, negb_true_iff,
    <- (reflect_iff _ _ (abundantb_spec n u _ _ e)).
Qed.

Lemma in_own_cover a b : In (a, b) cover <-> exists e, (tail e, head e) = (a, b) /\ In e given.
Proof. unfold cover. now rewrite nodup_In, in_map_iff. Qed.

Lemma own_cover : is_cover n (graph st) u (iterate_of st) cover.
Proof.
  split.
  - intros a b (e & [= <- <-] & (? & ? & _)%in_given)%in_own_cover. now apply reaches_arc.
  - set (covered := clos_refl_trans nat (fun v w => In (v, w) cover)).
    assert (own : forall e, In e given -> covered (tail e) (head e))
      by (intros e ?; apply rt_step, in_own_cover; eauto).
    assert (by_solid : forall a b, joined st a b -> covered a b).
    { induction 1 as [|e _ IH listed [real lasting]]; [apply rt_refl|].
      apply rt_trans with (tail e); [assumption|].
      apply own, in_given. repeat split; trivial.
      destruct lasting; [now apply infinite_abundant | tauto]. }
    intros a b _ _. induction 1 as [|e _ IH listed large]; [apply rt_refl|].
    apply rt_trans with (tail e); [assumption|].
    destruct (eq_dec (roots st (tail e)) (roots st (head e))) as [inside | is_apart].
    + apply by_solid, reaches_trans with (roots st (tail e)); [|rewrite inside]; apply together.
    + apply own, in_given. repeat split; trivial.
      now apply (between_no_shortcut (layout _ (valid_bookkeeping _ is_valid))).
Qed.

Lemma own_witnesses : witnessed st cover walk.
Proof.
  split; [apply NoDup_nodup | |]; unfold walk.
  - intros p ([a b] & <- & (e & ends & listed)%in_own_cover)%in_map_iff.
    destruct (find _ given) as [found|] eqn:search.
    + apply find_some in search as [_ [= ? ?]%same_eq]. repeat constructor; easy.
    + apply (find_none _ _ search), same_false in listed. easy.
  - intros p e _. destruct (find _ given) as [found|] eqn:search; [|easy].
    intros [<- | []]. apply find_some in search. now apply in_given.
Qed.

Lemma solution_exists : exists H walk y bottleneck, solves st H walk y bottleneck.
Proof.
  assert (decide : forall v, is_essential_root st v \/ ~ is_essential_root st v).
  { intros v. unfold is_essential_root. rewrite <- essential_rootb_spec.
    now destruct (essential_rootb _ _ _ _ v); auto. }
  assert (is_essential_root st s /\ is_essential_root st t \/
          ~ (is_essential_root st s /\ is_essential_root st t))
    as [[at_s at_t] | idle] by (destruct (decide s), (decide t); tauto).
  - destruct (valid_nu _ is_valid) as [nu is_value].
    destruct (auxiliary_has_narrow_cut st cover is_valid nu is_value own_cover) as (side & cut & _).
    apply nu_exists in cut as [nu_bar is_bar]; [|now apply auxiliary_u_nonnegative].
    apply approximation_exists with (M := Gamma n ^ 5) in is_bar as [y ?];
      [| apply auxiliary_distinct, NoDup_nodup; assumption |
       apply Gamma_power_positive, some_nodes].
    exists cover, walk, y, 0. apply solved; auto using own_cover, own_witnesses.
  - exists [], walk, (fun _ => 0), 0. now apply skipped.
Qed.

End Solving.

(** * The merges *)

Lemma merge_or_none st : (forall m, ~ may_merge st m) \/ exists m, may_merge st m.
Proof.
  set (candidate e both :=
         Merge (members (roots st) (roots st (tail e))) (roots st (head e)) e both).
  destruct (all_or (fun choice => ~ may_merge st (candidate (fst choice) (snd choice)))
              (exists m, may_merge st m) (list_prod (arcs (graph st)) [true; false])) as [none|];
                [| left | now right].
  - intros [e both] [listed _]%in_prod_iff. cbn [fst snd]. set (m := candidate e both).
    set (conditions := is_inner (removed_root st m) = true /\ removed_root st m <> into m /\
      (is_abundant st e \/ both = false /\ into m = s) /\
      (is_abundant st (reverse e) \/ both = false /\ into m = t) /\
      (is_inner (into m) = true -> (length (moved m) <= length (members (roots st) (into m)))%nat)).
    assert (Decidable.decidable conditions) as [(? & ? & ? & ? & ?) | fails].
    { repeat first [apply Decidable.dec_and | apply Decidable.dec_or | apply abundant_or_not |
       apply dec_le
                   | apply Nat.eq_decidable | apply Decidable.dec_imp | apply Decidable.dec_False].
      all: match goal with |- Decidable.decidable (?a = ?b) => destruct (bool_dec a b);
        now constructor end. }
    + right. exists m. now split.
    + left. intros []. now apply fails.
  - intros [moved into e both] allowed. pose proof allowed as [listed moved_are into_is _ _ _ _ _].
    apply (none (e, both)); [apply in_prod; [assumption | destruct both; simpl; auto]|].
    simpl in moved_are, into_is. now rewrite moved_are, into_is in allowed.
Qed.

Lemma merges_end st : orderly st -> exists ms st', merged st ms st' /\ forall m, ~ may_merge st' m.
Proof.
  induction st as [st IH] using (induction_ltof1 _ (fun st => length (root_list (roots st)))).
  intros order.
  destruct (merge_or_none st) as [|[m allowed]];
    [exists [], st; split; [constructor | assumption]|].
  destruct (IH (remove_root (removed_root st m) (into m) st)) as (ms & st' & ? & ?);
    [now apply removal_count | now apply removal_orderly |].
  exists (m :: ms), st'. split; [now constructor | assumption].
Qed.

(** * An iteration *)

Lemma update_exists st cover walk y bottleneck order :
  valid st -> solves st cover walk y bottleneck -> is_order st cover order ->
  exists ms st', updated (improve st cover y (loss st cover bottleneck) order) ms st'.
Proof.
  intros is_valid how ordered. destruct (valid_nu _ is_valid) as [nu is_value].
  pose proof (solves_well _ _ is_valid _ is_value _ _ _ how) as good.
  pose proof (improves is_valid is_value good ordered) as first.
  set (improved := improve st cover y (loss st cover bottleneck) order) in *.
  destruct (Qlt_le_dec 0 (eps improved)).
  - destruct (merges_end improved) as (ms & st' & ? & ?); [split; trivial; apply first|].
    exists ms, st'. split; [assumption | split; [lra | auto]].
  - exists [], improved. split; [constructor | split; [reflexivity | lra]].
Qed.

Lemma valid_step_exists st : valid st -> holds_together st -> exists one st', step st one st'.
Proof.
  intros is_valid together.
  destruct (solution_exists st) as (cover & walk & y & bottleneck & how); trivial.
  set (order := map (fun p => (p, true))
                    (filter (fun p => negb (is_boundary (roots st) p)) (auxiliary_graph st cover))).
  assert (ordered : is_order st cover order).
  { unfold is_order, order. rewrite map_map, map_id.
    split; [|intros p; now rewrite filter_In, negb_true_iff].
    apply NoDup_filter, auxiliary_distinct; [assumption|].
    destruct how as [? ? ? ? _ _ _ witnesses _ |]; [apply witnesses | constructor]. }
  destruct (update_exists _ _ _ _ _ _ is_valid how ordered) as (ms & st' & update).
  eexists _, st'. exact (iteration st cover walk y bottleneck order ms st' how ordered update).
Qed.

Theorem step_exists forward rounds st :
  fills_finite forward -> steps (initialize forward) rounds st ->
  0 < eps st -> exists one st', step st one st'.
Proof.
  intros start%initial_sound run positive.
  apply valid_step_exists; [now apply (steps_sound run start)|].
  apply (steps_hold_together _ _ _ run start). intros v. split; apply reaches_start.
Qed.

Lemma some_start : exists forward, fills_finite forward.
Proof.
  exists (fun p => if u (p, true) then true else false). intros p listed%one_way_infinite.
  destruct (u (p, true)) eqn:forwards; [congruence | tauto].
Qed.

End Progress.
