(** The program that a file is for one question, and the formula that a goal is. *)

From Setcert Require Export Expressions.

Definition declared_types (f : file) : signature -> list type :=
  let heads := type_declarations typed_head f in
  fun p => match find (has_signature p) heads with Some (Ast _ _ types) => map (type_in f) types | None => [] end.

Definition constructors_in (t : ast) : list signature :=
  flat_map (fun part => match call_of ["sum"] part with
                        | Some [cases] => flat_map (fun c => unless_none (signature_of c)) (concat (unless_none (as_list cases)))
                        | _ => []
                        end) (subtrees t).

Definition constructors_of (i : item) : list signature :=
  flat_map constructors_in (map snd (type_name i) ++ typed_head i ++ match i with Clause _ _ (Some g) => [g] | _ => [] end).

Definition after (name : string) : string := (name ++ "_")%string.

Definition clause_mentions (c : clause) : list mention := flat_map term_mentions (heading c) ++ mentions (body c).
Definition callees (c : clause) : list signature :=
  flat_map (fun m => match m with Relates (Call _ _ name) arity => [(name, arity)] | _ => [] end) (clause_mentions c).

(** Whether the arguments fix the variables of a head, as they do not in [{X / A}] or [X + Y]. *)
Fixpoint matches_in_one_way (whole : list variable) (t : term) : bool :=
  match t with
  | Apply (Arithmetic _ | ResultOf _ _) _ =>
      forallb (fun m => match m with
                        | Uses _ x _ => existsb (fun y => if same_variable x y then true else false) whole
                        | Gathers | Applies (Elements | Interval | Product) => false
                        | _ => true
                        end) (term_mentions t)
  | Apply (Elements | Interval | Product) _ | Ris _ _ _ _ | Collection _ _ => false
  | Apply _ l => forallb (matches_in_one_way whole) l
  | _ => true
  end.

(** A clause has no local variables if each that is not in its head only gives a type to a bound namesake. *)
Definition without_locals (c : clause) : option clause :=
  let in_head := shared_variables (flat_map term_mentions (heading c)) in
  let said := mentions (body c) in
  let locals := filter (fun x => if in_dec same_variable x in_head then false else true) (shared_variables said) in
  let types_a_binder x :=
    existsb (fun m => match m with Binds y => name_of y =? name_of x | _ => false end) said &&
    forallb (fun m => match m with Uses _ y false => if same_variable x y then false else true | _ => true end) said in
  if forallb (matches_in_one_way (flat_map variable_in (heading c))) (heading c) && forallb types_a_binder locals
  then Some {| heading := heading c; body := ForSome locals (body c) |} else None.

(** [goals] have a say too: their expressions are evaluated by the same rules, and they may declare constructors. *)
Definition reading (f : file) (types_on : bool) (goals : list ast) : program * (ast -> formula) :=
  let types := declared_types f in
  let all := flat_map (fun i => match i with Clause _ h _ => unless_none (signature_of h) | _ => [] end) f in
  let predicates := fold_right (fun p seen => if existsb (same_signature p) seen then seen else p :: seen) [] all in
  let as_data := map (fun p => (p, map (read_clause f types_on (fun _ => false) true) (clauses_of f p))) predicates in
  let names := declared_names "parameters" f ++ declared_names "variables" f in
  let is_specification := types_on || existsb (fun i => match declaration ["variables"] i with Some [l] => if as_list l then if locals_of l then true else false else false | _ => false end) f in
  let constructors := flat_map constructors_of f ++ flat_map constructors_in goals in
  let owned := names ++ map after names in
  let evaluated := evaluated_by (
    flat_map (fun g => facts f is_specification constructors owned (formula_of f types_on 0 (fun _ => false) true g)) goals ++
    flat_map (fun '(p, l) => flat_map (clause_facts f is_specification constructors owned p (types p)) l) as_data) in
  let calls := flat_map (fun '(p, l) => map (pair p) (flat_map callees l)) as_data in
  let is_recursive p := existsb (same_signature p) (spread same_signature (length calls) calls (map snd (filter (fun c => same_signature p (fst c)) calls))) in
  let table := map (fun p => (p, map (read_clause f types_on evaluated true) (clauses_of f p))) predicates in
  ({| clauses p := match find (fun row => same_signature p (fst row)) table with Some row => snd row | None => [] end;
      negation p := match clauses_of f p with
                    | [c] => if is_recursive p then None else without_locals (read_clause f types_on evaluated false c)
                    | _ => None
                    end;
      argument_types p := if types_on then types p else [] |},
   formula_of f types_on 0 evaluated true).
