(** How to reason about translated Python. Nothing here is trusted.

    A proof starts from a hypothesis [f x = Some y]: the function returned. Then each of its steps
    returned too, and each test came out on the side that does not raise.

    - [step H as x Hx] names the result of the first step, and leaves the rest in [H].
    - [run] takes all such hypotheses apart, down to the loops and calls.
    - [decide_tests] turns the outcomes of Boolean tests into propositions.
    - A loop is understood by [for_each_passes], [for_each_invariant] or [for_each_sum]. *)

From ExactFlow Require Export Python.Meaning.

(** * Steps *)

Lemma and_then_inv {A B} (first : option A) (rest : A -> option B) result :
  and_then first rest = Some result -> exists x, first = Some x /\ rest x = Some result.
Proof. destruct first; [eauto | discriminate]. Qed.

Lemma some_inv {A} (x y : A) : Some x = Some y -> x = y.
Proof. congruence. Qed.

Lemma zip_strict_inv {A B} (one : list A) (other : list B) rows :
  zip_strict one other = Some rows -> length one = length other /\ rows = combine one other.
Proof.
  unfold zip_strict. destruct (Nat.eqb_spec (length one) (length other)); now intros [= <-].
Qed.

Tactic Notation "step" hyp(H) "as" simple_intropattern(x) simple_intropattern(Hx) :=
  cbv beta iota zeta in H; apply and_then_inv in H as (x & Hx & H); cbv beta iota zeta in H.

Ltac run := repeat match goal with
  | H : _ = Some _ |- _ => progress cbv beta iota zeta in H
  | H : None = Some _ |- _ => discriminate H
  | H : Some _ = None |- _ => discriminate H
  | H : Some _ = Some _ |- _ => apply some_inv in H; try discriminate H; subst
  | H : (_, _) = (_, _) |- _ => apply pair_equal_spec in H as [? ?]; subst
  | H : and_then _ _ = Some _ |- _ => apply and_then_inv in H as (? & ? & H)
  | H : zip_strict _ _ = Some _ |- _ => apply zip_strict_inv in H as [? ->]
  | H : match ?test with _ => _ end = Some _ |- _ =>
      (is_var test; destruct test) || destruct test eqn:?
  | H : nth_error ?items ?index = _, again : nth_error ?items ?index = _ |- _ =>
      rewrite H in again
  | nothing : unit |- _ => destruct nothing
  end.

(** * Tests *)

Lemma Qle_bool_false x y : Qle_bool x y = false <-> y < x.
Proof. rewrite <- not_true_iff_false, Qle_bool_iff. lra. Qed.

Lemma Qeq_bool_false x y : Qeq_bool x y = false <-> ~ x == y.
Proof. now rewrite <- not_true_iff_false, Qeq_bool_iff. Qed.

Lemma is_among_true x items : is_among x items = true <-> In x items.
Proof.
  unfold is_among. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq.
  split; [now intros (y & ? & ->) | eauto].
Qed.

Lemma equal_lists_true one other : equal_lists one other = true <-> one = other.
Proof. unfold equal_lists. now destruct (list_eq_dec Nat.eq_dec one other). Qed.

Lemma any_of_false {A} (test : A -> bool) items :
  any_of (map test items) = false -> forall x, In x items -> test x = false.
Proof.
  induction items as [|y items IH]; simpl; [tauto|].
  intros [? ?]%orb_false_iff x [<- | ?]; auto.
Qed.

Lemma all_of_true {A} (test : A -> bool) items :
  all_of (map test items) = true -> forall x, In x items -> test x = true.
Proof. unfold all_of. rewrite forallb_forall. auto using in_map. Qed.

Ltac decide_tests := unfold Qlt_bool, nonzero in *; repeat match goal with
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : negb _ = false |- _ => apply negb_false_iff in H
  | H : _ && _ = true |- _ => apply andb_true_iff in H as [? ?]
  | H : _ || _ = false |- _ => apply orb_false_iff in H as [? ?]
  | H : Qle_bool _ _ = true |- _ => apply Qle_bool_iff in H
  | H : Qle_bool _ _ = false |- _ => apply Qle_bool_false in H
  | H : Qeq_bool _ _ = true |- _ => apply Qeq_bool_iff in H
  | H : Qeq_bool _ _ = false |- _ => apply Qeq_bool_false in H
  | H : (_ =? _) = true |- _ => apply Nat.eqb_eq in H
  | H : (_ =? _) = false |- _ => apply Nat.eqb_neq in H
  | H : (_ <=? _) = true |- _ => apply Nat.leb_le in H
  | H : (_ <=? _) = false |- _ => apply Nat.leb_gt in H
  | H : (_ <? _) = true |- _ => apply Nat.ltb_lt in H
  | H : (_ <? _) = false |- _ => apply Nat.ltb_ge in H
  | H : is_among _ _ = true |- _ => apply is_among_true in H
  | H : equal_lists _ _ = true |- _ => apply equal_lists_true in H
  end.

(** * Loops *)

Section Loops.
Context {A State : Type} (body : A -> State -> option State).

(** If a loop returns, its body returned on each item. *)
Lemma for_each_passes items first last : for_each items first body = Some last ->
  forall x, In x items -> exists before after, body x before = Some after.
Proof.
  revert first. induction items as [|y items IH]; simpl; [tauto|].
  intros first loop x [<- | later]; run; eauto.
