//! Exact numbers, affine forms, polyhedra and linear programming.
//!
//! Every answer is exact, and none depends on hash order or on time. Searches that can be long take a [`Budget`].

mod affine;
mod budget;
mod constraint;
mod farkas;
mod integer;
mod polyhedron;
mod rational;
mod simplex;

pub use affine::{Affine, Var};
pub use budget::{Budget, Exhausted};
pub use constraint::{Constraint, Relation};
pub use farkas::{Cause, FarkasSystem, Generator, Mark, Method, Premise, Solution, Template};
pub use integer::{Case, IntegerPoint, Refutation, integer_point};
pub use polyhedron::{Domain, Polyhedron};
pub use rational::{ParseRationalError, Rational};
pub use simplex::{Checkpoint, Minimum, Optimum, Point, Simplex};
