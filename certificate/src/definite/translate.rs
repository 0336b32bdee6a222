//! From syntax trees to a definite program. Whatever is more than that is refused.

use super::{CONS, Clause, Definite, Literal, NIL, Node, Symbol, Term};
use crate::program::{Program, Signature};
use crate::syntax::{Ast, Error, Kind, MAX_DEPTH, Span, quote_atom, quote_string};
use hashbrown::{HashMap, HashSet};

impl Definite {
    /// The result depends only on the goal and on the clauses that it reaches.
    pub fn new<'a>(goal: &'a Ast, program: &'a Program<'a>) -> Result<Definite, Error> {
        let (result, pending, called, numbers) = Default::default();
        let mut translator = Translator { program, result, pending, called, numbers, variables: 0 };
        translator.goal(goal)?;
        while let Some(signature) = translator.pending.pop() {
            for (position, arguments, body) in program.clauses(signature) {
                translator.result.reached.push(position);
                translator.clause(signature.0, arguments, body)?;
            }
        }
        translator.result.reached.sort_unstable();
        translator.result.refuse_recursion_through_negation()?;
        Ok(translator.result)
    }
}

struct Translator<'a> {
    program: &'a Program<'a>,
    result: Definite,
    pending: Vec<Signature<'a>>,
    called: HashSet<Signature<'a>>,
    /// The named variables of the current clause, and the number of all its variables.
    numbers: HashMap<&'a str, u32>,
    variables: u32,
}

fn out_of_reach(span: Span, what: &str) -> Error {
    let reach =
        "`fixpoint` takes only predicates over plain terms, `=`, `neq`, `&`, `or` and `neg`";
    Error::new(span, format!("{what}: {reach}; use `setcert answers` for sets and arithmetic"))
}

impl<'a> Translator<'a> {
    fn goal(&mut self, goal: &'a Ast) -> Result<(), Error> {
        let body = self.body(goal)?;
        let mut named: Vec<_> = self.numbers.iter().map(|(name, at)| (*at, *name)).collect();
        named.sort_unstable();
        self.result.names = named.iter().map(|(_, name)| name.to_string()).collect();
        let predicate = self.result.goal();
        self.define(predicate, named.iter().map(|(number, _)| *number), vec![body]);
        Ok(())
    }

    fn clause(&mut self, name: &str, head: &'a [Ast], body: Option<&'a Ast>) -> Result<(), Error> {
        (self.numbers, self.variables) = Default::default();
        let (predicate, head) = self.app(quote_atom(name), head)?;
        let body = body.map(|body| self.body(body)).transpose()?.unwrap_or_default();
        self.result.add(Clause { predicate, head, body, variables: self.variables as usize });
        Ok(())
    }

    /// Adds a clause for each body, all with these variables as their head's arguments.
    fn define(
        &mut self,
        predicate: Symbol,
        arguments: impl Iterator<Item = u32>,
        bodies: Vec<Vec<Literal>>,
    ) -> Term {
        let terms = &mut self.result.terms;
        let arguments: Vec<_> = arguments.map(|number| terms.intern(Node::Var(number))).collect();
        let head = terms.app(predicate, arguments);
        for body in bodies {
            let atoms = body.iter().map(|literal| literal.atom).chain([head]);
            let variables = atoms.map(|atom| self.result.terms.variables(atom)).max().unwrap_or(0);
            self.result.add(Clause { predicate, head, body, variables });
        }
        head
    }

    /// The literals of a conjunction. A negation waits for the calls that introduce its variables.
    fn body(&mut self, formula: &'a Ast) -> Result<Vec<Literal>, Error> {
        let mut literals = Vec::new();
        self.conjuncts(formula, &mut literals)?;
        if literals.len() > MAX_DEPTH {
            return Err(out_of_reach(formula.span, "this conjunction is too long"));
        }
        let mut introduced = HashMap::new();
        for (position, call) in literals.iter().enumerate().rev().filter(|(_, l)| !l.is_negated) {
            introduced.extend(self.variables_of([call]).into_iter().map(|at| (at, position)));
        }
        let mut literals: Vec<_> = literals.into_iter().enumerate().collect();
        literals.sort_by_cached_key(|(position, literal)| {
            let needs = self.variables_of([literal]).into_iter().filter_map(|v| introduced.get(&v));
            (needs.fold(*position, |latest, at| latest.max(*at)), literal.is_negated)
        });
        Ok(literals.into_iter().map(|(_, literal)| literal).collect())
    }

