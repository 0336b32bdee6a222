(** The kernel's terms and formulas. Extraction.v shares equal ones, and maps what is defined here to
    operations that take constant time. *)

From Setcert Require Export Op.

Inductive node := Apply_op (o : op) (arguments : list node).
Notation "o @ arguments" := (Apply_op o arguments) (at level 40).

Definition op_of (t : node) : op := let (o, _) := t in o.
Definition arguments_of (t : node) : list node := let (_, arguments) := t in arguments.

Lemma node_induction (P : node -> Prop) : (forall o l, Forall P l -> P (o @ l)) -> forall t, P t.
Proof. intro step. fix IH 1. intros [o l]. apply step. induction l; constructor; [apply IH|assumption]. Qed.

Fixpoint same (a b : node) : {a = b} + {a <> b}.
Proof. decide equality; [apply (list_eq_dec same)|apply same_op]. Defined.
Global Opaque same.

Fixpoint loose (t : node) : nat := let (o, arguments) := t in looseness o (map loose arguments).

(** Orders the sides of equations and the members of values. It is opaque, so no proof rests on its values. *)
Definition key : node -> Z.
Proof. exact (fun _ => 0). Qed.

(** A function that keeps its results. *)
Definition remember {A} (f : node -> A) : node -> A := f.
