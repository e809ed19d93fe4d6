(** From the checker's columns to networks whose arcs have names.

    A column of the right length is [map (column cells beyond)] over the rows or the nodes. Once
    every column is written so, [align] turns the checker's zips and comprehensions into single
    maps, and what is left of a reduction is its layout. *)

From ExactFlow Require Export Python.Facts Answer.Promises Answer.Unbounded.
From ExactFlow Require Export Problems.Inputs Problems.Reductions.Closure.

(** * Lists as maps *)

Lemma tabulate {T} (cells : list T) beyond count :
  length cells = count -> cells = map (column cells beyond) (seq 0 count).
Proof.
  intros <-. induction cells as [|x cells IH]; [reflexivity|].
  simpl. f_equal. now rewrite <- seq_shift, map_map.
Qed.

Lemma nth_error_table {T} (f : nat -> T) count i x :
  nth_error (map f (seq 0 count)) i = Some x -> x = f i.
Proof.
  intros found.
  assert (below : (i < length (map f (seq 0 count)))%nat) by (apply nth_error_Some; congruence).
  rewrite map_length, seq_length in below. apply (nth_error_nth _ _ (f O)) in found.
  now rewrite map_nth, seq_nth in found.
Qed.

Section Maps.
Context {I A B : Type} (items : list I).

Lemma combine_maps (f : I -> A) (g : I -> B) :
  combine (map f items) (map g items) = map (fun i => (f i, g i)) items.
Proof. induction items; simpl; congruence. Qed.

Lemma compress_maps (f : I -> A) keep :
  compress (map f items) (map keep items) = map f (filter keep items).
Proof.
  unfold compress. induction items as [|i l]; simpl; [|destruct (keep i); simpl]; congruence.
Qed.

Lemma compress_self keep : compress items (map keep items) = filter keep items.
Proof.
  unfold compress. induction items as [|i l]; simpl; [|destruct (keep i); simpl]; congruence.
Qed.

Lemma flat_map_map (f : I -> A) (g : A -> list B) :
  flat_map g (map f items) = flat_map (fun i => g (f i)) items.
Proof. induction items; simpl; congruence. Qed.

Lemma map_flat_map (f : I -> list A) (g : A -> B) :
  map g (flat_map f items) = flat_map (fun i => map g (f i)) items.
Proof. induction items; simpl; rewrite ?map_app; congruence. Qed.

Lemma flat_map_if (keep : I -> bool) (f : I -> A) :
  flat_map (fun i => if keep i then [f i] else []) items = map f (filter keep items).
Proof. induction items as [|i l]; simpl; [|destruct (keep i); simpl]; congruence. Qed.

Lemma repeat_length_map (x : A) : repeat x (length items) = map (fun _ => x) items.
Proof. induction items; simpl; congruence. Qed.

End Maps.

Lemma repeat_table {T} (x : T) count : repeat x count = map (fun _ => x) (seq 0 count).
Proof. now rewrite <- repeat_length_map, seq_length. Qed.

Lemma enumerate_table {T} (f : nat -> T) count :
  enumerate (map f (seq 0 count)) = map (fun i => (i, f i)) (seq 0 count).
Proof.
  unfold enumerate. rewrite map_length, seq_length, <- (map_id (seq 0 count)) at 1.
  apply combine_maps.
Qed.

Lemma firstn_table {T} (cells : list T) beyond count : (count <= length cells)%nat ->
  firstn count cells = map (column cells beyond) (seq 0 count).
Proof.
  revert cells. induction count as [|count IH]; intros [|x cells] enough; try easy.
  simpl in *. f_equal. rewrite <- seq_shift, map_map. apply IH. lia.
Qed.

(** Rewrites zips, filters and maps of maps over one list into single maps. *)
Ltac align :=
  repeat progress rewrite ?map_app, ?map_map, ?combine_maps, ?enumerate_table, ?compress_maps,
    ?compress_self, ?flat_map_map, ?map_length, ?app_nil_r.

(** * Loops that only test *)

Lemma each_passes {I A} (f : I -> A) items body result :
  for_each (map f items) tt body = Some result -> forall i, In i items -> body (f i) tt = Some tt.
