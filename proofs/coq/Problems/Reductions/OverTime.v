(** Flow over time as a flow in a network with a copy of each node for each period.

    The network starts at the origin in period 0 and ends at the destination in the last period.
    It gives no capacity to trips into the origin or out of the destination. That loses nothing:
    both may store any amount, so a finite cut has every copy of the origin and no copy of the
    destination, and such a trip never leaves it. *)

From ExactFlow Require Export Problems.OverTime Problems.Reductions.Layout.

Lemma in_periods (count : nat -> nat) items i p :
  In (i, p) (flat_map (fun j : nat => map (pair j) (seq 0 (count j))) items) <->
  In i items /\ (p < count i)%nat.
Proof.
  rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite in_seq. split.
  - intros (j & ? & q & [= -> ->] & ?). split; [assumption | lia].
  - intros [? ?]. exists i. split; [assumption|]. exists p. split; [reflexivity | lia].
Qed.

Lemma periods_distinct (count : nat -> nat) items : NoDup items ->
  NoDup (flat_map (fun j : nat => map (pair j) (seq 0 (count j))) items).
Proof.
  induction 1 as [|i items fresh _ IH]; simpl; [constructor|]. apply NoDup_app; [| assumption |].
  - distinct_names.
  - now intros ? (p & <- & _)%in_map_iff [? _]%in_periods.
Qed.

Section OverTime.
Variable P : over_time.
Let k := node_count P.
Let T := horizon P.
Hypothesis in_range : ends_in_range P.
Hypothesis terminals : (origin P < k /\ destination P < k /\ origin P <> destination P)%nat.
Hypothesis limits_nonneg : forall e p, In e (rows P) -> fits 0 (limit_in_force P e p).

(** Node [v] in period [p]. *)
Definition copy (v p : nat) : nat := (p * k + v)%nat.

(** Whether the trips on row [e] get their capacity. *)
Definition useful (e : nat) : bool :=
  (through P (from P e) || (from P e =? origin P))
  && (negb (to P e =? origin P) && negb (from P e =? destination P)).

Definition is_terminal (v : nat) : bool := (v =? origin P) || (v =? destination P).

Definition time_layout : layout (nat * nat + nat * nat) := {|
  names := map inl (trips P) ++ map inr (stays P);
  arc_of name := match name with
    | inl (e, p) => Arc (copy (from P e) p) (copy (to P e) (p + transit P e))
                        (if useful e then limit_in_force P e p else Some 0)
    | inr (v, p) => Arc (copy v p) (copy v (p + 1)) (if is_terminal v then None else storage P v)
    end;
  start := origin P;
  finish := copy (destination P) T
|}.
Notation L := time_layout.

Lemma time_distinct : NoDup (names L).
Proof. apply NoDup_both; apply periods_distinct, seq_NoDup. Qed.

Lemma in_trips e p : In (e, p) (trips P) ->
  In e (rows P) /\ (from P e < k /\ to P e < k /\ p + transit P e <= T)%nat.
Proof.
  intros [listed ?]%in_periods. destruct (in_range e listed) as [?%is_node ?%is_node].
  split; [assumption | unfold k, T; lia].
Qed.

Lemma in_stays v p : In (v, p) (stays P) <-> (v < k /\ p < T)%nat.
Proof. unfold stays. now rewrite (in_periods (fun _ => horizon P)), is_node. Qed.

Lemma copy_inj u q v p : (u < k -> v < k -> copy u q = copy v p -> u = v /\ q = p)%nat.
Proof. unfold copy. intros. assert (q = p) by nia. subst. lia. Qed.

Lemma same_copy u q v p : (u < k)%nat -> (v < k)%nat ->
  same (copy u q) (copy v p) = same (u, q) (v, p).
Proof.
  intros ? ?. apply eq_true_iff_eq. rewrite !same_true.
  split; [intros [-> ->]%copy_inj; easy | now intros [= -> ->]].
Qed.

Lemma time_ends : ends_below L ((T + 1) * k).
Proof.
  intros [[e p] | [v p]] listed%in_both; [apply in_trips in listed | apply in_stays in listed];
    simpl; unfold copy; nia.
Qed.

Lemma inner_iff v : is_terminal v = false <-> is_inner P v.
Proof. unfold is_terminal, is_inner. now rewrite orb_false_iff, !Nat.eqb_neq. Qed.

Definition as_schedule (f : nat * nat + nat * nat -> Q) : schedule :=
  Schedule (fun trip => f (inl trip)) (fun stay => f (inr stay)).

