(** Where there is no recursion through a negation, the stages settle, and each predicate equals its clauses. *)

From Setcert Require Export Formulas.
Open Scope nat_scope.

(** A predicate, or with [false] its [neg]. *)
Definition target := (bool * signature)%type.
Definition same_target (a b : target) : {a = b} + {a <> b}.
Proof. repeat first [apply string_dec | apply Nat.eq_dec | decide equality]. Defined.

Definition targets (l : list mention) : list target :=
  flat_map (fun m => match m with Relates (Call _ positive name) arity => [(positive, (name, arity))] | _ => [] end) l.

(** The calls that must be settled before the formula is read. *)
Fixpoint guarded (f : formula) : list target :=
  match f with
  | Atom r l => match r with Call _ false name => [(false, (name, length l))] | _ => [] end ++ targets (flat_map term_mentions l)
  | All l | Any l => flat_map guarded l
  | Not g => targets (mentions g)
  | ForSome _ g => guarded g
  | Quantifier _ _ d g => targets (term_mentions d) ++ guarded g
  end.

(** What must be in a lower stratum, and what in no higher one. *)
Definition needs (P : program) (t : target) : list target * list target :=
  let (positive, p) := t in
  if positive then (flat_map (fun c => targets (flat_map term_mentions (heading c)) ++ guarded (body c)) (clauses P p),
                    flat_map (fun c => targets (mentions (body c))) (clauses P p))
  else ((true, p) :: flat_map (fun c => targets (flat_map term_mentions (heading c)) ++ guarded (body c) ++ targets (mentions (body c))) (unless_none (negation P p)), []).

Definition strata := list (target * nat).

Fixpoint stratum (table : strata) (t : target) : option nat :=
  match table with [] => None | (known, r) :: rest => if same_target t known then Some r else stratum rest t end.

Definition is_below (table : strata) (limit : nat) (t : target) : bool := match stratum table t with Some r => r <? limit | None => false end.

