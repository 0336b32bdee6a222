//! Formulas with no quantifier of their own: inclusions, functionality, sizes and linear bounds,
//! and the conditions that the machine's text has.

use super::signature::{Shape, Signature, State, Symbol};
use hashbrown::HashMap;
use setcert_analysis::scopes::free_variables;
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::machine::Machine;
use setcert_certificate::problem::Problem;
use setcert_certificate::syntax::{Ast, Kind};
use setcert_check::internal::{Budget, Evaluator, table};
use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

/// Sums of two are tried among no more integer terms than this.
const MAX_SUMMED: usize = 9;
const MAX_CONSTANTS: usize = 6;
const MAX_CONDITIONS: usize = 24;

pub(super) struct Fact {
    pub text: String,
    problem: Problem,
    /// The symbol of each of the problem's variables.
    symbols: Vec<usize>,
    /// Its truth, by a hash of those symbols' values. A collision could only mislead the search.
    known: HashMap<u64, bool>,
}

/// A state, and a hash of each of its values.
pub(super) struct Hashed {
    pub state: State,
    hashes: Vec<u64>,
}

impl Hashed {
    pub fn new(state: State, printed: &[String]) -> Hashed {
        Hashed { state, hashes: printed.iter().map(hash).collect() }
    }
}

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

impl Fact {
    pub fn all(texts: Vec<String>, machine: &Machine, signature: &Signature) -> Vec<Fact> {
        let fact = |text: String| {
            let formula = machine.program.document.parse_goal(&text).ok()?;
            let problem = Problem::new(&formula, true, machine.program, table()).ok()?;
            let symbols = problem
                .variables
                .iter()
                .map(|it| signature.names.iter().position(|name| *name == it.0));
            let symbols: Vec<usize> = symbols.collect::<Option<_>>()?;
            symbols.iter().any(|it| *it >= signature.parameters).then_some(Fact {
                text,
                problem,
                symbols,
                known: HashMap::new(),
            })
        };
        texts.into_iter().filter_map(fact).collect()
    }

    pub fn holds(&mut self, Hashed { state, hashes }: &Hashed) -> bool {
        let key = self.symbols.iter().fold(0, |key: u64, it| key.rotate_left(7) ^ hashes[*it]);
        *self.known.entry(key).or_insert_with(|| {
            // Evaluation adds terms, which would pile up.
            let (terms, budget) = (&mut self.problem.terms.clone(), &mut Budget::default());
            let mut evaluator = Evaluator::without_hints(terms, budget);
            for (variable, symbol) in self.problem.variables.iter().zip(&self.symbols) {
                evaluator.assign(variable.1, state[*symbol].clone());
            }
            evaluator.holds(self.problem.goal) == Ok(true)
        })
    }
}

/// That each variable with no declared type is a set of tuples, or an integer, as its use implies.
pub(super) fn shapes(machine: &Machine, signature: &Signature) -> Vec<String> {
    let shape = |(name, symbol): (&String, &Symbol)| match symbol {
        _ if machine.declared_type(name).is_some() => None,
        Symbol::Scalar(sort) => signature.is_integer(*sort).then(|| format!("integer({name})")),
        Symbol::Set { shape: Shape::Leaf(_), .. } => Some(format!("set({name})")),
        Symbol::Set { columns, .. } if columns.len() == 2 => Some(format!("rel({name})")),
        Symbol::Set { shape, .. } => Some(format!(
            "foreach({} in {name}, true)",
            shape.text(&mut std::iter::repeat("_".into()))
        )),
    };
    signature.names.iter().zip(&signature.symbols).filter_map(shape).collect()
}

fn each_part<'a>(machine: &Machine<'a>, mut visit: impl FnMut(&'a Ast)) {
    let bodies = machine
        .roles
        .iter()
        .flat_map(|role| machine.program.clauses(role.signature()))
        .filter_map(|it| it.2);
    bodies.for_each(|body| body.walk(&mut visit));
}

/// The integers in the text, and 0.
pub(super) fn integers(machine: &Machine) -> Vec<String> {
    let mut found = vec!["0".to_string()];
    each_part(machine, |part| {
        if matches!(part.kind, Kind::Int(_))
            && found.len() < MAX_CONSTANTS
            && !found.contains(&part.to_string())
        {
            found.push(part.to_string());
        }
    });
    found
}

