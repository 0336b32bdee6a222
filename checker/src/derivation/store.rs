//! The constraints and bindings of the present branch, and the branches still to be visited.
//!
//! Invariant: the solutions of the goal are those of the present branch, of the waiting branches and
//! of the answers and abandoned leaves so far. A variable that is not the goal's is existential.

use crate::budget::Budget;
use crate::kernel::Kernel;
use crate::model::evaluate;
use hashbrown::HashSet;
use setcert_certificate::derivation::{Node, Slot};
use setcert_certificate::logic::{Op, Printer, Sort, Term, Terms};
use setcert_certificate::problem::Problem;
use std::collections::BTreeMap;

/// The most that the terms and the branch may weigh together, in words of four bytes.
const MAX_MEMORY: usize = 250_000_000;
/// Far below the numbers that the arena gives to parameters and placeholders.
const MAX_VARIABLES: usize = 1 << 26;

#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub(super) value: Option<Term>,
    pub(super) sort: Option<Sort>,
}

/// A case that waits, with the sizes that the store had when it was put aside.
struct Branch {
    case: Term,
    slot_count: u32,
    variables: usize,
    retired: usize,
    changed: usize,
}

pub struct Store {
    pub terms: Terms,
    pub budget: Budget,
    /// Those that have not been replaced.
    constraints: BTreeMap<Slot, Term>,
    slot_count: u32,
    /// By number. A number past the end is fresh.
    pub(super) variables: Vec<Variable>,
    retired: Vec<(Slot, Term)>,
    changed: Vec<(u32, Variable)>,
    waiting: Vec<Branch>,
    is_finished: bool,
    /// Whether a call can be evaluated: the program has neither recursion nor effects.
    pub(super) is_plain: bool,
    /// The normal form of each ground term that has been met, by its index.
    pub(super) normal_forms: Vec<Option<Term>>,
    pub(super) scratch: Vec<Term>,
    pub(super) finite_sets: HashSet<Term>,
}

impl Store {
    pub fn new(problem: Problem, budget: Budget) -> Store {
        let mut store = Store {
            is_plain: !problem.is_recursive && problem.effect.is_none(),
            variables: vec![Variable::default(); problem.variables.len()],
            terms: problem.terms,
            budget,
            constraints: BTreeMap::new(),
            slot_count: 0,
            retired: Vec::new(),
            changed: Vec::new(),
            waiting: Vec::new(),
            is_finished: false,
            normal_forms: Vec::new(),
            scratch: Vec::new(),
            finite_sets: HashSet::new(),
        };
        store.add(problem.goal);
        store
    }

