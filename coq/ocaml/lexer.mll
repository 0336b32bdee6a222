(* From UTF-8 text to tokens. A letter of a script that is not listed here is an error, outside quotes and comments. *)
{
type token = Name of string | Quoted of string | Var of string | Int of Z.t | Codes of string | Text of string | Mark of char | End

exception Wrong of int * string (* a position in the text, and the cause *)

let wrong (input : Lexing.lexbuf) (cause : string) = raise (Wrong (input.lex_start_pos, cause))
let number (base : int) (digits : string) : Z.t = Z.of_string_base base (String.concat "" (String.split_on_char '_' digits))
let character (code : int) : string = let text = Buffer.create 4 in Buffer.add_utf_8_uchar text (Uchar.of_int code); Buffer.contents text
let code (c : string) : Z.t =
  let size = String.length c and add code byte = (code * 64) + (Char.code byte land 63) in
  Z.of_int (if size = 1 then Char.code c.[0] else String.fold_left add 0 c land ((2 lsl (5 * size)) - 1))

let symbols : string list = String.split_on_char ' ' {|& =:= =\= <=> ==> \== =.. @=< @>= :- ?- :: =< >= >> == \= @< @> -> \+ ** // << = < > + - * : ! / \ ^ ;|}
let foreign : string list = String.split_on_char ' ' {|!= <> <= => && \/ /\|}

let symbol (declared : string list) (input : Lexing.lexbuf) : token =
  let at = input.lex_start_pos in
  let is_next s = at + String.length s <= input.lex_buffer_len && Lexing.sub_lexeme input at (at + String.length s) = s in
  match List.sort (fun a b -> String.length b - String.length a) (List.filter is_next (symbols @ declared @ foreign)) with
  | longest :: _ when List.mem longest (symbols @ declared) -> input.lex_curr_pos <- at + String.length longest; Name longest
  | [] when is_next "." -> input.lex_curr_pos <- at + 1; Mark '.'
  | _ -> wrong input "this is no operator, and no letter that the verified checker knows"
}
let later = ['\x80'-'\xBF']
let any = ['\x00'-'\x7F'] | ['\xC2'-'\xDF'] later | ['\xE0'-'\xEF'] later later | ['\xF0'-'\xF4'] later later later
let space = [' ' '\t'-'\r'] | "\u{a0}" | "\u{3000}"
let digit = ['0'-'9'] let octal = ['0'-'7'] let hex = ['0'-'9' 'a'-'f' 'A'-'F']
(* ASCII, Latin-1, Greek and Cyrillic; Chinese characters; Latin Extended-A and accents, inside a name *)
let upper = ['A'-'Z' '_'] | '\xC3' ['\x80'-'\x96' '\x98'-'\x9E'] | '\xCE' ['\x91'-'\xA1' '\xA3'-'\xA9'] | '\xD0' ['\x80'-'\xAF']
let lower = ['a'-'z'] | '\xC3' ['\x9F'-'\xB6' '\xB8'-'\xBF'] | '\xCE' ['\xAC'-'\xBF'] | '\xCF' ['\x80'-'\x8E'] | '\xD0' ['\xB0'-'\xBF']
  | '\xD1' ['\x80'-'\x9F'] | ('\xE4' ['\xB8'-'\xBF'] | ['\xE5'-'\xE9'] later) later
let inner = lower | upper | digit | ['\xC4' '\xC5' '\xCC'] later

rule token declared in_prolog = parse
  | space | "\u{200b}" | "\u{feff}" | '%' [^ '\n' '\r']* | "/*" ([^ '*'] | '*'+ [^ '*' '/'])* '*'+ '/' { token declared in_prolog lexbuf }
  | "/*" { wrong lexbuf "this comment has no `*/`" }
  | eof { End }
  | ['(' ')' '[' ']' '{' '}' ',' '|'] as c { Mark c }
  | lower inner* as name { Name name }
  | upper inner* as name { Var name }
  | digit+ ('_' digit+)* as digits { Int (number 10 digits) }
  | digit+ ['.' 'r' 'e'] digit { if in_prolog then Name "float" else wrong lexbuf "floating-point and rational numbers are not supported" }
  | "0x" (hex+ ('_' hex+)* as digits) { Int (number 16 digits) }
  | "0o" (octal+ ('_' octal+)* as digits) { Int (number 8 digits) }
  | "0b" (['0' '1']+ ('_' ['0' '1']+)* as digits) { Int (number 2 digits) }
  | (['2'-'9'] | '1' ['0'-'6'] as base) '\'' (hex+ ('_' hex+)* as digits) { Int (number (int_of_string base) digits) }
  | "0'''" { Int (code "'") }
  | "0'\\" { let at = lexbuf.lex_start_pos in let c = escape lexbuf in lexbuf.lex_start_pos <- at; Int (code c) }
  | "0'" (any as c) { Int (code c) }
  | ['\'' '"' '`'] as quote
      { let at = lexbuf.lex_start_pos in let text = String.concat "" (List.rev (quoted quote [] lexbuf)) in
        lexbuf.lex_start_pos <- at; match quote with '"' -> Text text | '`' -> Codes text | _ -> Quoted text }
  | any as c { if in_prolog && String.contains "+-*/\\^<>=~:.?@#&$" c.[0] then prolog_symbol c lexbuf else symbol declared lexbuf }
and prolog_symbol first = parse
  | ['+' '-' '*' '/' '\\' '^' '<' '>' '=' '~' ':' '.' '?' '@' '#' '&' '$']* as rest { lexbuf.lex_start_pos <- lexbuf.lex_start_pos - 1; Name (first ^ rest) }
and quoted quote before = parse
  | "\\\n" | "\\c" space* { quoted quote before lexbuf }
  | '\\' { let c = escape lexbuf in quoted quote (c :: before) lexbuf }
  | ("''" | "\"\"" | "``") as twice { quoted quote ((if twice.[0] = quote then String.make 1 quote else twice) :: before) lexbuf }
  | any as c { if c.[0] = quote then before else quoted quote (c :: before) lexbuf }
  | eof { wrong lexbuf "a quote is not closed" }
and escape = parse
  | 'x' (hex+ as digits) '\\'? | 'u' (hex hex hex hex as digits) | 'U' (hex hex hex hex hex hex hex hex as digits) { character (Z.to_int (number 16 digits)) }
  | (octal+ as digits) '\\'? { character (Z.to_int (number 8 digits)) }
  | ['a' 'b' 'e' 'f' 'n' 'r' 's' 't' 'v' '\\' '\'' '"' '`'] as c { String.make 1 "\x07\b\x1b\x0c\n\r \t\x0b\\'\"`".[String.index "abefnrstv\\'\"`" c] }
and characters before = parse
  | any as c { characters (c :: before) lexbuf }
  | eof { List.rev before }
  | _ { wrong lexbuf "this is not UTF-8, which is all that the verified checker reads" }
