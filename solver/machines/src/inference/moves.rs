//! Steps of an operation from a known state, found mostly by evaluation, which is far cheaper than a proof.
//!
//! The guards give all the inputs that can fire. The other conjuncts fall into effects that share no
//! open variable. The prover is asked only for an effect that no equation gives, and once for each case.

use crate::{frame, values};
use fastrand::Rng;
use hashbrown::{HashMap, HashSet};
use setcert_analysis::build::all;
use setcert_certificate::logic::{Op, Term, Terms, Value};
use setcert_certificate::machine::{Machine, Role};
use setcert_certificate::problem::Problem;
use setcert_certify::{Limits, Values, guess};
use setcert_check::internal::{Budget, Evaluator, table};
use std::sync::{Mutex, PoisonError};

/// How many inputs are tried, since an effect may hide a further guard.
const TRIES: usize = 3;
const WORK_FOR_READING: u64 = 2_000_000;
const WORK_FOR_EVALUATION: u64 = 200_000;
/// A step to a heavier value is not taken, since a walk may square or double it hundreds of times.
const MAX_WEIGHT: u64 = 2_000;
const MAX_REMEMBERED: usize = 50_000;

pub(super) struct Moves {
    problem: Problem,
    /// The variables of the state before, and of the state after, each with the position of its symbol.
    before: Vec<(Term, usize)>,
    after: Vec<(Term, usize)>,
    /// The set of the lists of values that the guards allow for `inputs`.
    choices: Term,
    inputs: Vec<Term>,
    effects: Vec<Effect>,
}

struct Effect {
    formula: Term,
    given: Vec<Term>,
    open: Vec<Term>,
    /// The set of the lists of values for `open`.
    solutions: Term,
    /// The prover's answers, by the printed values of `given`.
    known: Mutex<HashMap<Vec<String>, Option<Values>>>,
}

fn solutions(terms: &mut Terms, variables: &[Term], formula: Term) -> Term {
    let tuple = terms.list(variables, Term::NIL);
    let parts = [formula, tuple].map(|part| terms.bind(variables, part));
    terms.make(Op::Ris(variables.len() as u32), &parts)
}

fn items(list: &Value) -> impl Iterator<Item = Value> {
    std::iter::successors(list.as_cons(), |[_, rest]| rest.as_cons()).map(|[item, _]| item.clone())
}

/// With the predicates unfolded, and the local variables free.
fn conjuncts(terms: &mut Terms, goal: Term) -> Vec<Term> {
    let (mut found, mut pending) = (Vec::new(), vec![goal]);
    while let Some(part) = pending.pop() {
        match terms.op(part) {
            _ if part.is_negated() => found.push(part),
            Op::And => pending.extend(terms.args(part).iter().rev()),
            Op::Call(_) => pending.extend(terms.unfold(part)),
            Op::Exists(_) => pending.extend(terms.open(part).1),
            _ => found.push(part),
        }
    }
    found
}

/// The variables that range over a known set, or equal one that does, in the order in which they are found.
fn inputs(
    terms: &Terms,
    conjuncts: &[Term],
    mut known: HashSet<Term>,
    after: &[Term],
) -> Vec<Term> {
    let mut found = Vec::new();
    loop {
        let is_known = |term| terms.unknowns(term).iter().all(|it| known.contains(it));
        let new = conjuncts.iter().filter(|it| !it.is_negated()).find_map(|&conjunct| {
            let pattern = match (terms.op(conjunct), terms.args(conjunct)) {
                (Op::In, &[pattern, set]) if is_known(set) => pattern,
                (Op::Eq, &[pattern, value] | &[value, pattern]) if is_known(value) => pattern,
                _ => return None,
            };
            let mut open = terms.unknowns(pattern);
            open.retain(|it| !known.contains(it));
            let is_pattern = open == [pattern] || terms.op(pattern).is_constructor();
            let is_result =
                terms.op(conjunct) == Op::Eq && open.iter().any(|it| after.contains(it));
            (is_pattern && !is_result && !open.is_empty()).then_some(open)
        });
        let Some(new) = new else { return found };
        known.extend(&new);
        found.extend(new);
    }
}

impl Moves {
    /// There are none if an input has no finite range. `names` are those of the symbols.
    pub fn new(
        machine: &Machine,
        operation: &Role,
        names: &[String],
        limits: &Limits,
    ) -> Option<Moves> {
        limits.enforce_work(WORK_FOR_READING, || Moves::read(machine, operation, names)).ok()?
    }

