//! The operators that take a `lambda`, as restricted quantifiers and intensional sets.

use super::{Level, Translator};
use crate::expression::{Expr, Op};

/// A body's definitions may be written twice, and so double at each enclosing `lambda`.
const MAX_BODY_MEGABYTES: usize = 1;

impl Translator<'_> {
    pub(super) fn over_members(&mut self, term: Expr) -> String {
        let node = &self.expressions[term];
        let [variable, body, set] = [0, 1, 2].map(|position| node.arguments[position]);
        let set = self.value(set);
        self.levels.push(Level { variable: Some(variable), ..Level::default() });
        let control = self.value(variable);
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
        if is_partial {
            let level = self.level(term);
            level.definitions.push(format!("foreach({binder},{})", within("true")));
            level.is_partial = true;
        }
        match node.op {
            Op::All => format!("foreach({binder},{})", within(&body)),
            Op::Some => format!("exists({binder},{})", within(&body)),
            Op::Map => self.define(term, |name| {
                format!("{name} = ris({binder},[{locals}],true,{body},{section})")
            }),
            _ => self.define(term, |name| format!("{name} = ris({binder},[],{})", within(&body))),
        }
    }
}
