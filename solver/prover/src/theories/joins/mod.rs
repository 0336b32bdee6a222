//! Quantifiers over relations, instantiated only where the branch's model breaks them.
//!
//! A nest of quantifiers is evaluated as one join, in which the memberships of its premises are the
//! guards. So a hypothesis that holds costs an evaluation and no clause. Violations that the present
//! members can remedy come first, and those that take new members wait, the oldest first.

mod formula;
mod program;
mod run;
mod tables;
mod values;

use crate::core::{Core, List, News, Role, Scoped, ScopedList};
use crate::egraph::Class;
use crate::key::{Key, KeyMap};
use crate::matching::Values;
use crate::term_map::TermMap;
use crate::theory::{Outcome, Theory};
use formula::{Failure, MAX_VARIABLES, is_application};
use program::Program;
use run::{Missing, Run};
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;
use std::rc::Rc;
use tables::Tables;
use values::{ask_for_value, input_in_domain, name_of};

/// In a goal this small, matching two guards costs less than compiling their join.
const FEW_TERMS: usize = 300;
const MAX_INSTANCES: usize = 1_000;
/// A value that instances have built, and that is deeper than this, waits for the last round.
const MAX_DEPTH: u32 = 8;

// A violation's age is twice the generation of its values, and these delays.
/// For a value of a function that a guard speaks of, but that breaks nothing by being missing.
const SUGGESTED_DELAY: u32 = 1;
/// For one that only the domains of the variables speak of.
const UNGUARDED_DELAY: u32 = 5;
/// One more each time that a quantifier's instances double from here, so that others get their turn.
const INSTANCES_BEFORE_DELAY: u32 = 32;
/// Violations up to this age come before the witnesses that nothing has asked for.
const EARLY_AGE: u32 = 7;

#[derive(Default)]
pub struct Joins {
    /// False existentials that have no program yet, from `first_new` on.
    heard: ScopedList<Term>,
    first_new: Scoped<usize>,
    in_force: ScopedList<Universal>,
    /// When there was last no violation to remedy without new members, and none at all.
    clean_at: [Scoped<u64>; 2],
    /// The last programs for each `Exists`: with total functions, and strict.
    programs: TermMap<[Option<Rc<Program>>; 2]>,
    /// Each inner quantifier at the values of the outer ones.
    inner: KeyMap<Term>,
    tables: Tables,
    values: Vec<Class>,
    next_round: u64,
    /// How many instances each quantifier has had.
    instances: TermMap<u32>,
}

struct Universal {
    exists: Term,
    program: Rc<Program>,
    born: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Check {
    /// Like `Close`, if the decisions have had their share of the work.
    DueClose,
    /// Violations that the present members can remedy.
    Close,
    /// Violations that take new members, at values that few witnesses are behind.
    BreedEarly,
    Breed,
    /// Like `BreedEarly`, while a witness is on trial.
    OfTrial,
    /// All violations, with functions that may lack values.
    Strict,
}

struct Violation {
    program: Rc<Program>,
    values: Values,
    key: Key,
    missing: Option<Missing>,
    /// How much later than others at values of the same generation it is remedied.
    delay: u32,
}

impl Theory for Joins {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        if matches!(op, Op::Exists(_))
            && literal.is_negated()
            && is_worth_joining(core, literal)
            && !core.branch.has(literal, Role::Declined)
            && core.branch.give(literal, Role::Covered)
        {
            self.heard.push(core.level(), literal.atom());
        }
        false
    }

    fn backtrack(&mut self, level: usize) {
        self.heard.backtrack(level);
        self.first_new.backtrack(level);
        self.in_force.backtrack(level);
        self.clean_at.iter_mut().for_each(|time| time.backtrack(level));
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        let is_due = core.level() == 0 || core.spent() >= self.next_round;
        if self.heard.is_empty() || check == Check::DueClose && !is_due {
            return Ok(());
        }
        let check = match check {
            Check::OfTrial if core.branch.trial.is_none() => return Ok(()),
            Check::OfTrial => Check::BreedEarly,
            other => other,
        };
        let (before, start) = (core.progress, core.spent());
        self.take_in(core);
        if core.progress == before {
            self.round(core, check);
        }
        self.next_round = core.spent() + (core.spent() - start);
        Ok(())
    }
}

/// Whether the body has more structure than one guard and a few literals, which matching handles.
fn is_worth_joining(core: &Core, exists: Term) -> bool {
    let terms = &core.terms;
    let (mut guards, mut is_nested) = (0, false);
    for conjunct in terms.conjuncts(terms.arg(exists, 0)) {
        match terms.op(conjunct) {
            Op::In => guards += usize::from(!conjunct.is_negated()),
            Op::And | Op::Exists(_) | Op::Call(_) | Op::NegCall(_) => is_nested = true,
            _ => is_nested |= is_application(terms, conjunct),
        }
    }
    is_nested || guards > 1 && core.input_terms > FEW_TERMS
}

