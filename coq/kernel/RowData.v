(** Generated from checker/rules.slog by `cargo run -p setcert-coq`. Do not edit. *)

From Setcert Require Export RowLanguage.
Local Open Scope string_scope.

Definition claim_bodies : list (string * (nat * row_formula)) := [
  ("subset", (2%nat, (RForeach (RTest TIn [bound 0; bound 1]) (RTest TIn [bound 0; bound 2]))));
  ("ssubset", (2%nat, (RAnd (RTest (TClaim "subset") [bound 0; bound 1]) (RNot (RTest (TClaim "subset") [bound 1; bound 0])))));
  ("disj", (2%nat, (RForeach (RTest TIn [bound 0; bound 1]) (RNot (RTest TIn [bound 0; bound 2])))));
  ("un", (3%nat, (RTest TEq [bound 2; KSet SUnion @ [bound 0; bound 1]])));
  ("inters", (3%nat, (RTest TEq [bound 2; KSet SInter @ [bound 0; bound 1]])));
  ("diff", (3%nat, (RTest TEq [bound 2; KSet SMinus @ [bound 0; bound 1]])));
  ("sdiff", (3%nat, (RTest TEq [bound 2; KSet SUnion @ [KSet SMinus @ [bound 0; bound 1]; KSet SMinus @ [bound 1; bound 0]]])));
  ("size", (2%nat, (RTest TEq [bound 1; KNum ZCard @ [bound 0]])));
  ("smin", (2%nat, (RAnd (RTest TIn [bound 1; bound 0]) (RForeach (RTest TIn [bound 0; bound 1]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest TLe [bound 2; bound 0]))))));
  ("smax", (2%nat, (RAnd (RTest TIn [bound 1; bound 0]) (RForeach (RTest TIn [bound 0; bound 1]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest TLe [bound 0; bound 2]))))));
  ("sum", (2%nat, (RAnd (RTest TEq [bound 1; KNum ZTotal @ [bound 0]]) (RForeach (RTest TIn [bound 0; bound 1]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest TLe [number (0); bound 0]))))));
  ("rel", (1%nat, (RForeach (RTest TIn [bound 0; bound 1]) (RTest TPair [bound 0]))));
  ("pfun", (1%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RNot (RExists 3 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 3]) (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 2; nil_node]]; bound 3]) (RNot (RTest TEq [bound 1; bound 2])))))))));
  ("dom", (2%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 1; KSet SDomain @ [bound 0]]))));
  ("ran", (2%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 1; KSet SRange @ [bound 0]]))));
  ("inv", (2%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 1; KSet SConverse @ [bound 0]]))));
  ("id", (2%nat, (RTest TEq [bound 1; KSet SIdentity @ [bound 0]])));
  ("comp", (3%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RAnd (RTest (TClaim "rel") [bound 1]) (RTest TEq [bound 2; KSet SCompose @ [bound 0; bound 1]])))));
  ("dres", (3%nat, (RAnd (RTest (TClaim "rel") [bound 1]) (RTest TEq [bound 2; KSet SKeepDomain @ [bound 0; bound 1]]))));
  ("dares", (3%nat, (RAnd (RTest (TClaim "rel") [bound 1]) (RTest TEq [bound 2; KSet SDropDomain @ [bound 0; bound 1]]))));
  ("rres", (3%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 2; KSet SKeepRange @ [bound 0; bound 1]]))));
  ("rares", (3%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 2; KSet SDropRange @ [bound 0; bound 1]]))));
  ("rimg", (3%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 2; KSet SImage @ [bound 0; bound 1]]))));
  ("oplus", (3%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RAnd (RTest (TClaim "rel") [bound 1]) (RTest TEq [bound 2; KSet SUnion @ [KSet SDropDomain @ [KSet SDomain @ [bound 1]; bound 0]; bound 1]])))));
  ("apply", (3%nat, (RAnd (RTest (TClaim "pfun") [bound 0]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 2; nil_node]]; bound 0]))));
  ("applyTo", (3%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 2; nil_node]]; bound 0]) (RNot (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 2; KTree Cons @ [bound 0; nil_node]]; bound 1]) (RNot (RTest TEq [bound 0; bound 3])))))))));
  ("dompf", (2%nat, (RAnd (RTest (TClaim "pfun") [bound 0]) (RTest TEq [bound 1; KSet SDomain @ [bound 0]]))));
  ("comppf", (3%nat, (RAnd (RTest (TClaim "pfun") [bound 0]) (RAnd (RTest (TClaim "pfun") [bound 1]) (RTest TEq [bound 2; KSet SCompose @ [bound 0; bound 1]])))));
  ("drespf", (3%nat, (RAnd (RTest (TClaim "pfun") [bound 1]) (RTest TEq [bound 2; KSet SKeepDomain @ [bound 0; bound 1]]))));
  ("arr", (2%nat, (RAnd (RLess (number (0)) (bound 1)) (RAnd (RTest (TClaim "pfun") [bound 0]) (RTest TEq [KSet SDomain @ [bound 0]; KSet SInterval @ [number (1); bound 1]])))));
  ("seq", (1%nat, (RAnd (RTest (TClaim "pfun") [bound 0]) (RTest TEq [KSet SDomain @ [bound 0]; KSet SInterval @ [number (1); KNum ZCard @ [bound 0]]]))));
  ("tclosure", (2%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RTest TEq [bound 1; KSet SClosure @ [bound 0]]))));
  ("total", (2%nat, (RAnd (RTest (TClaim "rel") [bound 0]) (RAnd (RNot (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RNot (RTest (TIs IsInteger) [bound 1]))))) (RTest TEq [bound 1; KNum ZTally @ [bound 0]])))))].

