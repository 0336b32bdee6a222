(** Sets under construction: values and runs of integers, in any order and with repeats. *)

From Setcert Require Export Values.

Inductive piece := One (v : node) | Run (low high : Z).

Definition pieces (set : node) : list piece := map (fun r => Run (fst r) (snd r)) (runs_of set) ++ map One (others_of set).
Definition is_inhabited (p : piece) : bool := match p with One _ => true | Run low high => low <=? high end.
Definition only (b : bool) (l : list piece) : list piece := if b then l else [].

Definition run_in (p : piece) : list (Z * Z) :=
  match p with
  | One v => match as_integer v with Some z => [(z, z)] | None => [] end
  | Run low high => if low <=? high then [(low, high)] else []
  end.
Definition other_in (p : piece) : list node := match p with One v => if as_integer v then [] else [v] | _ => [] end.

Fixpoint coalesce (low high : Z) (rest : list (Z * Z)) : list (Z * Z) :=
  match rest with
  | [] => [(low, high)]
  | (a, b) :: rest => if (low <=? a) && (a <=? high + 1) then coalesce low (Z.max high b) rest else (low, high) :: coalesce a b rest
  end.

Definition skip_repeat (a : node) (l : list node) : list node := match l with b :: _ => if same a b then l else a :: l | [] => [a] end.

Definition gather (l : list piece) : option node :=
  let runs := match sorted_by (fun r s => fst r <=? fst s) (flat_map run_in l) with (a, b) :: rest => coalesce a b rest | [] => [] end in
  let others := fold_right skip_repeat [] (sorted_by (fun a b => key a <=? key b) (flat_map other_in l)) in
  check spaced runs && ascending others; Some (KSet (SData runs) @ others).

Definition spell_run (low high : Z) : list node := map (fun i => number (low + Z.of_nat i)) (seq 0 (Z.to_nat (high - low + 1))).

Definition for_members (set : node) (f : node -> list piece) : list piece :=
  flat_map (fun p => match p with One v => f v | Run low high => flat_map f (spell_run low high) end) (pieces set).

Definition for_pairs (set : node) (f : node -> node -> list piece) : list piece :=
  flat_map (fun v => match as_pair v with Some (a, b) => f a b | None => [] end) (others_of set).

Section Meaning.
Context {W : world}.

Definition covers (p : piece) (x : value) : Prop :=
  match p with One v => x = val v | Run low high => exists z, x = vint z /\ low <= z <= high end.
Definition is_piece (p : piece) : Prop := match p with One v => is_value v | _ => True end.

Definition describes (l : list piece) (P : value -> Prop) : Prop :=
  (forall p, In p l -> is_piece p) /\ forall x, P x <-> exists p, In p l /\ covers p x.

Lemma describes_iff l (P Q : value -> Prop) : describes l P -> (forall x, P x <-> Q x) -> describes l Q.
Proof. intros [? H] E. split; [easy|]. intro. now rewrite <- E. Qed.

Lemma describes_nil : describes [] (fun _ => False).
Proof. split; logic. Qed.

Lemma describes_piece p : is_piece p -> describes [p] (covers p).
Proof. split; [now intros ? [<-|[]]|]. split; [exists p; cbn; auto|now intros (? & [<-|[]] & ?)]. Qed.

Lemma describes_one v : is_value v -> describes [One v] (fun x => x = val v).
Proof. apply (describes_piece (One v)). Qed.

Lemma describes_app l k P Q : describes l P -> describes k Q -> describes (l ++ k) (fun x => P x \/ Q x).
Proof.
  intros [? L] [? K]. split; setoid_rewrite in_app_iff; [intuition|]. intro x. rewrite L, K. clear. logic.
Qed.

Lemma describes_only b (B : Prop) l P : (b = true <-> B) -> describes l P -> describes (only b l) (fun x => B /\ P x).
Proof. intros E H. destruct b; [apply (describes_iff _ _ _ H)|apply (describes_iff _ _ _ describes_nil)]; intuition easy. Qed.

Lemma describes_each {A} (f : A -> list piece) (P : A -> value -> Prop) l :
  (forall a, In a l -> describes (f a) (P a)) -> describes (flat_map f l) (fun x => exists a, In a l /\ P a x).