impl Joins {
    fn program(
        &mut self,
        core: &mut Core,
        exists: Term,
        is_strict: bool,
    ) -> Result<Rc<Program>, Failure> {
        let holds = |&test: &Term| core.sort_truth(test.atom()) == Some(!test.is_negated());
        let known = &mut self.programs[exists][usize::from(is_strict)];
        let program = match known.take().filter(|it| it.assumed.iter().all(holds)) {
            Some(program) => program,
            None => Rc::new(Program::new(core, exists, is_strict)?),
        };
        Ok(known.insert(program).clone())
    }

    /// Gives the new quantifiers their programs, or hands them back to matching.
    fn take_in(&mut self, core: &mut Core) {
        while let Some(&exists) = self.heard.get(self.first_new.get()) {
            let counts = || !core.branch[List::Counted].is_empty() || !core.intervals().is_empty();
            let is_counting = counts();
            match self.program(core, exists, false) {
                Err(Failure::Undecided(test)) if core.wish(test) => return,
                // Counting needs to know where each instance's comparisons change their truth.
                Ok(program) if !(program.has_comparisons && is_counting) => {
                    register(core, &program);
                    core.graph.clock += 1;
                    self.in_force
                        .push(core.level(), Universal { exists, program, born: core.graph.clock });
                }
                _ => decline(core, exists),
            }
            self.first_new.set(core.level(), self.first_new.get() + 1);
        }
    }

    fn round(&mut self, core: &mut Core, check: Check) {
        let may_breed = !matches!(check, Check::DueClose | Check::Close);
        let since =
            if check == Check::Strict { 0 } else { self.clean_at[usize::from(may_breed)].get() };
        let (before, clock) = (core.progress, core.graph.clock);
        if clock <= since {
            return;
        }
        core.update_index();
        self.tables.update(core);
        core.history.joins = core.history.joins.max(self.in_force.len());
        let mut violations = Vec::new();
        for position in 0..self.in_force.len() {
            let Universal { exists, ref program, born } = self.in_force[position];
            let is_concerned = !may_breed || program.breeds || check == Check::Strict;
            if !is_concerned || born <= since && !has_changed(core, program, since) {
                continue;
            }
            let mut program = program.clone();
            if check == Check::Strict && program.has_sections {
                match self.program(core, exists, true) {
                    Ok(strict) => program = strict,
                    Err(Failure::Undecided(test)) if core.wish(test) => return,
                    Err(_) => decline(core, exists),
                }
                let before = core.progress;
                register(core, &program);
                if core.progress > before {
                    return;
                }
            }
            self.find_violations(core, &program, check, &mut violations);
        }
        let is_complete = violations.len() < MAX_INSTANCES && (violations.is_empty() || !may_breed);
        if may_breed {
            let mut askable = FxHashMap::default();
            violations.retain(|it| {
                let mut is_askable = |missing: &Missing| {
                    *askable
                        .entry(missing.clone())
                        .or_insert_with(|| input_in_domain(core, missing).is_some())
                };
                it.values.len() == it.program.variables.len()
                    || it.missing.as_ref().is_some_and(&mut is_askable)
            });
            for it in &mut violations {
                it.delay += (1 + self.instances[it.program.links[0].exists]
                    / INSTANCES_BEFORE_DELAY)
                    .ilog2();
            }
            keep_oldest(core, &mut violations, check);
        }
        for violation in violations {
            self.instantiate(core, violation);
        }
        if is_complete && check != Check::Strict && (core.progress == before || !may_breed) {
            self.clean_at[usize::from(may_breed)].set(core.level(), clock);
        }
    }

