(** The value ν of an instance, by way of its cuts. These are the proofs for Paper/Section2.v. *)

From ExactFlow Require Flows.MaxFlowMinCut.
From ExactFlow Require Export Paper.AsNetwork.

Section Values.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Implicit Types (G : list pair) (e : arc pair) (u r : arc pair -> option Q) (x y : pair -> Q).
Implicit Types (side : node -> bool).

(** * ν is the least capacity of a cut *)

Lemma nu_unique G u nu nu' : is_nu G u nu -> is_nu G u nu' -> nu == nu'.
Proof.
  intros [_ (x & ? & worth) largest] [_ (x' & ? & worth') largest'].
  apply Qle_antisym; [rewrite <- worth | rewrite <- worth']; auto.
Qed.

Lemma nu_eq G u nu nu' : nu == nu' -> is_nu G u nu -> is_nu G u nu'.
Proof.
  intros equal [nonneg attained largest]. split; [assumption | now setoid_rewrite <- equal ..].
Qed.

Lemma nu_le_cut G u nu : is_nu G u nu -> cuts_at_least G u nu.
Proof. intros [_ (x & feasible & worth) _] side cut. rewrite <- worth. now apply flow_le_cut. Qed.

Lemma tight_cut_is_minimum G u nu side :
  is_nu G u nu -> is_cut G u side -> cut_capacity G u side == nu -> is_minimum_cut G u side.
Proof.
  intros is_value cut tight. split; [assumption|]. intros other ?. rewrite tight.
  now apply nu_le_cut.
Qed.

Lemma flow_of_amount G u amount : nonnegative G u -> 0 <= amount -> cuts_at_least G u amount ->
  exists x, is_flow G u x /\ value G x == amount.
Proof.
  intros nonneg%nonnegative_as_network amount_nonneg below_cuts.
  destruct (MaxFlowMinCut.flow_of_amount (network_of u G) nonneg amount s_is_not_t amount_nonneg)
    as (amounts & (x & feasible & worth)%flow_from_network & reached).
  - intros side cut. simpl. rewrite <- capacity_as_network. now apply below_cuts, cut_as_network.
  - exists x. now rewrite worth.
Qed.

Lemma nu_of_cuts G u nu side : nonnegative G u -> cuts_at_least G u nu ->
  is_cut G u side -> cut_capacity G u side <= nu -> is_nu G u nu.
Proof.
  intros nonneg below_cuts cut tight. split; [assumption | |].
  - apply flow_of_amount; trivial. pose proof (cut_capacity_nonneg G u side nonneg). lra.
  - intros x feasible. pose proof (flow_le_cut G u x side feasible cut). lra.
Qed.

Lemma nu_of_minimum_cut G u side :
  nonnegative G u -> is_minimum_cut G u side -> is_nu G u (cut_capacity G u side).
Proof. intros nonneg [cut least]. now apply nu_of_cuts with side; [..|apply Qle_refl]. Qed.

Lemma minimum_cut_capacity G u nu side :
  is_nu G u nu -> is_minimum_cut G u side -> cut_capacity G u side == nu.
Proof.
  intros is_value minimum. apply (nu_unique G u); [apply nu_of_minimum_cut|]; trivial.
  apply is_value.
Qed.

Lemma flow_or_minimum_cut G u ceiling : nonnegative G u -> 0 <= ceiling ->
  (exists x, is_flow G u x /\ value G x == ceiling) \/ (exists side, is_minimum_cut G u side).
Proof.
  intros nonneg%nonnegative_as_network ceiling_nonneg.
  destruct (MaxFlowMinCut.flow_or_cut (network_of u G) nonneg ceiling s_is_not_t ceiling_nonneg)
    as [(amounts & (x & feasible & worth)%flow_from_network & reached) |
     (? & side & ? & [_ [cut least] _ _])].
  - left. exists x. now rewrite worth.
  - right. exists side. split; [now apply cut_as_network|].
    intros other ?. rewrite !capacity_as_network. now apply least, cut_as_network.
Qed.

Lemma nu_nonneg G u nu : is_nu G u nu -> 0 <= nu.
Proof.
  intros [nonneg _ largest]. rewrite <- (excess_zero G (fun _ => 0) t) by reflexivity.
  apply largest. split; [|intros v _ _; now apply excess_zero].
  intros [p []] listed; apply (nonneg _ listed).
Qed.

Lemma nu_minimum_cut G u nu : is_nu G u nu ->
  exists side, is_minimum_cut G u side /\ cut_capacity G u side == nu.
Proof.
  intros is_value. pose proof (nu_nonneg G u nu is_value).
  destruct (flow_or_minimum_cut G u (nu + 1)) as [(x & feasible & worth) | (side & minimum)];
    [apply is_value | lra | |].
  - apply (nu_largest G u nu is_value) in feasible. lra.
  - eauto using minimum_cut_capacity.
Qed.

(** An instance with a cut is bounded. *)
Lemma nu_exists G u side : nonnegative G u -> is_cut G u side -> exists nu, is_nu G u nu.
Proof.
  intros nonneg cut. pose proof (cut_capacity_nonneg G u side nonneg).
  destruct (flow_or_minimum_cut G u (cut_capacity G u side + 1))
    as [(x & feasible & worth) | (least & ?)];
    [assumption | lra | | eauto using nu_of_minimum_cut].
  pose proof (flow_le_cut G u x side feasible cut). lra.
Qed.

Lemma nu_is_least_cut G u nu : nonnegative G u ->
  is_nu G u nu <-> exists side, is_minimum_cut G u side /\ cut_capacity G u side == nu.
Proof.
  intros nonneg. split; [apply nu_minimum_cut|].
  intros (side & minimum & tight). eauto using nu_eq, nu_of_minimum_cut.
Qed.

Lemma unbounded_without_cut G u : nonnegative G u -> (forall side, ~ is_cut G u side) ->
  forall bound, exists x, is_flow G u x /\ bound < value G x.
Proof.
  intros nonneg no_cut bound. pose proof (Qle_Qabs bound). pose proof (Qabs_nonneg bound).
  destruct (flow_of_amount G u (Qabs bound + 1)) as (x & feasible & worth); [assumption | lra | |].
  - now intros side ?%no_cut.
  - exists x. split; [assumption | lra].
Qed.

(** * Residual capacities *)

Lemma residual_value G u x nu : nonnegative G u -> is_flow G u x ->
  is_nu G u nu <-> is_nu G (residual u x) (nu - value G x).
Proof.
  intros nonneg feasible. pose proof (residual_cut G u x) as shift.
  specialize (fun side => shift side (flow_conserved _ _ _ feasible)).
  split; intros is_value; destruct (nu_minimum_cut _ _ _ is_value) as (side & [cut _] & tight).
  - apply nu_of_cuts with side.
    + now apply residual_nonnegative.
    + intros other other_cut. rewrite is_cut_residual in other_cut.
      pose proof (nu_le_cut _ _ _ is_value other other_cut). specialize (shift other other_cut).
      lra.
    + now rewrite is_cut_residual.
    + specialize (shift side cut). lra.
  - rewrite is_cut_residual in cut. apply nu_of_cuts with side; trivial.
    + intros other other_cut. specialize (shift other other_cut).
      rewrite <- (is_cut_residual G u x) in other_cut.
      apply (nu_le_cut _ _ _ is_value) in other_cut. lra.
    + specialize (shift side cut). lra.
Qed.

(** * Safe capacities *)

Definition below G r r' : Prop := forall e, In e (arcs G) -> at_most (r e) (r' e).

Lemma smaller_cut G r r' side : below G r r' -> is_cut G r' side ->
  is_cut G r side /\
  forall e, In e (arcs G) -> leaves side e = true -> finite_part (r e) <= finite_part (r' e).
Proof.
  intros smaller [has_s lacks_t finite]. split; [split; trivial|].
  all: intros e listed leaving; specialize (finite e listed leaving); specialize (smaller e listed).
  all: now destruct (r e), (r' e).
Qed.

(** The form in which safety is used and shown: no cut has less of [r] than the flow lacks. *)
Lemma safe_by_cuts G u x r nu : is_nu G u nu -> is_flow G u x ->
  is_safe G u x r <->
  nonnegative G r /\ below G r (residual u x) /\ cuts_at_least G r (nu - value G x).
Proof.
  intros is_value feasible.
  assert (rest : is_nu G (residual u x) (nu - value G x))
    by (apply residual_value; trivial; apply is_value).
  split.
  - intros [smaller (nu' & of_residual & of_r)]. split; [apply of_r | split; [exact smaller|]].
    apply nu_le_cut, nu_eq with nu'; [apply (nu_unique G (residual u x))|]; assumption.
  - intros (nonneg & smaller & below_cuts). split; [exact smaller|].
    exists (nu - value G x). split; [assumption|].
    destruct (nu_minimum_cut _ _ _ rest) as (side & [cut _] & tight).
    destruct (smaller_cut G r _ side smaller cut) as [r_cut arcwise].
    apply nu_of_cuts with side; trivial. rewrite <- tight. now apply across_le.
Qed.

Lemma safe_has_maximum G u x r nu :
  is_nu G u nu -> is_flow G u x -> nonnegative G r -> below G r (residual u x) ->
  is_safe G u x r <->
  exists best, is_maximum_flow G u best /\
  forall e, In e (arcs G) -> fits (net best e - net x e) (r e).
Proof.
  intros is_value feasible nonneg smaller. rewrite (safe_by_cuts G u x r nu) by assumption.
  pose proof (flow_conserved _ _ _ feasible) as x_conserved. split.
  - (* Add to x a flow within r that makes up what x lacks. *)
    intros (_ & _ & below_cuts). pose proof (nu_largest _ _ _ is_value x feasible).
    destruct (flow_of_amount G r (nu - value G x)) as (y & [y_fits y_conserved] & worth);
      [trivial | lra | trivial |].
    exists (fun p => y p + x p). split; [split; [split|]|].
    + intros e listed. rewrite net_add. apply fits_residual. eauto using fits_at_most.
    + intros v ? ?. now rewrite excess_add, (y_conserved v), (x_conserved v).
    + apply nu_eq with nu; [|assumption]. unfold value in *. rewrite excess_add. lra.
    + intros e listed. apply fits_le with (net y e); [rewrite net_add; lra | auto].
  - (* The difference from x to the maximum flow is such a flow. *)
    intros (best & [[_ best_conserved] best_value] & within_r). do 2 (split; [assumption|]).
    intros side cut. rewrite (nu_unique _ _ _ _ is_value best_value). unfold value.
    rewrite <- excess_sub.
    apply flow_le_cut; [split | assumption].
    + intros e listed. rewrite net_sub. auto.
    + intros v ? ?. now rewrite excess_sub, (best_conserved v), (x_conserved v).
Qed.

Lemma safe_on_minimum_cut G u x r nu side e :
  is_nu G u nu -> is_flow G u x -> is_safe G u x r -> is_minimum_cut G u side ->
  In e (arcs G) -> leaves side e = true -> at_most (residual u x e) (r e).
Proof.
  intros is_value feasible is_safe minimum listed leaving.
  rewrite (safe_by_cuts G u x r nu) in is_safe by assumption.
  destruct is_safe as (_ & smaller & below_cuts).
  pose proof (minimum_cut_capacity _ _ _ _ is_value minimum) as tight. destruct minimum as [cut _].
  rewrite (residual_cut G u x) in tight by (trivial; apply feasible).
  rewrite <- (is_cut_residual G u x) in cut.
  destruct (smaller_cut G r _ side smaller cut) as [r_cut arcwise].
  pose proof (across_gain G side _ _ e arcwise listed leaving) as gain. apply below_cuts in r_cut.
  pose proof (cut_finite _ _ _ cut e listed leaving). unfold cut_capacity in *.
  destruct (residual u x e), (r e); simpl in *; easy || lra.
Qed.

(** * Admissible extensions *)

Lemma admissible_keeps_nu G u added nu :
  is_nu G u nu -> is_admissible G u added -> is_nu (G ++ added) u nu.
Proof.
  intros is_value [extension stays_inside].
  assert (zero_or_infinite : forall e, In e (arcs added) -> u e = Some 0 \/ u e = None).
  { intros [p []] listed; rewrite in_arcs in listed; destruct (extension p listed); auto. }
  assert (same_capacity : forall side, cut_capacity (G ++ added) u side == cut_capacity G u side).
  { intros side. unfold cut_capacity. rewrite across_app, (across_zero added); [lra|].
    now intros e [-> | ->]%zero_or_infinite. }
  destruct (nu_minimum_cut _ _ _ is_value) as (side & minimum & tight). apply nu_of_cuts with side.
  - intros e listed. apply in_arcs_app in listed as [old | [-> | ->]%zero_or_infinite]; [|easy..].
    now apply is_value.
  - intros other [has_s lacks_t finite]. rewrite same_capacity. apply nu_le_cut; [assumption|].
    split; trivial. intros e ?. apply finite, in_arcs_app. now left.
  - split; try apply minimum. intros e listed leaving.
    apply in_arcs_app in listed as [old | new]; [destruct minimum as [[] _]; auto|].
    intros infinite. now rewrite (stays_inside side e) in leaving.
  - rewrite same_capacity. lra.
Qed.

(** * Wide paths *)

Lemma wide_path_le_nu G u nu width :
  is_nu G u nu -> reaches G (fun e => fits width (u e)) s t -> width <= nu.
Proof.
  intros is_value path. destruct (nu_minimum_cut _ _ _ is_value) as (side & [cut _] & tight).
  apply Qnot_lt_le. intros too_wide.
  enough (side t = true) by (destruct cut; congruence).
  eapply closed_reaches; [|exact path | apply cut]. intros e listed wide.
  apply not_true_is_false. intros leaving.
  pose proof (arc_le_cut G u side e width (nu_nonnegative _ _ _ is_value) cut listed leaving wide).
  lra.
Qed.

(** A path whose arcs are all wider than [width] is itself wider. *)
Lemma wider_path G u width a b : reaches G (fun e => ~ at_most (u e) (Some width)) a b ->
  exists more, width < more /\ reaches G (fun e => fits more (u e)) a b.
Proof.
  induction 1 as [|e _ (more & wider & path) listed wide];
    [exists (width + 1); split; [lra | constructor]|].
  exists (capped (u e) more). split.
  - destruct (u e); simpl in *; [apply Q.min_glb_lt; lra | assumption].
  - apply reaches_step; [|assumption | apply capped_fits]. revert path. apply reaches_mono.
    eauto using fits_le, capped_le.
Qed.

Lemma nu_le_arcs_times_width G u nu width : is_nu G u nu -> 0 <= width ->
  (forall other, reaches G (fun e => fits other (u e)) s t -> other <= width) ->
  nu <= size (arcs G) * width.
Proof.
  intros is_value width_nonneg widest.
  assert (decide : forall e, at_most (u e) (Some width) \/ ~ at_most (u e) (Some width)).
  { intros e. destruct (u e); simpl; [lra | now right]. }
  destruct (path_or_side G (fun e => ~ at_most (u e) (Some width)) s t)
    as [(more & ? & ?%widest)%wider_path | (side & is_closed & has_s & lacks_t)];
    [intros e; destruct (decide e); tauto | lra |].
  assert (narrow : forall e, In e (arcs G) -> leaves side e = true -> at_most (u e) (Some width)).
  { intros e listed leaving. destruct (decide e); [assumption|]. now rewrite is_closed in leaving. }
  apply Qle_trans with (cut_capacity G u side).
  - apply nu_le_cut; [assumption|]. split; trivial. intros e listed leaving.
    specialize (narrow e listed leaving). now destruct (u e).
  - rewrite <- sum_const. apply sum_le. intros e listed. specialize (narrow e listed).
    destruct (leaves side e), (u e); simpl in *; auto.
Qed.

End Values.
