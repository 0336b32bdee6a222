(** Generated from checker/rules.slog by `cargo run -p setcert-coq`. Do not edit. *)

From Setcert Require Export Statements.
From Setcert Require Import Universe.

Definition claim (name : string) (e : nat -> value) : Prop :=
  if (name =? "subset")%string then claim_subset (e 0%nat) (e 1%nat) else
  if (name =? "ssubset")%string then claim_ssubset (e 0%nat) (e 1%nat) else
  if (name =? "disj")%string then claim_disj (e 0%nat) (e 1%nat) else
  if (name =? "un")%string then claim_un (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "inters")%string then claim_inters (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "diff")%string then claim_diff (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "sdiff")%string then claim_sdiff (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "size")%string then claim_size (e 0%nat) (e 1%nat) else
  if (name =? "smin")%string then claim_smin (e 0%nat) (e 1%nat) else
  if (name =? "smax")%string then claim_smax (e 0%nat) (e 1%nat) else
  if (name =? "sum")%string then claim_sum (e 0%nat) (e 1%nat) else
  if (name =? "rel")%string then claim_rel (e 0%nat) else
  if (name =? "pfun")%string then claim_pfun (e 0%nat) else
  if (name =? "dom")%string then claim_dom (e 0%nat) (e 1%nat) else
  if (name =? "ran")%string then claim_ran (e 0%nat) (e 1%nat) else
  if (name =? "inv")%string then claim_inv (e 0%nat) (e 1%nat) else
  if (name =? "id")%string then claim_id (e 0%nat) (e 1%nat) else
  if (name =? "comp")%string then claim_comp (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "dres")%string then claim_dres (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "dares")%string then claim_dares (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "rres")%string then claim_rres (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "rares")%string then claim_rares (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "rimg")%string then claim_rimg (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "oplus")%string then claim_oplus (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "apply")%string then claim_apply (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "applyTo")%string then claim_applyTo (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "dompf")%string then claim_dompf (e 0%nat) (e 1%nat) else
  if (name =? "comppf")%string then claim_comppf (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "drespf")%string then claim_drespf (e 0%nat) (e 1%nat) (e 2%nat) else
  if (name =? "arr")%string then claim_arr (e 0%nat) (e 1%nat) else
  if (name =? "seq")%string then claim_seq (e 0%nat) else
  if (name =? "tclosure")%string then claim_tclosure (e 0%nat) (e 1%nat) else
  if (name =? "total")%string then claim_total (e 0%nat) (e 1%nat) else
  False.
