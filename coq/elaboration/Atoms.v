(** Types and constraints, of terms that are elaborated already. *)

From Setcert Require Export Binding.
From Setcert Require Table.

Definition is_relation (a : node) : node := KTest (TClaim "rel") @ [a].
Definition claiming (f : node) (m : term_step) : term_step := require (just f) m.

Fixpoint pairwise (tests : list (node -> phrase)) (l : list node) : list phrase :=
  match tests, l with test :: tests, a :: l => test a :: pairwise tests l | _, _ => [] end.

Definition shaped (constructor : option string) (l : list node) : node :=
  match constructor with Some name => KTree (Named name) @ l | None => fold_right (fun a rest => KTree Cons @ [a; rest]) nil_node l end.

Fixpoint typed (t : type) (a : node) : phrase :=
  match t with
  | AnyType => just top
  | IntType => just (is_of IsInteger a)
  | StrType => just (is_of IsString a)
  | Basic name => close (bind fresh (fun x => claiming (equal a (KTree (Named ":") @ [KTree (Named name) @ []; x])) done))
  | SetOf t =>
      close (claiming (is_of IsSet a) (require (negated (close (bind fresh (fun x =>
        claiming (member x a) (require (negated (typed t x)) done))))) done))
  | RelOf t u =>
      close (claiming (is_of IsSet a) (claiming (is_relation a) (require (negated (close (bind fresh (fun x => bind fresh (fun y =>
        claiming (member (pair_node x y) a) (require (negated (close (require (typed t x) (require (typed u y) done)))) done)))))) done)))
  | Shaped constructor parts =>
      close (many (map (fun _ => fresh) parts) (fun l =>
        claiming (equal a (shaped constructor l)) (require (all_phrases (pairwise (map typed parts) l)) done)))
  | OneOf cases => any_phrase (map (fun t => typed t a) cases)
  | NoType _ => fun _ => None
  end.

Definition all_typed (types : list type) (l : list node) : phrase := all_phrases (pairwise (map typed types) l).

Definition is_sorted (s : sort) (a : node) : node := is_of (match s with Sets => IsSet | Integers => IsInteger end) a.

Definition sort_tests (name : string) (l : list node) : list node :=
  map (fun p => match fst p with Some s => is_sorted s (snd p) | None => top end) (combine (sorts_of name) l).

Definition claim_node (name : string) (l : list node) : option node :=
  let a := nth 0 l nil_node in let b := nth 1 l nil_node in
  if has_name name ["="; "is"] then Some (equal a b)
  else if (name =? "=<")%string then Some (at_most a b)
  else if (name =? ">=")%string then Some (at_most b a)
  else do sorts <- entry name constraints; check (length l =? length sorts)%nat;
       Some (make_test (match entry name [("in", TIn); ("set", TIs IsSet); ("integer", TIs IsInteger); ("pair", TPair)] with
                        | Some test => test | None => TClaim name end) l).

(** The atom [size(A,N)] tests [N] first, and the call [size(A)] tests it last. *)
Definition constraint (is_atom positive : bool) (name : string) (l : list node) : phrase :=
  fun _ => do claim <- claim_node name l;
  let tests := sort_tests name l in
  Some (conj [conj (if is_atom && (name =? "size")%string then rev tests else tests); signed positive claim]).

Lemma type_induction (P : type -> Prop) :
  (forall t, match t with SetOf t => P t | RelOf t u => P t /\ P u | Shaped _ l | OneOf l => Forall P l | _ => True end -> P t) -> forall t, P t.
Proof. intro step. fix IH 1. intro t. apply step. destruct t as [| | | | | |? l|l|]; auto; induction l; auto. Qed.

Lemma entry_in {A} name (table : list (string * A)) a : entry name table = Some a -> In (name, a) table.
Proof. induction table as [|[known b] rest IH]; cbn; [easy|]. destruct (String.eqb_spec name known) as [->|]; [intros [= ->]|]; auto. Qed.

Section Meaning.
Context {W : world}.

