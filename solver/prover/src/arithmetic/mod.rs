//! Linear integer arithmetic: terms as linear forms, and comparisons as bounds on them.

mod lattice;
mod rational;
pub mod simplex;

pub use rational::{Rational, draw_for};

use crate::term_map::TermMap;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, Gcd};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term, Terms};
use simplex::{Conflict, Form, Side, Simplex, Var};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Linear {
    pub form: Form,
    pub constant: IBig,
}

/// What an atom `Le` says.
#[derive(Clone)]
enum Comparison {
    Constant(bool),
    Bound { var: Var, side: Side, value: IBig },
}

#[derive(Default)]
pub struct Arithmetic {
    /// The reason of a bound is a literal.
    pub simplex: Simplex<Term>,
    linear: TermMap<Option<Rc<Linear>>>,
    comparisons: TermMap<Option<Comparison>>,
    slacks: FxHashMap<Form, Var>,
    /// The term of each variable that is no slack.
    leaves: FxHashMap<Var, Term>,
    /// For a variable and a number, the literal that puts the variable at most there.
    upper_bounds: BTreeMap<(Var, IBig), Term>,
    is_ordered: TermMap<bool>,
    branches: u64,
    /// How many multiples the forms in `linear` have together.
    multiples: usize,
}

fn combination(parts: &[(Rc<Linear>, IBig)]) -> Linear {
    let (mut sum, mut multiples) = (Linear::default(), Vec::new());
    for (part, factor) in parts {
        let numbers = part.form.iter().map(|entry| &entry.1).chain([&part.constant]);
        numbers.for_each(|number| draw_for(number.bit_len() + factor.bit_len()));
        sum.constant += &part.constant * factor;
        multiples.extend(part.form.iter().map(|(var, multiple)| (*var, multiple * factor)));
    }
    multiples.sort_by_key(|entry| entry.0);
    for group in multiples.chunk_by(|left, right| left.0 == right.0) {
        let total: IBig = group.iter().map(|entry| &entry.1).sum();
        if !total.is_zero() {
            sum.form.push((group[0].0, total));
        }
    }
    sum
}

impl Arithmetic {
    pub fn bytes(&self) -> usize {
        self.simplex.len() * 600 + self.multiples * 32
    }

    pub fn linear(&mut self, terms: &Terms, term: Term) -> Rc<Linear> {
        if let Some(known) = &self.linear[term] {
            return known.clone();
        }
        let mut operand = |position| self.linear(terms, terms.arg(term, position));
        let parts = match terms.op(term) {
            Op::Add | Op::Sub => Some(self.summands(terms, term)),
            Op::Mul => match [operand(0), operand(1)] {
                [constant, other] | [other, constant] if constant.form.is_empty() => {
                    Some(vec![(other, constant.constant.clone())])
                }
                _ => None,
            },
            _ => None,
        };
        let linear = Rc::new(match (parts, terms.as_int(term)) {
            (Some(parts), _) => combination(&parts),
            (None, Some(value)) => Linear { form: Vec::new(), constant: value.clone() },
            (None, None) => {
                let var = self.simplex.add_variable(None);
                self.leaves.insert(var, term);
                Linear { form: vec![(var, IBig::ONE)], constant: IBig::ZERO }
            }
        });
        self.multiples += linear.form.len();
        self.linear[term] = Some(linear.clone());
        linear
    }

    /// Follows the deepest operand without keeping its form, which for a long sum would take
    /// memory in the square of its length.
    fn summands(&mut self, terms: &Terms, mut sum: Term) -> Vec<(Rc<Linear>, IBig)> {
        let (mut summands, mut sign) = (Vec::new(), 1);
        while let (op @ (Op::Add | Op::Sub), operands @ [_, ..]) = (terms.op(sum), terms.args(sum))
        {
            let sign_at = |at: usize| if op == Op::Sub && at == 1 { -sign } else { sign };
            let deepest =
                (0..operands.len()).max_by_key(|&at| terms.depth(operands[at])).unwrap_or(0);
            for at in (0..operands.len()).filter(|&at| at != deepest) {
                summands.push((self.linear(terms, operands[at]), sign_at(at).into()));
            }
            (sum, sign) = (operands[deepest], sign_at(deepest));
        }
        // What is left is no sum, or else the empty one.
        if terms.op(sum) != Op::Add {
            summands.push((self.linear(terms, sum), sign.into()));
        }
        summands
    }

    /// The terms that count as unknown integers in `term`.
    pub fn leaves(&mut self, terms: &Terms, term: Term) -> Vec<Term> {
        self.linear(terms, term).form.iter().map(|entry| self.leaves[&entry.0]).collect()
    }

    pub fn exact_value(&mut self, terms: &Terms, term: Term) -> Rational {
        let linear = self.linear(terms, term);
        &self.simplex.evaluate(&linear.form) + &(&linear.constant).into()
    }

    /// The value of a term whose leaves have whole values.
    pub fn value(&mut self, terms: &Terms, term: Term) -> IBig {
        self.exact_value(terms, term).floor()
    }

    pub fn is_bounded(&mut self, terms: &Terms, term: Term) -> bool {
        self.linear(terms, term).form.iter().all(|entry| self.simplex.is_bounded(entry.0))
    }

