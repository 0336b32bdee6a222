//! Linear integer arithmetic: terms as linear forms, and comparisons as bounds on them.

mod differences;
mod lattice;
mod rational;
pub mod simplex;
mod sum;

pub use differences::FactId;
pub use rational::{Rational, draw_for};
pub use sum::Sum;

use crate::term_map::TermMap;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, Gcd};
use differences::{Differences, Edge, Failure, MAX_CONSTANT};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term, Terms};
use simplex::{Conflict, Form, Side, Simplex, Var};
use std::collections::BTreeMap;
use std::rc::Rc;

/// With fewer linear forms than this, the simplex is as fast as the graph.
const MANY_DIFFERENCES: usize = 60;

const FEW_VARIABLES: usize = 12;

/// What finds the values.
#[derive(Clone, Copy, Default, PartialEq)]
enum Engine {
    /// The simplex, but the graph may yet take over.
    #[default]
    Undecided,
    Graph,
    Simplex,
}

#[derive(Clone, Copy)]
pub struct Checkpoint(usize, [usize; 2]);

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
    /// The number of branches from which rounding is next tried before any decision.
    next_rounding: u64,
    /// The atoms that the graph has yet to watch.
    atoms: Vec<Term>,
    pub differences: Differences,
    engine: Engine,
    /// How many multiples the forms in `linear` have together.
    multiples: usize,
}

fn combination(parts: &[(Rc<Linear>, IBig)]) -> Linear {
    let mut constant = IBig::ZERO;
    let mut form = Form::with_capacity(parts.iter().map(|part| part.0.form.len()).sum());
    for (part, factor) in parts {
        let times = |number: &IBig| {
            draw_for(number.bit_len() + factor.bit_len());
            match factor {
                _ if factor.is_one() => number.clone(),
                _ if *factor == IBig::NEG_ONE => -number,
                _ => number * factor,
            }
        };
        if !part.constant.is_zero() {
            constant += times(&part.constant);
        }
        form.extend(part.form.iter().map(|(var, multiple)| (*var, times(multiple))));
    }
    form.sort_unstable_by_key(|entry| entry.0);
    form.dedup_by(|later, kept| {
        let is_same = later.0 == kept.0;
        if is_same {
            kept.1 += &later.1;
        }
        is_same
    });
    form.retain(|entry| !entry.1.is_zero());
    Linear { form, constant }
}

/// Divides a form by the greatest common divisor of its multiples, and gives the constant, rounded down.
fn without_common_factor(form: &mut Form, constant: IBig) -> IBig {
    if form.iter().any(|entry| entry.1.is_one() || entry.1 == IBig::NEG_ONE) {
        return constant;
    }
    let divisor = form.iter().fold(IBig::ZERO, |divisor, it| divisor.gcd(&it.1).into());
    form.iter_mut().for_each(|entry| entry.1 /= &divisor);
    constant.div_euclid(&divisor)
}

