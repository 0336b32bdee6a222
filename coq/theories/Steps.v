(** The checker's built-in kinds of step. Each theorem says that the clause a step yields is valid.
    Those on comprehensions are in Comprehensions.v. *)

From Setcert Require Import Counting.
From Coq Require Import ClassicalEpsilon.

(** * Resolution *)

Section Resolution.
Variable (atom : Type) (true_atom : atom -> Prop).

Definition literal : Type := bool * atom.
Definition opposite (l : literal) : literal := (negb (fst l), snd l).
Definition true_literal (l : literal) : Prop := if fst l then true_atom (snd l) else ~ true_atom (snd l).
Definition true_clause (c : list literal) : Prop := exists l, In l c /\ true_literal l.

Lemma true_opposite l : true_literal (opposite l) <-> ~ true_literal l.
Proof. destruct l as [[] a]; unfold true_literal; simpl; tauto. Qed.

Theorem resolution pivot c d resolvent :
  true_clause c -> true_clause d ->
  incl c (pivot :: resolvent) -> incl d (opposite pivot :: resolvent) -> true_clause resolvent.
Proof.
  intros (l & inc & ?) (k & ind & ?) C D.
  destruct (C l inc) as [<-|]; [|now exists l]. destruct (D k ind) as [<-|]; [|now exists k].
  now destruct (proj1 (true_opposite pivot)).
Qed.

(** A clause, resolved with each of the others in turn. Only the clashing literals may be dropped. *)
Inductive resolves : list literal -> list (list literal) -> list literal -> Prop :=
  | Resolved c : resolves c [] c
  | Resolve pivot c d resolvent others result :
      incl c (pivot :: resolvent) -> incl d (opposite pivot :: resolvent) ->
      resolves resolvent others result -> resolves c (d :: others) result.

Theorem resolution_chain c others result :
  resolves c others result -> true_clause c -> Forall true_clause others -> true_clause result.
Proof. induction 1; [easy|]. intros ? [? ?]%Forall_cons_iff. eauto using resolution. Qed.

End Resolution.

(** * Connectives and quantifiers *)

Definition conjunction (parts : list Prop) : Prop := fold_right and True parts.

Theorem conjunction_intro parts : conjunction parts \/ exists P, In P parts /\ ~ P.
Proof.
  induction parts as [|P rest [?|(Q & ? & ?)]]; simpl; [auto|destruct (classic P)|]; eauto.
Qed.

Theorem conjunction_elim parts P : In P parts -> ~ conjunction parts \/ P.
Proof. induction parts; simpl; [easy|]. intros [->|?]; tauto. Qed.

(** A defined atom abbreviates its body, so both clauses of an unfolding are tautologies. *)
Theorem unfolding (defined body : Prop) : (defined <-> body) -> (~ defined \/ body) /\ (~ body \/ defined).
Proof. tauto. Qed.

(** A recursive predicate is the least relation closed under its clauses. It equals its body too,
    provided the body is monotone: there is no recursion through negation. *)
Definition least {T} (body : (T -> Prop) -> T -> Prop) (x : T) : Prop :=
  forall P : T -> Prop, (forall y, body P y -> P y) -> P x.

Theorem recursive_unfolding {T} (body : (T -> Prop) -> T -> Prop) :
  (forall P Q : T -> Prop, (forall x, P x -> Q x) -> forall x, body P x -> body Q x) ->
  forall x, least body x <-> body (least body) x.
Proof.
  intro monotone.
  assert (forall x, body (least body) x -> least body x) as closed.
  { intros x holds P closed. apply closed. revert holds. apply monotone. intros y H. now apply H. }
  split; [|apply closed]. intro H. apply H. now apply monotone.
Qed.

(** A quantifier binds a list of variables. *)
Definition some (count : nat) (body : list value -> Prop) : Prop := exists l, length l = count /\ body l.

Theorem instantiation body terms : ~ body terms \/ some (length terms) body.
Proof. unfold some. destruct (classic (body terms)); eauto. Qed.

(** A witness is a function of the quantified formula, so it needs no condition of freshness. *)
Definition witness count body : list value := epsilon (inhabits []) (fun l => length l = count /\ body l).

Theorem witnessing count body : ~ some count body \/ body (witness count body).
Proof. apply imply_to_or. intro H. apply (epsilon_spec (inhabits []) _ H). Qed.

(** * Listed sets *)

(** [{e1,...,en / tail}] *)
Definition listed (elements : list value) (tail : value) : value := fold_right insert tail elements.

Theorem listed_membership x elements tail : mem x (listed elements tail) <-> In x elements \/ mem x tail.
Proof. induction elements as [|e l IH]; cbn [listed fold_right In]; [tauto|]. rewrite mem_insert. intuition. Qed.

(** * Equality *)

(** [f] is any operator, constructor or predicate. *)
Theorem congruence {T} (f : list value -> T) l k : Forall2 eq l k -> f l = f k.
Proof. intro same. f_equal. induction same; congruence. Qed.

