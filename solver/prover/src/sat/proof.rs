//! The steps that a clause rests on.

use super::{ClauseId, Origin, Sat};
use setcert_certificate::step::{Step, StepId};

impl Sat {
    /// The refutation that ends in `empty`, unless it rests on an assumption.
    pub fn refutation(&mut self, empty: ClauseId) -> Option<Vec<Step>> {
        let clauses = &mut self.clauses[..=empty.0 as usize];
        let mut is_needed = vec![false; clauses.len()];
        is_needed[empty.0 as usize] = true;
        for (position, clause) in clauses.iter().enumerate().rev() {
            match &clause.origin {
                _ if !is_needed[position] => {}
                Origin::Assumed => return None,
                Origin::Chain(premises) => {
                    premises.iter().for_each(|premise| is_needed[premise.0 as usize] = true);
                }
                Origin::Step(_) | Origin::Narrowed(_) => {}
            }
        }
        let mut steps = Vec::with_capacity(is_needed.iter().filter(|&&it| it).count());
        let mut numbers = vec![StepId(0); clauses.len()];
        for (position, clause) in clauses.iter_mut().enumerate().filter(|(at, _)| is_needed[*at]) {
            let step = match std::mem::replace(&mut clause.origin, Origin::Assumed) {
                Origin::Step(step) => step,
                Origin::Chain(premises) => {
                    Step::Resolve(premises.iter().map(|it| numbers[it.0 as usize]).collect())
                }
                Origin::Narrowed(narrowed) => {
                    let ((step, narrowings), first) = (*narrowed, steps.len() as u32);
                    steps.push(step);
                    let conjunct =
                        |(conjunction, position)| Step::Conjunct { conjunction, position };
                    steps.extend(narrowings.into_iter().map(conjunct));
                    Step::Resolve((first..steps.len() as u32).map(StepId).collect())
                }
                Origin::Assumed => return None,
            };
            numbers[position] = StepId(steps.len() as u32);
            steps.push(step);
        }
        Some(steps)
    }
}
