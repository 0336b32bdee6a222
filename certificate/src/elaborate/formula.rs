//! Connectives. `neg` is pushed inward here, so that it keeps sort conditions.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Effect, Op, Term};
use crate::syntax::{Ast, Error, Kind};

impl<'a> Elaborator<'a> {
    /// The meaning of `ast` if `positive`, and otherwise that of `neg(ast)`.
    pub(super) fn formula(&mut self, ast: &'a Ast, positive: bool) -> Outcome<Term> {
        let (name, arguments) = match &ast.kind {
            Kind::And(parts) => return self.conjunction(parts, positive),
            Kind::Or(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.formula(part, positive))
                    .collect::<Outcome<Vec<_>>>()?;
                return Ok(self.join(&parts, !positive));
            }
            Kind::Compound(name, arguments) => (name.as_str(), &arguments[..]),
            _ => {
                return Err(Error::new(ast.span, "expected a constraint or a call of a predicate"));
            }
        };
        match (name, arguments) {
            ("true" | "noirules" | "groundsol", []) | ("mode" | "int_solver" | "labeling", [_]) => {
                Ok(Term::FALSE.negated_if(positive))
            }
            ("false", []) => Ok(Term::TRUE.negated_if(positive)),
            ("neg", [inner]) => self.formula(inner, !positive),
            ("not", [inner]) if self.mode == Mode::Row => Ok(!self.formula(inner, positive)?),
            ("delay", [inner, _]) | ("call" | "solve", [inner]) => self.formula(inner, positive),
            ("implies" | "nimplies", [premise, conclusion]) => {
                let implies = positive == (name == "implies");
                let parts = [self.formula(premise, !implies)?, self.formula(conclusion, implies)?];
                Ok(self.join(&parts, !implies))
            }
            ("let", [variables, section, body]) => {
                let outer = self.locals.len();
                self.declare(variables)?;
                let parts = [self.formula(section, true)?, self.formula(body, positive)?];
                let (variables, body) = (self.leave(outer), self.terms.and(&parts));
                Ok(self.terms.exists(&variables, body))
            }
            ("foreach" | "exists", [_, _] | [_, _, _, _]) | ("forall", [_, _]) => {
                self.quantifier(name != "exists", arguments, positive)
            }
            ("nforeach" | "nexists", [_, _] | [_, _, _, _]) => {
                self.quantifier(name == "nforeach", arguments, !positive)
            }
            // A declaration is a sort condition whose claim is `true`.
            ("dec", [variables, declared]) if self.types => {
                let typed = self.declaration(variables, declared)?;
                Ok(if positive { typed } else { Term::FALSE })
            }
            ("dec", [variables, _]) => {
                self.term(variables, &mut Conditions::default())?;
                Ok(Term::FALSE.negated_if(positive))
            }
            ("prolog_call", [_]) => Err(Error::new(
                ast.span,
                "prolog_call/1 is not supported: setcert does not run Prolog",
            )),
            _ => match self.effect(ast, name, arguments)? {
                Some(_) if !positive => Err(Error::new(
                    ast.span,
                    format!("{name} has no logical meaning, so it cannot be negated"),
                )),
                Some(effect) => Ok(effect),
                None => match self.constraint(name, arguments, positive)? {
                    Some(constraint) => Ok(constraint),
                    None => self.call(ast, name, arguments, positive),
                },
            },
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
            match (&part.kind, part.as_call()) {
                (Kind::And(inner), _) => cases.push(self.one_fails(inner, kept)?),
                (_, Some(("delay", [inner, _]) | ("call" | "solve", [inner]))) => {
                    cases.push(self.one_fails(std::slice::from_ref(inner), kept)?)
                }
                (_, Some(("dec", [_, _]))) => kept.push(self.formula(part, true)?),
                _ => cases.push(self.formula(part, false)?),
            }
        }
        Ok(self.terms.or(&cases))
    }

    fn join(&mut self, parts: &[Term], all: bool) -> Term {
        if all { self.terms.and(parts) } else { self.terms.or(parts) }
    }

    fn effect(&mut self, ast: &Ast, name: &str, arguments: &'a [Ast]) -> Outcome<Option<Term>> {
        let ignored = &mut Conditions::default();
        let (effect, parts) = match (name, arguments) {
            ("naf", [goal]) => (Effect::Naf, vec![self.formula(goal, true)?]),
            ("!", [goal]) => (Effect::Once, vec![self.formula(goal, true)?]),
            ("write", [term]) => (Effect::Write, vec![self.term(term, ignored)?]),
            ("var", [term]) => (Effect::IsVar, vec![self.term(term, ignored)?]),
            ("nonvar", [term]) => (Effect::IsNonvar, vec![self.term(term, ignored)?]),
            ("nl", []) => (Effect::Newline, Vec::new()),
            _ => return Ok(None),
        };
        self.effect.get_or_insert(ast.span);
        // The place in the text keeps two like calls from being merged into one conjunct.
        let place = self.terms.int(u64::from(ast.span.file) << 32 | u64::from(ast.span.start));
        Ok(Some(self.terms.make(Op::Effect(effect), &[&parts[..], &[place]].concat())))
    }
}