Definition is_stratified (P : program) (table : strata) : bool :=
  forallb (fun '(t, r) => let (lower, level) := needs P t in forallb (is_below table r) lower && forallb (is_below table (S r)) level) table.

(** * Finding the strata. Nothing is proved of this: [is_stratified] tests the result. *)

Definition graph := list (target * (list target * list target)).

Fixpoint explore (P : program) (fuel : nat) (pending : list target) (found : graph) : graph :=
  match fuel, pending with
  | S fuel, t :: rest =>
      if among same_target t (map fst found) then explore P fuel rest found
      else let edges := needs P t in explore P fuel (fst edges ++ snd edges ++ rest) ((t, edges) :: found)
  | _, _ => found
  end.

Fixpoint raise (rounds : nat) (g : graph) (table : strata) : strata :=
  let of t := match stratum table t with Some r => r | None => 0 end in
  let raised := map (fun '(t, (lower, level)) => (t, list_max (map (fun u => S (of u)) lower ++ map of level))) g in
  match rounds with
  | S rounds => if list_eq_dec Nat.eq_dec (map snd raised) (map snd table) then table else raise rounds g raised
  | O => raised
  end.

Definition strata_for (P : program) (roots : list target) : option strata :=
  let g := explore P (Z.to_nat 100000000) roots [] in
  let table := raise (2 * length g) g (map (fun n => (fst n, 0)) g) in
  check is_stratified P table && forallb (fun t => if stratum table t then true else false) roots; Some table.

(** * A formula depends only on what it calls *)

Definition alike (s s' : bool -> interpretation) (t : target) : Prop :=
  forall l, length l = snd (snd t) -> s (fst t) (fst (snd t)) l <-> s' (fst t) (fst (snd t)) l.

Lemma targets_app l k : targets (l ++ k) = targets l ++ targets k.
Proof. apply flat_map_app. Qed.

Lemma targets_binds xs : targets (map Binds xs) = [].
Proof. now induction xs. Qed.

Lemma targets_each {A} (Q : target -> Prop) (f : A -> list mention) l :
  Forall Q (targets (flat_map f l)) <-> Forall (fun a => Forall Q (targets (f a))) l.
Proof. induction l; cbn [flat_map]; [split; constructor|]. now rewrite targets_app, Forall_app, Forall_cons_iff, IHl. Qed.

Lemma targets_atom r l : targets (mentions (Atom r l)) = targets [Relates r (length l)] ++ targets (flat_map term_mentions l).
Proof.
  cbn [mentions]. change (?m :: map ?f ?k) with ([m] ++ map f k). rewrite targets_app. f_equal.
  induction (flat_map term_mentions l) as [|m k IH]; [easy|]. unfold targets in *. cbn [map flat_map]. rewrite IH. now destruct r, m.
Qed.

Lemma each_length Ps l : each Ps l -> length l = length Ps.
Proof. induction 1; cbn; auto. Qed.

Lemma each_iff {A} (R R' : A -> value -> Prop) l : Forall (fun a => forall v, R a v <-> R' a v) l -> map R l = map R' l.
Proof. intro all. apply map_ext_Forall. revert all. apply Forall_impl. intros a ?. extensionality v. now apply iff_eq. Qed.

Section Locality.
Variables s s' : bool -> interpretation.

Let term_is_local t := Forall (alike s s') (targets (term_mentions t)) -> forall rho v, evaluates s rho t v <-> evaluates s' rho t v.
Let formula_is_local f := Forall (alike s s') (targets (mentions f)) -> forall rho, satisfies s (s true) rho f <-> satisfies s' (s' true) rho f.

Lemma terms_alike l rho : Forall term_is_local l -> Forall (alike s s') (targets (flat_map term_mentions l)) -> map (evaluates s rho) l = map (evaluates s' rho) l.
Proof. intros IH all%targets_each. apply each_iff. rewrite Forall_forall in *. intros t ?. now apply IH, all. Qed.

Lemma locality : (forall t, term_is_local t) /\ forall f, formula_is_local f.
Proof.
  apply syntax_induction.
  - intros [? x|f l|c d xs u|f u|x u rest|x f] IH all rho v; cbn [term_mentions evaluates] in *; unfold is_set_of;
      try change (targets (Gathers :: ?l)) with (targets l) in all; rewrite ?targets_app, ?targets_binds, ?Forall_app in all.
    + easy.
    + now rewrite (terms_alike _ _ IH all).
    + destruct IH as [D U], all as (_ & d0 & u0). setoid_rewrite (D d0). now setoid_rewrite (U u0).
    + destruct IH as [F U], all as [f0 u0]. now rewrite (F f0), (U u0).
    + destruct IH as [U R], all as [u0 r0]. setoid_rewrite (U u0). now setoid_rewrite (R r0).
    + now setoid_rewrite (IH all).
  - assert (forall l rho, Forall formula_is_local l -> Forall (alike s s') (targets (flat_map mentions l)) ->
              map (satisfies s (s true) rho) l = map (satisfies s' (s' true) rho) l) as parts.
    { intros l rho IH all%targets_each. apply map_ext_in. rewrite Forall_forall in *. intros f ?. now apply iff_eq, IH, all. }
    intros [r l|l|l|g|xs g|for_each c d g] IH all rho; [rewrite targets_atom in all|cbn [mentions] in all..]; cbn [satisfies];
      rewrite ?targets_app, ?targets_binds, ?Forall_app in all.
    + destruct all as [here all]. rewrite (terms_alike _ _ IH all). destruct r as [|? positive name| |]; try easy. apply Forall_inv in here.
      split; intros (vs & E & ?); exists vs; (split; [easy|]); apply each_length in E; rewrite map_length in E; destruct positive; now apply (here vs E).
    + now rewrite (parts _ _ IH all).
    + now rewrite (parts _ _ IH all).
    + now rewrite (IH all).
    + now setoid_rewrite (IH (proj2 all)).
    + destruct IH as [D G], all as (_ & d0 & g0). destruct for_each; setoid_rewrite (D d0); now setoid_rewrite (G g0).
Qed.

Lemma arguments_alike l rho : Forall (alike s s') (targets (flat_map term_mentions l)) -> map (evaluates s rho) l = map (evaluates s' rho) l.
Proof. apply terms_alike, Forall_forall. intros. apply locality. Qed.

Definition grows (now now' : interpretation) (t : target) : Prop :=
  fst t = true -> forall l, length l = snd (snd t) -> now (fst (snd t)) l -> now' (fst (snd t)) l.

Lemma monotony now now' f : Forall (alike s s') (guarded f) -> Forall (grows now now') (targets (mentions f)) ->
  forall rho, satisfies s now rho f -> satisfies s' now' rho f.
Proof.
  revert f. refine (proj2 (syntax_induction (fun _ => True) _ (fun _ _ => I) _)).
  intros [r l|l|l|g|xs g|for_each c d g] IH settled open rho; [rewrite targets_atom in open|cbn [mentions] in open..]; cbn [satisfies guarded] in *;
    rewrite ?targets_app, ?targets_binds, ?Forall_app in *.
  - destruct settled as [negative all], open as [positive _]. rewrite (arguments_alike _ _ all). destruct r as [|? sign name| |]; try easy.
    intros (vs & E & ?). exists vs. split; [easy|]. apply each_length in E. rewrite map_length in E.
    destruct sign; [now apply (Forall_inv positive eq_refl vs E)|now apply (Forall_inv negative vs E)].
  - rewrite Forall_flat_map in settled. apply targets_each in open. rewrite !Forall_map. rewrite !Forall_forall in *. unfold id. auto.
  - rewrite Forall_flat_map in settled. apply targets_each in open. rewrite !Exists_map, !Exists_exists. rewrite !Forall_forall in *. unfold id. logic.
  - now rewrite (proj2 locality g settled).
  - logic.
  - destruct IH as [_ G], settled as [d0 g0], open as (_ & _ & g1). specialize (G g0 g1). intros (set & ?%(proj1 locality d d0) & elements).
    exists set. split; [easy|]. destruct for_each; [intros x ?%elements; clear elements|]; logic.
Qed.

Lemma applies_monotone now now' c l : Forall (alike s s') (targets (flat_map term_mentions (heading c)) ++ guarded (body c)) ->
  Forall (grows now now') (targets (mentions (body c))) -> applies s now c l -> applies s' now' c l.
Proof. intros [H B]%Forall_app ? (rho & ? & ?). exists rho. unfold matches. rewrite <- (arguments_alike _ _ H). eauto using monotony. Qed.

End Locality.

Lemma clauses_monotone s P (now now' : interpretation) name l :
  (forall name l, now name l -> now' name l) -> some_clause s P now name l -> some_clause s P now' name l.
Proof.
  intros more (c & ? & A). exists c. split; [easy|]. revert A. apply applies_monotone; apply Forall_forall; [easy|]. intros t _ _ k _. apply more.
Qed.

Lemma least_unfolds s P name l : least s P name l <-> some_clause s P (least s P) name l.
Proof.
  assert (forall n k, some_clause s P (least s P) n k -> least s P n k) as is_closed.
  { intros n k C closed is_closed. apply is_closed. revert C. apply clauses_monotone. intros ? ? L. now apply L. }
  split; [|apply is_closed]. intro L. apply (L (some_clause s P (least s P))). intros n k. now apply clauses_monotone.
Qed.

(** * The stages settle *)

Section Settling.
Variables (P : program) (table : strata) (stratified : is_stratified P table = true).

Definition below (limit : nat) (t : target) : Prop := exists r, stratum table t = Some r /\ r < limit.

Lemma needs_below t r : stratum table t = Some r -> Forall (below r) (fst (needs P t)) /\ Forall (below (S r)) (snd (needs P t)).
Proof.
  intro found. assert (In (t, r) table) as inside.
  { clear stratified. induction table as [|[u q] rest IH]; [easy|]. cbn in *. destruct (same_target t u); [left; congruence|auto]. }
  apply (proj1 (forallb_forall _ _) stratified) in inside. destruct (needs P t). apply andb_true_iff in inside as [A B].
  rewrite forallb_forall in A, B. split; apply Forall_forall; [intros u H%A|intros u H%B]; unfold is_below in H;
    destruct (stratum table u) as [q|] eqn:E; try easy; exists q; now rewrite <- Nat.ltb_lt.
Qed.

Lemma transfer_clauses s s' now now' name l r : stratum table (true, (name, length l)) = Some r ->
  (forall t, below r t -> alike s s' t) -> (forall t, below (S r) t -> grows now now' t) -> some_clause s P now name l -> some_clause s' P now' name l.
Proof.
  intros [lower level]%needs_below same_below more (c & inside & A). exists c. split; [easy|]. cbn [needs fst snd] in *.
  rewrite Forall_flat_map, Forall_forall in lower, level. revert A.
  apply applies_monotone; [apply (Forall_impl _ same_below (lower c inside))|apply (Forall_impl _ more (level c inside))].
Qed.

Lemma transfer_denial s s' name l r : stratum table (false, (name, length l)) = Some r ->
  (forall t, below r t -> alike s s' t) -> denied s P name l -> denied s' P name l.
Proof.
  intros [lower _]%needs_below same_below. apply (Forall_impl _ same_below), Forall_cons_iff in lower as [itself parts]. unfold denied.
  destruct (negation P _) as [c|]; [|now rewrite (itself l eq_refl)]. cbn in parts. rewrite !Forall_app in parts. destruct parts as [(H & G & B) _].
  intros [never|A]; [left|right].
  - intros [rho M]. apply never. exists rho. unfold matches. now rewrite (arguments_alike _ _ _ _ H).
  - revert A. apply applies_monotone; [now apply Forall_app|]. revert B. apply Forall_impl. intros [[] p] E ?; [|easy]. intros k size. apply (E k size).
Qed.

Lemma stages_settle n : forall i j t, n <= i -> n <= j -> below n t -> alike (stage P i) (stage P j) t.
Proof.
  induction n as [|n IH]; [intros ? ? ? _ _ (? & _ & ?); lia|].
  enough (forall i j positive name l, n <= i -> n <= j -> below (S n) (positive, (name, length l)) ->
            stage P (S i) positive name l -> stage P (S j) positive name l) as one_way.
  { intros [|i] [|j] [positive [name arity]] ? ? ? l size; try lia. cbn in size. subst arity. split; apply one_way; (easy || lia). }
  intros i j positive name l ? ? B.
  assert (forall r t, r < S n -> below r t -> alike (stage P i) (stage P j) t) as lower.
  { intros r t ? (q & ? & ?). apply IH; try easy. exists q. split; [easy|lia]. }
  destruct positive; [|destruct B as (r & found & ?); apply (transfer_denial _ _ _ _ _ found); eauto].
  intro L. revert B. apply (L (fun name l => below (S n) (true, (name, length l)) -> least (stage P j) P name l)). clear L name l.
  intros name l C (r & found & ?). apply least_unfolds. revert C. apply (transfer_clauses _ _ _ _ _ _ _ found); [eauto|].
  intros [[] [callee arity]] (q & ? & ?) ? k size; [|easy]. cbn in size. subst arity. intro here. apply here. exists q. split; [easy|lia].
Qed.

Lemma meaning_is_stage n i t : n <= i -> below n t -> alike (meaning P) (stage P i) t.
Proof.
  intros ? B l size. split.
  - intros [k later]. apply (stages_settle n (k + i) i t); try (easy || lia). apply later. lia.
  - intro. exists i. intros j ?. apply (stages_settle n i j t); (easy || lia).
Qed.

Lemma alike_back s s' t : alike s s' t -> alike s' s t.
Proof. intros E l size. symmetry. auto. Qed.

Lemma meaning_unfolds name l r : stratum table (true, (name, length l)) = Some r ->
  meaning P true name l <-> some_clause (meaning P) P (meaning P true) name l.
Proof.
  intro found. rewrite (meaning_is_stage (S r) (S r) (true, (name, length l)) (le_n _) ltac:(exists r; auto) l eq_refl).
  cbn [stage fst snd]. rewrite least_unfolds. split; apply (transfer_clauses _ _ _ _ _ _ _ found);
    try solve [intros; try apply alike_back; now apply (meaning_is_stage r) | intros; now apply (meaning_is_stage r)];
    intros [[] p] B ? k size; try easy; apply (meaning_is_stage (S r) (S r) _ (le_n _) B k size).
Qed.

Lemma denial_unfolds name l r : stratum table (false, (name, length l)) = Some r -> meaning P false name l <-> denied (meaning P) P name l.
Proof.
  intro found. rewrite (meaning_is_stage (S r) (S r) (false, (name, length l)) (le_n _) ltac:(exists r; auto) l eq_refl).
  split; apply (transfer_denial _ _ _ _ _ found); intros; [apply alike_back|]; now apply (meaning_is_stage r).
Qed.

End Settling.

Lemma strata_for_spec P roots table : strata_for P roots = Some table ->
  is_stratified P table = true /\ forall t, In t roots -> exists r, stratum table t = Some r.
Proof.
  unfold strata_for. generalize (explore P (Z.to_nat 100000000) roots []). intro g. cbv zeta. generalize (raise (2 * length g) g (map (fun n => (fst n, 0)) g)).
  intros found H. follow. split; [easy|]. match goal with H : forallb _ roots = true |- _ => rewrite forallb_forall in H; intros t ?%H end.
  destruct (stratum table t); [eauto|easy].
Qed.
