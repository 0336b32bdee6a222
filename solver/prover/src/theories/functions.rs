//! Functions have values. A second pair with the same input is at once made equal to the first, and
//! with `pfun(F)` an application is a membership and nothing more.

use crate::core::{Core, Role, ScopedList};
use crate::key::{Key, KeyMap};
use crate::theory::{Outcome, Theory};
use setcert_certificate::logic::{Op, Symbol, Term};
use setcert_certificate::step::Step;

/// How far into an input its parts are told apart by their classes.
const INPUT_DEPTH: u32 = 8;

#[derive(Default)]
pub struct Functions {
    /// The name `pfun`, once a set has been said to be a function.
    pfun: Option<Symbol>,
    /// For a function and an input, the place in `pairs` of the first pair. It may be out of date,
    /// and what is missed then is left to the instances of the definition.
    first: KeyMap<usize>,
    pairs: ScopedList<(Key, Term, Term)>,
}

pub enum Check {}

impl Theory for Functions {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        match op {
            _ if literal.is_negated() => {}
            Op::In => {
                self.compare_values(core, core.terms.arg(literal, 0), core.terms.arg(literal, 1))
            }
            Op::Claim(name) if core.terms.name(name) == "pfun" => self.pfun = Some(name),
            Op::Claim(name)
                if core.terms.name(name) == "applyTo"
                    && self.is_function(core, core.terms.arg(literal, 0)) =>
            {
                let is_unique = last_conjunct_of_meaning(core, literal);
                core.branch.give(is_unique, Role::Covered);
            }
            _ => {}
        }
        false
    }

    fn backtrack(&mut self, level: usize) {
        self.pairs.backtrack(level);
    }

    fn check(&mut self, _: &mut Core, check: Check) -> Outcome {
        match check {}
    }
}

impl Functions {
    fn is_function(&self, core: &Core, set: Term) -> bool {
        let claim = self.pfun.and_then(|name| Some((Op::Claim(name), core.graph.find(set)?)));
        claim.is_some_and(|(op, class)| core.graph.truth(op, &[class]) == Some(true))
    }

    fn compare_values(&mut self, core: &mut Core, pair: Term, set: Term) {
        let (Some(pfun), Some((input, value))) = (self.pfun, core.terms.as_pair(pair)) else {
            return;
        };
        if !self.is_function(core, set) {
            return;
        }
        let key = input_key(core, Key::of(core.graph.class(set)), input, INPUT_DEPTH);
        let first =
            self.first.get(&key).and_then(|&at| self.pairs.get(at)).filter(|it| it.0 == key);
        let Some(&(_, input, first)) = first else {
            self.first.insert(key, self.pairs.len());
            return self.pairs.push(core.level(), (key, input, value));
        };
        let claim = core.terms.make(Op::Claim(pfun), &[set]);
        if core.graph.class(first) != core.graph.class(value)
            && core.branch.has(claim, Role::Relevant)
        {
            let exists = !last_conjunct_of_meaning(core, claim);
            core.lemma(Step::Instance { exists, values: vec![input, first, value] });
        }
    }
}

/// For `pfun` and `applyTo`, that no input has two values.
fn last_conjunct_of_meaning(core: &mut Core, claim: Term) -> Term {
    let meaning = core.terms.unfold(claim).unwrap_or(Term::TRUE);
    core.terms.conjuncts(meaning).last().unwrap_or(meaning)
}

/// The same for equal inputs, even before congruence has joined them.
fn input_key(core: &Core, key: Key, input: Term, depth: u32) -> Key {
    let class = core.graph.class(input);
    match core.graph.constructor(&core.terms, class) {
        Some(cell) if depth > 0 && core.terms.op(cell) == Op::Cons => core
            .terms
            .args(cell)
            .iter()
            .fold(key.number(0), |key, &it| input_key(core, key, it, depth - 1)),
        _ => key.number(class.index() as u64),
    }
}
