//! The ground part of a goal. Evaluating a listed set is far cheaper than searching in it.
//!
//! Equations and applications give variables their values, one after another. A conjunct whose
//! variables all have values is evaluated. If it is false, that refutes the goal, and if it is true,
//! the search never sees it.

mod refutation;

use crate::task::{Decision, Evaluated, Task};
use refutation::{denial, refutation};
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::format::Model;
use setcert_certificate::logic::{Op, Term, Terms, Value};
use setcert_check::internal::{Budget, Evaluator};

/// A search in shorter listed sets is as fast as an evaluation.
const SHORTEST_LISTING: usize = 8;
/// An arena this small is scanned faster than a goal is walked.
const FEW_TERMS: usize = 2_000;
const MAX_ENUMERATED_VARIABLES: usize = 100;
/// The work that going through the values of the other variables may take, for each word of the goal.
const WORK_FOR_WORD: u64 = 400;

pub enum Finding {
    Decided(Decision),
    Open(Evaluated),
}

/// A conjunct that gives a variable the value of a term, or one of its members.
struct Definition {
    position: usize,
    variable: Term,
    term: Term,
    pick: Pick,
}

/// Conjuncts that can be satisfied whatever the others need.
struct Part {
    positions: Vec<usize>,
    variables: Vec<Term>,
    /// The set of the lists of values that satisfy them.
    solutions: Term,
}

/// How a term gives a value.
#[derive(Clone, Copy)]
enum Pick {
    Whole,
    Least,
    Greatest,
}

struct Analysis {
    /// The positions of the conjuncts that have each variable.
    users: FxHashMap<Term, Vec<usize>>,
    conjuncts: Vec<Term>,
    unknowns: Vec<Vec<Term>>,
    /// Each uses only the variables of those before it.
    definitions: Vec<Definition>,
    /// The place in `definitions` of each variable that has one.
    places: FxHashMap<Term, usize>,
}

fn has_listing(terms: &Terms, goal: Term) -> bool {
    let is_listing = |term| {
        matches!(terms.op(term), Op::Listed)
            && terms.args(term).len() > SHORTEST_LISTING
            && !terms.has_unknowns(term)
    };
    if terms.count() < FEW_TERMS && !(0..terms.count()).map(Term::at).any(is_listing) {
        return false;
    }
    let (mut pending, mut seen) = (vec![goal], FxHashSet::default());
    while let Some(term) = pending.pop() {
        if is_listing(term) {
            return true;
        }
        let body = terms.definition(term).map(|definition| definition.body);
        pending
            .extend(terms.args(term).iter().chain(&body).filter(|part| seen.insert(part.atom())));
    }
    false
}

pub fn evaluate(task: &Task, terms: &mut Terms) -> Option<Finding> {
    if task.claim != task.goal || !has_listing(terms, task.goal) {
        return None;
    }
    let mut analysis = Analysis::new(terms, task.goal);
    let (parts, work) = (analysis.parts(terms), WORK_FOR_WORD * terms.weight() as u64);
    let budget = &mut Budget::until(task.limits.deadline);
    let mut evaluator = Evaluator::without_hints(terms, budget);
    let mut values = analysis.assign(&mut evaluator);
    let mut is_open = vec![true; analysis.conjuncts.len()];
    for (position, &conjunct) in analysis.conjuncts.iter().enumerate() {
        let is_ground = analysis.unknowns[position].iter().all(|it| values.contains_key(it));
        match is_ground.then(|| evaluator.holds(conjunct).ok()).flatten() {
            Some(true) => is_open[position] = false,
            Some(false) => return Some(analysis.refute(terms, task.goal, &[position])),
            None => {}
        }
    }
    let are_all_defined = values.len() == analysis.definitions.len();
    let without_solution = task.limits.enforce_work(work, || {
        parts.iter().filter(|_| are_all_defined).find(|part| {
            let solution = evaluator.first_member(part.solutions);
            if let Ok(Some(tuple)) = &solution {
                let cells = std::iter::successors(tuple.as_cons(), |[_, rest]| rest.as_cons());
                values.extend(
                    part.variables.iter().copied().zip(cells.map(|[value, _]| value.clone())),
                );
                part.positions.iter().for_each(|&position| is_open[position] = false);
            }
            solution == Ok(None)
        })
    });
    if let Ok(Some(part)) = without_solution {
        return Some(analysis.refute(terms, task.goal, &part.positions));
    } else if is_open.contains(&true) {
        return Some(Finding::Open(analysis.for_search(terms, values, &is_open)));
    }
    let value = |variable| values.get(variable).cloned().unwrap_or(Value::Nil);
    let values: Vec<Value> = task.variables.iter().map(value).collect();
    let model =
        Model { values: values.iter().map(|it| it.to_term(terms)).collect(), hints: Vec::new() };
    Some(Finding::Decided(Decision::Sat { model, values }))
}

