//! The engines and the checker, against naive bottom-up evaluation of random programs.

use proptest::prelude::*;
use setcert_certificate::definite::Definite;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_check::internal::{Budget, Solutions, check_least_model};
use setcert_fixpoint::{Engines, Options, Outcome, Query, evaluate, runs_on_ground_atoms};
use std::collections::{BTreeSet, HashMap};
use std::time::Duration;

const PREDICATES: [&str; 4] = ["p", "q", "r", "s"];

#[derive(Clone, Debug, PartialEq)]
enum Term {
    Var(usize),
    App(&'static str, Vec<Term>),
}
use Term::{App, Var};

type Substitution = HashMap<usize, Term>;

#[derive(Clone, Debug)]
struct Clause {
    stratum: usize,
    head: Term,
    body: Vec<Term>,
    negated: Option<Term>,
}

impl Term {
    fn map(&self, value: &mut impl FnMut(usize) -> Term) -> Term {
        match self {
            Var(number) => value(*number),
            App(name, parts) => App(name, parts.iter().map(|part| part.map(value)).collect()),
        }
    }

    fn under(&self, substitution: &Substitution) -> Term {
        self.map(&mut |n| substitution.get(&n).map_or(Var(n), |value| value.under(substitution)))
    }

    fn renamed(&self, first: usize) -> Term {
        let mut numbers = HashMap::new();
        self.map(&mut |number| {
            let fresh = first + numbers.len();
            Var(*numbers.entry(number).or_insert(fresh))
        })
    }

    fn contains(&self, other: &Term) -> bool {
        self == other
            || matches!(self, App(_, parts) if parts.iter().any(|part| part.contains(other)))
    }

    fn meet(&self, other: &Term) -> Option<Term> {
        Some(self.under(&unify(self, &other.renamed(9000), Substitution::new())?).renamed(0))
    }

    fn is_instance_of(&self, other: &Term) -> bool {
        self.meet(other) == Some(self.renamed(0))
    }

    fn text(&self) -> String {
        match self {
            Var(number) => format!("_{}", number + 1),
            App(name, parts) if parts.is_empty() => name.to_string(),
            App(name, parts) => {
                format!("{name}({})", parts.iter().map(Term::text).collect::<Vec<_>>().join(","))
            }
        }
    }
}

fn unify(left: &Term, right: &Term, mut substitution: Substitution) -> Option<Substitution> {
    match (left.under(&substitution), right.under(&substitution)) {
        (left, right) if left == right => Some(substitution),
        (Var(number), value) | (value, Var(number)) => (!value.contains(&Var(number))).then(|| {
            substitution.insert(number, value);
            substitution
        }),
        (App(name, _), App(other, _)) if name != other => None,
        (App(_, left), App(_, right)) => {
            left.iter().zip(&right).try_fold(substitution, |s, (l, r)| unify(l, r, s))
        }
    }
}

/// The most general atoms, unless the model is large or a negation holds only in part.
fn naive_model(clauses: &[Clause]) -> Option<Vec<Term>> {
    let mut model: Vec<Term> = Vec::new();
    for stratum in 0..2 {
        let mut before = None;
        while before.replace(model.clone()).as_ref() != Some(&model) {
            for clause in clauses.iter().filter(|clause| clause.stratum == stratum) {
                let mut substitutions = vec![Substitution::new()];
                for (position, call) in clause.body.iter().enumerate() {
                    let facts: Vec<_> =
                        model.iter().map(|fact| fact.renamed(1000 * (position + 1))).collect();
                    let extended = substitutions
                        .iter()
                        .flat_map(|s| facts.iter().filter_map(|fact| unify(call, fact, s.clone())));
                    substitutions = extended.collect();
                }
                for substitution in substitutions {
                    if let Some(negated) =
                        clause.negated.as_ref().map(|atom| atom.under(&substitution))
                    {
                        if model.iter().any(|fact| negated.is_instance_of(fact)) {
                            continue;
                        }
                        model.iter().all(|fact| negated.meet(fact).is_none()).then_some(())?;
                    }
                    let atom = clause.head.under(&substitution).renamed(0);
                    if !model.iter().any(|fact| atom.is_instance_of(fact)) {
                        (model.len() < 30 && atom.text().len() < 50).then_some(())?;
                        model.retain(|fact| !fact.is_instance_of(&atom));
                        model.push(atom);
                    }
                }
            }
        }
    }
    Some(model)
}

fn term(variable_weight: u32) -> BoxedStrategy<Term> {
    let constant = prop::sample::select(&["a", "b", "c"][..]).prop_map(|name| App(name, vec![]));
    let leaf = prop_oneof![variable_weight => (0..3usize).prop_map(Var), 2 => constant].boxed();
    let inner =
        prop_oneof![4 => leaf.clone(), 1 => leaf.clone().prop_map(|part| App("f", vec![part]))]
            .boxed();
    prop_oneof![
        8 => leaf,
        1 => inner.clone().prop_map(|part| App("f", vec![part])),
        1 => (inner.clone(), inner).prop_map(|(left, right)| App("g", vec![left, right])),
    ]
    .boxed()
}

fn atom(predicates: &'static [&'static str], variable_weight: u32) -> impl Strategy<Value = Term> {
    let arguments = prop::collection::vec(term(variable_weight), 2);
    (prop::sample::select(predicates), arguments).prop_map(|(name, arguments)| App(name, arguments))
}

