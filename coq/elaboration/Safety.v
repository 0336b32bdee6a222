(** If the obligations of a machine hold, its invariants hold in every reachable state. *)

From Setcert Require Export Obligations Strata.
Open Scope nat_scope.

Section Safety.
Variable M : machine.
Let P := program_of M.

Definition is (a b : option owned) : bool := if same_owned a b then true else false.

(** Each clause agrees with the others on what its arguments stand for. It may have [V] for [V_], to say that [V] stays. *)
Definition heads_agree (p : signature) : bool :=
  let usual := columns M p in
  (if clauses P p then false else true) &&
  forallb (fun c => let own := map (stands_for M p c) (seq 0 (snd p)) in
    forallb (fun i => match stands_for M p c i with
                      | Some (Before v) => is (column M p i) (Some (Before v)) || is (column M p i) (Some (After v)) && negb (among same_owned (Some (After v)) own)
                      | other => is (column M p i) other
                      end) (seq 0 (snd p))) (clauses P p).

Definition takes_only (allowed : string -> bool) (p : signature) : bool :=
  forallb (fun o => match o with Some (Before v) => allowed v | _ => false end) (columns M p).

Definition is_constant_name (v : string) : bool := negb (has_name v (state_variables M)).

Definition roles_fit : bool :=
  forallb heads_agree (axioms M ++ invariants M ++ initials M ++ operations M) &&
  forallb (takes_only is_constant_name) (axioms M) && forallb (takes_only (fun _ => true)) (invariants M).

