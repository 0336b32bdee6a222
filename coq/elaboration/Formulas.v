(** From the language's terms and formulas to the kernel's, with the proof that they mean the same. *)

From Setcert Require Export Functions.

Lemma syntax_induction (T : term -> Prop) (F : formula -> Prop) :
  (forall t, match t with
             | Var _ _ => True | Apply _ l => Forall T l | Ris _ d _ u | Naming _ d u => T d /\ T u
             | When f u => F f /\ T u | Collection _ f => F f
             end -> T t) ->
  (forall f, match f with
             | Atom _ l => Forall T l | All l | Any l => Forall F l | Not g | ForSome _ g => F g | Quantifier _ _ d g => T d /\ F g
             end -> F f) ->
  (forall t, T t) /\ forall f, F f.
Proof.
  intros terms formulas.
  refine (let both := (fix on_term (t : term) : T t := terms t _ with on_formula (f : formula) : F f := formulas f _ for on_formula) in _).
  split; [|exact both]. fix IH 1. intro t. apply terms. destruct t as [|? l| | | |]; auto. induction l; auto.
  Unshelve.
  - destruct t as [|? l| | | |]; auto. induction l; auto.
  - destruct f as [? l|l|l| | |]; auto; induction l; auto.
Qed.

Definition variable_step (s : names) (x : variable) : term_step := match s x with Some a => pure a | None => refuse end.

Fixpoint control_step (s : names) (c : control) : term_step :=
  match c with
  | Bind x => variable_step s x
  | ControlNil => pure nil_node
  | ControlCell c d => bind (control_step s c) (fun a => bind (control_step s d) (fun b => pure (KTree Cons @ [a; b])))
  end.

(** Brings in the variables of a control term and some more, and demands that it is in the domain. *)
Definition ranging (c : control) (xs : list variable) (domain : node) (s : names) (f : names -> term_step) : term_step :=
  declare xs s (fun s => bind (control_step s c) (fun p => claiming (member p domain) (f s))).

Definition is_plain_pair (c : control) : bool :=
  match c with ControlCell (Bind x) (ControlCell (Bind y) ControlNil) => if same_variable x y then false else true | _ => false end.

Definition all_match (c : control) (domain : node) (s : names) : phrase :=
  match c with
  | Bind _ => just top
  | _ => if is_plain_pair c then just (is_relation domain)
         else negated (close (bind fresh (fun x => claiming (member x domain) (require (negated (close (
                declare (bound_by c) s (fun s => bind (control_step s c) (fun p => claiming (equal x p) done))))) done))))
  end.

Section Elaboration.
(** A call demands [types] of its arguments only where [demands] holds. *)
Context {D : definitions} (types : signature -> list type).

Definition relation_phrase (demands : bool) (r : atom_kind) (l : list node) : phrase :=
  match r with
  | Constraint positive name => constraint true positive name l
  | Call _ positive name =>
      close (require (if demands && positive then all_typed (types (name, length l)) l else just top) (claiming (KTest (TCall positive name) @ l) done))
  | Typed _ declared => all_typed declared l
  | NoFormula _ => fun _ => None
  end.

Fixpoint elaborate_term (s : names) (t : term) : term_step :=
  match t with
  | Var _ x => variable_step s x
  | Apply f l => many (map (elaborate_term s) l) (function_step f)
  | Ris c d xs u => bind (elaborate_term s d) (fun domain => intensional (ranging c (bound_by c ++ xs) domain s (fun s => elaborate_term s u)))
  | When f u => require (elaborate false s f) (elaborate_term s u)
  | Naming x u rest => bind (elaborate_term s u) (fun a => elaborate_term (naming_as x a s) rest)
  | Collection x f =>
      bind fresh (fun set =>
        let belongs a := elaborate false (naming_as x a s) f in
        claiming (is_of IsSet set)
          (require (negated (close (bind fresh (fun a => claiming (member a set) (require (negated (belongs a)) done)))))
          (require (negated (close (bind fresh (fun a => require (belongs a) (require (negated (just (member a set))) done))))) (pure set))))
  end
