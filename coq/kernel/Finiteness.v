(** The test that an intensional set is finite, whatever values its free variables have. *)

From Setcert Require Export Substitution.

Definition listed_in (i : nat) (open : list nat) : bool := among Nat.eq_dec i open.
Definition erase (open : list nat) (e : env) : env := fun i => if listed_in i open then vnil else e i.

(** Whether none of these indices is free in the term. *)
Definition avoids (open : list nat) (t : node) : bool :=
  if same (substitute (fun i => if listed_in i open then nil_node else bound i) t) t then true else false.

(** The indices that the value of a pattern fixes: those under constructors alone. *)
Fixpoint fixed_by (t : node) : list nat :=
  match t with
  | KBound i @ _ => [i]
  | KTree _ @ l => if closed t then [] else flat_map fixed_by l
  | _ => []
  end.

Definition without (open fixed : list nat) : list nat := filter (fun i => negb (listed_in i fixed)) open.

Fixpoint until_stable (rounds : nat) (f : list nat -> list nat) (open : list nat) : list nat :=
  match rounds with
  | O => open
  | S rounds => let fewer := f open in if (length fewer <? length open)%nat then until_stable rounds f fewer else fewer
  end.

Section Test.
Context {D : definitions}.

Definition narrow_step (narrow : node -> list nat -> list nat) (f : node) (open : list nat) : list nat :=
  match f with
  | KTest TAnd @ parts => until_stable (S (length open)) (fold_left (fun open part => narrow part open) parts) open
  | KTest TNot @ [KTest TAnd @ parts] =>
      without_repeats Nat.eq_dec (flat_map (fun part => narrow (neg part) open) parts)
  | KBinder n BExists @ [body] =>
      let inside := narrow body (seq 0 n ++ map (Nat.add n) open) in
      map (fun i => i - n)%nat (filter (Nat.leb n) inside)
  | KTest TIn @ [a; b] => if avoids open b then without open (fixed_by a) else open
  | KTest TEq @ [a; b] =>
      if avoids open b then without open (fixed_by a) else if avoids open a then without open (fixed_by b) else open
  | KTest TNot @ [atom] =>
      if is_recursive atom then open else match unfold atom with Some body => narrow (neg body) open | None => open end
  | _ => if is_recursive f then open else match unfold f with Some body => narrow body open | None => open end
  end.

(** The indices in [open] to which [f] may leave infinitely many values. *)
Fixpoint narrow (fuel : nat) (f : node) (open : list nat) : list nat :=
  match fuel with
  | O => open
  | S fuel => if same f bottom then [] else if avoids open f then open else narrow_step (narrow fuel) f open
  end.

Definition is_finite (n : nat) (body pattern : node) : bool := avoids (narrow 200 body (seq 0 n)) pattern.

Context {W : world} {sound : sound_definitions D}.

Lemma erase_spec open e i : In i open /\ erase open e i = vnil \/ ~ In i open /\ erase open e i = e i.
Proof.
  unfold erase, listed_in. destruct (among _ _ _) eqn:E; [apply among_spec in E|apply among_false in E]; auto.
Qed.

Lemma in_without i open fixed : In i (without open fixed) <-> In i open /\ ~ In i fixed.
Proof. unfold without, listed_in. now rewrite filter_In, negb_true_iff, among_false. Qed.

