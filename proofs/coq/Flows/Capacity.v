(** Capacities. One is [Some] rational, or [None] if it is infinite. *)

From ExactFlow Require Export Flows.Sums.

(** The amount is at most the limit. *)
Definition fits (amount : Q) (limit : option Q) : Prop :=
  match limit with Some finite => amount <= finite | None => True end.

(** The amount of a capacity that is known to be finite. *)
Definition finite_part (limit : option Q) : Q :=
  match limit with Some finite => finite | None => 0 end.

(** One capacity is at most another. *)
Definition at_most (lower upper : option Q) : Prop :=
  match lower with Some finite => fits finite upper | None => upper = None end.

(** A capacity with an amount added. An infinite one stays infinite. *)
Definition raised (limit : option Q) (amount : Q) : option Q :=
  match limit with Some finite => Some (finite + amount) | None => None end.

(** The smaller of a capacity and an amount. *)
Definition capped (limit : option Q) (amount : Q) : Q :=
  match limit with Some finite => Qmin finite amount | None => amount end.

(** * Facts about capacities *)

Definition fitsb (amount : Q) (limit : option Q) : bool :=
  match limit with Some finite => Qle_bool amount finite | None => true end.

Lemma fitsb_spec amount limit : reflect (fits amount limit) (fitsb amount limit).
Proof. apply iff_reflect. destruct limit; simpl; [now rewrite Qle_bool_iff | tauto]. Qed.

Lemma fits_le less more limit : less <= more -> fits more limit -> fits less limit.
Proof. destruct limit; simpl; [lra | trivial]. Qed.

Lemma fits_at_most amount lower upper :
  at_most lower upper -> fits amount lower -> fits amount upper.
Proof. destruct lower, upper; simpl; try easy. lra. Qed.

Lemma at_most_refl limit : at_most limit limit.
Proof. destruct limit; simpl; [lra | reflexivity]. Qed.

Lemma fits_finite amount limit : limit <> None -> fits amount limit <-> amount <= finite_part limit.
Proof. now destruct limit. Qed.

Lemma capped_le limit amount : capped limit amount <= amount.
Proof. destruct limit; simpl; [apply Q.le_min_r | lra]. Qed.

Lemma capped_fits limit amount : fits (capped limit amount) limit.
Proof. destruct limit; simpl; [apply Q.le_min_l | trivial]. Qed.

#[global] Instance fits_proper : Morphisms.Proper (Qeq ==> eq ==> iff) fits.
Proof. intros a b equal limit _ <-. split; apply fits_le; lra. Qed.
