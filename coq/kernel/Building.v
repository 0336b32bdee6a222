(** Building nodes, with the simplifications that the certificate format prescribes. *)

From Setcert Require Export Semantics.

Definition top : node := KTest TAnd @ [].
Definition bottom : node := KTest TNot @ [top].
Definition decided (b : bool) : node := if b then top else bottom.
Definition number (z : Z) : node := KInt z @ [].
Definition bound (i : nat) : node := KBound i @ [].
Definition nil_node : node := KTree Nil @ [].
Definition empty_node : node := KSet SEmpty @ [].
Definition pair_node (a b : node) : node := KTree Cons @ [a; KTree Cons @ [b; nil_node]].

Definition as_pair (t : node) : option (node * node) :=
  match t with KTree Cons @ [a; KTree Cons @ [b; KTree Nil @ []]] => Some (a, b) | _ => None end.

Definition neg (t : node) : node :=
  match t with
  | KTest TNot @ [inner] => if is_formula inner then inner else KTest TNot @ [t]
  | _ => KTest TNot @ [t]
  end.
Definition signed (positive : bool) (t : node) : node := if positive then t else neg t.

Definition conjuncts (t : node) : list node := match t with KTest TAnd @ parts => parts | _ => [t] end.
Definition disjuncts (t : node) : list node := map neg (conjuncts (neg t)).

Definition conj (parts : list node) : node :=
  let flat := without_repeats same (flat_map conjuncts parts) in
  if among same bottom flat then bottom
  else match flat with
       | [only] => if is_formula only then only else KTest TAnd @ flat
       | _ => KTest TAnd @ flat
       end.
Definition disj (parts : list node) : node := neg (conj (map neg parts)).

(** Whether the outermost operators alone show that two terms differ. *)
Definition clash (a b : node) : bool :=
  match op_of a, op_of b with
  | KInt x, KInt y => negb (x =? y)
  | KStr x, KStr y => negb (x =? y)%string
  | KTree f, KTree g =>
      if same_symbol f g then negb (length (arguments_of a) =? length (arguments_of b))%nat else true
  | o, p => match kind_of o, kind_of p with Some k, Some l => if same_kind k l then false else true | _, _ => false end
  end.

Definition equal (a b : node) : node :=
  if same a b then top else if clash a b then bottom
  else KTest TEq @ (if key a <=? key b then [a; b] else [b; a]).

Definition at_most (a b : node) : node :=
  match op_of a, op_of b with KInt x, KInt y => decided (x <=? y) | _, _ => KTest TLe @ [a; b] end.

Definition is_of (k : kind) (a : node) : node :=
  match kind_of (op_of a) with
  | Some shown => decided (if same_kind k shown then true else false)
  | None => KTest (TIs k) @ [a]
  end.

Definition member (a b : node) : node := KTest TIn @ [a; b].

Definition some (n : nat) (body : node) : node :=
  if closed body && is_formula body then body else KBinder n BExists @ [body].

Definition make_listed (l : list node) : node :=
  match split_last l with
  | Some (front, KSet SListed @ (a :: inner)) => KSet SListed @ (front ++ a :: inner)
  | _ => KSet SListed @ l
  end.

Definition make_test (o : test_op) (l : list node) : node :=
  match o, l with
  | TNot, [a] => neg a
  | TAnd, _ => conj l
  | TEq, [a; b] => equal a b
  | TLe, [a; b] => at_most a b
  | TIs k, [a] => is_of k a
  | TPair, [a] => if as_pair a then top else KTest o @ l
  | _, _ => KTest o @ l
  end.

Definition make (o : op) (l : list node) : node :=
  match o, l with
  | KTest o, _ => make_test o l
  | KBinder n BExists, [body] => some n body
  | KSet SListed, _ => make_listed l
  | _, _ => o @ l
  end.

Lemma as_pair_spec t a b : as_pair t = Some (a, b) -> t = pair_node a b.
Proof. unfold as_pair. intro. follow. reflexivity. Qed.

Section Meaning.
Context {W : world} (e : env).

Lemma den_decided b (P : Prop) : (P <-> b = true) -> den e (decided b) = truth P.
Proof.
  intro H. destruct b; apply truth_iff; cbn; rewrite ?is_true_truth, H; intuition auto; easy.
Qed.

Lemma holds_top : holds e top <-> True.
Proof. unfold top. rewrite holds_and. intuition. Qed.

