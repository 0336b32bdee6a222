//! Quantifiers and intensional sets, by going through all values that the conjuncts leave open.

use super::sets::{MAX_VALUE_WEIGHT, TOO_LARGE};
use super::{Evaluator, Halt, Opened, Outcome, sets};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Set, Term, Value};
use std::rc::Rc;

/// The most conjuncts that are looked at for one quantifier before it needs a hint.
const MAX_EFFORT: u64 = 5_000_000;
const EFFORT_FOR_DATA: u64 = 200;
const UNBOUNDED: Halt = Halt::Stuck("a variable has too many values to go through");

/// One pass through the solutions of a quantifier or a set.
pub(super) struct Pass {
    /// A set's pattern. Without one, the first solution ends the pass.
    pub(super) pattern: Option<Term>,
    elements: Vec<Value>,
    pub(super) runs: Vec<(IBig, IBig)>,
    one_will_do: bool,
    weight: u64,
    effort: u64,
    /// The weight of the heaviest set that it has gone through, which allows for more effort.
    data: u64,
}

/// In which order conjuncts give values to variables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// The next quantifier is first tried as a join.
    Open,
    /// The cheapest order. No hint is asked for.
    Join,
    /// The order of the text, for which hints are made. There are no more joins.
    Text,
}

impl Pass {
    fn new(pattern: Option<Term>) -> Pass {
        Pass {
            pattern,
            elements: Vec::new(),
            runs: Vec::new(),
            one_will_do: false,
            weight: 0,
            effort: 0,
            data: 0,
        }
    }
}

/// How a conjunct gives values to its variables, from the cheapest way to the dearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Generator {
    Equation { known_side: usize },
    Expansion,
    Membership,
    Cases,
}

