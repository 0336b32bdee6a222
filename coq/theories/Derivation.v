(** Rewriting of constraint stores, after Dubois and Weppe, "Towards Coq Formalisation of {log} Set
    Constraints Resolution": a complete derivation tree preserves the set of solutions. *)

From Setcert Require Import UniverseFacts.

Definition variable := nat.
Definition valuation := variable -> value.

(** An operator is any function on values, and a constraint any predicate on its arguments. *)
Inductive term := Var (x : variable) | Apply (f : list value -> value) (arguments : terms)
with terms := NoTerms | More (t : term) (rest : terms).

Scheme term_mutual := Induction for term Sort Prop with terms_mutual := Induction for terms Sort Prop.

Record constraint := Constraint { claim : list value -> Prop; operands : terms }.
Definition store := list constraint.

Definition equation (t u : term) : constraint :=
  Constraint (fun l => nth_error l 0 = nth_error l 1) (More t (More u NoTerms)).
Definition falsity : constraint := Constraint (fun _ => False) NoTerms.

Fixpoint evaluate (v : valuation) (t : term) : value :=
  match t with Var x => v x | Apply f ts => f (evaluate_all v ts) end
with evaluate_all (v : valuation) (ts : terms) : list value :=
  match ts with NoTerms => [] | More t rest => evaluate v t :: evaluate_all v rest end.

Fixpoint variables (t : term) : list variable :=
  match t with Var x => [x] | Apply _ ts => all_variables ts end
with all_variables (ts : terms) : list variable :=
  match ts with NoTerms => [] | More t rest => variables t ++ all_variables rest end.

Fixpoint replace (x : variable) (u t : term) : term :=
  match t with Var y => if Nat.eq_dec x y then u else t | Apply f ts => Apply f (replace_all x u ts) end
with replace_all (x : variable) (u : term) (ts : terms) : terms :=
  match ts with NoTerms => NoTerms | More t rest => More (replace x u t) (replace_all x u rest) end.

Definition substitute x u : store -> store :=
  map (fun c => Constraint (claim c) (replace_all x u (operands c))).
Definition store_variables : store -> list variable := flat_map (fun c => all_variables (operands c)).

Definition holds (v : valuation) (c : constraint) : Prop := claim c (evaluate_all v (operands c)).
Definition satisfies (v : valuation) : store -> Prop := Forall (holds v).

Definition same_outside (fresh : list variable) (v w : valuation) := forall x, ~ In x fresh -> v x = w x.

(** An instance of a [rule] row: where the rest of the store holds, and so the row's condition, [c]
    holds exactly if one of the cases does for some values of the fresh variables. *)
Definition equivalent (rest : store) (c : constraint) (fresh : list variable) (cases : list store) :=
  forall v, satisfies v rest ->
  holds v c <-> exists w case, same_outside fresh v w /\ In case cases /\ satisfies w case.

Lemma evaluate_agrees v w ts :
  (forall x, In x (all_variables ts) -> v x = w x) -> evaluate_all v ts = evaluate_all w ts.
Proof.
  induction ts using terms_mutual
    with (P := fun t => (forall x, In x (variables t) -> v x = w x) -> evaluate v t = evaluate w t);
    simpl; intros; f_equal; auto with datatypes.
Qed.

Lemma satisfies_agrees v w s :
  (forall x, In x (store_variables s) -> v x = w x) -> satisfies v s -> satisfies w s.
Proof.
  unfold satisfies, holds. rewrite !Forall_forall. intros agree all c inside.
  rewrite <- (evaluate_agrees v w); auto. intros. apply agree, in_flat_map. eauto.
Qed.

Lemma satisfies_substitute v x u s : v x = evaluate v u -> satisfies v (substitute x u s) <-> satisfies v s.
Proof.
  intro same. assert (forall ts, evaluate_all v (replace_all x u ts) = evaluate_all v ts) as unchanged.
  { induction ts using terms_mutual with (P := fun t => evaluate v (replace x u t) = evaluate v t);
      simpl; try congruence. destruct (Nat.eq_dec _ _); now subst. }
  unfold satisfies, substitute, holds. rewrite Forall_map, !Forall_forall. simpl.
  now setoid_rewrite unchanged.
Qed.

Lemma satisfies_middle v before c after :
  satisfies v (before ++ c :: after) <-> holds v c /\ satisfies v (before ++ after).
Proof. unfold satisfies. rewrite !Forall_app, Forall_cons_iff. tauto. Qed.

Section Tree.

(** The goal's variables. All others are existential. *)
Variable shown : list variable.

Definition solution (s : store) (values : list value) : Prop :=
  exists v, map v shown = values /\ satisfies v s.

Definition some_solution (stores : list store) (values : list value) : Prop :=
  exists s, In s stores /\ solution s values.

(** A store and its children. *)
Inductive step : store -> list store -> Prop :=
  | Rewrite before c after fresh cases :
      equivalent (before ++ after) c fresh cases ->
      (forall x, In x fresh -> ~ In x shown /\ ~ In x (store_variables (before ++ c :: after))) ->
      step (before ++ c :: after) (map (fun case => case ++ before ++ after) cases)
  | Substitute before x u after :
      step (before ++ equation (Var x) u :: after) [equation (Var x) u :: substitute x u (before ++ after)].

Theorem step_preserves_solutions s children values :
  step s children -> solution s values <-> some_solution children values.
Proof.
  intros [before c after fresh cases rule unused|before x u after].
  - assert (forall v w, same_outside fresh v w -> map v shown = map w shown) as same_answer.
    { intros v w same. apply map_ext_in. intros x ?. apply same. now intros ?%unused. }
    split.
    + intros (v & <- & all). destruct (proj1 (satisfies_middle _ _ _ _) all) as [selected rest].
      apply rule in selected as (w & case & same & ? & ?); [|easy].
      exists (case ++ before ++ after). split; [now apply (in_map (fun case => case ++ _))|].
      exists w. split; [symmetry; auto|]. apply Forall_app. split; [easy|].
      apply (satisfies_middle w before c after), (satisfies_agrees v); [|easy].
      intros x ?. apply same. now intros ?%unused.
    + intros (? & (case & <- & ?)%in_map_iff & v & <- & [? ?]%Forall_app).
      exists v. split; [easy|]. apply satisfies_middle. split; [|easy].
      apply rule; [easy|]. now exists v, case.
  - assert (forall v, satisfies v (before ++ equation (Var x) u :: after) <->
      satisfies v (equation (Var x) u :: substitute x u (before ++ after))) as same.
    { intro v. rewrite satisfies_middle. unfold satisfies at 2. rewrite Forall_cons_iff.
      split; intros [equal ?]; (split; [easy|]); injection equal as equal;
        now apply (satisfies_substitute v x u). }
    split.
    + intros (v & ? & ?%same). eexists. split; [now left|now exists v].
    + intros (? & [<-|[]] & v & ? & ?%same). now exists v.
Qed.

(** A complete tree with this root, and the answers at its leaves from left to right. *)
Inductive derives : store -> list store -> Prop :=
  | FalseLeaf s : In falsity s -> derives s []
  | RefutedLeaf s : (forall v, ~ satisfies v s) -> derives s []
  | AnswerLeaf s : derives s [s]
  | Branch s children answers : step s children -> all_derive children answers -> derives s answers
with all_derive : list store -> list store -> Prop :=
  | NoChild : all_derive [] []
  | Child s rest answers others :
      derives s answers -> all_derive rest others -> all_derive (s :: rest) (answers ++ others).

Scheme derives_mutual := Minimality for derives Sort Prop
  with all_derive_mutual := Minimality for all_derive Sort Prop.

Lemma some_solution_nil values : some_solution [] values <-> False.
Proof. split; [now intros (? & ? & _)|easy]. Qed.

Lemma some_solution_cons s l values :
  some_solution (s :: l) values <-> solution s values \/ some_solution l values.
Proof. unfold some_solution. rewrite <- !Exists_exists. apply Exists_cons. Qed.

Lemma some_solution_app l k values :
  some_solution (l ++ k) values <-> some_solution l values \/ some_solution k values.
Proof. unfold some_solution. rewrite <- !Exists_exists. apply Exists_app. Qed.

Theorem derivation_preserves_solutions values goal answers :
  derives goal answers -> solution goal values <-> some_solution answers values.
Proof.
  revert goal answers.
  apply (derives_mutual _ (fun l k => some_solution l values <-> some_solution k values)).
  - intros s inside. rewrite some_solution_nil. split; [|easy].
    intros (v & _ & all). apply (proj1 (Forall_forall _ _) all _ inside).
  - intros s refuted. rewrite some_solution_nil. split; [|easy]. now intros (v & _ & ?%refuted).
  - intro. rewrite some_solution_cons, some_solution_nil. tauto.
  - intros s children answers ? _ <-. now apply step_preserves_solutions.
  - easy.
  - intros. rewrite some_solution_cons, some_solution_app. tauto.
Qed.

End Tree.
