(** What each function of the checker's trace/bounds.py means, in the terms of the paper. *)

From ExactFlow Require Export Generated.Trace.Bounds Paper.Section4.

Lemma Qlt_bool_iff a b : Qlt_bool a b = true <-> a < b.
Proof. unfold Qlt_bool. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra. Qed.

Lemma at_least_means limit amount : py_at_least limit amount = true <-> fits amount limit.
Proof. destruct limit; simpl; [apply Qle_bool_iff | tauto]. Qed.

Lemma overshoot_means eps gain r : py_overshoot eps gain r == gain - capped r eps.
Proof.
  destruct r as [r|]; simpl; [|reflexivity]. pose proof (Qlt_bool_iff eps r).
  pose proof (Q.min_spec r eps).
  destruct (Qlt_bool eps r); intuition (easy || lra).
Qed.

Lemma safe_fits_means room r : py_safe_fits room r = true <-> fits 0 r /\ at_most r room.
Proof.
  destruct r; simpl; [now rewrite andb_true_iff, Qle_bool_iff, at_least_means | now destruct room].
Qed.

Lemma safe_suffices_means room r needed :
  py_safe_suffices room r needed = true -> fits needed r \/ at_most room r.
Proof.
  unfold py_safe_suffices. rewrite orb_true_iff, at_least_means.
  destruct room; [rewrite at_least_means; tauto | intuition easy].
Qed.

Lemma safe_needed_means delta eps undone r : fits (py_safe_needed delta eps undone) r <->
  fits delta r /\ (fits eps r \/ fits (undone + delta) r).
Proof.
  destruct r; simpl; [|tauto]. unfold py_safe_needed. now rewrite Q.max_lub_iff, Q.min_le_iff.
Qed.

Section Scale.
Variables n eps : Q.
Hypothesis some_nodes : 1 <= n.
Notation scale := (py_scale_of n eps).

Lemma gamma_means : Scale_gamma scale == Gamma n.
Proof. unfold Gamma. simpl. ring. Qed.

Lemma depth_means : Scale_depth scale == Gamma n ^ 5.
Proof. now rewrite <- gamma_means. Qed.

Lemma abundance_means : Scale_abundance scale == Gamma n * eps.
Proof. now rewrite <- gamma_means. Qed.

Lemma is_abundant_means room : py_is_abundant scale room = true <-> fits (Gamma n * eps) room.
Proof. rewrite <- abundance_means. apply at_least_means. Qed.

Lemma is_small_means room : py_is_small scale room = true <-> room < shrunk n 5 eps.
Proof.
  unfold py_is_small. rewrite Qlt_bool_iff, depth_means.
  pose proof (shrunk_le n some_nodes 5 eps room).
  change (Scale_accuracy scale) with eps. lra.
Qed.

Lemma in_band_means room : in_band n eps room <->
  py_is_abundant scale room = false /\ py_is_small scale (finite_part room) = false.
Proof.
  rewrite <- !not_true_iff_false, is_abundant_means, is_small_means. unfold in_band.
  destruct room; simpl; [lra | tauto].
Qed.

Lemma has_gap_means room r :
  py_has_gap scale room r = true <-> at_most (raised r (2 * shrunk n 2 eps)) room.
Proof.
  destruct room as [room|], r as [r|]; try easy. unfold py_has_gap.
  rewrite Qle_bool_iff, gamma_means.
  pose proof (shrunk_le n some_nodes 2 eps ((room - r) * (1 # 2))).
  change (Scale_accuracy scale) with eps.
  unfold at_most, raised, fits. lra.
Qed.

(** The form of each remaining comparison with a power of Γ. *)
Lemma scaled_means k amount :
  Qle_bool (amount * Scale_gamma scale ^ k) eps = true <-> amount <= shrunk n k eps.
Proof. now rewrite Qle_bool_iff, gamma_means, le_shrunk. Qed.

End Scale.
