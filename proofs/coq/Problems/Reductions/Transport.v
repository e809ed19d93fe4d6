(** Transport as a flow in a network whose limited nodes are split in two.

    Flow arrives at node [v] and departs from [exit v]. The two are one node unless [v] has a
    limit, and then an arc with that limit joins them. Plans and flows correspond
    ([flow_is_plan], [plan_is_flow]), and so do regions and cuts ([region_of_cut]). *)

From ExactFlow Require Export Problems.Transport Problems.Reductions.LowerBounds.

(** An amount is its forward part less its backward part, and one of them is 0. *)
Lemma forward_part x : (0 <= x /\ Qmax 0 x == x /\ Qmax 0 (- x) == 0) \/
                       (x <= 0 /\ Qmax 0 x == 0 /\ Qmax 0 (- x) == - x).
Proof. pose proof (Q.max_spec 0 x). pose proof (Q.max_spec 0 (- x)). lra. Qed.

Section Transport.
Variable P : transport.
Let k := node_count P.
Notation limited v := (is_finite (node_limit P v)).

(** Each limited node has an exit of its own, after the source [k] and the sink [k + 1]. *)
Record exits_fit (exit : nat -> nat) (count : nat) : Prop := {
  exit_place : forall v, (v < k -> if limited v then k + 2 <= exit v < count else exit v = v)%nat;
  exit_own : forall u v, (u < k -> v < k -> exit u = exit v -> u = v)%nat;
  exit_count : (k + 2 <= count)%nat
}.

Variables (exit : nat -> nat) (count : nat).
Hypothesis exits : exits_fit exit count.
Hypothesis in_range : ends_in_range P.

Definition transport_layout : layout way := {|
  names := ways P;
  arc_of w := match w with
              | Along e => Arc (exit (from P e)) (to P e) (upper P e)
              | Against e => Arc (exit (to P e)) (from P e) (upper P e)
              | Through v => Arc v (exit v) (node_limit P v)
              | Given v => Arc k v (supply P v)
              | Taken v => Arc (exit v) (k + 1) (demand P v)
              | TakenBack v => Arc (exit v) k None
              | GivenBack v => Arc (k + 1) v None
              end%nat;
  start := k;
  finish := k + 1
|}.
Notation L := transport_layout.

(** The lower bound of each arc. *)
Definition least (w : way) : Q := match w with Along e => lower P e | _ => 0 end.

Hypothesis lower_fits : forall e, In e (rows P) ->
  0 <= lower P e /\ (undirected P e = true -> lower P e == 0).

(** * The arcs *)

(** Whether the network has this arc. *)
Definition present (w : way) : Prop :=
  match w with
  | Along e => In e (rows P)
  | Against e => In e (rows P) /\ undirected P e = true
  | Through v => In v (nodes P) /\ limited v = true
  | Given v => In v (nodes P) /\ is_open (supply P v) = true
  | Taken v => In v (nodes P) /\ is_open (demand P v) = true
  | TakenBack v => In v (nodes P) /\ may_take_back P v = true
  | GivenBack v => In v (nodes P) /\ may_give_back P v = true
  end.

Lemma in_ways w : In w (ways P) <-> present w.
Proof.
  unfold ways. rewrite !in_app_iff, !in_map_iff. setoid_rewrite filter_In. split.
  - intros found. decompose [or ex and] found; now subst.
  - destruct w; simpl; eauto 10.
Qed.

Lemma ways_distinct : NoDup (ways P).
Proof. unfold ways. distinct_names. Qed.

Lemma sum_ways (term : way -> Q) :
  sum term (ways P) ==
  sum (fun e => term (Along e) + only_if (undirected P e) (term (Against e))) (rows P) +
  sum (fun v => only_if (limited v) (term (Through v))
              + only_if (is_open (supply P v)) (term (Given v))
              + only_if (is_open (demand P v)) (term (Taken v))
              + only_if (may_take_back P v) (term (TakenBack v))
              + only_if (may_give_back P v) (term (GivenBack v))) (nodes P).
Proof. unfold ways. rewrite !sum_app, !sum_map, !sum_filter, !sum_add. lra. Qed.

Lemma exit_range v : In v (nodes P) -> (v < k /\ (exit v = v \/ k + 2 <= exit v < count))%nat.
Proof.
  intros below%is_node. pose proof (exit_place _ _ exits v below). destruct (limited v); auto.
Qed.

