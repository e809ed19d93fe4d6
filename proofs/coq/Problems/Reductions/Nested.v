(** Nested closures, from one flow in each shell.

    The flow on a shell's own rows moves worth from each node to those that it requires. Once it
    is moved, no node gains before its shell's factor, and none loses after it. Moving it can only
    raise the worth of a closed set, and leaves that of whole shells as it is. *)

From ExactFlow Require Export Problems.Nested Problems.Reductions.Closure.

Section Nested.
Variables (P : nested) (factor : nat -> option Q) (shell : nat -> nat).
Hypothesis in_range : ends_in_range P.
Hypothesis revenue_nonneg : forall v, In v (nodes P) -> 0 <= revenue P v.
Let k := node_count P.
Notation factor_of v := (factor (shell v)).

(** Shell [s] is weighed at [p s / q s]: its factor, or 0 if that is infinite. *)
Variables p q : nat -> Q.
Hypothesis terms : forall s, 0 < q s /\ p s == finite_part (factor s) * q s.

Definition weight (v : nat) : Q := p (shell v) * revenue P v - q (shell v) * cost P v.
Definition inner_rows : list nat :=
  filter (fun e => shell (from P e) =? shell (to P e))%nat (rows P).
Notation L := (closure_layout P inner_rows weight).

(** Whether the checker demands that the arc of [v] be full. *)
Definition must_fill (v : nat) : bool :=
  if is_positive (weight v)
  then is_nonzero (p (shell v)) || negb (if factor_of v then true else false)
  else if factor_of v then true else false.

Variable f : nat + nat -> Q.
Hypothesis feasible : flows L f.
Hypothesis filled : forall v, In v (weighted k weight) -> must_fill v = true ->
  finite_part (capacity (arc_of L (inr v))) <= f (inr v).

(** Each row leads to a shell whose factor is no greater. *)
Hypothesis ordered : forall e limit, In e (rows P) -> factor_of (from P e) = Some limit ->
  exists earlier, factor_of (to P e) = Some earlier /\ earlier <= limit.
Hypothesis never_earning : forall v, In v (nodes P) -> factor_of v = None -> revenue P v == 0.
Hypothesis earning : forall v limit, In v (nodes P) -> factor_of v = Some limit -> 0 < limit ->
  exists u, In u (nodes P) /\ shell u = shell v /\ 0 < revenue P u.

(** The rows inside shells, as a network of their own. *)
Definition inner_layout : layout nat := Layout inner_rows (fun e => arc_of L (inl e)) 0 0.

(** What node [v] passes on to the nodes that it requires. *)
Definition passed (v : nat) : Q := - balance inner_layout (fun e => f (inl e)) v.

Lemma passed_is_fed v : In v (nodes P) ->
  passed v == only_if (is_nonzero (weight v))
                      (if is_positive (weight v) then f (inr v) else - f (inr v)).
Proof.
  intros listed. pose proof (proj1 (is_node _ _) listed) as below.
  assert (conserved : balance L f v == 0) by (apply feasible; simpl; lia).
  unfold balance in conserved. simpl names in conserved. unfold weighted in conserved.
  rewrite sum_both, sum_filter, (sum_single _ (seq _ _) v) in conserved;
    [| apply seq_NoDup | assumption |].
  - revert conserved. unfold passed, balance. cbn [names arc_of inner_layout].
    generalize (sum (fun e => gain v (arc_of L (inl e)) (f (inl e))) inner_rows). intros inner.
    unfold gain. simpl. by_sign (weight v); compare_nodes; simpl; lra.
  - intros u _ other. unfold gain. simpl. by_sign (weight u); compare_nodes; simpl; lra.
Qed.

(** A node passes on at most its weight, unless at infinity, and at least that, unless at 0. *)
Lemma passed_bounds v : In v (nodes P) ->
  (factor_of v <> None -> passed v <= weight v) /\
  (factor_of v = None \/ 0 < p (shell v) -> weight v <= passed v).
