//! Choices between two differences, as between the orders of two tasks on one machine.
//!
//! The choice with the least room is made first, and in the way that leaves more: see Smith and
//! Cheng, "Slack-Based Heuristics for Constraint Satisfaction Scheduling".

use crate::arithmetic::Edge;
use crate::core::Core;
use crate::theory::{Outcome, Theory};
use setcert_certificate::logic::{Op, Term};

/// After each so many conflicts, the choices pass between this and the activity of atoms.
const CONFLICTS_PER_TURN: u64 = 300;

#[derive(Default)]
pub struct Schedules {
    /// Those that the goal makes on every branch.
    choices: Vec<[Edge; 2]>,
}

pub enum Check {
    ChooseTightest,
}

impl Theory for Schedules {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        if op != Op::And || core.level() > 0 {
            return false;
        }
        let comparison = |case: Term| {
            core.terms.conjuncts(case).last().filter(|&it| core.terms.op(it) == Op::Le)
        };
        let choices =
            core.disjunctions(literal).filter_map(|(choice, _)| match *core.terms.args(choice) {
                [left, right] => Some([comparison(!left)?, comparison(!right)?]),
                _ => None,
            });
        for choice in choices.collect::<Vec<_>>() {
            if let [Some(left), Some(right)] =
                choice.map(|it| core.arithmetic.edge(&core.terms, it))
            {
                self.choices.push([left, right]);
            }
        }
        false
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        if !core.arithmetic.is_graph() || core.history.conflicts / CONFLICTS_PER_TURN % 2 == 1 {
            return Ok(());
        }
        let room = |edge: &Edge| {
            let is_open = !core.holds(edge.literal) && !core.holds(!edge.literal);
            is_open.then(|| core.arithmetic.differences.slack(edge))?
        };
        let options = self.choices.iter().filter_map(|[left, right]| {
            let (this, that) = (room(left)?, room(right)?);
            Some((
                i128::from(this + 1) * i128::from(that + 1),
                if this >= that { left.literal } else { right.literal },
            ))
        });
        if let Some((_, literal)) = options.min() {
            core.wish(literal);
        }
        core.work += self.choices.len() as u64 / 32;
        Ok(())
    }
}
