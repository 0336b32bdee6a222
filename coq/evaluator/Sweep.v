(** The truth of a formula on a whole run of integers, so that long runs need not be gone through. *)

From Setcert Require Export Operations.
From Setcert Require Import Linear.

Definition evaluator := node -> option node.

Definition verdict_of (eval : evaluator) (f : node) : option bool := do v <- eval f; Some (is_same v (number 1)).

Fixpoint all_true {A} (test : A -> option bool) (l : list A) : option bool :=
  match l with [] => Some true | f :: rest => do b <- test f; if b then all_true test rest else Some false end.

Definition all_of (l : list (option bool)) : option bool :=
  if existsb (fun b => match b with Some false => true | _ => false end) l then Some false else all_true (fun b => b) l.

Section Sweep.
Variables (eval : evaluator) (index : nat) (low high : Z).

(** The slope and the offset of a term that is linear in the variable. *)
Fixpoint line (t : node) : option (Z * Z) :=
  if closed t then do v <- eval t; Some (0, number_of v)
  else match t with
       | KBound i @ _ => check (i =? index)%nat; Some (1, 0)
       | KNum o @ [a; b] =>
           do (k, c) <- line a; do (m, d) <- line b;
           match o with
           | ZAdd => Some (k + m, c + d)
           | ZSub => Some (k - m, c - d)
           | ZMul => check k * m =? 0; Some (k * d + m * c, c * d)
           | _ => None
           end
       | _ => None
       end.

(** The least and the greatest of [b - a]. *)
Definition gap (a b : node) : option (Z * Z) :=
  do (k, c) <- line a; do (m, d) <- line b;
  let at_ z := (m - k) * z + (d - c) in Some (Z.min (at_ low) (at_ high), Z.max (at_ low) (at_ high)).

Definition is_swept (t : node) : bool := is_same t (bound index).
Definition is_number (t : node) : bool := is_swept t || match kind_of (op_of t) with Some IsInteger => true | _ => false end.

Definition atom_throughout (o : test_op) (a b : node) : option bool :=
  match o with
  | TIs k => check is_swept a; Some (if same_kind k IsInteger then true else false)
  | TPair => check is_swept a; Some false
  | TIn =>
      check is_swept a && closed b; do set <- eval b;
      if existsb (fun r => (fst r <=? low) && (high <=? snd r)) (runs_of set) then Some true
      else check forallb (fun r => (snd r <? low) || (high <? fst r)) (runs_of set); Some false
  | TLe => do (least, most) <- gap a b; if 0 <=? least then Some true else check most <? 0; Some false
  | TEq =>
      do (least, most) <- gap a b;
      if (0 <? least) || (most <? 0) then Some false
      else check (least =? 0) && (most =? 0) && is_number a && is_number b; Some true
  | _ => None
  end.

Fixpoint throughout (f : node) : option bool :=
  if closed f then verdict_of eval f
  else match f with
       | KTest TAnd @ l => all_of (map throughout l)
       | KTest TNot @ [a] => do b <- throughout a; Some (negb b)
       | KTest o @ l => atom_throughout o (nth 0 l nil_node) (nth 1 l nil_node)
       | _ => None
       end.

End Sweep.

Section Soundness.
Context {W : world}.

Definition sound_evaluator (eval : evaluator) : Prop := forall t v, eval t = Some v -> is_value v /\ forall e, den e t = val v.

Variables (eval : evaluator) (sound : sound_evaluator eval).

Lemma verdict_sound f b e : verdict_of eval f = Some b -> holds e f <-> b = true.
Proof.
  unfold verdict_of, holds. destruct (eval f) as [v|] eqn:E; intros [= <-]. apply sound in E as [V ->].
  now rewrite is_same_spec by (easy || constructor).
Qed.

Lemma all_true_sound l b e : all_true (verdict_of eval) l = Some b -> Forall (holds e) l <-> b = true.
Proof.
  induction l as [|f l IH]; cbn; [now intros [= <-]|]. destruct (verdict_of eval f) as [r|] eqn:E; [|easy].
  rewrite Forall_cons_iff, (verdict_sound _ _ e E). destruct r; [intros ->%IH|intros [= <-]]; intuition easy.
Qed.

Variables (index : nat) (low high z : Z) (e : env) (at_z : e index = vint z) (within : low <= z <= high).

