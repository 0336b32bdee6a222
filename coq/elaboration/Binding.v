(** The means by which elaboration builds nodes. A variable in scope is a free index, numbered from the outside in.
    A term may need new variables and conditions, which go to the nearest atom, quantifier or set around it. *)

From Setcert Require Export Meaning Finiteness.
Open Scope Z_scope.

Record outcome := Outcome { result : node; conditions : list node; new_variables : nat }.

(** Each is given the number of variables in scope. A step is a term, in continuation style. *)
Definition phrase := nat -> option node.
Definition plan := nat -> option outcome.
Definition term_step := (node -> plan) -> plan.

Definition just (f : node) : phrase := fun _ => Some f.
Definition negated (g : phrase) : phrase := fun k => do f <- g k; Some (neg f).
Definition all_phrases (l : list phrase) : phrase := fun k => do parts <- traverse (fun g => g k) l; Some (conj parts).
Definition any_phrase (l : list phrase) : phrase := negated (all_phrases (map negated l)).

Definition refuse : term_step := fun _ _ => None.
Definition pure (a : node) : term_step := fun next => next a.
Definition done : term_step := pure nil_node.
Definition bind (m : term_step) (f : node -> term_step) : term_step := fun next => m (fun a => f a next).
Definition fresh : term_step :=
  fun next k => do o <- next (bound k) (S k); Some (Outcome (result o) (conditions o) (S (new_variables o))).
Definition require (g : phrase) (m : term_step) : term_step :=
  fun next k => do c <- g k; do o <- m next k; Some (Outcome (result o) (c :: conditions o) (new_variables o)).

Fixpoint many (l : list term_step) (f : list node -> term_step) : term_step :=
  match l with [] => f [] | m :: rest => bind m (fun a next => many rest (fun others => f (a :: others)) next) end.

Definition run (m : term_step) : plan := m (fun a _ => Some (Outcome a [] 0)).

(** Makes the [n] variables from [k] on those of a binder. *)
Definition abstract (k n : nat) : node -> node :=
  substitute (fun i => bound (if (k <=? i)%nat && (i <? k + n)%nat then i - k else n + i)).

Definition exists_from (k n : nat) (f : node) : node :=
  if (n =? 0)%nat then f
  else let inside := abstract k n f in if same (lift n f) inside then f else some n inside.

Definition close (m : term_step) : phrase := fun k => do o <- run m k; Some (exists_from k (new_variables o) (conj (conditions o))).

Definition intensional {D : definitions} (m : term_step) : term_step :=
  fun next k => do o <- run m k;
  let n := new_variables o in let inside := abstract k n (conj (conditions o)) in let pattern := abstract k n (result o) in
  check is_finite n inside pattern; next (KBinder n BRis @ [inside; pattern]) k.

Definition names := variable -> option node.
Definition naming_as (x : variable) (a : node) (s : names) : names := fun y => if same_variable y x then Some a else s y.

Fixpoint declare (xs : list variable) (s : names) (f : names -> term_step) : term_step :=
  match xs with [] => f s | x :: rest => bind fresh (fun a => declare rest (naming_as x a s) f) end.

Section Meaning.
Context {W : world}.

