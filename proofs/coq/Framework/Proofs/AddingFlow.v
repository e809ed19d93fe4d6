(** Adding y to the flow. The result, the paper's f̂, is a δ-optimal flow near the old one. *)

From ExactFlow Require Export Framework.Proofs.Carrying.

Section Routing.
Context `{Normal}.
Variables (root : nat -> nat) (x y : pair -> Q).

(** [x], with [y] routed over each of the pairs. *)
Definition routed (pairs : list pair) : pair -> Q :=
  fold_right (fun p => route root (p, true) (y p)) x pairs.

Lemma routed_unlisted pairs p : is_shortcut p = false -> ~ In p pairs -> routed pairs p = x p.
Proof.
  intros plain. induction pairs as [|q pairs IH]; simpl; intros absent; [reflexivity|].
  rewrite route_plain, send_elsewhere; auto.
Qed.

Lemma routed_listed pairs p :
  is_shortcut p = false -> NoDup pairs -> In p pairs -> routed pairs p == x p + y p.
Proof.
  intros plain. induction 1 as [|q pairs fresh _ IH]; simpl; [easy|].
  rewrite route_plain by assumption.
  intros [-> | later].
  - unfold send. simpl. now rewrite same_refl, routed_unlisted.
  - rewrite send_elsewhere; [auto | now intros ->].
Qed.

Lemma routed_shortcut pairs a b : (forall p, In p pairs -> is_shortcut p = false) ->
  routed pairs (Shortcut a b) ==
    x (Shortcut a b) + only_if (same (root a) b && negb (same a b)) (excess pairs y a).
Proof.
  induction pairs as [|q pairs IH]; intros plain; [destruct (_ && _); unfold excess; simpl; lra|].
  cbn [routed fold_right]. rewrite route_shortcut, IH by (simpl in *; auto).
  destruct (_ && _); unfold gain, just, excess, head, tail; cbn [only_if sum fst snd]; lra.
Qed.

Lemma routed_outside G pairs p :
  laid_out G root -> incl pairs G -> ~ In p G -> routed pairs p = x p.
Proof.
  intros laid listed absent. induction pairs as [|q pairs IH]; simpl; [reflexivity|].
  apply incl_cons_inv in listed as [? ?]. rewrite (route_outside laid); auto.
Qed.

Lemma routed_excess G pairs v : laid_out G root -> incl pairs G ->
  excess G (routed pairs) v ==
  excess G x v + @excess _ _ {| lo p := root (lo p); hi p := root (hi p) |} _ pairs y v.
Proof.
  intros laid listed. induction pairs as [|q pairs IH]; [unfold excess at 3; simpl; lra|].
  apply incl_cons_inv in listed as [? ?]. cbn [routed fold_right].
  rewrite (excess_route laid), IH by assumption.
  unfold gain, just, excess, head, tail. simpl. lra.
Qed.

End Routing.

Section AddingFlow.
Context `{Normal}.
Context {st : state} {cover : list (nat * nat)} {walk : pair -> list (arc pair)} {y :
  pair -> Q} {nu delta : Q}.
Context (is_valid : valid st) (is_value : is_nu (graph st) u nu) (good :
    good_solution st cover nu walk y delta).
Implicit Types (p : pair) (e : arc pair).

Let books := valid_bookkeeping _ is_valid.
Let laid := layout _ books.
Let witnesses := solution_witnessed good.
Let G := graph st.
Let x := flows st.
Let new := new_pairs st cover.
Let aux := auxiliary_graph st cover.
Let gained := @value _ _ (on_roots st) _ _ aux y.
Let hat := flows (add_flow st cover y).

Lemma valid_bound_or_gap : bound_or_gap st.
Proof. apply (bound_or_gap_iff laid), is_valid. Qed.

Lemma valid_one_way : one_way (roots st) x.
Proof. apply (one_way_iff laid), is_valid. Qed.

(** Any of the cover arcs can be added. *)
Lemma extended_layout added : NoDup added -> incl added new -> laid_out (G ++ added) (roots st).
Proof.
  intros distinct some. split; try apply laid.
  - apply NoDup_append; [apply laid | assumption |].
    now intros p ? ?%some%(new_pairs_fresh _ _ is_valid).
  - intros p kind. rewrite in_app_iff, <- (input_pairs _ _ laid p kind).
    split; [intros [? | (? & ? & -> & _)%some%in_new_pairs]|]; now auto.
  - intros p [? | ?%some]%in_app_iff;
      [now apply (ends_are_nodes _ _ laid) | now apply (new_pair_ends st cover is_valid walk)].
  - intros v ?%(shortcut_present _ _ laid). apply in_app_iff. auto.
  - intros a b [? | (? & ? & [=] & _)%some%in_new_pairs]%in_app_iff.
    now apply (shortcut_inside _ _ laid).
Qed.

Lemma extended_admissible added : incl added new -> is_admissible G u added.
Proof.
  intros some. apply (lemma_4_4 n G u some_nodes x (eps st)); try apply is_valid.
  - apply added_is_extension. now intros p (? & ? & -> & _)%some%in_new_pairs.
  - intros [p []] listed%in_arcs%some; [intros _; now apply (new_pair_reaches st cover walk)|].
    now apply in_new_pairs in listed as (? & ? & [= ->] & _).
Qed.

Lemma hat_layout : laid_out (G ++ new) (roots st).
Proof. apply extended_layout; [apply new_pairs_distinct, witnesses | apply incl_refl]. Qed.

Lemma auxiliary_listed : incl aux (G ++ new).
Proof. apply incl_app_app; [intros p; apply essential_listed | apply incl_refl]. Qed.

Lemma hat_listed e : In (fst e) aux -> net hat e == net x e + net y e.
Proof.
  intros listed. rewrite <- net_add. apply net_equal, routed_listed; trivial.
  - now apply (auxiliary_plain st cover is_valid).
  - apply (auxiliary_distinct _ _ is_valid), witnesses.
Qed.

Lemma hat_unlisted p : is_shortcut p = false -> ~ In p aux -> hat p = x p.
Proof. apply routed_unlisted. Qed.

Lemma hat_outside p : ~ In p (G ++ new) -> hat p == 0.
Proof.
  intros absent. change (hat p) with (routed (roots st) x y aux p).
  rewrite (routed_outside _ _ _ _ _ _ hat_layout auxiliary_listed absent). apply books.
  rewrite in_app_iff in absent. tauto.
Qed.

Lemma hat_new p : In p new -> hat p == y p /\ 0 <= y p <= gained.
Proof.
  intros listed. assert (in_aux : In p aux) by (apply in_app_iff; auto).
  pose proof (hat_listed (p, true) in_aux) as added.
  pose proof (no_flow_outside _ books p (new_pairs_fresh _ _ is_valid _ listed)) as idle.
  pose proof (y_within_value good (p, true) (proj2 (in_arcs _ (p, true)) in_aux)) as small.
  pose proof (flow_fits _ _ _ (solution_flow good) (p, false) (proj2 (in_arcs _ (p, false)) in_aux))
    as forward.
  rewrite (auxiliary_new st cover) in forward by assumption. unfold net, x, gained, aux in *.
  simpl in *. lra.
Qed.

(** On an old arc, y adds at most its own value, and at most r. *)
Lemma hat_change e : In e (arcs G) ->
  net hat e - net x e <= gained /\ fits (net hat e - net x e) (safe_capacity st e).
Proof.
  intros listed. destruct (solution_value good) as [nonneg _]. fold aux gained in nonneg.
  destruct (is_shortcut (fst e)) eqn:kind;
    [|destruct (listed_or_not (fst e) aux) as [in_aux | absent]].
  - split.
    + apply net_within. destruct (fst e) as [| |a b]; try easy.
      change hat with (routed (roots st) x y aux).
      pose proof (y_through_node good a) as through. fold aux gained in through. unfold within in *.
      rewrite routed_shortcut by apply (auxiliary_plain st cover is_valid).
      destruct (_ && _); simpl; lra.
    + unfold safe_capacity, residual.
      now rewrite (unrestricted _ books), shortcut_infinite by now rewrite ?kind.
  - assert (change : net hat e - net x e == net y e) by (rewrite hat_listed by assumption; lra).
    rewrite change, <- (auxiliary_old st is_valid) by now apply in_arcs. apply in_arcs in in_aux.
    split; [now apply (y_within_value good) | now apply good].
  - assert (change : net hat e - net x e == 0)
      by (rewrite (net_equal hat x) by (now rewrite hat_unlisted); lra).
    rewrite change. split; [assumption | now apply safe_nonnegative].
Qed.

(** Nothing more enters [s], or leaves [t]. *)
Lemma hat_forward e :
  is_shortcut (fst e) = false -> head e = s \/ tail e = t -> net hat e <= net x e.
Proof.
  intros plain backward. destruct (listed_or_not (fst e) aux) as [in_aux | absent].
  - rewrite hat_listed by assumption. enough (net y e <= 0) by lra.
    apply (y_runs_forward good); [now apply in_arcs|].
    destruct backward as [-> | ->]; [left; apply (root_s laid) | right; apply (root_t laid)].
  - rewrite (net_equal hat x) by now rewrite hat_unlisted. lra.
Qed.

Lemma hat_flow : is_flow (G ++ new) u hat /\ nu - delta <= value (G ++ new) hat.
Proof.
  destruct (idle_pairs G new x) as [[_ conservation] same_value]; [|now apply valid_flow|].
  { intros p listed. split; [|now apply books, (new_pairs_fresh _ cover)].
    now apply in_new_pairs in listed as (? & ? & -> & _). }
  pose proof (fun v => routed_excess (roots st) x y _ _ v hat_layout auxiliary_listed) as excesses.
  change (routed _ _ _ _) with hat in excesses. fold (on_roots st) in excesses. split; [split|].
  - intros e [old | listed%in_arcs]%in_arcs_app.
    + destruct (hat_change e old) as [_ [fit _]%fits_safe]. apply fits_residual in fit. revert fit.
      apply fits_le. fold x. lra.
    + destruct (hat_new _ listed). apply in_new_pairs in listed as (a & b & is_new & _).
      destruct e as [p []]; simpl in *; subst p; unfold u, net; simpl; [trivial | lra].
  - destruct (solution_flow good) as [_ balanced]. fold aux in balanced.
    intros v ? ?. rewrite excesses, (conservation v), (balanced v) by assumption. lra.
  - pose proof (solution_value good). unfold value in *. rewrite excesses. unfold G, x, aux in *.
    lra.
Qed.

Lemma hat_one_way : one_way (roots st) hat.
Proof.
  intros v range fixed. rewrite (room_from_source x), (room_to_sink x) by assumption.
  pose proof (valid_one_way v range fixed).
  pose proof (hat_forward (Input 0 v, false) eq_refl (or_introl eq_refl)).
  pose proof (hat_forward (Input 1 v, true) eq_refl (or_intror eq_refl)). unfold net in *.
  simpl in *. lra.
Qed.

(** A gap arc is left with at least its gap. *)
Lemma hat_keeps_gap e :
  In e (arcs G) -> has_spare st e -> fits (2 * shrunk n 2 (eps st)) (residual u hat e).
Proof.
  intros [_ fit]%hat_change spare. apply (spare_after _ _ _ spare) in fit.
  rewrite fits_residual in *. revert fit. apply fits_le. fold x. lra.
Qed.

(** An extension arc between components is a gap arc, since it is at neither bound. *)
Lemma extension_is_gap e : In e (arcs G) -> of_cover (fst e) = true -> apart st e -> has_spare st e.
Proof.
  intros listed kind joins. destruct e as [[|k a b|] forward]; try easy.
  destruct (valid_bound_or_gap _ listed joins eq_refl) as [full | [full | []]]; trivial.
  all: apply in_arcs, (extensions_in_use _ books) in listed as [_ positive].
  all: destruct forward; unfold saturated, residual, u, net in full; simpl in full; easy || lra.
Qed.

End AddingFlow.
