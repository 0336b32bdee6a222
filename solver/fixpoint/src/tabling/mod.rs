//! Writes out the tables of calls and answers that a certificate needs, one atom at a time.

mod unifier;

pub use unifier::Unifier;

use crate::analysis::{Analysis, user_name};
use crate::derivation::{Explain, substitute};
use crate::limits::{Interrupt, Stop};
use hashbrown::{HashMap, HashSet};
use setcert_certificate::definite::{self, Definite, Instance, Symbol, Term};
use std::collections::VecDeque;

/// The most calls and answers, together, that are written out.
pub const MAX_TABLE_ENTRIES: usize = 250_000;
/// How many values the waiting clauses may hold, for each entry that the tables may have.
const WAITING_VALUES_PER_ENTRY: usize = 80;

/// The consumer that took the last premise, and the answer that it took.
type Premises = Option<(usize, usize)>;

struct Table {
    call: Term,
    predicate: Symbol,
    answers: Vec<usize>,
    not_ground: Vec<Term>,
    consumers: Vec<usize>,
}

struct Answer {
    atom: Term,
    clause: u32,
    premises: Premises,
}

/// How far a clause has got in answering a table's call.
#[derive(Clone, Copy)]
struct Progress {
    table: usize,
    clause: u32,
    position: usize,
    premises: Premises,
}

/// A clause that waits at a literal for the answers in the `callee` table.
struct Consumer {
    progress: Progress,
    values: Vec<Term>,
    callee: usize,
    taken: usize,
    is_queued: bool,
}

enum Task {
    Open(usize),
    Resume(usize),
}

pub struct Tabling {
    pub program: Definite,
    analysis: Analysis,
    unifier: Unifier,
    tables: Vec<Table>,
    by_call: HashMap<Term, usize>,
    /// An answer's position here is its rank.
    answers: Vec<Answer>,
    listed: HashSet<(usize, Term)>,
    consumers: Vec<Consumer>,
    waiting_values: usize,
    /// The most calls and answers in this run.
    room: usize,
    /// One for each stratum. The lowest goes first, so a negation finds its table complete.
    queues: Vec<VecDeque<Task>>,
}

impl Tabling {
    pub fn new(program: Definite, room: usize, interrupt: Interrupt) -> Self {
        let (analysis, unifier) = (Analysis::new(&program), Unifier::new(room, interrupt));
        let (tables, by_call, answers, listed, consumers, waiting_values, queues) =
            Default::default();
        Tabling {
            program,
            analysis,
            unifier,
            tables,
            by_call,
            answers,
            listed,
            consumers,
            waiting_values,
            room,
            queues,
        }
    }

    /// Completes the table of a call, and gives its answers.
    pub fn all_answers(&mut self, call: Term) -> Result<Vec<Term>, Stop> {
        let table = self.table_for(call)?;
        while self.work()? {}
        Ok(self.tables[table].answers.iter().map(|answer| self.answers[*answer].atom).collect())
    }

    /// A ground instance of the first answer, with its origin. Without one, the table is complete.
    pub fn first_answer(&mut self, call: Term) -> Result<Option<(Term, usize)>, Stop> {
        let table = self.table_for(call)?;
        while self.tables[table].answers.is_empty() && self.work()? {}
        let first = self.tables[table].answers.first();
        Ok(first.map(|&at| (substitute(&mut self.program.terms, self.answers[at].atom, &[]), at)))
    }

    /// Whether no instance of the call holds.
    pub fn refutes(&mut self, call: Term) -> Result<bool, Stop> {
        let table = self.table_for(call)?;
        while self.work()? {}
        self.is_refuted(call, table)
    }

    pub fn tables(&self) -> Vec<definite::Table> {
        let ranked = |answer: &usize| (self.answers[*answer].atom, *answer as u32);
        let export = |table: &Table| definite::Table {
            call: table.call,
            answers: table.answers.iter().map(ranked).collect(),
        };
        self.tables.iter().map(export).collect()
    }

