(** The built-in steps on comprehensions, and the test that a comprehension is finite. *)

From Setcert Require Import Counting.

(** [V] is the type of the values of the bound variables together. *)
Section Bounds.
Context {V : Type}.
Implicit Types body other : V -> Prop.

Definition yields {T} body (term : V -> T) (x : T) : Prop := exists v, body v /\ x = term v.

(** Where [body] holds, [term] has finitely many values. Each theorem of this section is one way in
    which the checker's test finds that out. *)
Definition bounded {T} body (term : V -> T) : Prop := finite (yields body term).

Lemma bounded_through {T U} body (source : V -> T) (term : V -> U) (next : T -> list U) :
  bounded body source -> (forall v, body v -> In (term v) (next (source v))) -> bounded body term.
Proof.
  intros [all covers] within. exists (flat_map next all). intros x (v & ? & ->).
  apply in_flat_map. exists (source v). split; [apply covers; now exists v|auto].
Qed.

Theorem bounded_constant {T} body (x : T) : bounded body (fun _ => x).
Proof. exists [x]. intros y (_ & _ & ->). now left. Qed.

Theorem bounded_operator body (f : list value -> value) (arguments : list (V -> value)) :
  Forall (bounded body) arguments -> bounded body (fun v => f (map (fun t => t v) arguments)).
Proof.
  intro each.
  apply (bounded_through _ (fun v => map (fun t => t v) arguments) _ (fun l => [f l])); [|now left].
  induction each as [|t rest [all covers] _ IH]; [exact (bounded_constant _ [])|].
  apply (bounded_through _ _ _ (fun l => map (fun x => x :: l) all) IH). intros v ?.
  apply (in_map (fun x => x :: _)), covers. now exists v.
Qed.

Theorem bounded_member body x A : bounded body A -> (forall v, body v -> mem (x v) (A v)) -> bounded body x.
Proof. apply (bounded_through _ _ _ members). Qed.

Theorem bounded_equal body (x y : V -> value) :
  bounded body y -> (forall v, body v -> x v = y v) -> bounded body x.
Proof. intros bound same. apply (bounded_through _ _ _ (fun z => [z]) bound). left. symmetry. auto. Qed.

Theorem bounded_argument body f (arguments : list (V -> value)) x :
  bounded body (fun v => compound f (map (fun t => t v) arguments)) -> In x arguments -> bounded body x.
Proof.
  intros bound ?. apply (bounded_through _ _ _ parts bound). intros v _.
  rewrite parts_compound. now apply (in_map (fun t => t v)).
Qed.

Theorem bounded_false (x : V -> value) : bounded (fun _ => False) x.
Proof. exists []. now intros ? (? & ? & _). Qed.

(** Covers a conjunction, and the unfolding of a definition. *)
Theorem bounded_stronger body other (x : V -> value) :
  bounded other x -> (forall v, body v -> other v) -> bounded body x.
Proof. intros [all covers] ?. exists all. intros y (v & ? & ?). apply covers. exists v. auto. Qed.

Theorem bounded_cases body other (x : V -> value) :
  bounded body x -> bounded other x -> bounded (fun v => body v \/ other v) x.
Proof.
  intros [l L] [k K]. exists (l ++ k). intros y (v & [?|?] & ?); apply in_or_app;
    [left; apply L|right; apply K]; now exists v.
Qed.

End Bounds.

Theorem bounded_exists {V W} (body : V -> W -> Prop) (x : V -> value) :
  bounded (fun p => body (fst p) (snd p)) (fun p => x (fst p)) -> bounded (fun v => ex (body v)) x.
Proof. intros [all covers]. exists all. intros y (v & [w ?] & ?). apply covers. now exists (v, w). Qed.

Section Comprehension.
Context {V : Type} (body : V -> Prop) (pattern : V -> value).

(** [{pattern : variables | body}]. It counts as empty if it would be infinite. *)
Definition comprehension : value :=
  if decide (bounded body pattern) then collect (yields body pattern) else empty.

Theorem comprehension_is_set : is_set comprehension.
Proof. unfold comprehension. now destruct (decide _). Qed.

Theorem comprehension_intro v : bounded body pattern -> body v -> mem (pattern v) comprehension.
Proof. intros. unfold comprehension. destruct (decide _); [|easy]. apply mem_collect; [easy|now exists v]. Qed.

Theorem comprehension_elim x : mem x comprehension -> exists v, body v /\ x = pattern v.
Proof. unfold comprehension. destruct (decide _); [now rewrite mem_collect|now rewrite mem_empty]. Qed.

(** An image is no larger than its domain, if an element of the domain determines the pattern. *)
Theorem comprehension_card (control : V -> value) D :
  (forall v, body v -> mem (control v) D) ->
  (forall v w, body v -> body w -> control v = control w -> pattern v = pattern w) ->
  card comprehension <= card D.
Proof.
  intros inside determines. apply (card_covered (fun x y => exists v, body v /\ x = control v /\ y = pattern v)).
  - intros y (v & ? & ?)%comprehension_elim. exists (control v). split; [auto|now exists v].
  - intros x y z _ (v & ? & -> & ->) (w & ? & ? & ->). auto.
Qed.

End Comprehension.
