(** The rows about the totals of relations. *)

From Setcert Require Import Proofs.

Lemma amount_vpair x y : amount (vpair x y) = num y.
Proof. unfold amount. destruct (decide _) as [|[]]; [now rewrite second_vpair|now exists x, y]. Qed.

Lemma amount_cases p : amount p = 0 /\ ~ is_pair p \/ exists x y, p = vpair x y /\ amount p = num y.
Proof.
  destruct (classic (is_pair p)) as [(x & y & ->)|]; [eauto using amount_vpair|].
  left. unfold amount. now destruct (decide _).
Qed.

Lemma tally_listed l R : NoDup l -> (forall x, In x l <-> mem x R) -> tally R = sum_over amount l.
Proof. intros. now apply sum_over_permutation, members_permutation. Qed.

Lemma define_total : row_define_total.
Proof.
  intros R n _. unfold Textbook.total, claim_total.
  set (entry := fun p : value * Z => vpair (fst p) (vint (snd p))).
  assert (forall l, sum_over amount (map entry l) = fold_right Z.add 0 (map snd l)) as adds.
  { induction l as [|p l IH]; [easy|]. cbn [map]. rewrite sum_over_cons, IH. unfold entry.
    now rewrite amount_vpair. }
  split.
  - intros (l & [unique listed] & ->). rewrite (tally_listed _ _ unique listed), adds. repeat split.
    + intros p (q & <- & _)%listed%in_map_iff. now exists (fst q), (vint (snd q)).
    + intros (x & y & (q & [_ <-]%vpair_injective & _)%listed%in_map_iff & []). now exists (snd q).
  - intros (pairs & integers & ->). exists (map (fun p => (first p, num (second p))) (members R)).
    rewrite <- adds. replace (map entry _) with (members R); [split; [apply members_enumerate|easy]|].
    rewrite map_map. rewrite <- map_id at 1. apply map_ext_in. intros p inside.
    destruct (pairs p inside) as (x & y & ->). unfold entry. cbn [fst snd].
    rewrite first_vpair, second_vpair.
    destruct (classic (is_integer y)) as [[z ->]|]; [now rewrite num_vint|]. destruct integers. eauto.
Qed.

Lemma tally_single x y : tally (insert (vpair x y) empty) = num y.
Proof.
  rewrite (tally_listed [vpair x y]); [|now repeat constructor|].
  - rewrite sum_over_cons, amount_vpair. apply Z.add_0_r.
  - intro. rewrite mem_insert, mem_empty. cbn [In]. intuition.
Qed.

Lemma tally_member : row_tally_member.
Proof. intros x y R ?. rewrite <- (tally_single x y). generalize dependent (vpair x y). intros. count. Qed.

Lemma tally_new : row_tally_new.
Proof. intros x y R ?. rewrite <- (tally_single x y). generalize dependent (vpair x y). intros. count. Qed.

Lemma sum_over_less {T} (f g : T -> Z) l : sum_over f l < sum_over g l -> exists x, In x l /\ f x < g x.
Proof.
  induction l as [|x l IH]; [easy|]. rewrite !sum_over_cons. intro.
  destruct (Z_lt_ge_dec (f x) (g x)); [exists x; simpl; auto|].
  destruct IH as (y & ? & ?); [lia|]. exists y. simpl. auto.
Qed.

Lemma sum_over_constant k A : k * card A = sum_over (fun _ => k) (members A).
Proof. unfold card. induction (members A); [simpl; lia|]. rewrite sum_over_cons. cbn [length]. lia. Qed.

Lemma tally_positive : row_tally_positive.
Proof.
  intros R less. change (0 * card R < tally R) in less. rewrite sum_over_constant in less.
  apply sum_over_less in less as (p & ? & ?).
  destruct (amount_cases p) as [[? _]|(x & y & -> & ?)]; [lia|]. exists x, y. split; [easy|lia].
Qed.

Lemma tally_negative : row_tally_negative.
Proof.
  intros R less. change (tally R < 0 * card R) in less. rewrite sum_over_constant in less.
  apply sum_over_less in less as (p & ? & ?).
  destruct (amount_cases p) as [[? _]|(x & y & -> & ?)]; [lia|]. exists x, y. split; [easy|lia].
Qed.

Lemma tally_above : row_tally_above.
Proof.
  intros R k [pairs less]. rewrite sum_over_constant in less.
  apply sum_over_less in less as (p & inside & less). destruct (pairs p inside) as (x & y & ->).
  rewrite amount_vpair in less. eauto.
Qed.

Lemma tally_below : row_tally_below.
Proof.
  intros R k [pairs less]. rewrite sum_over_constant in less.
  apply sum_over_less in less as (p & inside & less). destruct (pairs p inside) as (x & y & ->).
  rewrite amount_vpair in less. eauto.
Qed.

(** What is no pair has no amount, so only pairs need to be shared out. *)
Lemma tally_parts R P Q :
  (forall x y, occurs (vpair x y) R = occurs (vpair x y) P + occurs (vpair x y) Q) -> tally R = tally P + tally Q.
Proof.
  intro shared. eapply measures_eq; [measure|measure|]. intro p. cbv beta.
  destruct (amount_cases p) as [[-> _]|(x & y & -> & _)]; [lia|]. rewrite shared. ring.
Qed.

Lemma tally_by_domain : row_tally_by_domain.
Proof. start. apply tally_parts. tableau. Qed.

Lemma tally_by_range : row_tally_by_range.
Proof. start. apply tally_parts. tableau. Qed.

Lemma tally_by_input F :
  claim_pfun F ->
  exists f, (forall x, mem x (domain F) -> mem (vpair x (f x)) F) /\
            tally F = sum_over (fun x => num (f x)) (members (domain F)).
Proof.
  intros [pairs function]%pfun_meaning. set (f x := hd x (listing (fun y => mem (vpair x y) F))).
  assert (forall x, mem x (domain F) -> mem (vpair x (f x)) F) as applies.
  { intros x [y related]%mem_domain. unfold f.
    assert (finite (fun y => mem (vpair x y) F)) as bounded by (exists [y]; simpl; eauto).
    pose proof (fun z => in_listing _ z bounded) as listed. cbv beta in listed.
    destruct (listing _); [now apply listed in related|]. apply listed. now left. }
  clearbody f. exists f. split; [easy|].
  rewrite (tally_listed (map (fun x => vpair x (f x)) (members (domain F)))).
  - induction (members (domain F)) as [|x l IH]; [easy|]. cbn [map].
    now rewrite !sum_over_cons, IH, amount_vpair.
  - apply FinFun.Injective_map_NoDup; [|apply members_distinct]. now intros x y [? _]%vpair_injective.
  - intro p. rewrite in_map_iff. split; [intros (x & <- & ?); now apply applies|].
    intro inside. destruct (pairs p inside) as (x & y & ->). exists x.
    assert (mem x (domain F)) by (apply mem_domain; eauto). split; [f_equal; eauto|easy].
Qed.

Lemma tally_pointwise : row_tally_pointwise.
Proof.
  intros F G ((f & ? & ->)%tally_by_input & (g & ? & ->)%tally_by_input & same & less).
  rewrite same in *. apply sum_over_less in less as (x & ? & ?). exists x, (f x), (g x). auto.
Qed.

#[export] Hint Resolve define_total tally_member tally_new tally_positive tally_negative tally_above tally_below
  tally_by_domain tally_by_range tally_pointwise : rows.