    /// The user's predicate with the most calls and answers.
    pub fn largest_predicate(&self) -> Option<String> {
        let mut sizes = vec![0; self.program.terms.symbols.len()];
        self.tables
            .iter()
            .for_each(|table| sizes[table.predicate.0 as usize] += 1 + table.answers.len());
        let named = (0..).zip(sizes).filter(|(_, size)| *size > 0);
        let named = named
            .filter_map(|(at, size)| Some((size, user_name(&self.program.terms, Symbol(at))?)));
        named.max().map(|(_, name)| name)
    }

    fn make_room(&self) -> Result<(), Stop> {
        let is_full = self.tables.len() + self.answers.len() >= self.room
            || self.waiting_values > self.room * WAITING_VALUES_PER_ENTRY;
        if is_full { Err(Stop::Memory) } else { Ok(()) }
    }

    fn table_for(&mut self, mut call: Term) -> Result<usize, Stop> {
        let predicate = self.program.terms.root(call).expect("a call is no variable");
        if self.analysis.without_demand.contains(&predicate) {
            call = self.program.terms.most_general(predicate);
        }
        self.make_room()?;
        let fresh = self.tables.len();
        let table = *self.by_call.entry(call).or_insert(fresh);
        if table == fresh {
            let (answers, not_ground, consumers) = Default::default();
            self.tables.push(Table { call, predicate, answers, not_ground, consumers });
            self.enqueue(table, Task::Open(table));
        }
        Ok(table)
    }

    fn enqueue(&mut self, table: usize, task: Task) {
        let stratum = self.analysis.stratum(self.tables[table].predicate);
        if self.queues.len() <= stratum {
            self.queues.resize_with(stratum + 1, VecDeque::new);
        }
        self.queues[stratum].push_back(task);
    }

    fn wake(&mut self, consumer: usize) {
        if !std::mem::replace(&mut self.consumers[consumer].is_queued, true) {
            self.enqueue(self.consumers[consumer].progress.table, Task::Resume(consumer));
        }
    }

    /// Does one task, if there is any.
    fn work(&mut self) -> Result<bool, Stop> {
        match self.queues.iter_mut().find_map(VecDeque::pop_front) {
            Some(Task::Open(table)) => self.open(table)?,
            Some(Task::Resume(consumer)) => self.resume(consumer)?,
            None => return Ok(false),
        }
        Ok(true)
    }

    fn open(&mut self, table: usize) -> Result<(), Stop> {
        let call = self.tables[table].call;
        for clause in self.program.candidates(call) {
            let definite::Clause { head, variables, .. } = self.program.clauses[clause as usize];
            self.unifier.reset(variables);
            let call = self.unifier.place(&self.program.terms, call);
            if self.unifier.unify(&self.program.terms, call, (head, 0))? {
                self.advance(Progress { table, clause, position: 0, premises: None })?;
            }
        }
        Ok(())
    }

    fn resume(&mut self, consumer: usize) -> Result<(), Stop> {
        let Consumer { progress, callee, taken, .. } = self.consumers[consumer];
        let literal = self.program.clauses[progress.clause as usize].body[progress.position];
        let next = Progress { position: progress.position + 1, ..progress };
        if literal.is_negated {
            self.unifier.restore(&self.program.terms, &self.consumers[consumer].values);
            let call = self.unifier.value(&mut self.program.terms, literal.atom)?;
            if self.is_refuted(call, callee)? {
                self.unifier.restore(&self.program.terms, &self.consumers[consumer].values);
                self.advance(next)?;
            }
            return Ok(());
        }
        let available = self.tables[callee].answers.len();
        (self.consumers[consumer].taken, self.consumers[consumer].is_queued) = (available, false);
        for index in taken..available {
            let (terms, answer) = (&self.program.terms, self.tables[callee].answers[index]);
            self.unifier.restore(terms, &self.consumers[consumer].values);
            let atom = self.unifier.place(terms, self.answers[answer].atom);
            if self.unifier.unify(terms, (literal.atom, 0), atom)? {
                self.advance(Progress { premises: Some((consumer, answer)), ..next })?;
            }
        }
        Ok(())
    }

