(** The checker's built-in kinds of step. Each lemma says that the clause a step yields is valid. *)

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

(** With the literals of [falsified] false, each hint has one literal left, and the last has none. *)
Inductive propagates : list literal -> list (list literal) -> Prop :=
  | Conflict falsified hint rest : incl hint falsified -> propagates falsified (hint :: rest)
  | Unit falsified hint rest l :
      incl hint (l :: falsified) -> propagates (opposite l :: falsified) rest ->
      propagates falsified (hint :: rest).

Theorem resolution_with_hints c hints : propagates c hints -> Forall true_clause hints -> true_clause c.
Proof.
  induction 1 as [c hint rest within|c hint rest l within _ IH]; intros [holds ?]%Forall_cons_iff.
  - destruct holds as (l & ? & ?). exists l. auto.
  - apply (resolution l hint (opposite l :: c)); auto using incl_refl.
Qed.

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

(** * Comprehensions *)

Section Comprehension.
Variables (count : nat) (pattern : list value -> value) (body : list value -> Prop).

Definition yields (x : value) : Prop := some count (fun l => body l /\ x = pattern l).

(** [{pattern : variables | body}]. It counts as empty if it would be infinite. *)
Definition comprehension : value := if decide (finite yields) then collect yields else empty.

Theorem comprehension_elim x : mem x comprehension -> yields x.
Proof. unfold comprehension. destruct (decide _); [now rewrite mem_collect|now rewrite mem_empty]. Qed.

(** The body gives each variable finitely many values once the earlier ones are known. *)
Definition bounded : Prop :=
  forall earlier, (length earlier < count)%nat ->
  finite (fun x => exists later, length (earlier ++ x :: later) = count /\ body (earlier ++ x :: later)).

Lemma finite_union {T U} (l : list T) (P : T -> U -> Prop) :
  (forall x, finite (P x)) -> finite (fun y => exists x, In x l /\ P x y).
Proof.
  intro each. exists (flat_map (fun x => listing (P x)) l). intros y (x & ? & ?).
  apply in_flat_map. exists x. now rewrite in_listing.
Qed.

Lemma bounded_finite : bounded -> finite yields.
Proof.
  intro bound.
  enough (forall n earlier, (length earlier + n = count)%nat ->
    finite (fun y => exists l, length l = n /\ body (earlier ++ l) /\ y = pattern (earlier ++ l))) as H
    by apply (H count [] eq_refl).
  induction n as [|n IH]; intros earlier size.
  - exists [pattern (earlier ++ [])]. intros y (l & ->%length_zero_iff_nil & _ & ->). now left.
  - destruct (bound earlier) as [next covers]; [lia|].
    edestruct (@finite_union value value next) as [all H].
    { intro x. apply (IH (earlier ++ [x])). rewrite app_length. simpl. lia. }
    exists all. intros y ([|x l] & [=] & ? & ?). apply H. exists x. split.
    + apply covers. exists l. rewrite app_length. simpl. split; [lia|easy].
    + exists l. now rewrite <- app_assoc.
Qed.

Theorem comprehension_intro l : bounded -> length l = count -> body l -> mem (pattern l) comprehension.
Proof.
  intros ?%bounded_finite ? ?. unfold comprehension. destruct (decide _); [|easy].
  apply mem_collect; [easy|]. now exists l.
Qed.

(** An image is no larger than its domain, if an element of the domain determines the pattern. *)
Theorem comprehension_card (control : list value -> value) D :
  (forall l, length l = count -> body l -> mem (control l) D) ->
  (forall l k, length l = count -> length k = count -> body l -> body k ->
    control l = control k -> pattern l = pattern k) ->
  card comprehension <= card D.
Proof.
  intros inside determines.
  apply (card_covered (fun x y => some count (fun l => body l /\ x = control l /\ y = pattern l))).
  - intros y (l & ? & ? & ?)%comprehension_elim. exists (control l). split; [auto|now exists l].
  - intros x y z _ (l & ? & ? & -> & ->) (k & ? & ? & ? & ->). auto.
Qed.

End Comprehension.

(** What bounds a variable: it is a member of a known set or equals a known value, or is a part of
    something bounded. *)
Theorem bounded_by_membership A : finite (fun x => mem x A).
Proof. now exists (members A). Qed.

Theorem bounded_by_equation (t : value) : finite (fun x => x = t).
Proof. exists [t]. simpl. auto. Qed.

Theorem bounded_by_matching P : finite P -> finite (fun x => exists f l, P (compound f l) /\ In x l).
Proof.
  intros [all covers]. exists (flat_map parts all). intros x (f & l & ? & ?).
  apply in_flat_map. exists (compound f l). rewrite parts_compound. auto.
Qed.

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

Theorem pair_test f l : is_pair (compound f l) <-> f = Cons /\ exists x y, l = [x; vcons y vnil].
Proof.
  split; [intros (x & y & [-> ->]%compound_injective); eauto|intros (-> & x & y & ->); now exists x, y].
Qed.

(** * Well-foundedness *)

Theorem rank_of_argument x f l : In x l -> rank x < rank (compound f l).
Proof. intro. apply rank_part. now rewrite parts_compound. Qed.

(** * Linear arithmetic *)

(** [c1*x1 + ... + cn*xn], where [meaning] gives each [x] its integer. *)
Definition linear {T} (meaning : T -> Z) (terms : list (Z * T)) : Z :=
  sum_over (fun term => fst term * meaning (snd term)) terms.

(** Numbers that are at most 0, times factors that are at least 0, cannot add up to more than 0. *)
Theorem farkas (rows : list (Z * Z)) :
  Forall (fun row => 0 <= fst row) rows -> 0 < linear (fun z => z) rows ->
  Exists (fun row => ~ snd row <= 0) rows.
Proof.
  unfold linear. induction 1 as [|[c z] rows ? _ IH]; [easy|]. rewrite sum_over_cons, Exists_cons.
  cbn [fst snd] in *. intro. destruct (Z_le_dec z 0); [right; apply IH; nia|now left].
Qed.

(** Dividing an inequality by a common divisor of its coefficients rounds its bound down. *)
Theorem rounding {T} (meaning : T -> Z) terms divisor bound :
  0 < divisor -> Forall (fun term => (divisor | fst term)) terms ->
  linear meaning terms <= bound <->
  linear meaning (map (fun term => (fst term / divisor, snd term)) terms) <= bound / divisor.
Proof.
  intros positive divides. set (divided := linear meaning (map _ terms)).
  assert (linear meaning terms = divisor * divided) as ->.
  { unfold divided, linear. clear divided. induction divides as [|[c x] l [q factor] _ IH]; [simpl; lia|].
    cbn [map]. rewrite !sum_over_cons, IH. cbn [fst snd] in *. rewrite factor, Z.div_mul; lia. }
  pose proof (Z.mul_div_le bound divisor positive). split; [now apply Z.div_le_lower_bound|nia].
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
