(** The premises of the theorems can hold. Here they do, in one small step of a run.

    The instance has the nodes s = 0, t = 1, a = 2 and b = 3, so Γ = 64, and its ν is 4. Its pairs
    lead from s to a (capacity 5), from a to b (infinite), and twice from b to t (3 and 1). The
    first iterate sends 1. The step sends 3 more over two cover arcs from a to b, keeps one of them
    and drops the other, and merges a and b into the component of s. *)

From Coq Require Import Relations.
From ExactFlow Require Import Paper.SafetyRule Paper.BasicFlowLemmas Paper.AuxiliaryLemma.

(** * The data *)

Inductive link := sa | ab | bt | bt' | kept | dropped | a_to_s | b_to_s.

#[local] Instance link_comparable : Comparable link.
Proof. intros p q. decide equality. Defined.

#[local] Instance terminals : Terminals nat := { s := 0%nat; t := 1%nat; s_is_not_t := O_S 0 }.

#[local] Instance link_ends : Ends nat link := {
  lo p := match p with sa => 0 | ab | kept | dropped | a_to_s => 2 | bt | bt' | b_to_s => 3 end%nat;
  hi p := match p with sa => 2 | ab | kept | dropped => 3 | bt | bt' => 1 | _ => 0 end%nat
}.