Theorem equality_chain (x y z : value) : x = x /\ (x = y -> y = x) /\ (x = y -> y = z -> x = z).
Proof. repeat split; congruence. Qed.

Theorem injectivity f g l k i : compound f l = compound g k -> nth_error l i = nth_error k i.
Proof. now intros [_ ->]%compound_injective. Qed.

Theorem constructor_clash f g l k : f <> g \/ length l <> length k -> compound f l <> compound g k.
Proof. intros differ [-> ->]%compound_injective. tauto. Qed.

Theorem constant_clash : (forall a b, vint a = vint b -> a = b) /\ (forall s t, vstring s = vstring t -> s = t).
Proof. split; intros ? ? same%(f_equal head_of); now injection same. Qed.

Definition is_compound (x : value) : Prop := exists f l, x = compound f l.

Theorem kind_clash x :
  ForallOrdPairs (fun P Q => ~ (P /\ Q)) [is_integer x; is_string x; is_compound x; is_set x].
Proof. unfold is_compound. repeat constructor; tableau. Qed.

(** Every set operator is a [collect], and every arithmetic one a [vint]. *)
Theorem visible_sorts P z s f l :
  is_set (collect P) /\ is_integer (vint z) /\ is_string (vstring s) /\ is_compound (compound f l).
Proof. repeat split; repeat eexists. Qed.

(** * Well-foundedness *)

Theorem rank_of_argument x f l : In x l -> rank x < rank (compound f l).
Proof. intro. apply rank_part. now rewrite parts_compound. Qed.

(** * Linear arithmetic *)

(** [c1*x1 + ... + cn*xn], where [meaning] gives each [x] its integer. *)
Definition linear {T} (meaning : T -> Z) (terms : list (Z * T)) : Z :=
  sum_over (fun term => fst term * meaning (snd term)) terms.

(** An arithmetic literal says that its slack is at least 0, or for an equation that it is 0. *)
Inductive comparison := AtLeastZero (slack : Z) | Zero (slack : Z).
Definition slack (c : comparison) : Z := match c with AtLeastZero s | Zero s => s end.
Definition compares (c : comparison) : Prop := match c with AtLeastZero s => 0 <= s | Zero s => s = 0 end.
Definition allowed (row : Z * comparison) : Prop := if snd row then 0 <= fst row else True.

Theorem farkas rows : Forall allowed rows -> linear slack rows < 0 -> Exists (fun row => ~ compares (snd row)) rows.
Proof.
  unfold linear, allowed. induction 1 as [|[factor c] rows ? _ IH]; [easy|].
  rewrite sum_over_cons, Exists_cons. cbn [fst snd] in *. intro.
  destruct (classic (compares c)); [right; apply IH|now left]. destruct c; cbn [slack compares] in *; nia.
Qed.

(** Dividing an inequality by a common divisor of its coefficients rounds its constant down. *)
Theorem rounding {T} (meaning : T -> Z) terms divisor constant :
  0 < divisor -> Forall (fun term => (divisor | fst term)) terms ->
  0 <= linear meaning terms + constant <->
  0 <= linear meaning (map (fun term => (fst term / divisor, snd term)) terms) + constant / divisor.
Proof.
  intros positive divides. set (divided := linear meaning (map _ terms)).
  assert (linear meaning terms = divisor * divided) as ->.
  { unfold divided, linear. clear divided. induction divides as [|[c x] l [q factor] _ IH]; [simpl; lia|].
    cbn [map]. rewrite !sum_over_cons, IH. cbn [fst snd] in *. rewrite factor, Z.div_mul; lia. }
  Z.div_mod_to_equations. nia.
Qed.

Theorem integer_negation a b : ~ a <= b <-> b + 1 <= a.
Proof. lia. Qed.

(** The kernel's conventions for a divisor of 0 are Coq's. *)
Theorem division_by_zero x : x / 0 = 0 /\ x mod 0 = x.
Proof. now destruct x. Qed.

(** * Counting *)

Theorem counting (terms : list (Z * value)) : linear card terms < 0 -> exists e, linear (occurs e) terms < 0.
Proof.
  intro negative. apply not_all_not_ex. intro none.
  assert (measures (linear card terms) (fun e => linear (fun A => occurs e A * 1) terms)) as sums.
  { clear. induction terms as [|[c A] l IH]; [apply measures_zero|].
    apply (measures_linear Z.add (c * card A) _ (fun e => c * (occurs e A * 1))); [lia|measure|apply IH]. }
  enough (0 <= linear card terms) by lia. apply (measures_le _ _ _ _ measures_zero sums). intro e.
  replace (linear _ terms) with (linear (occurs e) terms); [apply Z.nlt_ge, none|].
  clear. unfold linear. induction terms; [easy|]. rewrite !sum_over_cons. lia.
Qed.
