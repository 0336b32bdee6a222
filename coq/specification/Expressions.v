(** Which terms in the shape of an expression are evaluated, as docs/expressions.md says. The text is first read
    with all of them as data. Each clause then gives implications, and what follows from [Always] holds. *)

From Setcert Require Export Reading.

Inductive fact := Always | Evaluated (at_ : place) | UsedAs (s : sort) (x : variable) | Takes (s : sort) (p : signature) (position : nat).

Definition same_sort (a b : sort) : bool := match a, b with Sets, Sets | Integers, Integers => true | _, _ => false end.
Definition same_fact (a b : fact) : bool :=
  match a, b with
  | Always, Always => true
  | Evaluated p, Evaluated q => (p =? q)%Z
  | UsedAs s x, UsedAs t y => if same_variable x y then same_sort s t else false
  | Takes s p i, Takes t q j => same_signature p q && same_sort s t && (i =? j)%nat
  | _, _ => false
  end.

(** Where a term stands. An element is in a set or a list, or on the left of [in]. *)
Inductive spot := Free | Element | Required (s : sort) (condition : fact) | Operand (whole : place).

Definition requirement (here : spot) : list (sort * fact) :=
  match here with Required s condition => [(s, condition)] | Operand whole => [(Integers, Evaluated whole)] | _ => [] end.
Definition demanding (s : option sort) (condition : fact) : spot := match s with Some s => Required s condition | None => Free end.
Definition sort_of_type (t : type) : list sort := match t with IntType => [Integers] | SetOf _ | RelOf _ _ => [Sets] | _ => [] end.
Definition variable_in (t : term) : list variable := match t with Var _ x => [x] | _ => [] end.

Section Numbered.
Context {A B : Type} (each : nat -> A -> list B).
Fixpoint numbered (i : nat) (l : list A) : list B := match l with [] => [] | a :: rest => each i a ++ numbered (S i) rest end.
End Numbered.

Section Implications.
(** [constructors] are those of declared sum types. [owned] are the parameters and state variables, before and after. *)
Variables (f : file) (is_specification : bool) (constructors : list signature) (owned : list string).

Definition shape_of (t : term) : option function :=
  match t with Apply (Construct at_ (Named name)) l => shape f at_ name (length l) | _ => None end.
Definition evaluating (condition : fact) (t : term) : list (fact * fact) :=
  match t with Apply (Construct at_ _) _ => [(condition, Evaluated at_)] | _ => [] end.
Definition if_arithmetic (condition : fact) (t : term) := match shape_of t with Some (Arithmetic _) => evaluating condition t | _ => [] end.
Definition result_sort (t : term) : option sort :=
  match shape_of t with Some (ResultOf _ name) => last (sorts_of name) None | Some _ => Some Integers | None => Some Sets end.

(** An arithmetic term, its operands, theirs, and so on. *)
Fixpoint operands (t : term) : list term :=
  match shape_of t, t with Some (Arithmetic _), Apply _ l => t :: flat_map operands l | _, _ => [t] end.

Definition is_symbolic (t : term) : bool :=
  match t with
  | Apply (Quoted _) _ | Apply (Construct _ (Named _)) [] => true
  | Apply (Construct _ (Named name)) [_; _] => name =? ":"
  | _ => false
  end.
Definition fits_a_pair (t : term) : bool :=
  match shape_of t, t with Some (Arithmetic Minus), Apply _ [_; _] => true | Some _, _ | _, Apply (Literal _) _ => false | _, _ => true end.

