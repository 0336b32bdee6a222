(* The encoding of docs/certificates.md, and the part of a certificate that says what it is about. *)

exception Refused of string

type input = { bytes : string; mutable next : int }
type question = Goal of string | Obligation of string
type certificate = { question : question; items : string list; types_on : bool; evidence : input }

let refuse (cause : string) = raise (Refused cause)
let take (i : input) (size : int) : string =
  if size > String.length i.bytes - i.next then refuse "the file is cut short";
  i.next <- i.next + size; String.sub i.bytes (i.next - size) size

let number (i : input) : int =
  let first = Char.code (take i 1).[0] in
  let z = if first < 251 then Z.of_int first else Z.of_bits (take i (1 lsl (first - 250))) in
  if first < 254 && Z.numbits z <= 32 then Z.to_int z else refuse "the file is damaged"

let text (i : input) : string = take i (number i)
let flag (i : input) : bool = match take i 1 with "\000" -> false | "\001" -> true | _ -> refuse "the file is damaged"
let list (read : input -> 'a) (i : input) : 'a list =
  let rec more count before = if count = 0 then List.rev before else more (count - 1) (read i :: before) in more (number i) []

let certificate (bytes : string) : certificate =
  let i = { bytes; next = 8 } in
  if not (String.starts_with ~prefix:"setcert\000" bytes) then refuse "this is not a setcert certificate";
  if not (List.mem (take i 4) [ "\001\000\000\000"; "\002\000\000\000" ]) then refuse "this checker reads the format versions 1 and 2";
  let question = match number i with
    | 0 -> Goal (text i)
    | 1 -> refuse "it is about a least model, which only setcert-check checks"
    | 2 -> Obligation (text i)
    | _ -> refuse "the file is damaged" in
  let items = list text i in let types_on = flag i in { question; items; types_on; evidence = i }
