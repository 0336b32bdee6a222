//! From terms to symbolic values, and from formulas to literals and clauses.

use super::circuit::Circuit;
use super::plan::{Action, Planner};
use super::symbolic::{self, Entries, Symbolic, parts_of};
use crate::bodies::Bodies;
use batsat::Lit;
use rustc_hash::FxHashMap;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Set, Sort, Term, Terms, Value};
use std::rc::Rc;

const MAX_NESTING: u32 = 2_000;

/// Is called for each case of a formula, whose conditions are then on the stack.
type Case<'a, 'b> = dyn FnMut(&mut Translator<'b>) -> Option<()> + 'a;

pub struct Translator<'a> {
    pub terms: &'a mut Terms,
    pub circuit: Circuit,
    /// The values of the variables, and of the closed terms so far.
    pub values: FxHashMap<Term, Symbolic>,
    literals: FxHashMap<Term, Lit>,
    planner: Planner,
    bodies: Bodies,
    /// The value of each de Bruijn index, the innermost last.
    scope: Vec<Option<Symbolic>>,
    conditions: Vec<Lit>,
    nesting: u32,
}

impl<'a> Translator<'a> {
    pub fn new(terms: &'a mut Terms, circuit: Circuit) -> Self {
        let (values, literals, planner, bodies) = Default::default();
        Translator {
            terms,
            circuit,
            values,
            literals,
            planner,
            bodies,
            scope: Vec::new(),
            conditions: Vec::new(),
            nesting: 0,
        }
    }

    /// Adds the clauses that make a closed formula true.
    pub fn assert(&mut self, formula: Term) -> Option<()> {
        self.cases(!formula, &mut |this| {
            this.circuit.add(this.conditions.iter().map(|&it| !it));
            (!this.circuit.is_refuted()).then_some(())
        })?;
        self.literals.insert(formula.atom(), self.circuit.constant(!formula.is_negated()));
        if matches!(self.terms.op(formula), Op::Claim(name) if self.terms.name(name) == "pfun")
            && !formula.is_negated()
        {
            self.members(self.terms.arg(formula, 0))?.is_function.set(true);
        }
        Some(())
    }

    fn slot(&mut self, index: u32) -> &mut Option<Symbolic> {
        let position = self.scope.len() - 1 - index as usize;
        &mut self.scope[position]
    }

    pub fn members(&mut self, set: Term) -> Option<Rc<Entries>> {
        self.term(set)?.members(&mut self.circuit)
    }

    pub fn term(&mut self, term: Term) -> Option<Symbolic> {
        draw(1);
        if let Op::Bound(index) = self.terms.op(term) {
            return self.slot(index).clone();
        } else if !self.terms.is_closed(term) {
            return self.compute(term);
        } else if let Some(known) = self.values.get(&term) {
            return Some(known.clone());
        }
        let value = self.compute(term)?;
        self.values.insert(term, value.clone());
        Some(value)
    }

    fn compute(&mut self, term: Term) -> Option<Symbolic> {
        let (op, arity) = (self.terms.op(term), self.terms.args(term).len());
        let mut operand = |position| self.term(self.terms.arg(term, position));
        match op {
            Op::Cons => {
                let (head, tail) = (operand(0)?, operand(1)?);
                symbolic::combine(&mut self.circuit, &head, &tail, |head, tail| {
                    Some(Value::cons(head.clone(), tail.clone()))
                })
            }
            Op::Compound(name) if arity > 0 => {
                let parts = self.terms.args(term).to_vec();
                let (list, end) = (self.terms.list(&parts, Term::NIL), Symbolic::Known(Value::Nil));
                let (list, name) = (self.term(list)?, self.terms.name(name));
                symbolic::combine(&mut self.circuit, &list, &end, |list, _| {
                    let cells = std::iter::successors(list.as_cons(), |[_, rest]| rest.as_cons());
                    Some(Value::compound(name, cells.map(|cell| cell[0].clone()).collect()))
                })
            }
            _ if op.is_constructor() => {
                Value::construct(self.terms, term, Vec::new()).map(Symbolic::Known)
            }
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod if arity > 1 => {
                (1..arity).try_fold(operand(0)?, |left, position| {
                    let right = self.term(self.terms.arg(term, position))?;
                    symbolic::combine(&mut self.circuit, &left, &right, |left, right| {
                        symbolic::calculate(op, left, right)
                    })
                })
            }
            Op::Card => {
                let members = self.members(self.terms.arg(term, 0))?;
                symbolic::size(&mut self.circuit, &members)
            }
            Op::Interval => {
                let (low, high) = (operand(0)?, operand(1)?);
                let interval = |low: &Value, high: &Value| {
                    Some(Set::new([], vec![(low.number(), high.number())]).into())
                };
                symbolic::combine(&mut self.circuit, &low, &high, interval)?
                    .members(&mut self.circuit)
                    .map(Symbolic::Set)
            }
            _ if op.sort() == Some(Sort::Set) => {
                let entries = self.entries(term)?;
                Entries::new(&mut self.circuit, entries).map(Symbolic::Set)
            }
            _ => None,
        }
    }

