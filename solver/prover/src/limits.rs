//! When a search must stop.

pub use setcert_certificate::budget::Limits;
