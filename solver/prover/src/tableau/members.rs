//! What follows from the members of sets: by the rows, by universal statements, and by equations.

use super::branch::{Branch, Mark, Outcome, Stop, other_side};
use crate::core::literals_of;
use crate::matching::rows;
use crate::sat::Literals;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::{Merge, RuleId, Step};
use setcert_check::internal::table;

const MAX_VARIABLES: usize = 6;
/// No value is a formula.
const UNBOUND: Term = Term::TRUE;

type Values = [Term; MAX_VARIABLES];

/// A row about one set, or an `Exists` that is false.
#[derive(Clone, Copy)]
struct Rule {
    subject: Term,
    row: Option<RuleId>,
    values: Values,
    /// The premises that give its variables their values. They stand in the table if it is a row.
    guards: [Option<Guard>; 2],
}

#[derive(Clone, Copy)]
struct Guard {
    atom: Term,
    set: Term,
}

/// What each member of a set sets off.
#[derive(Clone, Copy)]
enum Trigger {
    /// A rule and one of its guards.
    Guard(u32, u8),
    Equation(Term),
    Cases,
    /// It is the tail of this listed set.
    Tail(Term),
}

/// The lists are chains of links, each with the number of the one before it. The branch has their
/// ends, so that going back needs no work here.
pub struct Members {
    rules: Vec<Rule>,
    members: Vec<(Term, u32)>,
    triggers: Vec<(Trigger, u32)>,
}

fn link<T: Copy>(links: &[(T, u32)], number: u32) -> Option<(T, u32)> {
    links.get((number as usize).wrapping_sub(1)).copied()
}

pub fn take(terms: &mut Terms, branch: &mut Branch, step: Step) -> Outcome {
    branch.add(&literals_of(terms, Term::TRUE, &step), || step)
}

impl Members {
    pub fn new() -> Members {
        let room = crate::SMALL_GOAL;
        Members {
            rules: Vec::with_capacity(room / 2),
            members: Vec::with_capacity(room),
            triggers: Vec::with_capacity(room),
        }
    }

    /// The true memberships in a set that have not been rewritten, the newest first.
    pub fn of(&self, branch: &Branch, set: Term) -> impl Iterator<Item = Term> {
        let newest = link(&self.members, branch.state(set).members);
        let all = std::iter::successors(newest, |it| link(&self.members, it.1));
        all.map(|it| it.0).filter(|&member| !branch.has(member, Mark::Done))
    }

    pub fn membership(&mut self, terms: &mut Terms, branch: &mut Branch, literal: Term) -> Outcome {
        let [element, set] = [0, 1].map(|position| terms.arg(literal, position));
        self.register(terms, branch, set)?;
        if literal.is_negated() {
            let (Op::Product, Some((first, second))) = (terms.op(set), terms.as_pair(element))
            else {
                return Ok(());
            };
            let values = vec![first, terms.arg(set, 0), second, terms.arg(set, 1)];
            let rule = rows().of(Op::Product)[0].rule;
            return take(terms, branch, Step::Rule { rule, backwards: false, values });
        }
        let state = branch.change(set);
        self.members.push((literal, state.members));
        state.members = self.members.len() as u32;
        let mut next = state.triggers;
        while let Some((trigger, older)) = link(&self.triggers, next) {
            self.fire(terms, branch, trigger, literal)?;
            next = older;
        }
        Ok(())
    }

    pub fn equation(&mut self, terms: &mut Terms, branch: &mut Branch, equation: Term) -> Outcome {
        (0..2).try_for_each(|side| {
            self.read(terms, branch, terms.arg(equation, side), Trigger::Equation(equation))
        })
    }

    /// One whose variables need more than two memberships for their values is left alone.
    pub fn universal(&mut self, terms: &mut Terms, branch: &mut Branch, exists: Term) -> Outcome {
        let is_guard = |&atom: &Term| {
            !atom.is_negated()
                && terms.op(atom) == Op::In
                && !terms.is_closed(atom)
                && terms.is_closed(terms.arg(atom, 1))
        };
        let mut atoms = terms.conjuncts(terms.arg(exists, 0)).filter(is_guard);
        let guards =
            [(); 2].map(|()| atoms.next().map(|atom| Guard { atom, set: terms.arg(atom, 1) }));
        drop(atoms);
        if terms.op(exists).binds() as usize > MAX_VARIABLES {
            return Ok(());
        }
        let values = [UNBOUND; MAX_VARIABLES];
        self.add_rule(terms, branch, Rule { subject: exists, row: None, values, guards })
    }

