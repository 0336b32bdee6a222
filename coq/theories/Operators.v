(** The kernel's set terms, each defined by its textbook comprehension and shown to be finite. *)

From Coq Require Export Relations.
From Setcert Require Export UniverseFacts.
Open Scope Z_scope.

(** The set of all values with a property, if there are finitely many. *)
Definition collect (P : value -> Prop) : value := set_of (listing P).

Lemma mem_collect P x : finite P -> mem x (collect P) <-> P x.
Proof. intro. unfold collect. rewrite mem_set_of. now apply in_listing. Qed.

Definition empty := collect (fun _ => False).
Definition insert e A := collect (fun x => x = e \/ mem x A).
Definition union A B := collect (fun x => mem x A \/ mem x B).
Definition inter A B := collect (fun x => mem x A /\ mem x B).
Definition minus A B := collect (fun x => mem x A /\ ~ mem x B).
Definition interval k m := collect (fun x => is_integer x /\ k <= num x /\ num x <= m).
Definition cp A B := collect (fun p => exists x y, p = vpair x y /\ mem x A /\ mem y B).
Definition domain R := collect (fun x => exists y, mem (vpair x y) R).
Definition range R := collect (fun y => exists x, mem (vpair x y) R).
Definition image R A := collect (fun y => exists x, mem (vpair x y) R /\ mem x A).
Definition converse R := collect (fun p => exists x y, p = vpair x y /\ mem (vpair y x) R).
Definition identity A := collect (fun p => exists x, p = vpair x x /\ mem x A).
Definition compose R T :=
  collect (fun p => exists x z, p = vpair x z /\ exists y, mem (vpair x y) R /\ mem (vpair y z) T).
Definition keep_domain A R := collect (fun p => exists x y, p = vpair x y /\ mem p R /\ mem x A).
Definition drop_domain A R := collect (fun p => exists x y, p = vpair x y /\ mem p R /\ ~ mem x A).
Definition keep_range R A := collect (fun p => exists x y, p = vpair x y /\ mem p R /\ mem y A).
Definition drop_range R A := collect (fun p => exists x y, p = vpair x y /\ mem p R /\ ~ mem y A).
Definition path R := clos_trans value (fun x y => mem (vpair x y) R).
Definition closure R := collect (fun p => exists x y, p = vpair x y /\ path R x y).

Definition sum_over {T} (f : T -> Z) (l : list T) : Z := fold_right (fun x s => f x + s) 0 l.

Definition card A : Z := Z.of_nat (length (members A)).
Definition total A : Z := sum_over num (members A).
Definition occurs x A : Z := if decide (mem x A) then 1 else 0.

(** * Finiteness *)

Definition first (p : value) : value := nth 0 (parts p) p.
Definition second (p : value) : value := first (nth 1 (parts p) p).

Definition amount (p : value) : Z := if decide (is_pair p) then num (second p) else 0.
Definition tally R : Z := sum_over amount (members R).

Lemma first_vpair x y : first (vpair x y) = x.
Proof. unfold first, vpair, vcons. now rewrite parts_compound. Qed.

Lemma second_vpair x y : second (vpair x y) = y.
Proof.
  unfold second, first, vpair, vcons. rewrite parts_compound. cbn [nth]. now rewrite parts_compound.
Qed.

Lemma finite_image (f : value -> value) A (P : value -> Prop) :
  (forall y, P y -> exists x, mem x A /\ y = f x) -> finite P.
Proof. intro H. exists (map f (members A)). intros y (x & ? & ->)%H. now apply in_map. Qed.

Lemma finite_image2 (f : value -> value -> value) A B (P : value -> Prop) :
  (forall z, P z -> exists x y, mem x A /\ mem y B /\ z = f x y) -> finite P.
Proof.
  intro H. exists (flat_map (fun x => map (f x) (members B)) (members A)).
  intros z (x & y & ? & ? & ->)%H. apply in_flat_map. eauto using in_map.
Qed.

Definition integers_from (k : Z) (count : nat) : list value :=
  map (fun i => vint (k + Z.of_nat i)) (seq 0 count).

Lemma in_integers_from x k count :
  In x (integers_from k count) <-> is_integer x /\ k <= num x < k + Z.of_nat count.
Proof.
  unfold integers_from. rewrite in_map_iff. setoid_rewrite in_seq. split.
  - intros (i & <- & ?). rewrite num_vint. split; [now eexists|lia].
  - intros [[z ->] H]. rewrite num_vint in H. exists (Z.to_nat (z - k)). split; [f_equal|]; lia.
Qed.

Local Ltac open :=
  lazymatch goal with |- mem ?x ?A <-> _ =>
    lazymatch eval red in A with collect ?P => apply (mem_collect P x) end
  end.

(** Closes a membership lemma whose set lies within an image that [bound] describes. *)
Local Ltac within bound :=
  open; apply bound; intros ? H; decompose [ex and] H; subst;
  repeat lazymatch goal with |- ex _ => eexists | |- _ /\ _ => split; [eassumption|] end;
  now rewrite ?first_vpair, ?second_vpair.

(** * Membership *)

Section Membership.
Variables p A B R T : value.

Lemma mem_empty : mem p empty <-> False.
Proof. open. now exists []. Qed.

Lemma mem_insert e : mem p (insert e A) <-> p = e \/ mem p A.
Proof. open. exists (e :: members A). simpl. intuition. Qed.

Lemma mem_union : mem p (union A B) <-> mem p A \/ mem p B.
Proof. open. exists (members A ++ members B). intro. apply in_or_app. Qed.

Lemma mem_inter : mem p (inter A B) <-> mem p A /\ mem p B.
Proof. open. now exists (members A). Qed.

Lemma mem_minus : mem p (minus A B) <-> mem p A /\ ~ mem p B.
Proof. open. now exists (members A). Qed.

Lemma mem_interval k m : mem p (interval k m) <-> is_integer p /\ k <= num p /\ num p <= m.
Proof.
  open. exists (integers_from k (Z.to_nat (m - k + 1))). intros x [? ?].
  apply in_integers_from. split; [easy|lia].
Qed.

Lemma mem_cp : mem p (cp A B) <-> exists x y, p = vpair x y /\ mem x A /\ mem y B.
Proof. within (finite_image2 vpair A B). Qed.

Lemma mem_domain : mem p (domain R) <-> exists y, mem (vpair p y) R.
Proof. within (finite_image first R). Qed.

Lemma mem_range : mem p (range R) <-> exists x, mem (vpair x p) R.
Proof. within (finite_image second R). Qed.

Lemma mem_image : mem p (image R A) <-> exists x, mem (vpair x p) R /\ mem x A.
Proof. within (finite_image second R). Qed.

Lemma mem_converse : mem p (converse R) <-> exists x y, p = vpair x y /\ mem (vpair y x) R.
Proof. within (finite_image (fun q => vpair (second q) (first q)) R). Qed.

Lemma mem_identity : mem p (identity A) <-> exists x, p = vpair x x /\ mem x A.
Proof. within (finite_image (fun x => vpair x x) A). Qed.

Lemma mem_compose :
  mem p (compose R T) <->
  exists x z, p = vpair x z /\ exists y, mem (vpair x y) R /\ mem (vpair y z) T.
Proof.
  open. apply (finite_image2 (fun q r => vpair (first q) (second r)) R T).
  intros ? (x & z & -> & y & ? & ?). exists (vpair x y), (vpair y z).
  now rewrite first_vpair, second_vpair.
Qed.

Lemma mem_keep_domain : mem p (keep_domain A R) <-> exists x y, p = vpair x y /\ mem p R /\ mem x A.
Proof. within (finite_image (fun q => q) R). Qed.

Lemma mem_drop_domain : mem p (drop_domain A R) <-> exists x y, p = vpair x y /\ mem p R /\ ~ mem x A.
Proof. within (finite_image (fun q => q) R). Qed.

Lemma mem_keep_range : mem p (keep_range R A) <-> exists x y, p = vpair x y /\ mem p R /\ mem y A.
Proof. within (finite_image (fun q => q) R). Qed.

Lemma mem_drop_range : mem p (drop_range R A) <-> exists x y, p = vpair x y /\ mem p R /\ ~ mem y A.
Proof. within (finite_image (fun q => q) R). Qed.

End Membership.

Lemma mem_closure p R : mem p (closure R) <-> exists x y, p = vpair x y /\ path R x y.
Proof.
  open. apply (finite_image2 vpair (domain R) (range R)). intros ? (x & y & -> & steps). exists x, y.
  enough (mem x (domain R) /\ mem y (range R)) by tauto.
  induction steps; [rewrite mem_domain, mem_range; eauto|tauto].
Qed.

Lemma occurs_cases x A : mem x A /\ occurs x A = 1 \/ ~ mem x A /\ occurs x A = 0.
Proof. unfold occurs. destruct (decide _); auto. Qed.
