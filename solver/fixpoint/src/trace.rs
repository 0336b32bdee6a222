//! A derivation as text for a reader.

use crate::Outcome;
use crate::analysis::{Analysis, user_name};
use crate::derivation::Derivation;
use setcert_certificate::definite::{Definite, Term, Terms};

/// The certificate has all of a derivation whose text is longer.
const MAX_TEXT_BYTES: usize = 16 << 20;

pub fn satisfied(program: &Definite, derivation: &Derivation) -> Outcome {
    let terms = &program.terms;
    let values = derivation.atoms.last().map_or(&[][..], |goal| terms.arguments(*goal));
    let values = values.iter().map(|value| terms.show(*value));
    Outcome::Sat {
        model: program.names.iter().cloned().zip(values).collect(),
        derivation: show(terms, &derivation.atoms),
        trace: show(terms, &deepest_recursion(program, derivation)),
    }
}

fn deepest_recursion(program: &Definite, derivation: &Derivation) -> Vec<Term> {
    let analysis = Analysis::new(program);
    let mut heights: Vec<usize> = Vec::new();
    for premises in &derivation.premises {
        heights.push(premises.iter().map(|premise| heights[*premise] + 1).max().unwrap_or(0));
    }
    let component = |step: usize| {
        analysis.component(program.clauses[derivation.steps[step].clause as usize].predicate)
    };
    let previous = |&step: &usize| {
        let premises = derivation.premises[step].iter().copied();
        premises
            .filter(|premise| component(*premise) == component(step))
            .max_by_key(|at| heights[*at])
    };
    let recursive = (0..heights.len()).filter(|step| previous(step).is_some());
    let chain = std::iter::successors(recursive.max_by_key(|step| heights[*step]), previous);
    let mut atoms: Vec<_> = chain.map(|step| derivation.atoms[step]).collect();
    atoms.reverse();
    atoms
}

fn show(terms: &Terms, atoms: &[Term]) -> Vec<String> {
    let is_users =
        |atom: &&Term| terms.root(**atom).and_then(|root| user_name(terms, root)).is_some();
    let (mut lines, mut bytes) = (Vec::new(), 0);
    for atom in atoms.iter().filter(is_users) {
        if bytes > MAX_TEXT_BYTES {
            lines.push("...".into());
            break;
        }
        let text = terms.show(*atom);
        bytes += text.len();
        lines.push(text);
    }
    lines
}
