//! Decisions for the open clauses.

use super::Core;
use super::branch::Role;
use crate::sat::Duty;
use setcert_certificate::logic::{Op, Term};

/// Takes a step toward satisfying the open clauses, unless there are none.
pub fn choose(core: &mut Core) -> bool {
    let clause = loop {
        let Some(&clause) = core.branch.open.get(core.branch.counters.first_open) else {
            return false;
        };
        if core.clauses.sat.clause(clause).duty == Duty::Open {
            break clause;
        }
        core.branch.counters.first_open += 1;
    };
    if core.justify(clause) || core.enforce(clause) || core.deny_conjunctions(clause) {
        return true;
    }
    core.history.decisions += 1;
    let mut preferences = core.branch.trial.iter().flat_map(|trial| &trial.preferences);
    if let Some(&literal) = preferences.find(|&&literal| !core.clauses.sat.is_assigned(literal)) {
        core.decide(literal);
        return true;
    }
    let literal = match core.clauses.sat.most_active() {
        Some(atom) if core.terms.op(atom) == Op::Le => {
            atom.negated_if(!core.arithmetic.satisfies(&core.terms, atom))
        }
        Some(atom) => core.clauses.sat.last_literal(atom).unwrap_or(!atom),
        None => {
            let mut free = core.clauses.sat.clause(clause).literals.clone();
            core.work += free.len() as u64 / 4;
            free.retain(|&mut literal| !core.clauses.sat.is_assigned(literal));
            // An element that stays in a difference starts fewer loops than one taken out of it.
            free.sort_by_key(|&literal| !is_in_difference(core, literal));
            let best = free.into_iter().min_by_key(|&literal| reluctance(core, literal));
            best.expect("a clause that is neither true nor false has a free literal")
        }
    };
    core.decide(literal);
    true
}

fn is_in_difference(core: &Core, literal: Term) -> bool {
    core.terms.op(literal) == Op::In
        && matches!(
            core.terms.op(core.terms.arg(literal, 1)),
            Op::Minus | Op::DropDomain | Op::DropRange
        )
}

fn is_out_of_bounds(core: &mut Core, equation: Term) -> bool {
    (0..2).any(|side| {
        let [unknown, constant] = [side, 1 - side].map(|at| core.terms.arg(equation, at));
        let constant =
            core.terms.as_int(constant).filter(|_| core.branch.has(unknown, Role::Number));
        constant.is_some_and(|constant| core.arithmetic.excludes(&core.terms, unknown, constant))
    })
}

fn reluctance(core: &mut Core, literal: Term) -> u8 {
    match core.terms.op(literal) {
        Op::Le if core.arithmetic.satisfies(&core.terms, literal) => 0,
        Op::Le => 8,
        Op::Eq if !literal.is_negated() && is_out_of_bounds(core, literal) => 10,
        _ if core.clauses.sat.last_literal(literal) == Some(literal) => 1,
        _ => core.cost(literal),
    }
}