    fn variables_of<'l>(&self, literals: impl IntoIterator<Item = &'l Literal>) -> Vec<u32> {
        let mut found = Vec::new();
        literals.into_iter().for_each(|call| self.result.terms.occurrences(call.atom, &mut found));
        found.sort_unstable();
        found.dedup();
        found
    }

    fn conjuncts(&mut self, formula: &'a Ast, literals: &mut Vec<Literal>) -> Result<(), Error> {
        let span = formula.span;
        let ((predicate, atom), is_negated) = match (&formula.kind, formula.as_call()) {
            (Kind::And(parts), _) => {
                return parts.iter().try_for_each(|part| self.conjuncts(part, literals));
            }
            (Kind::Or(cases), _) => (self.disjunction(cases)?, false),
            (_, Some(("true", []))) => return Ok(()),
            (_, Some(("false", []))) => (self.disjunction(&[])?, false),
            (_, Some(("neg", cases @ [_]))) => (self.disjunction(cases)?, true),
            (_, Some((name @ ("=" | "neq"), sides @ [_, _]))) => {
                let (equal, atom) = self.app("$equal".into(), sides)?;
                if self.result.clauses_of(equal).is_empty() {
                    self.define(equal, [0, 0].into_iter(), vec![Vec::new()]);
                }
                ((equal, atom), name == "neq")
            }
            (_, Some((name, arguments))) => {
                let signature = (name, arguments.len());
                if self.program.clauses(signature).next().is_none() {
                    let what = format!("no clause defines {}/{}", quote_atom(name), signature.1);
                    return Err(out_of_reach(span, &what));
                }
                self.pending.extend(self.called.insert(signature).then_some(signature));
                (self.app(quote_atom(name), arguments)?, false)
            }
            _ => return Err(Error::new(span, "expected a goal")),
        };
        literals.push(Literal { predicate, atom, is_negated, span });
        Ok(())
    }

    /// An atom that holds exactly where one of the cases does.
    fn disjunction(&mut self, cases: &'a [Ast]) -> Result<(Symbol, Term), Error> {
        let bodies = cases.iter().map(|case| self.body(case)).collect::<Result<Vec<_>, _>>()?;
        if let [body] = &bodies[..]
            && let [Literal { predicate, atom, is_negated: false, .. }] = body[..]
        {
            return Ok((predicate, atom));
        }
        let variables = self.variables_of(bodies.iter().flatten());
        let name = format!("$case{}", self.result.terms.symbols.len());
        let predicate = self.result.terms.symbol(name, variables.len());
        Ok((predicate, self.define(predicate, variables.into_iter(), bodies)))
    }

    fn terms(&mut self, asts: &'a [Ast]) -> Result<Vec<Term>, Error> {
        asts.iter().map(|ast| self.term(ast)).collect()
    }

    fn app(&mut self, text: String, arguments: &'a [Ast]) -> Result<(Symbol, Term), Error> {
        let arguments = self.terms(arguments)?;
        let symbol = self.result.terms.symbol(text, arguments.len());
        Ok((symbol, self.result.terms.app(symbol, arguments)))
    }

    fn term(&mut self, ast: &'a Ast) -> Result<Term, Error> {
        Ok(match &ast.kind {
            Kind::Var(name) => {
                let fresh = self.variables;
                let number =
                    if name == "_" { fresh } else { *self.numbers.entry(name).or_insert(fresh) };
                self.variables = fresh.max(number + 1);
                self.result.terms.intern(Node::Var(number))
            }
            Kind::Int(value) => self.app(value.to_string(), &[])?.1,
            Kind::Str(text) => self.app(quote_string(text), &[])?.1,
            Kind::List(elements, tail) => {
                let elements = self.terms(elements)?;
                let tail = tail.as_ref().map(|tail| self.term(tail)).transpose()?;
                let terms = &mut self.result.terms;
                let tail = tail.unwrap_or_else(|| terms.app(NIL, []));
                elements.into_iter().rfold(tail, |tail, head| terms.app(CONS, [head, tail]))
            }
            Kind::Compound(name, arguments)
                if !matches!(
                    (name.as_str(), arguments.len()),
                    ("int" | "cp", 2) | ("ris", 1..)
                ) =>
            {
                self.app(quote_atom(name), arguments)?.1
            }
            Kind::And(_) | Kind::Or(_) => return Err(Error::new(ast.span, "expected a term")),
            _ => return Err(out_of_reach(ast.span, "this is a set")),
        })
    }
}
