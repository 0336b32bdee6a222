//! Finding the instances of a quantifier among the members that sets have on the present branch.

mod index;
mod matcher;
mod plan;
mod rows;

pub use index::{Bucket, Index, Membership};
pub use matcher::{Matcher, Values};
pub use plan::{Guard, Pattern, Plan, Planner, Point};
pub use rows::{Row, rows};
