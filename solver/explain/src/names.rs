//! Names for the variables and witnesses of a proof.
//!
//! A formula does not keep the names of its local variables, so each witness is named after the
//! variable that stands in its place in the most similar constraint of the source text.

use setcert_analysis::scopes::free_variables;
use setcert_certificate::budget::{draw, spent};
use setcert_certificate::logic::{Op, Printer, Term, Terms};
use setcert_certificate::syntax::{Ast, Document, ItemKind, Kind};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The most bytes that are shown of one term.
const MAX_SHOWN: usize = 4000;
/// The work that naming may take. Later witnesses are only numbered, so a huge proof is quick to show.
const WORK_OF_NAMING: u64 = 3_000_000;

pub struct Names {
    by_term: HashMap<Term, String>,
    taken: HashSet<String>,
    /// The last number that was put after each stem.
    numbers: HashMap<String, usize>,
    /// Whether the value of an expression is named by that expression, and not by a variable.
    pub keeps_expressions: bool,
    /// The body of each existential that only names the values of expressions.
    pub opened: HashMap<Term, Term>,
}

/// A constraint or a call in the source text, with the variables of its clause's head.
struct Written<'a> {
    name: &'a str,
    arguments: &'a [Ast],
    head: Rc<HashSet<&'a str>>,
}

impl Names {
    pub fn new(variables: &[(String, Term)]) -> Self {
        let named = || variables.iter().filter(|it| it.0 != "_");
        Names {
            by_term: named().map(|(name, term)| (*term, name.clone())).collect(),
            taken: named().map(|it| it.0.clone()).collect(),
            numbers: HashMap::new(),
            keeps_expressions: false,
            opened: HashMap::new(),
        }
    }

    pub fn show(&self, terms: &Terms, term: Term) -> String {
        Printer::print(terms, term, &|term| self.by_term.get(&term).cloned(), MAX_SHOWN)
    }

    /// Shows a term, after numbering those of its variables that have no name yet.
    pub fn show_new(&mut self, terms: &Terms, term: Term) -> String {
        for variable in terms.unknowns(term) {
            if !self.by_term.contains_key(&variable) {
                self.add(variable, None);
            }
        }
        self.show(terms, term)
    }