Definition value_in (s s' : state) (o : owned) : value := match o with Before v => s v | After v => s' v end.

Definition valuation_of (s s' : state) (l : list value) : valuation :=
  fun x => match x with
           | Shared _ (Zpos i) => nth (pred (Pos.to_nat i)) l vnil
           | _ => match owner_of M (name_of x) with Some o => value_in s s' o | None => vnil end
           end.

Definition is_owned (o : owned) : Prop := owner_of M (text_of o) = Some o.

Lemma owner_is_owned name o : owner_of M name = Some o -> is_owned o.
Proof.
  intro E. unfold is_owned. replace (text_of o) with name; [easy|]. unfold owner_of in E. destruct (has_name _ _); [now injection E as <-|].
  destruct (find _ _) eqn:F; [|easy]. injection E as <-. now apply find_some in F as [_ ?%String.eqb_eq].
Qed.

Lemma own_is_owned c i o : In o (own_name M c i) -> is_owned o.
Proof. intros (name & _ & H)%in_flat_map. destruct (owner_of M name) eqn:E; [|easy]. destruct H as [<-|[]]. eauto using owner_is_owned. Qed.

Lemma column_is_owned p i o : column M p i = Some o -> is_owned o.
Proof.
  unfold column. set (written := flat_map _ _). intro H. assert (In o written) as (c & _ & ?)%in_flat_map; [|eauto using own_is_owned].
  destruct (_ ++ _) eqn:E; [easy|]. injection H as ->. pose proof (in_eq o l) as inside. rewrite <- E, in_app_iff, filter_In in inside. tauto.
Qed.

Lemma after_is_variable v : is_owned (After v) -> has_name v (state_variables M) = true.
Proof.
  unfold is_owned, owner_of. destruct (has_name _ (_ ++ _)); [easy|]. destruct (find _ _) eqn:F; intros [= ->].
  apply existsb_exists. exists v. split; [now apply find_some in F|apply String.eqb_refl].
Qed.

Lemma in_columns p o : In o (columns M p) <-> exists i, i < snd p /\ column M p i = o.
Proof. unfold columns. rewrite in_map_iff. setoid_rewrite in_seq. split; intros (i & ?); exists i; intuition lia. Qed.

Lemma agreeing p c i : heads_agree p = true -> In c (clauses P p) -> i < snd p ->
  stands_for M p c i = column M p i \/
  exists v, stands_for M p c i = Some (Before v) /\ column M p i = Some (After v) /\ forall j, j < snd p -> stands_for M p c j <> Some (After v).
Proof.
  intros [_ all]%andb_true_iff inside ?. rewrite forallb_forall in all. specialize (all c inside). cbv zeta in all. rewrite forallb_forall in all.
  specialize (all i ltac:(apply in_seq; lia)). unfold is in all.
  destruct (stands_for M p c i) as [[v|]|]; repeat destruct (same_owned _ _); auto; try easy.
  right. exists v. repeat split; [easy|]. intros j ? E. apply negb_true_iff, among_false in all. apply all. rewrite <- E. apply in_map, in_seq. lia.
Qed.

Lemma arguments_evaluate rename p s s' l vs :
  (forall i o, i < snd p -> column M p i = Some o -> is_owned (rename o)) ->
  each (map (evaluates (meaning P) (valuation_of s s' l)) (role_arguments M rename p)) vs <->
  vs = map (fun i => match column M p i with Some o => value_in s s' (rename o) | None => nth i l vnil end) (seq 0 (snd p)).
Proof.
  intro all. unfold role_arguments. assert (forall i, In i (seq 0 (snd p)) -> i < snd p) as within by (intros ? ?%in_seq; lia).
  revert vs. induction (seq 0 (snd p)) as [|i rest IH]; intro vs; cbn [map]; [split; [now inversion 1|intros ->; constructor]|].
  specialize (IH (fun j H => within j (or_intror H))). specialize (all i). specialize (within i (or_introl eq_refl)).
  set (t := match column M p i with Some _ => _ | None => _ end : term). set (w := match column M p i with Some _ => _ | None => _ end : value).
  assert (forall v, evaluates (meaning P) (valuation_of s s' l) t v <-> v = w) as here.
  { unfold t, w. destruct (column M p i) as [o|]; cbn; [now rewrite (all o within eq_refl)|now rewrite SuccNat2Pos.id_succ]. }
  split; [inversion 1; subst; f_equal; [now apply here|now apply IH]|]. intros ->. constructor; [now apply here|now apply IH].
Qed.

Lemma list_by_index (l : list value) f : (forall i, i < length l -> nth i l vnil = f i) -> l = map f (seq 0 (length l)).
Proof.
  intro E. apply (nth_ext _ _ vnil (f 0)); [now rewrite map_length, seq_length|]. intros i ?. now rewrite map_nth, seq_nth, E.
Qed.

Variable table : strata.
Hypotheses (stratified : is_stratified P table = true) (fit : roles_fit = true).
Hypothesis roles_are_settled : forall p, In p (axioms M ++ invariants M ++ initials M ++ operations M) -> exists r, stratum table (true, p) = Some r.
Hypothesis invariants_declare : incl (flat_map (declarations M) (invariants M)) (assumed_types M).

Lemma role_unfolds p l : In p (axioms M ++ invariants M ++ initials M ++ operations M) -> length l = snd p ->
  heads_agree p = true /\ (meaning P true (fst p) l <-> exists c, In c (clauses P p) /\ applies (meaning P) (meaning P true) c l).
Proof.
  intros role size. split.
  - apply andb_true_iff in fit as [[all _]%andb_true_iff _]. rewrite forallb_forall in all. auto.
  - destruct (roles_are_settled p role) as [r found]. destruct p as [name arity]. cbn in size. subst arity. apply (meaning_unfolds P table stratified _ _ _ found).
Qed.

(** A step gives the arguments of its role's call, and leaves alone what no clause changes. *)
Lemma step_calls p s s' : In p (axioms M ++ invariants M ++ initials M ++ operations M) -> leads M p s s' ->
  exists l, l = map (fun i => match column M p i with Some o => value_in s s' o | None => nth i l vnil end) (seq 0 (snd p)) /\
    typed_call P (fst p) l /\ forall v, ~ In (Some (After v)) (columns M p) -> s' v = s v.
Proof.
  intros role (c & l & inside & size & ? & ? & named_values & frame). destruct (role_unfolds p l role size) as [agree unfolds].
  pose proof (fun i => agreeing p c i agree inside) as cases. exists l. repeat split.
  - rewrite <- size. apply list_by_index. rewrite size. intros i within. destruct (cases i within) as [<-|(v & own & -> & stays)].
    + destruct (stands_for M p c i) eqn:E; [now apply named_values|easy].
    + rewrite (named_values _ _ within own). symmetry. now apply frame.
  - now rewrite size, <- surjective_pairing.
  - apply unfolds. eauto.
  - intros v absent. apply frame. intros i within E. apply absent, in_columns. exists i. destruct (cases i within) as [|(? & ? & _)]; split; congruence.
Qed.

Definition state_arguments (p : signature) (s : state) : list value :=
  map (fun i => match column M p i with Some o => s (stem o) | None => vnil end) (seq 0 (snd p)).

Lemma only_before allowed p i : takes_only allowed p = true -> i < snd p -> exists v, column M p i = Some (Before v) /\ allowed v = true.
Proof.
  unfold takes_only. rewrite forallb_forall. intros all ?. specialize (all (column M p i) ltac:(apply in_columns; eauto)).
  destruct (column M p i) as [[]|]; eauto; easy.
Qed.

Lemma state_role allowed p c i : In p (axioms M ++ invariants M ++ initials M ++ operations M) -> takes_only allowed p = true ->
  In c (clauses P p) -> i < snd p -> stands_for M p c i = column M p i.
Proof.
  intros role only inside within. destruct (role_unfolds p (repeat vnil (snd p)) role (repeat_length _ _)) as [agree _].
  destruct (agreeing p c i agree inside within) as [|(v & _ & ? & _)], (only_before _ _ _ only within) as (? & ? & _); congruence.
Qed.

Lemma meets_iff allowed p s : In p (axioms M ++ invariants M ++ initials M ++ operations M) -> takes_only allowed p = true ->
  meets M p s <-> typed_call P (fst p) (state_arguments p s).
Proof.
  intros role only. assert (length (state_arguments p s) = snd p) as size by (unfold state_arguments; now rewrite map_length, seq_length). split.
  - intros (l & E & called_on & _)%(step_calls _ _ _ role). replace (state_arguments p s) with l; [easy|]. rewrite E.
    apply map_ext_in. intros i ?%in_seq. now destruct (only_before _ _ i only ltac:(lia)) as (v & -> & _).
  - intros [typed_here (c & inside & ?)%(role_unfolds p _ role size)]. rewrite size, <- surjective_pairing in typed_here.
    exists c, (state_arguments p s). repeat split; try easy. intros i o within. rewrite (state_role _ _ _ _ role only inside within). intro E.
    unfold state_arguments. erewrite nth_indep, (map_nth (fun i => match column M p i with Some o => s (stem o) | None => vnil end) _ 0), seq_nth; try easy.
    + cbn [Nat.add]. rewrite E. now destruct o.
    + now rewrite map_length, seq_length.
Qed.

Lemma axiom_fits p : In p (axioms M) -> In p (axioms M ++ invariants M ++ initials M ++ operations M) /\ takes_only is_constant_name p = true.
Proof. apply andb_true_iff in fit as [[_ all]%andb_true_iff _]. rewrite forallb_forall in all. rewrite in_app_iff. auto. Qed.

Lemma invariant_fits p : In p (invariants M) -> In p (axioms M ++ invariants M ++ initials M ++ operations M) /\ takes_only (fun _ => true) p = true.
Proof. apply andb_true_iff in fit as [_ all]. rewrite forallb_forall in all. rewrite !in_app_iff. auto. Qed.

Lemma invariant_is_typed q s : In q (invariants M) -> is_typed M s -> have_types (argument_types P q) (state_arguments q s).
Proof.
  intros invariant typed_state. destruct (invariant_fits q invariant) as [role only].
  destruct (role_unfolds q (repeat vnil (snd q)) role (repeat_length _ _)) as [[some _]%andb_true_iff _].
  assert (exists c, In c (clauses P q)) as [c inside] by (destruct (clauses P q) as [|c]; [easy|exists c; now left]).
  assert (forall v t, In (v, t) (numbered (fun i t => flat_map (fun c => map (fun o => (stem o, t)) (unless_none (stands_for M q c i))) (clauses P q)) 0 (argument_types P q)) ->
            has_type t (s v)) as declared.
  { intros v t ?. apply typed_state, invariants_declare, in_flat_map. exists q. split; [easy|]. apply in_or_app. now left. }
  unfold state_arguments, have_types. assert (0 + snd q <= snd q) as within by lia. revert declared within. generalize (snd q) at 1 3. generalize 0.
  induction (argument_types P q) as [|t types IH]; intros i [|n] declared within; cbn [seq map combine]; constructor.
  - destruct (only_before _ _ i only ltac:(lia)) as (v & E & _). rewrite E. apply declared, in_or_app. left. apply in_flat_map. exists c.
    rewrite (state_role _ _ _ _ role only inside), E by lia. cbn. auto.
  - apply IH; [|lia]. intros. apply declared, in_or_app. now right.
Qed.

Section Step.
Variables (s s' : state) (l : list value).
Let is_met := satisfies (meaning P) (typed_call P) (valuation_of s s' l).

Lemma state_role_is_assumed allowed p : In p (axioms M ++ invariants M ++ initials M ++ operations M) /\ takes_only allowed p = true ->
  meets M p s -> is_met (assuming M p).
Proof.
  intros [role only] ?%(meets_iff _ _ _ role only). exists (state_arguments p s). split; [|easy].
  apply arguments_evaluate; [eauto using column_is_owned|]. apply map_ext_in. intros i ?%in_seq. now destruct (only_before _ _ i only ltac:(lia)) as (v & -> & _).
Qed.

Lemma types_are_met parts : is_typed M s -> is_typed M s' -> Forall is_met parts -> is_met (All (with_types M (assumed_types M) parts)).
Proof.
  intros before later all. apply Forall_map, Forall_app. split; [easy|]. apply Forall_flat_map, Forall_forall. intros x _.
  destruct (type_of _ _ x) as [t|] eqn:T; repeat constructor. exists [valuation_of s s' l x]. repeat constructor. unfold type_of in T.
  destruct x as [name []|]; try easy. cbn in *. destruct (owner_of M name) as [o|]; [|easy]. destruct (find _ _) as [[v u]|] eqn:F; [|easy].
  injection T as <-. apply find_some in F as [declared [E%String.eqb_eq _]%andb_true_iff]. cbn in E. subst v. destruct o; [now apply before|now apply later].
Qed.

Lemma invariant_is_broken p q : In q (invariants M) -> is_typed M s' -> (forall v, ~ In (Some (After v)) (columns M p) -> s' v = s v) ->
  ~ meets M q s' -> is_met (broken_by M p q).
Proof.
  intros invariant typed_state frame broken. destruct (invariant_fits q invariant) as [role only].
  assert (forall vs, each (map (evaluates (meaning P) (valuation_of s s' l)) (role_arguments M (afterwards M p) q)) vs <-> vs = state_arguments q s') as values.
  { intro. rewrite arguments_evaluate.
    - unfold state_arguments. erewrite map_ext_in; [reflexivity|]. intros i ?%in_seq. destruct (only_before _ _ i only ltac:(lia)) as (v & -> & _).
      unfold afterwards. destruct (in_dec _ _ _); [easy|]. symmetry. now apply frame.
    - intros i o _ ?. unfold afterwards. destruct (in_dec _ _ _) as [(j & _ & ?)%in_columns|]; eauto using column_is_owned. }
  pose proof (invariant_is_typed q s' invariant typed_state) as typed_here. repeat constructor.
  - exists (state_arguments q s'). now rewrite values.
  - intros (vs & ->%values & called_on). apply broken, (meets_iff _ _ _ role only). split; [|easy].
    unfold state_arguments at 1. now rewrite map_length, seq_length, <- surjective_pairing.
Qed.

End Step.

Hypothesis all_hold : forall o, In o (obligations M) -> obligation_holds M o.

Lemma step_keeps assumed p q s s' : In p (axioms M ++ invariants M ++ initials M ++ operations M) -> In q (invariants M) ->
  is_typed M s -> is_typed M s' -> leads M p s s' ->
  (forall l, Forall (satisfies (meaning P) (typed_call P) (valuation_of s s' l)) (map (assuming M) assumed)) ->
  ~ (exists rho, solves P (All (with_types M (assumed_types M) (map (assuming M) assumed ++ [assuming M p; broken_by M p q]))) rho) -> meets M q s'.
Proof.
  intros role invariant before later (l & E & called_on & frame)%(step_calls _ _ _ role) hypotheses refuted. apply NNPP. intro broken.
  apply refuted. exists (valuation_of s s' l). apply types_are_met, Forall_app; try easy. split; [easy|].
  constructor; [|constructor; [now apply invariant_is_broken|constructor]].
  exists l. split; [|easy]. apply arguments_evaluate; eauto using column_is_owned.
Qed.

Lemma safety : is_safe M.
Proof.
  enough (forall s, reachable M s -> is_typed M s /\ (forall a, In a (axioms M) -> meets M a s) /\ forall q, In q (invariants M) -> meets M q s) as all
    by (intros s q ?%all; intuition).
  induction 1 as [s p typed_state assumed initial starts|s p s' _ (typed_state & assumed & kept) operation moves typed_later]; repeat split; try easy.
  - intros q invariant. apply (step_keeps (axioms M) p q s s); try easy; [rewrite !in_app_iff; auto|..].
    + intro. apply Forall_map, Forall_forall. intros a ?. eapply state_role_is_assumed; auto using axiom_fits.
    + apply (all_hold (InitialImplies p q)). unfold obligations. rewrite !in_app_iff, in_flat_map. right. left. exists p. split; [easy|].
      apply in_flat_map. exists q. cbn. auto.
  - intros a axiom. destruct (axiom_fits a axiom) as [role only]. apply step_calls in moves as (_ & _ & _ & frame); [|rewrite !in_app_iff; auto].
    apply (meets_iff _ _ _ role only). replace (state_arguments a s') with (state_arguments a s); [now apply (meets_iff _ _ _ role only), assumed|].
    apply map_ext_in. intros i ?%in_seq. destruct (only_before _ _ i only ltac:(lia)) as (v & -> & constant). symmetry. apply frame.
    intros (j & _ & E%column_is_owned%after_is_variable)%in_columns. unfold is_constant_name in constant. cbn [stem] in E. now rewrite E in constant.
  - intros q invariant. apply (step_keeps (axioms M ++ invariants M) p q s s'); try easy; [rewrite !in_app_iff; auto|..].
    + intro. apply Forall_map, Forall_forall. intros a [?|?]%in_app_or; eapply state_role_is_assumed; auto using axiom_fits, invariant_fits.
    + apply (all_hold (Preserves p q)). unfold obligations. rewrite !in_app_iff, !in_flat_map. do 2 right. left. exists p. split; [easy|]. right. now apply in_map.
Qed.

End Safety.
