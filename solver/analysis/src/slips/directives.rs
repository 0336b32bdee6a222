//! Directives that are not obeyed, and connectives that are Prolog's.

use crate::build::conjuncts;
use crate::diagnostic::{Diagnostic, Severity};
use crate::hints::habit;
use crate::words::{excerpt, misspelling_of, start_of};
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, ItemKind, Span};

const COMMANDS: [(&str, usize); 7] = [
    ("consult", 1),
    ("consult", 2),
    ("add_lib", 1),
    ("consult_lib", 0),
    ("type_check", 0),
    ("notype_check", 0),
    ("reset_types", 0),
];
/// These count only as a directive of their own.
const DECLARATIONS: [(&str, usize); 11] = [
    ("def_type", 2),
    ("dec_type", 2),
    ("dec_p_type", 1),
    ("dec_pp_type", 1),
    ("parameters", 1),
    ("variables", 1),
    ("axiom", 1),
    ("invariant", 1),
    ("initial", 1),
    ("operation", 1),
    ("theorem", 1),
];

/// Whether the file of this number is one that {log}'s `vcg` wrote: it lists its conditions.
pub fn is_condition_file(program: &Program, file: u32) -> bool {
    let mut lists = [0, 2].into_iter().flat_map(|arity| program.clauses(("check_aux", arity)));
    lists.any(|(position, ..)| program.document.items[position].span.file == file)
}

pub(crate) fn slips(language: Language) -> Vec<Diagnostic> {
    let (program, mut found) = (language.program, Vec::new());
    for item in &program.document.items {
        match &item.kind {
            _ if is_condition_file(program, item.span.file) => {}
            ItemKind::Directive(directive) => {
                let commands = conjuncts(directive);
                found.extend(
                    commands.iter().filter_map(|it| ignored(it, commands.len() == 1, language)),
                );
            }
            ItemKind::Clause { body: Some(body), .. } => connectives(body, language, &mut found),
            _ => {}
        }
    }
    found
}

fn ignored<'a>(command: &'a Ast, is_alone: bool, language: Language<'a>) -> Option<Diagnostic> {
    let (name, arguments) = command.as_call().unwrap_or_default();
    let (signature, text) =
        ((name, arguments.len()), excerpt(language.program.document.text(command.span)));
    let warning =
        |why: &str| Diagnostic::warning(command.span, format!("`{text}` is ignored: {why}"));
    let known = COMMANDS.iter().chain(&DECLARATIONS);
    Some(match (signature, language.form(command)) {
        _ if COMMANDS.contains(&signature) => return None,
        _ if DECLARATIONS.contains(&signature) && is_alone => return None,
        _ if DECLARATIONS.contains(&signature) => {
            warning("a declaration must be a directive of its own")
        }
        (("prolog_call", 1), _) if declares_operators(&arguments[0]) => return None,
        (("prolog_call", 1), _) => warning("setcert does not run Prolog"),
        (("op", 3), _) => warning("operators are declared by `prolog_call(op(...))`"),
        (("timeout", 1), _) => warning("the time limit is set by --timeout"),
        (_, Form::Truth(true)) => {
            Diagnostic { severity: Severity::Note, ..warning("the search needs no tuning") }
        }
        (_, Form::Call(..)) if language.program.clauses(signature).next().is_none() => {
            match misspelling_of(name, &known.map(|it| it.0).collect::<Vec<_>>()) {
                Some(meant) => {
                    warning(&format!("there is no such directive; did you mean {meant}?"))
                        .with_fix(start_of(command.span, name.len()), meant)
                }
                None => warning("there is no such directive"),
            }
        }
        _ => warning("a goal is asked with `?-`, not with `:-`"),
    })
}

fn declares_operators(goal: &Ast) -> bool {
    match goal.as_call() {
        Some((",", parts)) => parts.iter().all(declares_operators),
        call => matches!(call, Some(("op", [_, _, _]))),
    }
}

fn connectives<'a>(formula: &'a Ast, language: Language<'a>, found: &mut Vec<Diagnostic>) {
    let parts: Vec<&Ast> = match language.form(formula) {
        Form::And(parts) | Form::Or(parts) => parts.iter().collect(),
        Form::Neg(inner) | Form::Same(inner) => vec![inner],
        Form::Implies { premise: one, conclusion: other, .. }
        | Form::Let { section: one, body: other, .. } => {
            vec![one, other]
        }
        Form::Quantifier { arguments, .. } => arguments[1..].iter().collect(),
        Form::Call(name @ ("," | ";" | "->"), [left, right]) => {
            let gap = Span { start: left.span.end, end: right.span.start, ..left.span };
            let offset = language.program.document.text(gap).find(name).unwrap_or(0) as u32;
            let place = start_of(Span { start: gap.start + offset, ..gap }, name.len());
            let message =
                format!("`{name}` does not join goals: {}", habit(name).unwrap_or_default());
            return found.push(Diagnostic::error(place, message));
        }
        _ => return,
    };
    parts.into_iter().for_each(|part| connectives(part, language, found));
}