Lemma transport_ends : ends_below L count.
Proof.
  pose proof (exit_count _ _ exits). intros w listed%in_ways.
  destruct w; simpl in *; try destruct listed as [listed _].
  1-2: apply in_range in listed as [?%exit_range ?%exit_range].
  3-7: apply exit_range in listed.
  all: lia.
Qed.

Lemma least_nonneg w : In w (ways P) -> 0 <= least w.
Proof. intros listed%in_ways. destruct w; simpl; try lra. now apply lower_fits. Qed.

(** * The balance of a flow, node by node *)

Section Balance.
Variable f : way -> Q.
Notation against e := (only_if (undirected P e) (f (Against e))).
Notation x := (plan_of P f).

Definition at_rows (place : nat -> nat) (amount : nat -> Q) (v : nat) : Q :=
  sum (fun e => only_if (same (place e) v) (amount e)) (rows P).

(** All that enters [v], and all that leaves its exit. *)
Definition arriving (v : nat) : Q :=
  at_rows (to P) (fun e => f (Along e)) v + at_rows (from P) (fun e => against e) v
  + only_if (is_open (supply P v)) (f (Given v)) + only_if (may_give_back P v) (f (GivenBack v)).

Definition departing (v : nat) : Q :=
  at_rows (from P) (fun e => f (Along e)) v + at_rows (to P) (fun e => against e) v
  + only_if (is_open (demand P v)) (f (Taken v)) + only_if (may_take_back P v) (f (TakenBack v)).

Notation through v := (only_if (limited v) (f (Through v))).

Lemma only_if_factor b y : only_if b y == only_if b 1 * y.
Proof. destruct b; simpl; lra. Qed.

Lemma only_if_sub b y z : only_if b (y - z) == only_if b y - only_if b z.
Proof. destruct b; simpl; lra. Qed.

Lemma only_if_swap b c y : only_if b (only_if c y) == only_if c (only_if b y).
Proof. now destruct b, c. Qed.

Lemma balance_by_nodes n :
  balance L f n ==
  sum (fun v => only_if (same v n) (arriving v - through v)
              + only_if (same (exit v) n) (through v - departing v)
              - only_if (same k n) (gives x v) + only_if (same (k + 1)%nat n) (takes x v))
                  (nodes P).
Proof.
  unfold balance. simpl names. rewrite sum_ways.
  rewrite (sum_ext _ (fun e =>
      only_if (same (to P e) n) (f (Along e)) + only_if (same (from P e) n) (against e)
    - only_if (same (exit (from P e)) n) (f (Along e)) - only_if (same (exit (to P e)) n)
        (against e))
    (rows P)) by (intros e _; unfold gain; simpl;
      rewrite only_if_sub, !(only_if_swap (undirected P e)); lra).
  rewrite !(sum_sub _ _ (rows P)), (sum_add _ _ (rows P)).
  rewrite (sum_by_nodes P (to P) (fun v => same v n) _ (rows P)),
          (sum_by_nodes P (from P) (fun v => same v n) _ (rows P)),
          (sum_by_nodes P (from P) (fun v => same (exit v) n) _ (rows P)),
          (sum_by_nodes P (to P) (fun v => same (exit v) n) _ (rows P)) by apply in_range.
  rewrite <- sum_add, <- !sum_sub, <- sum_add. apply sum_ext. intros v _.
  fold (at_rows (to P) (fun e => f (Along e)) v) (at_rows (from P) (fun e => f (Along e)) v).
  fold (at_rows (to P) (fun e => against e) v) (at_rows (from P) (fun e => against e) v).
  unfold arriving, departing, gain. cbn [tail head arc_of L gives takes plan_of].
  (* With each condition as a factor 0 or 1, both sides are one polynomial. *)
  repeat match goal with |- context [only_if ?b ?y] =>
    lazymatch y with 1 => fail | _ => rewrite (only_if_factor b y) end end.
  ring.
Qed.

Lemma balance_of_own v n : In v (nodes P) -> n = v \/ n = exit v ->
  balance L f n == only_if (same v n) (arriving v - through v)
                 + only_if (same (exit v) n) (through v - departing v).
Proof.
  intros listed place. pose proof (exit_range v listed).
  rewrite balance_by_nodes, (sum_single _ _ v); [| apply seq_NoDup | assumption |].
  - destruct (same_spec k n), (same_spec (k + 1)%nat n); try lia. simpl. lra.
  - intros u ?%exit_range other. pose proof (exit_own _ _ exits u v). compare_nodes. simpl. lra.
