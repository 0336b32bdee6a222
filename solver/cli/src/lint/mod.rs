//! Warnings for the slips that real specifications have.

pub mod scopes;
