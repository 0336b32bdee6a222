(** Evaluated terms. They have one form for each value, so that two are equal just if they are the same. *)

From Setcert Require Export Substitution Counting.

Definition as_integer (v : node) : option Z := match op_of v with KInt z => Some z | _ => None end.

Fixpoint spaced (runs : list (Z * Z)) : bool :=
  match runs with
  | [] => true
  | (low, high) :: rest => (low <=? high) && match rest with [] => true | (next, _) :: _ => high + 1 <? next end && spaced rest
  end.

Fixpoint ascending (l : list node) : bool :=
  match l with [] => true | a :: rest => match rest with [] => true | b :: _ => key a <? key b end && ascending rest end.

Inductive is_value : node -> Prop :=
  | integer_value z : is_value (KInt z @ [])
  | string_value s : is_value (KStr s @ [])
  | tree_value f l : Forall is_value l -> is_value (KTree f @ l)
  | set_value runs l : Forall is_value l -> Forall (fun v => as_integer v = None) l ->
      spaced runs = true -> ascending l = true -> is_value (KSet (SData runs) @ l).

Definition runs_of (v : node) : list (Z * Z) := match op_of v with KSet (SData runs) => runs | _ => [] end.
Definition others_of (v : node) : list node := match v with KSet (SData _) @ l => l | _ => [] end.
Definition number_of (v : node) : Z := match as_integer v with Some z => z | None => 0 end.

Definition has (set v : node) : bool :=
  match as_integer v with
  | Some z => existsb (fun r => (fst r <=? z) && (z <=? snd r)) (runs_of set)
  | None => among same v (others_of set)
  end.

Lemma in_runs_nil z : in_runs [] z <-> False.
Proof. unfold in_runs. logic. Qed.

Lemma in_runs_cons low high rest z : in_runs ((low, high) :: rest) z <-> low <= z <= high \/ in_runs rest z.
Proof.
  unfold in_runs. cbn [In]. split; [intros (r & [<-|?] & ?); eauto|]. intros [?|(r & ? & ?)]; [exists (low, high)|]; eauto.
Qed.

Lemma spaced_cons rest : forall low high, spaced ((low, high) :: rest) = true ->
  low <= high /\ spaced rest = true /\ forall z, in_runs rest z -> high + 1 < z.
Proof.
  induction rest as [|[a b] rest IH]; intros low high H; apply andb_true_iff in H as [[? ?]%andb_true_iff later].
  - setoid_rewrite in_runs_nil. intuition lia.
  - repeat split; [lia|easy|]. apply IH in later as (? & _ & beyond). intros z [?|?%beyond]%in_runs_cons; lia.
Qed.

Lemma spaced_unique r : forall s, spaced r = true -> spaced s = true -> (forall z, in_runs r z <-> in_runs s z) -> r = s.
Proof.
  induction r as [|[a b] r IH]; intros [|[c d] s] R S alike; [easy|..];
    try apply spaced_cons in R as (? & ? & afterR); try apply spaced_cons in S as (? & ? & afterS).
  - specialize (alike c). rewrite in_runs_nil, in_runs_cons in alike. intuition lia.
  - specialize (alike a). rewrite in_runs_nil, in_runs_cons in alike. intuition lia.
  - setoid_rewrite in_runs_cons in alike.
    assert (forall z, a <= z <= b -> c <= z <= d \/ d + 1 < z) as X by (intro z; specialize (alike z); specialize (afterS z); tauto).
    assert (forall z, c <= z <= d -> a <= z <= b \/ b + 1 < z) as Y by (intro z; specialize (alike z); specialize (afterR z); tauto).
    assert (a = c /\ b = d) as [<- <-] by (generalize (X a) (X (d + 1)) (Y c) (Y (b + 1)); lia).
    f_equal. apply IH; try easy. intro z. specialize (alike z). specialize (afterR z). specialize (afterS z). clear X Y IH.
    split; intro; [assert (~ a <= z <= b) by (specialize (afterR ltac:(easy)); lia)|assert (~ a <= z <= b) by (specialize (afterS ltac:(easy)); lia)]; tauto.
Qed.

Lemma ascending_cons l : forall a, ascending (a :: l) = true -> ascending l = true /\ forall x, In x l -> key a < key x.
Proof.
  induction l as [|b l IH]; [easy|]. intros a [? later]%andb_true_iff. split; [easy|].
  apply IH in later as [_ above]. intros x [<-|?%above]; lia.
Qed.

Lemma ascending_unique l : forall k, ascending l = true -> ascending k = true -> (forall x, In x l <-> In x k) -> l = k.
Proof.
  induction l as [|a l IH]; intros [|b k] L K alike; [easy|now destruct (proj2 (alike b) (in_eq _ _))|now destruct (proj1 (alike a) (in_eq _ _))|].
  apply ascending_cons in L as [? L], K as [? K]. assert (a = b) as <-.
  { destruct (proj1 (alike a) (in_eq _ _)) as [|?%K], (proj2 (alike b) (in_eq _ _)) as [|?%L]; auto; lia. }
  f_equal. apply IH; try easy. intro x. split; intro inside.
  - destruct (proj1 (alike x) (in_cons _ _ _ inside)) as [<-|]; [apply L in inside; lia|easy].
  - destruct (proj2 (alike x) (in_cons _ _ _ inside)) as [<-|]; [apply K in inside; lia|easy].