    fn read(machine: &Machine, operation: &Role, names: &[String]) -> Option<Moves> {
        let call = vec![operation.call(str::to_string)];
        let goal = all([call, frame::types_after(machine, operation)].concat());
        let goal = machine.program.document.parse_goal(&goal.to_string()).ok()?;
        let mut problem = Problem::new(&goal, true, machine.program, table()).ok()?;
        if problem.is_recursive || problem.is_explosive || problem.effect.is_some() {
            return None;
        }
        let symbols = |suffix| -> Vec<(Term, usize)> {
            let symbol =
                |own: &str| names.iter().position(|it| Some(&**it) == own.strip_suffix(suffix));
            problem.variables.iter().filter_map(|it| Some((it.1, symbol(&it.0)?))).collect()
        };
        let (before, after, terms) = (symbols(""), symbols("_"), &mut problem.terms);
        let mut rest = conjuncts(terms, problem.goal);
        let mut known: HashSet<Term> = before.iter().map(|it| it.0).collect();
        let inputs =
            inputs(terms, &rest, known.clone(), &Vec::from_iter(after.iter().map(|it| it.0)));
        known.extend(&inputs);
        let open = |terms: &Terms, formula| -> Vec<Term> {
            terms.unknowns(formula).into_iter().filter(|it| !known.contains(it)).collect()
        };
        let guards: Vec<Term> = rest.extract_if(.., |it| open(terms, *it).is_empty()).collect();
        let guards = terms.and(&guards);
        // A set needs a variable, also where the operation has no input.
        let spare = terms.fresh();
        let parts = [guards, terms.make(Op::Eq, &[spare, Term::NIL])];
        let guards = terms.and(&parts);
        let choices = solutions(terms, &[&inputs[..], &[spare]].concat(), guards);
        let mut effects = Vec::new();
        while !rest.is_empty() {
            let mut formula = rest.remove(0);
            while let Some(at) = {
                let own = open(terms, formula);
                rest.iter().position(|it| open(terms, *it).iter().any(|it| own.contains(it)))
            } {
                formula = terms.and(&[formula, rest.remove(at)]);
            }
            let (given, open): (Vec<_>, Vec<_>) =
                terms.unknowns(formula).into_iter().partition(|it| known.contains(it));
            let solutions = solutions(terms, &open, formula);
            effects.push(Effect { formula, given, open, solutions, known: Mutex::default() });
        }
        let is_settled =
            |variable: &Term| known.contains(variable) || after.iter().any(|it| it.0 == *variable);
        let has_ranges = problem.variables.iter().all(|it| is_settled(&it.1));
        has_ranges.then_some(Moves { problem, before, after, choices, inputs, effects })
    }

    /// The new value of each symbol that a random step changes. There is no answer if the guards
    /// cannot be evaluated, and an inner `None` if the operation does not fire.
    pub fn step(
        &self,
        state: &[Value],
        limits: &Limits,
        random: &mut Rng,
    ) -> Option<Option<Vec<(usize, Value)>>> {
        let mut terms = self.problem.terms.clone();
        let before: HashMap<Term, Value> = self
            .before
            .iter()
            .map(|&(variable, symbol)| (variable, state[symbol].clone()))
            .collect();
        let choices =
            evaluating(&mut terms, &before, limits, |it| it.value_of(self.choices))?.ok()?;
        let mut choices = Vec::from_iter(choices.members().others());
        random.shuffle(&mut choices);
        Some(choices.into_iter().take(TRIES).find_map(|choice| {
            let mut values = before.clone();
            values.extend(self.inputs.iter().copied().zip(items(choice)));
            for effect in &self.effects {
                let found = self.solve(effect, &mut terms, &values, limits)?;
                values.extend(effect.open.iter().copied().zip(found));
            }
            let after =
                self.after.iter().filter_map(|(it, symbol)| Some((*symbol, values.remove(it)?)));
            let changes: Vec<_> =
                after.filter(|(symbol, value)| state[*symbol] != *value).collect();
            let is_small = |value: &Value| match value {
                Value::Int(number) => i128::try_from(number).is_ok(),
                _ => value.weight() <= MAX_WEIGHT,
            };
            (!changes.is_empty() && changes.iter().all(|it| is_small(&it.1))).then_some(changes)
        }))
    }

