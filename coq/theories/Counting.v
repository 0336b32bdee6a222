(** Cardinalities and sums: linear facts about them follow from facts about a single element. *)

From Coq Require Import Permutation.
From Setcert Require Export Tableau.

Lemma sum_over_cons {T} f (x : T) l : sum_over f (x :: l) = f x + sum_over f l.
Proof. reflexivity. Qed.

Lemma sum_over_permutation {T} f (l k : list T) : Permutation l k -> sum_over f l = sum_over f k.
Proof. induction 1; rewrite ?sum_over_cons; lia. Qed.

Lemma sum_over_ones {T} (l : list T) : sum_over (fun _ => 1) l = Z.of_nat (length l).
Proof. induction l; [easy|]. rewrite sum_over_cons. cbn [length]. lia. Qed.

Lemma members_permutation l A : NoDup l -> (forall x, In x l <-> mem x A) -> Permutation (members A) l.
Proof. intros ? same. apply NoDup_Permutation; auto using members_distinct. intro. now rewrite same. Qed.

Lemma card_listed l A : NoDup l -> (forall x, In x l <-> mem x A) -> card A = Z.of_nat (length l).
Proof. intros. unfold card. f_equal. now apply Permutation_length, members_permutation. Qed.

Lemma total_listed l A : NoDup l -> (forall x, In x l <-> mem x A) -> total A = sum_over num l.
Proof. intros. now apply sum_over_permutation, members_permutation. Qed.

Lemma card_nonnegative A : 0 <= card A.
Proof. unfold card. lia. Qed.

Lemma card_singleton x : card (insert x empty) = 1.
Proof. apply (card_listed [x]); [now repeat constructor|]. cbn [In]. tableau. Qed.

Lemma total_singleton x : total (insert x empty) = num x.
Proof. rewrite (total_listed [x]); [apply Z.add_0_r|now repeat constructor|]. cbn [In]. tableau. Qed.

(** * Numbers as sums over all elements *)

(** [n] is the sum of [weight] over every large enough list of distinct values. *)
Definition measures (n : Z) (weight : value -> Z) : Prop :=
  exists support, forall l, NoDup l -> incl support l -> n = sum_over weight l.

Lemma measures_sum f A : measures (sum_over f (members A)) (fun x => occurs x A * f x).
Proof.
  exists (members A). intros l unique covers.
  set (inside x := if decide (mem x A) then true else false).
  rewrite (sum_over_permutation f _ (filter inside l)).
  - clear. induction l as [|x l IH]; [easy|]. cbn [filter]. rewrite sum_over_cons, <- IH.
    unfold inside at 1, occurs. destruct (decide _); rewrite ?sum_over_cons; lia.
  - apply members_permutation; [now apply NoDup_filter|]. intro x. rewrite filter_In.
    specialize (covers x). unfold inside. destruct (decide _); intuition discriminate.
Qed.

Lemma measures_card A : measures (card A) (fun x => occurs x A * 1).
Proof. unfold card. rewrite <- sum_over_ones. apply measures_sum. Qed.

Lemma measures_zero : measures 0 (fun _ => 0).
Proof. exists []. intros l _ _. now induction l. Qed.

Lemma measures_linear (op : Z -> Z -> Z) n m f g :
  (forall a b c d, op (a + b) (c + d) = op a c + op b d) ->
  measures n f -> measures m g -> measures (op n m) (fun x => op (f x) (g x)).
Proof.
  intros linear [s F] [t G]. exists (s ++ t). intros l unique [? ?]%incl_app_inv.
  rewrite (F l), (G l) by easy. clear - linear. induction l as [|x l IH].
  - specialize (linear 0 0 0 0). simpl in *. lia.
  - now rewrite !sum_over_cons, linear, IH.
Qed.

Lemma measures_scale c n f : measures n f -> measures (c * n) (fun x => c * f x).
Proof. intro. apply (measures_linear (fun a _ => c * a) n n f f); auto. lia. Qed.

Lemma measures_le n m f g : measures n f -> measures m g -> (forall x, f x <= g x) -> n <= m.
Proof.
  intros [s F] [t G] below.
  assert (incl (s ++ t) (distinct (s ++ t))) as [? ?]%incl_app_inv by (intro; apply nodup_In).
  rewrite (F (distinct (s ++ t))), (G (distinct (s ++ t))) by (easy || apply NoDup_nodup).
  clear - below. induction (distinct _) as [|x l]; [easy|].
  rewrite !sum_over_cons. specialize (below x). lia.
