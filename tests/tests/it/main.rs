//! All end-to-end tests, as one binary because linking is slow.

mod command;
mod loops;
