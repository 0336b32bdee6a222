//! The least model, bottom-up, on sets of terms held as BDDs.
//!
//! Each predicate has a set of demanded atoms, its magic set, and a set of answers. A rule fires
//! only on what is new in either. A call into a lower component runs that component to its fixpoint
//! at once, so a negation always finds its answers complete.

mod closure;
mod diagram;
mod rule;
mod space;
mod traceback;
mod tuples;

use crate::Iteration;
use crate::analysis::{Analysis, Termination, user_name};
use crate::limits::{Interrupt, Stop};
use dashu_int::UBig;
use hashbrown::HashMap;
use oxidd::BooleanFunction;
use rule::Rule;
use setcert_certificate::definite::{Definite, Symbol, Term};
use space::{Bdd, Cell, Space};
use std::rc::Rc;

/// Fewer calls than this are cheap to answer exactly.
const WIDENING_THRESHOLD: u32 = 8;

pub type Reporter = Box<dyn Fn(Iteration)>;

struct Increment {
    added: Bdd,
    total: Bdd,
    time: usize,
    /// The rule that derived these atoms, unless they are demands or ground facts.
    rule: Option<Rc<Rule>>,
}

/// A growing set, with its history.
#[derive(Default)]
struct Growing(Vec<Increment>);

impl Growing {
    fn total<'a>(&'a self, space: &'a Space) -> &'a Bdd {
        self.0.last().map_or(&space.none, |increment| &increment.total)
    }

    /// What was added since a reader last looked.
    fn news(&self, space: &Space, seen: &mut usize) -> Result<Bdd, Stop> {
        match std::mem::replace(seen, self.0.len()) {
            0 => Ok(self.total(space).clone()),
            seen => space
                .union(self.0[seen..].iter().map(|increment| increment.added.clone()).collect()),
        }
    }

    /// Adds the atoms, and gives those that were new.
    fn add(
        &mut self,
        space: &mut Space,
        atoms: &Bdd,
        time: usize,
        rule: Option<Rc<Rule>>,
    ) -> Result<Bdd, Stop> {
        let known = self.total(space).clone();
        let added = space.without(atoms, &known)?;
        if added.satisfiable() {
            self.0.push(Increment { total: known.or(&added)?, added: added.clone(), time, rule });
        }
        Ok(added)
    }
}

#[derive(Default)]
struct Relation {
    demand: Growing,
    answers: Growing,
}

/// What a rule has already seen.
struct Firing {
    rule: Rc<Rule>,
    demands_seen: usize,
    stages: Vec<Stage>,
}

#[derive(Clone)]
struct Stage {
    /// The substitutions that have reached this literal, if it is recursive.
    waiting: Bdd,
    /// The substitutions that take the literal to one of the answers seen.
    matched: Bdd,
    answers_seen: usize,
}

pub struct Symbolic {
    pub program: Definite,
    analysis: Analysis,
    termination: Termination,
    space: Space,
    relations: Vec<Relation>,
    /// The rules of each component that has been called and is not running.
    firings: HashMap<usize, Vec<Firing>>,
    /// Counts the increments of all relations.
    time: usize,
    may_widen: bool,
    pub has_widened: bool,
    reporter: Option<Reporter>,
}

impl Symbolic {
    pub fn new(
        program: Definite,
        memory: usize,
        may_widen: bool,
        interrupt: Interrupt,
        reporter: Option<Reporter>,
    ) -> Self {
        let (symbols, width) = rule::signature(&program);
        Symbolic {
            analysis: Analysis::new(&program),
            termination: Termination::default(),
            space: Space::new(symbols, width, memory, interrupt),
            relations: program.terms.symbols.iter().map(|_| Relation::default()).collect(),
            firings: HashMap::new(),
            time: 0,
            may_widen,
            has_widened: false,
            reporter,
            program,
        }
    }

    /// Computes all of a predicate's answers.
    pub fn complete(&mut self, predicate: Symbol) -> Result<(), Stop> {
        self.demand(predicate, self.space.all.clone())?;
        self.saturate(self.analysis.component(predicate))
    }

