(** From a goal and its evidence to a verdict. *)

From Setcert Require Export Predicates Refutation Evaluation.

Inductive hint := Witnesses (values : list node) | Refuted (steps : list step).
Inductive evidence := ByRefutation (steps : list step) | ByModel (values : list node) (given : list (node * hint)).

Inductive fault :=
  | Unreadable (at_ : place) | Undefined (at_ : place) | RecursionThroughNegation | NotElaborated
  | WrongStep (number : positive) | NoValues | FalseModel | NotEvaluated.

Inductive verdict := Unsatisfiable | Satisfiable (model : list (variable * datum)) | Rejected (why : fault).

Fixpoint datum_of (v : node) : datum :=
  match v with
  | KInt z @ _ => DInteger z
  | KStr text @ _ => DString text
  | KTree f @ l => DTree f (map datum_of l)
  | _ @ l => DSet (runs_of v) (map datum_of l)
  end.

(** * Why a question cannot be read. Only the message rests on this. *)

Fixpoint wrong_types (t : type) : list fault :=
  match t with
  | NoType at_ => [Unreadable at_]
  | SetOf t => wrong_types t
  | RelOf t u => wrong_types t ++ wrong_types u
  | Shaped _ l | OneOf l => flat_map wrong_types l
  | _ => []
  end.

Definition faults_in (P : program) (m : mention) : list fault :=
  match m with
  | Applies (NoTerm at_) | Relates (NoFormula at_) _ => [Unreadable at_]
  | Relates (Typed true types) _ => flat_map wrong_types types
  | Relates (Call at_ _ name) arity => if clauses P (name, arity) then [Undefined at_] else []
  | _ => []
  end.

Definition first_fault_in (P : program) (goal : formula) (table : strata) : fault :=
  hd NotElaborated (flat_map (faults_in P) (mentions goal ++ flat_map (fun row => flat_map clause_mentions (clauses P (snd (fst row)))) table)).

(** * Checking *)

Section Checking.
Context {D : definitions}.

Definition check_model (goal : node) (xs : list variable) (terms : list node) (given : list (node * hint)) : verdict :=
  let plain := evaluate None max_depth in
  let hint_for t := option_map snd (find (fun h => is_same (fst h) t) (rev given)) in
  let h := {| witnesses_for t := match hint_for t with Some (Witnesses l) => Some l | _ => None end;
              is_refuted := remember (fun t => match hint_for t with Some (Refuted steps) => if refutation_fault plain t steps then false else true | _ => false end) |} in
  match (check (length terms =? length xs)%nat && forallb is_ground terms; traverse plain terms) with
  | None => Rejected NoValues
  | Some values =>
      match verdict_of (evaluate (if given then None else Some h) max_depth) (instantiate values goal) with
      | Some true => Satisfiable (map (fun x => (x, datum_of (match position_of x (map Some xs) with Some i => nth i values nil_node | None => nil_node end))) xs)
      | Some false => Rejected FalseModel
      | None => Rejected NotEvaluated
      end
  end.

Definition check_refutation (goal : node) (xs : list variable) (steps : list step) : verdict :=
  match refutation_fault (evaluate None max_depth) (instantiate (map (fun i => KVar i @ []) (seq 0 (length xs))) goal) steps with
  | Some number => Rejected (WrongStep number)
  | None => Unsatisfiable
  end.

(** Whatever the goal reaches must have a meaning, even if the evidence does not use it. *)
Definition is_elaborated (row : target * nat) : bool :=
  let '(positive, (name, arity)) := fst row in if unfold (KTest (TCall positive name) @ repeat nil_node arity) then true else false.

End Checking.

(** A program, ready for the goals that call only [roots]. *)
Record prepared := { prepared_table : strata; prepared_definitions : definitions; is_whole : bool }.

Definition prepare (P : program) (roots : list target) : option prepared :=
  do table <- strata_for P roots; let D := definitions_for P table in
  Some {| prepared_table := table; prepared_definitions := D; is_whole := forallb (@is_elaborated D) table |}.

