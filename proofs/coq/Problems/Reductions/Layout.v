(** Networks whose arcs have names.

    A reduction lays out its arcs in groups: one for each row, one for each node, and so on. Here a
    network is a list of names and a function [arc_of], and a flow is a function of the name. That
    spares the proofs all arithmetic with positions. [optimal_by_name] is the way in. *)

From Coq Require Import FinFun.
From ExactFlow Require Export Flows.Duality Problems.Terms.

(** * Lists and sums *)

Lemma is_node G v : In v (nodes G) <-> (v < node_count G)%nat.
Proof. unfold nodes. rewrite in_seq. lia. Qed.

Lemma is_row G e : In e (rows G) <-> (e < row_count G)%nat.
Proof. unfold rows. rewrite in_seq. lia. Qed.

Lemma NoDup_app {T} (l l' : list T) :
  NoDup l -> NoDup l' -> (forall x, In x l -> ~ In x l') -> NoDup (l ++ l').
Proof.
  induction 1 as [|x l fresh _ IH]; simpl; intros distinct apart; [assumption|].
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

(** Proves that groups of names, each with its own constructor, hold no name twice. *)
Ltac distinct_names :=
  repeat apply NoDup_app;
  try (apply Injective_map_NoDup;
       [now intros ? ? [=] | try apply NoDup_filter; try apply seq_NoDup]);
  try (intros ? (? & <- & _)%in_map_iff; rewrite ?in_app_iff, ?in_map_iff; intuition idtac;
       match goal with H : exists _, _ |- _ => now destruct H as (? & [=] & _) end).

Lemma in_both {T U} (l : list T) (l' : list U) name :
  In name (map inl l ++ map inr l') <-> match name with inl x => In x l | inr y => In y l' end.
Proof.
  rewrite in_app_iff, !in_map_iff. split; [|destruct name; eauto].
  now intros [(? & <- & ?) | (? & <- & ?)].
Qed.

Lemma NoDup_both {T U} (l : list T) (l' : list U) :
  NoDup l -> NoDup l' -> NoDup (map inl l ++ map inr l').
Proof. intros. now distinct_names. Qed.

Lemma sum_both {T U} (term : T + U -> Q) l l' :
  sum term (map inl l ++ map inr l')
    == sum (fun x => term (inl x)) l + sum (fun y => term (inr y)) l'.
Proof. now rewrite sum_app, !sum_map. Qed.

#[global] Instance only_if_proper : Proper (eq ==> Qeq ==> Qeq) only_if.
Proof. now intros [|] ? <- ? ? ?. Qed.

Lemma only_if_sum {T} condition (term : T -> Q) l :
  only_if condition (sum term l) == sum (fun x => only_if condition (term x)) l.
Proof. destruct condition; [reflexivity | symmetry; now apply sum_zero]. Qed.

Lemma sum_at_node G (term : nat -> Q) v : In v (nodes G) ->
  sum (fun u => only_if (same u v) (term u)) (nodes G) == term v.
Proof.
  intros listed. rewrite (sum_single _ _ v), same_refl; [easy | apply seq_NoDup | easy |].
  intros u _ other%same_false. now rewrite other.
Qed.

(** A sum over items can be taken node by node, if each item has its place at a node. *)
Lemma sum_by_nodes {T} G (place : T -> nat) (keep : nat -> bool) (term : T -> Q) items :
  (forall x, In x items -> In (place x) (nodes G)) ->
  sum (fun x => only_if (keep (place x)) (term x)) items ==
  sum (fun v => only_if (keep v) (sum (fun x => only_if (same (place x) v) (term x)) items))
      (nodes G).
Proof.
  intros placed. symmetry. erewrite sum_ext by (intros; apply only_if_sum).
  rewrite sum_swap. apply sum_ext. intros x listed%placed.
  rewrite <- (sum_at (fun v => only_if (keep v) (term x)) (place x) (nodes G))
    by (assumption || apply seq_NoDup).
  apply sum_ext. intros v _. now destruct (keep v), (same (place x) v).
Qed.

Lemma fits_le x y limit : x <= y -> fits y limit -> fits x limit.
Proof. destruct limit; simpl; lra || easy. Qed.

#[global] Instance fits_proper : Proper (Qeq ==> eq ==> iff) fits.
Proof. intros x y equal limit ? <-. split; apply fits_le; lra. Qed.

Lemma add_up_to_app limits more total rest :
  add_up_to limits total -> add_up_to more rest -> add_up_to (limits ++ more) (total + rest).
Proof. unfold add_up_to. rewrite in_app_iff, sum_app. intuition lra. Qed.

#[global] Instance add_up_to_proper : Proper (eq ==> Qeq ==> iff) add_up_to.
Proof. intros limits ? <- x y equal. unfold add_up_to. now rewrite equal. Qed.

Lemma add_up_selected {T} (limit : T -> option Q) (keep : T -> bool) items :
  (forall x, In x items -> keep x = true -> limit x <> None) ->
  add_up_to (map limit (filter keep items))
            (sum (fun x => only_if (keep x) (finite_part (limit x))) items).
Proof.
  intros finite. split; [|now rewrite sum_map, sum_filter].
  intros (x & infinite & [listed kept]%filter_In)%in_map_iff. now apply (finite x).
Qed.

(** Decides each comparison of two numbers in the goal, and drops the cases that cannot be. *)
Ltac compare_nodes :=
  repeat match goal with
  | |- context [(?u <? ?v)%nat] => destruct (Nat.ltb_spec u v); try lia
  | |- context [@same nat _ ?u ?v] => destruct (same_spec u v); try lia
  end.

Lemma map_amount_at {T} `{Comparable T} (layout : list T) amounts :
  NoDup layout -> length layout = length amounts -> map (amount_at layout amounts) layout = amounts.
Proof.
  intros distinct. revert amounts.
  induction distinct as [|x l fresh _ IH]; intros [|amount amounts] [=]; [reflexivity|].
  simpl. rewrite same_refl. f_equal. rewrite <- (IH amounts) at 1 by assumption.
  apply map_ext_in. intros y listed. destruct (same_spec x y); congruence.
Qed.

(** * Flows and cuts by name *)

Record layout (name : Type) := Layout {
  names : list name;
  arc_of : name -> arc nat;
  start : nat;
  finish : nat
}.
Arguments Layout {name}. Arguments names {name}. Arguments arc_of {name}.
Arguments start {name}. Arguments finish {name}.

Section ByName.
Context {name : Type} `{Comparable name} (L : layout name).
Implicit Types (f : name -> Q) (side : nat -> bool).

Definition laid_out : network nat := Network (map (arc_of L) (names L)) (start L) (finish L).

(** What enters [v], less what leaves it. *)
Definition balance f (v : nat) : Q := sum (fun i => gain v (arc_of L i) (f i)) (names L).

Record flows f : Prop := {
  flows_within : forall i, In i (names L) -> within (arc_of L i) (f i);
  flows_conserved : forall v, v <> start L -> v <> finish L -> balance f v == 0
}.

(** No infinite arc leaves the side, and the others that do have this total capacity. *)
Record lets_out side (total : Q) : Prop := {
  out_finite : forall i, In i (names L) -> leaves side (arc_of L i) = true ->
    capacity (arc_of L i) <> None;
  out_total : sum (fun i => only_if (leaves side (arc_of L i))
                                    (finite_part (capacity (arc_of L i)))) (names L) == total
}.

(** A finite cut of that capacity. *)
Record cuts side (total : Q) : Prop := {
  cuts_start : side (start L) = true;
  cuts_finish : side (finish L) = false;
  cuts_total :> lets_out side total
}.

Lemma excess_by_name f v : excess (arcs laid_out) (map f (names L)) v = balance f v.
Proof. unfold excess, balance. simpl. induction (names L); simpl; congruence. Qed.

Lemma flows_iff f : is_flow laid_out (map f (names L)) <-> flows f.
Proof.
  assert (bounds : Forall2 within (arcs laid_out) (map f (names L)) <->
                   Forall (fun i => within (arc_of L i) (f i)) (names L)).
  { simpl. induction (names L); split; inversion 1; constructor; tauto. }
  rewrite Forall_forall in bounds.
  split; intros [bounded conserved]; split; try (now apply bounds); intros v.
  - rewrite <- excess_by_name. apply conserved.
  - rewrite excess_by_name. apply conserved.
Qed.

Lemma flow_by_name flow : NoDup (names L) -> is_flow laid_out flow ->
  flows (amount_at (names L) flow) /\
  balance (amount_at (names L) flow) (finish L) = value laid_out flow.
Proof.
  intros distinct feasible. rewrite <- flows_iff, <- excess_by_name, map_amount_at; try easy.
  rewrite <- (map_length (arc_of L)). destruct feasible as [bounded _]. simpl in bounded.
  induction bounded; simpl; congruence.
Qed.

Lemma cuts_iff side total :
  cuts side total <-> is_cut laid_out side /\ cut_capacity (arcs laid_out) side == total.
Proof.
  unfold cut_capacity. simpl. rewrite sum_map. split.
  - intros [? ? [finite ?]]. repeat split; try assumption. intros a (i & <- & ?)%in_map_iff. auto.
  - intros [[? ? finite] ?]. repeat split; try assumption. intros i ?. now apply finite, in_map.
Qed.

Lemma flow_le_cut f side total : flows f -> cuts side total -> balance f (finish L) <= total.
Proof.
  intros feasible%flows_iff [cut <-]%cuts_iff. rewrite <- excess_by_name.
  exact (weak_duality _ _ _ feasible cut).
Qed.

(** All arcs end below [count]. *)
Definition ends_below (count : nat) : Prop :=
  forall i, In i (names L) -> (tail (arc_of L i) < count /\ head (arc_of L i) < count)%nat.

(** Put a price on each node. The balances are worth what the flow gains along the arcs. *)
Lemma priced_balance (price : nat -> Q) f count : ends_below count ->
  sum (fun v => price v * balance f v) (seq 0 count) ==
  sum (fun i => (price (head (arc_of L i)) - price (tail (arc_of L i))) * f i) (names L).
Proof.
  intros inside. erewrite sum_ext by (intros; now rewrite <- excess_by_name).
  rewrite priced_excess; [| apply seq_NoDup |].
  - simpl. clear inside. induction (names L); simpl; lra.
  - intros a (i & <- & ?%inside)%in_map_iff. rewrite !in_seq. lia.
Qed.

Lemma balance_beyond_ends f count v : ends_below count -> (count <= v)%nat -> balance f v == 0.
Proof.
  intros inside beyond. apply sum_zero. intros i ?%inside. unfold gain. compare_nodes. simpl. lra.
Qed.

(** A flow and a cut of equal amounts. By [flow_le_cut] they are optimal. *)
Record solves f side (total : Q) : Prop := {
  solves_flow : flows f;
  solves_value : balance f (finish L) == total;
  solves_cut : cuts side total
}.

Theorem optimal_by_name flow side total : NoDup (names L) ->
  optimal laid_out flow side total -> solves (amount_at (names L) flow) side total.
Proof.
  intros distinct [[feasible _] [cut _] flow_total cut_total].
  destruct (flow_by_name flow distinct feasible) as [? same_value].
  split; [assumption | now rewrite same_value | now apply cuts_iff].
Qed.

Theorem unbounded_by_name : NoDup (names L) -> unbounded laid_out ->
  forall bound, exists f, flows f /\ bound < balance f (finish L).
Proof.
  intros distinct limitless bound. destruct (limitless bound) as (flow & feasible & large).
  destruct (flow_by_name flow distinct feasible) as [? same_value]. rewrite <- same_value in large.
  eauto.
Qed.

End ByName.
