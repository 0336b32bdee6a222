//! The exact formula that each text is read as. Where one changes, old certificates of it break.
//!
//! A file in `../meanings` holds cases between blank lines, each a text and then, after `%=`, what it
//! means. `items` numbers the clauses that a certificate carries, in brackets where one only bears on
//! the reading. With `SETCERT_RECORD=1` the tests write those lines anew.

use setcert_certificate::format::Question;
use setcert_certificate::logic::{Op, Printer};
use setcert_certificate::machine::Machine;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, Error};
use setcert_check::internal::{read, table};

const MARK: &str = "%= ";
const WIDTH: usize = 2000;

/// The goal, and the definition of each predicate that it reaches, with `P1` for the first argument.
fn formulas(problem: &Problem) -> Vec<String> {
    let (mut terms, variables) = (problem.terms.clone(), &problem.variables);
    let name = |term| {
        let number = variables.iter().position(|it| it.1 == term)?;
        Some(if variables[number].0 == "_" {
            format!("_{number}")
        } else {
            variables[number].0.clone()
        })
    };
    let mut lines = vec![Printer::print(&terms, problem.goal, &name, WIDTH)];
    let (mut pending, mut defined) = (vec![problem.goal], Vec::new());
    while let Some(term) = pending.pop() {
        let (op, arity) = (terms.op(term), terms.args(term).len());
        pending.extend(terms.args(term));
        if let Op::Call(name) | Op::NegCall(name) = op
            && !defined.contains(&(op, arity))
        {
            let definition = terms.definition(term).expect("each call has a definition");
            let prefix = if op == Op::Call(name) { "" } else { "neg " };
            let suffix = if definition.is_recursive { ", recursive" } else { "" };
            let (parameters, body) = (terms.parameters(arity), definition.body);
            let number =
                |term| Some(format!("P{}", parameters.iter().position(|it| *it == term)? + 1));
            let shown = Printer::print(&terms, body, &number, WIDTH);
            lines.push(format!("  {prefix}{}/{arity}{suffix}: {shown}", terms.name(name)));
            defined.push((op, arity));
            pending.push(body);
        }
    }
    lines
}

/// Also checks that the items which a certificate would carry are enough for the same formulas.
fn describe(problem: &Problem, question: Question, types: bool, text: &Document) -> Vec<String> {
    let (mut lines, source) = (formulas(problem), problem.source(question, types, text));
    let asked = read(&source).unwrap();
    // An effect holds its place in the text, and gets no certificate.
    if problem.effect.is_none() {
        assert_eq!(formulas(&asked.problem), lines, "{source:?} alone reads otherwise");
    }
    let is_carried =
        |at: &usize| source.items.iter().any(|it| it == text.text(text.items[*at].span));
    let own = (0..text.items.len()).filter(|at| !text.is_library(text.items[*at].span));
    let carried = (1..).zip(own).filter(|it| is_carried(&it.1)).map(|(number, at)| {
        if problem.reached.contains(&at) { format!("{number}") } else { format!("({number})") }
    });
    let carried = carried.collect::<Vec<_>>().join(" ");
    let notes = [
        (!carried.is_empty(), format!("items {carried}")),
        (problem.is_reread, "reread".into()),
        (problem.is_recursive, "recursive".into()),
        (
            problem.effect.is_some(),
            format!("effect {}", text.text(problem.effect.unwrap_or_default())),
        ),
    ];
    let notes: Vec<_> = notes.into_iter().filter(|it| it.0).map(|it| it.1).collect();
    if !notes.is_empty() {
        lines[0] += &format!("   % {}", notes.join("; "));
    }
    let (Question::Goal(name) | Question::Obligation(name) | Question::LeastModel(name)) =
        &source.question;
    lines.extend(asked.claim(name).map(|(claim, needs_model)| {
        format!("  {}: {claim}", if needs_model { "sat" } else { "unsat" })
    }));
    lines.extend(asked.assumed.iter().map(|it| format!("  assumes {it}")));
    lines
}

/// Each obligation, or with a line `% only NAME...`, just those.
fn obligations(program: &Program, text: &str) -> Result<Vec<String>, Error> {
    let (machine, mut lines) = (Machine::new(program)?, Vec::new());
    machine.read_roles(table())?;
    let only = text.lines().find_map(|line| line.strip_prefix("% only"));
    let all = machine.obligations()?;
    lines.push(all.iter().fold("obligations:".to_string(), |line, it| line + " " + &it.name));
    for obligation in all {
        if only.is_none_or(|names| names.split(' ').any(|it| it == obligation.name)) {
            let family = machine.family(&obligation, table())?;
            let mut problem = family.base.clone();
            family.pose(&obligation.name, &mut problem).unwrap();
            let question = Question::Obligation(obligation.name.clone());
            let mut described = describe(&problem, question, true, program.document);
            described[0] = format!("{}: {}", obligation.name, described[0]);
            lines.extend(described);
        }
    }
    Ok(lines)
}

/// What each goal of a text means, or if it has none, its conditions and its state machine.
fn meaning(text: &str) -> Vec<String> {
    let mut document = Document::default();
    document.load_text("case", text.into()).unwrap_or_else(|it| panic!("{text}: {it:?}"));
    let program = Program::new(&document);
    let refusal =
        |it: Error| vec![format!("error at `{}`: {}", document.text(it.span), it.message)];
    let (goals, mut lines) = (program.goals().0, Vec::new());
    for &(goal, types) in &goals {
        let question = Question::Goal(document.text(goal.span).into());
        let problem = Problem::new(goal, types, &program, table());
        lines.extend(problem.map_or_else(refusal, |it| describe(&it, question, types, &document)));
    }
    for (condition, needs_model) in program.conditions() {
        lines.push(format!("{}: {condition}", if needs_model { "sat" } else { "unsat" }));
    }
    if goals.is_empty() {
        lines.extend(match Machine::is_declared(&program) {
            true => obligations(&program, text).unwrap_or_else(refusal),
            false => vec!["no machine".into()],
        });
    }
    lines
}

fn reads_as_recorded(name: &str) {
    let path = format!("{}/tests/meanings/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let (file, records) =
        (std::fs::read_to_string(&path).unwrap(), std::env::var("SETCERT_RECORD"));
    let mut cases = Vec::new();
    for case in file.replace('\r', "").trim_end().split("\n\n") {
        let text = case.lines().filter(|line| !line.starts_with(MARK));
        let text = text.collect::<Vec<_>>().join("\n");
        let found = meaning(&text).iter().fold(text.clone(), |all, line| all + "\n" + MARK + line);
        assert!(records.is_ok() || found == case, "expected\n{case}\n\nfound\n{found}");
        cases.push(found);
    }
    if records.is_ok() {
        std::fs::write(path, cases.join("\n\n") + "\n").unwrap();
    }
}

#[test]
fn formulas_and_terms() {
    reads_as_recorded("formulas");
}

#[test]
fn predicates_and_their_negations() {
    reads_as_recorded("predicates");
}

#[test]
fn expressions_and_data() {
    reads_as_recorded("expressions");
}

#[test]
fn declared_types() {
    reads_as_recorded("types");
}

#[test]
fn state_machines() {
    reads_as_recorded("machines");
}