impl Analysis {
    fn new(terms: &mut Terms, goal: Term) -> Analysis {
        let conjuncts: Vec<Term> = terms.conjuncts(goal).collect();
        let unknowns = conjuncts.iter().map(|&it| terms.unknowns(it)).collect();
        let mut analysis = Analysis {
            conjuncts,
            unknowns,
            definitions: Vec::new(),
            users: FxHashMap::default(),
            places: FxHashMap::default(),
        };
        for (position, unknowns) in analysis.unknowns.iter().enumerate() {
            unknowns.iter().for_each(|&it| analysis.users.entry(it).or_default().push(position));
        }
        let mut pending: Vec<usize> = (0..analysis.conjuncts.len()).rev().collect();
        while let Some(position) = pending.pop() {
            draw(analysis.unknowns[position].len() as u64);
            let mut open =
                analysis.unknowns[position].iter().filter(|it| !analysis.places.contains_key(it));
            if let (Some(&variable), None) = (open.next(), open.next())
                && let Some((term, pick)) = solved(terms, analysis.conjuncts[position], variable)
            {
                analysis.places.insert(variable, analysis.definitions.len());
                analysis.definitions.push(Definition { position, variable, term, pick });
                pending.extend(analysis.users[&variable].iter().rev());
            }
        }
        analysis
    }

    /// Works out the definitions. One that has no value is dropped, with those that use it.
    fn assign(&mut self, evaluator: &mut Evaluator) -> FxHashMap<Term, Value> {
        let mut values = FxHashMap::default();
        for &Definition { position, variable, term, pick } in &self.definitions {
            let is_ready =
                self.unknowns[position].iter().all(|it| *it == variable || values.contains_key(it));
            let Some(value) = is_ready.then(|| evaluator.value_of(term).ok()).flatten() else {
                continue;
            };
            // Without such a member the conjunct is false at any value, and so at this one.
            let value = match pick {
                Pick::Whole => value,
                Pick::Least => value.members().elements().next().unwrap_or(Value::Nil),
                Pick::Greatest => {
                    value.members().runs().last().map_or(Value::Nil, |it| Value::Int(it.1.clone()))
                }
            };
            evaluator.assign(variable, value.clone());
            values.insert(variable, value);
        }
        self.places.retain(|variable, _| values.contains_key(variable));
        values
    }

    /// The unknowns of these conjuncts, and their positions with those of the definitions behind them.
    fn cone(&self, positions: &[usize]) -> (Vec<Term>, Vec<usize>) {
        let (mut pending, mut unknowns) = (positions.to_vec(), Vec::new());
        let (mut seen, mut cone) = (FxHashSet::default(), Vec::new());
        while let Some(position) = pending.pop() {
            cone.push(position);
            for &unknown in self.unknowns[position].iter().filter(|&&it| seen.insert(it)) {
                unknowns.push(unknown);
                pending.extend(self.places.get(&unknown).map(|&at| self.definitions[at].position));
            }
        }
        cone.sort_unstable();
        cone.dedup();
        (unknowns, cone)
    }

    fn refute(&self, terms: &mut Terms, goal: Term, positions: &[usize]) -> Finding {
        let (unknowns, cone) = self.cone(positions);
        Finding::Decided(Decision::Unsat(refutation(terms, goal, &unknowns, &cone)))
    }

