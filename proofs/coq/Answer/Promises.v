(** The two rules that confirm hints: the flow has no cycle, and the cut is the extreme one.

    Nothing is assumed of the hints. Ranks that rise along the flow rule out a cycle, wherever they
    come from. Residual arcs never leave a minimum cut, so whatever the hinted arcs reach from the
    source lies inside every minimum cut. *)

From ExactFlow Require Export Answer.Optimality.

(** * No cycle *)

Lemma flow_acyclic_sound claim hints : py_flow_acyclic (new_Promises claim hints) = Some tt ->
  acyclic (network_of (Claim_network claim)) (Claim_flow claim).
Proof.
  unfold py_flow_acyclic. intros done. step done as [] loop. simpl in loop.
  set (rank v := nth v (Hints_rank hints) O).
  enough (rises : forall u v,
    clos_trans nat (carries (network_of (Claim_network claim)) (Claim_flow claim)) u v ->
    (rank u < rank v)%nat).
  { intros v cycle%rises. lia. }
  induction 1 as [u v (a & amount & row & positive & <- & <-) |]; [|lia].
  apply in_rows in row as (index & its_tail & its_head & _ & its_amount).
  destruct (for_each_passes _ _ _ _ loop (tail a, head a)) as (? & ? & turn).
  { apply (in_compress_nonzero _ _ index _ amount); [now apply nth_error_combine | easy | lra]. }
  step turn as lower at_tail. step turn as higher at_head. unfold rank.
  rewrite (nth_error_nth _ _ _ at_tail), (nth_error_nth _ _ _ at_head).
  clear loop. run. now decide_tests.
Qed.

(** * The extreme cut *)

(** Arc [a] can take more than [amount]. *)
Definition has_room (a : arc nat) (amount : Q) : Prop :=
  match capacity a with Some limit => amount < limit | None => True end.

(** Neither [a] nor its reverse is a residual arc that leaves the side. *)
Definition stays_inside (side : nat -> bool) (a : arc nat) (amount : Q) : Prop :=
  (side (tail a) = true -> has_room a amount -> side (head a) = true) /\
  (side (head a) = true -> ~ amount == 0 -> side (tail a) = true).

(** If a flow carries across a cut all that the cut allows, no residual arc leaves the cut. *)
Lemma full_cut_is_closed side all flow :
  Forall2 within all flow ->
  (forall a, In a all -> leaves side a = true -> capacity a <> None) ->
  cut_capacity all side <= net_outflow all flow side ->
  forall a amount, In (a, amount) (combine all flow) -> stays_inside side a amount.
Proof.
  induction 1 as [|first carried all flow first_within others_within IH]; [easy|].
  intros finite full a amount listed.
  pose proof (outflow_le_capacity all flow side others_within
                (fun a listed => finite a (or_intror listed))) as others_bounded.
  pose proof (finite first (or_introl eq_refl)) as first_finite.
  unfold cut_capacity, net_outflow, stays_inside, has_room, within, leaves, enters in *.
  simpl in full. destruct listed as [[= -> ->] | later].
  - (* The first arc: the others cannot make up for any slack on it. *)
    clear IH finite. destruct (side (tail a)), (side (head a)), (capacity a); simpl in *;
      split; intros; try reflexivity; try discriminate; try lra; now destruct first_finite.
  - (* A later arc: nor can the first one. *)
    apply IH; [auto using in_cons | | assumption]. clear IH finite.
    destruct (side (tail first)), (side (head first)), (capacity first); simpl in *;
      try lra; now destruct first_finite.
Qed.

Lemma minimum_cut_is_closed N flow side stated other :
  optimal N flow side stated -> is_minimum_cut N other ->
  forall a amount, In (a, amount) (combine (arcs N) flow) -> stays_inside other a amount.
