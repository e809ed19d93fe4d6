(** The five optimality rules accept only a maximum flow and a minimum cut.

    Each rule gives one premise of [equal_amounts_optimal], which is weak duality. The result is
    [check_optimum_sound]. It asks nothing of the network: the rules themselves refuse columns of
    unequal length and negative capacities. *)

From ExactFlow Require Export Python.Facts Generated.Answer.Rules Answer.Statements Flows.Duality.

(** * Columns and rows *)

(** The columns of a network, and a flow on it, have one row for each arc. *)
Record aligned (n : py_Network) (flow : list Q) : Prop := {
  aligned_heads : length (Network_tail n) = length (Network_head n);
  aligned_capacities : length (Network_tail n) = length (Network_capacity n);
  aligned_flow : length (Network_tail n) = length flow
}.

(** In row [index], the columns have the arc [a], which carries [amount]. *)
Definition has_row (n : py_Network) flow index (a : arc nat) (amount : Q) : Prop :=
  nth_error (Network_tail n) index = Some (tail a) /\
  nth_error (Network_head n) index = Some (head a) /\
  nth_error (Network_capacity n) index = Some (capacity a) /\
  nth_error flow index = Some amount.

Lemma nth_error_arcs_of tails heads capacities index a :
  nth_error (arcs_of tails heads capacities) index = Some a <->
  nth_error tails index = Some (tail a) /\ nth_error heads index = Some (head a) /\
  nth_error capacities index = Some (capacity a).
Proof.
  unfold arcs_of. rewrite <- and_assoc, <- !nth_error_combine, nth_error_map.
  destruct (nth_error _ index) as [[[u v] c]|], a; simpl; split; congruence.
Qed.

Lemma in_rows n flow a amount :
  In (a, amount) (combine (arcs (network_of n)) flow) <->
  exists index, has_row n flow index a amount.
Proof.
  rewrite in_combine_iff. simpl. setoid_rewrite nth_error_arcs_of. unfold has_row.
  split; intros [index row]; exists index; tauto.
Qed.

Lemma Forall2_rows {A B} (related : A -> B -> Prop) one other :
  length one = length other -> (forall x y, In (x, y) (combine one other) -> related x y) ->
  Forall2 related one other.
Proof.
  revert other. induction one as [|x one IH]; intros [|y other] [=] rows; simpl in *; auto 6.
Qed.

Lemma same_eqb (u v : nat) : same u v = (u =? v).
Proof. destruct (same_spec u v), (Nat.eqb_spec u v); congruence. Qed.

(** * What the rules are given *)

(** [marked] marks the listed nodes, and no others. *)
Lemma marked_spec count nodes marks : py_marked count nodes = Some marks ->
  length marks = count /\ forall v, side_of marks v = true <-> In v nodes.
Proof.
  unfold py_marked. intros done. step done as result loop. run.
  assert (start : forall v, side_of (repeat false count) v = false) by (intros; apply nth_repeat).
  enough (length marks = length (repeat false count) /\
          forall v, side_of marks v = true <-> side_of (repeat false count) v = true \/ In v nodes)
    as [-> marks_are].
  { split; [apply repeat_length|]. intros v. rewrite marks_are, start. intuition discriminate. }
  clear start. revert loop. generalize (repeat false count).
  induction nodes as [|u nodes IH]; simpl; intros before loop.
  - (* No node is left. *) run. tauto.
  - (* [u] is marked, and then the others. *)
    step loop as after turn. step turn as changed written. run.
    destruct (IH _ loop) as [-> marks_are].
    split; [eapply set_item_length, written|]. intros v.
    rewrite marks_are. unfold side_of. rewrite (set_item_nth _ _ _ _ written).
    destruct (Nat.eqb_spec u v); tauto.
Qed.

