//! What is asked of the solver, and what is read off its answer.

use setcert_certificate::format::{Certificate, Evidence, Proof};
use setcert_certificate::logic::{self, Op};
use setcert_certificate::problem::Problem;
use setcert_certificate::step::Step;
use setcert_certificate::table::Table;

/// The words in the names of the rows that are false of infinite sets.
const FINITE_ROWS: [&str; 9] =
    ["card", "total", "tally", "sum", "least", "greatest", "minimal", "maximal", "induct"];

/// To be decided with types on.
pub struct Goal {
    pub text: String,
    /// Whether the `switches` of a refutation are wanted.
    pub has_switches: bool,
}

pub enum Outcome {
    /// With the value of each variable of the goal.
    Sat(Vec<(String, logic::Value)>),
    Unsat {
        /// Whether the refutation counts, or takes an extreme member of a set.
        needs_finiteness: bool,
        /// Each variable `X` for which it uses the goal's conjunct `X = on`.
        switches: Vec<String>,
    },
    Unknown(String),
}

pub type Solve<'a> = dyn FnMut(Goal) -> Outcome + 'a;

/// What a refutation rests on. The problem is needed only for the switches.
pub fn refutation(certificate: &Certificate, problem: Option<Problem>, table: &Table) -> Outcome {
    let Evidence::Logical { pool, proof: proof @ Proof::Refutation(steps) } = &certificate.evidence
    else {
        return Outcome::Unknown("the goal has a proof of an unexpected kind".into());
    };
    let needs_finiteness =
        steps.iter().any(|step| matches!(step, Step::Count(_) | Step::RisSize(_)))
            || pool.rules.iter().any(|rule| FINITE_ROWS.iter().any(|word| rule.contains(word)));
    let Some(Problem { mut terms, goal, variables, .. }) = problem else {
        return Outcome::Unsat { needs_finiteness, switches: Vec::new() };
    };
    let mut proof = proof.clone();
    let (Ok(()), Proof::Refutation(steps)) = (pool.import(&mut proof, &mut terms, table), proof)
    else {
        return Outcome::Unknown("the refutation does not read".into());
    };
    let mut switches = Vec::new();
    for step in steps {
        let conjunct = match step {
            Step::Given(position) => terms.arg(goal, position as usize),
            Step::Conjunct { conjunction, position } => terms.arg(conjunction, position as usize),
            _ => continue,
        };
        for &side in terms.args(conjunct).iter().filter(|_| terms.op(conjunct) == Op::Eq) {
            if let Op::Var(number) = terms.op(side) {
                switches.extend(variables.get(number as usize).map(|it| it.0.clone()));
            }
        }
    }
    Outcome::Unsat { needs_finiteness, switches }
}
