(** The values of the language: hereditarily finite sets over integers, strings and compounds.

    A value is a tree in which every set lists its members in one chosen order, without repeats.
    So Coq's own equality on values is extensional, as UniverseFacts.v proves. *)

From Coq Require Export String ZArith List Lia Classical.
From Coq Require Import ClassicalEpsilon.
Export ListNotations.

Definition decide (P : Prop) : {P} + {~ P} := excluded_middle_informative P.

Definition distinct {T} (l : list T) : list T := nodup (fun x y => decide (x = y)) l.

(** * One chosen list for each finite predicate *)

Definition listing {T} (P : T -> Prop) : list T :=
  distinct (epsilon (inhabits []) (fun l => forall x, In x l <-> P x)).

Definition normal {T} (l : list T) : list T := listing (fun x => In x l).

(** * Trees in normal form *)

Inductive symbol := Nil | Cons | Named (name : string).

(** The top of a value. An atom is a compound without arguments. *)
Inductive head := Integer (z : Z) | Text (s : string) | Compound (f : symbol) | Braces.

Inductive tree := Node (h : head) (children : list tree).

Definition fits (h : head) (children : list tree) : Prop :=
  match h with
  | Integer _ | Text _ => children = []
  | Compound _ => True
  | Braces => normal children = children
  end.

Inductive canonical : tree -> Prop :=
  Canonical h children : fits h children -> Forall canonical children -> canonical (Node h children).

Record value := Value { tree_of : tree; is_canonical : canonical tree_of }.

Lemma trees_canonical l : Forall canonical (map tree_of l).
Proof. induction l; constructor; auto using is_canonical. Qed.

Fixpoint values_of (l : list tree) : list value :=
  match l with
  | [] => []
  | t :: rest =>
      match decide (canonical t) with
      | left proof => Value t proof :: values_of rest
      | right _ => values_of rest
      end
  end.

(** * Taking values apart *)

Definition head_of (x : value) : head := let (h, _) := tree_of x in h.

(** The arguments of a compound, or the members of a set. *)
Definition parts (x : value) : list value := let (_, children) := tree_of x in values_of children.

Definition is_set (x : value) : Prop := head_of x = Braces.
Definition members (A : value) : list value := match head_of A with Braces => parts A | _ => [] end.
Definition mem (x A : value) : Prop := In x (members A).

(** A value that is no integer counts as 0. *)
Definition num (x : value) : Z := match head_of x with Integer z => z | _ => 0%Z end.

(** * Building values *)

Definition vint (z : Z) : value := Value _ (Canonical (Integer z) [] eq_refl (Forall_nil _)).
Definition vstring (s : string) : value := Value _ (Canonical (Text s) [] eq_refl (Forall_nil _)).
Definition compound (f : symbol) (arguments : list value) : value :=
  Value _ (Canonical (Compound f) _ I (trees_canonical arguments)).

Definition vnil : value := compound Nil [].
Definition vcons (x rest : value) : value := compound Cons [x; rest].
Definition vpair (x y : value) : value := vcons x (vcons y vnil).

Definition is_integer (x : value) : Prop := exists z, x = vint z.
Definition is_string (x : value) : Prop := exists s, x = vstring s.
Definition is_pair (z : value) : Prop := exists x y, z = vpair x y.
