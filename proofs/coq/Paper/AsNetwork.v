(** An instance of the paper is a network, and has the same flows and cuts.

    The network has both arcs of each pair. A net flow becomes a flow that uses one arc of each
    pair ([flow_as_network]), and any flow becomes a net flow of the same value
    ([flow_from_network]). So the paper's theorems and the checker's speak of the same thing. *)

From ExactFlow Require Flows.Network.
From ExactFlow Require Export Paper.Proofs.Facts.

Section AsNetwork.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variable u : arc pair -> option Q.
Implicit Types (G : list pair) (e : arc pair) (x : pair -> Q) (side : node -> bool).

Definition arcs_of G : list (Network.arc node) :=
  map (fun e => Network.Arc (tail e) (head e) (u e)) (arcs G).

Definition network_of G : Network.network node := Network.Network (arcs_of G) s t.

Definition amounts_of G x : list Q := map (fun e => Qmax 0 (net x e)) (arcs G).

(** * Cuts *)

Lemma nonnegative_as_network G : nonnegative G u -> Network.nonnegative (arcs_of G).
Proof. intros nonneg a (e & <- & listed)%in_map_iff. now apply nonneg. Qed.

Theorem cut_as_network G side : is_cut G u side <-> Network.is_cut (network_of G) side.
Proof.
  split; intros [has_s lacks_t finite]; split; trivial.
  - intros a (e & <- & listed)%in_map_iff. now apply finite.
  - intros e listed. apply (finite (Network.Arc (tail e) (head e) (u e))), in_map_iff. eauto.
Qed.

Theorem capacity_as_network G side : cut_capacity G u side = Network.cut_capacity (arcs_of G) side.
Proof. unfold Network.cut_capacity, arcs_of. now rewrite sum_map. Qed.

(** * From net flows to flows *)

Lemma excess_as_network G x v : Network.excess (arcs_of G) (amounts_of G x) v == excess G x v.
Proof.
  unfold Network.excess, excess. induction G as [|p G IH]; simpl; [reflexivity|].
  fold (arcs_of G) (amounts_of G x). rewrite IH. unfold Network.gain, tail, head, net. simpl.
  destruct (Q.max_spec 0 (x p)), (Q.max_spec 0 (- x p)), (same (hi p) v), (same (lo p) v); simpl;
    lra.
Qed.

Theorem flow_as_network G x : nonnegative G u -> is_flow G u x ->
  Network.is_flow (network_of G) (amounts_of G x) /\
  Network.value (network_of G) (amounts_of G x) == value G x.
Proof.
  intros nonneg [bounded conservation]. split; [split|]; [| |apply excess_as_network].
  - unfold nonnegative in nonneg. simpl. unfold arcs_of, amounts_of.
    induction (arcs G) as [|e rest IH]; simpl in *; constructor; [|auto].
    split; [apply Q.le_max_l|]. simpl. destruct (Q.max_dec 0 (net x e)) as [-> | ->]; auto.
  - intros v ? ?. simpl. rewrite excess_as_network. now apply conservation.
Qed.

(** * From flows to net flows *)

Definition carries (p : pair) (amount : Q) : Prop :=
  fits amount (u (p, true)) /\ fits (- amount) (u (p, false)).

Definition direction (v : node) (p : pair) : Q :=
  only_if (same (hi p) v) 1 - only_if (same (lo p) v) 1.

(** Each place in the list of pairs gets the difference of its two amounts. *)
Lemma net_rows G : forall amounts, Forall2 Network.within (arcs_of G) amounts ->
  exists rows, G = map fst rows /\ (forall row, In row rows -> carries (fst row) (snd row)) /\
    forall v, Network.excess (arcs_of G) amounts v ==
      sum (fun row => direction v (fst row) * snd row) rows.
