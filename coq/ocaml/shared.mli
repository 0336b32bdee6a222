type node
val key : node -> Z.t
val loose : node -> Z.t
val inspect : (Op.op -> node list -> 'a) -> node -> 'a
val make : Op.op * node list -> node
val remember : (node -> 'a) -> node -> 'a
