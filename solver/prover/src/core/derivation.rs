//! Lemmas that take several steps.

use super::Core;
use super::clauses::{literals_of, tidy};
use crate::key::Key;
use crate::sat::{ClauseId, Literals, Origin};
use setcert_certificate::step::Step;

pub enum Derivation {
    Step(Step),
    /// The first clause, resolved with each of the others in turn.
    Chain(Vec<Derivation>),
}

/// Makes the clause of a derivation active, and says whether that is new. Nothing comes of a chain in
/// which some premise does not clash in exactly one literal.
pub fn derive(core: &mut Core, derivation: Derivation) -> bool {
    let Some((literals, origin)) = conclusion(core, derivation) else { return false };
    let known = core.clauses.by_step.entry(Key::of("derived").terms(&literals));
    let clause = *known.or_insert_with(|| Some(core.clauses.sat.add(literals, origin)));
    clause.is_some_and(|clause| core.activate(clause))
}

fn conclusion(core: &mut Core, derivation: Derivation) -> Option<(Literals, Origin)> {
    let premises = match derivation {
        Derivation::Step(step) => {
            return Some((
                tidy(literals_of(&mut core.terms, core.task.goal, &step))?,
                Origin::Step(step),
            ));
        }
        Derivation::Chain(premises) => premises,
    };
    let (mut clause, mut chain) = (Literals::new(), Vec::<ClauseId>::new());
    for premise in premises {
        let (literals, origin) = conclusion(core, premise)?;
        let pivots: Literals =
            literals.iter().copied().filter(|&it| clause.contains(&!it)).collect();
        (pivots.len() == chain.len().min(1)).then_some(())?;
        clause.retain(|literal| !pivots.contains(&!*literal));
        clause.extend(literals.iter().copied().filter(|it| !pivots.contains(it)));
        core.work += clause.len() as u64;
        chain.push(core.clauses.sat.store(literals, origin));
    }
    Some((tidy(clause)?, Origin::Chain(chain.into())))
}