    fn register(&mut self, terms: &mut Terms, branch: &mut Branch, set: Term) -> Outcome {
        if !branch.mark(set, Mark::Seen) {
            return Ok(());
        }
        match terms.op(set) {
            Op::Var(_) | Op::Witness(_) => Ok(()),
            Op::Ris(_) | Op::Interval | Op::Closure => Err(Stop::GaveUp),
            Op::Listed => {
                let last = terms.args(set).len() - 1;
                for position in 0..last {
                    let member = terms.make(Op::In, &[terms.arg(set, position), set]);
                    branch.mark(member, Mark::Introduced);
                    branch
                        .add(&[member], || Step::ListedMember { set, position: position as u32 })?;
                }
                self.watch(terms, branch, set, Trigger::Cases)?;
                match terms.arg(set, last) {
                    Term::EMPTY => Ok(()),
                    tail => self.read(terms, branch, tail, Trigger::Tail(set)),
                }
            }
            // A product gets its members once something reads them.
            op => (usize::from(op == Op::Product)..rows().of(op).len())
                .try_for_each(|position| self.add_row(terms, branch, set, position)),
        }
    }

    fn add_row(
        &mut self,
        terms: &mut Terms,
        branch: &mut Branch,
        subject: Term,
        position: usize,
    ) -> Outcome {
        let (row, home) = (&rows().of(terms.op(subject))[position], &table().terms);
        let mut values = [UNBOUND; MAX_VARIABLES];
        row.parameters.iter().zip(terms.args(subject)).for_each(|it| values[*it.0] = *it.1);
        let guard = |atom: Term| match home.op(home.arg(atom, 1)) {
            Op::Bound(slot) => Guard { atom, set: values[slot as usize] },
            _ => Guard { atom, set: subject },
        };
        let mut atoms = home.conjuncts(table().rule(row.rule).left).filter(|it| !it.is_negated());
        let guards = [(); 2].map(|()| atoms.next().map(guard));
        self.add_rule(terms, branch, Rule { subject, row: Some(row.rule), values, guards })
    }

    fn add_rule(&mut self, terms: &mut Terms, branch: &mut Branch, rule: Rule) -> Outcome {
        let number = self.rules.len() as u32;
        self.rules.push(rule);
        for (Guard { set, .. }, position) in rule.guards.into_iter().flatten().zip(0..) {
            let trigger = Trigger::Guard(number, position);
            match set == rule.subject {
                true => self.watch(terms, branch, set, trigger)?,
                false => self.read(terms, branch, set, trigger)?,
            }
        }
        Ok(())
    }

    /// Watches a set from outside, for which it needs all its members.
    fn read(
        &mut self,
        terms: &mut Terms,
        branch: &mut Branch,
        set: Term,
        trigger: Trigger,
    ) -> Outcome {
        self.register(terms, branch, set)?;
        if terms.op(set) == Op::Product && branch.mark(set, Mark::Done) {
            self.add_row(terms, branch, set, 0)?;
        }
        self.watch(terms, branch, set, trigger)
    }

    fn watch(
        &mut self,
        terms: &mut Terms,
        branch: &mut Branch,
        set: Term,
        trigger: Trigger,
    ) -> Outcome {
        branch.spend(1)?;
        let state = branch.change(set);
        self.triggers.push((trigger, state.triggers));
        state.triggers = self.triggers.len() as u32;
        let mut next = state.members;
        while let Some((member, older)) = link(&self.members, next) {
            self.fire(terms, branch, trigger, member)?;
            next = older;
        }
        Ok(())
    }

