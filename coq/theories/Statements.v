(** Generated from checker/rules.slog by `cargo run -p setcert-coq`. Do not edit. *)

From Setcert Require Import Tableau.
From Setcert Require Textbook.

Definition claim_subset (A B : value) : Prop :=
  (forall X : value, (mem X A) -> (mem X B)).
#[export] Hint Unfold claim_subset Textbook.subset : claims.

Definition row_define_subset : Prop :=
  forall A B : value, ((is_set A) /\ (is_set B)) -> (Textbook.subset A B <-> claim_subset A B).

Definition claim_ssubset (A B : value) : Prop :=
  ((claim_subset A B) /\ (~ (claim_subset B A))).
#[export] Hint Unfold claim_ssubset Textbook.ssubset : claims.

Definition row_define_ssubset : Prop :=
  forall A B : value, ((is_set A) /\ (is_set B)) -> (Textbook.ssubset A B <-> claim_ssubset A B).

Definition claim_disj (A B : value) : Prop :=
  (forall X : value, (mem X A) -> (~ (mem X B))).
#[export] Hint Unfold claim_disj Textbook.disj : claims.

Definition row_define_disj : Prop :=
  forall A B : value, ((is_set A) /\ (is_set B)) -> (Textbook.disj A B <-> claim_disj A B).

Definition claim_un (A B C : value) : Prop :=
  (C = (union A B)).
#[export] Hint Unfold claim_un Textbook.un : claims.

Definition row_define_un : Prop :=
  forall A B C : value, ((is_set A) /\ (is_set B) /\ (is_set C)) -> (Textbook.un A B C <-> claim_un A B C).

Definition claim_inters (A B C : value) : Prop :=
  (C = (inter A B)).
#[export] Hint Unfold claim_inters Textbook.inters : claims.

Definition row_define_inters : Prop :=
  forall A B C : value, ((is_set A) /\ (is_set B) /\ (is_set C)) -> (Textbook.inters A B C <-> claim_inters A B C).

Definition claim_diff (A B C : value) : Prop :=
  (C = (minus A B)).
#[export] Hint Unfold claim_diff Textbook.diff : claims.

Definition row_define_diff : Prop :=
  forall A B C : value, ((is_set A) /\ (is_set B) /\ (is_set C)) -> (Textbook.diff A B C <-> claim_diff A B C).

Definition claim_sdiff (A B C : value) : Prop :=
  (C = (union (minus A B) (minus B A))).
#[export] Hint Unfold claim_sdiff Textbook.sdiff : claims.

Definition row_define_sdiff : Prop :=
  forall A B C : value, ((is_set A) /\ (is_set B) /\ (is_set C)) -> (Textbook.sdiff A B C <-> claim_sdiff A B C).

Definition claim_size (A N : value) : Prop :=
  (N = (vint (card A))).
#[export] Hint Unfold claim_size Textbook.size : claims.

Definition row_define_size : Prop :=
  forall A N : value, ((is_set A) /\ (is_integer N)) -> (Textbook.size A N <-> claim_size A N).

Definition claim_smin (A N : value) : Prop :=
  ((mem N A) /\ (forall X : value, (mem X A) -> ((is_integer X) /\ ((num N) <= (num X))))).
#[export] Hint Unfold claim_smin Textbook.smin : claims.

Definition row_define_smin : Prop :=
  forall A N : value, ((is_set A) /\ (is_integer N)) -> (Textbook.smin A N <-> claim_smin A N).

Definition claim_smax (A N : value) : Prop :=
  ((mem N A) /\ (forall X : value, (mem X A) -> ((is_integer X) /\ ((num X) <= (num N))))).
#[export] Hint Unfold claim_smax Textbook.smax : claims.

Definition row_define_smax : Prop :=
  forall A N : value, ((is_set A) /\ (is_integer N)) -> (Textbook.smax A N <-> claim_smax A N).

Definition claim_sum (A N : value) : Prop :=
  ((N = (vint (total A))) /\ (forall X : value, (mem X A) -> ((is_integer X) /\ (0 <= (num X))))).
#[export] Hint Unfold claim_sum Textbook.sum : claims.

Definition row_define_sum : Prop :=
  forall A N : value, ((is_set A) /\ (is_integer N)) -> (Textbook.sum A N <-> claim_sum A N).

Definition claim_rel (R : value) : Prop :=
  (forall Z : value, (mem Z R) -> (is_pair Z)).