    /// The number of ground answers, unless there are infinitely many.
    pub fn count(&mut self, predicate: Symbol) -> Option<UBig> {
        let answers = self.answers(predicate);
        self.space.count(&answers, self.arity(predicate))
    }

    /// Up to `limit` answers, and whether every answer is an instance of one of them.
    pub fn list(&mut self, predicate: Symbol, limit: usize) -> Result<(Vec<Term>, bool), Stop> {
        let (mut rest, arity, mut atoms) =
            (self.answers(predicate), self.arity(predicate), Vec::new());
        let terms = &mut self.program.terms;
        while atoms.len() < limit
            && let Some(tuple) = self.space.pick(terms, &rest, arity)
        {
            let pattern = self.space.pattern(terms, &tuple)?;
            let columns = pattern.occurrences.keys().map(|variable| (*variable, 0)).collect();
            let listed = self.space.instances(&self.space.all.clone(), &pattern, &columns)?;
            rest = self.space.without(&rest, &listed)?;
            atoms.push(terms.app(predicate, tuple));
        }
        Ok((atoms, !rest.satisfiable()))
    }

    /// The user's predicate that has grown most often in the later half of the run.
    pub fn growing_predicate(&self) -> Option<String> {
        let recent = |set: &Growing| {
            set.0.iter().filter(|increment| 2 * increment.time >= self.time).count()
        };
        let growth =
            (0..).zip(&self.relations).filter_map(|(symbol, Relation { demand, answers })| {
                let last = demand
                    .0
                    .last()
                    .iter()
                    .chain(&answers.0.last())
                    .map(|increment| increment.time)
                    .max()?;
                Some((
                    recent(demand) + recent(answers),
                    last,
                    user_name(&self.program.terms, Symbol(symbol))?,
                ))
            });
        growth.max().map(|(_, _, name)| name)
    }

    fn arity(&self, predicate: Symbol) -> usize {
        self.program.terms.symbols[predicate.0 as usize].1
    }

    fn answers(&self, predicate: Symbol) -> Bdd {
        self.relations[predicate.0 as usize].answers.total(&self.space).clone()
    }

    fn demanded(&self, predicate: Symbol) -> Bdd {
        self.relations[predicate.0 as usize].demand.total(&self.space).clone()
    }

    /// Asks for some atoms, and tells whether any of them was not asked for before.
    fn demand(&mut self, predicate: Symbol, mut calls: Bdd) -> Result<bool, Stop> {
        if calls.imp(&self.demanded(predicate))?.valid() {
            return Ok(false);
        }
        if self.analysis.without_demand.contains(&predicate) {
            calls = self.space.all.clone();
        } else if self.may_widen {
            calls = self.widen(predicate, calls)?;
        }
        let demand = &mut self.relations[predicate.0 as usize].demand;
        let is_new = demand.add(&mut self.space, &calls, self.time, None)?.satisfiable();
        self.time += usize::from(is_new);
        Ok(is_new)
    }

    /// Replaces many calls by all calls of their shape, where those are certain to end. A helper
    /// predicate is then computed once, and not again for each new frontier of its caller.
    fn widen(&mut self, predicate: Symbol, calls: Bdd) -> Result<Bdd, Stop> {
        let shape = self.space.diagram(&calls);
        if shape.routes() < WIDENING_THRESHOLD.into() {
            return Ok(calls);
        }
        let (mut widened, mut ground) = (self.space.all.clone(), Vec::new());
        for column in (0..self.arity(predicate)).map(Cell::root) {
            let terms = self.space.ground_terms(&shape, column, column)?;
            let is_ground = calls.imp(&terms)?.valid();
            if is_ground {
                widened = widened.and(&terms)?;
            }
            ground.push(is_ground);
        }
        let is_safe = ground.contains(&true)
            && self.termination.is_certain(&self.program, predicate, &ground);
        self.has_widened |= is_safe;
        Ok(if is_safe { widened } else { calls })
    }

