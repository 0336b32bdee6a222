//! Small changes to a certificate's evidence. Its source text stays as it is.

use crate::choices::Choices;
use setcert_certificate::derivation::{Node, Slot};
use setcert_certificate::format::{Certificate, Evidence, Proof, Reference};
use setcert_certificate::logic::Term;

/// `None` if the changed bytes are no certificate.
pub fn mutate(honest: &Certificate, choices: &mut Choices) -> Option<Certificate> {
    let mut forged = honest.clone();
    for _ in 0..choices.below(4) {
        match (choices.below(3), &mut forged.evidence) {
            (0, Evidence::Logical { proof: Proof::Refutation(steps), .. }) => {
                rearrange(steps, choices)
            }
            (0, Evidence::Logical { proof: Proof::Derivation(tree), .. }) => match choices.below(3)
            {
                0 => drop_answer(&mut tree.nodes, choices),
                _ => rearrange(&mut tree.nodes, choices),
            },
            (0 | 1, Evidence::Logical { pool, proof }) => {
                let other = Term::at(choices.below(pool.nodes.len())).negated_if(choices.one_in(4));
                replace_term(proof, other, choices)
            }
            (0, Evidence::Tables(evidence)) if !evidence.tables.is_empty() => {
                let at = choices.below(evidence.tables.len());
                rearrange(&mut evidence.tables[at].answers, choices)
            }
            (1, Evidence::Tables(evidence)) => rearrange(&mut evidence.derivation, choices),
            (0 | 1, Evidence::Diagrams(evidence)) => super::diagrams::mutate(evidence, choices),
            _ => forged.evidence = with_changed_byte(&forged, choices)?,
        }
    }
    Some(forged)
}

pub fn rearrange<T: Clone>(items: &mut Vec<T>, choices: &mut Choices) {
    let (one, other) = (choices.below(items.len()), choices.below(items.len()));
    match choices.below(5) {
        _ if items.is_empty() => {}
        0 => drop(items.remove(one)),
        1 => items.swap(one, other),
        2 => items[one] = items[other].clone(),
        3 => items.insert(one, items[other].clone()),
        _ => drop(items.drain(one.min(other)..one.max(other))),
    }
}

/// Ends a branch in another leaf than its answer, or leaves the branch out.
fn drop_answer(nodes: &mut Vec<Node>, choices: &mut Choices) {
    let answers: Vec<_> =
        (0..nodes.len()).filter(|at| matches!(nodes[*at], Node::Answer(_))).collect();
    let chosen = choices.below(answers.len());
    let Some(&at) = answers.get(chosen) else { return };
    match choices.below(3) {
        0 => nodes[at] = Node::Fail(Slot(choices.below(32) as u32)),
        1 => nodes[at] = Node::Abandon,
        _ => drop(nodes.drain(chosen.checked_sub(1).map_or(at, |it| answers[it] + 1)..=at)),
    }
}

fn replace_term(proof: &mut Proof, other: Term, choices: &mut Choices) {
    let mut count = 0;
    proof.visit(&mut |_| count += 1);
    let chosen = choices.below(count);
    proof.visit(&mut |reference| {
        count -= 1;
        match reference {
            Reference::Term(term) if count == chosen => *term = other,
            Reference::Rule(rule) if count == chosen => rule.0 ^= 1,
            _ => {}
        }
    });
}

/// Every operator, position, flag and factor is a byte or two of the encoding.
fn with_changed_byte(certificate: &Certificate, choices: &mut Choices) -> Option<Evidence> {
    let mut bare = certificate.clone();
    bare.source.items.clear();
    bare.source.question = setcert_certificate::format::Question::Goal(String::new());
    let mut bytes = bare.encode().unwrap();
    let at = choices.below(bytes.len());
    bytes[at] = bytes[at].wrapping_add_signed(choices.of(&[1, -1, 2, -2, 4, -4, 3, 16]));
    Some(Certificate::decode(&bytes).ok()?.evidence)
}
