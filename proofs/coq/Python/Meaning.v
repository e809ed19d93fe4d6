(** What the translated subset of Python means.

    This file is trusted, together with the translator, whose output uses nothing else but Coq's
    standard library. [proofs/harness/test_meaning.py] compares the two with CPython.

    - An [int] is a [nat]. The translator allows no operation that could make one negative.
    - An [Amount], which is an [int] or a [Fraction], is a [Q]. No operation tells the two apart.
    - [T | None] is [option T], so an infinite capacity is [None].
    - Lists, sets and iterators are lists. The translator sees to it that no list changes while it
      has two names, and that no iterator is used twice.
    - A computation that may raise has the type [option T]. [None] stands for any exception. *)

From Coq Require Export Arith.
From ExactFlow Require Export Flows.Sums.

(** * Exceptions *)

Definition and_then {A B} (first : option A) (rest : A -> option B) : option B :=
  match first with Some result => rest result | None => None end.

Notation "'let*' x ':=' first 'in' rest" := (and_then first (fun x => rest))
  (at level 200, x pattern, first at level 200, rest at level 200).

(** A string, and a function that names nodes. Only the wording of a rejection depends on them. *)
Definition text := unit.
Definition naming := unit.

Definition is_none {A} (x : option A) : bool := match x with None => true | Some _ => false end.

(** * Numbers *)

(** An [int] where an [Amount] is wanted. *)
Definition amount_of (n : nat) : Q := inject_Z (Z.of_nat n).

Definition Qlt_bool (x y : Q) : bool := negb (Qle_bool y x).

(** The truth of an amount. *)
Definition nonzero (x : Q) : bool := negb (Qeq_bool x 0).

(** [x.numerator] and [x.denominator], in lowest terms. *)
Definition numerator (x : Q) : Q := inject_Z (Qnum (Qred x)).
Definition denominator (x : Q) : Q := inject_Z (Zpos (Qden (Qred x))).

(** * Lists *)

(** [x in items], and [one == other]. *)
Definition is_among (x : nat) (items : list nat) : bool := existsb (Nat.eqb x) items.
Definition equal_lists (one other : list nat) : bool :=
  if list_eq_dec Nat.eq_dec one other then true else false.

(** [sum], [all] and [any]. *)
Definition sum_of (amounts : list Q) : Q := sum (fun x => x) amounts.
Definition all_of (truths : list bool) : bool := forallb (fun x => x) truths.
Definition any_of (truths : list bool) : bool := existsb (fun x => x) truths.

(** [items[index] = x]. *)
Fixpoint set_item {A} (items : list A) (index : nat) (x : A) : option (list A) :=
  match items, index with
  | [], _ => None
  | _ :: rest, O => Some (x :: rest)
  | first :: rest, S earlier => let* changed := set_item rest earlier x in Some (first :: changed)
  end.

(** [rows[index].append(x)]. *)
Definition append_at {A} (rows : list (list A)) (index : nat) (x : A) : option (list (list A)) :=
  let* row := nth_error rows index in set_item rows index (row ++ [x]).

(** * Iterators

    [range(n)] is [seq 0 n]. *)

Definition enumerate {A} (items : list A) : list (nat * A) := combine (seq 0 (length items)) items.

(** [zip(one, other, strict=True)]. Without [strict], it is [combine]. *)
Definition zip_strict {A B} (one : list A) (other : list B) : option (list (A * B)) :=
  if length one =? length other then Some (combine one other) else None.

Definition compress {A} (items : list A) (marks : list bool) : list A :=
  map fst (filter snd (combine items marks)).

(** * Loops

    The state of a loop is the tuple of the variables that its body changes. *)

(** A loop whose body cannot raise. *)
Definition fold {A State} (items : list A) (state : State) (body : A -> State -> State) : State :=
  fold_left (fun state item => body item state) items state.

(** A loop whose body may raise. *)
Fixpoint for_each {A State} (items : list A) (state : State) (body : A -> State -> option State) :=
  match items with
  | [] => Some state
  | item :: rest => let* next := body item state in for_each rest next body
  end.

(** Comprehensions that may raise. The others are [map] and [flat_map]. *)
Fixpoint map_or_raise {A B} (f : A -> option B) (items : list A) : option (list B) :=
  match items with
  | [] => Some []
  | item :: rest =>
      let* first := f item in let* others := map_or_raise f rest in Some (first :: others)
  end.

Definition flat_map_or_raise {A B} (f : A -> option (list B)) (items : list A) : option (list B) :=
  let* parts := map_or_raise f items in Some (concat parts).
