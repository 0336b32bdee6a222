//! The part of an invariant that a counterexample breaks.

use setcert_analysis::build::{self, call, conjuncts, not};
use setcert_analysis::scopes::free_variables;
use setcert_analysis::words::{equations, located};
use setcert_certificate::syntax::{Ast, Document, Span};
use setcert_certify::{Asker, Values};

/// How many calls deep the search follows a broken part into its predicate.
const MAX_CALLS: usize = 8;

pub struct Breach {
    /// The first conjunct that cannot hold together with those before it.
    pub part: Span,
    /// The local variables that the part mentions, and for a `foreach` an element at which it fails.
    pub locals: Values,
}

impl Breach {
    pub fn text(&self, document: &Document) -> String {
        let joint = if self.locals.is_empty() { "" } else { ", where " };
        format!("broken at {}{joint}{}", located(document, self.part), equations(&self.locals))
    }

    /// For a predicate that is false of these values. There is none unless it has just one clause.
    pub fn find(name: &str, values: &[Ast], asker: &Asker) -> Option<Breach> {
        Search(asker).in_predicate(name, values, MAX_CALLS)
    }
}

struct Search<'a>(&'a Asker<'a>);

impl Search<'_> {
    fn in_predicate(&self, name: &str, values: &[Ast], calls_left: usize) -> Option<Breach> {
        let (head, Some(body)) = self.0.program.only_clause((name, values.len()))? else {
            return None;
        };
        let matches =
            head.iter().zip(values).map(|(part, value)| call("=", [part.clone(), value.clone()]));
        let (mut assumed, mut parts): (Vec<Ast>, _) = (matches.collect(), Vec::new());
        flatten(body, &mut parts);
        let mut known = self.model(assumed.clone())??;
        for part in parts {
            assumed.push(part.clone());
            match self.model(assumed.clone())? {
                Some(model) => known = model,
                None => {
                    assumed.pop();
                    if let Some(inner) = self.in_call(part, &known, calls_left) {
                        return Some(inner);
                    }
                    let mut locals = self.element(part, assumed, &known).unwrap_or(known);
                    locals.retain(|(name, _)| {
                        mentions(part, name)
                            && !head.iter().any(|it| it.as_variable() == Some(name))
                    });
                    return Some(Breach { part: part.span, locals });
                }
            }
        }
        None
    }

    fn in_call(&self, part: &Ast, known: &Values, calls_left: usize) -> Option<Breach> {
        let (name, arguments) = part.as_call()?;
        let value = |argument: &Ast| match argument.as_variable() {
            Some(variable) => build::value(&known.iter().find(|it| it.0 == variable)?.1),
            None => None,
        };
        let values: Vec<Ast> = arguments.iter().map(value).collect::<Option<_>>()?;
        let breach = self.in_predicate(name, &values, calls_left.checked_sub(1)?)?;
        let is_library = self.0.program.document.is_library(breach.part);
        (!is_library).then_some(breach)
    }

    /// Values, with those of the control terms, at which the body of a `foreach` is false.
    fn element(&self, part: &Ast, mut assumed: Vec<Ast>, known: &Values) -> Option<Values> {
        let (mut body, mut bound) = (part.clone(), Vec::new());
        let mut parameters: &[Ast] = &[];
        let mut current = part;
        while let Some(("foreach", arguments @ ([_, _] | [_, _, _, _]))) = current.as_call() {
            assumed.extend(arguments[0].one_or_many().iter().cloned());
            for binder in arguments[0].one_or_many() {
                binder.as_call()?.1.first()?.walk(&mut |it| bound.extend(it.as_variable()));
            }
            if let [_, names, inner, section] = arguments {
                (parameters, body) =
                    (names.one_or_many(), build::all(vec![section.clone(), inner.clone()]));
                assumed.push(not(parameters, body.clone()));
                // Where the section has results, they are worth showing too.
                let with_results = [&assumed[..], std::slice::from_ref(section)].concat();
                if self.model(with_results.clone()).flatten().is_some() {
                    assumed = with_results;
                }
                break;
            }
            (current, body) = (&arguments[1], arguments[1].clone());
        }
        let is_known = |name: &str| known.iter().any(|it| it.0 == name);
        // A shared variable that has no value yet makes the elements fail together, not each.
        let shares = free_variables(part).iter().any(|name| !is_known(name));
        if bound.is_empty() || shares || bound.iter().any(|name| is_known(name)) {
            return None;
        }
        assumed.push(not(parameters, body));
        self.model(assumed)?
    }

    fn model(&self, parts: Vec<Ast>) -> Option<Option<Values>> {
        self.0.model(parts)
    }
}

fn flatten<'a>(formula: &'a Ast, parts: &mut Vec<&'a Ast>) {
    for part in conjuncts(formula) {
        match part.as_call() {
            Some(("let", [_, section, body])) => {
                flatten(section, parts);
                flatten(body, parts);
            }
            _ => parts.push(part),
        }
    }
}

fn mentions(ast: &Ast, name: &str) -> bool {
    let mut found = false;
    ast.walk(&mut |part| found |= part.as_variable() == Some(name));
    found
}
