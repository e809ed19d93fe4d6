(** Definition 4.6, in the terms of the algorithm's state. *)

From ExactFlow Require Export Framework.Proofs.Sending.

Section Validity.
Context `{Normal}.
Implicit Types (G : list pair) (p : pair) (e : arc pair) (x : pair -> Q) (st : state).

(** * The thresholds *)

Lemma some_nodes : 1 <= n.
Proof. pose proof n_at_least_4. lra. Qed.

Lemma Gamma_at_least_64 : 64 <= Gamma n.
Proof. pose proof n_at_least_4. unfold Gamma. nra. Qed.

Lemma Gamma_scales amount : 0 <= amount -> 64 * amount <= Gamma n * amount.
Proof. pose proof Gamma_at_least_64. nra. Qed.

Lemma thresholds amount : 0 <= amount ->
  0 <= shrunk n 5 amount /\ 64 * shrunk n 5 amount <= shrunk n 4 amount /\
  64 * shrunk n 4 amount <= shrunk n 3 amount /\ 64 * shrunk n 3 amount <= shrunk n 2 amount /\
  64 * shrunk n 2 amount <= shrunk n 1 amount /\ 64 * shrunk n 1 amount <= amount /\
  64 * amount <= Gamma n * amount.
Proof.
  intros nonneg. pose proof (shrunk_ladder n some_nodes amount).
  pose proof (fun k => Gamma_scales _ (shrunk_nonneg n some_nodes k amount nonneg)) as scaled.
  pose proof (scaled 1%Z). pose proof (scaled 2%Z). pose proof (scaled 3%Z).
  pose proof (scaled 4%Z).
  pose proof (scaled 5%Z). pose proof (Gamma_scales amount nonneg).
  pose proof (shrunk_nonneg n some_nodes 5 amount nonneg). lra.
Qed.

(** * Admissible extensions *)

Lemma near_optimal_weaken G x less more : less <= more ->
  is_near_optimal G u less x -> is_near_optimal G u more x.
Proof. intros ? (? & nu & ? & ?). split; [assumption|]. exists nu. split; [assumption | lra]. Qed.

Lemma near_optimal_value G x slack nu :
  is_near_optimal G u slack x -> is_nu G u nu -> nu - slack <= value G x.
Proof. intros (_ & other & is_other & ?) ?%(nu_unique _ _ _ _ is_other). lra. Qed.

Lemma added_is_extension added :
  (forall p, In p added -> of_input p = false) -> is_extension u added.
Proof. intros new p ?%new. destruct p; now auto. Qed.

Lemma admissible_keeps_cut G added side :
  is_admissible G u added -> is_minimum_cut G u side -> nonnegative G u ->
  is_minimum_cut (G ++ added) u side.
Proof.
  intros admissible minimum nonneg. pose proof (nu_of_minimum_cut _ _ _ nonneg minimum) as is_value.
  apply (tight_cut_is_minimum _ _ _ _ (admissible_keeps_nu _ _ _ _ is_value admissible)).
  - split; try apply minimum. intros e [old | new]%in_arcs_app leaving; [now apply minimum|].
    intros infinite. now rewrite (proj2 admissible side e) in leaving.
  - unfold cut_capacity. rewrite across_app, (across_zero added); [lra|].
    intros [p []] (forth & [back | back])%in_arcs%(proj1 admissible) _; simpl in *;
      now rewrite ?forth, ?back.
Qed.

Lemma admissible_append G first second : nonnegative G u ->
  is_admissible G u first -> is_admissible (G ++ first) u second ->
  is_admissible G u (first ++ second).
Proof.
  intros nonneg one two. split.
  - intros p [? | ?]%in_app_iff; [now apply one | now apply two].
  - intros side e minimum [? | ?]%in_arcs_app; [now apply one|].
    apply two; auto using admissible_keeps_cut.
Qed.

(** Pairs without flow can come and go. *)
Lemma idle_pairs G added x :
  (forall p, In p added -> of_input p = false /\ x p == 0) -> is_flow G u x ->
  is_flow (G ++ added) u x /\ value (G ++ added) x == value G x.
Proof.
  intros idle [fit conservation].
  assert (excesses : forall v, excess (G ++ added) x v == excess G x v).
  { intros v. rewrite excess_app, (excess_zero added) by apply idle. lra. }
  split; [split | apply excesses].
  - intros e [? | [kind zero]%in_arcs%idle]%in_arcs_app; [auto|].
    apply (fits_le _ 0); [unfold net; destruct (snd e); lra | now apply added_nonnegative].
  - intros v ? ?. rewrite excesses. auto.
Qed.

(** * Safe capacities and gaps *)

Lemma fits_safe st e amount :
  fits amount (safe_capacity st e) <->
  fits amount (residual u (flows st) e) /\ fits amount (limit st e).
Proof.
  unfold safe_capacity. destruct (limit st e), (residual u (flows st) e); simpl; try tauto.
  apply Q.min_glb_iff.
Qed.

Lemma safe_below_residual st e : at_most (safe_capacity st e) (residual u (flows st) e).
Proof. unfold safe_capacity. destruct (limit st e); [apply capped_fits | apply at_most_refl]. Qed.

Definition has_spare st e : Prop := has_gap n u (iterate_of st) e.

Lemma spare_infinite st e : u e = None -> has_spare st e.
Proof.
  intros infinite. unfold has_spare, has_gap, residual. rewrite infinite. simpl.
  now destruct (raised _ _).
Qed.

Lemma spare_limited st e bound : limit st e = Some bound ->
  fits (bound + 2 * shrunk n 2 (eps st)) (residual u (flows st) e) -> has_spare st e.
Proof.
  intros limited. unfold has_spare, has_gap. simpl. unfold safe_capacity. rewrite limited. simpl.
  apply fits_le. pose proof (capped_le (residual u (flows st) e) bound). lra.
Qed.

Lemma spare_equal st st' e : flows st' (fst e) == flows st (fst e) -> limit st' e = limit st e ->
  eps st' = eps st -> has_spare st e -> has_spare st' e.
Proof.
  intros equal%net_equal same_limit same_eps. unfold has_spare, has_gap. simpl.
  unfold safe_capacity.
  rewrite same_limit, same_eps. destruct (limit st e); by_capacity e. now rewrite equal.
Qed.

(** An arc with a gap keeps it when anything within r is sent. *)
Lemma spare_after st e amount : has_spare st e -> fits amount (safe_capacity st e) ->
  fits (amount + 2 * shrunk n 2 (eps st)) (residual u (flows st) e).
Proof.
  intros spare fit. apply (fits_at_most _ _ _ spare). simpl.
  destruct (safe_capacity st e); simpl in *; [lra | easy].
Qed.

(** * Definition 4.6 (C) and (D) *)

Definition apart st e : Prop := roots st (tail e) <> roots st (head e).

Definition at_bound_or_gap st e : Prop :=
  saturated u (flows st) e \/ saturated u (flows st) (reverse e) \/ has_spare st e /\
  has_spare st (reverse e).

(** Definition 4.6 (C) *)
Definition bound_or_gap st : Prop := forall e, In e (arcs (graph st)) -> apart st e ->
  is_boundary (roots st) (fst e) = false -> at_bound_or_gap st e.

Lemma apart_reverse st e : apart st e -> apart st (reverse e).
Proof. unfold apart. rewrite tail_reverse, head_reverse. auto. Qed.

Lemma at_bound_or_gap_reverse st e : at_bound_or_gap st e -> at_bound_or_gap st (reverse e).
Proof. unfold at_bound_or_gap. rewrite reverse_reverse. tauto. Qed.

Section Layout.
Context {st} (laid : laid_out (graph st) (roots st)).

Lemma boundary_iff e : In e (arcs (graph st)) ->
  boundary of_input (iterate_of st) e <-> is_boundary (roots st) (fst e) = true.
Proof.
  rewrite in_arcs, boundary_true. unfold boundary, inner_root.
  destruct e as [[a b | |] forward]; simpl.
  2, 3: split; [easy | intros (? & _ & _ & [? | ?]); easy].
  intros range%(input_in laid). split.
  - intros [_ ends]. exists b. unfold tail, head in ends.
    assert ((a = 0 \/ a = 1) /\ 2 <= b /\ roots st b = b)%nat as ([-> | ->] & ? & ?); auto.
    destruct forward; simpl in ends; lia.
  - intros (v & ? & ? & [[= -> ->] | [= -> ->]]); destruct forward; unfold tail, head; simpl; lia.
Qed.

Lemma bound_or_gap_iff : bound_or_gap st <->
  forall e, In e (arcs (graph st)) -> between (iterate_of st) e ->
    saturated u (flows st) e \/ saturated u (flows st) (reverse e) \/
    gap n u (iterate_of st) e \/ boundary of_input (iterate_of st) e.
Proof.
  split; intros holds e listed joins; specialize (holds e listed joins).
  all: rewrite (boundary_iff e listed) in *; unfold at_bound_or_gap, gap, has_spare in *.
  all: destruct (is_boundary (roots st) (fst e)); intuition easy.
Qed.

Lemma one_way_iff : one_way (roots st) (flows st) <->
  forall e e', In e (arcs (graph st)) -> In e' (arcs (graph st)) ->
    boundary of_input (iterate_of st) e -> boundary of_input (iterate_of st) e' ->
    tail e = s -> head e = tail e' -> head e' = t ->
    saturated u (flows st) e \/ saturated u (flows st) e'.
Proof.
  split.
  - intros directed [p b] [p' b'] listed listed' first%boundary_iff second%boundary_iff; trivial.
    apply boundary_true in first as (v & ? & fixed & first), second as (v' & ? & _ & second).
    apply in_arcs in listed. simpl in *.
    destruct first as [-> | ->], second as [-> | ->], b, b'; unfold tail, head; simpl; try lia.
    intros _ <- _. apply (input_in laid) in listed.
    assert (range : (2 <= v < node_count)%nat) by lia.
    destruct (terminal_capacities v range) as (? & ? & ? & _ & ? & _).
    rewrite !saturated_room.
    destruct (directed v range fixed); [left | right]; split; (assumption || congruence).
  - intros directed v range fixed.
    assert (In (from_source v) (arcs (graph st)) /\ In (to_sink v) (arcs (graph st))) as [? ?].
    { rewrite !in_arcs. simpl. rewrite !(input_in laid). lia. }
    destruct (directed (from_source v) (to_sink v)) as [[]%saturated_room | []%saturated_room];
      auto.
    all: apply boundary_iff, boundary_true; trivial; exists v; intuition.
Qed.

(** * Shortcuts *)

Lemma shortcut_reaches (usable : arc pair -> Prop) v :
  (forall e, is_shortcut (fst e) = true -> usable e) ->
  reaches (graph st) usable v (roots st v) /\ reaches (graph st) usable (roots st v) v.
Proof.
  intros shortcuts. destruct (eq_dec (roots st v) v) as [-> | present%laid]; [split; constructor|].
  pose proof (fun forward => reaches_arc (graph st) usable (Shortcut v (roots st v), forward))
    as over.
  split; [apply (over true) | apply (over false)]; auto; now apply in_arcs.
Qed.

Lemma infinite_abundant x accuracy e : u e = None -> abundant n u x accuracy e.
Proof. intros infinite. unfold abundant, residual. now rewrite infinite. Qed.

Lemma shortcut_abundant x accuracy e : is_shortcut (fst e) = true -> abundant n u x accuracy e.
Proof. auto using infinite_abundant, shortcut_infinite. Qed.

Lemma side_of_root (usable : arc pair -> Prop) side v :
  (forall e, is_shortcut (fst e) = true -> usable e) ->
  closed (graph st) usable side -> side (roots st v) = side v.
Proof.
  intros shortcuts is_closed. destruct (shortcut_reaches usable v shortcuts) as [up down].
  apply eq_true_iff_eq. split; eapply closed_reaches; eassumption.
Qed.

End Layout.

(** * Definition 4.6 (E) *)

Lemma valid_free_inside st e :
  valid st -> In e (arcs (graph st)) -> free n u (flows st) (eps st) e ->
  roots st (tail e) = roots st (head e).
Proof.
  intros [_ [_ _ _ _ [_ of_s of_t others]] _ _ _] listed is_free. simpl in of_s, of_t, others.
  destruct (eq_dec (roots st (tail e)) s) as [from | ?];
    [|destruct (eq_dec (roots st (tail e)) t) as [from | ?]].
  - rewrite from. symmetry. apply of_s, reaches_step; trivial; [now apply of_s | apply is_free].
  - rewrite from. symmetry. apply of_t. apply reaches_trans with (tail e); [|now apply of_t].
    rewrite <- tail_reverse, <- (head_reverse e).
    apply reaches_arc; [now apply in_arcs_reverse | apply is_free].
  - now apply others, reaches_arc.
Qed.

End Validity.
