//! Invariants, termination, bounds, non-termination and schedules.

mod options;

pub use options::{Effort, Integers, Options};
