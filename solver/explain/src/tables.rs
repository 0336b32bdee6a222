//! The evidence about a least model: its tables, and the derivation of a solution.

use crate::explanation::{Explanation, cut};
use setcert_analysis::words::counted;
use setcert_certificate::definite::{Definite, Node, Tabulation, Term, Terms};
use setcert_certificate::format::Source;
use setcert_check::internal::read_program;
use std::collections::HashMap;

/// A table may have millions of answers.
const MAX_ANSWERS_SHOWN: usize = 20;
const MAX_SHOWN: usize = 4000;

pub fn explain(goal: &str, source: &Source, evidence: &Tabulation) -> Result<Explanation, String> {
    let Definite { mut terms, clauses, names, .. } = read_program(goal, source)?;
    // The checker has accepted the evidence, so every position in it is in range.
    let mut pool: Vec<Term> = Vec::new();
    for node in &evidence.terms {
        pool.push(match node {
            Node::Var(_) => terms.intern(node.clone()),
            Node::App(symbol, parts) => {
                terms.app(*symbol, parts.iter().map(|it| pool[it.0 as usize]).collect::<Vec<_>>())
            }
        });
    }
    let mut explanation = Explanation::default();
    for table in &evidence.tables {
        let mut answers: Vec<_> = table.answers.iter().collect();
        answers.sort_by_key(|(_, rank)| *rank);
        let line =
            |(answer, _): &&(Term, u32)| format!("\n  {}", show(&terms, pool[answer.0 as usize]));
        let mut listed: String = answers.iter().take(MAX_ANSWERS_SHOWN).map(line).collect();
        if answers.len() > MAX_ANSWERS_SHOWN {
            listed += &format!("\n  and {} more", answers.len() - MAX_ANSWERS_SHOWN);
        }
        let call = show(&terms, pool[table.call.0 as usize]);
        explanation.step(
            format!("{call} has exactly {}{listed}", counted(answers.len(), "answer")),
            "no clause gives another, and each follows from earlier answers",
        );
    }
    let mut numbers = HashMap::new();
    for step in &evidence.derivation {
        let clause = &clauses[step.clause as usize];
        let values: Vec<Term> = step.values.iter().map(|it| pool[it.0 as usize]).collect();
        let mut premises = Vec::new();
        for literal in &clause.body {
            let atom = instance(&mut terms, literal.atom, &values);
            premises.push(match numbers.get(&atom).filter(|_| !literal.is_negated) {
                Some(number) => format!("{number}"),
                None => format!("the absence of {} from the tables", show(&terms, atom)),
            });
        }
        let head = instance(&mut terms, clause.head, &values);
        let reason = if premises.is_empty() {
            "a fact".into()
        } else {
            format!("from {}", premises.join(", "))
        };
        numbers.insert(head, explanation.step(show(&terms, head), reason));
    }
    let answers = evidence.tables.iter().map(|table| table.answers.len()).sum();
    let tables =
        format!("{} with {}", counted(evidence.tables.len(), "table"), counted(answers, "answer"));
    explanation.overview = vec![
        match (evidence.derivation.len(), evidence.tables.len()) {
            (0, _) => format!("By {tables}, which the clauses cannot extend."),
            (steps, 0) => format!("By a derivation of {}.", counted(steps, "step")),
            (steps, _) => format!(
                "By a derivation of {}, and for its negations {tables}.",
                counted(steps, "step")
            ),
        },
        legend(&names),
    ];
    Ok(explanation)
}

/// Explains the names that the translation makes up, for a goal with these variables.
pub fn legend(names: &[String]) -> String {
    format!(
        "$goal{} stands for the goal; any other name with $ stands for an equation, a disjunction or a negated formula.",
        if names.is_empty() { String::new() } else { format!("({})", names.join(",")) }
    )
}

pub fn show(terms: &Terms, term: Term) -> String {
    cut(terms.show(term), MAX_SHOWN)
}

fn instance(terms: &mut Terms, term: Term, values: &[Term]) -> Term {
    match terms.node(term).clone() {
        Node::Var(number) => values.get(number as usize).copied().unwrap_or(term),
        Node::App(..) if terms.variables(term) == 0 => term,
        Node::App(symbol, parts) => {
            let parts: Vec<Term> =
                parts.iter().map(|part| instance(terms, *part, values)).collect();
            terms.app(symbol, parts)
        }
    }
}
