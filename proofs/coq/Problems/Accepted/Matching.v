(** [kinds/matching.py] builds the matching's network, and reads the cover off the cut. *)

From ExactFlow Require Export Problems.Accepted.Columns Problems.Reductions.Matching.

Section Matching.
Variables (p : py_LimitedMatching) (limit : nat -> option Q).
Hypothesis limit_is : forall e, limit e = column (LimitedMatching_arcs_capacity p) None e.

Let G := graph_of (LimitedMatching_graph p).
Let P := Matching G limit (column (LimitedMatching_nodes_capacity p) None).
Let left := LimitedMatching_left p.

Lemma reduce_matching_sound network : py_reduce_matching p = Some network ->
  network = built (node_count G + 2) (matching_layout P left) /\
  forall e, In e (rows G) -> (from G e < left <= to G e /\ to G e < node_count G)%nat.
Proof.
  unfold py_reduce_matching, py_problem_sides. intros done.
  step done as [] ([count tails heads in_range] & per_node & per_row)%require_shape_sound. lengths.
  step done as ? _. step done as ? _. step done as ? sides. apply some_inv in done as <-.
  fold G left in tails, heads, in_range, sides |- *.
  assert (limits : LimitedMatching_arcs_capacity p = map (edge_limit P) (rows G))
    by (simpl; rewrite (map_ext _ _ limit_is); now apply tabulate).
  assert (loads : LimitedMatching_nodes_capacity p = map (load_limit P) (nodes G))
    by now apply tabulate.
  split.
  - rewrite (f_equal2 (fun a b => new_Group a b) tails heads).
    rewrite limits, loads at 1. unfold py_joined, built. cbn -[G P]. now align.
  - intros e listed. rewrite (f_equal2 (@combine _ _) tails heads), combine_maps in sides.
    destruct (_ <? left)%nat; [discriminate|]. step sides as ? loop.
    destruct (each_row_passes _ _ _ _ loop e listed) as [row test], (in_range e listed)
      as [_ ?%is_node].
    cbv beta iota in test. destruct (_ || _) eqn:crossing; [discriminate|]. decide_tests. lia.
Qed.

Theorem check_limited_matching_sound optimum chosen claim :
  py_check_limited_matching p optimum chosen = Some claim ->
  best_matching P (column (Optimum_flow optimum) 0) (side_listed chosen) (Optimum_value optimum).
Proof.
  unfold py_check_limited_matching. intros done. step done as ? [-> sides]%reduce_matching_sound.
  step done as accepted [[best inside _ _ _] _]%check_flow_sound. step done as [] listed.
  rewrite (firstn_table _ false), enumerate_table, map_map in listed by (simpl in inside; lia).
  apply (matching_reduction P left sides _ _ _ _ best), (chosen_nodes_sound G _ _ _ listed).
Qed.

Theorem check_unbounded_matching_sound path network :
  py_check_unbounded_limited_matching p path = Some network -> unbounded_matching P.
Proof.
  unfold py_check_unbounded_limited_matching. intros done.
  step done as ? [-> sides]%reduce_matching_sound.
  exact (matching_unbounded P left sides (check_path_sound _ _ _ _ done)).
Qed.

End Matching.

Lemma open_edges p e : None = column (LimitedMatching_arcs_capacity (py_with_open_edges p)) None e.
Proof. symmetry. apply nth_repeat. Qed.