Qed.

(** What each turn keeps, the loop keeps. *)
Lemma for_each_invariant (holds : State -> Prop) items first last :
  for_each items first body = Some last -> holds first ->
  (forall x before after,
     In x items -> holds before -> body x before = Some after -> holds after) ->
  holds last.
Proof.
  revert first. induction items as [|y items IH]; simpl; intros first loop start kept; run; eauto 6.
Qed.

(** What each turn adds to a measure of the state, the loop adds up. *)
Lemma for_each_sum (measure : State -> Q) (term : A -> Q) items first last :
  for_each items first body = Some last ->
  (forall x before after, body x before = Some after -> measure after == measure before + term x) ->
  measure last == measure first + sum term items.
Proof.
  revert first. induction items as [|y items IH]; simpl; intros first loop adds.
  - run. lra.
  - step loop as next turn. rewrite (IH _ loop adds), (adds _ _ _ turn). lra.
Qed.

End Loops.

(** A comprehension that returns is a plain [map], for any function that agrees with its body. *)
Lemma map_or_raise_inv {A B} (f : A -> option B) (g : A -> B) items results :
  map_or_raise f items = Some results ->
  (forall x y, In x items -> f x = Some y -> y = g x) -> results = map g items.
Proof.
  revert results. induction items as [|x items IH]; simpl; intros results done agree; run.
  - reflexivity.
  - f_equal; auto.
Qed.

Lemma flat_map_or_raise_inv {A B} (f : A -> option (list B)) (g : A -> list B) items results :
  flat_map_or_raise f items = Some results ->
  (forall x y, In x items -> f x = Some y -> y = g x) -> results = flat_map g items.
Proof.
  intros done agree. unfold flat_map_or_raise in done. step done as parts mapped. run.
  now rewrite flat_map_concat_map, (map_or_raise_inv _ _ _ _ mapped agree).
Qed.

(** * Lists *)

Lemma set_item_length {A} (items : list A) index x changed :
  set_item items index x = Some changed -> length changed = length items.
Proof.
  revert index changed.
  induction items as [|y items IH]; intros [|index] changed done; simpl in done; run; simpl; eauto.
Qed.

Lemma set_item_nth {A} (items : list A) index x changed :
  set_item items index x = Some changed ->
  forall other default,
  nth other changed default = if index =? other then x else nth other items default.
Proof.
  revert index changed.
  induction items as [|y items IH]; intros [|index] changed done [|other] default;
    simpl in done; run; simpl; auto.
Qed.

(** [items[index] += amount]. *)
Lemma add_item_nth items index old new changed :
  nth_error items index = Some old -> set_item items index new = Some changed ->
  forall other, nth other changed 0 == nth other items 0 + only_if (index =? other) (new - old).
Proof.
  intros read written other. rewrite (set_item_nth _ _ _ _ written).
  destruct (Nat.eqb_spec index other) as [<- |]; [rewrite (nth_error_nth _ _ _ read)|]; simpl; lra.
Qed.

Lemma nth_error_combine {A B} (one : list A) (other : list B) index x y :
  nth_error (combine one other) index = Some (x, y) <->
  nth_error one index = Some x /\ nth_error other index = Some y.
Proof.
  revert other index.
  induction one as [|a one IH]; intros [|b other] [|index]; simpl; auto; intuition congruence.
Qed.

Lemma in_combine_iff {A B} (one : list A) (other : list B) x y :
  In (x, y) (combine one other) <->
  exists index, nth_error one index = Some x /\ nth_error other index = Some y.
Proof.
  setoid_rewrite <- nth_error_combine. split; [apply In_nth_error|].
  intros [index found]. exact (nth_error_In _ _ found).
Qed.

Lemma nth_error_enumerate {A} (items : list A) index x :
  nth_error items index = Some x -> nth_error (enumerate items) index = Some (index, x).
Proof.
  intros found. apply nth_error_combine. split; [|assumption].
  assert (index < length items)%nat by (apply nth_error_Some; congruence).
  rewrite (nth_error_nth' _ O), seq_nth; now rewrite ?seq_length.
Qed.

Lemma in_enumerate {A} (items : list A) index x :
  nth_error items index = Some x -> In (index, x) (enumerate items).
Proof. intros found%nth_error_enumerate. exact (nth_error_In _ _ found). Qed.

(** [compress(items, amounts)] keeps the items whose amount is not zero. *)
Lemma in_compress_nonzero {A} (items : list A) amounts index x amount :
  nth_error items index = Some x -> nth_error amounts index = Some amount -> ~ amount == 0 ->
  In x (compress items (map nonzero amounts)).
Proof.
  intros found weighed not_zero. apply (in_map fst _ (x, true)), filter_In. split; [|reflexivity].
  apply in_combine_iff. exists index. split; [assumption|].
  rewrite (map_nth_error _ _ _ weighed). unfold nonzero. now apply Qeq_bool_false in not_zero as ->.
Qed.

Lemma nth_error_alongside {A B} (one : list A) (other : list B) index x :
  nth_error one index = Some x -> length one = length other ->
  exists y, nth_error other index = Some y.
Proof.
  intros found equal. destruct (nth_error other index) eqn:missing; [eauto|].
  apply nth_error_None in missing. rewrite <- equal in missing.
  apply nth_error_None in missing. congruence.
Qed.
