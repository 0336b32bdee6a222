//! The literals that hold on the present branch, why each does, and the proof that this gives.

use setcert_certificate::logic::{Term, Terms};
use setcert_certificate::step::{Step, StepId};

/// Why the work on a branch ends.
pub enum Stop {
    /// This fact denies the decisions that it rests on.
    Closed(FactId),
    /// Nothing is left to do on it.
    Open,
    GaveUp,
}

pub type Outcome<T = ()> = Result<T, Stop>;

#[derive(Clone, Copy)]
pub struct FactId(u32);

/// A step's clause, resolved with the facts that deny its literals. Decisions stay in it.
struct Fact {
    /// A decision has none.
    clause: Option<Clause>,
    premises: [u32; 2],
    /// One bit for the level of each decision that it rests on.
    levels: u64,
}

#[derive(Clone, Copy)]
pub struct Clause {
    step: u32,
    literals: [u32; 2],
}

/// What is left to do when nothing more follows.
#[derive(Clone, Copy)]
pub enum Duty {
    Split(Clause),
    /// An existential, and the literal that gave it.
    Witness(Term, Term),
}

#[derive(Clone, Copy)]
pub enum Mark {
    /// A literal that has joined the queue, or a set whose rules are in force.
    Seen = 1,
    /// A membership that follows from those of the set's arguments, and so says nothing of them.
    Introduced = 2,
    /// A literal that has been rewritten, an existential with witnesses, or a product that is listed.
    Done = 4,
}

/// What the branch knows of a term.
#[derive(Clone, Copy)]
pub struct State {
    /// The literal of this atom that holds, or the equation that eliminates this unknown.
    /// `Term::TRUE` stands for none.
    pub literal: Term,
    fact: FactId,
    marks: u8,
    /// The newest links of a set's lists of members and of triggers.
    pub members: u32,
    pub triggers: u32,
}

const BLANK: State =
    State { literal: Term::TRUE, fact: FactId(0), marks: 0, members: 0, triggers: 0 };

pub struct Branch {
    states: Vec<State>,
    undo: Vec<(Term, State)>,
    /// The literals that are to be taken apart, in order.
    pub queue: Vec<Term>,
    pub duties: Vec<Duty>,
    /// Whether any branch has eliminated an unknown.
    pub has_equations: bool,
    facts: Vec<Fact>,
    steps: Vec<Step>,
    premises: Vec<FactId>,
    literals: Vec<Term>,
    work_left: u32,
}

pub struct Checkpoint([usize; 3]);

impl Branch {
    pub fn new(terms: usize, work: u32) -> Branch {
        let room = 2 * crate::SMALL_GOAL;
        Branch {
            states: vec![BLANK; terms + room],
            undo: Vec::with_capacity(2 * room),
            queue: Vec::with_capacity(room),
            duties: Vec::with_capacity(room / 8),
            has_equations: false,
            facts: Vec::with_capacity(room),
            steps: Vec::with_capacity(room),
            premises: Vec::with_capacity(2 * room),
            literals: Vec::with_capacity(2 * room),
            work_left: work,
        }
    }

    pub fn spend(&mut self, work: usize) -> Outcome {
        self.work_left = self.work_left.checked_sub(work as u32).ok_or(Stop::GaveUp)?;
        Ok(())
    }

    pub fn state(&self, term: Term) -> &State {
        self.states.get(term.index()).unwrap_or(&BLANK)
    }

    pub fn change(&mut self, term: Term) -> &mut State {
        if term.index() >= self.states.len() {
            self.states.resize(2 * term.index(), BLANK);
        }
        let state = &mut self.states[term.index()];
        self.undo.push((term, *state));
        state
    }

    pub fn holds(&self, literal: Term) -> bool {
        self.state(literal).literal == literal
    }

    pub fn has(&self, term: Term, mark: Mark) -> bool {
        self.state(term).marks & mark as u8 != 0
    }

    /// Says whether the mark is new.
    pub fn mark(&mut self, term: Term, mark: Mark) -> bool {
        let is_new = !self.has(term, mark);
        if is_new {
            self.change(term).marks |= mark as u8;
        }
        is_new
    }

    /// Takes in the clause of a step, which is built only if it says something new.
    pub fn add(&mut self, literals: &[Term], step: impl FnOnce() -> Step) -> Outcome {
        self.spend(literals.len())?;
        if self.is_satisfied(literals) {
            return Ok(());
        }
        self.steps.push(step());
        self.add_last(literals)
    }

    fn is_satisfied(&mut self, literals: &[Term]) -> bool {
        let found = literals.iter().find(|&&literal| self.holds(literal));
        found.inspect(|&&literal| self.attend(literal)).is_some()
    }

    fn attend(&mut self, literal: Term) {
        if self.mark(literal, Mark::Seen) {
            self.queue.push(literal);
        }
    }

    fn add_last(&mut self, literals: &[Term]) -> Outcome {
        let start = self.literals.len();
        for &literal in literals {
            if literal != Term::FALSE && !self.literals[start..].contains(&literal) {
                self.literals.push(literal);
            }
        }
        let literals = [start as u32, self.literals.len() as u32];
        let clause = Clause { step: self.steps.len() as u32 - 1, literals };
        if self.enforce(clause)?.is_some() {
            self.duties.push(Duty::Split(clause));
        }
        Ok(())
    }

