//! The rows that give the sizes of intervals, products, relations and intensional sets.

use crate::core::{Core, List, Mode};
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;

pub fn is_counting(core: &Core) -> bool {
    core.mode == Mode::Sizes
        || !core.branch[List::Counted].is_empty()
        || !core.branch[List::DemandedIntervals].is_empty() && !intervals_are_named(core)
}

/// Whether each demanded interval has constant limits and names for all its members.
fn intervals_are_named(core: &Core) -> bool {
    core.branch[List::DemandedIntervals].iter().all(|&interval| {
        let named = core.index.members(core.graph.class(interval)).len();
        match [0, 1].map(|position| core.terms.as_int(core.terms.arg(interval, position))) {
            [Some(low), Some(high)] => high - low < named.into(),
            _ => false,
        }
    })
}

fn has_size(core: &Core, set: Term) -> bool {
    core.graph.lookup(Op::Card, &[core.graph.class(set)]).is_some()
}

pub fn relate_sizes(core: &mut Core) {
    let is_thorough = core.mode == Mode::Sizes;
    for set in core.branch[List::Counted].clone() {
        if core.claims("pfun", set) {
            core.row("card_function", &[set]);
        }
        if is_thorough
            && set.index() < core.input_terms
            && core
                .index
                .members(core.graph.class(set))
                .iter()
                .any(|it| core.pair_parts(it.element).is_some())
        {
            core.row("card_domain", &[set]);
            core.row("card_range", &[set]);
        }
    }
    for set in core.branch[List::Sets].clone() {
        let parts = core.terms.args(set).to_vec();
        match core.terms.op(set) {
            Op::Interval => {
                core.register_size(set);
                core.row("card_interval", &parts);
                core.row("card_no_interval", &[parts[1], parts[0]]);
            }
            Op::Listed
                if parts.len() > 2 && !core.terms.has_unknowns(set) && has_size(core, set) =>
            {
                core.register_size(set)
            }
            Op::Product => _ = core.row("card_product", &parts),
            Op::Identity => _ = core.row("card_identity", &parts),
            Op::Converse if core.claims("rel", parts[0]) => _ = core.row("card_converse", &parts),
            Op::Domain => {
                core.row("card_domain", &parts);
                if is_thorough {
                    core.row("card_function", &parts);
                    core.row("card_relation", &parts);
                }
            }
            Op::Range => {
                core.row("card_range", &parts);
                let converse = core.terms.make(Op::Converse, &parts);
                if is_thorough || core.claims("pfun", converse) {
                    core.row("card_injection", &parts);
                }
            }
            Op::Image if is_thorough || core.claims("pfun", parts[0]) => {
                core.row("card_image", &parts);
            }
            Op::Compose if core.claims("pfun", parts[1]) => {
                core.row("card_compose", &[parts[1], parts[0]]);
            }
            Op::Ris(_) if core.is_auxiliary(set) => {}
            Op::Ris(_) if is_no_larger_than_domain(core, set) => _ = core.lemma(Step::RisSize(set)),
            _ => {}
        }
    }
}

/// Whether each member of a `Ris`'s domain fixes the value of its pattern.
fn is_no_larger_than_domain(core: &mut Core, ris: Term) -> bool {
    let terms = &mut core.terms;
    let first = terms.conjuncts(terms.arg(ris, 0)).next().unwrap_or(Term::TRUE);
    if first.is_negated() || terms.op(first) != Op::In || !terms.is_closed(terms.arg(first, 1)) {
        return false;
    }
    if !core.branch.once(crate::key::Key::of("ris size").term(ris)) {
        return false;
    }
    let (variables, parts) = terms.open(ris);
    let mut open = variables.into_iter().collect();
    for (position, conjunct) in terms.conjuncts(parts[0]).enumerate() {
        let is_equation = !conjunct.is_negated() && terms.op(conjunct) == Op::Eq;
        for side in [1, 0] {
            if (is_equation || (position, side) == (0, 1)) && {
                let open: &hashbrown::HashSet<Term> = &open;
                terms.unknowns(terms.arg(conjunct, side)).iter().all(|it| !open.contains(it))
            } {
                terms.remove_parts(terms.arg(conjunct, 1 - side), &mut open);
            }
        }
    }
    terms.unknowns(parts[1]).iter().all(|unknown| !open.contains(unknown))
}
