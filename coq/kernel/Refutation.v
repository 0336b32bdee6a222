(** The steps of a refutation, and the clause that each stands for. *)

From Coq Require Import FMapPositive ClassicalEpsilon.
From Setcert Require Export Finiteness Equality Linear RowData Sweep.
From Setcert Require Table.

Inductive step :=
  | ByGoal
  | Resolve (premises : list positive)
  | Conjunct (conjunction : node) (position : nat)
  | Conjunction (conjunction : node)
  | Unfold (literal : node)
  | Instance_ (existential : node) (values : list node)
  | Witness (existential : node)
  | Rule (name : string) (backwards : bool) (values : list node)
  | ListedMember (set : node) (position : nat)
  | ListedTail (set element : node)
  | ListedCases (set element : node)
  | RisIntro (set : node) (values : list node)
  | RisElim (set element : node)
  | RisSize (set : node)
  | ByEquality (assumed : list node) (merges : list Equality.merge) (a b : node)
  | Rank (tree : node) (position : nat)
  | Farkas (rows : list (node * Z))
  | Count (weights : list (node * Z))
  | Evaluate (literal : node)
  | Given (position : nat).

Definition clause := list node.

Definition implication (premise conclusion : node) : clause := neg premise :: disjuncts conclusion.

Definition resolve (so_far : option clause) (premise : option clause) : option clause :=
  do c <- so_far; do d <- premise;
  match filter (fun literal => among same (neg literal) c) d with
  | [pivot] => Some (fold_left (add_new same) (remove same pivot d) (remove same (neg pivot) c))
  | _ => None
  end.

Fixpoint lookup {A} (name : string) (table : list (string * A)) : option A :=
  match table with [] => None | (known, a) :: rest => if (name =? known)%string then Some a else lookup name rest end.

(** For each row, the cases of its clause from left to right, and those from right to left. *)
Definition cases_of (condition premise conclusion : row_formula) : clause :=
  disjuncts (neg (translate condition)) ++ disjuncts (neg (translate premise)) ++ disjuncts (translate conclusion).

Definition row_clause (r : row) (backwards : bool) (values : list node) : option clause :=
  check (length values =? row_variables r)%nat;
  do cases <- (if backwards then check is_equivalence r; Some (cases_of (given r) (right_side r) (left_side r))
               else Some (cases_of (given r) (left_side r) (right_side r)));
  Some (flat_map (fun case => disjuncts (instantiate values case)) cases).

Definition as_listed (set : node) : option (list node * node) := match set with KSet SListed @ l => split_last l | _ => None end.
Definition as_exists (f : node) : option (nat * node) := match f with KBinder n BExists @ [body] => Some (n, body) | _ => None end.
Definition as_ris (set : node) : option (nat * node * node) :=
  match set with KBinder n BRis @ [body; pattern] => Some (n, body, pattern) | _ => None end.

Definition carry (open : list nat) (from to : node) : list nat := if avoids open from then without open (fixed_by to) else open.
Definition through_equation (open : list nat) (f : node) : list nat :=
  match f with KTest TEq @ [a; b] => carry (carry open a b) b a | _ => open end.

(** The first conjunct is [Control in Domain], and equations carry that to the pattern. *)
Definition size_clause (set : node) : option clause :=
  do (n, body, pattern) <- as_ris set;
  match conjuncts body with
  | KTest TIn @ [control; domain] :: rest =>
      check avoids (seq 0 n) domain && avoids (fold_left through_equation rest (without (seq 0 n) (fixed_by control))) pattern;
      Some [at_most (KNum ZCard @ [set]) (KNum ZCard @ [open_at n [] domain])]
  | _ => None
  end.

Fixpoint is_ground (t : node) : bool :=
  match t with KVar _ @ _ | KBinder _ (BWitness _) @ _ => false | _ @ l => forallb is_ground l end.

Section Kernel.
Context {D : definitions} (eval : evaluator) (goal : node).

Definition unfold_literal (literal : node) : option node :=
  match literal with KTest TNot @ [atom] => do body <- unfold atom; Some (neg body) | _ => unfold literal end.