/// `r` and `s` may negate `p` and `q`. Every predicate has a fact.
fn program() -> impl Strategy<Value = Vec<Clause>> {
    let facts = (0..4).map(|at| {
        let fact = move |head| Clause { stratum: at / 2, head, body: vec![], negated: None };
        prop::collection::vec(atom(&PREDICATES[at..=at], 1).prop_map(fact), 1..3)
    });
    let rule = (0..2usize).prop_flat_map(|stratum| {
        let end = 2 * stratum + 2;
        let body = prop::collection::vec(atom(&PREDICATES[..end], 14), 1..3);
        let negated = prop::option::weighted(0.4, atom(&PREDICATES[..2], 6));
        (atom(&PREDICATES[end - 2..end], 10), body, negated).prop_map(
            move |(head, body, negated)| Clause {
                stratum,
                head,
                body,
                negated: negated.filter(|_| stratum == 1),
            },
        )
    });
    (facts.collect::<Vec<_>>(), prop::collection::vec(rule, 1..6))
        .prop_map(|(facts, rules)| [facts.concat(), rules].concat())
}

fn source(clauses: &[Clause]) -> String {
    let text = |clause: &Clause| {
        let negated = clause.negated.iter().map(|atom| format!("neg({})", atom.text()));
        let body: Vec<_> =
            clause.body.iter().map(Term::text).chain(negated).chain(["true".into()]).collect();
        format!("{} :- {}.\n", clause.head.text(), body.join(" & "))
    };
    clauses.iter().map(text).collect()
}

