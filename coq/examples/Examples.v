(** The specification is not vacuous: a goal has a solution, a machine has reachable states, and a wrong machine is
    not safe. All of it is proved from the specification alone, with no checker. *)

From Setcert Require Import UniverseFacts Machines.

(** * Syntax trees, as the parser makes them *)

Definition var (name : string) : ast := Ast 0 (AVariable name) [].
Definition app (name : string) (parts : list ast) : ast := Ast 0 (AName name) parts.
Definition over (name : string) (variables : list string) : ast := app name (map var variables).
Definition both (parts : list ast) : ast := Ast 0 Ampersands parts.
Definition none : ast := Ast 0 EmptySet [].
Definition only (t : ast) : ast := Ast 0 Listing [t; none].
Definition listed (parts : list ast) : ast := fold_right (fun t rest => Ast 0 ListCell [t; rest]) (Ast 0 EmptyList []) parts.

Fixpoint placed (at_ : place) (t : ast) : ast :=
  let (_, top, parts) := t in
  let fix from next l := match l with [] => [] | part :: rest => placed next part :: from (next + Z.of_nat (length (subtrees part))) rest end in
  Ast at_ top (from (at_ + 1) parts).

Fixpoint file_of (at_ : place) (texts : list (ast * option ast)) : file :=
  match texts with
  | [] => []
  | (head, body) :: rest =>
      let next := at_ + Z.of_nat (length (subtrees head)) in
      Clause false (placed at_ head) (option_map (placed next) body) :: file_of (next + Z.of_nat (length (flat_map subtrees (unless_none body)))) rest
  end.

(** * Showing that a formula is true *)

Section Rules.
Variables (settled : bool -> interpretation) (now : interpretation) (rho : valuation).
Let all_evaluate terms l := each (map (evaluates settled rho) terms) l.

Lemma no_terms : all_evaluate [] []. Proof. constructor. Qed.
Lemma more_terms t terms v l : evaluates settled rho t v -> all_evaluate terms l -> all_evaluate (t :: terms) (v :: l). Proof. now constructor. Qed.
Lemma a_variable at_ x : evaluates settled rho (Var at_ x) (rho x). Proof. reflexivity. Qed.
Lemma a_function f terms l v : all_evaluate terms l -> gives f l v -> evaluates settled rho (Apply f terms) v. Proof. now exists l. Qed.
Lemma no_conjuncts : satisfies settled now rho (All []). Proof. constructor. Qed.
Lemma more_conjuncts f l : satisfies settled now rho f -> satisfies settled now rho (All l) -> satisfies settled now rho (All (f :: l)). Proof. now constructor. Qed.
Lemma a_constraint positive name terms l : all_evaluate terms l -> constrains positive name l -> satisfies settled now rho (Atom (Constraint positive name) terms).
Proof. now exists l. Qed.
End Rules.

Lemma the_empty_set : gives NoElements [] (set_of []).
Proof. split; [easy|]. intro. now rewrite mem_set_of. Qed.
Lemma a_singleton x : gives Elements [x; set_of []] (set_of [x]).
Proof. split; [easy|]. intro. cbn [removelast last]. rewrite !mem_set_of. cbn. tauto. Qed.
Lemma a_set l : gives (As Sets) [set_of l] (set_of l).
Proof. easy. Qed.
Lemma an_equation x : constrains true "=" [x; x].
Proof. repeat constructor. Qed.

Ltac evaluate :=
  lazymatch goal with
  | |- satisfies _ _ _ (All []) => apply no_conjuncts
  | |- satisfies _ _ _ (All _) => apply more_conjuncts; evaluate
  | |- satisfies _ _ _ _ => eapply a_constraint; [evaluate|]
  | |- each (map _ []) _ => apply no_terms
  | |- each _ _ => eapply more_terms; evaluate
  | |- evaluates _ _ (Var _ _) _ => apply a_variable
  | |- evaluates _ _ _ _ => eapply a_function; [evaluate|first [apply the_empty_set|apply a_singleton|apply a_set|idtac]]
  end.

(** Settles a constraint between listed sets. *)
Ltac by_members :=
  split; [now repeat constructor|];
  cbv -[mem set_of is_set compound iff not]; try easy; intros; rewrite ?mem_set_of; cbn [In]; tauto.