with elaborate (demands : bool) (s : names) (f : formula) : phrase :=
  match f with
  | Atom (Typed false _) _ => just top
  | Atom r l => close (many (map (elaborate_term s) l) (fun l => require (relation_phrase demands r l) done))
  | All l => all_phrases (map (elaborate demands s) l)
  | Any l => any_phrase (map (elaborate demands s) l)
  | Not g => negated (elaborate false s g)
  | ForSome xs g => close (declare xs s (fun s => require (elaborate demands s g) done))
  | Quantifier for_each c d g =>
      close (bind (elaborate_term s d) (fun domain =>
        let example (sign : phrase -> phrase) := close (ranging c (bound_by c) domain s (fun s => require (sign (elaborate demands s g)) done)) in
        if for_each then require (all_match c domain s) (require (negated (example negated)) done) else require (example id) done))
  end.

(** * Soundness *)

Context {W : world} {defined : sound_definitions D}.

Definition calls_mean (demands : bool) : interpretation :=
  if demands then fun name l => have_types (types (name, length l)) l /\ called true name l else called true.

Lemma produces_variable (H : knowledge) s rho x : (forall e, H e -> agrees s rho e) -> produces H (variable_step s x) (fun v => v = rho x).
Proof. intro known. unfold variable_step. destruct (s x) eqn:E; [|apply produces_refuse]. apply produces_pure. intros e ?. now apply known. Qed.

Lemma produces_control s rho c : forall H : knowledge, (forall e, H e -> agrees s rho e) -> produces H (control_step s c) (fun v => v = control_value rho c).
Proof.
  induction c as [x| |c IHc d IHd]; intros H known; [now apply produces_variable|now apply produces_pure|]. eapply produces_iff.
  - eapply (produces_bind _ _ _ _ _ (IHc _ known)). intros a w _. eapply produces_bind; [apply IHd; intuition|].
    intros b u _. apply (produces_pure _ _ (vcons w u)). now intros e [[_ <-] <-].
  - cbn. logic.
Qed.