Definition agree_outside (open : list nat) (e e' : env) : Prop := forall i, ~ In i open -> e i = e' i.

Lemma avoids_spec open t e e' : avoids open t = true -> agree_outside open e e' -> den e t = den e' t.
Proof.
  unfold avoids. destruct (same _ t) as [<-|]; [intros _ agree|easy]. rewrite !den_substitute. f_equal.
  extensionality i. unfold listed_in. destruct (among _ _ _) eqn:E; [easy|]. now apply among_false, agree in E.
Qed.

Lemma fixed_by_spec t e e' : den e t = den e' t -> forall i, In i (fixed_by t) -> e i = e' i.
Proof.
  induction t as [o l IH] using node_induction. destruct o; try easy; cbn [fixed_by].
  - now intros ? i [<-|[]].
  - destruct (closed _); [easy|]. intros [_ parts]%compound_injective i (a & inside & ?)%in_flat_map.
    apply (proj1 (Forall_forall _ _) IH a inside); [|easy]. now apply (proj1 map_ext_in_iff parts).
Qed.

Lemma agree_without open t e e' :
  agree_outside open e e' -> den e t = den e' t -> agree_outside (without open (fixed_by t)) e e'.
Proof.
  intros agree equal i. rewrite in_without. destruct (classic (In i (fixed_by t))); [|intuition].
  eauto using fixed_by_spec.
Qed.

(** Up to the indices in [open], there are finitely many environments with this property. *)
Definition tame (open : list nat) (P : env -> Prop) : Prop :=
  exists samples, forall e, P e -> exists s, In s samples /\ agree_outside open e s.

Lemma tame_weaken open more (P Q : env -> Prop) : tame open P -> incl open more -> (forall e, Q e -> P e) -> tame more Q.
Proof.
  intros [samples covers] ? stronger. exists samples. intros e (s & ? & agree)%stronger%covers.
  exists s. split; [easy|]. intros i ?. auto.
Qed.

Lemma tame_bounded open P t : tame open P -> avoids open t = true -> bounded P (fun e => den e t).
Proof.
  intros [samples covers] avoided. exists (map (fun s => den s t) samples). intros x (e & (s & ? & agree)%covers & ->).
  rewrite (avoids_spec _ _ _ _ avoided agree). now apply (in_map (fun s => den s t)).
Qed.

Lemma representatives {A} (R : A -> env -> Prop) (l : list A) :
  exists samples, forall a e, In a l -> R a e -> exists s, In s samples /\ R a s.
Proof.
  induction l as [|a l [samples IH]]; [now exists []|].
  destruct (classic (ex (R a))) as [[s ?]|none]; [exists (s :: samples)|exists samples]; intros b e [<-|inside] r.
  - exists s. cbn. auto.
  - destruct (IH b e inside r) as (s' & ? & ?). exists s'. cbn. auto.
  - destruct none. eauto.
  - eauto.
Qed.

Lemma tame_pattern open P t : tame open P -> bounded P (fun e => den e t) -> tame (without open (fixed_by t)) P.
Proof.
  intros [samples covers] [values all].
  destruct (representatives (fun a e => agree_outside open e (fst a) /\ den e t = snd a) (list_prod samples values))
    as [chosen represents].
  exists chosen. intros e holds_here. destruct (covers e holds_here) as (s & ? & agree).
  destruct (represents (s, den e t) e) as (c & ? & agree' & equal); [|easy|].
  { apply in_prod; [easy|]. apply all. now exists e. }
  exists c. split; [easy|]. apply agree_without; [|easy]. intros i ?. now rewrite agree, agree'.
Qed.

Definition narrows (narrow : node -> list nat -> list nat) : Prop :=
  forall f open (P : env -> Prop), (forall e, P e -> holds e f) -> tame open P -> tame (narrow f open) P.

Lemma narrows_conjunction narrow parts (P : env -> Prop) rounds : narrows narrow -> (forall e, P e -> Forall (holds e) parts) ->
  forall open, tame open P -> tame (until_stable rounds (fold_left (fun open part => narrow part open) parts) open) P.
Proof.
  intros IH all.
  assert (forall open, tame open P -> tame (fold_left (fun open part => narrow part open) parts open) P) as round.
  { induction parts as [|a parts IHparts]; [easy|]. setoid_rewrite Forall_cons_iff in all. intros open ?.
    apply IHparts; [apply all|]. apply IH; [apply all|easy]. }
  induction rounds; cbn [until_stable]; [easy|]. intros. destruct (_ <? _)%nat; auto.
Qed.

Lemma narrows_cases narrow parts open (P : env -> Prop) : narrows narrow -> tame open P ->
  tame (flat_map (fun part => narrow (neg part) open) parts) (fun e => P e /\ ~ Forall (holds e) parts).
Proof.
  intros IH before. induction parts as [|a parts [others covers]]; [exists []; now intros e [_ []]|].
  destruct (IH (neg a) open (fun e => P e /\ ~ holds e a)) as [samples here].
  { intros e [_ ?]. now apply holds_neg. } { now apply (tame_weaken open _ P). }
  exists (samples ++ others). intros e [? fails]. rewrite Forall_cons_iff in fails.
  destruct (classic (holds e a)); [destruct (covers e) as (s & ? & agree)|destruct (here e) as (s & ? & agree)];
    try tauto; exists s; (split; [apply in_or_app; auto|]); intros i outside; apply agree;
    cbn [flat_map] in outside; rewrite in_app_iff in outside; tauto.
Qed.

Lemma tame_push n open P : tame open P ->
  tame (seq 0 n ++ map (Nat.add n) open) (fun inner => exists l e, P e /\ inner = push n l e).
Proof.
  intros [samples covers]. exists (map (push n nothing) samples). intros inner (l & e & (s & ? & agree)%covers & ->).
  exists (push n nothing s). split; [now apply in_map|]. intros i outside. rewrite in_app_iff, in_seq in outside.
  replace i with (n + (i - n))%nat in * by lia. rewrite !push_above. apply agree. intros ?%(in_map (Nat.add n)). tauto.
Qed.

Lemma narrows_exists narrow n body open (P : env -> Prop) : narrows narrow ->
  (forall e, P e -> exists l, holds (push n l e) body) -> tame open P ->
  tame (map (fun i => i - n)%nat (filter (Nat.leb n) (narrow body (seq 0 n ++ map (Nat.add n) open)))) P.
Proof.
  intros IH all before%(tame_push n).
  destruct (IH body (seq 0 n ++ map (Nat.add n) open) (fun inner => holds inner body /\ exists l e, P e /\ inner = push n l e))
    as [samples covers]; [easy|now apply (tame_weaken _ _ _ _ before)|].
  exists (map (fun s i => s (n + i)%nat) samples). intros e here. destruct (all e here) as [l ?].
  destruct (covers (push n l e)) as (s & ? & agree); [eauto|].
  exists (fun i => s (n + i)%nat). split; [now apply (in_map (fun s i => s (n + i)%nat))|]. intros i outside.
  rewrite <- agree, push_above; [easy|]. contradict outside. apply in_map_iff. exists (n + i)%nat.
  rewrite filter_In, Nat.leb_le. repeat split; [lia|easy|lia].
Qed.

Lemma narrows_step narrow : narrows narrow -> narrows (narrow_step narrow).
Proof.
  intros IH f open P all before.
  assert (tame (if is_recursive f then open else match unfold f with Some b => narrow b open | None => open end) P) as defined.
  { destruct (is_recursive f), (unfold f) eqn:E; try easy. apply IH; [|easy]. intros e ?%all. now apply (unfold_sound _ _ e E). }
  destruct f as [[| |n []| | | | | |[]] l]; try exact defined.
  - destruct l as [|body []]; try exact defined. apply narrows_exists; try easy. now intros e ?%all%holds_exists.
  - destruct l as [|atom [|]]; try exact defined; [|destruct atom as [[| | | | | | | |[]] ?]; exact defined].
    assert (forall e, P e -> ~ holds e atom) as fails by now intros e ?%all%holds_test.
    assert (tame (if is_recursive atom then open else match unfold atom with Some b => narrow (neg b) open | None => open end) P)
      as negated.
    { destruct (is_recursive atom), (unfold atom) eqn:E; try easy. apply IH; [|easy]. intros e ?%fails.
      now rewrite holds_neg, (unfold_sound _ _ e E). }
    destruct atom as [[| | | | | | | |[]] parts]; try exact negated.
    apply (tame_weaken _ _ _ _ (narrows_cases narrow parts open P IH before)).
    + intro. apply in_without_repeats.
    + intros e ?. rewrite <- holds_and. auto.
  - apply narrows_conjunction; try easy. now intros e ?%all%holds_and.
  - destruct l as [|a [|b []]]; try exact defined. cbn [narrow_step].
    assert (forall e, P e -> den e a = den e b) as equal by now intros e ?%all%holds_test.
    destruct (avoids open b) eqn:B; [|destruct (avoids open a) eqn:A; [|easy]]; apply tame_pattern; try easy.
    + now apply (bounded_equal _ _ _ (tame_bounded _ _ _ before B)).
    + apply (bounded_equal _ _ _ (tame_bounded _ _ _ before A)). symmetry. auto.
  - destruct l as [|a [|b []]]; try exact defined. cbn [narrow_step]. destruct (avoids open b) eqn:B; [|easy].
    apply tame_pattern, (bounded_member _ _ _ (tame_bounded _ _ _ before B)); [easy|]. now intros e ?%all%holds_test.
Qed.

Lemma narrow_sound fuel : narrows (narrow fuel).
Proof.
  induction fuel as [|fuel IH]; intros f open P all before; [easy|]. cbn [narrow]. destruct (same f bottom) as [->|_].
  - exists []. now intros e ?%all%holds_bottom.
  - destruct (avoids open f); [easy|]. now apply narrows_step.
Qed.

Lemma ris_elim e n body pattern x :
  mem x (den e (KBinder n BRis @ [body; pattern])) -> exists l, holds (push n l e) body /\ x = den (push n l e) pattern.
Proof. apply comprehension_elim. Qed.

Lemma ris_members e n body pattern x : is_finite n body pattern = true ->
  mem x (den e (KBinder n BRis @ [body; pattern])) <-> exists l, holds (push n l e) body /\ x = den (push n l e) pattern.
Proof.
  intro finite. split; [apply ris_elim|]. intros (l & ? & ->).
  apply (comprehension_intro (fun l => holds (push n l e) body) (fun l => den (push n l e) pattern)); [|easy].
  apply (tame_bounded _ (fun inner => holds inner body /\ exists l, inner = push n l e)) in finite as [values all].
  - exists values. intros x (k & ? & ->). apply all. exists (push n k e). eauto.
  - apply narrow_sound; [easy|]. exists [push n nothing e]. intros inner (_ & k & ->). exists (push n nothing e).
    split; [now left|]. intros i outside. rewrite in_seq in outside. unfold push. destruct (Nat.ltb_spec i n); [lia|easy].
Qed.

End Test.
