//! Plans: the conditions of a quantifier's body from which its variables get their values.

use crate::term_map::TermMap;
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use std::rc::Rc;

/// A set of slots, one bit for each.
pub type Slots = u64;
const MAX_SLOTS: usize = 63;
/// How many definitions, quantifiers and cases one plan may look into.
const MAX_EXPANSIONS: u32 = 200;
const MAX_OPTIONAL_ELEMENTS: usize = 3;

#[derive(Clone)]
pub enum Pattern {
    Slot(usize),
    Closed(Term),
    Constructor(Op, Vec<Pattern>),
    /// A term over placeholders that cannot be matched, only built.
    Open(Term),
}

#[derive(Clone)]
pub struct Operand {
    pub pattern: Pattern,
    pub slots: Slots,
    /// The slots that matching gives values to.
    pub binds: Slots,
}

#[derive(Clone)]
pub enum Guard {
    Member { element: Operand, set: Operand },
    Equal([Operand; 2]),
}

/// An integer, as a term and a small offset, that is the first on its side of some comparison.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Point(pub Term, pub i8);

#[derive(Default)]
pub struct Plan {
    /// The quantifier's variables are the first slots. Those of inner quantifiers follow.
    pub variables: usize,
    pub slots: usize,
    /// Values that satisfy the body satisfy all guards of some route.
    pub routes: Vec<Vec<Guard>>,
    /// Whether there are values that no route finds.
    pub has_gaps: bool,
    /// Where comparisons of a variable with a closed term change their truth.
    pub points: Vec<Point>,
}

impl Operand {
    pub fn new(pattern: Pattern, slots_of: &mut impl FnMut(Term) -> Slots) -> Operand {
        fn gather(
            part: &Pattern,
            slots_of: &mut impl FnMut(Term) -> Slots,
            found: &mut [Slots; 2],
        ) {
            match part {
                Pattern::Slot(slot) => found[0] |= 1 << slot,
                Pattern::Open(term) => found[1] |= slots_of(*term),
                Pattern::Constructor(_, parts) => {
                    parts.iter().for_each(|part| gather(part, slots_of, found));
                }
                Pattern::Closed(_) => {}
            }
        }
        let mut found = [0, 0];
        gather(&pattern, slots_of, &mut found);
        Operand { pattern, slots: found[0] | found[1], binds: found[0] }
    }

    pub fn is_known(&self, bound: Slots) -> bool {
        self.slots & !bound == 0
    }
}

impl Pattern {
    pub fn visit_closed(&self, visit: &mut impl FnMut(Term)) {
        match self {
            Pattern::Closed(term) => visit(*term),
            Pattern::Constructor(_, parts) => parts.iter().for_each(|it| it.visit_closed(visit)),
            Pattern::Slot(_) | Pattern::Open(_) => {}
        }
    }
}

impl Plan {
    pub fn guards(&self) -> impl Iterator<Item = &Guard> {
        self.routes.iter().flatten()
    }

    pub fn ranges_over_sets(&self) -> bool {
        self.guards().any(|guard| matches!(guard, Guard::Member { .. }))
    }

    /// Each closed term of the guards, with whether it is compared with other values.
    pub fn closed_terms(&self) -> Vec<(Term, bool)> {
        let mut found = Vec::new();
        for guard in self.guards() {
            let operands = match guard {
                Guard::Member { element, set } => [(element, true), (set, false)],
                Guard::Equal([left, right]) => [(left, left.binds != 0), (right, right.binds != 0)],
            };
            for (operand, is_compared) in operands {
                operand.pattern.visit_closed(&mut |term| found.push((term, is_compared)));
            }
        }
        found
    }

    /// The first closed set that the variables range over.
    pub fn domain(&self) -> Option<Term> {
        self.guards().find_map(|guard| match guard {
            Guard::Member { set: Operand { pattern: Pattern::Closed(set), .. }, .. } => Some(*set),
            _ => None,
        })
    }
}

/// The slots that the guards give values to.
fn covered(guards: &[Guard]) -> Slots {
    let (mut bound, mut before) = (0, !0);
    while bound != before {
        before = bound;
        for guard in guards {
            bound |= match guard {
                Guard::Member { element, set } if set.is_known(bound) => element.binds,
                Guard::Equal([known, other] | [other, known]) if known.is_known(bound) => {
                    other.binds
                }
                _ => 0,
            };
        }
    }
    bound
}

/// In `{X,Y / Tail} = Set`, the elements are members, and the tail lacks at most those.
fn solved_listing(terms: &mut Terms, elements: &[Term], tail: Term, set: Term) -> Term {
    let mut facts: Vec<Term> = elements.iter().map(|&it| terms.make(Op::In, &[it, set])).collect();
    if terms.has_unknowns(tail) && elements.len() <= MAX_OPTIONAL_ELEMENTS {
        let mut tails = vec![set];
        for &element in elements {
            let single = terms.listed(&[element], Term::EMPTY);
            tails.extend(tails.clone().into_iter().map(|it| terms.make(Op::Minus, &[it, single])));
        }
        let cases: Vec<Term> =
            tails.into_iter().map(|it| terms.make(Op::Eq, &[tail, it])).collect();
        facts.push(terms.or(&cases));
    }
    terms.and(&facts)
}

