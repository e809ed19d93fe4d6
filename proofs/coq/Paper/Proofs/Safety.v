(** Why conditions on single arcs make r safe.

    Let x̂ be δ-optimal, and x be ε-optimal. Suppose that a cut had less of r than x lacks, which is
    at most ε. Then no arc with r ≥ ε leaves it. If an arc with r ≥ x̂ - x + δ leaves it, the cut
    has room for x̂ - x and for δ more, which is enough. Otherwise r is the whole residual capacity
    on every arc that leaves, and that is enough too. *)

From ExactFlow Require Export Paper.Section2.

Section Safety.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (G : list pair) (u r : arc pair -> option Q) (x x_hat : pair -> Q) (nu eps delta : Q).

Notation wide := (fun e => fits eps (r e)).

(** x̂ need not be a flow in [G]: it may use arcs that were dropped, if wide arcs can replace
    them. *)
Theorem safe_by_arcs :
  is_nu G u nu -> is_flow G u x -> nu - eps <= value G x -> 0 <= delta ->
  nonnegative G r -> below G r (residual u x) ->
  (forall e, In e (arcs G) -> fits (net x_hat e) (u e)) ->
  (forall side, side s = true -> side t = false -> closed G wide side ->
     nu - delta <= across G side (net x_hat)) ->
  (forall e, In e (arcs G) ->
     at_most (residual u x e) (r e) \/ fits eps (r e) \/
     fits (net x_hat e - net x e + delta) (r e)) ->
  is_safe G u x r.
Proof.
  intros is_value feasible near delta_nonneg nonneg smaller hat_fits hat_near rule.
  rewrite (safe_by_cuts G u x r nu) by assumption. do 2 (split; [assumption|]).
  intros side cut. pose proof cut as [has_s lacks_t finite]. apply Qnot_lt_le. intros short.
  assert (is_closed : closed G wide side).
  { intros e listed is_wide. apply not_true_is_false. intros leaving.
    pose proof (arc_le_cut G r side e eps nonneg cut listed leaving is_wide). lra. }
  specialize (hat_near side has_s lacks_t is_closed).
  set (reach e := finite_part (r e) + net x e).
  assert (total : across G side reach == cut_capacity G r side + value G x).
  { unfold reach. rewrite across_add, <- value_across; trivial; [reflexivity | apply feasible]. }
  assert (cases : forall e, In e (arcs G) -> leaves side e = true ->
            at_most (u e) (Some (reach e)) \/ net x_hat e + delta <= reach e).
  { intros e listed leaving. specialize (finite e listed leaving). unfold reach.
    destruct (rule e listed) as [whole | [is_wide | spare]];
      [left | now rewrite is_closed in leaving | right].
    - unfold residual in whole. destruct (u e), (r e); simpl in *; easy || lra.
    - apply fits_finite in spare; [lra | assumption]. }
  assert (full : forall e, In e (arcs G) -> leaves side e = true -> at_most (u e) (Some (reach e))).
  { intros e listed leaving. destruct (cases e listed leaving) as [|spare]; [assumption | exfalso].
    enough (reach e - net x_hat e <= across G side reach - across G side (net x_hat)) by lra.
    apply across_gain; trivial. intros e' listed' leaving'.
    destruct (cases e' listed' leaving') as [whole|]; [|lra].
    exact (fits_at_most _ _ _ whole (hat_fits e' listed')). }
  enough (nu <= cut_capacity G u side <= across G side reach) by lra. split.
  - apply nu_le_cut; [assumption|]. split; trivial. intros e listed leaving.
    specialize (full e listed leaving). now destruct (u e).
  - apply across_le. intros e listed leaving. specialize (full e listed leaving).
    now destruct (u e).
Qed.

(** Arcs that were dropped carry nothing out of a side that no wide arc leaves. *)
Lemma dropped_arcs_stay dropped side :
  is_flow (G ++ dropped) u x_hat ->
  (forall p, In p dropped -> u (p, false) = Some 0 /\ reaches G wide (lo p) (hi p)) ->
  side s = true -> side t = false -> closed G wide side ->
  value (G ++ dropped) x_hat <= across G side (net x_hat).
Proof.
  intros [bounded conservation] detours has_s lacks_t is_closed.
  rewrite (value_across _ _ side), across_app by assumption.
  enough (across dropped side (net x_hat) <= 0) by lra.
  rewrite <- (across_zero dropped side (fun _ => 0)) by reflexivity.
  apply across_le. intros [p forwards] listed leaving. specialize (bounded (p, forwards)).
  rewrite in_arcs_app in bounded. specialize (bounded (or_intror listed)).
  rewrite in_arcs in listed. destruct (detours p listed) as [one_way path]. destruct forwards.
  - apply leaves_true in leaving as [inside outside].
    now rewrite (closed_reaches _ _ _ _ (head (p, true)) is_closed path inside) in outside.
  - now rewrite one_way in bounded.
Qed.

End Safety.
