(** Everyday facts about pairs, net flows, cuts and paths. *)

From ExactFlow Require Flows.Duality.
From ExactFlow Require Export Paper.Instance.

Section Facts.
Context {node pair : Type} `{Ends node pair} `{Terminals node} `{Comparable node}.
Implicit Types (G : list pair) (e : arc pair) (u r : arc pair -> option Q) (x y : pair -> Q).
Implicit Types (side : node -> bool) (usable : arc pair -> Prop) (f g : arc pair -> Q).

(** * Arcs *)

Lemma in_arcs G e : In e (arcs G) <-> In (fst e) G.
Proof.
  unfold arcs. rewrite in_flat_map. split.
  - now intros (p & listed & [<- | [<- | []]]).
  - destruct e as [p []]; exists p; simpl; auto.
Qed.

Lemma arcs_app G G' : arcs (G ++ G') = arcs G ++ arcs G'.
Proof. apply flat_map_app. Qed.

Lemma in_arcs_app G G' e : In e (arcs (G ++ G')) <-> In e (arcs G) \/ In e (arcs G').
Proof. now rewrite arcs_app, in_app_iff. Qed.

Lemma in_arcs_reverse G e : In e (arcs G) -> In (reverse e) (arcs G).
Proof. now rewrite !in_arcs. Qed.

Lemma reverse_reverse e : reverse (reverse e) = e.
Proof. now destruct e as [p []]. Qed.

Lemma tail_reverse e : tail (reverse e) = head e.
Proof. now destruct e as [p []]. Qed.

Lemma head_reverse e : head (reverse e) = tail e.
Proof. now destruct e as [p []]. Qed.

Lemma net_reverse x e : net x (reverse e) == - net x e.
Proof. destruct e as [p []]; unfold net; simpl; lra. Qed.

Lemma sum_arcs G f : sum f (arcs G) == sum (fun p => f (p, true) + f (p, false)) G.
Proof. unfold arcs. rewrite sum_flat_map. apply sum_ext. intros p _. simpl. lra. Qed.

Lemma fits_residual u x e amount : fits amount (residual u x e) <-> fits (amount + net x e) (u e).
Proof. unfold residual. destruct (u e); simpl; [split; lra | reflexivity]. Qed.

Lemma residual_infinite u x e : residual u x e = None <-> u e = None.
Proof. unfold residual. now destruct (u e). Qed.

Lemma residual_nonnegative G u x : is_flow G u x -> nonnegative G (residual u x).
Proof. intros feasible e listed. rewrite fits_residual, Qplus_0_l. now apply feasible. Qed.

(** * Excesses *)

Lemma excess_app G G' x v : excess (G ++ G') x v == excess G x v + excess G' x v.
Proof. apply sum_app. Qed.

Lemma excess_ext G x y v : (forall p, In p G -> x p == y p) -> excess G x v == excess G y v.
Proof.
  intros equal. apply sum_ext. intros p ?%equal.
  destruct (same (hi p) v), (same (lo p) v); simpl; lra.
Qed.

Lemma excess_add G x y v : excess G (fun p => x p + y p) v == excess G x v + excess G y v.
Proof.
  unfold excess. rewrite <- sum_add. apply sum_ext. intros p _.
  destruct (same (hi p) v), (same (lo p) v); simpl; lra.
Qed.

Lemma excess_sub G x y v : excess G (fun p => x p - y p) v == excess G x v - excess G y v.
Proof.
  unfold excess. rewrite <- sum_sub. apply sum_ext. intros p _.
  destruct (same (hi p) v), (same (lo p) v); simpl; lra.
Qed.

Lemma excess_scale G factor x v : excess G (fun p => factor * x p) v == factor * excess G x v.
Proof.
  unfold excess. rewrite <- sum_scale. apply sum_ext. intros p _.
  destruct (same (hi p) v), (same (lo p) v); simpl; lra.
Qed.

Lemma excess_zero G x v : (forall p, In p G -> x p == 0) -> excess G x v == 0.
Proof.
  intros zero. apply sum_zero. intros p ?%zero.
  destruct (same (hi p) v), (same (lo p) v); simpl; lra.
Qed.

Lemma net_add x y e : net (fun p => x p + y p) e == net x e + net y e.
Proof. unfold net. destruct (snd e); lra. Qed.

Lemma net_sub x y e : net (fun p => x p - y p) e == net x e - net y e.
Proof. unfold net. destruct (snd e); lra. Qed.

(** * Sums across a cut *)

Lemma leaves_true side e : leaves side e = true <-> side (tail e) = true /\ side (head e) = false.
Proof. unfold leaves. now rewrite andb_true_iff, negb_true_iff. Qed.

Lemma across_le G side f g : (forall e, In e (arcs G) -> leaves side e = true -> f e <= g e) ->
  across G side f <= across G side g.
Proof.
  intros arcwise. apply sum_le. intros e ?. destruct (leaves side e) eqn:?; simpl; [auto | lra].
Qed.

Lemma across_ext G side f g : (forall e, In e (arcs G) -> leaves side e = true -> f e == g e) ->
  across G side f == across G side g.
Proof.
  intros arcwise. apply sum_ext. intros e ?. destruct (leaves side e) eqn:?; simpl; [auto | lra].
Qed.

Lemma across_zero G side f : (forall e, In e (arcs G) -> leaves side e = true -> f e == 0) ->
  across G side f == 0.
Proof.
  intros arcwise. apply sum_zero. intros e ?. destruct (leaves side e) eqn:?; simpl; [auto | lra].
Qed.

Lemma across_add G side f g :
  across G side (fun e => f e + g e) == across G side f + across G side g.
Proof.
  unfold across. rewrite <- sum_add. apply sum_ext. intros e _.
  destruct (leaves side e); simpl; lra.
Qed.

Lemma across_app G G' side f : across (G ++ G') side f == across G side f + across G' side f.
Proof. unfold across. rewrite arcs_app. apply sum_app. Qed.

(** If [g] is nowhere below [f], what it gains on one leaving arc it gains across the cut. *)
Lemma across_gain G side f g e :
  (forall e, In e (arcs G) -> leaves side e = true -> f e <= g e) ->
  In e (arcs G) -> leaves side e = true -> g e - f e <= across G side g - across G side f.
Proof.
  intros arcwise listed leaving. eapply Qle_trans; [|apply sum_gain with (x := e); trivial].
  - cbv beta. rewrite leaving. apply Qle_refl.
  - intros e' ?. destruct (leaves side e') eqn:?; simpl; [auto | lra].
Qed.

Lemma finite_part_nonneg limit : fits 0 limit -> 0 <= finite_part limit.
Proof. now destruct limit. Qed.

Lemma cut_capacity_nonneg G u side : nonnegative G u -> 0 <= cut_capacity G u side.
Proof.
  intros nonneg. apply sum_nonneg. intros e ?%nonneg%finite_part_nonneg.
  now destruct (leaves side e).
Qed.

(** A cut has at least the capacity of any one arc that leaves it. *)
Lemma arc_le_cut G u side e amount : nonnegative G u -> is_cut G u side ->
  In e (arcs G) -> leaves side e = true -> fits amount (u e) -> amount <= cut_capacity G u side.
Proof.
  intros nonneg cut listed leaving large. apply fits_finite in large; [|now apply cut].
  pose proof (across_gain G side (fun _ => 0) (fun e => finite_part (u e)) e) as gain.
  rewrite (across_zero G side (fun _ => 0)) in gain by reflexivity.
  unfold cut_capacity. lapply gain; [intros gained | auto using finite_part_nonneg].
  specialize (gained listed leaving). cbv beta in gained. lra.
Qed.

(** Put a price on each node. A flow gains along its arcs what its value gains from s to t. *)
Lemma priced_value G x (price : node -> Q) : conserved G x ->
  sum (fun p => (price (hi p) - price (lo p)) * x p) G == (price t - price s) * value G x.
Proof.
  intros conservation. set (forward := map (fun p => Network.Arc (lo p) (hi p) None) G).
  assert (rows : combine forward (map x G) =
                 map (fun p => (Network.Arc (lo p) (hi p) None, x p)) G).
  { unfold forward. clear. induction G; simpl; congruence. }
  assert (same_excess : forall v, Network.excess forward (map x G) v = excess G x v).
  { intros v. unfold Network.excess. now rewrite rows, sum_map. }
  destruct (Duality.spanning_list [t] forward) as (nodes & distinct & has_t & spanned).
  pose proof (Duality.priced_excess (fun v => price v - price s) _ _ (map x G) distinct spanned)
    as by_nodes.
  rewrite (sum_single _ nodes t), rows, sum_map, same_excess in by_nodes; auto using in_eq.
  - unfold value. rewrite by_nodes. apply sum_ext. intros p _. simpl. ring.
  - intros v _ not_t. rewrite same_excess.
    destruct (eq_dec v s) as [-> | not_s]; [|rewrite (conservation v not_s not_t)]; ring.
Qed.

Lemma net_across G x side : conserved G x ->
  across G side (net x) == only_if (side s) (value G x) - only_if (side t) (value G x).
Proof.
  intros conservation. set (price v := if side v then 0 else 1).
  transitivity ((price t - price s) * value G x);
    [|unfold price; destruct (side s), (side t); simpl; lra].
  unfold across. rewrite <- priced_value, sum_arcs by assumption. apply sum_ext. intros p _.
  unfold price, leaves, tail, head, net. simpl. destruct (side (lo p)), (side (hi p)); simpl; lra.
Qed.

(** The value of a flow is its net flow across any cut. *)
Lemma value_across G x side : conserved G x -> side s = true -> side t = false ->
  value G x == across G side (net x).
Proof.
  intros conservation has_s lacks_t. rewrite net_across, has_s, lacks_t by assumption. simpl. lra.
Qed.

Lemma flow_le_cut G u x side :
  is_flow G u x -> is_cut G u side -> value G x <= cut_capacity G u side.
Proof.
  intros [bounded conservation] [has_s lacks_t finite].
  rewrite (value_across G x side) by assumption.
  apply across_le. intros e listed leaving. apply fits_finite; auto.
Qed.

Lemma is_cut_residual G u x side : is_cut G (residual u x) side <-> is_cut G u side.
Proof.
  split; intros [has_s lacks_t finite]; split; trivial; intros e listed leaving.
  - rewrite <- (residual_infinite u x). auto.
  - rewrite residual_infinite. auto.
Qed.

(** A flow takes its value off the capacity of every cut. *)
Lemma residual_cut G u x side : conserved G x -> is_cut G u side ->
  cut_capacity G u side == cut_capacity G (residual u x) side + value G x.
Proof.
  intros conservation [has_s lacks_t finite]. unfold cut_capacity.
  rewrite (value_across G x side), <- across_add by assumption.
  apply across_ext. intros e listed leaving. specialize (finite e listed leaving).
  unfold residual. destruct (u e); simpl; [lra | easy].
Qed.

(** * Paths *)

Lemma reaches_arc G usable e : In e (arcs G) -> usable e -> reaches G usable (tail e) (head e).
Proof. apply reaches_step, reaches_start. Qed.

Lemma reaches_trans G usable a b c :
  reaches G usable a b -> reaches G usable b c -> reaches G usable a c.
Proof. intros first. induction 1; [assumption | now apply reaches_step]. Qed.

Lemma reaches_mono G G' usable usable' a b :
  (forall e, In e (arcs G) -> usable e -> In e (arcs G') /\ usable' e) ->
  reaches G usable a b -> reaches G' usable' a b.
Proof.
  intros wider. induction 1 as [|e _ IH listed used]; constructor; trivial; now apply wider.
Qed.

Lemma reaches_back G usable a b :
  reaches G usable a b -> reaches G (fun e => usable (reverse e)) b a.
Proof.
  induction 1 as [|e _ IH listed used]; [constructor|]. eapply reaches_trans; [|exact IH].
  rewrite <- (tail_reverse e), <- (head_reverse e).
  apply reaches_arc; [now apply in_arcs_reverse | now rewrite reverse_reverse].
Qed.

(** No usable arc leaves the side. *)
Definition closed G usable side : Prop :=
  forall e, In e (arcs G) -> usable e -> leaves side e = false.

Lemma closed_reaches G usable side a b :
  closed G usable side -> reaches G usable a b -> side a = true -> side b = true.
Proof.
  intros is_closed path inside. induction path as [|e _ IH listed used]; [assumption|].
  specialize (is_closed e listed used). unfold leaves in is_closed. rewrite IH in is_closed.
  now apply negb_false_iff.
Qed.

(** The nodes that usable arcs reach from [start] form a closed set. *)
Lemma closure G usable (start : node -> bool) : (forall e, usable e \/ ~ usable e) ->
  exists side, closed G usable side /\
    forall v, side v = true <-> exists a, start a = true /\ reaches G usable a v.
Proof.
  intros decide.
  enough (grow : forall some, incl some (arcs G) -> forall start : node -> bool, exists side,
            (forall e, In e some -> usable e -> leaves side e = false) /\
            (forall v, start v = true -> side v = true) /\
            (forall v, side v = true -> exists a, start a = true /\ reaches G usable a v)).
  { destruct (grow _ (incl_refl _) start) as (side & is_closed & has_start & reached).
    exists side. split; [exact is_closed|]. intros v. split; [apply reached|].
    intros (a & ? & path). eapply closed_reaches; eauto. }
  clear start. induction some as [|e some IH]; intros included start.
  { exists start. repeat split; [easy | trivial | eauto using reaches_start]. }
  apply incl_cons_inv in included as [listed included].
  destruct (IH included start) as (side & is_closed & has_start & reached).
  assert (usable e /\ side (tail e) = true \/ (usable e -> leaves side e = false))
    as [[used inside] | idle].
  { unfold leaves. destruct (decide e), (side (tail e)); tauto. }
  - (* The arc adds its head. Close the set again, under the other arcs. *)
    destruct (IH included (fun v => same (head e) v || side v))
      as (larger & is_closed' & has_side & reached').
    exists larger. repeat split.
    + intros e' [<- | ?] ?; [|auto]. unfold leaves.
      rewrite (has_side (head e)) by now rewrite same_refl. apply andb_false_r.
    + intros v ?. apply has_side, orb_true_iff. auto.
    + intros v (w & [<-%same_eq | w_inside]%orb_true_iff & onward)%reached'.
      * destruct (reached _ inside) as (a & ? & ?). exists a. split; [assumption|].
        apply reaches_trans with (head e); auto using reaches_step.
      * destruct (reached _ w_inside) as (a & ? & ?). eauto using reaches_trans.
  - (* The arc adds nothing. *)
    exists side. repeat split; trivial. intros e' [<- | ?]; auto.
Qed.

(** Either usable arcs lead from [a] to [b], or a closed set separates the two. *)
Lemma path_or_side G usable a b : (forall e, usable e \/ ~ usable e) ->
  reaches G usable a b \/ exists side, closed G usable side /\ side a = true /\ side b = false.
Proof.
  intros decide. destruct (closure G usable (same a) decide) as (side & is_closed & reached).
  destruct (side b) eqn:place.
  - left. now apply reached in place as (a' & <-%same_eq & path).
  - right. exists side. repeat split; trivial. apply reached. eauto using same_refl, reaches_start.
Qed.

End Facts.
