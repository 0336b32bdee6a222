(* setcert-verified: the command line, the report, and the audit of a folder. *)

open Wording

let json = ref false and quiet = ref false and problems : string list ref = ref [] and paths : string list ref = ref []
let accepted : (Wire.certificate * Findings.finding) list ref = ref [] and failing = ref 0 and faults = ref 0 and unknown = ref 0

let fail (status : int) (message : string) = prerr_endline ("error: " ^ printable message); exit status
let string : string -> string = in_quotes '"'
let fields (l : (string * string) list) : string = "{" ^ joined (fun (key, value) -> string key ^ ":" ^ value) l ^ "}"
let say (lines : string list) (data : (string * string) list) : unit = if !json then print_endline (fields data) else List.iter (fun line -> print_endline (printable line)) lines
let note (text : string) : unit = (if !json then prerr_endline else print_endline) ("note: " ^ text)
let refused (certificate : string) (status : string) (line : string) (detail : string * string) : unit =
  incr (if status = "unknown" || (status = "missing" && !unknown > 0) then unknown else faults);
  say [ line ] [ ("certificate", certificate); ("accepted", "false"); ("status", string status); (fst detail, string (snd detail)) ]

let accept (path : string) (c : Wire.certificate) (f : Findings.finding) : unit =
  let verdict = if f.model = None then "unsat" else "sat" and status = if f.holds = None then "fails" else "holds" in
  let established, subject, fails = match c.question with
    | Goal goal -> (verdict ^ ": " ^ goal ^ (if c.types_on then " (with types on)" else ""), [ ("goal", string goal); ("verdict", string verdict) ], false)
    | Obligation name -> (name ^ " " ^ status, [ ("obligation", string name); ("status", string status) ], f.holds = None) in
  let model = Option.value f.model ~default:[] in
  accepted := (c, f) :: !accepted; if fails then incr failing;
  if fails || not !quiet then
    say (Printf.sprintf "%s: accepted: %s (with %d clauses and declarations)" path established (List.length c.items) :: List.map (fun (x, v) -> "  " ^ x ^ " = " ^ v) model)
      ([ ("certificate", string path); ("accepted", "true") ] @ subject @ [ ("established", string established); ("assumes", "[" ^ joined string f.assumed ^ "]") ]
      @ if f.model = None then [] else [ ("model", fields (List.map (fun (x, v) -> (x, string v)) model)) ])

type outcome = Accepted of Wire.certificate * Findings.finding | Rejected of string | Unreadable of string

let examine (problem : Findings.problem option) (path : string) : outcome =
  try let c = Wire.certificate (Loader.contents path) in let finding = Findings.examine problem c in Accepted ({ c with evidence = { bytes = ""; next = 0 } }, finding)
  with Wire.Refused cause | Loader.Bad_input cause -> Rejected cause | Sys_error cause -> Unreadable cause

let report (path : string) (outcome : outcome option) : unit =
  let refuse status cause = refused (string path) status (path ^ ": " ^ status ^ ": " ^ cause) ("reason", cause) in
  match outcome with
  | Some (Accepted (c, finding)) -> accept path c finding
  | Some (Rejected cause) -> refuse "rejected" cause
  | Some (Unreadable cause) -> fail 2 cause
  | None -> refuse "unknown" Limits.exhausted

let audit (p : Findings.problem) : unit =
  let missing name = refused "null" "missing" ("missing: no certificate establishes " ^ name) ("missing", name) and obligations = Findings.obligations p in
  let is_settled ((text, types_on), _) = List.exists (fun (c, _) -> c.Wire.question = Goal text && c.types_on = types_on) !accepted in
  if obligations <> [] && p.goals <> [] && not (List.exists is_settled p.goals) then note "only the obligations were audited, and not the file's `?-` goals"
  else List.iter (fun goal -> if not (is_settled goal) then missing ("the goal at " ^ Loader.located (Syntax.place_of (snd goal)))) p.goals;
  let unproved = List.filter (fun o -> not (List.exists (fun (_, f) -> f.Findings.holds = Some o) !accepted)) obligations in
  List.map Obligations.obligation_name unproved |> List.iter (fun name -> if not (List.exists (fun (c, _) -> c.Wire.question = Obligation name) !accepted) then missing name);
  if obligations <> [] && unproved = [] then
    if p.machine.initials = [] || p.machine.invariants = [] then note "the file has no initial state or no invariant, so nothing follows about reachable states"
    else if not !quiet then note "every reachable state satisfies every invariant"

let read_problem () : Findings.problem =
  let document = Loader.empty () in
  List.iter (Loader.load document ~goals:true) (List.rev !problems);
  if List.exists (fun arity -> Syntax.defines (Loader.file document) ("check_aux", Z.of_int arity)) [ 0; 2 ] then fail 2 "only setcert-check audits a file of {log}'s verification conditions";
  Findings.problem_of document ~with_machine:true

let run () : int =
  let add l text = l := text :: !l and limit r = Arg.Float (fun x -> if x > 0. then r := x else raise (Arg.Bad "a limit must be above 0")) in
  let usage = "Checks setcert's certificates with the checker that is proved in Coq.\nUsage: setcert-verified CERT... [--problem FILE], where CERT may be a folder" in
  Arg.parse (Arg.align [
    ("--problem", String (add problems), "FILE Check against FILE and, given a folder, demand that it covers FILE");
    ("--json", Set json, " Print one JSON object a line"); ("--quiet", Set quiet, " Print only what is wrong");
    ("--timeout", limit Limits.seconds, "SECONDS For each certificate [60]"); ("--memory", limit Limits.megabytes, "MB For each certificate [2048]");
    ("--version", Unit (fun () -> print_endline ("setcert-verified " ^ Embedded.version); exit 0), " Print the version");
    ("-", Unit (fun () -> add paths "-"), " Read a certificate from standard input") ]) (add paths) usage;
  let problem = if !problems = [] then None else Some (Limits.enforce (fun () -> fail 3 Limits.exhausted) read_problem) in
  let is_folder path = path <> "-" && Sys.is_directory path in
  let inside path = Sys.readdir path |> Array.to_list |> List.sort compare |> List.map (Filename.concat path) |> List.filter (fun f -> Filename.extension f = ".cert" && not (is_folder f)) in
  Limits.each (examine problem) report (List.concat_map (fun path -> if is_folder path then inside path else [ path ]) (List.rev !paths));
  if List.exists is_folder !paths then Option.iter audit problem;
  if List.length !accepted + !faults + !unknown = 0 then fail 2 ("there is no .cert file to check\n" ^ usage);
  if not (!json || !quiet) then
    say (List.map (( ^ ) "assumed: ") (List.sort_uniq compare (List.concat_map (fun (_, f) -> f.Findings.assumed) !accepted))
      @ [ Printf.sprintf "%d accepted, %d rejected or missing, %d failing, %d unknown" (List.length !accepted) !faults !failing !unknown ]) [];
  if !faults + !failing > 0 then 1 else if !unknown > 0 then 3 else 0

let () = exit (try run () with Loader.Bad_input cause | Sys_error cause -> fail 2 cause | Unix.Unix_error (e, _, path) -> fail 2 (path ^ ": " ^ Unix.error_message e))
