(** Least counterexamples: among integers, and under a transitive relation. *)

From Setcert Require Import Rows.

Lemma induct_least : row_induct_least.
Proof.
  intros x A [? ?]. destruct (extremal_member num is_integer x A) as (m & ? & ? & least); auto.
  exists m. repeat split; auto.
  - intros below%least; [rewrite num_vint in below; lia|now eexists].
  - intros y ?. destruct (classic (is_integer y)); auto.
Qed.

Lemma induct_greatest : row_induct_greatest.
Proof.
  intros x A [? ?].
  destruct (extremal_member (fun y => - num y) is_integer x A) as (m & ? & ? & least); auto.
  exists m. repeat split; auto.
  - intros above%least; [rewrite num_vint in above; lia|now eexists].
  - intros y inside. destruct (classic (is_integer y)); auto. apply least in inside; auto. lia.
Qed.

Lemma induct_up : row_induct_up.
Proof.
  intros x A y (? & outside & ? & [k ->] & ?). rewrite num_vint in *.
  destruct (extremal_member (fun z => - num z) (fun z => is_integer z /\ num x <= num z < k) x A)
    as (m & ? & (? & ? & ?) & least); [easy|split; [easy|lia]|].
  exists m. repeat split; auto. intro next.
  assert (num m + 1 <> k) by now intros <-.
  apply least in next; rewrite num_vint in *; [lia|]. split; [now eexists|lia].
Qed.

Lemma induct_down : row_induct_down.
Proof.
  intros x A y (? & outside & ? & [k ->] & ?). rewrite num_vint in *.
  destruct (extremal_member num (fun z => is_integer z /\ k < num z <= num x) x A)
    as (m & ? & (? & ? & ?) & least); [easy|split; [easy|lia]|].
  exists m. repeat split; auto. intro next.
  assert (num m - 1 <> k) by now intros <-.
  apply least in next; rewrite num_vint in *; [lia|]. split; [now eexists|lia].
Qed.

Lemma minimal_member (L : value -> value -> Prop) x A :
  (forall u v w, L u v -> L v w -> mem u A -> mem v A -> mem w A -> L u w) -> mem x A ->
  exists m, mem m A /\ (m = x \/ L m x) /\ ~ exists y, L y m /\ mem y A /\ ~ L m y.
Proof.
  intros transitive inside.
  enough (exists m, mem m A /\ (m = x \/ L m x) /\ forall y, In y (members A) -> mem y A -> L y m -> L m y)
    as (m & ? & ? & least).
  { exists m. repeat split; auto. intros (y & ? & ? & ?). auto. }
  induction (members A) as [|z l (m & ? & below & least)]; [exists x; simpl; tauto|].
  destruct (classic (mem z A /\ L z m)) as [[? ?]|other].
  - exists z. split; [easy|]. split; [right; destruct below as [<-|]; eauto|].
    intros y [<-|there] ? ?; [easy|]. apply (transitive z m y); auto. apply least; eauto.
  - exists m. repeat split; auto. intros y [<-|there] ? ?; [tauto|auto].
Qed.

Lemma minimal_below : row_minimal_below.
Proof.
  intros x A R inside. apply NNPP. intros [transitive none]%not_or_and. apply none.
  apply (minimal_member (fun a b => mem (vpair a b) R)); [|easy].
  intros u v w ? ? ? ? ?. apply NNPP. intro. apply transitive. now exists u, v, w.
Qed.

Lemma maximal_above : row_maximal_above.
Proof.
  intros x A R inside. apply NNPP. intros [transitive none]%not_or_and. apply none.
  apply (minimal_member (fun a b => mem (vpair b a) R)); [|easy].
  intros u v w ? ? ? ? ?. apply NNPP. intro. apply transitive. now exists w, v, u.
Qed.

#[export] Hint Resolve induct_least induct_greatest induct_up induct_down minimal_below maximal_above : rows.
