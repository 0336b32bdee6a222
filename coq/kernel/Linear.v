(** The steps [Farkas] and [Count]. *)

From Setcert Require Export Substitution Counting.
From Setcert Require Steps.

(** Multiples of terms that count as unknown integers, and a constant. *)
Record linear := Linear { multiples : list (Z * node); offset : Z }.

Fixpoint add_multiple (c : Z) (t : node) (l : list (Z * node)) : list (Z * node) :=
  match l with
  | [] => if c =? 0 then [] else [(c, t)]
  | (d, u) :: rest => if same t u then if c + d =? 0 then rest else (c + d, u) :: rest else (d, u) :: add_multiple c t rest
  end.

(** [factor * a + b] *)
Definition add_scaled (factor : Z) (a b : linear) : linear :=
  Linear (fold_right (fun m => add_multiple (factor * fst m) (snd m)) (multiples b) (multiples a)) (factor * offset a + offset b).

Definition constant_form (z : Z) : linear := Linear [] z.

Fixpoint linear_of (t : node) : linear :=
  let unknown := Linear [(1, t)] 0 in
  match t with
  | KInt z @ _ => constant_form z
  | KNum ZAdd @ l => fold_right (add_scaled 1) (constant_form 0) (map linear_of l)
  | KNum ZSub @ [a; b] => add_scaled (-1) (linear_of b) (linear_of a)
  | KNum ZMul @ [a; b] =>
      let (x, y) := (linear_of a, linear_of b) in
      if multiples x then add_scaled (offset x) y (constant_form 0)
      else if multiples y then add_scaled (offset y) x (constant_form 0) else unknown
  | _ => unknown
  end.

(** Divides the inequality [0 <= a] by the common divisor of its multiples, and rounds. *)
Definition tighten (a : linear) : linear :=
  let divisor := fold_right (fun m => Z.gcd (fst m)) 0 (multiples a) in
  if 1 <? divisor then Linear (map (fun m => (fst m / divisor, snd m)) (multiples a)) (offset a / divisor) else a.

(** What the literal says is at least 0. *)
Definition slack (literal : node) : option linear :=
  match literal with
  | KTest TLe @ [a; b] => Some (add_scaled (-1) (linear_of a) (linear_of b))
  | KTest TNot @ [KTest TLe @ [a; b]] => Some (add_scaled 1 (constant_form (-1)) (add_scaled (-1) (linear_of b) (linear_of a)))
  | _ => None
  end.

Fixpoint weighted_sum (rows : list (node * Z)) : option linear :=
  match rows with
  | [] => Some (constant_form 0)
  | (literal, factor) :: rest =>
      check 0 <=? factor; do a <- slack literal; do b <- weighted_sum rest; Some (add_scaled factor (tighten a) b)
  end.

Definition farkas_clause (rows : list (node * Z)) : option (list node) :=
  do total <- weighted_sum rows;
  if multiples total then check offset total <? 0; Some (map neg (map fst rows)) else None.

Definition count_clause (weights : list (node * Z)) : list node :=
  let is_natural measure :=
    at_most (number 0) (KNum ZAdd @ map (fun w => KNum ZMul @ [number (snd w); measure (fst w)]) weights) in
  [is_natural (fun set => KNum ZCard @ [set]); some 1 (neg (is_natural (fun set => KNum ZOccurs @ [bound 0; lift 1 set])))].

Lemma sum_spec l : sum l = sum_over num l.
Proof. induction l as [|a [|b l] IH]; [easy|cbn; lia|]. now rewrite sum_over_cons, <- IH. Qed.

Section Soundness.
Context {W : world} (e : env).

Let weigh := Steps.linear (fun t => num (den e t)).
Definition amount_of (a : linear) : Z := weigh (multiples a) + offset a.

Lemma weigh_cons c t l : weigh ((c, t) :: l) = c * num (den e t) + weigh l.
Proof. reflexivity. Qed.

Lemma weigh_add c t l : weigh (add_multiple c t l) = c * num (den e t) + weigh l.
Proof.
  induction l as [|[d u] l IH]; cbn [add_multiple].
  - now destruct (Z.eqb_spec c 0) as [->|].
  - destruct (same t u) as [->|]; [destruct (Z.eqb_spec (c + d) 0)|]; rewrite !weigh_cons; nia.
Qed.

Lemma amount_add factor a b : amount_of (add_scaled factor a b) = factor * amount_of a + amount_of b.
Proof.
  unfold amount_of. cbn [add_scaled multiples offset]. induction (multiples a) as [|[c t] l IH]; cbn [fold_right fst snd].
  - change (weigh []) with 0. lia.
  - rewrite weigh_add, weigh_cons. lia.
Qed.

Lemma amount_constant a : multiples a = [] -> amount_of a = offset a.
Proof. unfold amount_of. now intros ->. Qed.

