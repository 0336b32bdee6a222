//! What each argument of a role stands for, going by the names in the heads of its clauses.

use super::{Machine, RoleKind};
use crate::syntax::{Ast, Error};

impl Machine<'_> {
    pub(super) fn arguments(&self, kind: RoleKind, heads: &[&[Ast]]) -> Result<Vec<String>, Error> {
        heads.iter().try_for_each(|head| self.refuse_nested_variables(head))?;
        let mut names: Vec<String> = Vec::with_capacity(heads[0].len());
        for position in 0..heads[0].len() {
            let column = || heads.iter().map(|head| &head[position]);
            let named = || column().filter_map(Ast::as_variable).filter(|it| !it.starts_with('_'));
            let after = named().find(|name| self.before(name).is_some());
            let owned = || column().filter_map(Ast::as_variable).find(|name| self.owns(name));
            let name = match after.or_else(owned) {
                Some(name) => {
                    let is_repeated = || names.iter().any(|earlier| earlier == name);
                    let agrees = |argument: &&Ast| match argument.as_variable() {
                        Some(other) if other == name || self.before(name) == Some(other) => true,
                        Some(other) => {
                            other.starts_with('_') && !self.owns(other) && !is_repeated()
                        }
                        None => !is_repeated(),
                    };
                    if let Some(other) = column().find(|argument| !agrees(argument)) {
                        let message = format!("another clause has {name} as this argument");
                        return Err(Error::new(other.span, message));
                    }
                    name.to_string()
                }
                None => {
                    let mut name = named().next().unwrap_or("Argument").to_string();
                    while named().next().is_none() && name == "Argument"
                        || names.contains(&name)
                        || self.owns(&name)
                    {
                        name += &(position + 1).to_string();
                    }
                    name
                }
            };
            if let Some(rule) = self.broken_rule(kind, &name) {
                return Err(Error::new(heads[0][position].span, rule));
            }
            names.push(name);
        }
        heads.iter().try_for_each(|head| self.refuse_swap(head, &names))?;
        Ok(names)
    }

    /// `V` may stand where other clauses have `V_` only to say that it stays as it is.
    fn refuse_swap(&self, head: &[Ast], names: &[String]) -> Result<(), Error> {
        let pairs = || head.iter().map(Ast::as_variable).zip(names);
        for (argument, after) in head.iter().zip(names) {
            if let Some(before) = self.before(after).filter(|it| argument.as_variable() == Some(it))
                && (pairs().any(|(written, _)| written == Some(after))
                    || !pairs().any(|(written, name)| written == Some(before) && name == before))
            {
                let message = format!(
                    "the clauses disagree on where {before} and {after} stand: another has {after} as this argument"
                );
                return Err(Error::new(argument.span, message));
            }
        }
        Ok(())
    }

    fn broken_rule(&self, kind: RoleKind, name: &str) -> Option<&'static str> {
        let is_after = self.before(name).is_some();
        match kind {
            RoleKind::Axiom if !self.parameters.contains(&name) => {
                Some("an axiom may take only parameters, and this is not one")
            }
            RoleKind::Invariant if is_after || !self.owns(name) => Some(
                "an invariant may take only parameters and state variables, and this is neither",
            ),
            RoleKind::Initial if is_after => {
                Some("an initial state is written with the variable's own name, without `_`")
            }
            _ => None,
        }
    }

    /// In `op([A,B],[A_,B_])` the names would look matched, and would not be.
    fn refuse_nested_variables(&self, head: &[Ast]) -> Result<(), Error> {
        let mut outcome = Ok(());
        for argument in head.iter().filter(|argument| argument.as_variable().is_none()) {
            argument.walk(&mut |part| {
                if let Some(name) = part.as_variable().filter(|name| self.owns(name))
                    && !head.iter().any(|whole| whole.as_variable() == Some(name))
                {
                    let message = format!("{name} must be a whole argument, not a part of one");
                    outcome = Err(Error::new(part.span, message));
                }
            });
        }
        outcome
    }
}