#[export] Hint Unfold claim_rel Textbook.rel : claims.

Definition row_define_rel : Prop :=
  forall R : value, (is_set R) -> (Textbook.rel R <-> claim_rel R).

Definition claim_pfun (F : value) : Prop :=
  ((claim_rel F) /\ (~ (exists X Y Z : value, ((mem (vpair X Y) F) /\ (mem (vpair X Z) F) /\ (Y <> Z))))).
#[export] Hint Unfold claim_pfun Textbook.pfun : claims.

Definition row_define_pfun : Prop :=
  forall F : value, (is_set F) -> (Textbook.pfun F <-> claim_pfun F).

Definition claim_dom (R A : value) : Prop :=
  ((claim_rel R) /\ (A = (domain R))).
#[export] Hint Unfold claim_dom Textbook.dom : claims.

Definition row_define_dom : Prop :=
  forall R A : value, ((is_set R) /\ (is_set A)) -> (Textbook.dom R A <-> claim_dom R A).

Definition claim_ran (R A : value) : Prop :=
  ((claim_rel R) /\ (A = (range R))).
#[export] Hint Unfold claim_ran Textbook.ran : claims.

Definition row_define_ran : Prop :=
  forall R A : value, ((is_set R) /\ (is_set A)) -> (Textbook.ran R A <-> claim_ran R A).

Definition claim_inv (R S : value) : Prop :=
  ((claim_rel R) /\ (S = (converse R))).
#[export] Hint Unfold claim_inv Textbook.inv : claims.

Definition row_define_inv : Prop :=
  forall R S : value, ((is_set R) /\ (is_set S)) -> (Textbook.inv R S <-> claim_inv R S).

Definition claim_id (A R : value) : Prop :=
  (R = (identity A)).
#[export] Hint Unfold claim_id Textbook.id : claims.

Definition row_define_id : Prop :=
  forall A R : value, ((is_set A) /\ (is_set R)) -> (Textbook.id A R <-> claim_id A R).

Definition claim_comp (R S T : value) : Prop :=
  ((claim_rel R) /\ (claim_rel S) /\ (T = (compose R S))).
#[export] Hint Unfold claim_comp Textbook.comp : claims.

Definition row_define_comp : Prop :=
  forall R S T : value, ((is_set R) /\ (is_set S) /\ (is_set T)) -> (Textbook.comp R S T <-> claim_comp R S T).

Definition claim_dres (A R S : value) : Prop :=
  ((claim_rel R) /\ (S = (keep_domain A R))).
#[export] Hint Unfold claim_dres Textbook.dres : claims.

Definition row_define_dres : Prop :=
  forall A R S : value, ((is_set A) /\ (is_set R) /\ (is_set S)) -> (Textbook.dres A R S <-> claim_dres A R S).

Definition claim_dares (A R S : value) : Prop :=
  ((claim_rel R) /\ (S = (drop_domain A R))).
#[export] Hint Unfold claim_dares Textbook.dares : claims.

Definition row_define_dares : Prop :=
  forall A R S : value, ((is_set A) /\ (is_set R) /\ (is_set S)) -> (Textbook.dares A R S <-> claim_dares A R S).

Definition claim_rres (R A S : value) : Prop :=
  ((claim_rel R) /\ (S = (keep_range R A))).
#[export] Hint Unfold claim_rres Textbook.rres : claims.

Definition row_define_rres : Prop :=
  forall R A S : value, ((is_set R) /\ (is_set A) /\ (is_set S)) -> (Textbook.rres R A S <-> claim_rres R A S).

Definition claim_rares (R A S : value) : Prop :=
  ((claim_rel R) /\ (S = (drop_range R A))).
#[export] Hint Unfold claim_rares Textbook.rares : claims.

Definition row_define_rares : Prop :=
  forall R A S : value, ((is_set R) /\ (is_set A) /\ (is_set S)) -> (Textbook.rares R A S <-> claim_rares R A S).

Definition claim_rimg (R A B : value) : Prop :=
  ((claim_rel R) /\ (B = (image R A))).
#[export] Hint Unfold claim_rimg Textbook.rimg : claims.

Definition row_define_rimg : Prop :=
  forall R A B : value, ((is_set R) /\ (is_set A) /\ (is_set B)) -> (Textbook.rimg R A B <-> claim_rimg R A B).

