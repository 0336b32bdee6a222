(** The operators, on evaluated arguments. *)

From Setcert Require Export Pieces.
From Setcert Require Import Linear.

Definition one_pair (a b : node) : list piece := [One (pair_node a b)].

Definition common (other : node) (p : piece) : list piece :=
  match p with
  | One v => only (has other v) [p]
  | Run low high => flat_map (fun r => [Run (Z.max low (fst r)) (Z.min high (snd r))]) (runs_of other)
  end.

Fixpoint run_minus (low high : Z) (runs : list (Z * Z)) : list piece :=
  match runs with
  | [] => [Run low high]
  | (a, b) :: rest =>
      if high <? low then [] else run_minus low (Z.min high (a - 1)) rest ++ run_minus (Z.max low (b + 1)) high rest
  end.

Definition outside (other : node) (p : piece) : list piece :=
  match p with One v => only (negb (has other v)) [p] | Run low high => run_minus low high (runs_of other) end.

Definition size_of (v : node) : Z := sum_over (fun r => Z.max 0 (snd r - fst r + 1)) (runs_of v) + sum_over (fun _ => 1) (others_of v).

Definition is_same (a b : node) : bool := if same a b then true else false.

(** The most members that a product or an identity is spelt out to. *)
Definition most_members : Z := 4000000.

Definition set_pieces (o : set_op) (l : list node) : option (list piece) :=
  let a := nth 0 l nil_node in let b := nth 1 l nil_node in
  match o with
  | SEmpty => Some []
  | SListed => do (front, tail) <- split_last l; Some (flat_map (fun v => [One v]) front ++ pieces tail)
  | SData runs => Some (flat_map (fun r => [Run (fst r) (snd r)]) runs ++ flat_map (fun v => [One v]) l)
  | SInterval => Some [Run (number_of a) (number_of b)]
  | SUnion => Some (pieces a ++ pieces b)
  | SInter => Some (flat_map (common b) (pieces a))
  | SMinus => Some (flat_map (outside b) (pieces a))
  | SProduct =>
      if pieces b then Some []
      else check size_of a * size_of b <=? most_members; Some (for_members a (fun x => for_members b (one_pair x)))
  | SIdentity => check size_of a <=? most_members; Some (for_members a (fun x => one_pair x x))
  | SDomain => Some (for_pairs a (fun x _ => [One x]))
  | SRange => Some (for_pairs a (fun _ y => [One y]))
  | SImage => Some (for_pairs a (fun x y => only (has b x) [One y]))
  | SConverse => Some (for_pairs a (fun x y => one_pair y x))
  | SCompose => Some (for_pairs a (fun x y => for_pairs b (fun y' z => if same y y' then one_pair x z else [])))
  | SKeepDomain => Some (for_pairs b (fun x y => only (has a x) (one_pair x y)))
  | SDropDomain => Some (for_pairs b (fun x y => only (negb (has a x)) (one_pair x y)))
  | SKeepRange => Some (for_pairs a (fun x y => only (has b y) (one_pair x y)))
  | SDropRange => Some (for_pairs a (fun x y => only (negb (has b y)) (one_pair x y)))
  | SClosure => None
  end.

Fixpoint rank_of (v : node) : Z :=
  let (_, l) := v in fold_right (fun part r => Z.max (1 + rank_of part) r) (if existsb is_inhabited (map (fun r => Run (fst r) (snd r)) (runs_of v)) then 1 else 0) l.

Definition number_result (o : number_op) (l : list node) : Z :=
  let a := nth 0 l nil_node in let b := nth 1 l nil_node in
  match o with
  | ZAdd => sum_over number_of l
  | ZSub => number_of a - number_of b
  | ZMul => number_of a * number_of b
  | ZDiv => number_of a / number_of b
  | ZMod => number_of a mod number_of b
  | ZCard => size_of a
  | ZTotal => sum_over (fun r => (fst r + snd r) * Z.max 0 (snd r - fst r + 1) / 2) (runs_of a)
  | ZTally => sum_over (fun v => match as_pair v with Some (_, y) => number_of y | None => 0 end) (others_of a)
  | ZOccurs => if has b a then 1 else 0
  | ZRank => rank_of a
  end.