Qed.

Lemma measures_eq n m f g : measures n f -> measures m g -> (forall x, f x = g x) -> n = m.
Proof.
  intros ? ? same. apply Z.le_antisymm; eapply measures_le; eauto; intro; rewrite same; lia.
Qed.

Ltac measure :=
  lazymatch goal with
  | |- measures 0 _ => apply measures_zero
  | |- measures (card _) _ => apply measures_card
  | |- measures (total ?A) _ => apply (measures_sum num A)
  | |- measures (tally ?A) _ => apply (measures_sum amount A)
  | |- measures (_ + _) _ => eapply (measures_linear Z.add); [clear; lia|measure..]
  | |- measures (_ - _) _ => eapply (measures_linear Z.sub); [clear; lia|measure..]
  | |- measures (_ * _) _ => eapply measures_scale; measure
  end.

(** Proves a linear [=] or [<=] between cardinalities or totals by looking at one element.
    It takes no constant but 0: write 1 as the cardinality of a singleton. *)
Ltac count :=
  lazymatch goal with
  | |- _ <= _ => eapply measures_le
  | |- @eq Z _ _ => eapply measures_eq
  end;
  [ measure | measure | ];
  let e := fresh "e" in intro e; cbv beta;
  repeat match goal with |- context [occurs e ?A] =>
    let is := fresh in destruct (occurs_cases e A) as [[? is]|[? is]]; rewrite is; clear is
  end;
  first [lia | tableau].

(** * Images and extremal members *)

Lemma card_onto (f : value -> value) A B :
  (forall y, mem y B -> exists x, mem x A /\ y = f x) -> card B <= card A.
Proof.
  intro onto. apply inj_le. rewrite <- (map_length f (members A)).
  apply NoDup_incl_length; [apply members_distinct|]. intros y (x & ? & ->)%onto. now apply in_map.
Qed.

(** The same for a relation that gives each member of [A] at most one member of [B]. *)
Lemma card_covered (Rel : value -> value -> Prop) A B :
  (forall y, mem y B -> exists x, mem x A /\ Rel x y) ->
  (forall x y z, mem x A -> Rel x y -> Rel x z -> y = z) -> card B <= card A.
Proof.
  intros onto functional. apply (card_onto (fun x => hd x (listing (Rel x)))).
  intros y (x & inside & related)%onto. exists x. split; [easy|].
  assert (finite (Rel x)) as bounded by (exists [y]; simpl; eauto).
  pose proof (fun z => in_listing (Rel x) z bounded) as listed.
  destruct (listing (Rel x)) as [|z l]; [now apply listed in related|].
  apply (functional x); auto. apply listed. now left.
Qed.

Lemma extremal_member (key : value -> Z) (P : value -> Prop) x A :
  mem x A -> P x -> exists m, mem m A /\ P m /\ forall y, mem y A -> P y -> key m <= key y.
Proof.
  intros inside Px.
  enough (exists m, mem m A /\ P m /\ forall y, In y (members A) -> mem y A -> P y -> key m <= key y)
    as (m & ? & ? & ?) by eauto 6.
  induction (members A) as [|z l (m & ? & ? & least)]; [now exists x|].
  destruct (classic (mem z A /\ P z /\ key z < key m)) as [(? & ? & ?)|other].
  - exists z. repeat split; auto. intros y [->|there] ? ?; [lia|]. apply least in there; auto. lia.
  - exists m. repeat split; auto. intros y [->|there] ? ?; auto. apply Z.nlt_ge. tauto.
Qed.

(** * Intervals and products *)

Lemma integers_from_distinct k n : NoDup (integers_from k n).
Proof. apply FinFun.Injective_map_NoDup; [|apply seq_NoDup]. intros i j ?%vint_injective. lia. Qed.

Lemma interval_listed k m x : In x (integers_from k (Z.to_nat (m - k + 1))) <-> mem x (interval k m).
Proof. rewrite in_integers_from, mem_interval. intuition lia. Qed.

Lemma card_of_interval k m : card (interval k m) = Z.max 0 (m - k + 1).
Proof.
  rewrite (card_listed _ _ (integers_from_distinct _ _) (interval_listed k m)).
  unfold integers_from. rewrite map_length, seq_length. lia.
