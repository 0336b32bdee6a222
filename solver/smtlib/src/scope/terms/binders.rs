//! The terms that bind variables or take a function.

use super::Scope;
use crate::Result;
use crate::expression::{Expr, Op};
use crate::reader::Form;
use crate::scope::names::Meaning;
use crate::scope::operators::{indexed, operator};
use crate::sort::{NULL, SOME, Sort};

impl Scope {
    /// Reads sorted variables, and then something in their scope.
    pub fn under<T>(
        &mut self,
        variables: &Form,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Vec<Expr>, T)> {
        let mut bindings = Vec::new();
        for form in variables.list()? {
            let (name, sort) = form.binding()?;
            bindings.push((name, self.terms.variable(self.names.sorts.read(sort)?)));
        }
        Ok((bindings.iter().map(|it| it.1).collect(), self.with(&bindings, read)?))
    }

    pub(super) fn quantifier(
        &mut self,
        is_all: bool,
        variables: &Form,
        body: &Form,
    ) -> Result<Expr> {
        let (variables, body) = self.under(variables, |it| it.term_of_sort(body, &Sort::Bool))?;
        let body = if is_all { body } else { self.terms.not(body) };
        let all = self.terms.binder(Op::Forall, &variables, body);
        Ok(if is_all { all } else { self.terms.not(all) })
    }

    pub(super) fn comprehension(
        &mut self,
        variables: &Form,
        test: &Form,
        element: &Form,
    ) -> Result<Expr> {
        let read = |it: &mut Self| Ok([it.term_of_sort(test, &Sort::Bool)?, it.term(element)?]);
        let (variables, parts) = self.under(variables, read)?;
        let sort = self.terms[parts[1]].sort.clone().set();
        Ok(self.terms.make(Op::Comprehension, &[&variables[..], &parts].concat(), sort))
    }

    fn set_and_element(&mut self, form: &Form) -> Result<(Expr, Sort)> {
        let set = self.term(form)?;
        let sort = &self.terms[set].sort;
        let element = sort.element().cloned();
        Ok((set, element.ok_or_else(|| form.error(format!("expected a set, found {sort}")))?))
    }

    pub(super) fn over_members(&mut self, name: &str, function: &Form, set: &Form) -> Result<Expr> {
        let (set, element) = self.set_and_element(set)?;
        let variable = self.terms.variable(element.clone());
        let body = self.application(function, &[variable])?;
        if name != "set.map" {
            self.expect_sort(function, body, &Sort::Bool)?;
        }
        let (terms, parts) = (&mut self.terms, [variable, body, set]);
        Ok(match name {
            "set.map" => terms.make(Op::Map, &parts, terms[body].sort.clone().set()),
            "set.filter" => terms.make(Op::Filter, &parts, element.set()),
            "set.all" => terms.formula(Op::All, &parts),
            _ => {
                let fails = terms.not(body);
                let none = terms.formula(Op::All, &[variable, fails, set]);
                terms.not(none)
            }
        })
    }

    /// `set.fold`, or with columns to group by, `rel.aggr`.
    pub(super) fn fold(
        &mut self,
        function: &Form,
        start: &Form,
        set_form: &Form,
        columns: Option<&[usize]>,
    ) -> Result<Expr> {
        let ((set, element), start) = (self.set_and_element(set_form)?, self.term(start)?);
        let result = self.terms[start].sort.clone();
        let key = (function.to_string(), element.clone(), result.clone());
        let new = || [&element, &result].map(|sort| self.terms.variable(sort.clone()));
        let variables = *self.fold_variables.entry(key).or_insert_with(new);
        let body = self.application(function, &variables)?;
        let body = self.expect_sort(function, body, &result)?;
        let step = self.terms.binder(Op::Lambda, &variables, body);
        if !self.terms[step].free.is_empty() {
            return Err(
                function.unsupported("a fold whose function has a variable from outside it")
            );
        }
        let Some(columns) = columns else {
            return Ok(self.terms.make(Op::Fold, &[step, start, set], result));
        };
        let classes = indexed(&mut self.terms, "rel.group", columns, &[set])
            .ok_or_else(|| set_form.error("expected a relation that has these columns"))?;
        let class = self.terms.variable(element.set());
        let folded = self.terms.make(Op::Fold, &[step, start, class], result.clone());
        Ok(self.terms.make(Op::Map, &[class, folded, classes], result.set()))
    }

    pub(super) fn lifted(&mut self, function: &Form, operands: &[Form]) -> Result<Expr> {
        let (mut tests, mut values) = (vec![self.terms.truth(true)], Vec::new());
        for form in operands {
            let operand = self.term(form)?;
            let value = operator(&mut self.terms, "nullable.val", &[operand]);
            values.push(value.ok_or_else(|| form.error("expected a term of a Nullable sort"))?);
            tests.push(self.terms.formula(Op::Is(SOME), &[operand]));
        }
        let result = self.application(function, &values)?;
        let sort = self.names.sorts.nullable(self.terms[result].sort.clone());
        let parts = [
            self.terms.formula(Op::And, &tests),
            self.terms.make(Op::Construct(SOME), &[result], sort.clone()),
            self.terms.make(Op::Construct(NULL), &[], sort.clone()),
        ];
        Ok(self.terms.make(Op::Ite, &parts, sort))
    }

    /// A `match`.
    pub(super) fn cases(&mut self, subject_form: &Form, cases: &Form) -> Result<Expr> {
        let subject = self.term(subject_form)?;
        let sort = self.terms[subject].sort.clone();
        let (constructors, mut read) = (sort.constructors(), Vec::<(Option<usize>, Expr)>::new());
        for case in cases.list()? {
            let [pattern, body] = case.list()? else {
                return Err(case.error("expected a pattern and a term"));
            };
            let (head, fields) = pattern.head_and_rest()?;
            let name = head.symbol()?;
            let position = constructors.iter().position(|it| it.name == name);
            let is_other = matches!(self.names.get(name), Some(Meaning::Constructor(..)));
            let bindings = match position {
                Some(at) if constructors[at].fields.len() == fields.len() => {
                    let bind = |(field, name): (usize, _)| {
                        Ok((Form::symbol(name)?, self.terms.field(subject, at, field)))
                    };
                    fields.iter().enumerate().map(bind).collect::<Result<_>>()?
                }
                None if fields.is_empty() && !is_other => vec![(name, subject)],
                _ => return Err(pattern.error(format!("this is no pattern for the sort {sort}"))),
            };
            let term = self.with(&bindings, |this| this.term(body))?;
            let first = read.first().map_or(term, |it| it.1);
            read.push((position, self.expect_sort(body, term, &self.terms[first].sort)?));
        }
        let is_covered = |at| read.iter().any(|it| it.0.is_none_or(|it| it == at));
        if let Some(missing) = (0..constructors.len()).find(|&at| !is_covered(at)) {
            return Err(cases.error(format!("there is no case for {}", constructors[missing].name)));
        }
        let last = read.pop().ok_or_else(|| cases.error("expected a case"))?.1;
        Ok(read.into_iter().rfold(last, |otherwise, (position, term)| {
            let Some(at) = position else { return term };
            let fits = self.terms.formula(Op::Is(at), &[subject]);
            self.terms.make(Op::Ite, &[fits, term, otherwise], self.terms[term].sort.clone())
        }))
    }
}