    fn find_violations(
        &mut self,
        core: &mut Core,
        program: &Rc<Program>,
        check: Check,
        violations: &mut Vec<Violation>,
    ) {
        let may_breed = !matches!(check, Check::DueClose | Check::Close);
        let (tables, values) = (&mut self.tables, &mut self.values);
        let mut run = Run {
            core,
            tables,
            values,
            may_breed,
            demanded: Vec::new(),
            work: 0,
            missing: Vec::new(),
            suggested: Default::default(),
            guards: 0,
            own: &program.variables,
        };
        run.load(program);
        let wanted = program.applications.iter().find_map(|(pattern, it)| run.apply(pattern, *it));
        let (mut seen, mut is_deep, start) = (FxHashSet::default(), false, violations.len());
        let (reader, kind) = (run.core, Key::EMPTY.term(program.links[0].exists));
        run.solve(&program.join, &mut |run| {
            let classes = program.variables.iter().map(|&it| run.value(it));
            let values: Values =
                classes.filter(|it| it.is_named()).map(|it| name_of(reader, it)).collect();
            let key = kind.terms(&values);
            let is_built =
                |it: &Term| it.index() >= reader.input_terms && reader.terms.depth(*it) > MAX_DEPTH;
            if reader.branch.is_done(key) || !seen.insert(key) {
                return false;
            }
            is_deep |= values.iter().any(is_built);
            if check == Check::Strict || !values.iter().any(is_built) {
                violations.push(Violation {
                    program: program.clone(),
                    values,
                    key,
                    missing: run.missing.first().cloned(),
                    delay: if run.missing.is_empty() || run.guards > 0 {
                        0
                    } else {
                        UNGUARDED_DELAY
                    },
                });
            }
            violations.len() - start >= MAX_INSTANCES
        });
        let Run { demanded, work, suggested, .. } = run;
        for missing in suggested {
            violations.push(Violation {
                program: program.clone(),
                values: Values::new(),
                key: kind,
                missing: Some(missing),
                delay: SUGGESTED_DELAY,
            });
        }
        core.work += 2 + work / 4;
        core.history.may_diverge |= is_deep;
        for class in demanded {
            core.index.bucket(class).lazy.clone().into_iter().for_each(|set| core.demand(set));
        }
        if let Some(missing) = wanted {
            ask_for_value(core, &missing);
        }
    }

    /// Takes the instance of each quantifier of the nest.
    fn instantiate(
        &mut self,
        core: &mut Core,
        Violation { program, values, key, missing, .. }: Violation,
    ) {
        if missing.is_some_and(|missing| ask_for_value(core, &missing))
            || values.len() < program.variables.len()
        {
            return;
        }
        core.branch.once(key);
        self.instances[program.links[0].exists] += 1;
        let mut slots = [Term::NIL; MAX_VARIABLES];
        program
            .variables
            .iter()
            .zip(values)
            .for_each(|(&slot, value)| slots[usize::from(slot)] = value);
        let at =
            |places: &[u16]| places.iter().map(|&it| slots[usize::from(it)]).collect::<Values>();
        for (position, link) in program.links.iter().enumerate() {
            let outer = at(&link.outer);
            let key = Key::EMPTY.term(link.exists).terms(&outer);
            let exists = *self
                .inner
                .entry(key)
                .or_insert_with(|| core.terms.instantiate(link.exists, &outer));
            if !matches!(core.terms.op(exists), Op::Exists(_)) || exists.is_negated() {
                continue;
            }
            core.branch.give(exists, Role::Covered);
            let step = Step::Instance { exists, values: at(&link.own).into_vec() };
            if position + 1 == program.links.len() && program.breeds {
                core.urgent_lemma(step);
            } else {
                core.lemma(step);
            }
        }
    }
}

fn register(core: &mut Core, program: &Program) {
    for constant in &program.constants {
        if constant.is_set {
            core.register(constant.term)
        } else {
            core.register_compared(constant.term)
        }
    }
}

fn decline(core: &mut Core, exists: Term) {
    if core.branch.give(exists, Role::Declined) {
        core.progress += 1;
        core.branch.news.push(News::Literal(!exists));
    }
}

/// Whether something has happened that could cause a violation.
fn has_changed(core: &Core, program: &Program, since: u64) -> bool {
    let has_grown = |&set: &u16| match usize::from(set).checked_sub(MAX_VARIABLES) {
        Some(at) => {
            let bucket = core.index.bucket(core.graph.class(program.constants[at].term));
            bucket.newest > since || !bucket.lazy.is_empty()
        }
        None => true,
    };
    program.watched.iter().any(has_grown)
        || core.graph.last_union > since
            && program
                .constants
                .iter()
                .any(|it| core.graph.touched(core.graph.class(it.term)) > since)
}

/// Keeps the violations with the shortest chains of witnesses behind them, and of those that differ
/// only in the order of their values, one.
fn keep_oldest(core: &mut Core, violations: &mut Vec<Violation>, check: Check) {
    let ages: Vec<u32> = (violations.iter())
        .map(|it| {
            let inputs =
                it.missing.iter().flat_map(|it| &it.inputs).map(|&class| name_of(core, class));
            let values: Values = inputs.chain(it.values.iter().copied()).collect();
            2 * values.into_iter().map(|value| core.generation(value)).max().unwrap_or(0) + it.delay
        })
        .collect();
    let limit = if check == Check::BreedEarly { EARLY_AGE } else { u32::MAX };
    let (oldest, mut ages) = (ages.iter().copied().min().unwrap_or(0).min(limit), ages.into_iter());
    let mut seen = FxHashSet::default();
    violations.retain(|it| {
        let values = Key::unordered(it.values.iter().map(|&value| Key::EMPTY.term(value)));
        ages.next() == Some(oldest)
            && seen.insert(
                it.missing.as_ref().map_or(values.term(it.program.links[0].exists), Key::of),
            )
    });
}
