//! The names that a script has declared, and reading sorts and terms with them.

use crate::Result;
use crate::expression::{Expr, Expressions, Function, Op, Origin};
use crate::reader::{ALPHABET, Form, Kind, MAX_DIGITS, unescape};
use crate::signature::{MAX_DISTINCT, is_operator};
use crate::sort::Sort;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Limits on what definitions may expand to.
const MAX_DEPTH: u32 = 40_000;
const MAX_EXPRESSIONS: usize = 3_000_000;
const MAX_SORT_SIZE: usize = 1_000;
const MAX_SORT_EXPANSIONS: usize = 100_000;

const SORTS: [&str; 7] = ["Bool", "Int", "String", "Set", "Tuple", "UnitTuple", "Relation"];
/// What is read as syntax at the head of a list, even between bars.
#[rustfmt::skip]
const SPECIAL_FORMS: [&str; 13] = [
    "!", "_", "as", "let", "lambda", "match", "forall", "exists", "set.comprehension", "set.filter",
    "set.map", "set.all", "set.some",
];

pub enum Meaning {
    Function(Rc<Function>),
    /// A `define-fun` with parameters. Its body is read again for each new list of arguments.
    Macro {
        parameters: Vec<(String, Sort)>,
        body: Form,
    },
    Term(Expr),
    DeclaredSort {
        arity: usize,
    },
    DefinedSort {
        parameters: Vec<String>,
        body: Form,
    },
}

impl Meaning {
    fn is_sort(&self) -> bool {
        matches!(self, Meaning::DeclaredSort { .. } | Meaning::DefinedSort { .. })
    }

    fn takes_arguments(&self) -> bool {
        matches!(self, Meaning::Function(it) if !it.parameters.is_empty())
            || matches!(self, Meaning::Macro { .. })
    }
}

#[derive(Default)]
pub struct Scope {
    pub expressions: Expressions,
    /// By whether it is a sort, and its name.
    meanings: FxHashMap<(bool, String), Rc<Meaning>>,
    pub declared: Vec<(String, Rc<Meaning>)>,
    locals: FxHashMap<String, Vec<Expr>>,
    expansions: FxHashMap<(String, Vec<Expr>), Expr>,
    sort_expansions: FxHashMap<(String, Vec<Sort>), Sort>,
    /// Until then a script may declare `tuple`. Later, that would change what its definitions mean.
    has_built_tuples: bool,
    nesting: u32,
}

impl Scope {
    pub fn declare(&mut self, name: &Form, meaning: Meaning) -> Result<()> {
        let (key, meaning) = ((meaning.is_sort(), name.symbol()?.to_string()), Rc::new(meaning));
        let is_built_in = match (key.0, key.1.as_str()) {
            (true, name) => SORTS.contains(&name),
            (false, "tuple") => self.has_built_tuples,
            (false, "set.empty" | "set.universe") => true,
            (false, name) => {
                is_operator(name) || meaning.takes_arguments() && SPECIAL_FORMS.contains(&name)
            }
        };
        if is_built_in {
            return Err(name.error(format!("{name} is built in, and cannot be declared")));
        } else if self.meanings.contains_key(&key) {
            return Err(name.error(format!("{name} is declared already")));
        }
        self.declared.push((key.1.clone(), meaning.clone()));
        self.meanings.insert(key, meaning);
        Ok(())
    }

    pub fn forget_from(&mut self, count: usize) {
        for (name, meaning) in self.declared.drain(count..) {
            self.meanings.remove(&(meaning.is_sort(), name));
            self.expansions.clear();
            self.sort_expansions.clear();
        }
    }

