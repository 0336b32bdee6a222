(** The obligations of a machine, and the goal that settles each. They say what a certificate of one obligation
    establishes. The theorem on reachable states does not rest on their being the right ones. *)

From Setcert Require Export Machines.

Inductive purpose :=
  | AxiomsSat | InitialSat (initial invariant : signature) | InitialImplies (initial invariant : signature)
  | OperationSat (operation : signature) | Preserves (operation invariant : signature) | Follows (theorem : signature).

Definition needs_model (o : purpose) : bool := match o with AxiomsSat | InitialSat _ _ | OperationSat _ => true | _ => false end.

Definition obligation_name (o : purpose) : string :=
  match o with
  | AxiomsSat => "axioms_sat" | InitialSat p q => fst p ++ "_sat_" ++ fst q | InitialImplies p q => fst p ++ "_implies_" ++ fst q
  | OperationSat p => fst p ++ "_is_sat" | Preserves p q => fst p ++ "_pi_" ++ fst q | Follows p => fst p
  end.

Definition text_of (o : owned) : string := match o with Before v => v | After v => after v end.
Definition same_owned (a b : option owned) : {a = b} + {a <> b}.
Proof. repeat first [apply string_dec | decide equality]. Defined.

(** Whether two types are the same. If [lenient], a type variable agrees with any type. *)
Fixpoint agree (depth : nat) (lenient : bool) (a b : type) : bool :=
  match depth with O => false | S depth =>
  let agree := agree depth lenient in
  let all l k := (length l =? length k)%nat && forallb (fun '(a, b) => agree a b) (combine l k) in
  match a, b with
  | AnyType, AnyType | IntType, IntType | StrType, StrType => true
  | AnyType, _ | _, AnyType => lenient
  | Basic n, Basic m => n =? m
  | SetOf t, SetOf u => agree t u
  | RelOf t u, RelOf v w => all [t; u] [v; w]
  | RelOf t u, SetOf v | SetOf v, RelOf t u => agree (Shaped None [t; u]) v
  | Shaped c l, Shaped d k => (hd "" (unless_none c) =? hd "" (unless_none d)) && all l k
  | OneOf l, OneOf k => forallb (fun t => existsb (agree t) k) l && forallb (fun t => existsb (agree t) l) k
  | _, _ => false
  end end.

(** The conjuncts of a formula, and the premises among them. *)
Fixpoint premises (t : ast) : list ast :=
  match t with
  | Ast _ Ampersands parts => flat_map premises parts
  | Ast _ (AName name) [first] => if name =? "neg" then if call_of ["implies"] first then premises first else [] else [t]
  | Ast _ (AName name) [first; _] => if has_name name ["implies"; "nimplies"] then premises first else [t]
  | _ => [t]
  end.

Section Obligations.
Variable M : machine.

Definition obligations : list purpose :=
  (if axioms M then [] else [AxiomsSat]) ++
  flat_map (fun p => flat_map (fun q => [InitialSat p q; InitialImplies p q]) (invariants M)) (initials M) ++
  flat_map (fun p => OperationSat p :: map (Preserves p) (invariants M)) (operations M) ++ map Follows (theorems M).

Definition named_variable (o : owned) : term := Var 0 (Shared (text_of o) 0).
Definition columns (p : signature) : list (option owned) := map (column M p) (seq 0 (snd p)).

(** An input or an output is a variable of its own. *)
Definition role_arguments (rename : owned -> owned) (p : signature) : list term :=
  map (fun i => match column M p i with Some o => named_variable (rename o) | None => Var 0 (Shared "" (Z.of_nat (S i))) end) (seq 0 (snd p)).

Definition call (p : signature) (l : list term) : formula := Atom (Call 0 true (fst p)) l.
Definition assuming (p : signature) : formula := call p (role_arguments id p).
Definition denying (p : signature) (types : list type) (l : list term) : formula := All [Atom (Typed true types) l; Not (call p l)].

Definition afterwards (operation : signature) : owned -> owned :=
  let changed := columns operation in
  fun o => if in_dec same_owned (Some (After (stem o))) changed then After (stem o) else o.

Definition broken_by (operation invariant : signature) : formula :=
  denying invariant (argument_types (program_of M) invariant) (role_arguments (afterwards operation) invariant).

Definition changes (operation : signature) : list formula :=
  let differs o := match o with Some (After v) => [Atom (Constraint false "=") [named_variable (Before v); named_variable (After v)]] | _ => [] end in
  match flat_map differs (columns operation) with [] => [] | cases => [Any cases] end.

(** The first type that is declared for a parameter or a state variable, before or after. *)
Definition type_of (types : list (string * type)) (x : variable) : option type :=
  match x, owner_of M (name_of x) with
  | Shared _ 0, Some o => option_map snd (find (fun d => (fst d =? stem o) && match snd d with AnyType => false | _ => true end) types)
  | _, _ => None
  end.

Definition variables_of (parts : list formula) : list variable :=
  rev (nodup same_variable (rev (flat_map (fun g => shared_variables (mentions g)) parts))).

Definition with_types (types : list (string * type)) (parts : list formula) : list formula :=
  parts ++ flat_map (fun x => map (fun t => Atom (Typed true [t]) [Var 0 x]) (unless_none (type_of types x))) (variables_of parts).

(** The operations that the clause [proof_THEOREM] calls are assumed too. The theorem then speaks of the variables
    that this clause passes to it. It may not narrow the type of a parameter or a state variable. *)
Definition theorem_claim (types : list (string * type)) (p : signature) : program * list formula :=
  let proofs := flat_map (fun i => match i with Clause _ h g => if call_of [("proof_" ++ fst p)%string] h then [unless_none g] else [] | _ => [] end) (source M) in
  let proof := hd [] proofs in
  let hypotheses := filter (fun t => existsb (fun q => has_signature q t) (operations M)) (flat_map premises proof) in
  let uses := filter (fun t : ast => let (_, _, l) := t in has_signature p t && (length (variables_among l) =? snd p)%nat) (flat_map subtrees proof) in
  let (P, read) := reading (source M) true hypotheses in
  let by_name i (t : term) := match t, variables_among (flat_map (fun c => let '(Ast _ _ l, _) := c in unless_none (nth_error l i)) (clauses_of (source M) p)), hypotheses with
                     | Var _ (Shared _ (Zpos _)), name :: _, _ :: _ => [if prefix "_" name then t else Var 0 (Shared name 0)]
                     | _, _, _ => [t]
                     end in
  let arguments := match hypotheses, rev uses with
                   | _ :: _, Ast _ _ l :: _ => map (term_of (source M) true 0 (fun _ => false)) l
                   | _, _ => numbered by_name 0 (role_arguments id p)
                   end in
  let kept '(t, argument) :=
    if existsb (fun x => if owner_of M (name_of x) then negb (existsb (agree 100 false t) (unless_none (type_of types x))) else false) (variable_in argument)
    then AnyType else t in
  (P, map assuming (axioms M ++ invariants M) ++ map read hypotheses ++ [denying p (map kept (combine (argument_types P p) arguments)) arguments]).

(** The conjuncts of an obligation's goal. [types] is [assumed_types]. *)
Definition claim_of (types : list (string * type)) (o : purpose) : program * list formula :=
  let P := program_of M in let always := axioms M ++ invariants M in
  let (P, parts) := match o with
    | AxiomsSat => (P, map assuming (axioms M))
    | InitialSat p q => (P, map assuming (axioms M ++ [p; q]))
    | InitialImplies p q => (P, map assuming (axioms M) ++ [assuming p; broken_by p q])
    | OperationSat p => (P, map assuming always ++ assuming p :: changes p)
    | Preserves p q => (P, map assuming always ++ [assuming p; broken_by p q])
    | Follows p => theorem_claim types p
    end in
  (P, with_types types parts).

Definition is_satisfiable (o : purpose) : Prop :=
  let (P, parts) := claim_of (assumed_types M) o in exists rho, solves P (All parts) rho.

Definition obligation_holds (o : purpose) : Prop := if needs_model o then is_satisfiable o else ~ is_satisfiable o.

End Obligations.
