(** Transport: deliver as much as possible from the nodes that give to the nodes that take.

    This is the kind [bounded-flow], and two others are special cases of it. In a [supply-flow] all
    lower bounds are 0 and no node may reverse. In a [general-flow], besides, the sources have an
    infinite supply, the sinks an infinite demand, and the other nodes neither. *)

From ExactFlow Require Export Problems.Terms.

Record transport := Transport {
  links :> graph;
  lower : nat -> Q;                (** for each row *)
  upper : nat -> option Q;
  undirected : nat -> bool;
  node_limit : nat -> option Q;    (** for each node *)
  supply : nat -> option Q;
  demand : nat -> option Q;
  may_take_back : nat -> bool;     (** a source under lower bounds *)
  may_give_back : nat -> bool      (** a sink under lower bounds *)
}.

(** * Plans *)

(** What each row carries, and what each node gives and takes. A negative amount goes backwards. *)
Record plan := Plan { on_row : nat -> Q; gives : nat -> Q; takes : nat -> Q }.

(** What the rows bring to [v], less what they take away. *)
Definition net_arrival (P : transport) (x : plan) (v : nat) : Q :=
  sum (fun e => only_if (same (to P e) v) (on_row x e)
              - only_if (same (from P e) v) (on_row x e)) (rows P).

(** All that enters [v], and so passes through it. *)
Definition passing (P : transport) (x : plan) (v : nat) : Q :=
  sum (fun e => only_if (same (to P e) v) (Qmax 0 (on_row x e))
              + only_if (same (from P e) v) (Qmax 0 (- on_row x e))) (rows P)
  + Qmax 0 (gives x v) + Qmax 0 (- takes x v).

Record is_plan (P : transport) (x : plan) : Prop := {
  row_within : forall e, In e (rows P) ->
    fits (on_row x e) (upper P e) /\
    if undirected P e then fits (- on_row x e) (upper P e) else lower P e <= on_row x e;
  gives_within : forall v, In v (nodes P) ->
    fits (gives x v) (supply P v) /\ (may_take_back P v = false -> 0 <= gives x v);
  takes_within : forall v, In v (nodes P) ->
    fits (takes x v) (demand P v) /\ (may_give_back P v = false -> 0 <= takes x v);
  passing_within : forall v, In v (nodes P) -> fits (passing P x v) (node_limit P v);
  plan_conserved : forall v, In v (nodes P) -> net_arrival P x v + gives x v == takes x v
}.

Definition delivered (P : transport) (x : plan) : Q := sum (takes x) (nodes P).

(** * Regions

    The border of a region may run through a node, between the side where flow arrives and the side
    where it departs. All that is given comes from one place, and all that is taken goes to one. *)
Record region := Region {
  has_arrival : nat -> bool;
  has_departure : nat -> bool;
  has_giver : bool;
  has_taker : bool
}.

(** The border runs through [v], which lets flow out of the region. *)
Definition splits (R : region) (v : nat) : bool := has_arrival R v && negb (has_departure R v).

(** The limits of all the ways out of a region. *)
Definition ways_out (P : transport) (R : region) : list (option Q) :=
  let each limit crosses among := map limit (filter crosses among) in
  let out u v := has_departure R u && negb (has_arrival R v) in
  each (upper P) (fun e => out (from P e) (to P e)) (rows P)
  ++ each (upper P) (fun e => undirected P e && out (to P e) (from P e)) (rows P)
  ++ each (node_limit P) (splits R) (nodes P)
  ++ each (supply P) (fun v => has_giver R && negb (has_arrival R v)) (nodes P)
  ++ each (demand P) (fun v => has_departure R v && negb (has_taker R)) (nodes P)
  ++ each (fun _ => None)
          (fun v => may_take_back P v && (has_departure R v && negb (has_giver R))) (nodes P)
  ++ each (fun _ => None)
          (fun v => may_give_back P v && (has_taker R && negb (has_arrival R v))) (nodes P).

(** What the lower bounds force into a region. *)
Definition must_enter (P : transport) (R : region) : Q :=
  sum (fun e => only_if (has_arrival R (to P e) && negb (has_departure R (from P e))) (lower P e))
      (rows P).

(** * Answers *)

(** No plan delivers more than [x]. The chosen nodes are those on the border of a bottleneck. *)
Record best_plan (P : transport) (x : plan) (chosen : nat -> bool) (total : Q) : Prop := {
  plan_feasible : is_plan P x;
  plan_total : delivered P x == total;
  plan_best : forall other, is_plan P other -> delivered P other <= total;
  plan_bottleneck : exists R,
    has_giver R = true /\ has_taker R = false /\
    (forall v, In v (nodes P) -> chosen v = splits R v) /\
    add_up_to (ways_out P R) (total + must_enter P R)
}.

Definition unbounded_transport (P : transport) : Prop :=
  forall bound, exists x, is_plan P x /\ bound < delivered P x.

(** There is no plan, since more must enter the chosen nodes than can leave them. *)
Record infeasible (P : transport) (chosen : nat -> bool) (shortfall : Q) : Prop := {
  no_plan : forall x, ~ is_plan P x;
  shortfall_positive : 0 < shortfall;
  overfull_region : exists R,
    has_giver R = has_taker R /\
    (forall v, In v (nodes P) -> chosen v = has_arrival R v) /\
    add_up_to (ways_out P R) (must_enter P R - shortfall)
}.

(** * The plan that a certificate states *)

Inductive way :=
  | Along (e : nat) | Against (e : nat) | Through (v : nat)
  | Given (v : nat) | Taken (v : nat) | TakenBack (v : nat) | GivenBack (v : nat).

#[global] Instance comparable_way : Comparable way.
Proof. intros x y. decide equality; apply Nat.eq_dec. Defined.

Definition is_finite (limit : option Q) : bool := if limit then true else false.
Definition is_open (limit : option Q) : bool :=
  match limit with Some finite => negb (Qeq_bool finite 0) | None => true end.

(** The seven groups of arcs, in the order of docs/certificates.md. *)
Definition ways (P : transport) : list way :=
  map Along (rows P)
  ++ map Against (filter (undirected P) (rows P))
  ++ map Through (filter (fun v => is_finite (node_limit P v)) (nodes P))
  ++ map Given (filter (fun v => is_open (supply P v)) (nodes P))
  ++ map Taken (filter (fun v => is_open (demand P v)) (nodes P))
  ++ map TakenBack (filter (may_take_back P) (nodes P))
  ++ map GivenBack (filter (may_give_back P) (nodes P)).

Definition plan_of (P : transport) (amount : way -> Q) : plan := {|
  on_row e := amount (Along e) - only_if (undirected P e) (amount (Against e));
  gives v := only_if (is_open (supply P v)) (amount (Given v))
           - only_if (may_take_back P v) (amount (TakenBack v));
  takes v := only_if (is_open (demand P v)) (amount (Taken v))
           - only_if (may_give_back P v) (amount (GivenBack v))
|}.

(** Under lower bounds, the first half of [flow] adds to the base, and the second takes from it. *)
Definition adjusted (P : transport) (base flow : list Q) (w : way) : Q :=
  let change := amount_at (map inl (ways P) ++ map inr (ways P)) flow in
  amount_at (ways P) base w + change (inl w) - change (inr w).
