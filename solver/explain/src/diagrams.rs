//! The evidence about a large least model: its relations, each with its size and a few answers.

use crate::explanation::Explanation;
use crate::tables::{legend, show};
use setcert_analysis::words::counted;
use setcert_certificate::definite::diagrams::{Diagrams, Mode, Relation, Set};
use setcert_certificate::definite::{Node, Terms};
use setcert_certificate::format::Source;
use setcert_check::internal::diagrams::{Store, read_relations};
use setcert_check::internal::read_program;

const MAX_ANSWERS_SHOWN: usize = 5;

pub fn explain(goal: &str, source: &Source, evidence: &Diagrams) -> Result<Explanation, String> {
    let (mut program, mut store) = (read_program(goal, source)?, Store::default());
    let bounds = read_relations(evidence, &program, &mut store)?;
    let mut explanation = Explanation::default();
    // A relation is numbered after its first caller, so the goal comes last.
    let step_of = |relation: u32| evidence.relations.len() - relation as usize;
    for (number, (relation, bounds)) in evidence.relations.iter().zip(bounds).enumerate().rev() {
        let mut statement = format!("{} has ", usage(&program.terms, relation));
        statement += &match (number, store.count(bounds.upper)?) {
            (_, count) if count.is_zero() => "no answer".into(),
            (0, count) => format!("exactly {}", many(count, "answer")),
            (_, count) => format!("at most {}", many(count, "answer")),
        };
        if relation.modes.contains(&Mode::Input) {
            statement += &format!(" to {}", many(store.count(bounds.calls)?, "call"));
        }
        statement += &examples(&mut store, &mut program.terms, relation, bounds.upper)?;

        let calls = relation.plans.iter().flat_map(|plan| &plan.body);
        let mut cited: Vec<_> = calls.map(|(_, callee)| step_of(*callee)).collect();
        cited.sort_unstable();
        cited.dedup();
        let cited: Vec<_> = cited.iter().map(ToString::to_string).collect();
        let mut reason = "no clause gives another".to_string();
        if !cited.is_empty() {
            reason += &format!(" from {}", cited.join(", "));
        }
        match evidence.stages.iter().filter(|stage| **stage as usize == number).count() {
            0 => {}
            stages => reason += &format!("; derived in {}", counted(stages, "stage")),
        }
        explanation.step(statement, reason);
    }
    let stages = match evidence.stages.len() {
        0 => String::new(),
        stages => format!(", and {} that derive their answers", counted(stages, "stage")),
    };
    explanation.overview = vec![
        format!(
            "By {} in diagrams of {}, which the clauses cannot extend{stages}.",
            counted(evidence.relations.len(), "relation"),
            counted(evidence.decisions.len(), "decision"),
        ),
        "In a relation, + is an argument that the call gives, - one that the answer gives, and _ one that nothing needs.".into(),
        legend(&program.names),
    ];
    Ok(explanation)
}

/// For numbers of any size.
fn many(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

fn usage(terms: &Terms, Relation { predicate, modes, .. }: &Relation) -> String {
    let sign = |mode: &Mode| match mode {
        Mode::Input => "+",
        Mode::Output => "-",
        Mode::Unused => "_",
    };
    let (name, signs) = (&terms.symbols[predicate.0 as usize].0, modes.iter().map(sign));
    let signs = signs.collect::<Vec<_>>().join(",");
    if modes.is_empty() { name.clone() } else { format!("{name}({signs})") }
}

fn examples(
    store: &mut Store,
    terms: &mut Terms,
    relation: &Relation,
    answers: Set,
) -> Result<String, String> {
    let mut text = String::new();
    for tuple in store.list(answers, MAX_ANSWERS_SHOWN, terms)? {
        let mut values = tuple.into_iter();
        let arguments = (0..).zip(&relation.modes).map(|(column, mode)| {
            let value = if *mode == Mode::Unused { None } else { values.next() };
            value.unwrap_or_else(|| terms.intern(Node::Var(column)))
        });
        let arguments: Vec<_> = arguments.collect();
        let atom = terms.app(relation.predicate, arguments);
        text += &format!("\n  {}", show(terms, atom));
    }
    if store.count(answers)? > MAX_ANSWERS_SHOWN.into() {
        text += "\n  ...";
    }
    Ok(text)
}
