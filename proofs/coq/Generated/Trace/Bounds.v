(* Translated from exactflow_check.trace.bounds by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.

Record py_Scale := new_Scale {
  Scale_accuracy : Q;
  Scale_gamma : Q;
  Scale_abundance : Q;
  Scale_depth : Q
}.

Definition py_scale_of (size' : Q) (accuracy' : Q) : py_Scale :=
  (let gamma' := (4%Q * (size' ^ 2)%Q)%Q in
   (new_Scale accuracy' gamma' (gamma' * accuracy')%Q (gamma' ^ 5)%Q)).

Definition py_at_least (bound' : (option Q)) (amount' : Q) : bool :=
  match bound' with | None => true | Some bound' => (Qle_bool amount' bound') end.

Definition py_is_abundant (scale' : py_Scale) (room' : (option Q)) : bool :=
  match room' with | None => true | Some room' => (Qle_bool (Scale_abundance scale') room') end.

Definition py_is_small (scale' : py_Scale) (room' : Q) : bool := (Qlt_bool (room' * (Scale_depth scale'))%Q (Scale_accuracy scale')).

Definition py_has_gap (scale' : py_Scale) (room' : (option Q)) (safe' : (option Q)) : bool :=
  match room' with
  | None => true
  | Some room' =>
    match safe' with
    | None => false
    | Some safe' =>
      (Qle_bool (2%Q * (Scale_accuracy scale'))%Q ((room' - safe')%Q * ((Scale_gamma scale') ^ 2)%Q)%Q)
    end
  end.

Definition py_small_loss (size' : Q) (largest_small' : Q) : Q := ((size' ^ 2)%Q * largest_small')%Q.

Definition py_solver_loss (arcs' : Q) (bottleneck' : Q) : Q := (arcs' * bottleneck')%Q.

Definition py_accuracy_after (size' : Q) (loss' : Q) : Q := ((2%Q * (size' ^ 2)%Q)%Q * loss')%Q.

Definition py_is_accurate (scale' : py_Scale) (solver' : Q) : bool := (Qle_bool (solver' * (Scale_depth scale'))%Q (Scale_accuracy scale')).

Definition py_falls_enough (scale' : py_Scale) (next_accuracy' : Q) : bool :=
  (Qle_bool (next_accuracy' * ((Scale_gamma scale') ^ 3)%Q)%Q (Scale_accuracy scale')).

Definition py_overshoot (accuracy' : Q) (gain' : Q) (safe' : (option Q)) : Q :=
  match safe' with
  | None => (gain' - accuracy')%Q
  | Some safe' =>
    (if (Qlt_bool accuracy' safe') then (gain' - accuracy')%Q else (gain' - safe')%Q)
  end.

Definition py_old_arc_near (scale' : py_Scale) (excess' : Q) : bool :=
  (Qle_bool (excess' * ((Scale_gamma scale') ^ 2)%Q)%Q (Scale_accuracy scale')).

Definition py_new_arc_near (scale' : py_Scale) (gain' : Q) : bool := (Qle_bool gain' (3%Q * (Scale_accuracy scale'))%Q).

Definition py_old_arc_nearer (scale' : py_Scale) (excess' : Q) : bool :=
  (Qle_bool (excess' * ((Scale_gamma scale') ^ 3)%Q)%Q (Scale_accuracy scale')).

Definition py_new_arc_nearer (scale' : py_Scale) (gain' : Q) : bool := (Qle_bool gain' (2%Q * (Scale_accuracy scale'))%Q).

Definition py_shortcut_budget (accuracy' : Q) : Q := (4%Q * accuracy')%Q.

Definition py_is_slight (loss' : Q) (room' : Q) : bool := (Qlt_bool room' (2%Q * loss')%Q).

Definition py_moved_by_merges (next_accuracy' : Q) (merges' : Q) : Q := ((4%Q * next_accuracy')%Q * merges')%Q.

Definition py_safe_fits (room' : (option Q)) (safe' : (option Q)) : bool :=
  match safe' with
  | None => (is_none room')
  | Some safe' => ((Qle_bool 0%Q safe') && (py_at_least room' safe'))
  end.

Definition py_undone_on (backward' : bool) (sent' : Q) (growth' : Q) : Q := (if backward' then (growth' - sent')%Q else (sent' - growth')%Q).

Definition py_safe_needed (loss' : Q) (next_accuracy' : Q) (undone' : Q) : Q := (Qmax loss' (Qmin next_accuracy' (undone' + loss')%Q)).

Definition py_safe_suffices (room' : (option Q)) (safe' : (option Q)) (needed' : Q) : bool :=
  ((py_at_least safe' needed') ||
    match room' with | None => false | Some room' => (py_at_least safe' room') end).

Definition py_safe_for_detours (safe' : (option Q)) (next_accuracy' : Q) : bool := (py_at_least safe' next_accuracy').
