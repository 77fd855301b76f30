//! The LLVM-free program model, its loops, and its paths as linear constraints.

pub mod program;