    /// Names every witness in the arena, from the clauses of `document` and from `goal`.
    pub fn add_witnesses(&mut self, terms: &mut Terms, document: &Document, goal: Option<&Ast>) {
        let clauses = document.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Clause { head, body } => Some((free_variables(head), body.as_ref()?)),
            _ => None,
        });
        let mut written = Vec::new();
        for (head, body) in clauses.chain(goal.map(|goal| (free_variables(goal), goal))) {
            let head = Rc::new(HashSet::from_iter(head));
            body.walk(&mut |part| {
                let calls = part.as_call().into_iter();
                written.extend(calls.map(|(name, arguments)| Written {
                    name,
                    arguments,
                    head: head.clone(),
                }));
            });
        }
        let all = (0..terms.count()).map(Term::at);
        let witnesses: Vec<Term> =
            all.filter(|it| matches!(terms.op(*it), Op::Witness(_))).collect();
        let end = spent() + WORK_OF_NAMING;
        let calls: HashSet<_> = written.iter().map(|it| (it.name, it.arguments.len())).collect();
        for &witness in &witnesses {
            if self.keeps_expressions
                && spent() < end
                && self.name_expression(terms, witness, &calls).is_some()
            {
                continue;
            }
            let stem = (spent() < end).then(|| self.likely_name(terms, witness, &written));
            self.add(witness, stem.flatten());
        }
    }

    /// Names the result of a constraint that the text calls as a function.
    fn name_expression(
        &mut self,
        terms: &mut Terms,
        witness: Term,
        calls: &HashSet<(&str, usize)>,
    ) -> Option<()> {
        let exists =
            Some(terms.arg(witness, 0)).filter(|it| matches!(terms.op(*it), Op::Exists(_)))?;
        let all = terms.witnesses(exists);
        let body = terms.instantiate(terms.arg(exists, 0), &all);
        let text = terms.conjuncts(body).filter(|it| !it.is_negated()).find_map(|part| {
            let (Op::Claim(name), (&result, operands)) =
                (terms.op(part), terms.args(part).split_last()?)
            else {
                return None;
            };
            let operands: Vec<_> = operands.iter().map(|it| self.show(terms, *it)).collect();
            (result == witness && calls.contains(&(terms.name(name), operands.len())))
                .then(|| format!("{}({})", terms.name(name), operands.join(",")))
        })?;
        self.by_term.insert(witness, text);
        if all.iter().all(|it| self.by_term.get(it).is_some_and(|name| name.ends_with(')'))) {
            self.opened.insert(exists, body);
        }
        Some(())
    }

    /// Whether a literal says only that something has a sort, or that an expression has its value.
    pub fn goes_without_saying(
        terms: &Terms,
        literal: Term,
        show: impl Fn(Term) -> String,
    ) -> bool {
        match (terms.op(literal), terms.args(literal).split_last()) {
            (Op::Is(_) | Op::IsPair, _) => true,
            (Op::Claim(name), Some((result, operands))) => {
                let operands: Vec<_> = operands.iter().map(|it| show(*it)).collect();
                show(*result) == format!("{}({})", terms.name(name), operands.join(","))
            }
            _ => false,
        }
    }

    fn add(&mut self, term: Term, stem: Option<&str>) {
        let plain =
            || ["X", "Y", "Z", "U", "V", "W"].into_iter().find(|it| !self.taken.contains(*it));
        let mut name = stem.or_else(plain).unwrap_or_default().to_string();
        let stem = stem.unwrap_or("X");
        while name.is_empty() || !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.into()).or_default();
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.by_term.insert(term, name);
    }

    fn likely_name<'a>(
        &self,
        terms: &mut Terms,
        witness: Term,
        written: &[Written<'a>],
    ) -> Option<&'a str> {
        let exists = terms.arg(witness, 0);
        let Op::Exists(_) = terms.op(exists) else { return None };
        let all = terms.witnesses(exists);
        let mut pending = vec![terms.instantiate(terms.arg(exists, 0), &all).atom()];
        let (mut seen, mut best) = (HashSet::new(), None);
        while let Some(formula) = pending.pop() {
            let parts = terms.args(formula);
            draw(written.len() as u64);
            let (spellings, is_symmetric): (&[&str], _) = match terms.op(formula) {
                Op::And | Op::Exists(_) => {
                    pending.extend(parts.iter().map(|it| it.atom()).filter(|it| seen.insert(*it)));
                    continue;
                }
                Op::Claim(name) | Op::Call(name) | Op::NegCall(name) => {
                    (&[terms.name(name)], false)
                }
                Op::In => (&["in", "nin"], false),
                Op::Eq => (&["=", "neq", "is"], true),
                _ => continue,
            };
            for text in written
                .iter()
                .filter(|it| spellings.contains(&it.name) && it.arguments.len() == parts.len())
            {
                for is_swapped in [false, is_symmetric] {
                    let mut likeness =
                        Likeness { names: self, terms, witness, name: None, score: 0 };
                    for (place, argument) in text.arguments.iter().enumerate() {
                        likeness
                            .compare(parts[if is_swapped { 1 - place } else { place }], argument);
                    }
                    let name =
                        likeness.name.filter(|it| !text.head.contains(it) && !it.starts_with('_'));
                    if name.is_some() && likeness.score > best.map_or(0, |(score, _)| score) {
                        best = name.map(|name| (likeness.score, name));
                    }
                }
            }
        }
        best.map(|(_, name)| name)
    }
}

/// How well a term fits a piece of text, and which variable there has the witness's place.
struct Likeness<'c, 'a> {
    names: &'c Names,
    terms: &'c Terms,
    witness: Term,
    name: Option<&'a str>,
    score: i32,
}

impl<'a> Likeness<'_, 'a> {
    fn compare(&mut self, mut term: Term, text: &'a Ast) {
        let stem =
            |name: &str| name.trim_end_matches(|it: char| it == '_' || it.is_numeric()).to_string();
        match (&text.kind, self.terms.op(term)) {
            (Kind::Var(name), _) if term == self.witness => self.name = Some(name),
            (Kind::Var(name), _) => {
                let known = self.names.by_term.get(&term).filter(|it| !it.starts_with('_'));
                self.score +=
                    known.map_or(0, |known| if stem(known) == stem(name) { 2 } else { -1 });
            }
            (Kind::List(parts, _), Op::Cons) => {
                for part in parts {
                    let (Op::Cons, &[first, rest]) = (self.terms.op(term), self.terms.args(term))
                    else {
                        return self.score -= 2;
                    };
                    self.compare(first, part);
                    term = rest;
                }
            }
            (Kind::Compound(_, parts), Op::Add | Op::Sub | Op::Mul) => {
                self.score += 1;
                self.terms
                    .args(term)
                    .iter()
                    .zip(parts)
                    .for_each(|(it, part)| self.compare(*it, part));
            }
            (_, Op::Var(_) | Op::Witness(_)) => self.score -= 2,
            _ => {}
        }
    }
}
