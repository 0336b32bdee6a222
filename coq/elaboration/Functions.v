(** Arithmetic, set terms and calls, of arguments that are elaborated already. *)

From Setcert Require Export Atoms.

Definition operate (o : number_op) (a b : node) : node := KNum o @ [a; b].
Definition opposite (a : node) : node := operate ZSub (number 0) a.

Fixpoint constant (t : node) : option Z :=
  match t with
  | KInt z @ _ => Some z
  | KNum o @ [a; b] =>
      do x <- constant a; do y <- constant b;
      match o with ZAdd => Some (x + y) | ZSub => Some (x - y) | ZMul => Some (x * y) | _ => None end
  | _ => None
  end.

Definition extreme (greatest : bool) (a b : node) : term_step :=
  match constant a, constant b with
  | Some x, Some y => pure (number (if greatest then Z.max x y else Z.min x y))
  | _, _ =>
      bind fresh (fun r =>
        let case chosen other := conj [if greatest then at_most other chosen else at_most chosen other; equal r chosen] in
        claiming (conj [is_of IsInteger r; disj [case a b; case b a]]) (pure r))
  end.

Definition dividing_by (b : node) : term_step -> term_step := claiming (neg (equal b (number 0))).
Definition exact_quotient (a b : node) : term_step :=
  dividing_by b (claiming (equal (operate ZMod a b) (number 0)) (pure (operate ZDiv a b))).

(** Rounding toward zero is [max(floor, min(ceiling, 0))]. *)
Definition truncated (a b : node) : term_step :=
  bind (extreme false (opposite (operate ZDiv (opposite a) b)) (number 0)) (extreme true (operate ZDiv a b)).

Fixpoint repeated (base : node) (more : nat) : node := match more with O => base | S more => operate ZMul (repeated base more) base end.

Definition power_node (base : node) (count : Z) : option node :=
  match constant base with
  | Some x => check (Z.log2 (Z.abs x) + 1) * count <=? 262144; Some (number (x ^ count))
  | None => check count <=? 64; Some (if count =? 0 then number 1 else repeated base (Z.to_nat (count - 1)))
  end.

Definition power (a b : node) : term_step :=
  match constant b with
  | Some y => match power_node a (Z.abs y) with Some p => if 0 <=? y then pure p else exact_quotient (number 1) p | None => refuse end
  | None => refuse
  end.

Definition arithmetic_step (o : arithmetic) (a b : node) : term_step :=
  match o with
  | Plus => pure (operate ZAdd a b) | Minus => pure (operate ZSub a b) | Times => pure (operate ZMul a b)
  | Div => dividing_by b (pure (operate ZDiv a b)) | Mod => dividing_by b (pure (operate ZMod a b))
  | Min => extreme false a b | Max => extreme true a b | Abs => extreme true b (opposite b)
  | Exact => exact_quotient a b
  | Quot => dividing_by b (truncated a b)
  | Rem => dividing_by b (bind (truncated a b) (fun q => pure (operate ZSub a (operate ZMul b q))))
  | Power => power a b
  end.

Definition function_step (f : function) (l : list node) : term_step :=
  match f, l with
  | Literal z, _ => pure (number z)
  | Quoted text, _ => pure (KStr text @ [])
  | Construct _ symbol, _ => pure (KTree symbol @ l)
  | NoElements, _ => pure empty_node
  | Elements, _ :: _ => pure (make_listed l)
  | Interval, [_; _] => pure (KSet SInterval @ l)
  | Product, [_; _] => pure (KSet SProduct @ l)
  | As s, [a] => claiming (is_sorted s a) (pure a)
  | Arithmetic o, [a; b] => claiming (is_of IsInteger a) (claiming (is_of IsInteger b) (arithmetic_step o a b))
  | ResultOf _ name, _ => bind fresh (fun r => require (constraint false true name (l ++ [r])) (pure r))
  | _, _ => refuse
  end.