impl Evaluator<'_> {
    fn open(&mut self, binder: Term) -> Opened {
        self.opened.entry(binder).or_insert_with(|| Rc::new(self.terms.open(binder))).clone()
    }

    pub(super) fn exists(&mut self, exists: Term) -> Outcome<bool> {
        match self.pass(exists, true) {
            Err(Halt::Stuck(_)) if self.order != Order::Join => self.by_hint(exists),
            result => result.map(|(is_ended, _)| is_ended),
        }
    }

    pub(super) fn ris(&mut self, ris: Term) -> Outcome<Value> {
        let (_, pass) = self.pass(ris, false)?;
        Ok(Set::new(pass.elements, pass.runs).into())
    }

    /// A member of a `Ris`, if it has one. This is how the solver finds an offending row.
    pub fn first_member(&mut self, ris: Term) -> Result<Option<Value>, String> {
        let (_, pass) = self.pass(ris, true)?;
        Ok(Set::new(pass.elements, pass.runs).elements().next())
    }

    fn pass(&mut self, binder: Term, one_will_do: bool) -> Outcome<(bool, Pass)> {
        let opened = self.open(binder);
        let run = |this: &mut Self| {
            let mut pass = Pass { one_will_do, ..Pass::new(opened.1.get(1).copied()) };
            Ok((this.with_scope(&opened.0, |this| this.solve(&[opened.1[0]], &mut pass))?, pass))
        };
        if self.order == Order::Open {
            self.order = Order::Join;
            let result = run(self);
            self.order = if let Err(Halt::Failed(_)) = result { Order::Text } else { Order::Open };
            if result.is_ok() {
                return result;
            }
        }
        run(self)
    }

    pub(super) fn unbound(&mut self, term: Term) -> Vec<Term> {
        self.placeholders(term)
            .iter()
            .copied()
            .filter(|variable| !self.bound.contains_key(variable))
            .collect()
    }

    pub(super) fn is_ready(&mut self, term: Term) -> bool {
        if let Op::Var(_) = self.terms.op(term) {
            return self.bound.contains_key(&term) || self.fixed.contains_key(&term);
        }
        self.placeholders(term).iter().all(|variable| self.bound.contains_key(variable))
    }

    /// Goes through the solutions of a conjunction, and says whether that ended the pass.
    pub(super) fn solve(&mut self, formulas: &[Term], pass: &mut Pass) -> Outcome<bool> {
        let mut pending = Vec::with_capacity(formulas.len() + 4);
        formulas.iter().for_each(|&formula| pending.extend(self.terms.conjuncts(formula)));
        pass.effort += pending.len() as u64 + 1;
        self.budget.spend(4 * pending.len() as u64)?;
        if pass.effort > MAX_EFFORT + EFFORT_FOR_DATA * pass.data {
            return Err(UNBOUNDED);
        }
        let ready: Vec<Term> =
            pending.extract_if(.., |conjunct| self.is_ready(*conjunct)).collect();
        for conjunct in ready {
            if !self.truth(conjunct)? {
                return Ok(false);
            }
        }
        if self.order == Order::Join {
            let mut is_simpler = false;
            for conjunct in &mut pending {
                let open = self.open_cases(*conjunct)?;
                is_simpler |= std::mem::replace(conjunct, open) != open;
            }
            if is_simpler {
                return self.nested(|this| this.solve(&pending, pass));
            }
        }
        match self.first_generator(&pending)? {
            Some((generator, position)) => {
                let conjunct = pending.remove(position);
                self.nested(|this| this.generate(generator, conjunct, pending, pass))
            }
            None => self.conclude(&pending, pass),
        }
    }

    fn first_generator(&mut self, pending: &[Term]) -> Outcome<Option<(Generator, usize)>> {
        let (mut first, mut memberships) = (None::<(Generator, usize)>, 0);
        for (position, &conjunct) in pending.iter().enumerate() {
            let Some(generator) = self.generator(conjunct) else { continue };
            memberships += usize::from(generator == Generator::Membership);
            // Of two equations the first is taken, whichever side is known: sides have no fixed order.
            let cost = |it: Generator| it.max(Generator::Equation { known_side: 1 });
            if first.is_none_or(|first| cost(generator) < cost(first.0)) {
                first = Some((generator, position));
            }
        }
        let is_membership = matches!(first, Some((Generator::Membership, _)));
        if self.order != Order::Join || memberships < 2 || !is_membership {
            return Ok(first);
        }
        let mut ranked = Vec::with_capacity(memberships);
        for (position, &conjunct) in pending.iter().enumerate() {
            if self.generator(conjunct) == Some(Generator::Membership) {
                ranked.push((self.breadth(conjunct)?, position));
            }
        }
        Ok(ranked.into_iter().min().map(|it| (Generator::Membership, it.1)))
    }

    fn conclude(&mut self, pending: &[Term], pass: &mut Pass) -> Outcome<bool> {
        let Some(pattern) = pass.pattern else {
            return if pending.is_empty() { Ok(true) } else { Err(UNBOUNDED) };
        };
        if !self.is_ready(pattern) {
            return Err(UNBOUNDED);
        }
        let rest = self.terms.and(pending);
        let mut variables = self.unbound(rest);
        variables.sort_by_key(|&variable| variable.index());
        let rest = self.terms.exists(&variables, rest);
        if self.truth(rest)? {
            let element = self.value(pattern)?;
            pass.weight += element.weight();
            pass.elements.push(element);
        }
        if pass.weight > MAX_VALUE_WEIGHT {
            Err(TOO_LARGE)
        } else {
            Ok(pass.one_will_do && !pass.elements.is_empty())
        }
    }

    fn generator(&mut self, conjunct: Term) -> Option<Generator> {
        match (self.terms.op(conjunct), conjunct.is_negated()) {
            (Op::Eq, false) => (0..2)
                .find(|&side| self.can_match(conjunct, side))
                .map(|known_side| Generator::Equation { known_side }),
            (Op::In, false) => self.can_match(conjunct, 1).then_some(Generator::Membership),
            (Op::And, true) => Some(Generator::Cases),
            (Op::Exists(_) | Op::Claim(_) | Op::NegCall(_), false) => Some(Generator::Expansion),
            (Op::Call(_), false) => self
                .terms
                .definition(conjunct)
                .filter(|body| !body.is_recursive)
                .map(|_| Generator::Expansion),
            _ => None,
        }
    }

    fn can_match(&mut self, atom: Term, known_side: usize) -> bool {
        self.is_ready(self.terms.arg(atom, known_side))
            && self.is_pattern(self.terms.arg(atom, 1 - known_side))
    }

    /// Whether every unbound variable of the term is under constructors alone.
    fn is_pattern(&mut self, term: Term) -> bool {
        let (mut first, mut pending, mut visits) = (Some(term), Vec::new(), 0);
        while let Some(part) = first.take().or_else(|| pending.pop()) {
            visits += 1;
            match self.terms.op(part) {
                _ if visits > MAX_EFFORT => return false,
                Op::Var(_) => {}
                _ if !self.terms.has_unknowns(part) => {}
                op if op.is_constructor() => pending.extend(self.terms.args(part)),
                _ if self.is_ready(part) => {}
                _ => return false,
            }
        }
        true
    }

    fn generate(
        &mut self,
        generator: Generator,
        conjunct: Term,
        mut rest: Vec<Term>,
        pass: &mut Pass,
    ) -> Outcome<bool> {
        match (generator, self.terms.op(conjunct)) {
            (Generator::Equation { known_side }, _) => {
                let value = self.argument(conjunct, known_side)?;
                self.each(self.terms.arg(conjunct, 1 - known_side), [value], &rest, pass)
            }
            (Generator::Expansion, Op::Exists(_)) => {
                let opened = self.open(conjunct);
                rest.insert(0, opened.1[0]);
                self.with_scope(&opened.0, |this| this.solve(&rest, pass))
            }
            (Generator::Expansion, _) => {
                rest.insert(0, self.unfold(conjunct)?);
                self.solve(&rest, pass)
            }
            (Generator::Membership, _) => {
                let (pattern, domain) = (self.terms.arg(conjunct, 0), self.argument(conjunct, 1)?);
                self.each_member(pattern, &domain, &rest, pass)
            }
            (Generator::Cases, _) => {
                for case in self.terms.disjuncts(conjunct).collect::<Vec<_>>() {
                    if self.solve(&[&[case], &rest[..]].concat(), pass)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    fn each_member(
        &mut self,
        pattern: Term,
        set: &Value,
        rest: &[Term],
        pass: &mut Pass,
    ) -> Outcome<bool> {
        let domain = set.members();
        if self.order == Order::Join {
            pass.data = pass.data.max(set.weight());
            if let Some(candidates) = self.candidates(pattern, set)? {
                return self.each(pattern, candidates.iter().cloned(), rest, pass);
            }
        }
        let candidates = match self.terms.op(pattern) {
            Op::Var(_) if domain.runs().is_empty() => domain.others(),
            Op::Var(_) if self.sweep(pattern, domain.runs(), rest, pass)? => return Ok(true),
            Op::Cons if self.is_ready(self.terms.arg(pattern, 0)) => {
                sets::starting_with(domain, &self.argument(pattern, 0)?)
            }
            _ => domain.others(),
        };
        self.each(pattern, candidates.iter().cloned(), rest, pass)
    }

    /// Solves `rest` for each of the values that matches `pattern`.
    pub(super) fn each(
        &mut self,
        pattern: Term,
        values: impl IntoIterator<Item = Value>,
        rest: &[Term],
        pass: &mut Pass,
    ) -> Outcome<bool> {
        let variables = self.unbound(pattern);
        for value in values {
            if self.with_scope(&variables, |this| {
                Ok(this.matches(pattern, &value)? && this.solve(rest, pass)?)
            })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn matches(&mut self, pattern: Term, value: &Value) -> Outcome<bool> {
        let parts = match (self.terms.op(pattern), value) {
            (Op::Var(_), _) if !self.is_ready(pattern) => {
                return Ok(self.bound.insert(pattern, value.clone()).is_none());
            }
            (Op::Cons, Value::Cons(cell)) => &cell.parts[..],
            (Op::Compound(name), Value::Compound(other, node))
                if self.terms.name(name) == &**other =>
            {
                &node.parts
            }
            (Op::Cons | Op::Compound(_), _) => return Ok(false),
            _ => {
                self.budget.spend(value.weight())?;
                return Ok(self.value(pattern)? == *value);
            }
        };
        if parts.len() != self.terms.args(pattern).len() {
            return Ok(false);
        }
        for (position, part) in parts.iter().enumerate() {
            if !self.nested(|this| this.matches(this.terms.arg(pattern, position), part))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