Qed.

Lemma value_is_delivered : balance L f (k + 1) == delivered P x.
Proof.
  rewrite balance_by_nodes. apply sum_ext. intros v ?%exit_range. compare_nodes. simpl. lra.
Qed.

(** A flow is conserved if what arrives at each node departs, by way of its limit if it has one. *)
Lemma conserved_by_nodes :
  (forall n, n <> k -> n <> (k + 1)%nat -> balance L f n == 0) <->
  (forall v, In v (nodes P) -> arriving v == departing v /\
    (limited v = true -> f (Through v) == arriving v)).
Proof.
  split.
  - intros conserved v listed. pose proof (exit_range v listed) as [below range].
    generalize (balance_of_own v v listed (or_introl eq_refl))
               (balance_of_own v _ listed (or_intror eq_refl)).
    rewrite !conserved by lia. pose proof (exit_place _ _ exits v below).
    destruct (limited v); compare_nodes; simpl; intuition (lra || easy).
  - intros at_nodes n ? ?. rewrite balance_by_nodes. apply sum_zero. intros v listed.
    destruct (at_nodes v listed) as [equal passes]. apply is_node in listed.
    pose proof (exit_place _ _ exits v listed).
    destruct (limited v); [specialize (passes eq_refl)|]; compare_nodes; simpl; lra.
Qed.

Lemma net_of_plan v : net_arrival P x v + gives x v - takes x v == arriving v - departing v.
Proof.
  unfold net_arrival, arriving, departing, at_rows. simpl.
  rewrite sum_sub, !(sum_ext (fun e => only_if _ (_ - _)) _ _ (fun e _ => only_if_sub _ _ _)),
    !sum_sub.
  lra.
Qed.

End Balance.

(** * From a flow to a plan, and back *)

Lemma closed_limit limit : is_open limit = false -> forall y, fits y limit <-> y <= 0.
Proof. destruct limit; simpl; [|easy]. intros zero%negb_false_iff%Qeq_bool_iff y. lra. Qed.

(** An arc that is left out is as good as one that carries nothing. *)
Lemma open_within limit y : (is_open limit = true -> 0 <= y /\ fits y limit) ->
  0 <= only_if (is_open limit) y /\ fits (only_if (is_open limit) y) limit.
Proof.
  destruct (is_open limit) eqn:open; [auto|]. intros _. simpl. rewrite closed_limit by assumption.
  lra.
Qed.

Lemma flow_is_plan f : meets L least f -> is_plan P (plan_of P f).
Proof.
  intros [[bounded conserved] above]. simpl in conserved. rewrite conserved_by_nodes in conserved.
  setoid_rewrite in_ways in bounded. setoid_rewrite in_ways in above.
  assert (back : forall w b, (b = true -> present w) -> 0 <= only_if b (f w)).
  { intros w [|] listed; [now apply bounded, listed | easy]. }
  assert (given : forall v, In v (nodes P) -> _)
    by (intros v listed;
      exact (open_within _ _ (fun open => bounded (Given v) (conj listed open)))).
  assert (taken : forall v, In v (nodes P) -> _)
    by (intros v listed;
      exact (open_within _ _ (fun open => bounded (Taken v) (conj listed open)))).
  split.
  - (* Rows *)
    intros e listed. destruct (bounded (Along e) listed) as [? along].
    specialize (above (Along e) listed).
    generalize (bounded (Against e)). simpl in *. destruct (undirected P e); simpl.
    + intros [? against]; [easy|]. split; [revert along | revert against]; apply fits_le; lra.
    + intros _. split; [revert along; apply fits_le|]; lra.
  - (* Supplies *)
    intros v listed. destruct (given v listed) as [? fit].
    pose proof (back (TakenBack v) _ (conj listed)). simpl in *.
    split; [revert fit; apply fits_le | intros ->; simpl]; lra.
  - (* Demands *)
    intros v listed. destruct (taken v listed) as [? fit].
    pose proof (back (GivenBack v) _ (conj listed)). simpl in *.
    split; [revert fit; apply fits_le | intros ->; simpl]; lra.
  - (* Limits of nodes: no more passes than arrives, for opposite amounts cancel in the plan. *)
    intros v listed. destruct (limited v) eqn:finite; [|now destruct (node_limit P v)].
    destruct (bounded (Through v)) as [_ fit]; [easy|]. revert fit. apply fits_le.
    rewrite (proj2 (conserved v listed) finite). unfold passing, arriving, at_rows.
    rewrite <- sum_add. destruct (given v listed) as [? _], (taken v listed) as [? _].
    pose proof (back (TakenBack v) _ (conj listed)).
    pose proof (back (GivenBack v) _ (conj listed)).
    repeat apply Qplus_le_compat; [apply sum_le | apply Q.max_lub; simpl in *; lra ..].
    intros e row. destruct (bounded (Along e) row) as [? _].
    pose proof (back (Against e) _ (conj row)).
    apply Qplus_le_compat; destruct (same _ v); try apply Q.max_lub; simpl; lra.
  - (* Conservation *)
    intros v listed. pose proof (net_of_plan f v). destruct (conserved v listed). lra.
