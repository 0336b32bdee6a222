(** The value of a ground term, and the truth of a ground formula. *)

From Setcert Require Export Solutions Spelling.

(** What a model says of an existential formula: values to try, or that a refutation has been replayed. *)
Record hints := { witnesses_for : node -> option (list node); is_refuted : node -> bool }.

Definition max_depth : nat := Z.to_nat 20000.

(** A product is not built just to be counted, or to look for one element. *)
Definition without_product (t : node) : option node :=
  match t with
  | KTest TIn @ [x; KSet SProduct @ [a; b]] =>
      Some (some 2 (conj [equal (lift 2 x) (pair_node (bound 0) (bound 1)); conj [member (bound 0) (lift 2 a); member (bound 1) (lift 2 b)]]))
  | KNum ZCard @ [KSet SProduct @ [a; b]] => Some (KNum ZMul @ [KNum ZCard @ [a]; KNum ZCard @ [b]])
  | _ => None
  end.

Section Evaluation.
Context {D : definitions} (given : option hints).

Section Step.
Variable eval : evaluator.

Fixpoint respell (t : node) : node :=
  match t with
  | KSet (SData _) @ _ =>
      let spelt := spell (in_order t) in match eval spelt with Some v => if same v t then spelt else t | None => t end
  | o @ l => make o (map respell l)
  end.

Definition by_hint (t : node) : option bool :=
  do h <- given; let ground := respell t in
  if is_refuted h ground then Some false
  else match ground, witnesses_for h ground with
       | KBinder n BExists @ [body], Some values => do b <- verdict_of eval (open_at n values body); check b; Some true
       | KBinder _ _ @ _, _ => None
       | _, _ => verdict_of eval ground
       end.

Definition binder_value (n : nat) (b : binder_op) (l : list node) : option node :=
  match b, l with
  | BExists, [body] =>
      match by_hint (KBinder n b @ l) with
      | Some b => Some (flag b)
      | None => do found <- solve eval max_depth [body] nil_node; Some (flag (existsb is_inhabited found))
      end
  | BRis, [body; pattern] => do found <- solve eval max_depth [body] pattern; gather found
  | _, _ => None
  end.

Definition closure_value (edges : node) : option node :=
  do longer <- eval (KSet SUnion @ [edges; KSet SCompose @ [edges; edges]]);
  if same longer edges then gather (for_pairs edges one_pair) else eval (KSet SClosure @ [longer]).

Definition by_definition (t : node) : option node := do body <- unfold t; do b <- verdict_of eval body; Some (flag b).

Definition by_value (o : op) (values : list node) : option node :=
  match o with
  | KTest (TCall _ _) => by_definition (o @ values)
  | KSet SClosure => closure_value (nth 0 values nil_node)
  | _ => compute o values
  end.

Definition evaluate_step (t : node) : option node :=
  match without_product t, t with
  | Some simpler, _ => eval simpler
  | _, KBinder n b @ l => check closed t; binder_value n b l
  | _, KTest TAnd @ l => do b <- all_true (verdict_of eval) l; Some (flag b)
  | _, KTest (TClaim _) @ _ => by_definition t
  | _, o @ l => do values <- traverse eval l; by_value o values
  end.

End Step.

(** Each level keeps its results, so that what does not vary in a loop is evaluated once. A level is made
    only when it is first needed, since there are many. *)
Fixpoint evaluate (depth : nat) : evaluator :=
  match depth with
  | O => fun _ => None
  | S depth => let next := remember (fun _ => evaluate depth) in remember (fun t => evaluate_step (next top) t)
  end.

(** * Soundness *)

Context {W : world} {defined : sound_definitions D}.
Hypothesis refutations : forall h t e, given = Some h -> is_refuted h t = true -> ~ holds e t.

Lemma without_product_sound t u e : without_product t = Some u -> den e t = den e u.
Proof.
  unfold without_product. intro. follow.
  - cbn. now rewrite !num_vint, card_of_product.
  - rewrite den_some. apply truth_iff. cbn [test_meaning map arg nth den op_meaning set_meaning]. rewrite mem_cp.
    do 2 setoid_rewrite holds_both. setoid_rewrite holds_equal. setoid_rewrite holds_member. setoid_rewrite den_lift. split.
    + intros (x & y & ?). now exists (arg [x; y]).
    + intros [l ?]. now exists (l 0%nat), (l 1%nat).
