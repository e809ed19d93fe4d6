(** Arithmetic with Γ and its powers. *)

From Coq Require Import Qpower.
From ExactFlow Require Export Paper.Iterates.

Section Thresholds.
Variable n : Q.
Hypothesis some_nodes : 1 <= n.

Lemma Gamma_large : 4 <= Gamma n.
Proof. unfold Gamma. nra. Qed.

Lemma Gamma_power_positive k : 0 < Gamma n ^ k.
Proof. apply Qpower_0_lt. pose proof Gamma_large. lra. Qed.

Lemma shrunk_scaled k eps : shrunk n k eps * Gamma n ^ k == eps.
Proof. pose proof (Gamma_power_positive k). unfold shrunk. field. lra. Qed.

(** A comparison with a threshold, without division. *)
Lemma le_shrunk k eps amount : amount <= shrunk n k eps <-> amount * Gamma n ^ k <= eps.
Proof.
  rewrite <- (shrunk_scaled k eps) at 2. now rewrite Qmult_le_r by apply Gamma_power_positive.
Qed.

Lemma shrunk_le k eps amount : shrunk n k eps <= amount <-> eps <= amount * Gamma n ^ k.
Proof.
  rewrite <- (shrunk_scaled k eps) at 2. now rewrite Qmult_le_r by apply Gamma_power_positive.
Qed.

Lemma shrunk_nonneg k eps : 0 <= eps -> 0 <= shrunk n k eps.
Proof. rewrite le_shrunk. lra. Qed.

Lemma shrunk_positive k eps : 0 < eps -> 0 < shrunk n k eps.
Proof. intros positive. apply Qnot_le_lt. rewrite shrunk_le. lra. Qed.

(** Each threshold is Γ times the next. *)
Lemma shrunk_ladder eps :
  Gamma n * shrunk n 1 eps == eps /\
  Gamma n * shrunk n 2 eps == shrunk n 1 eps /\
  Gamma n * shrunk n 3 eps == shrunk n 2 eps /\
  Gamma n * shrunk n 4 eps == shrunk n 3 eps /\
  Gamma n * shrunk n 5 eps == shrunk n 4 eps.
Proof. pose proof Gamma_large. unfold shrunk. repeat split; field; lra. Qed.

Lemma shrunk_2_le eps : 0 <= eps -> shrunk n 2 eps <= eps.
Proof.
  intros nonneg. pose proof Gamma_large. destruct (shrunk_ladder eps) as (? & ? & _).
  pose proof (shrunk_nonneg 1 eps nonneg). pose proof (shrunk_nonneg 2 eps nonneg). nra.
Qed.

Lemma shrunk_3_le eps : 0 <= eps -> 4 * shrunk n 3 eps <= shrunk n 2 eps.
Proof.
  intros nonneg. pose proof Gamma_large. destruct (shrunk_ladder eps) as (_ & _ & ? & _).
  pose proof (shrunk_nonneg 3 eps nonneg). nra.
Qed.

End Thresholds.
