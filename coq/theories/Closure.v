(** The rows about transitive closure. *)

From Setcert Require Import Rows.

Lemma in_closure x y R : mem (vpair x y) (closure R) <-> path R x y.
Proof. rewrite mem_closure. split; [now intros (? & ? & [-> ->]%vpair_injective & ?)|eauto]. Qed.

Lemma path_edge R x y : mem (vpair x y) R -> path R x y.
Proof. intro. now apply t_step. Qed.

Lemma path_join R x y z : path R x y -> path R y z -> path R x z.
Proof. apply t_trans. Qed.

Local Hint Resolve path_edge path_join : core.

Lemma closure_pairs : row_closure_pairs.
Proof. intros z R (x & y & -> & _)%mem_closure. now exists x, y. Qed.

Lemma define_tclosure : row_define_tclosure.
Proof.
  intros R T [_ ?]. apply and_iff_compat_l. split.
  - intros [pairs same]. apply set_ext; [easy|reflexivity|]. intro p. rewrite mem_closure. split.
    + intro inside. destruct (pairs p inside) as (x & y & ->). exists x, y. split; [easy|now apply same].
    + intros (x & y & -> & ?). now apply same.
  - intros ->. split; [intro p; apply closure_pairs|]. intros. apply in_closure.
Qed.

Lemma closure_edge : row_closure_edge.
Proof. intros x y R ?. apply in_closure. auto. Qed.

Lemma closure_join : row_closure_join.
Proof. intros x y R z. rewrite !in_closure. intros [? ?]. eauto. Qed.

Lemma first_outside (P : value -> Prop) R x y :
  path R x y -> ~ P y ->
  exists u v, mem (vpair u v) R /\ ~ P v /\ (u = x \/ P u /\ path R x u) /\ (v = y \/ path R v y).
Proof.
  intros steps%clos_trans_tn1. induction steps as [y edge|y z edge steps IH]; intro outside.
  - exists x, y. auto.
  - apply clos_tn1_trans in steps. destruct (classic (P y)) as [|earlier]; [exists y, z; auto 7|].
    destruct (IH earlier) as (u & v & ? & ? & ? & rest). exists u, v. repeat split; auto.
    right. destruct rest as [->|]; eauto.
Qed.

Lemma last_outside (P : value -> Prop) R x y :
  path R x y -> ~ P x ->
  exists u v, mem (vpair u v) R /\ ~ P u /\ (v = y \/ P v /\ path R v y) /\ (u = x \/ path R x u).
Proof.
  intros steps%clos_trans_t1n. induction steps as [x y edge|x z y edge steps IH]; intro outside.
  - exists x, y. auto.
  - apply clos_t1n_trans in steps. destruct (classic (P z)) as [|later]; [exists x, z; auto 7|].
    destruct (IH later) as (u & v & ? & ? & ? & rest). exists u, v. repeat split; auto.
    right. destruct rest as [->|]; eauto.
Qed.

Lemma closure_leaves : row_closure_leaves.
Proof.
  intros x y R A [steps%in_closure outside].
  destruct (first_outside (fun z => mem z A) R x y steps outside) as (u & v & ?).
  exists u, v. now rewrite !in_closure.
Qed.

Lemma closure_enters : row_closure_enters.
Proof.
  intros x y R A [steps%in_closure outside].
  destruct (last_outside (fun z => mem z A) R x y steps outside) as (u & v & ?).
  exists u, v. now rewrite !in_closure.
Qed.

Lemma closure_first_new : row_closure_first_new.
Proof.
  intros x y R T [steps%in_closure outside]. rewrite in_closure in outside.
  destruct (first_outside (path T x) R x y steps outside) as (u & v & ? & ? & before & ?).
  exists u, v. rewrite !in_closure. repeat split; auto; [|tauto].
  destruct before as [->|[? _]]; eauto.
Qed.

Lemma closure_last_new : row_closure_last_new.
Proof.
  intros x y R T [steps%in_closure outside]. rewrite in_closure in outside.
  destruct (last_outside (fun z => path T z y) R x y steps outside) as (u & v & ? & ? & after & ?).
  exists u, v. rewrite !in_closure. repeat split; auto; [|tauto].
  destruct after as [->|[? _]]; eauto.
Qed.

#[export] Hint Resolve define_tclosure closure_pairs closure_edge closure_join closure_leaves closure_enters
  closure_first_new closure_last_new : rows.
