//! The depth-first search through the derivation tree.

mod collection;
mod effects;
mod leaf;

use crate::agenda::{Agenda, Heritage, Item, ItemId, Mark, Task, Urgency};
use crate::render::{Renderer, SolvedForm};
use crate::strategy::{Action, Plan, Risk, Strategy};
use hashbrown::HashSet;
use setcert_certificate::derivation::{Derivation, Node, Slot};
use setcert_certificate::format::{Evidence, Proof};
use setcert_certificate::logic::{Op, Term, Value};
use setcert_certificate::pool::Pool;
use setcert_certificate::problem::Problem;
use setcert_check::internal::{Budget, Evaluator, Store, table};
use setcert_prover::Limits;
use std::sync::atomic::Ordering;
use std::time::Instant;

/// The most recursive calls on one branch.
const MAX_CALLS: u32 = 1_100_000;
/// How often in a row a rule that need not terminate is applied, before the prover takes over.
const MAX_GENERATION: u8 = 4;
const STEPS_BEFORE_PROVER: u64 = 20_000;
const STEPS_BETWEEN_LIMITS: u64 = 256;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Enumerate ground solutions, and not solved forms.
    pub is_ground: bool,
    pub limits: Limits,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Answer(SolvedForm),
    /// What `write` or `nl` prints.
    Output(String),
}

/// What is counted along a branch.
#[derive(Clone, Copy, Default)]
struct Counts {
    calls: u32,
    /// How many rounds of values in a row have been set aside for a variable.
    exclusions: u32,
}

/// How the search goes on when it gets to a waiting branch.
#[derive(Clone, Copy, PartialEq)]
enum Resume {
    WithCase,
    /// The case says that the goal of a `naf` fails, which `naf` does not remember.
    WithoutCase,
    /// A `!` has dropped it.
    Never,
}

/// The search's side of a branch that waits in the store.
#[derive(Clone, Copy)]
struct Checkpoint {
    agenda: Mark,
    slots: usize,
    changes: usize,
    heritage: Heritage,
    counts: Counts,
    resume: Resume,
}

/// An iterator over the answers of a goal, each once, and over what it prints on the way.
pub struct Search {
    store: Store,
    agenda: Agenda,
    checkpoints: Vec<Checkpoint>,
    counts: Counts,
    options: Options,
    /// The goal's variables, without the anonymous ones.
    named: Vec<(String, Term)>,
    is_recursive: bool,
    /// Effects are seen in order, so nothing is deferred; and no tree is kept.
    has_effects: bool,
    /// The goal, until it has an answer or the prover has been asked about it.
    root: Option<Problem>,
    last_values: Vec<Term>,
    nodes: Vec<Node>,
    nodes_at_last_answer: usize,
    /// Of the refutations among the nodes, and of the answers seen.
    extra_bytes: usize,
    seen: HashSet<SolvedForm>,
    renderer: Renderer,
    pruning: leaf::Pruning,
    steps: u64,
    max_steps: u64,
    /// A branch with more recursive calls is abandoned, and the search goes on.
    pub(crate) max_calls: u32,
    reached_max_calls: bool,
    gap: Option<String>,
    is_halted: bool,
}

type Outcome<T = Option<Event>> = Result<T, String>;

impl Iterator for Search {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        while !self.is_over() && self.steps < self.max_steps {
            match self.step() {
                Ok(None) => {}
                Ok(event) => return event,
                Err(limit) => (self.gap, self.is_halted) = (Some(limit), true),
            }
        }
        None
    }
}

impl Search {
    /// The caller's stack must have the checker's `STACK_BYTES`.
    pub fn new(problem: Problem, options: Options) -> Search {
        let mut search = Search {
            named: problem.variables.iter().filter(|(name, _)| name != "_").cloned().collect(),
            is_recursive: problem.is_recursive,
            has_effects: problem.effect.is_some(),
            root: (problem.effect.is_none() && !problem.is_recursive).then(|| problem.clone()),
            last_values: Vec::new(),
            store: Store::new(problem, Budget::until(options.limits.deadline)),
            agenda: Agenda::default(),
            checkpoints: Vec::new(),
            counts: Counts::default(),
            options,
            nodes: Vec::new(),
            nodes_at_last_answer: 0,
            extra_bytes: 0,
            seen: HashSet::new(),
            renderer: Renderer::default(),
            pruning: leaf::Pruning::default(),
            steps: 0,
            max_steps: u64::MAX,
            max_calls: u32::MAX,
            reached_max_calls: false,
            gap: None,
            is_halted: false,
        };
        search.take_in(0, 0, Heritage::default());
        search
    }

