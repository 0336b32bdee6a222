(** All values of a pattern under a conjunction, by going through what its equations and memberships
    allow. The unknowns are the free indices. *)

From Setcert Require Export Sweep.

Definition assign (i : nat) (v : node) : node -> node := substitute (fun j => if (j =? i)%nat then v else bound j).

(** Whether constructors show that a pattern does not match a value. *)
Fixpoint apart (a b : node) : bool :=
  match a, b with
  | KTree _ @ l, KTree _ @ k =>
      clash a b || (fix any l k := match l, k with x :: l, y :: k => apart x y || any l k | _, _ => false end) l k
  | _, _ => clash a b
  end.

Fixpoint equations (l k : list node) : list node := match l, k with a :: l, b :: k => equal a b :: equations l k | _, _ => [] end.

Fixpoint is_pattern (t : node) : bool :=
  closed t || match t with KBound _ @ _ => true | KTree _ @ l => forallb is_pattern l | _ => false end.

Definition answer := option (list piece).

Section Solving.
Context {D : definitions} (eval : evaluator).

(** The order of the text, cheapest kind first. Hints are made for this order. *)
Definition cost (f : node) : nat :=
  match f with
  | KTest TEq @ [a; b] => if closed a && is_pattern b || closed b && is_pattern a then 0 else 4
  | KBinder _ BExists @ _ | KTest (TClaim _) @ _ => 1
  | KTest (TCall _ _) @ _ => if is_recursive f then 4 else 1
  | KTest TIn @ [a; b] => if closed b && is_pattern a then 2 else 4
  | KTest TNot @ [KTest TAnd @ _] => 3
  | _ => 4
  end.

Definition cheapest (first : node) (rest : list node) : node :=
  fold_left (fun best f => if (cost f <? cost best)%nat then f else best) rest first.

Section Step.
Variables (solve : list node -> node -> answer) (rest : list node) (pattern : node).

(** A closed pattern has one value, so its first solution is the last. *)
Definition either (first : answer) (second : unit -> answer) : answer :=
  do l <- first; if closed pattern && existsb is_inhabited l then Some l else do k <- second tt; Some (l ++ k).

Fixpoint branches {A} (f : A -> answer) (l : list A) : answer :=
  match l with [] => Some [] | a :: more => either (f a) (fun _ => branches f more) end.

Definition equate (p v : node) : answer :=
  if apart p v then Some []
  else match p, v with
       | KBound i @ _, _ => solve (map (assign i v) rest) (assign i v pattern)
       | KTree _ @ l, KTree _ @ k => solve (equations l k ++ rest) pattern
       | _, _ => None
       end.

Definition whole_run (p : node) (low high : Z) : answer :=
  match op_of p with
  | KBound i =>
      check 16 <? high - low; do b <- throughout eval i low high (KTest TAnd @ rest);
      if b then check same pattern (bound i); Some [Run low high] else Some []
  | KTree _ => Some []
  | _ => None
  end.

Fixpoint bisect (fuel : nat) (p : node) (low high : Z) : answer :=
  match fuel, whole_run p low high with
  | _, Some found => Some found
  | O, _ => None
  | S fuel, _ =>
      if high <? low then Some [] else if low =? high then equate p (number low)
      else let middle := (low + high) / 2 in either (bisect fuel p low middle) (fun _ => bisect fuel p (middle + 1) high)
  end.

Definition in_piece (p : node) (part : piece) : answer :=
  match part with
  | One v => equate p v
  | Run low high => bisect (Z.to_nat (high - low + 2)) p low high
  end.

Definition generate (f : node) : answer :=
  match f with
  | KTest TEq @ [a; b] => if closed b then do v <- eval b; equate a v else do v <- eval a; equate b v
  | KTest TIn @ [p; set] => do v <- eval set; branches (in_piece p) (pieces v)
  | KBinder n BExists @ [body] => solve (body :: map (lift n) rest) (lift n pattern)
  | KTest TNot @ [_] => branches (fun case => solve (case :: rest) pattern) (disjuncts f)
  | _ => do body <- unfold f; solve (body :: rest) pattern
  end.

End Step.

