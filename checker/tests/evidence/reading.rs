//! What the reader makes of a text, seen through goals with no variable and through claims.

use crate::support::{logical, source};
use setcert_certificate::format::{Certificate, Model, Proof, Question, Source};
use setcert_certificate::logic::Printer;
use setcert_certificate::machine::Machine;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_check::internal::{Asked, Budget, examine, read, table};

const SPECIFICATION: &str = "variables([State]).\n";

/// Each case is clauses and a goal, between `;`. `before` comes before each.
#[track_caller]
fn are(expected: bool, before: &str, cases: &[&str]) {
    for case in cases {
        let source = source(&(before.to_string() + &case.replace(';', "\n")));
        let terms = read(&source).unwrap_or_else(|cause| panic!("{case}: {cause}")).problem.terms;
        let evidence = logical(Proof::Model(Model::default()), &terms);
        match examine(&Certificate { source, evidence }, Budget::default()) {
            Ok(_) => assert!(expected, "{case} holds"),
            Err(cause) => assert!(!expected && cause.contains("false"), "{case}: {cause}"),
        }
    }
}

#[test]
fn arithmetic_has_its_usual_values() {
    let table = [
        ("abs(-3) + abs(2) + abs(0)", 5),
        ("max(2,5) - min(2,5)", 3),
        ("max(5,2) * min(5,2)", 10),
        ("max(7 div 2,1) + min(7 div 2,1) + abs(0 - 7 div 2)", 7),
        ("+3", 3),
        ("-(3)", -3),
        ("6 / 2", 3),
        ("-7 // 2", -3),
        ("7 // -2", -3),
        ("7 // 2", 3),
        ("-7 // -2", 3),
        ("-6 // 2", -3),
        ("-7 rem 2", -1),
        ("7 rem -2", 1),
        ("-7 mod 2", 1),
        ("2 ^ 3 ^ 2", 512),
        ("0 ** 0", 1),
        ("(7 div 2) ** (1 + 2 * 2 - 2)", 27),
        ("(7 div 2) ** 0", 1),
        ("-1 ** -3", -1),
    ];
    for (expression, value) in table {
        are(true, "", &[&format!("{value} is {expression}")]);
        are(
            false,
            "",
            &[&format!("{value} =\\= {expression}"), &format!("{value} + 1 is {expression}")],
        );
    }
    for undefined in ["7 / 2", "0 / 0", "1 // 0", "1 rem 0", "2 ** -1", "abs(a)", "max(1,a)"] {
        are(false, "", &[&format!("{undefined} >= 0"), &format!("neg({undefined} >= 0)")]);
    }
    for refused in ["X is 2 ** Y", "X is Y ** 65", "X is 2 ** 1000000"] {
        assert!(read(&source(refused)).is_err_and(|cause| cause.contains("exponent")), "{refused}");
    }
}

#[test]
fn a_call_is_evaluated_where_a_set_or_an_integer_is_required() {
    are(
        true,
        "",
        &[
            "size({a,b}) > 1",
            "a in dom({[a,1]})",
            "subset(ran({[a,1]}),un({1},{2}))",
            "{a,b} is un({a},{b})",
            "b is apply({[a,b]},a)",
            "1 + 1 is apply({[a,2]},a)",
            "{a / diff({b,c},{c})} = {a,b}",
            "int(1,size({a,b})) = {1,2}",
            "[1,2] in cp(dom({[1,0]}),{2})",
            "foreach(X in dom({[1,a]}), X = 1)",
            "smax({1,2},1 + 1)",
            "size(dom(inv({[a,1],[b,1]})),1)",
            "dom({[a,1]}) is ris(X in {a},true)",
        ],
    );
    are(
        false,
        "",
        &[
            "size({a}) > 1",
            "a in size({a})",
            "dom({[a,1]}) = {a}",
            "size({a}) in {1}",
            "1 + 1 in {2}",
        ],
    );
}

