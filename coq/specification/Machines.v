(** State machines, and their reachable states. The obligations play no part here. *)

From Setcert Require Export Meaning.

(** The predicates that have a role. A name goes to its first clause after the declaration, or else to the last before it. *)
Fixpoint roles_from (f : file) (keywords : list string) (before : list item) (rest : list item) : list signature :=
  match rest with
  | [] => []
  | i :: later =>
      match declaration keywords i with
      | Some [Ast _ (AName name) []] =>
          let arity j := match j with
                         | Clause _ h _ => flat_map (fun parts => if existsb (fun c => (place_of (fst c) =? place_of h)%Z) (clauses_of f (name, length parts))
                                                                  then [length parts] else []) (unless_none (call_of [name] h))
                         | _ => []
                         end in
          [(name, hd O (flat_map arity (rest ++ before)))]
      | _ => []
      end ++ roles_from f keywords (i :: before) later
  end.
Definition roles (f : file) (keywords : list string) : list signature := roles_from f keywords [] f.

(** What a name in a head stands for: a parameter or a state variable, or a state variable after the operation. *)
Inductive owned := Before (name : string) | After (name : string).

Definition whole_variable (t : term) : option string := match t with Var _ x => Some (name_of x) | _ => None end.
Definition stem (o : owned) : string := match o with Before name | After name => name end.

Record machine := { program_of : program; source : file; state_variables : list string; constants : list string;
  axioms : list signature; invariants : list signature; initials : list signature; operations : list signature; theorems : list signature }.

Definition machine_of (f : file) : machine :=
  {| program_of := fst (reading f true []); source := f;
     state_variables := declared_names "variables" f; constants := declared_names "parameters" f;
     axioms := roles f ["axiom"]; invariants := roles f ["invariant"]; initials := roles f ["initial"];
     operations := roles f ["operation"]; theorems := roles f ["theorem"] |}.

Section Machine.
Variable M : machine.

Definition owner_of (name : string) : option owned :=
  if has_name name (constants M ++ state_variables M) then Some (Before name)
  else option_map After (find (fun v => after v =? name) (state_variables M)).

Definition own_name (c : clause) (i : nat) : list owned :=
  flat_map (fun name => unless_none (owner_of name)) (flat_map (fun t => unless_none (whole_variable t)) (unless_none (nth_error (heading c) i))).

(** A clause goes by the names in its own head. Where it has none, it takes that of another clause, first a [V_]. *)
Definition column (p : signature) (i : nat) : option owned :=
  let written := flat_map (fun c => own_name c i) (clauses (program_of M) p) in
  hd_error (filter (fun o => match o with After _ => true | Before _ => false end) written ++ written).
Definition stands_for (p : signature) (c : clause) (i : nat) : option owned := match own_name c i with o :: _ => Some o | [] => column p i end.

(** The types that a role declares: by [dec_p_type], or by [dec] among the conjuncts of its only clause. *)
Definition declarations (p : signature) : list (string * type) :=
  let cs := clauses (program_of M) p in
  numbered (fun i t => flat_map (fun c => map (fun o => (stem o, t)) (unless_none (stands_for p c i))) cs) 0 (argument_types (program_of M) p) ++
  match cs, clauses_of (source M) p with
  | [c], [(_, Some g)] =>
      flat_map (fun conjunct =>
        match call_of ["dec"] conjunct with
        | Some [names; declared] =>
            flat_map (fun name => if has_name name (flat_map (fun t => unless_none (whole_variable t)) (heading c))
                                  then map (fun o => (stem o, type_in (source M) declared)) (unless_none (owner_of name)) else [])
              (variables_among (one_or_many names))
        | _ => []
        end) (conjuncts_of g)
  | _, _ => []
  end.

(** A theorem speaks about the machine, and has no say in its types. *)
Definition assumed_types : list (string * type) :=
  flat_map declarations (roles (source M) ["axiom"; "invariant"; "initial"; "operation"]).

(** A state gives values to the parameters too. *)
Definition state := string -> value.

Definition is_typed (s : state) : Prop := forall name t, In (name, t) assumed_types -> has_type t (s name).

(** One clause of a role applies, to the values that its head names and to any inputs and outputs of their types.
    A variable stays as it is unless that clause has its [V_]. *)
Definition leads (p : signature) (s s' : state) : Prop :=
  exists c l, In c (clauses (program_of M) p) /\ length l = snd p /\
    applies (meaning (program_of M)) (meaning (program_of M) true) c l /\ have_types (argument_types (program_of M) p) l /\
    (forall i o, (i < snd p)%nat -> stands_for p c i = Some o -> nth i l vnil = match o with Before v => s v | After v => s' v end) /\
    (forall v, (forall i, (i < snd p)%nat -> stands_for p c i <> Some (After v)) -> s' v = s v).

Definition meets (p : signature) (s : state) : Prop := leads p s s.

Inductive reachable : state -> Prop :=
  | start s p : is_typed s -> (forall a, In a (axioms M) -> meets a s) ->
      In p (initials M) -> meets p s -> reachable s
  | operate s p s' : reachable s -> In p (operations M) -> leads p s s' -> is_typed s' -> reachable s'.

Definition is_safe : Prop := forall s p, reachable s -> In p (invariants M) -> meets p s.

End Machine.
