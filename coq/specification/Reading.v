(** From syntax trees to terms and formulas. [neg] is pushed inward, as the manual says. What is no term or
    no formula becomes [NoTerm] or [NoFormula], and the checker refuses a question that reaches one. *)

From Setcert Require Export Language.

(** * Types *)

Fixpoint read_type (names : list (string * ast)) (depth : nat) (t : ast) : type :=
  match depth with O => NoType (place_of t) | S depth =>
  let read := read_type names depth in let wrong := NoType (place_of t) in
  let case c := match as_call c with Some (name, parts) => Shaped (Some name) (map read parts) | None => wrong end in
  match as_variable t, as_list t, as_call t with
  | Some _, _, _ => AnyType
  | _, Some parts, _ => Shaped None (map read parts)
  | _, _, Some (name, []) =>
      if name =? "int" then IntType else if name =? "str" then StrType
      else match entry name names with Some meaning => read meaning | None => Basic name end
  | _, _, Some (name, [a]) =>
      if name =? "set" then SetOf (read a)
      else match has_name name ["enum"; "sum"], as_list a with true, Some cases => OneOf (map case cases) | _, _ => wrong end
  | _, _, Some (name, [a; b]) => if name =? "rel" then RelOf (read a) (read b) else wrong
  | _, _, _ => wrong
  end end.

Definition type_in (f : file) : ast -> type := read_type (type_declarations type_name f) 100.

(** * The names with a meaning of their own *)

Definition operators : list (string * arithmetic) :=
  [("+", Plus); ("-", Minus); ("*", Times); ("div", Div); ("mod", Mod); ("min", Min); ("max", Max);
   ("/", Exact); ("//", Quot); ("rem", Rem); ("**", Power); ("^", Power)].

Definition callable : list string :=
  ["un"; "inters"; "diff"; "sdiff"; "size"; "smin"; "smax"; "sum"; "total"; "dom"; "ran"; "inv"; "id"; "comp";
   "dres"; "dares"; "rres"; "rares"; "rimg"; "oplus"; "apply"; "applyTo"; "tclosure"].

