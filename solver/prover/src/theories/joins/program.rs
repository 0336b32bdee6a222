//! From a formula to the order in which its conjuncts are joined.

use super::formula::{
    Atom, Constant, Failure, Formula, Kind, Link, Slot, Translator, Tuple, Variables, variables,
};
use crate::core::Core;
use setcert_certificate::logic::Term;
use std::rc::Rc;

/// How many disjunctions one program may go through case by case.
const MAX_SPLITS: u32 = 40;

/// A tuple, with a bit for each leaf that gets its value from the match, and for each that has one.
pub struct Pattern {
    pub tuple: Tuple,
    pub binds: u64,
    pub known: u64,
}

pub enum Stage {
    Test {
        atom: Atom,
        is_positive: bool,
        if_unknown: bool,
    },
    Range {
        pattern: Pattern,
        set: Slot,
        is_violating: bool,
    },
    Unpack(Pattern, Slot),
    Copy {
        from: Slot,
        to: Slot,
    },
    /// `is_guarded` says that a relation has given all the inputs.
    Apply {
        pattern: Pattern,
        function: Slot,
        is_guarded: bool,
    },
    /// Goes on if one of these has a solution.
    Any(Vec<Join>),
    /// Goes on if this has none. `breeds` says that a remedy may take a new member.
    None {
        join: Join,
        breeds: bool,
    },
    /// Each of these goes on to the end.
    Cases(Vec<Join>),
}

pub type Join = Vec<Stage>;

/// Finds the values at which the branch's model breaks a false `Exists`.
pub struct Program {
    pub join: Join,
    /// The quantifiers to instantiate, the outermost first, and all their variables.
    pub links: Vec<Link>,
    pub variables: Vec<Slot>,
    pub constants: Vec<Constant>,
    pub assumed: Vec<Term>,
    pub watched: Vec<Slot>,
    pub applications: Vec<(Pattern, Slot)>,
    pub has_sections: bool,
    pub has_comparisons: bool,
    pub breeds: bool,
}

impl Program {
    pub fn new(core: &mut Core, exists: Term, is_strict: bool) -> Result<Program, Failure> {
        let mut translator = Translator::new(core, is_strict);
        let formula = translator.violation(exists)?;
        let Translator {
            constants,
            assumed,
            mut watched,
            applications,
            has_sections,
            has_comparisons,
            ..
        } = translator;
        let mut links = Vec::new();
        gather_links(&formula, &mut links);
        let own: Vec<Slot> = links.iter().flat_map(|link| link.own.iter().copied()).collect();
        let mut planner = Planner { splits: 0, breeds: false, depth: 0 };
        let join = planner.join(vec![formula], 0, variables(&own)).ok_or(Failure::Unsuitable)?;
        watched.sort_unstable();
        watched.dedup();
        let application = |(tuple, function): (Tuple, Slot)| {
            let result = variables(&tuple.leaves[tuple.leaves.len() - 1..]);
            Some((pattern(&tuple, &mut !result)?, function))
        };
        Ok(Program {
            join,
            links,
            variables: own,
            constants,
            assumed,
            watched,
            applications: applications.into_iter().filter_map(application).collect(),
            has_sections,
            has_comparisons,
            breeds: planner.breeds,
        })
    }
}

fn gather_links(formula: &Formula, links: &mut Vec<Link>) {
    match &formula.kind {
        Kind::And(parts) => parts.iter().for_each(|part| gather_links(part, links)),
        Kind::Exists(body, Some(link)) => {
            links.push(link.clone());
            gather_links(body, links);
        }
        _ => {}
    }
}

fn pattern(tuple: &Tuple, bound: &mut Variables) -> Option<Pattern> {
    let (mut binds, mut known, before) = (0, 0, *bound);
    for (position, &leaf) in tuple.leaves.iter().enumerate() {
        let (variable, bit) = (variables(&[leaf]), 1u64.checked_shl(position as u32)?);
        known |= if variable & !before == 0 { bit } else { 0 };
        binds |= if variable & !*bound == 0 { 0 } else { bit };
        *bound |= variable;
    }
    Some(Pattern { tuple: tuple.clone(), binds, known })
}

/// Whether some case of a formula gives values to variables other than the `bound` ones.
fn generates(formula: &Formula, bound: Variables) -> bool {
    formula.free & !bound != 0
        && match &formula.kind {
            Kind::And(parts) | Kind::Or(parts) => parts.iter().any(|it| generates(it, bound)),
            Kind::Exists(body, _) => generates(body, bound | !formula.free),
            Kind::Literal { atom, is_positive, .. } => {
                *is_positive && matches!(atom, Atom::Member(..) | Atom::Equal(..) | Atom::Fits(..))
            }
            Kind::Apply(..) => true,
            Kind::NotExists(_) => false,
        }
}

fn ranges(join: &Join) -> bool {
    join.iter().any(|stage| match stage {
        Stage::Range { .. } => true,
        Stage::Any(joins) | Stage::Cases(joins) => joins.iter().any(ranges),
        _ => false,
    })
}

struct Planner {
    splits: u32,
    breeds: bool,
    /// How many `NotExists` are around the present formula.
    depth: u32,
}