Definition claim_oplus (R S T : value) : Prop :=
  ((claim_rel R) /\ (claim_rel S) /\ (T = (union (drop_domain (domain S) R) S))).
#[export] Hint Unfold claim_oplus Textbook.oplus : claims.

Definition row_define_oplus : Prop :=
  forall R S T : value, ((is_set R) /\ (is_set S) /\ (is_set T)) -> (Textbook.oplus R S T <-> claim_oplus R S T).

Definition claim_apply (F X Y : value) : Prop :=
  ((claim_pfun F) /\ (mem (vpair X Y) F)).
#[export] Hint Unfold claim_apply Textbook.apply : claims.

Definition row_define_apply : Prop :=
  forall F X Y : value, (is_set F) -> (Textbook.apply F X Y <-> claim_apply F X Y).

Definition claim_applyTo (R X Y : value) : Prop :=
  ((claim_rel R) /\ (mem (vpair X Y) R) /\ (~ (exists Z : value, ((mem (vpair X Z) R) /\ (Z <> Y))))).
#[export] Hint Unfold claim_applyTo Textbook.applyTo : claims.

Definition row_define_applyTo : Prop :=
  forall R X Y : value, (is_set R) -> (Textbook.applyTo R X Y <-> claim_applyTo R X Y).

Definition claim_dompf (F A : value) : Prop :=
  ((claim_pfun F) /\ (A = (domain F))).
#[export] Hint Unfold claim_dompf Textbook.dompf : claims.

Definition row_define_dompf : Prop :=
  forall F A : value, ((is_set F) /\ (is_set A)) -> (Textbook.dompf F A <-> claim_dompf F A).

Definition claim_comppf (F G H : value) : Prop :=
  ((claim_pfun F) /\ (claim_pfun G) /\ (H = (compose F G))).
#[export] Hint Unfold claim_comppf Textbook.comppf : claims.

Definition row_define_comppf : Prop :=
  forall F G H : value, ((is_set F) /\ (is_set G) /\ (is_set H)) -> (Textbook.comppf F G H <-> claim_comppf F G H).

Definition claim_drespf (A F G : value) : Prop :=
  ((claim_pfun F) /\ (G = (keep_domain A F))).
#[export] Hint Unfold claim_drespf Textbook.drespf : claims.

Definition row_define_drespf : Prop :=
  forall A F G : value, ((is_set A) /\ (is_set F) /\ (is_set G)) -> (Textbook.drespf A F G <-> claim_drespf A F G).

Definition claim_arr (F N : value) : Prop :=
  ((0 < (num N)) /\ (claim_pfun F) /\ ((domain F) = (interval 1 (num N)))).
#[export] Hint Unfold claim_arr Textbook.arr : claims.

Definition row_define_arr : Prop :=
  forall F N : value, ((is_set F) /\ (is_integer N)) -> (Textbook.arr F N <-> claim_arr F N).

Definition row_pair_parts : Prop :=
  forall Z : value, ((is_pair Z) <-> (exists X Y : value, (Z = (vpair X Y)))).

Definition row_member_of_set : Prop :=
  forall X A : value, ((mem X A) -> (is_set A)).

Definition row_set_not_integer : Prop :=
  forall X : value, ((is_set X) -> (~ (is_integer X))).

Definition row_set_not_string : Prop :=
  forall X : value, ((is_set X) -> (~ (is_string X))).

Definition row_string_not_integer : Prop :=
  forall X : value, ((is_string X) -> (~ (is_integer X))).

Definition row_extensionality : Prop :=
  forall A B : value, (((is_set A) /\ (is_set B) /\ (A <> B)) -> ((~ (claim_subset A B)) \/ (~ (claim_subset B A)))).

Definition row_integers_equal : Prop :=
  forall X Y : value, (((is_integer X) /\ (is_integer Y) /\ ((num X) <= (num Y)) /\ ((num Y) <= (num X))) -> (X = Y)).

Definition row_empty_elim : Prop :=
  forall X : value, ((mem X empty) -> False).

Definition row_union_left : Prop :=
  forall X A B : value, ((mem X A) -> (mem X (union A B))).

Definition row_union_right : Prop :=
  forall X B A : value, ((mem X B) -> (mem X (union A B))).

Definition row_union_elim : Prop :=
  forall X A B : value, ((mem X (union A B)) -> ((mem X A) \/ (mem X B))).

Definition row_inter_intro : Prop :=
  forall X A B : value, (((mem X A) /\ (mem X B)) -> (mem X (inter A B))).

