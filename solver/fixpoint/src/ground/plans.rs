//! Finds an order for each clause's literals in which every call and every answer is ground.

use crate::analysis::{Analysis, clauses_of, columns, is_proper_part, variables_of};
use hashbrown::{HashMap, HashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::definite::diagrams::{EMPTY, Mode, Plan, Relation};
use setcert_certificate::definite::{Clause, Definite, Literal, Symbol, Term};

/// A predicate, and a way to call it.
type Usage = (Symbol, Vec<Mode>);

struct Planner<'a> {
    program: &'a Definite,
    analysis: &'a Analysis,
    /// The usages that leave a variable unbound.
    impossible: HashSet<Usage>,
    /// Those of the present attempt, and their positions.
    usages: Vec<Usage>,
    numbers: HashMap<Usage, u32>,
    is_listed: HashMap<Symbol, bool>,
}

/// The relations that the goal needs, its own first, with no calls and answers yet.
pub fn plan(program: &Definite, goal: Symbol, analysis: &Analysis) -> Option<Vec<Relation>> {
    let (impossible, usages, numbers, is_listed) = Default::default();
    let mut planner = Planner { program, analysis, impossible, usages, numbers, is_listed };
    let goal = (goal, vec![Mode::Output; program.names.len()]);
    while !planner.impossible.contains(&goal) {
        match planner.attempt(goal.clone()) {
            Ok(relations) => return Some(relations),
            Err(usage) => drop(planner.impossible.insert(usage)),
        }
    }
    None
}

impl Planner<'_> {
    /// Takes each usage to be possible that is not known otherwise, until one is not.
    fn attempt(&mut self, goal: Usage) -> Result<Vec<Relation>, Usage> {
        (self.usages, self.numbers) = Default::default();
        self.number(goal);
        let mut relations = Vec::new();
        while let Some((predicate, modes)) = self.usages.get(relations.len()).cloned() {
            let plans = clauses_of(self.program, predicate).map(|it| self.order(it, &modes));
            let Some(plans) = plans.collect() else { return Err((predicate, modes)) };
            relations.push(Relation { predicate, modes, calls: EMPTY, answers: EMPTY, plans });
        }
        Ok(relations)
    }

    fn number(&mut self, usage: Usage) -> u32 {
        *self.numbers.entry(usage).or_insert_with_key(|usage| {
            self.usages.push(usage.clone());
            self.usages.len() as u32 - 1
        })
    }

    /// Keeps the order of the text as far as it can.
    fn order(&mut self, clause: &Clause, modes: &[Mode]) -> Option<Plan> {
        let terms = &self.program.terms;
        let head = terms.arguments(clause.head).iter().copied().zip(modes);
        let inputs = head.clone().filter(|it| *it.1 == Mode::Input).map(|it| it.0);
        let used = head.filter(|it| *it.1 != Mode::Unused).map(|it| it.0);
        let (mut bound, mut occurrences) = (variables_of(terms, inputs), Vec::new());
        for term in used.clone().chain(clause.body.iter().map(|literal| literal.atom)) {
            terms.occurrences(term, &mut occurrences);
        }
        let mut seen = HashSet::new();
        let repeated = occurrences.iter().copied().filter(|it| !seen.insert(*it)).collect();

        let (mut waiting, mut body): (Vec<_>, _) = ((0..).zip(&clause.body).collect(), Vec::new());
        while !waiting.is_empty() {
            let mut usages =
                waiting.iter().map(|it| self.usage(it.1, &bound, &repeated)).enumerate();
            let (next, usage) = usages.find_map(|(at, usage)| Some((at, usage?)))?;
            let (position, literal) = waiting.remove(next);
            bound.extend(variables_of(terms, [literal.atom]));
            body.push((position, self.number(usage)));
        }
        let mut variables: Vec<_> = columns(terms, clause).into_iter().collect();
        variables.sort_unstable_by_key(|(_, column)| *column);
        let variables = variables.into_iter().map(|(variable, _)| variable).collect();
        variables_of(terms, used).is_subset(&bound).then_some(Plan { variables, body })
    }

    fn usage(
        &mut self,
        literal: &Literal,
        bound: &HashSet<u32>,
        repeated: &HashSet<u32>,
    ) -> Option<Usage> {
        let (terms, predicate) = (&self.program.terms, literal.predicate);
        let mode = |argument: &Term| {
            let variables = variables_of(terms, [*argument]);
            draw(8 + variables.len() as u64);
            if variables.is_subset(bound) {
                Mode::Input
            } else if terms.root(*argument).is_none() && variables.is_disjoint(repeated) {
                Mode::Unused
            } else {
                Mode::Output
            }
        };
        let mut modes: Vec<_> = terms.arguments(literal.atom).iter().map(mode).collect();
        if literal.is_negated && modes.iter().any(|mode| *mode != Mode::Input) {
            return None;
        }
        // Ground facts are read once, and not again for each new call.
        let is_listed = *self.is_listed.entry(predicate).or_insert_with(|| {
            clauses_of(self.program, predicate).all(|it| it.body.is_empty() && it.variables == 0)
        });
        if is_listed || self.analysis.without_demand.contains(&predicate) {
            modes.fill(Mode::Output);
        }
        Some((predicate, modes)).filter(|usage| !self.impossible.contains(usage))
    }
}

/// For each relation, whether all the recursion that its inputs drive is structural in one of them.
pub fn structural(program: &Definite, relations: &[Relation]) -> Vec<bool> {
    let mut known = vec![None; relations.len()];
    (0..relations.len()).map(|it| is_structural(program, relations, it, &mut known)).collect()
}

fn is_structural(
    program: &Definite,
    relations: &[Relation],
    number: usize,
    known: &mut [Option<bool>],
) -> bool {
    let (Relation { predicate, modes, plans, .. }, terms) = (&relations[number], &program.terms);
    if let Some(known) = known[number].or((!modes.contains(&Mode::Input)).then_some(true)) {
        return known;
    }
    // Mutual recursion finds this entry.
    known[number] = Some(false);
    let mut shrinking: Vec<_> = (0..modes.len()).filter(|at| modes[*at] == Mode::Input).collect();
    for (clause, plan) in clauses_of(program, *predicate).zip(plans) {
        for &(position, callee) in &plan.body {
            if callee as usize == number {
                let call = terms.arguments(clause.body[position as usize].atom);
                let head = terms.arguments(clause.head);
                shrinking.retain(|at| is_proper_part(terms, call[*at], head[*at]));
            } else if !is_structural(program, relations, callee as usize, known) {
                return false;
            }
        }
    }
    *known[number].insert(!shrinking.is_empty())
}
