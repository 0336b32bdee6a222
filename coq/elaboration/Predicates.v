(** What the table's constraints and the user's predicates unfold to. *)

From Setcert Require Export Strata RowData.
Open Scope nat_scope.

Fixpoint position_of (x : variable) (l : list (option variable)) : option nat :=
  match l with
  | [] => None
  | Some y :: rest => if same_variable x y then Some 0 else option_map S (position_of x rest)
  | None :: rest => option_map S (position_of x rest)
  end.

Definition by_position (l : list (option variable)) : names := fun x => option_map bound (position_of x l).

(** A variable that first occurs as a whole argument is that argument, and needs no equation. *)
Fixpoint aliases (seen : list variable) (arguments : list term) : list (option variable) :=
  match arguments with
  | [] => []
  | t :: rest =>
      match t with Var _ x => if among same_variable x seen then None else Some x | _ => None end
      :: aliases (shared_variables (term_mentions t) ++ seen) rest
  end.

Definition neither (a b : phrase) : phrase := close (require (negated a) (require (negated b) done)).

Section Clauses.
Context {D : definitions} (P : program).

Fixpoint head_phrase (s : names) (i : nat) (arguments : list term) : phrase :=
  match arguments with
  | [] => just top
  | t :: rest =>
      close (require (close (bind (elaborate_term (argument_types P) s t) (fun a => claiming (equal (bound i) a) done))) (require (head_phrase s (S i) rest) done))
  end.

(** That the head matches, and [rest] holds, for some values of the variables that [said] mentions. *)
Definition matching (c : clause) (said : list mention) (rest : names -> phrase) : phrase :=
  let known := aliases [] (heading c) in
  let others := filter (fun x => if position_of x known then false else true) (shared_variables said) in
  close (declare others (by_position known) (fun s => require (head_phrase s 0 (heading c)) (require (rest s) done))).

Definition body_phrase (c : clause) (s : names) : phrase := elaborate (argument_types P) false s (body c).

Definition predicate_node (positive : bool) (p : signature) : option node :=
  let fits c := length (heading c) =? snd p in
  if positive then
    check forallb fits (clauses P p); any_phrase (map (fun c => matching c (clause_mentions c) (body_phrase c)) (clauses P p)) (snd p)
  else match negation P p with
       | Some c =>
           let in_head := flat_map term_mentions (heading c) in
           check fits c;
           negated (neither (negated (matching c in_head (fun _ => just top))) (matching c in_head (body_phrase c))) (snd p)
       | None => Some (neg (KTest (TCall true (fst p)) @ map bound (seq 0 (snd p))))
       end.

End Clauses.

(** What a defined atom stands for, with its arguments as the free indices. *)
Definition definition_of (D : definitions) (P : program) (table : strata) (atom : node) : option node :=
  match atom with
  | KTest (TClaim name) @ l => do (arity, f) <- entry name claim_bodies; check length l =? arity; Some (translate f)
  | KTest (TCall positive name) @ l =>
      check stratum table (positive, (name, length l)); check (if clauses P (name, length l) then false else true);
      @predicate_node D P positive (name, length l)
  | _ => None
  end.

Definition generic (atom : node) : node := op_of atom @ map (fun _ => nil_node) (arguments_of atom).
Definition is_defined (t : node) : bool := match op_of t with KTest (TClaim _ | TCall _ _) => true | _ => false end.

Definition calls_itself (P : program) (atom : node) : bool :=
  match atom with
  | KTest (TCall true name) @ l =>
      let t := (true, (name, length l)) in among same_target t (map fst (explore P (Z.to_nat 100000000) (snd (needs P t)) []))
  | _ => false
  end.

(** The test that a set is finite unfolds definitions. It uses those of the level below. *)
Fixpoint definitions_at (P : program) (table : strata) (recursive : node -> bool) (level : nat) : definitions :=
  let meanings := match level with O => fun _ => None | S level => remember (definition_of (definitions_at P table recursive level) P table) end in
  {| unfold atom := check is_defined atom; do meaning <- meanings (generic atom); Some (instantiate (arguments_of atom) meaning);
     is_recursive atom := is_defined atom && recursive (generic atom) |}.

