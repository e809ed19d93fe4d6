(** What PostProcess does.

    Each pair ends at a bound or with room beyond r, and r leaves room for what was moved off it.
    The pairs do not disturb each other, so the order does not matter to any of this. *)

From ExactFlow Require Export Framework.Proofs.Sending.

Section PostProcess.
Context `{Normal} (delta : Q) (delta_nonneg : 0 <= delta).
Implicit Types (p : pair) (e : arc pair) (x : pair -> Q) (st : state).

(** PostProcess has no cause to fill an arc of this pair. *)
Definition calm x p : Prop := forall e, fst e = p ->
  saturated u x e \/ saturated u x (reverse e) \/ fits (2 * delta) (residual u x e).

(** The outcome on one arc, from the flow [x] to [x'], with [bound] as its new limit. *)
Record processed x x' e (bound : Q) : Prop := {
  processed_limit : delta <= bound;
  processed_safe : net x e - net x' e + delta <= bound;
  processed_moves : net x' e - net x e <= 2 * delta;
  processed_gap : saturated u x' e \/ saturated u x' (reverse e) \/
                  bound = delta /\ fits (2 * delta) (residual u x' e);
  processed_calm : calm x (fst e) -> x' (fst e) == x (fst e)
}.

(** The outcome of processing [pairs], where the filled arcs had at most [cost] of room in all. *)
Record post_processed (pairs : list pair) (cost : Q) st st' : Prop := {
  post_graph : graph st' = graph st;
  post_roots : roots st' = roots st;
  post_flow : is_flow (graph st) u (flows st');
  post_one_way : one_way (roots st) (flows st');
  post_value : value (graph st) (flows st) - cost <= value (graph st) (flows st');
  post_little : forall p, within (2 * cost) (flows st' p - flows st p);
  post_other_flows : forall p, ~ In p (graph st) \/ is_plain (roots st) p /\ ~ In p pairs ->
    flows st' p == flows st p;
  post_other_limits : forall e, ~ In (fst e) pairs -> limit st' e = limit st e;
  post_done : forall e, In (fst e) pairs ->
    exists bound, limit st' e = Some bound /\ processed (flows st) (flows st') e bound
}.

Lemma calm_equal x y p : x p == y p -> calm x p -> calm y p.
Proof.
  intros equal is_calm e <-. destruct (is_calm e eq_refl) as [? | [? | ?]];
    eauto using (saturated_equal x y), (fits_equal x y).
Qed.

Lemma processed_equal x x' y y' e bound : x (fst e) == y (fst e) -> x' (fst e) == y' (fst e) ->
  processed x x' e bound -> processed y y' e bound.
Proof.
  intros before after [? ? ? gap idle]. pose proof (net_equal _ _ _ before).
  pose proof (net_equal _ _ _ after).
  split; try lra.
  - destruct gap as [? | [? | [? ?]]]; eauto 6 using (saturated_equal x' y'), (fits_equal x' y').
  - intros ?%(calm_equal y x)%idle; lra.
Qed.

Section OnePair.
Variables (st : state) (cost : Q).
Hypotheses (laid : laid_out (graph st) (roots st)) (feasible : is_flow (graph st) u (flows st)).
Hypothesis directed : one_way (roots st) (flows st).

Lemma restrict_pair e low high st1 e' :
  limit (restrict (reverse e) high (restrict e low st1)) e' =
  if same (fst e') (fst e) then Some (if same e' e then low else high) else limit st1 e'.
Proof.
  pose proof (reverse_differs e). simpl.
  destruct (same_spec (fst e') (fst e)) as [[-> | ->]%same_pair | other].
  all: compare_all; trivial. now subst e'.
Qed.

(** The branch that fills [e]. *)
Lemma fill_processed e : In (fst e) (graph st) -> is_plain (roots st) (fst e) ->
  nearly_full (2 * delta) (flows st) e && is_open (flows st) (reverse e) = true ->
  calm (flows st) (fst e) \/ 2 * delta <= cost ->
  post_processed [fst e] cost st
    (restrict (reverse e) (3 * delta)
        (restrict e delta (with_flows st (saturate (roots st) e (flows st))))).
Proof.
  intros listed plain [[finite narrow]%nearly_full_true open]%andb_true_iff paid.
  assert (restless : ~ calm (flows st) (fst e)).
  { intros is_calm. destruct (is_open_spec (flows st) (reverse e)); [|easy].
    destruct (is_calm e eq_refl) as [full | [? | wide]];
      [clear - full narrow | easy | clear - wide narrow finite].
    all: by_capacity e. }
  destruct paid as [? | paid]; [easy|].
  assert (push := saturate_pushed laid e _ feasible directed (proj2 (in_arcs _ _) listed) finite
      (proj2 plain)).
  set (x' := saturate _ _ _) in *.
  assert (filled : net x' e == net (flows st) e + room (flows st) e).
  { rewrite <- net_send. now apply net_equal, (pushed_plain _ push). }
  assert (full : saturated u x' e) by (clear - filled finite; by_capacity e).
  split; trivial; try apply push.
  - pose proof (pushed_value _ _ _ _ push). simpl. lra.
  - intros p. pose proof (pushed_little _ _ _ _ push p). unfold within in *. simpl. lra.
  - intros p [? | [? other]]; [now apply push|]. simpl.
    rewrite (pushed_plain _ push), send_elsewhere by (simpl in other; intuition congruence).
    reflexivity.
  - intros e' other. rewrite restrict_pair. simpl in other. compare_all; intuition congruence.
  - intros e' [own | []]. rewrite restrict_pair, <- own, same_refl. eexists. split; [reflexivity|].
    pose proof (reverse_differs e). symmetry in own.
    apply same_pair in own as [-> | ->]; compare_all.
    all: split; simpl; rewrite ?net_reverse, ?reverse_reverse; auto; (lra || easy).
Qed.

Lemma pair_processed e : In (fst e) (graph st) -> is_plain (roots st) (fst e) -> 0 <= cost ->
  calm (flows st) (fst e) \/ 2 * delta <= cost ->
  post_processed [fst e] cost st (post_process_pair delta st e).
Proof.
  intros listed plain nonneg paid. unfold post_process_pair.
  destruct (_ && _) eqn:forth; [now apply fill_processed|].
  destruct (nearly_full _ _ (reverse e) && _) eqn:back; [now apply (fill_processed (reverse e))|].
  split; trivial; try (unfold within; simpl; intros; lra).
  - intros e' other. rewrite restrict_pair. simpl in other. compare_all; intuition congruence.
  - intros e' [own | []]. rewrite restrict_pair, <- own, same_refl. exists delta.
    split; [now compare_all|]. split; simpl; try (intros; lra).
    assert (idle : nearly_full (2 * delta) (flows st) e' && is_open (flows st) (reverse e') =
        false).
    { symmetry in own. now apply same_pair in own as [-> | ->]. }
    apply andb_false_iff in idle as [[? | ?]%nearly_full_false | shut]; auto.
    destruct (saturated_or_not (flows st) (reverse e')), (is_open_spec (flows st) (reverse e'));
      now auto.
Qed.

End OnePair.

(** Each pair that is [risky] is charged 2δ. The others must be calm. *)
Theorem post_process_outcome (risky : pair -> bool) order : forall st,
  laid_out (graph st) (roots st) -> is_flow (graph st) u (flows st) ->
  one_way (roots st) (flows st) ->
  NoDup (map fst order) ->
  (forall p, In p (map fst order) ->
     In p (graph st) /\ is_plain (roots st) p /\ (risky p = false -> calm (flows st) p)) ->
  post_processed (map fst order) (sum (fun p => only_if (risky p) (2 * delta)) (map fst order))
                 st (post_process delta order st).
Proof.
  induction order as [|e order IH]; intros st laid feasible directed distinct suitable.
  { split; try easy; unfold within; simpl; intros; lra. }
  apply NoDup_cons_iff in distinct as [fresh distinct].
  destruct (suitable (fst e)) as (listed & plain & safe); [now left|].
  assert (first : post_processed [fst e] (only_if (risky (fst e)) (2 * delta)) st
      (post_process_pair delta st e)).
  { apply pair_processed; trivial; destruct (risky (fst e)); simpl; auto; try right; lra. }
  simpl. set (middle := post_process_pair delta st e) in *.
  destruct first as [same_graph same_roots ? ? value1 little1 flows1 limits1 done1].
  assert (waiting : forall p, In p (map fst order) -> flows st p == flows middle p).
  { intros p later. symmetry. apply flows1. right.
    split; [apply suitable; now right | intros [<- | []]; auto]. }
  destruct (IH middle) as [? ? ? ? value2 little2 flows2 limits2 done2];
    rewrite ?same_graph, ?same_roots in *; trivial.
  { intros p later. destruct (suitable p (or_intror later)) as (? & ? & ?).
    eauto 6 using calm_equal. }
  split; trivial; try lra.
  - intros p. specialize (little1 p). specialize (little2 p). unfold within in *. lra.
  - intros p ?. rewrite flows2, flows1; simpl in *; [reflexivity | tauto..].
  - intros e' ?. rewrite limits2, limits1; simpl in *; tauto.
  - intros e' [own | later].
    + (* The first pair is not touched again. *)
      destruct (done1 e') as (bound & ? & outcome); [now left|]. exists bound. rewrite own in *.
      split; [now rewrite limits2|]. revert outcome. apply processed_equal; [reflexivity|].
      symmetry. auto.
    + (* A later pair has not been touched before. *)
      destruct (done2 e' later) as (bound & ? & outcome). exists bound. split; [assumption|].
      revert outcome. apply processed_equal; [symmetry; auto | reflexivity].
Qed.

End PostProcess.
