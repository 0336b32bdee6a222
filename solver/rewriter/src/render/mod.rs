//! An answer as text in the input language.

mod writer;

use hashbrown::{HashMap, HashSet};
use setcert_certificate::derivation::Slot;
use setcert_certificate::logic::{Term, Terms};
use setcert_check::internal::Store;
use writer::Writer;

/// The most symbols that are written at once.
const MAX_WRITTEN: u64 = 5_000_000;

/// Values of the goal's variables, and constraints on what they leave open. Its solutions are
/// solutions of the goal, and it has one. A variable such as `_N1` stands for some value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SolvedForm {
    pub bindings: Vec<(String, String)>,
    pub constraints: Vec<String>,
}

impl SolvedForm {
    pub(crate) fn bytes(&self) -> usize {
        let bindings = self.bindings.iter().map(|(_, value)| value.len() + 96);
        bindings.chain(self.constraints.iter().map(|text| text.len() + 48)).sum()
    }
}

/// The answer as a goal.
impl std::fmt::Display for SolvedForm {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let bindings = self.bindings.iter().map(|(name, value)| format!("{name} = {value}"));
        let parts: Vec<String> = bindings.chain(self.constraints.iter().cloned()).collect();
        out.write_str(&if parts.is_empty() { "true".into() } else { parts.join(" & ") })
    }
}

#[derive(Default)]
pub struct Renderer {
    /// The text of the ground terms that have been written.
    ground: HashMap<Term, String>,
}

impl Renderer {
    pub fn term(
        &mut self,
        store: &mut Store,
        named: &[(String, Term)],
        term: Term,
    ) -> Result<String, String> {
        expect_writable(&store.terms, &[term])?;
        Ok(Writer::new(store, named, &mut self.ground).term(term))
    }

    /// The answer of a branch whose remaining constraints, in `slots`, have a solution.
    pub fn answer(
        &mut self,
        store: &mut Store,
        named: &[(String, Term)],
        slots: &[Slot],
    ) -> Result<SolvedForm, String> {
        let values = named.iter().map(|(_, variable)| store.normal(*variable));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let constraints = slots.iter().map(|&slot| store.constraint(slot));
        let constraints = constraints.collect::<Result<Vec<_>, _>>()?;
        let (constraints, variables) = connected(store, &values, constraints);
        expect_writable(&store.terms, &[&values[..], &constraints].concat())?;

        let (mut writer, mut answer) =
            (Writer::new(store, named, &mut self.ground), SolvedForm::default());
        for ((name, variable), &value) in named.iter().zip(&values) {
            if value != *variable {
                answer.bindings.push((name.clone(), writer.term(value)));
            }
        }
        answer.constraints.extend(constraints.into_iter().map(|each| writer.conjunct(each)));
        answer.constraints.extend(variables.into_iter().filter_map(|each| writer.sort(each)));
        answer.constraints.sort();
        answer.constraints.dedup();
        Ok(answer)
    }
}

/// Shared parts can make the text of a small term exponentially long.
fn expect_writable(terms: &Terms, all: &[Term]) -> Result<(), String> {
    fn symbols(terms: &Terms, all: &[Term], known: &mut HashMap<Term, u64>) -> u64 {
        let mut total = all.len() as u64;
        for &term in all.iter().filter(|term| !terms.args(**term).is_empty()) {
            let below = known.get(&term).copied();
            let below = below.unwrap_or_else(|| symbols(terms, terms.args(term), known));
            known.insert(term, below);
            total = total.saturating_add(below);
        }
        total
    }
    if symbols(terms, all, &mut HashMap::new()) > MAX_WRITTEN {
        return Err(format!("a result is longer than the limit of {MAX_WRITTEN} symbols"));
    }
    Ok(())
}

/// The constraints that bear on the values, and the variables of both. The other constraints
/// have a solution whatever these variables are, so they say nothing.
fn connected(store: &Store, values: &[Term], constraints: Vec<Term>) -> (Vec<Term>, Vec<Term>) {
    let mut constraints_on = HashMap::<Term, Vec<Term>>::new();
    for &constraint in &constraints {
        for variable in store.terms.unknowns(constraint) {
            constraints_on.entry(variable).or_default().push(constraint);
        }
    }
    let (mut variables, mut reached, mut pending) = (Vec::new(), HashSet::new(), values.to_vec());
    while let Some(term) = pending.pop() {
        for variable in store.terms.unknowns(term) {
            if reached.insert(variable) {
                variables.push(variable);
                let others = constraints_on.remove(&variable).unwrap_or_default();
                pending.extend(others.into_iter().filter(|&other| reached.insert(other)));
            }
        }
    }
    (constraints.into_iter().filter(|each| reached.contains(each)).collect(), variables)
}
