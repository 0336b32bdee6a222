(** A small classical tableau that knows membership, extensionality, sorts and linear arithmetic. *)

From Setcert Require Export Operators.

Create HintDb claims.

(** Records that a fact has been added, so that no rule adds it again. *)
Inductive seen (P : Prop) : Prop := Seen.

Ltac learn proof :=
  let P := type of proof in
  let P := eval cbv beta in P in
  lazymatch goal with
  | _ : seen P |- _ => fail
  | _ => pose proof (Seen P); pose proof (proof : P)
  end.

(** The lemma that says when [x] is in the set term [A]. *)
Ltac membership x A :=
  lazymatch A with
  | empty => constr:(mem_empty x)
  | insert ?e ?B => constr:(mem_insert x B e)
  | union ?B ?C => constr:(mem_union x B C)
  | inter ?B ?C => constr:(mem_inter x B C)
  | minus ?B ?C => constr:(mem_minus x B C)
  | interval ?k ?m => constr:(mem_interval x k m)
  | cp ?B ?C => constr:(mem_cp x B C)
  | domain ?R => constr:(mem_domain x R)
  | range ?R => constr:(mem_range x R)
  | image ?R ?B => constr:(mem_image x B R)
  | converse ?R => constr:(mem_converse x R)
  | identity ?B => constr:(mem_identity x B)
  | compose ?R ?T => constr:(mem_compose x R T)
  | keep_domain ?B ?R => constr:(mem_keep_domain x B R)
  | drop_domain ?B ?R => constr:(mem_drop_domain x B R)
  | keep_range ?R ?B => constr:(mem_keep_range x B R)
  | drop_range ?R ?B => constr:(mem_drop_range x B R)
  end.

Ltac is_set_term A := let _ := membership A A in idtac.

Ltac known_set :=
  lazymatch goal with |- is_set ?A =>
    first [assumption | is_set_term A; reflexivity | eapply mem_is_set; eassumption]
  end.

Section Rules.
Context {P Q : Prop}.

Lemma forward : (P <-> Q) -> P -> Q.
Proof. tauto. Qed.
Lemma backward : (P <-> Q) -> Q -> P.
Proof. tauto. Qed.
Lemma denied : (P <-> Q) -> ~ P -> ~ Q.
Proof. tauto. Qed.
Lemma iff_cases : (P <-> Q) -> P /\ Q \/ ~ P /\ ~ Q.
Proof. tauto. Qed.
Lemma not_iff_cases : ~ (P <-> Q) -> P /\ ~ Q \/ ~ P /\ Q.
Proof. tauto. Qed.
Lemma split_on_left : P \/ Q -> P \/ ~ P /\ Q.
Proof. tauto. Qed.

End Rules.

Lemma same_members A B : A = B -> forall x, mem x A <-> mem x B.
Proof. now intros ->. Qed.

Lemma different_members A B : A <> B -> is_set A -> is_set B -> exists x, ~ (mem x A <-> mem x B).
Proof. intros. apply not_all_ex_not. auto using set_ext. Qed.

Lemma different_integers a b : vint a <> vint b -> a <> b.
Proof. congruence. Qed.

Lemma different_pairs a b c d : vpair a b <> vpair c d -> a <> c \/ b <> d.
Proof. intro. apply not_and_or. now intros [-> ->]. Qed.

Lemma not_a_pair_with a b (P : value -> value -> Prop) :
  ~ (exists x y, vpair a b = vpair x y /\ P x y) -> ~ P a b.
Proof. eauto 6. Qed.

Ltac replace_by H proof := let new := fresh in pose proof proof as new; cbv beta in new; clear H.

(** Proves the goal from the hypotheses as they stand, finding witnesses by unification. *)
Ltac reach :=
  lazymatch goal with
  | |- ex _ => eexists; reach
  | |- _ /\ _ => split; reach
  | |- _ \/ _ => (left + right); reach
  | |- True => exact I
  | |- is_set _ => known_set
  | |- mem ?x ?A =>
      tryif is_set_term A then (let rule := membership x A in apply (backward rule); reach)
      else multimatch goal with H : mem _ A |- _ => exact H end
  | |- @eq value _ _ => first [eassumption | symmetry; eassumption | constructor_match]
  | |- is_integer _ => first [assumption | eexists; constructor_match]
  | |- is_string _ => first [assumption | eexists; constructor_match]
  | |- is_pair _ => do 2 eexists; constructor_match
  | |- ~ _ => first [eassumption | congruence | arithmetic]
  | |- _ => first [eassumption | arithmetic]
  end
