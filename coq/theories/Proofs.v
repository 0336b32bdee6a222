(** Proofs of the rows that the tactic [row] cannot find alone. *)

From Setcert Require Export Rows.

(** * Definitions *)

Lemma members_enumerate A : Textbook.enumerates (members A) A.
Proof. split; [apply members_distinct|easy]. Qed.

Lemma define_size : row_define_size.
Proof.
  start. unfold Textbook.size, claim_size. split.
  - intros (l & [? ?] & ->). f_equal. symmetry. now apply card_listed.
  - exists (members A). auto using members_enumerate.
Qed.

Lemma define_sum : row_define_sum.
Proof.
  start. unfold Textbook.sum, claim_sum.
  assert (forall l, sum_over num (map vint l) = fold_right Z.add 0 l) as adds.
  { induction l as [|z l IH]; [easy|]. cbn [map]. now rewrite sum_over_cons, IH. }
  split.
  - intros (l & [unique listed] & natural & ->). rewrite (total_listed _ _ unique listed), adds.
    split; [easy|]. intros x (z & <- & ?)%listed%in_map_iff. rewrite Forall_forall in natural.
    split; [now exists z|now apply natural].
  - intros [-> natural]. exists (map num (members A)).
    assert (map vint (map num (members A)) = members A) as same.
    { rewrite map_map. rewrite <- map_id. apply map_ext_in. now intros x [[z ->] _]%natural. }
    rewrite <- adds, same, Forall_map, Forall_forall.
    split; [apply members_enumerate|]. split; [|easy]. now intros x [_ ?]%natural.
Qed.

Lemma pfun_meaning F : Textbook.pfun F <-> claim_pfun F.
Proof. tableau. Qed.

Lemma define_applyTo : row_define_applyTo.
Proof.
  intros R x y _. apply and_iff_compat_l. split.
  - intro only. setoid_rewrite only. clear. tableau.
  - intros [? only] z. split; [|now intros ->]. intro. apply NNPP. eauto.
Qed.

Lemma define_comp : row_define_comp.
Proof. row. Qed.

Lemma define_comppf : row_define_comppf.
Proof.
  intros F G H sets. unfold Textbook.comppf, claim_comppf.
  rewrite (define_comp F G H sets), <- !pfun_meaning. unfold claim_comp.
  split; [tauto|]. intros ([? f] & [? g] & ->). repeat split; auto; [clear; tableau|].
  intros x y z (? & ? & [<- <-]%vpair_injective & u & ? & ?)%mem_compose
    (? & ? & [<- <-]%vpair_injective & w & ? & ?)%mem_compose.
  assert (u = w) as -> by eauto. eauto.
Qed.

Lemma define_arr : row_define_arr.
Proof.
  intros F n _. unfold Textbook.arr, claim_arr. rewrite pfun_meaning, Z.gt_lt_iff.
  do 2 apply and_iff_compat_l. setoid_rewrite <- mem_domain.
  assert (forall x, (exists i, x = vint i /\ 1 <= i <= num n) <-> mem x (interval 1 (num n))) as bounds.
  { intro. rewrite mem_interval. split; [intros (i & -> & ?)|intros [[i ->] ?]; now exists i].
    split; [now exists i|easy]. }
  setoid_rewrite bounds. split; [now apply set_ext|now intros ->].
Qed.

#[export] Hint Resolve define_size define_sum define_applyTo define_comp define_comppf define_arr : rows.

(** * Cardinality *)

(** Leaves to show that [f] maps the larger set onto the smaller. *)
Ltac onto f := apply (card_onto f); intros ? inside.

Lemma card_identity : row_card_identity.
Proof.
  start. apply Z.le_antisymm.
  - onto (fun x => vpair x x). apply mem_identity in inside as (x & ? & ?). eauto.
  - onto first. exists (vpair y y). rewrite first_vpair. tableau.
Qed.

Lemma card_converse : row_card_converse.
Proof.
  intros R pairs. apply Z.le_antisymm; onto (fun p => vpair (second p) (first p)).
  - apply mem_converse in inside as (a & b & -> & ?). exists (vpair b a).
    now rewrite first_vpair, second_vpair.
  - destruct (pairs _ inside) as (a & b & ->). exists (vpair b a).
    rewrite first_vpair, second_vpair. tableau.
Qed.

Lemma card_domain : row_card_domain.
Proof. start. onto first. apply mem_domain in inside as [b ?]. eauto using first_vpair, eq_sym. Qed.

