//! The values of total functions, which get names only when an instance needs them.

use super::formula::HOLE;
use super::run::Missing;
use crate::core::{Core, News, Role};
use crate::egraph::Class;
use crate::matching::Values;
use setcert_certificate::logic::{Op, Term, Terms};

const MAX_FACTORS: usize = 32;

/// The term that stands for a class in instances.
pub fn name_of(core: &Core, class: Class) -> Term {
    let constant =
        core.graph.constructor(&core.terms, class).filter(|&it| !core.terms.has_unknowns(it));
    constant.unwrap_or_else(|| core.graph.oldest(class))
}

fn fill(terms: &mut Terms, shape: Term, leaves: &mut impl Iterator<Item = Term>) -> Term {
    if shape == HOLE {
        return leaves.next().unwrap_or(shape);
    }
    let parts = Values::from_slice(terms.args(shape));
    let parts: Values = parts.into_iter().map(|part| fill(terms, part, leaves)).collect();
    terms.make(terms.op(shape), &parts)
}

/// Whether an element is a member, or a pair of members of a product's factors. In that case the
/// steps that make it a member are added to `offers`.
fn is_member(core: &Core, element: Term, set: Class, offers: &mut Vec<[Term; 2]>) -> bool {
    if core
        .graph
        .find_congruent(&core.terms, element)
        .is_some_and(|it| core.index.contains(it, set))
    {
        return true;
    }
    let mut lazy = core.index.bucket(set).lazy.iter();
    let product = lazy.find(|&&it| core.terms.op(it) == Op::Product);
    let parts = core.terms.as_pair(element).or_else(|| core.pair_parts(element));
    product.zip(parts).is_some_and(|(&product, (first, second))| {
        offers.push([element, product]);
        let factor = |position| core.graph.class(core.terms.arg(product, position));
        offers.len() < MAX_FACTORS
            && is_member(core, first, factor(0), offers)
            && is_member(core, second, factor(1), offers)
    })
}

/// If the function's domain is known to hold the input: that input, and what it must be offered to.
pub fn input_in_domain(core: &mut Core, missing: &Missing) -> Option<(Term, Vec<[Term; 2]>)> {
    let domain = core.graph.lookup(Op::Domain, &[missing.function])?;
    let inputs: Values = missing.inputs.iter().map(|&class| name_of(core, class)).collect();
    let (input, mut offers) =
        (fill(&mut core.terms, missing.shape, &mut inputs.into_iter()), Vec::new());
    is_member(core, input, domain, &mut offers).then_some((input, offers))
}

/// Gives a function its value, and says whether that worked. The value has the same name on every
/// branch, whichever quantifier asks for it.
pub fn ask_for_value(core: &mut Core, missing: &Missing) -> bool {
    let Some((input, offers)) = input_in_domain(core, missing) else { return false };
    let (function, result) =
        (core.graph.oldest(missing.function), core.terms.make(Op::Bound(0), &[]));
    let pair = core.terms.list(&[input, result], Term::NIL);
    let is_pair = core.terms.make(Op::In, &[pair, function]);
    let exists = core.terms.make(Op::Exists(1), &[is_pair]);
    if core.branch.has(exists, Role::Settled) || !core.branch.give(exists, Role::Urgent) {
        return false;
    }
    if core.branch.has(exists, Role::Relevant) {
        core.branch.news.push(News::Literal(exists));
        core.progress += 1;
    }
    for [element, product] in offers.into_iter().rev() {
        core.offer(element, product);
    }
    core.row("domain_elim", &[input, function]);
    true
}
