(** Maximum closure: choose nodes of the greatest total value, where one node may require others. *)

From ExactFlow Require Export Problems.Terms.

(** Row [e] says that node [from G e] requires node [to G e]. *)
Definition closed (G : graph) (chosen : nat -> bool) : Prop :=
  forall e, In e (rows G) -> chosen (from G e) = true -> chosen (to G e) = true.

Definition worth (G : graph) (values : nat -> Q) (chosen : nat -> bool) : Q :=
  sum (fun v => only_if (chosen v) (values v)) (nodes G).

(** The chosen set is closed, and no closed set is worth more. *)
Definition best_closure (G : graph) (values : nat -> Q) (chosen : nat -> bool) : Prop :=
  closed G chosen /\ forall other, closed G other -> worth G values other <= worth G values chosen.

(** The chosen set holds every best closure if [largest], and otherwise lies within each. *)
Definition extreme_closure (G : graph) (values : nat -> Q) (largest : bool)
    (chosen : nat -> bool) : Prop :=
  forall other v, best_closure G values other -> In v (nodes G) ->
  if largest then other v = true -> chosen v = true else chosen v = true -> other v = true.