Qed.

Section Meaning.
Context {W : world}.

Definition val (v : node) : value := den nothing v.

Lemma value_induction (P : node -> Prop) :
  (forall o l, is_value (o @ l) -> (forall a, In a l -> is_value a /\ P a) -> P (o @ l)) -> forall v, is_value v -> P v.
Proof.
  intros step v. induction v as [o l IH] using node_induction. intro V. apply step; [easy|].
  assert (Forall is_value l) by (inversion V; auto). rewrite Forall_forall in *. auto.
Qed.

Lemma den_value e v : is_value v -> den e v = val v.
Proof.
  revert v. apply value_induction. intros o l V IH. unfold val. rewrite !den_plain by now inversion V.
  f_equal. apply map_ext_in, IH.
Qed.

Lemma value_kind v : is_value v -> exists k, kind_of (op_of v) = Some k /\ has_kind k (val v).
Proof. intros []; eexists; (split; [reflexivity|]); now apply kind_shows. Qed.

Lemma as_integer_spec v z : is_value v -> as_integer v = Some z <-> val v = vint z.
Proof.
  intro V. destruct (value_kind v V) as (k & shown & kind). split.
  - destruct v as [[] ?]; now intros [= <-].
  - intro equal. rewrite (one_kind _ _ IsInteger kind) in shown by now exists z.
    destruct V; try easy. now apply vint_injective in equal as <-.
Qed.

Lemma number_of_spec v : is_value v -> number_of v = num (val v).
Proof. now intros []. Qed.

Lemma mem_value x v : is_value v ->
  mem x (val v) <-> (exists z, x = vint z /\ in_runs (runs_of v) z) \/ In x (map val (others_of v)).
Proof. intros []; [..|apply mem_data]; (split; [intros []|intros [(? & _ & ? & [] & _)|[]]]). Qed.

Lemma others_are_values v a : is_value v -> In a (others_of v) -> is_value a /\ as_integer a = None.
Proof. intros []; try easy. rewrite Forall_forall in *. auto. Qed.

Lemma mem_integer z v : is_value v -> mem (vint z) (val v) <-> in_runs (runs_of v) z.
Proof.
  intro V. rewrite (mem_value _ _ V), in_map_iff. split; [|eauto].
  intros [(? & <-%vint_injective & ?)|(a & equal & [A none]%(others_are_values _ _ V))]; [easy|].
  apply (as_integer_spec _ _ A) in equal. congruence.
Qed.

Lemma mem_other a v : is_value v -> is_value a -> as_integer a = None -> mem (val a) (val v) <-> In (val a) (map val (others_of v)).
Proof.
  intros V A none. rewrite (mem_value _ _ V). split; [|auto]. intros [(z & ?%(as_integer_spec _ _ A) & _)|]; [congruence|easy].
Qed.

