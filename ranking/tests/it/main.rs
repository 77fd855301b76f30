//! The paper's examples, its reductions, and seeded properties. Every answer goes through the checker.

mod examples;
mod mlc;
mod proofs;
mod properties;
mod recurrence;
mod reductions;
mod support;
