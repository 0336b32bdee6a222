(* From files, or from the text in a certificate, to the items that the specification speaks of. *)

open Syntax

exception Bad_input of string

type source = { name : string; text : string }

(* The items with their texts, the latest first; the operators that they declare; the files that have been read. *)
type document = { mutable items : (item * string) list; mutable operators : Parser.operator list; mutable loaded : string list }

let empty () : document = { items = []; operators = []; loaded = [] }
let file (d : document) : file = List.rev_map fst d.items
let places : (place, source * int) Hashtbl.t = Hashtbl.create 4096

let position (source : source) (at : int) : string =
  let step (line, column) c = if c = '\n' then (line + 1, 1) else (line, if Char.code c land 0xC0 = 0x80 then column else column + 1) in
  let line, column = String.fold_left step (1, 1) (String.sub source.text 0 at) in Printf.sprintf "%s:%d:%d" source.name line column
let located (at : place) : string = match Hashtbl.find_opt places at with Some (source, at) -> position source at | None -> "the text"
let within (source : source) (read : unit -> 'a) : 'a = try read () with Lexer.Wrong (at, cause) -> raise (Bad_input (position source at ^ ": " ^ cause))
let refuse (tree : ast) (cause : string) = raise (Bad_input (located (place_of tree) ^ ": " ^ cause))

let rec number (source : source) (Ast (at, top, parts) : ast) : ast =
  let place = Z.of_int (Hashtbl.length places + 1) in
  Hashtbl.add places place (source, Z.to_int at);
  Ast (place, top, List.rev (List.fold_left (fun before part -> number source part :: before) [] parts))

let rec declare_operators (d : document) (in_prolog : bool) (tree : ast) : unit =
  match tree with
  | Ast (_, Ampersands, parts) -> List.iter (declare_operators d in_prolog) (List.rev parts)
  | Ast (_, AName ("prolog_call" | ","), parts) -> List.iter (declare_operators d true) (List.rev parts)
  | Ast (_, AName "op", [ Ast (_, priority, _); kind; names ]) when in_prolog ->
      one_or_many names |> List.iter (fun name ->
        match (priority, as_call kind, as_call name) with
        | AnInteger z, Some (("xfx" | "xfy" | "yfx" | "fx" | "fy" | "xf" | "yf") as kind, []), Some (name, []) when Z.(one <= z && z <= ~$1200) && name <> "" ->
            d.operators <- d.operators @ [ { name; priority = Z.to_int z; kind } ];
            if Option.map (fun o -> o.Parser.priority) (Parser.find d.operators (Parser.fixity kind) name) <> Some (Z.to_int z)
            then refuse tree "this operator has another priority, which cannot be changed"
        | _ -> refuse tree "expected op(Priority,Type,Names)")
  | _ -> ()

(* Items are read one by one, since each may bring operators for the next. [admit] sees each first. *)
let add (d : document) ?(in_library = false) (source : source) (admit : item -> bool) : unit =
  let input = Lexing.from_string source.text and numbered = number source in
  let rec from at =
    let s = Parser.starting (if in_library then [] else d.operators) source.text input at in
    if s.token <> End then (
      let item, text = Parser.item in_library s in
      let item = match item with
        | Query goal -> Query (numbered goal)
        | Directive command -> Directive (numbered command)
        | Clause (l, head, body) -> let head = numbered head in Clause (l, head, Option.map numbered body) in
      if admit item then (d.items <- (item, text) :: d.items; match item with Directive command -> declare_operators d false command | _ -> ());
      from s.stop) in
  within source (fun () -> ignore (Lexer.characters [] input); from 0)

let contents (path : string) : string =
  let channel = if path = "-" then stdin else open_in_bin path and bytes = Buffer.create 4096 in
  (try for _ = 1 to 256 * 256 do Buffer.add_channel bytes channel 4096 done; raise (Bad_input (path ^ " is larger than 256 MB")) with End_of_file -> close_in channel);
  Buffer.contents bytes

let is_new (d : document) (identity : string) : bool = (not (List.mem identity d.loaded)) && (d.loaded <- identity :: d.loaded; true)
let add_library (d : document) : unit = if is_new d "" then add d ~in_library:true { name = "<library>"; text = Embedded.library } (fun _ -> true)

(* A file that has been read adds no clauses again, and one that is included adds no goals. *)
let rec load (d : document) ~(goals : bool) (path : string) : unit =
  let is_unread = path = "-" || is_new d (Unix.realpath path) in
  let obey is_directive command =
    match as_call command with
    | Some ("consult_lib", []) -> add_library d
    | Some ("consult", ([ name ] | [ name; _ ]) | "add_lib", [ name ]) when is_directive ->
        let written = match name with Ast (_, (AString text | AName text), []) -> text | _ -> refuse name "expected a file name in quotes" in
        let other = if Filename.is_relative written then Filename.concat (Filename.dirname path) written else written in
        if Sys.file_exists other && (Unix.stat other).st_kind = S_REG then load d ~goals:false other
        else if List.mem Filename.(remove_extension (basename other)) [ "setloglib"; "setloglib_tc"; "setloglibIntervals" ] then add_library d
        else refuse name ("cannot read " ^ other)
    | _ -> () in
  let admit = function
    | Query _ -> goals
    | Directive command when is_unread -> List.iter (obey true) (conjuncts_of command); true
    | Clause (_, _, Some body) when is_unread -> List.iter (obey false) (conjuncts_of body); true
    | _ -> is_unread in
  if is_unread || goals then add d { name = path; text = Str.global_replace (Str.regexp "\r\n?") "\n" (contents path) } admit

(* What a certificate carries: one item in each text, with no include followed. *)
let carried (texts : string list) : document =
  let d = empty () in
  texts |> List.iteri (fun count text ->
    add d { name = "certificate"; text } (fun _ -> true);
    if List.length d.items <> count + 1 then raise (Bad_input "expected exactly one clause or declaration")); d

let goal (d : document) (text : string) : ast =
  let source = { name = "goal"; text } in within source (fun () -> number source (Parser.goal (Parser.starting d.operators text (Lexing.from_string text) 0)))