#[test]
fn a_call_with_no_result_makes_its_atom_false_both_ways() {
    are(
        false,
        "",
        &[
            "apply({},a) > 0",
            "neg(apply({},a) > 0)",
            "a nin dom({1})",
            "p(_) :- false.;neg(p(0 + apply({},a)) or 1 > apply({},a))",
            "neg(foreach(X in {a}, apply({},X) > 0))",
        ],
    );
    are(
        true,
        "",
        &[
            "foreach(X in {a,b}, apply({[a,1],[b,2]},X) > 0)",
            "apply({},a) > 0 or true",
            // In a filter or a pattern it takes the element out, whatever surrounds it.
            "ris(X in {a,b}, apply({[a,1]},X) > 0 or true) = {a}",
            "ris(X in {a,b}, exists(Y in {X}, apply({[a,1]},Y) > 0) or true) = {a,b}",
            "ris(X in {a,b}, let([Y],Y = X,apply({[a,1]},Y) > 0) or true) = {a,b}",
            "ris(X in {a,b},true,{1 / ran(dres({X},{[a,2]}))}) = {{1,2},{1}}",
        ],
    );
}

#[test]
fn arithmetic_is_evaluated_beside_a_number_and_as_the_argument_of_one() {
    are(
        true,
        "",
        &[
            "p(X) :- X < 3.;q(Y) :- p(Y).;q(1 + 1)",
            "p(X) :- X < 3.;neg(p(2 + 1))",
            "p(X) :- X = 1 + 1 & X > 0.;p(2)",
            "p(X) :- 1 + 1 = X & dec(X,int).;p(2)",
            "q(Y) :- Y > 0.;p(X) :- X = 1 + 1 & q(X).;p(2)",
            "p(X) :- X = 1 + 1 & X is size({a,b}).;p(2)",
            "def_type(n,int).;dec_p_type(p(n)).;p(2).;p(1 + 1)",
            "dec_p_type(p(int)).;p(X) :- X = 1 + 1.;p(2)",
            "p(X,Y) :- X = Y + 0 & Y = 1 + 1 & X > 0.;p(2,2)",
        ],
    );
    are(
        false,
        "",
        &[
            "p(2).;p(1 + 1)",
            "p(X) :- X = 1 + 1 & integer(X).;p(2)",
            "p(X) :- X = 1 + 1 & X in int(1,3).;p(2)",
            "p(X) :- X = 1 + 1 & foreach(X in {1}, X > 0).;p(2)",
            "p(X,Y) :- X = 1 + 1 & Y = X + 0.;p(2,2 + 0)",
            "p(X) :- X = size({a}) & X > 0.;p(1)",
            "dec_p_type(p(str)).;p(2).;p(1 + 1)",
        ],
    );
}

#[test]
fn a_specification_evaluates_everywhere() {
    are(
        true,
        SPECIFICATION,
        &[
            "1 + 1 = 2",
            "{[a,1 + 1]} = {[a,2]}",
            "f(2 * 2) = f(4)",
            "next(N,N + 1).;next(1,2) & neg(next(1,3))",
            "dom({[a,1]}) = {a}",
            "p(State_) :- size(State_) = 1.;p({a})",
            "p(A) :- a in A & size(A) = 1.;p({a})",
            "p(N) :- {N - 1} = {1}.;p(2)",
            "p(K,V) :- K > 0 & [K - V] = [1].;p(3,2)",
            "p(K,V) :- f(K - V) = f(1).;p(3,2)",
            "p(K,V) :- [K + V] = [5].;p(3,2)",
            "size(dom({[a,1]})) = 1",
            "size(int(1,2)) = 2",
            "p(X + Y,X).;neg(p(a,1))",
            "parameters([Known]).;p(Known) :- size(Known) = 0.;p({})",
        ],
    );
    are(false, "variables([a]).\n", &["1 + 1 = 2"]);
    are(false, "parameters([P]).\n", &["1 + 1 = 2"]);
    assert!(read(&Source { types: true, ..source("1 + 1 = 2") }).unwrap().problem.is_reread);
}