(* Plain [reflexivity] would unfold the construction of the universe. *)
with constructor_match := solve [auto 1 using eq_refl with nocore | simple apply @eq_refl]
with arithmetic :=
  lazymatch goal with
  | |- context [Z.le] => idtac | |- context [Z.lt] => idtac | |- context [@eq Z] => idtac
  end; rewrite ?num_vint; lia.

Ltac clash H := solve [apply (f_equal head_of) in H; discriminate H].

(** Applies one rule that does not branch to the hypothesis [H] of type [P]. *)
Ltac simplify H P :=
  lazymatch P with
  | False => destruct H
  | True => clear H
  | _ /\ _ => destruct H
  | ex _ => destruct H
  | is_integer _ => destruct H
  | is_string _ => destruct H
  | is_pair _ => destruct H
  | is_set ?A => tryif is_set_term A then clear H else (tryif is_var A then fail else discriminate H)
  | ?L <-> ?R => replace_by H (iff_cases H)
  | mem ?x ?A =>
      tryif is_set_term A then (let rule := membership x A in replace_by H (forward rule H))
      else (tryif is_var A then fail else (apply mem_is_set in H; discriminate H))
  | ?x = ?x => clear H
  | vpair _ _ = vpair _ _ => apply vpair_injective in H
  | vcons _ _ = vcons _ _ => apply vcons_injective in H
  | vint _ = vint _ => apply vint_injective in H
  | @eq value ?A ?B =>
      first [ is_var A; subst A | is_var B; subst B | clash H
            | (is_set_term A + is_set_term B); learn (same_members A B H);
              try (is_var A; assert (is_set A) by (rewrite H; reflexivity));
              try (is_var B; assert (is_set B) by (rewrite <- H; reflexivity)) ]
  | ~ ?Q => simplify_denial H Q
  | ?L -> ?R => lazymatch type of L with Prop => replace_by H (imply_to_or L R H) end
  end
with simplify_denial H Q :=
  lazymatch Q with
  | False => clear H
  | True => destruct (H I)
  | ~ _ => replace_by H (NNPP _ H)
  | _ \/ _ => replace_by H (not_or_and _ _ H)
  | _ /\ _ => replace_by H (not_and_or _ _ H)
  | _ <-> _ => replace_by H (not_iff_cases H)
  | ?x = ?x => destruct (H eq_refl)
  | is_integer (vint ?z) => destruct (H (ex_intro _ z eq_refl))
  | is_set ?A => destruct H; known_set
  | vint _ = vint _ => replace_by H (different_integers _ _ H)
  | vpair _ _ = vpair _ _ => replace_by H (different_pairs _ _ _ _ H)
  | mem ?x ?A =>
      let rule := membership x A in replace_by H (denied rule H); pose proof (Seen (mem x A))
  | exists x y, vpair ?a ?b = vpair x y /\ @?P x y => replace_by H (not_a_pair_with a b P H)
  | ?L -> ?R => replace_by H (imply_to_and L R H)
  | forall _, _ => replace_by H (not_all_ex_not _ _ H)
  end.

(** Runs [use] on the value to try for a fresh variable with the body [P]: a local definition of the
    same name, or else what an equation in [P] suggests. *)
Ltac with_witness P use :=
  first
    [ lazymatch P with fun name => _ => let w := eval cbv delta [name] in name in use w end
    | let n := fresh in
      pose (n := empty);
      let body := eval cbv beta in (P n) in
      match body with
      | context [?A = insert ?e n] => clear n; use (minus A (insert e empty))
      | context [insert ?e n = ?A] => clear n; use (minus A (insert e empty))
      | context [?A = insert _ (insert _ n)] => clear n; use A
      | context [n = ?A] => is_set_term A; clear n; use A
      end ].

(** Later files add facts here. It must fail when it has nothing new. *)
Ltac learn_more := fail.

Ltac saturate :=
  repeat match goal with
  | H : ?P, N : ~ ?P |- _ => destruct (N H)
  | H : ?P |- _ => simplify H P
  | H : context [num (vint _)] |- _ => rewrite !num_vint in H
  | H : ?L \/ ?R |- _ =>
      lazymatch goal with
      | _ : L |- _ => clear H
      | _ : R |- _ => clear H
      end
  | _ : context [occurs ?x ?A] |- _ => learn (occurs_cases x A)
  | H : ~ @ex value ?P |- _ => with_witness P ltac:(fun w => replace_by H (not_ex_all_not _ P H w))
  | _ => learn_more
  end.

