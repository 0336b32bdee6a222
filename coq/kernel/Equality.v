(** The step [Equality]: congruence, injectivity and clash. *)

From Setcert Require Export Building.

Inductive merge := Congruent (a b : node) | Injective (a b : node) | Reflexive_ (equation : node) | Sorted (test example : node).

(** Pairs of equal terms, the newest first. Each replaces the root of a class by that of another. *)
Definition classes := list (node * node).

Definition root (c : classes) (t : node) : node := fold_right (fun link t => if same t (fst link) then snd link else t) t c.
Definition joined (c : classes) (a b : node) : bool := if same (root c a) (root c b) then true else false.
Definition join (c : classes) (a b : node) : classes := (root c a, root c b) :: c.

Fixpoint all_joined (c : classes) (l k : list node) : bool :=
  match l, k with [], [] => true | a :: l, b :: k => joined c a b && all_joined c l k | _, _ => false end.

Fixpoint join_all (c : classes) (l k : list node) : classes :=
  match l, k with a :: l, b :: k => join_all (join c a b) l k | _, _ => c end.

Definition assume (c : classes) (literal : node) : classes :=
  match literal with
  | KTest TNot @ [atom] => if is_formula atom then join c atom bottom else c
  | KTest TEq @ [a; b] => join (join c literal top) a b
  | _ => join c literal top
  end.

Definition is_crossed (c : classes) (a b : node) : bool :=
  match a, b with KTest TEq @ [x; y], KTest TEq @ [z; w] => joined c x w && joined c y z | _, _ => false end.

Definition is_constant (t : node) : bool := match op_of t with KInt _ | KStr _ => true | _ => false end.

Definition apply_merge (c : classes) (m : merge) : option classes :=
  match m with
  | Congruent a b =>
      check same_op (op_of a) (op_of b); check is_plain (op_of a);
      check all_joined c (arguments_of a) (arguments_of b) || is_crossed c a b; Some (join c a b)
  | Injective (KTree f @ l) (KTree g @ k) =>
      check same_symbol f g; check (length l =? length k)%nat && joined c (KTree f @ l) (KTree g @ k); Some (join_all c l k)
  | Injective a b => check same a b; check is_constant a; Some c
  | Reflexive_ ((KTest TEq @ [a; b]) as equation) => check joined c a b; Some (join c equation top)
  | Sorted ((KTest (TIs k) @ [a]) as test) example =>
      do shown <- kind_of (op_of example); check joined c a example;
      Some (join c test (decided (if same_kind k shown then true else false)))
  | _ => None
  end.

Fixpoint apply_merges (c : classes) (merges : list merge) : option classes :=
  match merges with [] => Some c | m :: rest => do c <- apply_merge c m; apply_merges c rest end.

Definition is_absurd (a b : node) : bool := (if same a top then if same b bottom then true else false else false) || clash a b.

Definition equality_clause (assumed : list node) (merges : list merge) (a b : node) : option (list node) :=
  check forallb is_formula assumed;
  do c <- apply_merges (fold_left assume assumed []) merges;
  check joined c a b && is_absurd a b; Some (map neg assumed).

Section Soundness.
Context {W : world} (e : env).

Definition respected (c : classes) : Prop := Forall (fun link => den e (fst link) = den e (snd link)) c.

Lemma den_root c t : respected c -> den e (root c t) = den e t.
Proof. induction 1; cbn; [easy|]. fold (root l t). destruct (same _ _); congruence. Qed.

Lemma joined_equal c a b : respected c -> joined c a b = true -> den e a = den e b.
Proof. unfold joined. intros R H. follow. now rewrite <- (den_root c a R), <- (den_root c b R), e0. Qed.

Lemma join_respected c a b : respected c -> den e a = den e b -> respected (join c a b).
Proof. intros. constructor; [|easy]. cbn. now rewrite !den_root. Qed.

Lemma den_top : den e top = vint 1.
Proof. now apply holds_top. Qed.

Lemma assume_respected c literal : respected c -> holds e literal -> respected (assume c literal).
Proof.
  intros R H. assert (respected (join c literal top)) as default by (apply join_respected; now rewrite ?den_top).
  destruct literal as [[| | | | | | | |[]] l]; try exact default.
  - destruct l as [|a []]; try exact default. cbn. destruct (is_formula a) eqn:F; [|easy]. apply join_respected; [easy|].
    rewrite (den_formula _ _ F). symmetry. apply (den_decided e false). now apply holds_test in H.
  - destruct l as [|a [|b []]]; try exact default. apply join_respected; [easy|]. now apply holds_test in H.
Qed.

Lemma merge_respected c m c' : respected c -> apply_merge c m = Some c' -> respected c'.
Proof.
  intros R H. pose proof (fun a b => joined_equal c a b R) as equal. destruct m as [[o l] [p k]|a b|t|t example].
  - cbn [apply_merge op_of arguments_of] in H. destruct (same_op o p) as [<-|]; follow. apply join_respected; [easy|].
    match goal with H : _ || _ = true |- _ => apply orb_true_iff in H as [pointwise|crossed] end.
    + rewrite !den_plain by easy. f_equal. revert k pointwise.
      induction l; intros [] ?; cbn in *; follow; f_equal; auto.
    + unfold is_crossed in crossed. follow. cbn. apply truth_iff.
      repeat match goal with H : joined _ _ _ = true |- _ => apply equal in H end. split; congruence.
  - destruct a as [[] l]; cbn [apply_merge] in H; try (follow; easy).
    destruct b as [[] k]; try (follow; easy). follow.
    match goal with H : joined _ _ _ = true |- _ => apply equal, compound_injective in H as [_ parts] end.
    clear - parts R. revert c k R parts. induction l; intros c [] R [=]; cbn; auto using join_respected.
  - cbn [apply_merge] in H. follow. apply join_respected; [easy|]. rewrite den_top. apply holds_test. cbn. auto.
  - cbn [apply_merge] in H. follow. apply join_respected; [easy|].
    match goal with H : joined _ ?a _ = true, K : kind_of _ = _ |- _ => apply equal in H; apply (kind_shows e) in K; rewrite <- H in K end.
    symmetry. apply den_decided. cbn. destruct (same_kind _ _) as [->|differ]; [easy|]. split; [|easy].
    intro. destruct differ. eauto using one_kind.
Qed.

Lemma equality_sound assumed merges a b clause :
  equality_clause assumed merges a b = Some clause -> Exists (holds e) clause.
Proof.
  unfold equality_clause. intro H. destruct (forallb _ _); [|easy].
  destruct (apply_merges _ _) as [c|] eqn:merged; follow. apply some_fails. intro all.
  assert (forall c, respected c -> respected (fold_left assume assumed c)) as start.
  { clear merged. induction all; cbn; auto using assume_respected. }
  assert (respected c) as R.
  { specialize (start [] (Forall_nil _)). revert merged start. generalize (fold_left assume assumed []).
    induction merges; cbn; intros; follow; eauto using merge_respected. }
  match goal with H : joined _ _ _ = true |- _ => apply (joined_equal _ _ _ R) in H; rename H into equal end.
  match goal with H : is_absurd _ _ = true |- _ => apply orb_true_iff in H as [truths|?%(clash_differ e)]; [|easy] end.
  follow. subst. apply (holds_bottom e). unfold holds. now rewrite <- equal, den_top.
Qed.

End Soundness.