Definition a : value := compound (Named "a") [].
Definition by_name (table : list (string * value)) (name : string) : value := hd vnil (unless_none (entry name table)).

(** * A goal

<<
?- un(A,{X},B) & X nin A.
>> *)

Definition goal : ast := placed 1 (both [app "un" [var "A"; only (var "X"); var "B"]; over "nin" ["X"; "A"]]).

Theorem a_goal_has_a_solution : is_solution [] false goal (fun x => by_name [("A", set_of []); ("X", a); ("B", set_of [a])] (name_of x)).
Proof.
  unfold is_solution. destruct (reading _ _ _) as [P read] eqn:E. apply (f_equal (fun r => snd r goal)) in E. cbn [snd] in E.
  rewrite <- E. clear E. set (f := snd _ goal). vm_compute in f. subst f. unfold solves. evaluate; by_members.
Qed.

(** * The box office of the README, before its repair

<<
variables([Free,Held,Sold]).
invariant(gone).    gone(Free,Sold) :- disj(Free,Sold).
initial(open).      open(Free,Held,Sold) :- set(Free) & Held = {} & Sold = {}.
operation(hold).    hold(Free,Held,S,Free_,Held_) :- S in Free & Free_ = diff(Free,{S}) & Held_ = un(Held,{S}).
operation(expire).  expire(Free,Held,S,Free_,Held_) :- S in Held & Held_ = diff(Held,{S}) & Free_ = un(Free,{S}).
operation(pay).     pay(Held,Sold,S,Sold_) :- S in Held & Sold_ = un(Sold,{S}).
>> *)

Definition role (keyword name : string) (arguments : list string) (body : ast) := [(app keyword [app name []], None); (over name arguments, Some body)].
Definition changed (v operator : string) : ast := app "=" [var (after v); app operator [var v; only (var "S")]].

Definition seats : machine := machine_of (file_of 1 (
  [(app "variables" [listed (map var ["Free"; "Held"; "Sold"])], None)] ++
  role "invariant" "gone" ["Free"; "Sold"] (over "disj" ["Free"; "Sold"]) ++
  role "initial" "open" ["Free"; "Held"; "Sold"] (both [over "set" ["Free"]; app "=" [var "Held"; none]; app "=" [var "Sold"; none]]) ++
  role "operation" "hold" ["Free"; "Held"; "S"; "Free_"; "Held_"] (both [over "in" ["S"; "Free"]; changed "Free" "diff"; changed "Held" "un"]) ++
  role "operation" "expire" ["Free"; "Held"; "S"; "Free_"; "Held_"] (both [over "in" ["S"; "Held"]; changed "Held" "diff"; changed "Free" "un"]) ++
  role "operation" "pay" ["Held"; "Sold"; "S"; "Sold_"] (both [over "in" ["S"; "Held"]; changed "Sold" "un"]))).

Definition seating (free held sold : list value) : state := by_name [("Free", set_of free); ("Held", set_of held); ("Sold", set_of sold)].