    /// The conjuncts with variables that have no definition, in groups that share none of these.
    fn parts(&self, terms: &mut Terms) -> Vec<Part> {
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        let mut is_new = |it: &Term| !self.places.contains_key(it) && seen.insert(*it);
        let mut is_taken = vec![false; self.conjuncts.len()];
        for &first in self.unknowns.iter().flatten() {
            let (mut variables, mut positions, mut next) =
                (Vec::from_iter(Some(first).filter(&mut is_new)), Vec::new(), 0);
            while let Some(variable) = variables.get(next) {
                for &position in &self.users[variable] {
                    if !std::mem::replace(&mut is_taken[position], true) {
                        positions.push(position);
                        variables
                            .extend(self.unknowns[position].iter().copied().filter(&mut is_new));
                    }
                }
                next += 1;
            }
            if (1..=MAX_ENUMERATED_VARIABLES).contains(&variables.len()) {
                positions.sort_unstable();
                let body =
                    terms.and(&positions.iter().map(|&at| self.conjuncts[at]).collect::<Vec<_>>());
                let tuple = terms.list(&variables, Term::NIL);
                let bound = [body, tuple].map(|part| terms.bind(&variables, part));
                parts.push(Part {
                    solutions: terms.make(Op::Ris(variables.len() as u32), &bound),
                    variables,
                    positions,
                });
            }
        }
        parts
    }

    /// Tells the search the values of the variables that the open conjuncts have.
    fn for_search(
        &self,
        terms: &mut Terms,
        values: FxHashMap<Term, Value>,
        is_open: &[bool],
    ) -> Evaluated {
        let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
        let (open, holding): (Vec<usize>, Vec<usize>) =
            (0..is_open.len()).partition(|&at| is_open[at]);
        let mut holding: FxHashSet<Term> =
            holding.into_iter().map(|at| self.conjuncts[at]).collect();
        for &variable in
            open.iter().flat_map(|&at| &self.unknowns[at]).filter(|&&it| seen.insert(it))
        {
            let Some(&place) = self.places.get(&variable) else { continue };
            let (unknowns, cone) = self.cone(&[self.definitions[place].position]);
            let value = values[&variable].to_term(terms);
            let mut conjuncts: Vec<Term> = cone.iter().map(|&at| self.conjuncts[at]).collect();
            let equation = terms.make(Op::Eq, &[variable, value]);
            if conjuncts == [equation] {
                holding.remove(&equation);
                continue;
            }
            conjuncts.push(!equation);
            steps.extend(denial(terms, &unknowns, &conjuncts));
        }
        Evaluated { values, holding: holding.into_iter().collect(), steps }
    }
}

/// What a conjunct makes of its one open variable.
fn solved(terms: &mut Terms, conjunct: Term, variable: Term) -> Option<(Term, Pick)> {
    let lacks = |terms: &Terms, term| !terms.unknowns(term).contains(&variable);
    match (terms.op(conjunct), terms.args(conjunct)) {
        _ if conjunct.is_negated() => None,
        (Op::Eq, &[side, term] | &[term, side]) if side == variable => {
            lacks(terms, term).then_some((term, Pick::Whole))
        }
        (Op::Claim(name), &[function, input, result]) if terms.name(name).starts_with("apply") => {
            let pair = terms.list(&[input, result], Term::NIL);
            let parts = [terms.make(Op::In, &[pair, function]), result]
                .map(|it| terms.bind(&[variable], it));
            let is_result = result == variable && lacks(terms, function) && lacks(terms, input);
            is_result.then(|| (terms.make(Op::Ris(1), &parts), Pick::Least))
        }
        (Op::Claim(name), &[set, result]) if matches!(terms.name(name), "smin" | "smax") => {
            let pick = if terms.name(name) == "smin" { Pick::Least } else { Pick::Greatest };
            (result == variable && lacks(terms, set)).then_some((set, pick))
        }
        (Op::Claim(_), _) => {
            let meaning = terms.unfold(conjunct)?;
            let equation = terms.conjuncts(meaning).find(|&it| terms.op(it) == Op::Eq)?;
            solved(terms, equation, variable)
        }
        _ => None,
    }
}