    /// Whether there is no answer besides those given so far.
    pub fn is_complete(&self) -> bool {
        self.store.is_finished() && self.gap.is_none()
    }

    /// Why answers may have been missed in the part of the tree that has been searched.
    pub fn gap(&self) -> Option<&str> {
        self.gap.as_deref()
    }

    /// The latest answer, if it is ground.
    pub fn solution(&mut self) -> Result<Vec<(String, Value)>, String> {
        let mut evaluator = Evaluator::without_hints(&mut self.store.terms, &mut self.store.budget);
        let pairs = self.named.iter().zip(&self.last_values);
        pairs
            .map(|((name, _), &value)| Ok((name.clone(), evaluator.ground_value(value)?)))
            .collect()
    }

    /// Whether the whole tree has been searched, but for branches with too many calls.
    pub(crate) fn needs_more_calls(&self) -> bool {
        self.reached_max_calls && !self.is_halted
    }

    pub(crate) fn is_over(&self) -> bool {
        self.is_halted || self.store.is_finished()
    }

    /// Lets the search go on for so many steps, after which it pauses.
    pub(crate) fn allow_steps(&mut self, steps: u64) {
        self.max_steps = self.steps.saturating_add(steps);
    }

    /// The tree so far. There is none for a goal with effects, or if it would establish nothing.
    pub fn into_evidence(mut self) -> Option<Evidence> {
        let is_complete = self.is_complete();
        if !is_complete {
            self.nodes.truncate(self.nodes_at_last_answer);
        }
        (!self.has_effects && !self.nodes.is_empty()).then(|| {
            let mut proof = Proof::Derivation(Derivation { nodes: self.nodes, is_complete });
            let pool = Pool::export(&mut proof, &self.store.terms, table());
            Evidence::Logical { pool, proof }
        })
    }