Proof.
  intros [[feasible _] [cut _] flow_amount cut_amount] [[has_source lacks_sink finite] least].
  apply full_cut_is_closed; [apply feasible | assumption |].
  rewrite <- value_across, flow_amount, <- cut_amount by assumption. now apply least.
Qed.

(** Whatever [tree] is, [reached_along] stays within any side that no residual arc leaves. *)
Lemma reached_along_sound n flow tree reached side :
  py_reached_along n flow tree = Some reached -> aligned n flow ->
  side (Network_source n) = true ->
  (forall index a amount, has_row n flow index a amount -> stays_inside side a amount) ->
  forall v, side_of reached v = true -> side v = true.
Proof.
  unfold py_reached_along. intros done [heads capacities amounts] has_source closed.
  set (inside marks := forall v, side_of marks v = true -> side v = true).
  assert (marking : forall marks u more,
    set_item marks u true = Some more -> inside marks -> side u = true -> inside more).
  { intros marks u more written so_far new v. unfold side_of.
    rewrite (set_item_nth _ _ _ _ written). destruct (Nat.eqb_spec u v) as [<- |]; auto. }
  step done as first started. step done as last loop. injection done as <-.
  apply (for_each_invariant _ inside _ _ _ loop); clear loop.
  - (* At first, the source alone is reached. *)
    apply (marking _ _ _ started); [|assumption]. intros v. unfold side_of. now rewrite nth_repeat.
  - (* An arc adds one of its ends, if it is residual from the other. *)
    intros index before after _ so_far turn. step turn as c its_capacity. step turn as u its_tail.
    destruct (nth_error_alongside _ _ _ _ its_tail heads) as [w its_head].
    destruct (nth_error_alongside _ _ _ _ its_tail amounts) as [amount its_amount].
    destruct (closed index (Arc u w c) amount) as [forward backward]; [easy|].
    assert (known : forall v, nth_error before v = Some true -> side v = true).
    { intros v found. apply so_far, nth_error_nth, found. }
    unfold has_room in forward. simpl in forward, backward. run; decide_tests; eauto.
Qed.

(** Reversing the arcs turns a closed side into the complement of one. *)
Lemma stays_inside_reversed side a amount :
  stays_inside side (Arc (head a) (tail a) (capacity a)) amount ->
  stays_inside (fun v => negb (side v)) a amount.
Proof.
  unfold stays_inside, has_room. simpl. destruct (side (tail a)), (side (head a)); simpl; tauto.
Qed.

Lemma cut_extreme_sound n flow inside value largest profit excess hints amount :
  py_cut_extreme (new_Promises (new_Claim n flow inside value largest profit excess) hints)
    = Some tt ->
  optimal (network_of n) flow (side_of inside) amount -> aligned n flow ->
  if largest then is_largest (network_of n) (length inside) (side_of inside)
  else is_smallest (network_of n) (side_of inside).