Lemma produces_ranging (H : knowledge) c xs domain set s rho f (Q : valuation -> value -> Prop) :
  (forall e, H e -> agrees s rho e /\ den e domain = set) -> (forall s' rho', produces (agrees s' rho') (f s') (Q rho')) ->
  produces H (ranging c xs domain s f) (fun v => exists rho', varies xs rho rho' /\ mem (control_value rho' c) set /\ Q rho' v).
Proof.
  intros known F. apply produces_declare with (Q := fun rho' v => mem (control_value rho' c) set /\ Q rho' v); [apply known|]. intros s' rho'.
  eapply produces_iff; [eapply produces_bind; [now apply (produces_control s' rho')|]|].
  - intros p w _. apply produces_claiming with (P := mem w set); [|intros _; now apply (produces_change _ _ _ _ (Q rho') (F s' rho'))].
    intros e [[[_ <-]%known _] <-]. apply holds_member.
  - logic.
Qed.

Lemma control_fixes c rho a b : varies (bound_by c) rho a -> varies (bound_by c) rho b -> control_value a c = control_value b c -> a = b.
Proof.
  intros A B equal. extensionality x. destruct (in_dec same_variable x (bound_by c)) as [inside|]; [|now rewrite A, B]. clear A B.
  induction c; cbn in *; [now destruct inside as [<-|[]]|easy|]. apply vcons_injective in equal as []. apply in_app_or in inside as []; auto.
Qed.

Definition can_match (c : control) (rho : valuation) (x : value) : Prop := exists rho', varies (bound_by c) rho rho' /\ x = control_value rho' c.

Lemma matches_variable x rho v : can_match (Bind x) rho v.
Proof.
  exists (giving x v rho). unfold giving. cbn. split; [intros y [? _]%not_in_cons|]; now destruct (same_variable _ _).
Qed.

Lemma matches_pair c rho v : is_plain_pair c = true -> is_pair v <-> can_match c rho v.
Proof.
  destruct c as [| |[x| |] [| |[y| |] []]]; try easy. cbn. destruct (same_variable x y); [easy|]. intros _.
  split; [intros (a & b & ->)|intros (? & _ & ->); now do 2 eexists]. exists (giving x a (giving y b rho)). unfold giving. cbn.
  split; [intros z [? [? _]%not_in_cons]%not_in_cons|]; repeat destruct (same_variable _ _); easy || congruence.
Qed.

Lemma means_all_match (H : knowledge) c domain set s rho : (forall e, H e -> agrees s rho e /\ den e domain = set) ->
  means H (all_match c domain s) (forall x, mem x set -> can_match c rho x).
Proof.
  intro known. unfold all_match. set (general := if is_plain_pair c then _ else _).
  enough (means H general (forall x, mem x set -> can_match c rho x)).
  { destruct c; try easy. apply means_just. intros. rewrite holds_top. split; auto using matches_variable. }
  unfold general. destruct (is_plain_pair c) eqn:P.
  { apply means_just. intros e [_ <-]%known. rewrite holds_relation. now setoid_rewrite (fun v => matches_pair c rho v P). }
  eapply means_iff.
  - apply means_negated, means_succeeds, succeeds_fresh. intros x w. apply succeeds_require, succeeds_require, succeeds_done.
    + apply means_just with (P := mem w set). intros e [[_ <-]%known <-]. apply holds_member.
    + apply means_negated, means_succeeds.
      apply (succeeds_declare _ _ (fun rho' => exists u, u = control_value rho' c /\ w = u /\ True) _ _ rho); [now intros e [?%known _]|].
      intros s' rho'. apply succeeds_bind; [now apply produces_control|]. intros p u. apply succeeds_require, succeeds_done.
      apply means_just. intros e [[[_ <-] _] <-]. apply holds_equal.
  - unfold can_match. split.
    + intros none x ?. apply NNPP. intro never. apply none. exists x. repeat split; [easy|]. intro. apply never. logic.
    + intros all (x & ?%all & never & _). apply never. logic.
Qed.

Lemma means_relation demands r (H : knowledge) l vs : (forall e, H e -> map (den e) l = vs) ->
  means H (relation_phrase demands r l) (relates called (calls_mean demands) r vs).
Proof.
  intro known. destruct r; cbn [relation_phrase relates]; [now apply means_constraint| |now apply means_all_typed|easy].
  intros k e f here. assert (length l = length vs) as -> by now rewrite <- (known e (here e (extends_refl _ _))), map_length.
  revert k e f here. eapply means_iff; [apply means_succeeds, succeeds_require; [|apply succeeds_require; [|apply succeeds_done]]|].
  - instantiate (1 := if demands && positive then have_types (types (name, length vs)) vs else True).
    destruct (_ && _); [now apply means_all_typed|apply means_just; intros; apply holds_top].
  - apply means_just with (P := called positive name vs). intros e0 <-%known. exact (holds_test e0 (TCall positive name) l).
  - destruct demands, positive; cbn; tauto.
Qed.

Definition term_is_right (t : term) : Prop :=
  forall (H : knowledge) s rho, (forall e, H e -> agrees s rho e) -> produces H (elaborate_term s t) (evaluates called rho t).
Definition formula_is_right (f : formula) : Prop :=
  forall demands (H : knowledge) s rho, (forall e, H e -> agrees s rho e) -> means H (elaborate demands s f) (satisfies called (calls_mean demands) rho f).

Lemma term_case t :
  match t with
  | Var _ _ => True | Apply _ l => Forall term_is_right l | Ris _ d _ u | Naming _ d u => term_is_right d /\ term_is_right u
  | When f u => formula_is_right f /\ term_is_right u | Collection _ f => formula_is_right f
  end -> term_is_right t.
Proof.
  intros IH H s rho known. destruct t as [? x|f l|c d xs u|f u|x u rest|x f]; cbn [elaborate_term evaluates].
  - now apply produces_variable.
  - apply (produces_many _ (evaluates called rho)); [revert IH; apply Forall_impl; auto|]. intros. now apply produces_function.
  - destruct IH as [domain element]. apply produces_bind; [now apply domain|]. intros a set _. apply produces_intensional.
    apply produces_ranging with (Q := fun rho' => evaluates called rho' u); [intuition|]. intros. now apply element.
  - destruct IH as [F U]. apply produces_require; [now apply (F false)|auto].
  - destruct IH as [U R]. apply produces_bind; [now apply U|]. intros a w _. apply R. intros e [? <-]. auto using agrees_naming.
  - eapply produces_iff.
    + eapply (produces_bind _ _ _ _ _ (produces_fresh _)). intros set v _.
      apply produces_claiming with (P := is_set v); [intros e [_ <-]; apply holds_is_of|]. intros _.
      assert (forall a w, means (fun e => (H e /\ den e set = v) /\ den e a = w) (elaborate false (naming_as x a s) f)
                (satisfies called (called true) (giving x w rho) f)) as belongs.
      { intros. apply (IH false). intros e [[? _] <-]. auto using agrees_naming. }
      assert (forall a w, means (fun e => (H e /\ den e set = v) /\ den e a = w) (just (member a set)) (mem w v)) as inside.
      { intros. apply means_just. intros e [[_ <-] <-]. apply holds_member. }
      apply produces_require; [|intros _; apply produces_require; [|intros _; now apply (produces_pure _ _ v)]];
        apply means_negated, means_succeeds, succeeds_fresh; intros a w.
      * apply succeeds_require, succeeds_require, succeeds_done; [apply inside|apply means_negated, belongs].
      * apply succeeds_require, succeeds_require, succeeds_done; [apply belongs|apply means_negated, inside].
    + intro v. split.
      * intros (? & _ & ? & none & never & <-). split; [easy|]. intro y. split; intro; apply NNPP; eauto 6.
      * intros [? members]. exists v. repeat split; try easy; now intros (y & ?%members & ? & _).
Qed.

Lemma formula_case f :
  match f with
  | Atom _ l => Forall term_is_right l | All l | Any l => Forall formula_is_right l | Not g | ForSome _ g => formula_is_right g
  | Quantifier _ _ d g => term_is_right d /\ formula_is_right g
  end -> formula_is_right f.
Proof.
  intros IH demands H s rho known. destruct f as [r l|l|l|g|xs g|for_each c d g].
  - assert (means H (close (many (map (elaborate_term s) l) (fun l => require (relation_phrase demands r l) done)))
              (exists vs, each (map (evaluates called rho) l) vs /\ relates called (calls_mean demands) r vs)) as general.
    { eapply means_iff; [apply means_succeeds, (succeeds_many _ (evaluates called rho)); [revert IH; apply Forall_impl; auto|]|].
      - intros ts vs. apply succeeds_require, succeeds_done. now apply (means_relation _ _ _ _ vs).
      - logic. }
    destruct r as [| |[]|]; try exact general. apply means_just. intros. apply holds_top.
  - cbn [elaborate satisfies]. eapply means_iff; [apply means_all|symmetry; apply Forall_map]. revert IH. apply Forall_impl. intros g G. now apply G.
  - cbn [elaborate satisfies]. eapply means_iff; [apply means_any|symmetry; apply Exists_map]. revert IH. apply Forall_impl. intros g G. now apply G.
  - now apply means_negated, (IH false).
  - cbn [elaborate satisfies]. eapply means_iff; [eapply means_succeeds, (succeeds_declare _ _ _ _ _ _ known)|].
    + intros s' rho'. apply succeeds_require, succeeds_done. now apply (IH _ _ _ rho').
    + logic.
  - destruct IH as [domain inside]. cbn [elaborate satisfies]. apply means_succeeds, succeeds_bind; [now apply domain|]. intros a set.
    assert (forall sign (S : Prop -> Prop), (forall H g P, means H g P -> means H (sign g) (S P)) ->
      means (fun e => H e /\ den e a = set) (close (ranging c (bound_by c) a s (fun s => require (sign (elaborate demands s g)) done)))
        (exists rho', varies (bound_by c) rho rho' /\ mem (control_value rho' c) set /\ S (satisfies called (calls_mean demands) rho' g))) as example.
    { intros sign S signed. eapply means_iff; [eapply means_close, (produces_ranging _ _ _ _ set _ rho); [intuition|]|].
      - intros s' rho'. apply succeeds_require, succeeds_done. now apply signed, (inside _ _ _ rho').
      - logic. }
    destruct for_each; eapply produces_iff.
    + apply succeeds_require, succeeds_require, succeeds_done; [apply (means_all_match _ _ _ set _ rho); intuition|].
      apply means_negated, (example negated not), means_negated.
    + intro. apply and_iff_compat_r. split.
      * intros (all & none & _) x member. destruct (all x member) as (rho' & ? & ->). exists rho'. repeat split; [easy|]. apply NNPP. eauto 6.
      * intro all. repeat split; [unfold can_match; intros x ?%all; logic|]. intros (one & A & (other & B & equal & ?)%all & ?).
        now rewrite (control_fixes _ _ _ _ A B equal) in *.
    + apply succeeds_require, succeeds_done. now apply (example id (fun P => P)).
    + intro. apply and_iff_compat_r. logic.
Qed.

Lemma elaboration_is_right : (forall t, term_is_right t) /\ forall f, formula_is_right f.
Proof. exact (syntax_induction _ _ term_case formula_case). Qed.

End Elaboration.