Definition as_flow (x : schedule) (name : nat * nat + nat * nat) : Q :=
  match name with inl trip => moves x trip | inr stay => waits x stay end.

Lemma balance_at_copy f v p : (v < k)%nat ->
  balance L f (copy v p) == left_over P (as_schedule f) v p.
Proof.
  intros below. unfold balance, left_over. simpl names. rewrite sum_both.
  apply Qplus_comp; apply sum_ext; intros [i q] listed;
    [apply in_trips in listed | apply in_stays in listed]; unfold gain; simpl;
      now rewrite !same_copy by easy.
Qed.

(** Each network node is a copy. *)
Lemma some_copy n : exists v p, (v < k)%nat /\ n = copy v p.
Proof.
  exists (n mod k), (n / k)%nat. unfold copy.
  pose proof (Nat.div_mod n k). pose proof (Nat.mod_upper_bound n k). lia.
Qed.

Lemma node_of_copy v p : (v < k)%nat -> copy v p mod k = v.
Proof. intros. unfold copy. rewrite Nat.add_comm, Nat.mod_add, Nat.mod_small; lia. Qed.

(** What arrives is the balance of all copies of the destination. *)
Lemma arrived_is f :
  arrived P (as_schedule f) ==
  sum (fun n => only_if (same (n mod k) (destination P)) 1 * balance L f n) (seq 0 ((T + 1) * k)).
Proof.
  rewrite priced_balance by apply time_ends. simpl names. rewrite sum_both, (sum_zero _ (stays P)).
  - rewrite Qplus_0_r. apply sum_ext. intros [e p] ?%in_trips. simpl. rewrite !node_of_copy by easy.
    compare_nodes; simpl; lra.
  - intros [v p] ?%in_stays. simpl. rewrite !node_of_copy by easy. lra.
Qed.

Lemma flow_is_schedule f : flows L f ->
  is_schedule P (as_schedule f) /\ arrived P (as_schedule f) == balance L f (finish L).
Proof.
  intros [bounded conserved]. setoid_rewrite in_both in bounded.
  assert (elsewhere : forall v p, (v < k)%nat -> v <> origin P -> (v, p) <> (destination P, T) ->
            balance L f (copy v p) == 0).
  { intros v p ? ? ?. apply conserved.
    - intros [? _]%(copy_inj v p (origin P) 0); easy.
    - intros [-> ->]%copy_inj; easy. }
  split; [split|].
  - intros e p listed. destruct (bounded (inl (e, p)) listed) as [? fit]. split; [assumption|].
    simpl in *. destruct (useful e); [assumption|]. apply (fits_le _ 0 _ fit).
    now apply limits_nonneg, (in_trips e p).
  - intros e p listed not_origin%Nat.eqb_neq shut.
    destruct (bounded (inl (e, p)) listed) as [? fit].
    simpl in *. unfold useful in fit. rewrite shut, not_origin in fit. simpl in fit. lra.
  - intros v p listed. destruct (bounded (inr (v, p)) listed) as [? fit]. split; [assumption|].
    intros inner%inner_iff. simpl in fit. now rewrite inner in fit.
  - intros v p below%is_node [? ?]. rewrite <- balance_at_copy by assumption.
    apply elsewhere; easy || congruence.
  - rewrite arrived_is, (sum_single _ _ (finish L)).
    + simpl finish. rewrite node_of_copy, same_refl by easy. simpl only_if. lra.
    + apply seq_NoDup.
    + apply in_seq. simpl. unfold copy. nia.
    + intros n _ other. destruct (some_copy n) as (v & p & below & ->).
      rewrite node_of_copy by easy.
      destruct (same_spec v (destination P)) as [-> |]; simpl only_if; [rewrite elsewhere|];
        try lra.
      * easy.
      * lia.
      * intros [= ->]. now apply other.
Qed.

Section Cut.
Variables (side : nat -> bool) (total : Q).
Hypothesis cut : cuts L side total.

Lemma terminal_stays v p : is_terminal v = true -> (v < k)%nat -> (p < T)%nat ->
  side (copy v p) = true -> side (copy v (p + 1)) = true.
Proof.
  intros terminal ? ? inside. destruct (side (copy v (p + 1))) eqn:later; [reflexivity|].
  destruct (out_finite _ _ _ cut (inr (v, p))); [now apply in_both, in_stays | |].
  - unfold leaves. simpl. now rewrite inside, later.
  - simpl. now rewrite terminal.
Qed.

