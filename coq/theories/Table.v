(** Every row of the rule table is true. This file fails, naming the rows, if any lacks a proof. *)

From Setcert Require Import Proofs Induction Closure Totals Maps.

Theorem table_is_true : every_row.
Proof.
  constructor.
  (* The limit only keeps a false row from being searched for ever. *)
  all: try first [solve [auto 1 with rows nocore] | timeout 30 row].
  all: lazymatch goal with |- ?row => idtac "No proof of" row end.
Qed.