(** In a specification: arithmetic on an atom or a string is data, and so is Prolog's pair [K-V]. *)
Definition free_arithmetic (here : spot) (t : term) : list (fact * fact) :=
  let parts := operands t in
  if existsb is_symbolic parts then []
  else match here, forallb fits_a_pair parts with
       | Operand _, _ => []
       | Element, true => flat_map (fun x => evaluating (UsedAs Integers x) t) (flat_map variable_in parts)
       | _, _ => evaluating Always t
       end.

(** In a specification: a call is a tag, unless one of its set arguments shows that it is none. *)
Definition shows_a_call (argument : term) : list fact :=
  match argument, shape_of argument with
  | Var _ x, _ => [if has_name (name_of x) owned then Always else UsedAs Sets x]
  | (Ris _ _ _ _ | Collection _ _ | Apply (NoElements | Elements | Interval | Product) _), _ | _, Some (ResultOf _ _) => [Always]
  | _, _ => []
  end.

Definition expression_facts (here : spot) (t : term) (name : string) (l : list term) : list (fact * fact) :=
  flat_map (fun '(s, condition) => if forallb (same_sort s) (unless_none (result_sort t)) then evaluating condition t else []) (requirement here) ++
  if negb is_specification || existsb (same_signature (name, length l)) constructors then []
  else match shape_of t with
       | Some (Arithmetic _) => free_arithmetic here t
       | _ => flat_map (fun '(s, argument) => match s with Some Sets => flat_map (fun c => evaluating c t) (shows_a_call argument) | _ => [] end)
                (combine (sorts_of name) l)
       end.

Definition atom_facts (r : atom_kind) (l : list term) : list (fact * fact) :=
  match r, l with
  | Constraint _ name, [a; b] =>
      let beside u w := flat_map (fun x => if_arithmetic (UsedAs Integers x) w) (variable_in u) in
      if name =? "is" then evaluating Always a ++ evaluating Always b else if name =? "=" then beside a b ++ beside b a else []
  | Call _ _ name, _ =>
      numbered (fun i t => let takes s := Takes s (name, length l) i in
        if_arithmetic (takes Integers) t ++ flat_map (fun x => map (fun s => (takes s, UsedAs s x)) [Sets; Integers]) (variable_in t)) 0 l
  | Typed _ types, _ => flat_map (fun '(declared, t) => map (fun '(s, x) => (Always, UsedAs s x)) (list_prod (sort_of_type declared) (variable_in t))) (combine types l)
  | _, _ => []
  end.

Definition argument_spot (r : atom_kind) (l : list term) (i : nat) : spot :=
  match r with
  | Constraint _ name =>
      if (name =? "in") && (i =? 0)%nat then Element
      else demanding (if name =? "is" then hd None (map result_sort (tl l)) else nth i (sorts_of name) None) Always
  | _ => Free
  end.

Definition part_spot (t : term) (i : nat) : spot :=
  match t, shape_of t with
  | Apply (As s) _, _ => Required s Always
  | Apply Elements _, _ => Element
  | Apply (Construct _ Cons) _, _ => if (i =? 0)%nat then Element else Free
  | Apply (Construct at_ _) _, Some (Arithmetic _) => Operand at_
  | _, Some (ResultOf at_ name) => demanding (nth i (sorts_of name) None) (Evaluated at_)
  | _, _ => Free
  end.

Fixpoint term_facts (here : spot) (t : term) : list (fact * fact) :=
  match t with
  | Var _ x => map (fun '(s, condition) => (condition, UsedAs s x)) (requirement here)
  | Apply g l =>
      match g, shape_of t with Construct _ (Named name), Some _ => expression_facts here t name l | _, _ => [] end ++
      numbered (fun i => term_facts (part_spot t i)) 0 l
  | Ris _ d _ u => term_facts Free d ++ term_facts Element u
  | When g u => facts g ++ term_facts here u
  | Naming _ u w => term_facts Free u ++ term_facts here w
  | Collection _ g => facts g
  end
with facts (g : formula) : list (fact * fact) :=
  match g with
  | Atom r l => atom_facts r l ++ numbered (fun i => term_facts (argument_spot r l i)) 0 l
  | All l | Any l => flat_map facts l
  | Not h | ForSome _ h => facts h
  | Quantifier _ _ d h => term_facts Free d ++ facts h
  end.

Definition clause_facts (p : signature) (types : list type) (c : clause) : list (fact * fact) :=
  facts (body c) ++
  numbered (fun i t =>
    let used s := hd (Takes s p i) (map (UsedAs s) (variable_in t)) in
    term_facts Free t ++ map (fun s => (used s, Takes s p i)) [Sets; Integers] ++
    map (fun s => (Always, used s)) (sort_of_type (nth i types AnyType))) 0 (heading c).

End Implications.

Definition evaluated_by (implications : list (fact * fact)) : place -> bool :=
  let holding := spread same_fact (length implications) implications [Always] in
  let places := flat_map (fun a => match a with Evaluated at_ => [at_] | _ => [] end) holding in
  fun at_ => existsb (Z.eqb at_) places.