Definition row_inter_left : Prop :=
  forall X A B : value, ((mem X (inter A B)) -> (mem X A)).

Definition row_inter_right : Prop :=
  forall X A B : value, ((mem X (inter A B)) -> (mem X B)).

Definition row_minus_intro : Prop :=
  forall X A B : value, (((mem X A) /\ (~ (mem X B))) -> (mem X (minus A B))).

Definition row_minus_left : Prop :=
  forall X A B : value, ((mem X (minus A B)) -> (mem X A)).

Definition row_minus_right : Prop :=
  forall X A B : value, ((mem X (minus A B)) -> (~ (mem X B))).

Definition row_interval_elim : Prop :=
  forall X K M : value, ((mem X (interval (num K) (num M))) -> ((is_integer X) /\ ((num K) <= (num X)) /\ ((num X) <= (num M)))).

Definition row_product_intro : Prop :=
  forall X A Y B : value, (((mem X A) /\ (mem Y B)) -> (mem (vpair X Y) (cp A B))).

Definition row_product_pairs : Prop :=
  forall Z A B : value, ((mem Z (cp A B)) -> (is_pair Z)).

Definition row_product_left : Prop :=
  forall X Y A B : value, ((mem (vpair X Y) (cp A B)) -> (mem X A)).

Definition row_product_right : Prop :=
  forall X Y A B : value, ((mem (vpair X Y) (cp A B)) -> (mem Y B)).

Definition row_domain_intro : Prop :=
  forall X Y R : value, ((mem (vpair X Y) R) -> (mem X (domain R))).

Definition row_domain_elim : Prop :=
  forall X R : value, ((mem X (domain R)) -> (exists Y : value, (mem (vpair X Y) R))).

Definition row_range_intro : Prop :=
  forall X Y R : value, ((mem (vpair X Y) R) -> (mem Y (range R))).

Definition row_range_elim : Prop :=
  forall Y R : value, ((mem Y (range R)) -> (exists X : value, (mem (vpair X Y) R))).

Definition row_image_intro : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) R) /\ (mem X A)) -> (mem Y (image R A))).

Definition row_image_elim : Prop :=
  forall Y R A : value, ((mem Y (image R A)) -> (exists X : value, ((mem (vpair X Y) R) /\ (mem X A)))).

Definition row_converse_intro : Prop :=
  forall X Y R : value, ((mem (vpair X Y) R) -> (mem (vpair Y X) (converse R))).

Definition row_converse_pairs : Prop :=
  forall Z R : value, ((mem Z (converse R)) -> (is_pair Z)).

Definition row_converse_elim : Prop :=
  forall Y X R : value, ((mem (vpair Y X) (converse R)) -> (mem (vpair X Y) R)).

Definition row_identity_intro : Prop :=
  forall X A : value, ((mem X A) -> (mem (vpair X X) (identity A))).

Definition row_identity_pairs : Prop :=
  forall Z A : value, ((mem Z (identity A)) -> (is_pair Z)).

Definition row_identity_elim : Prop :=
  forall X Y A : value, ((mem (vpair X Y) (identity A)) -> ((X = Y) /\ (mem X A))).

Definition row_compose_intro : Prop :=
  forall X Y R Z S : value, (((mem (vpair X Y) R) /\ (mem (vpair Y Z) S)) -> (mem (vpair X Z) (compose R S))).

Definition row_compose_pairs : Prop :=
  forall Z R S : value, ((mem Z (compose R S)) -> (is_pair Z)).

Definition row_compose_elim : Prop :=
  forall X Z R S : value, ((mem (vpair X Z) (compose R S)) -> (exists Y : value, ((mem (vpair X Y) R) /\ (mem (vpair Y Z) S)))).

Definition row_keep_domain_intro : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) R) /\ (mem X A)) -> (mem (vpair X Y) (keep_domain A R))).

Definition row_keep_domain_pairs : Prop :=
  forall Z A R : value, ((mem Z (keep_domain A R)) -> (is_pair Z)).

Definition row_keep_domain_elim : Prop :=
  forall X Y A R : value, ((mem (vpair X Y) (keep_domain A R)) -> ((mem (vpair X Y) R) /\ (mem X A))).

Definition row_drop_domain_intro : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) R) /\ (~ (mem X A))) -> (mem (vpair X Y) (drop_domain A R))).

