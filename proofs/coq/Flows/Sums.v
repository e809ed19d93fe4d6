(** Finite sums of rationals.

    Every amount in these proofs is a rational number, and [==] is equality of rationals.
    This file also exports the parts of the standard library that all others use. *)

From Coq Require Export QArith Qminmax Qabs List Bool Lia Lqa.
Export ListNotations.
Open Scope Q_scope.

(** [sum term items] adds up [term x] for each [x] in [items], as often as it occurs. *)
Fixpoint sum {T : Type} (term : T -> Q) (items : list T) : Q :=
  match items with
  | [] => 0
  | x :: rest => term x + sum term rest
  end.

(** [amount] if the condition holds, and zero otherwise. *)
Definition only_if (condition : bool) (amount : Q) : Q := if condition then amount else 0.

(** * Facts about sums *)

Section Facts.
Context {T : Type}.
Implicit Types (F G : T -> Q) (l : list T).

Lemma sum_le F G l : (forall x, In x l -> F x <= G x) -> sum F l <= sum G l.
Proof. induction l; simpl; intros termwise; [lra | apply Qplus_le_compat; auto]. Qed.

Lemma sum_ext F G l : (forall x, In x l -> F x == G x) -> sum F l == sum G l.
Proof.
  intros termwise. apply Qle_antisym; apply sum_le; intros x listed.
  all: rewrite (termwise x listed); lra.
Qed.

Lemma sum_add F G l : sum (fun x => F x + G x) l == sum F l + sum G l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_sub F G l : sum (fun x => F x - G x) l == sum F l - sum G l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_opp F l : sum (fun x => - F x) l == - sum F l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale factor F l : sum (fun x => factor * F x) l == factor * sum F l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_app F l l' : sum F (l ++ l') == sum F l + sum F l'.
Proof. induction l; simpl; lra. Qed.

Lemma sum_filter (keep : T -> bool) F l :
  sum F (filter keep l) == sum (fun x => only_if (keep x) (F x)) l.
Proof. induction l as [|x l IH]; simpl; [|destruct (keep x); simpl]; lra. Qed.

Lemma sum_zero F l : (forall x, In x l -> F x == 0) -> sum F l == 0.
Proof. induction l; simpl; intros zero; [|rewrite IHl, zero by auto]; lra. Qed.

Lemma sum_nonneg F l : (forall x, In x l -> 0 <= F x) -> 0 <= sum F l.
Proof.
  intros nonneg. rewrite <- (sum_zero (fun _ => 0) l) by reflexivity. now apply sum_le.
Qed.

(** A sum of nonnegative terms is at least each of them. *)
Lemma term_le_sum F l x : (forall y, In y l -> 0 <= F y) -> In x l -> F x <= sum F l.
Proof.
  induction l as [|y l IH]; simpl; [tauto|]. intros nonneg [-> | listed].
  - assert (0 <= sum F l) by (apply sum_nonneg; auto). lra.
  - assert (0 <= F y) by auto. assert (F x <= sum F l) by auto. lra.
Qed.

(** If [G] is nowhere below [F], what it gains at one item it gains in the sum. *)
Lemma sum_gain F G l x : (forall y, In y l -> F y <= G y) -> In x l ->
  G x - F x <= sum G l - sum F l.
Proof.
  intros termwise listed. rewrite <- sum_sub.
  apply (term_le_sum (fun y => G y - F y)); [|assumption].
  intros y other%termwise. lra.
Qed.

(** A sum in which only the term of [x] can differ from zero. *)
Lemma sum_single F l x : NoDup l -> In x l -> (forall y, In y l -> y <> x -> F y == 0) ->
  sum F l == F x.
Proof.
  induction 1 as [|y l fresh _ IH]; simpl; [tauto|]. intros [-> | listed] others.
  - rewrite sum_zero; [lra|]. intros z listed. apply others; [auto | congruence].
  - rewrite IH, (others y) by (auto; congruence). lra.
Qed.

(** The number of items, as a rational. *)
Definition size l : Q := inject_Z (Z.of_nat (length l)).

Lemma size_nonneg l : 0 <= size l.
Proof. unfold size. rewrite <- (Zle_Qle 0). lia. Qed.

Lemma sum_const amount l : sum (fun _ => amount) l == size l * amount.
Proof.
  unfold size. induction l as [|x l IH]; [simpl; ring|].
  cbn [sum length]. rewrite IH, Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. ring.
Qed.

End Facts.

Lemma sum_map {T U} (f : T -> U) (F : U -> Q) l : sum F (map f l) = sum (fun x => F (f x)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_flat_map {T U} (f : T -> list U) (F : U -> Q) l :
  sum F (flat_map f l) == sum (fun x => sum F (f x)) l.
Proof. induction l; simpl; [|rewrite sum_app]; lra. Qed.

Lemma sum_swap {T U} (F : T -> U -> Q) l l' :
  sum (fun x => sum (F x) l') l == sum (fun y => sum (fun x => F x y) l) l'.
Proof.
  induction l as [|x l IH]; simpl.
  - symmetry. now apply sum_zero.
  - now rewrite sum_add, IH.
Qed.
