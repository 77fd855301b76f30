//! The frontend, on IR that the real clang makes.

mod embedding;
mod input;
mod loops;
mod memory;
mod names;
mod operations;
mod support;
mod well_formed;