Definition test_result (o : test_op) (l : list node) : option bool :=
  let a := nth 0 l nil_node in let b := nth 1 l nil_node in
  match o with
  | TNot => Some (negb (is_same a (number 1)))
  | TEq => Some (is_same a b)
  | TIn => Some (has b a)
  | TLe => Some (number_of a <=? number_of b)
  | TIs k => do shown <- kind_of (op_of a); Some (if same_kind k shown then true else false)
  | TPair => Some (if as_pair a then true else false)
  | _ => None
  end.

Definition flag (b : bool) : node := number (if b then 1 else 0).

Definition compute (o : op) (l : list node) : option node :=
  match o with
  | KInt _ | KStr _ => Some (o @ [])
  | KTree _ => Some (o @ l)
  | KSet o => do found <- set_pieces o l; gather found
  | KNum o => Some (number (number_result o l))
  | KTest o => do b <- test_result o l; Some (flag b)
  | _ => None
  end.

Section Soundness.
Context {W : world}.

Lemma is_same_spec a b : is_value a -> is_value b -> is_same a b = true <-> val a = val b.
Proof. intros A B. unfold is_same. destruct (same a b) as [->|differ]; [easy|]. split; [easy|]. now intros ?%val_injective. Qed.

Lemma lacks_spec set v : is_value set -> is_value v -> negb (has set v) = true <-> ~ mem (val v) (val set).
Proof. intros. rewrite <- has_spec by easy. now destruct (has _ _). Qed.

Lemma describes_pair a b : is_value a -> is_value b -> describes (one_pair a b) (fun x => x = vpair (val a) (val b)).
Proof. intros. apply (describes_one (pair_node a b)). repeat constructor; easy. Qed.

Lemma describes_run low high : describes [Run low high] (fun x => exists z, x = vint z /\ low <= z <= high).
Proof. now apply (describes_piece (Run low high)). Qed.

Lemma describes_values l : Forall is_value l -> describes (flat_map (fun v => [One v]) l) (fun x => In x (map val l)).
Proof.
  rewrite Forall_forall. intro all. eapply describes_iff; [apply describes_each; intros v V%all; apply (describes_one v V)|].
  intro. rewrite in_map_iff. cbn. logic.
Qed.

Lemma describes_common b p : is_value b -> is_piece p ->
  describes (common b p) (fun x => exists y, covers p y /\ x = y /\ mem y (val b)).
Proof.
  intros B P. destruct p as [v|low high]; eapply describes_iff.
  - apply (describes_only _ _ _ _ (has_spec _ _ B P) (describes_one v P)).
  - cbn. split; [intros []; eauto|now intros (? & -> & ? & ?)].
  - apply describes_each. intros. apply describes_run.
  - cbn. split.
    + intros (r & ? & z & -> & ?). exists (vint z). rewrite (mem_integer _ _ B). repeat split; [exists z|exists r]; intuition lia.
    + intros (? & (z & -> & ?) & -> & (r & ? & ?)%(mem_integer _ _ B)). exists r. split; [easy|]. exists z. intuition lia.
Qed.

Lemma describes_run_minus runs : forall low high,
  describes (run_minus low high runs) (fun x => exists z, x = vint z /\ low <= z <= high /\ ~ in_runs runs z).
Proof.
  induction runs as [|[a b] runs IH]; intros; cbn [run_minus]; [|destruct (Z.ltb_spec high low)].
  - apply (describes_iff _ _ _ (describes_run _ _)). setoid_rewrite in_runs_nil. logic.
  - apply (describes_iff _ _ _ describes_nil). split; [easy|]. intros (? & _ & ? & _). lia.
  - apply (describes_iff _ _ _ (describes_app _ _ _ _ (IH _ _) (IH _ _))). setoid_rewrite in_runs_cons. split.
    + intros [(z & ? & ? & ?)|(z & ? & ? & ?)]; exists z; intuition lia.
    + intros (z & ? & ? & ?). destruct (Z_lt_le_dec z a); [left|right]; exists z; intuition lia.
