//! Binders, as quantifiers and intensional sets.

use super::layout::{Typing, constructed, exists};
use super::writer::{Level, Writer};
use crate::expression::{Expr, Op};

/// A body's definitions may be written twice, and so double at each enclosing `lambda`.
const MAX_BODY_MEGABYTES: usize = 1;

impl Writer<'_> {
    fn control(&mut self, pattern: Expr) -> String {
        let node = &self.terms[pattern];
        if node.op != Op::Construct(0) {
            return self.value(pattern);
        }
        let fields: Vec<String> = node.arguments.iter().map(|&it| self.control(it)).collect();
        constructed(&node.sort, 0, &fields)
    }

    pub(super) fn over_members(&mut self, term: Expr) -> String {
        let node = &self.terms[term];
        let [pattern, body, set] = [0, 1, 2].map(|position| node.arguments[position]);
        let (set, variables) = (self.value(set), self.terms[pattern].free.clone());
        let is_set = node.op != Op::All || self.level(term).is_set;
        self.levels.push(Level { variables, is_set, ..Level::default() });
        let control = self.control(pattern);
        let body = if node.op == Op::Map { self.value(body) } else { self.natural(body) };
        let Level { locals, definitions, is_partial, .. } = self.levels.pop().unwrap_or_default();
        let (locals, binder) = (locals.join(","), format!("{control} in {set}"));
        let section = if definitions.is_empty() { "true".into() } else { definitions.join(" & ") };
        if section.len() + body.len() > MAX_BODY_MEGABYTES << 20 {
            self.refusal =
                Some(format!("a lambda whose translation is longer than {MAX_BODY_MEGABYTES} MB"));
        }
        if self.refusal.is_some() {
            return String::new();
        }
        let within = |formula: &str| match definitions.is_empty() {
            true => formula.to_string(),
            false => format!("let([{locals}],{section},{formula})"),
        };
        // An intensional set would skip a member at which a table has no entry.
        if is_partial && (is_set || self.levels.iter().any(|level| level.is_set)) {
            let level = self.level(term);
            level.definitions.push(format!("foreach({binder},{})", within("true")));
            level.is_partial = true;
        }
        match node.op {
            Op::All => format!("foreach({binder},{})", within(&body)),
            Op::Map => self.define(term, |name| {
                format!("{name} = ris({binder},[{locals}],true,{body},{section})")
            }),
            _ => self.define(term, |name| format!("{name} = ris({binder},[],{})", within(&body))),
        }
    }

    /// A `forall` that stands only where it is denied.
    pub(super) fn unrestricted(&mut self, term: Expr) -> String {
        let parts = &self.terms[term].arguments;
        let variables = &parts[..parts.len() - 1];
        self.levels.push(Level { variables: variables.to_vec(), ..Level::default() });
        let (mut names, body) = (self.values(variables), self.natural(parts[variables.len()]));
        let Level { locals, definitions, .. } = self.levels.pop().unwrap_or_default();
        let sorts = names.iter().zip(self.terms.sorts(variables));
        let typed = sorts.filter_map(|(name, sort)| self.names.typed(name, &sort, Typing::Full));
        let facts: Vec<String> = typed.chain(definitions).chain([format!("neg({body})")]).collect();
        names.extend(locals);
        format!("neg({})", exists(&names, facts.join(" & ")))
    }
}