Lemma card_range : row_card_range.
Proof. start. onto second. apply mem_range in inside as [a ?]. eauto using second_vpair, eq_sym. Qed.

Lemma card_function : row_card_function.
Proof.
  intros F [pairs function]%pfun_meaning.
  apply (card_covered (fun x p => exists y, p = vpair x y /\ mem p F)); [|tableau].
  intros p inside. destruct (pairs p inside) as (x & y & ->). exists x. rewrite mem_domain. eauto.
Qed.

Lemma card_injection : row_card_injection.
Proof.
  intros R [pairs function]. rewrite <- (card_converse R pairs).
  replace (range R) with (domain (converse R)) by (clear; tableau). now apply card_function.
Qed.

Lemma card_image : row_card_image.
Proof.
  intros F A [_ function]%pfun_meaning.
  apply (card_covered (fun x y => mem (vpair x y) F)); [|eauto]. intros y (x & ? & ?)%mem_image. eauto.
Qed.

Lemma card_compose : row_card_compose.
Proof.
  intros F R [_ function]%pfun_meaning.
  apply (card_covered (fun p q => exists x y z, p = vpair x y /\ q = vpair x z /\ mem (vpair y z) F)).
  - intros q (x & z & -> & y & ? & ?)%mem_compose. exists (vpair x y). eauto 7.
  - tableau.
Qed.

Lemma card_relation : row_card_relation.
Proof. start. rewrite <- card_of_product. count. Qed.

#[export] Hint Resolve card_identity card_converse card_domain card_range card_function card_injection
  card_image card_compose card_relation : rows.

(** * Sums *)

Lemma total_member : row_total_member.
Proof. start. rewrite <- (total_singleton X). count. Qed.

Lemma total_positive : row_total_positive.
Proof. start. apply NNPP. intro. enough (total A <= 0) by lia. count. Qed.

Lemma total_negative : row_total_negative.
Proof. start. apply NNPP. intro. enough (0 <= total A) by lia. count. Qed.

Lemma total_interval : row_total_interval.
Proof. start. now apply total_of_interval. Qed.

#[export] Hint Resolve total_member total_positive total_negative total_interval : rows.

(** * Rank and extremal members *)

Lemma rank_member : row_rank_member.
Proof. exact rank_mem. Qed.

Ltac extremal key P :=
  let x := fresh in let A := fresh in
  intros x A ?; destruct (extremal_member key P x A) as (m & ? & ? & ?); try tauto; exists m; tableau.

Lemma least_rank : row_least_rank.
Proof. extremal rank (fun _ : value => True). Qed.

Lemma greatest_rank : row_greatest_rank.
Proof. extremal (fun x => - rank x) (fun _ : value => True). Qed.

Lemma least_integer : row_least_integer.
Proof. extremal num is_integer. Qed.

Lemma greatest_integer : row_greatest_integer.
Proof. extremal (fun x => - num x) is_integer. Qed.

#[export] Hint Resolve rank_member least_rank greatest_rank least_integer greatest_integer : rows.

(** * Rewriting *)

(** Plain [rewrite] would unfold one set operator to match it with another. *)
Ltac open_members :=
  repeat match goal with |- context [mem ?x ?A] =>
    let rule := membership x A in rewrite rule
  end.

Ltac by_members z := apply set_ext; [known_set|known_set|]; intro z; open_members.

Lemma with_member x A : mem x A -> A = insert x (minus A (insert x empty)).
Proof. intro. assert (is_set A) by known_set. tableau. Qed.

Lemma unify_sets : row_unify_sets.
Proof.
  intros A B X Y [setA setB]. split.
  - intro same. pose proof (same_members _ _ same) as members. setoid_rewrite mem_insert in members.
    clear same. destruct (classic (X = Y)) as [<-|different].
    + destruct (classic (mem X A)), (classic (mem X B)); [left|do 2 right; left|right; left|left];
        (split; [reflexivity|]); by_members z;
        specialize (members z); intuition congruence.
    + do 3 right. exists (inter A B). split; [known_set|].
      assert (mem X B) by (destruct (proj1 (members X)); [now left|contradiction|assumption]).
      assert (mem Y A) by (destruct (proj2 (members Y)); [now left|now subst|assumption]).
      split; by_members z; specialize (members z).
      * destruct (classic (z = Y)) as [->|]; [clear members; tauto|].
        destruct (classic (z = X)) as [->|]; tauto.
      * destruct (classic (z = X)) as [->|]; [clear members; tauto|].
        destruct (classic (z = Y)) as [->|]; tauto.
  - intros [[-> ->]|[[-> <-]|[[-> ->]|(N & _ & -> & <-)]]]; by_members z; tauto.