/// Each literal as often as it comes.
fn each_once(mut literals: Vec<Term>) -> Conflict<Term> {
    literals.sort_unstable();
    literals.chunk_by(Term::eq).map(|same| (same[0], same.len().into())).collect()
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

    /// Whether a term counts as an unknown integer itself.
    pub fn is_leaf(&mut self, terms: &Terms, term: Term) -> bool {
        matches!(self.linear(terms, term).form[..], [(var, _)] if self.leaves[&var] == term)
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
            self.atoms.push(literal.atom());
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
        let constant = without_common_factor(&mut form, constant);
        let value = if is_flipped { constant } else { -constant };
        if is_flipped {
            form.iter_mut().for_each(|entry| entry.1 = -std::mem::take(&mut entry.1));
        }
        let var = match form[..] {
            [(only, _)] => only,
            _ => *(self.slacks.entry(form))
                .or_insert_with_key(|form| self.simplex.add_variable(Some(form.clone()))),
        };
        Comparison::Bound { var, side: Side::Lower.flipped_if(is_flipped), value }
    }

    pub fn assume(
        &mut self,
        terms: &Terms,
        literal: Term,
        is_assigned: &impl Fn(Term) -> bool,
    ) -> Result<(), Conflict<Term>> {
        match self.comparison(terms, literal) {
            Comparison::Constant(true) => Ok(()),
            Comparison::Constant(false) => Err(vec![(literal, IBig::ONE)]),
            Comparison::Bound { var, side, value } => {
                self.simplex.bound(var, side, value, literal)?;
                self.add_edge(terms, literal, is_assigned)
            }
        }
    }

    fn add_edge(
        &mut self,
        terms: &Terms,
        literal: Term,
        is_assigned: &impl Fn(Term) -> bool,
    ) -> Result<(), Conflict<Term>> {
        if self.engine != Engine::Graph {
            return Ok(());
        }
        match self.edge(terms, literal).map(|edge| self.differences.assume(edge, is_assigned)) {
            Some(Ok(())) => Ok(()),
            Some(Err(Failure::Conflict(literals))) => Err(each_once(literals)),
            Some(Err(Failure::Supposed)) | None => {
                self.engine = Engine::Simplex;
                self.simplex.resume();
                Ok(())
            }
        }
    }

    /// What a literal says, if that is a difference of unknowns or a bound on one.
    fn edge(&mut self, terms: &Terms, literal: Term) -> Option<Edge> {
        let Comparison::Bound { var, side, value } = self.comparison(terms, literal) else {
            return None;
        };
        let value =
            i64::try_from(value).ok().filter(|it| it.unsigned_abs() < MAX_CONSTANT as u64)?;
        let [plus, minus] = match &self.simplex.form(var)[..] {
            [(only, _)] => [Some(*only), None],
            [(first, one), (second, other)] if one.is_one() && *other == IBig::NEG_ONE => {
                [Some(*first), Some(*second)]
            }
            _ => return None,
        };
        let (ends, distance) =
            if side == Side::Lower { ([minus, plus], value) } else { ([plus, minus], -value) };
        Some(Edge { ends, distance, literal })
    }

    /// Moves toward a solution of the bounds, and says whether there was one already.
    pub fn step(
        &mut self,
        terms: &Terms,
        is_root: bool,
        is_assigned: &impl Fn(Term) -> bool,
    ) -> Result<bool, Conflict<Term>> {
        if self.engine == Engine::Undecided && is_root && self.slacks.len() >= MANY_DIFFERENCES {
            self.choose_engine(terms, is_assigned)?;
        }
        if self.engine != Engine::Graph {
            return self.simplex.step();
        }
        self.watch_atoms(terms);
        while let Some(var) = self.differences.moved.pop() {
            self.simplex.set_value(var, (&IBig::from(self.differences.least(var))).into());
        }
        Ok(self.differences.implied.is_empty())
    }

    fn choose_engine(
        &mut self,
        terms: &Terms,
        is_assigned: &impl Fn(Term) -> bool,
    ) -> Result<(), Conflict<Term>> {
        self.engine = Engine::Simplex;
        if (0..self.atoms.len()).all(|at| {
            self.edge(terms, self.atoms[at]).is_some()
                || self.constant_literal(terms, self.atoms[at]).is_some()
        }) {
            self.engine = Engine::Graph;
            self.simplex.suspend();
            self.watch_atoms(terms);
            // Bounds on single variables come first, so that fewer lower ones are only supposed.
            let mut literals = self.simplex.reasons();
            literals.sort_by_cached_key(|&it| {
                self.edge(terms, it).map(|edge| edge.ends.map(|it| it.is_some()))
            });
            literals
                .into_iter()
                .try_for_each(|literal| self.add_edge(terms, literal, is_assigned))?;
        }
        Ok(())
    }

    fn watch_atoms(&mut self, terms: &Terms) {
        for literal in std::mem::take(&mut self.atoms).into_iter().flat_map(|atom| [atom, !atom]) {
            if let Some(edge) = self.edge(terms, literal) {
                self.differences.watch(edge);
            }
        }
    }

    /// The Farkas sum behind a literal that these facts imply.
    pub fn explain(&self, literal: Term, facts: [FactId; 2]) -> Conflict<Term> {
        each_once([self.differences.explain(facts), vec![!literal]].concat())
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.simplex.checkpoint(), self.differences.checkpoint())
    }

    pub fn backtrack(&mut self, Checkpoint(simplex, differences): Checkpoint) {
        self.simplex.backtrack(simplex);
        self.differences.backtrack(differences);
    }

    /// Tries to move to whole values that meet the equations which `leaf` is tied to.
    pub fn round(&mut self, terms: &Terms, leaf: Term, is_root: bool) -> bool {
        // In a small system most fractions go after a branch or two. In a large one the bounds of
        // branches would rule the rounded values out. Later tries are spaced out.
        let is_due = match self.simplex.len() > FEW_VARIABLES && is_root {
            true => self.branches >= self.next_rounding,
            false => self.branches >= 2 && self.branches.is_power_of_two(),
        };
        if !is_due {
            return false;
        }
        let var = self.linear(terms, leaf).form[0].0;
        let is_rounded = lattice::round(&mut self.simplex, var).is_some();
        self.next_rounding = if is_rounded { 0 } else { 2 * self.branches + 1 };
        is_rounded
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
