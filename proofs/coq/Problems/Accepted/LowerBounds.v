(** [kinds/lower_bounds.py] checks the base, and builds the residual or the feasibility network. *)

From ExactFlow Require Export Problems.Accepted.Transport.

Section Bounded.
Variable p : py_BoundedFlow.
Let P := bounded_flow_of p.
Notation L := (layout_of P).
Notation count := (split_count P).

(** What is known of the problem once its rules have passed. *)
Record bounds_fit : Prop := {
  fit_ends : ends_in_range P;
  fit_nonneg : limits_nonneg P;
  fit_limits : BoundedFlow_nodes_capacity p = map (node_limit P) (nodes P);
  fit_lower : forall e, In e (rows P) -> 0 <= lower P e /\ (undirected P e = true -> lower P e == 0)
}.

Definition bounded_record : py_Bounded := new_Bounded (built count L) (map (least P) (ways P)).

Lemma least_column :
  map (lower P) (rows P) ++ repeat 0 (length (ways P) - length (rows P)) = map (least P) (ways P).
Proof.
  unfold ways. rewrite app_length, map_length, Nat.add_comm, Nat.add_sub, repeat_length_map.
  now align.
Qed.

Lemma reduce_bounded_flow_sound bounded : py_reduce_bounded_flow p = Some bounded ->
  bounded = bounded_record /\ bounds_fit.
Proof.
  unfold py_reduce_bounded_flow, py_problem_bounds. intros done.
  step done as [] (_ & per_node & per_row)%require_shape_sound. lengths.
  step done as network made.
  apply (transport_network_sound _ _ _ P) in made as [-> [? ? ? capacities both]];
    [|split; try reflexivity; now apply tabulate].
  assert (lowers : BoundedFlow_arcs_lower p = map (lower P) (rows P)) by now apply tabulate.
  cbn [SupplyFlow_arcs_capacity SupplyFlow_arcs_undirected] in capacities, both.
  rewrite lowers, capacities, both, !combine_maps in done.
  step done as ? rule. step rule as ? loop. apply some_inv in done as <-.
  split; [|split; try assumption].
  - unfold bounded_record. rewrite <- least_column. cbn [built group_of Network_tail Group_tail].
    now rewrite !map_length.
  - intros e listed. destruct (each_row_passes _ _ _ _ loop e listed) as [row test].
    cbv beta iota zeta in test. destruct (_ || _) eqn:outside; [discriminate|].
    destruct (undirected P e); decide_tests; split; intros; lra || easy.
Qed.

Lemma spare_arcs_spec f :
  py_spare_arcs (built count L) (map f (ways P)) = group_of (spare_arc L f) (ways P).
Proof. unfold py_spare_arcs. cbn -[ways arc_of]. now align. Qed.

(** An accepted base meets all bounds, and the network that is built is its residual network. *)
Lemma checked_base_sound amounts base : py_checked_base p amounts = Some base ->
  let B := amount_at (ways P) amounts in
  bounds_fit /\ meets L (least P) B /\
  py_residual_network base = built count (residual_layout L (least P) B) /\
  forall v, column (Base_excess base) 0 v == balance L B v.