Qed.

Lemma subset_of_empty : row_subset_of_empty.
Proof.
  intros A ?. unfold claim_subset. split; [intro within|now intros ->].
  by_members z. specialize (within z). rewrite mem_empty in within. tauto.
Qed.

Lemma un_listed : row_un_listed.
Proof.
  intros C A B X setC. unfold claim_un. split.
  - intro same.
    assert (forall z, z = X \/ mem z C <-> mem z A \/ mem z B) as members.
    { intro z. generalize (same_members _ _ same z). open_members. tauto. }
    clear same.
    pose proof (proj1 (members X) (or_introl eq_refl)) as somewhere.
    assert (forall S, is_set (minus S (insert X empty))) by (intro; known_set).
    assert (forall S, ~ mem X (minus S (insert X empty))) by (intro; open_members; tauto).
    destruct (classic (mem X C)); [left|right; destruct (classic (mem X A)), (classic (mem X B))];
      [ | do 2 right; exists (minus A (insert X empty)), (minus B (insert X empty))
        | left; exists (minus A (insert X empty)) | right; left; exists (minus B (insert X empty))
        | tauto ];
      repeat (split; [solve [auto 2 using with_member with nocore]|]); by_members z; specialize (members z);
      (destruct (classic (z = X)) as [->|]; [clear members|clear somewhere]); tauto.
  - intros [[inside ->]|[(N & _ & _ & _ & -> & _ & ->)|[(N & _ & _ & _ & -> & _ & ->)
      |(N & P & _ & _ & _ & -> & _ & -> & _ & ->)]]]; by_members z; try tauto.
    rewrite mem_union in inside. intuition congruence.
Qed.

Lemma un_add : row_un_add.
Proof.
  intros X A B C. unfold claim_un.
  assert (union (insert X A) B = insert X (union A B)) as -> by tableau.
  split; [intros ->|now intros (N & _ & -> & ->)]. exists (union A B). split; [known_set|now split].
Qed.

Lemma fills_interval N k m : is_set N ->
  interval k m = N <-> claim_subset N (interval k m) /\ card N = Z.max 0 (m - k + 1).
Proof.
  intro. rewrite <- card_of_interval. split; [intros <-; now split; [intro|]|intros [? ?]].
  symmetry. apply subset_of_same_card; [assumption|known_set|assumption|lia].
Qed.

Lemma no_interval k m : m < k -> interval k m = empty.
Proof. intro. by_members z. intuition lia. Qed.

Lemma un_interval : row_un_interval.
Proof.
  intros A B K M. unfold claim_un, claim_size. split.
  - intro same. destruct (Z_lt_le_dec (num M) (num K)); [left; now rewrite <- same, no_interval|right].
    split; [assumption|]. exists (union A B). apply fills_interval in same as [? size]; [|known_set].
    split; [known_set|]. do 2 (split; [easy|]). f_equal. lia.
  - intros [[? <-]|(? & N & ? & <- & ? & ?%vint_injective)]; [now apply no_interval|].
    apply fills_interval; [assumption|]. split; [assumption|lia].
Qed.

Lemma interval_listed : row_interval_listed.
Proof.
  intros K M X A. unfold claim_size. rewrite fills_interval by known_set.
  assert (0 < card (insert X A)).
  { destruct (card_cases (insert X A)) as [[_ none]|[? _]]; [|assumption].
    destruct (none X). apply mem_insert. now left. }
  apply and_iff_compat_l. split; [intro; f_equal; lia|intros ?%vint_injective; lia].
Qed.

#[export] Hint Resolve unify_sets subset_of_empty un_listed un_add un_interval interval_listed : rows.

Lemma un_limits : row_un_limits.
Proof.
  intros K M B C [? ?]. unfold claim_un. split.
  - intros ->. destruct (Z_lt_le_dec (num M) (num K)); [left; now rewrite no_interval|right].
    split; [assumption|]. exists K, M.
    do 2 (split; [open_members; left; split; [assumption|lia]|]). auto using eq_refl, conj with nocore.
  - intros [[? ->]|(_ & I & J & _ & _ & -> & -> & ?)]; [now rewrite no_interval|assumption].
Qed.

#[export] Hint Resolve un_limits : rows.