Lemma terminal_stays_on v p q : is_terminal v = true -> (v < k)%nat -> (p <= q <= T)%nat ->
  side (copy v p) = true -> side (copy v q) = true.
Proof.
  intros terminal below [later bound] inside. induction later as [|q ? IH]; [assumption|].
  rewrite <- Nat.add_1_r. apply terminal_stays; [| | | apply IH]; assumption || lia.
Qed.

Lemma origin_inside p : (p <= T)%nat -> side (copy (origin P) p) = true.
Proof.
  intros ?. apply (terminal_stays_on _ 0); [| lia | lia | apply cut].
  unfold is_terminal. now rewrite Nat.eqb_refl.
Qed.

Lemma destination_outside p : (p <= T)%nat -> side (copy (destination P) p) = false.
Proof.
  intros ?. apply not_true_iff_false. intros inside.
  apply (terminal_stays_on _ p T) in inside; [| | lia ..].
  - pose proof (cuts_finish _ _ _ cut). simpl in *. congruence.
  - unfold is_terminal. rewrite Nat.eqb_refl. apply orb_true_r.
Qed.

(** The cut bounds every schedule, also one that makes trips which are not useful. *)
Lemma schedule_le_cut x : is_schedule P x -> arrived P x <= total.
Proof.
  intros [moves_fit shut waits_fit conserved]. destruct x as [moves waits].
  set (f := as_flow (Schedule moves waits)). change (arrived P (as_schedule f) <= total).
  (* Outside the cut, only copies of the destination have a balance. *)
  rewrite arrived_is, (sum_ext _ (fun n => only_if (negb (side n)) 1 * balance L f n)).
  2: { intros n listed%in_seq. destruct (some_copy n) as (v & p & below & ->).
      assert (p <= T)%nat by (unfold copy in listed; nia). rewrite node_of_copy by easy.
      destruct (same_spec v (destination P)) as [-> |]; [now rewrite destination_outside|].
      destruct (same_spec v (origin P)) as [-> |]; [now rewrite origin_inside|].
      rewrite balance_at_copy by assumption. change (as_schedule f) with (Schedule moves waits).
      rewrite conserved by (easy || now apply is_node). lra. }
  rewrite priced_balance, <- (out_total _ _ _ cut) by apply time_ends. apply sum_le.
  intros name listed. pose proof (out_finite _ _ _ cut name listed) as finite.
  apply in_both in listed.
  enough (0 <= f name /\
    (leaves side (arc_of L name) = true -> fits (f name) (capacity (arc_of L name))))
    as [? fit].
  { unfold leaves in *.
    destruct (side (tail _)), (side (head _)); cbn [negb andb only_if] in *; try lra.
    specialize (fit eq_refl). destruct (capacity _); simpl in *; [lra | now destruct finite]. }
  clear finite. destruct name as [[e p] | [v p]]; unfold leaves; simpl.
  - (* A trip that leaves the cut is useful, or carries nothing. *)
    destruct (moves_fit e p listed) as [? fit]. split; [assumption|]. specialize (shut e p listed).
    apply in_trips in listed. unfold useful. simpl in *.
    destruct (Nat.eqb_spec (to P e) (origin P)) as [-> |].
    { now rewrite origin_inside, andb_false_r by lia. }
    destruct (Nat.eqb_spec (from P e) (destination P)) as [-> |].
    { now rewrite destination_outside by lia. }
    intros _. destruct (through P (from P e)), (Nat.eqb_spec (from P e) (origin P)); try assumption.
    simpl. now rewrite shut.
  - (* A stay. *)
    destruct (waits_fit v p listed) as [? fit]. split; [assumption|]. intros _.
    destruct (is_terminal v) eqn:terminal; [exact I | now apply fit, inner_iff].
Qed.

End Cut.

Theorem over_time_reduction flow side total :
  optimal (laid_out L) flow side total -> best_schedule P (schedule_of P flow) total.
Proof.
  intros [[feasible arrives]%flow_is_schedule attained cut]%optimal_by_name; [|apply time_distinct].
  split; [exact feasible | now rewrite <- attained | now apply (schedule_le_cut side)].
Qed.

Theorem over_time_unbounded : unbounded (laid_out L) -> unbounded_over_time P.
Proof.
  intros limitless bound.
  destruct (unbounded_by_name L time_distinct limitless bound)
    as (f & [? arrives]%flow_is_schedule & ?).
  exists (as_schedule f). now rewrite arrives.
Qed.

End OverTime.