Definition solve_step (solve : list node -> node -> answer) (goals : list node) (pattern : node) : answer :=
  let goals := flat_map conjuncts goals in
  do b <- all_true (verdict_of eval) (filter closed goals);
  if b then
    match filter (fun f => negb (closed f)) goals with
    | [] => do v <- eval pattern; Some [One v]
    | first :: more =>
        let f := cheapest first more in
        check (cost f <? 4)%nat; generate solve (remove same f (first :: more)) pattern f
    end
  else Some [].

Fixpoint solve (fuel : nat) (goals : list node) (pattern : node) : answer :=
  match fuel with O => None | S fuel => solve_step (solve fuel) goals pattern end.

(** * Soundness *)

Context {W : world} {defined : sound_definitions D} (sound : sound_evaluator eval).

Definition answers (a : answer) (P : env -> Prop) (pattern : node) : Prop :=
  forall l, a = Some l -> describes l (fun x => exists e, P e /\ x = den e pattern).

Lemma answers_iff a (P Q : env -> Prop) pattern : answers a P pattern -> (forall e, P e <-> Q e) -> answers a Q pattern.
Proof. intros H E l D0%H. apply (describes_iff _ _ _ D0). now setoid_rewrite E. Qed.

Lemma answers_none (P : env -> Prop) pattern : (forall e, ~ P e) -> answers (Some []) P pattern.
Proof. intros none l [= <-]. apply (describes_iff _ _ _ describes_nil). split; [easy|]. now intros (? & ?%none & _). Qed.

Lemma answers_either a b P Q pattern : answers a P pattern -> answers (b tt) Q pattern ->
  answers (either pattern a b) (fun e => P e \/ Q e) pattern.
