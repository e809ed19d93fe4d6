(** What the analysis uses of Lemma 2.2. Paper/BasicFlows.v has the definitions.

    Part (iii) is the definition of [basic]. The lemma's algorithm, which converts any flow, is not
    covered: here an acyclic basic flow is shown to exist among the maximum flows. *)

From ExactFlow Require Export Paper.BasicFlows Paper.Proofs.AcyclicFlows Paper.Proofs.BasicMaximum.

Section Statements.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (G : list pair) (u : arc pair -> option Q).

(** Parts (i) and (ii): no arc carries more than the value, and none enters s or leaves t.
    Mended: for a value of at least 0. *)
Theorem lemma_2_2_acyclic x e : is_flow G u x -> acyclic G x -> 0 <= value G x -> In e (arcs G) ->
  net x e <= value G x /\ (head e = s \/ tail e = t -> net x e <= 0).
Proof. intros [_ ?] ? ? ?. split; [now apply net_le_value | now apply (no_backflow G)]. Qed.

(** Part (iv), without its bound on the coefficients: each net flow is an integer combination of the
    finite capacities. That is, it lies in every group [K] that has those. *)
Theorem lemma_2_2_basic K x : is_group K -> NoDup G -> is_flow G u x -> basic G u x ->
  (forall e finite, In e (arcs G) -> u e = Some finite -> K finite) -> forall p, In p G -> K (x p).
Proof. apply basic_flow_in_group. Qed.

(** Definition 2.7 can always be met, by an acyclic basic maximum flow. *)
Theorem lemma_2_2_existence nu M :
  NoDup G -> is_nu G u nu -> 0 < M -> exists y, approximates G u M y 0.
Proof. intros distinct. now apply approximation_exists. Qed.

End Statements.
