(* Values, types and causes as text, and text that a terminal or a reader of JSON takes as it is. *)

let joined (show : 'a -> string) (l : 'a list) : string = String.concat "," (List.map show l)
let replacing (change : int -> string option) (text : string) : string =
  let characters = try Lexer.characters [] (Lexing.from_string text) with Lexer.Wrong _ -> [ String.escaped text ] in
  String.concat "" (List.map (fun c -> Option.value (change (Z.to_int (Lexer.code c))) ~default:c) characters)

(* Control characters, line separators and changes of direction *)
let is_active (c : int) : bool = List.exists (fun (low, high) -> low <= c && c <= high) [ (0, 31); (127, 159); (0x200e, 0x200f); (0x2028, 0x202e); (0x2066, 0x2069) ]
let in_quotes (mark : char) : string -> string = fun text ->
  let escape c = if is_active c then Some (Printf.sprintf "\\u%04x" c) else if c = Char.code mark || c = 92 then Some (Printf.sprintf "\\%c" (Char.chr c)) else None in
  Printf.sprintf "%c%s%c" mark (replacing escape text) mark

(* The later lines of a text are marked, so that none can pass for a result. *)
let printable : string -> string = replacing (fun c -> if c = 10 then Some "\n  | " else if c <> 9 && is_active c then Some (Printf.sprintf "\\u{%x}" c) else None)
let atom (name : string) : string = if Str.string_match (Str.regexp "[a-z][a-zA-Z0-9_]*") name 0 && Str.match_end () = String.length name then name else in_quotes '\'' name
let call (name : string) (show : 'a -> string) (parts : 'a list) : string = if parts = [] then atom name else atom name ^ "(" ^ joined show parts ^ ")"

let rec datum : Meaning.datum -> string = function
  | DInteger z -> Z.to_string z
  | DString text -> in_quotes '"' text
  | DTree (Named name, parts) -> call name datum parts
  | DTree (Cons, [ first; rest ]) -> "[" ^ datum first ^ after_first rest
  | DTree (_, _) -> "[]"
  | DSet (runs, others) ->
      let run (low, high) = if Z.(high - low > ~$32) then [ Z.to_string low ^ ".." ^ Z.to_string high ] else List.init (Z.to_int (Z.sub high low) + 1) (fun k -> Z.(to_string (low + ~$k))) in
      "{" ^ String.concat "," (List.concat_map run runs @ List.map datum others) ^ "}"
and after_first : Meaning.datum -> string = function DTree (Nil, _) -> "]" | DTree (Cons, [ a; rest ]) -> "," ^ datum a ^ after_first rest | tail -> "|" ^ datum tail ^ "]"

let rec type_ : Language.coq_type -> string = function
  | AnyType | NoType _ -> "_" | IntType -> "int" | StrType -> "str" | Basic name -> atom name
  | SetOf t -> call "set" type_ [ t ] | RelOf (t, u) -> call "rel" type_ [ t; u ] | OneOf cases -> "sum([" ^ joined type_ cases ^ "])"
  | Shaped (Some name, parts) -> call name type_ parts | Shaped (None, parts) -> "[" ^ joined type_ parts ^ "]"

let fault : Verdicts.fault -> string = function
  | Unreadable at -> Loader.located at ^ ": this has no logical meaning"
  | Undefined at -> Loader.located at ^ ": this predicate has no clause"
  | RecursionThroughNegation -> "a predicate depends on its own negation"
  | NotElaborated -> "the question cannot be put to the kernel: a set in it may be infinite, or an exponent is no constant"
  | WrongStep number -> "step " ^ Z.to_string (Z.pred number) ^ " is wrong, or is missing"
  | NoValues -> "the model does not have one value for each variable"
  | FalseModel -> "the model makes the goal false"
  | NotEvaluated -> "the goal cannot be evaluated on the model"

let refusal : Audit.refusal -> string = function
  | HeadsDisagree (name, _) -> name ^ " has no clause, or its clauses disagree on their arguments"
  | WrongArguments -> "an axiom, an invariant or an initial state has an argument that it may not have"
  | NestedVariable (name, _) -> name ^ " has a parameter or a state variable inside an argument"
  | TypesDisagree name -> name ^ " is declared with two types"
  | NameTwice name -> name ^ " is declared twice"
  | NoMeaning why -> fault why