Lemma line_sound t : forall k c, line eval index t = Some (k, c) -> num (den e t) = k * z + c.
Proof.
  induction t as [o l IH] using node_induction. intros k c. cbn [line]. destruct (closed _).
  - destruct (eval _) as [v|] eqn:E; intros [= <- <-]. apply sound in E as [V ->]. now rewrite number_of_spec.
  - destruct o; try easy.
    + destruct (Nat.eqb_spec index0 index) as [->|]; intros [= <- <-]. cbn. rewrite at_z, num_vint. lia.
    + destruct l as [|a [|b []]]; try easy. rewrite !Forall_cons_iff in IH. destruct IH as (A & B & _).
      destruct (line _ _ a) as [[k1 c1]|], (line _ _ b) as [[k2 c2]|]; try easy.
      destruct o; try easy; try destruct (Z.eqb_spec (k1 * k2) 0); intros [= <- <-]; cbn;
        rewrite num_vint, (A _ _ eq_refl), (B _ _ eq_refl); nia.
Qed.

Lemma gap_sound a b least most : gap eval index low high a b = Some (least, most) -> least <= num (den e b) - num (den e a) <= most.
Proof.
  unfold gap. destruct (line eval index a) as [[k c]|] eqn:A, (line eval index b) as [[m d]|] eqn:B; intros [= <- <-].
  rewrite (line_sound _ _ _ A), (line_sound _ _ _ B). destruct (Z_le_gt_dec k m).
  - assert ((m - k) * low <= (m - k) * z <= (m - k) * high) by nia. lia.
  - assert ((m - k) * high <= (m - k) * z <= (m - k) * low) by nia. lia.
Qed.

Lemma swept_value t : is_swept index t = true -> den e t = vint z.
Proof. unfold is_swept, is_same. now destruct (same _ _) as [->|]. Qed.

Lemma number_value t : is_number index t = true -> is_integer (den e t).
Proof.
  intros [->%swept_value|H]%orb_true_iff; [now exists z|]. destruct (kind_of _) as [[]|] eqn:K; try easy. apply (kind_shows e _ _ K).
Qed.

Lemma atom_sound o l r : atom_throughout eval index low high o (nth 0 l nil_node) (nth 1 l nil_node) = Some r ->
  test_meaning o (map (den e) l) <-> r = true.
Proof.
  unfold test_meaning, arg. change vnil with (den e nil_node). rewrite !map_nth.
  generalize (nth 0 l nil_node) (nth 1 l nil_node). intros a b H. destruct o; cbn [atom_throughout] in H; follow;
    repeat match goal with
    | H : gap _ _ _ _ _ _ = _ |- _ => apply gap_sound in H
    | H : is_swept _ _ = true |- _ => apply swept_value in H as ->
    | H : is_number _ _ = true |- _ => apply number_value in H as [? H]; rewrite H in *
    | H : eval _ = _ |- _ => apply sound in H as [V ->]; rewrite (mem_integer _ _ V)
    end; try lia.
  - split; [|easy]. intros E. rewrite E in *. lia.
  - rewrite !num_vint in *. split; [easy|]. intros _. f_equal. lia.
  - match goal with H : existsb _ _ = _ |- _ => apply existsb_exists in H as (s & ? & ?) end. split; [easy|]. exists s. intuition lia.
  - match goal with H : forallb _ _ = _ |- _ => rewrite forallb_forall in H; split; [intros (s & ?%H & ?); lia|easy] end.
  - destruct (same_kind _ _) as [->|differ]; split; try easy; [now exists z|]. intro K. destruct differ. apply (one_kind _ _ _ K). now exists z.
  - split; [|easy]. intros (? & ? & E). discriminate (f_equal head_of E).
Qed.

Lemma throughout_sound f : forall r, throughout eval index low high f = Some r -> holds e f <-> r = true.
Proof.
  induction f as [o l IH] using node_induction. intro r. cbn [throughout]. destruct (closed _); [apply verdict_sound|].
  destruct o as [| | | | | | | |o]; try easy. pose proof (atom_sound o l r) as atom. rewrite <- holds_test in atom.
  destruct o; try exact atom; clear atom.
  - destruct l as [|a []]; try easy. apply Forall_inv in IH. destruct (throughout _ _ _ _ a) as [b|]; intros [= <-].
    rewrite holds_test. change (~ holds e a <-> negb b = true). rewrite (IH b eq_refl). now destruct b.
  - rewrite holds_and. unfold all_of. destruct (existsb _ _) eqn:E.
    + intros [= <-]. apply existsb_exists in E as ([[]|] & (a & A & inside)%in_map_iff & ?); try easy.
      rewrite Forall_forall in *. split; [|easy]. intro all. now apply (IH a inside _ A), all.
    + clear E. induction IH as [|a l A _ IH]; cbn; [now intros [= <-]|]. destruct (throughout _ _ _ _ a) as [b|]; [|easy].
      rewrite Forall_cons_iff, (A b eq_refl). destruct b; [intros ->%IH|intros [= <-]]; intuition easy.
Qed.

End Soundness.
