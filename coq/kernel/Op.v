(** The operators of the kernel's logic, as docs/certificates.md lists them. *)

From Setcert Require Export Basics.

Inductive kind := IsSet | IsInteger | IsString | IsTree.

(** [SData] is in no certificate. It is an evaluated set: these runs of integers, and its arguments. *)
Inductive set_op :=
  | SEmpty | SListed | SInterval | SProduct | SUnion | SInter | SMinus | SDomain | SRange | SImage | SConverse
  | SIdentity | SCompose | SKeepDomain | SDropDomain | SKeepRange | SDropRange | SClosure
  | SData (runs : list (Z * Z)).

Inductive number_op := ZAdd | ZSub | ZMul | ZDiv | ZMod | ZCard | ZTotal | ZOccurs | ZRank | ZTally.

Inductive test_op :=
  | TNot | TAnd | TEq | TIn | TLe | TIs (k : kind) | TPair
  | TClaim (name : string) | TCall (positive : bool) (name : string).

(** A witness binds the variables of its existential formula, and has that formula's body as its argument. *)
Inductive binder_op := BExists | BRis | BWitness (position : nat).

Inductive op :=
  | KVar (number : nat) | KBound (index : nat) | KBinder (count : nat) (b : binder_op)
  | KInt (z : Z) | KStr (s : string) | KTree (f : symbol)
  | KSet (o : set_op) | KNum (o : number_op) | KTest (o : test_op).

Definition same_kind (a b : kind) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition same_symbol (a b : symbol) : {a = b} + {a <> b}.
Proof. decide equality. apply string_dec. Defined.

Definition same_op (a b : op) : {a = b} + {a <> b}.
Proof.
  repeat first [apply Nat.eq_dec | apply Z.eq_dec | apply string_dec | apply same_symbol | decide equality].
Defined.

Definition binds (o : op) : nat := match o with KBinder count _ => count | _ => O end.

(** One more than the greatest free index, given the same of the arguments. *)
Definition looseness (o : op) (arguments : list nat) : nat :=
  match o with KBound index => S index | _ => (list_max arguments - binds o)%nat end.

Definition kind_of (o : op) : option kind :=
  match o with
  | KInt _ | KNum _ => Some IsInteger
  | KStr _ => Some IsString
  | KTree _ => Some IsTree
  | KSet _ | KBinder _ BRis => Some IsSet
  | _ => None
  end.