Lemma produces_claiming (H : knowledge) f m (P : Prop) R :
  (forall e, H e -> holds e f <-> P) -> (P -> produces H m R) -> produces H (claiming f m) (fun v => P /\ R v).
Proof. intro. now apply produces_require, means_just. Qed.

(** The same rules for steps whose value does not matter, where [P] says when there is one. *)
Definition succeeds (H : knowledge) (m : term_step) (P : Prop) : Prop := produces H m (fun v => P /\ v = vnil).

Lemma succeeds_done H : succeeds H done True.
Proof. apply (produces_iff _ _ _ _ (produces_done _)). tauto. Qed.

Lemma succeeds_require H g m (P Q : Prop) : means H g P -> succeeds H m Q -> succeeds H (require g m) (P /\ Q).
Proof. intros G M. apply (produces_iff _ _ _ _ (produces_require _ _ _ _ _ G (fun _ => M))). tauto. Qed.

Lemma succeeds_bind H m f R (Q : value -> Prop) : produces H m R ->
  (forall a w, succeeds (fun e => H e /\ den e a = w) (f a) (Q w)) -> succeeds H (bind m f) (exists w, R w /\ Q w).
Proof. intros M F. apply (produces_iff _ _ _ _ (produces_bind _ _ _ _ _ M (fun a w _ => F a w))). logic. Qed.

Lemma succeeds_fresh H f (Q : value -> Prop) :
  (forall a w, succeeds (fun e => H e /\ den e a = w) (f a) (Q w)) -> succeeds H (bind fresh f) (exists w, Q w).
Proof. intro F. apply (produces_iff _ _ _ _ (succeeds_bind _ _ _ _ _ (produces_fresh _) F)). logic. Qed.

Lemma succeeds_many {A} (step : A -> term_step) R l H f (Q : list value -> Prop) : Forall (fun a => produces H (step a) (R a)) l ->
  (forall ts vs, succeeds (fun e => H e /\ map (den e) ts = vs) (f ts) (Q vs)) ->
  succeeds H (many (map step l) f) (exists vs, each (map R l) vs /\ Q vs).
Proof. intros M F. apply (produces_iff _ _ _ _ (produces_many _ _ _ _ _ _ M (fun a w _ => F a w))). logic. Qed.

