//! The stable interface for Rust programs. No type of another crate crosses it.

mod error;
mod value;
mod verification;

pub use error::{Diagnostic, Error};
pub use value::Value;
pub use verification::{Obligation, Status, Verification};

use setcert_analysis::build::add_goal;
use setcert_analysis::{self as analysis, explained, review_file};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, LoadError};
use setcert_certify::{self as certify, Certified, Limits, Solved, solve_goal};
use setcert_check::internal::on_large_stack;
use std::time::{Duration, Instant};

/// Decides one goal, with no clauses in scope and the default limits of [`Solver`].
///
/// # Errors
///
/// As for [`Solver::solve`].
pub fn solve(goal: &str) -> Result<Outcome, Error> {
    Solver::new().solve(goal)
}

/// The clauses and the limits under which goals are decided. Threads may share one.
///
/// ```
/// use setcert::{Solver, Verdict};
/// use std::time::Duration;
///
/// let solver = Solver::new()
///     .clauses("majority(Q,All) :- subset(Q,All) & size(Q,K) & size(All,N) & 2 * K > N.")
///     .timeout(Duration::from_secs(10));
/// let outcome = solver.solve("majority(P,All) & majority(Q,All) & disj(P,Q)")?;
/// assert_eq!(outcome.verdict(), Verdict::Unsat);
/// # Ok::<(), setcert::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Solver {
    texts: Vec<String>,
    timeout: Duration,
    memory_bytes: usize,
}

impl Default for Solver {
    fn default() -> Self {
        let memory_bytes = Limits::default().memory_bytes;
        Solver { texts: Vec::new(), timeout: Duration::from_secs(60), memory_bytes }
    }
}

impl Solver {
    /// With no clauses, and 60 seconds and 2 GB for each goal.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds clauses and directives, written as in a file. [`Solver::solve`] reads them, and
    /// ignores their `?-` goals. A `consult` in them reads a file, relative to the working
    /// directory.
    pub fn clauses(mut self, text: &str) -> Self {
        self.texts.push(text.into());
        self
    }

    /// The time for each goal, checking included. Past it, the verdict is [`Verdict::Unknown`].
    pub fn timeout(self, timeout: Duration) -> Self {
        Solver { timeout, ..self }
    }

    /// Roughly the most memory for each goal's search. Past it, the verdict is
    /// [`Verdict::Unknown`].
    pub fn memory_bytes(self, memory_bytes: usize) -> Self {
        Solver { memory_bytes, ..self }
    }

    /// Decides a goal, written without `?-`, and has the checker replay the result. The work
    /// runs on a thread of its own, so the size of the caller's stack does not matter.
    ///
    /// # Errors
    ///
    /// If the goal or the clauses do not read or are ill-typed, or the goal reaches a predicate
    /// with no logical meaning, such as `write`. Also if no thread can be started, or if the
    /// checker rejects the solver's certificate, which is a bug in setcert.
    pub fn solve(&self, goal: &str) -> Result<Outcome, Error> {
        on_large_stack(|| self.decide(goal)).map_err(Error::unplaced)?
    }

    /// Decides every obligation of the state machine in the clauses, as `setcert verify` does. The
    /// limits are for each obligation.
    ///
    /// ```
    /// use setcert::{Solver, Status, Value};
    ///
    /// let counter = "
    ///     variables([N]).
    ///     invariant(small).  small(N) :- N < 3.
    ///     initial(start).    start(N) :- N = 0.
    ///     operation(step).   step(N,N_) :- N_ is N + 1.";
    /// let verification = Solver::new().clauses(counter).verify()?;
    /// let broken = verification.obligations.iter().find(|it| it.status == Status::Fails).unwrap();
    /// assert_eq!(broken.name, "step_pi_small");
    /// assert!(broken.counterexample.contains(&("N".into(), Value::Integer(2))));
    /// # Ok::<(), setcert::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Solver::solve`], and if the clauses declare no machine.
    pub fn verify(&self) -> Result<Verification, Error> {
        on_large_stack(|| Verification::of(&self.document()?, || self.limits()))
            .map_err(Error::unplaced)?
    }

