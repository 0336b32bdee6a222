(** Writes the checker out as OCaml. Each mapping here is believed, and so are the standard library's four. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlZBigInt ExtrOcamlNatBigInt.
From Setcert Require Import Audit.

(** Equal nodes are one in memory: see shared.ml. *)
Extract Inductive node => "Shared.node" ["Shared.make"] "Shared.inspect".
Extract Inlined Constant same => "(==)".
Extract Inlined Constant key => "Shared.key".
Extract Inlined Constant loose => "Shared.loose".
Extract Inlined Constant remember => "Shared.remember".

Extraction Blacklist List String Int Bool.
Set Warnings "-extraction-opaque-accessed".
Separate Extraction check_goal auditor_for shows_it_holds obligation_name goals_of machine_of make looseness.