Lemma succeeds_declare xs f (Q : valuation -> Prop) (H : knowledge) s rho : (forall e, H e -> agrees s rho e) ->
  (forall s' rho', succeeds (fun e => H e /\ agrees s' rho' e) (f s') (Q rho')) ->
  succeeds H (declare xs s f) (exists rho', varies xs rho rho' /\ Q rho').
Proof. intros known F. apply (produces_iff _ _ _ _ (produces_declare _ _ _ _ _ _ known F)). logic. Qed.

Lemma means_succeeds H m P : succeeds H m P -> means H (close m) P.
Proof. intro M. apply (means_iff _ _ _ _ (means_close _ _ _ M)). logic. Qed.

Lemma means_pairwise types : Forall (fun t => forall (H : knowledge) a v, (forall e, H e -> den e a = v) -> means H (typed t a) (has_type t v)) types ->
  forall (H : knowledge) l vs, (forall e, H e -> map (den e) l = vs) -> means H (all_typed types l) (have_types types vs).
Proof.
  intros all H l vs known k e f here. unfold all_typed, all_phrases, have_types. destruct (traverse _ _) as [parts|] eqn:E; intros [= <-].
  rewrite holds_conj. pose proof (known e (here e (extends_refl _ _))) as <-. revert l parts E known.
  induction all as [|t types T _ IH]; intros [|a l]; cbn; intros; follow; try now split.
  rewrite !Forall_cons_iff, (IH l _ ltac:(eassumption)) by now intros ? [= _ ?]%known. apply and_iff_compat_r.
  eapply (T H); eauto. now intros ? [= ? _]%known.
Qed.

Lemma each_typed types : forall l, each (map has_type types) l <-> each (map (fun _ _ => True) types) l /\ have_types types l.
Proof.
  unfold each, have_types. induction types as [|t types IH]; intro l; cbn [map]; [cbn; intuition|]. split.
  - inversion 1 as [|? ? ? ? ? later]; subst. apply IH in later. now repeat constructor.
  - intros [sizes all]. inversion sizes; subst. apply Forall_cons_iff in all as []. constructor; [easy|]. now apply IH.
Qed.

Lemma holds_relation e a : holds e (is_relation a) <-> forall p, mem p (den e a) -> is_pair p.
Proof. exact (holds_test e (TClaim "rel") [a]). Qed.

Lemma means_typed t : forall (H : knowledge) a v, (forall e, H e -> den e a = v) -> means H (typed t a) (has_type t v).
Proof.
  induction t as [t IH] using type_induction. intros H a v known. destruct t; cbn [typed has_type].
  - apply means_just. intros. apply holds_top.
  - apply means_just. intros e <-%known. apply holds_is_of.
  - apply means_just. intros e <-%known. apply holds_is_of.
  - eapply means_iff; [apply means_succeeds, succeeds_fresh; intros x w; apply succeeds_require; [|apply succeeds_done]|].
    + apply means_just. intros e [A%known X]. rewrite holds_equal. cbn [den op_meaning map]. now rewrite A, X.
    + logic.
  - eapply means_iff; [apply means_succeeds, succeeds_require; [|apply succeeds_require; [|apply succeeds_done]]|].
    + apply means_just. intros e A%known. now rewrite holds_is_of, A.
    + apply means_negated, means_succeeds, succeeds_fresh. intros x w. apply succeeds_require; [|apply succeeds_require; [|apply succeeds_done]].
      * apply means_just. intros e [A%known X]. now rewrite holds_member, A, X.
      * apply means_negated, (IH _ _ w). tauto.
    + apply and_iff_compat_l. split; [intros [none _] x ?; apply NNPP; eauto 6|]. intro all. split; [|easy]. now intros (? & ?%all & ? & _).
  - destruct IH as [IH1 IH2].
    eapply means_iff; [apply means_succeeds, succeeds_require; [|apply succeeds_require; [|apply succeeds_require; [|apply succeeds_done]]]|].
    + apply means_just. intros e A%known. now rewrite holds_is_of, A.
    + apply means_just. intros e A%known. now rewrite holds_relation, A.
    + apply means_negated, means_succeeds, succeeds_fresh. intros x w. apply succeeds_fresh. intros y u.
      apply succeeds_require; [|apply succeeds_require; [|apply succeeds_done]].
      * apply means_just with (P := mem (vpair w u) v). intros e [[<-%known <-] <-]. now rewrite holds_member.
      * apply means_negated, means_succeeds, succeeds_require; [apply (IH1 _ _ w); tauto|].
        apply succeeds_require; [apply (IH2 _ _ u); tauto|apply succeeds_done].
    + apply and_iff_compat_l. split.
      * intros (pairs & none & _) p inside. destruct (pairs p inside) as (x & y & ->). exists x, y. split; [easy|].
        apply NNPP. intro. apply none. exists x, y. tauto.
      * intro all. repeat split; [intros p (x & y & ? & _)%all; now exists x, y|].
        intros (x & y & (? & ? & [<- <-]%vpair_injective & ?)%all & ?). tauto.
  - eapply means_iff; [apply means_succeeds, succeeds_many with (R := fun _ _ => True)|].
    + apply Forall_forall. intros. apply produces_fresh.
    + intros ts vs. apply succeeds_require; [|apply succeeds_require; [|apply succeeds_done]].
      * apply means_just with (P := v = match constructor with Some name => compound (Named name) vs | None => fold_right vcons vnil vs end).
        intros e [<-%known <-]. rewrite holds_equal. destruct constructor; [easy|].
        replace (den e (shaped None ts)) with (fold_right vcons vnil (map (den e) ts)); [easy|]. induction ts; cbn; [easy|now rewrite IHts].
      * apply (means_pairwise _ IH _ _ vs). tauto.
    + split; intros [l typed_parts]; exists l; rewrite each_typed in *; tauto.
  - eapply means_iff; [apply means_any with (P := fun t => has_type t v)|now rewrite Exists_map]. revert IH. apply Forall_impl. auto.
  - easy.
Qed.

Lemma means_all_typed types (H : knowledge) l vs : (forall e, H e -> map (den e) l = vs) -> means H (all_typed types l) (have_types types vs).
Proof. apply means_pairwise, Forall_forall. intros. now apply means_typed. Qed.

Definition well_sorted (name : string) (l : list value) : Prop :=
  Forall (fun p => match fst p with Some s => has_sort s (snd p) | None => True end) (combine (sorts_of name) l).

Lemma holds_sorted e s a : holds e (is_sorted s a) <-> has_sort s (den e a).
Proof. destruct s; apply holds_is_of. Qed.

Lemma holds_sort_tests e name l : Forall (holds e) (sort_tests name l) <-> well_sorted name (map (den e) l).
Proof.
  unfold sort_tests, well_sorted. revert l. induction (sorts_of name) as [|s sorts IH]; intros [|a l]; try now split; constructor.
  cbn [combine map fst snd]. rewrite !Forall_cons_iff, IH. apply and_iff_compat_r. destruct s; [apply holds_sorted|apply holds_top].
Qed.

Lemma claim_node_sound e name l f : claim_node name l = Some f -> let vs := map (den e) l in
  exists claim, entry name (claims (nth 0 vs vnil) (nth 1 vs vnil) (nth 2 vs vnil)) = Some claim /\ (well_sorted name vs -> holds e f <-> claim).
Proof.
  unfold claim_node, has_name. cbv zeta. change vnil with (den e nil_node). rewrite !map_nth. cbn [existsb].
  let special word := destruct (String.eqb_spec name word) as [->|?]; cbn [orb];
    [intros [= <-]; eexists; split; [reflexivity|intros _; first [apply holds_equal|apply holds_at_most]]|] in
  special "="; special "is"; special "=<"; special ">=".
  destruct (entry name constraints) as [sorts|] eqn:E; [|easy]. destruct (Nat.eqb_spec (length l) (length sorts)) as [size|]; intros [= <-].
  setoid_rewrite holds_make_test. apply entry_in in E. pose proof Table.table_is_true as rows. cbn in E.
  decompose [or] E; clear E; try contradiction;
    match goal with H : (_, _) = (_, _) |- _ => injection H as <- <- end; try contradiction; destruct l as [|a [|b [|c []]]]; try discriminate size;
    (eexists; split; [reflexivity|]); unfold well_sorted; cbn -[Textbook.id]; try reflexivity;
    rewrite !Forall_cons_iff; cbn -[Textbook.id]; intro; symmetry; destruct rows;
    match goal with row : _ |- _ => solve [apply row; tauto] end.
Qed.

Lemma means_constraint is_atom positive name (H : knowledge) l vs : (forall e, H e -> map (den e) l = vs) ->
  means H (constraint is_atom positive name l) (constrains positive name vs).
Proof.
  intros known k e f here. unfold constraint. destruct (claim_node name l) as [c|] eqn:E; intros [= <-].
  pose proof (known e (here e (extends_refl _ _))) as <-. apply (claim_node_sound e) in E as (claim & found & alike).
  unfold constrains. rewrite found, holds_both, holds_conj, holds_signed. fold (well_sorted name (map (den e) l)).
  assert (Forall (holds e) (if is_atom && (name =? "size")%string then rev (sort_tests name l) else sort_tests name l) <-> well_sorted name (map (den e) l)) as ->.
  { rewrite <- holds_sort_tests. destruct (_ && _); [|easy]. rewrite !Forall_forall. now setoid_rewrite <- in_rev. }
  destruct positive; tauto.
Qed.

End Meaning.