(** The seat is always [a]. *)
Definition valuation_for (s s' : state) : valuation :=
  fun x => match entry (name_of x) [("S", a); ("Free_", s' "Free"); ("Held_", s' "Held"); ("Sold_", s' "Sold")] with Some v => v | None => s (name_of x) end.

Lemma no_types s : is_typed seats s.
Proof. unfold is_typed. now replace (assumed_types seats) with (@nil (string * type)) by now vm_compute. Qed.

(** [leads], with all that can be computed set apart. *)
Lemma leading p s s' c names rho : clauses (program_of seats) p = [c] -> argument_types (program_of seats) p = [] ->
  map (stands_for seats p c) (seq 0 (snd p)) = names -> forall l,
  matches (meaning (program_of seats)) rho c l -> satisfies (meaning (program_of seats)) (meaning (program_of seats) true) rho (body c) ->
  Forall2 (fun name v => match name with Some (Before x) => v = s x | Some (After x) => v = s' x | None => True end) names l ->
  (forall v, ~ In (Some (After v)) names -> s' v = s v) -> leads seats p s s'.
Proof.
  generalize seats. intros M one untyped <- l ? ? named others. exists c, l. rewrite one, untyped.
  assert (forall n from l Q, Forall2 Q (map (stands_for M p c) (seq from n)) l ->
            length l = n /\ forall i, (i < n)%nat -> Q (stands_for M p c (from + i)) (nth i l vnil)) as by_index.
  { clear. induction n as [|n IH]; intros from l Q all; inversion all as [|? ? ? ? first rest]; subst; [split; [easy|lia]|].
    apply IH in rest as [<- rest]. split; [easy|]. intros [|i] ?; [now rewrite Nat.add_0_r|]. rewrite <- Nat.add_succ_comm. apply rest. lia. }
  apply by_index in named as [? named]. repeat split; [now left|easy|now exists rho|constructor| |].
  - intros i o below%named E. cbn [Nat.add] in below. rewrite E in below. now destruct o.
  - intros v absent. apply others. intros (i & ? & ?%in_seq)%in_map_iff. apply (absent i); [lia|easy].
Qed.

Ltac fire :=
  lazymatch goal with |- leads _ _ ?s ?s' =>
    eapply (leading _ s s' _ _ (valuation_for s s'));
    [vm_compute; reflexivity|now vm_compute|vm_compute; reflexivity|unfold matches; cbn [heading]; evaluate|cbn [body]; evaluate|once (now repeat constructor)|]
  end;
  lazymatch goal with
  | |- constrains true "=" _ => apply an_equation
  | |- forall v, _ => intros v absent; unfold seating, by_name; cbn [entry];
      repeat match goal with |- context [(v =? ?name)%string] => destruct (String.eqb_spec v name) as [->|_]; [first [reflexivity|destruct absent; cbn; tauto]|] end;
      reflexivity
  | _ => idtac
  end; by_members.

Theorem a_machine_has_an_initial_state : reachable seats (seating [a] [] []).
Proof. apply (start _ _ ("open", 3%nat)); [apply no_types|now replace (axioms seats) with (@nil signature) by now vm_compute|vm_compute; tauto|unfold meets; fire]. Qed.

Theorem a_machine_has_later_states : reachable seats (seating [a] [] [a]).
Proof.
  apply (operate _ (seating [] [a] [a]) ("expire", 5%nat)); [|vm_compute; tauto|fire|apply no_types].
  apply (operate _ (seating [] [a] []) ("pay", 4%nat)); [|vm_compute; tauto|fire|apply no_types].
  apply (operate _ (seating [a] [] []) ("hold", 5%nat)); [|vm_compute; tauto|fire|apply no_types].
  exact a_machine_has_an_initial_state.
Qed.

Theorem a_state_can_meet_an_invariant : meets seats ("gone", 2%nat) (seating [a] [] []).
Proof.
  eapply (leading _ _ _ _ _ (valuation_for (seating [a] [] []) (seating [a] [] [])));
    [vm_compute; reflexivity|now vm_compute|vm_compute; reflexivity|unfold matches; cbn [heading]; evaluate|cbn [body]; evaluate|now repeat constructor|easy].
  split; [now repeat constructor|]. intros (x & _ & sold). exact (proj1 (mem_set_of x []) sold).
Qed.

(** So no folder can be accepted for this file. *)
Theorem a_wrong_machine_is_not_safe : ~ is_safe seats.
Proof.
  intro safe. destruct (safe _ ("gone", 2%nat) a_machine_has_later_states) as (c & l & inside & _ & (rho & head & holds) & _ & named & _); [vm_compute; tauto|].
  vm_compute in inside. destruct inside as [<-|[]].
  assert (mem a (nth 0 l vnil) /\ mem a (nth 1 l vnil)) as in_both.
  { rewrite (named 0%nat (Before "Free")), (named 1%nat (Before "Sold")) by (cbn [snd]; try lia; now vm_compute).
    split; apply (proj2 (mem_set_of a [a])); now left. }
  clear named safe.
  revert head holds. generalize (meaning (program_of seats)). intros settled head (k & arguments & _ & apart).
  unfold matches, each in *. cbn [heading map] in *.
  repeat match goal with H : Forall2 _ _ _ |- _ => inversion H; clear H; subst end.
  cbn [evaluates nth] in *. subst. apply apart. now exists a.
Qed.
