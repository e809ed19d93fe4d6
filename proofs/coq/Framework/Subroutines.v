(** Algorithms 2 and 3: SendFlow, Saturate, PostProcess and RemoveRoot, as mended.

    Each is a function from a flow or a state to the next. They check nothing: that they keep the
    flow feasible is part of what is proved. *)

From ExactFlow Require Export Framework.NormalForm.

(** The variables of Algorithm 1. *)
Record state := State {
  (** G, with the pairs added so far *)
  graph : list pair;
  (** the net flow x *)
  flows : pair -> Q;
  (** The safe capacity r of an arc is its residual capacity or this limit, whichever is less. *)
  limit : arc pair -> option Q;
  (** ε *)
  eps : Q;
  (** the root of each node's component *)
  roots : nat -> nat;
  (** the number of iterations so far *)
  age : nat
}.

Section Definitions.
Context `{Problem}.
Implicit Types (e : arc pair) (x : pair -> Q) (st : state) (root : nat -> nat) (v : nat).

(** A state stands for the paper's iterate (f, r, ε, R). *)
Definition safe_capacity st e : option Q :=
  match limit st e with
  | Some bound => Some (capped (residual u (flows st) e) bound)
  | None => residual u (flows st) e
  end.

Definition iterate_of st : iterate nat pair :=
  Iterate (flows st) (safe_capacity st) (eps st) (roots st).

(** The pair is that of (s, v) or (v, t), for an inner root v. *)
Definition is_boundary root (p : pair) : bool :=
  match p with
  | Input a b => negb (is_inner a) && is_inner b && same (root b) b
  | _ => false
  end.

(** The residual capacity of a finite arc. *)
Definition room x e : Q := finite_part (residual u x e).

(** * SendFlow *)

(** A negative amount goes over the reverse arc. *)
Definition send e (amount : Q) x : pair -> Q :=
  fun p => if same p (fst e) then x p + (if snd e then amount else - amount) else x p.

Definition send_all (transfers : list (arc pair * Q)) x : pair -> Q :=
  fold_right (fun transfer => send (fst transfer) (snd transfer)) x transfers.

(** What sending [amount] from [a] to [b] adds to the excess of a set of nodes. *)
Definition gain (inside : nat -> bool) (a b : nat) (amount : Q) : Q :=
  only_if (inside b) amount - only_if (inside a) amount.

(** What a list of transfers adds to it. *)
Definition inflow (transfers : list (arc pair * Q)) (inside : nat -> bool) : Q :=
  sum (fun move => gain inside (tail (fst move)) (head (fst move)) (snd move)) transfers.

(** Send from [v] to its root, over their shortcut. *)
Definition to_root root v (amount : Q) x : pair -> Q :=
  if same (root v) v then x else send (Shortcut v (root v), true) amount x.

(** Send from the root of the arc's tail, over the arc, to the root of its head. *)
Definition route root e (amount : Q) x : pair -> Q :=
  to_root root (head e) amount (to_root root (tail e) (- amount) (send e amount x)).

(** * Saturate *)

(** Send what fits over the first arc, and the rest over the second. *)
Definition overflow (first second : arc pair) (amount : Q) x : pair -> Q :=
  let fitting := Qmin amount (room x first) in
  send second (amount - fitting) (send first fitting x).

(** Bring an amount to a root, from [s] or else from [t]. *)
Definition supply v (amount : Q) x : pair -> Q :=
  if is_inner v then overflow (from_source v) (reverse (to_sink v)) amount x else x.

(** Take an amount from a root, to [t] or else to [s]. *)
Definition drain v (amount : Q) x : pair -> Q :=
  if is_inner v then overflow (to_sink v) (reverse (from_source v)) amount x else x.

Definition saturate root e x : pair -> Q :=
  let amount := room x e in
  drain (root (head e)) amount (supply (root (tail e)) amount (route root e amount x)).

(** * PostProcess *)

(** The residual capacity is positive. *)
Definition is_open x e : bool :=
  match residual u x e with Some amount => negb (Qle_bool amount 0) | None => true end.

(** The residual capacity is positive, but below the bound. *)
Definition nearly_full (bound : Q) x e : bool := is_open x e && negb (fitsb bound (residual u x e)).

Definition with_flows st x : state := State (graph st) x (limit st) (eps st) (roots st) (age st).

(** Set r on [e] to the residual capacity or [bound], whichever is less. *)
Definition restrict e (bound : Q) st : state :=
  State (graph st) (flows st) (fun other => if same other e then Some bound else limit st other)
        (eps st) (roots st) (age st).

(** Process the pair of [e]. If both of its arcs are nearly full, [e] is the one to be filled. *)
Definition post_process_pair (delta : Q) st e : state :=
  let x := flows st in
  let is_due e := nearly_full (2 * delta) x e && is_open x (reverse e) in
  let fill e :=
    restrict (reverse e) (3 * delta) (restrict e delta (with_flows st (saturate (roots st) e x))) in
  if is_due e then fill e
  else if is_due (reverse e) then fill (reverse e)
  else restrict (reverse e) delta (restrict e delta st).

(** [order] has one arc of each pair that is to be processed. *)
Definition post_process (delta : Q) (order : list (arc pair)) st : state :=
  fold_left (post_process_pair delta) order st.

(** * RemoveRoot *)

(** The nodes whose root is [k]. *)
Definition members root (k : nat) : list nat := filter (fun v => same (root v) k) nodes.

(** Give the component of [k] to the root [j], with a new shortcut for each of its nodes. *)
Definition attach (k j : nat) st : state :=
  State (graph st ++ map (fun v => Shortcut v j) (members (roots st) k)) (flows st) (limit st)
        (eps st) (fun v => let old := roots st v in if same old k then j else old) (age st).

(** Saturate a former boundary arc, or else make it a gap arc. *)
Definition retire e st : state :=
  let x := flows st in
  restrict e (eps st)
    (with_flows st (if nearly_full (2 * eps st) x e then saturate (roots st) e x else x)).

Definition remove_root (k j : nat) st : state :=
  retire (to_sink k) (retire (from_source k) (attach k j st)).

End Definitions.