Qed.

(** Each amount of a plan goes on the arc of its direction. *)
Definition flow_of (x : plan) (w : way) : Q :=
  match w with
  | Along e => Qmax 0 (on_row x e) | Against e => Qmax 0 (- on_row x e)
  | Through v => passing P x v
  | Given v => Qmax 0 (gives x v) | TakenBack v => Qmax 0 (- gives x v)
  | Taken v => Qmax 0 (takes x v) | GivenBack v => Qmax 0 (- takes x v)
  end.

Definition limits_nonneg : Prop :=
  forall v, In v (nodes P) -> fits 0 (supply P v) /\ fits 0 (demand P v).
Hypothesis no_negative : limits_nonneg.

Lemma fits_forward y limit : fits 0 limit -> fits y limit -> 0 <= Qmax 0 y /\ fits (Qmax 0 y) limit.
Proof. split; [apply Q.le_max_l|]. destruct limit; [now apply Q.max_lub | easy]. Qed.

Lemma passing_nonneg x v : 0 <= passing P x v.
Proof.
  unfold passing. change 0 with (0 + 0 + 0) at 1.
  repeat apply Qplus_le_compat; try apply Q.le_max_l. apply sum_nonneg. intros e _.
  pose proof (forward_part (on_row x e)).
  destruct (same (to P e) v), (same (from P e) v); simpl; lra.
Qed.

Lemma plan_is_flow x : is_plan P x ->
  meets L least (flow_of x) /\ balance L (flow_of x) (k + 1) == delivered P x.
Proof.
  intros [rows_fit gives_fit takes_fit passing_fits conserved].
  (* Nothing would go on an arc that is left out. *)
  assert (open : forall limit y, fits y limit -> only_if (is_open limit) (Qmax 0 y) == Qmax 0 y).
  { intros limit y. destruct (is_open limit) eqn:shut; [easy|]. rewrite closed_limit by assumption.
    pose proof (forward_part y). simpl. lra. }
  assert (back : forall b y, (b = false -> 0 <= y) -> only_if b (Qmax 0 (- y)) == Qmax 0 (- y)).
  { intros [|] y nonneg; [easy|]. specialize (nonneg eq_refl). pose proof (forward_part y). simpl.
    lra. }
  assert (against : forall e, In e (rows P) ->
            only_if (undirected P e) (Qmax 0 (- on_row x e)) == Qmax 0 (- on_row x e)).
  { intros e listed. apply back. intros directed. destruct (rows_fit e listed) as [_ above].
    rewrite directed in above. destruct (lower_fits e listed). lra. }
  assert (same_ends : forall v, In v (nodes P) ->
            gives (plan_of P (flow_of x)) v == gives x v /\ takes (plan_of P (flow_of x)) v
              == takes x v).
  { intros v listed. destruct (gives_fit v listed), (takes_fit v listed). simpl.
    rewrite !open, !back by assumption.
    pose proof (forward_part (gives x v)). pose proof (forward_part (takes x v)). lra. }
  split; [split; [split|]|].
  - (* Capacities *)
    intros w listed%in_ways. destruct w as [e|e|v|v|v|v|v]; simpl in listed; unfold within; simpl;
      try (split; [apply Q.le_max_l | exact I]).
    + destruct (rows_fit e listed) as [fit other]. apply fits_forward; [|assumption].
      destruct (lower_fits e listed), (undirected P e), (upper P e); simpl in *; lra || easy.
    + destruct listed as [[fit other]%rows_fit both]. rewrite both in other.
      apply fits_forward; [|assumption]. destruct (upper P e); simpl in *; lra || easy.
    + split; [apply passing_nonneg | now apply passing_fits].
    + apply fits_forward; [now apply no_negative | now apply gives_fit].
    + apply fits_forward; [now apply no_negative | now apply takes_fit].
  - (* Conservation *)
    apply conserved_by_nodes. intros v listed. split.
    + enough (net_arrival P (plan_of P (flow_of x)) v == net_arrival P x v).
      { pose proof (net_of_plan (flow_of x) v). specialize (conserved v listed).
        destruct (same_ends v listed). lra. }
      apply sum_ext. intros e row. simpl. rewrite against by assumption.
      pose proof (forward_part (on_row x e)).
      destruct (same (to P e) v), (same (from P e) v); simpl; lra.
    + intros _. destruct (gives_fit v listed), (takes_fit v listed).
      unfold arriving, at_rows. simpl. rewrite open, back, <- sum_add by assumption.
      do 2 apply Qplus_inj_r. apply sum_ext. intros e row. now rewrite against.
  - (* Lower bounds *)
    intros w listed%in_ways. destruct w as [e|e|v|v|v|v|v]; simpl; try apply Q.le_max_l.
    + destruct (rows_fit e listed) as [_ above], (lower_fits e listed) as [_ none].
      pose proof (forward_part (on_row x e)).
      destruct (undirected P e); [rewrite none by easy|]; lra.
    + apply passing_nonneg.
  - rewrite value_is_delivered. apply sum_ext. apply same_ends.