#[derive(Default)]
pub struct Planner {
    /// The variable that stands for each slot in an opened body.
    pub placeholders: Vec<Term>,
    slots: TermMap<Option<Slots>>,
    plans: TermMap<Option<Rc<Plan>>>,
}

impl Planner {
    /// The plan for the formula of a closed `Exists` or `Ris`.
    pub fn plan(&mut self, terms: &mut Terms, binder: Term) -> Rc<Plan> {
        if let Some(plan) = &self.plans[binder] {
            return plan.clone();
        }
        let mut plan = Plan { variables: terms.op(binder).binds() as usize, ..Plan::default() };
        match self.open(terms, binder, &mut plan) {
            Some(body) => {
                self.find_points(terms, body, &mut plan.points);
                self.route(terms, vec![body], Vec::new(), &mut plan, &mut 0);
            }
            None => plan.has_gaps = true,
        }
        let plan = Rc::new(plan);
        self.plans[binder] = Some(plan.clone());
        plan
    }

    fn open(&mut self, terms: &mut Terms, binder: Term, plan: &mut Plan) -> Option<Term> {
        let (first, end) = (plan.slots, plan.slots + terms.op(binder).binds() as usize);
        if end > MAX_SLOTS {
            return None;
        }
        while self.placeholders.len() < end {
            let placeholder = terms.fresh();
            self.slots[placeholder] = Some(1 << self.placeholders.len());
            self.placeholders.push(placeholder);
        }
        plan.slots = end;
        Some(terms.instantiate(terms.arg(binder, 0), &self.placeholders[first..end]))
    }

    fn slots_of(&mut self, terms: &Terms, term: Term) -> Slots {
        if !terms.has_unknowns(term) || self.placeholders.first().is_none_or(|&first| term < first)
        {
            return 0;
        }
        self.slots[term].unwrap_or_else(|| {
            let slots = terms.args(term).iter().fold(0, |all, &it| all | self.slots_of(terms, it));
            self.slots[term] = Some(slots);
            slots
        })
    }

    fn pattern(&mut self, terms: &Terms, term: Term) -> Pattern {
        match (self.slots_of(terms, term), terms.op(term)) {
            (0, _) => Pattern::Closed(term),
            (slots, Op::Var(_)) => Pattern::Slot(slots.trailing_zeros() as usize),
            (_, op) if op.is_constructor() => {
                let parts = terms.args(term).iter().map(|&part| self.pattern(terms, part));
                Pattern::Constructor(op, parts.collect())
            }
            _ => Pattern::Open(term),
        }
    }

    /// Adds the routes for the conjunction of `formulas` and `guards`.
    fn route(
        &mut self,
        terms: &mut Terms,
        formulas: Vec<Term>,
        mut guards: Vec<Guard>,
        plan: &mut Plan,
        expansions: &mut u32,
    ) {
        let mut rest = Vec::new();
        for conjunct in formulas.into_iter().flat_map(|formula| terms.conjuncts(formula)) {
            let op = terms.op(conjunct);
            if conjunct == Term::FALSE {
                return;
            } else if self.slots_of(terms, conjunct) == 0 {
                continue;
            } else if conjunct.is_negated() || !matches!(op, Op::In | Op::Eq) || guards.len() > 60 {
                rest.push(conjunct);
                continue;
            }
            if op == Op::Eq {
                rest.push(conjunct);
            }
            let [element, set] = [0, 1].map(|position| {
                let pattern = self.pattern(terms, terms.arg(conjunct, position));
                Operand::new(pattern, &mut |term| self.slots_of(terms, term))
            });
            guards.push(match op {
                Op::In => Guard::Member { element, set },
                _ => Guard::Equal([element, set]),
            });
        }
        let bound = covered(&guards);
        if bound.trailing_ones() as usize >= plan.variables {
            return plan.routes.push(guards);
        }
        let is_expandable = |formula: Term| match terms.op(formula) {
            Op::And => true,
            _ if formula.is_negated() => false,
            Op::Exists(_) | Op::Eq => true,
            _ => terms.definition(formula).is_some_and(|definition| !definition.is_recursive),
        };
        let helps =
            |&at: &usize| is_expandable(rest[at]) && self.slots_of(terms, rest[at]) & !bound != 0;
        let next = (0..rest.len())
            .filter(helps)
            .min_by_key(|&at| (terms.op(rest[at]) == Op::Eq, rest[at].is_negated()));
        *expansions += 1;
        let Some(formula) = next.filter(|_| *expansions < MAX_EXPANSIONS).map(|at| rest.remove(at))
        else {
            plan.has_gaps = true;
            if *expansions < MAX_EXPANSIONS
                && let Some(guard) = self.sample(terms, &rest, &guards, plan.variables)
            {
                guards.push(guard);
                rest.retain(|&it| it.is_negated() || terms.op(it) != Op::Eq);
                self.route(terms, rest, guards, plan, expansions);
            }
            return;
        };
        let cases = match terms.op(formula) {
            Op::And => terms.disjuncts(formula).collect(),
            Op::Exists(_) => vec![self.open(terms, formula, plan).unwrap_or(Term::TRUE)],
            Op::Eq => vec![self.solved(terms, formula, !bound)],
            _ => vec![terms.unfold(formula).unwrap_or(Term::TRUE)],
        };
        for case in cases {
            self.route(terms, [&[case], &rest[..]].concat(), guards.clone(), plan, expansions);
        }
    }