Lemma val_injective a : is_value a -> forall b, is_value b -> val a = val b -> a = b.
Proof.
  revert a. apply (value_induction (fun a => forall b, is_value b -> val a = val b -> a = b)). intros o l A IH b B equal.
  assert (clash (o @ l) b = false) as alike by (destruct (clash _ _) eqn:E; [now apply (clash_differ nothing) in E|easy]).
  inversion A as [z|s|f ? values|runs ? ? ? ? ?]; inversion B as [y|t|g k later|runs' k ? ? ? ?]; subst; try discriminate alike.
  - now apply vint_injective in equal as ->.
  - apply (f_equal head_of) in equal. now injection equal as ->.
  - apply compound_injective in equal as [-> parts]. f_equal. clear A B alike values. revert k later parts.
    induction l; intros ? [] [=]; f_equal; [apply IH|apply IHl]; cbn; auto. intros. apply IH. now right.
  - f_equal; [do 2 f_equal; apply spaced_unique|apply ascending_unique]; try easy.
    + intro z. rewrite <- (mem_integer z _ A), <- (mem_integer z _ B). now rewrite equal.
    + intro x. split; intro inside.
      * destruct (others_are_values _ x A inside) as [X none].
        pose proof (proj2 (mem_other _ _ A X none) (in_map val _ _ inside)) as there. rewrite equal, (mem_other _ _ B X none) in there.
        apply in_map_iff in there as (y & ? & Y). rewrite (proj2 (IH x inside) y); auto. now apply (others_are_values _ _ B).
      * destruct (others_are_values _ x B inside) as [X none].
        apply (in_map val), (mem_other _ _ B X none) in inside. rewrite <- equal, (mem_other _ _ A X none) in inside.
        apply in_map_iff in inside as (y & ? & Y). now rewrite <- (proj2 (IH y Y) x).
Qed.

Lemma has_spec set v : is_value set -> is_value v -> has set v = true <-> mem (val v) (val set).
Proof.
  intros S V. unfold has. destruct (as_integer v) as [z|] eqn:E.
  - apply (as_integer_spec _ _ V) in E as ->. rewrite (mem_integer _ _ S), existsb_exists.
    split; intros (r & ? & ?); exists r; intuition lia.
  - rewrite among_spec, (mem_other _ _ S V E). split; [apply in_map|]. intros (a & equal & inside)%in_map_iff.
    rewrite <- (val_injective a) with (b := v); auto. now apply (others_are_values set).
Qed.

Lemma as_pair_value v : is_value v ->
  match as_pair v with
  | Some (a, b) => is_value a /\ is_value b /\ val v = vpair (val a) (val b)
  | None => ~ is_pair (val v)
  end.
Proof.
  assert (forall v f k, is_value v -> val v = compound f k -> exists l, v = KTree f @ l /\ Forall is_value l /\ map val l = k) as tree.
  { intros u f k [] equal; try discriminate (f_equal head_of equal). apply compound_injective in equal as [-> <-]. eauto. }
  intro V. destruct (as_pair v) as [[a b]|] eqn:E.
  - apply as_pair_spec in E as ->. inversion V as [| |? ? parts|]. rewrite !Forall_cons_iff in parts.
    destruct parts as (? & rest & _). inversion rest as [| |? ? more|]. now apply Forall_inv in more.
  - intros (x & y & ([|a [|rest []]] & -> & parts & [= _ second])%(tree _ _ _ V)). rewrite !Forall_cons_iff in parts.
    apply tree in second as ([|b [|last []]] & -> & more & [= _ third]); [|easy]. rewrite !Forall_cons_iff in more.
    now apply tree in third as ([] & -> & _ & [=]).
Qed.

(** * Sums over the members *)

Lemma sum_over_app {T} f (l k : list T) : sum_over f (l ++ k) = sum_over f l + sum_over f k.
Proof. induction l; [easy|]. cbn [app]. rewrite !sum_over_cons. lia. Qed.

Lemma sum_over_same {T} f g (l : list T) : (forall x, In x l -> f x = g x) -> sum_over f l = sum_over g l.
Proof. induction l; [easy|]. intro H. rewrite !sum_over_cons, H, IHl; cbn; auto. intros. apply H. now right. Qed.

Lemma distinct_app {T} (l k : list T) : NoDup l -> NoDup k -> (forall x, In x l -> ~ In x k) -> NoDup (l ++ k).
Proof. induction 1; cbn; [easy|]. intros ? apart. constructor; [rewrite in_app_iff; intros [|?%apart]|]; auto. Qed.

Lemma sum_over_value f v : is_value v -> sum_over f (members (val v)) =
  sum_over (fun r => sum_over f (members (interval (fst r) (snd r)))) (runs_of v) + sum_over (fun a => f (val a)) (others_of v).
Proof.
  intro V. set (integers := flat_map (fun r => members (interval (fst r) (snd r)))).
  assert (forall runs x, In x (integers runs) <-> exists z, x = vint z /\ in_runs runs z) as listed.
  { intros. unfold integers. rewrite in_flat_map. setoid_rewrite mem_interval. split.
    - intros (r & ? & [z ->] & ?). exists z. split; [easy|now exists r].
    - intros (z & -> & r & ? & ?). exists r. repeat split; try easy. now exists z. }
  rewrite (sum_over_permutation f _ (integers (runs_of v) ++ map val (others_of v))).
  - rewrite sum_over_app. f_equal.
    + induction (runs_of v); [easy|]. cbn [integers flat_map]. rewrite sum_over_app, sum_over_cons. now f_equal.
    + induction (others_of v); [easy|]. cbn [map]. rewrite !sum_over_cons. now f_equal.
  - apply members_permutation; [|intro; now rewrite in_app_iff, listed, mem_value]. apply distinct_app.
    + assert (spaced (runs_of v) = true) as S by now destruct V.
      induction (runs_of v) as [|[a b] runs IH]; [constructor|]. apply spaced_cons in S as (_ & ? & beyond).
      apply distinct_app; [apply members_distinct|auto|]. intros x (_ & _ & high)%mem_interval (z & -> & ?%beyond)%listed.
      rewrite num_vint in high. cbn in high. lia.
    + assert (ascending (others_of v) = true) as A by now destruct V. pose proof (fun a => others_are_values v a V) as values.
      induction (others_of v) as [|a l IH]; [constructor|]. apply ascending_cons in A as [? above].
      constructor; [|apply IH; [easy|]; intros; apply values; now right]. intros (b & equal & inside)%in_map_iff.
      apply val_injective in equal as ->; try (apply values; cbn; auto). apply above in inside. lia.
    + intros x (z & -> & _)%listed (a & equal & [A none]%(others_are_values _ _ V))%in_map_iff.
      apply (as_integer_spec _ _ A) in equal. congruence.
Qed.

End Meaning.
