(* Puts a certificate's question to the proved functions, about its own text or about a problem file. *)

open Wire

type problem = { document : Loader.document; file : Syntax.file; machine : Machines.machine; auditor : Audit.auditor option;
  goals : ((string * bool) * Syntax.ast) list (* by their text, and whether types are on *) }

(* [holds] is the obligation that is shown to hold. [assumed] is what a verdict on one rests on. *)
type finding = { model : (string * string) list option; holds : Obligations.purpose option; assumed : string list }

let problem_of (document : Loader.document) ~(with_machine : bool) : problem =
  let file = Loader.file document in let m = Machines.machine_of (if with_machine then file else []) in
  let is_machine = m.constants @ m.state_variables <> [] || List.exists (Syntax.defines file) (m.axioms @ m.invariants @ m.initials @ m.operations @ m.theorems) in
  let auditor () = match Audit.auditor_for file with Coq_inl a -> a | Coq_inr cause -> raise (Loader.Bad_input (Wording.refusal cause)) in
  let texts = List.filter_map (function Syntax.Query _, text -> Some text | _ -> None) (List.rev document.items) in
  { document; file; machine = m; auditor = (if is_machine then Some (auditor ()) else None);
    goals = List.map2 (fun text (goal, types_on) -> ((text, types_on), goal)) texts (Syntax.goals_of false file) }

let obligations (p : problem) : Obligations.purpose list = match p.auditor with Some a -> a.listed_obligations | None -> []

(* A goal that the file does not ask is read with its clauses, and with the types that it leaves on. *)
let confirm (p : problem) (c : certificate) : unit =
  c.items |> List.iter (fun text ->
    if not (List.exists (fun (_, own) -> own = text) p.document.items) then refuse ("the problem file lacks its `" ^ List.hd (String.split_on_char '\n' text) ^ "`"));
  let types_on = List.fold_left Syntax.types_after false p.file || (c.types_on && obligations p <> []) in
  match c.question with
  | Goal text when (not (List.mem_assoc (text, c.types_on) p.goals)) && (List.mem_assoc (text, not c.types_on) p.goals || c.types_on <> types_on || c.items = []) ->
      refuse "its goal is not one of the problem file"
  | _ -> ()

let examine (given : problem option) (c : certificate) : finding =
  let p = match given with Some p -> confirm p c; p | None -> problem_of (Loader.carried c.items) ~with_machine:(match c.question with Goal _ -> false | Obligation _ -> true) in
  let evidence = Evidence.decode c.evidence in
  let named = function Language.Shared (name, _), d when name <> "" && name <> "_" -> Some (name, Wording.datum d) | _ -> None in
  let model : Verdicts.verdict -> _ = function Unsatisfiable -> None | Satisfiable l -> Some (List.filter_map named l) | Rejected why -> refuse (Wording.fault why) in
  let texts wanted = List.rev (List.filter_map (fun (item, text) -> if wanted item then Some text else None) p.document.items) in
  match c.question with
  | Goal text ->
      let assumed = texts (fun i -> c.types_on && (Syntax.type_name i <> [] || Syntax.typed_head i <> [])) in
      { model = model (Verdicts.check_goal p.file c.types_on (Loader.goal p.document text) evidence); holds = None; assumed }
  | Obligation name -> (
      match (p.auditor, List.find_opt (fun o -> c.types_on && Obligations.obligation_name o = name) (obligations p)) with
      | Some a, Some o ->
          let verdict = a.check_obligation o evidence in
          let axioms = texts (function Clause (_, head, _) -> List.exists (fun s -> Syntax.has_signature s head) p.machine.axioms | _ -> false) in
          { model = model verdict; holds = (if Audit.shows_it_holds o verdict then Some o else None);
            assumed = List.map (( ^ ) "axiom ") axioms @ List.map (fun (name, t) -> name ^ " has the type " ^ Wording.type_ t) a.assumed }
      | _ -> refuse ("there is no obligation " ^ name))