    /// Whether the bounds on an unknown keep it from being this constant.
    pub fn excludes(&mut self, terms: &Terms, unknown: Term, constant: &IBig) -> bool {
        match &self.linear(terms, unknown).form[..] {
            [(var, _)] if self.leaves[var] == unknown => {
                self.simplex.excludes(*var, &constant.into())
            }
            _ => false,
        }
    }

    /// What a literal says, rounded as the checker rounds it.
    fn comparison(&mut self, terms: &Terms, literal: Term) -> Comparison {
        let comparison = self.comparisons[literal].clone().unwrap_or_else(|| {
            let comparison = self.normalise(terms, literal);
            self.comparisons[literal] = Some(comparison.clone());
            comparison
        });
        match comparison {
            _ if !literal.is_negated() => comparison,
            Comparison::Constant(holds) => Comparison::Constant(!holds),
            Comparison::Bound { var, side, value } => {
                let value = if side == Side::Lower { value - 1 } else { value + 1 };
                Comparison::Bound { var, side: side.flipped_if(true), value }
            }
        }
    }

    fn normalise(&mut self, terms: &Terms, atom: Term) -> Comparison {
        let [left, right] = [0, 1].map(|position| self.linear(terms, terms.arg(atom, position)));
        let Linear { mut form, constant } = combination(&[(right, 1.into()), (left, (-1).into())]);
        let Some(is_flipped) = form.first().map(|entry| entry.1 < IBig::ZERO) else {
            return Comparison::Constant(constant >= IBig::ZERO);
        };
        let divisor = form.iter().fold(IBig::ZERO, |divisor, it| divisor.gcd(&it.1).into());
        let constant = constant.div_euclid(&divisor);
        let (divisor, value) = if is_flipped { (-divisor, constant) } else { (divisor, -constant) };
        form.iter_mut().for_each(|entry| entry.1 /= &divisor);
        let var = match form[..] {
            [(only, _)] => only,
            _ => *(self.slacks.entry(form))
                .or_insert_with_key(|form| self.simplex.add_variable(Some(form.clone()))),
        };
        Comparison::Bound { var, side: Side::Lower.flipped_if(is_flipped), value }
    }

    pub fn assume(&mut self, terms: &Terms, literal: Term) -> Result<(), Conflict<Term>> {
        match self.comparison(terms, literal) {
            Comparison::Constant(true) => Ok(()),
            Comparison::Constant(false) => Err(vec![(literal, IBig::ONE)]),
            Comparison::Bound { var, side, value } => self.simplex.bound(var, side, value, literal),
        }
    }

    /// The literal of this atom that is true whatever the unknowns are, if either is.
    pub fn constant_literal(&mut self, terms: &Terms, atom: Term) -> Option<Term> {
        match self.comparison(terms, atom) {
            Comparison::Constant(holds) => Some(atom.negated_if(!holds)),
            Comparison::Bound { .. } => None,
        }
    }

    /// For a new atom, the pairs of literals that its nearest neighbours on its variable exclude.
    pub fn exclusions(&mut self, terms: &Terms, atom: Term) -> Vec<[Term; 2]> {
        if std::mem::replace(&mut self.is_ordered[atom], true) {
            return Vec::new();
        }
        let upper = [atom, !atom].into_iter().find_map(|it| match self.comparison(terms, it) {
            Comparison::Bound { var, side: Side::Upper, value } => Some(((var, value), it)),
            _ => None,
        });
        let Some((place, literal)) = upper else { return Vec::new() };
        let is_on_variable = |entry: &(&(Var, IBig), &Term)| entry.0.0 == place.0;
        let below = self.upper_bounds.range(..=&place).next_back().filter(is_on_variable);
        let above = self.upper_bounds.range(&place..).next().filter(is_on_variable);
        let pairs = [below.map(|it| [*it.1, !literal]), above.map(|it| [literal, !*it.1])];
        self.upper_bounds.entry(place).or_insert(literal);
        pairs.into_iter().flatten().collect()
    }

    /// Whether the present solution satisfies the literal.
    pub fn satisfies(&mut self, terms: &Terms, literal: Term) -> bool {
        match self.comparison(terms, literal) {
            Comparison::Constant(holds) => holds,
            Comparison::Bound { var, side: Side::Lower, value } => {
                self.simplex.value(var) >= (&value).into()
            }
            Comparison::Bound { var, value, .. } => self.simplex.value(var) <= (&value).into(),
        }
    }

    /// A literal that, like its negation, cuts off the fractional value of `leaf`.
    pub fn branch(&mut self, terms: &mut Terms, leaf: Term) -> Term {
        self.branches += 1;
        let plain = self.linear(terms, leaf).form.clone();
        let form = match self.branches % 4 {
            _ if self.branches <= 2 => None,
            3 => None,
            turn => lattice::fractional_form(&mut self.simplex, plain[0].0, turn == 2),
        };
        let form = form.unwrap_or(plain);
        let floor = self.simplex.evaluate(&form).floor();
        let summands: Vec<Term> = (form.into_iter())
            .map(|(var, factor)| {
                let factor = terms.int(factor);
                terms.make(Op::Mul, &[factor, self.leaves[&var]])
            })
            .collect();
        // The side toward zero comes first, for small models.
        let is_negative = floor < IBig::ZERO;
        let sides = [terms.make(Op::Add, &summands), terms.int(floor)];
        terms.make(Op::Le, &sides).negated_if(is_negative)
    }
}
