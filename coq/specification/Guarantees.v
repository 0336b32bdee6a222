(** What the verified checker guarantees. The driver calls [check_goal], [auditor_for], [check_obligation] and
    [shows_it_holds], and nothing about them needs to be read but these statements. They hold of any evidence. *)

From Setcert Require Import Audit.
(* Last, so that no name of the specification is hidden by one of the checker. *)
From Setcert Require Import Obligations.

Theorem a_refuted_goal_has_no_solution f types_on goal proof :
  check_goal f types_on goal proof = Unsatisfiable -> forall rho, ~ is_solution f types_on goal rho.
Proof. intro accepted. pose proof (check_goal_is_right f types_on goal proof) as right. now rewrite accepted in right. Qed.

Theorem an_accepted_model_is_a_solution f types_on goal proof model :
  check_goal f types_on goal proof = Satisfiable model ->
  exists rho, is_solution f types_on goal rho /\ forall x d, In (x, d) model -> shows d (rho x).
Proof. intro accepted. pose proof (check_goal_is_right f types_on goal proof) as right. now rewrite accepted in right. Qed.

Theorem a_verdict_on_an_obligation_is_right f a o proof : auditor_for f = inl a ->
  match check_obligation a o proof with
  | Unsatisfiable => ~ is_satisfiable (machine_of f) o
  | Satisfiable _ => is_satisfiable (machine_of f) o
  | Rejected _ => True
  end.
Proof.
  intros right%(auditor_is_right f a o proof). unfold is_satisfiable. destruct (claim_of _ _ _).
  destruct (check_obligation a o proof); [now intros [? ?%right]|destruct right as (rho & ? & _); now exists rho|easy].
Qed.

(** A folder is accepted if each listed obligation has a certificate that shows it to hold. *)
Theorem an_audited_machine_is_safe f a : auditor_for f = inl a ->
  (forall o, In o (listed_obligations a) -> exists proof, shows_it_holds o (check_obligation a o proof) = true) ->
  forall s invariant, reachable (machine_of f) s -> In invariant (invariants (machine_of f)) -> meets (machine_of f) invariant s.
Proof. exact (audit_is_right f a). Qed.
