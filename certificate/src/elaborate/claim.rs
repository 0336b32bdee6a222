//! The claim of an obligation, which may deny a predicate by true negation.

use super::{Conditions, Elaborator, Outcome};
use crate::logic::Op;
use crate::machine::Claim;
use crate::problem::Problem;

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
