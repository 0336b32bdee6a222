(** The language with its sugar taken off: Reading.v leads here, and Meaning.v starts here. *)

From Setcert Require Export Syntax.

(** A shared variable belongs to the clause at this place, or at 0 to the goal. A lone [_] has its own place. *)
Inductive variable := Shared (name : string) (owner : place) | Local (name : string) (binder : place).

Definition same_variable (x y : variable) : {x = y} + {x <> y}.
Proof. decide equality; auto using Z.eq_dec, string_dec. Defined.

Inductive sort := Sets | Integers.

Inductive type :=
  | AnyType | IntType | StrType | Basic (name : string) | SetOf (t : type) | RelOf (t u : type)
  | Shaped (constructor : option string) (parts : list type)  (** a tuple, if there is no constructor *)
  | OneOf (cases : list type)
  | NoType (at_ : place).

Inductive arithmetic := Plus | Minus | Times | Div | Mod | Min | Max | Abs | Exact | Quot | Rem | Power.

Inductive function :=
  | Literal (z : Z) | Quoted (text : string) | Construct (at_ : place) (f : symbol)
  | NoElements | Elements | Interval | Product
  | As (s : sort)                             (** its argument, which must be of this sort *)
  | Arithmetic (o : arithmetic)
  | ResultOf (at_ : place) (constraint : string)
  | NoTerm (at_ : place).

Inductive atom_kind :=
  | Constraint (positive : bool) (name : string)
  | Call (at_ : place) (positive : bool) (name : string)
  | Typed (types_on : bool) (types : list type)
  | NoFormula (at_ : place).

Inductive control := Bind (x : variable) | ControlNil | ControlCell (first rest : control).

Inductive term :=
  | Var (at_ : place) (x : variable)
  | Apply (f : function) (arguments : list term)
  | Ris (c : control) (domain : term) (parameters : list variable) (element : term)
  | When (condition : formula) (t : term)          (** only in a [Ris] *)
  | Naming (x : variable) (t body : term)          (** only in a [Ris] *)
  | Collection (x : variable) (condition : formula)
with formula :=
  | Atom (r : atom_kind) (arguments : list term)
  | All (parts : list formula) | Any (parts : list formula)
  | Not (f : formula)                              (** true negation, which [neg] is not *)
  | ForSome (locals : list variable) (f : formula)
  | Quantifier (for_each : bool) (c : control) (domain : term) (f : formula).

Fixpoint bound_by (c : control) : list variable :=
  match c with Bind x => [x] | ControlNil => [] | ControlCell a b => bound_by a ++ bound_by b end.

(** The sorts that each constraint demands. Meaning.v has the claims. *)
Definition constraints : list (string * list (option sort)) :=
  let set := Some Sets in let int := Some Integers in let each sorts := map (fun name => (name, sorts)) in
  each [None] ["set"; "integer"; "pair"] ++ each [None; None] ["="] ++ each [None; set] ["in"] ++
  each [set] ["rel"; "pfun"; "seq"] ++ each [set; None; None] ["apply"; "applyTo"] ++
  each [set; set] ["subset"; "ssubset"; "disj"; "dom"; "ran"; "inv"; "id"; "dompf"; "tclosure"] ++
  each [set; int] ["size"; "smin"; "smax"; "sum"; "arr"; "total"] ++
  each [set; set; set] ["un"; "inters"; "diff"; "sdiff"; "comp"; "dres"; "dares"; "rres"; "rares"; "rimg"; "oplus"; "comppf"; "drespf"].

(** ["is"], ["=<"] and [">="] are not among them, since their arguments say what sorts they need. *)
Definition sorts_of (name : string) : list (option sort) := match entry name constraints with Some sorts => sorts | None => [] end.

(** What a formula or a term mentions, at any depth. *)
Inductive mention :=
  | Uses (at_ : place) (x : variable) (only_in_dec : bool) | Binds (x : variable)
  | Applies (f : function) | Relates (r : atom_kind) (arity : nat) | Gathers.

Fixpoint term_mentions (t : term) : list mention :=
  match t with
  | Var at_ x => [Uses at_ x false]
  | Apply f l => Applies f :: flat_map term_mentions l
  | Ris c d xs u => Gathers :: map Binds (bound_by c ++ xs) ++ term_mentions d ++ term_mentions u
  | When f u => mentions f ++ term_mentions u
  | Naming _ u w => term_mentions u ++ term_mentions w
  | Collection x f => Gathers :: Binds x :: mentions f
  end
with mentions (f : formula) : list mention :=
  match f with
  | Atom r l => Relates r (length l) :: map (fun m => match r, m with Typed _ _, Uses at_ x _ => Uses at_ x true | _, _ => m end) (flat_map term_mentions l)
  | All l | Any l => flat_map mentions l
  | Not g => mentions g
  | ForSome xs g => map Binds xs ++ mentions g
  | Quantifier _ c d g => map Binds (bound_by c) ++ term_mentions d ++ mentions g
  end.

(** The shared variables, each once, in the order of the tree. *)
Definition shared_variables (l : list mention) : list variable :=
  let uses := flat_map (fun m => match m with Uses at_ (Shared _ _ as x) _ => [(at_, x)] | _ => [] end) l in
  let fix insert use known := match known with
    | [] => [use]
    | other :: rest =>
        if (fst use <? fst other)%Z then use :: filter (fun o => if same_variable (snd o) (snd use) then false else true) known
        else if same_variable (snd other) (snd use) then known else other :: insert use rest
    end in
  map snd (fold_left (fun known use => insert use known) uses []).

Record clause := { heading : list term; body : formula }.

(** [negation] is the one clause with [neg] of its body, for a predicate whose [neg] is unfolded. *)
Record program := {
  clauses : signature -> list clause;
  negation : signature -> option clause;
  argument_types : signature -> list type }.
