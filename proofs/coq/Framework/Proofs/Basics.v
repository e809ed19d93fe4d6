(** Small facts about lists, the input graph, boundary pairs and residual capacities. *)

From Coq Require FinFun.
From ExactFlow Require Export Framework.Invariant.

Arguments u : simpl never.
Arguments same : simpl never.
Arguments is_inner : simpl never.
Arguments n : simpl never.
Arguments Qmult : simpl never.
Arguments Qplus : simpl never.
Arguments Qopp : simpl never.

(** Split on every comparison in the goal, and drop the cases that cannot be. *)
Ltac compare_all :=
  repeat match goal with
  | |- context [same ?a ?b] =>
      lazymatch a with context [@same] => fail | _ => destruct (same_spec a b); try congruence end
  end; cbn [only_if andb orb negb].

(** An inequality about one arc: it is trivial if the arc is infinite, and linear otherwise. *)
Ltac by_capacity e :=
  unfold room, abundant, saturated, residual in *; destruct (u e);
  cbn [fits raised finite_part at_most capped] in *; try easy; try lra.

(** [amount] is at most [bound] in absolute value. *)
Definition within (bound amount : Q) : Prop := - bound <= amount <= bound.

(** * Lists *)

Lemma NoDup_append {T} (l l' : list T) :
  NoDup l -> NoDup l' -> (forall x, In x l -> In x l' -> False) -> NoDup (l ++ l').
Proof.
  induction 1 as [|x l fresh _ IH]; simpl; intros distinct apart; [assumption|].
  constructor; [|eauto]. rewrite in_app_iff. intros [? | ?]; eauto.
Qed.

Lemma NoDup_apart {T} (l l' : list T) x : NoDup (l ++ l') -> In x l -> In x l' -> False.
Proof.
  intros distinct first (before & after & ->)%in_split. rewrite app_assoc in distinct.
  apply NoDup_remove_2 in distinct. apply distinct. rewrite !in_app_iff. auto.
Qed.

Lemma NoDup_image {T U} (f : T -> U) l :
  (forall x y, f x = f y -> x = y) -> NoDup l -> NoDup (map f l).
Proof. intros injective. now apply FinFun.Injective_map_NoDup. Qed.

Lemma size_cons {T} (x : T) l : size (x :: l) == size l + 1.
Proof. unfold size. cbn [length]. now rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. Qed.

Lemma size_append {T} (l l' : list T) : size (l ++ l') == size l + size l'.
Proof. unfold size. now rewrite app_length, Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma size_at_most {T U} (l : list T) (l' : list U) :
  (length l <= length l')%nat -> size l <= size l'.
Proof. unfold size. rewrite <- Zle_Qle. lia. Qed.

Lemma filter_shorter {T} (keep : T -> bool) l : (length (filter keep l) <= length l)%nat.
Proof. induction l as [|x l IH]; simpl; [|destruct (keep x); simpl]; lia. Qed.

Lemma listed_or_not {T} `{Comparable T} (x : T) l : In x l \/ ~ In x l.
Proof. destruct (in_dec eq_dec x l); auto. Qed.

(** * Arcs *)

Lemma same_pair (e e' : arc pair) : fst e' = fst e -> e' = e \/ e' = reverse e.
Proof. destruct e as [p []], e' as [q []]; simpl; intros ->; auto. Qed.

Lemma reverse_differs (e : arc pair) : reverse e <> e.
Proof. now destruct e as [p []]. Qed.

Lemma net_equal x y (e : arc pair) : x (fst e) == y (fst e) -> net x e == net y e.
Proof. unfold net. destruct (snd e); lra. Qed.

Lemma net_within bound x y (e : arc pair) :
  within bound (x (fst e) - y (fst e)) <-> within bound (net x e - net y e).
Proof. unfold within, net. destruct (snd e); split; lra. Qed.

Lemma inner_true v : is_inner v = true <-> (2 <= v)%nat.
Proof. apply Nat.leb_le. Qed.

Lemma inner_false v : is_inner v = false <-> v = 0%nat \/ v = 1%nat.
Proof. unfold is_inner. rewrite Nat.leb_gt. lia. Qed.

Section Facts.
Context `{Normal}.
Implicit Types (G : list pair) (p : pair) (e : arc pair) (x : pair -> Q) (root : nat -> nat).

(** * The input graph *)

Lemma in_nodes v : In v nodes <-> (v < node_count)%nat.
Proof. unfold nodes. rewrite in_seq. lia. Qed.

Lemma nodes_distinct : NoDup nodes.
Proof. apply seq_NoDup. Qed.

Lemma nodes_length : length nodes = node_count.
Proof. apply seq_length. Qed.

Lemma n_at_least_4 : 4 <= n.
Proof. apply (size_at_most [0; 0; 0; 0]). rewrite nodes_length. apply enough_nodes. Qed.

Lemma in_input_graph p : In p input_graph <-> exists a b, p = Input a b /\ (a < b < node_count)%nat.
Proof.
  unfold input_graph. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
  - intros (b & ?%in_nodes & a & <- & ?%in_seq). exists a, b. split; [reflexivity | lia].
  - intros (a & b & -> & ?). exists b. rewrite in_nodes. split; [lia|].
    exists a. rewrite in_seq. split; [reflexivity | lia].
Qed.

Lemma input_listed a b : In (Input a b) input_graph <-> (a < b < node_count)%nat.
Proof. rewrite in_input_graph. split; [now intros (? & ? & [= -> ->] & ?) | eauto]. Qed.

Lemma input_graph_distinct : NoDup input_graph.
Proof.
  unfold input_graph. induction nodes_distinct as [|b l fresh _ IH]; simpl; [constructor|].
  apply NoDup_append; [apply NoDup_image; [congruence | apply seq_NoDup] | assumption |].
  intros p (a & <- & _)%in_map_iff (b' & ? & (a' & [= _ ->] & _)%in_map_iff)%in_flat_map. auto.
Qed.

Lemma input_graph_size : 2 * size input_graph == n * (n - 1).
Proof.
  unfold n, input_graph, nodes. generalize node_count. intros k.
  induction k as [|k IH]; [reflexivity|].
  rewrite seq_S, flat_map_app, !size_append. simpl. rewrite app_nil_r.
  change (size [k]) with 1. unfold size at 2. rewrite map_length. fold (size (seq 0 k)). lra.
Qed.

(** The capacities between an inner node and the terminals. *)
Lemma terminal_capacities v : (2 <= v < node_count)%nat ->
  exists inflow outflow, u (Input 0 v, true) = Some inflow /\ u (Input 0 v, false) = None /\
                         u (Input 1 v, false) = Some outflow /\ u (Input 1 v, true) = None.
Proof.
  intros range.
  destruct (infinite_returns v) as [to_s from_t]; [now apply in_nodes | now apply inner_true |].
  destruct (one_way_infinite (Input 0 v)) as [? | []], (one_way_infinite (Input 1 v)) as [[] | ?];
    trivial; try (apply input_listed; lia).
  destruct (u (Input 0 v, true)), (u (Input 1 v, false)); try easy. eauto 6.
Qed.

Lemma added_nonnegative e : of_input (fst e) = false -> fits 0 (u e).
Proof. now destruct e as [[] []]. Qed.

Lemma shortcut_infinite e : is_shortcut (fst e) = true -> u e = None.
Proof. now destruct e as [[] ?]. Qed.

(** * Layouts *)

Section Layout.
Context {G root} (laid : laid_out G root).

Lemma input_in a b : In (Input a b) G <-> (a < b < node_count)%nat.
Proof. now rewrite (input_pairs _ _ laid), input_listed. Qed.

Lemma arc_ends e : In e (arcs G) -> (tail e < node_count /\ head e < node_count)%nat.
Proof. intros ?%in_arcs%(ends_are_nodes _ _ laid). unfold tail, head. now destruct (snd e). Qed.

Lemma root_is_node v : (v < node_count)%nat -> (root v < node_count)%nat.
Proof.
  intros ?. destruct (eq_dec (root v) v) as [-> | moved]; [assumption|].
  now apply (shortcut_present _ _ laid), (ends_are_nodes _ _ laid) in moved.
Qed.

Lemma root_s : root 0%nat = 0%nat.
Proof. now apply (terminal_roots _ _ laid). Qed.

Lemma root_t : root 1%nat = 1%nat.
Proof. now apply (terminal_roots _ _ laid). Qed.

Lemma graph_nonnegative : nonnegative G u.
Proof.
  intros e listed. destruct (of_input (fst e)) eqn:kind; [|now apply added_nonnegative].
  apply input_nonnegative. rewrite in_arcs in *. now apply (input_pairs _ _ laid).
Qed.

Lemma boundary_true p : is_boundary root p = true <->
  exists v, (2 <= v)%nat /\ root v = v /\ (p = Input 0 v \/ p = Input 1 v).
Proof.
  split.
  - destruct p as [a b | |]; try easy. simpl.
    rewrite !andb_true_iff, negb_true_iff, inner_false, inner_true, same_true.
    intros [[[-> | ->] ?] ?]; eauto.
  - intros (v & inner%inner_true & fixed & [-> | ->]); simpl; now rewrite inner, fixed, same_refl.
Qed.

(** A pair inside a component is no boundary pair, and one between components is no shortcut. *)
Lemma boundary_between e : is_boundary root (fst e) = true -> root (tail e) <> root (head e).
Proof.
  destruct e as [p b]. intros (v & ? & fixed & [[= ->] | [= ->]])%boundary_true; simpl in *;
    destruct b; unfold tail, head; simpl; rewrite fixed, ?root_s, ?root_t; lia.
Qed.

Lemma between_no_shortcut e :
  In e (arcs G) -> root (tail e) <> root (head e) -> is_shortcut (fst e) = false.
Proof.
  destruct e as [[| |a b] forward]; trivial. intros inside%in_arcs%(shortcut_inside _ _ laid).
  destruct forward; unfold tail, head; simpl; congruence.
Qed.

End Layout.

(** * Residual capacities *)

Lemma room_equal x y e : x (fst e) == y (fst e) -> room x e == room y e.
Proof. intros ?%net_equal. by_capacity e. Qed.

Lemma fits_equal x y e amount : x (fst e) == y (fst e) ->
  fits amount (residual u x e) -> fits amount (residual u y e).
Proof. intros ?%net_equal. by_capacity e. Qed.

Lemma saturated_equal x y e : x (fst e) == y (fst e) -> saturated u x e -> saturated u y e.
Proof. intros ?%net_equal. by_capacity e. Qed.

Lemma saturated_room x e : saturated u x e <-> u e <> None /\ room x e <= 0.
Proof. by_capacity e. Qed.

Lemma is_open_spec x e : reflect (~ saturated u x e) (is_open x e).
Proof.
  apply iff_reflect. unfold is_open, saturated. destruct (residual u x e); simpl; [|easy].
  now rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
Qed.

Lemma saturated_or_not x e : saturated u x e \/ ~ saturated u x e.
Proof.
  unfold saturated. destruct (residual u x e) as [amount|]; simpl; [lra | now right].
Qed.

Lemma nearly_full_true bound x e :
  nearly_full bound x e = true -> u e <> None /\ 0 < room x e < bound.
Proof.
  unfold nearly_full. destruct (is_open_spec x e), (fitsb_spec bound (residual u x e)); try easy.
  intros _. by_capacity e. split; [easy | lra].
Qed.

Lemma nearly_full_false bound x e :
  nearly_full bound x e = false -> saturated u x e \/ fits bound (residual u x e).
Proof.
  unfold nearly_full. destruct (saturated_or_not x e); [auto|].
  destruct (is_open_spec x e), (fitsb_spec bound (residual u x e)); now auto.
Qed.

End Facts.
