(** The rows of the rule table as data. A row's meaning computes to its statement in Statements.v, and
    its translation is the formula that certificates refer to. *)

From Setcert Require Export Substitution.

Inductive row_formula :=
  | RTrue | RFalse | RNot (f : row_formula) | RAnd (f g : row_formula) | ROr (f g : row_formula)
  | RTest (o : test_op) (arguments : list node)
  | RLess (a b : node) | RSameNumber (a b : node)
  | RExists (count : nat) (f : row_formula)
  | RForeach (membership f : row_formula).

Record row := Row { row_variables : nat; is_equivalence : bool; given : row_formula; left_side : row_formula; right_side : row_formula }.

Fixpoint translate (f : row_formula) : node :=
  match f with
  | RTrue => top
  | RFalse => bottom
  | RNot f => neg (translate f)
  | RAnd f g => conj [translate f; translate g]
  | ROr f g => disj [translate f; translate g]
  | RTest o l => make_test o l
  | RLess a b => neg (at_most b a)
  | RSameNumber a b => conj [at_most a b; at_most b a]
  | RExists n f => some n (translate f)
  | RForeach m f => neg (some 1 (conj [translate m; neg (translate f)]))
  end.

Definition first_then (x : value) (l : env) : env := fun i => match i with O => x | S i => l i end.

Fixpoint some_values (n : nat) (P : env -> Prop) : Prop :=
  match n with O => P nothing | S n => exists x, some_values n (fun l => P (first_then x l)) end.

Lemma some_values_spec n : forall P : env -> Prop,
  (forall l k, (forall i, (i < n)%nat -> l i = k i) -> P l -> P k) -> some_values n P <-> ex P.
Proof.
  induction n as [|n IH]; intros P local; cbn.
  - split; [eauto|]. intros [l ?]. apply (local l); [lia|easy].
  - assert (forall x, some_values n (fun l => P (first_then x l)) <-> exists l, P (first_then x l)) as inner.
    { intro x. apply IH. intros l k agree. apply local. intros [|i] ?; [easy|]. apply agree. lia. }
    setoid_rewrite inner. split; [intros (? & ? & ?); eauto|]. intros [l ?].
    exists (l O), (fun i => l (S i)). apply (local l); [now intros []|easy].
Qed.

Section Meaning.
Context {W : world}.

Fixpoint states (e : env) (f : row_formula) : Prop :=
  match f with
  | RTrue => True
  | RFalse => False
  | RNot f => ~ states e f
  | RAnd f g => states e f /\ states e g
  | ROr f g => states e f \/ states e g
  | RTest o l => test_meaning o (map (den e) l)
  | RLess a b => num (den e a) < num (den e b)
  | RSameNumber a b => num (den e a) = num (den e b)
  | RExists n f => some_values n (fun l => states (push n l e) f)
  | RForeach m f => forall x, states (push 1 (fun _ => x) e) m -> states (push 1 (fun _ => x) e) f
  end.

Lemma push_local n l k e : (forall i, (i < n)%nat -> l i = k i) -> push n l e = push n k e.
Proof. intro agree. extensionality i. unfold push. destruct (Nat.ltb_spec i n); auto. Qed.

Lemma holds_translate f : forall e, holds e (translate f) <-> states e f.
Proof.
  induction f; intro e; cbn [translate states]; autorewrite with holds;
    rewrite ?IHf, ?IHf1, ?IHf2; try tauto; try lia.
  - apply holds_make_test.
  - setoid_rewrite IHf. symmetry. apply some_values_spec. intros l k agree. now rewrite (push_local _ l k).
  - setoid_rewrite holds_both. setoid_rewrite holds_neg. setoid_rewrite IHf1. setoid_rewrite IHf2. split.
    + intros none x ?. apply NNPP. eauto.
    + intros all [l ?]. specialize (all (l O)). rewrite (push_local 1 _ l) in all by (intros; f_equal; lia). tauto.
Qed.

Definition row_is_true (r : row) : Prop :=
  forall e, states e (given r) ->
  if is_equivalence r then states e (left_side r) <-> states e (right_side r)
  else states e (left_side r) -> states e (right_side r).

Definition claim_is_defined (c : string * (nat * row_formula)) : Prop :=
  forall e, claim (fst c) e <-> states e (snd (snd c)).

End Meaning.