Lemma truncation x y : y <> 0 -> Z.quot x y = Z.max (x / y) (Z.min (0 - (0 - x) / y) 0).
Proof.
  assert (forall x y, 0 < y -> Z.quot x y = Z.max (x / y) (Z.min (- (- x / y)) 0)) as positive.
  { intros a b ?. assert (a / b <= - (- a / b)) by (Z.div_mod_to_equations; nia). destruct (Z_le_gt_dec 0 a).
    - rewrite Z.quot_div_nonneg by lia. pose proof (Z.div_pos a b). lia.
    - rewrite <- (Z.opp_involutive a), Z.quot_opp_l, Z.quot_div_nonneg, !Z.opp_involutive by lia. pose proof (Z.div_pos (- a) b). lia. }
  intro. rewrite !Z.sub_0_l. destruct (Z_lt_le_dec 0 y); [auto|].
  now rewrite <- Z.quot_opp_opp, positive, !Z.div_opp_opp by lia.
Qed.

Section Meaning.
Context {W : world}.

Definition is_number (H : knowledge) (a : node) (x : Z) : Prop := forall e, H e -> den e a = vint x.

Lemma constant_value t : forall z e, constant t = Some z -> den e t = vint z.
Proof.
  induction t as [o l IH] using node_induction. intros z e. destruct o; try easy; [now intros [= <-]|].
  destruct l as [|a [|b []]]; try easy. rewrite !Forall_cons_iff in IH. destruct IH as (A & B & _). cbn [constant].
  destruct (constant a), (constant b); try easy. destruct o; intros [= <-]; cbn; now rewrite (A _ e eq_refl), (B _ e eq_refl).
Qed.

Lemma operate_number H o a b x y : is_number H a x -> is_number H b y -> is_number H (operate o a b) (number_meaning o [vint x; vint y]).
Proof. intros A B e known. cbn [operate den op_meaning map]. now rewrite (A e known), (B e known). Qed.

Lemma literal_number H z : is_number H (number z) z.
Proof. easy. Qed.

Lemma still_number H a x (more : knowledge) : is_number H a x -> is_number (fun e => H e /\ more e) a x.
Proof. intros A e []. auto. Qed.

(** Where nothing is possible, anything may be said. *)
Lemma produces_known (H : knowledge) m R : ((exists e, H e) -> produces H m R) -> produces H m R.
Proof. intros M more next Q stronger later k e o known. apply (M (ex_intro _ e (stronger _ (known e (extends_refl _ _)))) more next Q); easy. Qed.

Lemma constant_number H a x z : (exists e, H e) -> is_number H a x -> constant a = Some z -> z = x.
Proof. intros [e known] A E%(constant_value _ _ e). apply vint_injective. now rewrite <- E, A. Qed.

Lemma produces_extreme H greatest a b x y : is_number H a x -> is_number H b y ->
  produces H (extreme greatest a b) (fun v => v = vint (if greatest then Z.max x y else Z.min x y)).
Proof.
  intros A B. apply produces_known. intro possible. unfold extreme. set (general := bind _ _).
  enough (produces H general (fun v => v = vint (if greatest then Z.max x y else Z.min x y))).
  { destruct (constant a) eqn:X, (constant b) eqn:Y; try easy. apply produces_pure.
    now rewrite (constant_number _ _ _ _ possible A X), (constant_number _ _ _ _ possible B Y). }
  eapply produces_iff.
  - eapply (produces_bind _ _ _ _ _ (produces_fresh _)). intros r w _.
    apply produces_claiming with (P := w = vint (if greatest then Z.max x y else Z.min x y)); [|intros _; now apply (produces_pure _ _ w)].
    intros e [known <-]. destruct greatest; autorewrite with holds; rewrite (A e known), (B e known), !num_vint;
      (split; [intros (_ & [(? & -> & _)|[(? & -> & _)|[]]] & _); f_equal; lia|]); intros ->; (split; [now eexists|split; [|easy]]);
      destruct (Z_le_gt_dec x y); first [left; repeat split; [lia|f_equal; lia]|right; left; repeat split; [lia|f_equal; lia]].
  - logic.
Qed.

Lemma produces_dividing H b y m R : is_number H b y -> (y <> 0 -> produces H m R) -> produces H (dividing_by b m) (fun v => y <> 0 /\ R v).
Proof.
  intro B. apply produces_claiming. intros e known. rewrite holds_neg, holds_equal, (B e known).
  split; [now intros ? ->|now intros ? ?%vint_injective].