Proof.
  intros loop i listed.
  now destruct (for_each_passes _ _ _ _ loop _ (in_map f _ _ listed)) as ([] & [] & ?).
Qed.

Lemma each_row_passes {I A} (f : I -> A) items body result :
  for_each (enumerate (map f items)) tt body = Some result ->
  forall i, In i items -> exists row, body (row, f i) tt = Some tt.
Proof.
  intros loop i [row found%in_enumerate]%(in_map f)%In_nth_error.
  destruct (for_each_passes _ _ _ _ loop _ found) as ([] & [] & ?). eauto.
Qed.

(** * The problem's shape *)

(** The checker's [g] has the nodes and the rows of [G]. *)
Record draws (g : py_Graph) (G : graph) : Prop := {
  draws_size : Graph_size g = node_count G;
  draws_tail : Graph_tail g = map (from G) (rows G);
  draws_head : Graph_head g = map (to G) (rows G);
  draws_ends : ends_in_range G
}.

Lemma require_shape_sound g per_node per_row : py_require_shape g per_node per_row = Some tt ->
  draws g (graph_of g) /\
  Forall (fun n => n = Graph_size g) per_node /\
  Forall (fun n => n = length (Graph_tail g)) per_row.
Proof.
  unfold py_require_shape. intros done.
  destruct (any_of (map _ per_node)) eqn:nodes_fit; [discriminate|].
  destruct (any_of (map _ per_row)) eqn:rows_fit; [discriminate|].
  step done as ? [equal ->]%zip_strict_inv. step done as ? loop.
  pose proof (tabulate (Graph_tail g) O _ eq_refl) as tails.
  pose proof (tabulate (Graph_head g) O _ (eq_sym equal)) as heads.
  split; [split; try easy | split; apply Forall_forall; intros n listed].
  - intros e listed.
    rewrite (f_equal2 (@combine _ _) tails heads), combine_maps in loop.
    apply (each_passes _ _ _ _ loop) in listed. run. decide_tests. now rewrite !is_node.
  - apply (any_of_false _ _ nodes_fit) in listed. now decide_tests.
  - apply (any_of_false _ _ rows_fit) in listed. now decide_tests.
Qed.

(** Takes apart the lists of lengths that [require_shape_sound] gives. *)
Ltac lengths := repeat match goal with
  | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H]
  | H : Forall _ [] |- _ => clear H
  end.

Lemma problem_capacities_sound limits :
  py_problem_capacities (new_Capacities tt limits tt) = Some tt ->
  forall c, In c limits -> fits 0 c.
Proof.
  unfold py_problem_capacities. intros done c listed. step done as ? loop.
  destruct (for_each_passes _ _ _ _ loop c listed) as (? & ? & test). run; now decide_tests.
Qed.

(** A column that passes [problem_capacities] has no negative limit. *)
Lemma limits_sound g limits :
  py_check_node_limits g limits = Some tt \/ py_check_arc_limits g limits = Some tt ->
  forall i, fits 0 (column limits None i).
Proof.
  intros done i. unfold column.
  destruct (nth_in_or_default i limits None) as [listed | ->]; [|exact I].
  revert listed. apply problem_capacities_sound.
  destruct done as [done | done]; unfold py_check_node_limits, py_check_arc_limits in done; now run.
Qed.

(** * Networks *)

(** The three columns of these arcs. *)
Definition group_of {I} (arc_at : I -> arc nat) (items : list I) : py_Group :=
  new_Group (map (fun i => tail (arc_at i)) items) (map (fun i => head (arc_at i)) items)
            (map (fun i => capacity (arc_at i)) items).

(** The checker's record for a layout on [count] nodes. *)
Definition built {I} (count : nat) (L : layout I) : py_Network :=
  let group := group_of (arc_of L) (names L) in
  new_Network count (start L) (finish L) (Group_tail group) (Group_head group)
    (Group_capacity group) tt.

Lemma network_of_built {I} count (L : layout I) : network_of (built count L) = laid_out L.
Proof.
  unfold network_of, arcs_of, laid_out. simpl. align. f_equal. apply map_ext. intros i.
  now destruct (arc_of L i).
Qed.

Lemma feeding_arcs_spec weight count :
  py_feeding_arcs count (map weight (seq 0 count))
    = group_of (feeding_arc count weight) (weighted count weight).
Proof.
  unfold py_feeding_arcs, group_of. align. rewrite flat_map_if. cbv zeta. align. f_equal.
  apply map_ext. intros v. simpl. unfold is_positive, Qlt_bool. now destruct (Qle_bool _ _).
Qed.

Lemma total_gain_spec weight count :
  py_total_gain (map weight (seq 0 count)) == profit count weight.
Proof. unfold py_total_gain, sum_of. align. now rewrite flat_map_if, sum_map, sum_filter. Qed.

Lemma excesses_built {I} count (L : layout I) f result :
  py_excesses (built count L) (map f (names L)) = Some result ->
  length result = count /\ forall v, column result 0 v == balance L f v.
Proof.
  intros [? excess_is]%excesses_spec. split; [assumption|]. intros v. unfold column.
  rewrite excess_is, network_of_built, excess_by_name; [reflexivity|]. simpl.
  now rewrite !map_length.
Qed.

(** * Answers *)

Lemma optimal_equal (N : network nat) flow side amount other :
  optimal N flow side amount -> amount == other -> optimal N flow side other.
Proof. intros [] ?. split; assumption || lra. Qed.

(** What a claim that the checker returns has to do with the network and the stated answer. *)
Record proves {I} (claim : py_Claim) (count : nat) (L : layout I) flow amount : Prop := {
  proves_optimal : optimal (laid_out L) flow (side_of (Claim_inside claim)) amount;
  proves_inside : length (Claim_inside claim) = count;
  proves_network : Claim_network claim = built count L;
  proves_flow : Claim_flow claim = flow;
  proves_rows : length flow = length (names L)
}.

Lemma check_network_fields n optimum gain claim : py_check_network n optimum gain = Some claim ->
  Claim_network claim = n /\ Claim_flow claim = Optimum_flow optimum /\
  Claim_value claim = Optimum_value optimum.
Proof.
  unfold py_check_network, py_check_hinted, py_check_optimum. intros done. now run.
Qed.

Lemma check_flow_sound {I} count (L : layout I) optimum gain claim :
  py_check_flow (built count L) optimum gain = Some claim ->
  proves claim count L (Optimum_flow optimum) (claimed_amount (Optimum_value optimum) gain) /\
  Claim_value claim = Optimum_value optimum.
Proof.
  unfold py_check_flow, py_row_count. intros done. step done as ? counted. step done as ? _.
  destruct (check_network_fields _ _ _ _ done) as (? & ? & ?).
  apply check_network_sound in done as (best & ? & _). rewrite network_of_built in best.
  simpl in counted. rewrite map_length in counted. run. decide_tests.
  now repeat (split; try assumption).
Qed.

Lemma check_flow_alone_sound {I} count (L : layout I) optimum claim :
  py_check_flow_alone (built count L) optimum = Some claim ->
  proves claim count L (Optimum_flow optimum) (Claim_value claim).
Proof.
  unfold py_check_flow_alone. intros done. step done as ? _. step done as ? _.
  now apply check_flow_sound in done as [? ->].
Qed.

Lemma check_path_sound {I} count (L : layout I) path n :
  py_check_path (built count L) path = Some n -> unbounded (laid_out L).
Proof.
  unfold py_check_path. intros done. step done as ? _.
  step done as [] limitless%check_unbounded_sound.
  now rewrite network_of_built in limitless.
Qed.

Lemma chosen_nodes_sound G chosen derived name :
  py_chosen_nodes (new_Choice chosen (map derived (nodes G)) tt name) = Some tt ->
  forall v, In v (nodes G) -> side_listed chosen v = derived v.
Proof.
  unfold py_chosen_nodes, nodes. simpl. rewrite map_length, seq_length, compress_self.
  intros done v listed. run. decide_tests. subst. apply eq_true_iff_eq. unfold side_listed.
  rewrite is_among_true, filter_In. tauto.
Qed.

Lemma answer_total_sound stated derived :
  py_answer_total (new_Total stated derived) = Some tt -> stated == derived.
Proof. unfold py_answer_total. intros done. run. now decide_tests. Qed.