Proof.
  induction G as [|p G IH]; intros amounts carried; [now exists []|].
  inversion_clear carried as [|? forth ? ? [? forth_fits] carried'].
  inversion_clear carried' as [|? back ? ? [? back_fits] carried].
  destruct (IH _ carried) as (rows & pairs & all_carry & excesses).
  exists ((p, forth - back) :: rows). split; [simpl; congruence | split].
  - intros row [<- | ?]; [|auto]. split; simpl; eapply fits_le; try eassumption; lra.
  - intros v. simpl. rewrite <- excesses. unfold Network.excess, Network.gain, direction. simpl.
    fold (arcs_of G). unfold tail, head. simpl.
    destruct (same (hi p) v), (same (lo p) v); simpl; lra.
Qed.

(** A pair that the list repeats gets the mean of its places. *)
Section Mean.
Variable rows : list (pair * Q).

Let places p := sum (fun row => only_if (same (fst row) p) 1) rows.
Let total p := sum (fun row => only_if (same (fst row) p) (snd row)) rows.
Definition mean p : Q := total p / places p.

Lemma places_positive row : In row rows -> 0 < places (fst row).
Proof.
  intros listed. eapply Qlt_le_trans; [|apply term_le_sum with (x := row); trivial].
  - cbv beta. now rewrite same_refl.
  - intros other _. now destruct (same _ _).
Qed.

Lemma mean_fits sign limit row : In row rows ->
  (forall other, In other rows -> fst other = fst row -> fits (sign * snd other) limit) ->
  fits (sign * mean (fst row)) limit.
Proof.
  intros listed%places_positive each. destruct limit as [limit|]; simpl in *; [|trivial].
  unfold mean, Qdiv. rewrite Qmult_assoc. apply Qle_shift_div_r; [assumption|].
  unfold total, places. rewrite <- !sum_scale. apply sum_le. intros other other_listed.
  destruct (same_spec (fst other) (fst row)) as [equal|]; simpl; [|lra].
  specialize (each other other_listed equal). lra.
Qed.

Lemma mean_sum (weight : pair -> Q) :
  sum (fun row => weight (fst row) * mean (fst row)) rows ==
    sum (fun row => weight (fst row) * snd row) rows.
Proof.
  set (share (row other : pair * Q) :=
         only_if (same (fst other) (fst row))
                 (weight (fst other) * snd other / places (fst other))).
  transitivity (sum (fun row => sum (share row) rows) rows); [|rewrite sum_swap]; apply sum_ext.
  - intros row _. unfold mean, total, Qdiv. rewrite (Qmult_comm (sum _ _)), <- !sum_scale.
    apply sum_ext. intros other _. unfold share, Qdiv.
    destruct (same_spec (fst other) (fst row)) as [->|]; simpl; ring.
  - intros other listed%places_positive.
    transitivity (weight (fst other) * snd other / places (fst other) * places (fst other));
      [|field; lra].
    unfold places at 2. rewrite <- sum_scale. apply sum_ext. intros row _. unfold share.
    destruct (same_spec (fst other) (fst row)), (same_spec (fst row) (fst other)); simpl;
      try congruence; ring.
Qed.

End Mean.

Theorem flow_from_network G amounts : Network.is_flow (network_of G) amounts ->
  exists x, is_flow G u x /\ value G x == Network.value (network_of G) amounts.
Proof.
  intros [carried conservation].
  destruct (net_rows G _ carried) as (rows & pairs & all_carry & excesses).
  assert (same_excess : forall v, excess G (mean rows) v == Network.excess (arcs_of G) amounts v).
  { intros v. rewrite excesses, <- mean_sum, pairs. unfold excess. rewrite sum_map. apply sum_ext.
    intros row _. unfold direction. destruct (same (hi _) v), (same (lo _) v); simpl; lra. }
  exists (mean rows). split; [split|]; [| |apply same_excess].
  - intros [p forwards] listed. rewrite in_arcs, pairs, in_map_iff in listed. simpl in listed.
    destruct listed as (row & <- & listed). set (sign := if forwards then 1 else -1).
    apply fits_le with (sign * mean rows (fst row));
      [destruct forwards; unfold net, sign; simpl; lra|].
    apply mean_fits; [assumption|]. intros other [? ?]%all_carry <-.
    destruct forwards; unfold sign; eapply fits_le; try eassumption; lra.
  - intros v ? ?. rewrite same_excess. now apply conservation.
Qed.

(** * Maximum flows *)

Theorem maximum_as_network G x :
  is_maximum_flow G u x -> Network.is_maximum_flow (network_of G) (amounts_of G x).
Proof.
  intros [feasible [nonneg _ largest]]. destruct (flow_as_network G x nonneg feasible) as [? worth].
  split; [assumption|]. intros other (y & ? & <-)%flow_from_network. rewrite worth. auto.
Qed.

End AsNetwork.