    /// Draws what follows from a clause, or else gives the first of its open cases.
    pub fn enforce(&mut self, clause: Clause) -> Outcome<Option<Term>> {
        let literals = &self.literals[clause.literals[0] as usize..clause.literals[1] as usize];
        let (mut first, mut open) = (None, 0);
        for &literal in literals {
            if self.holds(literal) {
                self.attend(literal);
                return Ok(None);
            } else if !self.holds(!literal) {
                (first, open) = (first.or(Some(literal)), open + 1);
            }
        }
        if open > 1 {
            return Ok(first);
        }
        let (start, mut levels) = (self.premises.len() as u32, 0);
        for &literal in literals.iter().filter(|&&literal| Some(literal) != first) {
            let premise = self.state(literal).fact;
            let fact = &self.facts[premise.0 as usize];
            levels |= fact.levels;
            if fact.clause.is_some() {
                self.premises.push(premise);
            }
        }
        let premises = [start, self.premises.len() as u32];
        let fact = self.record(Fact { clause: Some(clause), premises, levels });
        self.assume(first.ok_or(Stop::Closed(fact))?, fact);
        Ok(None)
    }

    fn record(&mut self, fact: Fact) -> FactId {
        self.facts.push(fact);
        FactId(self.facts.len() as u32 - 1)
    }

    fn assume(&mut self, literal: Term, fact: FactId) {
        let state = self.change(literal);
        (state.literal, state.fact) = (literal, fact);
        state.marks |= Mark::Seen as u8;
        self.queue.push(literal);
    }

    pub fn decide(&mut self, literal: Term, level: u32) -> Checkpoint {
        let checkpoint = Checkpoint([self.undo.len(), self.queue.len(), self.duties.len()]);
        let fact = self.record(Fact { clause: None, premises: [0, 0], levels: 1 << level });
        self.assume(literal, fact);
        checkpoint
    }

    pub fn backtrack(&mut self, Checkpoint([undo, queue, duties]): Checkpoint) {
        for (term, state) in self.undo.drain(undo..).rev() {
            self.states[term.index()] = state;
        }
        self.queue.truncate(queue);
        self.duties.truncate(duties);
    }

    /// Denies a decision that has been taken back. If the fact does not rest on it, it closes this
    /// branch too.
    pub fn deny(&mut self, decision: Term, level: u32, fact: FactId) -> Outcome {
        let levels = &mut self.facts[fact.0 as usize].levels;
        if *levels >> level & 1 == 0 {
            return Err(Stop::Closed(fact));
        }
        *levels ^= 1 << level;
        let state = self.change(decision);
        (state.literal, state.fact) = (!decision, fact);
        Ok(())
    }

    /// The step that gave a literal which holds, and the first literal of its clause.
    pub fn reason(&self, literal: Term) -> Option<(&Step, Term)> {
        let clause = self.facts[self.state(literal).fact.0 as usize].clause?;
        Some((&self.steps[clause.step as usize], self.literals[clause.literals[0] as usize]))
    }

    /// The equation that eliminates an unknown, and its other side.
    pub fn solution(&self, terms: &Terms, unknown: Term) -> Option<(Term, Term)> {
        let equation = Some(self.state(unknown).literal).filter(|&it| it != Term::TRUE)?;
        Some((equation, other_side(terms, equation, unknown)))
    }

    /// The steps that lead to a fact which rests on no decision.
    pub fn proof(mut self, last: FactId) -> Vec<Step> {
        let mut numbers = vec![None; self.facts.len() + self.steps.len()];
        let mut proof = Vec::with_capacity(2 * crate::SMALL_GOAL);
        self.write(last, &mut numbers, &mut proof);
        proof
    }

    /// `numbers` has the place in the proof of each fact, and then of each step.
    fn write(
        &mut self,
        id: FactId,
        numbers: &mut [Option<StepId>],
        proof: &mut Vec<Step>,
    ) -> StepId {
        if let Some(known) = numbers[id.0 as usize] {
            return known;
        }
        let push = |proof: &mut Vec<Step>, step| {
            proof.push(step);
            StepId(proof.len() as u32 - 1)
        };
        let Fact { clause, premises: [start, end], .. } = self.facts[id.0 as usize];
        let step = clause.expect("no decision is a premise").step as usize;
        let mut chain = Vec::with_capacity(1 + (end - start) as usize);
        chain.push(StepId(0));
        for position in start..end {
            chain.push(self.write(self.premises[position as usize], numbers, proof));
        }
        chain[0] = *numbers[self.facts.len() + step].get_or_insert_with(|| {
            push(proof, std::mem::replace(&mut self.steps[step], Step::Goal))
        });
        let number = if start == end { chain[0] } else { push(proof, Step::Resolve(chain)) };
        *numbers[id.0 as usize].insert(number)
    }
}

pub fn other_side(terms: &Terms, equation: Term, side: Term) -> Term {
    terms.arg(equation, usize::from(terms.arg(equation, 0) == side))
}
