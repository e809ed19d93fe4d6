(** Forests of pairs: how many they can have, and what a basic flow carries on them. *)

From ExactFlow Require Export Paper.BasicFlows Paper.Proofs.Facts.

Section Forests.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Implicit Types (G F : list pair) (e : arc pair) (u : arc pair -> option Q) (x : pair -> Q).

(** A path that may use either arc of its pairs can be walked back. *)
Lemma reaches_sym G (member : pair -> Prop) a b :
  reaches G (fun e => member (fst e)) a b -> reaches G (fun e => member (fst e)) b a.
Proof. exact (reaches_back G _ a b). Qed.

Lemma reaches_or_not G usable a b : (forall e, usable e \/ ~ usable e) ->
  reaches G usable a b \/ ~ reaches G usable a b.
Proof.
  intros decide.
  destruct (path_or_side G usable a b decide) as [|(side & is_closed & inside & outside)]; [auto|].
  right. intros path. now rewrite (closed_reaches _ _ _ _ _ is_closed path inside) in outside.
Qed.

Lemma all_or {T} (good : T -> Prop) (other : Prop) l :
  (forall a, In a l -> good a \/ other) -> (forall a, In a l -> good a) \/ other.
Proof.
  induction l as [|a l IH]; simpl; intros each; [tauto|].
  destruct IH, (each a); auto. left. intros b [<- | ?]; auto.
Qed.

(** * Counting *)

Notation joined F := (reaches F (fun _ => True)).

(** Taking a pair out of a forest makes one more tree. *)
Lemma forest_trees nodes F : NoDup F -> forest F (fun _ => True) ->
  (forall p, In p F -> In (lo p) nodes /\ In (hi p) nodes) ->
  forall apart, NoDup apart -> incl apart nodes ->
  (forall a b, In a apart -> In b apart -> joined F a b -> a = b) ->
  (length F + length apart <= length nodes)%nat.
Proof.
  induction 1 as [|p F fresh _ IH]; intros is_forest spanned apart distinct included separate.
  { now apply NoDup_incl_length. }
  pose proof (reaches_sym F (fun _ => True)) as back.
  assert (wider : forall a b, joined F a b -> joined (p :: F) a b).
  { intros a b. apply reaches_mono. intros e. rewrite !in_arcs. simpl. auto. }
  assert (ends_apart : ~ joined F (lo p) (hi p)).
  { intros path. apply (is_forest p); [now left | trivial |]. revert path. apply reaches_mono.
    intros e. rewrite !in_arcs. simpl. intuition congruence. }
  (* One end of the pair is now joined to none of the nodes that lie apart. *)
  assert (exists v, In v nodes /\ forall a, In a apart -> ~ joined F a v) as (v & v_listed & alone).
  { destruct (spanned p (in_eq _ _)).
    destruct (all_or (fun a => ~ joined F a (lo p))
                     (exists a, In a apart /\ joined F a (lo p)) apart)
      as [|(a & a_listed & to_lo)];
        [intros a ?; destruct (reaches_or_not F (fun _ => True) a (lo p)); eauto | eauto |].
    exists (hi p). split; [assumption|]. intros b b_listed to_hi.
    assert (a = b) as <-; [|eauto using reaches_trans].
    apply separate; trivial. apply reaches_trans with (head (p, true)); [|auto].
    apply reaches_step; simpl; auto. }
  enough (length F + length (v :: apart) <= length nodes)%nat by (simpl in *; lia).
  apply IH; auto using in_cons, incl_cons.
  - intros q listed _ path. apply (is_forest q); [now right | trivial |]. revert path.
    apply reaches_mono.
    intros e. rewrite !in_arcs. simpl. auto.
  - constructor; [|assumption]. intros listed. apply (alone v listed), reaches_start.
  - intros a b [<- | a_listed] [<- | b_listed] path; auto; exfalso; eapply alone; eauto.
Qed.

(** A forest within the classes of a labelling has at most as many pairs as nodes less classes. *)
Theorem forest_count nodes F (label : node -> node) : NoDup F -> forest F (fun _ => True) ->
  (forall p, In p F -> In (lo p) nodes /\ In (hi p) nodes) ->
  (forall p, In p F -> label (lo p) = label (hi p)) ->
  (length F + length (nodup eq_dec (map label nodes)) <= length nodes)%nat.
