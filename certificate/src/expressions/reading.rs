//! The implications that each clause gives. docs/expressions.md states the same rules in words.

use super::context::Context;
use super::fact::{Fact, evaluated};
use crate::budget::draw;
use crate::forms::{Form, Language, Ris, Shape};
use crate::logic::{Effect, Sort};
use crate::program::Signature;
use crate::syntax::{Ast, Kind};
use hashbrown::{HashMap, HashSet};

/// `'$value'(T)` is `T` read as data, whatever its shape.
pub const VALUE: &str = "$value";

/// A term in a formula, as the reader passes it.
pub struct Place<'a> {
    pub term: &'a Ast,
    /// The constraint or call that holds it.
    pub atom: &'a Ast,
    /// The number of the variable that the term is. No two of a reading share one.
    pub variable: Option<usize>,
    /// Whether it is a constructor of a declared sum type, in the shape of an expression.
    pub is_constructor: bool,
    pub(super) required: Option<(Sort, Fact<'a>)>,
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Spot<'a> {
    atom: &'a Ast,
    /// The sort that is required here, if the fact holds.
    required: Option<(Sort, Fact<'a>)>,
    /// In a set or a list, or on the left of `in`.
    is_element: bool,
    /// An operand of arithmetic, which is evaluated or not as a whole.
    is_operand: bool,
}

impl<'a> Spot<'a> {
    fn new(atom: &'a Ast, sort: Option<Sort>) -> Self {
        let required = sort.map(|sort| (sort, Fact::Always));
        Spot { atom, required, is_element: false, is_operand: false }
    }
}

/// The facts that follow from each fact in one step.
type Consequences<'a> = HashMap<Fact<'a>, Vec<Fact<'a>>>;

pub(super) struct Reader<'a, 'o> {
    language: Language<'a>,
    context: Context<'a>,
    observe: &'o mut dyn FnMut(Place<'a>),
    consequences: Consequences<'a>,
    /// The predicates that have been called, and those of them whose clauses are still to be read.
    called: HashSet<Signature<'a>>,
    pending: Vec<Signature<'a>>,
    /// The numbers of each name in scope, innermost last.
    scope: HashMap<&'a str, Vec<usize>>,
    variables: usize,
}

