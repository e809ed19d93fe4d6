(** The proof of Lemma 6.9.

    The rounds are undone from the last to the first. Undoing all rounds after some iterate gives a
    flow in that iterate's graph, which differs from its flow by at most (3n + 2)ε on each arc. Only
    abundant arcs take on flow in this, and they have 4n²ε of room. *)

From ExactFlow Require Export Framework.Proofs.Runs Framework.Proofs.Surpluses.

Implicit Types (p : pair) (e : arc pair) (x z : pair -> Q) (rounds : list round).

(** * Sending along walks *)

Lemma along_inflow inside amount path :
  forall a b, is_walk a b path -> inflow (along path amount) inside == gain inside a b amount.
Proof.
  unfold inflow.
  induction path as [|e path IH]; cbn [is_walk along map sum fst snd]; intros a b;
    [intros ->; unfold gain; lra|].
  intros [<- rest%IH]. fold (along path amount). unfold gain in *. lra.
Qed.

Lemma along_load path amount e : NoDup path -> 0 <= amount ->
  load (along path amount) e <= amount /\ (~ In e path -> load (along path amount) e <= 0).
Proof.
  intros distinct nonneg. unfold load.
  induction distinct as [|first path fresh _ [some none]]; cbn [along map sum fst snd In].
  - split; intros; lra.
  - fold (along path amount).
    destruct (same_spec first e) as [-> | ?], (same _ (reverse e)); cbn [only_if].
    all: split; intros; try tauto; try lra; lapply none; (tauto || lra).
Qed.

Lemma in_walk_transfers one x move :
  In move (walk_transfers one x) -> exists p, In p (kept one) /\ In (fst move) (walk one p).
Proof. intros (p & ? & (e & <- & ?)%in_map_iff)%in_flat_map. eauto. Qed.

(** WitRoute looks only at the extension arcs. So what is added elsewhere can be added
    afterwards. *)
