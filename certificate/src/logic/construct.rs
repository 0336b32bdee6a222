//! Building terms, with the few simplifications that keep them in normal form.

use super::{Op, Sort, Term, Terms};
use crate::budget::draw;
use hashbrown::HashSet;

/// So few conjuncts are searched faster than they are hashed.
const FEW_CONJUNCTS: usize = 256;

impl Terms {
    pub fn compound(&mut self, name: &str, arguments: &[Term]) -> Term {
        let name = self.symbol(name);
        self.intern(Op::Compound(name), arguments)
    }

    /// The claim of the table's constraint `name`.
    pub fn claim(&mut self, name: &str, arguments: &[Term]) -> Term {
        let name = self.symbol(name);
        self.intern(Op::Claim(name), arguments)
    }

    pub fn list(&mut self, elements: &[Term], tail: Term) -> Term {
        elements.iter().rev().fold(tail, |rest, &element| self.intern(Op::Cons, &[element, rest]))
    }

    pub fn listed(&mut self, elements: &[Term], tail: Term) -> Term {
        if elements.is_empty() {
            tail
        } else {
            self.make(Op::Listed, &[elements, &[tail]].concat())
        }
    }

    pub fn and(&mut self, conjuncts: &[Term]) -> Term {
        // Only this function builds conjunctions, so a lone conjunct is in normal form already.
        if let &([only] | [Term::TRUE, only]) = conjuncts {
            return only;
        }
        let mut flat = std::mem::take(&mut self.scratch);
        flat.clear();
        for conjunct in conjuncts {
            match self.chain(*conjunct) {
                Some(parts) => {
                    draw(parts.len() as u64);
                    flat.extend_from_slice(parts);
                }
                None => flat.push(*conjunct),
            }
        }
        remove_repeats(&mut flat);
        let is_effect = |&conjunct: &Term| matches!(self.op(conjunct), Op::Effect(_));
        let conjunction = match flat[..] {
            [] => Term::TRUE,
            [only] => only,
            // An effect must still happen in a conjunction that fails later.
            _ if flat.contains(&Term::FALSE) && !flat.iter().any(is_effect) => Term::FALSE,
            _ => self.intern(Op::And, &flat),
        };
        self.scratch = flat;
        conjunction
    }

    pub fn or(&mut self, disjuncts: &[Term]) -> Term {
        match disjuncts {
            &[only] => only,
            _ => !self.and(&disjuncts.iter().map(|&disjunct| !disjunct).collect::<Vec<_>>()),
        }
    }

    /// The formulas whose conjunction this one is.
    pub fn conjuncts(&self, formula: Term) -> impl Iterator<Item = Term> + '_ {
        let parts = self.chain(formula);
        parts.unwrap_or(&[]).iter().copied().chain(parts.is_none().then_some(formula))
    }

    /// The parts of a conjunction, or of `true`.
    fn chain(&self, formula: Term) -> Option<&[Term]> {
        let is_chain = !formula.is_negated() && matches!(self.op(formula), Op::And | Op::True);
        is_chain.then(|| self.stored_args(formula))
    }

    /// The formulas whose disjunction this one is.
    pub fn disjuncts(&self, formula: Term) -> impl Iterator<Item = Term> + '_ {
        self.conjuncts(!formula).map(|conjunct| !conjunct)
    }

    /// Builds a term. The arguments must fit the operator in number and kind.
    pub fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        let truth = |holds: bool| Term::FALSE.negated_if(holds);
        match (op, arguments) {
            (Op::And, _) => self.and(arguments),
            (Op::Exists(_), &[body]) if self.is_closed(body) => body,
            (Op::Eq, &[left, right]) if left == right => Term::TRUE,
            (Op::Eq, &[left, right]) if self.clash(left, right) => Term::FALSE,
            (Op::Eq, &[left, right]) => self.intern(op, &[left.min(right), left.max(right)]),
            (Op::Le, &[left, right]) => match (self.as_int(left), self.as_int(right)) {
                (Some(left), Some(right)) => truth(left <= right),
                _ => self.intern(op, arguments),
            },
            (Op::Is(sort), &[term]) => match self.op(term).sort() {
                Some(known) => truth(known == sort),
                None => self.intern(op, arguments),
            },
            (Op::IsPair, &[term]) if self.as_pair(term).is_some() => Term::TRUE,
            (Op::Listed, &[ref elements @ .., tail]) if self.op(tail) == Op::Listed => {
                self.intern(op, &[elements, self.args(tail)].concat())
            }
            _ => self.intern(op, arguments),
        }
    }

    pub fn is(&mut self, sort: Sort, term: Term) -> Term {
        self.make(Op::Is(sort), &[term])
    }

    pub fn as_pair(&self, term: Term) -> Option<(Term, Term)> {
        let cell =
            |term| (self.op(term) == Op::Cons).then(|| (self.arg(term, 0), self.arg(term, 1)));
        let (first, rest) = cell(term)?;
        let (second, end) = cell(rest)?;
        (end == Term::NIL).then_some((first, second))
    }

    /// Whether the outermost operators alone show that two terms differ.
    pub fn clash(&self, left: Term, right: Term) -> bool {
        let (left_op, right_op) = (self.op(left), self.op(right));
        if left_op.is_constructor() && right_op.is_constructor() {
            return left_op != right_op || self.args(left).len() != self.args(right).len();
        }
        matches!((left_op.sort(), right_op.sort()), (Some(left), Some(right)) if left != right)
    }
}

/// Keeps the first of each.
fn remove_repeats(terms: &mut Vec<Term>) {
    if terms.len() > FEW_CONJUNCTS {
        let mut seen = HashSet::with_capacity(terms.len());
        return terms.retain(|&term| seen.insert(term));
    }
    // A term whose low bits are new is new, and needs no search.
    let (mut low_bits, mut kept) = ([0u64; 16], 0);
    for position in 0..terms.len() {
        let term = terms[position];
        let (word, bit) = (&mut low_bits[term.index() / 64 % 16], 1 << (term.index() % 64));
        if *word & bit == 0 || !terms[..kept].contains(&term) {
            *word |= bit;
            terms[kept] = term;
            kept += 1;
        }
    }
    terms.truncate(kept);
}
