(** The syntax tree of a file, and what the file declares. *)

From Setcert Require Export Universe.
From Coq Require Export Bool.
Open Scope Z_scope.
Open Scope string_scope.
Open Scope list_scope.

(** The parser numbers the nodes from 1, each before its parts. No two have the same place. *)
Definition place := Z.

Inductive label :=
  | AVariable (name : string) | AnInteger (z : Z) | AString (text : string)
  | AName (name : string)     (** an atom, a compound, or an operator with its operands *)
  | EmptyList | ListCell      (** [[]] and [[H | T]] *)
  | EmptySet | Listing        (** [{}], and [{a,b / S}] with its tail as the last part *)
  | SuchThat                  (** [{X : G}] *)
  | Ampersands | Ors.         (** chains of [&] and of [or] *)

Inductive ast := Ast (at_ : place) (top : label) (parts : list ast).

Inductive item :=
  | Clause (in_library : bool) (head : ast) (body : option ast)
  | Directive (command : ast)
  | Query (goal : ast).

(** With its includes spliced in. *)
Definition file := list item.

(** * Lists *)

Definition has_name (name : string) (names : list string) : bool := existsb (String.eqb name) names.

Fixpoint entry {A} (name : string) (table : list (string * A)) : option A :=
  match table with [] => None | (known, a) :: rest => if name =? known then Some a else entry name rest end.

Definition unless_none {A} (a : option A) : list A := match a with Some a => [a] | None => [] end.

(** All that [edges] lead to from [known], and [known] itself. *)
Fixpoint spread {A} (same : A -> A -> bool) (rounds : nat) (edges : list (A * A)) (known : list A) : list A :=
  match rounds, partition (fun edge => existsb (same (fst edge)) known) edges with
  | S rounds, ((_ :: _) as followed, others) => known ++ spread same rounds others (map snd followed)
  | _, _ => known
  end.

(** * Trees *)

Definition place_of (t : ast) : place := let (at_, _, _) := t in at_.
Definition as_call (t : ast) : option (string * list ast) := match t with Ast _ (AName name) parts => Some (name, parts) | _ => None end.
Definition as_variable (t : ast) : option string := match t with Ast _ (AVariable name) _ => Some name | _ => None end.

(** The arguments of a compound whose name is one of these. *)
Definition call_of (names : list string) (t : ast) : option (list ast) :=
  match as_call t with Some (name, parts) => if has_name name names then Some parts else None | None => None end.

Fixpoint as_list (t : ast) : option (list ast) :=
  match t with
  | Ast _ EmptyList _ => Some []
  | Ast _ ListCell [first; rest] => option_map (cons first) (as_list rest)
  | _ => None
  end.
Definition one_or_many (t : ast) : list ast := match as_list t with Some l => l | None => [t] end.
Definition variables_among (l : list ast) : list string := flat_map (fun t => unless_none (as_variable t)) l.

Fixpoint subtrees (t : ast) : list ast := let (_, _, parts) := t in t :: flat_map subtrees parts.
Fixpoint depth_of (t : ast) : nat := let (_, _, parts) := t in S (list_max (map depth_of parts)).
Fixpoint conjuncts_of (t : ast) : list ast := match t with Ast _ Ampersands parts => flat_map conjuncts_of parts | _ => [t] end.

(** * Declarations *)

Definition signature := (string * nat)%type.
Definition same_signature (p q : signature) : bool := (fst p =? fst q) && (snd p =? snd q)%nat.
Definition signature_of (t : ast) : option signature := option_map (fun '(name, parts) => (name, length parts)) (as_call t).
Definition has_signature (p : signature) (t : ast) : bool := existsb (same_signature p) (unless_none (signature_of t)).

(** The arguments of a fact or a directive with one of these names. *)
Definition declaration (names : list string) (i : item) : option (list ast) :=
  match i with Clause _ t None | Directive t => call_of names t | _ => None end.

Definition says (word : string) (i : item) : bool :=
  match i with Directive t => existsb (has_signature (word, O)) (conjuncts_of t) | _ => false end.

Definition type_name (i : item) : list (string * ast) :=
  match declaration ["def_type"; "dec_type"] i with Some [Ast _ (AName name) _; t] => [(name, t)] | _ => [] end.
Definition typed_head (i : item) : list ast :=
  match declaration ["dec_p_type"; "dec_pp_type"] i with Some [head] => [head] | _ => [] end.

(** Those that count, the latest first. *)
Definition type_declarations {A} (which : item -> list A) (f : file) : list A :=
  fold_left (fun earlier i => which i ++ if says "reset_types" i then [] else earlier) f [].

Definition declared_names (keyword : string) (f : file) : list string :=
  flat_map (fun i => match declaration [keyword] i with Some [names] => variables_among (one_or_many names) | _ => [] end) f.

Definition clause_of (p : signature) (library : bool) (i : item) : list (ast * option ast) :=
  match i with
  | Clause l head body => if has_signature p head && eqb l library then if type_name i then if typed_head i then [(head, body)] else [] else [] else []
  | _ => []
  end.

(** A user's predicate replaces the library's. A type declaration is no clause. *)
Definition clauses_of (f : file) (p : signature) : list (ast * option ast) :=
  match flat_map (clause_of p false) f with [] => flat_map (clause_of p true) f | own => own end.
Definition defines (f : file) (p : signature) : bool := if clauses_of f p then false else true.

Definition types_after (on : bool) (i : item) : bool := says "type_check" i || on && negb (says "notype_check" i).

(** Each goal, with whether types are on there. *)
Fixpoint goals_of (on : bool) (f : file) : list (ast * bool) :=
  match f with
  | [] => []
  | Query goal :: rest => (goal, on) :: goals_of on rest
  | i :: rest => goals_of (types_after on i) rest
  end.