Lemma holds_bottom : holds e bottom <-> False.
Proof. unfold bottom. rewrite holds_test. pose proof holds_top. unfold holds in *. cbn [test_meaning map arg nth]. tauto. Qed.

Lemma den_neg t : den e (neg t) = truth (~ holds e t).
Proof.
  destruct t as [[| | | | | | | |[]] [|a []]]; try reflexivity. cbn [neg].
  destruct (is_formula a) eqn:F; [|reflexivity]. rewrite (den_formula _ _ F). apply truth_iff.
  rewrite holds_test. unfold holds. cbn. tauto.
Qed.

Lemma holds_neg t : holds e (neg t) <-> ~ holds e t.
Proof. unfold holds at 1. now rewrite den_neg, is_true_truth. Qed.

Lemma holds_signed b t : holds e (signed b t) <-> if b then holds e t else ~ holds e t.
Proof. destruct b; [easy|apply holds_neg]. Qed.

Lemma holds_conjuncts t : Forall (holds e) (conjuncts t) <-> holds e t.
Proof.
  assert (Forall (holds e) [t] <-> holds e t) by (rewrite Forall_cons_iff; intuition).
  destruct t as [[| | | | | | | |[]] l]; try assumption. now rewrite holds_and.
Qed.

Lemma holds_all_conjuncts l : Forall (holds e) (flat_map conjuncts l) <-> Forall (holds e) l.
Proof. rewrite Forall_flat_map, !Forall_forall. now setoid_rewrite holds_conjuncts. Qed.

Lemma some_fails l : Exists (holds e) (map neg l) <-> ~ Forall (holds e) l.
Proof. induction l; cbn [map]; rewrite ?Exists_nil, ?Exists_cons, ?Forall_cons_iff, ?holds_neg; [intuition|tauto]. Qed.

Lemma holds_disjuncts t : Exists (holds e) (disjuncts t) <-> holds e t.
Proof. unfold disjuncts. rewrite some_fails, holds_conjuncts, holds_neg. tauto. Qed.

Lemma den_conj l : den e (conj l) = truth (Forall (holds e) l).
Proof.
  unfold conj. set (flat := without_repeats _ _).
  rewrite (truth_iff _ (Forall (holds e) flat)).
  2: { rewrite <- holds_all_conjuncts, !Forall_forall. unfold flat. now setoid_rewrite in_without_repeats. }
  assert (den e (KTest TAnd @ flat) = truth (Forall (holds e) flat)) by apply truth_iff, Forall_map.
  destruct (among _ _ _) eqn:E.
  - apply (den_decided false). split; [|easy]. rewrite Forall_forall. apply among_spec in E.
    intro all. now apply all, holds_bottom in E.
  - destruct flat as [|a []]; try assumption. destruct (is_formula a) eqn:F; [|assumption].
    rewrite (den_formula _ _ F). apply truth_iff. rewrite Forall_cons_iff. intuition.
Qed.

Lemma holds_conj l : holds e (conj l) <-> Forall (holds e) l.
Proof. unfold holds at 1. now rewrite den_conj, is_true_truth. Qed.

Lemma holds_both a b : holds e (conj [a; b]) <-> holds e a /\ holds e b.
Proof. rewrite holds_conj, !Forall_cons_iff. intuition. Qed.

Lemma holds_disj l : holds e (disj l) <-> Exists (holds e) l.
Proof.
  unfold disj. rewrite holds_neg, holds_conj.
  induction l; cbn [map]; rewrite ?Exists_nil, ?Exists_cons, ?Forall_cons_iff, ?holds_neg; [intuition|tauto].
Qed.

Lemma clash_differ a b : clash a b = true -> den e a <> den e b.
Proof.
  intros H equal.
  assert (forall k l, kind_of (op_of a) = Some k -> kind_of (op_of b) = Some l -> k = l) as kinds.
  { intros k l ?%(kind_shows e) ?%(kind_shows e). apply (one_kind (den e a)); congruence. }
  destruct a as [[| |? []| | | | | |] l], b as [[| |? []| | | | | |] k]; try discriminate H;
    try discriminate (kinds _ _ eq_refl eq_refl); cbn in H, equal.
  - apply vint_injective in equal as ->. now rewrite Z.eqb_refl in H.
  - apply (f_equal head_of) in equal. injection equal as ->. now rewrite String.eqb_refl in H.
  - apply compound_injective in equal as [-> sizes%(f_equal (@length _))]. rewrite !map_length in sizes.
    rewrite sizes, Nat.eqb_refl in H. now destruct (same_symbol _ _).
