(** [kinds/nested.py] checks the shells, and that the flow in each fills what it must. *)

From ExactFlow Require Export Problems.Accepted.Closure Problems.Reductions.Nested.

Lemma lowest_terms_spec factor : let terms := py_lowest_terms factor in
  0 < Terms_q terms /\ Terms_p terms == finite_part factor * Terms_q terms.
Proof.
  destruct factor as [x|]; simpl; [|lra]. split; [reflexivity|].
  rewrite <- (Qred_correct x) at 2. unfold numerator, denominator, Qeq. simpl. lia.
Qed.

Lemma below_one factor : let terms := py_lowest_terms factor in
  Terms_finite terms && Qlt_bool (Terms_p terms) (Terms_q terms) =
  match factor with Some x => negb (Qle_bool 1 x) | None => false end.
Proof.
  destruct (lowest_terms_spec factor). destruct factor as [x|]; [|reflexivity]. unfold Qlt_bool.
  simpl in *.
  destruct (Qle_bool_spec (denominator x) (numerator x)), (Qle_bool_spec 1 x); reflexivity || nra.
Qed.

Lemma problem_revenues_sound p (P : nested) :
  NestedClosure_nodes_revenue p = map (revenue P) (nodes P) -> py_problem_revenues p = Some tt ->
  forall v, In v (nodes P) -> 0 <= revenue P v.
Proof.
  unfold py_problem_revenues. intros -> done v listed. step done as ? loop.
  destruct (each_row_passes _ _ _ _ loop v listed) as [row test]. clear loop. run. now decide_tests.
Qed.

(** An earlier shell has no greater factor. *)
Lemma shells_ordered_sound p factors shells :
  py_shells_ordered (new_Shells p factors shells) = Some tt ->
  let factor := column factors None in
  forall s t limit, (s <= t)%nat -> factor t = Some limit ->
  exists earlier, factor s = Some earlier /\ earlier <= limit.