Ltac close :=
  solve [ match goal with H : ~ _ |- _ => apply H; solve [reach] end
        | lazymatch goal with
          | _ : context [Z.le] |- _ => lia | _ : context [Z.lt] |- _ => lia
          | _ : context [@eq Z] |- _ => lia
          end ].

(** Whether the hypotheses contradict [P] at a glance. *)
Ltac refuted P :=
  match P with
  | False => idtac
  | ~ ?Q => lazymatch goal with _ : Q |- _ => idtac end
  | ?x <> ?x => idtac
  | ?L /\ ?R => first [refuted L | refuted R]
  | _ => lazymatch goal with _ : ~ P |- _ => idtac end
  end.

(** Splits a disjunction, first one of which only one case is left. *)
Ltac branch :=
  match goal with
  | H : ?L \/ ?R |- _ => first [refuted L | refuted R]; destruct H
  | H : _ \/ _ |- _ => destruct H
  end.

(** Gives two sets that differ an element that tells them apart, and runs [next]. *)
Ltac separate next :=
  match goal with H : ~ @eq value ?A ?B |- _ =>
    let setA := constr:(ltac:(known_set) : is_set A) in
    let setB := constr:(ltac:(known_set) : is_set B) in
    replace_by H (different_members A B H setA setB); next
  end.

Ltac can_separate := assert_succeeds (separate ltac:(idtac)).
Ltac forget_differences := repeat match goal with H : ~ @eq value ?A ?B |- _ =>
  assert_succeeds (assert (is_set A /\ is_set B) by (split; known_set)); clear H end.

(** Asks whether a listed element is also in the tail, on which set unification turns. *)
Ltac split_on_tail :=
  match goal with _ : context [insert ?e ?A] |- _ => is_var A; learn (classic (mem e A)) end.

(** Adds one new instance at [e] of a universal hypothesis with one variable. A hypothesis that only
    speaks of the members of a variable is left to [instantiate_one] and [close]. *)
Ltac instantiate_at e :=
  match goal with
  | H : forall x : value, _ |- _ =>
      lazymatch type of H with
      | forall x y : value, _ => fail
      | forall x, mem x ?A -> _ => tryif is_var A then fail else learn (H e)
      | _ => learn (H e)
      end
  | H : ~ (exists x : value, @?P x) |- _ =>
      lazymatch P with
      | fun _ => ex _ => fail
      | fun x => mem (vpair _ x) ?R => tryif is_var R then fail else idtac
      | fun x => mem (vpair x _) ?R => tryif is_var R then fail else idtac
      | _ => idtac
      end;
      learn (not_ex_all_not _ P H e)
  end.

Ltac instantiate_within e :=
  lazymatch e with
  | vpair ?x ?y =>
      first [ match goal with H : forall x y : value, _ |- _ =>
                lazymatch type of H with forall x y z : value, _ => fail | _ => learn (H x y) end
              end
            | instantiate_at x | instantiate_at y | instantiate_at e ]
  | _ => instantiate_at e
  end.

(** Adds one new instance of a universal hypothesis, for the oldest element that has one left. *)
Ltac instantiate_one :=
  first
    [ match goal with
      | H : forall x y z, mem (vpair x y) ?F -> mem (vpair x z) ?F -> y = z,
        L : mem (vpair ?a ?b) ?F, R : mem (vpair ?a ?c) ?F |- _ =>
          tryif constr_eq b c then fail else learn (H a b c L R)
      | H : forall x, mem x ?A -> _, M : mem ?e ?A |- _ => learn (H e M)
      end
    | match reverse goal with _ : ?P |- _ =>
        match P with
        | mem ?e _ => instantiate_within e
        | ~ mem ?e _ => instantiate_within e
        | seen (mem ?e _) => instantiate_within e
        | context [insert ?e _] => instantiate_within e
        | context [interval ?k ?m] => first [instantiate_at (vint k) | instantiate_at (vint m)]
        end
      end ].

(** Refutes the hypotheses, with at most [fuel] instances and witnesses on each branch. Differences
    between sets are tried one at a time first, because together their cases multiply. *)
Ltac refute fuel :=
  saturate;
  first [ close
        | tryif branch then refute fuel else
          lazymatch fuel with S ?less =>
            tryif assert_succeeds (separate ltac:(idtac; can_separate)) then
              first [ separate ltac:(forget_differences; refute less)
                    | tryif split_on_tail then refute less else (separate ltac:(idtac); refute less) ]
            else (first [separate ltac:(idtac) | instantiate_one]; refute less)
          end ].

Ltac tableau :=
  intros; autounfold with claims in *; apply NNPP; intro; solve [refute 40%nat].
