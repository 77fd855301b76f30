//! Invariants, termination, bounds, non-termination and schedules.

pub mod deep;
pub mod formula;
mod options;

pub use formula::Formula;
pub use options::{Effort, Integers, Options};