    fn nested<T>(&mut self, form: &Form, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= MAX_DEPTH || self.expressions.len() > MAX_EXPRESSIONS {
            return Err(form.error("this expands to a term that is too deep or too large"));
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    pub fn sort(&mut self, form: &Form, parameters: &[(&str, Sort)]) -> Result<Sort> {
        let (name, arguments) = form.as_call().map_or_else(|| Ok((form.symbol()?, &[][..])), Ok)?;
        if let ("_", [name, ..]) = (name, arguments) {
            return Err(form.unsupported(&format!("the sort {name}")));
        }
        let read = |this: &mut Self| arguments.iter().map(|it| this.sort(it, parameters)).collect();
        let arguments: Vec<Sort> = self.nested(form, read)?;
        let parameter = parameters.iter().find(|parameter| parameter.0 == name);
        let meaning = self.meanings.get(&(true, name.into())).cloned();
        let sort = match (name, &arguments[..], parameter, meaning.as_deref()) {
            (_, [], Some((_, sort)), _) => sort.clone(),
            (_, _, _, Some(&Meaning::DeclaredSort { arity })) if arity == arguments.len() => {
                Sort::declared(name, &arguments)
            }
            (_, _, _, Some(Meaning::DefinedSort { parameters, body }))
                if parameters.len() == arguments.len() =>
            {
                self.defined_sort(form, (name.into(), arguments), parameters, body)?
            }
            ("Bool", [], ..) => Sort::Bool,
            ("Int", [], ..) => Sort::Int,
            ("String", [], ..) => Sort::String,
            ("Set", [element], ..) => element.clone().set(),
            ("Tuple", ..) | ("UnitTuple", [], ..) => Sort::Tuple(arguments.into()),
            ("Relation", ..) => Sort::relation(&arguments),
            ("Bool" | "Int" | "String" | "Set", ..) | (.., Some(_)) => {
                return Err(form.error(format!(
                    "the sort {name} does not take {} arguments",
                    arguments.len()
                )));
            }
            _ => {
                return Err(
                    form.error(format!("the sort {name} is not declared, or not supported"))
                );
            }
        };
        if sort.size() > MAX_SORT_SIZE {
            Err(form.error("this sort is too large"))
        } else {
            Ok(sort)
        }
    }

    fn defined_sort(
        &mut self,
        form: &Form,
        key: (String, Vec<Sort>),
        parameters: &[String],
        body: &Form,
    ) -> Result<Sort> {
        if let Some(known) = self.sort_expansions.get(&key) {
            return Ok(known.clone());
        } else if self.sort_expansions.len() >= MAX_SORT_EXPANSIONS {
            return Err(form
                .error(format!("defined sorts are expanded in over {MAX_SORT_EXPANSIONS} ways")));
        }
        let bindings: Vec<_> = parameters.iter().map(String::as_str).zip(key.1.clone()).collect();
        let sort = self.nested(form, |this| this.sort(body, &bindings))?;
        self.sort_expansions.insert(key, sort.clone());
        Ok(sort)
    }

    pub fn parameters(&mut self, form: &Form) -> Result<Vec<(String, Sort)>> {
        let parameter = |form: &Form| {
            let (name, sort) = form.binding()?;
            Ok((name.to_string(), self.sort(sort, &[])?))
        };
        form.list()?.iter().map(parameter).collect()
    }

    pub fn term_of_sort(&mut self, form: &Form, sort: &Sort) -> Result<Expr> {
        let term = self.term(form)?;
        self.expect_sort(form, term, sort)
    }

    pub fn expect_sort(&self, form: &Form, term: Expr, sort: &Sort) -> Result<Expr> {
        match &self.expressions[term].sort {
            found if found == sort => Ok(term),
            found => Err(form.error(format!("expected the sort {sort}, found {found}"))),
        }
    }

    /// Reads `body` with these names for terms.
    pub fn term_with(&mut self, bindings: &[(&str, Expr)], body: &Form) -> Result<Expr> {
        for &(name, term) in bindings {
            self.locals.entry(name.into()).or_default().push(term);
        }
        let result = self.term(body);
        for (name, _) in bindings {
            self.locals.get_mut(*name).and_then(Vec::pop);
        }
        result
    }

    pub fn term(&mut self, form: &Form) -> Result<Expr> {
        let term = self.nested(form, |this| match &form.kind {
            Kind::Numeral(value) => Ok(this.expressions.numeral(value.clone())),
            Kind::Text(text) if text.chars().any(|letter| u32::from(letter) >= ALPHABET) => {
                Err(form.error("this string has a character that SMT-LIB's alphabet lacks"))
            }
            Kind::Text(text) => {
                Ok(this.expressions.make(Op::Text(unescape(text)), &[], Sort::String))
            }
            Kind::OtherLiteral(text) => Err(form.unsupported(&format!("the literal {text}"))),
            Kind::Symbol(_) => this.application(form, &[]),
            Kind::List(items) => this.compound(form, items),
        })?;
        let node = &self.expressions[term];
        if node.depth > MAX_DEPTH || node.sort.size() > MAX_SORT_SIZE {
            return Err(form.error("this expands to a term that is too deep or too large"));
        }
        Ok(term)
    }

    fn compound(&mut self, form: &Form, items: &[Form]) -> Result<Expr> {
        let (head, rest) = items.split_first().ok_or_else(|| form.error("expected a term"))?;
        match (head.as_symbol().unwrap_or(""), rest) {
            ("let", [bindings, body]) => {
                let mut values = Vec::new();
                for binding in bindings.list()? {
                    let (name, value) = binding.binding()?;
                    values.push((name, self.term(value)?));
                }
                self.term_with(&values, body)
            }
            ("!", [body, attributes @ ..]) => {
                let term = self.term(body)?;
                let named =
                    attributes.windows(2).find(|pair| pair[0].as_symbol() == Some(":named"));
                if let (Some([_, name]), []) = (named, &self.expressions[term].free[..]) {
                    self.declare(name, Meaning::Term(term))?;
                }
                Ok(term)
            }
            ("as", [name, sort]) => {
                let sort = self.sort(sort, &[])?;
                match name.symbol()? {
                    "set.empty" | "set.universe" if sort.element().is_none() => {
                        Err(form.error(format!("expected a sort of sets, found {sort}")))
                    }
                    "set.empty" => Ok(self.expressions.make(Op::Empty, &[], sort)),
                    "set.universe" => Ok(self.expressions.apply(Origin::Universe, &[], sort)),
                    _ => self.term_of_sort(name, &sort),
                }
            }
            ("set.filter", [function, set]) => self.over_members(Op::Filter, function, set),
            ("set.map", [function, set]) => self.over_members(Op::Map, function, set),
            ("set.all", [function, set]) => self.over_members(Op::All, function, set),
            ("set.some", [function, set]) => self.over_members(Op::Some, function, set),
            ("_", [name, ..]) => Err(form.unsupported(&name.to_string())),
            ("distinct", _) if rest.len() > MAX_DISTINCT => {
                Err(head.unsupported(&format!("distinct on over {MAX_DISTINCT} terms")))
            }
            (name @ ("forall" | "exists" | "match" | "lambda" | "set.comprehension"), _) => {
                Err(head.unsupported(name))
            }
            (name, _) if !name.is_empty() && !self.is_known(name) => self.application(head, &[]),
            _ => {
                let arguments = rest.iter().map(|it| self.term(it)).collect::<Result<Vec<_>>>()?;
                self.application(head, &arguments)
            }
        }
    }

    fn is_known(&self, name: &str) -> bool {
        is_operator(name) || self.meanings.contains_key(&(false, name.into()))
    }

    fn over_members(&mut self, op: Op, function: &Form, set_form: &Form) -> Result<Expr> {
        let set = self.term(set_form)?;
        let sort = self.expressions[set].sort.clone();
        let element = sort
            .element()
            .ok_or_else(|| set_form.error(format!("expected a set, found {sort}")))?;
        let variable = self.expressions.variable(element.clone());
        let body = self.application(function, &[variable])?;
        if op != Op::Map {
            self.expect_sort(function, body, &Sort::Bool)?;
        }
        let sort = match op {
            Op::Map => self.expressions[body].sort.clone().set(),
            Op::Filter => sort,
            _ => Sort::Bool,
        };
        Ok(self.expressions.make(op, &[variable, body, set], sort))
    }

    fn application(&mut self, head: &Form, arguments: &[Expr]) -> Result<Expr> {
        let sorts = self.expressions.sorts(arguments);
        let term = match head.as_call() {
            Some(("lambda", [parameters, body])) => {
                let parameters = self.parameters(parameters)?;
                bind(&parameters, arguments, &sorts)
                    .map(|it| self.term_with(&it, body))
                    .transpose()?
            }
            Some(("_", [name, index])) if name.as_symbol() == Some("tuple.select") => {
                let index = index.count()?;
                let field = sorts
                    .first()
                    .and_then(|it| it.fields()?.get(index))
                    .filter(|_| sorts.len() == 1);
                field
                    .map(|field| self.expressions.make(Op::Select(index), arguments, field.clone()))
            }
            Some(("as", [name, sort])) => {
                let (sort, term) = (self.sort(sort, &[])?, self.application(name, arguments)?);
                Some(self.expect_sort(head, term, &sort)?)
            }
            Some(("_", [name, ..])) => return Err(head.unsupported(&name.to_string())),
            _ => self.named(head, arguments, &sorts)?,
        };
        term.ok_or_else(|| {
            let sorts: Vec<String> = sorts.iter().take(8).map(Sort::to_string).collect();
            let name = head.as_symbol().unwrap_or("this function");
            head.error(format!(
                "{name} does not take {} arguments of the sorts ({})",
                arguments.len(),
                sorts.join(" ")
            ))
        })
    }

    fn named(&mut self, head: &Form, arguments: &[Expr], sorts: &[Sort]) -> Result<Option<Expr>> {
        let name = head.symbol()?;
        if let (Some(&local), []) = (self.locals.get(name).and_then(|it| it.last()), arguments) {
            return Ok(Some(local));
        }
        Ok(match self.meanings.get(&(false, name.into())).cloned().as_deref() {
            Some(Meaning::Term(term)) => arguments.is_empty().then_some(*term),
            Some(Meaning::Function(function)) => (function.parameters == sorts).then(|| {
                self.expressions.make(
                    Op::Apply(function.clone()),
                    arguments,
                    function.result.clone(),
                )
            }),
            Some(Meaning::Macro { parameters, body }) => {
                let Some(bindings) = bind(parameters, arguments, sorts) else { return Ok(None) };
                let key = (name.to_string(), arguments.to_vec());
                if !self.expansions.contains_key(&key) {
                    let outer = std::mem::take(&mut self.locals);
                    let expansion = self.term_with(&bindings, body);
                    self.locals = outer;
                    self.expansions.insert(key.clone(), expansion?);
                }
                Some(self.expansions[&key])
            }
            _ if is_operator(name) => {
                self.has_built_tuples |= name == "tuple";
                self.expressions.operator(name, arguments)
            }
            _ if let Some(value) = negative_numeral(name) => {
                arguments.is_empty().then(|| self.expressions.numeral(value))
            }
            _ => return Err(head.error(format!("{head} is not declared, or not supported"))),
        })
    }
}

/// The standard makes `-5` a symbol. cvc5 reads it as a number, and its users write it so.
fn negative_numeral(name: &str) -> Option<IBig> {
    let digits = name.strip_prefix('-').filter(|it| it.len() <= MAX_DIGITS)?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| name.parse().ok())?
}

fn bind<'a>(
    parameters: &'a [(String, Sort)],
    arguments: &[Expr],
    sorts: &[Sort],
) -> Option<Vec<(&'a str, Expr)>> {
    let names = parameters.iter().map(|parameter| parameter.0.as_str());
    parameters
        .iter()
        .map(|it| &it.1)
        .eq(sorts)
        .then(|| names.zip(arguments.iter().copied()).collect())
}
