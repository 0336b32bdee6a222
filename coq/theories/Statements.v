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

Definition claim_seq (F : value) : Prop :=
  ((claim_pfun F) /\ ((domain F) = (interval 1 (card F)))).
#[export] Hint Unfold claim_seq Textbook.seq : claims.

Definition row_define_seq : Prop :=
  forall F : value, (is_set F) -> (Textbook.seq F <-> claim_seq F).

Definition claim_tclosure (R T : value) : Prop :=
  ((claim_rel R) /\ (T = (closure R))).
#[export] Hint Unfold claim_tclosure Textbook.tclosure : claims.

Definition row_define_tclosure : Prop :=
  forall R T : value, ((is_set R) /\ (is_set T)) -> (Textbook.tclosure R T <-> claim_tclosure R T).

Definition claim_total (R N : value) : Prop :=
  ((claim_rel R) /\ (~ (exists X Y : value, ((mem (vpair X Y) R) /\ (~ (is_integer Y))))) /\ (N = (vint (tally R)))).
#[export] Hint Unfold claim_total Textbook.total : claims.

Definition row_define_total : Prop :=
  forall R N : value, ((is_set R) /\ (is_integer N)) -> (Textbook.total R N <-> claim_total R N).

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

Definition row_induct_least : Prop :=
  forall X A : value, (((mem X A) /\ (is_integer X)) -> (exists M : value, (mem M A) /\ ((is_integer M) /\ (~ (mem (vint ((num M) - 1)) A)) /\ (forall Y : value, (mem Y A) -> ((~ (is_integer Y)) \/ ((num M) <= (num Y))))))).

Definition row_induct_greatest : Prop :=
  forall X A : value, (((mem X A) /\ (is_integer X)) -> (exists M : value, (mem M A) /\ ((is_integer M) /\ (~ (mem (vint ((num M) + 1)) A)) /\ (forall Y : value, (mem Y A) -> ((~ (is_integer Y)) \/ ((num Y) <= (num M))))))).

Definition row_induct_up : Prop :=
  forall X A Y : value, (((mem X A) /\ (~ (mem Y A)) /\ (is_integer X) /\ (is_integer Y) /\ ((num X) < (num Y))) -> (exists M : value, (mem M A) /\ ((is_integer M) /\ ((num X) <= (num M)) /\ ((num M) < (num Y)) /\ (~ (mem (vint ((num M) + 1)) A))))).

Definition row_induct_down : Prop :=
  forall X A Y : value, (((mem X A) /\ (~ (mem Y A)) /\ (is_integer X) /\ (is_integer Y) /\ ((num Y) < (num X))) -> (exists M : value, (mem M A) /\ ((is_integer M) /\ ((num Y) < (num M)) /\ ((num M) <= (num X)) /\ (~ (mem (vint ((num M) - 1)) A))))).

Definition row_minimal_below : Prop :=
  forall X A R : value, ((mem X A) -> ((exists U V W : value, ((mem (vpair U V) R) /\ (mem (vpair V W) R) /\ (mem U A) /\ (mem V A) /\ (mem W A) /\ (~ (mem (vpair U W) R)))) \/ (exists M : value, (mem M A) /\ (((M = X) \/ (mem (vpair M X) R)) /\ (~ (exists Y : value, ((mem (vpair Y M) R) /\ (mem Y A) /\ (~ (mem (vpair M Y) R))))))))).

Definition row_maximal_above : Prop :=
  forall X A R : value, ((mem X A) -> ((exists U V W : value, ((mem (vpair U V) R) /\ (mem (vpair V W) R) /\ (mem U A) /\ (mem V A) /\ (mem W A) /\ (~ (mem (vpair U W) R)))) \/ (exists M : value, (mem M A) /\ (((M = X) \/ (mem (vpair X M) R)) /\ (~ (exists Y : value, ((mem (vpair M Y) R) /\ (mem Y A) /\ (~ (mem (vpair Y M) R))))))))).

Definition row_closure_edge : Prop :=
  forall X Y R : value, ((mem (vpair X Y) R) -> (mem (vpair X Y) (closure R))).

Definition row_closure_join : Prop :=
  forall X Y R Z : value, (((mem (vpair X Y) (closure R)) /\ (mem (vpair Y Z) (closure R))) -> (mem (vpair X Z) (closure R))).

