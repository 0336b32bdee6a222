//! Restricted quantifiers and intensional sets, in terms of the kernel's one quantifier.

use super::{Conditions, Elaborator, Outcome};
use crate::forms::Ris;
use crate::logic::{Op, Term};
use crate::syntax::{Ast, Error, Kind, MAX_DEPTH};

/// What a quantifier says of each element.
#[derive(Clone, Copy)]
struct Body<'a> {
    formula: &'a Ast,
    /// The parameters and the section that defines them.
    section: Option<(&'a Ast, &'a Ast)>,
    is_foreach: bool,
    positive: bool,
}

impl<'a> Elaborator<'a> {
    pub(super) fn quantifier(
        &mut self,
        is_foreach: bool,
        arguments: &'a [Ast],
        positive: bool,
    ) -> Outcome<Term> {
        let (first, formula, section) = match arguments {
            [first, parameters, formula, section] => (first, formula, Some((parameters, section))),
            _ => (&arguments[0], &arguments[1], None),
        };
        let binders = first.one_or_many();
        if !is_foreach
            && section.is_none()
            && binders.iter().all(|binder| matches!(binder.kind, Kind::Var(_)))
        {
            let outer = self.locals.len();
            self.declare(first)?;
            let read = |this: &mut Self| this.formula(formula, true);
            let body = if positive { read(self)? } else { self.under_negation(read)? };
            let variables = self.leave(outer);
            return Ok(self.terms.exists(&variables, body).negated_if(!positive));
        }
        self.nest(binders, Body { formula, section, is_foreach, positive })
    }

    fn nest(&mut self, binders: &'a [Ast], body: Body<'a>) -> Outcome<Term> {
        let Some((binder, inner)) = binders.split_first() else { return self.innermost(body) };
        let (outer, mut conditions) = (self.locals.len(), Conditions::default());
        let (control, domain) = self.binder(binder, &mut conditions)?;
        if self.binders >= MAX_DEPTH {
            let message = format!("quantifiers are nested too deeply (the limit is {MAX_DEPTH})");
            return Err(Error::new(binder.span, message));
        }
        self.binders += 1;
        let holds = self.nest(inner, body);
        self.binders -= 1;
        let holds = holds?;
        let (variables, is_member) =
            (self.leave(outer), self.terms.make(Op::In, &[control, domain]));
        let for_all = body.is_foreach == body.positive;
        let example = self.terms.and(&[is_member, holds.negated_if(for_all)]);
        let mut claim = self.terms.exists(&variables, example).negated_if(for_all);
        if for_all && variables != [control] {
            let all_match = self.all_match(domain, control, &variables);
            claim = self.terms.and(&[all_match, claim]);
        }
        Ok(self.provided(conditions, claim))
    }

    fn innermost(&mut self, body: Body<'a>) -> Outcome<Term> {
        let Some((parameters, section)) = body.section else {
            return self.formula(body.formula, body.positive);
        };
        let outer = self.locals.len();
        self.declare(parameters)?;
        let holds = self.formula(body.formula, body.positive)?;
        let may_be_undefined = body.is_foreach && !body.positive;
        let read = |this: &mut Self| this.formula(section, true);
        let section = if may_be_undefined { self.under_negation(read)? } else { read(self)? };
        let (parameters, both) = (self.leave(outer), self.terms.and(&[section, holds]));
        let with_result = self.terms.exists(&parameters, both);
        if !may_be_undefined {
            return Ok(with_result);
        }
        let without_result = !self.terms.exists(&parameters, section);
        Ok(self.terms.or(&[with_result, without_result]))
    }

    /// That every member of `domain` has the shape of `control`.
    fn all_match(&mut self, domain: Term, control: Term, variables: &[Term]) -> Term {
        if self.terms.as_pair(control).is_some_and(|(first, second)| variables == [first, second]) {
            return self.terms.claim("rel", &[domain]);
        }
        let element = self.terms.fresh();
        let equation = self.terms.make(Op::Eq, &[element, control]);
        let stray =
            [self.terms.make(Op::In, &[element, domain]), !self.terms.exists(variables, equation)];
        let stray = self.terms.and(&stray);
        !self.terms.exists(&[element], stray)
    }

    /// Reads `Control in Domain`, and brings the control term's variables into scope.
    fn binder(&mut self, binder: &'a Ast, conditions: &mut Conditions) -> Outcome<(Term, Term)> {
        let Some(("in", [control, domain])) = binder.as_call() else {
            return Err(Error::new(
                binder.span,
                "expected `Control in Domain`, as in `X in A` or `[X,Y] in R`",
            ));
        };
        let domain = self.set(domain, conditions)?;
        Ok((self.control(control, self.locals.len())?, domain))
    }

    fn control(&mut self, ast: &'a Ast, first: usize) -> Outcome<Term> {
        match &ast.kind {
            Kind::Var(name)
                if name == "_" || self.locals[first..].iter().all(|local| local.0 != name) =>
            {
                let variable = self.terms.fresh();
                self.locals.push((name, variable));
                Ok(variable)
            }
            Kind::List(parts, tail) => {
                let parts = parts
                    .iter()
                    .map(|part| self.control(part, first))
                    .collect::<Outcome<Vec<_>>>()?;
                let tail = tail.as_ref().map_or(Ok(Term::NIL), |tail| self.control(tail, first))?;
                Ok(self.terms.list(&parts, tail))
            }
            _ => Err(Error::new(
                ast.span,
                "a control term must be a variable or a nested list of distinct variables",
            )),
        }
    }

    pub(super) fn ris(
        &mut self,
        ast: &Ast,
        arguments: &'a [Ast],
        conditions: &mut Conditions,
    ) -> Outcome<Term> {
        let Some(Ris { binder, parameters, filter, pattern, section }) = Ris::new(arguments) else {
            return Err(Error::new(
                ast.span,
                "expected `ris(Control in Domain,[Parameters],Filter,Pattern,Section)` or a short form of it",
            ));
        };
        let (outer, mut inner) = (self.locals.len(), Conditions::default());
        let (control, domain) = self.binder(binder, conditions)?;
        parameters.map_or(Ok(()), |parameters| self.declare(parameters))?;
        let is_member = self.terms.make(Op::In, &[control, domain]);
        let (filter, pattern, calls, section) = self.outside_section(|this| {
            this.section = Some(Conditions::default());
            let filter = this.formula(filter, true)?;
            let pattern = pattern.map_or(Ok(control), |pattern| this.term(pattern, &mut inner))?;
            let calls = this.section.take().unwrap_or_default();
            Ok((
                filter,
                pattern,
                calls,
                section.map_or(Ok(Term::TRUE), |it| this.formula(it, true))?,
            ))
        })?;
        let body =
            [&[is_member, section], &calls.formulas[..], &[filter], &inner.formulas].concat();
        let body = self.terms.and(&body);
        let variables = [self.leave(outer), calls.collections, inner.collections].concat();
        let parts = [self.terms.bind(&variables, body), self.terms.bind(&variables, pattern)];
        let set = self.terms.make(Op::Ris(variables.len() as u32), &parts);
        self.intensional_sets.push((set, ast.span));
        Ok(set)
    }
}