Definition derive (proved : PositiveMap.t clause) (s : step) : option clause :=
  match s with
  | ByGoal => Some [goal]
  | Resolve [] => None
  | Resolve (first :: others) => fold_left (fun c premise => resolve c (PositiveMap.find premise proved)) others (PositiveMap.find first proved)
  | Conjunct ((KTest TAnd @ l) as c) position => do part <- nth_error l position; Some (implication c part)
  | Conjunction ((KTest TAnd @ (_ :: _)) as c) => Some (implication (neg c) (neg c))
  | Conjunct _ _ | Conjunction _ => None
  | Unfold literal => do meaning <- unfold_literal literal; Some (implication literal meaning)
  | Instance_ f values =>
      do (n, body) <- as_exists f; check (length values =? n)%nat; Some (implication (neg f) (neg (open_at n values body)))
  | Witness f =>
      do (n, body) <- as_exists f;
      Some (implication f (open_at n (map (fun i => KBinder n (BWitness i) @ [body]) (seq 0 n)) body))
  | Rule name backwards values => do r <- lookup name rows; row_clause r backwards values
  | ListedMember set position => do (front, _) <- as_listed set; do x <- nth_error front position; Some [member x set]
  | ListedTail set x => do (_, tail) <- as_listed set; Some [neg (member x tail); member x set]
  | ListedCases set x =>
      do (front, tail) <- as_listed set;
      Some (neg (member x set) :: map (equal x) front ++ if same tail empty_node then [] else [member x tail])
  | RisIntro set values =>
      do (n, body, pattern) <- as_ris set; check (length values =? n)%nat && is_finite n body pattern;
      Some (implication (neg (member (open_at n values pattern) set)) (neg (open_at n values body)))
  | RisElim set x =>
      do (n, body, pattern) <- as_ris set;
      Some (implication (member x set)
             (if (n =? 1)%nat && is_same pattern (bound 0) then open_at 1 [x] body else some n (conj [body; equal (lift n x) pattern])))
  | RisSize set => size_clause set
  | ByEquality assumed merges a b => equality_clause assumed merges a b
  | Rank ((KTree _ @ l) as t) position => do part <- nth_error l position; Some [neg (at_most (KNum ZRank @ [t]) (KNum ZRank @ [part]))]
  | Rank _ _ => None
  | Farkas rows => farkas_clause rows
  | Count weights => Some (count_clause weights)
  | Evaluate literal => check is_formula literal && is_ground literal; do b <- verdict_of eval literal; check b; Some [literal]
  | Given position => match goal with KTest TAnd @ l => do part <- nth_error l position; Some (implication goal part) | _ => None end
  end.

(** The number of the first step that is wrong, from 1. It is past the last if no contradiction is reached. *)
Fixpoint first_fault (proved : PositiveMap.t clause) (next : positive) (steps : list step) : option positive :=
  match steps with
  | [] => Some next
  | s :: rest =>
      match derive proved s with
      | None => Some next
      | Some derived =>
          let c := without_repeats same (remove same bottom derived) in
          match c, rest with [], [] => None | _, _ => first_fault (PositiveMap.add next c proved) (Pos.succ next) rest end
      end
  end.

Definition refutation_fault (steps : list step) : option positive := first_fault (PositiveMap.empty _) 1 steps.

(** * Soundness *)

Context {W : world} {defined : sound_definitions D} (sound : sound_evaluator eval) (e : env).

Let is_valid (c : clause) : Prop := Exists (holds e) c.

Lemma implication_valid a b : (holds e a -> holds e b) -> is_valid (implication a b).
Proof. unfold is_valid, implication. autorewrite with holds. tauto. Qed.

Lemma in_add_new x l : forall seen, In x l \/ In x seen -> In x (fold_left (add_new same) l seen).
Proof.
  induction l as [|a l IH]; cbn; intros seen H; [tauto|]. apply IH. unfold add_new.
  destruct (among same a seen) eqn:E; [apply among_spec in E|cbn]; intuition congruence.
Qed.

Lemma resolve_valid c d r : resolve (Some c) (Some d) = Some r -> is_valid c -> is_valid d -> is_valid r.
Proof.
  unfold resolve, is_valid. destruct (filter _ _) as [|pivot []]; intros [= <-]. rewrite !Exists_exists.
  intros (x & ? & X) (y & ? & Y). destruct (same y pivot) as [->|]; [exists x|exists y]; (split; [apply in_add_new|easy]);
    [right|left]; apply in_in_remove; try easy. intros ->. now apply holds_neg in X.
Qed.

Lemma lookup_in {A} name (table : list (string * A)) a : lookup name table = Some a -> In (name, a) table.
Proof. induction table as [|[known b] rest IH]; cbn; [easy|]. destruct (String.eqb_spec name known) as [->|]; [intros [= ->]|]; auto. Qed.

