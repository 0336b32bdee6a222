//! Values are well founded and sets are finite: ranks, and least and greatest members.

use crate::core::{Core, List, Mode};
use crate::key::Key;
use crate::theory::{Outcome, Theory};
use rustc_hash::FxHashSet;
use setcert_certificate::logic::{Op, Sort, Term};

#[derive(Default)]
pub struct Extremes;

pub enum Check {
    Take,
}

impl Theory for Extremes {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Rank {
            core.register(core.terms.arg(term, 0));
        }
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        if core.mode == Mode::Extremes {
            take_extremes(core);
        };
        Ok(())
    }
}

/// Gives each set of the goal that has members its extreme ones.
fn take_extremes(core: &mut Core) {
    let mut seen = FxHashSet::default();
    let mut needs_ranks = false;
    for membership in core.branch.memberships.clone() {
        let (element, class) = (membership.element, core.graph.class(membership.set));
        let set = core.graph.oldest(class);
        let is_integer = core.sort_of(core.graph.class(element)) == Some(Sort::Integer);
        let is_plain = matches!(core.terms.op(set), Op::Var(_) | Op::Witness(_) | Op::Listed);
        if !is_plain || core.generation(set) > 1 || !core.terms.has_unknowns(set) {
            continue;
        }
        needs_ranks |= !is_integer;
        if seen.insert((class, is_integer)) && core.branch.once(Key::of(is_integer).term(set)) {
            let kind = if is_integer { "integer" } else { "rank" };
            core.row(&format!("least_{kind}"), &[element, set]);
            core.row(&format!("greatest_{kind}"), &[element, set]);
        }
    }
    if needs_ranks {
        rank_everything(core);
    }
}

fn rank_everything(core: &mut Core) {
    for term in core.branch[List::Compared].clone() {
        let class = core.graph.class(term);
        if let Some(tree) = core.graph.constructor(&core.terms, class) {
            core.rank_parts(tree);
        }
        for member in core.index.members(class).to_vec() {
            core.row("rank_member", &[member.element, member.set]);
        }
    }
}
