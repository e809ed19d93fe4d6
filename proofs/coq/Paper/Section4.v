(** The statements of the paper about arc types: Proposition 4.2, Lemmas 4.3, 4.4, 4.8 and 4.10.

    Paper/Iterates.v has the definitions. A premise of the paper that a proof does not need is
    left out, which only makes the statement stronger. *)

From ExactFlow Require Export Paper.Iterates Paper.Proofs.ArcTypes.

Section Statements.
Context {node pair : Type} `{Ends node pair} `{Terminals node}.
Context `{Comparable node} `{Comparable pair}.
Variables (n : Q) (G : list pair) (u : arc pair -> option Q).
Hypothesis some_nodes : 1 <= n.

(** Proposition 4.2. Mended: for ε > 0, since at ε = 0 every arc is abundant. *)
Theorem proposition_4_2 x eps : 0 < eps -> is_near_optimal G u eps x ->
  (* No abundant arc leaves a cut whose residual capacity is below Γε. *)
  (forall side e, is_cut G u side -> cut_capacity G (residual u x) side < Gamma n * eps ->
     In e (arcs G) -> abundant n u x eps e -> leaves side e = false) /\
  (* No abundant path leads from s to t. *)
  ~ reaches G (abundant n u x eps) s t /\
  (* An ε'-optimal cut has a residual capacity of at most ε' + ε. *)
  (forall side nu eps', is_nu G u nu -> is_cut G u side -> cut_capacity G u side <= nu + eps' ->
     cut_capacity G (residual u x) side <= eps' + eps).
Proof.
  intros positive near. split; [|split; eauto using no_abundant_path, near_cut_is_narrow].
  intros side e cut narrow. now apply narrow_cut_closed; [apply near|..].
Qed.

(** Lemma 4.3: an arc stays abundant if ε halves, and its net flow changes by at most 2nε. *)
Theorem lemma_4_3 x x' eps eps' e : 0 <= eps' <= eps / 2 ->
  Qabs (net x e - net x' e) <= 2 * n * eps ->
  abundant n u x eps e -> abundant n u x' eps' e.
Proof.
  change (eps / 2) with (eps * (1 # 2)). rewrite Qabs_Qle_condition.
  intros halved near. apply abundant_stays; lra.
Qed.

(** Lemma 4.4: infinite arcs along abundant paths are an admissible extension. Mended: for ε > 0. *)
Theorem lemma_4_4 x eps added : 0 < eps -> is_near_optimal G u eps x -> is_extension u added ->
  (forall e, In e (arcs added) -> u e = None -> reaches G (abundant n u x eps) (tail e) (head e)) ->
  is_admissible G u added.
Proof. now apply abundant_paths_admissible. Qed.

(** Lemma 4.8: an essential arc is a gap arc or a boundary arc, or the two capacities of its pair
    add up to at least Γ⁻⁵ε and less than Γε. *)
Theorem lemma_4_8 is_input it e :
  valid_iterate n u is_input G it -> In e (arcs G) -> essential n u it e ->
  gap n u it e \/ boundary is_input it e \/
  exists forth back, u e = Some forth /\ u (reverse e) = Some back /\
                     in_band n (accuracy it) (Some (forth + back)).
Proof. now apply essential_kinds. Qed.

(** Lemma 4.10: in a valid successor, abundant arcs are still abundant, free arcs are still free,
    and gap arcs have become free. Of Definition 4.9 this needs only (A) and (B). *)
Theorem lemma_4_10 added it it' e :
  0 <= accuracy it -> stays_near n G added it it' -> In e (arcs G) ->
  (abundant n u (flow it) (accuracy it) e -> abundant n u (flow it') (accuracy it') e) /\
  (free n u (flow it) (accuracy it) e -> free n u (flow it') (accuracy it') e) /\
  (gap n u it e -> free n u (flow it') (accuracy it') e).
Proof.
  intros nonneg near listed. pose proof (in_arcs_reverse G e listed). split; [|split].
  - eauto using successor_keeps_abundant.
  - intros []. split; eauto using successor_keeps_abundant.
  - intros (_ & ? & ?). split; eauto using gap_becomes_abundant.
Qed.

End Statements.