Qed.

Section Step.
Variables (eval : evaluator) (sound : sound_evaluator eval).

Lemma den_respell t : forall e, den e (respell eval t) = den e t.
Proof.
  induction t as [o l IH] using node_induction. intro e.
  assert (den e (make o (map (respell eval) l)) = den e (o @ l)) as parts.
  { rewrite den_make. apply den_congruent; [easy|]. intro. rewrite map_map. apply map_ext_Forall. revert IH. now apply Forall_impl. }
  destruct o as [| | | | | |[]| |]; try exact parts. cbn [respell]. destruct (eval _) as [v|] eqn:E; [|easy].
  destruct (same _ _) as [->|]; [|easy]. apply sound in E as [V ->]. symmetry. now apply den_value.
Qed.

Lemma by_hint_sound t b e : by_hint eval t = Some b -> holds e t <-> b = true.
Proof.
  unfold by_hint. destruct given as [h|]; [|easy]. unfold holds at 1. rewrite <- den_respell. generalize (respell eval t). intro ground.
  destruct (is_refuted h ground) eqn:R; [intros [= <-]; split; [|easy]; now intros ?%(refutations h)|].
  destruct ground as [[] l]; try apply (verdict_sound eval sound). intro. follow. split; [easy|]. intros _.
  match goal with H : verdict_of _ _ = _ |- _ => apply (verdict_sound eval sound _ _ e), proj2 in H; specialize (H eq_refl);
    unfold holds in H; rewrite den_open_at in H end.
  apply holds_exists. eauto.
Qed.

Lemma flag_sound e f b : is_formula f = true -> (holds e f <-> b = true) -> den e f = val (flag b).
Proof. intros ->%(den_formula e). apply truth_bool. Qed.

Lemma den_inside n b l a e k : closed (KBinder n b @ l) = true -> In a l -> den (push n k e) a = den k a.
Proof.
  intros none%Nat.eqb_eq inside. apply den_local. intros i ?. apply push_below.
  pose proof (loose_argument (KBinder n b) l a inside ltac:(easy)) as H0. rewrite none in H0. cbn in H0. lia.
Qed.

Lemma binder_sound n b l v : closed (KBinder n b @ l) = true -> binder_value eval n b l = Some v ->
  is_value v /\ forall e, den e (KBinder n b @ l) = val v.
Proof.
  intros C H. pose proof (fun a e k => den_inside n b l a e k C) as inside. unfold binder_value in H. follow.
  - split; [constructor|]. intro e. now apply flag_sound, by_hint_sound.
  - split; [constructor|]. intro e. apply flag_sound; [easy|].
    match goal with H : solve _ _ _ _ = _ |- _ => apply (solve_sound eval sound) in H; rewrite (inhabited_spec _ _ H) end.
    rewrite holds_exists. setoid_rewrite Forall_cons_iff. unfold holds. split.
    + intros [k H]. rewrite inside in H by now left. now exists vnil, k.
    + intros (_ & k & [? _] & _). exists k. rewrite inside; [easy|now left].
  - match goal with S : solve _ _ _ _ = _ |- _ => apply (solve_sound eval sound) in S; destruct (gather_spec _ _ _ H S) as (V & ? & members) end.
    split; [easy|]. intro e. cbn [den binder_meaning map arg nth].
    match goal with |- comprehension ?P ?f = _ => assert (forall x, mem x (val v) <-> yields P f x) as M end.
    { intro x. rewrite members. unfold yields, holds. setoid_rewrite Forall_cons_iff.
      split; intros (k & ?); exists k; rewrite ?inside in * by (cbn; auto); intuition. }
    apply set_ext; [apply comprehension_is_set|easy|]. intro x. rewrite M. split; [apply comprehension_elim|].
    intros (k & ? & ->). apply comprehension_intro with (pattern := fun l => den (push n l e) _); [|easy].
    exists (Universe.members (val v)). intro. apply M.
Qed.

