(** The checker's bounds are the paper's.

    Each [py_] function is the translation of a function in exactflow_check/trace/bounds.py, which
    holds all the constants of the trace rules. These theorems are equivalences, so a constant that
    is changed there, in either direction, breaks one of them. The conditions for safety are the
    subject of Paper/SafetyRule.v. *)

From ExactFlow Require Export Paper.Proofs.Bounds.

Section Statements.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Variables (n : Q) (u : arc pair -> option Q) (it : iterate node pair).
Hypothesis some_nodes : 1 <= n.

Notation eps := (accuracy it).
Notation scale := (py_scale_of n eps).
Notation room := (residual u (flow it)).

(** Definitions 4.1 and 4.7, and gap arcs. *)
Theorem checker_arc_types e :
  (py_is_abundant scale (room e) = true <-> abundant n u (flow it) eps e) /\
  (py_is_abundant scale (room e) = false /\ py_is_small scale (finite_part (room e)) = false <->
   in_band n eps (room e)) /\
  (py_has_gap scale (room e) (safe it e) = true <-> has_gap n u it e).
Proof.
  split; [|split];
    [apply is_abundant_means | symmetry; now apply in_band_means | now apply has_gap_means].
Qed.

(** Definition 4.9, (A) and (B). *)
Theorem checker_successor G added it' :
  stays_near n G added it it' <->
  py_falls_enough scale (accuracy it') = true /\
  (forall e, In e (arcs G) ->
     let gain := net (flow it') e - net (flow it) e in
     py_old_arc_near scale (py_overshoot eps gain (safe it e)) = true) /\
  (forall e, In e (arcs added) -> py_new_arc_near scale (net (flow it') e) = true).
Proof.
  unfold py_falls_enough, py_old_arc_near, py_new_arc_near. cbv zeta.
  change (Scale_accuracy scale) with eps.
  setoid_rewrite (scaled_means n eps some_nodes). setoid_rewrite overshoot_means.
  setoid_rewrite Qle_bool_iff.
  split.
  - intros [falls old new]. repeat split; trivial. intros e ?%old. lra.
  - intros (falls & old & new). split; trivial. intros e ?%old. lra.
Qed.

(** The stronger bounds (B') of Lemma 6.2, and that of Lemma 6.6. *)
Theorem checker_stronger_bounds gain r :
  (py_old_arc_nearer scale (py_overshoot eps gain r) = true <->
   gain <= capped r eps + shrunk n 3 eps) /\
  (py_new_arc_nearer scale gain = true <-> gain <= 2 * eps) /\
  py_shortcut_budget eps == 4 * eps.
Proof.
  split; [|split]; [|apply Qle_bool_iff | reflexivity].
  unfold py_old_arc_nearer. rewrite (scaled_means n eps some_nodes), overshoot_means. lra.
Qed.

(** Algorithm 1: δ1, δ2 and the next ε. *)
Theorem checker_accuracies largest m bottleneck delta :
  py_small_loss n largest == n * n * largest /\
  py_solver_loss m bottleneck == m * bottleneck /\
  (py_is_accurate scale delta = true <-> delta <= shrunk n 5 eps) /\
  py_accuracy_after n delta == 2 * n * n * delta.
Proof.
  unfold py_small_loss, py_solver_loss, py_accuracy_after.
  split; [ring | split; [ring | split; [now apply (scaled_means n eps some_nodes 5) | ring]]].
Qed.

(** Algorithms 2 and 3: PostProcess fills an arc by less than 2δ, and RemoveRoot fills two arcs for
    each merge, by less than 2ε each. *)
Theorem checker_saturations delta amount merges :
  (py_is_slight delta amount = true <-> amount < 2 * delta) /\
  py_moved_by_merges eps merges == merges * (2 * (2 * eps)).
Proof. split; [apply Qlt_bool_iff | unfold py_moved_by_merges; ring]. Qed.

End Statements.