    fn entries(&mut self, set: Term) -> Option<Vec<symbolic::Entry>> {
        let (mut entries, start) = (Vec::new(), self.conditions.len());
        match (self.terms.op(set), self.terms.args(set).to_vec().as_slice()) {
            (Op::Empty, _) => {}
            (Op::Listed, [elements @ .., tail]) => {
                for &element in elements {
                    entries.extend(self.term(element)?.choices(&self.circuit)?);
                }
                entries.extend_from_slice(&self.members(*tail)?.all);
            }
            (Op::Ris(_), &[_, pattern]) => self.solutions(set, false, &mut |this| {
                let condition = this.circuit.and(&this.conditions[start..]);
                let choices = this.term(pattern)?.choices(&this.circuit)?.into_iter();
                entries.extend(choices.map(|it| (it.0, this.circuit.and(&[condition, it.1]))));
                Some(())
            })?,
            (op, parts) => {
                let (left, right) = (self.members(*parts.first()?)?, self.members(*parts.last()?)?);
                entries = symbolic::set_operation(&mut self.circuit, op, &left, &right)?;
            }
        }
        Some(entries)
    }

    fn formula(&mut self, formula: Term) -> Option<Lit> {
        let (atom, is_closed) = (formula.atom(), self.terms.is_closed(formula));
        let literal = match self.literals.get(&atom).filter(|_| is_closed) {
            Some(&known) => known,
            None => self.atom(atom)?,
        };
        if is_closed {
            self.literals.insert(atom, literal);
        }
        Some(if formula.is_negated() { !literal } else { literal })
    }

    fn atom(&mut self, atom: Term) -> Option<Lit> {
        draw(1);
        let op = self.terms.op(atom);
        let mut operand = |position| self.term(self.terms.arg(atom, position));
        match op {
            Op::True => Some(self.circuit.truth),
            Op::Eq => {
                let (left, right) = (operand(0)?, operand(1)?);
                symbolic::are_equal(&mut self.circuit, &left, &right)
            }
            Op::In => {
                let (element, set) = (operand(0)?, self.members(self.terms.arg(atom, 1))?);
                symbolic::is_member(&mut self.circuit, &element, &set)
            }
            Op::Le => {
                let (left, right) = (operand(0)?, operand(1)?);
                let holds = symbolic::combine(&mut self.circuit, &left, &right, |left, right| {
                    symbolic::calculate(op, left, right)
                })?;
                symbolic::test(&mut self.circuit, &holds, |it| it.number().is_one())
            }
            Op::Is(_) | Op::IsPair => match operand(0)? {
                Symbolic::Set(_) => Some(self.circuit.constant(op == Op::Is(Sort::Set))),
                operand => symbolic::test(&mut self.circuit, &operand, |value| match value {
                    Value::Int(_) => op == Op::Is(Sort::Integer),
                    Value::Str(_) => op == Op::Is(Sort::String),
                    Value::Set(_) => op == Op::Is(Sort::Set),
                    _ => op == Op::Is(Sort::Tree) || op == Op::IsPair && value.as_pair().is_some(),
                }),
            },
            _ => self.application(atom).or_else(|| self.any_case(atom)),
        }
    }

    /// For a set that is a function, an application is a membership.
    fn application(&mut self, atom: Term) -> Option<Lit> {
        let (Op::Claim(name), &[set, input, result]) = (self.terms.op(atom), self.terms.args(atom))
        else {
            return None;
        };
        self.terms.name(name).starts_with("apply").then_some(())?;
        let (function, pair) = (self.members(set)?, self.terms.list(&[input, result], Term::NIL));
        let pair = function.is_function.get().then(|| self.term(pair))??;
        symbolic::is_member(&mut self.circuit, &pair, &function)
    }

