//! Ranking functions for multipath linear-constraint loops.
//!
//! The classes and their algorithms are those of Ben-Amram and Genaim, "Complexity of Bradley-Manna-Sipma
//! Lexicographic Ranking Functions" (CAV 2015). [`synthesize`] searches, [`verify`] tries a guess, and
//! [`multiphase`] covers loops that only end after several phases. The functions of [`proof`] turn each answer into
//! a proof for the independent checker, and [`mlc`] reads and writes loops as text.
//!
//! ```
//! use looprank_linear::{Budget, Domain};
//! use looprank_ranking::{Class, Search, mlc, proof, synthesize};
//!
//! let text = "vars x y \n path x >= 0, x' < x \n path y >= 0, x' = x, y' < y";
//! let (the_loop, names) = mlc::read(text, Domain::Integers)?;
//! let budget = Budget::new(1_000_000);
//! let function = synthesize(&the_loop, &Search::complete(Class::Bms), &budget).into_function().unwrap();
//! assert_eq!(function.ranked_by, [Some(0), Some(1)]);
//! proof::ranking("example", &the_loop, &names, &function, &budget)?.check()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bms;
mod chain;
mod component;
mod constraint_loop;
mod function;
pub mod mlc;
mod multiphase;
mod names;
mod obstacle;
pub mod proof;
mod search;

pub use constraint_loop::{ConstraintLoop, Path};
pub use function::{RankingFunction, verify};
pub use looprank_checker::Class;
pub use multiphase::{MultiphaseFunction, iteration_bounds, multiphase};
pub use obstacle::Obstacle;
pub use search::{Outcome, Search, synthesize};
