(** The end of Algorithm 1: RerouteShortcut and WitRoute move all flow off the added pairs.

    The result is read on the pairs of the input alone, so an added pair whose flow has been moved
    is not set to 0 here. *)

From ExactFlow Require Export Framework.Algorithm.

Section Definitions.
Implicit Types (x : pair -> Q) (m : merge) (ms : list merge) (inside : nat -> bool).

(** * RerouteShortcut

    The links of the merges form the trees of the components. Each link carries the surplus that
    lies on one side of it. Algorithm 3 finds these amounts from the leaves up; here they are found
    from the last merge to the first, in which order each link parts a tree in two. *)

(** The surplus of a set of nodes, once the shortcuts of [ms] are gone and [transfers] are made. *)
Definition surplus x ms (transfers : list (arc pair * Q)) inside : Q :=
  inflow transfers inside -
  inflow (map (fun p => (p, true, x p)) (flat_map shortcuts_of ms)) inside.

(** The arc that takes [amount] out of the moved nodes. Mended: it is the link, unless that would
    be against a one-way link. Then it is the infinite arc to [s], or the one from [t]. *)
Definition carrier m (amount : Q) : arc pair :=
  if two_way m then link m
  else if same (into m) s && negb (Qle_bool amount 0) then reverse (from_source (tail (link m)))
  else if same (into m) t && negb (Qle_bool 0 amount) then to_sink (tail (link m))
  else link m.

Fixpoint tree_transfers x ms : list (arc pair * Q) :=
  match ms with
  | [] => []
  | m :: later =>
      let made := tree_transfers x later in
      let amount := surplus x ms made (fun v => existsb (same v) (moved m)) in
      (carrier m amount, amount) :: made
  end.

Definition reroute_shortcuts ms x : pair -> Q := send_all (tree_transfers x ms) x.

(** * WitRoute

    As Lemma 6.8 describes it: the net flow of each extension pair goes along its walk, the newest
    first. A walk may run over the reverse of an older extension arc, and so take flow off it. *)

Definition along (path : list (arc pair)) (amount : Q) : list (arc pair * Q) :=
  map (fun e => (e, amount)) path.

Definition walk_transfers (one : round) x : list (arc pair * Q) :=
  flat_map (fun p => along (walk one p) (x p)) (kept one).

Definition reroute_round (one : round) x : pair -> Q := send_all (walk_transfers one x) x.

Definition reroute_extensions (rounds : list round) x : pair -> Q :=
  fold_right reroute_round x rounds.

(** The flow that Algorithm 1 returns, if its loop ends on [x]. *)
Definition reroute (rounds : list round) x : pair -> Q :=
  reroute_extensions rounds (reroute_shortcuts (flat_map merges rounds) x).

End Definitions.