Proof.
  intros distinct is_forest spanned within.
  assert (exists apart, incl apart nodes /\ map label apart = nodup eq_dec (map label nodes))
    as (apart & included & labels).
  { clear. induction nodes as [|v nodes (apart & included & labels)]; [now exists []|]. simpl.
    destruct (in_dec _ _ _); [exists apart | exists (v :: apart); simpl; rewrite labels].
    all: auto using incl_tl, incl_cons, in_eq. }
  pose proof (NoDup_nodup eq_dec (map label nodes)) as different. rewrite <- labels in *.
  rewrite map_length.
  apply forest_trees; eauto using NoDup_map_inv. intros a b a_listed b_listed path.
  assert (equal : label a = label b).
  { clear - path within. induction path as [|[p []] _ IH listed _]; [reflexivity|..].
    all: rewrite in_arcs in listed; apply within in listed; unfold tail, head in *; simpl in *;
      congruence. }
  clear - different a_listed b_listed equal. induction apart as [|c apart IH]; [easy|].
  inversion_clear different as [|? ? fresh ?].
  destruct a_listed as [-> | ?], b_listed as [-> | ?]; auto.
  all: destruct fresh; first [rewrite equal; now apply in_map | rewrite <- equal; now apply in_map].
Qed.

(** * Lemma 2.2 (iv) *)

Lemma full_or_not u x e : at_most (residual u x e) (Some 0) \/ ~ at_most (residual u x e) (Some 0).
Proof. destruct (residual u x e); simpl; [lra | now right]. Qed.

Lemma partly_filled_or_not u x p : partly_filled u x p \/ ~ partly_filled u x p.
Proof.
  unfold partly_filled.
  destruct (Qeq_dec (x p) 0), (full_or_not u x (p, true)), (full_or_not u x (p, false)); tauto.
Qed.

(** Take a partly filled pair out of the forest. One of the two trees at its ends has neither s nor
    t, and no other partly filled pair crosses the border of that tree. *)
Lemma fundamental_side G u x p : basic G u x -> In p G -> partly_filled u x p ->
  exists side : node -> bool, side s = side t /\ side (lo p) <> side (hi p) /\
    forall q, In q G -> partly_filled u x q -> q <> p -> side (lo q) = side (hi q).
Proof.
  intros [is_forest terminals_apart] listed partial. set (other q := partly_filled u x q /\ q <> p).
  assert (tree : forall v, exists side : node -> bool,
            (forall w, side w = true <-> reaches G (fun e => other (fst e)) v w) /\
            forall q, In q G -> partly_filled u x q -> q <> p -> side (lo q) = side (hi q)).
  { intros v.
    destruct (closure G (fun e => other (fst e)) (same v)) as (side & is_closed & reached).
    { intros [q ?]. unfold other. simpl.
      destruct (partly_filled_or_not u x q), (eq_dec q p); tauto. }
    exists side. split.
    - intros w. rewrite reached.
      split; [now intros (a & <-%same_eq & ?) | exists v; now rewrite same_refl].
    - intros q ? ? ?.
      assert (stays : forall b, leaves side (q, b) = false)
        by (intros; apply is_closed; now rewrite ?in_arcs).
      generalize (stays true), (stays false). unfold leaves, tail, head. simpl.
      now destruct (side (lo q)), (side (hi q)). }
  destruct (tree (lo p)) as (low & in_low & low_closed), (tree (hi p))
    as (high & in_high & high_closed).
  assert (disjoint : forall w, low w = true -> high w = true -> False).
  { intros w ?%in_low ?%in_high%reaches_sym. apply (is_forest p listed partial).
    eapply reaches_trans; eassumption. }
  assert (bridged : forall v w, low v = true -> high w = true ->
    reaches G (fun e => partly_filled u x (fst e)) v w).
  { intros v w to_lo%in_low%reaches_sym from_hi%in_high.
    apply reaches_trans with (head (p, true)); [apply reaches_step; rewrite ?in_arcs; trivial|].
    all: eapply reaches_mono; [|eassumption]; unfold other; simpl; tauto. }
  assert (low (lo p) = true) by apply in_low, reaches_start.
  assert (high (hi p) = true) by apply in_high, reaches_start.
  destruct (bool_dec (low s) (low t)); [exists low | exists high]; repeat split; trivial.
  - intros ?. apply (disjoint (hi p)); congruence.
  - pose proof (disjoint s). pose proof (disjoint t). pose proof (bridged s t).
    pose proof (fun at_t at_s => reaches_sym G _ _ _ (bridged t s at_t at_s)).
    destruct (low s), (low t), (high s), (high t); tauto.
  - intros ?. apply (disjoint (lo p)); congruence.
