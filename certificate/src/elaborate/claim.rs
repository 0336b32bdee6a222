//! The claim of an obligation, which may deny a predicate by true negation.

use super::{Conditions, Elaborator, Outcome};
use crate::logic::{Op, Term};
use crate::problem::Problem;
use crate::syntax::{Ast, Kind};
use hashbrown::HashMap;
use std::fmt;

/// The conjunction of `calls`, `conditions`, and the true negation of `denied`.
#[derive(Default)]
pub struct Claim {
    pub calls: Vec<Ast>,
    /// Declared types, and that the state changes.
    pub conditions: Vec<Ast>,
    pub denied: Option<Ast>,
    /// The arguments of `denied` whose declared types are not assumed.
    pub(crate) untyped: Vec<usize>,
    /// The positions of the declarations and clauses of the roles in it.
    pub(crate) items: Vec<usize>,
    /// The positions of the further items that show its variables' types.
    pub(crate) context: Vec<usize>,
}

/// Obligations that assume the same and differ in what they deny, read once for them all.
pub struct Family {
    /// All that the members reach. Its goal is their assumptions.
    pub base: Problem,
    conditions: Term,
    /// The assumptions in words.
    assumed: String,
    /// Each member's denial, as a formula and in words, by the obligation's name.
    members: HashMap<String, (Term, String)>,
}

impl Family {
    /// The problem of the member of this name, and its claim in words.
    pub fn member(&self, name: &str) -> Option<(Problem, String)> {
        let ((denial, words), base) = (self.members.get(name)?, &self.base);
        let mut terms = base.terms.with_room();
        let goal = terms.and(&[base.goal, *denial, self.conditions]);
        let (variables, reached) = (base.variables.clone(), base.reached.clone());
        let problem =
            Problem { terms, goal, variables, reached, context: base.context.clone(), ..*base };
        let joint = if self.assumed.is_empty() || words.is_empty() { "" } else { " & " };
        Some((problem, [&self.assumed, joint, words].concat()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }
}

impl<'a> Elaborator<'a> {
    /// `claim` denies nothing: each member has a name and perhaps a call to deny.
    pub(crate) fn family(
        mut self,
        claim: &'a Claim,
        members: &'a [(String, Option<Ast>)],
    ) -> Outcome<Family> {
        let denied = members.iter().filter_map(|member| member.1.as_ref());
        self.roots =
            (claim.conditions.iter().collect(), claim.calls.iter().chain(denied).collect());
        self.calls.reserve(claim.calls.len() + 1);
        self.terms.reserve_predicates(claim.calls.len() + 1);
        let mut calls = Vec::with_capacity(claim.calls.len());
        // A role is the user's predicate, even if a built-in has its name.
        for ast in &claim.calls {
            if let Some((name, arguments)) = ast.as_call() {
                calls.push(self.call(ast, name, arguments, true)?);
            }
        }
        let mut denials = HashMap::with_capacity(members.len());
        for (name, denied) in members {
            let denial = denied.as_ref().map(|denied| self.denial(denied, &claim.untyped));
            denials.insert(name.clone(), denial.unwrap_or(Ok((Term::TRUE, String::new())))?);
        }
        let conditions = claim.conditions.iter().map(|condition| self.formula(condition, true));
        let conditions = conditions.collect::<Outcome<Vec<_>>>()?;
        let (calls, conditions) = (self.terms.and(&calls), self.terms.and(&conditions));
        self.reached.extend(&claim.items);
        self.is_reread |= !claim.untyped.is_empty();
        let mut base = self.finish(calls)?;
        base.context.extend(&claim.context);
        Ok(Family { base, conditions, assumed: claim.to_string(), members: denials })
    }

    fn denial(&mut self, ast: &'a Ast, untyped: &[usize]) -> Outcome<(Term, String)> {
        let (name, arguments) = ast.as_call().unwrap_or_default();
        // Its arguments are variables, which have no conditions.
        let values = self.terms_of(arguments, &mut Conditions::default())?;
        let types = self.argument_types((name, arguments.len()), &values, untyped)?;
        self.reach((name, arguments.len()), ast.span, true, true)?;
        let name = self.terms.symbol(name);
        let parts = [types, !self.terms.make(Op::Call(name), &values)];
        Ok((self.terms.and(&parts), format!("not {ast}")))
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
