(** A path of infinite arcs from the source to the sink carries flows of every value.

    The loop of [infinite_path] keeps this invariant: any amount can be sent from the source to the
    node that the path has reached. *)

From ExactFlow Require Export Answer.Optimality.

(** Some amounts within the capacities take [amount] from [u] to [v], and leave no other excess. *)
Definition can_send (all : list (arc nat)) (amount : Q) (u v : nat) : Prop :=
  exists flow, Forall2 within all flow /\
               forall w, excess all flow w == gain w (Arc u v None) amount.

Lemma can_stay all amount u : nonnegative all -> can_send all amount u u.
Proof.
  intros capacities. exists (map (fun _ => 0) all). unfold nonnegative, excess, gain in *. split.
  - induction all as [|a all IH]; simpl in *; constructor; [split; [lra|] |]; auto.
  - intros w. simpl. rewrite sum_zero; [lra|].
    intros [a carried] (_ & <- & _)%in_combine_r%in_map_iff. simpl.
    destruct (same (head a) w), (same (tail a) w); simpl; lra.
Qed.

(** An infinite arc takes any further amount. *)
Lemma add_to_infinite_arc (all : list (arc nat)) flow a amount :
  Forall2 within all flow -> In a all -> capacity a = None -> 0 <= amount ->
  exists more, Forall2 within all more /\
               forall w, excess all more w == excess all flow w + gain w a amount.
Proof.
  intros bounded listed infinite positive. unfold excess.
  induction bounded as [|first carried all flow first_within others IH]; [easy|].
  destruct listed as [-> | later].
  - (* It is the first arc. *)
    exists (carried + amount :: flow). split.
    + constructor; [|assumption]. destruct first_within. split; [lra | now rewrite infinite].
    + intros w. simpl. unfold gain at 1 3 5.
      destruct (same (head a) w), (same (tail a) w); simpl; lra.
  - (* It is a later one. *)
    destruct (IH later) as (more & ? & excesses). exists (carried :: more).
    split; [now constructor|]. intros w. simpl. rewrite excesses. lra.
Qed.

Lemma can_send_further all amount u v w :
  0 <= amount -> can_send all amount u v -> In (Arc v w None) all -> can_send all amount u w.
Proof.
  intros positive (flow & bounded & before) listed.
  destruct (add_to_infinite_arc _ _ _ amount bounded listed) as (more & ? & after); try easy.
  exists more. split; [assumption|]. intros x. rewrite after, before. unfold gain. simpl. lra.
Qed.

Lemma infinite_path_sends n path : py_infinite_path (new_Route n path) = Some tt ->
  Network_sink n <> Network_source n /\
  forall amount, 0 <= amount ->
  can_send (arcs (network_of n)) amount (Network_source n) (Network_sink n).
Proof.
  unfold py_infinite_path. intros done. step done as [last visited] loop. cbn [Route_network] in *.
  destruct (negb _) eqn:at_sink in done; [discriminate|].
  destruct (_ || _) eqn:degenerate in done; [discriminate|].
  apply orb_false_iff in degenerate as [not_source no_negative]. decide_tests. subst last.
  split; [assumption|]. intros amount positive.
  apply (for_each_invariant _
    (fun now => can_send (arcs (network_of n)) amount (Network_source n) (fst now)) _ _ _ loop);
    clear loop.
  - (* The path starts at the source. No capacity is negative, so it is feasible to send nothing. *)
    apply can_stay. intros a ([ends c] & <- & listed%in_combine_r)%in_map_iff.
    apply (any_of_false _ _ no_negative) in listed. destruct c; simpl; now decide_tests.
  - (* Each arc is infinite, and starts where the last one ended. *)
    intros [row index] [node seen] after _ so_far turn. run. decide_tests. subst.
    eapply can_send_further; [assumption | exact so_far |].
    apply (nth_error_In _ index), nth_error_arcs_of. auto.
Qed.

Theorem check_unbounded_sound n path :
  py_check_unbounded n path = Some tt -> unbounded (network_of n).
Proof.
  unfold py_check_unbounded. intros done bound. step done as [] [differ sends]%infinite_path_sends.
  pose proof (Qle_Qabs bound). pose proof (Qabs_nonneg bound).
  destruct (sends (Qabs bound + 1)) as (flow & bounded & excesses); [lra|].
  exists flow. split; [split; [assumption|] |].
  - (* It is conserved. *)
    intros v not_source not_sink. rewrite excesses. unfold gain. simpl in *.
    destruct (same_spec (Network_sink n) v), (same_spec (Network_source n) v); now subst.
  - (* Its value is above the bound. *)
    unfold value. rewrite excesses. unfold gain. simpl. rewrite same_refl.
    destruct (same_spec (Network_source n) (Network_sink n)); [congruence | simpl; lra].
Qed.
