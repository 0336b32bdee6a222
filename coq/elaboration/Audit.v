(** Checking the obligations of a file's machine, one by one. *)

From Setcert Require Export Safety Verdicts.

Inductive refusal :=
  | HeadsDisagree (role : signature) | WrongArguments | NestedVariable (role : signature)
  | TypesDisagree (name : string) | NameTwice (name : string) | NoMeaning (why : fault).

Record auditor := { listed_obligations : list purpose; assumed : list (string * type); check_obligation : purpose -> evidence -> verdict }.

Section Refusals.
Variable M : machine.

Definition acting : list signature := axioms M ++ invariants M ++ initials M ++ operations M.

Fixpoint repeated_names (l : list string) : list string :=
  match l with [] => [] | name :: rest => if has_name name rest then [name] else repeated_names rest end.

(** In [op([A,B],[A_,B_])] the names would look matched, and would not be. *)
Definition hides_a_variable (c : Language.clause) : bool :=
  let whole := flat_map variable_in (heading c) in
  existsb (fun x => if owner_of M (name_of x) then negb (among same_variable x whole) else false) (shared_variables (flat_map term_mentions (heading c))).

(** Machines whose verdicts would be true, but not about what their authors meant. *)
Definition slips (types : list (string * type)) : list refusal :=
  let owned := constants M ++ state_variables M in
  map NameTwice (repeated_names (owned ++ map after (state_variables M)) ++ repeated_names (map obligation_name (obligations M))) ++
  map HeadsDisagree (filter (fun p => negb (heads_agree M p)) (acting ++ theorems M)) ++
  map NestedVariable (filter (fun p => existsb hides_a_variable (clauses (program_of M) p)) (acting ++ theorems M)) ++
  (if existsb (fun o => match o with Some (After _) => true | _ => false end) (flat_map (columns M) (initials M)) then [WrongArguments] else []) ++
  flat_map (fun '(name, t) => if forallb (agree 100 true t) (unless_none (type_of M types (Shared name 0))) then [] else [TypesDisagree name])
    (types ++ flat_map (declarations M) (theorems M)).

End Refusals.

Definition auditor_for (f : file) : auditor + refusal :=
  let M := machine_of f in let types := assumed_types M in
  let ready := prepare (program_of M) (map (pair true) (acting M ++ theorems M)) in
  let check_one o proof :=
    let (P, parts) := claim_of M types o in let goal := All parts in
    decide_prepared P (match o with Follows _ => prepare P (targets (mentions goal)) | _ => ready end) goal (variables_of parts) proof in
  match slips M types, ready with
  | slip :: _, _ => inr slip
  | _, None => inr (NoMeaning RecursionThroughNegation)
  | _, Some prepared =>
      if negb (is_whole prepared) then inr (NoMeaning (first_fault_in (program_of M) (All []) (prepared_table prepared)))
      else if roles_fit M then inl {| listed_obligations := obligations M; assumed := types; check_obligation := check_one |}
      else inr WrongArguments
  end.

Definition shows_it_holds (o : purpose) (v : verdict) : bool :=
  match v with Satisfiable _ => needs_model o | Unsatisfiable => negb (needs_model o) | Rejected _ => false end.

Lemma auditor_is_right f a o proof : auditor_for f = inl a ->
  let (P, parts) := claim_of (machine_of f) (assumed_types (machine_of f)) o in is_right (solves P (All parts)) (check_obligation a o proof).
Proof.
  unfold auditor_for. generalize (machine_of f). intro M. cbv zeta. destruct (slips _ _); [|easy].
  destruct (prepare (program_of M) _) as [ready|] eqn:R; [|easy]. destruct (negb _), (roles_fit M); intros [= <-]. cbn [check_obligation].
  rewrite <- R. unfold claim_of. destruct o; try destruct (theorem_claim _ _ _); apply decide_is_right.
Qed.

Lemma obligation_is_right f a o proof : auditor_for f = inl a -> shows_it_holds o (check_obligation a o proof) = true -> obligation_holds (machine_of f) o.
Proof.
  intros right%(auditor_is_right f a o proof). unfold obligation_holds, is_satisfiable, shows_it_holds. destruct (claim_of _ _ _).
  destruct (check_obligation a o proof), (needs_model o); try easy; intros _; cbn [is_right] in right; [now intros [? ?%right]|logic].
Qed.

Lemma roles_among f few more : (forall name, has_name name few = true -> has_name name more = true) -> incl (roles f few) (roles f more).
Proof.
  intro within. unfold roles. generalize (@nil item). generalize f at 2 4. intro rest. induction rest as [|i rest IH]; intro earlier; [easy|].
  cbn [roles_from]. apply incl_app_app; [|apply IH]. destruct (declaration few i) as [parts|] eqn:E; [|easy].
  replace (declaration more i) with (Some parts); [easy|]. unfold declaration, call_of in *. follow; now rewrite within.
Qed.

Lemma audit_is_right f a : auditor_for f = inl a ->
  (forall o, In o (listed_obligations a) -> exists proof, shows_it_holds o (check_obligation a o proof) = true) -> is_safe (machine_of f).
Proof.
  intros A covered. pose proof (fun o proof => obligation_is_right f a o proof A) as each_holds.
  assert (incl (flat_map (declarations (machine_of f)) (invariants (machine_of f))) (assumed_types (machine_of f))) as declared.
  { intros d (p & inside & ?)%in_flat_map. apply in_flat_map. exists p. split; [|easy]. revert inside. apply roles_among.
    intro name. cbn. now destruct (name =? "invariant")%string; [rewrite orb_true_r|]. }
  revert A covered each_holds declared. unfold auditor_for. generalize (machine_of f). intro M. cbv zeta. destruct (slips _ _); [|easy].
  unfold prepare at 1. destruct (strata_for _ _) as [table|] eqn:S; [|easy]. apply strata_for_spec in S as [stratified settled].
  cbv zeta. destruct (negb _), (roles_fit M) eqn:fit; intros [= <-] covered each_holds declared. apply (safety M table); try easy.
  - intros p ?. apply settled, in_map, in_or_app. now left.
  - intros o [proof ?]%covered. eauto.
Qed.