Qed.

(** * From a cut to a region *)

Definition region_of (side : nat -> bool) : region :=
  Region side (fun v => side (exit v)) (side k) (side (k + 1)%nat).

Lemma must_enter_is side : must_enter P (region_of side) == forced_in L least side.
Proof.
  unfold forced_in. simpl names. rewrite sum_ways, (sum_zero _ (nodes P)), Qplus_0_r.
  - apply sum_ext. intros e _. unfold enters. simpl.
    destruct (undirected P e), (side (from P e) && _); simpl; lra.
  - intros v _. simpl. assert (zero : forall b, only_if b 0 == 0) by (now intros [|]).
    now rewrite !zero.
Qed.

Lemma region_of_cut side total : lets_out L side total ->
  add_up_to (ways_out P (region_of side)) total.
Proof.
  intros [finite <-]. setoid_rewrite in_ways in finite. unfold ways_out.
  eapply add_up_to_proper; [reflexivity | | repeat apply add_up_to_app; apply add_up_selected].
  - simpl names. unfold ways. rewrite !sum_app, !sum_map, !sum_filter.
    repeat apply Qplus_comp; apply sum_ext; intros i listed; unfold leaves, splits; simpl.
    + reflexivity.
    + now destruct (undirected P i).
    + now destruct (node_limit P i), (side i && _).
    + destruct (supply P i) as [c|]; simpl; [|easy].
      destruct (Qeq_bool c 0) eqn:zero, (side k && _); try easy. symmetry. now apply Qeq_bool_iff.
    + destruct (demand P i) as [c|]; simpl; [|easy].
      destruct (Qeq_bool c 0) eqn:zero, (side (exit i) && _); try easy. symmetry.
      now apply Qeq_bool_iff.
    + now destruct (may_take_back P i).
    + now destruct (may_give_back P i).
  - intros e. apply (finite (Along e)).
  - intros e listed [both leaving]%andb_prop. now apply (finite (Against e)).
  - intros v listed%is_node split infinite. pose proof (exit_place _ _ exits v listed) as whole.
    rewrite infinite in whole. unfold splits in split. simpl in *. rewrite whole in split.
    now destruct (side v).
  - intros v listed leaving infinite. apply (finite (Given v)); simpl; now rewrite ?infinite.
  - intros v listed leaving infinite. apply (finite (Taken v)); simpl; now rewrite ?infinite.
  - intros v listed [may leaving]%andb_prop. now apply (finite (TakenBack v)).
  - intros v listed [may leaving]%andb_prop. now apply (finite (GivenBack v)).
Qed.

(** * The theorems *)

(** The chosen nodes are those that the cut runs through. *)
Definition splits_at (side chosen : nat -> bool) : Prop :=
  forall v, In v (nodes P) -> chosen v = side v && negb (side (exit v)).

Lemma best_of_flow f side chosen total :
  meets L least f -> balance L f (k + 1) == total ->
  (forall other, meets L least other -> balance L other (k + 1) <= total) ->
  cuts L side (total + forced_in L least side) -> splits_at side chosen ->
  best_plan P (plan_of P f) chosen total.
