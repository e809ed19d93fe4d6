(** A procedure that replays a trace, and the proof that what it accepts is a run.

    The trace tells it what was chosen. It tests the premises of [step], and computes the next state
    with the very functions of Algorithm.v. *)

From ExactFlow Require Export Framework.Traces Framework.Proofs.Deciding.
From ExactFlow Require Import Framework.Proofs.Solution.

(** The choices of one iteration, with a maximum flow and a minimum cut of its auxiliary
    instance. *)
Record choices := Choices {
  chosen_cover : list (nat * nat);
  chosen_walks : list (pair * list (arc pair));
  chosen_y : list (pair * Q);
  chosen_bottleneck : Q;
  best_flow : list (pair * Q);
  best_side : list nat;
  chosen_order : list (arc pair);
  chosen_merges : list merge
}.

Fixpoint is_walkb (a b : nat) (path : list (arc pair)) : bool :=
  match path with
  | [] => same a b
  | e :: rest => same (tail e) a && is_walkb (head e) b rest
  end.

Lemma is_walkb_sound b path : forall a, is_walkb a b path = true -> is_walk a b path.
Proof. induction path; cbn [is_walkb is_walk]; intros ? passed; read passed; intuition. Qed.

Section Replaying.
Context `{Problem}.
Implicit Types (p : pair) (e : arc pair) (st : state) (m : merge) (chosen : choices).

Definition is_abundantb st : arc pair -> bool := abundantb n u (flows st) (eps st).

Lemma is_abundantb_true st e : is_abundantb st e = true <-> is_abundant st e.
Proof. apply fitsb_true. Qed.

(** * The input *)

Definition is_zero (limit : option Q) : bool :=
  match limit with Some (0 # 1) => true | _ => false end.

Definition normalb : bool :=
  (4 <=? node_count)%nat && forallb (fun e => fitsb 0 (u e)) (arcs input_graph) &&
  forallb (fun p => finiteb (u (p, true)) || finiteb (u (p, false))) input_graph &&
  is_zero (u (Input 0 1, true)) && is_zero (u (Input 0 1, false)) &&
  forallb (fun v => negb (finiteb (u (reverse (from_source v)))) &&
      negb (finiteb (u (reverse (to_sink v)))))
          (filter is_inner nodes).

Lemma normalb_sound : normalb = true -> Normal.
Proof.
  assert (zero : forall limit, is_zero limit = true -> limit = Some 0) by now intros [[[] []]|].
  unfold normalb. intros passed. read passed.
  destruct passed as [[[[[? nonneg] one_way] ?] ?] returns]. split; auto.
  - intros e ?. now apply fitsb_true, nonneg.
  - intros p passed%one_way. now read passed.
  - intros v ? ?. specialize (returns v). rewrite filter_In in returns.
    destruct (u (reverse (from_source v))), (u (reverse (to_sink v))); now try discriminate returns.
Qed.

(** * The cover and y *)

Definition essential_roots st : list nat :=
  nodup eq_dec (map (fun e =>
      roots st (tail e)) (filter (essentialb n u (iterate_of st)) (arcs (graph st)))).

Lemma in_essential_roots st v : In v (essential_roots st) <-> is_essential_root st v.
Proof.
  unfold essential_roots. rewrite nodup_In, in_map_iff. setoid_rewrite filter_In.
  split; intros [e ?]; exists e;
    pose proof (reflect_iff _ _ (essentialb_spec n u (iterate_of st) e)); tauto.
Qed.

Definition witnessedb st cover (walk : pair -> list (arc pair)) : bool :=
  distinct cover &&
  forallb (fun p => is_walkb (lo p) (hi p) (walk p) && distinct (walk p) &&
                    forallb (fun e => mem (fst e) (graph st) && is_abundantb st e &&
                        negb (is_shortcut (fst e))) (walk p))
          (as_pairs st cover).

Lemma witnessedb_sound st cover walk : witnessedb st cover walk = true -> witnessed st cover walk.
Proof.
  unfold witnessedb. intros passed. read passed. destruct passed as [? each]. split; trivial.
  - intros p passed%each. read passed. split; [apply is_walkb_sound|]; apply passed.
  - intros p e passed%each on_walk. read passed. apply passed in on_walk. read on_walk.
    now rewrite in_arcs, <- not_true_iff_false, <- is_abundantb_true.
Qed.

(** No abundant path leads to an essential root that the cover does not reach. *)
Definition completeb st cover : bool :=
  let queried := essential_roots st in
  let edges := edges_of pair_ends (graph st) (is_abundantb st) in
  forallb (fun a => let covered := reached cover a in
      cut_off edges a (filter (fun b => negb (mem b covered)) queried)) queried.

Lemma cover_is_correct st cover walk : witnessed st cover walk -> completeb st cover = true ->
  is_cover n (graph st) u (iterate_of st) cover.
Proof.
  unfold completeb. intros [_ walks large] passed. read passed. split.
  - intros a b listed. set (p := Extension (age st) a b).
    assert (is_pair : In p (as_pairs st cover)) by (apply in_map_iff; now exists (a, b)).
    apply (walk_reaches _ _ (walk p));
      [apply (walks p is_pair) | now intros e (? & ? & _)%(large p e is_pair)].
  - intros a b from%in_essential_roots%passed to%in_essential_roots path.
    apply reached_sound, mem_true.
    apply not_false_iff_true. intros missed. revert path.
    apply (cut_off_sound _ _ _ _ _ _ b from); [apply is_abundantb_true|].
    apply filter_In. now rewrite missed.
Qed.

Definition y_of chosen : pair -> Q := lookup 0 (chosen_y chosen).

Definition solvesb st chosen : bool :=
  let cover := chosen_cover chosen in
  let queried := essential_roots st in
  if mem s queried && mem t queried then
    witnessedb st cover (lookup [] (chosen_walks chosen)) && completeb st cover &&
    approximatesb (on_roots st) (auxiliary_graph st cover) (auxiliary_u st) (Gamma n ^ 5)
      (y_of chosen)
      (chosen_bottleneck chosen) (lookup 0 (best_flow chosen)) (fun v => mem v (best_side chosen))
  else
    match cover, chosen_y chosen, chosen_bottleneck chosen with [], [], 0 # 1 => true |
     _, _, _ => false end.

Lemma solvesb_sound st chosen : solvesb st chosen = true ->
  solves st (chosen_cover chosen) (lookup [] (chosen_walks chosen)) (y_of chosen)
    (chosen_bottleneck chosen).
Proof.
  unfold solvesb. destruct (_ && _) eqn:needed; [|apply not_true_iff_false in needed];
    rewrite andb_true_iff, !mem_true, !in_essential_roots in needed; intros passed.
  - read passed. destruct passed as [[?%witnessedb_sound ?] ?%approximatesb_sound], needed.
    constructor; eauto using cover_is_correct.
  - unfold y_of.
    destruct (chosen_cover chosen), (chosen_y chosen), (chosen_bottleneck chosen) as [[] []];
      try easy.
    now apply skipped.
Qed.

Definition is_orderb st cover (order : list (arc pair)) : bool :=
  let due := filter (fun p => negb (is_boundary (roots st) p)) (auxiliary_graph st cover) in
  distinct (map fst order) && forallb (fun p => mem p due) (map fst order) &&
  forallb (fun p => mem p (map fst order)) due.

Lemma is_orderb_sound st cover order : is_orderb st cover order = true -> is_order st cover order.
Proof.
  unfold is_orderb. intros passed. read passed. destruct passed as [[? only] all].
  split; [assumption|]. intros p.
  specialize (only p). specialize (all p). rewrite mem_true, filter_In, negb_true_iff in only, all.
  tauto.
Qed.

(** * Merges *)

Definition may_mergeb st m : bool :=
  mem (fst (link m)) (graph st) && same_list (moved m) (members (roots st) (removed_root st m)) &&
  same (into m) (roots st (head (link m))) && is_inner (removed_root st m) &&
  negb (same (removed_root st m) (into m)) &&
  (is_abundantb st (link m) || negb (two_way m) && same (into m) s) &&
  (is_abundantb st (reverse (link m)) || negb (two_way m) && same (into m) t) &&
  implb (is_inner (into m)) (length (moved m) <=? length (members (roots st) (into m)))%nat.

Lemma may_mergeb_true st m : may_mergeb st m = true <-> may_merge st m.
Proof.
  pose proof (in_arcs (graph st) (link m)). pose proof (not_true_iff_false (two_way m)).
  pose proof (is_abundantb_true st (link m)). pose proof (is_abundantb_true st (reverse (link m))).
  unfold may_mergeb. split.
  - intros passed. read passed. split; tauto.
  - intros []. pass. tauto.
Qed.

Fixpoint merge_all st (ms : list merge) : option state :=
  match ms with
  | [] => Some st
  | m :: later => if may_mergeb st m then
      merge_all (remove_root (removed_root st m) (into m) st) later else None
  end.

Lemma merge_all_sound ms st' : forall st, merge_all st ms = Some st' -> merged st ms st'.
Proof.
  induction ms as [|m ms IH]; cbn [merge_all]; intros st; [intros [= ->]; constructor|].
  destruct (may_mergeb st m) eqn:allowed; [|easy]. constructor; [now apply may_mergeb_true | auto].
Qed.

Definition no_merge_left st : bool :=
  forallb (fun e => let candidate :=
      Merge (members (roots st) (roots st (tail e))) (roots st (head e)) e in
                    negb (may_mergeb st (candidate true)) && negb (may_mergeb st (candidate false)))
          (arcs (graph st)).

Lemma no_merge_left_sound st m : no_merge_left st = true -> ~ may_merge st m.
Proof.
  unfold no_merge_left. intros passed allowed. read passed.
  pose proof allowed as [listed%passed members into _ _ _ _ _].
  apply may_mergeb_true in allowed. destruct m as [? ? e both]. unfold removed_root in members.
  cbn in members, into, listed.
  subst. read listed. destruct both; tauto.
Qed.

(** * Iterations *)

Definition replay_step st chosen : option (round * state) :=
  let cover := chosen_cover chosen in
  let ms := chosen_merges chosen in
  if solvesb st chosen && is_orderb st cover (chosen_order chosen) then
    let improved :=
      improve st cover (y_of chosen) (loss st cover (chosen_bottleneck chosen))
        (chosen_order chosen) in
    match merge_all improved ms with
    | Some st' =>
        if (if Qle_bool (eps improved) 0 then same (length ms) 0%nat else no_merge_left st')
        then Some (Round (in_use st cover (flows improved)) (lookup [] (chosen_walks chosen)) ms,
            st')
        else None
    | None => None
    end
  else None.

Theorem replay_step_sound st chosen one st' :
  replay_step st chosen = Some (one, st') -> step st one st'.
Proof.
  unfold replay_step. destruct (_ && _) eqn:premises; [|easy].
  apply andb_true_iff in premises as [how%solvesb_sound ordered%is_orderb_sound].
  set (improved := improve _ _ _ _ _). destruct (merge_all _ _) as [last|] eqn:all; [|easy].
  destruct (if Qle_bool _ _ then _ else _) eqn:complete; [|easy]. intros [= <- <-].
  apply (iteration _ _ _ _ _ _ _ _ how ordered). fold improved. split; [now apply merge_all_sound|].
  destruct (Qle_bool _ _) eqn:zero; [|apply not_true_iff_false in zero];
    rewrite Qle_bool_iff in zero; split; intros; try lra.
  - now apply length_zero_iff_nil, same_true.
  - now apply no_merge_left_sound.
Qed.

Definition gapb st e : bool :=
  let has_gapb e :=
    at_mostb (raised (safe_capacity st e) (2 * shrunk n 2 (eps st))) (residual u (flows st) e) in
  negb (same (roots st (tail e)) (roots st (head e))) && has_gapb e && has_gapb (reverse e).

Definition showsb st (seen : snapshot) : bool :=
  Qeq_bool (eps st) (seen_eps seen) && same_list (graph st) (input_graph ++ seen_added seen) &&
  forallb (fun p => Qeq_bool (flows st p) (lookup 0 (seen_flows seen) p)) (graph st) &&
  (Qle_bool (eps st) 0 ||
   same_list (map (roots st) nodes) (seen_roots seen) &&
   forallb (fun e => let r := lookup (Some 0) (seen_safe seen) e in let own := safe_capacity st e in
                     at_mostb own r && at_mostb r own) (arcs (graph st)) &&
   forallb (fun p => mem p (graph st) && gapb st (p, true)) (seen_gaps seen)).

Lemma showsb_sound st seen : showsb st seen = true -> shows st seen.
Proof.
  unfold showsb. intros passed. read passed. destruct passed as [[[? ?] same_flows] rest].
  do 2 (split; [assumption|]). split; [intros p ?; now apply Qeq_bool_iff, same_flows|].
  intros ?. destruct rest as [? | [[? same_safe] gaps]]; [lra|]. split; [assumption | split].
  - intros e passed%same_safe. now read passed.
  - intros p passed%gaps. unfold gapb in passed. read passed. now destruct passed as [? [[? ?] ?]].
Qed.

Fixpoint replay st (trace : list snapshot) (choice : list choices) {struct choice} :
  option (list round * state) :=
  match choice, trace with
  | [], [seen] => if showsb st seen && Qeq_bool (eps st) 0 then Some ([], st) else None
  | chosen :: choice', seen :: trace' =>
      if showsb st seen && negb (Qle_bool (eps st) 0) then
        match replay_step st chosen with
        | Some (one, st') => option_map (fun rest =>
              (one :: fst rest, snd rest)) (replay st' trace' choice')
        | None => None
        end
      else None
  | _, _ => None
  end.

Lemma replay_sound choice : forall st trace rounds last,
  replay st trace choice = Some (rounds, last) -> steps_through st trace rounds last.
Proof.
  induction choice as [|chosen choice IH]; intros st [|seen trace] rounds last; cbn [replay];
    try easy.
  - destruct trace; [|easy]. destruct (_ && _) eqn:passed; [|easy]. read passed.
    intros [= <- <-]. constructor; [apply showsb_sound|]; apply passed.
  - destruct (_ && _) eqn:passed; [|easy]. read passed. destruct passed as [?%showsb_sound ?].
    destruct (replay_step st chosen) as [[one st']|] eqn:next; [|easy].
    destruct (replay st' trace choice) as [[later final]|] eqn:rest; [|easy]. intros [= <- <-].
    apply through_more with st'; eauto using replay_step_sound. lra.
Qed.

Definition replays (forward : pair ->
  bool) (choice : list choices) trace (answer : list (pair * Q)) : bool :=
  normalb && forallb (fun p => finiteb (u (p, forward p))) input_graph &&
  match replay (initialize forward) trace choice with
  | Some (rounds, last) =>
      let result :=
        reroute rounds (flows last) in
        forallb (fun p => Qeq_bool (result p) (lookup 0 answer p)) input_graph
  | None => false
  end.

Theorem replays_is_run forward choice trace answer :
  replays forward choice trace answer = true -> is_run trace answer.
Proof.
  unfold replays.
  destruct (replay _ _ _) as [[rounds last]|] eqn:run; intros passed; read passed; [|easy].
  destruct passed as [[normal%normalb_sound finite] same_answer]. split; [assumption|].
  exists forward, rounds, last.
  split; [intros p ?; now apply finiteb_true, finite|]. split; [now apply replay_sound in run|].
  intros p ?. now apply Qeq_bool_iff, same_answer.
Qed.

End Replaying.