Proof.
  intros listed. rewrite passed_is_fed by assumption.
  generalize (filled v) (flows_within _ _ feasible (inr v)). simpl names.
  rewrite in_both. unfold weighted, must_fill, within. rewrite !filter_In. simpl.
  by_sign (weight v); simpl; intros full bounded; try (split; intros; lra).
  all: destruct (bounded (conj listed eq_refl)); specialize (full (conj listed eq_refl)).
  - split; [intros; lra|]. intros [never | positive]; apply full.
    + rewrite never. apply orb_true_r.
    + by_sign (p (shell v)); reflexivity || lra.
  - split; [|intros; lra]. destruct (factor_of v); [specialize (full eq_refl); intros; lra | easy].
Qed.

(** [whole] takes the shells below [lambda], none above it, and may take the one at it. *)
Definition divides_at (lambda : Q) (whole : nat -> bool) : Prop :=
  forall s, match factor s with
            | Some limit => if whole s then limit <= lambda else lambda <= limit
            | None => whole s = false
            end.

Lemma whole_shells_best lambda whole other : 0 < lambda -> divides_at lambda whole ->
  closed P other ->
  worth P (values_at P lambda) other <= worth P (values_at P lambda) (fun v => whole (shell v)).
Proof.
  intros positive divides other_closed.
  set (price v := (only_if (other v) 1 - only_if (whole (shell v)) 1) * / q (shell v)).
  assert (moved :
    0 <= sum (fun v => price v * balance inner_layout (fun e => f (inl e)) v) (nodes P)).
  { unfold nodes. rewrite priced_balance.
    - apply sum_nonneg. intros e inner. destruct (flows_within _ _ feasible (inl e)) as [? _];
        [now apply in_both|].
      apply filter_In in inner as [listed together%Nat.eqb_eq]. specialize (other_closed e listed).
      unfold price. simpl. rewrite together.
      pose proof (Qinv_lt_0_compat _ (proj1 (terms (shell (to P e))))).
      destruct (other (from P e));
        [rewrite other_closed by reflexivity | destruct (other (to P e))]; simpl; nra.
    - intros e [?%in_range _]%filter_In. simpl. now rewrite <- !is_node. }
  enough (worth P (values_at P lambda) other
          + sum (fun v => price v * balance inner_layout (fun e => f (inl e)) v) (nodes P)
          <= worth P (values_at P lambda) (fun v => whole (shell v))) by lra.
  unfold worth. rewrite <- sum_add. apply sum_le. intros v listed.
  (* Per unit of [q], the node is worth [at_factor] at its own factor, and passes on [share]. *)
  destruct (terms (shell v)) as [q_positive p_is].
  destruct (passed_bounds v listed) as [upper lower].
  set (share := passed v * / q (shell v)).
  set (at_factor := finite_part (factor_of v) * revenue P v - cost P v).
  assert (passed_is : passed v == q (shell v) * share) by (unfold share; field; lra).
  assert (weight_is : weight v == q (shell v) * at_factor)
    by (unfold weight, at_factor; rewrite p_is; ring).
  rewrite passed_is, weight_is, Qmult_le_l in upper, lower by assumption.
  setoid_replace (price v * balance inner_layout (fun e => f (inl e)) v)
    with ((only_if (whole (shell v)) 1 - only_if (other v) 1) * share)
    by (unfold price, share, passed; ring).
  generalize (divides (shell v)) (revenue_nonneg v listed) (never_earning v listed).
  unfold values_at, at_factor in *. clearbody share. clear passed_is weight_is moved.
  destruct (whole (shell v)), (other v), (factor_of v) as [limit|]; simpl in *; intros place ? none;
    try lra; try discriminate.
  - (* A node of a chosen shell is left out. *)
    assert (share <= limit * revenue P v - cost P v) by now apply upper. nra.
  - (* A node of a later shell is taken. *)
    assert (limit * revenue P v - cost P v <= share) by (apply lower; right; nra). nra.
  - (* A node that is never chosen is taken. *)
    specialize (lower (or_introl eq_refl)). rewrite none by reflexivity. lra.
