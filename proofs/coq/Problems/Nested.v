(** Nested closures: the best closed set for every factor by which revenues may be multiplied. *)

From ExactFlow Require Export Problems.Closure.

Record nested := Nested { requirements :> graph; revenue : nat -> Q; cost : nat -> Q }.

Definition values_at (P : nested) (lambda : Q) (v : nat) : Q := lambda * revenue P v - cost P v.

(** An answer gives each node the factor of its shell. [None] is infinite. *)
Definition shells_below (factor : nat -> option Q) (lambda : Q) (v : nat) : bool :=
  match factor v with Some finite => negb (Qle_bool lambda finite) | None => false end.

Record best_shells (P : nested) (factor : nat -> option Q) : Prop := {
  (** Whatever the factor, the shells below it are a best closure. *)
  shells_best : forall lambda, 0 < lambda ->
    best_closure P (values_at P lambda) (shells_below factor lambda);
  (** No shell is needless: no set is best both before its factor and after it. *)
  shells_needed : forall v at_v before after chosen,
    In v (nodes P) -> factor v = Some at_v -> 0 < before -> before < at_v -> at_v < after ->
    best_closure P (values_at P before) chosen -> ~ best_closure P (values_at P after) chosen
}.