Definition G := [sa; ab; bt; bt'].
Definition added := [kept; a_to_s; b_to_s].
Definition is_input p := match p with sa | ab | bt => true | _ => false end.

Definition u (e : arc link) : option Q :=
  match e with
  | (sa, true) => Some 5 | (bt, true) => Some 3 | (bt', true) => Some 1
  | (_, true) | (a_to_s, _) | (b_to_s, _) => None
  | (_, false) => Some 0
  end.

Definition x p := match p with sa | ab | bt => 1 | _ => 0 end.
Definition r e :=
  match e with
  | (sa, true) => Some 3
  | (sa, false) | (ab, false) => Some (1 # 2)
  | _ => residual u x e
  end.
Definition it := Iterate x r 4 (fun v : nat => v).

Definition delta := 1 # 2 ^ 21.
Definition x' p := match p with sa => 4 | ab | bt' => 1 | bt | kept => 3 | _ => 0 end.
Definition x_hat p := match p with kept => 3 - delta | dropped => delta | _ => x' p end.
Definition r' e :=
  match e with
  | (ab, _) => r e
  | (sa, _) | (kept, false) => Some (3 * delta)
  | _ => residual u x' e
  end.
Definition it' := Iterate x' r' (32 * delta) (fun v => match v with 2 | 3 => 0 | _ => v end%nat).

(** A maximum flow of [G] itself, and the minimum cut. *)
Definition best p := match p with sa | ab => 4 | _ => x' p end.
Definition side (v : nat) := negb (same v 1%nat).

(** * Checking by computation *)

(** [cases] takes the members of a concrete list one by one. [ending_with] gives a path's last
    arc. *)
Ltac evaluate := vm_compute; intuition (reflexivity || congruence).
Ltac cases listed := repeat (destruct listed as [<- | listed]); [.. | destruct listed].
Ltac arcwise := let listed := fresh in intros ? listed; cases listed; evaluate.
Ltac ending_with e :=
  refine (@reaches_step _ _ link_ends _ _ _ e _ _ _); [try apply reaches_start | evaluate ..].
Ltac by_arcs_and_nodes := split; [arcwise | intros [|[|[|[|v]]]]; evaluate].

Example x_is_a_flow : is_flow G u x.
Proof. by_arcs_and_nodes. Qed.

Example best_is_a_flow : is_flow G u best.
Proof. by_arcs_and_nodes. Qed.

Example nu_is_4 : is_nu G u 4.
Proof.
  split; [arcwise | exists best; split; [apply best_is_a_flow | reflexivity] |].
  intros y feasible. apply (flow_le_cut G u y side feasible). split; [reflexivity.. | arcwise].
Qed.

Example x_is_near : is_near_optimal G u 4 x.
Proof. split; [apply x_is_a_flow|]. exists 4. split; [apply nu_is_4 | evaluate]. Qed.

(** * Section 2 *)

Example of_theorem_2_1 : exists least, is_minimum_cut G u least /\ cut_capacity G u least == 4.
Proof. apply theorem_2_1; apply nu_is_4. Qed.

Example of_lemma_2_4 : is_nu G (residual u x) (4 - value G x).
Proof. apply lemma_2_4; [apply nu_is_4 | apply x_is_a_flow | apply nu_is_4]. Qed.

Example of_lemma_2_6 : is_safe G u x r.
Proof.
  apply (lemma_2_6 G u x r 4 nu_is_4 x_is_a_flow); [arcwise.. |].
  exists best. split; [split; [apply best_is_a_flow | apply nu_is_4] | arcwise].
Qed.

Example of_lemma_a_2 : 3 <= 4 /\ 4 <= size (arcs G) * 3.
Proof.
  apply (lemma_a_2 G u 4 3 nu_is_4). split; [evaluate | split; [right|]].
  - ending_with (bt, true). ending_with (ab, true). ending_with (sa, true).
  - intros other path. inversion path as [|e _ listed wide last].
    cases listed; simpl in wide; easy || lra.
Qed.

Example of_lemma_2_2 : exists y, approximates G u 100 y 0.
Proof.
  apply (lemma_2_2_existence G u 4); [repeat constructor; evaluate | apply nu_is_4 | reflexivity].
Qed.

(** * Section 4 *)

Lemma abundant_paths v w : reaches G (abundant 4 u x 4) v w -> v = w \/ v = 2%nat /\ w = 3%nat.
Proof.
  induction 1 as [|e _ IH listed used]; [now left|]. revert IH used. cases listed; evaluate.
Qed.

Lemma a_reaches_b : reaches G (abundant 4 u x 4) 2%nat 3%nat.
Proof. ending_with (ab, true). Qed.

Example it_is_valid : valid_iterate 4 u is_input G it.
Proof.
  split; [apply x_is_near | apply of_lemma_2_6 | arcwise | | split]; simpl root.
  - intros e e' listed listed' _ _. cases listed; try easy. cases listed'; easy.
  - reflexivity.
  - intros v. split; [intros ->; constructor | now intros [|[]]%abundant_paths].
  - intros v. split; [intros ->; constructor | now intros [|[]]%abundant_paths].
  - intros v w _ _. split; [intros ->; constructor|].
    induction 1 as [|e _ IH listed used]; [reflexivity|]. revert used. cases listed; evaluate.
Qed.

Example of_proposition_4_2 : ~ reaches G (abundant 4 u x 4) s t.
Proof. apply proposition_4_2; [evaluate.. | apply x_is_near]. Qed.

Example of_lemma_4_3 : abundant 4 u x' 1 (ab, true).
Proof. apply (lemma_4_3 4 u) with x 4; evaluate. Qed.

Example of_lemma_4_4 : is_admissible G u [kept].
Proof.
  apply (lemma_4_4 4) with x 4; [evaluate.. | apply x_is_near | arcwise |].
  intros e listed. cases listed; [intros _; apply a_reaches_b | easy].
Qed.

(** Lemma 4.8 has three cases, and each occurs. *)
Example of_lemma_4_8 :
  (essential 4 u it (sa, true) /\ gap 4 u it (sa, true)) /\
  (essential 4 u it (bt, true) /\ ~ gap 4 u it (bt, true) /\ boundary is_input it (bt, true)) /\
  (essential 4 u it (bt', true) /\ ~ gap 4 u it (bt', true) /\ ~ boundary is_input it (bt', true)).
Proof. split; [|split]; evaluate. Qed.

Example of_lemma_4_10 : free 4 u x' (accuracy it') (sa, true).
Proof.
  apply (lemma_4_10 4 G u) with (added := added) (it := it) (it' := it');
    [evaluate.. | | evaluate | evaluate].
  split; [evaluate | arcwise ..].
Qed.

(** * What a trace rests on *)

Example of_lemma_6_3 :
  exists y least amount, Network.optimal (auxiliary 4 G u it [(2, 3)%nat]) y least amount /\
  amount == 3.
Proof.
  destruct (lemma_6_3 4 G u is_input it [(2, 3)%nat] 4 0) as (y & least & amount & ? & [? ?] & _);
    [evaluate.. | apply it_is_valid | apply nu_is_4 | split | evaluate | evaluate | |].
  - intros v w [[= <- <-] | []]. apply a_reaches_b.
  - intros v w _ _ [-> | [-> ->]]%abundant_paths; [apply rt_refl | apply rt_step; now left].
  - intros e room listed _. cases listed; intros [= <-]; evaluate.
  - exists y, least, amount. split; [assumption | now apply Qle_antisym].
Qed.

Example of_safety_rule : is_safe (G ++ added) u x' r'.
Proof.
  assert (next_feasible : is_flow (G ++ added) u x') by by_arcs_and_nodes.
  apply (safety_rule 4 u G it added [dropped] it' x_hat delta 4);
    [evaluate | | evaluate.. | assumption | evaluate | by_arcs_and_nodes | evaluate | | |].
  - (* ν is still 4. *)
    split; [arcwise | now exists x' |].
    intros y feasible. apply (flow_le_cut _ u y side feasible). split; [reflexivity.. | arcwise].
  - (* The dropped arc follows an abundant one. *)
    intros p [<- | []]. split; [reflexivity | apply a_reaches_b].
  - (* The shortcuts. *)
    intros [|[|[|[|v]]]]; split; try apply reaches_start;
      [ending_with (a_to_s, true) | ending_with (a_to_s, false) |
       ending_with (b_to_s, true) | ending_with (b_to_s, false)].
  - (* The pair from a to b is left alone, and the others pass the rules. *)
    intros e listed. cases listed; first [right; solve [evaluate] | left; split; evaluate].
Qed.
