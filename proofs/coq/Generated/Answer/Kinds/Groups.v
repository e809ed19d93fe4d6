(* Translated from exactflow_check.answer.kinds.groups by `make coq`. Do not edit. *)

From ExactFlow Require Export Python.Meaning.
From ExactFlow Require Export Generated.Answer.Network.

Record py_Group := new_Group {
  Group_tail : (list nat);
  Group_head : (list nat);
  Group_capacity : (list (option Q))
}.

Definition py_infinite_arcs (tail' : (list nat)) (head' : (list nat)) : py_Group :=
  (let capacity' := (repeat None (length tail')) in
   (new_Group tail' head' capacity')).

Definition py_only (keep' : (list bool)) (group' : py_Group) : py_Group :=
  (new_Group (compress (Group_tail group') keep') (compress (Group_head group') keep') (compress (Group_capacity group') keep')).

Definition py_feeding_arcs (source' : nat) (weights' : (list Q)) : py_Group :=
  (let weighted' :=
     (flat_map (fun '((node', weight') : (nat * Q)) => (if (nonzero weight') then [(node', weight')] else [])) (enumerate weights')) in
   (new_Group (map (fun '((node', weight') : (nat * Q)) => (if (Qlt_bool 0%Q weight') then source' else node')) weighted') (map (fun '((node', weight') : (nat * Q)) => (if (Qlt_bool 0%Q weight') then node' else (source' + 1%nat)%nat)) weighted') (map (fun '((_, weight') : (nat * Q)) =>
     (if (Qlt_bool 0%Q weight') then (Some weight') else (Some (- weight')%Q))) weighted'))).

Definition py_total_gain (weights' : (list Q)) : Q :=
  (sum_of (flat_map (fun (weight' : Q) => (if (Qlt_bool 0%Q weight') then [weight'] else [])) weights')).

Definition py_joined (size' : nat) (source' : nat) (sink' : nat) (groups' : (list py_Group)) (name' : naming) : py_Network :=
  (new_Network size' source' sink' (flat_map (fun (group' : py_Group) => (map (fun (tail' : nat) => tail') (Group_tail group'))) groups') (flat_map (fun (group' : py_Group) => (map (fun (head' : nat) => head') (Group_head group'))) groups') (flat_map (fun (group' : py_Group) =>
    (map (fun (capacity' : (option Q)) => capacity') (Group_capacity group'))) groups') name').
