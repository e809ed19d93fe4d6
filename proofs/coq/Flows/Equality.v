(** Types whose values can be told apart by computation. Any such type can name nodes. *)

From Coq Require Import Arith NArith ZArith Bool.

Class Comparable (T : Type) := eq_dec : forall x y : T, {x = y} + {x <> y}.

(** [same x y] is [true] exactly if [x = y]. *)
Definition same {T} `{Comparable T} (x y : T) : bool := if eq_dec x y then true else false.

Lemma same_spec {T} `{Comparable T} (x y : T) : reflect (x = y) (same x y).
Proof. unfold same. destruct (eq_dec x y); now constructor. Qed.

Lemma same_refl {T} `{Comparable T} (x : T) : same x x = true.
Proof. now destruct (same_spec x x). Qed.

Lemma same_true {T} `{Comparable T} (x y : T) : same x y = true <-> x = y.
Proof. now destruct (same_spec x y). Qed.

Lemma same_eq {T} `{Comparable T} (x y : T) : same x y = true -> x = y.
Proof. apply same_true. Qed.

Lemma same_false {T} `{Comparable T} (x y : T) : same x y = false <-> x <> y.
Proof. now destruct (same_spec x y). Qed.

#[global] Instance comparable_nat : Comparable nat := Nat.eq_dec.
#[global] Instance comparable_N : Comparable N := N.eq_dec.
#[global] Instance comparable_Z : Comparable Z := Z.eq_dec.
#[global] Instance comparable_positive : Comparable positive := Pos.eq_dec.
#[global] Instance comparable_bool : Comparable bool := bool_dec.

#[global] Instance comparable_pair {T U} `{Comparable T} `{Comparable U} : Comparable (T * U).
Proof. intros x y. decide equality. Defined.

#[global] Instance comparable_sum {T U} `{Comparable T} `{Comparable U} : Comparable (T + U).
Proof. intros x y. decide equality. Defined.

#[global] Instance comparable_option {T} `{Comparable T} : Comparable (option T).
Proof. intros x y. decide equality. Defined.
