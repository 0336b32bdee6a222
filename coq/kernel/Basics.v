(** Lists and options, as the checker needs them. *)

From Coq Require Export Bool FunctionalExtensionality PropExtensionality.
From Setcert Require Export Operators.
Open Scope Z_scope.

(** Values are reasoned about through their lemmas, and never by computing. *)
#[global] Arguments mem : simpl never.
#[global] Arguments num : simpl never.
#[global] Arguments vint : simpl never.
#[global] Arguments compound : simpl never.
#[global] Arguments is_set : simpl never.
#[global] Arguments card : simpl never.
#[global] Arguments total : simpl never.
#[global] Arguments tally : simpl never.
#[global] Arguments rank : simpl never.
#[global] Arguments Z.add : simpl never.
#[global] Arguments Z.sub : simpl never.
#[global] Arguments Z.mul : simpl never.

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).
Notation "'check' a ; b" := (if a then b else None) (at level 200, a at level 100, b at level 200).

(** Follows a computation that is known to succeed, through each of its tests. *)
Ltac follow :=
  repeat match goal with
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : Some _ = Some _ |- _ => injection H as H; try subst
  | H : _ && _ = true |- _ => apply andb_true_iff in H as [? ?]
  | H : match ?x with _ => _ end = Some _ |- _ => first [is_var x; destruct x | destruct x eqn:?]
  | H : match ?x with _ => _ end = true |- _ => first [is_var x; destruct x | destruct x eqn:?]
  end.

(** Takes the hypotheses apart, and puts the goal together from their parts. *)
Ltac logic :=
  cbv beta in *; intros;
  repeat match goal with
  | |- _ <-> _ => split; intro
  | H : False |- _ => destruct H
  | H : In _ [] |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : _ \/ _ |- _ => destruct H
  end; subst; solve [eauto 9].

Section Traverse.
Context {A B : Type} (f : A -> option B).

Fixpoint traverse (l : list A) : option (list B) :=
  match l with [] => Some [] | a :: rest => do b <- f a; do others <- traverse rest; Some (b :: others) end.

Lemma traverse_spec l k : traverse l = Some k -> Forall2 (fun a b => f a = Some b) l k.
Proof. revert k. induction l; cbn; intros; follow; auto. Qed.

End Traverse.

Fixpoint split_last {A} (l : list A) : option (list A * A) :=
  match l with
  | [] => None
  | a :: rest => match split_last rest with Some (front, z) => Some (a :: front, z) | None => Some ([], a) end
  end.

Lemma split_last_spec {A} (l : list A) front z : split_last l = Some (front, z) -> l = front ++ [z].
Proof.
  revert front z. induction l as [|a rest IH]; [easy|]. cbn. intros front z.
  destruct (split_last rest) as [[k y]|] eqn:E; intros [= <- <-].
  - now rewrite (IH k y).
  - destruct rest as [|b rest]; [easy|]. cbn in E. now destruct (split_last rest) as [[]|].
Qed.

Section Membership.
Context {A : Type} (same : forall a b : A, {a = b} + {a <> b}).

Fixpoint among (a : A) (l : list A) : bool :=
  match l with [] => false | b :: rest => if same a b then true else among a rest end.

Lemma among_spec a l : among a l = true <-> In a l.
Proof. induction l as [|b l IH]; cbn; [easy|]. destruct (same a b); intuition congruence. Qed.

Lemma among_false a l : among a l = false <-> ~ In a l.
Proof. rewrite <- among_spec. now destruct (among a l). Qed.

Definition add_new (seen : list A) (a : A) : list A := if among a seen then seen else a :: seen.

(** Keeps the first of each. *)
Definition without_repeats (l : list A) : list A := rev' (fold_left add_new l []).

Lemma in_without_repeats a l : In a (without_repeats l) <-> In a l.
Proof.
  unfold without_repeats, rev'. rewrite <- rev_alt, <- in_rev.
  enough (forall seen, In a (fold_left add_new l seen) <-> In a l \/ In a seen) as -> by (cbn; tauto).
  induction l as [|b l IH]; cbn; intro seen; [tauto|]. rewrite IH. unfold add_new.
  destruct (among b seen) eqn:E; [apply among_spec in E|cbn]; intuition congruence.
Qed.

End Membership.

Section Sorting.
Context {A : Type} (before : A -> A -> bool).

Fixpoint merge (l : list A) : list A -> list A :=
  fix into k := match l, k with
                | [], _ => k
                | _, [] => l
                | a :: l', b :: k' => if before a b then a :: merge l' k else b :: into k'
                end.

Fixpoint sort_within (fuel : nat) (l : list A) : list A :=
  match fuel, l with
  | S fuel, _ :: _ :: _ =>
      let half := Nat.div2 (length l) in merge (sort_within fuel (firstn half l)) (sort_within fuel (skipn half l))
  | _, _ => l
  end.

(** Only its members are proved. Where the order matters, it is tested afterwards. *)
Definition sorted_by (l : list A) : list A := sort_within (length l) l.

Lemma in_merge x l k : In x (merge l k) <-> In x l \/ In x k.
Proof.
  revert k. induction l as [|a l IH]; [destruct k; cbn; tauto|].
  induction k as [|b k IHk]; [cbn; tauto|]. cbn in *. destruct (before a b); cbn; rewrite ?IH, ?IHk; cbn; tauto.
Qed.

Lemma in_sorted_by x l : In x (sorted_by l) <-> In x l.
Proof.
  unfold sorted_by. generalize (length l) as fuel. intro fuel. revert l.
  induction fuel as [|fuel IH]; [easy|]. intros [|a [|b l]]; try easy.
  cbn [sort_within]. now rewrite in_merge, !IH, <- in_app_iff, firstn_skipn.
Qed.

End Sorting.

Lemma iff_eq (P Q : Prop) : (P <-> Q) -> P = Q.
Proof. apply propositional_extensionality. Qed.
