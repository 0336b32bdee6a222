(** The value of each node. A formula has the value 1 where it holds, and 0 elsewhere. *)

From Coq Require Import ClassicalEpsilon.
From Setcert Require Export Nodes Comprehensions Claims.

(** The values of the goal's variables, and the meaning of users' predicates and of their [neg]. *)
Class world := { variable_value : nat -> value; called : bool -> string -> list value -> Prop }.

(** The values of the de Bruijn indices. *)
Definition env := nat -> value.
Definition nothing : env := fun _ => vnil.
Definition push (n : nat) (l e : env) : env := fun i => if (i <? n)%nat then l i else e (i - n)%nat.

Definition truth (P : Prop) : value := if decide P then vint 1 else vint 0.
Definition is_true (v : value) : Prop := v = vint 1.
Definition arg (l : list value) (i : nat) : value := nth i l vnil.

Fixpoint listed (l : list value) : value :=
  match l with
  | [] => empty
  | [tail] => union empty tail
  | [x; tail] => insert x tail
  | x :: rest => insert x (listed rest)
  end.

Fixpoint sum (l : list value) : Z := match l with [] => 0 | [x] => num x | x :: rest => num x + sum rest end.

Definition in_runs (runs : list (Z * Z)) (z : Z) : Prop := exists r, In r runs /\ fst r <= z <= snd r.
Definition data (runs : list (Z * Z)) (l : list value) : value :=
  collect (fun x => (exists z, x = vint z /\ in_runs runs z) \/ In x l).

Definition set_meaning (o : set_op) (l : list value) : value :=
  let a := arg l 0 in let b := arg l 1 in
  match o with
  | SEmpty => empty | SListed => listed l | SInterval => interval (num a) (num b) | SProduct => cp a b
  | SUnion => union a b | SInter => inter a b | SMinus => minus a b | SDomain => domain a | SRange => range a
  | SImage => image a b | SConverse => converse a | SIdentity => identity a | SCompose => compose a b
  | SKeepDomain => keep_domain a b | SDropDomain => drop_domain a b
  | SKeepRange => keep_range a b | SDropRange => drop_range a b
  | SClosure => closure a | SData runs => data runs l
  end.

Definition number_meaning (o : number_op) (l : list value) : Z :=
  let a := arg l 0 in let b := arg l 1 in
  match o with
  | ZAdd => sum l | ZSub => num a - num b | ZMul => num a * num b | ZDiv => num a / num b | ZMod => num a mod num b
  | ZCard => card a | ZTotal => total a | ZOccurs => occurs a b | ZRank => rank a | ZTally => tally a
  end.

Definition has_kind (k : kind) (x : value) : Prop :=
  match k with
  | IsSet => is_set x | IsInteger => is_integer x | IsString => is_string x
  | IsTree => exists f l, x = compound f l
  end.

#[global] Arguments is_true : simpl never.

Section Meaning.
Context {W : world}.

Definition test_meaning (o : test_op) (l : list value) : Prop :=
  let a := arg l 0 in let b := arg l 1 in
  match o with
  | TNot => ~ is_true a | TAnd => Forall is_true l | TEq => a = b | TIn => mem a b | TLe => num a <= num b
  | TIs k => has_kind k a | TPair => is_pair a
  | TClaim name => claim name (arg l) | TCall positive name => called positive name l
  end.

Definition op_meaning (o : op) (l : list value) : value :=
  match o with
  | KVar n => variable_value n | KInt z => vint z | KStr s => vstring s | KTree f => compound f l
  | KSet o => set_meaning o l | KNum o => vint (number_meaning o l) | KTest o => truth (test_meaning o l)
  | KBound _ | KBinder _ _ => vnil
  end.

(** [parts] gives the values of the arguments, from those of the bound variables. *)
Definition binder_meaning (b : binder_op) (parts : env -> list value) : value :=
  let body l := is_true (arg (parts l) 0) in
  match b with
  | BExists => truth (ex body)
  | BRis => comprehension body (fun l => arg (parts l) 1)
  | BWitness i => epsilon (inhabits nothing) body i
  end.

Fixpoint den (e : env) (t : node) : value :=
  let (o, arguments) := t in
  match o with
  | KBound i => e i
  | KBinder n b => binder_meaning b (fun l => map (den (push n l e)) arguments)
  | _ => op_meaning o (map (den e) arguments)
  end.

Definition holds (e : env) (t : node) : Prop := is_true (den e t).

Lemma is_true_truth P : is_true (truth P) <-> P.
Proof. unfold is_true, truth. destruct (decide P); now split. Qed.

Lemma truth_iff (P Q : Prop) : (P <-> Q) -> truth P = truth Q.
Proof. now intros ->%iff_eq. Qed.

Lemma truth_bool (P : Prop) (b : bool) : (P <-> b = true) -> truth P = vint (if b then 1 else 0).
Proof. unfold truth. destruct (decide P), b; intuition congruence. Qed.

Lemma push_none l e : push 0 l e = e.
Proof. extensionality i. unfold push. cbn. now rewrite Nat.sub_0_r. Qed.

