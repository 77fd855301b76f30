//! Benchmarks and long checks.

fn main() {}