    /// Whether every branch has ended in a leaf.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn slot_count(&self) -> usize {
        self.slot_count as usize
    }

    /// The numbers of the variables that got a value or a sort on this branch, after `skipped` such.
    pub fn changes(&self, skipped: usize) -> impl ExactSizeIterator<Item = u32> + '_ {
        self.changed[skipped..].iter().map(|change| change.0)
    }

    /// The constraints that have not been replaced.
    pub fn live(&self) -> Vec<Slot> {
        self.constraints.keys().copied().collect()
    }

    /// A constraint in normal form.
    pub fn constraint(&mut self, slot: Slot) -> Result<Term, String> {
        self.normal(*self.constraints.get(&slot).ok_or("there is no such constraint")?)
    }

    /// The constraints together with the sorts of their variables, and those variables by number.
    pub fn conjunction(&mut self, slots: &[Slot]) -> Result<(Term, Vec<Term>), String> {
        let parts = slots.iter().map(|&slot| self.constraint(slot));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let formula = self.terms.and(&parts);
        let parts = [self.sort_tests(formula), vec![formula]].concat();
        Ok((self.terms.and(&parts), self.variables_of(formula)))
    }

    /// What is known of the sorts of the variables in a normal form.
    pub fn sort_tests(&mut self, term: Term) -> Vec<Term> {
        let variables = self.variables_of(term);
        let test = |variable| self.sort(variable).map(|sort| self.terms.is(sort, variable));
        variables.into_iter().filter_map(test).collect()
    }

    /// Checks a node, and moves on to its first child or, after a leaf, to the next branch.
    pub fn apply(&mut self, node: &Node) -> Result<(), String> {
        if self.is_finished {
            return Err("the tree has already ended".into());
        }
        if self.terms.weight() + 8 * (self.slot_count() + self.waiting.len()) > MAX_MEMORY {
            return Err("the limit on the size of a derivation was reached".into());
        }
        match node {
            Node::Rewrite(slot, rewrite) => {
                let formula = self.take(*slot)?;
                let result = self.rewrite(formula, rewrite, &[])?;
                self.add(result);
            }
            Node::Inside(slot, position, rewrite) => {
                let formula = self.take(*slot)?;
                let result = self.rewrite_inside(formula, *position as usize, rewrite)?;
                self.add(result);
            }
            Node::Open(slot) => {
                let exists = self.take(*slot)?;
                let body = self.open(exists)?;
                self.add(body);
            }
            Node::Bind(slot, variable) => {
                let equation = self.take(*slot)?;
                let (number, value) = self.solution(equation, *variable)?;
                self.change(number).value = Some(value);
                if let Some(sort) = self.sort(*variable) {
                    let test = self.terms.is(sort, value);
                    self.add(test);
                }
            }
            Node::Split(slot) => {
                let formula = self.take(*slot)?;
                let cases = self.cases(formula);
                self.branch(cases);
            }
            Node::Cases(formula) => {
                self.expect(*formula, "a formula", self.terms.op(*formula).is_formula())?;
                let formula = self.normal(*formula)?;
                self.branch(vec![formula, !formula]);
            }
            Node::Fail(slot) => {
                let formula = self.constraint(*slot)?;
                self.expect(formula, "false", formula == Term::FALSE)?;
                self.next_branch();
            }
            Node::Refute(slots, steps) => {
                let (formula, _) = self.conjunction(slots)?;
                Kernel::new(&mut self.terms, formula, &mut self.budget).refute(steps)?;
                self.next_branch();
            }
            Node::Answer(model) => {
                let (formula, variables) = self.conjunction(&self.live())?;
                let Store { terms, budget, .. } = self;
                if let Err(conjunct) = evaluate(terms, formula, &variables, model, budget)? {
                    return Err(format!("the model makes {} false", self.show(conjunct)));
                }
                self.next_branch();
            }
            Node::Abandon => self.next_branch(),
        }
        Ok(())
    }

    /// The body of an `Exists`, at variables that nothing on this branch mentions.
    pub(super) fn open(&mut self, exists: Term) -> Result<Term, String> {
        let is_exists = matches!(self.terms.op(exists), Op::Exists(_)) && !exists.is_negated();
        self.expect(exists, "an existential formula", is_exists)?;
        let first = self.variables.len();
        let end = first + self.terms.op(exists).binds() as usize;
        if end > MAX_VARIABLES {
            return Err("the limit on the number of variables was reached".into());
        }
        self.budget.spend((end - first) as u64)?;
        self.variables.resize(end, Variable::default());
        let fresh: Vec<Term> =
            (first..end).map(|number| self.terms.make(Op::Var(number as u32), &[])).collect();
        Ok(self.terms.instantiate(self.terms.arg(exists, 0), &fresh))
    }

    /// The number of `variable` and the other side of its equation, in which it must not occur.
    pub(super) fn solution(&self, equation: Term, variable: Term) -> Result<(u32, Term), String> {
        let sides = self.sides(equation)?;
        let value = if sides[0] == variable { sides[1] } else { sides[0] };
        match self.terms.op(variable) {
            Op::Var(number)
                if sides.contains(&variable) && !self.terms.unknowns(value).contains(&variable) =>
            {
                Ok((number, value))
            }
            _ => Err(format!("{} does not define {}", self.show(equation), self.show(variable))),
        }
    }

    pub(super) fn sides(&self, equation: Term) -> Result<[Term; 2], String> {
        let is_equation = self.terms.op(equation) == Op::Eq && !equation.is_negated();
        self.expect(equation, "an equation", is_equation)?;
        Ok([0, 1].map(|side| self.terms.arg(equation, side)))
    }

    pub(super) fn show(&self, term: Term) -> String {
        Printer::print(&self.terms, term, &|_| None, 200)
    }

    pub(super) fn expect(&self, term: Term, wanted: &str, is_so: bool) -> Result<(), String> {
        if is_so { Ok(()) } else { Err(format!("expected {wanted}, found {}", self.show(term))) }
    }

    /// Adds the conjuncts of a formula whose variables have no values.
    fn add(&mut self, formula: Term) {
        for conjunct in self.terms.conjuncts(formula).collect::<Vec<_>>() {
            if let (Op::Is(sort), false) = (self.terms.op(conjunct), conjunct.is_negated())
                && let Op::Var(number) = self.terms.op(self.terms.arg(conjunct, 0))
                && let Some(variable) = self.variables.get(number as usize)
                && variable.sort.is_none_or(|known| known == sort)
            {
                self.change(number).sort = Some(sort);
            } else {
                self.constraints.insert(Slot(self.slot_count), conjunct);
                self.slot_count += 1;
            }
        }
    }

    fn take(&mut self, slot: Slot) -> Result<Term, String> {
        let formula = self.constraints.remove(&slot).ok_or("there is no such constraint")?;
        self.retired.push((slot, formula));
        self.normal(formula)
    }

    fn change(&mut self, number: u32) -> &mut Variable {
        self.changed.push((number, self.variables[number as usize]));
        &mut self.variables[number as usize]
    }

    /// A case may assume that the sort tests before it fail, as `X =< 0` needs of `ninteger(X)`.
    fn cases(&mut self, disjunction: Term) -> Vec<Term> {
        let (mut cases, mut sorts) =
            (self.terms.disjuncts(disjunction).collect::<Vec<_>>(), Term::TRUE);
        for case in &mut cases {
            let own = std::mem::replace(case, self.terms.and(&[sorts, *case]));
            if matches!(self.terms.op(own), Op::Is(_)) && own.is_negated() {
                sorts = self.terms.and(&[sorts, !own]);
            }
        }
        cases
    }

    fn branch(&mut self, cases: Vec<Term>) {
        self.waiting.extend(cases.into_iter().rev().map(|case| Branch {
            case,
            slot_count: self.slot_count,
            variables: self.variables.len(),
            retired: self.retired.len(),
            changed: self.changed.len(),
        }));
        self.next_branch();
    }

    fn next_branch(&mut self) {
        let Some(branch) = self.waiting.pop() else {
            self.is_finished = true;
            return;
        };
        self.slot_count = branch.slot_count;
        self.constraints.split_off(&Slot(self.slot_count));
        let is_older = |(slot, _): &(Slot, Term)| slot.0 < branch.slot_count;
        self.constraints.extend(self.retired.drain(branch.retired..).filter(is_older));
        for (number, old) in self.changed.drain(branch.changed..).rev() {
            self.variables[number as usize] = old;
        }
        self.variables.truncate(branch.variables);
        self.add(branch.case);
    }
}
