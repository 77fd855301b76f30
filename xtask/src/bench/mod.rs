//! The benchmarks, one to a file.

mod parallel;
mod ranking;
mod real;
mod scalar_evolution;
mod speed;
mod tacle;
mod tpdb;

use anyhow::Result;

use crate::Tools;

#[derive(clap::Subcommand)]
pub enum Benchmark {
    /// zlib, bzip2, Lua and SQLite, beside LLVM's ScalarEvolution
    Real(real::Arguments),
    /// The cost of the plugin and the command, and where it goes
    Speed(speed::Arguments),
    /// The Termination Competition's C problems, beside the best known answers
    Tpdb(tpdb::Arguments),
    /// TACLeBench, beside its authors' loop bounds
    Tacle(tacle::Arguments),
    /// PolyBench's parallel loops, and the speed-up of the suggested OpenMP lines
    Parallel(parallel::Arguments),
    /// How the search for ranking functions grows with variables and paths
    Ranking(ranking::Arguments),
}

impl Benchmark {
    /// Prints the results; false if one of them is wrong, or a run failed.
    pub fn run(&self, tools: &Tools) -> Result<bool> {
        match self {
            Self::Ranking(arguments) => ranking::run(arguments, tools),
            Self::Parallel(arguments) => parallel::run(arguments, tools),
            Self::Real(arguments) => real::run(arguments, tools),
            Self::Speed(arguments) => speed::run(arguments, tools),
            Self::Tpdb(arguments) => tpdb::run(arguments, tools),
            Self::Tacle(arguments) => tacle::run(arguments, tools),
        }
    }
}
