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
#[derive(Clone)]
pub struct Asked {
    pub problem: Problem,
    /// The axioms and declared types on which a verdict rests, in words.
    pub assumed: Rc<[String]>,
    /// The obligations that have been read together, of which `problem` is one.
    family: Option<Rc<Family>>,
}

impl Asked {
    pub(crate) fn goal(goal: &Ast, types: bool, program: &Program) -> Result<Asked, Error> {
        let problem = Problem::new(goal, types, program, table())?;
        let assumed =
            declarations(&problem, program, &["def_type", "dec_type", "dec_p_type", "dec_pp_type"]);
        Ok(Asked { assumed: assumed.collect(), problem, family: None })
    }

    /// Reads an obligation with its family. [`Asked::pose`] then picks one.
    pub(crate) fn family<'a>(
        machine: &'a Machine<'a>,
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
        let (problem, family) = (family.base.clone(), Some(Rc::new(family)));
        Ok(Asked { problem, assumed: assumed.into(), family })
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.family.as_ref().is_some_and(|family| family.has(name))
    }

    /// Turns to the family's obligation of this name.
    pub(crate) fn pose(&mut self, name: &str) -> Option<&mut Asked> {
        self.family.as_ref()?.pose(name, &mut self.problem)?;
        Some(self)
    }

    /// An obligation's claim in words, and whether it holds when that is satisfiable.
    pub fn claim(&self, name: &str) -> Option<(String, bool)> {
        self.family.as_ref()?.claim(name)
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

/// Reads a goal or an obligation from the text that a certificate carries.
pub fn read(source: &Source) -> Result<Asked, String> {
    with_reading(source, |asked| Ok(asked.clone()))
}

/// Certificates that follow one another often carry much of the same text, which is then read once.
pub(crate) fn with_reading<T>(
    source: &Source,
    work: impl FnOnce(&mut Asked) -> Result<T, String>,
) -> Result<T, String> {
    thread_local!(static LAST: RefCell<(Document, Option<Asked>)> = RefCell::default());
    LAST.with_borrow_mut(|last| {
        if !last.0.files.iter().map(|file| &file.text).eq(&source.items) {
            let (earlier, _) = std::mem::take(last);
            last.0 = source.document_after(earlier).map_err(unreadable)?;
        }
        let (document, known) = last;
        let name = match &source.question {
            Question::Obligation(name) => name,
            Question::Goal(goal) | Question::LeastModel(goal) => {
                let read = |goal| Asked::goal(&goal, source.types, &Program::new(document));
                return work(&mut document.parse_goal(goal).and_then(read).map_err(unreadable)?);
            }
        };
        if known.as_ref().is_none_or(|known| !known.has(name)) {
            let program = Program::new(document);
            let machine = Machine::new(&program).map_err(unreadable)?;
            let all = machine.obligations().map_err(unreadable)?;
            let found =
                all.iter().find(|it| it.name == *name).map(|it| Asked::family(&machine, it));
            *known = found.transpose().map_err(unreadable)?;
        }
        let asked = known.as_mut().and_then(|known| known.pose(name)).filter(|_| source.types);
        work(asked.ok_or_else(|| format!("the source text has no obligation {name}"))?)
    })
}

/// Reads any goal, with the clauses that a certificate carries.
pub fn read_goal(goal: &str, source: &Source) -> Result<Problem, String> {
    Ok(read(&Source { question: Question::Goal(goal.into()), ..source.clone() })?.problem)
}
