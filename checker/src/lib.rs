//! The independent checker of setcert's certificates.
//!
//! ```
//! let rejection = setcert_check::check(b"no certificate").unwrap_err();
//! assert_eq!(rejection.to_string(), "this is not a setcert certificate");
//! ```

// Each group uses only those above it, so this is the order in which to read them.

mod budget;
mod table;
mod text;

mod evaluate;
mod reading;

mod kernel;

mod model;

mod derivation;
mod tables;

mod diagrams;

mod verdict;

mod audit;

mod command;

pub use verdict::{Established, Rejection};

/// For the other crates of setcert. Nothing here is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::audit::Audit;
    pub use crate::budget::{Budget, STACK_BYTES, on_large_stack};
    pub use crate::command::{main, read as read_certificate};
    pub use crate::derivation::Store;
    pub use crate::evaluate::{Evaluator, Oracle};
    pub use crate::kernel::Kernel;
    pub use crate::model::Assignment;
    pub use crate::reading::{Asked, read, read_goal};
    pub use crate::table::table;
    pub use crate::tables::{Solutions, read_program};
    pub use crate::text::printable;
    pub use crate::verdict::{
        Finding, Shown, check_certificate, check_least_model, confirm, examine,
    };

    /// Sets of ground tuples, and what clauses give from them.
    pub mod diagrams {
        pub use crate::diagrams::{Call, Operation, Rules, Store, read_relations};
    }

    /// The text of the rule table.
    pub const RULES: &str = include_str!("../rules.slog");
}

use setcert_certificate::budget::Limits;
use setcert_certificate::format::Certificate;

/// Checks the bytes of a certificate file, and says what they establish.
pub fn check(certificate: &[u8]) -> Result<Established, Rejection> {
    let work =
        || verdict::check_certificate(&Certificate::decode(certificate)?, Default::default());
    budget::on_large_stack(|| Limits::default().enforce(work))?.map_err(|it| it.0.to_string())?
}