Proof.
  unfold py_cut_extreme, py_oriented. intros done best columns.
  step done as reached search. step done as [] loop. simpl in search, loop.
  assert (all_reached : forall v, (v < length inside)%nat -> side_of inside v = negb largest ->
                        side_of reached v = true).
  { intros v listed%(nth_error_nth' _ false)%in_enumerate place. fold (side_of inside v) in listed.
    destruct (for_each_passes _ _ _ _ loop _ listed) as (? & ? & turn). rewrite place in turn.
    apply nth_error_nth. clear loop search.
    destruct largest; simpl in turn; run; decide_tests; now subst. }
  destruct largest; intros other minimum v.
  - (* The largest cut: all that it leaves out reaches the sink, so every other leaves it out. *)
    intros exists_v in_other. destruct (side_of inside v) eqn:place; [reflexivity|].
    rewrite <- in_other. symmetry. apply negb_true_iff.
    apply (reached_along_sound _ _ _ _ (fun v => negb (other v)) search); auto.
    + destruct columns. split; simpl; congruence.
    + apply negb_true_iff, minimum.
    + intros index a carried row. apply stays_inside_reversed.
      apply (minimum_cut_is_closed _ _ _ _ _ best minimum), in_rows.
      exists index. unfold has_row in *. simpl in *. tauto.
  - (* The smallest cut: the source reaches all of it, so every other holds it. *)
    intros place. apply (reached_along_sound _ _ _ _ other search columns).
    + apply minimum.
    + intros index a carried row.
      apply (minimum_cut_is_closed _ _ _ _ _ best minimum), in_rows. eauto.
    + apply all_reached; [|assumption]. destruct (Nat.lt_ge_cases v (length inside)); [assumption|].
      unfold side_of in place. now rewrite nth_overflow in place.
Qed.

(** * All seven rules *)

Theorem check_hinted_sound n optimum profit hints claim :
  py_check_hinted n optimum profit hints = Some claim ->
  let N := network_of n in let flow := Optimum_flow optimum in let inside := Claim_inside claim in
  optimal N flow (side_of inside) (claimed_amount (Optimum_value optimum) profit) /\
  aligned n flow /\
  py_marked (Network_size n) (Optimum_cut optimum) = Some inside /\
  acyclic N flow /\
  if Optimum_largest optimum then is_largest N (length inside) (side_of inside)
  else is_smallest N (side_of inside).
Proof.
  unfold py_check_hinted. intros done. step done as inside marks.
  step done as checked (best & columns & excess & ->)%check_optimum_sound. step done as found _.
  step done as [] no_cycle%flow_acyclic_sound. step done as [] extreme. injection done as <-.
  pose proof (cut_extreme_sound _ _ _ _ _ _ _ _ _ extreme best columns). simpl. auto.
Qed.

(** What the proofs about the reductions need of it. *)
Corollary check_network_sound n optimum profit claim :
  py_check_network n optimum profit = Some claim ->
  optimal (network_of n) (Optimum_flow optimum) (side_of (Claim_inside claim))
          (claimed_amount (Optimum_value optimum) profit) /\
  length (Claim_inside claim) = Network_size n /\
  (forall v, side_of (Claim_inside claim) v = true <-> In v (Optimum_cut optimum)) /\
  aligned n (Optimum_flow optimum).
Proof. intros (best & columns & [count marks]%marked_spec & _)%check_hinted_sound. auto. Qed.

(** * The cut as the answer lists it *)

Lemma optimal_same_side (N : network nat) flow side other amount :
  (forall v, side v = other v) -> optimal N flow side amount -> optimal N flow other amount.
Proof.
  intros agree [[feasible _] [[has_source lacks_sink finite] _] flow_amount cut_amount].
  assert (same_arcs : forall a, leaves other a = leaves side a).
  { intros a. unfold leaves. now rewrite !agree. }
  apply equal_amounts_optimal; try assumption.
  - split; rewrite <- ?agree; try assumption. intros a. rewrite same_arcs. apply finite.
  - rewrite <- cut_amount. apply sum_ext. intros a _. now rewrite same_arcs.
Qed.

Corollary listed_cut_sound n optimum profit hints claim :
  py_check_hinted n optimum profit hints = Some claim ->
  let N := network_of n in let side := side_listed (Optimum_cut optimum) in
  optimal N (Optimum_flow optimum) side (claimed_amount (Optimum_value optimum) profit) /\
  if Optimum_largest optimum then is_largest N (Network_size n) side else is_smallest N side.
Proof.
  intros (best & _ & [count marks]%marked_spec & _ & extreme)%check_hinted_sound N side.
  assert (agree : forall v, side_of (Claim_inside claim) v = side v).
  { intros v. apply eq_iff_eq_true. rewrite marks. symmetry. apply is_among_true. }
  split; [exact (optimal_same_side _ _ _ _ _ agree best)|]. rewrite <- count.
  destruct (Optimum_largest optimum); intros other minimum v; rewrite <- agree; now apply extreme.
Qed.
