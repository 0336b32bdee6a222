//! The claim of an obligation, which may deny a predicate by true negation.

use super::{Conditions, Elaborator, Outcome};
use crate::logic::Op;
use crate::problem::Problem;
use crate::syntax::{Ast, Kind};
use std::fmt;

/// The conjunction of `calls`, `conditions`, and the true negation of `denied`.
#[derive(Default)]
pub struct Claim {
    pub calls: Vec<Ast>,
    /// Declared types, and that the state changes.
    pub conditions: Vec<Ast>,
    pub denied: Option<Ast>,
    pub(crate) items: Vec<usize>,
}

impl<'a> Elaborator<'a> {
    pub(crate) fn claim_problem(mut self, claim: &'a Claim) -> Outcome<Problem> {
        let mut parts = Vec::with_capacity(claim.calls.len() + claim.conditions.len() + 2);
        self.calls.reserve(claim.calls.len() + 1);
        self.terms.reserve_predicates(claim.calls.len() + 1);
        // A role is the user's predicate, even if a built-in has its name.
        for ast in &claim.calls {
            if let Some((name, arguments)) = ast.as_call() {
                parts.push(self.call(ast, name, arguments, true)?);
            }
        }
        if let Some(ast) = &claim.denied
            && let Some((name, arguments)) = ast.as_call()
        {
            // Its arguments are variables, which have no conditions.
            let values = self.terms_of(arguments, &mut Conditions::default())?;
            parts.push(self.argument_types((name, arguments.len()), &values)?);
            self.reach((name, arguments.len()), ast.span, true, true)?;
            let name = self.terms.symbol(name);
            parts.push(!self.terms.make(Op::Call(name), &values));
        }
        for condition in &claim.conditions {
            parts.push(self.formula(condition, true)?);
        }
        let goal = self.terms.and(&parts);
        self.finish(goal)
    }
}

/// The claim without its types.
impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let change = self.conditions.iter().filter(|it| matches!(it.kind, Kind::Or(_)));
        let parts = self.calls.iter().map(|call| ("", call, ""));
        let parts = parts.chain(change.map(|change| ("(", change, ")")));
        let parts = parts.chain(self.denied.iter().map(|denied| ("not ", denied, "")));
        for (position, (before, part, after)) in parts.enumerate() {
            out.write_str(if position == 0 { "" } else { " & " })?;
            out.write_str(before)?;
            part.fmt(out)?;
            out.write_str(after)?;
        }
        Ok(())
    }
}