Definition row_closure_pairs : Prop :=
  forall Z R : value, ((mem Z (closure R)) -> (is_pair Z)).

Definition row_closure_leaves : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) (closure R)) /\ (~ (mem Y A))) -> (exists U V : value, ((mem (vpair U V) R) /\ (~ (mem V A)) /\ ((U = X) \/ ((mem U A) /\ (mem (vpair X U) (closure R)))) /\ ((V = Y) \/ (mem (vpair V Y) (closure R)))))).

Definition row_closure_enters : Prop :=
  forall X Y R A : value, (((mem (vpair X Y) (closure R)) /\ (~ (mem X A))) -> (exists U V : value, ((mem (vpair U V) R) /\ (~ (mem U A)) /\ ((V = Y) \/ ((mem V A) /\ (mem (vpair V Y) (closure R)))) /\ ((U = X) \/ (mem (vpair X U) (closure R)))))).

Definition row_closure_first_new : Prop :=
  forall X Y R S : value, (((mem (vpair X Y) (closure R)) /\ (~ (mem (vpair X Y) (closure S)))) -> (exists U V : value, ((mem (vpair U V) R) /\ (~ (mem (vpair U V) (closure S))) /\ ((U = X) \/ (mem (vpair X U) (closure S))) /\ ((V = Y) \/ (mem (vpair V Y) (closure R)))))).

Definition row_closure_last_new : Prop :=
  forall X Y R S : value, (((mem (vpair X Y) (closure R)) /\ (~ (mem (vpair X Y) (closure S)))) -> (exists U V : value, ((mem (vpair U V) R) /\ (~ (mem (vpair U V) (closure S))) /\ ((V = Y) \/ (mem (vpair V Y) (closure S))) /\ ((U = X) \/ (mem (vpair X U) (closure R)))))).

Definition row_tally_member : Prop :=
  forall X Y R : value, ((mem (vpair X Y) R) -> ((tally R) = ((num Y) + (tally (minus R (insert (vpair X Y) empty)))))).

Definition row_tally_new : Prop :=
  forall X Y R : value, ((~ (mem (vpair X Y) R)) -> ((tally (insert (vpair X Y) R)) = ((num Y) + (tally R)))).

Definition row_tally_old : Prop :=
  forall Z R : value, ((mem Z R) -> ((tally (insert Z R)) = (tally R))).

Definition row_tally_positive : Prop :=
  forall R : value, ((0 < (tally R)) -> (exists X Y : value, ((mem (vpair X Y) R) /\ (0 < (num Y))))).

Definition row_tally_negative : Prop :=
  forall R : value, (((tally R) < 0) -> (exists X Y : value, ((mem (vpair X Y) R) /\ ((num Y) < 0)))).

Definition row_tally_union : Prop :=
  forall R S : value, (True -> (((tally (union R S)) + (tally (inter R S))) = ((tally R) + (tally S)))).

Definition row_tally_split : Prop :=
  forall R S : value, (True -> ((tally R) = ((tally (inter R S)) + (tally (minus R S))))).

Definition row_tally_compare : Prop :=
  forall R S : value, (True -> (((tally R) + (tally (minus S R))) = ((tally S) + (tally (minus R S))))).

Definition row_tally_by_domain : Prop :=
  forall R A : value, (True -> ((tally R) = ((tally (keep_domain A R)) + (tally (drop_domain A R))))).

Definition row_tally_by_range : Prop :=
  forall R A : value, (True -> ((tally R) = ((tally (keep_range R A)) + (tally (drop_range R A))))).

Definition row_tally_above : Prop :=
  forall R K : value, (((claim_rel R) /\ (((num K) * (card R)) < (tally R))) -> (exists X Y : value, ((mem (vpair X Y) R) /\ ((num K) < (num Y))))).

Definition row_tally_below : Prop :=
  forall R K : value, (((claim_rel R) /\ ((tally R) < ((num K) * (card R)))) -> (exists X Y : value, ((mem (vpair X Y) R) /\ ((num Y) < (num K))))).