    fn any_case(&mut self, atom: Term) -> Option<Lit> {
        let start = self.conditions.len();
        if self.terms.op(atom) == Op::And {
            let holds = self.all_hold(atom, None)?;
            let all = if holds {
                self.circuit.and(&self.conditions[start..])
            } else {
                !self.circuit.truth
            };
            self.conditions.truncate(start);
            return Some(all);
        }
        let mut cases = Vec::new();
        self.unfolded_cases(atom, &mut |this| {
            cases.push(this.circuit.and(&this.conditions[start..]));
            Some(())
        })?;
        Some(self.circuit.or(&cases))
    }

    /// Puts the conjuncts but one on the stack, and says whether they may all hold.
    fn all_hold(&mut self, conjunction: Term, except: Option<Term>) -> Option<bool> {
        for position in 0..self.terms.args(conjunction).len() {
            let conjunct = self.terms.arg(conjunction, position);
            if Some(conjunct) != except {
                let condition = self.formula(conjunct)?;
                if !self.suppose(condition) {
                    return Some(false);
                }
            }
        }
        Some(true)
    }

    fn suppose(&mut self, condition: Lit) -> bool {
        if !self.circuit.is_true(condition) {
            self.conditions.push(condition);
        }
        !self.circuit.is_true(!condition)
    }

    /// Goes through conjunctions whose disjunction is the formula.
    fn cases(&mut self, formula: Term, case: &mut Case<'_, 'a>) -> Option<()> {
        let (start, op) = (self.conditions.len(), self.terms.op(formula));
        let is_known = self.literals.contains_key(&formula.atom());
        match (op, formula.is_negated()) {
            (Op::And, true) if !is_known => {
                (0..self.terms.args(formula).len())
                    .try_for_each(|at| self.cases(!self.terms.arg(formula, at), case))?;
            }
            (Op::And, false) if !is_known => {
                let deepest = self
                    .terms
                    .args(formula)
                    .iter()
                    .copied()
                    .max_by_key(|&it| self.terms.depth(it))?;
                if self.all_hold(formula, Some(deepest))? {
                    self.cases(deepest, case)?;
                }
            }
            (Op::Exists(_), false) if !is_known => self.unfolded_cases(formula, case)?,
            _ => match self.application(formula.atom()) {
                None if op.is_defined() && !is_known => self.unfolded_cases(formula, case)?,
                _ => {
                    let condition = self.formula(formula)?;
                    if self.suppose(condition) {
                        case(self)?;
                    }
                }
            },
        }
        self.conditions.truncate(start);
        Some(())
    }

    fn unfolded_cases(&mut self, literal: Term, case: &mut Case<'_, 'a>) -> Option<()> {
        if let Op::Exists(_) = self.terms.op(literal) {
            return self.solutions(literal, true, case);
        }
        let body = self.bodies.indexed(self.terms, literal)?;
        if self.terms.is_closed(literal) {
            let meaning = self.terms.unfold(literal)?;
            return self.nested(|this| this.cases(meaning, case));
        }
        self.within_call(literal, None, |this| {
            this.cases(body.negated_if(literal.is_negated()), case)
        })
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.nesting += 1;
        let result = (self.nesting < MAX_NESTING).then(|| work(self))?;
        self.nesting -= 1;
        result
    }

    /// Runs `work` with a call's arguments, but for one, as the scope.
    fn within_call<T>(
        &mut self,
        call: Term,
        except: Option<usize>,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let positions = (0..self.terms.args(call).len()).rev();
        let value = |at| {
            if Some(at) == except {
                Some(None)
            } else {
                self.term(self.terms.arg(call, at)).map(Some)
            }
        };
        let scope = positions.map(value).collect::<Option<_>>()?;
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = self.nested(work);
        self.scope = outer;
        result
    }