/// How many engines answered, unless one gave up.
fn compare(clauses: &[Clause], goal: &Term) -> Option<usize> {
    let model = naive_model(clauses)?;
    let App(name, _) = goal else { unreachable!() };
    let found: Vec<_> = model.iter().filter_map(|fact| goal.meet(fact)).collect();
    let general = found
        .iter()
        .filter(|atom| !found.iter().any(|other| other != *atom && atom.is_instance_of(other)));
    let expected: BTreeSet<_> = general.map(Term::text).collect();
    let expected_count = expected.iter().all(|atom| !atom.contains('_')).then_some(expected.len());

    let text = format!("{}goal(X,Y) :- {name}(X,Y) = {1} & {1}.", source(clauses), goal.text());
    let mut document = Document::default();
    document.load_text("test", text.clone()).unwrap();
    let call = document.parse_goal("goal(X,Y)").unwrap();
    let program = Definite::new(&call, &Program::new(&document)).unwrap();
    let source = program.source("goal(X,Y)", &document);
    let check = |evidence| {
        check_least_model("goal(X,Y)", &source, &evidence, 0, Budget::default()).map(|it| it.0)
    };
    let mut all = vec![Engines::Symbolic, Engines::Tables];
    all.extend(runs_on_ground_atoms(program.clone()).then_some(Engines::Ground));
    for &engines in &all {
        let options = Options { engines, timeout: Duration::from_secs(120), memory: 8 << 20 };
        let survey = evaluate(&program, Query::Survey { listed: 1000 }, options, None);
        let Outcome::Solutions { count, listed, is_complete: true } = survey.outcome else {
            let is_excused = engines != Engines::Ground
                && matches!(&survey.outcome, Outcome::Unknown(why) if why.contains("negation") || why.contains("memory"));
            assert!(is_excused, "{engines:?}: {:?}\n{text}", survey.outcome);
            return None;
        };
        let listed: BTreeSet<_> =
            listed.iter().map(|values| format!("{name}({})", values.join(","))).collect();
        assert_eq!(
            (&listed, count),
            (&expected, expected_count.map(Into::into)),
            "{engines:?}\n{text}"
        );
        if engines != Engines::Symbolic {
            let checked = check(survey.evidence.unwrap());
            assert_eq!(
                checked,
                Ok(expected_count.map_or(Solutions::Infinite, |it| Solutions::Exactly(it.into()))),
                "{text}"
            );
        }
        let decision = evaluate(&program, Query::Decide, options, None);
        match decision.outcome {
            Outcome::Sat { model, .. } => {
                let checked = check(decision.evidence.unwrap());
                assert_eq!(checked, Ok(Solutions::Include(model)), "{engines:?}\n{text}");
                assert!(!expected.is_empty(), "{engines:?}\n{text}");
            }
            // The diagrams leave derivations to the other engines.
            Outcome::Unknown(_) if engines == Engines::Ground && !expected.is_empty() => {}
            Outcome::Unsat if engines != Engines::Symbolic && expected.is_empty() => {
                let checked = check(decision.evidence.unwrap());
                assert_eq!(checked, Ok(Solutions::Exactly(0u8.into())), "{engines:?}\n{text}");
            }
            outcome => assert!(
                outcome == Outcome::Unsat && expected.is_empty(),
                "{engines:?}: {outcome:?}\n{text}"
            ),
        }
    }
    Some(all.len())
}

/// The percentage of random programs on which at least this many engines were compared.
fn percent_compared(programs: impl Strategy<Value = Vec<Clause>>, engines: usize) -> u32 {
    let config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    let (cases, compared) = (config.cases, std::cell::Cell::new(0));
    let generator = prop::test_runner::TestRng::deterministic_rng(config.rng_algorithm);
    let mut runner = prop::test_runner::TestRunner::new_with_rng(config, generator);
    let result = runner.run(&(programs, atom(&PREDICATES, 10)), |(clauses, goal)| {
        compared.set(compared.get() + u32::from(compare(&clauses, &goal) >= Some(engines)));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    100 * compared.get() / cases
}

#[test]
fn engines_agree_with_naive_evaluation() {
    let percent = percent_compared(program(), 2);
    assert!(percent > 50, "only {percent}% of the programs were compared");
}

#[test]
fn diagrams_agree_with_naive_evaluation_where_all_atoms_are_ground() {
    let grounded = |mut clause: Clause| {
        let is_bound = |number| clause.body.iter().any(|call| call.contains(&Var(number)));
        let mut value = |number| if is_bound(number) { Var(number) } else { App("b", vec![]) };
        clause.head = clause.head.map(&mut value);
        clause.negated = clause.negated.map(|atom| atom.map(&mut value));
        clause
    };
    let programs = program().prop_map(move |it| it.into_iter().map(grounded).collect());
    let percent = percent_compared(programs, 3);
    assert!(percent > 80, "only {percent}% of the programs were compared");
}
