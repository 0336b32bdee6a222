//! Running a scenario.

pub mod scenario;