Qed.

Lemma describes_outside b p : is_value b -> is_piece p ->
  describes (outside b p) (fun x => exists y, covers p y /\ x = y /\ ~ mem y (val b)).
Proof.
  intros B P. destruct p as [v|low high]; eapply describes_iff.
  - apply (describes_only _ _ _ _ (lacks_spec _ _ B P) (describes_one v P)).
  - cbn. split; [intros []; eauto|now intros (? & -> & ? & ?)].
  - apply describes_run_minus.
  - cbn. setoid_rewrite <- (fun z => mem_integer z _ B). split; [intros (z & ? & ? & ?)|intros (? & (z & -> & ?) & ? & ?)]; eauto 6.
Qed.

Lemma nth_value l i : Forall is_value l -> is_value (nth i l nil_node) /\ arg (map val l) i = val (nth i l nil_node).
Proof.
  intro all. split; [|apply (map_nth val l nil_node)].
  destruct (nth_in_or_default i l nil_node) as [| ->]; [now apply (proj1 (Forall_forall _ _) all)|repeat constructor].
Qed.

Ltac two_arguments l all :=
  destruct (nth_value l 0 all) as [A ->], (nth_value l 1 all) as [B ->]; revert A B;
  generalize (nth 0 l nil_node) (nth 1 l nil_node); intros a b A B.

Ltac by_pairs A P membership :=
  eapply describes_iff;
  [apply (describes_pairs _ _ P A); intros; try apply describes_only; auto using describes_one, describes_pair, has_spec, lacks_spec
  |intro; rewrite membership; logic].

Lemma set_pieces_sound o l found : Forall is_value l -> set_pieces o l = Some found ->
  describes found (fun x => mem x (set_meaning o (map val l))).
