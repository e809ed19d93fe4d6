(** Lemma 6.3, with the checker's own δ1.

    Paper/Auxiliary.v has the definitions. The [py_] functions are translated from the checker's
    trace/bounds.py. *)

From ExactFlow Require Export Paper.Auxiliary Paper.Proofs.AuxiliaryValue Paper.Proofs.Bounds.

Section Statements.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.

(** Lemma 6.3: the auxiliary instance has a maximum flow that is worth what the iterate lacks, less
    at most δ1. It is worth 0 if s or t is no essential root. *)
Theorem lemma_6_3 n G u is_input (it : iterate node pair) cover nu largest :
  1 <= n -> 0 < accuracy it -> valid_iterate n u is_input G it -> is_nu G u nu ->
  is_cover n G u it cover -> few_pairs n G it ->
  (* No small arc between components has a residual capacity above [largest]. *)
  0 <= largest ->
  (forall e room, In e (arcs G) -> between it e -> residual u (flow it) e = Some room ->
     py_is_small (py_scale_of n (accuracy it)) room = true -> room <= largest) ->
  exists y side amount, Network.optimal (auxiliary n G u it cover) y side amount /\
    nu - value G (flow it) - py_small_loss n largest <= amount <= nu - value G (flow it) /\
    (~ essential_root n u G it s \/ ~ essential_root n u G it t -> amount == 0).
Proof.
  intros some_nodes positive [near safety _ _ roots] is_value covers few nonneg small.
  setoid_rewrite (is_small_means n (accuracy it) some_nodes) in small.
  apply auxiliary_value; trivial; [apply near | now split].
Qed.

(** The premise [few_pairs] holds for n ≥ 4 nodes, if the input has no parallel arcs, and at most 2n
    added pairs join two components. Those are extension arcs, which Lemma 6.7 counts. *)
Theorem normal_form_has_few_pairs (nodes : list node) (input added : list pair) it :
  4 <= size nodes ->
  (forall e, In e (arcs input) -> In (tail e) nodes /\ In (head e) nodes) ->
  NoDup (map (fun e => (tail e, head e)) (arcs input)) ->
  size (filter (fun p => betweenb it (p, true)) added) <= 2 * size nodes ->
  few_pairs (size nodes) (input ++ added) it.
Proof. apply count_pairs. Qed.

End Statements.
