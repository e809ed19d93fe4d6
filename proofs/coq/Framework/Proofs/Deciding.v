(** Tests that Coq can run: for paths, flows and the result of ApproxFlow. Each is proved sound. *)

From Coq Require Import Relations.
From ExactFlow Require Export Framework.Algorithm.

(** * Lists *)

Definition mem {T} `{Comparable T} (x : T) (l : list T) : bool := existsb (same x) l.

Lemma mem_true {T} `{Comparable T} (x : T) l : mem x l = true <-> In x l.
Proof.
  unfold mem. rewrite existsb_exists. setoid_rewrite same_true.
  split; [now intros (? & ? & ->) | eauto].
Qed.

Fixpoint distinct {T} `{Comparable T} (l : list T) : bool :=
  match l with [] => true | x :: rest => negb (mem x rest) && distinct rest end.

Lemma distinct_true {T} `{Comparable T} (l : list T) : distinct l = true <-> NoDup l.
Proof.
  induction l as [|x l IH]; simpl; [split; constructor|].
  now rewrite NoDup_cons_iff, andb_true_iff, negb_true_iff, <- not_true_iff_false, mem_true, IH.
Qed.

Definition same_list {T} `{Comparable T} (l l' : list T) : bool :=
  if list_eq_dec eq_dec l l' then true else false.

Lemma same_list_true {T} `{Comparable T} (l l' : list T) : same_list l l' = true <-> l = l'.
Proof. unfold same_list. now destruct (list_eq_dec _ _ _). Qed.

(** * Capacities *)

Definition finiteb (limit : option Q) : bool := match limit with Some _ => true | None => false end.

Lemma finiteb_true limit : finiteb limit = true <-> limit <> None.
Proof. now destruct limit. Qed.

Definition at_mostb (lower upper : option Q) : bool :=
  match lower with Some finite => fitsb finite upper | None => negb (finiteb upper) end.

Lemma fitsb_true amount limit : fitsb amount limit = true <-> fits amount limit.
Proof. symmetry. apply reflect_iff, fitsb_spec. Qed.

Lemma at_mostb_true lower upper : at_mostb lower upper = true <-> at_most lower upper.
Proof. destruct lower; [apply fitsb_true | now destruct upper]. Qed.

(** * Reading a test *)

Section Connectives.
Context {a b : bool} {A B : Prop} (first : a = true <-> A) (second : b = true <-> B).

Lemma both_true : a && b = true <-> A /\ B.
Proof. destruct a, b; simpl; intuition easy. Qed.

Lemma either_true : a || b = true <-> A \/ B.
Proof. destruct a, b; simpl; intuition easy. Qed.

Lemma implies_true : implb a b = true <-> (A -> B).
Proof. destruct a, b; simpl; intuition easy. Qed.

Lemma not_true : negb a = true <-> ~ A.
Proof using first. clear second. destruct a; simpl; intuition easy. Qed.

End Connectives.

(** A proof of [test = true <-> what it says]. *)
Ltac meaning test :=
  let join lemma a b := let a := meaning a in let b := meaning b in constr:(lemma _ _ _ _ a b) in
  lazymatch test with
  | ?a && ?b => join (@both_true) a b
  | ?a || ?b => join (@either_true) a b
  | implb ?a ?b => join (@implies_true) a b
  | negb ?a => let a := meaning a in constr:(not_true a)
  | forallb ?each ?l => constr:(forallb_forall each l)
  | Qle_bool ?a ?b => constr:(Qle_bool_iff a b)
  | Qeq_bool ?a ?b => constr:(Qeq_bool_iff a b)
  | Nat.leb ?a ?b => constr:(Nat.leb_le a b)
  | finiteb ?a => constr:(finiteb_true a)
  | fitsb ?a ?b => constr:(fitsb_true a b)
  | at_mostb ?a ?b => constr:(at_mostb_true a b)
  | same ?a ?b => constr:(same_true a b)
  | mem ?a ?l => constr:(mem_true a l)
  | distinct ?l => constr:(distinct_true l)
  | same_list ?l ?l' => constr:(same_list_true l l')
  | _ => constr:(iff_refl (test = true))
  end.