Definition row_tally_pointwise : Prop :=
  forall F G : value, (((claim_pfun F) /\ (claim_pfun G) /\ ((domain F) = (domain G)) /\ ((tally G) < (tally F))) -> (exists X Y Z : value, ((mem (vpair X Y) F) /\ (mem (vpair X Z) G) /\ ((num Z) < (num Y))))).

Definition row_card_pigeons : Prop :=
  forall B A R : value, (((card B) < (card A)) -> ((exists X : value, (mem X A) /\ (~ (exists Y : value, ((mem (vpair X Y) R) /\ (mem Y B))))) \/ (exists X Y Z : value, ((mem (vpair X Y) R) /\ (mem (vpair Z Y) R) /\ (mem X A) /\ (mem Z A) /\ (mem Y B) /\ (X <> Z))))).

Definition row_card_pigeons_back : Prop :=
  forall B A R : value, (((card B) < (card A)) -> ((exists X : value, (mem X A) /\ (~ (exists Y : value, ((mem (vpair Y X) R) /\ (mem Y B))))) \/ (exists X Y Z : value, ((mem (vpair Y X) R) /\ (mem (vpair Y Z) R) /\ (mem X A) /\ (mem Z A) /\ (mem Y B) /\ (X <> Z))))).

Definition row_card_gap : Prop :=
  forall F : value, ((~ (claim_seq F)) -> ((~ (claim_pfun F)) \/ (exists X Y : value, ((mem (vpair X Y) F) /\ ((~ (is_integer X)) \/ ((num X) < 1) \/ ((1 < (num X)) /\ (~ (mem (vint ((num X) - 1)) (domain F))))))))).

Definition row_card_new : Prop :=
  forall X A : value, ((~ (mem X A)) -> ((card (insert X A)) = ((card A) + 1))).

Definition row_expand_left : Prop :=
  forall X K U V Y : value, (((num X) = (((num K) * (num U)) + (num V))) -> (((num X) * (num Y)) = (((num K) * ((num U) * (num Y))) + ((num V) * (num Y))))).

Definition row_expand_right : Prop :=
  forall Y K U V X : value, (((num Y) = (((num K) * (num U)) + (num V))) -> (((num X) * (num Y)) = (((num K) * ((num X) * (num U))) + ((num X) * (num V))))).

Definition row_product_associates : Prop :=
  forall X Y Z : value, (True -> ((((num X) * (num Y)) * (num Z)) = ((num X) * ((num Y) * (num Z))))).

Definition row_product_swaps : Prop :=
  forall X Y Z : value, (True -> (((num X) * ((num Y) * (num Z))) = ((num Y) * ((num X) * (num Z))))).

Definition row_square_bound : Prop :=
  forall X : value, (True -> (((num X) <= ((num X) * (num X))) /\ ((0 - (num X)) <= ((num X) * (num X))))).

Definition row_unify_empty : Prop :=
  forall X A : value, (((insert X A) = empty) <-> False).

Definition row_unify_sets : Prop :=
  forall A B X Y : value, ((is_set A) /\ (is_set B)) -> (((insert X A) = (insert Y B)) <-> (((X = Y) /\ (A = B)) \/ ((X = Y) /\ ((insert X A) = B)) \/ ((X = Y) /\ (A = (insert Y B))) \/ (exists N : value, ((is_set N) /\ (A = (insert Y N)) /\ ((insert X N) = B))))).

Definition row_unify_known : Prop :=
  forall A B X : value, ((is_set A) /\ (is_set B)) -> (((insert X A) = B) <-> ((mem X B) /\ ((A = (minus B (insert X empty))) \/ (A = B)))).

Definition row_unify_subsets : Prop :=
  forall A B : value, ((is_set A) /\ (is_set B)) -> ((A = B) <-> ((claim_subset A B) /\ (claim_subset B A))).

Definition row_member_empty : Prop :=
  forall X : value, ((mem X empty) <-> False).

Definition row_member_some : Prop :=
  forall A : value, (is_set A) -> ((exists X : value, (mem X A)) <-> (A <> empty)).

Definition row_member_variable : Prop :=
  forall X A : value, ((mem X A) <-> (exists N : value, ((is_set N) /\ (A = (insert X N)) /\ (~ (mem X N))))).

Definition row_member_interval : Prop :=
  forall X K M : value, ((mem X (interval (num K) (num M))) <-> ((is_integer X) /\ ((num K) <= (num X)) /\ ((num X) <= (num M)))).

