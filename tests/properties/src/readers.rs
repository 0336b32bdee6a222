//! Any bytes as a source file: each reader gives a result or an error with its place, and what is
//! printed reads back as the same tree.

use crate::solving::{certificate, confirm, limits};
use setcert_analysis::{explained, read_machine, review_goal};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Proof, Question, Source};
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{
    Ast, Document, Error, ItemKind, Kind, SourceFile, decode, parse_items, parse_term,
};
use setcert_certificate::table::Table;
use setcert_check::internal::{Audit, on_large_stack, read_goal, table};
use setcert_prover::{Decision, decide_problem};
use setcert_smtlib::{Goal, Outcome, Reader, Response, Script};
use std::time::Duration;

/// The most goals of one file that are decided.
const MAX_GOALS: usize = 2;

/// Says how many clauses, goals and commands were read.
pub fn check(bytes: &[u8], patience: Duration) -> usize {
    let read = || script(bytes, patience) + decode(bytes).map_or(0, |text| program(text, patience));
    on_large_stack(read).unwrap()
}

fn has_a_place(error: &Error, text: &str) {
    let place = text.get(..error.span.start as usize);
    assert!(!error.message.is_empty() && place.is_some(), "{error:?} has no place in the text");
}

/// Includes are not followed, so no file is opened.
fn program(text: String, patience: Duration) -> usize {
    let located = |error: Error| has_a_place(&error, &text);
    let _ = Table::read(&text).map_err(located);
    let _ = parse_term(&text, 0).map(|term| round_trip(&term)).map_err(located);
    let mut document = Document::default();
    document.files.push(SourceFile { name: "input".into(), text: text.clone(), is_library: false });
    let advised = |error| located(Error::new(explained(error, &document).span, "advice"));
    let Ok(items) = parse_items(&text, 0).map_err(advised) else { return 0 };
    for item in &items {
        match &item.kind {
            ItemKind::Clause { head, body } => body.iter().chain([head]).for_each(round_trip),
            ItemKind::Goal(term) | ItemKind::Directive(term) => round_trip(term),
        }
    }
    document.items = items;
    let program = Program::new(&document);
    let (machine, diagnostics) = read_machine(&program);
    diagnostics.iter().for_each(|it| has_a_place(&Error::new(it.span, &it.message), &text));
    let _ = Audit::new(&program, machine.as_ref()).map_err(located);
    for (goal, types) in program.goals().0.into_iter().take(MAX_GOALS) {
        review_goal(goal, types, &program);
        let _ = Definite::new(goal, &program).map_err(located);
        match Problem::new(goal, types, &program, table()) {
            Ok(problem) if problem.effect.is_none() => {
                let question = Question::Goal(document.text(goal.span).into());
                decide(&problem.source(question, types, &document), problem, patience);
            }
            other => drop(other.map_err(located)),
        }
    }
    document.items.len()
}

/// The checker reads the goal again, from the text that its certificate carries.
fn decide(source: &Source, mut problem: Problem, patience: Duration) -> Outcome {
    let (proof, outcome) = match decide_problem(&mut problem, &limits(patience)) {
        Decision::Unsat(steps) => (
            Proof::Refutation(steps),
            Outcome::Unsat { needs_finiteness: false, switches: Vec::new() },
        ),
        Decision::Sat { model, values } => {
            let names = problem.variables.iter().map(|it| it.0.clone());
            (Proof::Model(model), Outcome::Sat(names.zip(values).collect()))
        }
        Decision::Unknown(reason) => return Outcome::Unknown(reason),
    };
    confirm(&certificate(source, proof, &problem.terms), patience);
    outcome
}

fn round_trip(tree: &Ast) {
    let text = tree.to_string();
    let read = parse_term(&text, 0).unwrap_or_else(|error| panic!("{text}: {}", error.message));
    assert_eq!(shape(&read), shape(tree), "{text} reads as another tree");
}

/// The nodes from left to right, without their places.
fn shape(tree: &Ast) -> Vec<String> {
    let mut nodes = Vec::new();
    tree.walk(&mut |node| {
        nodes.push(match &node.kind {
            Kind::Compound(name, parts) => format!("{name:?}/{}", parts.len()),
            Kind::List(parts, tail) => format!("list {} {}", parts.len(), tail.is_some()),
            Kind::Set(parts, tail) => format!("set {} {}", parts.len(), tail.is_some()),
            Kind::And(parts) => format!("and {}", parts.len()),
            Kind::Or(parts) => format!("or {}", parts.len()),
            Kind::Comprehension(..) => "comprehension".into(),
            leaf => format!("{leaf:?}"),
        })
    });
    nodes
}

fn script(bytes: &[u8], patience: Duration) -> usize {
    let (mut reader, mut script) = (Reader::new(bytes), Script::default());
    let (mut commands, mut goals) = (0, 0);
    let mut solve = |Goal { text: goal, .. }, _: &_| {
        goals += 1;
        let source =
            Source { question: Question::Goal(goal.clone()), items: Vec::new(), types: true };
        match read_goal(&goal, &source) {
            Ok(problem) if goals <= MAX_GOALS => decide(&source, problem, patience),
            Ok(_) => Outcome::Unknown("it is not tried".into()),
            Err(cause) => panic!("the translation does not read: {cause}\n{goal}"),
        }
    };
    loop {
        let response = reader.command().and_then(|command| {
            let Some(command) = command else { return Ok(Response::Exit) };
            let text = command.to_string();
            let again =
                Reader::new(text.as_bytes()).command().map(|it| it.map(|it| it.to_string()));
            // These two are taken for signs of UTF-16 and for line ends, even within quotes.
            if !text.contains(['\0', '\r']) {
                assert_eq!(again, Ok(Some(text)), "a printed command reads as another");
            }
            script.execute(&command, &limits(patience), &mut solve)
        });
        match response.map_err(|error| has_a_place(&error, &reader.text)) {
            Ok(Response::Exit) | Err(()) => return commands,
            Ok(Response::Checked(_)) => drop(script.summary()),
            Ok(_) => {}
        }
        commands += 1;
    }
}
