(** Sequences, the pigeonhole principle, and polynomials. *)

From Setcert Require Import Proofs.

Lemma define_seq : row_define_seq.
Proof.
  intros F _. unfold Textbook.seq, claim_seq. rewrite pfun_meaning. setoid_rewrite <- mem_domain.
  assert (forall n x, (exists i, x = vint i /\ 1 <= i <= n) <-> mem x (interval 1 n)) as bounds.
  { intros. rewrite mem_interval. split; [intros (i & -> & ?)|intros [[i ->] ?]; now exists i].
    split; [now exists i|easy]. }
  setoid_rewrite bounds. split; intros [function indices]; (split; [easy|]).
  - destruct indices as (n & ? & same). assert (domain F = interval 1 n) as indices by now apply set_ext.
    pose proof (card_function F function) as lower. pose proof (card_domain F) as upper.
    rewrite indices in *. rewrite card_of_interval in *. f_equal. lia.
  - exists (card F). split; [apply card_nonnegative|now rewrite indices].
Qed.

Lemma card_gap : row_card_gap.
Proof.
  intros F other. apply NNPP. intros [function%NNPP gapless]%not_or_and. apply other. split; [easy|].
  assert (forall x, mem x (domain F) ->
            is_integer x /\ 1 <= num x /\ (1 < num x -> mem (vint (num x - 1)) (domain F))) as index.
  { intros x [y ?]%mem_domain. apply NNPP. intro bad. apply gapless. exists x, y. split; [easy|].
    destruct (Z_lt_le_dec (num x) 1); tauto. }
  enough (exists n, 0 <= n /\ domain F = interval 1 n) as (n & ? & indices).
  { pose proof (card_function F function) as lower. pose proof (card_domain F) as upper.
    rewrite indices in *. rewrite card_of_interval in *. f_equal. lia. }
  destruct (classic (exists x, mem x (domain F))) as [[x inside]|none].
  - destruct (extremal_member (fun y => - num y) (fun _ => True) x _ inside I) as (m & last & _ & most).
    destruct (index m last) as ([n ->] & positive & _). rewrite num_vint in *. exists n. split; [lia|].
    assert (forall k, 0 <= k -> k < n -> mem (vint (n - k)) (domain F)) as down.
    { apply (natlike_ind (fun k => k < n -> mem (vint (n - k)) (domain F))); [now rewrite Z.sub_0_r|].
      intros k ? IH ?. destruct (index _ (IH ltac:(lia))) as (_ & _ & before). rewrite num_vint in before.
      replace (n - Z.succ k) with (n - k - 1) by lia. apply before. lia. }
    apply set_ext; try reflexivity. intro y. rewrite mem_interval. split.
    + intro there. destruct (index y there) as (? & ? & _). specialize (most y there I).
      repeat split; auto. lia.
    + intros [[i ->] bounds]. rewrite num_vint in bounds. replace i with (n - (n - i)) by lia. apply down; lia.
  - exists 0. split; [easy|]. apply set_ext; try reflexivity. intro y. rewrite mem_interval.
    split; [intro; destruct none; eauto|lia].
Qed.

Lemma pigeons (L : value -> value -> Prop) A B :
  card B < card A ->
  (exists x, mem x A /\ ~ exists y, L x y /\ mem y B) \/
  exists x y z, L x y /\ L z y /\ mem x A /\ mem z A /\ mem y B /\ x <> z.
Proof.
  intro fewer. apply NNPP. intros [placed apart]%not_or_and. apply (Zlt_not_le _ _ fewer).
  apply (card_covered (fun y x => L x y /\ mem x A)).
  - intros x ?. apply NNPP. intro none. apply placed. exists x. split; [easy|].
    intros (y & ? & ?). apply none. eauto.
  - intros y x z ? [? ?] [? ?]. apply NNPP. intro. apply apart. now exists x, y, z.
Qed.

Lemma card_pigeons : row_card_pigeons.
Proof. intros B A R. apply (pigeons (fun x y => mem (vpair x y) R)). Qed.

Lemma card_pigeons_back : row_card_pigeons_back.
Proof. intros B A R. apply (pigeons (fun x y => mem (vpair y x) R)). Qed.

Lemma expand_left : row_expand_left.
Proof. intros x k u v y ->. ring. Qed.

Lemma expand_right : row_expand_right.
Proof. intros y k u v x ->. ring. Qed.

#[export] Hint Resolve define_seq card_gap card_pigeons card_pigeons_back expand_left expand_right : rows.