Definition row_member_first : Prop :=
  forall K X M : value, (is_integer K) -> ((mem X (interval (num K) (num M))) <-> (((X = K) /\ ((num K) <= (num M))) \/ (mem X (interval ((num K) + 1) (num M))))).

Definition row_member_product : Prop :=
  forall Z A B : value, ((mem Z (cp A B)) <-> (exists X Y : value, ((Z = (vpair X Y)) /\ (mem X A) /\ (mem Y B)))).

Definition row_member_pair : Prop :=
  forall X Y A B : value, ((mem (vpair X Y) (cp A B)) <-> ((mem X A) /\ (mem Y B))).

Definition row_member_union : Prop :=
  forall X A B : value, ((mem X (union A B)) <-> ((mem X A) \/ (mem X B))).

Definition row_subset_empty : Prop :=
  forall A : value, ((claim_subset empty A) <-> True).

Definition row_subset_self : Prop :=
  forall A : value, ((claim_subset A A) <-> True).

Definition row_subset_listed : Prop :=
  forall X A B : value, ((claim_subset (insert X A) B) <-> ((mem X B) /\ (claim_subset A B))).

Definition row_subset_of_empty : Prop :=
  forall A : value, (is_set A) -> ((claim_subset A empty) <-> (A = empty)).

Definition row_subset_of_listed : Prop :=
  forall A X B : value, ((claim_subset A (insert X B)) <-> (((~ (mem X A)) /\ (claim_subset A B)) \/ (exists N : value, ((is_set N) /\ (A = (insert X N)) /\ (~ (mem X N)) /\ (claim_subset N B))))).

Definition row_subset_intervals : Prop :=
  forall K M I J : value, ((claim_subset (interval (num K) (num M)) (interval (num I) (num J))) <-> (((num M) < (num K)) \/ (((num K) <= (num M)) /\ ((num I) <= (num K)) /\ ((num M) <= (num J))))).

Definition row_subset_limits : Prop :=
  forall K M A : value, ((is_integer K) /\ (is_integer M)) -> ((claim_subset (interval (num K) (num M)) A) <-> (((num M) < (num K)) \/ (((num K) <= (num M)) /\ (exists I J : value, ((mem I A) /\ (mem J A) /\ (I = K) /\ (J = M) /\ (claim_subset (interval (num I) (num J)) A)))))).

Definition row_un_swap : Prop :=
  forall A B C : value, ((claim_un A B C) <-> (claim_un B A C)).

Definition row_un_nothing : Prop :=
  forall B C : value, (is_set B) -> ((claim_un empty B C) <-> (C = B)).

Definition row_un_twice : Prop :=
  forall A C : value, (is_set A) -> ((claim_un A A C) <-> (C = A)).

Definition row_un_absorbed : Prop :=
  forall B A : value, (is_set B) -> ((claim_un A B B) <-> (claim_subset A B)).

Definition row_un_empty : Prop :=
  forall A B : value, ((is_set A) /\ (is_set B)) -> ((claim_un A B empty) <-> ((A = empty) /\ (B = empty))).

Definition row_un_listed : Prop :=
  forall C A B X : value, (is_set C) -> ((claim_un A B (insert X C)) <-> (((mem X C) /\ (claim_un A B C)) \/ (exists N : value, ((~ (mem X C)) /\ (~ (mem X B)) /\ (is_set N) /\ (A = (insert X N)) /\ (~ (mem X N)) /\ (claim_un N B C))) \/ (exists N : value, ((~ (mem X C)) /\ (~ (mem X A)) /\ (is_set N) /\ (B = (insert X N)) /\ (~ (mem X N)) /\ (claim_un A N C))) \/ (exists N P : value, ((~ (mem X C)) /\ (is_set N) /\ (is_set P) /\ (A = (insert X N)) /\ (~ (mem X N)) /\ (B = (insert X P)) /\ (~ (mem X P)) /\ (claim_un N P C))))).

Definition row_un_add : Prop :=
  forall X A B C : value, ((claim_un (insert X A) B C) <-> (exists N : value, ((is_set N) /\ (claim_un A B N) /\ (C = (insert X N))))).