Proof.
  intro all. unfold set_pieces, set_meaning. two_arguments l all. destruct o; intro; follow.
  - apply (describes_iff _ _ _ describes_nil). intro. now rewrite mem_empty.
  - match goal with H : split_last _ = _ |- _ => apply split_last_spec in H as -> end.
    apply Forall_app in all as [front%describes_values [tail%describes_pieces _]%Forall_cons_iff].
    apply (describes_iff _ _ _ (describes_app _ _ _ _ front tail)). intro. rewrite map_app. cbn [map]. now rewrite mem_listed.
  - apply (describes_iff _ _ _ (describes_run _ _)). intro. rewrite mem_interval, !number_of_spec by easy.
    split; [intros (z & -> & ?); split; [now exists z|easy]|intros [[z ->] ?]; eauto].
  - apply (describes_iff _ _ _ describes_nil). intro. rewrite mem_cp. split; [easy|].
    intros (? & y & _ & _ & (? & inside & _)%(describes_pieces b B)).
    match goal with H : pieces b = _ |- _ => now rewrite H in inside end.
  - eapply describes_iff.
    + apply (describes_members _ _ (fun x z => exists y, mem y (val b) /\ z = vpair x y) A). intros v ?.
      apply (describes_members _ _ (fun y z => z = vpair (val v) y) B). auto using describes_pair.
    + intro. rewrite mem_cp. cbn. split; intro H; decompose [ex and] H; eauto.
  - apply (describes_iff _ _ _ (describes_app _ _ _ _ (describes_pieces a A) (describes_pieces b B))). intro. now rewrite mem_union.
  - apply (describes_iff _ _ _ (describes_within _ _ _ A (fun p => describes_common b p B))). intro. rewrite mem_inter.
    split; [now intros (? & ? & -> & ?)|intros []; eauto].
  - apply (describes_iff _ _ _ (describes_within _ _ _ A (fun p => describes_outside b p B))). intro. rewrite mem_minus.
    split; [now intros (? & ? & -> & ?)|intros []; eauto].
  - by_pairs A (fun x _ z : value => z = x) mem_domain.
  - by_pairs A (fun _ y z : value => z = y) mem_range.
  - by_pairs A (fun x y z : value => mem x (val b) /\ z = y) mem_image.
  - by_pairs A (fun x y z => z = vpair y x) mem_converse.
  - eapply describes_iff; [apply (describes_members _ _ (fun x z => z = vpair x x) A); auto using describes_pair|].
    intro. rewrite mem_identity. cbn. split; intros (? & ? & ?); eauto.
  - eapply describes_iff.
    + apply (describes_pairs _ _ (fun x y p => exists y' z, mem (vpair y' z) (val b) /\ y = y' /\ p = vpair x z) A). intros x y X Y.
      apply (describes_pairs _ _ (fun y' z p => val y = y' /\ p = vpair (val x) z) B). intros y' z Y' Z.
      pose proof (describes_only _ _ _ _ (is_same_spec _ _ Y Y') (describes_pair _ _ X Z)) as H.
      unfold is_same in H. now destruct (same y y').
    + intro. rewrite mem_compose. cbn. split; intro H; decompose [ex and] H; subst; eauto 10.
  - by_pairs B (fun x y z => mem x (val a) /\ z = vpair x y) mem_keep_domain.
  - by_pairs B (fun x y z => ~ mem x (val a) /\ z = vpair x y) mem_drop_domain.
  - by_pairs A (fun x y z => mem y (val b) /\ z = vpair x y) mem_keep_range.
  - by_pairs A (fun x y z => ~ mem y (val b) /\ z = vpair x y) mem_drop_range.
  - eapply describes_iff; [apply describes_app; [apply describes_each; intros; apply describes_run|apply describes_values, all]|].
    intro. rewrite mem_data. apply or_iff_compat_r. unfold in_runs. logic.
Qed.

Lemma highest_below {T} (f : T -> Z) start l r :
  fold_right (fun p r => Z.max (1 + f p) r) start l <= r <-> start <= r /\ forall p, In p l -> f p < r.
Proof. rewrite <- Forall_forall. induction l; cbn [fold_right]; [intuition|]. rewrite Forall_cons_iff, Z.max_lub_iff, IHl. intuition lia. Qed.

Lemma rank_of_spec v : is_value v -> rank_of v = rank (val v).
Proof.
  revert v. apply value_induction. intros o l V IH.
  enough (forall r, rank_of (o @ l) <= r <-> rank (val (o @ l)) <= r) as H by (apply Z.le_antisymm; apply H; lia).
  intro r. rewrite rank_equation. cbn [rank_of]. rewrite !highest_below.
  assert ((forall p, In p l -> rank_of p < r) <-> forall p, In p (map val l) -> rank p < r) as ->.
  { setoid_rewrite in_map_iff. split; [intros H ? (p & <- & inside)|intros H p inside]; destruct (IH p inside) as [_ E];
      [rewrite <- E|rewrite E]; eauto. }
  inversion V; subst; try easy; [unfold val at 2; cbn [den op_meaning]; now rewrite parts_compound|].
  rewrite <- (members_of_set (val _)) by easy. setoid_rewrite (fun x => mem_value x _ V). cbn [runs_of others_of op_of].
  destruct (existsb _ _) eqn:E.
  - apply existsb_exists in E as (? & (s & <- & ?)%in_map_iff & ?). cbn in *. split.
    + intros [? ?]. split; [lia|]. intros p [(z & -> & _)|]; [change (0 < r); lia|auto].
    + intros [_ below]. split; [|auto]. enough (rank (vint (fst s)) < r) as B by (change (0 < r) in B; lia).
      apply below. left. exists (fst s). split; [easy|]. exists s. intuition lia.
  - split; [|intuition]. intros [? ?]. split; [easy|]. intros p [(z & _ & s & inside & ?)|]; [|auto].
    rewrite <- not_true_iff_false, existsb_exists in E. destruct E. exists (Run (fst s) (snd s)).
    split; [now apply (in_map (fun r => Run (fst r) (snd r)))|cbn; lia].
Qed.

Lemma sum_over_none {T} f (l : list T) : (forall x, In x l -> f x = 0) -> sum_over f l = 0.
Proof. intros ->%(sum_over_same _ (fun _ => 0)). induction l; [easy|]. now rewrite sum_over_cons. Qed.

Lemma number_result_sound o l : Forall is_value l -> number_result o l = number_meaning o (map val l).
Proof.
  intro all. unfold number_result, number_meaning. two_arguments l all. destruct o; rewrite ?number_of_spec by easy; try easy.
  - rewrite sum_spec. induction all; [easy|]. cbn [map]. now rewrite !sum_over_cons, number_of_spec, IHall.
  - unfold card, size_of. rewrite <- sum_over_ones, (sum_over_value _ _ A). f_equal. apply sum_over_same. intros.
    rewrite sum_over_ones. symmetry. apply card_of_interval.
  - unfold total. rewrite (sum_over_value _ _ A), (sum_over_none _ (others_of a)), Z.add_0_r.
    + apply sum_over_same. intros [low high] _. cbn [fst snd]. destruct (Z_le_gt_dec low high) as [order|].
      * apply total_of_interval in order as twice. rewrite Z.max_r, <- twice, Z.mul_comm by lia. now apply Z.div_mul.
      * rewrite Z.max_l, Z.mul_0_r, sum_over_none by (lia || (intros x (_ & ?)%mem_interval; lia)). easy.
    + intros v [V none]%(others_are_values _ _ A). rewrite <- number_of_spec by easy. unfold number_of. now rewrite none.
  - pose proof (has_spec b a B A). destruct (has b a), (occurs_cases (val a) (val b)); intuition easy.
  - now apply rank_of_spec.
  - unfold tally. rewrite (sum_over_value _ _ A), (sum_over_none _ (runs_of a)).
    + apply sum_over_same. intros v [H%as_pair_value _]%(others_are_values _ _ A). unfold amount.
      destruct (as_pair v) as [[x y]|], (decide _) as [|none]; try easy; destruct H as (_ & Y & E).
      * now rewrite E, second_vpair, number_of_spec.
      * destruct none. now exists (val x), (val y).
    + intros r _. apply sum_over_none. intros x ([z ->] & _)%mem_interval. unfold amount.
      destruct (decide _) as [(? & ? & E)|]; [discriminate (f_equal head_of E)|easy].
Qed.

Lemma test_result_sound o l r : Forall is_value l -> test_result o l = Some r -> test_meaning o (map val l) <-> r = true.
Proof.
  intro all. unfold test_result, test_meaning. two_arguments l all. destruct o; intro H; follow.
  - rewrite negb_true_iff, <- not_true_iff_false, is_same_spec by (easy || constructor). easy.
  - now rewrite is_same_spec.
  - now rewrite has_spec.
  - now rewrite Z.leb_le, !number_of_spec.
  - match goal with K : kind_of _ = _ |- _ => apply (kind_shows nothing) in K end.
    destruct (same_kind _ _) as [->|differ]; [easy|]. split; [|easy]. intro. destruct differ. eauto using one_kind.
  - apply as_pair_value in A. destruct (as_pair a) as [[x y]|]; [|easy]. split; [easy|]. now exists (val x), (val y).
Qed.

Lemma compute_sound o l v : Forall is_value l -> compute o l = Some v ->
  is_value v /\ is_plain o = true /\ op_meaning o (map val l) = val v.
Proof.
  intro all. destruct o; cbn [compute]; intro H; follow; try (repeat split; now constructor).
  - destruct (gather_spec _ _ _ H (set_pieces_sound _ _ _ all ltac:(eassumption))) as (? & ? & members).
    repeat split; try easy. apply set_ext; [apply set_meaning_is_set|easy|]. intro. now rewrite members.
  - repeat split; [constructor|]. now rewrite number_result_sound.
  - repeat split; [constructor|]. now apply truth_bool, test_result_sound.
Qed.

End Soundness.
