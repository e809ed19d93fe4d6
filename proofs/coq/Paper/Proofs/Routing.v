(** WitRoute. This is the proof of Lemma 6.8.

    WitRoute is linear in the loads, and takes a unit on an entry to the same place as a unit on
    each arc of its walk. So it does not matter which of the two a derived entry passes its load
    to. *)

From ExactFlow Require Export Paper.Proofs.Walks.

Section Routing.
Context {node : Type} `{Comparable node}.
Variable is_reverse : node * node -> bool.
Implicit Types (L : list (entry node)) (this : entry node) (ab : node * node).
Implicit Types (steps : list (node * node)) (g h k : @load node).

Notation route := (wit_route is_reverse).

Lemma uses_app steps steps' ab : uses (steps ++ steps') ab == uses steps ab + uses steps' ab.
Proof. apply sum_app. Qed.

Lemma uses_none steps ab : ~ In ab steps -> uses steps ab == 0.
Proof. intros absent. apply sum_zero. intros step ?. now destruct (same_spec step ab) as [->|]. Qed.

Lemma uses_one ab : uses [ab] ab == 1.
Proof. unfold uses. simpl. now rewrite same_refl. Qed.

(** * WitRoute is linear *)

Lemma route_linear L : forall g h factor k, (forall ab, k ab == g ab + factor * h ab) ->
  forall ab, route L k ab == route L g ab + factor * route L h ab.
Proof.
  induction L as [|this L IH]; intros g h factor k combined; [assumption|]. apply IH. intros ab.
  destruct (is_reverse _), (is_base this); unfold move; rewrite !combined; ring.
Qed.

Lemma route_ext L g h ab : (forall ab, g ab == h ab) -> route L g ab == route L h ab.
Proof. intros equal. rewrite (route_linear L h h 0 g); [|intros; rewrite equal]; ring. Qed.

Lemma route_app L steps steps' ab :
  route L (uses (steps ++ steps')) ab == route L (uses steps) ab + route L (uses steps') ab.
Proof.
  rewrite (route_linear L (uses steps) (uses steps') 1); [|intros; rewrite uses_app]; ring.
Qed.

Lemma route_two L first second ab :
  route L (uses [first; second]) ab == route L (uses [first]) ab + route L (uses [second]) ab.
Proof. apply (route_app L [first] [second]). Qed.

Lemma route_move L g from onto ab :
  route L (move g from onto) ab ==
    route L g ab + g from * (route L onto ab - route L (uses [from]) ab).
Proof.
  rewrite (route_linear L g (fun ab => onto ab - uses [from] ab) (g from)) by reflexivity.
  rewrite (route_linear L onto (uses [from]) (-1) (fun ab => onto ab - uses [from] ab)); intros;
    ring.
Qed.

(** An entry without load does nothing. *)
Lemma route_skip this L g ab : g (ends this) == 0 -> route (this :: L) g ab == route L g ab.
Proof.
  intros empty. simpl. destruct (is_reverse _), (is_base this); rewrite ?route_move, ?empty; ring.
Qed.

(** * An entry goes where its walk goes *)

Lemma route_walk L : is_witness_list L -> valid_reverses is_reverse L ->
  forall from ab, In from (transitive_arcs L) ->
  route L (uses (walk L from)) ab == route L (uses [from]) ab.
Proof.
  induction L as [|this L IH]; [easy|].
  intros (valid & _ & fresh & parts) [reverses base_only] from ab listed.
  specialize (IH valid reverses).
  assert (unused : forall from, ~ In (ends this) (walk L from))
    by now intros ? ?%walk_on_base_arcs%base_is_transitive.
  cbn [walk]. destruct (same_spec (ends this) from) as [<- | other]; cbn [negb].
  - (* The latest entry. *)
    destruct (is_base this) eqn:base; [reflexivity|].
    destruct parts as [first second]; [reflexivity|].
    rewrite route_skip by (rewrite uses_app, !uses_none; easy). simpl. rewrite base.
    destruct (is_reverse (ends this)); [now destruct base_only|].
    rewrite route_move, uses_one, route_two, route_app, !IH by assumption. ring.
  - (* An earlier entry. *)
    rewrite !route_skip by (apply uses_none; simpl; intuition eauto). apply IH. now destruct listed.
Qed.

Lemma route_along_walks_is_route L : is_witness_list L -> valid_reverses is_reverse L ->
  forall g ab, route_along_walks is_reverse L g ab == route L g ab.
Proof.
  induction L as [|this L IH]; [easy|]. intros (valid & _ & _ & parts) [reverses _] g ab.
  simpl. rewrite IH, same_refl by assumption. destruct (is_reverse _); [reflexivity|].
  destruct (is_base this); [reflexivity|]. destruct parts; [reflexivity|]. cbn [negb].
  now rewrite !route_move, route_two, route_app, !route_walk.
Qed.

(** * What WitRoute achieves *)

Lemma route_elsewhere L : is_witness_list L -> valid_reverses is_reverse L ->
  forall g ab, ~ In ab (transitive_arcs L) -> route L g ab == g ab.
Proof.
  induction L as [|this L IH]; [easy|].
  intros (valid & _ & _ & parts) [reverses opposed] g ab absent.
  simpl in *. rewrite IH by tauto.
  destruct (is_reverse _); [|destruct (is_base this); [reflexivity|]].
  all: unfold move, against; rewrite !uses_none; [ring | simpl; intuition congruence ..].
Qed.

Lemma route_empties L : is_witness_list L -> valid_reverses is_reverse L ->
  forall g this, In this L -> is_reverse (ends this) = true \/ is_base this = false ->
  route L g (ends this) == 0.
Proof.
  induction L as [|latest L IH]; [easy|].
  intros (valid & _ & fresh & parts) [reverses opposed] g this [-> | earlier] moves;
    [|now apply IH].
  simpl. rewrite route_elsewhere by assumption.
  destruct (is_reverse _); [|destruct (is_base this); [now destruct moves|]].
  all: unfold move, against; rewrite uses_one, uses_none; [ring | simpl; intuition congruence].
Qed.

Lemma transitive_arcs_distinct L : is_witness_list L -> NoDup (transitive_arcs L).
Proof. induction L; simpl; constructor; tauto. Qed.

(** Put a price on each node. No step of WitRoute changes what the loads gain along their arcs. *)
Section Prices.
Variables (price : node -> Q) (all : list (node * node)).
Hypothesis distinct : NoDup all.

Let rise ab := price (snd ab) - price (fst ab).
Let worth g := sum (fun ab => rise ab * g ab) all.

Lemma worth_uses steps : incl steps all -> worth (uses steps) == sum rise steps.
Proof.
  intros included. unfold worth, uses. erewrite sum_ext by (intros; symmetry; apply sum_scale).
  rewrite sum_swap. apply sum_ext. intros step listed%included.
  rewrite (sum_single _ _ step), same_refl; trivial; [simpl; ring|].
  intros other _ ?. destruct (same_spec step other); [congruence | simpl; ring].
Qed.

Lemma worth_move g from onto :
  In from all -> worth onto == rise from -> worth (move g from onto) == worth g.
Proof.
  intros listed same_rise. transitivity (worth g + g from * (worth onto - worth (uses [from]))).
  - unfold worth. rewrite <- sum_sub, <- sum_scale, <- sum_add. apply sum_ext. intros ab _.
    unfold move. ring.
  - rewrite same_rise, worth_uses by now intros ? [<- | []]. simpl. ring.
Qed.

Lemma route_keeps_worth L : is_witness_list L -> valid_reverses is_reverse L ->
  incl (transitive_arcs L) all -> forall g, worth (route L g) == worth g.
Proof.
  induction L as [|this L IH]; [easy|].
  intros (valid & _ & _ & parts) [reverses opposed] [listed included]%incl_cons_inv g.
  simpl. rewrite IH by assumption.
  destruct (is_reverse _); [|destruct (is_base this); [reflexivity|]].
  - (* A reverse arc. *)
    apply worth_move; [assumption|]. transitivity (- worth (uses [opposite (ends this)])).
    + unfold worth, against. rewrite <- sum_opp. apply sum_ext. intros. ring.
    + rewrite worth_uses; [unfold rise; simpl; ring|]. intros ? [<- | []].
      now apply included, opposed.
  - (* A derived entry. *)
    apply worth_move; [assumption|]. rewrite worth_uses; [unfold rise; simpl; ring|].
    intros ? [<- | [<- | []]]; now apply included, parts.
Qed.

End Prices.

Lemma route_keeps_excess L g v : is_witness_list L -> valid_reverses is_reverse L ->
  load_excess L (route L g) v == load_excess L g v.
Proof.
  intros valid reverses.
  apply (route_keeps_worth (fun w => only_if (same w v) 1));
    auto using transitive_arcs_distinct, incl_refl.
Qed.

End Routing.