impl<'a, 'o> Reader<'a, 'o> {
    pub(super) fn new(
        language: Language<'a>,
        context: Context<'a>,
        observe: &'o mut dyn FnMut(Place<'a>),
    ) -> Self {
        let (consequences, called, pending, scope, variables) = Default::default();
        Reader { language, context, observe, consequences, called, pending, scope, variables }
    }

    /// Reads the clauses of every predicate that has been reached.
    pub(super) fn finish(mut self) -> (Context<'a>, Consequences<'a>) {
        while let Some(signature) = self.pending.pop() {
            self.predicate(signature);
        }
        (self.context, self.consequences)
    }

    pub(super) fn reach(&mut self, signature: Signature<'a>) {
        self.pending.extend(self.called.insert(signature).then_some(signature));
    }

    fn implies(&mut self, premise: Fact<'a>, conclusion: Fact<'a>) {
        self.consequences.entry(premise).or_default().push(conclusion);
    }

    fn predicate(&mut self, signature: Signature<'a>) {
        let program = self.language.program;
        let declaration = program.predicate_types.get(&signature);
        self.context.items.extend(declaration.map(|it| it.0));
        let declared = declaration.into_iter().flat_map(|it| it.1);
        let sorts: Vec<_> = declared.map(|it| self.context.sort_of(it)).collect();
        for (_, head, body) in program.clauses(signature) {
            self.scope = Default::default();
            for (position, argument) in head.iter().enumerate() {
                let variable = self.term(argument, Spot::new(argument, None));
                for sort in [Sort::Set, Sort::Integer] {
                    let parameter = Fact::Parameter(signature, position, sort);
                    let used = variable.map_or(parameter, |it| Fact::Used(it, sort));
                    self.implies(used, parameter);
                    if sorts.get(position) == Some(&Some(sort)) {
                        self.implies(Fact::Always, used);
                    }
                }
            }
            body.into_iter().for_each(|body| self.formula(body));
        }
    }

    pub(super) fn formula(&mut self, atom: &'a Ast) {
        match self.language.form(atom) {
            Form::And(parts)
            | Form::Or(parts)
            | Form::Effect(Effect::Naf | Effect::Once, parts) => {
                parts.iter().for_each(|part| self.formula(part))
            }
            Form::Truth(_) | Form::Effect(..) | Form::NoFormula => {}
            Form::Neg(inner) | Form::Same(inner) => self.formula(inner),
            Form::Implies { premise, conclusion, .. } => {
                self.within(atom, &[], [premise, conclusion], None)
            }
            Form::Let { variables, section, body } => {
                self.within(atom, &[variables], [section, body], None)
            }
            Form::Quantifier { arguments, .. } => {
                let has_section = arguments.len() == 4;
                let parameters = arguments.get(1).filter(|_| has_section);
                let binders: Vec<_> = arguments[0].one_or_many().iter().chain(parameters).collect();
                self.within(atom, &binders, &arguments[1 + usize::from(has_section)..], None)
            }
            Form::Dec { variables, declared } => {
                let sort = self.context.sort_of(declared);
                for name in variables.one_or_many().iter().filter_map(Ast::as_variable) {
                    let variable = self.variable(name);
                    sort.inspect(|sort| self.implies(Fact::Always, Fact::Used(variable, *sort)));
                }
            }
            Form::Comparison(_, left, right) => {
                _ = [left, right].map(|side| self.term(side, Spot::new(atom, Some(Sort::Integer))))
            }
            Form::Definition(left, right) => {
                let shape = self.language.shape(right);
                let sort = shape.map_or(Some(Sort::Set), |it| self.language.result_sort(it));
                for side in [left, right] {
                    self.implies(Fact::Always, evaluated(side));
                    self.term(side, Spot::new(atom, sort));
                }
            }
            Form::Constraint { name: "=", arguments: [left, right], .. } => {
                let [one, other] = [left, right].map(|side| self.term(side, Spot::new(atom, None)));
                for (variable, side) in [(one, right), (other, left)] {
                    variable.inspect(|it| self.if_number(Fact::Used(*it, Sort::Integer), side));
                }
            }
            Form::Constraint { name, arguments, .. } => {
                for (position, argument) in arguments.iter().enumerate() {
                    let spot = Spot::new(atom, self.language.required_sort(name, position));
                    self.term(argument, Spot { is_element: (name, position) == ("in", 0), ..spot });
                }
            }
            Form::Call(..) => self.call(atom),
        }
    }

    pub(super) fn call(&mut self, atom: &'a Ast) {
        let Some((name, arguments)) = atom.as_call() else { return };
        let signature = (name, arguments.len());
        self.reach(signature);
        for (position, argument) in arguments.iter().enumerate() {
            let parameter = |sort| Fact::Parameter(signature, position, sort);
            self.if_number(parameter(Sort::Integer), argument);
            if let Some(variable) = self.term(argument, Spot::new(atom, None)) {
                for sort in [Sort::Set, Sort::Integer] {
                    self.implies(parameter(sort), Fact::Used(variable, sort));
                }
            }
        }
    }

    fn if_number(&mut self, condition: Fact<'a>, term: &'a Ast) {
        if let Some(Shape::Arithmetic(..)) = self.language.shape(term) {
            self.implies(condition, evaluated(term));
        }
    }

    /// Reads formulas and a pattern under binders, each `Control in Domain` or just variables.
    fn within(
        &mut self,
        atom: &'a Ast,
        binders: &[&'a Ast],
        formulas: impl IntoIterator<Item = &'a Ast>,
        pattern: Option<&'a Ast>,
    ) {
        let mut names = Vec::new();
        for &(mut control) in binders {
            if let Some(("in", [pattern, domain])) = control.as_call() {
                self.term(domain, Spot::new(atom, Some(Sort::Set)));
                control = pattern;
            }
            control.walk(&mut |part| {
                if let Some(name) = part.as_variable() {
                    self.variables += 1;
                    self.scope.entry(name).or_default().push(self.variables);
                    names.push(name);
                }
            });
        }
        formulas.into_iter().for_each(|formula| self.formula(formula));
        pattern.inspect(|it| _ = self.term(it, Spot { is_element: true, ..Spot::new(atom, None) }));
        names.into_iter().for_each(|name| _ = self.scope.entry(name).or_default().pop());
    }

    fn variable(&mut self, name: &'a str) -> usize {
        self.variables += 1;
        match self.scope.entry(name).or_default() {
            _ if name == "_" => self.variables,
            numbers if numbers.is_empty() => *numbers.push_mut(self.variables),
            numbers => numbers[numbers.len() - 1],
        }
    }

    /// Gives the term's number if it is a variable.
    fn term(&mut self, term: &'a Ast, spot: Spot<'a>) -> Option<usize> {
        draw(1);
        let (Spot { atom, required, .. }, variable) =
            (spot, term.as_variable().map(|it| self.variable(it)));
        let shape = self.language.shape(term);
        let is_constructor = shape.is_some_and(|it| self.context.is_constructor(it.signature()));
        (self.observe)(Place { term, atom, variable, is_constructor, required });
        let mut each = |parts: &'a [Ast], sort, is_element| {
            let spot = Spot { is_element, ..Spot::new(atom, sort) };
            parts.iter().for_each(|part| _ = self.term(part, spot))
        };
        match (&term.kind, term.as_call()) {
            (Kind::List(elements, tail) | Kind::Set(elements, tail), _) => {
                each(elements, None, true);
                let sort = matches!(term.kind, Kind::Set(..)).then_some(Sort::Set);
                each(tail.as_deref().map_or(&[], std::slice::from_ref), sort, false);
            }
            (Kind::Comprehension(element, goal), _) => {
                self.within(atom, &[element], [&**goal], None)
            }
            (_, Some(("int", limits @ [_, _]))) => each(limits, Some(Sort::Integer), false),
            (_, Some(("cp", factors @ [_, _]))) => each(factors, Some(Sort::Set), false),
            (_, Some(("ris", arguments))) => {
                let Ris { binder, parameters, filter, pattern, section } = Ris::new(arguments)?;
                let binders: Vec<_> = [binder].into_iter().chain(parameters).collect();
                self.within(atom, &binders, [filter].into_iter().chain(section), pattern);
            }
            (_, Some((VALUE, [_]))) => {}
            (_, Some((name, parts))) => {
                self.context.items.extend(self.language.own_clause(name, parts.len()));
                match shape {
                    Some(shape) => self.expression(term, shape, is_constructor, spot),
                    None => parts.iter().for_each(|it| _ = self.term(it, Spot::new(atom, None))),
                }
            }
            _ => {}
        }
        if let (Some(variable), Some((sort, condition))) = (variable, required) {
            self.implies(condition, Fact::Used(variable, sort));
        }
        variable
    }

    fn expression(
        &mut self,
        term: &'a Ast,
        shape: Shape<'a>,
        is_constructor: bool,
        spot: Spot<'a>,
    ) {
        let (itself, result) = (evaluated(term), self.language.result_sort(shape));
        if let Some((_, condition)) =
            spot.required.filter(|it| result.is_none_or(|own| own == it.0))
        {
            self.implies(condition, itself);
        }
        // In a specification it is evaluated wherever it stands, but for three kinds of data.
        let is_free = self.context.is_specification && !is_constructor;
        match shape {
            Shape::Arithmetic(_, operands) => {
                let required = Some((Sort::Integer, itself));
                let inner = Spot { required, is_element: false, is_operand: true, ..spot };
                operands.iter().for_each(|operand| _ = self.term(operand, inner));
                if is_free && !spot.is_operand {
                    self.free_arithmetic(term, spot.is_element);
                }
            }
            Shape::Call(name, arguments) => {
                for (position, argument) in arguments.iter().enumerate() {
                    let sort = self.language.required_sort(name, position);
                    let inner = Spot {
                        required: sort.map(|it| (it, itself)),
                        ..Spot::new(spot.atom, None)
                    };
                    let variable = self.term(argument, inner);
                    let shows_a_call = match variable {
                        Some(it)
                            if !argument.as_variable().is_some_and(|it| self.context.owns(it)) =>
                        {
                            Some(Fact::Used(it, Sort::Set))
                        }
                        _ => (variable.is_some() || self.is_set_or_call(argument))
                            .then_some(Fact::Always),
                    };
                    if let Some(condition) =
                        shows_a_call.filter(|_| is_free && sort == Some(Sort::Set))
                    {
                        self.implies(condition, itself);
                    }
                }
            }
        }
    }

    fn is_set_or_call(&self, term: &'a Ast) -> bool {
        matches!(term.kind, Kind::Set(..) | Kind::Comprehension(..))
            || matches!(term.as_call(), Some(("int" | "cp", [_, _]) | ("ris", [_, ..])))
            || matches!(self.language.shape(term), Some(Shape::Call(..)))
    }

    /// Arithmetic with a constant among its leaves is data, and so is Prolog's pair `K-V`.
    fn free_arithmetic(&mut self, term: &'a Ast, mut is_pair: bool) {
        let (mut pending, mut variables) = (vec![term], Vec::new());
        while let Some(part) = pending.pop() {
            match (self.language.shape(part), &part.kind, part.as_call()) {
                (Some(Shape::Arithmetic(name, operands)), ..) => {
                    is_pair &= (name, operands.len()) == ("-", 2);
                    pending.extend(operands);
                }
                (_, Kind::Str(_), _) | (.., Some((_, []) | (":", [_, _]))) => return,
                (_, Kind::Var(name), _) => variables.push(self.variable(name)),
                (Some(_), ..) | (_, Kind::Int(_), _) => is_pair = false,
                _ => {}
            }
        }
        let used = variables.into_iter().map(|it| Fact::Used(it, Sort::Integer));
        for condition in used.chain((!is_pair).then_some(Fact::Always)) {
            self.implies(condition, evaluated(term));
        }
    }
}