(** Turn a test that came out true into what it says. *)
Ltac read passed :=
  cbv beta zeta in passed;
  lazymatch type of passed with ?test = true =>
    let says := meaning test in
    let said := fresh in
    pose proof (proj1 says passed) as said; clear passed; rename said into passed
  end.

(** Show that a test comes out true, by what it says. *)
Ltac pass :=
  cbv beta zeta;
  lazymatch goal with |- ?test = true => let says := meaning test in apply (proj2 says) end.

(** * Paths *)

(** What the edges reach from the nodes [seen], in that many sweeps. *)
Fixpoint spread (edges : list (nat * nat)) (sweeps : nat) (seen : list nat) : list nat :=
  match sweeps with
  | O => seen
  | S fewer =>
      match filter (fun edge => mem (fst edge) seen && negb (mem (snd edge) seen)) edges with
      | [] => seen
      | leaving => spread edges fewer (nodup eq_dec (map snd leaving) ++ seen)
      end
  end.

Definition reached (edges : list (nat * nat)) (a : nat) : list nat :=
  spread edges (length edges) [a].

Lemma reached_sound edges a b :
  In b (reached edges a) -> clos_refl_trans _ (fun v w => In (v, w) edges) a b.
Proof.
  assert (start : forall v, In v [a] -> clos_refl_trans _ (fun v w => In (v, w) edges) a v)
    by (intros v [<- | []]; apply rt_refl).
  unfold reached. revert start. generalize [a].
  induction (length edges) as [|sweeps IH]; intros seen known; [auto|].
  cbn [spread]. destruct (filter _ edges) eqn:leaving; [auto|]. rewrite <- leaving. apply IH.
  intros w [([v ?] & <- & [listed passed]%filter_In)%nodup_In%in_map_iff | ?]%in_app_iff; [|auto].
  read passed. apply rt_trans with v; [apply known, passed | now apply rt_step].
Qed.

Section Graph.
Context (ends : Ends nat pair) (G : list pair).
Implicit Types (e : arc pair) (x y : pair -> Q) (capacity : arc pair -> option Q).

Definition edges_of (usable : arc pair -> bool) : list (nat * nat) :=
  map (fun e => (tail e, head e)) (filter usable (arcs G)).

(** A closed set of nodes has [a], and none of [others]. *)
Definition cut_off (edges : list (nat * nat)) (a : nat) (others : list nat) : bool :=
  let seen := reached edges a in
  mem a seen && forallb (fun edge => implb (mem (fst edge) seen) (mem (snd edge) seen)) edges &&
  forallb (fun b => negb (mem b seen)) others.

Lemma cut_off_sound test (usable : arc pair -> Prop) a others b :
  cut_off (edges_of test) a others = true ->
  (forall e, usable e -> test e = true) -> In b others -> ~ reaches G usable a b.
Proof.
  unfold cut_off. intros passed tested listed path. read passed.
  destruct passed as [[has_a is_closed] apart].
  apply apart in listed. read listed. apply listed. clear listed.
  induction path as [|e _ IH listed used]; [assumption|].
  lapply (is_closed (tail e, head e)); [intros passed; read passed; auto|].
  apply in_map_iff. exists e. rewrite filter_In. auto.
Qed.

(** * Flows *)

Definition is_flowb capacity x : bool :=
  forallb (fun e => fitsb (net x e) (capacity e)) (arcs G) &&
  forallb (fun v => same v s || same v t ||
      Qeq_bool (excess G x v) 0) (nodup eq_dec (map lo G ++ map hi G)).

Lemma is_flowb_sound capacity x : is_flowb capacity x = true -> is_flow G capacity x.
Proof.
  unfold is_flowb. intros passed. read passed. destruct passed as [fit balanced]. split.
  - intros e ?. now apply fitsb_true, fit.
  - intros v ? ?. setoid_rewrite nodup_In in balanced.
    destruct (in_dec eq_dec v (map lo G ++ map hi G)) as [passed%balanced | absent];
      [read passed; tauto|].
    apply sum_zero. intros p ?. rewrite !(proj2 (same_false _ v)); [reflexivity | ..].
    all: intros <-; auto using in_or_app, in_map.