Definition definitions_for (P : program) (table : strata) : definitions := definitions_at P table (remember (calls_itself P)) 100.

Section Soundness.
Context {W : world} (P : program) (means_program : called = meaning P).

Lemma position_spec x l : forall i, position_of x l = Some i -> nth_error l i = Some (Some x).
Proof.
  induction l as [|[y|] l IH]; intro i; cbn; [easy|destruct (same_variable x y) as [->|]; [now intros [= <-]|]|];
    destruct (position_of x l); intros [= <-]; now apply IH.
Qed.

Lemma alias_value rho x arguments : forall seen l i, each (map (evaluates called rho) arguments) l ->
  nth_error (aliases seen arguments) i = Some (Some x) -> arg l i = rho x.
Proof.
  induction arguments as [|t rest IH]; intros seen l i E; [now destruct i|]. inversion E as [|? v ? vs here later]; subst.
  destruct i; [|exact (IH _ vs i later)]. destruct t; try easy. cbn. destruct (among _ _ _); now intros [= <-].
Qed.

Section Clauses.
Context {D : definitions} {defined : sound_definitions D} (l : list value).

Let given : knowledge := fun e => forall i, i < length l -> e i = arg l i.

Lemma means_head s rho (H : knowledge) arguments : (forall e, H e -> agrees s rho e) -> forall i vs, length vs = length arguments ->
  (forall e j, H e -> j < length vs -> e (i + j) = arg vs j) -> means H (head_phrase P s i arguments) (each (map (evaluates called rho) arguments) vs).
Proof.
  intro known. induction arguments as [|t rest IH]; intros i [|v vs] [=] values; cbn [head_phrase map].
  - apply means_just. intros. rewrite holds_top. split; constructor.
  - eapply means_iff; [apply means_succeeds, succeeds_require, succeeds_require, succeeds_done|].
    + apply means_succeeds, succeeds_bind; [now apply (proj1 (elaboration_is_right _) t _ _ rho)|]. intros a w.
      apply succeeds_require, succeeds_done. apply means_just with (P := v = w). intros e [here <-]. rewrite holds_equal.
      specialize (values e 0 here ltac:(cbn; lia)). rewrite Nat.add_0_r in values. cbn [bound den]. now rewrite values.
    + apply (IH (S i) vs); [easy|]. intros e j here ?. rewrite Nat.add_succ_comm. apply (values e (S j) here). cbn. lia.
    + split; [intros ((? & ? & <- & _) & ? & _); now constructor|]. inversion 1; subst. eauto 6.
Qed.

Lemma aliases_length arguments : forall seen, length (aliases seen arguments) = length arguments.
Proof. induction arguments; cbn; auto. Qed.

Lemma means_matching c said rest (Q : valuation -> Prop) : length (heading c) = length l ->
  (forall (H : knowledge) s rho, (forall e, H e -> agrees s rho e) -> means H (rest s) (Q rho)) ->
  means given (matching P c said rest) (exists rho, matches called rho c l /\ Q rho).
