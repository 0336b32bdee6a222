(** Values as a certificate writes them in a hint. Nothing is proved of this: the evaluator tests each result. *)

From Setcert Require Export Pieces.

Definition and_then (first second : comparison) : comparison := match first with Eq => second | _ => first end.

Section Lexicographic.
Context {A : Type} (compare : A -> A -> comparison).

Fixpoint lexicographic (l k : list A) : comparison :=
  match l, k with
  | [], [] => Eq | [], _ => Lt | _, [] => Gt
  | a :: l, b :: k => match compare a b with Eq => lexicographic l k | decided => decided end
  end.

End Lexicographic.

Definition tier (o : op) : Z :=
  match o with KInt _ => 0 | KStr _ => 1 | KTree (Named _) => 2 | KTree Nil => 3 | KTree Cons => 4 | _ => 5 end.

Definition compare_tops (o p : op) : comparison :=
  match o, p with
  | KInt x, KInt y => x ?= y
  | KStr x, KStr y | KTree (Named x), KTree (Named y) => String.compare x y
  | KSet (SData r), KSet (SData s) => lexicographic (fun a b => and_then (fst a ?= fst b) (snd a ?= snd b)) r s
  | _, _ => tier o ?= tier p
  end.

Fixpoint compare_values (a b : node) : comparison :=
  let (o, l) := a in and_then (compare_tops o (op_of b)) (lexicographic compare_values l (arguments_of b)).

Fixpoint in_order (v : node) : node :=
  match v with
  | KSet o @ l => KSet o @ sorted_by (fun a b => match compare_values a b with Gt => false | _ => true end) (map in_order l)
  | o @ l => o @ map in_order l
  end.

Fixpoint union_of_runs (fuel : nat) (runs : list (Z * Z)) : node :=
  match fuel, runs with
  | _, [(low, high)] => KSet SInterval @ [number low; number high]
  | S fuel, _ :: _ =>
      let half := Nat.div2 (length runs) in KSet SUnion @ [union_of_runs fuel (firstn half runs); union_of_runs fuel (skipn half runs)]
  | _, _ => empty_node
  end.

Fixpoint spell (v : node) : node :=
  match v with
  | KSet (SData runs) @ l =>
      let (long, short) := partition (fun r => 32 <? snd r - fst r) runs in
      let elements := flat_map (fun r => spell_run (fst r) (snd r)) short ++ map spell l in
      let tail := union_of_runs (length long) long in
      if elements then tail else KSet SListed @ (elements ++ [tail])
  | o @ l => o @ map spell l
  end.