Definition rows : list (string * row) := [
  ("pair_parts", Row 1 true RTrue
    (RTest TPair [bound 0])
    (RExists 2 (RTest TEq [bound 2; KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]])));
  ("member_of_set", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RTest (TIs IsSet) [bound 1]));
  ("set_not_integer", Row 1 false RTrue
    (RTest (TIs IsSet) [bound 0])
    (RNot (RTest (TIs IsInteger) [bound 0])));
  ("set_not_string", Row 1 false RTrue
    (RTest (TIs IsSet) [bound 0])
    (RNot (RTest (TIs IsString) [bound 0])));
  ("string_not_integer", Row 1 false RTrue
    (RTest (TIs IsString) [bound 0])
    (RNot (RTest (TIs IsInteger) [bound 0])));
  ("extensionality", Row 2 false RTrue
    (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest (TIs IsSet) [bound 1]) (RNot (RTest TEq [bound 0; bound 1]))))
    (ROr (RNot (RTest (TClaim "subset") [bound 0; bound 1])) (RNot (RTest (TClaim "subset") [bound 1; bound 0]))));
  ("integers_equal", Row 2 false RTrue
    (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest (TIs IsInteger) [bound 1]) (RAnd (RTest TLe [bound 0; bound 1]) (RTest TLe [bound 1; bound 0]))))
    (RTest TEq [bound 0; bound 1]));
  ("empty_elim", Row 1 false RTrue
    (RTest TIn [bound 0; empty_node])
    RFalse);
  ("union_left", Row 3 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RTest TIn [bound 0; KSet SUnion @ [bound 1; bound 2]]));
  ("union_right", Row 3 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RTest TIn [bound 0; KSet SUnion @ [bound 2; bound 1]]));
  ("union_elim", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SUnion @ [bound 1; bound 2]])
    (ROr (RTest TIn [bound 0; bound 1]) (RTest TIn [bound 0; bound 2])));
  ("inter_intro", Row 3 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RTest TIn [bound 0; bound 2]))
    (RTest TIn [bound 0; KSet SInter @ [bound 1; bound 2]]));
  ("inter_left", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SInter @ [bound 1; bound 2]])
    (RTest TIn [bound 0; bound 1]));
  ("inter_right", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SInter @ [bound 1; bound 2]])
    (RTest TIn [bound 0; bound 2]));
  ("minus_intro", Row 3 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RNot (RTest TIn [bound 0; bound 2])))
    (RTest TIn [bound 0; KSet SMinus @ [bound 1; bound 2]]));
  ("minus_left", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SMinus @ [bound 1; bound 2]])
    (RTest TIn [bound 0; bound 1]));
  ("minus_right", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SMinus @ [bound 1; bound 2]])
    (RNot (RTest TIn [bound 0; bound 2])));
  ("interval_elim", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SInterval @ [bound 1; bound 2]])
    (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest TLe [bound 1; bound 0]) (RTest TLe [bound 0; bound 2]))));
  ("product_intro", Row 4 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RTest TIn [bound 2; bound 3]))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 2; nil_node]]; KSet SProduct @ [bound 1; bound 3]]));
  ("product_pairs", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SProduct @ [bound 1; bound 2]])
    (RTest TPair [bound 0]));
  ("product_left", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SProduct @ [bound 2; bound 3]])
    (RTest TIn [bound 0; bound 2]));
  ("product_right", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SProduct @ [bound 2; bound 3]])
    (RTest TIn [bound 1; bound 3]));
  ("domain_intro", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2])
    (RTest TIn [bound 0; KSet SDomain @ [bound 2]]));
  ("domain_elim", Row 2 false RTrue
    (RTest TIn [bound 0; KSet SDomain @ [bound 1]])
    (RExists 1 (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 2])));
  ("range_intro", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2])
    (RTest TIn [bound 1; KSet SRange @ [bound 2]]));
  ("range_elim", Row 2 false RTrue
    (RTest TIn [bound 0; KSet SRange @ [bound 1]])
    (RExists 1 (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2])));
  ("image_intro", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RTest TIn [bound 0; bound 3]))
    (RTest TIn [bound 1; KSet SImage @ [bound 2; bound 3]]));
  ("image_elim", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SImage @ [bound 1; bound 2]])
    (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RTest TIn [bound 0; bound 3]))));
  ("converse_intro", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2])
    (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; KSet SConverse @ [bound 2]]));
  ("converse_pairs", Row 2 false RTrue
    (RTest TIn [bound 0; KSet SConverse @ [bound 1]])
    (RTest TPair [bound 0]));
  ("converse_elim", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SConverse @ [bound 2]])
    (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 2]));
  ("identity_intro", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 0; nil_node]]; KSet SIdentity @ [bound 1]]));
  ("identity_pairs", Row 2 false RTrue
    (RTest TIn [bound 0; KSet SIdentity @ [bound 1]])
    (RTest TPair [bound 0]));
  ("identity_elim", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SIdentity @ [bound 2]])
    (RAnd (RTest TEq [bound 0; bound 1]) (RTest TIn [bound 0; bound 2])));
  ("compose_intro", Row 5 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 3; nil_node]]; bound 4]))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 3; nil_node]]; KSet SCompose @ [bound 2; bound 4]]));
  ("compose_pairs", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SCompose @ [bound 1; bound 2]])
    (RTest TPair [bound 0]));
  ("compose_elim", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SCompose @ [bound 2; bound 3]])
    (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 3]) (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 2; nil_node]]; bound 4]))));
  ("keep_domain_intro", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RTest TIn [bound 0; bound 3]))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SKeepDomain @ [bound 3; bound 2]]));
  ("keep_domain_pairs", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SKeepDomain @ [bound 1; bound 2]])
    (RTest TPair [bound 0]));
  ("keep_domain_elim", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SKeepDomain @ [bound 2; bound 3]])
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 3]) (RTest TIn [bound 0; bound 2])));
  ("drop_domain_intro", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RNot (RTest TIn [bound 0; bound 3])))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SDropDomain @ [bound 3; bound 2]]));
  ("drop_domain_pairs", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SDropDomain @ [bound 1; bound 2]])
    (RTest TPair [bound 0]));
  ("drop_domain_elim", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SDropDomain @ [bound 2; bound 3]])
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 3]) (RNot (RTest TIn [bound 0; bound 2]))));
  ("keep_range_intro", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RTest TIn [bound 1; bound 3]))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SKeepRange @ [bound 2; bound 3]]));
  ("keep_range_pairs", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SKeepRange @ [bound 1; bound 2]])
    (RTest TPair [bound 0]));
  ("keep_range_elim", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SKeepRange @ [bound 2; bound 3]])
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RTest TIn [bound 1; bound 3])));
  ("drop_range_intro", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RNot (RTest TIn [bound 1; bound 3])))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SDropRange @ [bound 2; bound 3]]));
  ("drop_range_pairs", Row 3 false RTrue
    (RTest TIn [bound 0; KSet SDropRange @ [bound 1; bound 2]])
    (RTest TPair [bound 0]));
  ("drop_range_elim", Row 4 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SDropRange @ [bound 2; bound 3]])
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RNot (RTest TIn [bound 1; bound 3]))));
  ("equal_below", Row 2 false RTrue
    (RTest TEq [bound 0; bound 1])
    (RTest TLe [bound 0; bound 1]));
  ("interval_intro", Row 3 false RTrue
    (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest TLe [bound 1; bound 0]) (RTest TLe [bound 0; bound 2])))
    (RTest TIn [bound 0; KSet SInterval @ [bound 1; bound 2]]));
  ("factor_left", Row 3 false RTrue
    (RSameNumber (bound 0) (bound 1))
    (RSameNumber (KNum ZMul @ [bound 0; bound 2]) (KNum ZMul @ [bound 1; bound 2])));
  ("factor_right", Row 3 false RTrue
    (RSameNumber (bound 0) (bound 1))
    (RSameNumber (KNum ZMul @ [bound 2; bound 0]) (KNum ZMul @ [bound 2; bound 1])));
  ("product_commutes", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZMul @ [bound 0; bound 1]) (KNum ZMul @ [bound 1; bound 0])));
  ("same_signs", Row 2 false RTrue
    (RAnd (RLess (number (0)) (bound 0)) (RLess (number (0)) (bound 1)))
    (RTest TLe [KNum ZSub @ [KNum ZAdd @ [bound 0; bound 1]; number (1)]; KNum ZMul @ [bound 0; bound 1]]));
  ("both_negative", Row 2 false RTrue
    (RAnd (RLess (bound 0) (number (0))) (RLess (bound 1) (number (0))))
    (RTest TLe [KNum ZSub @ [KNum ZSub @ [KNum ZSub @ [number (0); bound 0]; bound 1]; number (1)]; KNum ZMul @ [bound 0; bound 1]]));
  ("opposite_signs", Row 2 false RTrue
    (RAnd (RLess (number (0)) (bound 0)) (RLess (bound 1) (number (0))))
    (RTest TLe [KNum ZMul @ [bound 0; bound 1]; KNum ZAdd @ [KNum ZSub @ [bound 1; bound 0]; number (1)]]));
  ("divide_positive", Row 2 false RTrue
    (RLess (number (0)) (bound 0))
    (RAnd (RSameNumber (bound 1) (KNum ZAdd @ [KNum ZMul @ [bound 0; KNum ZDiv @ [bound 1; bound 0]]; KNum ZMod @ [bound 1; bound 0]])) (RAnd (RTest TLe [number (0); KNum ZMod @ [bound 1; bound 0]]) (RLess (KNum ZMod @ [bound 1; bound 0]) (bound 0)))));
  ("divide_negative", Row 2 false RTrue
    (RLess (bound 0) (number (0)))
    (RAnd (RSameNumber (bound 1) (KNum ZAdd @ [KNum ZMul @ [bound 0; KNum ZDiv @ [bound 1; bound 0]]; KNum ZMod @ [bound 1; bound 0]])) (RAnd (RLess (bound 0) (KNum ZMod @ [bound 1; bound 0])) (RTest TLe [KNum ZMod @ [bound 1; bound 0]; number (0)]))));
  ("occurs_member", Row 2 true RTrue
    (RTest TIn [bound 0; bound 1])
    (RLess (number (0)) (KNum ZOccurs @ [bound 0; bound 1])));
  ("occurs_bounds", Row 2 false RTrue
    RTrue
    (RAnd (RTest TLe [number (0); KNum ZOccurs @ [bound 0; bound 1]]) (RTest TLe [KNum ZOccurs @ [bound 0; bound 1]; number (1)])));
  ("card_natural", Row 1 false RTrue
    RTrue
    (RTest TLe [number (0); KNum ZCard @ [bound 0]]));
  ("card_single", Row 1 false RTrue
    RTrue
    (RSameNumber (KNum ZCard @ [KSet SListed @ ([bound 0] ++ [empty_node])]) (number (1))));
  ("card_interval", Row 2 false RTrue
    (RTest TLe [bound 0; bound 1])
    (RSameNumber (KNum ZCard @ [KSet SInterval @ [bound 0; bound 1]]) (KNum ZAdd @ [KNum ZSub @ [bound 1; bound 0]; number (1)])));
  ("card_no_interval", Row 2 false RTrue
    (RLess (bound 0) (bound 1))
    (RTest TLe [KNum ZCard @ [KSet SInterval @ [bound 1; bound 0]]; number (0)]));
  ("card_product", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZCard @ [KSet SProduct @ [bound 0; bound 1]]) (KNum ZMul @ [KNum ZCard @ [bound 0]; KNum ZCard @ [bound 1]])));
  ("card_identity", Row 1 false RTrue
    RTrue
    (RSameNumber (KNum ZCard @ [KSet SIdentity @ [bound 0]]) (KNum ZCard @ [bound 0])));
  ("card_converse", Row 1 false RTrue
    (RTest (TClaim "rel") [bound 0])
    (RSameNumber (KNum ZCard @ [KSet SConverse @ [bound 0]]) (KNum ZCard @ [bound 0])));
  ("card_domain", Row 1 false RTrue
    RTrue
    (RTest TLe [KNum ZCard @ [KSet SDomain @ [bound 0]]; KNum ZCard @ [bound 0]]));
  ("card_range", Row 1 false RTrue
    RTrue
    (RTest TLe [KNum ZCard @ [KSet SRange @ [bound 0]]; KNum ZCard @ [bound 0]]));
  ("card_function", Row 1 false RTrue
    (RTest (TClaim "pfun") [bound 0])
    (RTest TLe [KNum ZCard @ [bound 0]; KNum ZCard @ [KSet SDomain @ [bound 0]]]));
  ("card_injection", Row 1 false RTrue
    (RAnd (RTest (TClaim "rel") [bound 0]) (RTest (TClaim "pfun") [KSet SConverse @ [bound 0]]))
    (RTest TLe [KNum ZCard @ [bound 0]; KNum ZCard @ [KSet SRange @ [bound 0]]]));
  ("card_image", Row 2 false RTrue
    (RTest (TClaim "pfun") [bound 0])
    (RTest TLe [KNum ZCard @ [KSet SImage @ [bound 0; bound 1]]; KNum ZCard @ [bound 1]]));
  ("card_compose", Row 2 false RTrue
    (RTest (TClaim "pfun") [bound 0])
    (RTest TLe [KNum ZCard @ [KSet SCompose @ [bound 1; bound 0]]; KNum ZCard @ [bound 1]]));
  ("card_relation", Row 1 false RTrue
    (RTest (TClaim "rel") [bound 0])
    (RTest TLe [KNum ZCard @ [bound 0]; KNum ZMul @ [KNum ZCard @ [KSet SDomain @ [bound 0]]; KNum ZCard @ [KSet SRange @ [bound 0]]]]));
  ("total_member", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RSameNumber (KNum ZTotal @ [bound 1]) (KNum ZAdd @ [bound 0; KNum ZTotal @ [KSet SMinus @ [bound 1; KSet SListed @ ([bound 0] ++ [empty_node])]]])));
  ("total_positive", Row 1 false RTrue
    (RLess (number (0)) (KNum ZTotal @ [bound 0]))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 1]) (RLess (number (0)) (bound 0)))));
  ("total_negative", Row 1 false RTrue
    (RLess (KNum ZTotal @ [bound 0]) (number (0)))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 1]) (RLess (bound 0) (number (0))))));
  ("total_union", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZAdd @ [KNum ZTotal @ [KSet SUnion @ [bound 0; bound 1]]; KNum ZTotal @ [KSet SInter @ [bound 0; bound 1]]]) (KNum ZAdd @ [KNum ZTotal @ [bound 0]; KNum ZTotal @ [bound 1]])));
  ("total_split", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZTotal @ [bound 0]) (KNum ZAdd @ [KNum ZTotal @ [KSet SInter @ [bound 0; bound 1]]; KNum ZTotal @ [KSet SMinus @ [bound 0; bound 1]]])));
  ("total_subset", Row 2 false RTrue
    (RTest (TClaim "subset") [bound 0; bound 1])
    (RSameNumber (KNum ZTotal @ [bound 1]) (KNum ZAdd @ [KNum ZTotal @ [bound 0]; KNum ZTotal @ [KSet SMinus @ [bound 1; bound 0]]])));
  ("total_interval", Row 2 false RTrue
    (RTest TLe [bound 0; bound 1])
    (RSameNumber (KNum ZMul @ [number (2); KNum ZTotal @ [KSet SInterval @ [bound 0; bound 1]]]) (KNum ZMul @ [KNum ZAdd @ [bound 0; bound 1]; KNum ZAdd @ [KNum ZSub @ [bound 1; bound 0]; number (1)]])));
  ("rank_member", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RLess (KNum ZRank @ [bound 0]) (KNum ZRank @ [bound 1])));
  ("least_rank", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RForeach (RTest TIn [bound 0; bound 3]) (RTest TLe [KNum ZRank @ [bound 1]; KNum ZRank @ [bound 0]])))));
  ("greatest_rank", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RForeach (RTest TIn [bound 0; bound 3]) (RTest TLe [KNum ZRank @ [bound 0]; KNum ZRank @ [bound 1]])))));
  ("least_integer", Row 2 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RTest (TIs IsInteger) [bound 0]))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RForeach (RTest TIn [bound 0; bound 3]) (ROr (RNot (RTest (TIs IsInteger) [bound 0])) (RTest TLe [bound 1; bound 0])))))));
  ("greatest_integer", Row 2 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RTest (TIs IsInteger) [bound 0]))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RForeach (RTest TIn [bound 0; bound 3]) (ROr (RNot (RTest (TIs IsInteger) [bound 0])) (RTest TLe [bound 0; bound 1])))))));
  ("induct_least", Row 2 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RTest (TIs IsInteger) [bound 0]))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RNot (RTest TIn [KNum ZSub @ [bound 0; number (1)]; bound 2])) (RForeach (RTest TIn [bound 0; bound 3]) (ROr (RNot (RTest (TIs IsInteger) [bound 0])) (RTest TLe [bound 1; bound 0]))))))));
  ("induct_greatest", Row 2 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RTest (TIs IsInteger) [bound 0]))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RNot (RTest TIn [KNum ZAdd @ [bound 0; number (1)]; bound 2])) (RForeach (RTest TIn [bound 0; bound 3]) (ROr (RNot (RTest (TIs IsInteger) [bound 0])) (RTest TLe [bound 0; bound 1]))))))));
  ("induct_up", Row 3 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RAnd (RNot (RTest TIn [bound 2; bound 1])) (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest (TIs IsInteger) [bound 2]) (RLess (bound 0) (bound 2))))))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest TLe [bound 1; bound 0]) (RAnd (RLess (bound 0) (bound 3)) (RNot (RTest TIn [KNum ZAdd @ [bound 0; number (1)]; bound 2]))))))));
  ("induct_down", Row 3 false RTrue
    (RAnd (RTest TIn [bound 0; bound 1]) (RAnd (RNot (RTest TIn [bound 2; bound 1])) (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest (TIs IsInteger) [bound 2]) (RLess (bound 2) (bound 0))))))
    (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RLess (bound 3) (bound 0)) (RAnd (RTest TLe [bound 0; bound 1]) (RNot (RTest TIn [KNum ZSub @ [bound 0; number (1)]; bound 2]))))))));
  ("minimal_below", Row 3 false RTrue
    (RTest TIn [bound 0; bound 1])
    (ROr (RExists 3 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 5]) (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 2; nil_node]]; bound 5]) (RAnd (RTest TIn [bound 0; bound 4]) (RAnd (RTest TIn [bound 1; bound 4]) (RAnd (RTest TIn [bound 2; bound 4]) (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 2; nil_node]]; bound 5])))))))) (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (ROr (RTest TEq [bound 0; bound 1]) (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 3])) (RNot (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4]) (RAnd (RTest TIn [bound 0; bound 3]) (RNot (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 4])))))))))));
  ("maximal_above", Row 3 false RTrue
    (RTest TIn [bound 0; bound 1])
    (ROr (RExists 3 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 5]) (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 2; nil_node]]; bound 5]) (RAnd (RTest TIn [bound 0; bound 4]) (RAnd (RTest TIn [bound 1; bound 4]) (RAnd (RTest TIn [bound 2; bound 4]) (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 2; nil_node]]; bound 5])))))))) (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RAnd (ROr (RTest TEq [bound 0; bound 1]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 3])) (RNot (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 4]) (RAnd (RTest TIn [bound 0; bound 3]) (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4])))))))))));
  ("closure_edge", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2])
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 2]]));
  ("closure_join", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 2]]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 3; nil_node]]; KSet SClosure @ [bound 2]]))
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 3; nil_node]]; KSet SClosure @ [bound 2]]));
  ("closure_pairs", Row 2 false RTrue
    (RTest TIn [bound 0; KSet SClosure @ [bound 1]])
    (RTest TPair [bound 0]));
  ("closure_leaves", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 2]]) (RNot (RTest TIn [bound 1; bound 3])))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4]) (RAnd (RNot (RTest TIn [bound 1; bound 5])) (RAnd (ROr (RTest TEq [bound 0; bound 2]) (RAnd (RTest TIn [bound 0; bound 5]) (RTest TIn [KTree Cons @ [bound 2; KTree Cons @ [bound 0; nil_node]]; KSet SClosure @ [bound 4]]))) (ROr (RTest TEq [bound 1; bound 3]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 3; nil_node]]; KSet SClosure @ [bound 4]])))))));
  ("closure_enters", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 2]]) (RNot (RTest TIn [bound 0; bound 3])))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4]) (RAnd (RNot (RTest TIn [bound 0; bound 5])) (RAnd (ROr (RTest TEq [bound 1; bound 3]) (RAnd (RTest TIn [bound 1; bound 5]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 3; nil_node]]; KSet SClosure @ [bound 4]]))) (ROr (RTest TEq [bound 0; bound 2]) (RTest TIn [KTree Cons @ [bound 2; KTree Cons @ [bound 0; nil_node]]; KSet SClosure @ [bound 4]])))))));
  ("closure_first_new", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 2]]) (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 3]])))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4]) (RAnd (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 5]])) (RAnd (ROr (RTest TEq [bound 0; bound 2]) (RTest TIn [KTree Cons @ [bound 2; KTree Cons @ [bound 0; nil_node]]; KSet SClosure @ [bound 5]])) (ROr (RTest TEq [bound 1; bound 3]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 3; nil_node]]; KSet SClosure @ [bound 4]])))))));
  ("closure_last_new", Row 4 false RTrue
    (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 2]]) (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 3]])))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4]) (RAnd (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SClosure @ [bound 5]])) (RAnd (ROr (RTest TEq [bound 1; bound 3]) (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 3; nil_node]]; KSet SClosure @ [bound 5]])) (ROr (RTest TEq [bound 0; bound 2]) (RTest TIn [KTree Cons @ [bound 2; KTree Cons @ [bound 0; nil_node]]; KSet SClosure @ [bound 4]])))))));
  ("tally_member", Row 3 false RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2])
    (RSameNumber (KNum ZTally @ [bound 2]) (KNum ZAdd @ [bound 1; KNum ZTally @ [KSet SMinus @ [bound 2; KSet SListed @ ([KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]] ++ [empty_node])]]])));
  ("tally_new", Row 3 false RTrue
    (RNot (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]))
    (RSameNumber (KNum ZTally @ [KSet SListed @ ([KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]] ++ [bound 2])]) (KNum ZAdd @ [bound 1; KNum ZTally @ [bound 2]])));
  ("tally_old", Row 2 false RTrue
    (RTest TIn [bound 0; bound 1])
    (RSameNumber (KNum ZTally @ [KSet SListed @ ([bound 0] ++ [bound 1])]) (KNum ZTally @ [bound 1])));
  ("tally_positive", Row 1 false RTrue
    (RLess (number (0)) (KNum ZTally @ [bound 0]))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RLess (number (0)) (bound 1)))));
  ("tally_negative", Row 1 false RTrue
    (RLess (KNum ZTally @ [bound 0]) (number (0)))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RLess (bound 1) (number (0))))));
  ("tally_union", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZAdd @ [KNum ZTally @ [KSet SUnion @ [bound 0; bound 1]]; KNum ZTally @ [KSet SInter @ [bound 0; bound 1]]]) (KNum ZAdd @ [KNum ZTally @ [bound 0]; KNum ZTally @ [bound 1]])));
  ("tally_split", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZTally @ [bound 0]) (KNum ZAdd @ [KNum ZTally @ [KSet SInter @ [bound 0; bound 1]]; KNum ZTally @ [KSet SMinus @ [bound 0; bound 1]]])));
  ("tally_compare", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZAdd @ [KNum ZTally @ [bound 0]; KNum ZTally @ [KSet SMinus @ [bound 1; bound 0]]]) (KNum ZAdd @ [KNum ZTally @ [bound 1]; KNum ZTally @ [KSet SMinus @ [bound 0; bound 1]]])));
  ("tally_by_domain", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZTally @ [bound 0]) (KNum ZAdd @ [KNum ZTally @ [KSet SKeepDomain @ [bound 1; bound 0]]; KNum ZTally @ [KSet SDropDomain @ [bound 1; bound 0]]])));
  ("tally_by_range", Row 2 false RTrue
    RTrue
    (RSameNumber (KNum ZTally @ [bound 0]) (KNum ZAdd @ [KNum ZTally @ [KSet SKeepRange @ [bound 0; bound 1]]; KNum ZTally @ [KSet SDropRange @ [bound 0; bound 1]]])));
  ("tally_above", Row 2 false RTrue
    (RAnd (RTest (TClaim "rel") [bound 0]) (RLess (KNum ZMul @ [bound 1; KNum ZCard @ [bound 0]]) (KNum ZTally @ [bound 0])))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RLess (bound 3) (bound 1)))));
  ("tally_below", Row 2 false RTrue
    (RAnd (RTest (TClaim "rel") [bound 0]) (RLess (KNum ZTally @ [bound 0]) (KNum ZMul @ [bound 1; KNum ZCard @ [bound 0]])))
    (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (RLess (bound 1) (bound 3)))));
  ("tally_pointwise", Row 2 false RTrue
    (RAnd (RTest (TClaim "pfun") [bound 0]) (RAnd (RTest (TClaim "pfun") [bound 1]) (RAnd (RTest TEq [KSet SDomain @ [bound 0]; KSet SDomain @ [bound 1]]) (RLess (KNum ZTally @ [bound 1]) (KNum ZTally @ [bound 0])))))
    (RExists 3 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 3]) (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 2; nil_node]]; bound 4]) (RLess (bound 2) (bound 1))))));
  ("card_pigeons", Row 3 false RTrue
    (RLess (KNum ZCard @ [bound 0]) (KNum ZCard @ [bound 1]))
    (ROr (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RNot (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 4]) (RTest TIn [bound 0; bound 2])))))) (RExists 3 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 5]) (RAnd (RTest TIn [KTree Cons @ [bound 2; KTree Cons @ [bound 1; nil_node]]; bound 5]) (RAnd (RTest TIn [bound 0; bound 4]) (RAnd (RTest TIn [bound 2; bound 4]) (RAnd (RTest TIn [bound 1; bound 3]) (RNot (RTest TEq [bound 0; bound 2]))))))))));
  ("card_pigeons_back", Row 3 false RTrue
    (RLess (KNum ZCard @ [bound 0]) (KNum ZCard @ [bound 1]))
    (ROr (RExists 1 (RAnd (RTest TIn [bound 0; bound 2]) (RNot (RExists 1 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 4]) (RTest TIn [bound 0; bound 2])))))) (RExists 3 (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 0; nil_node]]; bound 5]) (RAnd (RTest TIn [KTree Cons @ [bound 1; KTree Cons @ [bound 2; nil_node]]; bound 5]) (RAnd (RTest TIn [bound 0; bound 4]) (RAnd (RTest TIn [bound 2; bound 4]) (RAnd (RTest TIn [bound 1; bound 3]) (RNot (RTest TEq [bound 0; bound 2]))))))))));
  ("card_gap", Row 1 false RTrue
    (RNot (RTest (TClaim "seq") [bound 0]))
    (ROr (RNot (RTest (TClaim "pfun") [bound 0])) (RExists 2 (RAnd (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; bound 2]) (ROr (RNot (RTest (TIs IsInteger) [bound 0])) (ROr (RLess (bound 0) (number (1))) (RAnd (RLess (number (1)) (bound 0)) (RNot (RTest TIn [KNum ZSub @ [bound 0; number (1)]; KSet SDomain @ [bound 2]])))))))));
  ("card_new", Row 2 false RTrue
    (RNot (RTest TIn [bound 0; bound 1]))
    (RSameNumber (KNum ZCard @ [KSet SListed @ ([bound 0] ++ [bound 1])]) (KNum ZAdd @ [KNum ZCard @ [bound 1]; number (1)])));
  ("expand_left", Row 5 false RTrue
    (RSameNumber (bound 0) (KNum ZAdd @ [KNum ZMul @ [bound 1; bound 2]; bound 3]))
    (RSameNumber (KNum ZMul @ [bound 0; bound 4]) (KNum ZAdd @ [KNum ZMul @ [bound 1; KNum ZMul @ [bound 2; bound 4]]; KNum ZMul @ [bound 3; bound 4]])));
  ("expand_right", Row 5 false RTrue
    (RSameNumber (bound 0) (KNum ZAdd @ [KNum ZMul @ [bound 1; bound 2]; bound 3]))
    (RSameNumber (KNum ZMul @ [bound 4; bound 0]) (KNum ZAdd @ [KNum ZMul @ [bound 1; KNum ZMul @ [bound 4; bound 2]]; KNum ZMul @ [bound 4; bound 3]])));
  ("product_associates", Row 3 false RTrue
    RTrue
    (RSameNumber (KNum ZMul @ [KNum ZMul @ [bound 0; bound 1]; bound 2]) (KNum ZMul @ [bound 0; KNum ZMul @ [bound 1; bound 2]])));
  ("product_swaps", Row 3 false RTrue
    RTrue
    (RSameNumber (KNum ZMul @ [bound 0; KNum ZMul @ [bound 1; bound 2]]) (KNum ZMul @ [bound 1; KNum ZMul @ [bound 0; bound 2]])));
  ("square_bound", Row 1 false RTrue
    RTrue
    (RAnd (RTest TLe [bound 0; KNum ZMul @ [bound 0; bound 0]]) (RTest TLe [KNum ZSub @ [number (0); bound 0]; KNum ZMul @ [bound 0; bound 0]])));
  ("unify_empty", Row 2 true RTrue
    (RTest TEq [KSet SListed @ ([bound 0] ++ [bound 1]); empty_node])
    RFalse);
  ("unify_sets", Row 4 true (RAnd (RTest (TIs IsSet) [bound 0]) (RTest (TIs IsSet) [bound 1]))
    (RTest TEq [KSet SListed @ ([bound 2] ++ [bound 0]); KSet SListed @ ([bound 3] ++ [bound 1])])
    (ROr (RAnd (RTest TEq [bound 2; bound 3]) (RTest TEq [bound 0; bound 1])) (ROr (RAnd (RTest TEq [bound 2; bound 3]) (RTest TEq [KSet SListed @ ([bound 2] ++ [bound 0]); bound 1])) (ROr (RAnd (RTest TEq [bound 2; bound 3]) (RTest TEq [bound 0; KSet SListed @ ([bound 3] ++ [bound 1])])) (RExists 1 (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest TEq [bound 1; KSet SListed @ ([bound 4] ++ [bound 0])]) (RTest TEq [KSet SListed @ ([bound 3] ++ [bound 0]); bound 2]))))))));
  ("unify_known", Row 3 true (RAnd (RTest (TIs IsSet) [bound 0]) (RTest (TIs IsSet) [bound 1]))
    (RTest TEq [KSet SListed @ ([bound 2] ++ [bound 0]); bound 1])
    (RAnd (RTest TIn [bound 2; bound 1]) (ROr (RTest TEq [bound 0; KSet SMinus @ [bound 1; KSet SListed @ ([bound 2] ++ [empty_node])]]) (RTest TEq [bound 0; bound 1]))));
  ("unify_subsets", Row 2 true (RAnd (RTest (TIs IsSet) [bound 0]) (RTest (TIs IsSet) [bound 1]))
    (RTest TEq [bound 0; bound 1])
    (RAnd (RTest (TClaim "subset") [bound 0; bound 1]) (RTest (TClaim "subset") [bound 1; bound 0])));
  ("member_empty", Row 1 true RTrue
    (RTest TIn [bound 0; empty_node])
    RFalse);
  ("member_some", Row 1 true (RTest (TIs IsSet) [bound 0])
    (RExists 1 (RTest TIn [bound 0; bound 1]))
    (RNot (RTest TEq [bound 0; empty_node])));
  ("member_variable", Row 2 true RTrue
    (RTest TIn [bound 0; bound 1])
    (RExists 1 (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest TEq [bound 2; KSet SListed @ ([bound 1] ++ [bound 0])]) (RNot (RTest TIn [bound 1; bound 0]))))));
  ("member_interval", Row 3 true RTrue
    (RTest TIn [bound 0; KSet SInterval @ [bound 1; bound 2]])
    (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest TLe [bound 1; bound 0]) (RTest TLe [bound 0; bound 2]))));
  ("member_first", Row 3 true (RTest (TIs IsInteger) [bound 0])
    (RTest TIn [bound 1; KSet SInterval @ [bound 0; bound 2]])
    (ROr (RAnd (RTest TEq [bound 1; bound 0]) (RTest TLe [bound 0; bound 2])) (RTest TIn [bound 1; KSet SInterval @ [KNum ZAdd @ [bound 0; number (1)]; bound 2]])));
  ("member_product", Row 3 true RTrue
    (RTest TIn [bound 0; KSet SProduct @ [bound 1; bound 2]])
    (RExists 2 (RAnd (RTest TEq [bound 2; KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]]) (RAnd (RTest TIn [bound 0; bound 3]) (RTest TIn [bound 1; bound 4])))));
  ("member_pair", Row 4 true RTrue
    (RTest TIn [KTree Cons @ [bound 0; KTree Cons @ [bound 1; nil_node]]; KSet SProduct @ [bound 2; bound 3]])
    (RAnd (RTest TIn [bound 0; bound 2]) (RTest TIn [bound 1; bound 3])));
  ("member_union", Row 3 true RTrue
    (RTest TIn [bound 0; KSet SUnion @ [bound 1; bound 2]])
    (ROr (RTest TIn [bound 0; bound 1]) (RTest TIn [bound 0; bound 2])));
  ("subset_empty", Row 1 true RTrue
    (RTest (TClaim "subset") [empty_node; bound 0])
    RTrue);
  ("subset_self", Row 1 true RTrue
    (RTest (TClaim "subset") [bound 0; bound 0])
    RTrue);
  ("subset_listed", Row 3 true RTrue
    (RTest (TClaim "subset") [KSet SListed @ ([bound 0] ++ [bound 1]); bound 2])
    (RAnd (RTest TIn [bound 0; bound 2]) (RTest (TClaim "subset") [bound 1; bound 2])));
  ("subset_of_empty", Row 1 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "subset") [bound 0; empty_node])
    (RTest TEq [bound 0; empty_node]));
  ("subset_of_listed", Row 3 true RTrue
    (RTest (TClaim "subset") [bound 0; KSet SListed @ ([bound 1] ++ [bound 2])])
    (ROr (RAnd (RNot (RTest TIn [bound 1; bound 0])) (RTest (TClaim "subset") [bound 0; bound 2])) (RExists 1 (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest TEq [bound 1; KSet SListed @ ([bound 2] ++ [bound 0])]) (RAnd (RNot (RTest TIn [bound 2; bound 0])) (RTest (TClaim "subset") [bound 0; bound 3])))))));
  ("subset_intervals", Row 4 true RTrue
    (RTest (TClaim "subset") [KSet SInterval @ [bound 0; bound 1]; KSet SInterval @ [bound 2; bound 3]])
    (ROr (RLess (bound 1) (bound 0)) (RAnd (RTest TLe [bound 0; bound 1]) (RAnd (RTest TLe [bound 2; bound 0]) (RTest TLe [bound 1; bound 3])))));
  ("subset_limits", Row 3 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest (TIs IsInteger) [bound 1]))
    (RTest (TClaim "subset") [KSet SInterval @ [bound 0; bound 1]; bound 2])
    (ROr (RLess (bound 1) (bound 0)) (RAnd (RTest TLe [bound 0; bound 1]) (RExists 2 (RAnd (RTest TIn [bound 0; bound 4]) (RAnd (RTest TIn [bound 1; bound 4]) (RAnd (RTest TEq [bound 0; bound 2]) (RAnd (RTest TEq [bound 1; bound 3]) (RTest (TClaim "subset") [KSet SInterval @ [bound 0; bound 1]; bound 4])))))))));
  ("un_swap", Row 3 true RTrue
    (RTest (TClaim "un") [bound 0; bound 1; bound 2])
    (RTest (TClaim "un") [bound 1; bound 0; bound 2]));
  ("un_nothing", Row 2 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "un") [empty_node; bound 0; bound 1])
    (RTest TEq [bound 1; bound 0]));
  ("un_twice", Row 2 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "un") [bound 0; bound 0; bound 1])
    (RTest TEq [bound 1; bound 0]));
  ("un_absorbed", Row 2 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "un") [bound 1; bound 0; bound 0])
    (RTest (TClaim "subset") [bound 1; bound 0]));
  ("un_empty", Row 2 true (RAnd (RTest (TIs IsSet) [bound 0]) (RTest (TIs IsSet) [bound 1]))
    (RTest (TClaim "un") [bound 0; bound 1; empty_node])
    (RAnd (RTest TEq [bound 0; empty_node]) (RTest TEq [bound 1; empty_node])));
  ("un_listed", Row 4 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "un") [bound 1; bound 2; KSet SListed @ ([bound 3] ++ [bound 0])])
    (ROr (RAnd (RTest TIn [bound 3; bound 0]) (RTest (TClaim "un") [bound 1; bound 2; bound 0])) (ROr (RExists 1 (RAnd (RNot (RTest TIn [bound 4; bound 1])) (RAnd (RNot (RTest TIn [bound 4; bound 3])) (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest TEq [bound 2; KSet SListed @ ([bound 4] ++ [bound 0])]) (RAnd (RNot (RTest TIn [bound 4; bound 0])) (RTest (TClaim "un") [bound 0; bound 3; bound 1]))))))) (ROr (RExists 1 (RAnd (RNot (RTest TIn [bound 4; bound 1])) (RAnd (RNot (RTest TIn [bound 4; bound 2])) (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest TEq [bound 3; KSet SListed @ ([bound 4] ++ [bound 0])]) (RAnd (RNot (RTest TIn [bound 4; bound 0])) (RTest (TClaim "un") [bound 2; bound 0; bound 1]))))))) (RExists 2 (RAnd (RNot (RTest TIn [bound 5; bound 2])) (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest (TIs IsSet) [bound 1]) (RAnd (RTest TEq [bound 3; KSet SListed @ ([bound 5] ++ [bound 0])]) (RAnd (RNot (RTest TIn [bound 5; bound 0])) (RAnd (RTest TEq [bound 4; KSet SListed @ ([bound 5] ++ [bound 1])]) (RAnd (RNot (RTest TIn [bound 5; bound 1])) (RTest (TClaim "un") [bound 0; bound 1; bound 2])))))))))))));
  ("un_add", Row 4 true RTrue
    (RTest (TClaim "un") [KSet SListed @ ([bound 0] ++ [bound 1]); bound 2; bound 3])
    (RExists 1 (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest (TClaim "un") [bound 2; bound 3; bound 0]) (RTest TEq [bound 4; KSet SListed @ ([bound 1] ++ [bound 0])])))));
  ("un_members", Row 3 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "un") [bound 1; bound 2; bound 0])
    (RAnd (RTest (TClaim "subset") [bound 1; bound 0]) (RAnd (RTest (TClaim "subset") [bound 2; bound 0]) (RForeach (RTest TIn [bound 0; bound 1]) (ROr (RTest TIn [bound 0; bound 2]) (RTest TIn [bound 0; bound 3]))))));
  ("un_interval", Row 4 true RTrue
    (RTest (TClaim "un") [bound 0; bound 1; KSet SInterval @ [bound 2; bound 3]])
    (ROr (RAnd (RLess (bound 3) (bound 2)) (RTest (TClaim "un") [bound 0; bound 1; empty_node])) (RAnd (RTest TLe [bound 2; bound 3]) (RExists 1 (RAnd (RTest (TIs IsSet) [bound 0]) (RAnd (RTest (TClaim "un") [bound 1; bound 2; bound 0]) (RAnd (RTest (TClaim "subset") [bound 0; KSet SInterval @ [bound 3; bound 4]]) (RTest (TClaim "size") [bound 0; KNum ZAdd @ [KNum ZSub @ [bound 4; bound 3]; number (1)]]))))))));
  ("disj_swap", Row 2 true RTrue
    (RTest (TClaim "disj") [bound 0; bound 1])
    (RTest (TClaim "disj") [bound 1; bound 0]));
  ("disj_empty", Row 1 true RTrue
    (RTest (TClaim "disj") [empty_node; bound 0])
    RTrue);
  ("disj_listed", Row 3 true RTrue
    (RTest (TClaim "disj") [KSet SListed @ ([bound 0] ++ [bound 1]); bound 2])
    (RAnd (RNot (RTest TIn [bound 0; bound 2])) (RTest (TClaim "disj") [bound 1; bound 2])));
  ("disj_self", Row 1 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "disj") [bound 0; bound 0])
    (RTest TEq [bound 0; empty_node]));
  ("disj_intervals", Row 4 true RTrue
    (RTest (TClaim "disj") [KSet SInterval @ [bound 0; bound 1]; KSet SInterval @ [bound 2; bound 3]])
    (ROr (RLess (bound 1) (bound 0)) (ROr (RLess (bound 3) (bound 2)) (RAnd (RTest TLe [bound 0; bound 1]) (RAnd (RTest TLe [bound 2; bound 3]) (ROr (RLess (bound 1) (bound 2)) (RLess (bound 3) (bound 0))))))));
  ("size_empty", Row 1 true RTrue
    (RTest (TClaim "size") [empty_node; bound 0])
    (RTest TEq [bound 0; number (0)]));
  ("size_zero", Row 1 true (RTest (TIs IsSet) [bound 0])
    (RTest (TClaim "size") [bound 0; number (0)])
    (RTest TEq [bound 0; empty_node]));
  ("size_listed", Row 3 true (RTest (TIs IsInteger) [bound 0])
    (RTest (TClaim "size") [KSet SListed @ ([bound 1] ++ [bound 2]); bound 0])
    (ROr (RAnd (RNot (RTest TIn [bound 1; bound 2])) (RTest (TClaim "size") [bound 2; KNum ZSub @ [bound 0; number (1)]])) (RAnd (RTest TIn [bound 1; bound 2]) (RTest (TClaim "size") [bound 2; bound 0]))));
  ("size_interval", Row 3 true RTrue
    (RTest (TClaim "size") [KSet SInterval @ [bound 0; bound 1]; bound 2])
    (ROr (RAnd (RLess (bound 1) (bound 0)) (RTest TEq [bound 2; number (0)])) (RAnd (RTest TLe [bound 0; bound 1]) (RTest TEq [bound 2; KNum ZAdd @ [KNum ZSub @ [bound 1; bound 0]; number (1)]]))));
  ("interval_empty", Row 2 true RTrue
    (RTest TEq [KSet SInterval @ [bound 0; bound 1]; empty_node])
    (RLess (bound 1) (bound 0)));
  ("interval_listed", Row 4 true RTrue
    (RTest TEq [KSet SInterval @ [bound 0; bound 1]; KSet SListed @ ([bound 2] ++ [bound 3])])
    (RAnd (RTest (TClaim "subset") [KSet SListed @ ([bound 2] ++ [bound 3]); KSet SInterval @ [bound 0; bound 1]]) (RTest (TClaim "size") [KSet SListed @ ([bound 2] ++ [bound 3]); KNum ZAdd @ [KNum ZSub @ [bound 1; bound 0]; number (1)]])));
  ("interval_equal", Row 4 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RAnd (RTest (TIs IsInteger) [bound 1]) (RAnd (RTest (TIs IsInteger) [bound 2]) (RTest (TIs IsInteger) [bound 3]))))
    (RTest TEq [KSet SInterval @ [bound 0; bound 1]; KSet SInterval @ [bound 2; bound 3]])
    (ROr (RAnd (RTest TLe [bound 0; bound 1]) (RAnd (RTest TEq [bound 0; bound 2]) (RTest TEq [bound 1; bound 3]))) (RAnd (RLess (bound 1) (bound 0)) (RLess (bound 3) (bound 2)))));
  ("add_left", Row 3 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest (TIs IsInteger) [bound 1]))
    (RTest TEq [KNum ZAdd @ [bound 0; bound 2]; bound 1])
    (RTest TEq [bound 0; KNum ZSub @ [bound 1; bound 2]]));
  ("add_right", Row 3 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest (TIs IsInteger) [bound 1]))
    (RTest TEq [KNum ZAdd @ [bound 2; bound 0]; bound 1])
    (RTest TEq [bound 0; KNum ZSub @ [bound 1; bound 2]]));
  ("sub_left", Row 3 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest (TIs IsInteger) [bound 1]))
    (RTest TEq [KNum ZSub @ [bound 0; bound 2]; bound 1])
    (RTest TEq [bound 0; KNum ZAdd @ [bound 1; bound 2]]));
  ("sub_right", Row 3 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest (TIs IsInteger) [bound 1]))
    (RTest TEq [KNum ZSub @ [bound 2; bound 0]; bound 1])
    (RTest TEq [bound 0; KNum ZSub @ [bound 2; bound 1]]));
  ("un_limits", Row 4 true (RAnd (RTest (TIs IsInteger) [bound 0]) (RTest (TIs IsInteger) [bound 1]))
    (RTest (TClaim "un") [KSet SInterval @ [bound 0; bound 1]; bound 2; bound 3])
    (ROr (RAnd (RLess (bound 1) (bound 0)) (RTest (TClaim "un") [empty_node; bound 2; bound 3])) (RAnd (RTest TLe [bound 0; bound 1]) (RExists 2 (RAnd (RTest TIn [bound 0; bound 5]) (RAnd (RTest TIn [bound 1; bound 5]) (RAnd (RTest TEq [bound 0; bound 2]) (RAnd (RTest TEq [bound 1; bound 3]) (RTest (TClaim "un") [KSet SInterval @ [bound 0; bound 1]; bound 4; bound 5])))))))))].