Lemma reroute_extensions_shift rounds (shift : arc pair -> Q) x x' :
  (forall e, net x' e == net x e + shift e) ->
  (forall one p, In one rounds -> In p (kept one) -> shift (p, true) == 0) ->
  forall e, net (reroute_extensions rounds x') e == net (reroute_extensions rounds x) e + shift e.
Proof.
  intros shifted. induction rounds as [|one rounds IH]; intros spared e; [apply shifted|].
  specialize (IH (fun later p listed => spared later p (or_intror listed))).
  cbn [reroute_extensions fold_right]. unfold reroute_round at 1 3. rewrite !net_send_all, IH.
  fold (reroute_extensions rounds x) (reroute_extensions rounds x').
  enough (equal : load (walk_transfers one (reroute_extensions rounds x')) e ==
      load (walk_transfers one (reroute_extensions rounds x)) e)
    by lra.
  unfold load, walk_transfers, along. rewrite !sum_flat_map. apply sum_ext. intros p listed.
  rewrite !sum_map. apply sum_ext. intros e' _.
  pose proof (IH (p, true)) as same_flow.
  rewrite (spared one p (or_introl eq_refl) listed) in same_flow.
  unfold net in same_flow. cbn [fst snd] in *.
  destruct (same e' e), (same e' (reverse e)); cbn [only_if]; lra.
Qed.

Section Rerouted.
Context `{Normal}.

(** Undoing [rounds], from the state [last] back to [st], gives the flow [z]. *)
Record undone (st : state) (ms : list merge) (last : state) z : Prop := {
  undone_bounded : bounded (graph st) z;
  undone_near : forall e, In e (arcs (graph st)) ->
    net z e - net (flows st) e <= (3 * n + 2) * eps st;
  undone_shortcuts : forall p, In p (graph st) -> is_shortcut p = true -> z p == flows last p;
  undone_excess : forall v, excess (graph st) z v ==
    excess (graph last) (flows last) v
      + surplus (flows last) ms (tree_transfers (flows last) ms) (just v);
  undone_pending : pending (roots st) (eps st)
    (surplus (flows last) ms (tree_transfers (flows last) ms))
}.

Section OneRound.
Context {st st' last : state} {one : round} {later : list round}.
Hypotheses (is_sound : sound st) (positive : 0 < eps st) (next : step st one st') (rest :
    steps st' later last).

Let x := flows last.
Let ms := flat_map merges later.
Let z' := reroute later x.
Let is_valid := sound_valid _ is_sound positive.
Let after := proj1 (sound_successor is_sound positive next).
Let sound' := proj2 (sound_successor is_sound positive next).
Let G1 := graph st ++ kept one.

(** The flow just before WitRoute comes to this round's extension arcs. *)
Let w := reroute_extensions later (reroute_shortcuts (merges one ++ ms) x).

Hypothesis so_far : undone st' ms last z'.

Lemma graph_in_parts : graph st' = G1 ++ flat_map shortcuts_of (merges one).
Proof. unfold G1. now rewrite (next_graph after), <- app_assoc. Qed.

Lemma earlier_arc e : In e (arcs G1) -> In e (arcs (graph st')).
Proof. rewrite graph_in_parts, in_arcs_app. auto. Qed.

Lemma G1_distinct : NoDup G1.
Proof.
  pose proof (pairs_distinct _ _ (layout _ (sound_books _ sound'))) as distinct.
  rewrite graph_in_parts in distinct.
  revert distinct. generalize (flat_map shortcuts_of (merges one)). intros extra.
  induction extra; [now rewrite app_nil_r | now intros ?%NoDup_remove_1%IHextra].
Qed.

Lemma next_is_small : 0 <= Gamma n * eps st' /\ 4096 * (Gamma n * eps st') <= eps st.
Proof.
  destruct (next_eps after). pose proof (thresholds (eps st)). pose proof Gamma_at_least_64.
  destruct (shrunk_ladder n some_nodes (eps st)) as (_ & _ & ladder & _).
  assert (Gamma n * eps st' <= Gamma n * shrunk n 3 (eps st)) by (apply Qmult_le_l; lra).
  split; [nra | lra].
Qed.

(** * The merges of the round *)

Lemma merges_undone :
  bounded G1 w /\
  (forall e, In e (arcs G1) -> net w e - net (flows st') e <= Gamma n * eps st') /\
  (forall p, In p G1 -> is_shortcut p = true -> w p == x p) /\
  (forall v, excess G1 w v == excess (graph last) x v
      + surplus x (merges one ++ ms) (tree_transfers x (merges one ++ ms)) (just v)) /\
  pending (roots st) (eps st) (surplus x (merges one ++ ms) (tree_transfers x (merges one ++ ms))).
Proof.
  destruct (step_parts _ _ _ is_valid next) as [(st1 & all & order & graph1 & roots1) _].
  pose proof (sound_eps _ sound') as nonneg.
  destruct so_far as [fit near shortcuts excesses waiting].
  destruct (undo_merges x ms (eps st') (4 * eps st') _ _ _ all order)
    as (transfers & same_list & waiting1 & joining & loads);
    trivial; [lra | intros p; apply (shortcut_carries_little after sound' rest) |].
  unfold apart in joining. rewrite graph1, roots1 in *. fold G1 in joining.
  set (moved := eps st' + _) in *.
  assert (budget : (3 * n + 2) * eps st' + moved <= Gamma n * eps st').
  { pose proof (next_few_merges after). pose proof n_at_least_4.
    assert (3 * n + 3 + 4 * n * size (merges one) <= Gamma n) as factor by (unfold Gamma; nra).
    apply (Qmult_le_compat_r _ _ (eps st')) in factor; [unfold moved; lra | assumption]. }
  assert (shifted : forall e, net w e == net z' e + load transfers e).
  { apply reroute_extensions_shift.
    - intros e. unfold reroute_shortcuts. rewrite same_list, !net_send_all, load_app. fold ms. lra.
    - intros round p ? ?. apply load_elsewhere.
      intros move [listed%earlier_arc%in_arcs _]%joining same_pair.
      pose proof (pairs_distinct _ _ (layout _ (sound_books _ (steps_sound rest sound'))))
        as distinct.
      rewrite (proj1 (steps_extend rest sound')) in distinct.
      apply (NoDup_apart _ _ _ distinct listed), in_flat_map.
      exists round. rewrite same_pair. split; [|apply in_app_iff]; auto. }
  assert (close : forall e, In e (arcs G1) -> net w e - net (flows st') e <= Gamma n * eps st').
  { intros e ?%earlier_arc%near. rewrite shifted. destruct (loads e). lra. }
  split; [|split; [assumption | split; [|split]]].
  - (* Capacities *)
    intros e listed. destruct (loads e) as [_ [? | large%fits_residual]].
    + apply (fits_le _ (net z' e)); [rewrite shifted; lra | now apply fit, earlier_arc].
    + revert large. apply fits_le. specialize (close e listed). lra.
  - (* Older shortcuts *)
    intros p listed kind. unfold x.
    rewrite <- shortcuts by (rewrite ?graph_in_parts; auto using in_or_app).
    pose proof (shifted (p, true)) as unchanged.
    rewrite load_elsewhere in unchanged; [unfold net in unchanged; simpl in unchanged; lra|].
    intros move [_ joins]%joining same_pair. simpl in same_pair.
    apply in_app_iff in listed as [old | [? _]%(next_kept after)]; [|now destruct p].
    rewrite <- same_pair in *. apply in_arcs in old.
    now rewrite (between_no_shortcut (layout _ (sound_books _ is_sound)) _ old joins) in kind.
  - (* Excesses *)
    intros v. specialize (excesses v). rewrite graph_in_parts, excess_app in excesses.
    fold x in excesses.
    rewrite (excess_ext (flat_map _ _) z' x), (excess_as_inflow (flat_map _ _)) in excesses.
    2: { intros p new.
    apply shortcuts;
      [rewrite graph_in_parts; auto using in_or_app | now apply are_shortcuts in new]. }
    rewrite (excess_ext G1 w (send_all transfers z')), excess_send_all.
    + unfold surplus, inflow, as_transfers in *. rewrite same_list, flat_map_app, map_app, !sum_app.
      lra.
    + apply G1_distinct.
    + now intros move [?%in_arcs _]%joining.
    + intros p _. change (net w (p, true) == net (send_all transfers z') (p, true)).
      now rewrite shifted, net_send_all.
  - (* Surpluses *)
    revert waiting1. apply pending_weaken. pose proof next_is_small. pose proof n_at_least_4.
    assert (0 <= (3 * n + 2) * eps st') by nra. lra.
Qed.

(** * Its extension arcs *)

Lemma extension_load p : In p (kept one) -> 0 <= w p <= 3 * eps st.
Proof.
  intros new. destruct merges_undone as (fit & close & _), (next_kept after p new) as [kind ?].
  assert (listed : forall forward, In (p, forward) (arcs G1))
    by (intros; apply in_arcs, in_app_iff; auto).
  specialize (fit _ (listed false)). specialize (close _ (listed true)). pose proof next_is_small.
  destruct p; try easy. unfold net, u in fit, close. cbn [fst snd fits] in fit, close. lra.
Qed.

Lemma walks_load e :
  load (walk_transfers one w) e <= 3 * n * eps st /\
  (load (walk_transfers one w) e <= 0 \/ is_abundant st e).
Proof.
  destruct (step_parts _ _ _ is_valid next) as [_ walks].
  assert (each : forall p, In p (kept one) -> let added := load (along (walk one p) (w p)) e in
                 added <= 3 * eps st /\ (~ is_abundant st e -> added <= 0)).
  { intros p new.
    destruct (walks p new) as (_ & distinct & large), (extension_load p new) as [nonneg ?].
    destruct (along_load _ _ e distinct nonneg) as [? none]. split; [lra|]. intros narrow.
    apply none. now intros ?%large. }
  assert (total : forall bound, (forall p, In p (kept one) ->
    load (along (walk one p) (w p)) e <= bound) ->
                  load (walk_transfers one w) e <= size (kept one) * bound).
  { intros bound ?. unfold load, walk_transfers. rewrite sum_flat_map, <- sum_const.
    now apply sum_le. }
  split.
  - apply Qle_trans with (size (kept one) * (3 * eps st)); [apply total, each|].
    pose proof (next_few_kept after). nra.
  - destruct (abundant_or_not n u (flows st) (eps st) e); [now right | left].
    rewrite <- (Qmult_0_r (size (kept one))). apply total. intros p ?. now apply each.
Qed.

Theorem round_undone : undone st (merges one ++ ms) last (send_all (walk_transfers one w) w).
Proof.
  destruct merges_undone
    as (fit & close & shortcuts & excesses & waiting), (step_parts _ _ _ is_valid next)
      as [_ walks].
  assert (old : forall e, In e (arcs (graph st)) -> In e (arcs G1))
    by (intros; apply in_arcs_app; auto).
  assert (near : forall e, In e (arcs (graph st)) ->
                 net (send_all (walk_transfers one w) w) e - net (flows st) e <=
                   (3 * n + 2) * eps st).
  { intros e listed. rewrite net_send_all. destruct (walks_load e) as [? _].
    specialize (close e (old e listed)).
    pose proof (next_old_arcs after e listed). pose proof (capped_le (safe_capacity st e) (eps st)).
    pose proof next_is_small. pose proof (thresholds (eps st)). lra. }
  split; trivial.
  - (* Capacities *)
    intros e listed. destruct (walks_load e) as [_ [? | large%fits_residual]].
    + apply (fits_le _ (net w e)); [rewrite net_send_all; lra | auto].
    + revert large. apply fits_le. specialize (near e listed). pose proof n_at_least_4.
      assert ((3 * n + 2) * eps st <= Gamma n * eps st)
        by (apply Qmult_le_compat_r; unfold Gamma; nra). lra.
  - (* Shortcuts *)
    intros p listed kind. fold x. rewrite <- shortcuts by (unfold G1; auto using in_or_app).
    change (net (send_all (walk_transfers one w) w) (p, true) == net w (p, true)).
    rewrite net_send_all, load_elsewhere; [lra|].
    intros move (q & new & on_walk)%in_walk_transfers.
    apply (walks q new) in on_walk as (_ & _ & ?). simpl. congruence.
  - (* Excesses *)
    intros v. fold x. rewrite <- excesses. unfold G1. rewrite excess_app, excess_send_all.
    + apply Qplus_inj_l. unfold inflow, walk_transfers. rewrite sum_flat_map. apply sum_ext.
      intros p new.
      now apply (along_inflow (just v) (w p) _ (lo p) (hi p)), walks.
    + apply is_sound.
    + intros move (q & new & on_walk)%in_walk_transfers. now apply in_arcs, (walks q new).
Qed.

End OneRound.

Theorem all_undone {st rounds last} : steps st rounds last -> sound st ->
  undone st (flat_map merges rounds) last (reroute rounds (flows last)).
Proof.
  induction 1 as [st | st one st' later last positive next rest IH]; intros is_sound.
  - pose proof (sound_eps _ is_sound). pose proof n_at_least_4.
    split; cbn; try easy; try (unfold surplus, inflow; simpl; intros; lra);
      [exact (flow_fits _ _ _ (proj1 (sound_optimal _ is_sound))) | intros; nra |].
    split; unfold surplus, inflow, within; simpl; intros; lra.
  - now apply (round_undone is_sound positive next rest), IH,
      (sound_successor is_sound positive next).
Qed.

(** Lemma 6.9. At the start each node is a component of its own, so no surplus is left. *)
Theorem rerouted_is_maximum forward rounds last : fills_finite forward ->
  steps (initialize forward) rounds last -> eps last == 0 ->
  is_maximum_flow input_graph u (reroute rounds (flows last)).
Proof.
  intros is_sound%initial_sound run ended.
  destruct (all_undone run is_sound) as [fit _ _ excesses [balanced _]].
  destruct (sound_optimal _ (steps_sound run is_sound)) as (feasible & nu & is_value & near).
  assert (same_excess : forall v, excess input_graph (reroute rounds (flows last)) v ==
      excess (graph last) (flows last) v).
  { intros v. rewrite (excesses v), (balanced v). lra. }
  split; [split; [assumption|]; intros v ? ?; rewrite same_excess; now apply feasible|].
  destruct (sound_optimal _ is_sound) as (_ & first & is_first & _), (steps_extend run is_sound)
    as [whole admissible].
  apply (nu_eq _ _ first); [|assumption].
  apply (admissible_keeps_nu _ _ _ _ is_first) in admissible. rewrite <- whole in admissible.
  pose proof (nu_unique _ _ _ _ is_value admissible).
  pose proof (nu_largest _ _ _ is_value _ feasible).
  unfold value in *. rewrite same_excess. lra.
Qed.

End Rerouted.
