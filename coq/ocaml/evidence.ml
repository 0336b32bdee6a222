(* Decodes the evidence of a certificate. The theorems hold of any evidence, so a fault here can only cost a
   rejection. It refuses ill-formed terms only so that the two checkers accept the same files. *)

open Op
open Refutation
open Wire

type node = Shared.node

let damaged () = refuse "the file is damaged"
let natural (i : input) : Z.t = Z.of_int (number i)
let pair (first : input -> 'a) (second : input -> 'b) (i : input) : 'a * 'b = let a = first i in (a, second i)

let integer (i : input) : Z.t =
  let bytes = text i in
  if String.length bytes mod 2 = 1 then Z.neg (Z.of_bits bytes) else Z.of_bits bytes

let name (i : input) : string =
  let name = text i in
  try ignore (Lexer.characters [] (Lexing.from_string name)); name with Lexer.Wrong _ -> damaged ()

let entry (table : 'a array) (position : int) : 'a =
  if position < Array.length table then table.(position) else refuse "it refers to something that it lacks"

let is_formula (t : node) : bool = Semantics.is_formula t
let is_closed (t : node) : bool = Z.sign (Shared.loose t) = 0

(* How to build a node from its arguments, which of these are formulas, and how many there may be. *)
type operator = { build : node list -> node; takes_formula : int -> bool; takes_count : int -> bool }

let witness (position : Z.t) (arguments : node list) : node =
  let existential = List.hd arguments in
  if not (is_closed existential) then refuse "it has the witness of an open formula";
  match as_exists existential with
  | Some ((count, body)) -> Shared.make (KBinder (count, BWitness position), [ body ])
  | None -> Shared.make (KBinder (Z.zero, BWitness position), arguments)

let operator (symbols : string array) (integers : Z.t array) (i : input) : operator =
  let on_values takes_count op = { build = Building.make op; takes_formula = (fun _ -> false); takes_count } in
  let exactly count = on_values (( = ) count) and any = on_values (fun _ -> true) in
  let on_formulas operator = { operator with takes_formula = (fun _ -> true) } in
  let symbol () = entry symbols (number i) in
  let below bits = let z = natural i in if Z.numbits z <= bits then z else refuse "a number in it is past the limit" in
  match number i with
  | 0 -> exactly 0 (KVar (below 30))
  | 1 -> exactly 0 (KBound (below 20))
  | 2 -> { (on_formulas (exactly 1 (KTest TNot))) with build = witness (natural i) }
  | 3 -> exactly 0 (KInt (entry integers (number i)))
  | 4 -> exactly 0 (KStr (symbol ()))
  | 5 -> any (KTree (Named (symbol ())))
  | 6 -> exactly 0 (KTree Nil)
  | 7 -> exactly 2 (KTree Cons)
  | 8 -> exactly 0 (KSet SEmpty)
  | 9 -> on_values (( <= ) 2) (KSet SListed)
  | 10 -> { (exactly 2 (KBinder (below 20, BRis))) with takes_formula = ( = ) 0 }
  | 11 -> exactly 2 (KSet SInterval)
  | 12 -> exactly 2 (KSet SProduct)
  | 13 -> exactly 2 (KSet SUnion)
  | 14 -> exactly 2 (KSet SInter)
  | 15 -> exactly 2 (KSet SMinus)
  | 16 -> exactly 1 (KSet SDomain)
  | 17 -> exactly 1 (KSet SRange)
  | 18 -> exactly 2 (KSet SImage)
  | 19 -> exactly 1 (KSet SConverse)
  | 20 -> exactly 1 (KSet SIdentity)
  | 21 -> exactly 2 (KSet SCompose)
  | 22 -> exactly 2 (KSet SKeepDomain)
  | 23 -> exactly 2 (KSet SDropDomain)
  | 24 -> exactly 2 (KSet SKeepRange)
  | 25 -> exactly 2 (KSet SDropRange)
  | 26 -> any (KNum ZAdd)
  | 27 -> exactly 2 (KNum ZSub)
  | 28 -> exactly 2 (KNum ZMul)
  | 29 -> exactly 2 (KNum ZDiv)
  | 30 -> exactly 2 (KNum ZMod)
  | 31 -> exactly 1 (KNum ZCard)
  | 32 -> exactly 1 (KNum ZTotal)
  | 33 -> exactly 2 (KNum ZOccurs)
  | 34 -> exactly 1 (KNum ZRank)
  | 35 -> exactly 0 (KTest TAnd)
  | 36 -> on_formulas (any (KTest TAnd))
  | 37 -> on_formulas (exactly 1 (KBinder (below 20, BExists)))
  | 38 -> exactly 2 (KTest TEq)
  | 39 -> exactly 2 (KTest TIn)
  | 40 -> exactly 2 (KTest TLe)
  | 41 -> exactly 1 (KTest (TIs (entry [| IsSet; IsInteger; IsString; IsTree |] (number i))))
  | 42 -> exactly 1 (KTest TPair)
  | 43 -> any (KTest (TClaim (symbol ())))
  | 44 -> any (KTest (TCall (true, symbol ())))
  | 45 -> any (KTest (TCall (false, symbol ())))
  | 46 -> refuse "a term in it has no logical meaning"
  | 47 -> exactly 1 (KSet SClosure)
  | 48 -> exactly 1 (KNum ZTally)
  | _ -> damaged ()

(* A reference is twice a position, plus 1 for a negation. *)
let look_up (nodes : node array) (known : int) (reference : int) : node =
  if reference / 2 >= known then refuse "a term is missing";
  let t = nodes.(reference / 2) in
  if reference mod 2 = 0 then t else if is_formula t then Building.neg t else refuse "a value is negated"

(* Reads the pool, and gives the readers of a term and of a rule's name. *)
let pool (i : input) : (input -> node) * (input -> string) =
  let table read = Array.of_list (list read i) in
  let symbols = table name in
  let integers = table integer in
  let rules = table name in
  let operators = table (pair (operator symbols integers) number) in
  let references = table number in
  let nodes = Array.make (Array.length operators) Building.top and used = ref 0 in
  operators |> Array.iteri (fun position (operator, count) ->
    if count > Array.length references - !used then refuse "the arguments of a term are missing";
    let arguments = List.init count (fun k -> look_up nodes position references.(!used + k)) in
    let fits = List.mapi (fun k t -> operator.takes_formula k = is_formula t) arguments in
    if not (operator.takes_count count && List.for_all Fun.id fits) then refuse "the arguments of a term do not fit its operator";
    used := !used + count;
    nodes.(position) <- operator.build arguments);
  let term i =
    let t = look_up nodes (Array.length nodes) (number i) in
    if is_closed t then t else refuse "the proof names a term with an unbound variable" in
  (term, fun i -> entry rules (number i))

let merge (term : input -> node) (i : input) : Equality.merge =
  match number i with
  | 0 -> let a, b = pair term term i in Congruent (a, b)
  | 1 -> let a, b = pair term term i in Injective (a, b)
  | 2 -> Reflexive_ (term i)
  | 3 -> let test, example = pair term term i in Sorted (test, example)
  | _ -> damaged ()

let step (term : input -> node) (rule : input -> string) (i : input) : step =
  let value i = let t = term i in if is_formula t then refuse "a formula stands for a value" else t in
  let with_term second step = let t = term i in step t (second i) in
  match number i with
  | 0 -> ByGoal
  | 1 -> Resolve (list (fun i -> Z.succ (natural i)) i)
  | 2 -> with_term natural (fun t position -> Conjunct (t, position))
  | 3 -> Conjunction (term i)
  | 4 -> Unfold (term i)
  | 5 -> with_term (list value) (fun t values -> Instance_ (t, values))
  | 6 -> Witness (term i)
  | 7 -> let name, backwards = pair rule flag i in Rule (name, backwards, list value i)
  | 8 -> with_term natural (fun t position -> ListedMember (t, position))
  | 9 -> with_term value (fun t x -> ListedTail (t, x))
  | 10 -> with_term value (fun t x -> ListedCases (t, x))
  | 11 -> with_term (list value) (fun t values -> RisIntro (t, values))
  | 12 -> with_term value (fun t x -> RisElim (t, x))
  | 13 -> RisSize (term i)
  | 14 ->
      let assumed, merges = pair (list term) (list (merge term)) i in
      let a, b = pair term term i in
      ByEquality (assumed, merges, a, b)
  | 15 -> with_term natural (fun t position -> Rank (t, position))
  | 16 -> Farkas (list (pair term integer) i)
  | 17 -> Count (list (pair value integer) i)
  | 18 -> Evaluate (term i)
  | 19 -> Given (natural i)
  | _ -> damaged ()

let decode (i : input) : Verdicts.evidence =
  if number i <> 0 then refuse "the evidence is of the wrong kind for the question";
  let term, rule = pool i in
  let steps = list (step term rule) in
  let hint i : Verdicts.hint = match number i with 0 -> Witnesses (list term i) | 1 -> Refuted (steps i) | _ -> damaged () in
  let evidence : Verdicts.evidence =
    match number i with
    | 0 -> ByRefutation (steps i)
    | 1 -> let values, hints = pair (list term) (list (pair term hint)) i in ByModel (values, hints)
    | 2 -> refuse "it is a derivation of all answers, which only setcert-check checks"
    | _ -> damaged () in
  if i.next < String.length i.bytes then refuse "the file goes on after the end of the certificate";
  evidence
