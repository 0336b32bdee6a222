//! The claim of an obligation, which may deny a predicate by true negation.

use super::{Conditions, Elaborator, Outcome};
use crate::logic::{Op, Term};
use crate::problem::Problem;
use crate::program::Program;
use crate::syntax::Ast;
use crate::table::Table;
use hashbrown::HashMap;
use std::fmt::{self, Display, Write};
use std::sync::OnceLock;

/// The conjunction of `calls`, `ending` and `types`.
#[derive(Default)]
pub struct Claim {
    pub calls: Vec<Ast>,
    pub ending: Option<Ending>,
    /// The declared types of the machine's variables.
    pub types: Vec<Ast>,
    /// The arguments of a denied call whose declared types are not assumed.
    pub(crate) untyped: Vec<usize>,
    /// The positions of the declarations and clauses of the roles in it.
    pub(crate) items: Vec<usize>,
    /// The positions of the further items that show its variables' types.
    pub(crate) context: Vec<usize>,
}

/// The part in which the claims of a family differ.
pub enum Ending {
    Holds(Ast),
    /// The true negation of a call.
    Fails(Ast),
    /// That the state changes.
    Changes(Ast),
}

/// Obligations whose claims differ only in their endings, read once for them all.
pub struct Family {
    /// All that the members reach. Its goal is their calls.
    pub base: Problem,
    types: Term,
    calls: Vec<Ast>,
    calls_in_words: OnceLock<String>,
    /// Each member with the formula of its ending, by the obligation's name.
    members: HashMap<String, (Member, Term)>,
}

pub(crate) struct Member {
    pub(crate) ending: Option<Ending>,
    pub(crate) needs_model: bool,
}

impl Claim {
    pub fn denied(&self) -> Option<&Ast> {
        if let Some(Ending::Fails(call)) = &self.ending { Some(call) } else { None }
    }
}

impl Ending {
    pub(crate) fn formula(&self) -> &Ast {
        let (Ending::Holds(formula) | Ending::Fails(formula) | Ending::Changes(formula)) = self;
        formula
    }
}

impl Family {
    /// Reads `claim` with each member's ending in place of its own.
    pub(crate) fn read(
        claim: Claim,
        members: Vec<(String, Member)>,
        program: &Program,
        table: &Table,
    ) -> Outcome<Family> {
        let endings: Vec<_> = members.iter().map(|member| member.1.ending.as_ref()).collect();
        let reader = Elaborator::new(table.start.with_room(), program, table, true);
        let (base, types, formulas) = reader.claims(&claim, &endings)?;
        let members = members.into_iter().zip(formulas).map(|((name, it), to)| (name, (it, to)));
        let (calls, calls_in_words) = (claim.calls, OnceLock::new());
        Ok(Family { base, types, calls, calls_in_words, members: members.collect() })
    }

    /// Turns a copy of `base` into the problem of the member of this name, whatever has been built in it.
    pub fn pose(&self, name: &str, problem: &mut Problem) -> Option<()> {
        let ending = self.members.get(name)?.1;
        problem.terms.revert(&self.base.terms);
        problem.goal = problem.terms.and(&[self.base.goal, ending, self.types]);
        Some(())
    }

    /// Its claim in words, and whether it holds when that is satisfiable.
    pub fn claim(&self, name: &str) -> Option<(String, bool)> {
        let (Member { ending, needs_model }, _) = self.members.get(name)?;
        let calls = self.calls_in_words.get_or_init(|| conjoined(String::new(), &self.calls));
        Some((conjoined(calls.clone(), ending), *needs_model))
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }
}

impl<'a> Elaborator<'a> {
    /// The problem of the claim's calls, and the formulas of its types and of these endings.
    fn claims(
        mut self,
        claim: &'a Claim,
        endings: &[Option<&'a Ending>],
    ) -> Outcome<(Problem, Term, Vec<Term>)> {
        // A change compares two variables, and so has no say in what is an expression.
        let called = endings.iter().flatten().filter(|it| !matches!(it, Ending::Changes(_)));
        let called = called.map(|ending| ending.formula());
        self.roots = (claim.types.iter().collect(), claim.calls.iter().chain(called).collect());
        self.calls.reserve(claim.calls.len() + 1);
        self.terms.reserve_predicates(claim.calls.len() + 1);
        let calls = claim.calls.iter().map(|call| self.role(call)).collect::<Outcome<Vec<_>>>()?;
        let endings = endings.iter().map(|ending| match ending {
            None => Ok(Term::TRUE),
            Some(Ending::Holds(call)) => self.role(call),
            Some(Ending::Fails(call)) => self.denial(call, &claim.untyped),
            Some(Ending::Changes(change)) => self.formula(change, true),
        });
        let endings = endings.collect::<Outcome<Vec<_>>>()?;
        let types = claim.types.iter().map(|declaration| self.formula(declaration, true));
        let types = types.collect::<Outcome<Vec<_>>>()?;
        let (calls, types) = (self.terms.and(&calls), self.terms.and(&types));
        self.reached.extend(&claim.items);
        self.is_reread |= !claim.untyped.is_empty();
        let mut base = self.finish(calls)?;
        base.context.extend(&claim.context);
        Ok((base, types, endings))
    }

    /// A role is the user's predicate, even if a built-in has its name.
    fn role(&mut self, call: &'a Ast) -> Outcome<Term> {
        let (name, arguments) = call.as_call().unwrap_or_default();
        self.call(call, name, arguments, true)
    }

    fn denial(&mut self, call: &'a Ast, untyped: &[usize]) -> Outcome<Term> {
        let (name, arguments) = call.as_call().unwrap_or_default();
        // Its arguments are variables, which have no conditions.
        let values = self.terms_of(arguments, &mut Conditions::default())?;
        let types = self.argument_types((name, arguments.len()), &values, untyped)?;
        self.reach((name, arguments.len()), call.span, true, true)?;
        let name = self.terms.symbol(name);
        let parts = [types, !self.terms.make(Op::Call(name), &values)];
        Ok(self.terms.and(&parts))
    }
}

fn conjoined(mut words: String, parts: impl IntoIterator<Item = impl Display>) -> String {
    for part in parts {
        words += if words.is_empty() { "" } else { " & " };
        _ = write!(words, "{part}");
    }
    words
}

impl Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Holds(call) => call.fmt(out),
            Ending::Fails(call) => write!(out, "not {call}"),
            Ending::Changes(change) => write!(out, "({change})"),
        }
    }
}
