(** Abundant, free, gap and essential arcs. These are the proofs for Paper/Section4.v. *)

From ExactFlow Require Export Paper.Section2 Paper.Proofs.Thresholds.

Section ArcTypes.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (n : Q) (u : arc pair -> option Q).
Implicit Types (G : list pair) (e : arc pair) (x : pair -> Q) (side : node -> bool).
Implicit Types (it : iterate node pair).

(** * The types of an arc can be computed *)

Definition abundantb x eps e : bool := fitsb (Gamma n * eps) (residual u x e).

Lemma abundantb_spec x eps e : reflect (abundant n u x eps e) (abundantb x eps e).
Proof. apply fitsb_spec. Qed.

Lemma abundant_or_not x eps e : abundant n u x eps e \/ ~ abundant n u x eps e.
Proof. destruct (abundantb_spec x eps e); auto. Qed.

Lemma betweenb_spec it e : reflect (between it e) (betweenb it e).
Proof.
  unfold betweenb. destruct (same_spec (root it (tail e)) (root it (head e))); constructor; auto.
Qed.

Lemma in_bandb_spec eps amount : reflect (in_band n eps amount) (in_bandb n eps amount).
Proof.
  unfold in_bandb, in_band.
  destruct (fitsb_spec (shrunk n 5 eps) amount), (fitsb_spec (Gamma n * eps) amount); constructor;
    tauto.
Qed.

Lemma essentialb_spec it e : reflect (essential n u it e) (essentialb n u it e).
Proof.
  apply iff_reflect. unfold essential, essentialb.
  now rewrite andb_true_iff, orb_true_iff, <- (reflect_iff _ _ (betweenb_spec it e)),
    <- !(reflect_iff _ _ (in_bandb_spec _ _)).
Qed.

Lemma between_reverse it e : between it e -> between it (reverse e).
Proof. unfold between. rewrite tail_reverse, head_reverse. auto. Qed.

Lemma essential_reverse it e : essential n u it e -> essential n u it (reverse e).
Proof. intros [?%between_reverse ?]. split; [assumption|]. rewrite reverse_reverse. tauto. Qed.

Lemma essential_ends G it e : In e (arcs G) -> essential n u it e ->
  essential_root n u G it (root it (tail e)) /\ essential_root n u G it (root it (head e)).
Proof.
  split; [now exists e|]. exists (reverse e). rewrite tail_reverse.
  auto using in_arcs_reverse, essential_reverse.
Qed.

(** * Abundant arcs and cuts *)

Lemma narrow_cut_closed G x eps side : is_flow G u x -> is_cut G u side ->
  cut_capacity G (residual u x) side < Gamma n * eps -> closed G (abundant n u x eps) side.
Proof.
  intros nonneg%residual_nonnegative cut narrow e listed is_abundant. apply not_true_is_false.
  rewrite <- (is_cut_residual G u x) in cut. intros leaving.
  pose proof (arc_le_cut G _ side e _ nonneg cut listed leaving is_abundant). lra.
Qed.

Lemma near_cut_is_narrow G x eps nu slack side :
  is_near_optimal G u eps x -> is_nu G u nu -> is_cut G u side ->
  cut_capacity G u side <= nu + slack -> cut_capacity G (residual u x) side <= slack + eps.
