(** Hoffman's theorem: excesses can be evened out unless some set has too little capacity.

    Some arcs already carry fixed amounts. Further arcs can bring every excess back to zero if
    each set of nodes can pass on what the fixed amounts bring into it.

    The proof fixes one more arc at a time, at the least amount that the sets which it leaves
    require. Capacities are submodular, so that amount is not too much for a set that the arc
    enters. No paths are needed, and no scaling to integers. *)

From ExactFlow Require Export Flows.Duality Flows.BestSide.

Section Hoffman.
Context {node : Type} `{Comparable node}.
Implicit Types (a : arc node) (all fixed : list (arc node)) (A B : node -> bool).

(** No infinite arc leaves the set. *)
Definition finite_exit all A : bool :=
  forallb (fun a => match capacity a with None => negb (leaves A a) | Some _ => true end) all.

Lemma finite_exit_spec all A :
  finite_exit all A = true <-> forall a, In a all -> leaves A a = true -> capacity a <> None.
Proof.
  unfold finite_exit. rewrite forallb_forall.
  split; intros finite a listed; specialize (finite a listed).
  all: destruct (capacity a), (leaves A a); simpl in *; intuition congruence.
Qed.

Lemma local_finite_exit all : local (finite_exit all).
Proof.
  apply local_forallb. intros a.
  apply (local_ends (fun p q => match capacity a with None => negb (p && negb q) | _ => true end)).
Qed.

Lemma local_cut_capacity all : local (cut_capacity all).
Proof. apply local_sum. intros a. apply (local_ends (fun p q => only_if (p && negb q) _)). Qed.

Lemma local_outflow fixed amounts : local (net_outflow fixed amounts).
Proof.
  apply local_sum. intros [a amount].
  apply (local_ends (fun p q => only_if (p && negb q) amount - only_if (q && negb p) amount)).
Qed.

Lemma cut_capacity_nonneg all A : nonnegative all -> 0 <= cut_capacity all A.
Proof.
  intros nonneg. apply sum_nonneg. intros a ?%nonneg.
  destruct (leaves A a), (capacity a); simpl in *; lra.
Qed.

(** * Intersections and unions *)

Definition meet A B v : bool := A v && B v.
Definition join A B v : bool := A v || B v.

Lemma finite_exit_lattice all A B : finite_exit all A = true -> finite_exit all B = true ->
  finite_exit all (meet A B) = true /\ finite_exit all (join A B) = true.
Proof.
  rewrite !finite_exit_spec. intros of_A of_B.
  split; intros a listed; specialize (of_A a listed); specialize (of_B a listed).
  all: unfold leaves, meet, join in *.
  all: destruct (A (tail a)), (A (head a)), (B (tail a)), (B (head a)); auto.
Qed.

(** What the arcs can take out of the set, and what the fixed amounts take out already. *)
Definition slack all fixed amounts A : Q := cut_capacity all A + net_outflow fixed amounts A.

Lemma slack_submodular all fixed amounts A B : nonnegative all ->
  slack all fixed amounts (meet A B) + slack all fixed amounts (join A B) <=
  slack all fixed amounts A + slack all fixed amounts B.
Proof.
  intros nonneg. unfold slack.
  enough (cut_capacity all (meet A B) + cut_capacity all (join A B) <=
            cut_capacity all A + cut_capacity all B /\
          net_outflow fixed amounts (meet A B) + net_outflow fixed amounts (join A B) <=
            net_outflow fixed amounts A + net_outflow fixed amounts B) by lra.
  unfold cut_capacity, net_outflow. rewrite <- !sum_add. unfold leaves, enters, meet, join.
  split; apply sum_le; [intros a ?%nonneg; destruct (capacity a) | intros [a amount] _].
  all: simpl in *; destruct (A (tail a)), (A (head a)), (B (tail a)), (B (head a)); simpl; lra.
Qed.

(** * The induction *)

Definition can_pass_on all fixed amounts : Prop :=
  forall A, finite_exit all A = true -> 0 <= slack all fixed amounts A.

Lemma nothing_to_pass_on fixed amounts v :
  can_pass_on [] fixed amounts -> excess fixed amounts v == 0.
Proof.
  intros passes.
  assert (alone : net_outflow fixed amounts (fun w => same w v) == - excess fixed amounts v).
  { unfold excess. rewrite <- sum_opp. apply sum_ext. intros [a amount] _.
    unfold gain, leaves, enters. simpl. destruct (same (tail a) v), (same (head a) v); simpl; lra. }
  assert (rest : net_outflow fixed amounts (fun w => negb (same w v)) == excess fixed amounts v).
  { apply sum_ext. intros [a amount] _.
    unfold gain, leaves, enters. simpl. destruct (same (tail a) v), (same (head a) v); simpl; lra. }
  pose proof (passes (fun w => same w v) eq_refl).
  pose proof (passes (fun w => negb (same w v)) eq_refl).
  unfold slack, cut_capacity in *. simpl in *. lra.
Qed.

Lemma fix_one_arc a all fixed amounts :
  fits 0 (capacity a) -> nonnegative all -> can_pass_on (a :: all) fixed amounts ->
  exists amount, within a amount /\ can_pass_on all (a :: fixed) (amount :: amounts).
Proof.
  intros a_nonneg nonneg passes. set (spare := slack all fixed amounts).
  assert (helped : forall A, finite_exit all A = true ->
            if leaves A a then fits (- spare A) (capacity a) else 0 <= spare A).
  { intros A finite. specialize (passes A). revert passes.
    unfold spare, slack, cut_capacity. simpl. rewrite finite.
    destruct (leaves A a), (capacity a); simpl; trivial; intros passes.
    all: specialize (passes eq_refl); lra. }
  (* The amount is the largest deficit of a set that the arc leaves, or 0. *)
  destruct (best_side (fun A => finite_exit all A && leaves A a) (fun A => 0 - spare A) 0)
    as (amount & [amount_nonneg origin] & suffices).
  { apply (local_combine andb);
      [apply local_finite_exit | apply (local_ends (fun p q => p && negb q))]. }
  { apply (local_combine Qminus), (local_combine Qplus);
      auto using local_const, local_cut_capacity, local_outflow. }
  exists amount. split.
  - (* The arc can carry it. *)
    split; [assumption|].
    destruct origin as [-> | (A & [finite left]%andb_prop & ->)]; [assumption|].
    specialize (helped A finite). rewrite left in helped. now rewrite <- Qplus_0_l in helped.
  - intros B B_finite.
    enough (0 <= spare B + only_if (leaves B a) amount - only_if (enters B a) amount)
      by (unfold spare, slack, net_outflow in *; simpl; lra).
    pose proof (helped B B_finite) as B_helped. specialize (suffices B).
    rewrite B_finite in suffices.
    unfold leaves, enters in B_helped, suffices |- *.
    destruct (B (tail a)) eqn:B_tail, (B (head a)) eqn:B_head; simpl in *; try lra.
    (* Only if the arc enters B does B lose. The arc leaves A, but not their meet or join. *)
    destruct origin as [-> | (A & [A_finite left]%andb_prop & ->)]; [lra|].
    apply andb_prop in left as [A_tail A_head%negb_true_iff].
    destruct (finite_exit_lattice all A B A_finite B_finite) as [of_meet%helped of_join%helped].
    unfold leaves, meet at 1 2 in of_meet. unfold leaves, join at 1 2 in of_join.
    rewrite A_tail, A_head, B_tail, B_head in of_meet, of_join. simpl in of_meet, of_join.
    pose proof (slack_submodular all fixed amounts A B nonneg). unfold spare in *. lra.
Qed.

Theorem hoffman all : nonnegative all -> forall fixed amounts, can_pass_on all fixed amounts ->
  exists flow, Forall2 within all flow /\ forall v, excess all flow v + excess fixed amounts v == 0.
Proof.
  induction all as [|a all IH]; intros nonneg fixed amounts passes.
  - exists []. split; [constructor|]. intros v. now rewrite (nothing_to_pass_on fixed).
  - assert (others_nonneg : nonnegative all) by (intros b ?; apply nonneg; now right).
    destruct (fix_one_arc a all fixed amounts) as (amount & carried & still_passes);
      auto using in_eq.
    destruct (IH others_nonneg _ _ still_passes) as (flow & all_carried & balanced).
    exists (amount :: flow). split; [now constructor|].
    intros v. specialize (balanced v). unfold excess in *. simpl in *. lra.
Qed.

End Hoffman.
