//! Changes to diagrams that keep them well-formed, and so reach the checks of their meaning.

use super::mutation::rearrange;
use crate::choices::Choices;
use setcert_certificate::definite::diagrams::{Diagrams, EMPTY, Mode, Set, UNIT};

pub fn mutate(evidence: &mut Diagrams, choices: &mut Choices) {
    let Diagrams { letters, decisions, relations, stages } = evidence;
    let (relation_count, chosen) = (relations.len(), choices.below(relations.len()));
    let Some(relation) = relations.get_mut(chosen) else { return };
    let any_set = Set(choices.below(decisions.len() + 2) as u32);
    let (decision, plan) = (choices.below(decisions.len()), choices.below(relation.plans.len()));
    match (choices.below(10), decisions.get(decision).copied(), relation.plans.get_mut(plan)) {
        (0, ..) => rearrange(stages, choices),
        (1, ..) => relation.answers = choices.of(&[any_set, EMPTY]),
        (2, ..) => relation.calls = choices.of(&[any_set, EMPTY, UNIT]),
        (3, ..) if !relation.modes.is_empty() => {
            let at = choices.below(relation.modes.len());
            relation.modes[at] = choices.of(&[Mode::Input, Mode::Output, Mode::Unused]);
        }
        // These drop tuples from each set that has the decision, or add some, or change them.
        (4, Some(_), _) => decisions[decision].without = EMPTY,
        (5, Some(_), _) => decisions[decision].without = Set(choices.below(decision + 2) as u32),
        (6, Some(it), _) if (it.letter as usize) < letters.len() => {
            letters[it.letter as usize].symbol = letters[choices.below(letters.len())].symbol
        }
        (7, _, Some(plan)) => rearrange(&mut plan.variables, choices),
        (8, _, Some(plan)) => rearrange(&mut plan.body, choices),
        (_, _, Some(plan)) if !plan.body.is_empty() => {
            let at = choices.below(plan.body.len());
            plan.body[at].1 = choices.below(relation_count) as u32;
        }
        _ => rearrange(relations, choices),
    }
}