Definition row_drop_domain_pairs : Prop :=
  forall Z A R : value, ((mem Z (drop_domain A R)) -> (is_pair Z)).

Definition row_drop_domain_elim : Prop :=
  forall X Y A R : value, ((mem (vpair X Y) (drop_domain A R)) -> ((mem (vpair X Y) R) /\ (~ (mem X A)))).

Definition row_keep_range_intro : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) R) /\ (mem Y A)) -> (mem (vpair X Y) (keep_range R A))).

Definition row_keep_range_pairs : Prop :=
  forall Z R A : value, ((mem Z (keep_range R A)) -> (is_pair Z)).

Definition row_keep_range_elim : Prop :=
  forall X Y R A : value, ((mem (vpair X Y) (keep_range R A)) -> ((mem (vpair X Y) R) /\ (mem Y A))).

Definition row_drop_range_intro : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) R) /\ (~ (mem Y A))) -> (mem (vpair X Y) (drop_range R A))).

Definition row_drop_range_pairs : Prop :=
  forall Z R A : value, ((mem Z (drop_range R A)) -> (is_pair Z)).

Definition row_drop_range_elim : Prop :=
  forall X Y R A : value, ((mem (vpair X Y) (drop_range R A)) -> ((mem (vpair X Y) R) /\ (~ (mem Y A)))).

Definition row_equal_below : Prop :=
  forall X Y : value, ((X = Y) -> ((num X) <= (num Y))).

Definition row_interval_intro : Prop :=
  forall X K M : value, (((is_integer X) /\ ((num K) <= (num X)) /\ ((num X) <= (num M))) -> (mem X (interval (num K) (num M)))).

Definition row_factor_left : Prop :=
  forall X K Y : value, (((num X) = (num K)) -> (((num X) * (num Y)) = ((num K) * (num Y)))).

Definition row_factor_right : Prop :=
  forall Y K X : value, (((num Y) = (num K)) -> (((num X) * (num Y)) = ((num X) * (num K)))).

Definition row_product_commutes : Prop :=
  forall X Y : value, (True -> (((num X) * (num Y)) = ((num Y) * (num X)))).

Definition row_same_signs : Prop :=
  forall X Y : value, (((0 < (num X)) /\ (0 < (num Y))) -> ((((num X) + (num Y)) - 1) <= ((num X) * (num Y)))).

Definition row_both_negative : Prop :=
  forall X Y : value, ((((num X) < 0) /\ ((num Y) < 0)) -> ((((0 - (num X)) - (num Y)) - 1) <= ((num X) * (num Y)))).

Definition row_opposite_signs : Prop :=
  forall X Y : value, (((0 < (num X)) /\ ((num Y) < 0)) -> (((num X) * (num Y)) <= (((num Y) - (num X)) + 1))).

Definition row_divide_positive : Prop :=
  forall Y X : value, ((0 < (num Y)) -> (((num X) = (((num Y) * ((num X) / (num Y))) + ((num X) mod (num Y)))) /\ (0 <= ((num X) mod (num Y))) /\ (((num X) mod (num Y)) < (num Y)))).

Definition row_divide_negative : Prop :=
  forall Y X : value, (((num Y) < 0) -> (((num X) = (((num Y) * ((num X) / (num Y))) + ((num X) mod (num Y)))) /\ ((num Y) < ((num X) mod (num Y))) /\ (((num X) mod (num Y)) <= 0))).

Definition row_occurs_member : Prop :=
  forall X A : value, ((mem X A) <-> (0 < (occurs X A))).

Definition row_occurs_bounds : Prop :=
  forall X A : value, (True -> ((0 <= (occurs X A)) /\ ((occurs X A) <= 1))).

Definition row_card_natural : Prop :=
  forall A : value, (True -> (0 <= (card A))).

Definition row_card_single : Prop :=
  forall X : value, (True -> ((card (insert X empty)) = 1)).

Definition row_card_interval : Prop :=
  forall K M : value, (((num K) <= (num M)) -> ((card (interval (num K) (num M))) = (((num M) - (num K)) + 1))).

Definition row_card_no_interval : Prop :=
  forall M K : value, (((num M) < (num K)) -> ((card (interval (num K) (num M))) <= 0)).

Definition row_card_product : Prop :=
  forall A B : value, (True -> ((card (cp A B)) = ((card A) * (card B)))).

Definition row_card_identity : Prop :=
  forall A : value, (True -> ((card (identity A)) = (card A))).

