//! Which searches run, and for how long each.

use crate::core::{History, Mode};
use crate::data::{self, Finding};
use crate::finite::Finder;
use crate::regular;
use crate::search::{Search, Stop};
use crate::tableau;
use crate::task::{Decision, Task};
use crate::theories::products;
use crate::theories::witnesses::witness_loop;
use crate::validation::Hints;
use setcert_certificate::logic::Terms;

/// The work of the first turn. It is a few milliseconds, in which most goals are decided.
const FIRST_TURN: u64 = 20_000;
/// So many conflicts suggest pigeonholes, which counting settles at once.
const MANY_CONFLICTS: u64 = 500;

/// With more nests of quantifiers than this, a goal is taken for a specification over relations.
const MANY_JOINS: usize = 16;

/// How many inductions get a search each.
const MAX_INDUCTIONS: usize = 8;

pub fn decide(task: &Task, terms: &mut Terms, hints: &mut Hints) -> Decision {
    let evaluated = match data::evaluate(task, terms) {
        Some(Finding::Decided(decision)) => return decision,
        Some(Finding::Open(evaluated)) => Some(evaluated),
        None => None,
    };
    let (task, input_terms) =
        (&Task { evaluated: evaluated.as_ref().or(task.evaluated), ..*task }, terms.count());
    let is_plain =
        task.nesting == 0 && task.evaluated.is_none() && task.limits.reached(0).is_none();
    let quick = is_plain.then(|| tableau::decide(task, terms)).flatten();
    quick.unwrap_or_else(|| search(task, terms, hints, input_terms))
}

/// The plain search runs alone until it shows signs of not ending. Then all take turns.
fn search(task: &Task, terms: &mut Terms, hints: &mut Hints, input_terms: usize) -> Decision {
    let mut searches = vec![Search::new(task, Mode::Plain, input_terms)];
    let mut waiting =
        vec![Mode::Bounded(1), Mode::Extremes, Mode::Sizes, Mode::Maps, Mode::Induction(None)];
    let (mut turn, mut excuse) = (FIRST_TURN, None);
    let (mut is_relational, mut inductions) = (false, 0);
    let mut may_be_regular = task.nesting == 0 && task.evaluated.is_none();
    let mut finder = Finder::new();
    while !searches.is_empty() || finder.is_solving() && task.limits.reached(0).is_none() {
        let (mut position, mut bounded_work) = (0, 0);
        while position < searches.len() {
            let all_bytes: usize = searches.iter().map(|it| it.core.bytes()).sum();
            let search = &mut searches[position];
            let (mode, other_bytes) = (search.core.mode, all_bytes - search.core.bytes());
            let work = match mode {
                Mode::Plain if finder.is_solving() => turn / 2,
                Mode::Plain => turn,
                // Many hypotheses about relations are seldom about sizes or ranks.
                Mode::Extremes | Mode::Sizes if is_relational || finder.is_solving() => turn / 16,
                Mode::Induction(_) | Mode::Maps if is_relational || finder.is_solving() => {
                    turn / 32
                }
                Mode::Induction(_) => (turn / 4).min(2 * FIRST_TURN + turn / 32),
                Mode::Bounded(_) if is_relational || finder.is_solving() => turn / 4,
                Mode::Sizes if !waiting.is_empty() => turn / 4,
                _ => turn / 2,
            };
            let stop = search.run(terms, hints, work, other_bytes);
            let History { may_diverge, has_many_witnesses, may_have_maps, conflicts, .. } =
                search.core.history;
            is_relational |= search.core.history.joins > MANY_JOINS;
            let suggested = search.core.history.inductions.min(MAX_INDUCTIONS);
            if suggested > 1 {
                waiting.extend((inductions..suggested).map(|it| Mode::Induction(Some(it))));
                inductions = inductions.max(suggested);
            }
            bounded_work += if mode == Mode::Plain { 0 } else { FIRST_TURN / 8 };
            match (stop, mode) {
                (Stop::Decided(decision), _) => return decision,
                (Stop::Limit(limit), _) => {
                    let cause = excuse.or_else(|| loop_excuse(searches.first_mut()?, terms));
                    let product = searches.first().and_then(|it| it.core.history.pinned_product);
                    let cause = cause.or_else(|| Some(products::excuse(task, terms, product?)));
                    return Decision::Unknown(match cause {
                        Some(cause) => format!("{limit}; {cause}"),
                        None => limit.into(),
                    });
                }
                (Stop::Exhausted, Mode::Bounded(size)) => {
                    *search = Search::new(task, Mode::Bounded(size + 1 + size / 4), input_terms);
                    position += usize::from(bounded_work > turn / 2);
                }
                (Stop::Paused, _) => position += 1,
                (stop, _) => {
                    if let (Stop::GaveUp(reason), Mode::Plain) = (stop, mode) {
                        excuse = Some(reason);
                    }
                    searches.remove(position);
                }
            }
            let is_due = |mode: &mut Mode| match mode {
                _ if may_diverge => true,
                Mode::Bounded(_) => has_many_witnesses,
                Mode::Induction(only) => only.is_some() || turn > 3 * FIRST_TURN,
                // Until it meets a map, this search only repeats the plain one.
                Mode::Maps => turn > FIRST_TURN * if may_have_maps { 3 } else { 50 },
                Mode::Sizes => conflicts > MANY_CONFLICTS,
                _ => false,
            };
            searches.extend(
                waiting.extract_if(.., is_due).map(|mode| Search::new(task, mode, input_terms)),
            );
        }
        if let Some(decision) = finder.run(task, terms, hints, turn) {
            return decision;
        }
        if turn > 2 * FIRST_TURN
            && !finder.is_solving()
            && std::mem::take(&mut may_be_regular)
            && let Some(decision) = regular::model(task, terms, hints, decide)
        {
            return decision;
        }
        turn += turn / 2;
        // Where the plain search has given up, the others seldom do better for long.
        if excuse.is_some() && !finder.is_solving() && turn > 300 * FIRST_TURN {
            break;
        }
    }
    Decision::Unknown(excuse.unwrap_or_else(|| "no proof was found, and no model".into()))
}

fn loop_excuse(search: &mut Search, terms: &mut Terms) -> Option<String> {
    let cycle =
        search.core.history.may_diverge.then(|| witness_loop(&mut search.core, terms))??;
    Some(format!("the goal is outside the decided class: it has the forall-exists loop {cycle}"))
}