Lemma row_valid r backwards values c : row_is_true r -> row_clause r backwards values = Some c -> is_valid c.
Proof.
  intros true_row H. set (at_values := arg (map (den e) values)). specialize (true_row at_values).
  assert (forall g p q, (states at_values g -> states at_values p -> states at_values q) ->
            is_valid (flat_map (fun case => disjuncts (instantiate values case)) (cases_of g p q))) as valid.
  { intros g p q follows. apply Exists_flat_map. apply Exists_impl with (P := holds at_values).
    - intros case ?. now apply holds_disjuncts, holds_instantiate.
    - unfold cases_of. rewrite !Exists_app, !holds_disjuncts, !holds_neg, !holds_translate. tauto. }
  unfold row_clause in H. destruct backwards, (is_equivalence r); follow; apply valid; tauto.
Qed.

Lemma listed_members set front tail x : as_listed set = Some (front, tail) ->
  mem x (den e set) <-> In x (map (den e) front) \/ mem x (den e tail).
Proof. unfold as_listed. intro H. follow. apply split_last_spec in H as ->. cbn. rewrite map_app. apply mem_listed. Qed.

Lemma as_exists_spec f n body : as_exists f = Some (n, body) -> f = KBinder n BExists @ [body].
Proof. unfold as_exists. intro. now follow. Qed.

Lemma as_ris_spec set n body pattern : as_ris set = Some (n, body, pattern) -> set = KBinder n BRis @ [body; pattern].
Proof. unfold as_ris. intro. now follow. Qed.

Lemma push_agree n l k : agree_outside (seq 0 n) (push n l e) (push n k e).
Proof. intros i outside. rewrite in_seq in outside. unfold push. destruct (Nat.ltb_spec i n); [lia|easy]. Qed.

Lemma equations_carry l a b : Forall (holds a) l -> Forall (holds b) l ->
  forall open, agree_outside open a b -> agree_outside (fold_left through_equation l open) a b.
Proof.
  assert (forall open x y, den a x = den a y -> den b x = den b y -> agree_outside open a b -> agree_outside (carry open x y) a b) as carries.
  { intros open x y A B agree. unfold carry. destruct (avoids open x) eqn:E; [|easy]. apply agree_without; [easy|].
    rewrite <- A, <- B. now apply (avoids_spec open). }
  induction 1 as [|f l A _ IH]; [easy|]. intros [B ?]%Forall_cons_iff open agree. apply IH; [easy|].
  destruct f as [[| | | | | | | |[]] [|x [|y []]]]; try easy. apply holds_test in A, B. cbn in A, B. apply carries; auto.
Qed.

Lemma size_valid set c : size_clause set = Some c -> is_valid c.
Proof.
  unfold size_clause. destruct (as_ris set) as [[[n body] pattern]|] eqn:R; [|easy]. apply as_ris_spec in R as ->.
  pose proof (fun e => holds_conjuncts e body) as parts. destruct (conjuncts body) as [|[[| | | | | | | |[]] [|control [|domain []]]] rest]; try easy.
  destruct (avoids _ domain) eqn:fixed_domain, (avoids _ pattern) eqn:fixed_pattern; intros [= <-].
  left. rewrite holds_at_most. cbn [den op_meaning number_meaning map arg nth binder_meaning]. rewrite !num_vint, den_open_at.
  apply comprehension_card with (control := fun l => den (push n l e) control).
  - intros l [inside%holds_test _]%parts%Forall_cons_iff. now rewrite (avoids_spec _ _ _ _ fixed_domain (push_agree n _ l)).
  - intros l k [_ L]%parts%Forall_cons_iff [_ K]%parts%Forall_cons_iff equal.
    apply (avoids_spec _ _ _ _ fixed_pattern), equations_carry, agree_without; auto using push_agree.
Qed.

Lemma witness_valid n body : holds e (KBinder n BExists @ [body]) ->
  holds e (open_at n (map (fun i => KBinder n (BWitness i) @ [body]) (seq 0 n)) body).
Proof.
  intros H%holds_exists%(epsilon_spec (inhabits nothing)). unfold holds at 1. rewrite den_open_at, map_map.
  erewrite push_local; [exact H|]. intros i ?. unfold arg.
  erewrite nth_indep, (map_nth (fun i => den e (KBinder n (BWitness i) @ [body])) _ O), seq_nth; [easy..|].
  now rewrite map_length, seq_length.
Qed.

Lemma derive_valid proved s c : holds e goal -> (forall i d, PositiveMap.find i proved = Some d -> is_valid d) ->
  derive proved s = Some c -> is_valid c.
