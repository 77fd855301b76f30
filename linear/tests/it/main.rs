//! Seeded property tests, against brute force and against the evidence that each answer comes with.

mod farkas;
mod forms;
mod integer;
mod polyhedron;
mod random;
mod rational;
mod simplex;
