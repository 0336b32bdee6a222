//! Puts a query to one engine, and turns what it finds into an outcome with evidence.

use crate::derivation::{Derivation, derive, export, substitute};
use crate::limits::{Interrupt, Stop};
use crate::symbolic::{Reporter, Symbolic};
use crate::tabling::{MAX_TABLE_ENTRIES, Tabling, Unifier};
use crate::trace::satisfied;
use crate::{Finding, Outcome, Query};
use setcert_certificate::definite::{Definite, Term, Terms};

/// Why an engine gave up, and which predicate was growing then.
#[derive(Clone, Debug)]
pub struct Failure {
    pub stop: Stop,
    pub growing: Option<String>,
}

pub fn tabulate(
    program: Definite,
    query: Query,
    room: usize,
    interrupt: &Interrupt,
) -> Result<Finding, Failure> {
    let mut engine = Tabling::new(program, room, interrupt.clone());
    ask_tables(&mut engine, query, interrupt)
        .map_err(|stop| Failure { stop, growing: engine.largest_predicate() })
}

fn ask_tables(engine: &mut Tabling, query: Query, interrupt: &Interrupt) -> Result<Finding, Stop> {
    let goal = engine.program.goal();
    let call = engine.program.terms.most_general(goal);
    let outcome = match query {
        Query::Decide => match engine.first_answer(call)? {
            Some((atom, origin)) => {
                let derivation = derive(engine, atom, origin)?;
                return certify(std::mem::take(&mut engine.program), derivation, interrupt);
            }
            None => Outcome::Unsat,
        },
        Query::Survey { listed: limit } => {
            let answers = engine.all_answers(call)?;
            let terms = &mut engine.program.terms;
            let is_finite = answers.iter().all(|answer| terms.variables(*answer) == 0);
            let mut listed = most_general(terms, &answers, limit.saturating_add(1), interrupt)?;
            let is_complete = listed.len() <= limit;
            listed.truncate(limit);
            Outcome::Solutions {
                count: is_finite.then(|| answers.len().into()),
                listed,
                is_complete,
            }
        }
    };
    Ok(Finding {
        outcome,
        evidence: Some(export(&engine.program.terms, engine.tables(), Vec::new())),
    })
}

pub fn compute(
    program: &Definite,
    query: Query,
    memory: usize,
    interrupt: &Interrupt,
    reporter: impl Fn() -> Option<Reporter>,
) -> Result<Finding, Failure> {
    let mut may_widen = true;
    loop {
        let mut engine =
            Symbolic::new(program.clone(), memory, may_widen, interrupt.clone(), reporter());
        match ask_diagrams(&mut engine, query, interrupt) {
            // The calls that widening adds may be the only ones that are too large, or flounder.
            Err(Stop::Memory | Stop::Floundered(_)) if engine.has_widened => may_widen = false,
            result => {
                return result
                    .map_err(|stop| Failure { stop, growing: engine.growing_predicate() });
            }
        }
    }
}

fn ask_diagrams(
    engine: &mut Symbolic,
    query: Query,
    interrupt: &Interrupt,
) -> Result<Finding, Stop> {
    let goal = engine.program.goal();
    engine.complete(goal)?;
    let outcome = match query {
        Query::Decide => match engine.list(goal, 1)?.0.first() {
            Some(answer) => {
                let atom = substitute(&mut engine.program.terms, *answer, &[]);
                let derivation = derive(engine, atom, ())?;
                return certify(engine.program.clone(), derivation, interrupt);
            }
            None => Outcome::Unsat,
        },
        Query::Survey { listed: limit } => {
            let (answers, is_complete) = engine.list(goal, limit)?;
            let listed = most_general(&mut engine.program.terms, &answers, limit, interrupt)?;
            Outcome::Solutions { count: engine.count(goal), listed, is_complete }
        }
    };
    Ok(Finding { outcome, evidence: None })
}

/// The arguments of the first `limit` answers that are no instance of another.
fn most_general(
    terms: &mut Terms,
    answers: &[Term],
    limit: usize,
    interrupt: &Interrupt,
) -> Result<Vec<Vec<String>>, Stop> {
    let not_ground: Vec<_> =
        answers.iter().copied().filter(|answer| terms.variables(*answer) > 0).collect();
    let mut listed = Vec::new();
    for &answer in answers {
        if listed.len() < limit
            && !Unifier::new(MAX_TABLE_ENTRIES, interrupt.clone()).is_subsumed(
                terms,
                answer,
                &not_ground,
            )?
        {
            listed.push(terms.arguments(answer).iter().map(|value| terms.show(*value)).collect());
        }
    }
    Ok(listed)
}

/// Adds the tables that refute a derivation's negated premises.
fn certify(
    program: Definite,
    derivation: Derivation,
    interrupt: &Interrupt,
) -> Result<Finding, Stop> {
    let outcome = satisfied(&program, &derivation);
    let mut engine = Tabling::new(program, MAX_TABLE_ENTRIES, interrupt.clone());
    for &atom in &derivation.negated {
        match engine.refutes(atom) {
            Ok(true) => {}
            Ok(false) => return Err(Stop::NoDerivation),
            Err(_) => return Err(Stop::Uncheckable),
        }
    }
    Ok(Finding {
        outcome,
        evidence: Some(export(&engine.program.terms, engine.tables(), derivation.steps)),
    })
}