Qed.

Lemma den_equal a b : den e (equal a b) = truth (den e a = den e b).
Proof.
  unfold equal. destruct (same a b) as [->|]; [now apply (den_decided true)|].
  destruct (clash a b) eqn:E; [apply (den_decided false); now apply clash_differ in E|].
  destruct (_ <=? _); now apply truth_iff.
Qed.

Lemma den_at_most a b : den e (at_most a b) = truth (num (den e a) <= num (den e b)).
Proof.
  destruct a as [[] ?]; try reflexivity. destruct b as [[] ?]; try reflexivity.
  apply den_decided. symmetry. apply Z.leb_le.
Qed.

Lemma den_is_of k a : den e (is_of k a) = truth (has_kind k (den e a)).
Proof.
  unfold is_of. destruct (kind_of _) as [l|] eqn:E; [|reflexivity]. apply (kind_shows e) in E.
  apply den_decided. destruct (same_kind k l) as [->|differ]; [easy|]. split; [|easy].
  intro. destruct differ. eauto using one_kind.
Qed.

Lemma den_some n body : den e (some n body) = truth (exists l, holds (push n l e) body).
Proof.
  unfold some. destruct (_ && _) eqn:E; [|reflexivity]. apply andb_true_iff in E as [C F].
  rewrite (den_formula _ _ F). apply truth_iff. unfold holds. setoid_rewrite (fun e' => den_closed body e' e C).
  split; [now exists e|now intros []].
Qed.

Lemma den_make_listed l : den e (make_listed l) = listed (map (den e) l).
Proof.
  unfold make_listed. destruct (split_last l) as [[front [[| | | | | |[]| |] [|a k]]]|] eqn:E; try reflexivity.
  apply split_last_spec in E as ->.
  destruct (@exists_last _ (a :: k)) as (middle & tail & ->); [easy|].
  apply set_ext; try apply (set_meaning_is_set SListed). intro x. cbn [den op_meaning set_meaning].
  rewrite app_assoc, !map_app. cbn [map den op_meaning set_meaning]. rewrite map_app. cbn [map].
  rewrite !mem_listed, in_app_iff. tauto.
Qed.

Lemma den_make o l : den e (make o l) = den e (o @ l).
Proof.
  destruct o as [| |n []| | | |[]| |o]; try reflexivity.
  - destruct l as [|? []]; try reflexivity. apply den_some.
  - apply den_make_listed.
  - destruct o; try reflexivity;
      [|cbn [make make_test]; rewrite den_conj; apply truth_iff; symmetry; apply Forall_map|..];
      destruct l as [|a [|b []]]; try reflexivity; cbn [make make_test].
    + apply den_neg.
    + apply den_equal.
    + apply den_at_most.
    + apply den_is_of.
    + destruct (as_pair a) as [[x y]|] eqn:E; [|reflexivity]. apply as_pair_spec in E as ->.
      apply (den_decided true). split; [easy|]. now exists (den e x), (den e y).
Qed.

Lemma holds_equal a b : holds e (equal a b) <-> den e a = den e b.
Proof. unfold holds. now rewrite den_equal, is_true_truth. Qed.

Lemma holds_at_most a b : holds e (at_most a b) <-> num (den e a) <= num (den e b).
Proof. unfold holds. now rewrite den_at_most, is_true_truth. Qed.

Lemma holds_is_of k a : holds e (is_of k a) <-> has_kind k (den e a).
Proof. unfold holds. now rewrite den_is_of, is_true_truth. Qed.

Lemma holds_member a b : holds e (member a b) <-> mem (den e a) (den e b).
Proof. exact (holds_test e TIn [a; b]). Qed.

Lemma holds_some n body : holds e (some n body) <-> exists l, holds (push n l e) body.
Proof. unfold holds at 1. now rewrite den_some, is_true_truth. Qed.

Lemma holds_make_test o l : holds e (make_test o l) <-> test_meaning o (map (den e) l).
Proof. unfold holds. change (make_test o l) with (make (KTest o) l). rewrite den_make. apply is_true_truth. Qed.

End Meaning.

Global Opaque neg conj disj equal at_most is_of some.

#[export] Hint Rewrite @holds_top @holds_bottom @holds_neg @holds_conj @holds_disj @holds_equal
  @holds_at_most @holds_is_of @holds_member @holds_some @holds_conjuncts @holds_disjuncts
  Forall_nil_iff Forall_cons_iff Exists_cons Exists_nil : holds.
