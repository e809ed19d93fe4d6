(** Flow over time: move as much as possible from the origin to the destination by the horizon. *)

From ExactFlow Require Export Problems.Terms.

Record over_time := OverTime {
  roads :> graph;
  origin : nat;
  destination : nat;
  horizon : nat;
  transit : nat -> nat;                          (** for each row *)
  first_limit : nat -> option Q;
  changes : list (nat * nat * option Q);         (** row, period, and its limit from then on *)
  storage : nat -> option Q;                     (** for each node *)
  through : nat -> bool
}.

(** The limit that row [e] gets in period [p], or [otherwise] if no change is listed. *)
Definition changed (P : over_time) (e p : nat) (otherwise : option Q) : option Q :=
  fold_left (fun limit change => if same (fst change) (e, p) then snd change else limit)
            (changes P) otherwise.

Fixpoint limit_in_force (P : over_time) (e p : nat) : option Q :=
  changed P e p (match p with O => first_limit P e | S earlier => limit_in_force P e earlier end).

(** Each row with each period in which one can depart on it and arrive by the horizon. *)
Definition trips (P : over_time) : list (nat * nat) :=
  flat_map (fun e => map (pair e) (seq 0 (horizon P + 1 - transit P e))) (rows P).

(** Each node with each period from which one can wait there until the next. *)
Definition stays (P : over_time) : list (nat * nat) :=
  flat_map (fun v => map (pair v) (seq 0 (horizon P))) (nodes P).

(** An amount for each trip and for each stay. *)
Record schedule := Schedule { moves : nat * nat -> Q; waits : nat * nat -> Q }.

(** What reaches node [v] in period [p], by a trip or a stay, less what leaves it. *)
Definition left_over (P : over_time) (x : schedule) (v p : nat) : Q :=
  sum (fun '(e, q) => only_if (same (to P e, q + transit P e)%nat (v, p)) (moves x (e, q))
                    - only_if (same (from P e, q) (v, p)) (moves x (e, q))) (trips P)
  + sum (fun '(u, q) => only_if (same (u, q + 1)%nat (v, p)) (waits x (u, q))
                      - only_if (same (u, q) (v, p)) (waits x (u, q))) (stays P).

(** The origin and the destination give and take any amounts at any time. *)
Definition is_inner (P : over_time) (v : nat) : Prop := v <> origin P /\ v <> destination P.

Record is_schedule (P : over_time) (x : schedule) : Prop := {
  moves_within : forall e p, In (e, p) (trips P) ->
    0 <= moves x (e, p) /\ fits (moves x (e, p)) (limit_in_force P e p);
  no_way_through : forall e p, In (e, p) (trips P) ->
    from P e <> origin P -> through P (from P e) = false -> moves x (e, p) == 0;
  waits_within : forall v p, In (v, p) (stays P) ->
    0 <= waits x (v, p) /\ (is_inner P v -> fits (waits x (v, p)) (storage P v));
  schedule_conserved : forall v p, In v (nodes P) -> is_inner P v -> left_over P x v p == 0
}.

(** What arrives at the destination, less what departs from it again. *)
Definition arrived (P : over_time) (x : schedule) : Q :=
  sum (fun '(e, p) => only_if (same (to P e) (destination P)) (moves x (e, p))
                    - only_if (same (from P e) (destination P)) (moves x (e, p))) (trips P).

Record best_schedule (P : over_time) (x : schedule) (total : Q) : Prop := {
  schedule_feasible : is_schedule P x;
  schedule_total : arrived P x == total;
  schedule_best : forall other, is_schedule P other -> arrived P other <= total
}.

Definition unbounded_over_time (P : over_time) : Prop :=
  forall bound, exists x, is_schedule P x /\ bound < arrived P x.

(** The schedule that a certificate states: its flow has the trips first, and then the stays. *)
Definition schedule_of (P : over_time) (flow : list Q) : schedule :=
  let amount := amount_at (map inl (trips P) ++ map inr (stays P)) flow in
  Schedule (fun trip => amount (inl trip)) (fun stay => amount (inr stay)).