    fn is_refuted(&mut self, call: Term, table: usize) -> Result<bool, Stop> {
        let (terms, table, mut overlaps) = (&mut self.program.terms, &self.tables[table], false);
        for answer in &table.answers {
            match self.unifier.meet(terms, call, self.answers[*answer].atom)? {
                Some(common) if common == call => return Ok(false),
                common => overlaps |= common.is_some(),
            }
        }
        if overlaps { Err(Stop::floundered(terms, table.predicate)) } else { Ok(true) }
    }

    /// Goes on from the unifier's bindings to the next literal, or to the head.
    fn advance(&mut self, progress: Progress) -> Result<(), Stop> {
        let Definite { terms, clauses, .. } = &mut self.program;
        let clause = &clauses[progress.clause as usize];
        let Some(&literal) = clause.body.get(progress.position) else {
            let atom = self.unifier.value(terms, clause.head)?;
            return self.add_answer(atom, progress);
        };
        let call = self.unifier.value(terms, literal.atom)?;
        let values = self.unifier.values(terms, clause.variables)?;
        self.waiting_values += values.len() + size_of::<Consumer>() / size_of::<Term>();
        let (callee, consumer) = (self.table_for(call)?, self.consumers.len());
        self.consumers.push(Consumer { progress, values, callee, taken: 0, is_queued: false });
        if !literal.is_negated {
            self.tables[callee].consumers.push(consumer);
        }
        if literal.is_negated || !self.tables[callee].answers.is_empty() {
            self.wake(consumer);
        }
        Ok(())
    }

    fn add_answer(&mut self, atom: Term, progress: Progress) -> Result<(), Stop> {
        let Progress { table, clause, premises, .. } = progress;
        if self.listed.contains(&(table, atom))
            || self.unifier.is_subsumed(
                &mut self.program.terms,
                atom,
                &self.tables[table].not_ground,
            )?
        {
            return Ok(());
        }
        self.make_room()?;
        self.listed.insert((table, atom));
        self.tables[table].answers.push(self.answers.len());
        self.answers.push(Answer { atom, clause, premises });
        if self.program.terms.variables(atom) > 0 {
            self.tables[table].not_ground.push(atom);
        }
        for index in 0..self.tables[table].consumers.len() {
            self.wake(self.tables[table].consumers[index]);
        }
        Ok(())
    }
}

impl Explain for Tabling {
    /// The answer of which the atom is an instance.
    type Origin = usize;

    fn program(&mut self) -> &mut Definite {
        &mut self.program
    }

    fn explain(&mut self, atom: Term, origin: usize) -> Result<(Instance, Vec<usize>), Stop> {
        let Answer { clause: number, premises, .. } = self.answers[origin];
        let earlier = |(consumer, _): &(usize, usize)| self.consumers[*consumer].progress.premises;
        let mut origins: Vec<_> =
            std::iter::successors(premises, earlier).map(|(_, answer)| answer).collect();
        origins.reverse();

        let Definite { terms, clauses, .. } = &mut self.program;
        let clause = &clauses[number as usize];
        self.unifier.reset(clause.variables);
        let calls =
            clause.body.iter().filter(|literal| !literal.is_negated).map(|literal| literal.atom);
        let answers = origins.iter().map(|answer| self.answers[*answer].atom);
        for (pattern, instance) in calls.zip(answers).chain([(clause.head, atom)]) {
            let instance = self.unifier.place(terms, instance);
            if !self.unifier.unify(terms, (pattern, 0), instance)? {
                return Err(Stop::NoDerivation);
            }
        }
        let values = self.unifier.values(terms, clause.variables)?;
        let values = values.into_iter().map(|value| substitute(terms, value, &[])).collect();
        Ok((Instance { clause: number, values }, origins))
    }
}