(** What is known of the variables in scope. *)
Definition knowledge := env -> Prop.
Definition extends (k : nat) (e e' : env) : Prop := forall i, (i < k)%nat -> e' i = e i.
Definition sure (k : nat) (e : env) (H : knowledge) : Prop := forall e', extends k e e' -> H e'.

Definition means (H : knowledge) (g : phrase) (P : Prop) : Prop := forall k e f, sure k e H -> g k = Some f -> holds e f <-> P.

Definition denotes (H : knowledge) (m : plan) (R : value -> Prop) : Prop :=
  forall k e o, sure k e H -> m k = Some o ->
  (forall e', extends k e e' -> Forall (holds e') (conditions o) -> R (den e' (result o))) /\
  (forall v, R v -> exists e', extends k e e' /\
     sure (k + new_variables o) e' (fun e => Forall (holds e) (conditions o) /\ den e (result o) = v)).

Definition produces (H : knowledge) (m : term_step) (R : value -> Prop) : Prop :=
  forall (more : knowledge) next (Q : value -> value -> Prop), (forall e, more e -> H e) ->
  (forall a w, R w -> denotes (fun e => more e /\ den e a = w) (next a) (Q w)) ->
  denotes more (m next) (fun v => exists w, R w /\ Q w v).

Lemma extends_refl k e : extends k e e.
Proof. easy. Qed.

Lemma extends_trans k j e e' e'' : extends k e e' -> extends j e' e'' -> (k <= j)%nat -> extends k e e''.
Proof. intros A B ? i ?. rewrite B, A; [easy|lia..]. Qed.

Lemma sure_later k j e e' H : sure k e H -> extends k e e' -> (k <= j)%nat -> sure j e' H.
Proof. intros known ? ? ? ?. eauto using extends_trans. Qed.

Lemma denotes_change (H H' : knowledge) m (R R' : value -> Prop) :
  denotes H m R -> (forall e, H' e -> H e) -> (forall v, R v <-> R' v) -> denotes H' m R'.
Proof. intros M ? E k e o known done. setoid_rewrite <- E. apply (M k e o); [|easy]. intros ? ?. auto. Qed.

Lemma produces_change (H H' : knowledge) m (R R' : value -> Prop) :
  produces H m R -> (forall e, H' e -> H e) -> (forall v, R v <-> R' v) -> produces H' m R'.
Proof.
  intros M ? E more next Q ? later. eapply denotes_change; [apply (M more next Q)|easy|]; auto.
  - intros a w ?%E. auto.
  - intro. now setoid_rewrite E.
Qed.

Lemma produces_iff H m (R R' : value -> Prop) : produces H m R -> (forall v, R v <-> R' v) -> produces H m R'.
Proof. intros M. now apply (produces_change _ _ _ _ _ M). Qed.

Lemma means_change (H H' : knowledge) g (P Q : Prop) : means H g P -> (forall e, H' e -> H e) -> (P <-> Q) -> means H' g Q.
Proof. intros M ? E k e f known done. rewrite <- E. apply (M k); [|easy]. intros ? ?. auto. Qed.

Lemma means_iff H g (P Q : Prop) : means H g P -> (P <-> Q) -> means H g Q.
Proof. intro M. now apply (means_change _ _ _ _ _ M). Qed.

Lemma means_just (H : knowledge) f (P : Prop) : (forall e, H e -> holds e f <-> P) -> means H (just f) P.
Proof. intros M k e ? known [= <-]. now apply M, known. Qed.

Lemma means_negated H g P : means H g P -> means H (negated g) (~ P).
Proof. intros M k e f known. unfold negated. destruct (g k) eqn:E; intros [= <-]. now rewrite holds_neg, (M _ _ _ known E). Qed.

Lemma means_all {A} H (g : A -> phrase) (P : A -> Prop) l :
  Forall (fun a => means H (g a) (P a)) l -> means H (all_phrases (map g l)) (Forall P l).
Proof.
  intros M k e f known. unfold all_phrases. destruct (traverse _ _) as [parts|] eqn:E; intros [= <-]. rewrite holds_conj.
  revert parts E. induction M as [|a l here _ IH]; cbn; intros; follow; [now split|].
  now rewrite !Forall_cons_iff, (here _ _ _ known ltac:(eassumption)), (IH _ eq_refl).
Qed.

Lemma means_any {A} H (g : A -> phrase) (P : A -> Prop) l :
  Forall (fun a => means H (g a) (P a)) l -> means H (any_phrase (map g l)) (Exists P l).
Proof.
  intro M. unfold any_phrase. rewrite map_map. eapply means_iff.
  - apply means_negated, means_all with (P := fun a => ~ P a). revert M. apply Forall_impl. intro. apply means_negated.
  - rewrite Forall_Exists_neg. tauto.
Qed.

Lemma produces_refuse H R : produces H refuse R.
Proof. now intros ? ? ? ? ? ? ? ? ?. Qed.

Lemma produces_pure (H : knowledge) a w : (forall e, H e -> den e a = w) -> produces H (pure a) (fun v => v = w).
Proof. intros M more next Q ? later. apply (denotes_change _ _ _ _ _ (later a w eq_refl)); [auto|logic]. Qed.

Lemma produces_done H : produces H done (fun v => v = vnil).
Proof. now apply produces_pure. Qed.

Lemma produces_bind H m f (R : value -> Prop) (Q : value -> value -> Prop) : produces H m R ->
  (forall a w, R w -> produces (fun e => H e /\ den e a = w) (f a) (Q w)) -> produces H (bind m f) (fun v => exists w, R w /\ Q w v).
Proof.
  intros M F more next T ? later. eapply denotes_change; [apply (M more _ (fun w v => exists u, Q w u /\ T u v)); [easy|]|easy|logic].
  intros a w r. apply (F a w r); [intuition|]. intros b u ?. apply (denotes_change _ _ _ _ _ (later b u ltac:(eauto))); intuition.
Qed.

Lemma produces_fresh H : produces H fresh (fun _ => True).
Proof.
  intros more next Q _ later k e o known. unfold fresh. destruct (next _ _) as [inner|] eqn:E; intros [= <-]. cbn [conditions result new_variables].
  assert (forall e', extends k e e' -> sure (S k) e' (fun e => more e /\ den e (bound k) = e' k)) as inside.
  { intros e' ? e'' later'. split; [apply known; eauto using extends_trans|apply later'; lia]. }
  split.
  - intros e' ? ?. exists (e' k). split; [easy|]. now apply (later _ _ I _ _ _ (inside e' ltac:(easy)) E).
  - intros v (w & _ & q). set (e' := fun i => if (i =? k)%nat then w else e i).
    assert (extends k e e') as above by (intros i ?; unfold e'; destruct (Nat.eqb_spec i k); [lia|easy]).
    destruct (proj2 (later _ _ I _ _ _ (inside e' above) E) v) as (e'' & ? & ?); [unfold e'; now rewrite Nat.eqb_refl|].
    exists e''. rewrite Nat.add_succ_r. split; [eauto using extends_trans|easy].
Qed.

Lemma produces_require H g m (P : Prop) R : means H g P -> (P -> produces H m R) -> produces H (require g m) (fun v => P /\ R v).
Proof.
  intros G M more next Q stronger later k e o known. unfold require.
  destruct (g k) as [c|] eqn:C, (m next k) as [inner|] eqn:E; intros [= <-]. cbn [conditions result new_variables].
  assert (forall e', extends k e e' -> holds e' c <-> P) as condition.
  { intros e' ?. apply (G k); [|easy]. intros ? ?. eauto using extends_trans. }
  pose proof (fun p => M p more next Q stronger (fun a w r => later a w (Logic.conj p r)) k e inner known E) as rest.
  split.
  - intros e' above [p%(condition _ above) all]%Forall_cons_iff. destruct (proj1 (rest p) e' above all) as (w & ? & ?). eauto.
  - intros v (w & [p ?] & ?). destruct (proj2 (rest p) v) as (e' & ? & there); [eauto|]. exists e'. split; [easy|].
    intros e'' ?. destruct (there e''); [easy|]. split; [constructor|]; try easy. apply condition; [|easy]. eapply extends_trans; eauto. lia.
Qed.

Lemma produces_many {A} (step : A -> term_step) (R : A -> value -> Prop) l : forall H f (Q : list value -> value -> Prop),
  Forall (fun a => produces H (step a) (R a)) l ->
  (forall ts vs, each (map R l) vs -> produces (fun e => H e /\ map (den e) ts = vs) (f ts) (Q vs)) ->
  produces H (many (map step l) f) (fun v => exists vs, each (map R l) vs /\ Q vs v).
Proof.
  induction l as [|a l IH]; intros H f Q steps later; cbn [map many].
  - apply (produces_change _ _ _ _ _ (later [] [] (Forall2_nil _))); [easy|].
    split; [exists []; now repeat constructor|]. intros (vs & none & ?). now inversion none; subst.
  - apply Forall_cons_iff in steps as [here others]. eapply produces_iff.
    + eapply (produces_bind _ _ _ _ _ here). intros t w ?. apply IH with (Q := fun vs => Q (w :: vs)).
      * revert others. apply Forall_impl. intros ? M. now apply (produces_change _ _ _ _ _ M).
      * intros ts vs ?. apply (produces_change _ _ _ _ _ (later (t :: ts) (w :: vs) ltac:(now constructor))); [|easy].
        now intros e [[? <-] <-].
    + intro v. split; [intros (w & ? & vs & ? & ?); exists (w :: vs); now repeat constructor|].
      intros (vs & all & ?). inversion all; subst. eauto.
Qed.

Lemma run_denotes H m R : produces H m R -> denotes H (run m) R.
Proof.
  intro M. eapply denotes_change; [apply (M H _ (fun w v => v = w)); [easy|]|easy|logic].
  intros a w _ k e o known [= <-]. cbn. split; [now intros e' [_ ?]%known|].
  intros v ->. exists e. split; [easy|]. rewrite Nat.add_0_r. now intros e' [_ ?]%known.
Qed.

Definition overwrite (k n : nat) (l e : env) : env := fun i => if (k <=? i)%nat && (i <? k + n)%nat then l (i - k)%nat else e i.

Lemma den_abstract k n l e t : den (push n l e) (abstract k n t) = den (overwrite k n l e) t.
Proof.
  unfold abstract, overwrite. rewrite den_substitute. f_equal. extensionality i. cbn [bound den].
  destruct (Nat.leb_spec k i), (Nat.ltb_spec i (k + n)); cbn [andb]; try apply push_above. apply push_below. lia.
Qed.

Lemma denotes_values H m R k e o v : denotes H m R -> sure k e H -> m k = Some o ->
  R v <-> exists l, let e := overwrite k (new_variables o) l e in holds e (conj (conditions o)) /\ v = den e (result o).
Proof.
  intros M known E. destruct (M _ _ _ known E) as [sound complete]. cbv zeta. setoid_rewrite holds_conj. split.
  - intros (e' & above & there)%complete. exists (fun i => e' (k + i)%nat).
    destruct (there (overwrite k (new_variables o) (fun i => e' (k + i)%nat) e)); [|easy]. intros i ?. unfold overwrite.
    destruct (Nat.leb_spec k i), (Nat.ltb_spec i (k + new_variables o)); cbn; try lia; [f_equal; lia|now rewrite above].
  - intros (l & ? & ->). apply sound; [|easy]. intros i ?. unfold overwrite. destruct (Nat.leb_spec k i); [lia|easy].
Qed.

Lemma holds_exists_from k n f e : holds e (exists_from k n f) <-> exists l, holds (overwrite k n l e) f.
Proof.
  assert ((forall l, den (overwrite k n l e) f = den e f) -> holds e f <-> exists l, holds (overwrite k n l e) f) as unused.
  { unfold holds. intro E. setoid_rewrite E. split; [now exists e|now intros []]. }
  unfold exists_from. destruct (Nat.eqb_spec n 0) as [->|_]; [|destruct (same _ _) as [E|_]].
  - apply unused. intro. f_equal. extensionality i. unfold overwrite. destruct (Nat.leb_spec k i), (Nat.ltb_spec i (k + 0)); (easy || lia).
  - apply unused. intro. now rewrite <- den_abstract, <- E, den_lift.
  - rewrite holds_some. unfold holds. now setoid_rewrite den_abstract.
Qed.

Lemma means_close H m R : produces H m R -> means H (close m) (ex R).
Proof.
  intros M%run_denotes k e f known. unfold close. destruct (run m k) as [o|] eqn:E; intros [= <-]. rewrite holds_exists_from. split.
  - intros [l ?]. eexists. apply (denotes_values _ _ _ _ _ _ _ M known E). exists l. now split.
  - intros [v (l & ? & _)%(denotes_values _ _ _ _ _ _ _ M known E)]. eauto.
Qed.

Lemma set_of_unique P v w : is_set_of P v -> is_set_of P w -> v = w.
Proof. intros [? V] [? M]. apply set_ext; try easy. intro. now rewrite V, M. Qed.

Lemma produces_intensional {D : definitions} {defined : sound_definitions D} H m R :
  produces H m R -> produces H (intensional m) (is_set_of R).
Proof.
  intros M%run_denotes more next Q stronger later k e o known. unfold intensional. destruct (run m k) as [inner|] eqn:E; [|easy].
  destruct (is_finite _ _ _) eqn:F; [|easy]. set (set := KBinder _ _ @ _).
  assert (forall e', extends k e e' -> is_set_of R (den e' set)) as members.
  { intros e' ?. split; [now apply (kind_shows e' set IsSet)|]. intro x. unfold set. rewrite (ris_members _ _ _ _ _ F). unfold holds.
    setoid_rewrite den_abstract. symmetry. apply (denotes_values _ _ _ _ _ _ _ M); [|easy]. intros ? ?. eauto using extends_trans. }
  pose proof (members e (extends_refl _ _)) as here. intro done.
  apply (denotes_change _ (fun e' => more e' /\ den e' set = den e set) _ _ (fun v => exists w, is_set_of R w /\ Q w v) (later set _ here)); try easy.
  - intro v. split; [eauto|]. intros (w & there & ?). now rewrite (set_of_unique _ _ _ here there).
  - intros e' ?. split; [auto|]. eauto using set_of_unique.
Qed.

Definition agrees (s : names) (rho : valuation) : knowledge := fun e => forall x a, s x = Some a -> den e a = rho x.

Lemma agrees_naming s rho x a e : agrees s rho e -> agrees (naming_as x a s) (giving x (den e a) rho) e.
Proof. intros before y b. unfold naming_as, giving. destruct (same_variable y x); [now intros [= <-]|apply before]. Qed.

Lemma produces_declare xs f (Q : valuation -> value -> Prop) : forall (H : knowledge) s rho, (forall e, H e -> agrees s rho e) ->
  (forall s' rho', produces (fun e => H e /\ agrees s' rho' e) (f s') (Q rho')) ->
  produces H (declare xs s f) (fun v => exists rho', varies xs rho rho' /\ Q rho' v).
Proof.
  induction xs as [|x xs IH]; intros H s rho known later; cbn [declare].
  - apply (produces_change _ _ _ _ _ (later s rho)); [auto|]. split; [now exists rho|]. intros (rho' & unchanged & ?).
    replace rho with rho'; [easy|]. extensionality y. auto.
  - eapply produces_iff.
    + eapply (produces_bind _ _ _ _ _ (produces_fresh _)). intros a w _. apply (IH _ _ (giving x w rho)).
      * intros e [? <-]. auto using agrees_naming.
      * intros s' rho'. now apply (produces_change _ _ _ _ _ (later s' rho')).
    + intro v. unfold varies, giving. split.
      * intros (w & _ & rho' & unchanged & ?). exists rho'. split; [|easy]. intros y [? ?]%not_in_cons.
        rewrite unchanged by easy. now destruct (same_variable y x).
      * intros (rho' & unchanged & ?). exists (rho' x). split; [easy|]. exists rho'. split; [|easy]. intros y ?.
        destruct (same_variable y x) as [->|]; [easy|]. now apply unchanged, not_in_cons.
Qed.

End Meaning.