(** Skipping the arcs without flow changes no excess. *)
Lemma excess_by_columns v tails : forall heads capacities flow, length tails = length capacities ->
  sum (fun '(u, w, amount) => only_if (w =? v) amount - only_if (u =? v) amount)
      (compress (combine (combine tails heads) flow) (map nonzero flow))
  == excess (arcs_of tails heads capacities) flow v.
Proof.
  induction tails as [|u tails IH]; intros [|w heads] [|c capacities] [|amount flow] equal;
    try easy.
  specialize (IH heads capacities flow (eq_add_S _ _ equal)).
  unfold excess, compress, arcs_of in *. simpl.
  rewrite <- IH. unfold gain. simpl. rewrite !same_eqb.
  destruct (nonzero amount) eqn:test; simpl; decide_tests;
    destruct (w =? v), (u =? v); simpl; lra.
Qed.

(** [excesses] computes the excess of every node. *)
Lemma excesses_spec n flow result : py_excesses n flow = Some result ->
  length result = Network_size n /\
  (length (Network_tail n) = length (Network_capacity n) ->
   forall v, nth v result 0 == excess (arcs (network_of n)) flow v).
Proof.
  unfold py_excesses. intros done. step done as last loop. run. split.
  - (* Its length. *)
    apply (for_each_invariant _ (fun now => length now = Network_size n) _ _ _ loop).
    + apply repeat_length.
    + intros [[u w] amount] before after _ <- turn. run.
      erewrite set_item_length by eassumption. eauto using set_item_length.
  - (* Its entries. *)
    intros equal v. simpl. rewrite <- excess_by_columns by assumption.
    erewrite (for_each_sum _ (fun now => nth v now 0) _ _ _ _ loop).
    + rewrite nth_repeat. apply Qplus_0_l.
    + intros [[u w] amount] before after turn.
      step turn as at_tail read_tail. step turn as between taken.
      step turn as at_head read_head. step turn as finally given. run.
      rewrite (add_item_nth _ _ _ _ _ read_head given), (add_item_nth _ _ _ _ _ read_tail taken).
      destruct (w =? v), (u =? v); simpl; lra.
Qed.

(** * What each rule establishes *)

(** The value that a claim ascribes to its flow. *)
Definition claimed_amount (value : Q) (profit : option Q) : Q :=
  match profit with None => value | Some whole => whole - value end.

Section Rules.
Context (claim : py_Claim).
Let n := Claim_network claim.
Let N := network_of n.
Let flow := Claim_flow claim.
Let side := side_of (Claim_inside claim).
Let excess_at v := nth v (Claim_excess claim) 0.

Lemma flow_capacity_sound : py_flow_capacity claim = Some tt ->
  length flow = length (Network_capacity n) /\
  forall a amount, In (a, amount) (combine (arcs N) flow) -> within a amount.
Proof.
  unfold py_flow_capacity. intros done.
  step done as rows [equal ->]%zip_strict_inv. step done as [] loop. split; [exact equal|].
  intros a amount (index & _ & _ & its_capacity & its_amount)%in_rows.
  destruct (for_each_passes _ _ _ _ loop (amount, capacity a)) as (? & ? & turn).
  { apply in_combine_iff. eauto. }
  unfold within. clear loop. destruct (capacity a); run; decide_tests; simpl; auto.
Qed.

Lemma flow_conservation_sound : py_flow_conservation claim = Some tt ->
  forall v, v <> source N -> v <> sink N -> excess_at v == 0.
Proof.
  unfold py_flow_conservation, excess_at. intros done v not_source not_sink. step done as [] loop.
  destruct (nth_error (Claim_excess claim) v) as [amount|] eqn:found.
  - (* A node of the network. If it had an excess, the loop would have met it. *)
    rewrite (nth_error_nth _ _ _ found). destruct (Qeq_dec amount 0) as [| not_zero]; [assumption|].
    destruct (for_each_passes _ _ _ _ loop (v, amount)) as (? & ? & turn).
    { eauto using in_compress_nonzero, nth_error_enumerate. }
    clear loop. run. decide_tests. subst N n. simpl in *. intuition congruence.
  - (* No arc with flow touches any other. *)
    now rewrite nth_overflow by now apply nth_error_None.
Qed.

Lemma cut_separates_sound : py_cut_separates claim = Some tt ->
  side (source N) = true /\ side (sink N) = false.
Proof.
  unfold py_cut_separates. intros done. run. decide_tests. subst. split; now apply nth_error_nth.
Qed.

(** One turn of the loop in [cut_capacity], once its lookups are resolved. *)
Local Ltac look_at_ends :=
  run; unfold leaves, side, side_of; simpl;
  repeat match goal with found : nth_error (Claim_inside claim) _ = Some _ |- _ =>
    rewrite (nth_error_nth _ _ false found); clear found end;
  decide_tests; subst; simpl.

Lemma cut_capacity_sound : py_cut_capacity claim = Some tt ->
  length (Network_tail n) = length (Network_head n) /\
  length (Network_tail n) = length (Network_capacity n) /\
  (forall a, In a (arcs N) -> leaves side a = true -> capacity a <> None) /\
  cut_capacity (arcs N) side == excess_at (sink N).
Proof.
  unfold py_cut_capacity. intros done.
  step done as ends [heads ->]%zip_strict_inv. step done as rows [capacities ->]%zip_strict_inv.
  step done as total loop. step done as arriving at_sink. rewrite combine_length in capacities.
  split; [exact heads|]. split; [subst n; lia|]. split.
  - (* No infinite arc leaves the cut. *)
    intros a ([[u v] c] & <- & listed)%in_map_iff.
    destruct (for_each_passes _ _ _ _ loop _ listed) as (? & ? & turn).
    clear loop done. look_at_ends; congruence.
  - (* The loop adds up those that do. *)
    unfold excess_at. rewrite (nth_error_nth _ _ _ at_sink : nth (sink N) _ 0 = _).
    transitivity total; [|run; now decide_tests]. unfold cut_capacity. simpl. unfold arcs_of.
    rewrite sum_map. symmetry. erewrite (for_each_sum _ (fun now => now) _ _ _ _ loop).
    + apply Qplus_0_l.
    + intros [[u v] c] before after turn. clear loop done. look_at_ends; lra.
Qed.

Lemma answer_value_sound : py_answer_value claim = Some tt ->
  excess_at (sink N) == claimed_amount (Claim_value claim) (Claim_profit claim).
Proof.
  unfold py_answer_value, excess_at. intros done. step done as arriving at_sink.
  rewrite (nth_error_nth _ _ _ at_sink : nth (sink N) _ 0 = _).
  destruct (Claim_profit claim); run; decide_tests; simpl; lra.
Qed.

End Rules.

(** * The rules together *)

Theorem check_optimum_sound n flow inside value profit largest claim :
  py_check_optimum n flow inside value profit largest = Some claim ->
  optimal (network_of n) flow (side_of inside) (claimed_amount value profit) /\
  aligned n flow /\
  exists excess, claim = new_Claim n flow inside value largest profit excess.
Proof.
  unfold py_check_optimum. intros done.
  step done as computed [_ excess_is]%excesses_spec.
  step done as [] [amounts bounded]%flow_capacity_sound.
  step done as [] conserved. pose proof (flow_conservation_sound _ conserved) as balanced.
  step done as [] [has_source lacks_sink]%cut_separates_sound.
  step done as [] (heads & capacities & finite & cut_amount)%cut_capacity_sound.
  step done as [] flow_amount%answer_value_sound.
  injection done as <-. cbn -[network_of] in *. specialize (excess_is capacities).
  split; [|split; [split; congruence | eauto]].
  apply equal_amounts_optimal.
  - (* It is a flow. *)
    split; [apply Forall2_rows; [|assumption] | intros; rewrite <- excess_is; auto].
    simpl. unfold arcs_of. rewrite map_length, !combine_length. lia.
  - (* It is a cut. *) now split.
  - (* The flow has the claimed value. *) unfold Network.value. now rewrite <- excess_is.
  - (* So has the cut. *) now rewrite cut_amount.
Qed.
