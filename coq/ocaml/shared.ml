(* The kernel's nodes. Each is made once and kept, so equal nodes are one in memory. *)

type node = { key : Z.t; op : Op.op; arguments : node list; loose : Z.t }

module Table = Hashtbl.Make (struct
  type t = Op.op * node list
  let equal (o, l) (p, k) = o = p && List.equal ( == ) l k
  let hash (o, l) = Hashtbl.hash (List.fold_left (fun h t -> (h * 65599) + Z.to_int t.key) (Hashtbl.hash o) l)
end)

let nodes : node Table.t = Table.create 4096
let key (t : node) : Z.t = t.key
let loose (t : node) : Z.t = t.loose
let inspect (case : Op.op -> node list -> 'a) (t : node) : 'a = case t.op t.arguments

let make ((op, arguments) as parts : Op.op * node list) : node =
  try Table.find nodes parts with Not_found ->
    let t = { key = Z.of_int (Table.length nodes); op; arguments; loose = Op.looseness op (List.map loose arguments) } in
    Table.add nodes parts t; t

let remember (f : node -> 'a) : node -> 'a =
  let results = Hashtbl.create 1 in
  fun t -> try Hashtbl.find results t.key with Not_found -> let result = f t in Hashtbl.replace results t.key result; result
