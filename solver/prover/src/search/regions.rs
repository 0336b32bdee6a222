//! Venn regions that can have nameless members, and how many each needs for the sizes to add up.

use crate::arithmetic::simplex::{Side, Simplex};
use crate::key::Key;
use dashu_int::IBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Sort, Term};
use std::rc::Rc;

/// The form of a nameless member. Copies differ in their holes.
pub enum Shape {
    Hole(Option<Sort>),
    /// An integer, within a segment if its region has one, and else beyond all points.
    Integer {
        is_below: bool,
    },
    Named(Term),
    /// The constructor of this term, with these arguments.
    Tree(Term, Vec<Shape>),
}

pub struct Region {
    /// The sets that its members are in.
    pub sets: Vec<Term>,
    pub shape: Shape,
}

#[derive(Default)]
pub struct Known {
    /// The regions found under each combination of constraints on sets.
    pub by_context: FxHashMap<Key, Vec<Rc<Region>>>,
    /// The counting steps that have been tried: the existential of each, with its weights.
    pub lemmas: Vec<(Term, Vec<(Term, IBig)>)>,
}

impl Shape {
    pub fn can_be_copied(&self) -> bool {
        match self {
            Shape::Hole(_) | Shape::Integer { .. } => true,
            Shape::Named(_) => false,
            Shape::Tree(_, parts) => parts.iter().any(Shape::can_be_copied),
        }
    }
}

/// How many members each region needs, so that each set gets as many as it is `missing`. A region
/// lists the positions of its sets. If there is no way, gives weights for the sets under which no
/// region is negative, but what is missing is.
pub fn distribute(
    regions: &[Vec<usize>],
    missing: &[IBig],
    work: &mut u64,
) -> Result<Vec<RBig>, Vec<IBig>> {
    let mut simplex = Simplex::<Option<(usize, Side)>>::default();
    let mut forms = vec![Vec::new(); missing.len()];
    for sets in regions {
        let count = simplex.add_variable(None);
        sets.iter().for_each(|&set| forms[set].push((count, IBig::ONE)));
    }
    let solve = || {
        (0..regions.len()).try_for_each(|it| simplex.bound(it, Side::Lower, IBig::ZERO, None))?;
        for (set, form) in forms.into_iter().enumerate() {
            let size = simplex.add_variable(Some(form));
            for side in [Side::Lower, Side::Upper] {
                simplex.bound(size, side, missing[set].clone(), Some((set, side)))?;
            }
        }
        while !simplex.step()? {}
        Ok::<_, Vec<_>>(())
    };
    let outcome = { solve }();
    *work += simplex.work;
    let Err(conflict) = outcome else {
        return Ok((0..regions.len()).map(|count| simplex.value(count)).collect());
    };
    let mut weights = vec![IBig::ZERO; missing.len()];
    for (reason, factor) in conflict {
        if let Some((set, side)) = reason {
            weights[set] += if side == Side::Upper { factor } else { -factor };
        }
    }
    let divisor = (weights.iter().filter(|weight| !weight.is_zero()))
        .fold(IBig::ZERO, |divisor, weight| divisor.gcd(weight).into());
    Err(weights.into_iter().map(|weight| weight / &divisor).collect())
}