(** {log} lacks these constraints, so a user's own predicate comes first. *)
Definition gives_way (f : file) (p : signature) : bool :=
  has_name (fst p) ["arr"; "narr"; "total"; "ntotal"; "tclosure"; "ntclosure"; "seq"; "nseq"; "napplyTo"; "nssubset";
                    "nsdiff"; "nsmin"; "nsmax"; "nsum"; "ndompf"; "ncomppf"; "ndrespf"] && defines f p.

Definition is_constraint (name : string) (arity : nat) : bool := (0 <? arity)%nat && (length (sorts_of name) =? arity)%nat.

(** Each negative form, with its constraint. *)
Definition negative_forms : list (string * string) :=
  ("neq", "=") :: map (fun c => ("n" ++ fst c, fst c)%string) (filter (fun c => negb (fst c =? "=")) constraints).

(** What a compound stands for, if it is evaluated. A sign or [abs] has 0 as its left operand. *)
Definition shape (f : file) (at_ : place) (name : string) (arity : nat) : option function :=
  match arity, entry name operators, entry name [("+", Plus); ("-", Minus); ("abs", Abs)] with
  | 2%nat, Some o, _ | 1%nat, _, Some o => Some (Arithmetic o)
  | _, _, _ =>
      if has_name name callable && is_constraint name (S arity) && negb (gives_way f (name, S arity)) then Some (ResultOf at_ name) else None
  end.

Inductive keyword :=
  | Truth (holds : bool) | Neg | Wrapper | Implies (positive : bool) | Let_ | Dec | Refused
  | Quantifies (for_each positive : bool) | Compares (name : string) (positive : bool).

Definition keyword_among (table : list (signature * keyword)) (p : signature) : option keyword :=
  option_map snd (find (fun k => same_signature p (fst k)) table).

Definition with_arity (arity : nat) (k : keyword) (names : list string) := map (fun name => (name, arity, k)) names.

Definition keywords : list (signature * keyword) :=
  with_arity 0 (Truth true) ["true"; "noirules"; "groundsol"] ++ with_arity 0 (Truth false) ["false"] ++
  with_arity 1 (Truth true) ["mode"; "int_solver"; "labeling"] ++ with_arity 1 Neg ["neg"] ++
  with_arity 1 Wrapper ["call"; "solve"] ++ with_arity 2 Wrapper ["delay"] ++ with_arity 3 Let_ ["let"] ++
  with_arity 1 Refused ["naf"; "!"; "write"; "var"; "nonvar"; "prolog_call"] ++ with_arity 0 Refused ["nl"] ++
  map (fun '(name, k) => (name, 2%nat, k))
    [("implies", Implies true); ("nimplies", Implies false); ("dec", Dec); ("forall", Quantifies true true);
     ("is", Compares "=" true); ("=:=", Compares "=" true); ("=\=", Compares "=" false);
     ("=<", Compares "=<" true); (">", Compares "=<" false); (">=", Compares ">=" true); ("<", Compares ">=" false)] ++
  flat_map (fun '(name, k) => [(name, 2%nat, k); (name, 4%nat, k)])
    [("foreach", Quantifies true true); ("nforeach", Quantifies true false); ("exists", Quantifies false true); ("nexists", Quantifies false false)].

(** {log}'s commands that steer its search. They give way to a user's predicate. *)
Definition commands : list (signature * keyword) :=
  let switches := ["label"; "irules"; "neq_elim"; "ran_elim"; "comp_elim"; "fix_size"; "show_min"; "final"; "trace"; "groundsol"] in
  with_arity 0 (Truth true) ("consult_lib" :: switches ++ map (append "no") switches) ++
  with_arity 1 (Truth true) ["strategy"; "prover_all_strategies"; "trace"; "timeout"] ++
  with_arity 1 Wrapper ["t_solve"; "p_t_solve"] ++ with_arity 3 Wrapper ["t_solve"; "p_t_solve"].

(** * The calls in the filter and the pattern of a [ris] join its section, but for those in a scope of their own *)

Fixpoint named (t : term) : term :=
  match t with
  | Apply (ResultOf at_ _) _ => Var at_ (Local "" at_)
  | Apply f l => Apply f (map named l)
  | Ris c d xs u => Ris c (named d) xs u
  | _ => t
  end.
Fixpoint calls_named (f : formula) : formula :=
  match f with Atom r l => Atom r (map named l) | All l => All (map calls_named l) | Any l => Any (map calls_named l) | _ => f end.

Fixpoint naming (t : term) (rest : term) : term :=
  match t with
  | Apply f l => fold_right naming (match f with ResultOf at_ _ => Naming (Local "" at_) (Apply f (map named l)) rest | _ => rest end) l
  | Ris _ d _ _ => naming d rest
  | _ => rest
  end.
Fixpoint naming_calls (f : formula) (rest : term) : term :=
  match f with Atom _ l => fold_right naming rest l | All l | Any l => fold_right naming_calls rest l | _ => rest end.

(** * Terms and formulas *)

Definition scope := list (string * variable).

Definition locals_of (t : ast) : option (list variable) :=
  let names := one_or_many t in
  let locals := flat_map (fun v => map (fun name => Local name (place_of v)) (unless_none (as_variable v))) names in
  if (length locals =? length names)%nat then Some locals else None.

Definition name_of (x : variable) : string := match x with Shared name _ | Local name _ => name end.
Definition entering (xs : list variable) (s : scope) : scope := map (fun x => (name_of x, x)) (rev xs) ++ s.

Fixpoint read_control (t : ast) : option control :=
  match t with
  | Ast at_ (AVariable name) _ => Some (Bind (Local name at_))
  | Ast _ EmptyList _ => Some ControlNil
  | Ast _ ListCell [a; b] =>
      match read_control a, read_control b with
      | Some c, Some d =>
          if existsb (fun x => negb (name_of x =? "_") && has_name (name_of x) (map name_of (bound_by d))) (bound_by c) then None else Some (ControlCell c d)
      | _, _ => None
      end
  | _ => None
  end.

Definition read_binder (t : ast) : option (control * ast) :=
  match call_of ["in"] t with Some [c; domain] => option_map (fun c => (c, domain)) (read_control c) | _ => None end.

Fixpoint control_term (c : control) : term :=
  match c with
  | Bind x => Var 0 x
  | ControlNil => Apply (Construct 0 Nil) []
  | ControlCell a b => Apply (Construct 0 Cons) [control_term a; control_term b]
  end.

Definition sorted (s : sort) (t : term) : term := Apply (As s) [t].
Definition chain (all : bool) (parts : list formula) : formula := if all then All parts else Any parts.

Section Reading.
(** [owner] is the place of the clause. Expressions.v says which terms are evaluated. *)
Variables (f : file) (types_on : bool) (owner : place).

Definition read_variable (s : scope) (at_ : place) (name : string) : variable :=
  if name =? "_" then Shared name at_ else match entry name s with Some x => x | None => Shared name owner end.

Section Level.
(** The readers of the parts. A formula is read as it stands, or else as [neg] of it. *)
Variables (term_ : (place -> bool) -> scope -> ast -> term) (formula_ : scope -> bool -> ast -> formula) (evaluated : place -> bool).

Definition read_ris (s : scope) (wrong : term) (arguments : list ast) : term :=
  let build binder parameters filter pattern section :=
    match read_binder binder, parameters with
    | Some (c, domain), Some xs =>
        let inner := entering (bound_by c ++ xs) s in
        let filter := formula_ inner true filter in
        let pattern := match pattern with [p] => term_ evaluated inner p | _ => control_term c end in
        Ris c (sorted Sets (term_ evaluated s domain)) xs
          (When (All (map (formula_ inner true) section)) (naming_calls filter (naming pattern (When (calls_named filter) (named pattern)))))
    | _, _ => wrong
    end in
  match arguments with
  | binder :: second :: rest =>
      match as_list second, rest with
      | Some _, filter :: more => if (length more <=? 2)%nat then build binder (locals_of second) filter (firstn 1 more) (skipn 1 more) else wrong
      | None, ([] | [_]) => build binder (Some []) second rest []
      | _, _ => wrong
      end
  | _ => wrong
  end.

Definition read_term (s : scope) (t : ast) : term :=
  let (at_, top, parts) := t in
  let read := term_ evaluated s in let wrong := Apply (NoTerm at_) [] in let each sort := map (fun p => sorted sort (read p)) parts in
  match top with
  | AVariable name => Var at_ (read_variable s at_ name)
  | AnInteger z => Apply (Literal z) []
  | AString text => Apply (Quoted text) []
  | EmptyList => Apply (Construct at_ Nil) []
  | ListCell => Apply (Construct at_ Cons) (map read parts)
  | EmptySet => Apply NoElements []
  | Listing => Apply Elements (map read (removelast parts) ++ [sorted Sets (read (last parts t))])
  | SuchThat => match parts with
                | [Ast p (AVariable name) _; goal] => Collection (Local name p) (formula_ (entering [Local name p] s) true goal)
                | _ => wrong
                end
  | AName name =>
      if has_signature ("int", 2%nat) t then Apply Interval (each Integers)
      else if has_signature ("cp", 2%nat) t then Apply Product (each Sets)
      else if has_signature ("$value", 1%nat) t then term_ (fun _ => false) s (hd t parts)
      else if (name =? "ris") && (0 <? length parts)%nat then read_ris s wrong parts
      else match shape f at_ name (length parts) with
           | Some expression =>
               if negb (evaluated at_) then Apply (Construct at_ (Named name)) (map read parts)
               else match expression with
                    | Arithmetic _ => Apply expression (repeat (Apply (Literal 0) []) (2 - length parts) ++ each Integers)
                    | _ => Apply expression (map read parts)
                    end
           | None => Apply (Construct at_ (Named name)) (map read parts)
           end
  | Ampersands | Ors => wrong
  end.

(** [neg(foreach(...))] also holds at an element for which the section has no result. *)
Definition read_quantifier (s : scope) (wrong : formula) (for_each positive : bool) (first : ast) (rest : list ast) : formula :=
  let innermost s :=
    match rest with
    | [parameters; goal; section] =>
        match locals_of parameters with
        | Some xs =>
            let section := formula_ (entering xs s) true section in
            let with_result := ForSome xs (All [section; formula_ (entering xs s) positive goal]) in
            if for_each && negb positive then Any [with_result; Not (ForSome xs section)] else with_result
        | None => wrong
        end
    | _ => formula_ s positive (hd first rest)
    end in
  let nest binder inner s :=
    match read_binder binder with
    | Some (c, domain) => Quantifier (eqb for_each positive) c (sorted Sets (term_ evaluated s domain)) (inner (entering (bound_by c) s))
    | None => wrong
    end in
  match for_each, locals_of first, rest with
  | false, Some xs, [goal] => (if positive then fun g => g else Not) (ForSome xs (formula_ (entering xs s) true goal))
  | _, _, _ => fold_right nest innermost (one_or_many first) s
  end.

(** The right side of an [is] that is not about integers. *)
Definition is_definition (t : ast) : bool :=
  match t with
  | Ast _ SuchThat _ => true
  | Ast at_ (AName name) parts => match shape f at_ name (length parts) with Some (ResultOf _ _) => true | _ => name =? "ris" end
  | _ => false
  end.

Definition keyword_of (p : signature) : option keyword :=
  match keyword_among keywords p with None => if defines f p then None else keyword_among commands p | known => known end.

Definition read_atom (s : scope) (positive : bool) (at_ : place) (name : string) (parts : list ast) : formula :=
  let (constraint, sign) := match entry name negative_forms with Some base => (base, negb positive) | None => (name, positive) end in
  Atom (if is_constraint constraint (length parts) && negb (gives_way f (name, length parts))
        then Constraint sign constraint else Call at_ positive name) (map (term_ evaluated s) parts).

(** The conjuncts, however they are bracketed or wrapped, each with whether it is a [dec]. *)
Fixpoint unwrapped (t : ast) : list (ast * bool) :=
  match t with
  | Ast _ Ampersands parts => flat_map unwrapped parts
  | Ast _ (AName name) ((first :: _) as parts) =>
      match keyword_of (name, length parts) with Some Wrapper => unwrapped first | Some Dec => [(t, true)] | _ => [(t, false)] end
  | _ => [(t, false)]
  end.

Definition read_formula (s : scope) (positive : bool) (t : ast) : formula :=
  let (at_, top, parts) := t in
  let read := formula_ s in let wrong := Atom (NoFormula at_) [] in let value := term_ evaluated s in
  match top with
  | Ampersands =>
      if positive then All (map (read true) parts)
      else let (decs, others) := partition snd (unwrapped t) in
           All (map (read true) (map fst decs) ++ [Any (map (read false) (map fst others))])
  | Ors => chain (negb positive) (map (read positive) parts)
  | AName name =>
      match keyword_of (name, length parts), parts with
      | None, _ => read_atom s positive at_ name parts
      | Some (Truth holds), _ => chain (eqb holds positive) []
      | Some Neg, [g] => read (negb positive) g
      | Some Wrapper, g :: _ => read positive g
      | Some (Implies sign), [g; h] => let implies := eqb sign positive in chain (negb implies) [read (negb implies) g; read implies h]
      | Some Let_, [variables; section; g] =>
          match locals_of variables with
          | Some xs => ForSome xs (All [formula_ (entering xs s) true section; formula_ (entering xs s) positive g])
          | None => wrong
          end
      | Some Dec, [variables; declared] =>
          let values := map value (one_or_many variables) in
          All [Atom (Typed types_on (repeat (type_in f declared) (length values))) values; chain positive []]
      | Some (Quantifies for_each sign), first :: rest => read_quantifier s wrong for_each (eqb sign positive) first rest
      | Some (Compares relation sign), [a; b] =>
          if (name =? "is") && is_definition b then Atom (Constraint positive "is") [value a; value b]
          else Atom (Constraint (eqb sign positive) relation) [sorted Integers (value a); sorted Integers (value b)]
      | _, _ => wrong
      end
  | _ => wrong
  end.

End Level.

Fixpoint term_at (depth : nat) (evaluated : place -> bool) (s : scope) (t : ast) : term :=
  match depth with
  | O => Apply (NoTerm (place_of t)) []
  | S depth => read_term (term_at depth) (formula_at depth evaluated) evaluated s t
  end
with formula_at (depth : nat) (evaluated : place -> bool) (s : scope) (positive : bool) (t : ast) : formula :=
  match depth with
  | O => Atom (NoFormula (place_of t)) []
  | S depth => read_formula (term_at depth) (formula_at depth evaluated) evaluated s positive t
  end.

Definition term_of (evaluated : place -> bool) (t : ast) : term := term_at (depth_of t) evaluated [] t.
Definition formula_of (evaluated : place -> bool) (positive : bool) (t : ast) : formula := formula_at (depth_of t) evaluated [] positive t.

End Reading.

Definition read_clause (f : file) (types_on : bool) (evaluated : place -> bool) (positive : bool) (c : ast * option ast) : clause :=
  let '(Ast owner _ arguments, goal) := c in
  {| heading := map (term_of f types_on owner evaluated) arguments;
     body := match goal with Some g => formula_of f types_on owner evaluated positive g | None => chain positive [] end |}.