Proof.
  intros done factor s t limit later. unfold py_shells_ordered in done.
  step done as ? _. step done as ? loop.
  revert limit. induction later as [|t _ IH]; intros limit own; [exists limit; split; easy || lra|].
  assert (below : (S t < length factors)%nat).
  { apply Nat.nle_gt. intros beyond. unfold factor, column in own.
    now rewrite nth_overflow in own. }
  assert (pair : nth_error (combine factors (skipn 1 factors)) t = Some (factor t, factor (S t))).
  { apply nth_error_combine. split; [apply nth_error_nth'; lia|].
    unfold factor, column. destruct factors; [easy|]. simpl in *. apply nth_error_nth'. lia. }
  apply in_enumerate, (for_each_passes _ _ _ _ loop) in pair as (? & ? & test). rewrite own in test.
  destruct (factor t) as [middle|]; [|discriminate].
  destruct (IH middle eq_refl) as (earlier & ? & ?).
  exists earlier. split; [assumption|]. destruct (Qle_bool_spec limit middle); [discriminate | lra].
Qed.

Section Nested.
Variables (p : py_NestedClosure) (factors : list (option Q)) (shells : list nat).
Variables (P : nested) (shell : nat -> nat).
Hypothesis drawn : draws (NestedClosure_graph p) P.
Hypothesis revenues : NestedClosure_nodes_revenue p = map (revenue P) (nodes P).
Hypothesis members : shells = map shell (nodes P).
Let factor := column factors None.
Let subject := new_Shells p factors shells.

Lemma shells_closed_sound : py_shells_closed subject = Some tt ->
  forall e, In e (rows P) -> (shell (to P e) <= shell (from P e))%nat.
Proof.
  unfold py_shells_closed. cbn [subject Shells_problem Shells_shell].
  rewrite (draws_tail _ _ drawn), (draws_head _ _ drawn), members, combine_maps.
  intros done e listed.
  step done as ? loop. destruct (each_row_passes _ _ _ _ loop e listed) as [row test].
  step test as ? ->%nth_error_table. step test as ? ->%nth_error_table.
  now destruct (Nat.ltb_spec (shell (from P e)) (shell (to P e))).
Qed.

(** The shell at infinity has no revenue, and each other shell above 0 has some. *)
Lemma shells_revenue_sound : py_shells_revenue subject = Some tt -> forall v, In v (nodes P) ->
  match factor (shell v) with
  | None => revenue P v == 0
  | Some limit => 0 < limit -> exists u, In u (nodes P) /\ shell u = shell v /\ ~ revenue P u == 0
  end.
Proof.
  unfold py_shells_revenue. cbn [subject Shells_problem Shells_shell Shells_factors].
  rewrite revenues, members, map_map, compress_maps. intros done v listed.
  step done as used [count uses]%marked_spec. step done as earning [_ earns]%marked_spec.
  step done as ? loop.
  assert (own : nth_error factors (shell v) = Some (factor (shell v))).
  { apply nth_error_nth'. rewrite <- count. apply Nat.nle_gt. intros beyond.
    apply (in_map shell), uses in listed. unfold side_of in listed.
    now rewrite nth_overflow in listed. }
  apply in_enumerate, (for_each_passes _ _ _ _ loop) in own as (? & ? & test).
  step test as is_used _. destruct is_used; [|discriminate]. specialize (earns (shell v)).
  unfold side_of in earns.
  destruct (factor (shell v)) as [limit|]; cbn [negb] in test.
  - intros positive. unfold Qlt_bool in test. destruct (Qle_bool_spec limit 0); [lra|].
    step test as idle looked. step looked as ? <-%(nth_error_nth _ _ false).
    destruct (nth _ earning false); [|now run].
    destruct (proj1 (in_map_iff _ _ _) (proj1 earns eq_refl)) as (u & ? & [? ?]%filter_In).
    decide_tests. eauto.
  - step test as ? <-%(nth_error_nth _ _ false).
    destruct (nonzero (revenue P v)) eqn:zero; [|now decide_tests].
    rewrite (proj2 earns) in test; [discriminate|]. now apply in_map, filter_In.
Qed.

End Nested.

Lemma shells_filled_sound {I} `{Comparable I} claim count (L : layout I) flow amount required :
  NoDup (names L) -> proves claim count L flow amount ->
  py_shells_filled (new_Filling claim (map required (names L))) = Some tt ->
  forall i, In i (names L) -> required i = true ->
  finite_part (capacity (arc_of L i)) <= amount_at (names L) flow i.
Proof.
  intros distinct [_ _ network same_flow counted] done i listed must.
  unfold py_shells_filled in done.
  step done as ? loop. cbn [Filling_claim Filling_required] in loop.
  rewrite network, same_flow, <- (map_amount_at (names L) flow) in loop by easy.
  simpl Network_capacity in loop. rewrite !combine_maps in loop.
  destruct (each_row_passes _ _ _ _ loop i listed) as [row test]. rewrite must in test. clear loop.
  destruct (capacity _); simpl in *; run; now decide_tests.
Qed.

Theorem check_nested_closure_sound p factors shells optimum chosen claim :
  py_check_nested_closure p factors shells optimum chosen = Some claim ->
  let P := nested_of p in
  let factor v := column factors None (column shells O v) in
  best_shells P factor /\
  (forall v, In v (nodes P) -> side_listed chosen v = shells_below factor 1 v) /\
  worth P (values_at P 1) (shells_below factor 1) == Optimum_value optimum.
Proof.
  intros done P. unfold py_check_nested_closure in done.
  set (shell := column shells O).
  set (factor := column factors None). set (terms s := py_lowest_terms (factor s)).
  step done as [] (drawn & per_node & _)%require_shape_sound. lengths.
  change (graph_of _) with (requirements P) in drawn.
  assert (revenues : NestedClosure_nodes_revenue p = map (revenue P) (nodes P))
    by now apply tabulate.
  assert (costs : NestedClosure_nodes_cost p = map (cost P) (nodes P)) by now apply tabulate.
  step done as [] nonneg. step done as ? counted.
  assert (members : shells = map shell (nodes P)).
  { apply tabulate. unfold py_row_count in counted. clear done. run. now decide_tests. }
  clearbody P shell.
  step done as [] ordered. step done as [] closing. step done as [] earning.
  pose proof (problem_revenues_sound p P revenues nonneg) as revenue_nonneg.
  pose proof (shells_revenue_sound p factors shells P shell revenues members earning) as earns.
  (* The network is that of the shells side by side. *)
  step done as found looked. apply (map_or_raise_inv _ terms) in looked as ->.
  2: { intros s ? _ read. step read as ? <-%(nth_error_nth _ _ (py_lowest_terms None)).
      apply some_inv in read as <-. apply (map_nth py_lowest_terms). }
  step done as together looked.
  apply (map_or_raise_inv _ (fun '(u, v) => shell u =? shell v)) in looked as ->.
  2: { intros [u v] ? _ read. rewrite members in read. do 2 step read as ? ->%nth_error_table.
       congruence. }
  pose proof drawn as [count tails heads in_range].
  rewrite members, revenues, costs, tails, heads, infinite_arcs_spec in done.
  repeat progress rewrite ?map_map, ?combine_maps, ?flat_map_map in done.
  rewrite only_spec, closure_network_spec, flat_map_if, compress_maps in done by assumption.
  set (num s := Terms_p (terms s)). set (den s := Terms_q (terms s)).
  change (closure_layout _ _ _) with
    (closure_layout P (inner_rows P shell) (weight P shell num den)) in done.
  set (L := closure_layout _ _ _) in done.
  assert (distinct : NoDup (names L)) by (apply NoDup_both; apply NoDup_filter, seq_NoDup).
  step done as accepted proved%check_flow_alone_sound. step done as [] filled.
  step done as [] total%answer_total_sound. step done as [] listed.
  split; [|split].
  - (* The shells *)
    set (required (name : nat + nat) :=
      match name with inl _ => false | inr v => must_fill P factor shell num den v end).
    replace (_ ++ _) with (map required (names L)) in filled.
    2: { cbn [L names closure_layout group_of Group_tail]. align. rewrite repeat_length_map.
         f_equal. apply map_ext. intros v. unfold required, must_fill, weight, num, den, terms.
         now destruct (factor (shell v)). }
    destruct (optimal_by_name L _ _ _ distinct (proves_optimal _ _ _ _ _ proved)) as [feasible _ _].
    apply (nested_reduction P factor shell in_range revenue_nonneg num den) with (2 := feasible).
    + intros s. apply lowest_terms_spec.
    + intros v ?. apply (shells_filled_sound _ _ _ _ _ _ distinct proved filled (inr v)).
      now apply in_both.
    + intros e limit row. apply (shells_ordered_sound _ _ _ ordered).
      now apply (shells_closed_sound p factors shells P shell drawn members).
    + intros v node never. specialize (earns v node). fold factor in earns.
      now rewrite never in earns.
    + intros v limit node own positive. specialize (earns v node). fold factor in earns.
      rewrite own in earns.
      destruct (earns positive) as (u & member & ? & ?). exists u.
      specialize (revenue_nonneg u member) as ?.
      repeat split; assumption || lra.
  - (* The chosen nodes *)
    intros v node. rewrite (chosen_nodes_sound P _ _ _ listed v node). apply below_one.
  - (* The value *)
    rewrite total. unfold sum_of. rewrite sum_map, sum_filter. apply sum_ext. intros v _.
    unfold terms, shells_below, values_at. rewrite below_one.
    apply only_if_proper; [reflexivity | lra].
Qed.