Qed.

(** A flow and a cut of equal amounts give ν. *)
Definition is_optimalb capacity x (side : nat -> bool) : bool :=
  forallb (fun e => fitsb 0 (capacity e) && implb (leaves side e) (finiteb (capacity e)))
    (arcs G) &&
  is_flowb capacity x && side s && negb (side t) &&
  Qle_bool (cut_capacity G capacity side) (value G x).

Lemma is_optimalb_sound capacity x side :
  is_optimalb capacity x side = true -> is_nu G capacity (value G x).
Proof.
  unfold is_optimalb. intros passed. read passed.
  destruct passed as [[[[arcwise feasible%is_flowb_sound] has_s] lacks_t%not_true_iff_false] tight].
  apply (nu_of_cuts _ _ _ side); [| intros ?; now apply flow_le_cut | split |]; trivial.
  all: intros e passed%arcwise; now read passed.
Qed.

Definition acyclicb y : bool :=
  let carries e := negb (Qle_bool (net y e) 0) in
  forallb (fun e => cut_off (edges_of carries) (head e) [tail e]) (filter carries (arcs G)).

Lemma acyclicb_sound y : acyclicb y = true -> acyclic G y.
Proof.
  assert (carries : forall e, 0 < net y e -> negb (Qle_bool (net y e) 0) = true)
    by (intros; pass; lra).
  unfold acyclicb. intros passed e listed positive. read passed.
  eapply cut_off_sound; [apply passed, filter_In | |left]; auto.
Qed.

Definition basicb capacity y : bool :=
  let partly p :=
    negb (Qeq_bool (y p) 0) && negb (at_mostb (residual capacity y (p, true)) (Some 0)) &&
                  negb (at_mostb (residual capacity y (p, false)) (Some 0)) in
  let members := filter partly G in
  forallb (fun p => cut_off (edges_of (fun e => partly (fst e) && negb (same (fst e) p)))
      (lo p) [hi p]) members &&
  cut_off (edges_of (fun e => partly (fst e))) s [t].

Lemma basicb_sound capacity y : basicb capacity y = true -> basic G capacity y.
Proof.
  unfold basicb. intros passed. read passed. destruct passed as [no_cycle apart]. split.
  - intros p listed partly. eapply cut_off_sound; [apply no_cycle, filter_In | | now left].
    + split; [assumption|]. pass. unfold partly_filled in partly. tauto.
    + unfold partly_filled. intros. pass. tauto.
  - eapply cut_off_sound; [exact apart | | now left].
    unfold partly_filled. intros. pass. tauto.
Qed.

(** Definition 2.7, given a maximum flow [best] and a minimum cut [side]. *)
Definition approximatesb capacity (M : Q) y (bottleneck : Q) best side : bool :=
  let m := size (arcs G) in
  let missing := value G best - value G y in
  is_flowb capacity y && acyclicb y && basicb capacity y && is_optimalb capacity best side &&
  (Qeq_bool bottleneck 0 ||
   existsb (fun e => match residual capacity y e with Some room => Qeq_bool room bottleneck |
    None => false end) (arcs G)) &&
  Qle_bool missing (m * bottleneck) && Qle_bool bottleneck missing &&
  Qle_bool (m * missing) (value G best / M).

Lemma approximatesb_sound capacity M y bottleneck best side :
  approximatesb capacity M y bottleneck best side = true -> approximates G capacity M y bottleneck.
Proof.
  unfold approximatesb. intros passed. read passed.
  destruct passed as [[[[[[[? ?] ?] ?%is_optimalb_sound] attained] ?] ?] ?].
  split; auto using is_flowb_sound, acyclicb_sound, basicb_sound; [|now exists (value G best)].
  destruct attained as [? | (e & listed & equal)%existsb_exists]; [now left | right; exists e].
  destruct (residual capacity y e); [read equal; eauto | easy].
Qed.

End Graph.
