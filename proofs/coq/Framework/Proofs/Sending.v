(** What SendFlow and Saturate do to a flow.

    Saturate fills one pair. Besides that pair it changes only shortcuts and boundary pairs, keeps
    the flow feasible, keeps Definition 4.6 (D), and loses no more value than it moves. *)

From ExactFlow Require Export Framework.Proofs.Basics.

Section Sending.
Context `{Normal}.
Implicit Types (G : list pair) (p : pair) (e : arc pair) (x y : pair -> Q) (root : nat -> nat).

(** * SendFlow *)

(** What sending [amount] over [e] adds to the net flow of [p]. *)
Definition share e (amount : Q) p : Q :=
  only_if (same p (fst e)) (if snd e then amount else - amount).

Definition just (v w : nat) : bool := same w v.

Lemma send_at e amount x p : send e amount x p == x p + share e amount p.
Proof. unfold send, share. compare_all; lra. Qed.

Lemma send_elsewhere e amount x p : p <> fst e -> send e amount x p = x p.
Proof. unfold send. now compare_all. Qed.

Lemma net_send e amount x : net (send e amount x) e == net x e + amount.
Proof. unfold net, send. rewrite same_refl. destruct (snd e); lra. Qed.

Lemma excess_send G e amount x v : NoDup G -> In (fst e) G ->
  excess G (send e amount x) v == excess G x v + gain (just v) (tail e) (head e) amount.
Proof.
  intros distinct listed.
  rewrite (excess_ext G _ (fun p => x p + share e amount p)) by auto using send_at.
  rewrite excess_add. apply Qplus_inj_l. unfold excess, share.
  rewrite (sum_single _ _ (fst e)); trivial.
  - unfold gain, just, tail, head. rewrite same_refl. destruct (snd e); compare_all; lra.
  - intros p _ other. compare_all; lra.
Qed.

Lemma send_all_at transfers x p :
  send_all transfers x p == x p + sum (fun move => share (fst move) (snd move) p) transfers.
Proof. induction transfers; simpl; [|rewrite send_at]; lra. Qed.

Lemma excess_send_all G transfers x v :
  NoDup G -> (forall move, In move transfers -> In (fst (fst move)) G) ->
  excess G (send_all transfers x) v == excess G x v + inflow transfers (just v).
Proof.
  intros distinct. unfold inflow. induction transfers; simpl; intros listed; [lra|].
  rewrite excess_send, IHtransfers by auto. lra.
Qed.

(** * Routing between roots *)

Lemma route_plain root e amount x p :
  is_shortcut p = false -> route root e amount x p = send e amount x p.
Proof.
  intros plain. unfold route, to_root. compare_all; trivial.
  all: now rewrite !(send_elsewhere (Shortcut _ _, true)) by now intros ->.
Qed.

Lemma to_root_shortcut root v amount x a b :
  to_root root v amount x (Shortcut a b) ==
  x (Shortcut a b) + only_if (same (root a) b && negb (same a b)) (only_if (same v a) amount).
Proof. unfold to_root. compare_all; rewrite ?send_at; unfold share; simpl; compare_all; lra. Qed.

Lemma route_shortcut root e amount x a b : is_shortcut (fst e) = false ->
  route root e amount x (Shortcut a b) ==
  x (Shortcut a b) + only_if (same (root a) b &&
      negb (same a b)) (gain (just a) (tail e) (head e) amount).
Proof.
  intros plain. unfold route. rewrite !to_root_shortcut, send_elsewhere by now destruct (fst e).
  unfold gain, just. destruct (_ && _); compare_all; lra.
Qed.

Section Layout.
Context {G root} (laid : laid_out G root).

Lemma excess_to_root v amount x w :
  excess G (to_root root v amount x) w == excess G x w + gain (just w) v (root v) amount.
Proof.
  unfold to_root. destruct (same_spec (root v) v) as [-> | moved]; [unfold gain; lra|].
  apply (excess_send G (Shortcut v (root v), true));
    [apply laid | now apply (shortcut_present _ _ laid)].
Qed.

Lemma excess_route e amount x w : In (fst e) G ->
  excess G (route root e amount x) w ==
    excess G x w + gain (just w) (root (tail e)) (root (head e)) amount.
Proof.
  intros listed. unfold route. rewrite !excess_to_root, excess_send by (trivial; apply laid).
  unfold gain. destruct (just w (tail e)), (just w (root (tail e))); simpl; lra.
Qed.

Lemma route_outside e amount x p : In (fst e) G -> ~ In p G -> route root e amount x p = x p.
Proof.
  intros listed absent. unfold route, to_root. compare_all; rewrite !send_elsewhere; trivial.
  all: intros ->; apply absent; trivial; now apply (shortcut_present _ _ laid).
Qed.

(** * Supplying and draining a root *)

(** Definition 4.6 (D) *)
Definition one_way x : Prop := forall v, (2 <= v < node_count)%nat -> root v = v ->
  room x (from_source v) <= 0 \/ room x (to_sink v) <= 0.

Definition bounded x : Prop := forall e, In e (arcs G) -> fits (net x e) (u e).

(** [x'] is [x] with [by_s] more brought to [v] from [s], and [by_t] more from [t]. *)
Record rebalanced x x' (v : nat) (by_s by_t : Q) : Prop := {
  rebalanced_bounded : bounded x';
  rebalanced_one_way : one_way x';
  rebalanced_elsewhere : forall p, is_boundary root p = false \/ ~ In p G -> x' p == x p;
  rebalanced_little : forall p bound, within bound by_s -> within bound by_t ->
    within bound (x' p - x p);
  rebalanced_excess : forall w,
    excess G x' w == excess G x w + gain (just w) s v by_s + gain (just w) t v by_t
}.

Lemma room_from_source x x' v : (2 <= v < node_count)%nat ->
  room x' (from_source v) == room x (from_source v) - (x' (Input 0 v) - x (Input 0 v)).
Proof.
  intros (? & ? & finite & _)%terminal_capacities. unfold room, residual, from_source, net.
  rewrite finite. simpl. lra.
Qed.

Lemma room_to_sink x x' v : (2 <= v < node_count)%nat ->
  room x' (to_sink v) == room x (to_sink v) + (x' (Input 1 v) - x (Input 1 v)).
Proof.
  intros (? & ? & _ & _ & finite & _)%terminal_capacities. unfold room, residual, to_sink, net.
  rewrite finite. simpl. lra.
Qed.

Lemma room_nonneg x e : bounded x -> In e (arcs G) -> 0 <= room x e.
Proof. intros fit ?%fit. by_capacity e. Qed.

Lemma terminal_rooms x v : bounded x -> (2 <= v < node_count)%nat ->
  0 <= room x (from_source v) /\ 0 <= room x (to_sink v).
Proof. split; apply room_nonneg, in_arcs, (input_in laid); trivial; lia. Qed.

(** A change to the two boundary pairs of a root that leaves one of its finite arcs full. *)
Lemma shift_rebalanced x x' v by_s by_t :
  bounded x -> one_way x -> (2 <= v < node_count)%nat -> root v = v ->
  (forall p, x' p == x p + share (Input 0 v, true) by_s p + share (Input 1 v, true) by_t p) ->
  by_s <= room x (from_source v) -> - by_t <= room x (to_sink v) ->
  by_s == room x (from_source v) \/ - by_t == room x (to_sink v) ->
  rebalanced x x' v by_s by_t.
Proof.
  intros fit directed range fixed shifted fits_s fits_t fills.
  assert (at_s : x' (Input 0 v) == x (Input 0 v) + by_s)
    by (rewrite shifted; unfold share; simpl; compare_all; lra).
  assert (at_t : x' (Input 1 v) == x (Input 1 v) + by_t)
    by (rewrite shifted; unfold share; simpl; compare_all; lra).
  assert (others : forall p, p <> Input 0 v -> p <> Input 1 v -> x' p == x p).
  { intros p ? ?. rewrite shifted. unfold share. simpl. compare_all. lra. }
  assert (In (Input 0 v) G /\ In (Input 1 v) G) as [has_s has_t] by (rewrite !(input_in laid); lia).
  split.
  - (* Capacities *)
    destruct (terminal_capacities v range) as (a & b & u_sv & u_vs & u_vt & u_tv).
    unfold room, residual, from_source, to_sink, net in fits_s, fits_t.
    rewrite u_sv in fits_s. rewrite u_vt in fits_t. simpl in fits_s, fits_t.
    intros [p forward] listed.
    destruct (eq_dec p (Input 0 v)) as [-> |]; [|destruct (eq_dec p (Input 1 v)) as [-> |]].
    all: try (destruct forward; rewrite ?u_sv, ?u_vs, ?u_vt, ?u_tv; unfold net; simpl; now (trivial;
      lra)).
    rewrite (net_equal x' x) by now apply others. now apply fit.
  - (* One way *)
    intros w w_range w_fixed. rewrite (room_from_source x), (room_to_sink x) by assumption.
    destruct (eq_dec w v) as [-> | other]; [lra|]. rewrite !others by congruence.
    specialize (directed w w_range w_fixed). lra.
  - (* Other pairs *)
    intros p plain. apply others; intros ->; destruct plain as [plain | ?]; try contradiction.
    all: apply not_true_iff_false in plain; apply plain, boundary_true; exists v; intuition.
  - (* The size of the change *)
    unfold within. intros p bound ? ?. rewrite shifted. unfold share. simpl. compare_all; lra.
  - (* Excesses *)
    intros w.
    rewrite (excess_ext G x' (send (Input 1 v, true) by_t (send (Input 0 v, true) by_s x))).
    + now rewrite !excess_send by (trivial; apply laid).
    + intros p _. now rewrite !send_at.
Qed.

Lemma rebalanced_terminal x v by_s by_t : bounded x -> one_way x ->
  v = s /\ by_t == 0 \/ v = t /\ by_s == 0 -> rebalanced x x v by_s by_t.
Proof.
  intros fit directed terminal. split; try easy; [unfold within; intros; lra|].
  intros w. unfold gain, just. destruct terminal as [[-> ?] | [-> ?]]; compare_all; lra.
Qed.

Lemma supply_rebalanced x v amount :
  bounded x -> one_way x -> (v < node_count)%nat -> root v = v -> 0 <= amount ->
  exists by_t, 0 <= by_t <= amount /\ (v = s -> by_t == 0) /\
               rebalanced x (supply v amount x) v (amount - by_t) by_t.
Proof.
  intros fit directed is_node fixed nonneg. unfold supply, overflow.
  destruct (is_inner v) eqn:inner.
  - apply inner_true in inner. assert (range : (2 <= v < node_count)%nat) by lia.
    pose proof (terminal_rooms x v fit range). pose proof (directed v range fixed).
    pose proof (Q.min_spec amount (room x (from_source v))). set (fitting := Qmin _ _) in *.
    exists (amount - fitting). split; [lra|]. split; [simpl; lia|].
    apply shift_rebalanced; trivial; try lra.
    intros p. rewrite !send_at. unfold share. simpl. compare_all; lra.
  - apply inner_false in inner as [-> | ->]; [exists 0 | exists amount].
    all: split; [lra|]; split; [easy|]; apply rebalanced_terminal; trivial.
    + now left.
    + right. split; [reflexivity | lra].
Qed.

Lemma drain_rebalanced x v amount :
  bounded x -> one_way x -> (v < node_count)%nat -> root v = v -> 0 <= amount ->
  exists to_t, 0 <= to_t <= amount /\ (v = t -> to_t == amount) /\
               rebalanced x (drain v amount x) v (to_t - amount) (- to_t).
Proof.
  intros fit directed is_node fixed nonneg. unfold drain, overflow.
  destruct (is_inner v) eqn:inner.
  - apply inner_true in inner. assert (range : (2 <= v < node_count)%nat) by lia.
    pose proof (terminal_rooms x v fit range). pose proof (directed v range fixed).
    pose proof (Q.min_spec amount (room x (to_sink v))). set (fitting := Qmin _ _) in *.
    exists fitting. split; [lra|]. split; [simpl; lia|].
    apply shift_rebalanced; trivial; try lra.
    intros p. rewrite !send_at. unfold share. simpl. compare_all; lra.
  - apply inner_false in inner as [-> | ->]; [exists 0 | exists amount].
    all: split; [lra|]; split; [easy|]; apply rebalanced_terminal; trivial.
    + now left.
    + right. split; [reflexivity | lra].
Qed.

(** * Saturate *)

Lemma one_way_equal x y :
  (forall p, is_boundary root p = true -> x p == y p) -> one_way x -> one_way y.
Proof.
  intros equal directed v range fixed. rewrite <- !(room_equal x y); [now apply directed | ..].
  all: apply equal, boundary_true; exists v; intuition.
Qed.

(** [x'] is [x] with [amount] sent over [e], and the ends of [e] balanced. *)
Record pushed e (amount : Q) x x' : Prop := {
  pushed_flow : is_flow G u x';
  pushed_one_way : one_way x';
  pushed_value : value G x - amount <= value G x';
  pushed_from_terminal : root (tail e) = s \/ root (head e) = t -> value G x <= value G x';
  pushed_route : forall p, is_boundary root p = false -> x' p == route root e amount x p;
  pushed_outside : forall p, ~ In p G -> x' p == x p;
  pushed_little : forall p, within (2 * amount) (x' p - x p)
}.

Theorem saturate_pushed e x : is_flow G u x -> one_way x -> In e (arcs G) -> u e <> None ->
  is_boundary root (fst e) = false -> pushed e (room x e) x (saturate root e x).
Proof.
  intros [fit conservation] directed listed finite no_boundary. unfold saturate.
  pose proof (room_nonneg x e fit listed) as nonneg.
  assert (plain : is_shortcut (fst e) = false)
    by (apply not_true_iff_false; now intros ?%shortcut_infinite).
  set (routed := route root e (room x e) x).
  assert (routed_fit : bounded routed).
  { intros e' listed'. destruct (is_shortcut (fst e')) eqn:kind; [now rewrite shortcut_infinite|].
    rewrite (net_equal routed (send e (room x e) x)) by (unfold routed; now rewrite route_plain).
    specialize (fit e' listed').
    destruct (eq_dec (fst e') (fst e)) as [[-> | ->]%same_pair | other].
    - rewrite net_send. by_capacity e.
    - rewrite net_reverse in fit |- *. rewrite net_send. revert fit. apply fits_le. lra.
    - now rewrite (net_equal _ x) by now rewrite send_elsewhere. }
  assert (routed_boundary : forall p, is_boundary root p = true -> x p == routed p).
  { intros p ?. unfold routed.
    rewrite route_plain, send_elsewhere by (now destruct p) || congruence. lra. }
  set (amount := room x e) in *. destruct (arc_ends laid e listed) as [tail_node head_node].
  destruct (supply_rebalanced routed (root (tail e)) amount) as (by_t & ? & from_s & supplied);
    eauto using one_way_equal, root_is_node, roots_are_fixed.
  set (middle := supply _ _ _) in *.
  destruct (drain_rebalanced middle (root (head e)) amount) as (to_t & ? & into_t & drained);
    eauto using rebalanced_bounded, rebalanced_one_way, root_is_node, roots_are_fixed.
  set (result := drain _ _ _) in *. apply in_arcs in listed.
  assert (excesses : forall w, excess G result w == excess G x w + gain (just w) s t (to_t - by_t)).
  { intros w. rewrite (rebalanced_excess _ _ _ _ _ drained), (rebalanced_excess _ _ _ _ _ supplied).
    unfold routed. rewrite excess_route by assumption. unfold gain.
    destruct (just w s), (just w t), (just w (root (tail e))), (just w (root (head e))); simpl;
      lra. }
  assert (gained : value G result == value G x + to_t - by_t).
  { unfold value. rewrite excesses. unfold gain, just. simpl. compare_all. lra. }
  assert (elsewhere : forall p, is_boundary root p = false \/ ~ In p G -> result p == routed p).
  { intros p ?.
    now rewrite (rebalanced_elsewhere _ _ _ _ _ drained),
      (rebalanced_elsewhere _ _ _ _ _ supplied). }
  split; try apply drained; auto; try lra.
  - (* A flow *)
    split; [apply drained|]. intros w ? ?. rewrite excesses, (conservation w) by assumption.
    unfold gain, just. compare_all. lra.
  - (* From s or into t *)
    intros [?%from_s | ?%into_t]; lra.
  - (* Pairs outside the graph *)
    intros p absent. rewrite elsewhere by auto. unfold routed. now rewrite route_outside.
  - (* The size of the change *)
    intros p. destruct (is_boundary root p) eqn:kind.
    + pose proof (rebalanced_little _ _ _ _ _ supplied p amount).
      pose proof (rebalanced_little _ _ _ _ _ drained p amount).
      apply routed_boundary in kind. unfold within in *. lra.
    + unfold within. rewrite elsewhere by auto. unfold routed.
      destruct (is_shortcut p) eqn:shortcut.
      * destruct p; try easy. rewrite route_shortcut by assumption. unfold gain, just.
        compare_all; lra.
      * rewrite route_plain, send_at by assumption. unfold share.
        destruct (snd e); compare_all; lra.
Qed.

End Layout.

(** The pair is neither a shortcut nor a boundary pair, so Saturate does not use it to balance. *)
Definition is_plain root p : Prop := is_shortcut p = false /\ is_boundary root p = false.

Lemma pushed_plain {G root e amount x x'} p : @pushed G root e amount x x' -> is_plain root p ->
  x' p == send e amount x p.
Proof. intros push [? ?]. now rewrite (pushed_route _ _ _ _ push), route_plain. Qed.

End Sending.

Arguments one_way {_} root x.
Arguments bounded {_} G x.
Arguments pushed {_} G root e amount x x'.