Proof.
  intros [[_ conservation] (nu' & is_value' & near)] is_value cut.
  pose proof (nu_unique _ _ _ _ is_value is_value'). rewrite (residual_cut G u x) by assumption.
  lra.
Qed.

Hypothesis some_nodes : 1 <= n.

Lemma minimum_cut_closed G x eps side : 0 < eps -> is_near_optimal G u eps x ->
  is_minimum_cut G u side -> closed G (abundant n u x eps) side.
Proof.
  intros positive near minimum. pose proof near as [feasible (nu & is_value & _)].
  pose proof (minimum_cut_capacity _ _ _ _ is_value minimum). destruct minimum as [cut _].
  apply narrow_cut_closed; trivial. pose proof (Gamma_large n some_nodes).
  assert (cut_capacity G (residual u x) side <= 0 + eps)
    by (apply near_cut_is_narrow with nu; trivial; lra).
  nra.
Qed.

Lemma no_abundant_path G x eps : 0 < eps -> is_near_optimal G u eps x ->
  ~ reaches G (abundant n u x eps) s t.
Proof.
  intros positive near path. pose proof near as [_ (nu & (side & minimum & _)%nu_minimum_cut & _)].
  pose proof (minimum_cut_closed G x eps side positive near minimum) as is_closed.
  destruct minimum as [[has_s lacks_t _] _].
  now rewrite (closed_reaches _ _ _ _ _ is_closed path has_s) in lacks_t.
Qed.

Lemma abundant_paths_admissible G x eps added : 0 < eps -> is_near_optimal G u eps x ->
  is_extension u added ->
  (forall e, In e (arcs added) -> u e = None -> reaches G (abundant n u x eps) (tail e) (head e)) ->
  is_admissible G u added.
Proof.
  intros positive near extension paths. split; [assumption|]. intros side e minimum listed infinite.
  unfold leaves. destruct (side (tail e)) eqn:inside; [apply negb_false_iff | reflexivity].
  eauto using closed_reaches, minimum_cut_closed.
Qed.

(** A cut that no abundant arc leaves splits no free component. *)
Lemma closed_keeps_components G x eps root side v :
  are_roots n u G x eps root -> closed G (abundant n u x eps) side -> side s = true ->
  side t = false ->
  side (root v) = side v.
Proof.
  intros [idempotent of_s of_t of_others] is_closed has_s lacks_t.
  pose proof (fun a b => closed_reaches G _ side a b is_closed) as follow.
  destruct (eq_dec (root v) s) as [at_s | not_s]; [|destruct (eq_dec (root v) t) as [at_t | not_t]].
  - rewrite at_s, has_s. symmetry. apply (follow s); [now apply of_s | assumption].
  - rewrite at_t. apply eq_true_iff_eq. split; [congruence | now apply follow, of_t].
  - assert (path : reaches G (free n u x eps) v (root v)) by now apply of_others.
    apply eq_true_iff_eq. split; apply follow; [apply reaches_back in path|].
    all: revert path; apply reaches_mono; intros e listed [forth back];
      rewrite ?reverse_reverse in back; auto.
Qed.

(** * From one iterate to the next *)

Lemma abundant_stays x x' eps eps' e : 0 <= eps -> 2 * eps' <= eps ->
  net x' e - net x e <= 2 * n * eps -> abundant n u x eps e -> abundant n u x' eps' e.
Proof.
  intros nonneg halved near. unfold abundant, Gamma. rewrite !fits_residual. apply fits_le.
  assert (0 <= n * n * (eps - 2 * eps')) by (apply Qmult_le_0_compat; nra).
  assert (0 <= n * (n - 1) * eps) by (apply Qmult_le_0_compat; nra). lra.
Qed.

Lemma successor_keeps_abundant G added it it' e :
  0 <= accuracy it -> stays_near n G added it it' -> In e (arcs G) ->
  abundant n u (flow it) (accuracy it) e -> abundant n u (flow it') (accuracy it') e.
Proof.
  intros nonneg [falls near _] listed. specialize (near e listed).
  pose proof (shrunk_2_le n some_nodes _ nonneg). pose proof (shrunk_3_le n some_nodes _ nonneg).
  pose proof (capped_le (safe it e) (accuracy it)). apply abundant_stays; nra.
Qed.

Lemma gap_becomes_abundant G added it it' e : stays_near n G added it it' -> In e (arcs G) ->
  has_gap n u it e -> abundant n u (flow it') (accuracy it') e.
Proof.
  intros [falls near _] listed. specialize (near e listed).
  destruct (shrunk_ladder n some_nodes (accuracy it)) as (_ & _ & ladder & _).
  assert (Gamma n * accuracy it' <= shrunk n 2 (accuracy it)).
  { rewrite <- ladder. apply Qmult_le_l; [|assumption]. pose proof (Gamma_large n some_nodes).
    lra. }
  pose proof (capped_fits (safe it e) (accuracy it)). unfold has_gap, abundant, residual.
  destruct (u e), (safe it e); simpl in *; easy || lra.
Qed.

(** * Essential arcs *)

(** The two capacities of a pair add up to its two residual capacities. *)
Lemma saturated_pair_in_band G x eps e : is_flow G u x -> In e (arcs G) -> saturated u x e ->
  in_band n eps (residual u x e) \/ in_band n eps (residual u x (reverse e)) ->
  exists forth back, u e = Some forth /\ u (reverse e) = Some back /\
  in_band n eps (Some (forth + back)).
Proof.
  intros [bounded _] listed. specialize (bounded e listed). pose proof (net_reverse x e).
  pose proof (shrunk_positive n some_nodes 5 eps). pose proof (Gamma_large n some_nodes).
  unfold saturated, in_band, residual. destruct (u e) as [forth|]; [simpl in * | discriminate].
  intros full [[above below] | band].
  - (* A saturated arc is itself not in the band. *) exfalso. assert (0 < eps) by nra. lra.
  - destruct (u (reverse e)) as [back|]; simpl in *; [|tauto].
    exists forth, back. repeat split; lra.
Qed.

Lemma essential_kinds is_input G it e :
  valid_iterate n u is_input G it -> In e (arcs G) -> essential n u it e ->
  gap n u it e \/ boundary is_input it e \/
  exists forth back, u e = Some forth /\ u (reverse e) = Some back /\
                     in_band n (accuracy it) (Some (forth + back)).
Proof.
  intros [[feasible _] _ bound_or_gap _ _] listed [is_between band].
  destruct (bound_or_gap e listed is_between) as [full | [empty | [? | ?]]]; auto; right; right.
  - now apply (saturated_pair_in_band G (flow it)).
  - destruct (saturated_pair_in_band G (flow it) (accuracy it) (reverse e))
      as (back & forth & total);
      rewrite ?reverse_reverse in *; [auto using in_arcs_reverse; tauto ..|].
    exists forth, back. unfold in_band in *. simpl in *. intuition lra.
Qed.

End ArcTypes.