Qed.

Lemma produces_exact H a b x y : is_number H a x -> is_number H b y ->
  produces H (exact_quotient a b) (fun v => exists z, (y <> 0 /\ z * y = x) /\ v = vint z).
Proof.
  intros A B. eapply produces_iff.
  - eapply (produces_dividing _ _ _ _ _ B). intros _. apply produces_claiming with (P := x mod y = 0).
    + intros e known. rewrite holds_equal, (operate_number _ ZMod _ _ _ _ A B e known). split; [apply vint_injective|apply (f_equal vint)].
    + intros _. apply (produces_pure _ _ (vint (x / y))), (operate_number _ ZDiv _ _ _ _ A B).
  - intro v. split.
    + intros (? & ? & ->). exists (x / y). repeat split; [easy|]. Z.div_mod_to_equations. lia.
    + intros (z & [? <-] & ->). now rewrite Z.mod_mul, Z.div_mul.
Qed.

Lemma produces_truncated H a b x y : is_number H a x -> is_number H b y -> y <> 0 -> produces H (truncated a b) (fun v => v = vint (Z.quot x y)).
Proof.
  intros A B ->%(truncation x). eapply produces_iff; [eapply produces_bind with (Q := fun _ v => v = _)|].
  - apply (produces_extreme _ false _ _ (0 - (0 - x) / y) 0); [|easy].
    apply (operate_number _ ZSub _ _ 0 ((0 - x) / y)), (operate_number _ ZDiv _ _ (0 - x) y); try easy. now apply (operate_number _ ZSub _ _ 0 x).
  - intros r w ->. apply (produces_extreme _ true _ _ (x / y) (Z.min (0 - (0 - x) / y) 0)); [|now intros e []].
    apply still_number, (operate_number _ ZDiv _ _ _ _ A B).
  - logic.
Qed.

Lemma power_number H a x count p : (exists e, H e) -> is_number H a x -> 0 <= count -> power_node a count = Some p -> is_number H p (x ^ count).
Proof.
  intros possible A ?. unfold power_node. destruct (constant a) eqn:E, (_ <=? _); intros [= <-].
  - now rewrite (constant_number _ _ _ _ possible A E).
  - destruct (Z.eqb_spec count 0) as [->|]; [easy|]. replace count with (Z.of_nat (S (Z.to_nat (count - 1)))) at 2 by lia.
    induction (Z.to_nat (count - 1)) as [|k IH]; [now rewrite Z.pow_1_r|].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r, Z.mul_comm by lia. apply (operate_number _ ZMul _ _ _ _ IH A).
Qed.

Lemma produces_arithmetic H o a b x y : is_number H a x -> is_number H b y ->
  produces H (arithmetic_step o a b) (fun v => exists z, computes o x y z /\ v = vint z).