Proof.
  intro each. split.
  - intros p (a & [H _]%each & ?)%in_flat_map. auto.
  - intro x. setoid_rewrite in_flat_map. split.
    + intros (a & inside & (p & ? & ?)%(each a inside)). eauto.
    + intros (p & (a & inside & ?) & ?). exists a. split; [easy|]. apply (each a inside). eauto.
Qed.

Lemma describes_pieces set : is_value set -> describes (pieces set) (fun x => mem x (val set)).
Proof.
  intro V. unfold pieces. split.
  - now intros p [(? & <- & _)%in_map_iff|(a & <- & ?%(others_are_values _ _ V))%in_map_iff]%in_app_or.
  - intro x. rewrite (mem_value _ _ V). setoid_rewrite in_app_iff. setoid_rewrite in_map_iff. split.
    + intros [(z & -> & r & ? & ?)|(a & <- & ?)]; [exists (Run (fst r) (snd r))|exists (One a)]; cbn; split; eauto.
    + intros (p & [(r & <- & ?)|(a & <- & ?)] & C); [left|right; eauto]. destruct C as (z & ? & ?). exists z. split; [|exists r]; easy.
Qed.

Lemma inhabited_spec l P : describes l P -> existsb is_inhabited l = true <-> ex P.
Proof.
  intros [_ H]. rewrite existsb_exists. split.
  - intros ([v|a b] & inside & ?); [exists (val v)|exists (vint a)]; apply H; eexists; (split; [exact inside|]); cbn in *; [easy|].
    exists a. split; [easy|lia].
  - intros [x (p & ? & C)%H]. exists p. split; [easy|]. destruct p; [easy|]. destruct C as (? & _ & ?). cbn. lia.
Qed.

Lemma in_spell_run v low high : In v (spell_run low high) <-> exists z, v = number z /\ low <= z <= high.
Proof.
  unfold spell_run. rewrite in_map_iff. setoid_rewrite in_seq. split.
  - intros (i & <- & ?). eexists. split; [reflexivity|lia].
  - intros (z & -> & ?). exists (Z.to_nat (z - low)). split; [f_equal|]; lia.
Qed.

(** Refines each piece of a set. *)
Lemma describes_within set f (P : value -> value -> Prop) : is_value set ->
  (forall p, is_piece p -> describes (f p) (fun x => exists y, covers p y /\ P y x)) ->
  describes (flat_map f (pieces set)) (fun x => exists y, mem y (val set) /\ P y x).
Proof.
  intros [all H]%describes_pieces each. eapply describes_iff; [apply describes_each; intros p ?%all; now apply each|].
  intro x. cbn. setoid_rewrite H. clear. logic.
Qed.

Lemma describes_members set f (P : value -> value -> Prop) : is_value set ->
  (forall v, is_value v -> describes (f v) (P (val v))) ->
  describes (for_members set f) (fun x => exists y, mem y (val set) /\ P y x).
Proof.
  intros V each. apply describes_within; [easy|]. intros [v|low high] ?.
  - eapply describes_iff; [now apply each|]. cbn. split; [eauto|now intros (? & -> & ?)].
  - eapply describes_iff; [apply describes_each with (P := fun v => P (val v)); intros v (z & -> & _)%in_spell_run; apply each; constructor|].
    cbn. setoid_rewrite in_spell_run. split; intros (? & (z & -> & ?) & ?); [exists (vint z)|exists (number z)]; eauto.
Qed.

Lemma describes_pairs set f (P : value -> value -> value -> Prop) : is_value set ->
  (forall a b, is_value a -> is_value b -> describes (f a b) (P (val a) (val b))) ->
  describes (for_pairs set f) (fun z => exists x y, mem (vpair x y) (val set) /\ P x y z).
