(** The walks of a witness list. These are the proofs of Lemmas 3.3 and 7.2. *)

From ExactFlow Require Export Paper.Witnesses.

Section Walks.
Context {node : Type} `{Comparable node}.
Implicit Types (L : list (entry node)) (this : entry node) (ab : node * node).
Implicit Types (steps : list (node * node)).

Lemma is_walk_app a steps b steps' c :
  is_walk a steps b -> is_walk b steps' c -> is_walk a (steps ++ steps') c.
Proof.
  revert a. induction steps as [|[from to] rest IH]; simpl; intros a; [now intros -> | intuition].
Qed.

(** The nodes of a walk, read off its heads or off its tails. *)
Lemma walk_nodes a steps b : is_walk a steps b -> a :: map snd steps = map fst steps ++ [b].
Proof.
  revert a. induction steps as [|[from to] rest IH]; simpl; intros a; [congruence|].
  intros [-> ?]. f_equal. auto.
Qed.

Lemma base_is_transitive L : incl (base_arcs L) (transitive_arcs L).
Proof. apply incl_map, incl_filter. Qed.

Lemma base_arcs_grow this L : incl (base_arcs L) (base_arcs (this :: L)).
Proof. unfold base_arcs. simpl. destruct (is_base this); simpl; auto using incl_refl, incl_tl. Qed.

Lemma no_loop L a : is_witness_list L -> ~ In (a, a) (transitive_arcs L).
Proof.
  induction L as [|this L IH]; simpl; [tauto|].
  intros (? & ? & _) [[= ? ?] | ?]; [congruence | tauto].
Qed.

(** * Lemma 3.3 *)

Lemma walk_on_base_arcs L : forall ab, incl (walk L ab) (base_arcs L).
Proof.
  induction L as [|this L IH]; intros ab; [apply incl_refl|]. pose proof (base_arcs_grow this L).
  simpl. destruct (same_spec (ends this) ab) as [<-|]; simpl; [|eauto using incl_tran].
  destruct (is_base this) eqn:base; [|apply incl_app; eauto using incl_tran].
  unfold base_arcs. simpl. rewrite base. intros ? [<- | []]. now left.
Qed.

Lemma walk_is_walk L : is_witness_list L ->
  forall a b, In (a, b) (transitive_arcs L) -> is_walk a (walk L (a, b)) b.
Proof.
  induction L as [|this L IH]; [easy|]. intros (valid & _ & _ & parts) a b listed. simpl.
  destruct (same_spec (ends this) (a, b)) as [[= <- <-]|]; simpl;
    [|destruct listed; [tauto | auto]].
  destruct (is_base this); [easy|]. destruct parts; [reflexivity|].
  apply is_walk_app with (witness this); now apply IH.
Qed.

(** Later entries change neither the list up to an entry nor its walk. *)
Lemma later_entries later L ab : is_witness_list (later ++ L) -> In ab (transitive_arcs L) ->
  is_witness_list L /\ walk (later ++ L) ab = walk L ab.
Proof.
  induction later as [|this later IH]; simpl; [auto|]. intros (valid & _ & fresh & _) listed.
  destruct (same_spec (ends this) ab) as [<-|]; simpl; [|auto].
  destruct fresh. unfold transitive_arcs. rewrite map_app. auto using in_or_app.
Qed.

(** * Lemma 7.2 *)

Lemma walk_of_base L ab : is_witness_list L -> In ab (base_arcs L) -> walk L ab = [ab].
Proof.
  induction L as [|this L IH]; [easy|]. intros (valid & _ & fresh & _). unfold base_arcs. simpl.
  destruct (same_spec (ends this) ab) as [<-|], (is_base this); simpl; try tauto.
  now intros ?%base_is_transitive.
Qed.

(** On an out-rooted walk from [a], each head [v] has its own entry for (a, v). The last head is
    new, because its entry is. *)
Lemma out_rooted_heads L : is_witness_list L -> forall a b, out_rooted L (a, b) ->
  NoDup (map snd (walk L (a, b))) /\
  forall v, In v (map snd (walk L (a, b))) -> In (a, v) (transitive_arcs L).
Proof.
  induction L as [|this L IH]; [easy|]. intros (valid & _ & fresh & _) a b. specialize (IH valid).
  simpl.
  destruct (same_spec (ends this) (a, b)) as [[= <- <-]|]; simpl; [|intros []%IH; auto].
  destruct (is_base this).
  - intros _. split; [repeat constructor; easy | intros v [<- | []]; now left].
  - intros [|[[distinct listed]%IH ->%walk_of_base]]; [easy | | assumption].
    rewrite map_app. simpl. split.
    + apply (NoDup_Add (Add_app _ _ [])). rewrite app_nil_r.
      split; [assumption | now intros ?%listed].
    + intros v [? | [<- | []]]%in_app_or; auto.
Qed.

Lemma in_rooted_tails L : is_witness_list L -> forall a b, in_rooted L (a, b) ->
  NoDup (map fst (walk L (a, b))) /\
  forall v, In v (map fst (walk L (a, b))) -> In (v, b) (transitive_arcs L).
Proof.
  induction L as [|this L IH]; [easy|]. intros (valid & _ & fresh & _) a b. specialize (IH valid).
  simpl.
  destruct (same_spec (ends this) (a, b)) as [[= <- <-]|]; simpl; [|intros []%IH; auto].
  destruct (is_base this).
  - intros _. split; [repeat constructor; easy | intros v [<- | []]; now left].
  - intros [|[->%walk_of_base [distinct listed]%IH]]; [easy | | assumption].
    simpl. split; [constructor; [now intros ?%listed | assumption] | intros v [<- | ?]; auto].
Qed.

Lemma rooted_paths L : is_witness_list L -> rooted L -> path_structured L.
Proof.
  intros valid all_rooted a b listed. pose proof (walk_is_walk L valid a b listed) as is_a_walk.
  split; [assumption|]. destruct (all_rooted _ listed) as [outwards | inwards].
  - destruct (out_rooted_heads L valid a b outwards) as [distinct own].
    constructor; [|assumption]. now intros ?%own%no_loop.
  - destruct (in_rooted_tails L valid a b inwards) as [distinct own].
    rewrite (walk_nodes _ _ _ is_a_walk). apply (NoDup_Add (Add_app _ _ [])). rewrite app_nil_r.
    split; [assumption|]. now intros ?%own%no_loop.
Qed.

End Walks.