Definition is_plain (o : op) : bool := match o with KBound _ | KBinder _ _ => false | _ => true end.

Lemma den_plain e o l : is_plain o = true -> den e (o @ l) = op_meaning o (map (den e) l).
Proof. now destruct o. Qed.

Lemma den_congruent o e e' l l' :
  (forall i, o = KBound i -> e i = e' i) ->
  (forall k, map (den (push (binds o) k e)) l = map (den (push (binds o) k e')) l') ->
  den e (o @ l) = den e' (o @ l').
Proof.
  intros bound parts. destruct o; cbn [binds] in parts;
    try (specialize (parts e); rewrite !push_none in parts; cbn [den]; rewrite ?parts; auto; fail).
  cbn [den]. f_equal. now extensionality k.
Qed.

Lemma loose_argument o l a : In a l -> (forall i, o <> KBound i) -> (loose a <= binds o + loose (o @ l))%nat.
Proof.
  intros inside unbound. assert (loose a <= list_max (map loose l))%nat.
  { eapply (proj1 (Forall_forall _ _) (proj1 (list_max_le _ _) (le_n _))), in_map, inside. }
  destruct o; cbn [loose looseness binds]; try lia. now destruct (unbound index).
Qed.

Lemma den_local t : forall e e', (forall i, (i < loose t)%nat -> e i = e' i) -> den e t = den e' t.
Proof.
  induction t as [o l IH] using node_induction. intros e e' agree.
  destruct (classic (exists i, o = KBound i)) as [[i ->]|unbound]; [apply agree; cbn; lia|].
  apply den_congruent; [intros i ?; destruct unbound; eauto|]. intro k. apply map_ext_in. intros a inside.
  apply (proj1 (Forall_forall _ _) IH a inside). intros i below. unfold push.
  destruct (Nat.ltb_spec i (binds o)); [easy|]. apply agree.
  pose proof (loose_argument o l a inside ltac:(eauto)). lia.
Qed.

Definition closed (t : node) : bool := (loose t =? 0)%nat.

Lemma den_closed t e e' : closed t = true -> den e t = den e' t.
Proof. intros none%Nat.eqb_eq. apply den_local. lia. Qed.

(** * Formulas *)

Definition is_formula (t : node) : bool :=
  match op_of t with KTest _ | KBinder _ BExists => true | _ => false end.

Lemma den_formula e t : is_formula t = true -> den e t = truth (holds e t).
Proof.
  unfold holds. destruct t as [[| |? []| | | | | |] l]; try easy; intros _; cbn; apply truth_iff; now rewrite is_true_truth.
Qed.

Lemma holds_test e o l : holds e (KTest o @ l) <-> test_meaning o (map (den e) l).
Proof. apply is_true_truth. Qed.

Lemma holds_and e l : holds e (KTest TAnd @ l) <-> Forall (holds e) l.
Proof. rewrite holds_test. apply Forall_map. Qed.

Lemma holds_exists e n body : holds e (KBinder n BExists @ [body]) <-> exists l, holds (push n l e) body.
Proof. apply is_true_truth. Qed.

(** * Sets and kinds *)

Lemma mem_listed x front tail : mem x (listed (front ++ [tail])) <-> In x front \/ mem x tail.
Proof.
  induction front as [|a [|b front] IH].
  - cbn. rewrite mem_union, mem_empty. tauto.
  - cbn. rewrite mem_insert. intuition.
  - replace (listed _) with (insert a (listed ((b :: front) ++ [tail]))) by now destruct front.
    rewrite mem_insert, IH. cbn. intuition.
Qed.

Lemma mem_data x runs l : mem x (data runs l) <-> (exists z, x = vint z /\ in_runs runs z) \/ In x l.
Proof.
  unfold data. rewrite mem_collect; [easy|]. exists (flat_map (fun r => members (interval (fst r) (snd r))) runs ++ l).
  intros y [(z & -> & r & ? & ?)|?]; apply in_or_app; [left|now right].
  apply in_flat_map. exists r. split; [easy|]. apply mem_interval. split; [now eexists|easy].
Qed.

Lemma set_meaning_is_set o l : is_set (set_meaning o l).
Proof. destruct o; try reflexivity. now destruct l as [|? [|? []]]. Qed.

Lemma kind_shows e t k : kind_of (op_of t) = Some k -> has_kind k (den e t).
Proof.
  destruct t as [[| |? []| | | | | |] l]; intros [= <-]; cbn [den op_meaning has_kind binder_meaning];
    first [apply comprehension_is_set | apply set_meaning_is_set | repeat eexists].
Qed.

Lemma one_kind x a b : has_kind a x -> has_kind b x -> a = b.
Proof.
  assert (forall k, has_kind k x -> k = match head_of x with
    Braces => IsSet | Integer _ => IsInteger | Text _ => IsString | Compound _ => IsTree end) as shown.
  { intros []; cbn; [now intros ->|now intros [? ->]..|now intros (? & ? & ->)]. }
  now intros ->%shown ->%shown.
Qed.

End Meaning.