Qed.

Lemma group_opp K a : is_group K -> K a -> K (- a).
Proof. intros [equal zero sub] ?. apply equal with (0 - a); [ring | auto]. Qed.

Lemma group_sum {T} K (term : T -> Q) l :
  is_group K -> (forall a, In a l -> K (term a)) -> K (sum term l).
Proof.
  intros group. induction l as [|a l IH]; simpl; intros each; [apply group|].
  apply (group_eq K group (term a - - sum term l)); [ring|]. apply group; [|apply group_opp]; auto.
Qed.

(** What a basic flow carries are sums and differences of capacities. *)
Theorem basic_flow_in_group K G u x : is_group K -> NoDup G -> is_flow G u x -> basic G u x ->
  (forall e finite, In e (arcs G) -> u e = Some finite -> K finite) -> forall p, In p G -> K (x p).
Proof.
  intros group distinct [bounded conservation] is_basic capacities.
  pose proof (group_eq K group) as equal.
  assert (full : forall e, In (fst e) G -> at_most (residual u x e) (Some 0) -> K (net x e)).
  { intros e listed. rewrite <- in_arcs in listed. specialize (bounded e listed). unfold residual.
    destruct (u e) as [finite|] eqn:?; simpl in *; [|easy]. intros ?.
    apply equal with finite; [lra | eauto]. }
  assert (at_bound : forall p, In p G -> partly_filled u x p \/ K (x p)).
  { intros p listed. destruct (Qeq_dec (x p) 0); [right; apply equal with 0; [lra | apply group]|].
    destruct (full_or_not u x (p, true)) as [?%full|]; auto.
    destruct (full_or_not u x (p, false)) as [?%full|]; [right | assumption | now left].
    apply equal with (- net x (p, false)); [unfold net; simpl; ring | now apply group_opp]. }
  intros p listed. destruct (at_bound p listed) as [partial|]; [|assumption].
  destruct (fundamental_side G u x p is_basic listed partial)
    as (side & balanced & crossed & others).
  pose proof (priced_value G x (fun v => only_if (side v) 1) conservation) as total.
  cbv beta in total.
  set (term q := (only_if (side (hi q)) 1 - only_if (side (lo q)) 1) * x q) in total.
  rewrite balanced in total.
  destruct (in_split p G listed) as (before & after & ->). apply NoDup_remove_2 in distinct.
  assert (rest : K (sum term (before ++ after))).
  { apply group_sum; [assumption|]. intros q q_other.
    assert (q_listed : In q (before ++ p :: after)) by (rewrite in_app_iff in *; simpl; tauto).
    unfold term. destruct (at_bound q q_listed) as [|in_K].
    - rewrite (others q) by congruence. apply equal with 0; [ring | apply group].
    - pose proof (group_opp K _ group in_K). pose proof (group_zero K group).
      destruct (side (hi q)), (side (lo q)); simpl;
        [apply equal with 0 | apply equal with (x q) | apply equal with (- x q) |
         apply equal with 0]; trivial; ring. }
  pose proof (sum_app term before after). rewrite sum_app in total. simpl in total.
  unfold term at 2 in total.
  destruct (side (hi p)), (side (lo p)); simpl in total; try easy.
  - apply equal with (- sum term (before ++ after)); [lra | now apply group_opp].
  - revert rest. apply equal. lra.
Qed.

End Forests.
