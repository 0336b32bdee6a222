//! Applying a name, an indexed or qualified one, or a `lambda`. A script's own names come first.

use super::Scope;
use crate::Result;
use crate::expression::{Expr, Op, Origin};
use crate::reader::{Form, MAX_DIGITS};
use crate::scope::names::{Meaning, is_instance};
use crate::scope::operators::{indexed, is_indexed, is_operator, operator, respell};
use crate::sort::{NULL, SOME, Sort};
use crate::value::abstract_prefix;
use dashu_int::IBig;

/// How the operators of the theories that are out of scope start.
#[rustfmt::skip]
const OUT_OF_SCOPE: [&str; 13] = [
    "str.", "re.", "seq.", "bag", "table.", "bv", "fp", "sep", "to_real", "to_int", "is_int", "/",
    "concat",
];

impl Scope {
    pub(super) fn expect_known(&self, head: &Form) -> Result<()> {
        let Some(name) = head.as_symbol() else { return Ok(()) };
        let is_known = self.names.get(name).is_some()
            || is_operator(respell(name))
            || name == "nullable.some"
            || name.strip_prefix("is-").is_some_and(|it| self.names.get(it).is_some());
        match is_known {
            true => Ok(()),
            false if OUT_OF_SCOPE.iter().any(|it| name.starts_with(it)) => {
                Err(head.unsupported(name))
            }
            false => Err(head.error(format!("{head} is not declared, or not supported"))),
        }
    }

    pub fn application(&mut self, head: &Form, arguments: &[Expr]) -> Result<Expr> {
        let term = match head.as_call() {
            Some(("lambda", [parameters, body])) => self.beta(parameters, body, arguments)?,
            Some(("as", [name, sort])) => {
                let sort = self.names.sorts.read(sort)?;
                let term = self.qualified(name, &sort, arguments)?;
                term.map(|term| self.expect_sort(head, term, &sort)).transpose()?
            }
            Some(("_", [name, indices @ ..])) => match (respell(name.symbol()?), indices) {
                ("is", [constructor]) => self.tester(constructor.symbol()?, arguments),
                ("update", [selector]) => self.updated(selector.symbol()?, arguments),
                (name, _) if is_indexed(name) => {
                    let indices = indices.iter().map(Form::count).collect::<Result<Vec<_>>>()?;
                    indexed(&mut self.terms, name, &indices, arguments)
                }
                _ => return Err(head.unsupported(&name.to_string())),
            },
            _ => self.named(head, arguments)?,
        };
        term.ok_or_else(|| {
            let sorts = arguments.iter().take(8).map(|&it| self.terms[it].sort.to_string());
            let (count, sorts) = (arguments.len(), sorts.collect::<Vec<_>>().join(" "));
            let name = head.as_symbol().unwrap_or("this function");
            head.error(format!("{name} does not take {count} arguments of the sorts ({sorts})"))
        })
    }

    fn beta(&mut self, parameters: &Form, body: &Form, arguments: &[Expr]) -> Result<Option<Expr>> {
        let (mut names, mut sorts) = (Vec::new(), Vec::new());
        for form in parameters.list()? {
            let (name, sort) = form.binding()?;
            names.push(name);
            sorts.push(self.names.sorts.read(sort)?);
        }
        let bindings: Vec<_> = names.into_iter().zip(arguments.iter().copied()).collect();
        let fits = sorts == self.terms.sorts(arguments);
        fits.then(|| self.with(&bindings, |this| this.term(body))).transpose()
    }

    /// `(as name sort)`, applied.
    fn qualified(&mut self, head: &Form, sort: &Sort, arguments: &[Expr]) -> Result<Option<Expr>> {
        let name = head.symbol()?;
        let is_own = self.local(name).is_some() || self.names.get(name).is_some();
        let op = match (if is_own { "" } else { respell(name) }, sort, arguments) {
            ("set.empty", Sort::Set(_), []) => Op::Empty,
            ("set.universe", Sort::Set(_), []) => {
                return Ok(Some(self.terms.apply(Origin::Universe, &[], sort.clone())));
            }
            ("set.empty" | "set.universe", ..) => {
                return Err(head.error(format!("expected a sort of sets, found {sort}")));
            }
            ("nullable.null", _, []) if sort.nullable().is_some() => Op::Construct(NULL),
            ("const", Sort::Array(parts), &[usual]) if self.terms[usual].sort == parts[1] => {
                Op::ConstantArray
            }
            ("const", Sort::Set(_), &[usual]) if self.terms[usual].op == Op::Truth(false) => {
                return Ok(Some(self.terms.listed(&[], sort.clone())));
            }
            ("const", Sort::Set(_), _) => return Err(head.unsupported("the set of all values")),
            ("const", ..) => return Ok(None),
            (name, Sort::Declared(_), []) if name.starts_with('@') => {
                let number =
                    name.strip_prefix(&abstract_prefix(sort)).and_then(|it| it.parse().ok());
                let number = number.filter(|_| self.admits_abstract_values);
                Op::Abstract(number.ok_or_else(|| {
                    head.error(format!("{head} can only name a value of the model, in get-value"))
                })?)
            }
            _ => match self.names.get(name) {
                Some(Meaning::Constructor(general, at)) if is_instance(sort, general) => {
                    return Ok(self.constructed(sort, *at, arguments));
                }
                _ => return self.named(head, arguments),
            },
        };
        Ok(Some(self.terms.make(op, arguments, sort.clone())))
    }

