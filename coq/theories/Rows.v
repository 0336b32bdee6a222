(** The tactic that proves most rows of the table unaided. *)

From Setcert Require Export Counting Statements.

#[export] Hint Unfold Textbook.integers : claims.

(** Opens a row's statement and introduces its variables and premises. *)
Ltac start := lazymatch goal with |- ?row => unfold row end; intros.

(** Adds what is known of the integer terms in the goal. *)
Ltac integer_facts :=
  rewrite ?card_of_interval, ?card_of_product, ?card_singleton, ?total_singleton;
  repeat match goal with
  | |- context [card ?A] => learn (card_nonnegative A)
  end.

Ltac by_arithmetic := integer_facts; Z.div_mod_to_equations; nia.

Ltac row :=
  start;
  first [ solve [count]
        | lazymatch goal with |- context [num] => idtac | |- context [card] => idtac end; by_arithmetic
        | tableau ].

(** Rows that [row] cannot prove have a lemma in this database. *)
Create HintDb rows discriminated.