    fn step(&mut self) -> Outcome {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_LIMITS) {
            self.heed_limits()?;
            if let Some(root) = self.root.take_if(|_| self.steps >= STEPS_BEFORE_PROVER) {
                return self.refute_root(root).map(|()| None);
            }
        }
        if let Some((id, item)) = self.agenda.pop() {
            self.examine(id, item, self.has_effects)
        } else if let Some((id, item)) = self.agenda.choose() {
            self.examine(id, item, true)
        } else {
            self.leaf()
        }
    }

    fn heed_limits(&self) -> Outcome<()> {
        let bytes = (self.nodes.len() + self.checkpoints.len()) * 96
            + self.store.terms.weight() * 8
            + self.agenda.bytes()
            + self.extra_bytes;
        if self.options.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err("the search was interrupted".into())
        } else if self.options.limits.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            Err(Budget::OUT_OF_TIME.into())
        } else if bytes > self.options.limits.memory_bytes {
            Err("the memory limit was reached".into())
        } else {
            Ok(())
        }
    }

    /// Does a task if it is urgent or `is_due`, and otherwise parks it.
    fn examine(&mut self, id: ItemId, item: Item, is_due: bool) -> Outcome {
        match item.task {
            Task::Constraint(slot) => return self.constraint(id, slot, item.heritage, is_due),
            Task::Collect(set) if is_due => self.close_collection(set, item.heritage)?,
            Task::Collect(_) => self.agenda.park(id, Some(Urgency::Choice), &[]),
            Task::Commit(first) => self.commit(first, false)?,
            Task::Deny(first) => self.commit(first, true)?,
        }
        Ok(None)
    }

    fn constraint(&mut self, id: ItemId, slot: Slot, heritage: Heritage, is_due: bool) -> Outcome {
        let formula = self.store.constraint(slot)?;
        if let (Op::Effect(effect), false) = (self.store.terms.op(formula), formula.is_negated()) {
            return self.perform(effect, formula);
        }
        if heritage.order.is_none() && !is_due || self.has_effects {
            self.notice_collection(slot, formula);
        }
        let (is_ground, is_recursive) = (self.options.is_ground, self.is_recursive);
        let (store, needs_values) = (&mut self.store, heritage.needs_values);
        let plan = Strategy { store, context: &[], is_ground, is_recursive, needs_values }
            .plan(formula)
            .filter(|plan| {
                plan.risk != Risk::Growth || is_recursive || heritage.generation < MAX_GENERATION
            });
        match plan {
            Some(plan) if is_due || plan.urgency == Urgency::Now => {
                self.follow(plan, slot, heritage)?;
            }
            plan => {
                let variables = self.store.terms.unknowns(formula).into_iter();
                let numbers: Vec<_> =
                    variables.filter_map(|each| self.store.number(each)).collect();
                self.agenda.park(id, plan.map(|plan| plan.urgency), &numbers);
            }
        }
        Ok(None)
    }

    fn follow(&mut self, plan: Plan, slot: Slot, mut heritage: Heritage) -> Outcome<()> {
        heritage.needs_values |= plan.needs_values;
        match plan.risk {
            Risk::None => {}
            Risk::Growth => heritage.generation = heritage.generation.saturating_add(1),
            Risk::Recursion if self.prune()? => return Ok(()),
            Risk::Recursion if self.counts.calls >= self.max_calls => {
                self.reached_max_calls = true;
                return self.abandon("a branch is too deep".into());
            }
            Risk::Recursion if self.counts.calls >= MAX_CALLS => {
                return Err(format!(
                    "the limit of {MAX_CALLS} recursive calls on a branch was reached"
                ));
            }
            Risk::Recursion => self.counts.calls += 1,
        }
        match plan.action {
            Action::Fail => self.close(Node::Fail(slot)),
            action => self.advance(action.at(slot), heritage),
        }
    }

    /// Applies a node that has children, and goes on with the first.
    fn advance(&mut self, node: Node, heritage: Heritage) -> Outcome<()> {
        let here = self.checkpoint(heritage);
        let children = match node {
            Node::Split(slot) => {
                let formula = self.store.constraint(slot)?;
                self.store.terms.disjuncts(formula).count()
            }
            Node::Cases(_) => 2,
            _ => 1,
        };
        self.apply(node)?;
        self.checkpoints.extend((1..children).map(|_| here));
        self.take_in(here.slots, here.changes, heritage);
        Ok(())
    }

    fn checkpoint(&self, heritage: Heritage) -> Checkpoint {
        Checkpoint {
            agenda: self.agenda.mark(),
            slots: self.store.slot_count(),
            changes: self.store.changes(0).len(),
            heritage,
            counts: self.counts,
            resume: Resume::WithCase,
        }
    }

    /// Applies a leaf, and goes on with the next branch.
    fn close(&mut self, leaf: Node) -> Outcome<()> {
        // With effects, the store holds constraints that the search has set aside.
        self.apply(if self.has_effects { Node::Abandon } else { leaf })?;
        while let Some(checkpoint) = self.checkpoints.pop() {
            self.agenda.restore(checkpoint.agenda);
            self.counts = checkpoint.counts;
            match checkpoint.resume {
                Resume::Never => self.apply(Node::Abandon)?,
                Resume::WithoutCase => break,
                Resume::WithCase => {
                    self.take_in(checkpoint.slots, checkpoint.changes, checkpoint.heritage);
                    break;
                }
            }
        }
        Ok(())
    }

    fn abandon(&mut self, reason: String) -> Outcome<()> {
        self.gap.get_or_insert(reason);
        self.close(Node::Abandon)
    }

    fn apply(&mut self, node: Node) -> Outcome<()> {
        self.store.apply(&node)?;
        if !self.has_effects {
            self.nodes.push(node);
        }
        Ok(())
    }

    /// Puts on the agenda the new constraints, and above them those whose variables have changed.
    fn take_in(&mut self, slots: usize, changes: usize, heritage: Heritage) {
        for slot in (slots..self.store.slot_count()).rev() {
            self.agenda.push(Task::Constraint(Slot(slot as u32)), heritage);
        }
        self.store.changes(changes).for_each(|variable| self.agenda.wake(variable as usize));
    }
}
