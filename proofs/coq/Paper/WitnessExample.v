(** The premises of the lemmas on witness lists can hold.

    The list has the arcs of the path 0, 1, 2, 3, derives (0, 2) and (0, 3) from them, and has
    (2, 0) as a reverse arc. Loads of 5 on (0, 3) and 1 on (2, 0) leave 4, 4 and 5 on the path. *)

From ExactFlow Require Import Paper.WitnessLemmas.

Definition L := [Entry 0 3 2; Entry 2 3 3; Entry 2 0 0; Entry 0 2 1; Entry 1 2 2; Entry 0 1 1]%nat.
Definition is_reverse (ab : nat * nat) := same ab (2, 0)%nat.
Definition g (ab : nat * nat) := only_if (same ab (0, 3)%nat) 5 + only_if (is_reverse ab) 1.

Example valid : is_witness_list L.
Proof. vm_compute. repeat split; intuition congruence. Qed.

Example of_lemma_7_2 : is_path 0%nat [(0, 1); (1, 2); (2, 3)]%nat 3%nat.
Proof.
  enough (all_rooted : rooted L) by (apply (lemma_7_2 L valid all_rooted 0%nat 3%nat); now left).
  intros ab listed. left. repeat (destruct listed as [<- | listed]; [vm_compute; tauto|]).
  destruct listed.
Qed.

Example of_lemma_6_8 :
  Forall2 (fun ab amount => route_along_walks is_reverse L g ab == amount)
          (transitive_arcs L) [0; 5; 0; 0; 4; 4].
Proof.
  assert (valid_reverses is_reverse L) by (vm_compute; repeat split; intuition congruence).
  repeat apply Forall2_cons; [..| constructor]; now rewrite (lemma_6_8 L valid).
Qed.