Proof.
  intros V each. eapply describes_iff.
  - apply describes_each with (P := fun v z => exists x y, val v = vpair x y /\ P x y z).
    intros v [H%as_pair_value _]%(others_are_values _ _ V). destruct (as_pair v) as [[a b]|].
    + destruct H as (A & B & ->). apply (describes_iff _ _ _ (each a b A B)).
      split; [eauto|now intros (? & ? & [<- <-]%vpair_injective & ?)].
    + apply (describes_iff _ _ _ describes_nil). split; [easy|]. intros (y & z & ? & _). apply H. now exists y, z.
  - intro z. cbn. setoid_rewrite (fun x => mem_value x _ V). setoid_rewrite in_map_iff. split.
    + intros (v & ? & x & y & ? & ?). exists x, y. eauto.
    + intros (x & y & [(? & equal & _)|(v & ? & ?)] & ?); [discriminate (f_equal head_of equal)|eauto 6].
Qed.

Lemma in_coalesce z rest : forall low high, in_runs (coalesce low high rest) z <-> low <= z <= high \/ in_runs rest z.
Proof.
  induction rest as [|[a b] rest IH]; intros; cbn [coalesce]; [apply in_runs_cons|].
  destruct (_ && _) eqn:E; rewrite ?in_runs_cons, IH; [|tauto].
  enough (low <= z <= Z.max high b <-> low <= z <= high \/ a <= z <= b) by tauto. lia.
Qed.

Lemma gather_spec l P v : gather l = Some v -> describes l P ->
  is_value v /\ is_set (val v) /\ forall x, mem x (val v) <-> P x.
Proof.
  unfold gather. set (runs := match sorted_by _ _ with [] => _ | _ => _ end). set (others := fold_right _ _ _).
  assert (forall z, in_runs runs z <-> in_runs (flat_map run_in l) z) as R.
  { intro z. unfold in_runs at 2. setoid_rewrite <- (in_sorted_by (fun r s => fst r <=? fst s)). unfold runs.
    destruct (sorted_by _ (flat_map run_in l)) as [|[a b] rest]; [easy|]. now rewrite in_coalesce, <- in_runs_cons. }
  assert (forall a, In a others <-> In (One a) l /\ as_integer a = None) as O.
  { intro a. transitivity (In a (flat_map other_in l)).
    - rewrite <- (in_sorted_by (fun a b => key a <=? key b) a (flat_map _ _)). unfold others. clear.
      induction (sorted_by _ _) as [|b k IH]; [easy|]. cbn [fold_right In]. rewrite <- IH.
      destruct (fold_right _ _ _); cbn; [|destruct (same _ _) as [->|]; cbn]; tauto.
    - rewrite in_flat_map. split.
      + intros ([b|] & ? & inside); [|easy]. cbn in inside. destruct (as_integer b) eqn:E; [easy|]. now destruct inside as [<-|[]].
      + intros [? none]. exists (One a). cbn. rewrite none. cbn. auto. }
  clearbody runs others. intros G [all H]. follow. split; [|split; [easy|]].
  { constructor; try easy; apply Forall_forall; intros a [inside ?]%O; [apply (all _ inside)|easy]. }
  intro x. unfold val. cbn [den op_meaning set_meaning]. rewrite mem_data, H, in_map_iff. setoid_rewrite R. setoid_rewrite O. split.
  - intros [(z & -> & r & (p & inside & there)%in_flat_map & ?)|(a & <- & ? & _)]; [exists p|now exists (One a)]. split; [easy|].
    destruct p as [a|low high]; cbn in *; [destruct (as_integer a) eqn:E|destruct (low <=? high)]; try easy; destruct there as [<-|[]]; [|eauto].
    apply (as_integer_spec _ _ (all _ inside)) in E as ->. f_equal. cbn in *. lia.
  - intros ([a|low high] & inside & C); cbn in C.
    + destruct (as_integer a) as [z|] eqn:E; [left|right; eauto]. exists z. split; [now rewrite C; apply (as_integer_spec _ _ (all _ inside))|].
      exists (z, z). split; [|cbn; lia]. apply in_flat_map. exists (One a). cbn. rewrite E. cbn. auto.
    + destruct C as (z & -> & ?). left. exists z. split; [easy|]. exists (low, high). split; [|easy].
      apply in_flat_map. exists (Run low high). cbn. destruct (Z.leb_spec low high); [cbn; auto|lia].
Qed.

End Meaning.
