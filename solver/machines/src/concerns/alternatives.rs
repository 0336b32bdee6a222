//! Alternatives that can never fire, in an operation or in a predicate that it calls.
//!
//! To ask whether one can, each predicate on the way to it gets a copy that must go through it.

use crate::extension::{clause_text, extended, read_as_in};
use crate::frame;
use hashbrown::{HashMap, HashSet};
use setcert_analysis::Diagnostic;
use setcert_analysis::build::{all, any, call};
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::{Ast, Span, quote_atom};
use setcert_certify::{Asker, Limits};
use setcert_check::internal::table;

pub(super) const DEAD: &str = "this alternative of";
/// A predicate with more clauses is a table, whose unused rows are no slip.
const MAX_CLAUSES: usize = 12;

pub(super) struct Alternative<'a> {
    place: Span,
    owner: Signature<'a>,
    /// Those that reach it.
    operations: Vec<&'a Role<'a>>,
}

/// The parts of a formula that hold when it does, in some case.
fn parts<'a>(formula: &'a Ast, language: Language<'a>) -> Vec<&'a Ast> {
    match language.form(formula) {
        Form::And(parts) | Form::Or(parts) => parts.iter().collect(),
        Form::Same(inner) => vec![inner],
        Form::Let { section, body, .. } => vec![section, body],
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Outline<'a> {
    /// Outer ones first.
    alternatives: Vec<Span>,
    /// The predicates that it calls under no negation or quantifier, and those it calls otherwise.
    plain_calls: Vec<Signature<'a>>,
    other_calls: Vec<Signature<'a>>,
}

impl<'a> Outline<'a> {
    fn new(signature: Signature<'a>, language: Language<'a>) -> Self {
        let (mut this, clauses) =
            (Outline::default(), Vec::from_iter(language.program.clauses(signature)));
        for &(position, _, body) in &clauses {
            let whole = language.program.document.items[position].span;
            this.alternatives.extend((2..=MAX_CLAUSES).contains(&clauses.len()).then_some(whole));
            body.inspect(|body| this.visit(body, language));
        }
        this
    }

    fn visit(&mut self, formula: &'a Ast, language: Language<'a>) {
        let (form, parts) = (language.form(formula), parts(formula, language));
        match form {
            Form::Call(name, arguments) => self.plain_calls.push((name, arguments.len())),
            _ if parts.is_empty() => formula.walk(&mut |part| {
                self.other_calls.extend(part.as_call().map(|it| (it.0, it.1.len())))
            }),
            _ => {}
        }
        for part in parts {
            self.alternatives.extend(matches!(form, Form::Or(_)).then_some(part.span));
            self.visit(part, language);
        }
    }
}

/// The alternatives that only these operations reach, and only under no negation or quantifier.
pub(super) fn of<'a>(
    machine: &'a Machine<'a>,
    operations: &[&'a Role<'a>],
) -> Vec<Alternative<'a>> {
    let (program, mut outlines) = (machine.program, HashMap::new());
    let mut reach = |mut pending: Vec<Signature<'a>>, plain_only: bool| {
        let (mut seen, mut order, mut others) = (HashSet::new(), Vec::new(), Vec::new());
        while let Some(signature) = pending.pop() {
            if seen.insert(signature) {
                let language = Language { program, table: table() };
                let outline =
                    outlines.entry(signature).or_insert_with(|| Outline::new(signature, language));
                pending.extend(&outline.plain_calls);
                if plain_only { &mut others } else { &mut pending }.extend(&outline.other_calls);
                order.extend(outline.alternatives.iter().map(|place| (*place, signature)));
            }
        }
        (order, others)
    };
    let is_chosen = |role: &Role| operations.iter().any(|it| it.span == role.span);
    let mut elsewhere: Vec<_> =
        machine.roles.iter().filter(|it| !is_chosen(it)).map(Role::signature).collect();
    let (mut found, mut positions) = (Vec::<Alternative>::new(), HashMap::new());
    for &operation in operations {
        let (reached, others) = reach(vec![operation.signature()], true);
        elsewhere.extend(others);
        for (place, owner) in reached {
            let position = *positions.entry(place).or_insert(found.len());
            found.extend((position == found.len()).then(|| Alternative {
                place,
                owner,
                operations: Vec::new(),
            }));
            found[position].operations.push(operation);
        }
    }
    let used: HashSet<Span> = reach(elsewhere, false).0.into_iter().map(|it| it.0).collect();
    let is_own = |it: &Alternative| {
        machine.roles_of(RoleKind::Operation).any(|role| role.signature() == it.owner)
    };
    found.retain(|it| {
        !program.document.is_library(it.place) && (is_own(it) || !used.contains(&it.place))
    });
    found
}

