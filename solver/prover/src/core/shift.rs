//! Recognising the intensional sets that shift or reverse indices.

use super::Core;
use crate::arithmetic::Sum;
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term};

/// An intensional set that has the index `sign * I + offset` for the index `I` of `source`.
pub struct Shift {
    pub set: Term,
    pub source: Term,
    pub sign: IBig,
    pub offset: Sum,
}

pub fn as_shift(core: &mut Core, set: Term) -> Option<Shift> {
    let (variables, parts) = core.opened(set);
    let conjuncts: Vec<Term> = core.terms.conjuncts(parts[0]).collect();
    let guard =
        *conjuncts.first().filter(|&&it| !it.is_negated() && core.terms.op(it) == Op::In)?;
    let index_of = |core: &Core, it| core.terms.as_pair(it).map_or(it, |it| it.0);
    let (index, source) = (index_of(core, core.terms.arg(guard, 0)), core.terms.arg(guard, 1));
    let mut image = index_of(core, parts[1]);
    for &equation in conjuncts.iter().rev() {
        if let (Op::Eq, &[left, right]) = (core.terms.op(equation), core.terms.args(equation))
            && !equation.is_negated()
            && let Some([local, value]) = [[left, right], [right, left]]
                .into_iter()
                .find(|it| it[0] != index && variables.contains(&it[0]))
        {
            image = core.terms.substitute(image, &|it| (it == local).then_some(value));
        }
    }
    let mut offset = Sum::of(&mut core.arithmetic, &core.terms, image);
    let sign = offset.multiples.remove(&index).filter(|it| (it * it).is_one())?;
    let is_fixed = offset.multiples.keys().all(|&it| !core.mentions(it, &variables));
    (is_fixed && !core.mentions(source, &variables)).then_some(Shift { set, source, sign, offset })
}

impl Shift {
    pub fn moves(&self) -> bool {
        !self.sign.is_one() || self.offset != Sum::default()
    }
}
