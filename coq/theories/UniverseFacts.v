(** The universe is what it should be: every finite set is a value, sets are extensional, and there is nothing else. *)

From Coq Require Import ClassicalEpsilon FunctionalExtensionality PropExtensionality.
From Setcert Require Export Universe.

Definition finite {T} (P : T -> Prop) : Prop := exists l, forall x, P x -> In x l.

Lemma in_listing {T} (P : T -> Prop) x : finite P -> In x (listing P) <-> P x.
Proof.
  intros [l bound]. unfold listing, distinct. rewrite nodup_In. revert x.
  apply (epsilon_spec (inhabits []) (fun l => forall x, In x l <-> P x)).
  exists (filter (fun x => if decide (P x) then true else false) l). intro x.
  rewrite filter_In. destruct (decide (P x)); intuition auto; easy.
Qed.

Lemma in_normal {T} (l : list T) x : In x (normal l) <-> In x l.
Proof. apply (in_listing (fun x => In x l)). now exists l. Qed.

Lemma normal_ext {T} (l k : list T) : (forall x, In x l <-> In x k) -> normal l = normal k.
Proof.
  intro same. unfold normal. f_equal. extensionality x. apply propositional_extensionality, same.
Qed.

Lemma tree_of_injective x y : tree_of x = tree_of y -> x = y.
Proof. destruct x, y. simpl. intros <-. f_equal. apply proof_irrelevance. Qed.

Lemma trees_of_values l : Forall canonical l -> map tree_of (values_of l) = l.
Proof. induction 1; simpl; [easy|]. destruct (decide _); simpl; [congruence|easy]. Qed.

Lemma trees_injective l k : map tree_of l = map tree_of k -> l = k.
Proof.
  revert k. induction l; destruct k; simpl; try easy.
  intros [= ? ?]. f_equal; auto using tree_of_injective.
Qed.

Lemma in_trees x l : In (tree_of x) (map tree_of l) <-> In x l.
Proof.
  split; [|apply in_map]. rewrite in_map_iff. now intros (y & ->%tree_of_injective & ?).
Qed.

Lemma tree_of_parts x : tree_of x = Node (head_of x) (map tree_of (parts x)).
Proof.
  destruct x as [t [h l ? ?]]. unfold head_of, parts. simpl. now rewrite trees_of_values.
Qed.

Lemma parts_fit x : fits (head_of x) (map tree_of (parts x)).
Proof. pose proof (is_canonical x) as H. rewrite tree_of_parts in H. now inversion H. Qed.

Lemma same_parts x y : head_of x = head_of y -> parts x = parts y -> x = y.
Proof. intros. apply tree_of_injective. rewrite !tree_of_parts. congruence. Qed.

Lemma set_canonical l : canonical (Node Braces (normal (map tree_of l))).
Proof.
  constructor.
  - apply normal_ext, in_normal.
  - apply Forall_forall. intro t. rewrite in_normal. apply Forall_forall, trees_canonical.
Qed.

Definition set_of (l : list value) : value := Value _ (set_canonical l).

Lemma num_vint z : num (vint z) = z.
Proof. reflexivity. Qed.

Lemma vint_injective a b : vint a = vint b -> a = b.
Proof. apply (f_equal num). Qed.

Lemma parts_compound f l : parts (compound f l) = l.
Proof. apply trees_injective, trees_of_values, trees_canonical. Qed.

Lemma compound_injective f g l k : compound f l = compound g k -> f = g /\ l = k.
Proof.
  intro same. split.
  - apply (f_equal head_of) in same. now injection same.
  - apply (f_equal parts) in same. now rewrite !parts_compound in same.
Qed.

Lemma vcons_injective a b c d : vcons a b = vcons c d -> a = c /\ b = d.
Proof. intros [_ same]%compound_injective. split; congruence. Qed.

Lemma vpair_injective a b c d : vpair a b = vpair c d -> a = c /\ b = d.
Proof. now intros [? [? _]%vcons_injective]%vcons_injective. Qed.

(** * Sets *)

Lemma members_of_set A : is_set A -> members A = parts A.
Proof. unfold members. now intros ->. Qed.

Lemma mem_is_set x A : mem x A -> is_set A.
Proof. unfold mem, members, is_set. now destruct (head_of A). Qed.

Lemma mem_set_of x l : mem x (set_of l) <-> In x l.
Proof.
  unfold mem. rewrite members_of_set, <- in_trees by reflexivity.
  injection (tree_of_parts (set_of l)) as <-. now rewrite in_normal, in_trees.
Qed.

Lemma members_distinct A : NoDup (members A).
Proof.
  pose proof (parts_fit A) as fit. unfold members. destruct (head_of A); try constructor.
  apply (NoDup_map_inv tree_of). rewrite <- fit. apply NoDup_nodup.
Qed.

Theorem set_ext A B : is_set A -> is_set B -> (forall x, mem x A <-> mem x B) -> A = B.
Proof.
  intros setA setB. unfold mem. rewrite !members_of_set by easy. intro same.
  apply same_parts; [congruence|]. apply trees_injective.
  pose proof (parts_fit A) as fitA. pose proof (parts_fit B) as fitB.
  rewrite setA in fitA. rewrite setB in fitB. rewrite <- fitA, <- fitB.
  apply normal_ext. intro t. rewrite !in_map_iff. now setoid_rewrite same.
Qed.

(** The universe holds nothing else. *)
Theorem value_cases x :
  is_integer x \/ is_string x \/ (exists f l, x = compound f l) \/ x = set_of (members x).
Proof.
  pose proof (parts_fit x) as fit. destruct (head_of x) as [z|s|f|] eqn:top.
  - left. exists z. apply same_parts; [easy|]. now apply map_eq_nil in fit.
  - right; left. exists s. apply same_parts; [easy|]. now apply map_eq_nil in fit.
  - do 2 right; left. exists f, (parts x). apply same_parts; now rewrite ?parts_compound.
  - do 3 right. apply set_ext; try easy. intro. now rewrite mem_set_of.
Qed.

(** * Rank *)

Fixpoint height (t : tree) : nat :=
  let (_, children) := t in list_max (map (fun child => S (height child)) children).

Definition rank (x : value) : Z := Z.of_nat (height (tree_of x)).

Theorem rank_equation x : rank x = fold_right (fun p r => Z.max (1 + rank p) r) 0%Z (parts x).
Proof.
  unfold rank at 1. rewrite tree_of_parts. cbn [height]. unfold list_max.
  induction (parts x) as [|p l IH]; cbn [map fold_right]; [easy|]. rewrite <- IH. unfold rank. lia.
Qed.

Lemma rank_part p x : In p (parts x) -> (rank p < rank x)%Z.
Proof.
  rewrite (rank_equation x). induction (parts x) as [|q l IH]; cbn [In fold_right]; [easy|].
  intros [->|?%IH]; lia.
Qed.

Lemma rank_mem x A : mem x A -> (rank x < rank A)%Z.
Proof. intro H. apply rank_part. now rewrite <- members_of_set by apply (mem_is_set x), H. Qed.

Theorem parts_well_founded : well_founded (fun p x => In p (parts x)).
Proof.
  apply (well_founded_lt_compat _ (fun x => height (tree_of x))).
  intros p x below%rank_part. unfold rank in below. lia.
Qed.