    fn limits(&self) -> Limits {
        let deadline = Instant::now().checked_add(self.timeout);
        Limits { deadline, memory_bytes: self.memory_bytes, ..Limits::default() }
    }

    fn document(&self) -> Result<Document, Error> {
        let mut document = Document::default();
        for (number, clauses) in (1..).zip(&self.texts) {
            match document.load_text(&format!("<clauses {number}>"), clauses.clone()) {
                Ok(()) => {}
                Err(LoadError::Io(message)) => return Err(Error::unplaced(message)),
                Err(LoadError::Syntax(error)) => {
                    return Err(Error::placed(&document, &explained(error, &document)));
                }
            }
        }
        Ok(document)
    }

    fn decide(&self, text: &str) -> Result<Outcome, Error> {
        let (limits, mut document) = (self.limits(), self.document()?);
        let goal = add_goal(&mut document, "<goal>", text);
        let goal = goal.map_err(|error| Error::placed(&document, &explained(error, &document)))?;
        let program = Program::new(&document);
        let (solved, own) =
            solve_goal((&goal, program.goals().1), &program, &limits, Certified::into_text);
        let warnings = Diagnostic::all(&document, &[review_file(&program), own].concat())?;
        match solved {
            Solved::Decided(certified) => Outcome::new(certified.verdict, warnings),
            Solved::Run(run) => {
                let message = "this call has no logical meaning, so no verdict could be checked";
                Err(Error::placed(&document, &analysis::Diagnostic::error(run.effect, message)))
            }
            Solved::Refused => unreachable!("a goal is refused for an error"),
        }
    }
}

/// Whether a goal has a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It has one, and the checker has accepted it.
    Sat,
    /// It has none, and the checker has accepted the proof.
    Unsat,
    /// Nothing is claimed. [`Outcome::reason`] says why.
    Unknown,
}

/// A verdict with its model, its certificate or its reason.
///
/// ```
/// let outcome = setcert::solve("un({1},B,{1,2}) & 1 nin B")?;
/// assert_eq!(outcome.value("B"), Some("{2}"));
/// assert_eq!(outcome.model().collect::<Vec<_>>(), [("B", "{2}")]);
/// # Ok::<(), setcert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outcome {
    verdict: Verdict,
    model: Vec<(String, String)>,
    certificate: Option<Vec<u8>>,
    reason: Option<String>,
    warnings: Vec<Diagnostic>,
}

impl Outcome {
    fn new(
        certified: certify::Verdict<Vec<(String, String)>>,
        warnings: Vec<Diagnostic>,
    ) -> Result<Self, Error> {
        let certificate = certified.certificate().map(|certificate| certificate.encode());
        let certificate = certificate.transpose().map_err(Error::unplaced)?;
        let (verdict, model, reason) = match certified {
            certify::Verdict::Sat(model, _) => (Verdict::Sat, model, None),
            certify::Verdict::Unsat(_) => (Verdict::Unsat, Vec::new(), None),
            certify::Verdict::Unknown(reason) => (Verdict::Unknown, Vec::new(), Some(reason)),
            certify::Verdict::Bug(cause) => {
                return Err(Error::unplaced(format!("a bug in setcert left no verdict: {cause}")));
            }
        };
        Ok(Outcome { verdict, model, certificate, reason, warnings })
    }

    /// Whether the goal has a solution.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Each named variable of a satisfiable goal with its value, in the input syntax. A set of
    /// over 1,000 elements may be abbreviated. Empty for any other verdict.
    pub fn model(&self) -> impl Iterator<Item = (&str, &str)> {
        self.model.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The value of one variable in the [model](Outcome::model).
    pub fn value(&self, variable: &str) -> Option<&str> {
        self.model().find_map(|(name, value)| (name == variable).then_some(value))
    }

    /// The same value as data.
    pub fn data(&self, variable: &str) -> Option<Value> {
        self.value(variable).map(Value::read)
    }

    /// What the goal or the clauses probably do not mean.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The bytes of a `.cert` file, unless the verdict is [`Verdict::Unknown`].
    pub fn certificate(&self) -> Option<&[u8]> {
        self.certificate.as_deref()
    }

    /// Why the verdict is [`Verdict::Unknown`], if it is. The wording may change.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }
}