impl Planner {
    /// Orders a conjunction, after which the `wanted` variables must have values.
    fn join(
        &mut self,
        mut pending: Vec<Formula>,
        mut bound: Variables,
        wanted: Variables,
    ) -> Option<Join> {
        let (mut join, mut rest) = (Join::new(), Vec::new());
        while let Some(formula) = pending.pop() {
            match &formula.kind {
                Kind::And(parts) => pending.extend(parts.iter().rev().cloned()),
                Kind::Exists(body, _) => pending.push(body.clone()),
                Kind::Or(cases) if cases.is_empty() => return Some(vec![Stage::Any(Vec::new())]),
                _ => rest.push(formula),
            }
        }
        while !rest.is_empty() {
            let ranked = rest
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((self.rank(it, &rest, bound)?, at)));
            let formula = rest.remove(ranked.min()?.1);
            let is_ready = formula.free & !bound == 0;
            join.push(match &formula.kind {
                Kind::Literal { atom, is_positive, if_unknown } if is_ready => {
                    Stage::Test { atom: atom.clone(), is_positive: *is_positive, if_unknown: *if_unknown }
                }
                Kind::Literal { atom: Atom::Member(tuple, set), if_unknown, .. } => {
                    Stage::Range { pattern: pattern(tuple, &mut bound)?, set: *set, is_violating: *if_unknown }
                }
                Kind::Literal { atom: Atom::Fits(tuple, whole), .. } => {
                    Stage::Unpack(pattern(tuple, &mut bound)?, *whole)
                }
                &Kind::Literal { atom: Atom::Equal(left, right), .. } => {
                    let is_left_known = variables(&[left]) & !bound == 0;
                    let [from, to] = if is_left_known { [left, right] } else { [right, left] };
                    bound |= formula.free;
                    Stage::Copy { from, to }
                }
                Kind::Apply(tuple, function) => {
                    let is_lookup = formula.free & !bound == variables(&tuple.leaves[tuple.leaves.len() - 1..]);
                    let pattern = pattern(tuple, &mut bound)?;
                    self.breeds |= is_lookup;
let inputs = variables(&tuple.leaves[..tuple.leaves.len() - 1]);
                    match is_lookup {
                        true => {
let is_guard = |stage: &Stage| matches!(stage, Stage::Range { pattern, .. } if pattern.tuple.leaves.len() > 1 && inputs & !variables(&pattern.tuple.leaves) == 0);
Stage::Apply { pattern, function: *function, is_guarded: join.iter().any(is_guard) }
}
                        false => Stage::Range { pattern, set: *function, is_violating: true },
                    }
                }
                Kind::Or(cases) if is_ready => {
                    let cases = cases.iter().map(|case| self.join(vec![case.clone()], bound, 0));
                    Stage::Any(cases.collect::<Option<_>>()?)
                }
                Kind::Or(cases) => {
                    self.splits += cases.len() as u32;
                    let with = |case: &Formula| rest.iter().rev().chain([case]).cloned().collect();
                    let cases = cases.iter().map(|case| self.join(with(case), bound, wanted));
                    join.push(Stage::Cases(cases.collect::<Option<_>>()?));
                    return Some(join);
                }
                Kind::NotExists(body) => {
                    self.depth += 1;
                    let inner = self.join(vec![body.clone()], bound, 0)?;
                    self.depth -= 1;
                    let breeds = self.depth == 0 && ranges(&inner);
                    self.breeds |= breeds;
                    Stage::None { join: inner, breeds }
                }
                _ => return None,
            });
        }
        (wanted & !bound == 0).then_some(join)
    }

    /// How soon a conjunct should come, if it can come now. A relation is taken to be sparse, and
    /// so to be a better guard than the sets that its columns are drawn from.
    fn rank(&self, formula: &Formula, all: &[Formula], bound: Variables) -> Option<(u8, i32)> {
        let (open, is_known) =
            (formula.free & !bound, |slot: Slot| variables(&[slot]) & !bound == 0);
        let range = |tuple: &Tuple| {
            let known = tuple.leaves.iter().filter(|&&leaf| is_known(leaf)).count() as i32;
            if tuple.leaves.len() > 1 {
                return (4, -2 * known.min(2) - tuple.leaves.len() as i32);
            }
            // Of plain sets, the one that brings another conjunct nearest to being tested.
            let others = all.iter().filter(|it| it.free & open != 0 && !Rc::ptr_eq(it, formula));
            (6, others.map(|it| (it.free & !bound).count_ones() as i32).min().unwrap_or(i32::MAX))
        };
        match &formula.kind {
            Kind::Literal { .. } if open == 0 => Some((0, 0)),
            Kind::Literal { atom, is_positive: true, .. } => match atom {
                Atom::Equal(left, right) if is_known(*left) || is_known(*right) => Some((1, 0)),
                Atom::Fits(_, whole) if is_known(*whole) => Some((1, 0)),
                Atom::Member(tuple, set) if is_known(*set) => Some(range(tuple)),
                _ => None,
            },
            Kind::Apply(tuple, function) if is_known(*function) => {
                let (&result, inputs) = tuple.leaves.split_last()?;
                match (variables(inputs) & !bound == 0, is_known(result)) {
                    (true, _) => Some((1, 1)),
                    (false, true) => Some(range(tuple)),
                    (false, false) => None,
                }
            }
            Kind::Or(_) if open == 0 => Some((2, 0)),
            Kind::NotExists(_) if open == 0 => Some((3, 0)),
            Kind::Or(cases) if self.splits < MAX_SPLITS && generates(formula, bound) => {
                Some((5, cases.len() as i32))
            }
            _ => None,
        }
    }
}