Proof.
  intros A B. pose proof (fun o => produces_pure _ _ _ (operate_number H o _ _ _ _ A B)) as direct. destruct o; cbn [arithmetic_step computes].
  - apply (produces_iff _ _ _ _ (direct ZAdd)). logic.
  - apply (produces_iff _ _ _ _ (direct ZSub)). logic.
  - apply (produces_iff _ _ _ _ (direct ZMul)). logic.
  - apply (produces_iff _ _ _ _ (produces_dividing _ _ _ _ _ B (fun _ => direct ZDiv))). logic.
  - apply (produces_iff _ _ _ _ (produces_dividing _ _ _ _ _ B (fun _ => direct ZMod))). logic.
  - apply (produces_iff _ _ _ _ (produces_extreme _ false _ _ _ _ A B)). logic.
  - apply (produces_iff _ _ _ _ (produces_extreme _ true _ _ _ _ A B)). logic.
  - replace (Z.abs y) with (Z.max y (0 - y)) by lia.
    apply (produces_iff _ _ _ _ (produces_extreme _ true _ _ _ (0 - y) B (operate_number _ ZSub _ _ 0 _ (literal_number _ _) B))). logic.
  - now apply produces_exact.
  - apply (produces_iff _ _ _ _ (produces_dividing _ _ _ _ _ B (produces_truncated _ _ _ _ _ A B))). logic.
  - apply produces_iff with (R := fun v => y <> 0 /\ exists w, w = vint (Z.quot x y) /\ v = vint (Z.rem x y)); [|logic].
    eapply (produces_dividing _ _ _ _ _ B). intro nonzero. eapply (produces_bind _ _ _ _ _ (produces_truncated _ _ _ _ _ A B nonzero)).
    intros q w ->. apply produces_pure. rewrite Z.rem_eq by easy.
    apply (operate_number _ ZSub _ _ x (y * Z.quot x y)), (operate_number _ ZMul _ _ y (Z.quot x y)); try now apply still_number. now intros e [].
  - apply produces_known. intro possible. unfold power. destruct (constant b) as [c|] eqn:E; [|apply produces_refuse].
    rewrite (constant_number _ _ _ _ possible B E). destruct (power_node _ _) as [p|] eqn:P; [|apply produces_refuse].
    apply (power_number _ _ _ _ _ possible A (Z.abs_nonneg _)) in P. destruct (Z.leb_spec 0 y).
    + rewrite Z.abs_eq in P by easy. apply (produces_iff _ _ _ _ (produces_pure _ _ _ P)). logic.
    + rewrite Z.abs_neq in P by lia. apply (produces_iff _ _ _ _ (produces_exact _ _ _ _ _ (literal_number _ 1) P)).
      intro. split; intros (z & ? & ?); exists z; intuition nia.
Qed.

Lemma produces_set (H : knowledge) a w P : (forall e, H e -> den e a = w) -> is_set_of P w -> produces H (pure a) (is_set_of P).
Proof. intros known ?. apply (produces_iff _ _ _ _ (produces_pure _ _ _ known)). split; [now intros ->|eauto using set_of_unique]. Qed.

Lemma produces_function f (H : knowledge) l vs : (forall e, H e -> map (den e) l = vs) -> produces H (function_step f l) (gives f vs).
Proof.
  intro known. apply produces_known. intros [sample <-%known]. destruct f; cbn [function_step]; try apply produces_refuse.
  - now apply produces_pure.
  - now apply produces_pure.
  - apply produces_pure. intros e E%known. cbn. now rewrite E.
  - apply (produces_set _ _ empty); [easy|]. split; [easy|apply mem_empty].
  - destruct l as [|a l]; [apply produces_refuse|]. apply (produces_set _ _ (listed (map (den sample) (a :: l)))).
    + intros e E%known. now rewrite den_make_listed, E.
    + split; [apply (set_meaning_is_set SListed)|]. intro. now rewrite <- mem_listed, <- app_removelast_last.
  - destruct l as [|a [|b []]]; try apply produces_refuse. eapply produces_set; [intros e E%known; cbn [den]; now rewrite E|].
    split; [easy|]. intro. apply mem_interval.
  - destruct l as [|a [|b []]]; try apply produces_refuse. eapply produces_set; [intros e E%known; cbn [den]; now rewrite E|].
    split; [easy|]. intro. apply mem_cp.
  - destruct l as [|a []]; try apply produces_refuse. apply produces_claiming; [|intros _; apply produces_pure]; intros e [= <-]%known; [apply holds_sorted|easy].
  - destruct l as [|a [|b []]]; try apply produces_refuse.
    apply produces_claiming; [intros e [= <- _]%known; apply holds_is_of|]. intros [x X].
    apply produces_claiming; [intros e [= _ <-]%known; apply holds_is_of|]. intros [y Y].
    rewrite X, Y. apply produces_arithmetic; intros e [= ? ?]%known; rewrite num_vint; congruence.
  - eapply produces_iff.
    + eapply (produces_bind _ _ _ _ _ (produces_fresh _)). intros r w _. apply produces_require; [|intros _; now apply (produces_pure _ _ w)].
      apply means_constraint with (vs := map (den sample) l ++ [w]). intros e [<-%known <-]. apply map_app.
    + cbn. logic.
Qed.

End Meaning.