Proof.
  intros size later. unfold matching. set (known := aliases [] (heading c)). generalize (filter (fun x => if position_of x known then false else true) (shared_variables said)). intro others.
  assert (forall rho, (forall x i, position_of x known = Some i -> arg l i = rho x) ->
    means given (close (declare others (by_position known) (fun s => require (head_phrase P s 0 (heading c)) (require (rest s) done))))
      (exists rho', varies others rho rho' /\ matches called rho' c l /\ Q rho' /\ True)) as from.
  { intros rho aliased. apply means_succeeds, succeeds_declare.
    - intros e values x a. unfold by_position. destruct (position_of x known) as [i|] eqn:E; intros [= <-]. rewrite <- (aliased _ _ E).
      apply values. rewrite <- size, <- (aliases_length _ []). apply nth_error_Some. fold known. now rewrite (position_spec _ _ _ E).
    - intros s rho'. apply succeeds_require, succeeds_require, succeeds_done; [|now apply later]. apply means_head; try easy. intros e j [values _]. apply values. }
  intros k e f here E. split.
  - intros ?%(from (fun x => match position_of x known with Some i => arg l i | None => vnil end) ltac:(cbn; now intros ? ? ->) k e f here E). clear from. logic.
  - intros (rho & M & ?). apply (from rho (fun x i found => alias_value _ _ _ _ _ _ M (position_spec _ _ _ found)) k e f here E). now exists rho.
Qed.

Lemma means_applies c said : length (heading c) = length l -> means given (matching P c said (body_phrase P c)) (applies called (called true) c l).
Proof. intro. apply means_matching; [easy|]. intros. now apply (proj2 (elaboration_is_right _) _ false). Qed.

Lemma predicate_sound positive name f : predicate_node P positive (name, length l) = Some f ->
  holds (arg l) f <-> if positive then some_clause called P (called true) name l else denied called P name l.
Proof.
  assert (sure (length l) (arg l) given) as here by easy. unfold predicate_node, denied. cbn [fst snd]. destruct positive.
  - destruct (forallb _ _) eqn:fit; [|easy]. rewrite forallb_forall in fit. unfold some_clause. rewrite <- Exists_exists.
    apply (means_any given); [|easy]. apply Forall_forall. intros c ?%fit%Nat.eqb_eq. now apply means_applies.
  - destruct (negation P _) as [c|].
    + destruct (Nat.eqb_spec (length (heading c)) (length l)) as [size|]; [|easy].
      enough (means given (neither (negated (matching P c (flat_map term_mentions (heading c)) (fun _ => just top)))
                                   (matching P c (flat_map term_mentions (heading c)) (body_phrase P c)))
                (~ (~ (exists rho, matches called rho c l) \/ applies called (called true) c l))) as M%means_negated.
      { intros ->%(M _ _ _ here). tauto. }
      eapply means_iff; [apply means_succeeds, succeeds_require, succeeds_require, succeeds_done; apply means_negated|].
      * apply means_negated, (means_matching _ _ _ (fun _ => True) size). intros. apply means_just. intros. apply holds_top.
      * now apply means_applies.
      * assert ((exists rho, matches called rho c l /\ True) <-> exists rho, matches called rho c l) as -> by logic. tauto.
    + intros [= <-]. rewrite holds_neg, holds_test. cbn [test_meaning]. rewrite map_map.
      replace (map _ (seq 0 (length l))) with l; [easy|]. clear. induction l as [|v k IH]; [easy|]. cbn [length seq map]. f_equal.
      now rewrite <- seq_shift, map_map.
Qed.

End Clauses.

Lemma definition_sound {D : definitions} {defined : sound_definitions D} table atom f e : is_stratified P table = true ->
  definition_of D P table (generic atom) = Some f -> holds (arg (map (den e) (arguments_of atom))) f <-> holds e atom.
Proof.
  intro stratified. destruct atom as [[| | | | | | | |[]] l]; try easy; cbn [generic op_of arguments_of definition_of]; rewrite holds_test, map_length.
  - destruct (entry _ _) as [[arity g]|] eqn:E; [|easy]. destruct (_ =? _); intros [= <-]. rewrite holds_translate. symmetry.
    apply (proj1 (Forall_forall _ _) claims_are_defined _ (entry_in _ _ _ E)).
  - rewrite <- (map_length (den e) l). destruct (stratum _ _) eqn:found; [|easy]. destruct (clauses _ _); [easy|]. intros ->%predicate_sound.
    cbn [test_meaning]. rewrite means_program. symmetry. destruct positive; [eapply meaning_unfolds|eapply denial_unfolds]; eauto.
Qed.

Lemma definitions_are_sound table : is_stratified P table = true -> sound_definitions (definitions_for P table).
Proof.
  intro stratified. unfold definitions_for. generalize 100. intro level.
  induction level as [|level IH]; intros atom body e; cbn [definitions_at unfold]; destruct (is_defined atom); try easy.
  unfold remember at 1. destruct (definition_of _ _ _ _) eqn:E; intros [= <-]. rewrite holds_instantiate. now apply (definition_sound (D := definitions_at P table (remember (calls_itself P)) level) (defined := IH) table).
Qed.

End Soundness.
