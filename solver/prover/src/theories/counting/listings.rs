//! Shortcuts for puzzles, which would otherwise go through all cases before anything is counted.

use super::Counting;
use super::sizes::relate_sizes;
use crate::core::{Core, List, Mode, counting_literals};
use dashu_int::IBig;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;

const MAX_BOUNDED_LISTING: usize = 200;
const MANY_DISEQUATIONS: usize = 10;

impl Counting {
    /// Bounds the sizes of listed sets by their lengths. Unless
    /// every size is wanted, it does so only where more distinct members are to fit in.
    pub fn bound_listings(&mut self, core: &mut Core) {
        let may_be_crowded = self.has_crowded_set
            || core.history.conflicts == 0
                && core.branch[List::Disequations].len() >= MANY_DISEQUATIONS;
        if core.level() > 0 || core.mode != Mode::Sizes && !may_be_crowded {
            return;
        }
        let before = core.progress;
        core.update_index();
        for set in core.branch[List::Sets].clone() {
            let Some((&Term::EMPTY, elements)) = core.terms.args(set).split_last() else {
                continue;
            };
            if core.terms.op(set) != Op::Listed
                || !(3..=MAX_BOUNDED_LISTING).contains(&elements.len())
            {
                continue;
            }
            let elements = elements.to_vec();
            let crowd = crowd(core, set);
            let is_crowded = crowd.len() > elements.len();
            if !is_crowded && core.mode != Mode::Sizes {
                continue;
            }
            self.has_crowded_set |= is_crowded;
            core.register_size(set);
            let upper =
                core.terms.has_unknowns(set).then(|| balance(core, set, &elements, IBig::ONE));
            let lower = is_crowded.then(|| balance(core, set, &crowd, IBig::NEG_ONE));
            for weights in upper.into_iter().chain(lower) {
                let [_, has_exception] = counting_literals(&mut core.terms, &weights);
                if core.holds(!has_exception) {
                    core.lemma(Step::Count(weights));
                } else if core.progress == before && core.prepare(Step::Count(weights)) {
                    core.refute(has_exception);
                    return;
                }
            }
        }
        if core.mode == Mode::Sizes {
            relate_sizes(core);
        }
    }
}

/// Members that a listed set does not list and that are all known to differ, chosen greedily.
fn crowd(core: &mut Core, set: Term) -> Vec<Term> {
    let (graph, mut crowd) = (&core.graph, Vec::new());
    let differ = |one, other| {
        graph.truth(Op::Eq, &[graph.class(one), graph.class(other)]) == Some(false)
            || core.terms.clash(one, other)
    };
    let listed = core.terms.args(set);
    let members = core.index.members(graph.class(set));
    for member in members.iter().filter(|_| members.len() > listed.len()) {
        core.work += crowd.len() as u64 + 1;
        draw(listed.len() as u64);
        if !listed.contains(&member.element)
            && crowd.len() < listed.len()
            && crowd.iter().all(|&it| differ(it, member.element))
        {
            crowd.push(member.element);
        }
    }
    crowd
}

/// The weights that say: the set is no larger than these elements' singletons together, or with
/// a negative `sign` that it is no smaller.
fn balance(core: &mut Core, set: Term, elements: &[Term], sign: IBig) -> Vec<(Term, IBig)> {
    let singles = elements.iter().map(|&it| (core.terms.listed(&[it], Term::EMPTY), sign.clone()));
    singles.chain([(set, -&sign)]).collect()
}
