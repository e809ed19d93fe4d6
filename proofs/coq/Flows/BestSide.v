(** Choosing a best set of nodes.

    The type of nodes may be infinite, and then so is the number of sides. But a quantity like
    the capacity of a cut looks at finitely many nodes: it is [local]. A local score takes finitely
    many values, so it has a largest one ([best_side]). *)

From ExactFlow Require Export Flows.Network.

Section BestSide.
Context {node : Type} `{Comparable node}.
Notation set := (node -> bool).

Definition agree_on (nodes : list node) (A B : set) : Prop := forall v, In v nodes -> A v = B v.

Definition local {X} (F : set -> X) : Prop :=
  exists nodes, forall A B, agree_on nodes A B -> F A = F B.

(** * Local quantities *)

Lemma local_const {X} (x : X) : local (fun _ => x).
Proof. now exists []. Qed.

Lemma local_combine {X Y Z} (op : X -> Y -> Z) F G :
  local F -> local G -> local (fun A => op (F A) (G A)).
Proof.
  intros [of_F F_local] [of_G G_local]. exists (of_F ++ of_G). intros A B agree.
  f_equal; [apply F_local | apply G_local]; intros v ?; auto using in_or_app.
Qed.

Lemma local_ends {X} (F : bool -> bool -> X) v w : local (fun A => F (A v) (A w)).
Proof. exists [v; w]. intros A B agree. f_equal; apply agree; simpl; auto. Qed.

Lemma local_sum {X} (F : set -> X -> Q) l :
  (forall x, local (fun A => F A x)) -> local (fun A => sum (F A) l).
Proof. induction l; simpl; intros; [apply local_const | apply (local_combine Qplus); auto]. Qed.

Lemma local_forallb {X} (F : set -> X -> bool) l :
  (forall x, local (fun A => F A x)) -> local (fun A => forallb (F A) l).
Proof. induction l; simpl; intros; [apply local_const | apply (local_combine andb); auto]. Qed.

(** * The best side *)

Lemma finitely_many_sides nodes :
  exists sides : list set, forall A, exists B, In B sides /\ agree_on nodes A B.
Proof.
  induction nodes as [|v nodes [sides complete]].
  - exists [fun _ => true]. intros A. exists (fun _ => true). split; [now left | easy].
  - set (put b (B : set) w := if same v w then b else B w).
    exists (map (put true) sides ++ map (put false) sides).
    intros A. destruct (complete A) as (B & listed & agree). exists (put (A v) B). split.
    + destruct (A v); auto using in_or_app, in_map.
    + intros w [<- | ?]; unfold put; [now rewrite same_refl|].
      destruct (same_spec v w); [congruence | auto].
Qed.

Variables (allowed : set -> bool) (score : set -> Q) (floor : Q).

(** [best] is the floor or the score of an allowed side, and it is not below the floor. *)
Definition attained (best : Q) : Prop :=
  floor <= best /\ (best = floor \/ exists A, allowed A = true /\ best = score A).

Lemma best_listed sides :
  exists best, attained best /\ forall A, In A sides -> allowed A = true -> score A <= best.
Proof.
  induction sides as [|B sides (best & [above origin] & highest)].
  - exists floor. unfold attained. simpl. intuition lra.
  - destruct (allowed B) eqn:B_allowed; [destruct (Qlt_le_dec best (score B))|].
    + (* B is better than the others. *)
      exists (score B). split; [split; [lra | eauto]|].
      intros A [<- | listed] A_allowed; [|specialize (highest A listed A_allowed)]; lra.
    + (* B is no better. *)
      exists best. split; [now split|]. intros A [<- | ?]; auto.
    + (* B is not allowed. *)
      exists best. split; [now split|]. intros A [<- | ?]; [congruence | auto].
Qed.

Theorem best_side : local allowed -> local score ->
  exists best, attained best /\ forall A, allowed A = true -> score A <= best.
Proof.
  intros allowed_local score_local.
  destruct (local_combine pair _ _ allowed_local score_local) as [nodes both_local].
  destruct (finitely_many_sides nodes) as [sides complete].
  destruct (best_listed sides) as (best & is_attained & highest).
  exists best. split; [assumption|]. intros A A_allowed.
  destruct (complete A) as (B & listed & [= same_allowed ->]%both_local).
  apply highest; congruence.
Qed.

End BestSide.