    fn solve(
        &self,
        effect: &Effect,
        terms: &mut Terms,
        values: &HashMap<Term, Value>,
        limits: &Limits,
    ) -> Option<Vec<Value>> {
        if let Ok(solution) =
            evaluating(terms, values, limits, |it| it.first_member(effect.solutions))?
        {
            return Some(items(&solution?).collect());
        }
        let known = || effect.known.lock().unwrap_or_else(PoisonError::into_inner);
        let case: Vec<String> = effect.given.iter().map(|it| values[it].to_string()).collect();
        let remembered = known().get(&case).cloned();
        let model = remembered.unwrap_or_else(|| {
            let mut terms = terms.clone();
            let given: HashMap<Term, Term> =
                effect.given.iter().map(|it| (*it, values[it].to_term(&mut terms))).collect();
            let goal = terms.substitute(effect.formula, &|it| given.get(&it).copied());
            let variables = effect.open.iter().map(|it| (String::new(), *it)).collect();
            let (reached, context) = Default::default();
            let model =
                guess(Problem { terms, goal, variables, reached, context, ..self.problem }, limits);
            if known().len() < MAX_REMEMBERED {
                known().insert(case, model.clone());
            }
            model
        });
        model?.iter().map(|it| values::read(&it.1)).collect()
    }
}

/// There is no result if it takes too much work.
fn evaluating<T>(
    terms: &mut Terms,
    values: &HashMap<Term, Value>,
    limits: &Limits,
    work: impl FnOnce(&mut Evaluator) -> T,
) -> Option<T> {
    let budget = &mut Budget::default();
    let mut evaluator = Evaluator::without_hints(terms, budget);
    values.iter().for_each(|(variable, value)| evaluator.assign(*variable, value.clone()));
    limits.enforce_work(WORK_FOR_EVALUATION, || work(&mut evaluator)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use setcert_certificate::machine::RoleKind;
    use setcert_certificate::program::Program;
    use setcert_certificate::syntax::Document;
    use std::collections::BTreeSet;

    /// The changes that the operation makes to `Lamps` and `Lit`, in many tries.
    fn steps(operation: &str, state: [&str; 2]) -> Option<Vec<String>> {
        let mut document = Document::default();
        let text = format!("parameters([Lamps]). variables([Lit]). operation(act). {operation}");
        document.load_text("lamps.slog", text).unwrap();
        let program = Program::new(&document);
        let machine = Machine::new(&program).unwrap();
        let role = machine.roles_of(RoleKind::Operation).next().unwrap();
        let moves =
            Moves::new(&machine, role, &["Lamps".into(), "Lit".into()], &Limits::default())?;
        let (state, mut random) = (state.map(|it| values::read(it).unwrap()), Rng::with_seed(1));
        let changes =
            (0..40).filter_map(|_| moves.step(&state, &Limits::default(), &mut random)?);
        let found: BTreeSet<String> = changes.flatten().map(|it| it.1.to_string()).collect();
        Some(found.into_iter().collect())
    }

    #[test]
    fn each_input_that_the_guards_allow_is_taken() {
        let light = "act(Lamps,Lit,L,Lit_) :- L in Lamps & L nin Lit & Lit_ = {L / Lit}.";
        assert_eq!(steps(light, ["{a,b,c}", "{b}"]).unwrap(), ["{a,b}", "{b,c}"]);
        assert_eq!(steps(light, ["{a}", "{a}"]), Some(Vec::new()));
    }

    #[test]
    fn the_prover_gives_an_effect_that_no_equation_does() {
        let flip = "act(Lamps,Lit,Lit_) :- foreach(L in Lit_, L in Lamps & L nin Lit) &
            foreach(L in Lamps, L in Lit or L in Lit_).";
        assert_eq!(steps(flip, ["{a,b,c}", "{b}"]).unwrap(), ["{a,c}"]);
    }

    #[test]
    fn a_value_that_explodes_is_not_followed() {
        let (product, square) =
            ("act(Lit,Lit_) :- Lit_ = cp(Lit,Lit).", "act(Lit,Lit_) :- Lit_ is Lit * Lit.");
        assert_eq!(steps(square, ["{}", "3"]).unwrap(), ["9"]);
        for (operation, value) in
            [(product, "int(1,40)"), (product, "int(1,500)"), (square, "100000000000000000000")]
        {
            assert_eq!(steps(operation, ["{}", value]), Some(Vec::new()), "{value}");
        }
    }

    #[test]
    fn an_input_with_no_range_is_left_to_the_prover() {
        assert_eq!(steps("act(Lit,L,Lit_) :- L nin Lit & Lit_ = {L / Lit}.", ["{}", "{}"]), None);
    }
}
