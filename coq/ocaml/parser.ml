(* From tokens to syntax trees. Until Loader numbers them, the place of a tree is its position in the text. *)

open Lexer
open Syntax

type operator = { name : string; priority : int; kind : string (* as in Prolog: xfy, fx, yf... *) }

let built_in : operator list =
  List.concat_map (fun (priority, kind, names) -> List.map (fun name -> { name; priority; kind }) (String.split_on_char ' ' names))
    [ (1100, "xfy", ";"); (1050, "xfy", "->"); (1000, "xfy", ","); (990, "xfy", ">>"); (980, "xfy", "implies nimplies");
      (970, "xfx", "or"); (950, "xfx", "&"); (900, "fy", {|neg naf \+|}); (800, "xf", "!"); (650, "yfx", "with"); (500, "yfx", "+ -");
      (700, "xfx", {|= neq in nin is < =< > >= =:= =\= == \== \= @< @> @=< @>= =..|}); (400, "yfx", {|* div mod / // rem xor << \|});
      (350, "xfy", ":"); (200, "xfx", "**"); (200, "xfy", "^"); (200, "fy", "- +") ]

let fixity (kind : string) : [ `Prefix | `Infix | `Postfix ] = if kind.[0] = 'f' then `Prefix else if String.length kind = 3 then `Infix else `Postfix
let find (declared : operator list) wanted (name : string) : operator option =
  List.find_opt (fun o -> o.name = name && fixity o.kind = wanted) (built_in @ declared)
let left (o : operator) : int = if o.kind.[0] = 'y' then o.priority else o.priority - 1
let right (o : operator) : int = if String.ends_with ~suffix:"y" o.kind then o.priority else o.priority - 1

(* The next token runs from [start] to [stop], and the one before it ended at [before]. *)
type state = { text : string; input : Lexing.lexbuf; declared : operator list; mutable in_prolog : bool;
  mutable token : token; mutable start : int; mutable stop : int; mutable before : int }

let advance (s : state) : unit =
  s.input.lex_curr_pos <- s.stop;
  (s.token <- try token (List.map (fun o -> o.name) s.declared) s.in_prolog s.input
     with Failure _ | Invalid_argument _ | Z.Overflow -> wrong s.input "this is no number, character or escape that the verified checker knows");
  s.before <- s.stop; s.start <- s.input.lex_start_pos; s.stop <- s.input.lex_curr_pos

let eat (s : state) (token : token) : bool = s.token = token && (advance s; true)
let expected (s : state) (what : string) = raise (Wrong (s.start, "expected " ^ what))
let close (s : state) (mark : char) : unit = if not (eat s (Mark mark)) then expected s (Printf.sprintf "an operator or `%c`" mark)
let followed_by (s : state) (marks : string) : bool = s.stop < String.length s.text && String.contains marks s.text.[s.stop]
let node (at : int) (top : label) (parts : ast list) : ast = Ast (Z.of_int at, top, parts)
let list (at : int) (parts : ast list) (tail : ast option) : ast =
  List.fold_right (fun part rest -> node at ListCell [ part; rest ]) parts (Option.value tail ~default:(node at EmptyList []))

let apply (at : int) (name : string) (is_infix : bool) (parts : ast list) : ast =
  match (name, is_infix || List.length parts = 2) with
  | "&", true -> node at Ampersands parts
  | "or", true -> node at Ors parts
  | "with", true -> node at Listing (List.rev parts)
  | _ -> node at (AName name) parts

(* Directly inside braces, a slash starts the tail. *)
let at_tail (s : state) (in_braces : bool) : bool = in_braces && (s.token = Name "/" || s.token = Name "\\")
let operator (s : state) (in_braces : bool) wanted : operator option =
  match s.token with Name name when not (at_tail s in_braces) -> find s.declared wanted name | Mark ',' -> find [] wanted "," | _ -> None
let starts_term (s : state) (in_braces : bool) : bool =
  match s.token with
  | Mark mark -> String.contains "([{" mark
  | Name "&" -> followed_by s "(,)]}"
  | Name (":-" | "?-") | End -> false
  | _ -> not (at_tail s in_braces)

let rec term (s : state) (in_braces : bool) (limit : int) : ast =
  let at = s.start in
  let rec operands o = let part = term s in_braces (right o) in
    part :: (if List.mem o.name [ "&"; "or"; "with" ] && eat s (Name o.name) then operands o else []) in
  let rec extend (tree, priority) =
    match List.find_map (operator s in_braces) [ `Infix; `Postfix ] with
    | Some o when o.priority <= limit && priority <= left o ->
        let is_infix = fixity o.kind = `Infix in
        advance s; extend (apply at o.name is_infix (tree :: (if is_infix then operands o else [])), o.priority)
    | _ -> tree in
  extend (operand s in_braces limit)

and operand (s : state) (in_braces : bool) (limit : int) : ast * int =
  let at = s.start and first = s.token and is_call = followed_by s "(" in
  if starts_term s in_braces then advance s else expected s "a term";
  let at_infix = match operator s in_braces `Infix with Some o -> o.name <> "-" && o.name <> "+" && not (followed_by s "(") | None -> false in
  match (first, s.token) with
  | Name "prolog_call", _ when is_call -> (node at (AName "prolog_call") (prolog s), 0)
  | (Name name | Quoted name), _ when is_call -> advance s; let parts = sequence s false in close s ')'; (apply at name false parts, 0)
  | Name "-", Int z when s.start = s.before -> advance s; (node at (AnInteger (Z.neg z)) [], 0)
  | Name name, _ -> (
      match find s.declared `Prefix name with
      | Some o when starts_term s in_braces && not at_infix -> (node at (AName name) [ term s in_braces (min (right o) limit) ], min o.priority limit)
      | _ -> (node at (AName name) [], 0))
  | Quoted name, _ -> (node at (AName name) [], 0)
  | Var name, _ -> (node at (AVariable name) [], 0)
  | Text text, _ -> (node at (AString text) [], 0)
  | Int z, _ -> (node at (AnInteger z) [], 0)
  | Codes text, _ -> (list at (List.map (fun c -> node at (AnInteger (code c)) []) (characters [] (Lexing.from_string text))) None, 0)
  | Mark '[', _ -> let parts, tail = elements s false ']' in (list at parts tail, 0)
  | Mark '{', _ -> (set s at, 0)
  | _ -> let (Ast (_, top, parts)) = term s false 1200 in close s ')'; (node at top parts, 0)

and sequence (s : state) (in_braces : bool) : ast list =
  let rec after parts = let parts = term s in_braces 999 :: parts in if eat s (Mark ',') then after parts else List.rev parts in after []

and elements (s : state) (in_braces : bool) (bracket : char) : ast list * ast option =
  let parts = if s.token = Mark bracket then [] else sequence s in_braces in
  let tail = if at_tail s in_braces || (s.token = Mark '|' && not in_braces) then (advance s; Some (term s in_braces 999)) else None in
  close s bracket; (parts, tail)

and set (s : state) (at : int) : ast =
  match s.token with
  | Var _ when (let ahead = { s with token = End } in advance ahead; ahead.token = Name ":") ->
      let variable, _ = operand s true 0 in
      advance s; let goal = term s false 999 in close s '}'; node at SuchThat [ variable; goal ]
  | _ -> (
      let parts, tail = elements s true '}' in
      match (List.rev parts, tail) with
      | [], _ -> node at EmptySet []
      (* Prolog does not see brackets, so {(a/B)} has a tail too. *)
      | Ast (from, AName "/", [ last; tail ]) :: others, None when s.text.[Z.to_int from] = '(' -> node at Listing (List.rev (tail :: last :: others))
      | _ -> node at Listing (parts @ [ Option.value tail ~default:(node at EmptySet []) ]))

(* No Prolog is run, so what does not read here is passed over, up to the closing bracket. *)
and prolog (s : state) : ast list =
  let was_in_prolog = s.in_prolog and opened = s.stop in
  let rec skip depth = advance s; match s.token with Mark '(' -> skip (depth + 1) | Mark ')' -> if depth > 1 then skip (depth - 1) | End -> () | _ -> skip depth in
  s.in_prolog <- true;
  let parts = try advance s; let parts = sequence s false in if s.token = Mark ')' then parts else expected s "`)`"
    with Wrong _ -> s.stop <- opened; skip 1; [ node opened (AVariable "_") [] ] in
  s.in_prolog <- was_in_prolog; close s ')'; parts

let starting (declared : operator list) (text : string) (input : Lexing.lexbuf) (from : int) : state =
  let s = { text; input; declared; in_prolog = false; token = End; start = from; stop = from; before = from } in advance s; s

(* Reads an item up to its full stop, and gives its text: of a goal, without the `?-` and the stop. *)
let item (in_library : bool) (s : state) : item * string =
  let is_goal = eat s (Name "?-") in let at = s.start in
  let item = if is_goal then Query (term s false 999) else if eat s (Name ":-") then Directive (term s false 999)
    else let head = term s false 999 in Clause (in_library, head, if eat s (Name ":-") then Some (term s false 999) else None) in
  if s.token <> Mark '.' then expected s "an operator or a full stop";
  (item, String.sub s.text at ((if is_goal then s.before else s.stop) - at))

let goal (s : state) : ast =
  ignore (eat s (Name "?-")); let tree = term s false 999 in ignore (eat s (Mark '.'));
  if s.token = End then tree else expected s "an operator or the end of the goal"