Lemma claims_are_defined {W : world} : Forall claim_is_defined claim_bodies.
Proof. repeat (apply Forall_cons; [intro; exact (iff_refl _)|]). constructor. Qed.

Lemma rows_are_true {W : world} : every_row -> Forall (fun r => row_is_true (snd r)) rows.
Proof.
  intro all.
  constructor; [intros e _; exact (holds_pair_parts all (e 0%nat))|].
  constructor; [intros e _; exact (holds_member_of_set all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_set_not_integer all (e 0%nat))|].
  constructor; [intros e _; exact (holds_set_not_string all (e 0%nat))|].
  constructor; [intros e _; exact (holds_string_not_integer all (e 0%nat))|].
  constructor; [intros e _; exact (holds_extensionality all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_integers_equal all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_empty_elim all (e 0%nat))|].
  constructor; [intros e _; exact (holds_union_left all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_union_right all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_union_elim all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_inter_intro all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_inter_left all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_inter_right all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_minus_intro all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_minus_left all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_minus_right all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_interval_elim all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_product_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_product_pairs all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_product_left all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_product_right all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_domain_intro all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_domain_elim all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_range_intro all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_range_elim all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_image_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_image_elim all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_converse_intro all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_converse_pairs all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_converse_elim all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_identity_intro all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_identity_pairs all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_identity_elim all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_compose_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat) (e 4%nat))|].
  constructor; [intros e _; exact (holds_compose_pairs all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_compose_elim all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_keep_domain_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_keep_domain_pairs all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_keep_domain_elim all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_drop_domain_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_drop_domain_pairs all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_drop_domain_elim all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_keep_range_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_keep_range_pairs all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_keep_range_elim all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_drop_range_intro all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_drop_range_pairs all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_drop_range_elim all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_equal_below all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_interval_intro all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_factor_left all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_factor_right all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_product_commutes all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_same_signs all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_both_negative all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_opposite_signs all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_divide_positive all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_divide_negative all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_occurs_member all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_occurs_bounds all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_natural all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_single all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_interval all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_no_interval all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_product all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_identity all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_converse all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_domain all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_range all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_function all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_injection all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_image all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_compose all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_relation all (e 0%nat))|].
  constructor; [intros e _; exact (holds_total_member all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_total_positive all (e 0%nat))|].
  constructor; [intros e _; exact (holds_total_negative all (e 0%nat))|].
  constructor; [intros e _; exact (holds_total_union all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_total_split all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_total_subset all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_total_interval all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_rank_member all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_least_rank all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_greatest_rank all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_least_integer all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_greatest_integer all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_induct_least all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_induct_greatest all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_induct_up all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_induct_down all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_minimal_below all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_maximal_above all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_closure_edge all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_closure_join all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_closure_pairs all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_closure_leaves all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_closure_enters all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_closure_first_new all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_closure_last_new all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_tally_member all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_tally_new all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_tally_old all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_positive all (e 0%nat))|].
  constructor; [intros e _; exact (holds_tally_negative all (e 0%nat))|].
  constructor; [intros e _; exact (holds_tally_union all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_split all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_compare all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_by_domain all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_by_range all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_above all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_below all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_tally_pointwise all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_card_pigeons all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_card_pigeons_back all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_card_gap all (e 0%nat))|].
  constructor; [intros e _; exact (holds_card_new all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_expand_left all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat) (e 4%nat))|].
  constructor; [intros e _; exact (holds_expand_right all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat) (e 4%nat))|].
  constructor; [intros e _; exact (holds_product_associates all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_product_swaps all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_square_bound all (e 0%nat))|].
  constructor; [intros e _; exact (holds_unify_empty all (e 0%nat) (e 1%nat))|].
  constructor; [intros e; exact (holds_unify_sets all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e; exact (holds_unify_known all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_unify_subsets all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_member_empty all (e 0%nat))|].
  constructor; [intros e; exact (holds_member_some all (e 0%nat))|].
  constructor; [intros e _; exact (holds_member_variable all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_member_interval all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_member_first all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_member_product all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_member_pair all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_member_union all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_subset_empty all (e 0%nat))|].
  constructor; [intros e _; exact (holds_subset_self all (e 0%nat))|].
  constructor; [intros e _; exact (holds_subset_listed all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_subset_of_empty all (e 0%nat))|].
  constructor; [intros e _; exact (holds_subset_of_listed all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_subset_intervals all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e; exact (holds_subset_limits all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_un_swap all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_un_nothing all (e 0%nat) (e 1%nat))|].
  constructor; [intros e; exact (holds_un_twice all (e 0%nat) (e 1%nat))|].
  constructor; [intros e; exact (holds_un_absorbed all (e 0%nat) (e 1%nat))|].
  constructor; [intros e; exact (holds_un_empty all (e 0%nat) (e 1%nat))|].
  constructor; [intros e; exact (holds_un_listed all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_un_add all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e; exact (holds_un_members all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_un_interval all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_disj_swap all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_disj_empty all (e 0%nat))|].
  constructor; [intros e _; exact (holds_disj_listed all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_disj_self all (e 0%nat))|].
  constructor; [intros e _; exact (holds_disj_intervals all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e _; exact (holds_size_empty all (e 0%nat))|].
  constructor; [intros e; exact (holds_size_zero all (e 0%nat))|].
  constructor; [intros e; exact (holds_size_listed all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_size_interval all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e _; exact (holds_interval_empty all (e 0%nat) (e 1%nat))|].
  constructor; [intros e _; exact (holds_interval_listed all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e; exact (holds_interval_equal all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor; [intros e; exact (holds_add_left all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_add_right all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_sub_left all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_sub_right all (e 0%nat) (e 1%nat) (e 2%nat))|].
  constructor; [intros e; exact (holds_un_limits all (e 0%nat) (e 1%nat) (e 2%nat) (e 3%nat))|].
  constructor.
Qed.