    /// Goes through the values of a binder's variables. If `spreads`, a case may have more in scope.
    fn solutions(&mut self, binder: Term, spreads: bool, case: &mut Case<'_, 'a>) -> Option<()> {
        let (plan, depth) = (self.planner.plan(self.terms, binder)?, self.scope.len());
        self.scope.resize(depth + self.terms.op(binder).binds() as usize, None);
        let outcome = self.act(&plan, spreads, case);
        self.scope.truncate(depth);
        outcome
    }

    fn act(&mut self, actions: &[Action], spreads: bool, case: &mut Case<'_, 'a>) -> Option<()> {
        let ([action, rest @ ..], start) = (actions, self.conditions.len()) else {
            return case(self);
        };
        match *action {
            Action::Test(last) if rest.is_empty() && spreads => self.cases(last, case)?,
            Action::Test(conjunct) => {
                let condition = self.formula(conjunct)?;
                if self.suppose(condition) {
                    self.act(rest, spreads, case)?;
                }
            }
            Action::Bind(variable, term) => {
                *self.slot(variable) = Some(self.term(term)?);
                self.act(rest, spreads, case)?;
            }
            Action::Define { variable, claim, position, term } => {
                *self.slot(variable) =
                    Some(self.within_call(claim, Some(position), |this| this.term(term))?);
                self.act(rest, spreads, case)?;
            }
            Action::Unpack { pattern, term, binds } => {
                for entry in self.term(term)?.choices(&self.circuit)? {
                    self.try_value(pattern, binds, &entry, &mut |this| {
                        this.act(rest, spreads, case)
                    })?;
                }
            }
            Action::Range { pattern, set, binds, ref known } => {
                let (set, mut fewest) = (self.members(set)?, None::<Rc<Vec<usize>>>);
                for (path, part) in known {
                    if let Symbolic::Known(part) = self.term(*part)? {
                        fewest = fewest
                            .into_iter()
                            .chain([set.having(path, &part)])
                            .min_by_key(|it| it.len());
                    }
                }
                let places = fewest.unwrap_or_else(|| Rc::new((0..set.all.len()).collect()));
                draw(places.len() as u64 / 4);
                // Certain members come first, since their clauses rule out others.
                let entries =
                    places.iter().map(|&at| &set.all[at]).filter(|it| !self.circuit.is_true(!it.1));
                let (certain, open): (Vec<_>, Vec<_>) =
                    entries.partition(|it| self.circuit.is_true(it.1));
                for entry in certain.into_iter().chain(open) {
                    self.try_value(pattern, binds, entry, &mut |this| {
                        this.act(rest, spreads, case)
                    })?;
                }
            }
        }
        self.conditions.truncate(start);
        Some(())
    }

    fn try_value(
        &mut self,
        pattern: Term,
        mut binds: u128,
        entry: &symbolic::Entry,
        then: &mut Case<'_, 'a>,
    ) -> Option<()> {
        let start = self.conditions.len();
        if self.suppose(entry.1) && self.matches(pattern, &entry.0, &mut binds)? {
            then(self)?;
        }
        self.conditions.truncate(start);
        Some(())
    }

    /// Gives the variables in `binds` their values, and supposes that the other parts have theirs.
    fn matches(&mut self, pattern: Term, value: &Value, binds: &mut u128) -> Option<bool> {
        draw(1);
        let (arity, parts) = (self.terms.args(pattern).len(), parts_of(value));
        let is_alike = match (self.terms.op(pattern), value) {
            (Op::Bound(index), _) if binds.checked_shr(index).is_some_and(|it| it & 1 == 1) => {
                *binds &= !(1 << index);
                *self.slot(index) = Some(Symbolic::Known(value.clone()));
                return Some(true);
            }
            (Op::Nil, _) => matches!(value, Value::Nil),
            (Op::Cons, _) => matches!(value, Value::Cons(_)),
            (Op::Compound(name), _) => {
                matches!(value, Value::Compound(other, _) if self.terms.name(name) == &**other)
            }
            _ => {
                let known = self.term(pattern)?;
                let condition = symbolic::are_equal(
                    &mut self.circuit,
                    &known,
                    &Symbolic::Known(value.clone()),
                )?;
                return Some(self.suppose(condition));
            }
        };
        for (position, part) in
            parts.iter().enumerate().filter(|_| is_alike && parts.len() == arity)
        {
            if !self.matches(self.terms.arg(pattern, position), part, binds)? {
                return Some(false);
            }
        }
        Some(is_alike && parts.len() == arity)
    }
}
