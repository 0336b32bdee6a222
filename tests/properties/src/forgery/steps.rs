//! Freely generated refutations of a satisfiable goal.
//!
//! Few would ever get to the empty clause, so more is asked: each clause that the kernel gives must
//! be true in the goal's model.

use super::Tally;
use crate::choices::Choices;
use crate::goals::{Goal, as_file};
use crate::solving::{budget, certificate, problem, prove};
use setcert_certificate::format::{Model, Proof};
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use setcert_certificate::problem::Problem;
use setcert_certificate::step::{Merge, RuleId, Step, StepId};
use setcert_check::internal::{Evaluator, Kernel, check_certificate, table};
use std::time::Duration;

const MAX_STEPS: usize = 40;

#[rustfmt::skip]
const OPERATORS: [Op; 15] = [
    Op::Eq, Op::Le, Op::In, Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Cons, Op::Listed,
    Op::And, Op::IsPair, Op::Is(Sort::Set), Op::Is(Sort::Integer), Op::Is(Sort::Tree),
];

struct Forger<'a, 'b> {
    choices: &'a mut Choices<'b>,
    terms: &'a mut Terms,
    /// Closed terms and formulas, the newest last.
    known: Vec<Term>,
}

pub fn forge(
    goal: &Goal,
    choices: &mut Choices,
    patience: Duration,
    tally: &mut Tally,
) -> Option<()> {
    (goal.count_solutions(1)? > 0).then_some(())?;
    let source = goal.source(true);
    let mut problem = problem(&source);
    let Proof::Model(model) = prove(&mut problem, patience)? else { return None };
    let (mut steps, mut known) = (vec![Step::Goal], first_terms(&mut problem));
    for _ in 0..MAX_STEPS {
        let mut forger = Forger { choices, terms: &mut problem.terms, known };
        steps.push(forger.step(steps.len()));
        known = forger.known;
        let mut budget = budget(patience);
        let mut kernel = Kernel::new(&mut problem.terms, problem.goal, &mut budget);
        // Only resolution looks at earlier steps.
        let first =
            if matches!(steps.last(), Some(Step::Resolve(_))) { 0 } else { steps.len() - 1 };
        let clause = steps[first..]
            .iter()
            .try_fold(Vec::new(), |_, step| kernel.apply(step).map(<[_]>::to_vec));
        tally.note(clause.is_ok());
        let Ok(clause) = clause else {
            steps.pop();
            continue;
        };
        clause.iter().for_each(|literal| learn(&problem.terms, *literal, &mut known));
        if is_false(&mut problem, &model, &clause, patience) == Some(true) {
            let shown: Vec<_> = clause.iter().map(|literal| problem.show(*literal, 500)).collect();
            panic!("{:?} gives the false clause {shown:?}\n{}", steps.last(), as_file(&source));
        }
        if choices.is_spent() {
            break;
        }
    }
    let forged = certificate(&source, Proof::Refutation(steps), &problem.terms);
    assert!(
        check_certificate(&forged, budget(patience)).is_err(),
        "refuted:\n{}",
        as_file(&source)
    );
    Some(())
}

/// Any step about the goal's terms, right or wrong, to stand at this position of a refutation.
pub fn free_step(problem: &mut Problem, position: usize, choices: &mut Choices) -> Step {
    let known = first_terms(problem);
    Forger { choices, terms: &mut problem.terms, known }.step(position)
}

fn first_terms(problem: &mut Problem) -> Vec<Term> {
    let mut known = vec![Term::EMPTY, Term::FALSE];
    known.extend((-1..3).map(|integer| problem.terms.int(integer)));
    learn(&problem.terms, problem.goal, &mut known);
    known
}

fn learn(terms: &Terms, term: Term, known: &mut Vec<Term>) {
    if !known.contains(&term) && known.len() < 400 {
        terms.args(term).iter().for_each(|part| learn(terms, *part, known));
        known.extend(terms.is_closed(term).then_some(term));
    }
}

/// `None` if the clause has a witness, or cannot be evaluated.
fn is_false(
    problem: &mut Problem,
    model: &Model,
    clause: &[Term],
    patience: Duration,
) -> Option<bool> {
    let (terms, variables) = (&mut problem.terms, &problem.variables);
    let formula = terms.or(clause);
    let is_variable = |unknown: &Term| variables.iter().any(|it| it.1 == *unknown);
    terms.unknowns(formula).iter().all(is_variable).then_some(())?;
    let mut budget = budget(patience);
    let mut evaluator = Evaluator::without_hints(terms, &mut budget);
    for ((_, variable), term) in variables.iter().zip(&model.values) {
        let value = evaluator.ground_value(*term).ok()?;
        evaluator.assign(*variable, value);
    }
    evaluator.holds(formula).ok().map(|holds| !holds)
}

