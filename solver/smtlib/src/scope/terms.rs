//! Reading a term.

mod application;
mod binders;

use super::names::{Meaning, Names};
use super::operators::respell;
use super::sorts::MAX_SORT_SIZE;
use crate::Result;
use crate::expression::{Expr, Expressions, Op};
use crate::reader::{ALPHABET, Form, Kind, unescape};
use crate::sort::Sort;
use rustc_hash::FxHashMap;

const MAX_DEPTH: u32 = 40_000;

#[derive(Default)]
pub struct Scope {
    pub terms: Expressions,
    pub names: Names,
    /// Whether the values of a model may be named, as in `get-value`.
    pub admits_abstract_values: bool,
    locals: FxHashMap<String, Vec<Expr>>,
    /// The variables of the function of a fold, by its text and their sorts. Folds with the same
    /// text must be the same term, since equal sets give equal results.
    fold_variables: FxHashMap<(String, Sort, Sort), [Expr; 2]>,
}

impl Scope {
    pub fn term_of_sort(&mut self, form: &Form, sort: &Sort) -> Result<Expr> {
        let term = self.term(form)?;
        self.expect_sort(form, term, sort)
    }

    pub fn expect_sort(&self, form: &Form, term: Expr, sort: &Sort) -> Result<Expr> {
        match &self.terms[term].sort {
            found if found == sort => Ok(term),
            found => Err(form.error(format!("expected the sort {sort}, found {found}"))),
        }
    }

    /// Reads with these names for terms.
    fn with<T>(&mut self, bindings: &[(&str, Expr)], read: impl FnOnce(&mut Self) -> T) -> T {
        for &(name, term) in bindings {
            self.locals.entry(name.into()).or_default().push(term);
        }
        let result = read(self);
        for (name, _) in bindings {
            self.locals.get_mut(*name).and_then(Vec::pop);
        }
        result
    }

    /// After reading was stopped from outside.
    pub fn leave_all(&mut self) {
        self.locals.clear();
        self.admits_abstract_values = false;
    }

    fn local(&self, name: &str) -> Option<Expr> {
        self.locals.get(name)?.last().copied()
    }

    pub fn term(&mut self, form: &Form) -> Result<Expr> {
        let term = match &form.kind {
            Kind::Numeral(value) => self.terms.numeral(value.clone()),
            Kind::Text(text) if text.chars().any(|letter| u32::from(letter) >= ALPHABET) => {
                return Err(form.error("this string has a character that SMT-LIB's alphabet lacks"));
            }
            Kind::Text(text) => self.terms.make(Op::Text(unescape(text).into()), &[], Sort::String),
            Kind::OtherLiteral(text) => {
                return Err(form.unsupported(&format!("the literal {text}")));
            }
            Kind::Symbol(_) | Kind::Keyword(_) => self.application(form, &[])?,
            Kind::List(items) => self.compound(form, items)?,
        };
        let node = &self.terms[term];
        if node.depth > MAX_DEPTH || node.sort.size() > MAX_SORT_SIZE {
            return Err(form.error("this expands to a term that is too deep or too large"));
        }
        Ok(term)
    }

    fn terms_of(&mut self, forms: &[Form]) -> Result<Vec<Expr>> {
        forms.iter().map(|it| self.term(it)).collect()
    }

    fn compound(&mut self, form: &Form, items: &[Form]) -> Result<Expr> {
        let (head, rest) = items.split_first().ok_or_else(|| form.error("expected a term"))?;
        let name = head.as_symbol().unwrap_or("");
        let built_in = if self.names.get(name).is_some() { "" } else { respell(name) };
        match (name, built_in, rest) {
            ("let", _, [bindings, body]) => {
                let mut values = Vec::new();
                for binding in bindings.list()? {
                    let (name, value) = binding.binding()?;
                    values.push((name, self.term(value)?));
                }
                self.with(&values, |this| this.term(body))
            }
            ("!", _, [body, attributes @ ..]) => {
                let term = self.term(body)?;
                if let (Some(name), []) = (Form::label(attributes), &self.terms[term].free[..]) {
                    self.names.declare(name, Meaning::Label(term))?;
                }
                Ok(term)
            }
            ("as" | "_", _, [_, ..]) => self.application(form, &[]),
            ("forall" | "exists", _, [variables, body]) => {
                self.quantifier(name == "forall", variables, body)
            }
            ("match", _, [subject, cases]) => self.cases(subject, cases),
            (_, "set.comprehension", [variables, condition, element]) => {
                self.comprehension(variables, condition, element)
            }
            (_, "set.filter" | "set.map" | "set.all" | "set.some", [function, set]) => {
                self.over_members(built_in, function, set)
            }
            (_, "set.fold", [function, start, set]) => self.fold(function, start, set, None),
            (_, "rel.aggr", [function, start, set]) => self.fold(function, start, set, Some(&[])),
            (_, "nullable.lift", [function, operands @ ..]) => self.lifted(function, operands),
            (_, "@", [function, operands @ ..]) => {
                let arguments = self.terms_of(operands)?;
                self.application(function, &arguments)
            }
            (_, "lambda", _) => Err(head.unsupported("lambda in this place")),
            _ if let (Some(("_", [name, indices @ ..])), [function, start, set]) =
                (head.as_call(), rest)
                && name.as_symbol() == Some("rel.aggr") =>
            {
                let indices = indices.iter().map(Form::count).collect::<Result<Vec<_>>>()?;
                self.fold(function, start, set, Some(&indices))
            }
            _ => {
                // An operator that is out of scope is named before its operands are.
                self.expect_known(head)?;
                let arguments = self.terms_of(rest)?;
                self.application(head, &arguments)
            }
        }
    }
}