Lemma amount_linear t : amount_of (linear_of t) = num (den e t).
Proof.
  induction t as [o l IH] using node_induction.
  assert (amount_of (Linear [(1, o @ l)] 0) = num (den e (o @ l))) as unknown.
  { unfold amount_of. cbn [multiples offset]. rewrite weigh_cons. change (weigh []) with 0. lia. }
  destruct o as [| | | | | | |[]|]; try exact unknown; [easy|..].
  - clear unknown. cbn [linear_of den op_meaning number_meaning]. rewrite num_vint, sum_spec.
    induction IH; [easy|]. cbn [map fold_right]. rewrite amount_add, sum_over_cons. lia.
  - destruct l as [|a [|b []]]; try exact unknown. rewrite !Forall_cons_iff in IH. cbn [linear_of].
    rewrite amount_add. change (num (den e (_ @ _))) with (num (den e a) - num (den e b)). lia.
  - destruct l as [|a [|b []]]; try exact unknown. rewrite !Forall_cons_iff in IH. destruct IH as (A & B & _).
    cbn [linear_of]. destruct (multiples (linear_of a)) eqn:X; [|destruct (multiples (linear_of b)) eqn:Y; [|exact unknown]];
      change (num (den e (_ @ _))) with (num (den e a) * num (den e b)); rewrite amount_add, <- A, <- B;
      rewrite ?(amount_constant _ X), ?(amount_constant _ Y), (amount_constant (constant_form 0)) by easy; cbn [offset constant_form]; lia.
Qed.

Lemma tighten_sound a : 0 <= amount_of a -> 0 <= amount_of (tighten a).
Proof.
  unfold tighten. set (divisor := fold_right _ _ _). destruct (Z.ltb_spec 1 divisor); [|easy].
  apply Steps.rounding; [lia|]. unfold divisor. clear. induction (multiples a); constructor; [apply Z.gcd_divide_l|].
  eapply Forall_impl; [|eassumption]. intros m ?. eapply Z.divide_trans; [apply Z.gcd_divide_r|easy].
Qed.

Lemma slack_sound literal a : slack literal = Some a -> holds e literal -> 0 <= amount_of a.
Proof.
  unfold slack. intros ? H. follow; apply holds_test in H; cbn in H; rewrite ?is_true_truth in H;
    rewrite !amount_add, !amount_linear; try change (amount_of (constant_form (-1))) with (-1); lia.
Qed.

Lemma farkas_sound rows clause : farkas_clause rows = Some clause -> Exists (holds e) clause.
Proof.
  unfold farkas_clause. destruct (weighted_sum rows) as [total|] eqn:summed; [|easy].
  destruct (multiples total) eqn:none; [|easy]. destruct (Z.ltb_spec (offset total) 0) as [negative|]; intros [= <-].
  apply some_fails. intro all. apply amount_constant in none. enough (0 <= amount_of total) by lia. clear none negative.
  revert total summed. induction rows as [|[literal factor] rows IH]; cbn [weighted_sum]; intros; [now follow|].
  destruct (Z.leb_spec 0 factor), (slack literal) as [a|] eqn:S, (weighted_sum rows) as [b|]; follow.
  apply Forall_cons_iff in all as [here ?]. rewrite amount_add.
  pose proof (tighten_sound _ (slack_sound _ _ S here)). specialize (IH ltac:(easy) b eq_refl). nia.
Qed.

Lemma count_sound weights : Exists (holds e) (count_clause weights).
Proof.
  set (terms := map (fun w => (snd w, den e (fst w))) weights).
  assert (forall e' measure f, (forall set, num (den e' (measure set)) = f (den e set)) ->
    num (den e' (KNum ZAdd @ map (fun w => KNum ZMul @ [number (snd w); measure (fst w)]) weights)) = Steps.linear f terms) as sums.
  { intros e' measure f each. cbn [den op_meaning number_meaning]. rewrite num_vint, sum_spec. unfold terms, Steps.linear.
    clear terms. induction weights as [|w l IH]; [easy|]. cbn [map]. rewrite !sum_over_cons, IH. cbn [fst snd]. now rewrite <- each. }
  unfold count_clause. autorewrite with holds. rewrite (sums e (fun set => KNum ZCard @ [set]) card) by easy.
  destruct (Z_lt_le_dec (Steps.linear card terms) 0) as [[x ?]%Steps.counting|]; [right; left|now left].
  exists (fun _ => x). rewrite holds_neg, holds_at_most, (sums _ (fun set => KNum ZOccurs @ [bound 0; lift 1 set]) (occurs x)).
  - change (num (den _ (number 0))) with 0. lia.
  - intro set. cbn [den op_meaning number_meaning map arg nth]. now rewrite den_lift.
Qed.

End Soundness.
