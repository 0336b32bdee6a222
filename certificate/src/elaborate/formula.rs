//! Connectives. `neg` is pushed inward here, so that it keeps sort conditions.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::forms::Form;
use crate::logic::{Effect, Op, Term};
use crate::syntax::{Ast, Error};

impl<'a> Elaborator<'a> {
    /// The meaning of `ast` if `positive`, and otherwise that of `neg(ast)`.
    pub(super) fn formula(&mut self, ast: &'a Ast, positive: bool) -> Outcome<Term> {
        match self.language.form(ast) {
            Form::And(parts) => self.conjunction(parts, positive),
            Form::Or(parts) => {
                let parts = parts.iter().map(|part| self.formula(part, positive));
                let parts = parts.collect::<Outcome<Vec<_>>>()?;
                Ok(self.join(&parts, !positive))
            }
            Form::Truth(holds) => Ok(Term::FALSE.negated_if(holds == positive)),
            Form::Neg(inner) => self.formula(inner, !positive),
            Form::Same(inner) => self.formula(inner, positive),
            Form::Implies { premise, conclusion, is_negated } => {
                let implies = positive != is_negated;
                let parts = [self.formula(premise, !implies)?, self.formula(conclusion, implies)?];
                Ok(self.join(&parts, !implies))
            }
            Form::Let { variables, section, body } => self.outside_section(|this| {
                let outer = this.locals.len();
                this.declare(variables)?;
                let parts = [this.formula(section, true)?, this.formula(body, positive)?];
                let (variables, body) = (this.leave(outer), this.terms.and(&parts));
                Ok(this.terms.exists(&variables, body))
            }),
            Form::Quantifier { is_foreach, is_negated, arguments } => {
                self.outside_section(|this| {
                    this.quantifier(is_foreach, arguments, positive != is_negated)
                })
            }
            // A declaration is a sort condition whose claim is `true`.
            Form::Dec { variables, declared } => {
                let typed = self.declaration(variables, declared)?;
                Ok(if positive { typed } else { Term::FALSE })
            }
            Form::Effect(effect, arguments) => self.effect(ast, effect, arguments, positive),
            Form::Comparison(name, left, right) => self.constraint(name, [left, right], positive),
            Form::Definition(left, right) => self.constraint("=", [left, right], positive),
            Form::Constraint { name, is_negated, arguments } => {
                self.constraint(name, arguments, positive != is_negated)
            }
            Form::Call("not", [inner]) if self.mode == Mode::Row => {
                Ok(!self.formula(inner, positive)?)
            }
            Form::Call("string", term @ [_]) if self.mode == Mode::Row => {
                self.constraint("string", term, positive)
            }
            Form::Call("prolog_call", [_]) => Err(Error::new(
                ast.span,
                "prolog_call/1 is not supported: setcert does not run Prolog",
            )),
            Form::Call(name, arguments) => self.call(ast, name, arguments, positive),
            Form::NoFormula => {
                Err(Error::new(ast.span, "expected a constraint or a call of a predicate"))
            }
        }
    }

    fn conjunction(&mut self, parts: &'a [Ast], positive: bool) -> Outcome<Term> {
        let mut kept = Vec::with_capacity(parts.len());
        if positive {
            for part in parts {
                kept.push(self.formula(part, true)?);
            }
        } else {
            let denial = self.one_fails(parts, &mut kept)?;
            kept.push(denial);
        }
        Ok(self.terms.and(&kept))
    }

    /// That one of the conjuncts fails. Declarations among them go to `kept`, however they are bracketed.
    fn one_fails(&mut self, parts: &'a [Ast], kept: &mut Vec<Term>) -> Outcome<Term> {
        let mut cases = Vec::with_capacity(parts.len());
        for part in parts {
            match self.language.form(part) {
                Form::And(inner) => cases.push(self.one_fails(inner, kept)?),
                Form::Same(inner) => cases.push(self.one_fails(std::slice::from_ref(inner), kept)?),
                Form::Dec { .. } => kept.push(self.formula(part, true)?),
                _ => cases.push(self.formula(part, false)?),
            }
        }
        Ok(self.terms.or(&cases))
    }

    fn join(&mut self, parts: &[Term], all: bool) -> Term {
        if all { self.terms.and(parts) } else { self.terms.or(parts) }
    }

    fn effect(
        &mut self,
        ast: &Ast,
        effect: Effect,
        arguments: &'a [Ast],
        positive: bool,
    ) -> Outcome<Term> {
        let mut parts = match (effect, arguments) {
            (Effect::Naf | Effect::Once, [goal]) => vec![self.formula(goal, true)?],
            _ => self.terms_of(arguments, &mut Conditions::default())?,
        };
        self.effect.get_or_insert(ast.span);
        if let (Some((name, _)), false) = (ast.as_call(), positive) {
            let message = format!("{name} has no logical meaning, so it cannot be negated");
            return Err(Error::new(ast.span, message));
        }
        // The place in the text keeps two like calls from being merged into one conjunct.
        parts.push(self.terms.int(u64::from(ast.span.file) << 32 | u64::from(ast.span.start)));
        Ok(self.terms.make(Op::Effect(effect), &parts))
    }
}
