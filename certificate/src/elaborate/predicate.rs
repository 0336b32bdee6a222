//! Users' predicates: their calls and their definitions.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Definition, Op, Term};
use crate::program::Signature;
use crate::syntax::{Ast, Error, Kind, Span, quote_atom};

/// The most predicates that one goal may reach.
const MAX_PREDICATES: usize = 100_000;

/// One clause, read with the predicate's parameters for its arguments.
struct Clause {
    /// That the arguments match the head.
    matches: Term,
    head_variables: Vec<Term>,
    body: Term,
    local_variables: Vec<Term>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn call(
        &mut self,
        ast: &Ast,
        name: &'a str,
        arguments: &'a [Ast],
        positive: bool,
    ) -> Outcome<Term> {
        let (signature, is_negative) = ((name, arguments.len()), !positive || self.negations > 0);
        self.reach(signature, ast.span, positive, is_negative)?;
        let mut conditions = Conditions::default();
        let values = self.terms_of(arguments, &mut conditions)?;
        if self.types && self.mode == Mode::Goal && !is_negative {
            conditions.formulas.push(self.argument_types(signature, &values, &[])?);
        }
        let name = self.terms.symbol(name);
        let call =
            self.terms.make(if positive { Op::Call(name) } else { Op::NegCall(name) }, &values);
        Ok(self.provided(conditions, call))
    }

    /// Notes a call, so that the predicate will be defined.
    pub(super) fn reach(
        &mut self,
        signature: Signature<'a>,
        span: Span,
        positive: bool,
        is_negative: bool,
    ) -> Outcome<()> {
        if self.language.program.clauses(signature).next().is_none() {
            let (name, arity) = (quote_atom(signature.0), signature.1);
            return Err(Error::new(span, format!("{name}/{arity} is not defined")));
        }
        self.calls.record(signature, positive, is_negative.then_some(span));
        if self.calls.predicates.len() > MAX_PREDICATES {
            let message = format!("the goal reaches more than {MAX_PREDICATES} predicates");
            return Err(Error::new(span, message));
        }
        Ok(())
    }

    /// Defines every predicate that has been called, and says whether any is recursive.
    pub(super) fn define_predicates(&mut self) -> Outcome<bool> {
        let mut bodies = Vec::with_capacity(self.calls.predicates.len());
        while let Some(predicate) = self.calls.predicates.get(bodies.len()) {
            let signature = predicate.signature;
            self.calls.caller = Some(bodies.len());
            let parameters = self.terms.parameters(signature.1);
            bodies.push(self.any_clause(signature, &parameters)?);
        }
        self.calls.caller = None;
        let recursive = self.calls.recursive_predicates()?;
        for (number, body) in bodies.into_iter().enumerate() {
            let (name, arity) = self.calls.predicates[number].signature;
            let op = Op::Call(self.terms.symbol(name));
            self.terms.define(op, arity, Definition { body, is_recursive: recursive[number] });
        }
        while let Some(number) = self.calls.negated.pop() {
            let signature = self.calls.predicates[number].signature;
            let parameters = self.terms.parameters(signature.1);
            let body = self.negation(signature, &parameters, recursive[number])?;
            let op = Op::NegCall(self.terms.symbol(signature.0));
            self.terms.define(op, signature.1, Definition { body, is_recursive: false });
        }
        Ok(recursive.contains(&true))
    }

    fn any_clause(&mut self, signature: Signature<'a>, parameters: &[Term]) -> Outcome<Term> {
        let mut cases = Vec::new();
        for (position, head, body) in self.language.program.clauses(signature) {
            self.reached.push(position);
            let mut clause = self.clause(parameters, head, body, true)?;
            let both = self.terms.and(&[clause.matches, clause.body]);
            clause.head_variables.extend(clause.local_variables);
            cases.push(self.terms.exists(&clause.head_variables, both));
        }
        Ok(self.terms.or(&cases))
    }

    /// `neg` of a predicate: of its body if it is one plain clause, and otherwise true negation.
    fn negation(
        &mut self,
        signature: Signature<'a>,
        parameters: &[Term],
        is_recursive: bool,
    ) -> Outcome<Term> {
        if let Some((head, body)) = self.language.program.only_clause(signature)
            && !is_recursive
            && self.matches_in_one_way(head)
            && let Some(clause) = match self.clause(parameters, head, body, false) {
                // An effect cannot be negated, and a goal that reaches one is never checked.
                Err(_) if self.effect.is_some() => None,
                outcome => Some(outcome?),
            }
            && clause.local_variables.iter().all(|local| self.only_types_a_binder(*local))
        {
            self.is_reread |= !clause.local_variables.is_empty();
            let body = self.terms.exists(&clause.local_variables, clause.body);
            let both = self.terms.and(&[clause.matches, body]);
            let cases = [
                !self.terms.exists(&clause.head_variables, clause.matches),
                self.terms.exists(&clause.head_variables, both),
            ];
            return Ok(self.terms.or(&cases));
        }
        let name = self.terms.symbol(signature.0);
        Ok(!self.terms.make(Op::Call(name), parameters))
    }

    /// A `dec` outside a quantifier speaks of its bound variable, and makes no local one.
    fn only_types_a_binder(&self, local: Term) -> bool {
        self.only_declared.contains(&local)
            && self.shared.iter().any(|it| it.1 == local && self.bound_names.contains(it.0))
    }

    /// Whether the arguments fix the head's variables, as they do not in `{X / A}` or `X + Y`.
    fn matches_in_one_way(&mut self, head: &'a [Ast]) -> bool {
        let mut is_plain = true;
        let is_fixed = |name| head.iter().any(|argument| argument.as_variable() == Some(name));
        let mut visit = |part: &'a Ast| {
            is_plain &= !matches!(&part.kind, Kind::Set(elements, _) if !elements.is_empty());
            is_plain &= !matches!(part.kind, Kind::Comprehension(..))
                && !matches!(part.as_call(), Some(("int" | "cp" | "ris", [_, _, ..])));
            if self.evaluated(part).is_some() {
                part.walk(&mut |leaf| is_plain &= leaf.as_variable().is_none_or(is_fixed));
            }
        };
        head.iter().for_each(|pattern| pattern.walk(&mut visit));
        is_plain
    }

    fn clause(
        &mut self,
        parameters: &[Term],
        head: &'a [Ast],
        body: Option<&'a Ast>,
        positive: bool,
    ) -> Outcome<Clause> {
        self.start_scope(Mode::Clause);
        self.locals.clear();
        let mut matches = Vec::new();
        for (&parameter, argument) in parameters.iter().zip(head) {
            if let Kind::Var(name) = &argument.kind
                && (name == "_" || self.shared_by_name.try_insert(name, parameter).is_ok())
            {
                continue;
            }
            let mut conditions = Conditions::default();
            let value = self.term(argument, &mut conditions)?;
            let equation = self.terms.make(Op::Eq, &[parameter, value]);
            matches.push(self.provided(conditions, equation));
        }
        let (matches, head_variables) = (self.terms.and(&matches), self.shared_from(0));
        let body =
            body.map_or(Ok(Term::FALSE.negated_if(positive)), |body| self.formula(body, positive))?;
        Ok(Clause {
            matches,
            local_variables: self.shared_from(head_variables.len()),
            head_variables,
            body,
        })
    }
}
