//! An operation in disjunctive normal form, in the names of its head.

use setcert_analysis::build::{call, rewritten, variable};
use setcert_analysis::scopes::occurrences;
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::machine::{Machine, Role};
use setcert_certificate::program::Signature;
use setcert_certificate::syntax::{Ast, Span};
use setcert_check::internal::table;
use std::collections::{HashMap, HashSet};

/// A conjunct that would make more disjuncts than this is not split.
const MAX_DISJUNCTS: usize = 64;

/// Each disjunct is a list of conjuncts.
pub fn disjuncts(operation: &Role, machine: &Machine) -> Vec<Vec<Ast>> {
    let taken = crate::frame::owned(machine)
        .map(String::from)
        .chain(operation.arguments.iter().cloned())
        .collect();
    let mut unfolding = Unfolding { machine, taken, open: Vec::new() };
    let arguments: Vec<Ast> = operation.arguments.iter().map(|name| variable(name)).collect();
    unfolding.predicate(operation.name, &arguments)
}

struct Unfolding<'a> {
    machine: &'a Machine<'a>,
    taken: HashSet<String>,
    /// The predicates that are being unfolded. A recursive call stays as it is.
    open: Vec<(String, usize)>,
}

impl Unfolding<'_> {
    fn predicate(&mut self, name: &str, arguments: &[Ast]) -> Vec<Vec<Ast>> {
        self.open.push((name.into(), arguments.len()));
        let mut all = Vec::new();
        for (_, head, body) in self.machine.program.clauses((name, arguments.len())) {
            let (mut meanings, mut unmatched) = (HashMap::new(), Vec::new());
            for (pattern, argument) in head.iter().zip(arguments) {
                match pattern.as_variable() {
                    Some(name) if name == "_" || !meanings.contains_key(name) => {
                        _ = meanings.insert(name, argument.clone())
                    }
                    _ => unmatched.push(call("=", [argument.clone(), pattern.clone()])),
                }
            }
            let mut rename =
                |formula: &Ast, meanings: &mut HashMap<_, _>| self.renamed(formula, meanings);
            let mut meanings = meanings
                .into_iter()
                .filter(|it| it.0 != "_")
                .map(|it| ((it.0.to_string(), None), it.1))
                .collect();
            let mut parts = Vec::new();
            for equation in &unmatched {
                let sides = equation.as_call().unwrap_or_default().1;
                parts.push(call("=", [sides[0].clone(), rename(&sides[1], &mut meanings)]));
            }
            parts.extend(body.map(|body| rename(body, &mut meanings)));
            all.extend(self.conjunction(&parts));
        }
        self.open.pop();
        all
    }

    /// With the arguments in place of the parameters, and a name of its own for each other variable.
    fn renamed(
        &mut self,
        formula: &Ast,
        meanings: &mut HashMap<(String, Option<Span>), Ast>,
    ) -> Ast {
        let mut at = HashMap::new();
        for found in occurrences(formula).into_iter().filter(|it| it.name != "_") {
            let fresh = || {
                let mut names = std::iter::once(found.name.to_string())
                    .chain((1..).map(|it| format!("{}{it}", found.name)));
                variable(&names.find(|name| self.taken.insert(name.clone())).unwrap_or_default())
            };
            at.insert(
                found.span,
                meanings.entry((found.name.into(), found.binder)).or_insert_with(fresh).clone(),
            );
        }
        rewritten(formula, &|part| part.as_variable().and_then(|_| at.get(&part.span).cloned()))
    }

    fn conjunction(&mut self, parts: &[Ast]) -> Vec<Vec<Ast>> {
        parts.iter().fold(vec![Vec::new()], |before, part| {
            let cases = Some(self.formula(part))
                .filter(|it| it.len() == 1 || it.len() * before.len() <= MAX_DISJUNCTS);
            let cases = cases.unwrap_or_else(|| vec![vec![part.clone()]]);
            before
                .iter()
                .flat_map(|first| cases.iter().map(move |case| [&first[..], case].concat()))
                .collect()
        })
    }

    fn formula(&mut self, formula: &Ast) -> Vec<Vec<Ast>> {
        let program = self.machine.program;
        let can_unfold = |(name, arity): Signature| {
            let is_own = program
                .clauses((name, arity))
                .next()
                .is_some_and(|it| !program.document.is_library(program.document.items[it.0].span));
            is_own && !self.open.contains(&(name.into(), arity))
        };
        match (Language { program, table: table() }).form(formula) {
            Form::And(parts) => self.conjunction(parts),
            Form::Or(cases) => cases.iter().flat_map(|case| self.formula(case)).collect(),
            Form::Same(inner) => self.formula(inner),
            Form::Call(name, arguments) if can_unfold((name, arguments.len())) => {
                self.predicate(name, arguments)
            }
            _ => vec![vec![formula.clone()]],
        }
    }
}
