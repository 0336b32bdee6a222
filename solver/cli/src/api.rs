//! The stable interface for Rust programs. Only text, bytes and opaque types cross it.

use setcert_analysis::{Diagnostic, explained, review_file};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, LoadError};
use setcert_certify::{self as certify, Certified, Limits, Solved, solve_goal};
use setcert_check::internal::{on_large_stack, printable};
use std::fmt;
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

    fn decide(&self, text: &str) -> Result<Outcome, Error> {
        let started = Instant::now();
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
        let goal = document.add_goal("<goal>", text);
        let goal = goal.map_err(|error| Error::placed(&document, &explained(error, &document)))?;
        let (program, deadline) = (Program::new(&document), started.checked_add(self.timeout));
        let limits = Limits { deadline, memory_bytes: self.memory_bytes, ..Limits::default() };
        let (solved, own) =
            solve_goal((&goal, program.goals().1), &program, &limits, Certified::into_text);
        let error = review_file(&program).into_iter().chain(own).find(Diagnostic::is_error);
        match (error, solved) {
            (Some(error), _) => Err(Error::placed(&document, &error)),
            (_, Solved::Decided(certified)) => Outcome::new(certified.verdict),
            (_, Solved::Run(run)) => {
                let message = "this call has no logical meaning, so no verdict could be checked";
                Err(Error::placed(&document, &Diagnostic::error(run.effect, message)))
            }
            (_, Solved::Refused) => unreachable!("a goal is refused for an error"),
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
}

impl Outcome {
    fn new(certified: certify::Verdict<Vec<(String, String)>>) -> Result<Self, Error> {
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
        Ok(Outcome { verdict, model, certificate, reason })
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

    /// The bytes of a `.cert` file, unless the verdict is [`Verdict::Unknown`].
    pub fn certificate(&self) -> Option<&[u8]> {
        self.certificate.as_deref()
    }

    /// Why the verdict is [`Verdict::Unknown`], if it is. The wording may change.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }
}

/// Why there is no [`Outcome`]. A fault in the input is shown with its line and column.
///
/// ```
/// let error = setcert::solve("X in {1} & nonsense(X)").unwrap_err();
/// assert!(error.to_string().starts_with("<goal>:1:12: "));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    fn unplaced(message: String) -> Self {
        Error(printable(&message))
    }

    fn placed(document: &Document, error: &Diagnostic) -> Self {
        let place = document.locate(error.span);
        Self::unplaced(format!("{}:{}:{}: {}", place.file, place.line, place.column, error.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
