//! A certificate as a proof that a person can read. Nothing here is trusted.
//!
//! This crate is internal to setcert and has no stable API.

mod argument;
mod derivation;
mod diagrams;
mod explanation;
mod names;
pub mod page;
mod places;
mod refutation;
mod tables;

pub use explanation::{Explanation, Line};

use names::Names;
use setcert_analysis::proofs::imported;
use setcert_analysis::words::counted;
use setcert_certificate::format::{Certificate, Evidence, Hint, Model, Proof, Question};
use setcert_certificate::logic::Op;
use setcert_certificate::problem::Problem;
use setcert_certificate::syntax::Document;
use setcert_check::internal::read;

/// How much of a refutation is shown.
#[derive(Clone, Copy)]
pub enum Detail<'a> {
    /// Every step.
    Full,
    /// The argument in the user's terms, with its places in the file, if that is at hand.
    Argument(Option<&'a Document>),
}

impl Explanation {
    /// For a certificate that the checker has accepted.
    pub fn of(certificate: &Certificate, detail: Detail) -> Result<Explanation, String> {
        let source = &certificate.source;
        let (mut problem, pool, proof) = match (&source.question, &certificate.evidence) {
            (Question::LeastModel(goal), Evidence::Tables(evidence)) => {
                return tables::explain(goal, source, evidence);
            }
            (Question::LeastModel(goal), Evidence::Diagrams(evidence)) => {
                return diagrams::explain(goal, source, evidence);
            }
            (_, Evidence::Logical { pool, proof }) => (read(source)?.problem, pool, proof),
            _ => return Err("the evidence is of the wrong kind for the question".into()),
        };
        match imported(pool, proof, &mut problem)? {
            Proof::Refutation(steps) => refutation::explain(problem, &steps, source, detail),
            Proof::Model(model) => Ok(of_model(&problem, &model, &source.question)),
            Proof::Derivation(tree) => derivation::explain(problem, &tree),
        }
    }
}

fn of_model(problem: &Problem, model: &Model, question: &Question) -> Explanation {
    let (terms, names) = (&problem.terms, Names::new(&problem.variables));
    let mut explanation = Explanation::default();
    explanation
        .overview
        .push("By example: the checker evaluates every part at the values chosen.".into());
    for ((name, _), value) in problem.variables.iter().zip(&model.values) {
        explanation.step(format!("{name} = {}", names.show(terms, *value)), "chosen");
    }
    for (formula, hint) in &model.hints {
        match hint {
            Hint::Witnesses(values) => {
                let values: Vec<_> = values.iter().map(|it| names.show(terms, *it)).collect();
                explanation.step(names.show(terms, *formula), format!("take {}", values.join(", ")))
            }
            Hint::Refutation(steps) => {
                let reason = format!("by a refutation of {}", counted(steps.len(), "step"));
                explanation.step(names.show(terms, !*formula), reason)
            }
        };
    }
    let is_obligation = matches!(question, Question::Obligation(_));
    let mut has_types = false;
    for part in terms.conjuncts(problem.goal) {
        let is_change = terms.disjuncts(part).all(|it| it.is_negated() && terms.op(it) == Op::Eq);
        if is_obligation && !matches!(terms.op(part), Op::Call(_)) && !is_change {
            has_types = true;
        } else {
            explanation.step(names.show(terms, part), "by evaluation");
        }
    }
    if has_types {
        explanation.step("each variable has its declared type", "by evaluation");
    }
    explanation
}