    fn fire(
        &self,
        terms: &mut Terms,
        branch: &mut Branch,
        trigger: Trigger,
        member: Term,
    ) -> Outcome {
        let [element, set] = [0, 1].map(|position| terms.arg(member, position));
        match trigger {
            _ if branch.has(member, Mark::Done) => Ok(()),
            Trigger::Guard(rule, guard) => {
                self.join(terms, branch, &self.rules[rule as usize], guard.into(), member)
            }
            Trigger::Equation(equation) => {
                let other = other_side(terms, equation, set);
                let image = terms.make(Op::In, &[element, other]);
                branch.add(&[!equation, !member, image], || Step::Equality {
                    assumed: vec![equation, member, !image],
                    merges: vec![Merge::Congruent(member, image)],
                    clash: (Term::TRUE, Term::FALSE),
                })
            }
            Trigger::Cases if branch.has(member, Mark::Introduced) => Ok(()),
            Trigger::Cases => take(terms, branch, Step::ListedCases { set, element }),
            Trigger::Tail(set) => {
                let image = terms.make(Op::In, &[element, set]);
                branch.mark(image, Mark::Introduced);
                branch.add(&[!member, image], || Step::ListedTail { set, element })
            }
        }
    }

    /// Takes each instance of a rule in which `member` stands for the guard at `position`.
    fn join(
        &self,
        terms: &mut Terms,
        branch: &mut Branch,
        rule: &Rule,
        position: usize,
        member: Term,
    ) -> Outcome {
        let fits = |terms: &Terms, guard: Guard, member, values: &mut Values| {
            let home = if rule.row.is_some() { &table().terms } else { terms };
            matches(home, home.arg(guard.atom, 0), terms, terms.arg(member, 0), values)
        };
        let mut values = rule.values;
        let is_new =
            |guard: &Guard| guard.set != rule.subject || !branch.has(member, Mark::Introduced);
        if !rule.guards[position]
            .filter(is_new)
            .is_some_and(|it| fits(terms, it, member, &mut values))
        {
            return Ok(());
        }
        let Some(other) = rule.guards[1 - position] else {
            return instance(terms, branch, rule, &values, &[member]);
        };
        let mut next = branch.state(other.set).members;
        while let Some((second, older)) = link(&self.members, next) {
            let mut values = values;
            branch.spend(1)?;
            if !branch.has(second, Mark::Done) && fits(terms, other, second, &mut values) {
                instance(terms, branch, rule, &values, &[member, second])?;
            }
            next = older;
        }
        Ok(())
    }
}

/// `pattern` stands in `home`. The only closed part of a row's pattern is `Nil`, which is the same
/// term in every arena.
fn matches(home: &Terms, pattern: Term, terms: &Terms, value: Term, values: &mut Values) -> bool {
    match home.op(pattern) {
        Op::Bound(slot) => {
            [UNBOUND, value].contains(&std::mem::replace(&mut values[slot as usize], value))
        }
        _ if home.is_closed(pattern) => pattern == value,
        Op::Cons if terms.op(value) == Op::Cons => (0..2)
            .all(|at| matches(home, home.arg(pattern, at), terms, terms.arg(value, at), values)),
        _ => false,
    }
}

fn instance(
    terms: &mut Terms,
    branch: &mut Branch,
    rule: &Rule,
    values: &Values,
    members: &[Term],
) -> Outcome {
    let mut literals: Literals = members.iter().map(|&member| !member).collect();
    let Some(id) = rule.row else {
        let (exists, body) = (rule.subject, terms.arg(rule.subject, 0));
        let values = &values[..terms.op(exists).binds() as usize];
        if values.contains(&UNBOUND) {
            return Ok(());
        }
        literals.push(exists);
        let parts: Literals = terms.conjuncts(body).collect();
        for part in parts
            .into_iter()
            .filter(|&it| rule.guards.iter().flatten().all(|guard| guard.atom != it))
        {
            let part = terms.instantiate(part, values);
            terms.disjuncts(!part).for_each(|literal| literals.push(literal));
        }
        return branch.add(&literals, || Step::Instance { exists, values: values.into() });
    };
    let (row, home) = (table().rule(id), &table().terms);
    let values = &values[..row.variables.len()];
    for denied in home.conjuncts(row.left).filter(|it| it.is_negated()) {
        literals.push(table().instantiate(terms, !denied, values));
    }
    for case in home.disjuncts(row.right) {
        let case = table().instantiate(terms, case, values);
        terms.disjuncts(case).for_each(|literal| literals.push(literal));
    }
    if let &[only] = &literals[members.len()..]
        && terms.op(only) == Op::In
        && terms.arg(only, 1) == rule.subject
    {
        branch.mark(only, Mark::Introduced);
    }
    branch.add(&literals, || Step::Rule { rule: id, backwards: false, values: values.into() })
}
