//! Values and terms: their one form, and their text.

use setcert_certificate::logic::{Op, Printer, Set, Term, Terms, Value, unused};

fn atom(name: &str) -> Value {
    Value::compound(name, Vec::new())
}

fn int(number: i64) -> Value {
    Value::Int(number.into())
}

fn applied(name: &str, left: Value, right: Value) -> Value {
    Value::compound(name, vec![left, right])
}

fn set(elements: &[Value], runs: &[(i64, i64)]) -> Value {
    Set::new(elements.to_vec(), runs.iter().map(|&(a, b)| (a.into(), b.into())).collect()).into()
}

fn shown(terms: &Terms, term: Term, limit: usize) -> String {
    Printer::print(terms, term, &|_| Some("V".into()), limit)
}

#[test]
fn a_set_has_one_form_and_a_rank_above_its_members() {
    let [a, b] = ["a", "b"].map(atom);
    assert_eq!(set(&[b.clone(), a.clone(), b.clone()], &[]), set(&[a, b], &[]));
    assert_eq!([set(&[], &[]), set(&[], &[(1, 2)])].map(|it| it.rank()), [0, 1]);
    assert_eq!(Value::Int(dashu_int::IBig::ONE << 1024).weight(), 3);
}

#[test]
fn a_value_prints_as_it_would_be_written() {
    let of = |name| applied(name, atom("a"), atom("b"));
    for (value, text) in [
        (of("/"), "a/b"),
        (of("in"), "(a in b)"),
        (of("mod"), "a mod b"),
        (of("&"), "'&'(a,b)"),
        (set(&[of("/")], &[]), "{'/'(a,b)}"),
        (set(&[of("-")], &[]), "{a-b}"),
        (applied("-", of("-"), of("-")), "a-b-(a-b)"),
        (applied("-", atom("a"), int(-1)), "a-(-1)"),
        (Value::pair(of("/"), Value::Nil), "[a/b,[]]"),
        (Value::cons(int(1), atom("a")), "[1|a]"),
        (set(&[], &[(5, 2000)]), "int(5,2000)"),
        (
            set(&[atom("a")], &[(11, 19), (50, 2000)]),
            "{11,12,13,14,15,16,17,18,19,a / int(50,2000)}",
        ),
        (set(&[atom("a")], &[(11, 20), (50, 2000)]), "{11..20,50..2000,a}"),
    ] {
        assert_eq!(value.to_string(), text);
    }
}

/// A hint is filed under the term of a value, so released certificates depend on these.
#[test]
fn only_long_runs_become_intervals_in_a_term() {
    let term = |runs: &[(i64, i64)]| {
        let mut terms = Terms::default();
        let term = set(&[], runs).to_term(&mut terms);
        shown(&terms, term, 200)
    };
    assert!(term(&[(100, 132)]).starts_with("{100,101,"));
    assert_eq!(
        term(&[(1, 34), (100, 200), (300, 400)]),
        "union(int(1,34),union(int(100,200),int(300,400)))"
    );
}

#[test]
fn a_term_prints_with_the_brackets_that_it_needs_and_within_a_limit() {
    let terms = &mut Terms::default();
    let (one, a) = (terms.int(1), terms.compound("a", &[]));
    let sum = terms.make(Op::Add, &[a, one, a]);
    let cases = [
        (terms.make(Op::Add, &[]), "0"),
        (terms.make(Op::Add, &[a]), "(0 + a)"),
        (terms.make(Op::Mul, &[sum, a]), "(a + 1 + a) * a"),
        (terms.compound(":", &[a, a]), "a:a"),
        (terms.compound(":", &[a, one]), "':'(a,1)"),
        (terms.compound(":", &[a]), "':'(a)"),
    ];
    cases.iter().for_each(|(term, text)| assert_eq!(shown(terms, *term, 100), *text));
    assert_eq!([9, 8].map(|limit| shown(terms, sum, limit)), ["a + 1 + a", "a + 1 + ..."]);
    let huge = (0..80).fold(a, |part, _| terms.compound("f", &[part, part]));
    assert_eq!(shown(terms, huge, 4), "f(f(...");
    assert_eq!(unused("X".into(), |name| name.len() < 3), "X__");
}

#[test]
fn terms_are_simplified_as_they_are_built() {
    let terms = &mut Terms::default();
    let (x, one) = (terms.fresh(), terms.int(1));
    let [unary, binary] = [&[x][..], &[x, x]].map(|parts| terms.compound("f", parts));
    let (pair, listed) = (terms.list(&[x, x], Term::NIL), terms.listed(&[x], Term::EMPTY));
    assert_eq!(terms.make(Op::Eq, &[x, x]), Term::TRUE);
    assert_eq!(terms.make(Op::Le, &[one, one]), Term::TRUE);
    assert_eq!(terms.make(Op::IsPair, &[pair]), Term::TRUE);
    assert_eq!(terms.make(Op::Eq, &[unary, binary]), Term::FALSE);
    assert_eq!(terms.listed(&[one], listed), terms.listed(&[one, x], Term::EMPTY));
    let (atom, effect) =
        (terms.make(Op::IsPair, &[x]), Op::Effect(setcert_certificate::logic::Effect::Newline));
    let effect = terms.make(effect, &[]);
    assert_eq!(terms.and(&[atom, Term::FALSE]), Term::FALSE);
    assert_ne!(terms.and(&[effect, Term::FALSE]), Term::FALSE);
    assert_eq!(terms.op(atom).sort(), None);
    let witness = terms.make(Op::Witness(0), &[atom]);
    assert_eq!(terms.unknowns(witness), [witness]);
}

#[test]
fn terms_whose_hashes_collide_stay_apart() {
    // Among so many, several pairs share a hash of 32 bits.
    const COUNT: usize = 700;
    let terms = &mut Terms::default();
    let leaves: Vec<Term> = (0..COUNT).map(|_| terms.fresh()).collect();
    let before = terms.count();
    for &left in &leaves {
        leaves.iter().for_each(|&right| _ = terms.make(Op::Cons, &[left, right]));
    }
    assert_eq!(terms.count() - before, COUNT * COUNT);
}

#[test]
fn substitution_follows_the_graph_of_a_term_and_not_its_tree() {
    let terms = &mut Terms::default();
    let (x, y) = (terms.fresh(), terms.fresh());
    let [from, to] = [x, y].map(|leaf| (0..80).fold(leaf, |it, _| terms.compound("f", &[it, it])));
    assert_eq!(terms.substitute(from, &|_| Some(y)), to);
    let mut open = [x, y].into_iter().collect();
    terms.remove_parts(from, &mut open);
    assert_eq!(Vec::from_iter(open), [y]);
}
