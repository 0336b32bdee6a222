//! Finds why a ground atom holds, by running one rule again on the sets as they were.

use super::Symbolic;
use crate::derivation::{Explain, substitute};
use crate::limits::Stop;
use oxidd::BooleanFunction;
use setcert_certificate::definite::{Definite, FILLER, Instance, Term};

impl Explain for Symbolic {
    /// The earliest increment that holds an atom is found again, so nothing needs remembering.
    type Origin = ();

    fn program(&mut self) -> &mut Definite {
        &mut self.program
    }

    fn explain(&mut self, atom: Term, (): ()) -> Result<(Instance, Vec<()>), Stop> {
        let Symbolic { program, space, relations, .. } = self;
        let predicate = program.terms.root(atom).ok_or(Stop::NoDerivation)?;
        let point = space.pattern(&program.terms, program.terms.arguments(atom))?.skeleton;
        let history = &relations[predicate.0 as usize].answers.0;
        let (mut low, mut high) = (0, history.len());
        while low < high {
            let middle = low.midpoint(high);
            let is_there = space.intersect(&history[middle].total, &point)?.satisfiable();
            (low, high) = if is_there { (low, middle) } else { (middle + 1, high) };
        }
        let increment = history.get(low).ok_or(Stop::NoDerivation)?;
        let Some(rule) = &increment.rule else {
            let is_fact = |number: &u32| {
                let clause = &program.clauses[*number as usize];
                clause.head == atom && clause.body.is_empty()
            };
            let clause =
                program.candidates(atom).into_iter().find(is_fact).ok_or(Stop::NoDerivation)?;
            return Ok((Instance { clause, values: Vec::new() }, Vec::new()));
        };

        let mut substitutions = space.matches(&point, &rule.head, &rule.columns)?;
        for (literal, pattern) in &rule.body {
            let relation = &relations[literal.predicate.0 as usize];
            // A negated atom is known to be false only where it was demanded.
            let known = if literal.is_negated { &relation.demand } else { &relation.answers };
            let earlier = known
                .0
                .iter()
                .rfind(|earlier| earlier.time < increment.time)
                .ok_or(Stop::NoDerivation)?;
            let calls = space.instances(&substitutions, pattern, &rule.columns)?;
            let atoms = space.intersect(&calls, &earlier.total)?;
            let matched = space.matches(&atoms, pattern, &rule.columns)?;
            substitutions = space.intersect(&substitutions, &matched)?;
            if literal.is_negated {
                let holding = space.intersect(&atoms, &relation.answers.total(space).clone())?;
                let matched = space.matches(&holding, pattern, &rule.columns)?;
                substitutions = space.without(&substitutions, &matched)?;
            }
        }
        space.collect_garbage();
        let Definite { terms, clauses, .. } = program;
        let tuple =
            space.pick(terms, &substitutions, rule.columns.len()).ok_or(Stop::NoDerivation)?;
        let mut values = vec![terms.app(FILLER, []); clauses[rule.clause as usize].variables];
        for (variable, column) in &rule.columns {
            values[*variable as usize] = substitute(terms, tuple[*column], &[]);
        }
        let origins =
            rule.body.iter().filter(|(literal, _)| !literal.is_negated).map(|_| ()).collect();
        Ok((Instance { clause: rule.clause, values }, origins))
    }
}
