//! Terms written in the table's notation, and steps applied to them.

use setcert_certificate::logic::{Op, Printer, Term, Terms};
use setcert_certificate::step::Step;
use setcert_certificate::table::Table;
use setcert_check::internal::{Budget, Kernel, table};
use std::cell::RefCell;

pub struct Bench {
    terms: RefCell<Terms>,
    names: RefCell<Vec<String>>,
}

/// The constraints of the table, without its rules.
fn definitions() -> String {
    let rows = include_str!("../../rules.slog").lines();
    rows.filter(|row| row.starts_with("define")).collect::<Vec<_>>().join("\n")
}

fn copy(from: &Terms, term: Term, to: &mut Terms) -> Term {
    let parts: Vec<Term> = from.args(term).iter().map(|&part| copy(from, part, to)).collect();
    let op = match from.op(term) {
        Op::Int(_) => return to.int(from.as_int(term).unwrap().clone()),
        Op::Str(name) => Op::Str(to.symbol(from.name(name))),
        Op::Compound(name) => Op::Compound(to.symbol(from.name(name))),
        Op::Claim(name) => Op::Claim(to.symbol(from.name(name))),
        op => op,
    };
    to.make(op, &parts).negated_if(term.is_negated())
}

impl Bench {
    pub fn new() -> Bench {
        Bench { terms: table().terms.clone().into(), names: RefCell::default() }
    }

    pub fn formula(&self, text: &str) -> Term {
        let probe = Table::read(&format!("{}\nlemma probe :: {text} ==> true.", definitions()));
        let probe = probe.unwrap_or_else(|error| panic!("{text}: {}", error.message));
        let row = &probe.rules[0];
        let variables: Vec<Term> = row.variables.iter().map(|name| self.variable(name)).collect();
        let terms = &mut self.terms.borrow_mut();
        let body = copy(&probe.terms, row.left, terms);
        terms.instantiate(body, &variables)
    }

    pub fn term(&self, text: &str) -> Term {
        let atom = self.formula(&format!("Probe in {text}"));
        self.terms.borrow().arg(atom, 1)
    }

    pub fn terms(&self, texts: &[&str]) -> Vec<Term> {
        texts.iter().map(|text| self.term(text)).collect()
    }

    pub fn variable(&self, name: &str) -> Term {
        let mut names = self.names.borrow_mut();
        if !names.iter().any(|known| known == name) {
            names.push(name.into());
        }
        let number = names.iter().position(|known| known == name).unwrap();
        self.terms.borrow_mut().make(Op::Var(number as u32), &[])
    }

    /// The set of the pattern's values where the formula holds, whether or not it is finite.
    pub fn comprehension(&self, variables: &[&str], formula: &str, pattern: &str) -> Term {
        let (variables, parts) =
            (self.terms(variables), [self.formula(formula), self.term(pattern)]);
        let terms = &mut self.terms.borrow_mut();
        let parts = parts.map(|part| terms.bind(&variables, part));
        terms.make(Op::Ris(variables.len() as u32), &parts)
    }

    /// The clause of the last step, or why some step is rejected.
    pub fn run(&self, goal: Term, steps: &[Step]) -> Result<Vec<Term>, String> {
        let (terms, budget) = (&mut self.terms.borrow_mut(), &mut Budget::default());
        let mut kernel = Kernel::new(terms, goal, budget);
        let last =
            steps.iter().try_fold(Vec::new(), |_, step| kernel.apply(step).map(<[Term]>::to_vec));
        last.map_err(|cause| self.with_names(cause))
    }

    pub fn refute(&self, goal: Term, steps: &[Step]) -> Result<(), String> {
        let outcome =
            Kernel::new(&mut self.terms.borrow_mut(), goal, &mut Budget::default()).refute(steps);
        outcome.map_err(|cause| self.with_names(cause))
    }

    fn with_names(&self, cause: String) -> String {
        let names = self.names.borrow();
        let numbered = names.iter().enumerate().rev();
        numbered
            .fold(cause, |cause, (number, name)| cause.replace(&format!("V{}", number + 1), name))
    }

    pub fn show(&self, clause: &[Term]) -> String {
        let (terms, names) = (self.terms.borrow(), self.names.borrow());
        let name = |term| match terms.op(term) {
            Op::Var(number) => names.get(number as usize).cloned(),
            Op::Witness(number) => Some(format!("w{number}")),
            _ => None,
        };
        let literals = clause.iter().map(|&literal| Printer::print(&terms, literal, &name, 1000));
        literals.collect::<Vec<_>>().join(" | ")
    }

    #[track_caller]
    pub fn accepts(&self, step: Step, clause: &str) {
        let derived = self.show(&self.run(Term::TRUE, &[step]).unwrap());
        // The sides of an equation have no fixed order.
        let is_plain =
            |literal: &str| !["_X", "w0", "ris(", "-1"].iter().any(|it| literal.contains(it));
        let reprint =
            |it: &str| if is_plain(it) { self.show(&[self.formula(it)]) } else { it.into() };
        assert_eq!(derived, clause.split(" | ").map(reprint).collect::<Vec<_>>().join(" | "));
    }

    #[track_caller]
    pub fn rejects(&self, step: Step, cause: &str) {
        assert_rejected(self.run(Term::TRUE, &[step]), cause);
    }
}

#[track_caller]
pub fn assert_rejected<T: std::fmt::Debug>(outcome: Result<T, String>, cause: &str) {
    let message = outcome.expect_err("it was accepted");
    assert!(message.contains(cause), "expected `{cause}` in: {message}");
}