#[test]
fn three_things_stay_data_in_a_specification() {
    are(
        true,
        SPECIFICATION,
        &[
            "a + 1 neq 0",
            "\"s\" * (1 + 1) neq \"s\" * 2",
            "t:a - 1 neq 0",
            "p(K,V) :- {K - V} neq {1}.;p(3,2)",
            "p(K,V) :- K - V nin {1}.;p(3,2)",
            "p(K) :- [K - f(K)] neq [].;p(3)",
            "p(A) :- inv(A) neq {}.;p({})",
            "def_type(t,sum([max(int,int)])).;max(1,2) neq 2",
            "q(X) :- dec(X,sum([abs(int)])).;abs(1) neq 1",
            "'$value'(1 + 1) neq 2",
        ],
    );
}

#[test]
fn a_users_clauses_come_before_the_names_that_setlog_lacks() {
    are(
        true,
        "",
        &[
            "arr(a,b).;arr(a,b)",
            "arr({[1,a]},1)",
            "un(a,b,c).;un({},{},{})",
            "nolabel & strategy(x) & t_solve(true)",
        ],
    );
    are(false, "", &["arr(a,b).;arr({[1,a]},1)", "un(a,b,c).;un(a,b,c)", "label :- false.;label"]);
}

#[test]
fn a_dec_outside_a_quantifier_makes_no_local_variable() {
    // `neg` of a clause with a local variable would be true negation, and hold of a non-set.
    are(false, "", &["p(S) :- dec(X,t) & foreach(X in S, X neq a).;neg(p(1))"]);
    are(
        true,
        "",
        &[
            "p(S) :- dec(X,t) & foreach(X in S, X neq a).;neg(p({a}))",
            "p(S) :- dec(Y,t) & foreach(X in S, X neq a).;neg(p(1))",
            "p(S) :- dec(X,t) & X = a & foreach(X in S, X neq a).;neg(p(1))",
        ],
    );
}

#[test]
fn a_limit_that_only_the_negation_meets_is_reported() {
    let names: String = (0..60).map(|it| format!("def_type(t{},t{it}).\n", it + 1)).collect();
    let clause = format!("def_type(t0,int).\n{names}p(X) :- dec([{}X],t60).\n", "X,".repeat(9000));
    let read = |goal: &str| read(&Source { types: true, ..source(&(clause.clone() + goal)) });
    assert!(read("p(1)").is_ok());
    assert!(read("neg(p(1))").is_err_and(|cause| cause.contains("too large")));
}

#[test]
fn quantifiers_side_by_side_are_not_nested() {
    assert!(read(&source(&("foreach(X in S, true) & ".repeat(10_001) + "true"))).is_ok());
}

const COUNTER: &str = "parameters([Top]).;variables([N,M]).;axiom(roomy).;roomy(Top) :- Top > 0.;\
    invariant(low).;dec_p_type(low(int,int)).;low(Top,N) :- N < Top.;invariant(any).;any(M) :- M = M.;\
    initial(start).;start(N) :- N = 0.;operation(up).;up(N,K,N_) :- dec(K,int) & N_ is N + K.;operation(look).;look(N,N).;";

fn obligation(name: &str, more: &str) -> Result<(String, bool, Vec<String>), String> {
    let items = [COUNTER, more].concat().split_terminator(';').map(String::from).collect();
    let asked = read(&Source { question: Question::Obligation(name.into()), items, types: true })?;
    let (claim, needs_model) = asked.claim(name).unwrap();
    let types =
        asked.problem.terms.conjuncts(asked.problem.goal).map(|it| asked.problem.show(it, 99));
    Ok((claim, needs_model, types.filter(|it| it.starts_with("integer")).collect()))
}