Definition row_un_members : Prop :=
  forall C A B : value, (is_set C) -> ((claim_un A B C) <-> ((claim_subset A C) /\ (claim_subset B C) /\ (forall X : value, (mem X C) -> ((mem X A) \/ (mem X B))))).

Definition row_un_interval : Prop :=
  forall A B K M : value, ((claim_un A B (interval (num K) (num M))) <-> ((((num M) < (num K)) /\ (claim_un A B empty)) \/ (((num K) <= (num M)) /\ (exists N : value, ((is_set N) /\ (claim_un A B N) /\ (claim_subset N (interval (num K) (num M))) /\ (claim_size N (vint (((num M) - (num K)) + 1)))))))).

Definition row_disj_swap : Prop :=
  forall A B : value, ((claim_disj A B) <-> (claim_disj B A)).

Definition row_disj_empty : Prop :=
  forall A : value, ((claim_disj empty A) <-> True).

Definition row_disj_listed : Prop :=
  forall X A B : value, ((claim_disj (insert X A) B) <-> ((~ (mem X B)) /\ (claim_disj A B))).

Definition row_disj_self : Prop :=
  forall A : value, (is_set A) -> ((claim_disj A A) <-> (A = empty)).

Definition row_disj_intervals : Prop :=
  forall K M I J : value, ((claim_disj (interval (num K) (num M)) (interval (num I) (num J))) <-> (((num M) < (num K)) \/ ((num J) < (num I)) \/ (((num K) <= (num M)) /\ ((num I) <= (num J)) /\ (((num M) < (num I)) \/ ((num J) < (num K)))))).

Definition row_size_empty : Prop :=
  forall N : value, ((claim_size empty N) <-> (N = (vint 0))).

Definition row_size_zero : Prop :=
  forall A : value, (is_set A) -> ((claim_size A (vint 0)) <-> (A = empty)).

Definition row_size_listed : Prop :=
  forall N X A : value, (is_integer N) -> ((claim_size (insert X A) N) <-> (((~ (mem X A)) /\ (claim_size A (vint ((num N) - 1)))) \/ ((mem X A) /\ (claim_size A N)))).

Definition row_size_interval : Prop :=
  forall K M N : value, ((claim_size (interval (num K) (num M)) N) <-> ((((num M) < (num K)) /\ (N = (vint 0))) \/ (((num K) <= (num M)) /\ (N = (vint (((num M) - (num K)) + 1)))))).

Definition row_interval_empty : Prop :=
  forall K M : value, (((interval (num K) (num M)) = empty) <-> ((num M) < (num K))).

Definition row_interval_listed : Prop :=
  forall K M X A : value, (((interval (num K) (num M)) = (insert X A)) <-> ((claim_subset (insert X A) (interval (num K) (num M))) /\ (claim_size (insert X A) (vint (((num M) - (num K)) + 1))))).

Definition row_interval_equal : Prop :=
  forall K M I J : value, ((is_integer K) /\ (is_integer M) /\ (is_integer I) /\ (is_integer J)) -> (((interval (num K) (num M)) = (interval (num I) (num J))) <-> ((((num K) <= (num M)) /\ (K = I) /\ (M = J)) \/ (((num M) < (num K)) /\ ((num J) < (num I))))).

Definition row_add_left : Prop :=
  forall X Z Y : value, ((is_integer X) /\ (is_integer Z)) -> (((vint ((num X) + (num Y))) = Z) <-> (X = (vint ((num Z) - (num Y))))).

Definition row_add_right : Prop :=
  forall Y Z X : value, ((is_integer Y) /\ (is_integer Z)) -> (((vint ((num X) + (num Y))) = Z) <-> (Y = (vint ((num Z) - (num X))))).

Definition row_sub_left : Prop :=
  forall X Z Y : value, ((is_integer X) /\ (is_integer Z)) -> (((vint ((num X) - (num Y))) = Z) <-> (X = (vint ((num Z) + (num Y))))).

Definition row_sub_right : Prop :=
  forall Y Z X : value, ((is_integer Y) /\ (is_integer Z)) -> (((vint ((num X) - (num Y))) = Z) <-> (Y = (vint ((num X) - (num Z))))).