Proof.
  intros A B l. unfold either. destruct a as [first|]; [|easy]. specialize (A _ eq_refl). destruct (_ && _) eqn:E.
  - intros [= <-]. apply andb_true_iff in E as [C (? & e & ? & _)%(inhabited_spec _ _ A)]. apply (describes_iff _ _ _ A).
    split; [logic|]. intros (e' & _ & ->). exists e. auto using den_closed.
  - destruct (b tt) as [second|]; intros [= <-]. apply (describes_iff _ _ _ (describes_app _ _ _ _ A (B _ eq_refl))). clear. logic.
Qed.

Lemma answers_branches {A} (f : A -> answer) (P : A -> env -> Prop) l pattern :
  (forall a, In a l -> answers (f a) (P a) pattern) -> answers (branches pattern f l) (fun e => exists a, In a l /\ P a e) pattern.
Proof.
  induction l as [|a l IH]; intro each; [apply answers_none; now intros e (? & [] & _)|].
  eapply answers_iff; [apply answers_either; [apply each; now left|apply IH; intros; apply each; now right]|].
  cbn. split; [intros [?|(? & ? & ?)]; eauto|intros (? & [<-|?] & ?); eauto].
Qed.

Lemma apart_differ e a : forall b, apart a b = true -> den e a <> den e b.
Proof.
  induction a as [o l IH] using node_induction. intros [p k]. destruct o; try apply clash_differ. destruct p; try apply clash_differ.
  cbn [apart]. intros [?|H]%orb_true_iff; [now apply clash_differ|]. intros [_ parts]%compound_injective.
  revert k H parts. induction IH as [|x l here _ IH]; intros [|y k]; try easy. intros [?%here|?]%orb_true_iff [= ? ?]; eauto.
Qed.

Lemma holds_equations e l : forall k, length l = length k -> Forall (holds e) (equations l k) <-> map (den e) l = map (den e) k.
Proof.
  induction l; intros [] [=]; cbn; [easy|]. rewrite Forall_cons_iff, holds_equal, IHl by easy. split; [intros []|intros [=]]; [congruence|easy].
Qed.

Section Step.
Variables (solve : list node -> node -> answer) (rest : list node) (pattern : node).
Hypothesis IH : forall goals pattern, answers (solve goals pattern) (fun e => Forall (holds e) goals) pattern.

Definition set_at (i : nat) (x : value) (e : env) : env := fun j => if (j =? i)%nat then x else e j.

Lemma equate_sound p v : is_value v -> answers (equate solve rest pattern p v) (fun e => den e p = val v /\ Forall (holds e) rest) pattern.
Proof.
  intro V. unfold equate. destruct (apart p v) eqn:A.
  { apply answers_none. intros e [equal _]. apply (apart_differ e) in A. now rewrite (den_value e v V) in A. }
  destruct p as [[] l]; try easy.
  - assert (forall e t, den e (assign index v t) = den (set_at index (val v) e) t) as assigned.
    { intros. unfold assign, set_at. rewrite den_substitute. f_equal. extensionality j. destruct (j =? index)%nat; auto using den_value. }
    intros found H%IH. apply (describes_iff _ _ _ H). setoid_rewrite Forall_map. unfold holds. intro x. split; intros (e & all & ->).
    + exists (set_at index (val v) e). rewrite assigned. repeat split; [cbn; unfold set_at; now rewrite Nat.eqb_refl|].
      revert all. apply Forall_impl. intro. now rewrite assigned.
    + destruct all as [equal all]. assert (set_at index (val v) e = e) as unchanged.
      { extensionality j. unfold set_at. now destruct (Nat.eqb_spec j index) as [->|]. }
      exists e. rewrite assigned, unchanged. split; [|easy]. revert all. apply Forall_impl. intro. now rewrite assigned, unchanged.
  - destruct v as [[] k]; try easy. apply orb_false_iff in A as [A _]. cbn in A. destruct (same_symbol _ _) as [<-|]; [|easy].
    apply negb_false_iff, Nat.eqb_eq in A. apply (answers_iff _ _ _ _ (IH _ _)). intro e.
    rewrite Forall_app, (holds_equations _ _ _ A), <- (den_value e _ V). cbn [den op_meaning].
    apply and_iff_compat_r. split; [now intros ->|now intros [_ ?]%compound_injective].
Qed.

Definition in_part (p : node) (part : piece) (e : env) : Prop := covers part (den e p) /\ Forall (holds e) rest.

Lemma whole_run_sound p low high : answers (whole_run rest pattern p low high) (in_part p (Run low high)) pattern.
Proof.
  unfold whole_run. destruct p as [[] l]; try easy; cbn [op_of].
  - destruct (16 <? _); [|easy]. destruct (throughout _ _ _ _ _) as [b|] eqn:T; [|easy].
    pose proof (fun z e a w => throughout_sound eval sound index low high z e a w _ _ T) as steady. setoid_rewrite holds_and in steady.
    destruct b; [|apply answers_none; now intros e [(z & a & w) ?%(steady z e a w)]].
    destruct (same _ _) as [->|]; intros ? [= <-]. apply (describes_iff _ _ _ (describes_run _ _)). split.
    + intros (z & -> & w). exists (fun _ => vint z). repeat split; [now exists z|]. now apply (steady z).
    + now intros (e & [? _] & ->).
  - apply answers_none. intros e [(z & E & _) _]. discriminate (f_equal head_of E).
Qed.

Lemma bisect_sound p fuel : forall low high, answers (bisect solve rest pattern fuel p low high) (in_part p (Run low high)) pattern.
Proof.
  induction fuel as [|fuel halves]; intros; cbn [bisect]; pose proof (whole_run_sound p low high) as whole;
    destruct (whole_run _ _ _ _ _); try easy.
  destruct (Z.ltb_spec high low); [apply answers_none; intros e [(? & _ & ?) _]; lia|].
  destruct (Z.eqb_spec low high) as [<-|].
  - apply (answers_iff _ _ _ _ (equate_sound p (number low) (integer_value _))). intro e. apply and_iff_compat_r.
    split; [exists low; intuition lia|]. intros (z & -> & ?). change (vint z = vint low). f_equal. lia.
  - assert (low <= (low + high) / 2 < high) as middle by (Z.div_mod_to_equations; lia). revert middle. generalize ((low + high) / 2). intros m ?.
    eapply answers_iff; [apply answers_either; apply halves|]. unfold in_part. cbn. split.
    + intros [[(z & ? & ?) ?]|[(z & ? & ?) ?]]; (split; [exists z; split; [|lia]|]); easy.
    + intros [(z & ? & ?) ?]. destruct (Z_le_gt_dec z m); [left|right]; (split; [exists z; split; [|lia]|]); easy.
Qed.

Lemma generate_sound f : answers (generate solve rest pattern f) (fun e => holds e f /\ Forall (holds e) rest) pattern.
Proof.
  assert (answers (do body <- unfold f; solve (body :: rest) pattern) (fun e => holds e f /\ Forall (holds e) rest) pattern) as unfolded.
  { destruct (unfold f) eqn:E; [|easy]. apply (answers_iff _ _ _ _ (IH _ _)). intro e. now rewrite Forall_cons_iff, (unfold_sound _ _ e E). }
  destruct f as [[| |n []| | | | | |[]] l]; try exact unfolded.
  - destruct l as [|body []]; try exact unfolded. intros found H%IH. apply (describes_iff _ _ _ H). intro x.
    setoid_rewrite holds_exists. setoid_rewrite Forall_cons_iff. setoid_rewrite Forall_map. split.
    + intros (e & [here others] & ->). assert (e = push n e (fun i => e (n + i)%nat)) as split.
      { extensionality i. unfold push. destruct (Nat.ltb_spec i n); f_equal; lia. }
      exists (fun i => e (n + i)%nat). repeat split; [exists e; now rewrite <- split| |now rewrite <- (den_lift n e _ pattern), <- split].
      revert others. apply Forall_impl. intro t. unfold holds. now rewrite <- (den_lift n e _ t), <- split.
    + intros (e & [[k ?] others] & ->). exists (push n k e). rewrite den_lift. repeat split; [easy|].
      revert others. apply Forall_impl. intro. unfold holds. now rewrite den_lift.
  - destruct l as [|a []]; try exact unfolded. eapply answers_iff; [apply answers_branches; intros; apply IH|]. intro e.
    rewrite <- holds_disjuncts, Exists_exists. cbn beta. setoid_rewrite Forall_cons_iff. clear. logic.
  - destruct l as [|a [|b []]]; try exact unfolded. cbn [generate].
    destruct (closed b); destruct (eval _) as [v|] eqn:E; try easy; apply sound in E as [V E];
      apply (answers_iff _ _ _ _ (equate_sound _ v V)); intro e; rewrite holds_test; cbn; rewrite E; intuition.
  - destruct l as [|p [|set []]]; try exact unfolded. cbn [generate]. destruct (eval _) as [v|] eqn:E; [|easy].
    apply sound in E as [[all members]%describes_pieces E]. eapply answers_iff.
    + apply answers_branches with (P := in_part p). intros [w|] part%all; [now apply equate_sound|apply bisect_sound].
    + intro e. rewrite holds_test. cbn. rewrite E, members. unfold in_part. clear. logic.
Qed.

End Step.

Lemma cheapest_among more : forall first, In (cheapest first more) (first :: more).
Proof.
  induction more as [|f more IH]; intro first; [now left|]. cbn [cheapest fold_left].
  destruct (_ <? _)%nat; [right; apply IH|]. destruct (IH first); cbn; auto.
Qed.

Lemma solve_sound fuel : forall goals pattern, answers (solve fuel goals pattern) (fun e => Forall (holds e) goals) pattern.
Proof.
  induction fuel as [|fuel IH]; [easy|]. intros goals pattern. cbn [solve]. unfold solve_step.
  set (all := flat_map conjuncts goals). destruct (all_true _ _) as [b|] eqn:ready; [|easy].
  apply answers_iff with (P := fun e => b = true /\ Forall (holds e) (filter (fun f => negb (closed f)) all)).
  2: { intro e. rewrite <- (all_true_sound eval sound _ _ e ready), <- (holds_all_conjuncts e goals). fold all. clear.
       induction all as [|f all IH]; cbn [filter]; [intuition|]. destruct (closed f); cbn [negb]; rewrite !Forall_cons_iff; tauto. }
  destruct b; [|now apply answers_none]. clear ready. destruct (filter _ _) as [|first more].
  - destruct (eval pattern) as [v|] eqn:E; intros ? [= <-]. apply sound in E as [V E].
    apply (describes_iff _ _ _ (describes_one v V)). setoid_rewrite E. split; [now exists nothing|now intros (? & _ & ?)].
  - destruct (_ <? _)%nat; [|easy]. apply (answers_iff _ _ _ _ (generate_sound _ _ _ IH _)). intro e.
    pose proof (cheapest_among more first). rewrite !Forall_forall. split.
    + intros [? others]. split; [easy|]. intros f ?. destruct (same f (cheapest first more)) as [->|]; [easy|]. now apply others, in_in_remove.
    + intros [_ each]. split; [auto|]. intros f [? _]%in_remove. auto.
Qed.

End Solving.
