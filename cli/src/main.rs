//! Tells whether each loop of a C program ends, how often it runs, and whether it is parallel.

fn main() {}
