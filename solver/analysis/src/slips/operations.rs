//! Roles that leave the state open: a `V_` that nothing constrains, or a name that matches nothing.

use crate::diagnostic::Diagnostic;
use crate::scopes::occurrences;
use crate::words::misspelling_of;
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::{Ast, Kind, Span, quote_atom};
use setcert_check::internal::table;
use std::collections::HashMap;

pub fn slips(role: &Role, machine: &Machine) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let Some((_, head, _)) = machine.program.clauses(role.signature()).next() else {
        return warnings;
    };
    let mut search = Search { program: machine.program, known: HashMap::new() };
    for (position, name) in role.arguments.iter().enumerate() {
        if role.kind == RoleKind::Operation && machine.before(name).is_some() {
            let message = format!(
                "{} leaves {name} unconstrained here, so it may take any value; if it stays as it is, write {name} = {}",
                quote_atom(role.name),
                &name[..name.len() - 1]
            );
            let place = search.gap_in_predicate(role.signature(), position);
            warnings.extend(place.map(|place| Diagnostic::warning(place, message)));
        } else if let Some(stem) = name.strip_suffix('_').filter(|_| !machine.owns(name)) {
            let guess =
                misspelling_of(stem, &machine.variables).map(|it| format!("; did you mean {it}_?"));
            let message = format!(
                "{stem} is not a state variable, so {name} is an input or an output and changes no state{}",
                guess.unwrap_or_default()
            );
            warnings.push(Diagnostic::warning(head[position].span, message));
        } else if role.kind == RoleKind::Initial
            && !machine.owns(name)
            && let Some(open) = machine.variables.iter().find(|it| !role.takes(it))
        {
            let message = format!(
                "arguments are matched by name, so this one is no state variable, and {open} may start with any value"
            );
            warnings.push(Diagnostic::warning(head[position].span, message));
        }
    }
    warnings
}

struct Search<'a> {
    program: &'a Program<'a>,
    known: HashMap<(Signature<'a>, usize), Option<Span>>,
}

impl<'a> Search<'a> {
    /// A clause or an alternative that says nothing of the argument at `position`.
    fn gap_in_predicate(&mut self, signature: Signature<'a>, position: usize) -> Option<Span> {
        if let Some(known) = self.known.get(&(signature, position)) {
            return *known;
        }
        self.known.insert((signature, position), None);
        let gap = self.program.clauses(signature).find_map(|(_, head, body)| {
            let name = head[position].as_variable()?;
            let in_head = head.iter().flat_map(occurrences).filter(|it| it.name == name).count();
            match body {
                _ if in_head > 1 && name != "_" => None,
                Some(body) if name != "_" && mentions(body, name) => self.gap(body, name),
                _ => Some(head[position].span),
            }
        });
        self.known.insert((signature, position), gap);
        gap
    }

    fn gap(&mut self, formula: &'a Ast, name: &str) -> Option<Span> {
        if !mentions(formula, name) {
            return Some(formula.span);
        }
        match &formula.kind {
            Kind::Or(cases) => cases.iter().find_map(|case| self.gap(case, name)),
            Kind::And(parts) => {
                let parts = parts.iter().filter(|part| mentions(part, name));
                parts.map(|part| self.gap(part, name)).collect::<Option<Vec<_>>>()?.pop()
            }
            Kind::Compound(callee, arguments)
                if matches!(
                    Language { program: self.program, table: table() }.form(formula),
                    Form::Call(..)
                ) =>
            {
                let mut uses = arguments.iter().enumerate().filter(|it| mentions(it.1, name));
                let (position, _) = uses.next().filter(|it| it.1.as_variable().is_some())?;
                let gap = self.gap_in_predicate((callee, arguments.len()), position);
                gap.filter(|_| uses.next().is_none())
            }
            _ => None,
        }
    }
}

fn mentions(ast: &Ast, name: &str) -> bool {
    occurrences(ast).iter().any(|it| it.name == name && it.binder.is_none() && !it.is_in_dec)
}
