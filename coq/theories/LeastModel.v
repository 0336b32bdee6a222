(** Bounds on the least model of a program with stratified negation, as [checker/src/diagrams/] checks
    them: answers that are closed under the clauses include the model, and stages that each follow from
    earlier ones lie within it.

    A set of tuples stands here for the set of ground atoms that have those arguments, and a clause with
    its plan for the set of its ground instances. *)

From Coq Require Import Arith Lia List.
Import ListNotations.

Section Bounds.
Context {atom relation : Type}.

(** A literal is positive or negated, and names the relation in which it is looked up. *)
Inductive literal := Holds (r : relation) (a : atom) | Fails (r : relation) (a : atom).
Definition interpretation := relation -> atom -> Prop.

(** The ground instances of a relation's clauses, each with its body in the order of the plan. *)
Variable instance : relation -> atom -> list literal -> Prop.
Variable stratum : relation -> nat.

Hypothesis stratified : forall r head body l, instance r head body -> In l body ->
  match l with Holds s _ => stratum s <= stratum r | Fails s _ => stratum s < stratum r end.

Definition satisfied (positive negative : interpretation) (l : literal) : Prop :=
  match l with Holds r a => positive r a | Fails r a => ~ negative r a end.

(** The model is the least set that is closed under the clauses, where negations read the model
    itself. Only leastness and closure are needed. *)
Variable model : interpretation.

Definition closed_under_clauses (i : interpretation) :=
  forall r head body, instance r head body -> Forall (satisfied i model) body -> i r head.

Hypothesis model_is_closed : closed_under_clauses model.
Hypothesis model_is_least : forall i, closed_under_clauses i -> forall r a, model r a -> i r a.

(** Two atoms are alike if they differ only in arguments that the relation leaves out. A negation
    leaves none out, and a positive literal only variables that nothing else needs. *)
Variable alike : relation -> atom -> atom -> Prop.

Definition up_to_unused (i : interpretation) : interpretation := fun r a => exists b, alike r a b /\ i r b.

Hypothesis negations_are_whole : forall r head body s a b,
  instance r head body -> In (Fails s a) body -> alike s a b -> a = b.
Hypothesis unused_are_free : forall r head body,
  instance r head body -> Forall (satisfied (up_to_unused model) model) body ->
  exists other others, alike r head other /\ instance r other others /\ Forall (satisfied model model) others.

(** The evidence. *)
Variables called upper : interpretation.

Definition is_called (l : literal) : Prop := match l with Holds r a | Fails r a => called r a end.

(** A stage is what one relation's clauses give from the stages before it, which follow it in the list.
    A negation is read from the upper bound, and only where that bound was asked. *)
Definition established (lower : interpretation) (l : literal) : Prop :=
  match l with Holds r a => lower r a | Fails r a => called r a /\ ~ upper r a end.

Fixpoint lower (stages : list relation) : interpretation := fun r a =>
  match stages with
  | [] => False
  | stage :: earlier => lower earlier r a \/
      r = stage /\ exists head body, instance r head body /\ Forall (established (lower earlier)) body /\
        forall b, alike r head b -> alike r a b
  end.

Variable stages : list relation.

(** Each positive literal that a called head reaches is called, and each head that results is listed. *)
Hypothesis calls_are_closed : forall r head before s a after,
  instance r head (before ++ Holds s a :: after) -> called r head ->
  Forall (satisfied upper (lower stages)) before -> called s a.
Hypothesis answers_are_closed : forall r head body,
  instance r head body -> called r head -> Forall (satisfied upper (lower stages)) body -> upper r head.

Definition bounded_above r := forall a, called r a -> model r a -> upper r a.
Definition bounded_below some r := forall a, lower some r a -> up_to_unused model r a.

Lemma below_from_above n : (forall r, stratum r < n -> bounded_above r) ->
  forall some r, stratum r <= n -> bounded_below some r.
Proof.
  intros above some. induction some as [|stage earlier IH]; intros r low a derived; [destruct derived|].
  destruct derived as [derived|[_ [head [body [clause [premises same]]]]]]; [now apply IH|].
  destruct (unused_are_free r head body clause) as [other [others [like [clause' premises']]]].
  - rewrite Forall_forall in *. intros l member.
    specialize (premises l member). pose proof (stratified _ _ _ _ clause member) as order.
    destruct l as [s b|s b]; cbn in *.
    + apply IH; [lia|assumption].
    + intro holds. apply premises, above; [lia|apply premises|assumption].
  - exists other. split; [now apply same|eapply model_is_closed; eassumption].
Qed.

Lemma above_from_below n : (forall r, stratum r < n -> bounded_below stages r) ->
  forall r, stratum r <= n -> bounded_above r.
Proof.
  intros below r low a asked holds. revert low asked.
  apply (model_is_least (fun r a => stratum r <= n -> called r a -> upper r a)); [|assumption].
  clear r a holds. intros r head body clause premises low asked.
  apply (answers_are_closed r head body clause asked).
  assert (prefix : forall before after, body = before ++ after ->
                   Forall (satisfied upper (lower stages)) before).
  { induction before as [|l before IH] using rev_ind; intros after split; [constructor|].
    rewrite <- app_assoc in split. cbn in split. specialize (IH _ split).
    apply Forall_app. split; [assumption|]. constructor; [|constructor].
    assert (member : In l body) by (rewrite split; apply in_elt).
    rewrite Forall_forall in premises. specialize (premises l member).
    pose proof (stratified _ _ _ _ clause member) as order.
    destruct l as [s b|s b]; cbn in *.
    - apply premises; [lia|]. rewrite split in clause. eapply calls_are_closed; eassumption.
    - intro derived. destruct (below s ltac:(lia) b derived) as [c [like holds]].
      apply premises. now rewrite (negations_are_whole _ _ _ _ _ _ clause member like). }
  apply (prefix body []). now rewrite app_nil_r.
Qed.

Theorem closed_answers_include_the_model r a : called r a -> model r a -> upper r a.
Proof.
  revert a. change (bounded_above r).
  enough (all : forall n r, stratum r < n -> bounded_above r) by (apply (all (S (stratum r))); lia).
  induction n as [|n IH]; intros s low; [lia|].
  apply (above_from_below n); [|lia]. intros t lower_still. apply (below_from_above n IH). lia.
Qed.

Theorem stages_lie_within_the_model r a : lower stages r a -> up_to_unused model r a.
Proof.
  apply (below_from_above (stratum r)); [|lia].
  intros s _ b. apply closed_answers_include_the_model.
Qed.

(** The goal's relation has no inputs and leaves nothing out. With no answers, it needs no stage. *)
Theorem bounds_that_meet_are_exact goal :
  (forall a, model goal a -> called goal a) -> (forall a b, alike goal a b -> a = b) ->
  (forall a, upper goal a -> lower stages goal a) -> forall a, model goal a <-> upper goal a.
Proof.
  intros asked whole meet a. split.
  - intro holds. apply closed_answers_include_the_model; auto.
  - intro listed. destruct (stages_lie_within_the_model goal a (meet a listed)) as [b [like holds]].
    now rewrite (whole a b like).
Qed.

End Bounds.
