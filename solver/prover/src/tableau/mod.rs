//! A tableau for small goals about sets and relations. Most of those are decided in a few dozen
//! steps, which is less work than setting up a search. It learns nothing, and soon gives up.

mod branch;
mod members;
mod model;
mod rewriting;

use crate::matching::rows;
use crate::task::{Decision, Task};
use crate::validation::Hints;
use branch::{Branch, Duty, Mark, Outcome, Stop};
use members::{Members, take};
use model::Builder;
use rewriting::{rewrite, solve};
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use setcert_certificate::step::Step;
use smallvec::SmallVec;

/// The terms of an arena that is small, those of the definitions included.
const MAX_TERMS: usize = 600;
/// One unit is about a literal of a clause.
const MAX_WORK: u32 = 3_000;
/// So many witnesses in a row, each for a formula about the one before, suggest a loop.
const MAX_CHAIN: u32 = 8;
/// How many parts of a goal are looked at for numbers.
const MAX_VISITS: u32 = 200;

struct Tableau<'a> {
    terms: &'a mut Terms,
    branch: Branch,
    members: Members,
    /// How much of the queue has been gone through for other literals, and for memberships. Those
    /// come last, since an equation may yet rewrite them.
    cursors: [usize; 2],
    /// The last `Exists` that got witnesses, and the length of the chain that it ends.
    chain: (Term, u32),
}

pub fn decide(task: &Task, terms: &mut Terms) -> Option<Decision> {
    let (goal, input_terms) = (task.goal, terms.count());
    let is_unfit = |conjunct| match terms.depth(conjunct) {
        ..=2 => is_beyond(terms, conjunct),
        _ => any_part(terms, conjunct, &|part| is_beyond(terms, part)),
    };
    if terms.count() > MAX_TERMS || terms.conjuncts(goal).any(is_unfit) {
        return None;
    }
    let mut branch = Branch::new(terms.count(), MAX_WORK);
    let started = branch.add(&[goal], || Step::Goal);
    let mut tableau =
        Tableau { terms, branch, members: Members::new(), cursors: [0; 2], chain: (Term::TRUE, 0) };
    match started.and_then(|()| tableau.close(0)).err()? {
        Stop::Closed(fact) => Some(Decision::Unsat(tableau.branch.proof(fact))),
        Stop::Open => tableau.model(task, input_terms),
        Stop::GaveUp => None,
    }
}

/// Whether a literal is about numbers or users' predicates.
fn is_beyond(terms: &Terms, literal: Term) -> bool {
    let is_number = |&side: &Term| {
        terms.op(side).sort() == Some(Sort::Integer) && !terms.op(side).is_constructor()
    };
    match terms.op(literal) {
        Op::Le | Op::Is(Sort::Integer) | Op::Call(_) | Op::NegCall(_) | Op::Effect(_) => true,
        Op::Eq => terms.args(literal).iter().any(is_number),
        _ => false,
    }
}

/// Whether one of the first parts of a term passes the test.
fn any_part(terms: &Terms, term: Term, test: &impl Fn(Term) -> bool) -> bool {
    let mut pending = SmallVec::<[Term; 32]>::from_slice(&[term]);
    (0..MAX_VISITS)
        .map_while(|_| pending.pop().inspect(|&part| pending.extend_from_slice(terms.args(part))))
        .any(test)
}