/// The calls, quantifiers and comparisons in the text that speak of the present state alone.
pub(super) fn conditions(machine: &Machine) -> Vec<String> {
    let (language, mut found) =
        (Language { program: machine.program, table: table() }, BTreeSet::new());
    each_part(machine, |part| {
        let is_present = |name: &&str| machine.owns(name) && machine.before(name).is_none();
        let is_of_use = match language.form(part) {
            Form::Call(name, arguments) => {
                machine.program.clauses((name, arguments.len())).next().is_some()
            }
            Form::Comparison(..) => true,
            Form::Constraint { name: "=", arguments, .. } => {
                arguments.iter().any(|it| matches!(it.kind, Kind::Set(..)))
            }
            _ => false,
        };
        found.extend(
            (is_of_use && free_variables(part).iter().all(is_present)).then(|| part.to_string()),
        );
    });
    found.into_iter().take(MAX_CONDITIONS).collect()
}

/// Candidates that stand alone, the plainest first.
pub(super) fn candidates(machine: &Machine, signature: &Signature) -> Vec<String> {
    let (mut facts, mut sets, mut numbers, mut sizes) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (name, symbol) in signature.names.iter().zip(&signature.symbols) {
        match symbol {
            Symbol::Scalar(sort) => {
                numbers.extend(signature.is_integer(*sort).then(|| name.clone()))
            }
            Symbol::Set { shape, .. } => {
                sets.insert(0, (name.clone(), shape));
                sizes.push(format!("size({name})"));
                if let Shape::Tuple(parts) = shape
                    && let [first, second] = &parts[..]
                {
                    facts.push(format!("pfun({name})"));
                    facts.extend(
                        matches!(first, Shape::Leaf(it) if signature.is_integer(*it))
                            .then(|| format!("seq({name})")),
                    );
                    sets.extend([
                        (format!("dom({name})"), first),
                        (format!("ran({name})"), second),
                    ]);
                    sizes.extend(
                        matches!(second, Shape::Leaf(it) if signature.is_integer(*it))
                            .then(|| format!("total({name})")),
                    );
                }
            }
        }
    }
    for form in ["=", "subset", "disj"] {
        for (at, (one, shape)) in sets.iter().enumerate() {
            let others = sets.iter().enumerate().filter(|(other_at, it)| {
                it.1 == *shape && (*other_at > at || *other_at < at && form == "subset")
            });
            facts.extend(others.map(|(_, (other, _))| {
                if form == "=" {
                    format!("{other} = {one}")
                } else {
                    format!("{form}({other},{one})")
                }
            }));
        }
    }
    for (name, symbol) in signature.names.iter().zip(&signature.symbols) {
        let alike = || {
            sets.iter().filter(|it| matches!((it.1, symbol), (Shape::Leaf(one), Symbol::Scalar(other)) if one == other))
        };
        for ((one, _), (other, _)) in alike().flat_map(|one| alike().map(move |other| (one, other)))
        {
            facts.push(match one == other {
                true => format!("{name} in {one}"),
                false => format!("subset({one},un({other},{{{name}}}))"),
            });
        }
    }
    // Sizes matter only to a machine that counts.
    let mut counts = !numbers.is_empty();
    each_part(machine, |part| {
        counts |= matches!(part.as_call(), Some(("size" | "total" | "sum", _)))
    });
    numbers.extend(sizes.into_iter().filter(|_| counts));
    let limits = [numbers.clone(), integers(machine)].concat();
    let mut sums = numbers.clone();
    let few = &numbers[..numbers.len().min(MAX_SUMMED)];
    sums.extend(
        few.iter()
            .enumerate()
            .flat_map(|(at, one)| few[at..].iter().map(move |other| format!("{one} + {other}"))),
    );
    for (sum, relation) in
        sums.iter().flat_map(|sum| ["=", "=<", ">=", "<", ">"].map(|it| (sum, it)))
    {
        facts.extend(
            limits
                .iter()
                .filter(|it| sum.split(" + ").all(|part| part != *it))
                .map(|it| format!("{sum} {relation} {it}")),
        );
    }
    facts
}