Qed.

(** The shells below [limit], and with [also] the one at it. *)
Definition up_to (also : bool) (limit : Q) (s : nat) : bool :=
  match factor s with
  | Some own => if also then Qle_bool own limit else negb (Qle_bool limit own)
  | None => false
  end.

Lemma Qle_bool_spec x y : BoolSpec (x <= y) (y < x) (Qle_bool x y).
Proof.
  destruct (Qle_bool x y) eqn:test; constructor; [now apply Qle_bool_iff|].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma up_to_best also lambda : 0 < lambda ->
  best_closure P (values_at P lambda) (fun v => up_to also lambda (shell v)).
Proof.
  intros positive. unfold up_to. split.
  - intros e listed. destruct (factor_of (from P e)) as [limit|] eqn:own; [|easy].
    destruct (ordered e limit listed own) as (earlier & -> & no_later).
    destruct also.
    + destruct (Qle_bool_spec limit lambda), (Qle_bool_spec earlier lambda); easy || lra.
    + destruct (Qle_bool_spec lambda limit), (Qle_bool_spec lambda earlier); easy || lra.
  - intros other. apply (whole_shells_best lambda (up_to also lambda)); [assumption|].
    intros s. unfold up_to. destruct (factor s) as [own|], also; try reflexivity.
    + destruct (Qle_bool_spec own lambda); lra.
    + destruct (Qle_bool_spec lambda own); simpl; lra.
Qed.

Lemma worth_linear lambda chosen :
  worth P (values_at P lambda) chosen
    == lambda * worth P (revenue P) chosen - worth P (cost P) chosen.
Proof.
  unfold worth, values_at. rewrite <- sum_scale, <- sum_sub. apply sum_ext. intros v _.
  destruct (chosen v); simpl; lra.
Qed.

Theorem nested_reduction : best_shells P (fun v => factor_of v).
Proof.
  split; [exact (up_to_best false)|].
  intros v limit before after chosen listed own ? ? ? [is_closed best_before] [_ best_after].
  (* The sets without the shell and with it are both best at [limit], and differ in revenue. *)
  destruct (up_to_best false limit) as [without_closed without_best]; [lra|].
  destruct (up_to_best true limit) as [with_closed with_best]; [lra|].
  set (without v := up_to false limit (shell v)) in *.
  set (with_it v := up_to true limit (shell v)) in *.
  assert (more : worth P (revenue P) without < worth P (revenue P) with_it).
  { destruct (earning v limit listed own) as (u & member & same_shell & earns); [lra|].
    enough (only_if (with_it u) (revenue P u) - only_if (without u) (revenue P u)
            <= worth P (revenue P) with_it - worth P (revenue P) without) as gap.
    { unfold with_it at 1, without at 1, up_to in gap. rewrite same_shell, own in gap.
      destruct (Qle_bool_spec limit limit); simpl in gap; lra. }
    apply (sum_gain (fun u => only_if (without u) (revenue P u))
                    (fun u => only_if (with_it u) (revenue P u))); [|assumption].
    intros w ?%revenue_nonneg. unfold without, with_it, up_to.
    destruct (factor_of w) as [x|]; [|easy].
    destruct (Qle_bool_spec limit x), (Qle_bool_spec x limit); simpl; lra. }
  specialize (best_before _ without_closed). specialize (best_after _ with_closed).
  specialize (without_best _ is_closed). specialize (with_best _ is_closed).
  rewrite !worth_linear in *.
  assert (worth P (revenue P) chosen <= worth P (revenue P) without) by nra.
  assert (worth P (revenue P) with_it <= worth P (revenue P) chosen) by nra.
  lra.
Qed.

End Nested.
