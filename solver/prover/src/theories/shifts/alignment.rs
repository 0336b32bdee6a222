//! Joining the indices that the branch's linear equations make equal, such as `I + N - N` and `I`.

use crate::arithmetic::Sum;
use crate::core::{Core, List};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Sort, Term};

/// Equations, each solved for an unknown that none before it has been solved for.
#[derive(Default)]
struct Solved(FxHashMap<Term, Sum>);

impl Solved {
    fn reduce(&self, mut sum: Sum) -> Sum {
        while let Some((multiple, zero)) =
            sum.multiples.iter().find_map(|it| Some((it.1.clone(), self.0.get(it.0)?)))
        {
            draw(1 + zero.multiples.len() as u64);
            sum = sum.plus(&-multiple, zero);
        }
        sum
    }

    fn equate(&mut self, core: &mut Core, sides: [Term; 2]) {
        let [left, right] = sides.map(|it| Sum::of(&mut core.arithmetic, &core.terms, it));
        let zero = self.reduce(left.plus(&IBig::NEG_ONE, &right));
        if let Some((&unknown, sign)) = zero.multiples.iter().rfind(|it| (it.1 * it.1).is_one()) {
            self.0.insert(unknown, Sum::default().plus(sign, &zero));
        }
    }
}

pub fn align(core: &mut Core) {
    count_additions(core);
    let (mut solved, numbers) = (Solved::default(), core.class_numbers());
    for number in core.branch[List::Numbers].clone() {
        let first = numbers[&core.graph.class(number)];
        if first != number {
            solved.equate(core, [first, number]);
        }
    }
    core.work += (core.branch.relevant.len() / 8 + 2 * numbers.len()) as u64;
    for literal in core.branch.relevant.clone() {
        if let (Op::Le, &[left, right]) = (core.terms.op(literal), core.terms.args(literal))
            && !literal.is_negated()
            && left < right
            && !core.is_same(left, right)
        {
            let converse = core.terms.make(Op::Le, &[right, left]);
            if core.holds(converse) {
                solved.equate(core, [left, right]);
            }
        }
    }
    let mut first = FxHashMap::default();
    let sides = core.branch[List::Disequations].iter().flat_map(|&it| core.terms.args(it));
    let terms: Vec<Term> = core.branch[List::Compared].iter().chain(sides).copied().collect();
    for term in terms {
        if core.sort_of(core.graph.class(term)) != Some(Sort::Integer) {
            continue;
        }
        let number = numbers.get(&core.graph.class(term)).copied().unwrap_or(term);
        let form = solved.reduce(Sum::of(&mut core.arithmetic, &core.terms, number));
        let other = *first.entry(form).or_insert(number);
        if !core.is_same(other, number) {
            core.row("integers_equal", &[other, number]);
            for sides in [[other, number], [number, other]] {
                let bound = core.terms.make(Op::Le, &sides);
                core.wish(bound);
            }
        }
    }
}

/// The length of a sequence with one more member is an offset too, and counting finds it late.
fn count_additions(core: &mut Core) {
    for set in core.branch[List::Counted].clone() {
        for term in core.synonyms(set) {
            if let (Op::Listed, &[element, tail]) = (core.terms.op(term), core.terms.args(term))
                && tail != Term::EMPTY
            {
                core.row("card_new", &[element, tail]);
            }
        }
    }
}