Proof.
  intros G earlier H. destruct s; cbn [derive] in H.
  - follow. now left.
  - destruct premises as [|first others]; [easy|]. revert H. generalize (earlier first). generalize (PositiveMap.find first proved).
    induction others as [|i others IH]; cbn [fold_left]; intros so_far valid; [apply valid|]. apply IH. intros r R.
    specialize (earlier i). destruct so_far, (PositiveMap.find i proved); try easy. apply (resolve_valid _ _ _ R); auto.
  - follow. apply implication_valid. rewrite holds_and, Forall_forall. eauto using nth_error_In.
  - follow. now apply implication_valid.
  - destruct (unfold_literal literal) as [meaning|] eqn:U; follow. apply implication_valid.
    destruct literal as [[| | | | | | | |[]] [|atom []]]; try apply (unfold_sound _ _ e U).
    cbn in U. destruct (unfold atom) eqn:A; follow. now rewrite holds_neg, (unfold_sound _ _ e A), holds_test.
  - destruct (as_exists _) as [[n body]|] eqn:E; follow. apply as_exists_spec in E as ->. apply implication_valid.
    rewrite !holds_neg, holds_exists. unfold holds at 2. rewrite den_open_at. eauto.
  - destruct (as_exists _) as [[n body]|] eqn:E; follow. apply as_exists_spec in E as ->. apply implication_valid, witness_valid.
  - destruct (lookup name rows) as [r|] eqn:L; [|easy]. apply (row_valid r _ _ _) in H; [easy|].
    apply (proj1 (Forall_forall _ _) (rows_are_true Table.table_is_true) _ (lookup_in _ _ _ L)).
  - destruct (as_listed _) as [[front tail]|] eqn:L; follow. left. rewrite holds_member, (listed_members _ _ _ _ L). eauto using in_map, nth_error_In.
  - destruct (as_listed _) as [[front tail]|] eqn:L; follow. unfold is_valid. autorewrite with holds. rewrite (listed_members _ _ _ _ L). tauto.
  - destruct (as_listed _) as [[front tail]|] eqn:L; follow. unfold is_valid. autorewrite with holds.
    rewrite (listed_members _ _ _ _ L), Exists_app, Exists_map, Exists_exists, in_map_iff. apply imply_to_or. intros [(y & ? & ?)|inside].
    + left. exists y. now rewrite holds_equal.
    + right. destruct (same _ _) as [->|]; [now apply mem_empty in inside|]. left. now apply holds_member.
  - destruct (as_ris _) as [[[n body] pattern]|] eqn:R; follow. apply as_ris_spec in R as ->. apply implication_valid.
    rewrite !holds_neg, holds_member, ris_members by easy. unfold holds at 2. rewrite !den_open_at. eauto.
  - destruct (as_ris _) as [[[n body] pattern]|] eqn:R; follow. apply as_ris_spec in R as ->. apply implication_valid.
    intros (l & B & X)%holds_member%ris_elim. destruct (_ && _) eqn:E.
    + apply andb_true_iff in E as [->%Nat.eqb_eq P]. unfold is_same in P. destruct (same _ _) as [->|]; [|easy].
      unfold holds. rewrite den_open_at, (push_local 1 _ l); [easy|]. intros [|] ?; [easy|lia].
    + apply holds_some. exists l. now rewrite holds_both, holds_equal, den_lift.
  - now apply (size_valid set).
  - apply (equality_sound e _ _ _ _ _ H).
  - follow. left. rewrite holds_neg, holds_at_most. apply Z.lt_nge, Steps.rank_of_argument. cbn. eauto using in_map, nth_error_In.
  - apply (farkas_sound e _ _ H).
  - follow. apply count_sound.
  - follow. left. eapply (verdict_sound eval sound); eauto.
  - destruct goal as [[| | | | | | | |[]] l]; follow. apply implication_valid. rewrite holds_and, Forall_forall. eauto using nth_error_In.
Qed.

Lemma refutation_sound steps : refutation_fault steps = None -> ~ holds e goal.
Proof.
  intros H G. revert H. unfold refutation_fault.
  assert (forall i d, PositiveMap.find i (PositiveMap.empty clause) = Some d -> is_valid d) as earlier by (intros i d; now rewrite PositiveMap.gempty).
  revert earlier. generalize (PositiveMap.empty clause) 1%positive. induction steps as [|s rest IH]; intros proved next earlier; [easy|].
  cbn [first_fault]. destruct (derive proved s) as [derived|] eqn:E; [|easy]. set (c := without_repeats _ _).
  assert (is_valid c) as valid.
  { apply (derive_valid _ _ _ G earlier), Exists_exists in E as (x & ? & X). apply Exists_exists. exists x. split; [|easy].
    apply in_without_repeats, in_in_remove; [|easy]. intros ->. now apply holds_bottom in X. }
  clearbody c. destruct c; [now apply Exists_nil in valid|]. apply IH. intros i d. rewrite PositiveMapAdditionalFacts.gsspec.
  destruct (PositiveMap.E.eq_dec _ _); [now intros [= <-]|apply earlier].
Qed.

End Kernel.
