//! Conjunctions that need one variable to be of two sorts, and so are false for a reason that the
//! user cannot have meant.

use super::terms::{Reading, described};
use crate::diagnostic::Diagnostic;
use hashbrown::HashMap;
use setcert_certificate::expressions::Place;
use setcert_certificate::forms::Form;
use setcert_certificate::logic::Sort;
use setcert_certificate::program::Signature;
use setcert_certificate::syntax::{Ast, Kind, Span};

pub(crate) struct Clashes<'r, 'a> {
    reading: &'r Reading<'a>,
    /// The variables directly in each atom.
    places: HashMap<*const Ast, Vec<&'r Place<'a>>>,
    /// The sort that the enclosing conjunctions demand of each variable, and where.
    demands: HashMap<usize, (Sort, Span)>,
    trail: Vec<usize>,
    /// The sort that every clause of a predicate demands of each argument.
    parameters: HashMap<Signature<'a>, Vec<Option<Sort>>>,
    found: Vec<Diagnostic>,
}

impl<'r, 'a> Clashes<'r, 'a> {
    /// In a goal, in some predicates, and in all that these call.
    pub fn find(
        reading: &'r Reading<'a>,
        goal: Option<&'a Ast>,
        predicates: &[Signature<'a>],
    ) -> Vec<Diagnostic> {
        let (places, demands, trail, parameters, found) = Default::default();
        let mut this = Clashes { reading, places, demands, trail, parameters, found };
        for place in reading.places.iter().filter(|place| place.variable.is_some()) {
            this.places.entry(place.atom).or_default().push(place);
        }
        goal.inspect(|goal| this.conjunction(goal, true));
        predicates.iter().for_each(|signature| _ = this.predicate(*signature));
        this.found
    }

    fn number(&self, atom: &Ast, term: &Ast) -> Option<usize> {
        let mut places = self.places.get(&std::ptr::from_ref(atom))?.iter();
        places.find(|place| std::ptr::eq(place.term, term))?.variable
    }

    fn predicate(&mut self, signature: Signature<'a>) -> Vec<Option<Sort>> {
        if let Err(known) = self.parameters.try_insert(signature, Vec::new()) {
            return known.entry.get().clone();
        }
        let mut common: Option<Vec<Option<Sort>>> = None;
        for (_, head, body) in self.reading.language.program.clauses(signature) {
            body.inspect(|body| self.conjunction(body, true));
            let sorts = head.iter().map(|it| Some(self.demands.get(&self.number(it, it)?)?.0));
            let agreed =
                |(at, sort)| common.as_ref().is_none_or(|it| it[at] == sort).then_some(sort)?;
            common = Some(sorts.enumerate().map(agreed).collect());
        }
        self.parameters.insert(signature, common.clone().unwrap_or_default());
        common.unwrap_or_default()
    }

    /// Leaves the demands that hold wherever the formula, or else its `neg`, does.
    fn conjunction(&mut self, formula: &'a Ast, positive: bool) {
        let (mut pending, mut cases, mut equations) =
            (vec![(formula, positive)], Vec::new(), Vec::new());
        while let Some((atom, positive)) = pending.pop() {
            for place in self.places.get(&std::ptr::from_ref(atom)).cloned().unwrap_or_default() {
                self.demand(place.atom, place.term, self.reading.expressions.required_sort(place));
            }
            match (self.reading.language.form(atom), positive) {
                (Form::And(parts), true) | (Form::Or(parts), false) => {
                    pending.extend(parts.iter().rev().map(|part| (part, positive)))
                }
                (Form::And(parts) | Form::Or(parts), _) => {
                    cases.extend(parts.iter().map(|it| (it, positive)))
                }
                (Form::Neg(inner), _) => pending.push((inner, !positive)),
                (Form::Same(inner), _) => pending.push((inner, positive)),
                (Form::Let { section, body, .. }, _) => {
                    pending.extend([(body, positive), (section, true)])
                }
                (Form::Implies { premise, conclusion, is_negated }, _)
                    if positive == is_negated =>
                {
                    pending.extend([(conclusion, false), (premise, true)])
                }
                (Form::Implies { premise, conclusion, .. }, _) => {
                    cases.extend([(premise, false), (conclusion, true)])
                }
                (Form::Quantifier { is_negated, arguments, .. }, _) => {
                    cases.push((&arguments[arguments.len() / 2], positive != is_negated))
                }
                (Form::Constraint { name: "=", is_negated, arguments: [left, right] }, _)
                    if positive != is_negated =>
                {
                    equations.extend([(atom, left, right), (atom, right, left)])
                }
                (Form::Constraint { name: "in", is_negated, arguments: [element, set] }, _)
                    if positive != is_negated =>
                {
                    self.demand(atom, element, self.sort_of_elements(set))
                }
                (Form::Call(name, arguments), _) => {
                    let sorts =
                        self.predicate((name, arguments.len())).into_iter().filter(|_| positive);
                    arguments
                        .iter()
                        .zip(sorts)
                        .for_each(|(argument, sort)| self.demand(atom, argument, sort));
                }
                _ => {}
            }
        }
        // Going both ways carries a sort along a chain of equations, whichever end has it.
        for &(atom, one, other) in equations.iter().chain(equations.iter().rev()) {
            let demanded = self.number(atom, other).and_then(|it| Some(self.demands.get(&it)?.0));
            self.demand(atom, one, demanded.or_else(|| self.reading.evident_sort(other)));
        }
        for (case, positive) in cases {
            let outer = self.trail.len();
            self.conjunction(case, positive);
            self.trail.drain(outer..).for_each(|variable| _ = self.demands.remove(&variable));
        }
    }

    fn sort_of_elements(&self, set: &'a Ast) -> Option<Sort> {
        match (&set.kind, set.as_call()) {
            (_, Some(("int", [_, _]))) => Some(Sort::Integer),
            (Kind::Set(elements, None), _) => {
                let sort = self.reading.evident_sort(elements.first()?);
                sort.filter(|_| elements.iter().all(|it| self.reading.evident_sort(it) == sort))
            }
            _ => None,
        }
    }

    fn demand(&mut self, atom: &Ast, term: &Ast, sort: Option<Sort>) {
        let (Some(name), Some(sort)) = (term.as_variable(), sort) else { return };
        let Some(variable) = self.number(atom, term) else { return };
        match self.demands.get(&variable) {
            None => {
                self.demands.insert(variable, (sort, term.span));
                self.trail.push(variable);
            }
            Some(&(other, place))
                if other != sort && self.found.last().is_none_or(|it| it.notes[0].0 != place) =>
            {
                let message = format!(
                    "{name} must be {} here and {} elsewhere, so these cannot hold together",
                    described(sort),
                    described(other)
                );
                let note = format!("here {name} must be {}", described(other));
                self.found.push(Diagnostic::warning(term.span, message).with_note(place, note));
            }
            Some(_) => {}
        }
    }
}