impl Forger<'_, '_> {
    /// Mostly one whose operator passes `test`, if there is any.
    fn pick(&mut self, test: impl Fn(Op) -> bool) -> Term {
        let term = match self.choices.one_in(12) {
            true => self.choices.of(&self.known),
            false => self.exactly(test),
        };
        term.negated_if(self.terms.op(term).is_formula() && self.choices.one_in(5))
    }

    fn exactly(&mut self, test: impl Fn(Op) -> bool) -> Term {
        let fitting: Vec<_> =
            self.known.iter().rev().filter(|it| test(self.terms.op(**it))).collect();
        if fitting.is_empty() { Term::EMPTY } else { self.choices.of(&fitting).atom() }
    }

    fn value(&mut self) -> Term {
        self.pick(|op| !op.is_formula())
    }

    fn values(&mut self, count: usize) -> Vec<Term> {
        (0..count + usize::from(self.choices.one_in(30))).map(|_| self.value()).collect()
    }

    fn several<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.choices.of(&[2, 1, 3, 0, 4])).map(|_| make(self)).collect()
    }

    /// Builds a term that the goal lacks, as a certificate's pool may.
    fn invent(&mut self) {
        let op = match self.choices.one_in(2) {
            true => self.choices.of(&Op::FUNCTIONS).1,
            false => self.choices.of(&OPERATORS),
        };
        let part =
            |position| self.exactly(|part| part.is_formula() == op.takes_formula_at(position));
        let parts: Vec<_> = (0..if op.accepts_arity(2) { 2 } else { 1 }).map(part).collect();
        let term = self.terms.make(op, &parts);
        self.known.push(term);
    }

    fn merge(&mut self) -> Merge {
        let one = self.pick(|_| true);
        let op = self.terms.op(one);
        match self.choices.below(4) {
            0 => Merge::Congruent(one, self.pick(|other| other == op)),
            1 => Merge::Injective(one, self.pick(|other| other == op)),
            2 => Merge::Reflexive(self.pick(|op| op == Op::Eq)),
            _ => Merge::Sorted {
                test: self.pick(|op| matches!(op, Op::Is(_))),
                example: self.value(),
            },
        }
    }

    fn step(&mut self, number: usize) -> Step {
        (0..self.choices.below(3)).for_each(|_| self.invent());
        let position = self.choices.below(4) as u32;
        let (and, listed) = (|op| op == Op::And, |op| op == Op::Listed);
        let (exists, ris) = (|op| matches!(op, Op::Exists(_)), |op| matches!(op, Op::Ris(_)));
        match self.choices.below(23) {
            0 => Step::Conjunct { conjunction: self.pick(and), position },
            1 => Step::Conjunction(self.pick(and)),
            2 => Step::Resolve(self.several(|it| StepId(it.choices.below(number + 1) as u32))),
            3 => Step::Unfold(self.pick(Op::is_defined)),
            4 => {
                let exists = self.pick(exists);
                Step::Instance {
                    exists,
                    values: self.values(self.terms.op(exists).binds() as usize),
                }
            }
            5 => Step::Witness(self.pick(exists)),
            6 => Step::ListedMember { set: self.pick(listed), position },
            7 => Step::ListedTail { set: self.pick(listed), element: self.value() },
            8 => Step::ListedCases { set: self.pick(listed), element: self.value() },
            9 => {
                let set = self.pick(ris);
                Step::RisIntro { set, values: self.values(self.terms.op(set).binds() as usize) }
            }
            10 => Step::RisElim { set: self.pick(ris), element: self.value() },
            11 => Step::RisSize(self.pick(ris)),
            12 | 13 => Step::Equality {
                assumed: self.several(|it| it.pick(|op| matches!(op, Op::Eq | Op::Is(_) | Op::In))),
                merges: (0..position.saturating_sub(1)).map(|_| self.merge()).collect(),
                clash: match self.choices.one_in(2) {
                    true => (self.value(), self.value()),
                    false => (Term::TRUE, Term::FALSE),
                },
            },
            14 => Step::Rank { tree: self.pick(Op::is_constructor), position },
            15 => {
                Step::Farkas(self.several(|it| {
                    (it.pick(|op| op == Op::Le), it.choices.of(&[1, 2, -1, 0]).into())
                }))
            }
            16 => {
                Step::Count(self.several(|it| (it.value(), it.choices.of(&[1, -1, 2, -3]).into())))
            }
            17 => Step::Evaluate(self.pick(Op::is_formula)),
            18 => Step::Given(position),
            _ => {
                let rule = RuleId(self.choices.below(table().rules.len()) as u32);
                let values = self.values(table().rule(rule).variables.len());
                Step::Rule { rule, backwards: self.choices.one_in(3), values }
            }
        }
    }
}
