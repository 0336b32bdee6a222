use crate::support::{problem, rejected, term};
use setcert_certificate::format::{Model, Proof};
use setcert_certificate::logic::{Effect, Op, Symbol, Term};
use setcert_certificate::pool::Pool;
use setcert_certificate::step::{RuleId, Step};
use setcert_check::internal::table;

/// Imports a model whose one value is the last node. Arguments are positions, or their negations.
fn import(nodes: &[(Op, &[Term])]) -> Result<String, String> {
    let pool = Pool {
        symbols: vec!["f".into()],
        integers: vec![7.into()],
        rules: Vec::new(),
        nodes: nodes.iter().map(|(op, parts)| (*op, parts.len() as u32)).collect(),
        arguments: nodes.iter().flat_map(|it| it.1).copied().collect(),
    };
    load(&pool, Term::at(nodes.len() - 1))
}

fn load(pool: &Pool, value: Term) -> Result<String, String> {
    let mut proof = Proof::Model(Model { values: vec![value], hints: Vec::new() });
    let mut problem = problem("X = g(1)");
    pool.import(&mut proof, &mut problem.terms, table())?;
    let Proof::Model(model) = proof else { unreachable!() };
    Ok(problem.show(model.values[0], 100))
}

#[test]
fn each_node_is_well_formed() {
    let [first, second] = [0, 1].map(Term::at);
    let (seven, f) = ((Op::Int(0), &[][..]), Op::Compound(Symbol(0)));
    assert_eq!(import(&[seven, (f, &[first])]).unwrap(), "f(7)");
    rejected(import(&[seven, (f, &[second])]), "term 1: a term is missing");
    rejected(import(&[seven, (f, &[!first])]), "a value is negated");
    rejected(import(&[seven, (Op::Cons, &[first])]), "do not fit");
    rejected(import(&[seven, (Op::And, &[first])]), "do not fit");
    rejected(import(&[(Op::True, &[]), (f, &[first])]), "do not fit");
    rejected(import(&[(Op::Int(1), &[])]), "its integer is missing");
    rejected(import(&[(Op::Str(Symbol(1)), &[])]), "its name is missing");
    rejected(import(&[(Op::Effect(Effect::Newline), &[])]), "no logical meaning");
    rejected(import(&[(Op::Var(u32::MAX), &[])]), "past the limit");
    rejected(import(&[(Op::Bound(u32::MAX), &[])]), "past the limit");
    rejected(
        load(&Pool { nodes: vec![(f, 1)], ..Pool::default() }, first),
        "its arguments are missing",
    );
    rejected(load(&Pool::default(), first), "in the proof, a term is missing");
}

#[test]
fn what_a_proof_names_is_closed() {
    let open =
        [(Op::Bound(0), &[][..]), (Op::IsPair, &[Term::at(0)]), (Op::Witness(0), &[Term::at(1)])];
    rejected(import(&open[..1]), "an unbound variable");
    rejected(import(&open), "the witness of an open formula");
}

#[test]
fn rules_and_terms_travel_by_name() {
    let (mut origin, rule) = (problem("true"), table().find_rule("union_left").unwrap());
    let step = |terms: &mut _| Step::Rule {
        rule,
        backwards: false,
        values: vec![term(terms, "f(g(5),V0)")],
    };
    let mut proof = Proof::Refutation(vec![step(&mut origin.terms)]);
    let mut pool = Pool::export(&mut proof, &origin.terms, table());
    assert_eq!((pool.nodes.len(), &pool.rules[..]), (4, &["union_left".to_string()][..]));
    assert!(
        matches!(&proof, Proof::Refutation(steps) if matches!(steps[0], Step::Rule { rule: RuleId(0), .. }))
    );

    let (mut terms, mut imported) = (problem("X = h(2,3)").terms, proof.clone());
    pool.import(&mut imported, &mut terms, table()).unwrap();
    assert_eq!(imported, Proof::Refutation(vec![step(&mut terms)]));
    pool.rules[0] = "trust_me".into();
    rejected(pool.import(&mut proof, &mut terms, table()), "not in the table");
}
