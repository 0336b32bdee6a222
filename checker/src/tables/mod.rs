//! Checks claims about the least model of a definite program.

mod bindings;
mod closure;

use crate::budget::Budget;
use crate::text::unreadable;
use bindings::Shifted;
use closure::Tables;
use dashu_int::UBig;
use hashbrown::HashSet;
use setcert_certificate::definite::{
    Definite, Instance, MAX_TERM_DEPTH, Node, Table, Tabulation, Term, Terms,
};
use setcert_certificate::format::Source;
use setcert_certificate::program::Program;
use std::fmt;

/// What the evidence establishes about its goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solutions {
    /// These values of the named variables are one.
    Include(Vec<(String, String)>),
    Exactly(UBig),
    Infinite,
}

impl fmt::Display for Solutions {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Solutions::Include(_) => out.write_str("sat"),
            Solutions::Exactly(count) if count.is_zero() => out.write_str("unsat"),
            Solutions::Exactly(count) if count.is_one() => out.write_str("exactly 1 solution"),
            Solutions::Exactly(count) => write!(out, "exactly {count} solutions"),
            Solutions::Infinite => out.write_str("infinitely many solutions"),
        }
    }
}

/// The values of the goal's variables in some answers, and whether those are all.
pub type Listing = (Vec<Vec<String>>, bool);

pub fn read_program(goal: &str, source: &Source) -> Result<Definite, String> {
    if source.types {
        return Err("a least model says nothing about declared types".into());
    }
    let document = source.document().map_err(unreadable)?;
    let goal = document.parse_goal(goal).map_err(unreadable)?;
    Definite::new(&goal, &Program::new(&document)).map_err(unreadable)
}

/// Lists up to `listed` of the goal's answers, if the evidence has them all.
pub fn check_tables(
    goal: &str,
    source: &Source,
    evidence: &Tabulation,
    listed: usize,
    budget: Budget,
) -> Result<(Solutions, Listing), String> {
    let mut program = read_program(goal, source)?;
    let pool = import(&evidence.terms, &mut program.terms)?;
    let table = |Table { call, answers }: &Table| {
        let answers = answers.iter().map(|(answer, rank)| Ok((find(&pool, answer)?, *rank)));
        Ok(Table { call: find(&pool, call)?, answers: answers.collect::<Result<_, String>>()? })
    };
    let tables = evidence.tables.iter().map(table).collect::<Result<Vec<_>, String>>()?;
    let goal = program.goal();
    let mut tables = Tables::check(program, &tables, budget)?;

    let (mut derived, mut last) = (HashSet::new(), None);
    for (number, step) in evidence.derivation.iter().enumerate() {
        let atom = derive(step, &pool, &derived, &mut tables);
        derived.insert(*last.insert(atom.map_err(|cause| format!("step {number}: {cause}"))?));
    }
    let Some(last) = last else {
        let call = tables.program.terms.most_general(goal);
        let answers = tables.answers(call)?;
        let is_finite =
            answers.iter().all(|(answer, _)| tables.program.terms.variables(*answer) == 0);
        let terms = &tables.program.terms;
        let show =
            |it: &(Term, u32)| terms.arguments(it.0).iter().map(|it| terms.show(*it)).collect();
        let listing = (answers.iter().take(listed).map(show).collect(), answers.len() <= listed);
        return Ok((
            if is_finite { Solutions::Exactly(answers.len().into()) } else { Solutions::Infinite },
            listing,
        ));
    };
    let program = tables.program;
    if program.terms.root(last) != Some(goal) {
        return Err("the last step does not derive the goal".into());
    }
    let values = program.terms.arguments(last).iter().map(|value| program.terms.show(*value));
    Ok((
        Solutions::Include(program.names.iter().cloned().zip(values).collect()),
        Listing::default(),
    ))
}

fn find(pool: &[Term], position: &Term) -> Result<Term, String> {
    pool.get(position.0 as usize).copied().ok_or_else(|| format!("there is no term {}", position.0))
}

fn import(nodes: &[Node], terms: &mut Terms) -> Result<Vec<Term>, String> {
    let mut pool = Vec::new();
    for node in nodes {
        let term = match node {
            Node::Var(number) if (*number as usize) < nodes.len() => terms.intern(node.clone()),
            Node::App(symbol, arguments)
                if terms.symbols.get(symbol.0 as usize).is_some_and(|s| s.1 == arguments.len()) =>
            {
                let arguments = arguments.iter().map(|argument| find(&pool, argument));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                terms.app(*symbol, arguments)
            }
            _ => return Err(format!("term {} is malformed", pool.len())),
        };
        if terms.depth(term) > MAX_TERM_DEPTH {
            return Err(format!("term {} is too deep", pool.len()));
        }
        pool.push(term);
    }
    Ok(pool)
}

/// The head of a ground instance of a clause, whose body must hold.
fn derive(
    step: &Instance,
    pool: &[Term],
    derived: &HashSet<Term>,
    tables: &mut Tables,
) -> Result<Term, String> {
    let clause =
        tables.program.clauses.get(step.clause as usize).ok_or("there is no such clause")?.clone();
    if step.values.len() != clause.variables {
        return Err(format!("expected {} values", clause.variables));
    }
    tables.bindings.undo(0);
    for (number, value) in step.values.iter().enumerate() {
        let (terms, value) = (&mut tables.program.terms, find(pool, value)?);
        let variable = Shifted(terms.intern(Node::Var(number as u32)), 0);
        if terms.variables(value) > 0
            || !tables.bindings.unify(terms, variable, Shifted(value, 0))?
        {
            return Err(format!("the value {} is not ground", tables.show(value)));
        }
    }
    for literal in &clause.body {
        let atom = tables.instance(Shifted(literal.atom, 0))?;
        if literal.is_negated && !tables.is_refuted(atom, clause.variables)? {
            return Err(format!("the negated premise {} holds", tables.show(atom)));
        }
        if !literal.is_negated && !derived.contains(&atom) {
            return Err(format!("no earlier step derives {}", tables.show(atom)));
        }
    }
    tables.instance(Shifted(clause.head, 0))
}