(** [xs] are the goal's variables, in the order in which the evidence numbers them. *)
Definition decide_prepared (P : program) (ready : option prepared) (goal : formula) (xs : list variable) (proof : evidence) : verdict :=
  match ready with
  | None => Rejected RecursionThroughNegation
  | Some ready =>
      let D := prepared_definitions ready in
      let is_known t := if stratum (prepared_table ready) t then true else false in
      match (check is_whole ready && forallb is_known (targets (mentions goal));
            @elaborate D (argument_types P) true (by_position (map Some xs)) goal (length xs)), proof with
      | None, _ => Rejected (first_fault_in P goal (prepared_table ready))
      | Some f, ByRefutation steps => @check_refutation D f xs steps
      | Some f, ByModel terms given => @check_model D f xs terms given
      end
  end.

Definition check_goal (f : file) (types_on : bool) (goal : ast) (proof : evidence) : verdict :=
  let (P, read) := reading f types_on [goal] in let g := read goal in
  decide_prepared P (prepare P (targets (mentions g))) g (shared_variables (mentions g)) proof.

(** * Soundness *)

Definition is_right (solution : valuation -> Prop) (v : verdict) : Prop :=
  match v with
  | Unsatisfiable => forall rho, ~ solution rho
  | Satisfiable model => exists rho, solution rho /\ forall x d, In (x, d) model -> shows d (rho x)
  | Rejected _ => True
  end.

Lemma datum_shows {W : world} v : is_value v -> shows (datum_of v) (val v).
Proof.
  revert v. apply value_induction. intros o l V IH. assert (each (map shows (map datum_of l)) (map val l)) as parts.
  { clear V. induction l; constructor; [apply IH; now left|]. apply IHl. intros. apply IH. now right. }
  inversion V; subst; try easy; exists (map val l); (split; [easy|]); [easy|]. split; [easy|]. intro. apply mem_data.
Qed.

Local Opaque evaluate max_depth.

Section Soundness.
Context {W : world} {D : definitions} {defined : sound_definitions D}.

Lemma plain_is_sound : sound_evaluator (evaluate None max_depth).
Proof. now apply evaluate_sound. Qed.

Lemma accepted_model goal xs terms given model : check_model goal xs terms given = Satisfiable model ->
  exists l, holds (arg l) goal /\
  forall x d, In (x, d) model -> shows d (match position_of x (map Some xs) with Some i => arg l i | None => vnil end).
Proof.
  unfold check_model. cbv zeta. destruct (_ && _); [|discriminate]. destruct (traverse _ _) as [values|] eqn:T; [|discriminate].
  apply (traverse_sound _ plain_is_sound) in T as [all _]. destruct (verdict_of _ _) as [[]|] eqn:E; intros [= <-].
  exists (map val values). split.
  - apply (holds_instantiate values nothing). refine (proj2 (verdict_sound _ (evaluate_sound _ _ _) _ _ _ E) eq_refl).
    destruct given; [easy|]. intros ? t e [= <-]. cbn [is_refuted]. unfold remember. destruct (option_map _ _) as [[|steps]|]; try easy.
    destruct (refutation_fault _ _ _) eqn:R; [easy|]. intros _. apply (refutation_sound _ _ plain_is_sound _ _ R).
  - intros x d (? & [= -> <-] & _)%in_map_iff. destruct (position_of _ _) as [i|]; [|now apply (datum_shows nil_node); repeat constructor].
    destruct (nth_value values i all) as [? ->]. now apply datum_shows.
Qed.

End Soundness.

Lemma position_below x l i : position_of x l = Some i -> (i < length l)%nat.
Proof. intros E%position_spec. apply nth_error_Some. now rewrite E. Qed.

Lemma decide_is_right P roots goal xs proof : is_right (solves P goal) (decide_prepared P (prepare P roots) goal xs proof).
Proof.
  unfold decide_prepared, prepare. destruct (strata_for P roots) as [table|] eqn:S; [|easy]. apply strata_for_spec in S as [stratified _].
  cbv zeta. cbn [prepared_definitions prepared_table is_whole]. destruct (_ && _); [|easy]. set (D := definitions_for P table).
  destruct (elaborate _ _ _ _ _) as [f|] eqn:E; [|easy].
  pose (world_with (values : env) := {| variable_value := values; called := meaning P |}).
  assert (forall values, @sound_definitions (world_with values) D) as defined by (intro; now apply definitions_are_sound).
  assert (forall values rho e, (forall x i, position_of x (map Some xs) = Some i -> e i = rho x) ->
            @holds (world_with values) e f <-> solves P goal rho) as meaning_of.
  { intros values rho e known. refine (proj2 (@elaboration_is_right D _ (world_with values) (defined values)) goal true _ _ rho (fun _ H => H) _ e f _ E).
    intros e' above x a. unfold by_position. destruct (position_of _ _) as [i|] eqn:found; intros [= <-]. cbn. rewrite above; [auto|].
    rewrite <- (map_length Some). eauto using position_below. }
  destruct proof as [steps|terms given].
  - unfold check_refutation. destruct (refutation_fault _ _ _) eqn:R; [easy|]. intros rho solution.
    pose (values i := match nth_error (map Some xs) i with Some (Some x) => rho x | _ => vnil end).
    apply (@refutation_sound D _ _ (world_with values) (defined _) (@plain_is_sound _ _ (defined _)) nothing _ R), holds_instantiate, (meaning_of _ rho); [|easy].
    intros x i found. pose proof (position_below _ _ _ found) as within. rewrite map_length in within. unfold arg. rewrite map_map.
    rewrite (nth_indep _ _ (values O)), (map_nth values), seq_nth by (rewrite ?map_length, ?seq_length; easy).
    unfold values. cbn [Nat.add]. now rewrite (position_spec _ _ _ found).
  - destruct (check_model _ _ _ _) as [|model|] eqn:M; [|apply (@accepted_model (world_with nothing) D (defined _)) in M as (l & ? & ?)|easy].
    + exfalso. revert M. unfold check_model. cbv zeta. destruct (if (_ && _)%bool then _ else _); [|easy]. now destruct (verdict_of _ _) as [[]|].
    + exists (fun x => match position_of x (map Some xs) with Some i => arg l i | None => vnil end). split; [|easy].
      apply (meaning_of nothing _ (arg l)); [now intros x i ->|easy].
Qed.

Lemma check_goal_is_right f types_on goal proof : is_right (is_solution f types_on goal) (check_goal f types_on goal proof).
Proof. unfold check_goal, is_solution. destruct (reading f types_on [goal]). apply decide_is_right. Qed.