Definition row_card_converse : Prop :=
  forall R : value, ((claim_rel R) -> ((card (converse R)) = (card R))).

Definition row_card_domain : Prop :=
  forall R : value, (True -> ((card (domain R)) <= (card R))).

Definition row_card_range : Prop :=
  forall R : value, (True -> ((card (range R)) <= (card R))).

Definition row_card_function : Prop :=
  forall F : value, ((claim_pfun F) -> ((card F) <= (card (domain F)))).

Definition row_card_injection : Prop :=
  forall R : value, (((claim_rel R) /\ (claim_pfun (converse R))) -> ((card R) <= (card (range R)))).

Definition row_card_image : Prop :=
  forall F A : value, ((claim_pfun F) -> ((card (image F A)) <= (card A))).

Definition row_card_compose : Prop :=
  forall F R : value, ((claim_pfun F) -> ((card (compose R F)) <= (card R))).

Definition row_card_relation : Prop :=
  forall R : value, ((claim_rel R) -> ((card R) <= ((card (domain R)) * (card (range R))))).

Definition row_total_member : Prop :=
  forall X A : value, ((mem X A) -> ((total A) = ((num X) + (total (minus A (insert X empty)))))).

Definition row_total_positive : Prop :=
  forall A : value, ((0 < (total A)) -> (exists X : value, (mem X A) /\ (0 < (num X)))).

Definition row_total_negative : Prop :=
  forall A : value, (((total A) < 0) -> (exists X : value, (mem X A) /\ ((num X) < 0))).

Definition row_total_union : Prop :=
  forall A B : value, (True -> (((total (union A B)) + (total (inter A B))) = ((total A) + (total B)))).

Definition row_total_split : Prop :=
  forall A B : value, (True -> ((total A) = ((total (inter A B)) + (total (minus A B))))).

Definition row_total_subset : Prop :=
  forall A B : value, ((claim_subset A B) -> ((total B) = ((total A) + (total (minus B A))))).

Definition row_total_interval : Prop :=
  forall K M : value, (((num K) <= (num M)) -> ((2 * (total (interval (num K) (num M)))) = (((num K) + (num M)) * (((num M) - (num K)) + 1)))).

Definition row_rank_member : Prop :=
  forall X A : value, ((mem X A) -> ((rank X) < (rank A))).

Definition row_least_rank : Prop :=
  forall X A : value, ((mem X A) -> (exists M : value, (mem M A) /\ (forall Y : value, (mem Y A) -> ((rank M) <= (rank Y))))).

Definition row_greatest_rank : Prop :=
  forall X A : value, ((mem X A) -> (exists M : value, (mem M A) /\ (forall Y : value, (mem Y A) -> ((rank Y) <= (rank M))))).

Definition row_least_integer : Prop :=
  forall X A : value, (((mem X A) /\ (is_integer X)) -> (exists M : value, (mem M A) /\ ((is_integer M) /\ (forall Y : value, (mem Y A) -> ((~ (is_integer Y)) \/ ((num M) <= (num Y))))))).

Definition row_greatest_integer : Prop :=
  forall X A : value, (((mem X A) /\ (is_integer X)) -> (exists M : value, (mem M A) /\ ((is_integer M) /\ (forall Y : value, (mem Y A) -> ((~ (is_integer Y)) \/ ((num Y) <= (num M))))))).