    fn add_answers(
        &mut self,
        predicate: Symbol,
        atoms: &Bdd,
        rule: Option<Rc<Rule>>,
    ) -> Result<(), Stop> {
        let arity = self.arity(predicate);
        let answers = &mut self.relations[predicate.0 as usize].answers;
        let added = answers.add(&mut self.space, atoms, self.time, rule)?;
        if !added.satisfiable() {
            return Ok(());
        }
        self.time += 1;
        if let Some(report) = &self.reporter
            && let Some(predicate) = user_name(&self.program.terms, predicate)
        {
            let (added, nodes) = (self.space.count(&added, arity), self.space.node_count());
            report(Iteration { predicate, number: answers.0.len(), added, nodes });
        }
        Ok(())
    }

    /// Takes in a component's ground facts, whatever the demand, and prepares its other clauses.
    fn load(&mut self, component: usize) -> Result<Vec<Firing>, Stop> {
        let mut firings = Vec::new();
        for predicate in self.analysis.components[component].clone() {
            let mut facts = Vec::new();
            for &number in self.program.clauses_of(predicate) {
                let rule = Rule::new(&mut self.space, &self.program, number)?;
                if rule.body.is_empty() && rule.columns.is_empty() {
                    facts.push(rule.head.skeleton);
                    continue;
                }
                let (waiting, matched) = (self.space.none.clone(), self.space.none.clone());
                let stages = vec![Stage { waiting, matched, answers_seen: 0 }; rule.body.len()];
                firings.push(Firing { rule: Rc::new(rule), demands_seen: 0, stages });
            }
            self.add_answers(predicate, &self.space.union(facts)?, None)?;
        }
        Ok(firings)
    }

    fn saturate(&mut self, component: usize) -> Result<(), Stop> {
        let mut firings =
            self.firings.remove(&component).map_or_else(|| self.load(component), Ok)?;
        let mut before = None;
        while before.replace(self.time) != Some(self.time) {
            for firing in &mut firings {
                self.space.collect_garbage();
                self.fire(firing, component)?;
            }
        }
        self.firings.insert(component, firings);
        Ok(())
    }

    /// One semi-naive step: derives what needs a new demand or a new answer of this component.
    fn fire(&mut self, firing: &mut Firing, component: usize) -> Result<(), Stop> {
        let Firing { rule, demands_seen, stages } = firing;
        let calls =
            self.relations[rule.predicate.0 as usize].demand.news(&self.space, demands_seen)?;
        let mut arrived = self.space.matches(&calls, &rule.head, &rule.columns)?;
        for (position, ((literal, pattern), stage)) in rule.body.iter().zip(stages).enumerate() {
            let callee = self.analysis.component(literal.predicate);
            if !arrived.satisfiable() && !stage.waiting.satisfiable() {
                continue;
            }
            if arrived.satisfiable() && !self.demanded(literal.predicate).valid() {
                let calls = self.space.instances(&arrived, pattern, &rule.columns)?;
                if self.demand(literal.predicate, calls)? && callee != component {
                    self.saturate(callee)?;
                }
            }
            let space = &mut self.space;
            let answers = self.relations[literal.predicate.0 as usize]
                .answers
                .news(space, &mut stage.answers_seen)?;
            let newly_matched = space.matches(&answers, pattern, &rule.columns)?;
            stage.matched = stage.matched.or(&newly_matched)?;
            let passed = if literal.is_negated {
                let passed = space.without(&arrived, &stage.matched)?;
                if space.intersect(&passed, &stage.matched)?.satisfiable() {
                    return Err(Stop::floundered(&self.program.terms, literal.predicate));
                }
                passed
            } else {
                space
                    .intersect(&arrived, &stage.matched)?
                    .or(&space.intersect(&stage.waiting, &newly_matched)?)?
            };
            if callee == component {
                stage.waiting = stage.waiting.or(&arrived)?;
            }
            arrived = match rule.projection(position) {
                Some(kept) => space.transfer(&passed, kept)?,
                None => passed,
            };
        }
        if arrived.satisfiable() {
            let atoms = self.space.instances(&arrived, &rule.head, &rule.columns)?;
            self.add_answers(rule.predicate, &atoms, Some(rule.clone()))?;
        }
        Ok(())
    }
}