#[test]
fn each_obligation_has_its_claim() {
    let assumed = "roomy(Top) & low(Top,N) & any(M)";
    let theorem = "theorem(t).;t(A) :- A > 0.;proof_t(N,K,N_) :- neg(up(N,K,N_) implies t(N_)).";
    for (name, more, claim, needs_model, typed) in [
        ("axioms_sat", "", "roomy(Top)".into(), true, "Top"),
        ("start_sat_low", "", "roomy(Top) & start(N) & low(Top,N)".into(), true, "Top N"),
        ("start_implies_any", "", "roomy(Top) & start(N) & not any(M)".into(), false, "Top N"),
        ("up_is_sat", "", format!("{assumed} & up(N,K,N_) & (N neq N_)"), true, "Top N N_"),
        ("up_pi_low", "", format!("{assumed} & up(N,K,N_) & not low(Top,N_)"), false, "Top N N_"),
        ("up_pi_any", "", format!("{assumed} & up(N,K,N_) & not any(M)"), false, "Top N N_"),
        ("look_pi_low", "", format!("{assumed} & look(N,N) & not low(Top,N)"), false, "Top N"),
        ("t", theorem, format!("{assumed} & up(N,K,N_) & not t(N_)"), false, "Top N N_"),
        // A theorem's types count for its own variables, and never for the machine's.
        (
            "t",
            "theorem(t).;dec_p_type(t(int,int)).;t(M,A).",
            format!("{assumed} & not t(M,A)"),
            false,
            "Top N A",
        ),
    ] {
        let typed = typed.split(' ').map(|name| format!("integer({name})")).collect();
        assert_eq!(obligation(name, more), Ok((claim, needs_model, typed)), "{name}");
    }
}

#[test]
fn an_obligation_reads_the_same_whichever_of_its_family_came_first() {
    let formula = |name: &str| {
        let items = COUNTER.split_terminator(';').map(String::from).collect();
        let question = Question::Obligation(name.into());
        let asked = read(&Source { question, items, types: true }).unwrap();
        let (claim, Asked { problem, assumed, .. }) = (asked.claim(name), asked);
        let names: Vec<_> = problem.variables.iter().map(|it| it.0.clone()).collect();
        (problem.show(problem.goal, 999), names, problem.reached, claim, assumed)
    };
    for family in
        [&["start_sat_any", "start_implies_any"][..], &["up_is_sat", "up_pi_low", "up_pi_any"]]
    {
        for (first, second) in family.iter().flat_map(|it| family.iter().map(move |to| (it, to))) {
            let [_, alone, _, _, after] =
                ["axioms_sat", second, "axioms_sat", first, second].map(formula);
            assert_eq!(alone, after, "{second} after {first}");
        }
    }
}

#[test]
fn nothing_that_was_built_for_one_obligation_is_left_for_the_next() {
    let mut document = Document::default();
    document.load_text("counter", COUNTER.replace(';', "\n")).unwrap();
    let program = Program::new(&document);
    let machine = Machine::new(&program).unwrap();
    let all = machine.obligations().unwrap();
    let family = machine.family(all.iter().find(|it| it.name == "up_is_sat").unwrap(), table());
    let family = family.unwrap();
    let built = |problem: &mut Problem, name: &str, count: u32| {
        let (terms, start) = (&mut problem.terms, problem.goal);
        let parts =
            (0..count).map(|it| [terms.int(1000 + it), terms.compound(name, &[]), terms.fresh()]);
        let mut parts: Vec<_> = parts.flatten().collect();
        parts.extend(terms.unfold(terms.arg(start, 0)));
        let ops: Vec<_> = parts.iter().map(|it| terms.op(*it)).collect();
        (start, parts, ops, terms.weight())
    };
    let [mut fresh, mut used] = [(); 2].map(|()| family.base.clone());
    family.pose("up_pi_any", &mut used).unwrap();
    built(&mut used, "earlier", 5000);
    for problem in [&mut fresh, &mut used] {
        family.pose("up_pi_low", problem).unwrap();
    }
    assert_eq!(built(&mut used, "later", 9), built(&mut fresh, "later", 9));
    assert_eq!(family.pose("look_pi_low", &mut used), None);
}