Record every_row : Prop := {
  holds_define_subset : row_define_subset;
  holds_define_ssubset : row_define_ssubset;
  holds_define_disj : row_define_disj;
  holds_define_un : row_define_un;
  holds_define_inters : row_define_inters;
  holds_define_diff : row_define_diff;
  holds_define_sdiff : row_define_sdiff;
  holds_define_size : row_define_size;
  holds_define_smin : row_define_smin;
  holds_define_smax : row_define_smax;
  holds_define_sum : row_define_sum;
  holds_define_rel : row_define_rel;
  holds_define_pfun : row_define_pfun;
  holds_define_dom : row_define_dom;
  holds_define_ran : row_define_ran;
  holds_define_inv : row_define_inv;
  holds_define_id : row_define_id;
  holds_define_comp : row_define_comp;
  holds_define_dres : row_define_dres;
  holds_define_dares : row_define_dares;
  holds_define_rres : row_define_rres;
  holds_define_rares : row_define_rares;
  holds_define_rimg : row_define_rimg;
  holds_define_oplus : row_define_oplus;
  holds_define_apply : row_define_apply;
  holds_define_applyTo : row_define_applyTo;
  holds_define_dompf : row_define_dompf;
  holds_define_comppf : row_define_comppf;
  holds_define_drespf : row_define_drespf;
  holds_define_arr : row_define_arr;
  holds_pair_parts : row_pair_parts;
  holds_member_of_set : row_member_of_set;
  holds_set_not_integer : row_set_not_integer;
  holds_set_not_string : row_set_not_string;
  holds_string_not_integer : row_string_not_integer;
  holds_extensionality : row_extensionality;
  holds_integers_equal : row_integers_equal;
  holds_empty_elim : row_empty_elim;
  holds_union_left : row_union_left;
  holds_union_right : row_union_right;
  holds_union_elim : row_union_elim;
  holds_inter_intro : row_inter_intro;
  holds_inter_left : row_inter_left;
  holds_inter_right : row_inter_right;
  holds_minus_intro : row_minus_intro;
  holds_minus_left : row_minus_left;
  holds_minus_right : row_minus_right;
  holds_interval_elim : row_interval_elim;
  holds_product_intro : row_product_intro;
  holds_product_pairs : row_product_pairs;
  holds_product_left : row_product_left;
  holds_product_right : row_product_right;
  holds_domain_intro : row_domain_intro;
  holds_domain_elim : row_domain_elim;
  holds_range_intro : row_range_intro;
  holds_range_elim : row_range_elim;
  holds_image_intro : row_image_intro;
  holds_image_elim : row_image_elim;
  holds_converse_intro : row_converse_intro;
  holds_converse_pairs : row_converse_pairs;
  holds_converse_elim : row_converse_elim;
  holds_identity_intro : row_identity_intro;
  holds_identity_pairs : row_identity_pairs;
  holds_identity_elim : row_identity_elim;
  holds_compose_intro : row_compose_intro;
  holds_compose_pairs : row_compose_pairs;
  holds_compose_elim : row_compose_elim;
  holds_keep_domain_intro : row_keep_domain_intro;
  holds_keep_domain_pairs : row_keep_domain_pairs;
  holds_keep_domain_elim : row_keep_domain_elim;
  holds_drop_domain_intro : row_drop_domain_intro;
  holds_drop_domain_pairs : row_drop_domain_pairs;
  holds_drop_domain_elim : row_drop_domain_elim;
  holds_keep_range_intro : row_keep_range_intro;
  holds_keep_range_pairs : row_keep_range_pairs;
  holds_keep_range_elim : row_keep_range_elim;
  holds_drop_range_intro : row_drop_range_intro;
  holds_drop_range_pairs : row_drop_range_pairs;
  holds_drop_range_elim : row_drop_range_elim;
  holds_equal_below : row_equal_below;
  holds_interval_intro : row_interval_intro;
  holds_factor_left : row_factor_left;
  holds_factor_right : row_factor_right;
  holds_product_commutes : row_product_commutes;
  holds_same_signs : row_same_signs;
  holds_both_negative : row_both_negative;
  holds_opposite_signs : row_opposite_signs;
  holds_divide_positive : row_divide_positive;
  holds_divide_negative : row_divide_negative;
  holds_occurs_member : row_occurs_member;
  holds_occurs_bounds : row_occurs_bounds;
  holds_card_natural : row_card_natural;
  holds_card_single : row_card_single;
  holds_card_interval : row_card_interval;
  holds_card_no_interval : row_card_no_interval;
  holds_card_product : row_card_product;
  holds_card_identity : row_card_identity;
  holds_card_converse : row_card_converse;
  holds_card_domain : row_card_domain;
  holds_card_range : row_card_range;
  holds_card_function : row_card_function;
  holds_card_injection : row_card_injection;
  holds_card_image : row_card_image;
  holds_card_compose : row_card_compose;
  holds_card_relation : row_card_relation;
  holds_total_member : row_total_member;
  holds_total_positive : row_total_positive;
  holds_total_negative : row_total_negative;
  holds_total_union : row_total_union;
  holds_total_split : row_total_split;
  holds_total_subset : row_total_subset;
  holds_total_interval : row_total_interval;
  holds_rank_member : row_rank_member;
  holds_least_rank : row_least_rank;
  holds_greatest_rank : row_greatest_rank;
  holds_least_integer : row_least_integer;
  holds_greatest_integer : row_greatest_integer;
}.
