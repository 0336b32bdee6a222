//! Users' predicates: their calls, their definitions, and the ban on recursion through negation.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Definition, Op, Term};
use crate::program::Signature;
use crate::syntax::{Ast, Error, Kind, Span, quote_atom};
use hashbrown::HashMap;

/// The most predicates that one goal may reach.
const MAX_PREDICATES: usize = 100_000;

#[derive(Default)]
pub(super) struct CallGraph<'a> {
    predicates: Vec<Predicate<'a>>,
    numbers: HashMap<Signature<'a>, usize>,
    /// The predicate whose clauses are being read.
    caller: Option<usize>,
    /// The predicates to which `neg` is applied.
    negated: Vec<usize>,
}

struct Predicate<'a> {
    signature: Signature<'a>,
    /// Each callee, with the place of the call if it is under a negation.
    callees: Vec<(usize, Option<Span>)>,
    is_negated: bool,
}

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
        let signature = (name, arguments.len());
        if self.program.clauses(signature).next().is_none() {
            return Err(self.undefined(signature, ast.span));
        }
        let is_negative = !positive || self.negations > 0;
        self.calls.record(signature, positive, is_negative.then_some(ast.span));
        if self.calls.predicates.len() > MAX_PREDICATES {
            return Err(Error::new(
                ast.span,
                format!("the goal reaches more than {MAX_PREDICATES} predicates"),
            ));
        }
        let mut conditions = Conditions::default();
        let values = self.terms_of(arguments, &mut conditions)?;
        if self.types && self.mode == Mode::Goal && !is_negative {
            conditions.formulas.push(self.argument_types(signature, &values)?);
        }
        let name = self.terms.symbol(name);
        let call =
            self.terms.make(if positive { Op::Call(name) } else { Op::NegCall(name) }, &values);
        Ok(self.provided(conditions, call))
    }

    /// Defines every predicate that has been called, and says whether any is recursive.
    pub(super) fn define_predicates(&mut self) -> Outcome<bool> {
        let mut bodies = Vec::new();
        while let Some(predicate) = self.calls.predicates.get(bodies.len()) {
            let signature = predicate.signature;
            self.calls.caller = Some(bodies.len());
            bodies.push(self.over_parameters(signature, Self::any_clause)?);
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
            let body = self.over_parameters(signature, |this, _, parameters| {
                this.negation(signature, parameters, recursive[number])
            })?;
            let op = Op::NegCall(self.terms.symbol(signature.0));
            self.terms.define(op, signature.1, Definition { body, is_recursive: false });
        }
        Ok(recursive.contains(&true))
    }

    fn over_parameters(
        &mut self,
        signature: Signature<'a>,
        read: impl FnOnce(&mut Self, Signature<'a>, &[Term]) -> Outcome<Term>,
    ) -> Outcome<Term> {
        let parameters: Vec<Term> = (0..signature.1).map(|_| self.terms.fresh()).collect();
        let body = read(self, signature, &parameters)?;
        Ok(self.terms.bind(&parameters, body))
    }

    fn any_clause(&mut self, signature: Signature<'a>, parameters: &[Term]) -> Outcome<Term> {
        let mut cases = Vec::new();
        for (position, head, body) in self.program.clauses(signature) {
            self.reached.push(position);
            let clause = self.clause(parameters, head, body, true)?;
            let both = self.terms.and(&[clause.matches, clause.body]);
            cases.push(
                self.terms.exists(&[clause.head_variables, clause.local_variables].concat(), both),
            );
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
        if let [(_, head, body)] = self.program.clauses(signature).take(2).collect::<Vec<_>>()[..]
            && !is_recursive
            && head.iter().all(matches_in_one_way)
            && let Ok(clause) = self.clause(parameters, head, body, false)
            && clause.local_variables.is_empty()
        {
            let both = self.terms.and(&[clause.matches, clause.body]);
            let cases = [
                !self.terms.exists(&clause.head_variables, clause.matches),
                self.terms.exists(&clause.head_variables, both),
            ];
            return Ok(self.terms.or(&cases));
        }
        let name = self.terms.symbol(signature.0);
        Ok(!self.terms.make(Op::Call(name), parameters))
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

/// Whether an argument's value fixes the variables of this pattern, as it does not in `{X / A}`.
fn matches_in_one_way(pattern: &Ast) -> bool {
    let mut is_plain = true;
    pattern.walk(&mut |part| {
        is_plain &= !matches!(&part.kind, Kind::Set(elements, _) if !elements.is_empty());
        is_plain &= !matches!(part.kind, Kind::Comprehension(..))
            && !matches!(part.as_call(), Some(("int" | "cp" | "ris", [_, _, ..])));
    });
    is_plain
}

impl<'a> CallGraph<'a> {
    fn record(&mut self, signature: Signature<'a>, positive: bool, negative_at: Option<Span>) {
        let number = *self.numbers.entry(signature).or_insert_with(|| {
            self.predicates.push(Predicate { signature, callees: Vec::new(), is_negated: false });
            self.predicates.len() - 1
        });
        if !positive && !std::mem::replace(&mut self.predicates[number].is_negated, true) {
            self.negated.push(number);
        }
        if let Some(caller) = self.caller {
            self.predicates[caller].callees.push((number, negative_at));
        }
    }

    fn recursive_predicates(&self) -> Outcome<Vec<bool>> {
        let edges: Vec<Vec<usize>> = self
            .predicates
            .iter()
            .map(|caller| caller.callees.iter().map(|callee| callee.0).collect())
            .collect();
        let component = components(&edges);
        let mut recursive = vec![false; edges.len()];
        for (caller, predicate) in self.predicates.iter().enumerate() {
            for &(_, negative_at) in
                predicate.callees.iter().filter(|callee| component[callee.0] == component[caller])
            {
                if let Some(span) = negative_at {
                    let (name, arity) = predicate.signature;
                    let message = format!(
                        "{}/{arity} depends on itself through a negation or an intensional set, so it has no meaning",
                        quote_atom(name)
                    );
                    return Err(Error::new(span, message));
                }
                recursive[caller] = true;
            }
        }
        Ok(recursive)
    }
}

/// Names each node's strongly connected component by one of its nodes, as Kosaraju does.
fn components(edges: &[Vec<usize>]) -> Vec<Option<usize>> {
    fn flood(
        node: usize,
        edges: &[Vec<usize>],
        mark: usize,
        marks: &mut [Option<usize>],
        finished: &mut Vec<usize>,
    ) {
        if marks[node].is_none() {
            marks[node] = Some(mark);
            edges[node].iter().for_each(|&next| flood(next, edges, mark, marks, finished));
            finished.push(node);
        }
    }
    let (mut seen, mut finished, mut reversed) =
        (vec![None; edges.len()], Vec::new(), vec![Vec::new(); edges.len()]);
    for (node, targets) in edges.iter().enumerate() {
        flood(node, edges, node, &mut seen, &mut finished);
        targets.iter().for_each(|&target| reversed[target].push(node));
    }
    let mut component = vec![None; edges.len()];
    finished
        .iter()
        .rev()
        .for_each(|&node| flood(node, &reversed, node, &mut component, &mut Vec::new()));
    component
}
