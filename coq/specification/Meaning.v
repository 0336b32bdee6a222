(** What terms, formulas, types and users' predicates mean. Universe.v has the values. *)

From Setcert Require Export Programs.
From Setcert Require Textbook.

Definition valuation := variable -> value.
Definition varies (xs : list variable) (rho rho' : valuation) : Prop := forall x, ~ In x xs -> rho' x = rho x.
Definition giving (x : variable) (v : value) (rho : valuation) : valuation := fun y => if same_variable y x then v else rho y.

(** Each value has its own property. *)
Definition each : list (value -> Prop) -> list value -> Prop := Forall2 (fun P v => P v).
Definition is_set_of (P : value -> Prop) (v : value) : Prop := is_set v /\ forall x, mem x v <-> P x.
Definition has_sort (s : sort) (v : value) : Prop := match s with Sets => is_set v | Integers => is_integer v end.

(** * Types *)

Fixpoint has_type (t : type) (v : value) : Prop :=
  match t with
  | AnyType => True
  | IntType => is_integer v
  | StrType => is_string v
  | Basic name => exists x, v = compound (Named ":") [compound (Named name) []; x]
  | SetOf t => is_set v /\ forall x, mem x v -> has_type t x
  | RelOf t u => is_set v /\ forall p, mem p v -> exists x y, p = vpair x y /\ has_type t x /\ has_type u y
  | Shaped constructor parts =>
      exists l, each (map has_type parts) l /\ v = match constructor with Some name => compound (Named name) l | None => fold_right vcons vnil l end
  | OneOf cases => Exists (fun P => P v) (map has_type cases)
  | NoType _ => False
  end.

Definition have_types (types : list type) (l : list value) : Prop := Forall (fun p => has_type (fst p) (snd p)) (combine types l).

(** * Constraints *)

Definition claims (a b c : value) : list (string * Prop) :=
  [("=", a = b); ("is", a = b); ("=<", num a <= num b); (">=", num b <= num a); ("in", mem a b);
   ("set", is_set a); ("integer", is_integer a); ("pair", is_pair a);
   ("subset", Textbook.subset a b); ("ssubset", Textbook.ssubset a b); ("disj", Textbook.disj a b);
   ("un", Textbook.un a b c); ("inters", Textbook.inters a b c); ("diff", Textbook.diff a b c); ("sdiff", Textbook.sdiff a b c);
   ("size", Textbook.size a b); ("smin", Textbook.smin a b); ("smax", Textbook.smax a b); ("sum", Textbook.sum a b);
   ("rel", Textbook.rel a); ("pfun", Textbook.pfun a); ("dom", Textbook.dom a b); ("ran", Textbook.ran a b);
   ("inv", Textbook.inv a b); ("id", Textbook.id a b); ("comp", Textbook.comp a b c);
   ("dres", Textbook.dres a b c); ("dares", Textbook.dares a b c); ("rres", Textbook.rres a b c); ("rares", Textbook.rares a b c);
   ("rimg", Textbook.rimg a b c); ("oplus", Textbook.oplus a b c); ("apply", Textbook.apply a b c); ("applyTo", Textbook.applyTo a b c);
   ("dompf", Textbook.dompf a b); ("comppf", Textbook.comppf a b c); ("drespf", Textbook.drespf a b c);
   ("arr", Textbook.arr a b); ("seq", Textbook.seq a); ("tclosure", Textbook.tclosure a b); ("total", Textbook.total a b)].

(** The sort condition, and the claim or else its negation. *)
Definition constrains (positive : bool) (name : string) (l : list value) : Prop :=
  Forall (fun p => match fst p with Some s => has_sort s (snd p) | None => True end) (combine (sorts_of name) l) /\
  match entry name (claims (nth 0 l vnil) (nth 1 l vnil) (nth 2 l vnil)) with
  | Some claim => if positive then claim else ~ claim
  | None => False
  end.

(** * Terms *)

Definition computes (o : arithmetic) (x y z : Z) : Prop :=
  match o with
  | Plus => z = x + y | Minus => z = x - y | Times => z = x * y
  | Min => z = Z.min x y | Max => z = Z.max x y | Abs => z = Z.abs y
  | Div => y <> 0 /\ z = x / y | Mod => y <> 0 /\ z = x mod y
  | Quot => y <> 0 /\ z = Z.quot x y | Rem => y <> 0 /\ z = Z.rem x y
  | Exact => y <> 0 /\ z * y = x
  | Power => if (0 <=? y)%Z then z = x ^ y else z * x ^ (- y) = 1
  end.

Definition gives (f : function) (l : list value) (v : value) : Prop :=
  match f, l with
  | Literal z, _ => v = vint z
  | Quoted text, _ => v = vstring text
  | Construct _ symbol, _ => v = compound symbol l
  | NoElements, _ => is_set_of (fun _ => False) v
  | Elements, _ => is_set_of (fun x => In x (removelast l) \/ mem x (last l vnil)) v
  | Interval, [low; high] => is_set_of (fun x => is_integer x /\ num low <= num x <= num high) v
  | Product, [a; b] => is_set_of (fun p => exists x y, p = vpair x y /\ mem x a /\ mem y b) v
  | As s, [a] => has_sort s a /\ v = a
  | Arithmetic o, [a; b] => is_integer a /\ is_integer b /\ exists z, computes o (num a) (num b) z /\ v = vint z
  | ResultOf _ name, _ => constrains true name (l ++ [v])
  | _, _ => False
  end.

Fixpoint control_value (rho : valuation) (c : control) : value :=
  match c with Bind x => rho x | ControlNil => vnil | ControlCell a b => vcons (control_value rho a) (control_value rho b) end.

(** * Formulas *)

(** Where each of the user's predicates holds. *)
Definition interpretation := string -> list value -> Prop.

Section Formulas.
(** [settled true] is what a call means under a negation or in a set, and [settled false] what [neg] of a call
    means. Any other call means [now]. The three are kept apart so that recursion can be defined below. *)
Variable settled : bool -> interpretation.

Definition relates (now : interpretation) (r : atom_kind) (l : list value) : Prop :=
  match r with
  | Constraint positive name => constrains positive name l
  | Call _ positive name => if positive then now name l else settled false name l
  | Typed _ types => have_types types l
  | NoFormula _ => False
  end.

(** A term has no value where it is ill-formed or a call in it has no result. An atom with such a term is false. *)
Fixpoint evaluates (rho : valuation) (t : term) (v : value) : Prop :=
  match t with
  | Var _ x => v = rho x
  | Apply f arguments => exists l, each (map (evaluates rho) arguments) l /\ gives f l v
  | Ris c domain parameters element =>
      exists D, evaluates rho domain D /\
      is_set_of (fun x => exists rho', varies (bound_by c ++ parameters) rho rho' /\ mem (control_value rho' c) D /\ evaluates rho' element x) v
  | When condition u => satisfies (settled true) rho condition /\ evaluates rho u v
  | Naming x u rest => exists w, evaluates rho u w /\ evaluates (giving x w rho) rest v
  | Collection x condition => is_set_of (fun y => satisfies (settled true) (giving x y rho) condition) v
  end
with satisfies (now : interpretation) (rho : valuation) (f : formula) : Prop :=
  match f with
  | Atom (Typed false _) _ => True
  | Atom r arguments => exists l, each (map (evaluates rho) arguments) l /\ relates now r l
  | All parts => Forall id (map (satisfies now rho) parts)
  | Any parts => Exists id (map (satisfies now rho) parts)
  | Not g => ~ satisfies (settled true) rho g
  | ForSome locals g => exists rho', varies locals rho rho' /\ satisfies now rho' g
  | Quantifier for_each c domain g =>
      let at_element x := exists rho', varies (bound_by c) rho rho' /\ x = control_value rho' c /\ satisfies now rho' g in
      exists D, evaluates rho domain D /\ if for_each then forall x, mem x D -> at_element x else exists x, mem x D /\ at_element x
  end.

Definition matches (rho : valuation) (c : clause) (l : list value) : Prop := each (map (evaluates rho) (heading c)) l.
Definition applies (now : interpretation) (c : clause) (l : list value) : Prop := exists rho, matches rho c l /\ satisfies now rho (body c).

(** * Users' predicates *)

Variable P : program.

Definition some_clause (now : interpretation) : interpretation := fun name l => exists c, In c (clauses P (name, length l)) /\ applies now c l.

(** The least relations that are closed under the clauses. *)
Definition least : interpretation :=
  fun name l => forall closed : interpretation, (forall name l, some_clause closed name l -> closed name l) -> closed name l.

Definition denied : interpretation :=
  fun name l => match negation P (name, length l) with
                | Some c => ~ (exists rho, matches rho c l) \/ applies (settled true) c l
                | None => ~ settled true name l
                end.

End Formulas.

(** Each stage settles one more level of negation. Recursion through a negation would never settle: the checker refuses it. *)
Fixpoint stage (P : program) (k : nat) (positive : bool) : interpretation :=
  match k with O => fun _ _ => False | S k => if positive then least (stage P k) P else denied (stage P k) P end.

Definition meaning (P : program) (positive : bool) : interpretation :=
  fun name l => exists k, forall j, (k <= j)%nat -> stage P j positive name l.

(** * Goals *)

(** A goal's own calls, outside any negation, also demand the declared types of their arguments. *)
Definition typed_call (P : program) : interpretation :=
  fun name l => have_types (argument_types P (name, length l)) l /\ meaning P true name l.

Definition solves (P : program) (goal : formula) (rho : valuation) : Prop := satisfies (meaning P) (typed_call P) rho goal.

Definition is_solution (f : file) (types_on : bool) (goal : ast) (rho : valuation) : Prop :=
  let (P, read) := reading f types_on [goal] in solves P (read goal) rho.

(** A value as the checker prints it. *)
Inductive datum := DInteger (z : Z) | DString (text : string) | DTree (f : symbol) (parts : list datum) | DSet (runs : list (Z * Z)) (others : list datum).

Fixpoint shows (d : datum) (v : value) : Prop :=
  match d with
  | DInteger z => v = vint z
  | DString text => v = vstring text
  | DTree f parts => exists l, each (map shows parts) l /\ v = compound f l
  | DSet runs others =>
      exists l, each (map shows others) l /\ is_set_of (fun x => (exists z, x = vint z /\ exists r, In r runs /\ fst r <= z <= snd r) \/ In x l) v
  end.
