//! For each kind of step and each row, instances that are accepted and instances that are not.

mod arithmetic;
mod bench;
mod equality;
mod evaluation;
mod joins;
mod logic;
mod rows;
mod sets;