Definition row_un_limits : Prop :=
  forall K M B C : value, ((is_integer K) /\ (is_integer M)) -> ((claim_un (interval (num K) (num M)) B C) <-> ((((num M) < (num K)) /\ (claim_un empty B C)) \/ (((num K) <= (num M)) /\ (exists I J : value, ((mem I C) /\ (mem J C) /\ (I = K) /\ (J = M) /\ (claim_un (interval (num I) (num J)) B C)))))).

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
  holds_define_seq : row_define_seq;
  holds_define_tclosure : row_define_tclosure;
  holds_define_total : row_define_total;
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
  holds_induct_least : row_induct_least;
  holds_induct_greatest : row_induct_greatest;
  holds_induct_up : row_induct_up;
  holds_induct_down : row_induct_down;
  holds_minimal_below : row_minimal_below;
  holds_maximal_above : row_maximal_above;
  holds_closure_edge : row_closure_edge;
  holds_closure_join : row_closure_join;
  holds_closure_pairs : row_closure_pairs;
  holds_closure_leaves : row_closure_leaves;
  holds_closure_enters : row_closure_enters;
  holds_closure_first_new : row_closure_first_new;
  holds_closure_last_new : row_closure_last_new;
  holds_tally_member : row_tally_member;
  holds_tally_new : row_tally_new;
  holds_tally_old : row_tally_old;
  holds_tally_positive : row_tally_positive;
  holds_tally_negative : row_tally_negative;
  holds_tally_union : row_tally_union;
  holds_tally_split : row_tally_split;
  holds_tally_compare : row_tally_compare;
  holds_tally_by_domain : row_tally_by_domain;
  holds_tally_by_range : row_tally_by_range;
  holds_tally_above : row_tally_above;
  holds_tally_below : row_tally_below;
  holds_tally_pointwise : row_tally_pointwise;
  holds_card_pigeons : row_card_pigeons;
  holds_card_pigeons_back : row_card_pigeons_back;
  holds_card_gap : row_card_gap;
  holds_card_new : row_card_new;
  holds_expand_left : row_expand_left;
  holds_expand_right : row_expand_right;
  holds_product_associates : row_product_associates;
  holds_product_swaps : row_product_swaps;
  holds_square_bound : row_square_bound;
  holds_unify_empty : row_unify_empty;
  holds_unify_sets : row_unify_sets;
  holds_unify_known : row_unify_known;
  holds_unify_subsets : row_unify_subsets;
  holds_member_empty : row_member_empty;
  holds_member_some : row_member_some;
  holds_member_variable : row_member_variable;
  holds_member_interval : row_member_interval;
  holds_member_first : row_member_first;
  holds_member_product : row_member_product;
  holds_member_pair : row_member_pair;
  holds_member_union : row_member_union;
  holds_subset_empty : row_subset_empty;
  holds_subset_self : row_subset_self;
  holds_subset_listed : row_subset_listed;
  holds_subset_of_empty : row_subset_of_empty;
  holds_subset_of_listed : row_subset_of_listed;
  holds_subset_intervals : row_subset_intervals;
  holds_subset_limits : row_subset_limits;
  holds_un_swap : row_un_swap;
  holds_un_nothing : row_un_nothing;
  holds_un_twice : row_un_twice;
  holds_un_absorbed : row_un_absorbed;
  holds_un_empty : row_un_empty;
  holds_un_listed : row_un_listed;
  holds_un_add : row_un_add;
  holds_un_members : row_un_members;
  holds_un_interval : row_un_interval;
  holds_disj_swap : row_disj_swap;
  holds_disj_empty : row_disj_empty;
  holds_disj_listed : row_disj_listed;
  holds_disj_self : row_disj_self;
  holds_disj_intervals : row_disj_intervals;
  holds_size_empty : row_size_empty;
  holds_size_zero : row_size_zero;
  holds_size_listed : row_size_listed;
  holds_size_interval : row_size_interval;
  holds_interval_empty : row_interval_empty;
  holds_interval_listed : row_interval_listed;
  holds_interval_equal : row_interval_equal;
  holds_add_left : row_add_left;
  holds_add_right : row_add_right;
  holds_sub_left : row_sub_left;
  holds_sub_right : row_sub_right;
  holds_un_limits : row_un_limits;
}.
