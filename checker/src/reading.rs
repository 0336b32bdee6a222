//! From the text of a question to its formula.

use crate::table::table;
use crate::text::unreadable;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::machine::{Family, Machine, Obligation, RoleKind};
use setcert_certificate::problem::Problem;
use setcert_certificate::program::{Program, as_declaration};
use setcert_certificate::syntax::{Ast, Document, Error};
use std::cell::RefCell;
use std::rc::Rc;

/// A goal or an obligation, as a formula.
pub struct Asked {
    pub problem: Problem,
    /// An obligation's claim in words, and whether it holds when that is satisfiable.
    pub claim: Option<(String, bool)>,
    /// The axioms and declared types on which a verdict rests, in words.
    pub assumed: Rc<[String]>,
}

/// Obligations that have been read together.
pub(crate) struct Obligations {
    family: Family,
    needs_model: bool,
    assumed: Rc<[String]>,
}

impl Asked {
    pub(crate) fn goal(goal: &Ast, types: bool, program: &Program) -> Result<Asked, Error> {
        let problem = Problem::new(goal, types, program, table())?;
        let assumed =
            declarations(&problem, program, &["def_type", "dec_type", "dec_p_type", "dec_pp_type"]);
        Ok(Asked { assumed: assumed.collect(), problem, claim: None })
    }
}

fn declarations(
    problem: &Problem,
    program: &Program,
    keywords: &[&str],
) -> impl Iterator<Item = String> {
    let items = problem.reached.iter().map(|position| &program.document.items[*position]);
    let items =
        items.filter(|item| as_declaration(item).is_some_and(|it| keywords.contains(&it.0)));
    items.map(|item| program.document.text(item.span).into())
}

impl Obligations {
    pub(crate) fn read<'a>(
        machine: &Machine<'a>,
        obligation: &Obligation<'a>,
    ) -> Result<Self, Error> {
        let (family, program) = (machine.family(obligation, table())?, machine.program);
        let mut assumed = Vec::new();
        for (position, ..) in
            machine.roles_of(RoleKind::Axiom).flat_map(|it| program.clauses(it.signature()))
        {
            assumed.push(format!(
                "axiom {}",
                program.document.text(program.document.items[position].span)
            ));
        }
        let (subject, owned) =
            (obligation.subject, machine.parameters.iter().chain(&machine.variables));
        for (name, (_, declared)) in owned.filter_map(|it| Some((it, machine.declared_type(it)?))) {
            assumed.push(format!("{name} has the type {declared}"));
        }
        for (name, declared) in
            machine.declarations(subject).into_iter().filter(|it| !machine.owns(it.0))
        {
            assumed.push(format!("{name} of {} has the type {declared}", subject.name));
        }
        assumed.extend(declarations(&family.base, program, &["def_type", "dec_type"]));
        Ok(Obligations { family, needs_model: obligation.needs_model(), assumed: assumed.into() })
    }

    pub(crate) fn member(&self, name: &str) -> Option<Asked> {
        let (problem, claim) = self.family.member(name)?;
        Some(Asked {
            problem,
            claim: Some((claim, self.needs_model)),
            assumed: self.assumed.clone(),
        })
    }
}

/// Reads a goal or an obligation from the text that a certificate carries. Certificates that follow
/// one another often carry the same text, which is then read once.
pub fn read(source: &Source) -> Result<Asked, String> {
    thread_local!(static LAST: RefCell<(Document, Option<Obligations>)> = RefCell::default());
    LAST.with_borrow_mut(|last| {
        if !last.0.files.iter().map(|file| &file.text).eq(&source.items) {
            *last = (source.document().map_err(unreadable)?, None);
        }
        let (document, known) = last;
        let name = match &source.question {
            Question::Obligation(name) => name,
            Question::Goal(goal) | Question::LeastModel(goal) => {
                let goal = document.parse_goal(goal).map_err(unreadable)?;
                return Asked::goal(&goal, source.types, &Program::new(document))
                    .map_err(unreadable);
            }
        };
        if known.as_ref().is_none_or(|known| !known.family.has(name)) {
            let program = Program::new(document);
            let machine = Machine::new(&program).map_err(unreadable)?;
            let all = machine.obligations().map_err(unreadable)?;
            let found =
                all.iter().find(|it| it.name == *name).map(|it| Obligations::read(&machine, it));
            *known = found.transpose().map_err(unreadable)?;
        }
        let asked = known.as_ref().and_then(|known| known.member(name)).filter(|_| source.types);
        asked.ok_or_else(|| format!("the source text has no obligation {name}"))
    })
}

/// Reads any goal, with the clauses that a certificate carries.
pub fn read_goal(goal: &str, source: &Source) -> Result<Problem, String> {
    Ok(read(&Source { question: Question::Goal(goal.into()), ..source.clone() })?.problem)
}