impl<'a> Alternative<'a> {
    /// The warning rests on a checked proof.
    pub(super) fn dead(&self, machine: &Machine<'a>, limits: &Limits) -> Option<Diagnostic> {
        let language = Language { program: machine.program, table: table() };
        let mut copies = Copies {
            language,
            place: self.place,
            goes_through: HashMap::new(),
            text: String::new(),
        };
        self.operations
            .iter()
            .try_for_each(|it| copies.predicate(it.signature())?.then_some(()))?;
        let document = extended(machine.program, &copies.text)?;
        let program = Program::new(&document);
        let is_dead = |operation: &&Role| {
            let own = operation.call(str::to_string);
            let forced = call(&copy_name(operation.name), own.as_call().unwrap_or_default().1);
            let parts =
                [frame::assumptions(machine), frame::types_after(machine, operation), vec![forced]];
            Asker::new(&program, limits).is_impossible(parts.concat())
        };
        let message = format!(
            "{DEAD} {} can never fire in a state that satisfies the invariants",
            quote_atom(self.owner.0)
        );
        self.operations.iter().all(is_dead).then(|| Diagnostic::warning(self.place, message))
    }
}

fn copy_name(name: &str) -> String {
    format!("{name}$through")
}

struct Copies<'a> {
    language: Language<'a>,
    place: Span,
    /// Whether each predicate has a copy; unknown while it is being made.
    goes_through: HashMap<Signature<'a>, Option<bool>>,
    text: String,
}

impl<'a> Copies<'a> {
    /// Whether it can go through the place. Of a recursive one, nothing is said.
    fn predicate(&mut self, signature: Signature<'a>) -> Option<bool> {
        if let Err(known) = self.goes_through.try_insert(signature, None) {
            return *known.entry.get();
        }
        let (program, name, mut text) =
            (self.language.program, copy_name(signature.0), String::new());
        for (position, head, body) in program.clauses(signature) {
            let forced = match body {
                _ if program.document.items[position].span == self.place => {
                    Some(body.cloned().unwrap_or(all(Vec::new())))
                }
                Some(body) => self.through(body)?,
                None => None,
            };
            text.extend(
                forced.map(|forced| clause_text(&call(&name, head), &read_as_in(forced, body))),
            );
        }
        if let Some((_, types)) =
            program.predicate_types.get(&signature).filter(|_| !text.is_empty())
        {
            text += &format!("dec_p_type({}).\n", call(&name, *types));
        }
        self.text += &text;
        self.goes_through.insert(signature, Some(!text.is_empty()));
        Some(!text.is_empty())
    }

    /// The formula without the cases that avoid the place, if any are left.
    fn through(&mut self, formula: &'a Ast) -> Option<Option<Ast>> {
        if formula.span == self.place {
            return Some(Some(formula.clone()));
        }
        let (form, parts) = (self.language.form(formula), parts(formula, self.language));
        let mut cases = Vec::new();
        if let Form::Call(name, arguments) = form {
            cases.extend(
                self.predicate((name, arguments.len()))?.then(|| call(&copy_name(name), arguments)),
            );
        }
        for (position, part) in parts.iter().enumerate() {
            let Some(forced) = self.through(part)? else { continue };
            let mut whole: Vec<Ast> = parts.iter().copied().cloned().collect();
            whole[position] = forced;
            cases.push(match form {
                Form::And(_) => all(whole),
                Form::Let { variables, .. } => {
                    call("let", [vec![variables.clone()], whole].concat())
                }
                _ => whole.swap_remove(position),
            });
        }
        Some((!cases.is_empty()).then(|| any(cases)))
    }
}