    /// Any value of its sort, for a slot that nothing but a type constrains.
    fn sample(
        &mut self,
        terms: &mut Terms,
        rest: &[Term],
        guards: &[Guard],
        variables: usize,
    ) -> Option<Guard> {
        let (mut tied, mut built, mut wanted) = (covered(guards), 0, !(Slots::MAX << variables));
        for guard in guards {
            match guard {
                Guard::Member { element, set } => tied |= element.slots | set.slots,
                Guard::Equal(sides) => {
                    for [this, other] in [[&sides[0], &sides[1]], [&sides[1], &sides[0]]] {
                        wanted |= this.binds;
                        tied |= this.slots & !this.binds;
                        let is_tree = matches!(other.pattern, Pattern::Constructor(..));
                        built |= if is_tree { this.slots } else { 0 };
                    }
                }
            }
        }
        for &formula in rest.iter().filter(|&&it| it.is_negated() || terms.op(it) != Op::Eq) {
            let its = self.slots_of(terms, formula);
            tied |= if its.count_ones() > 1 || terms.op(formula) == Op::Le { its } else { 0 };
        }
        let slot = (0..MAX_SLOTS).find(|slot| (wanted & !tied & !built) >> slot & 1 == 1)?;
        let [is_set, is_string] =
            [Sort::Set, Sort::String].map(|it| terms.is(it, self.placeholders[slot]));
        let value = match () {
            _ if rest.contains(&is_set) => Term::EMPTY,
            _ if rest.contains(&is_string) => {
                let text = terms.symbol("");
                terms.make(Op::Str(text), &[])
            }
            _ => terms.int(0),
        };
        Some(Guard::Equal(
            [Pattern::Slot(slot), Pattern::Closed(value)].map(|it| Operand::new(it, &mut |_| 0)),
        ))
    }

    /// What an equation implies for the `unbound` slots of a listed set or a sum on one side.
    fn solved(&mut self, terms: &mut Terms, equation: Term, unbound: Slots) -> Term {
        let mut is_open = |terms: &Terms, term| self.slots_of(terms, term) & unbound != 0;
        let (open, known) = match *terms.args(equation) {
            [open, known] | [known, open] if !is_open(terms, known) => (open, known),
            _ => return Term::TRUE,
        };
        let (part, op, arguments) = match (terms.op(open), terms.args(open).to_vec().as_slice()) {
            (Op::Listed, [elements @ .., tail]) => {
                return solved_listing(terms, elements, *tail, known);
            }
            (Op::Add, &[part, other] | &[other, part]) if !is_open(terms, other) => {
                (part, Op::Sub, [known, other])
            }
            (Op::Sub, &[part, other]) if !is_open(terms, other) => (part, Op::Add, [known, other]),
            (Op::Sub, &[other, part]) if !is_open(terms, other) => (part, Op::Sub, [other, known]),
            (Op::Mul, &[part, other] | &[other, part])
                if terms.as_int(other).is_some_and(|it| !it.is_zero()) =>
            {
                (part, Op::Div, [known, other])
            }
            _ => return Term::TRUE,
        };
        let value = terms.make(op, &arguments);
        terms.make(Op::Eq, &[part, value])
    }

    fn find_points(&mut self, terms: &Terms, formula: Term, points: &mut Vec<Point>) {
        let parts = terms.args(formula);
        match terms.op(formula) {
            _ if self.slots_of(terms, formula) == 0 => {}
            Op::And => parts.iter().for_each(|&part| self.find_points(terms, part, points)),
            Op::Le => {
                for (position, &limit) in parts.iter().enumerate() {
                    let is_variable = matches!(terms.op(parts[1 - position]), Op::Var(_));
                    if is_variable && self.slots_of(terms, limit) == 0 {
                        points.push(Point(limit, position as i8));
                    }
                }
            }
            _ => {}
        }
    }
}