impl Tableau<'_> {
    /// Extends a branch that has `level` decisions, until it closes or nothing is left to do.
    fn close(&mut self, level: u32) -> Outcome {
        loop {
            let Some(literal) = self.saturate()? else { continue };
            if level == u64::BITS {
                return Err(Stop::GaveUp);
            }
            let (cursors, checkpoint) = (self.cursors, self.branch.decide(literal, level));
            let fact = match self.close(level + 1) {
                Err(Stop::Closed(fact)) => fact,
                other => return other,
            };
            self.branch.backtrack(checkpoint);
            self.cursors = cursors;
            self.branch.deny(literal, level, fact)?;
        }
    }

    /// The rules are not complete, so the values are evaluated. One that needs a hint is left to the search.
    fn model(self, task: &Task, input_terms: usize) -> Option<Decision> {
        let Tableau { terms, ref branch, ref members, .. } = self;
        let mut builder =
            Builder { terms, branch, members, input_terms, values: Default::default(), atoms: 0 };
        let values = task.variables.iter().map(|&it| Some((it, builder.value(it)?)));
        let values = values.collect::<Option<_>>()?;
        let mut hints = Hints::new(|_, _, _| Decision::Unknown(String::new()));
        hints.validate(task, terms, &values, &mut 0).ok()
    }

    /// Draws all consequences. Then it attends to the oldest duty, or gives the case to try for it.
    fn saturate(&mut self) -> Outcome<Option<Term>> {
        while let Some(literal) = self.next_literal() {
            self.expand(literal)?;
        }
        self.branch.spend(self.branch.duties.len() / 4)?;
        let (mut case, mut wanted) = (None, None);
        for position in 0..self.branch.duties.len() {
            match self.branch.duties[position] {
                Duty::Split(clause) => case = case.or(self.branch.enforce(clause)?),
                Duty::Witness(exists, _) if self.branch.has(exists, Mark::Done) => {}
                Duty::Witness(_, source)
                    if self.branch.has(source, Mark::Introduced)
                        || self.branch.has(source, Mark::Done) => {}
                Duty::Witness(exists, _) => wanted = wanted.or(case.is_none().then_some(exists)),
            }
        }
        match wanted {
            _ if self.cursors[1] < self.branch.queue.len() => Ok(None),
            Some(exists) => self.witness(exists).map(|()| None),
            None => case.map(Some).ok_or(Stop::Open),
        }
    }

    fn next_literal(&mut self) -> Option<Term> {
        for (cursor, wants_membership) in self.cursors.iter_mut().zip([false, true]) {
            while let Some(&literal) = self.branch.queue.get(*cursor) {
                *cursor += 1;
                if (self.terms.op(literal) == Op::In) == wants_membership {
                    return Some(literal);
                }
            }
        }
        None
    }

    fn expand(&mut self, literal: Term) -> Outcome {
        let Tableau { terms, branch, members, .. } = self;
        match (terms.op(literal), !literal.is_negated()) {
            (Op::Is(Sort::Set), _) => Ok(()),
            (Op::In | Op::IsPair, _) if rewrite(terms, branch, literal)? => Ok(()),
            (Op::In, _) => members.membership(terms, branch, literal),
            (Op::IsPair, true) => {
                let (rule, values) = (rows().named("pair_parts"), terms.args(literal).to_vec());
                take(terms, branch, Step::Rule { rule, backwards: false, values })
            }
            (Op::And, true) => (0..terms.args(literal).len() as u32).try_for_each(|position| {
                let step = Step::Conjunct { conjunction: literal, position };
                match terms.arg(literal, position as usize) {
                    part if terms.op(part) == Op::And => take(terms, branch, step),
                    part => branch.add(&[!literal, part], || step),
                }
            }),
            (Op::And, false) => take(terms, branch, Step::Conjunction(literal.atom())),
            (Op::Claim(_), _) => take(terms, branch, Step::Unfold(literal)),
            (Op::Exists(_), true) => self.existential(literal),
            (Op::Exists(_), false) => members.universal(terms, branch, literal.atom()),
            _ if is_beyond(terms, literal) => Err(Stop::GaveUp),
            (Op::Eq, _) => self.equation(literal),
            _ => Ok(()),
        }
    }

    /// One that a member of a set gives has to wait, since other members may come to satisfy it.
    fn existential(&mut self, exists: Term) -> Outcome {
        let source = match self.branch.reason(exists) {
            Some((Step::Rule { .. }, premise)) if self.terms.op(premise) == Op::In => premise,
            Some((Step::Instance { .. }, _)) => exists,
            _ => return self.witness(exists),
        };
        self.branch.duties.push(Duty::Witness(exists, source));
        Ok(())
    }

    fn witness(&mut self, exists: Term) -> Outcome {
        let (last, length) = self.chain;
        let is_witness =
            |it| matches!(self.terms.op(it), Op::Witness(_)) && self.terms.arg(it, 0) == last;
        let goes_on = any_part(self.terms, exists, &is_witness);
        self.chain = (exists, if goes_on { length + 1 } else { 0 });
        if self.chain.1 > MAX_CHAIN {
            return Err(Stop::GaveUp);
        }
        self.branch.mark(exists, Mark::Done);
        take(self.terms, &mut self.branch, Step::Witness(exists))
    }

    fn equation(&mut self, literal: Term) -> Outcome {
        let Tableau { terms, branch, members, cursors, .. } = self;
        let sides = [0, 1].map(|side| terms.arg(literal, side));
        let shows_a_set = sides.iter().any(|&side| terms.op(side).sort() == Some(Sort::Set));
        let mut is_set = |side| branch.holds(terms.is(Sort::Set, side));
        if literal.is_negated() && sides.into_iter().all(&mut is_set) {
            let rule = rows().named("extensionality");
            take(terms, branch, Step::Rule { rule, backwards: false, values: sides.into() })?;
        } else if !literal.is_negated() && (shows_a_set || sides.into_iter().any(is_set)) {
            members.equation(terms, branch, literal)?;
        }
        if shows_a_set
            || rewrite(terms, branch, literal)?
            || literal.is_negated()
            || !solve(terms, branch, literal)?
        {
            return Ok(());
        }
        for position in 0..cursors[0] {
            let earlier = branch.queue[position];
            let has_elements = match terms.op(earlier) {
                Op::In => position < cursors[1],
                Op::Eq | Op::IsPair => earlier.is_negated(),
                _ => false,
            };
            if has_elements && !branch.has(earlier, Mark::Done) {
                rewrite(terms, branch, earlier)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use setcert_certificate::budget::{Limits, spent};
    use setcert_certificate::format::{Question, Source};
    use setcert_check::internal::{Budget, Kernel, read_goal};

    /// Whether the tableau alone finds the goal satisfiable. The kernel replays a refutation.
    fn verdict(text: &str) -> Option<bool> {
        let source =
            Source { question: Question::Goal(text.into()), items: Vec::new(), types: false };
        let mut problem = read_goal(text, &source).unwrap();
        let (goal, variables) =
            (problem.goal, &Vec::from_iter(problem.variables.iter().map(|it| it.1)));
        let limits = &Limits::default();
        let task =
            Task { goal, claim: goal, variables, names: &[], limits, nesting: 0, evaluated: None };
        let decision = decide(&task, &mut problem.terms)?;
        if let Decision::Unsat(steps) = &decision {
            let outcome =
                Kernel::new(&mut problem.terms, goal, &mut Budget::default()).refute(steps);
            assert_eq!(outcome, Ok(()), "{text}");
        }
        Some(matches!(decision, Decision::Sat { .. }))
    }

    #[test]
    fn small_goals_are_refuted() {
        for goal in [
            "false",
            "diff(A,B,C) & diff(A,C,D) & ninters(B,A,D)",
            "inters(A,A,B) & nsubset(A,B)",
            "dres(A,R,S) & ran(S,B) & nrimg(R,A,B)",
            "pfun(F) & [K,V] in F & [K,W] in F & f(V) neq f(W)",
            "subset(R,{[a,B]}) & nrel(R)",
            "[X,a] = [Y,Z] & Z in {b,c}",
            "P in A & Q in B & cp(A,B) = S & [P,Q] nin S",
            "{X / A} = B & foreach(Y in B, Y nin C) & X in C",
        ] {
            assert_eq!(verdict(goal), Some(false), "{goal}");
        }
    }

    #[test]
    fn an_open_branch_gives_a_model() {
        for goal in
            ["a nin A & A neq {} & un(A,B,C)", "comp(R,S,T) & T neq {} & pfun(R)", "{X,Y} = {Z}"]
        {
            assert_eq!(verdict(goal), Some(true), "{goal}");
        }
    }

    #[test]
    fn the_rest_is_left_to_the_search() {
        let doubling =
            (0..40).map(|it| format!("X{} = [X{it},X{it}] & ", it + 1)).collect::<String>();
        for goal in [
            "X in A & X > 0",
            "X in Y & Y in X",
            "A neq {} & foreach(X in A, [X] in A)",
            "set(X) & set(Y) & X in A & Y nin A",
            &format!("{doubling} X40 in A"),
        ] {
            assert_eq!(verdict(goal), None, "{goal}");
        }
    }

    #[test]
    fn a_loop_of_witnesses_ends_it_early() {
        let (_, before) = (rows(), spent());
        assert_eq!(verdict("b in S & foreach(X in S, exists(Y in S, [X,Y] in R))"), None);
        assert!(spent() - before < u64::from(MAX_WORK) / 3);
    }
}