Proof.
  intros done B. unfold py_checked_base in done. step done as ? [-> fit]%reduce_bounded_flow_sound.
  step done as ? counted. unfold py_row_count in counted. cbn -[ways arc_of] in counted.
  assert (table : amounts = map B (ways P)).
  { symmetry. apply map_amount_at; [apply ways_distinct|]. rewrite map_length in counted. run.
    now decide_tests. }
  clearbody B. subst amounts. clear counted.
  step done as surplus [_ excess_is]%(excesses_built count L).
  step done as ? bounds. step done as ? conservation. apply some_inv in done as <-.
  assert (between : forall w, In w (ways P) ->
            least P w <= B w /\ fits (B w) (capacity (arc_of L w))).
  { unfold py_base_bounds in bounds. step bounds as ? loop. cbn -[ways arc_of enumerate] in loop.
    rewrite !combine_maps in loop. intros w listed.
    destruct (each_row_passes _ _ _ _ loop w listed) as [row test].
    cbv beta iota in test. destruct (_ || _) eqn:outside; [discriminate|].
    destruct (capacity _); now decide_tests. }
  split; [assumption|]. split; [split; [split | apply between] | split; [|assumption]].
  - (* The base is within the capacities. *)
    intros w listed. destruct (between w listed).
    pose proof (least_nonneg P (fit_lower fit) w listed).
    split; [lra | assumption].
  - (* It is conserved. *)
    intros v not_source not_sink. rewrite <- excess_is. unfold column.
    destruct (nth_error surplus v) as [amount|] eqn:found;
      [|now rewrite nth_overflow by now apply nth_error_None].
    rewrite (nth_error_nth _ _ _ found). unfold py_base_conservation in conservation.
    step conservation as ? loop.
    apply in_enumerate, (for_each_passes _ _ _ _ loop) in found as (? & ? & test).
    cbv beta iota in test. destruct (nonzero amount) eqn:zero; [|now decide_tests].
    destruct (is_among v _) eqn:terminal; [|discriminate]. decide_tests. simpl in *.
    intuition congruence.
  - (* Its residual network *)
    unfold py_residual_network.
    cbn [Base_bounded Base_amounts Bounded_network Bounded_lower bounded_record].
    rewrite spare_arcs_spec. unfold py_joined, built. cbn -[ways arc_of]. now align.
Qed.

Theorem check_bounded_flow_sound amounts optimum chosen claim :
  py_check_bounded_flow p amounts optimum chosen = Some claim ->
  best_plan P (plan_of P (adjusted P amounts (Optimum_flow optimum))) (side_listed chosen)
            (Optimum_value optimum).
Proof.
  unfold py_check_bounded_flow. intros done.
  step done as base ([? ? limits ?] & meeting & residual & excess_is)%checked_base_sound.
  rewrite residual, limits in done.
  step done as accepted [best _ network _ _]%check_flow_alone_sound.
  step done as ? <-%(nth_error_nth _ _ 0). step done as [] total%answer_total_sound.
  step done as [] listed%split_nodes_sound. rewrite network in total. unfold column in excess_is.
  rewrite excess_is in total. eapply bounded_reduction; eauto using exits_of_fit.
Qed.

Theorem check_unbounded_bounded_flow_sound amounts path network :
  py_check_unbounded_bounded_flow p amounts path = Some network -> unbounded_transport P.
Proof.
  unfold py_check_unbounded_bounded_flow. intros done.
  step done as base ([] & meeting & residual & _)%checked_base_sound.
  rewrite residual in done. apply check_path_sound in done.
  eapply bounded_unbounded; eauto using exits_of_fit.
Qed.

Theorem check_infeasible_flow_sound optimum chosen claim :
  py_check_infeasible_flow p optimum chosen = Some claim ->
  infeasible P (side_listed chosen) (Optimum_value optimum).
Proof.
  unfold py_check_infeasible_flow. intros done. step done as ? [-> []]%reduce_bounded_flow_sound.
  cbn [Bounded_network Bounded_lower bounded_record] in done.
  step done as amounts [table%(tabulate _ 0) surplus_is]%(excesses_built count L).
  set (surplus := column amounts 0) in *. clearbody surplus. subst amounts.
  replace (py_joined _ _ _ _ _) with
    (built (count + 2) (feasibility_layout L (least P) count surplus)) in done.
  2: { rewrite spare_arcs_spec, feeding_arcs_spec. unfold py_joined, built.
       cbn -[ways arc_of weighted].
       align. cbn [map]. now align. }
  step done as accepted [[best inside _ _ _] value_is]%check_flow_sound.
  step done as ? positive. step done as [] listed.
  rewrite (firstn_table _ false) in listed by (rewrite inside; unfold split_count; simpl; lia).
  apply (infeasible_reduction P (exit_of P) count) with
    (surplus := surplus) (flow := Optimum_flow optimum) (side := side_of (Claim_inside accepted));
    auto using exits_of_fit.
  - (* The network is solved. *)
    apply (optimal_equal _ _ _ _ _ best). simpl. now rewrite total_gain_spec.
  - (* The shortfall is positive. *)
    unfold py_shortfall_positive in positive. rewrite value_is in positive. run. now decide_tests.
  - (* The chosen nodes *)
    exact (chosen_nodes_sound P _ _ _ listed).
Qed.

End Bounded.
