(** Substitution for de Bruijn indices. It leaves closed parts alone, so that shared ones cost nothing. *)

From Setcert Require Export Building.

(** [f depth i] replaces the free index [i], under binders of [depth] variables. *)
Fixpoint rebuild (f : nat -> nat -> node) (depth : nat) (t : node) : node :=
  if (loose t <=? depth)%nat then t
  else match t with
       | KBound i @ _ => f depth (i - depth)%nat
       | o @ l => make o (map (rebuild f (binds o + depth)) l)
       end.

Definition lift (n : nat) (t : node) : node :=
  if (n =? 0)%nat then t else rebuild (fun depth i => bound (depth + n + i)) 0 t.
Definition substitute (s : nat -> node) : node -> node := rebuild (fun depth i => lift depth (s i)) 0.
Definition instantiate (values : list node) : node -> node := substitute (fun i => nth i values nil_node).

Section Meaning.
Context {W : world}.

Lemma push_push m n k l e : push m k (push n l e) = push (m + n) (push m k l) e.
Proof.
  extensionality i. unfold push.
  destruct (Nat.ltb_spec i m), (Nat.ltb_spec (i - m) n), (Nat.ltb_spec i (m + n)); try lia; f_equal; lia.
Qed.

Lemma push_above n l e i : push n l e (n + i)%nat = e i.
Proof. unfold push. destruct (Nat.ltb_spec (n + i) n); f_equal; lia. Qed.

Lemma push_below n l e i : (i < n)%nat -> push n l e i = l i.
Proof. unfold push. now intros ->%Nat.ltb_lt. Qed.

Lemma den_rebuild f e e' :
  (forall depth l i, den (push depth l e) (f depth i) = e' i) ->
  forall t depth l, den (push depth l e) (rebuild f depth t) = den (push depth l e') t.
Proof.
  intros replaces t. induction t as [o arguments IH] using node_induction. intros depth l.
  cbn [rebuild]. destruct (Nat.leb_spec (loose (o @ arguments)) depth) as [inside|outside].
  { apply den_local. intros. now rewrite !push_below by lia. }
  assert ((forall i, o <> KBound i) ->
          den (push depth l e) (make o (map (rebuild f (binds o + depth)) arguments)) = den (push depth l e') (o @ arguments))
    as parts.
  { intro unbound. rewrite den_make. apply den_congruent; [now intros i ?%unbound|]. intro k.
    rewrite map_map, !push_push. apply map_ext_in. intros a inside. now apply (proj1 (Forall_forall _ _) IH). }
  destruct o; try now apply parts. rewrite replaces. cbn in *. unfold push.
  destruct (Nat.ltb_spec index depth); [lia|easy].
Qed.

Lemma den_lift n l e t : den (push n l e) (lift n t) = den e t.
Proof.
  unfold lift. destruct (Nat.eqb_spec n 0) as [->|_]; [now rewrite push_none|].
  rewrite <- (push_none e (push n l e)), (den_rebuild _ _ e), push_none; [easy|].
  intros. cbn. now rewrite <- Nat.add_assoc, !push_above.
Qed.

Lemma den_substitute s e t : den e (substitute s t) = den (fun i => den e (s i)) t.
Proof.
  unfold substitute. rewrite <- (push_none e e) at 1.
  rewrite (den_rebuild _ _ (fun i => den e (s i))), push_none; [easy|]. intros. apply den_lift.
Qed.

Lemma den_instantiate values e t : den e (instantiate values t) = den (arg (map (den e) values)) t.
Proof.
  unfold instantiate. rewrite den_substitute. f_equal. extensionality i.
  symmetry. apply (map_nth (den e) values nil_node).
Qed.

Lemma holds_instantiate values e t : holds e (instantiate values t) <-> holds (arg (map (den e) values)) t.
Proof. unfold holds. now rewrite den_instantiate. Qed.

(** The body of a binder of [n] variables, at values for them. *)
Definition open_at (n : nat) (values : list node) : node -> node :=
  substitute (fun i => if (i <? n)%nat then nth i values nil_node else bound (i - n)).

Lemma den_open_at n values e t : den e (open_at n values t) = den (push n (arg (map (den e) values)) e) t.
Proof.
  unfold open_at. rewrite den_substitute. f_equal. extensionality i. unfold push.
  destruct (i <? n)%nat; [|easy]. symmetry. apply (map_nth (den e) values nil_node).
Qed.

End Meaning.

(** What defined atoms stand for. Only the choice of what to unfold rests on [is_recursive]. *)
Class definitions := { unfold : node -> option node; is_recursive : node -> bool }.

Class sound_definitions {W : world} (D : definitions) : Prop :=
  unfold_sound : forall t body e, unfold t = Some body -> holds e body <-> holds e t.
