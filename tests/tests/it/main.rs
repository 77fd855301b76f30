//! All end-to-end tests, as one binary because linking is slow.

mod command;
mod generated;
mod loops;
mod nontermination;
mod plugin;
mod schedule;