    fn constructed(&mut self, sort: &Sort, at: usize, fields: &[Expr]) -> Option<Expr> {
        (sort.constructors()[at].fields == self.terms.sorts(fields))
            .then(|| self.terms.make(Op::Construct(at), fields, sort.clone()))
    }

    fn tester(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        let &[subject] = arguments else { return None };
        let at = self.terms[subject].sort.constructors().iter().position(|it| it.name == name)?;
        Some(self.terms.formula(Op::Is(at), arguments))
    }

    fn updated(&mut self, selector: &str, arguments: &[Expr]) -> Option<Expr> {
        let (Meaning::Selector(general, at, position), &[whole, new]) =
            (self.names.get(selector)?.clone(), arguments)
        else {
            return None;
        };
        let sort = Some(self.terms[whole].sort.clone()).filter(|it| is_instance(it, &general))?;
        let field = |it| if it == position { new } else { self.terms.field(whole, at, it) };
        let fields: Vec<Expr> = (0..sort.constructors()[at].fields.len()).map(field).collect();
        let changed = self.constructed(&sort, at, &fields)?;
        let fits = self.terms.formula(Op::Is(at), &[whole]);
        Some(self.terms.make(Op::Ite, &[fits, changed, whole], sort))
    }

    fn named(&mut self, head: &Form, arguments: &[Expr]) -> Result<Option<Expr>> {
        let name = head.symbol()?;
        if let (Some(local), []) = (self.local(name), arguments) {
            return Ok(Some(local));
        }
        let sorts = self.terms.sorts(arguments);
        Ok(match (self.names.get(name).cloned(), &sorts[..]) {
            (Some(Meaning::Term(term) | Meaning::Label(term)), _) => {
                sorts.is_empty().then_some(term)
            }
            (Some(Meaning::Function(function)), []) if !function.parameters.is_empty() => {
                return Err(head.unsupported(&format!("the function {head} as a value")));
            }
            (Some(Meaning::Function(function)), _) => (function.parameters == sorts).then(|| {
                let result = function.result.clone();
                self.terms.make(Op::Apply(function), arguments, result)
            }),
            (Some(Meaning::Macro(lambda)), _) => {
                let (parts, result) =
                    (&self.terms[lambda].arguments, self.terms[lambda].sort.clone());
                (self.terms.sorts(&parts[..parts.len() - 1]) == sorts)
                    .then(|| self.terms.make(Op::Call, &[&[lambda], arguments].concat(), result))
            }
            (Some(Meaning::Constructor(general, at)), _) => {
                let sort = self.names.constructed_sort(head, (&general, at), &sorts)?;
                self.constructed(&sort, at, arguments)
            }
            (Some(Meaning::Selector(general, at, position)), _) => {
                matches!(&sorts[..], [sort] if is_instance(sort, &general))
                    .then(|| self.terms.field(arguments[0], at, position))
            }
            (None, [inner]) if name == "nullable.some" => {
                let sort = self.names.sorts.nullable(inner.clone());
                self.constructed(&sort, SOME, arguments)
            }
            (None, []) if let Some(value) = negative_numeral(name) => {
                Some(self.terms.numeral(value))
            }
            (None, _) => {
                self.expect_known(head)?;
                match name.strip_prefix("is-") {
                    Some(constructor) => self.tester(constructor, arguments),
                    None => operator(&mut self.terms, respell(name), arguments),
                }
            }
        })
    }
}

/// The standard makes `-5` a symbol. cvc5 reads it as a number, and its users write it so.
fn negative_numeral(name: &str) -> Option<IBig> {
    let digits = name.strip_prefix('-').filter(|it| it.len() <= MAX_DIGITS)?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| name.parse().ok())?
}
