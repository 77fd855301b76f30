//! Benchmarks and long checks.
//!
//! They drive the built command and plugin and read their JSON, as a user would, and share no code
//! with what they judge.

pub mod bench;
mod corpus;
pub mod generated;
pub mod instrumented;
pub mod parallel;
mod process;
mod report;
pub mod robustness;
pub mod scans;
mod table;
mod tools;

pub use tools::Tools;
