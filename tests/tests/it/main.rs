//! All end-to-end tests, as one binary because linking is slow.

mod architecture;
mod calls;
mod cases;
mod command;
mod deep;
mod generated;
mod large;
mod loops;
mod nontermination;
mod plugin;
mod schedule;
mod whole_program;