Proof.
  intros feasible attained best [has_source lacks_sink cut] from_side. split.
  - now apply flow_is_plan.
  - now rewrite <- value_is_delivered.
  - intros other [? <-]%plan_is_flow. auto.
  - exists (region_of side). do 3 (split; [assumption|]). rewrite must_enter_is.
    now apply region_of_cut.
Qed.

Section Unbound.
Hypothesis no_lower : forall e, lower P e = 0.

Lemma least_zero w : least w = 0.
Proof. destruct w; simpl; auto. Qed.

Lemma flows_meet f : flows L f -> meets L least f.
Proof.
  intros feasible. split; [assumption|]. intros w listed. rewrite least_zero. now apply feasible.
Qed.

Theorem transport_reduction flow side chosen total :
  optimal (laid_out L) flow side total -> splits_at side chosen ->
  best_plan P (plan_of P (amount_at (ways P) flow)) chosen total.
Proof.
  intros [feasible attained cut]%optimal_by_name; [|apply ways_distinct].
  apply best_of_flow; [now apply flows_meet | assumption | |].
  - intros other [? _]. now apply (flow_le_cut L other side).
  - destruct cut as [? ? cut]. split; try assumption. apply (lets_out_equal _ _ _ _ cut).
    unfold forced_in. rewrite sum_zero; [lra|]. intros w _. rewrite least_zero.
    now destruct (enters _ _).
Qed.

Theorem transport_unbounded : unbounded (laid_out L) -> unbounded_transport P.
Proof.
  intros limitless bound.
  destruct (unbounded_by_name L ways_distinct limitless bound) as (f & ? & ?).
  exists (plan_of P f). rewrite <- value_is_delivered. auto using flow_is_plan, flows_meet.
Qed.

End Unbound.

Lemma terminals_fit : (start L < count /\ finish L < count /\ start L <> finish L)%nat.
Proof. pose proof (exit_count _ _ exits). simpl. lia. Qed.

Theorem bounded_reduction base flow side chosen gained total :
  let B := amount_at (ways P) base in
  meets L least B -> optimal (laid_out (residual_layout L least B)) flow side gained ->
  splits_at side chosen -> total == balance L B (k + 1) + gained ->
  best_plan P (plan_of P (adjusted P base flow)) chosen total.
Proof.
  intros B meeting solved%optimal_by_name from_side total_is;
    [|apply NoDup_both; apply ways_distinct].
  apply (residual_solves L least least_nonneg count transport_ends terminals_fit B meeting)
    in solved
    as (feasible & attained & best & [? ? cut]).
  apply (best_of_flow _ side); try assumption.
  - now rewrite total_is.
  - intros other. rewrite total_is. apply best.
  - split; try assumption. apply (lets_out_equal _ _ _ _ cut). now rewrite total_is.
Qed.

Theorem bounded_unbounded B : meets L least B ->
  unbounded (laid_out (residual_layout L least B)) -> unbounded_transport P.
Proof.
  intros meeting limitless bound.
  destruct (unbounded_by_name (residual_layout L least B)) with (bound :=
    bound - balance L B (k + 1))
    as (change & feasible & large); [apply NoDup_both; apply ways_distinct | assumption |].
  exists (plan_of P (adjust B change)). split.
  - now apply flow_is_plan, (adjust_meets L least least_nonneg).
  - rewrite <- value_is_delivered, (balance_adjust L least). simpl in large. lra.
Qed.

Theorem infeasible_reduction surplus flow side chosen shortfall :
  (forall v, surplus v == balance L least v) ->
  optimal (laid_out (feasibility_layout L least count surplus)) flow side
          (profit count surplus - shortfall) ->
  0 < shortfall -> (forall v, In v (nodes P) -> chosen v = side v) -> infeasible P chosen shortfall.
Proof.
  intros surplus_is solved positive from_side.
  apply optimal_by_name in solved as [_ _ cut]; [|apply feasibility_distinct, ways_distinct].
  apply (feasibility_refutes L least count transport_ends terminals_fit surplus surplus_is) in cut
    as (together & cut & none); [|assumption].
  split; [| assumption |].
  - intros x [meeting _]%plan_is_flow. exact (none _ meeting).
  - exists (region_of side). do 2 (split; [assumption|]). rewrite must_enter_is.
    now apply region_of_cut.
Qed.

End Transport.