Qed.

Lemma total_of_interval k m : k <= m -> 2 * total (interval k m) = (k + m) * (m - k + 1).
Proof.
  intro. rewrite (total_listed _ _ (integers_from_distinct _ _) (interval_listed k m)).
  enough (forall n start,
    2 * sum_over num (map (fun i => vint (k + Z.of_nat i)) (seq start n))
    = (2 * (k + Z.of_nat start) + Z.of_nat n - 1) * Z.of_nat n) as gauss.
  { unfold integers_from. rewrite gauss, Z2Nat.id; lia. }
  induction n as [|n IH]; intro start; [simpl; lia|].
  cbn [seq map]. rewrite sum_over_cons, num_vint. specialize (IH (S start)). lia.
Qed.

Lemma product_distinct {T} (l k : list T) : NoDup l -> NoDup k -> NoDup (list_prod l k).
Proof.
  induction 1 as [|x l new _ IH]; intro unique; cbn [list_prod]; [constructor|].
  assert (forall y, ~ In (x, y) (list_prod l k)) as apart by (intro; rewrite in_prod_iff; tauto).
  specialize (IH unique). revert IH apart. generalize (list_prod l k). intros rest ? apart.
  induction unique; cbn [map app]; [easy|]. constructor; [|easy].
  rewrite in_app_iff, in_map_iff. now intros [(z & [= ->] & ?)|?%apart].
Qed.

Lemma card_of_product A B : card (cp A B) = card A * card B.
Proof.
  set (pairs l := map (fun p => vpair (fst p) (snd p)) (list_prod l (members B))).
  assert (forall l p, In p (pairs l) <-> exists x y, p = vpair x y /\ In x l /\ mem y B) as listed.
  { intros. unfold pairs. rewrite in_map_iff. split.
    - intros ([x y] & <- & ?%in_prod_iff). eauto.
    - intros (x & y & -> & ? & ?). exists (x, y). auto using in_prod. }
  rewrite (card_listed (pairs (members A))).
  - unfold pairs, card. rewrite map_length, prod_length. lia.
  - apply FinFun.Injective_map_NoDup; [intros [] [] [? ?]%vpair_injective; simpl in *; congruence|].
    apply product_distinct; apply members_distinct.
  - intro. now rewrite listed, mem_cp.
Qed.

(** * What the tableau knows about cardinality *)

Lemma card_empty : card empty = 0.
Proof. count. Qed.

Lemma card_insert x A :
  mem x A /\ card (insert x A) = card A \/ ~ mem x A /\ card (insert x A) = card A + 1.
Proof.
  rewrite <- (card_singleton x). destruct (classic (mem x A)); [left|right]; (split; [easy|count]).
Qed.

Lemma card_remove x A :
  mem x A /\ card (minus A (insert x empty)) = card A - 1 \/
  ~ mem x A /\ card (minus A (insert x empty)) = card A.
Proof.
  rewrite <- (card_singleton x). destruct (classic (mem x A)); [left|right]; (split; [easy|count]).
Qed.

Lemma card_cases A : card A = 0 /\ (forall x, mem x A -> False) \/ 0 < card A /\ exists x, mem x A.
Proof. unfold card, mem. destruct (members A) as [|x l]; [now left|right]. split; [easy|exists x; now left]. Qed.

Lemma subset_of_same_card A B :
  is_set A -> is_set B -> (forall x, mem x A -> mem x B) -> card B <= card A -> A = B.
Proof.
  intros ? ? within ?%Nat2Z.inj_le. apply set_ext; auto. split; [auto|].
  apply NoDup_length_incl; auto using members_distinct.
Qed.

Ltac learn_more ::=
  match goal with
  | _ : context [card ?A] |- _ =>
      lazymatch A with
      | empty => learn card_empty
      | insert ?x ?B => learn (card_insert x B)
      | minus ?B (insert ?x empty) => learn (card_remove x B)
      | interval ?k ?m => learn (card_of_interval k m)
      | cp ?B ?C => learn (card_of_product B C)
      | _ => learn (card_cases A)
      end
  | H : @eq value ?A ?B, _ : context [card ?C] |- _ =>
      first [constr_eq A C | constr_eq B C]; learn (f_equal card H)
  end.