Lemma closure_sound edges v : is_value edges -> closure_value eval edges = Some v -> is_value v /\ closure (val edges) = val v.
Proof.
  intro V. unfold closure_value. destruct (eval _) as [longer|] eqn:E; [|easy]. apply sound in E as [_ E]. specialize (E nothing).
  assert (forall x z, mem (vpair x z) (val longer) <->
            mem (vpair x z) (val edges) \/ exists y, mem (vpair x y) (val edges) /\ mem (vpair y z) (val edges)) as steps.
  { intros x z. rewrite <- E. cbn. rewrite mem_union, mem_compose. apply or_iff_compat_l.
    split; [now intros (? & ? & [<- <-]%vpair_injective & ?)|eauto]. }
  destruct (same _ _) as [->|]; intro H.
  - destruct (gather_spec _ _ _ H (describes_pairs _ _ (fun x y z => z = vpair x y) V describes_pair)) as (? & ? & members).
    split; [easy|]. apply set_ext; try easy. intro p. rewrite mem_closure, members. split.
    + intros (x & y & -> & P). exists x, y. split; [|easy]. induction P; [easy|]. apply steps. eauto.
    + intros (x & y & ? & ->). exists x, y. split; [easy|now constructor].
  - apply sound in H as [? closed_up]. rewrite <- (closed_up nothing). split; [easy|]. apply set_ext; try easy. intro p. cbn. rewrite !mem_closure.
    split; intros (x & y & -> & P); exists x, y; (split; [easy|]); induction P as [x y edge|]; try (econstructor 2; eassumption).
    + constructor. apply steps. auto.
    + apply steps in edge as [|(z & ? & ?)]; [|apply t_trans with z]; now constructor.
Qed.

Lemma by_definition_sound o l v : by_definition eval (KTest o @ l) = Some v -> is_value v /\ forall e, den e (KTest o @ l) = val v.
Proof.
  unfold by_definition. destruct (unfold _) as [body|] eqn:U; intro; follow. split; [constructor|]. intro e.
  apply flag_sound; [easy|]. rewrite <- (unfold_sound _ _ e U). now apply (verdict_sound eval sound).
Qed.

Lemma by_value_sound o l v : Forall is_value l -> by_value eval o l = Some v ->
  is_value v /\ is_plain o = true /\ op_meaning o (map val l) = val v.
Proof.
  intro all. destruct o as [| | | | | |[]| |[]]; try apply (compute_sound _ _ _ all).
  - destruct (nth_value l 0 all) as [V E]. intros [? <-]%(closure_sound _ _ V). cbn [op_meaning set_meaning]. now rewrite E.
  - intros [? E]%by_definition_sound. now rewrite <- (E nothing).
Qed.

Lemma traverse_sound l values : traverse eval l = Some values -> Forall is_value values /\ forall e, map (den e) l = map val values.
Proof. intros H%traverse_spec. induction H as [|a v l k [? E]%sound _ [? IH]]; split; auto. intro. cbn. now rewrite E, IH. Qed.

Lemma step_sound : sound_evaluator (evaluate_step eval).
Proof.
  intros t v. unfold evaluate_step. destruct (without_product t) eqn:P.
  { intros [? E]%sound. split; [easy|]. intro e. now rewrite (without_product_sound _ _ e P). }
  clear P. destruct t as [o l].
  assert ((do values <- traverse eval l; by_value eval o values) = Some v -> is_value v /\ forall e, den e (o @ l) = val v) as strict.
  { destruct (traverse eval l) as [values|] eqn:T; [|easy]. apply traverse_sound in T as [all E].
    intros (? & ? & <-)%(by_value_sound _ _ _ all). split; [easy|]. intro. now rewrite den_plain, E. }
  destruct o as [| | | | | | | |[]]; try exact strict.
  - destruct (closed _) eqn:C; [now apply binder_sound|easy].
  - intro. follow. split; [constructor|]. intro. apply flag_sound; [easy|]. rewrite holds_and. now apply (all_true_sound eval sound).
  - apply by_definition_sound.
Qed.

End Step.

Lemma evaluate_sound depth : sound_evaluator (evaluate depth).
Proof. induction depth; [easy|]. now apply step_sound. Qed.

End Evaluation.