#[test]
fn a_call_unfolds_with_all_its_arguments_at_once() {
    let unfolded = |text: &str| {
        let Problem { mut terms, goal, .. } = read(&source(text)).unwrap().problem;
        let parameters = terms.parameters(2);
        let swapped = terms.make(terms.op(goal), &[parameters[1], parameters[0]]);
        let body = terms.unfold(swapped).unwrap();
        let name = |term| Some(format!("P{}", parameters.iter().position(|it| *it == term)? + 1));
        Printer::print(&terms, body, &name, 99)
    };
    assert_eq!(unfolded("p(X,Y) :- X in {Y}.\np(a,b)"), "P2 in {P1}");
    // What is written leaves a variable that is no argument.
    assert!(unfolded("p(X,Y) :- write([X,{Z : Z in Y}]).\np(a,b)").contains("[P2,_"));
}

#[test]
fn an_earlier_text_has_no_say_in_a_later_one() {
    let meaning = |items: [&str; 2]| {
        let (question, items) = (Question::Goal("p(X)".into()), items.map(String::from).into());
        let mut problem = read(&Source { question, items, types: false })?.problem;
        let body = problem.terms.unfold(problem.goal).unwrap();
        Ok::<_, String>(problem.show(body, 99))
    };
    assert_eq!(meaning(["q.", "p(X) :- X in {a}."]).unwrap(), "X in {a}");
    assert_eq!(meaning(["q.", "p(X) :- X in {b}."]).unwrap(), "X in {b}");
    let (operator, clause) = (":- prolog_call(op(200,xfx,likes)).", "p(X) :- X in {a likes b}.");
    assert_eq!(meaning([operator, clause]).unwrap(), "X in {likes(a,b)}");
    assert!(meaning(["q.", clause]).is_err_and(|cause| cause.contains("does not read")));
    // Without the operator, this is a difference.
    let (minus, clause) = (":- prolog_call(op(200,fy,f)).", "p(X) :- X in {f -1}.");
    assert_ne!(meaning(["q.", clause]).unwrap(), meaning([minus, clause]).unwrap());
}

#[test]
fn clauses_and_declarations_must_agree() {
    let types = |one: &str, other: &str| {
        format!(
            "def_type(pair,[t,u]).;theorem(t).;dec_p_type(t({other})).;t(M).;invariant(i).;dec_p_type(i({one})).;i(M)."
        )
    };
    for (more, cause) in [
        ("up(N_,K,N).".into(), "disagree on where N and N_ stand"),
        ("up(N_,K,N_).".into(), "disagree on where"),
        ("up(_,K,N).".into(), "disagree on where"),
        ("up(M,K,N_).".into(), "another clause has N"),
        ("dec_p_type(start(str)).".into(), "type mismatch between str and int"),
        ("def_type(t,int).;def_type(t,str).".into(), "type mismatch"),
        ("dec_p_type(low(int,str)).".into(), "type mismatch"),
        (types("enum([a,b])", "enum([a])"), "type mismatch"),
        (types("enum([a])", "enum([a,b])"), "type mismatch"),
        (types("sum([f(int)])", "sum([f(str)])"), "type mismatch"),
        (types("rel(t,u)", "set([u,t])"), "type mismatch"),
        (types("rel(t,u)", "set(t)"), "type mismatch"),
        (types("[t,u]", "[t]"), "type mismatch"),
        (types("[t,u]", "t"), "type mismatch"),
    ] {
        assert!(obligation("axioms_sat", &more).is_err_and(|it| it.contains(cause)), "{more}");
    }
    for more in [
        "up(N,K,N).".into(),
        "up(0,K,1).".into(),
        "def_type(t,int).;def_type(t,int).".into(),
        types("enum([a,b])", "sum([b,a])"),
        types("rel(t,u)", "set(pair)"),
        types("set(T)", "rel(t,u)"),
        types("[t,T]", "pair"),
    ] {
        assert!(obligation("axioms_sat", &more).is_ok(), "{more}");
    }
}
