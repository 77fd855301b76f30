//! The `looprank` command.

mod analyse;
mod arguments;
mod check;
mod compile;
mod gate;
mod install;
mod io;
mod ir;
mod merge;
mod paths;
mod publish;
mod rank;
mod render;
mod repeats;
mod source;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use arguments::{Arguments, Command};

/// The analysis makes many small allocations, in a heap that LLVM has left fragmented.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status; where several apply, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// A requirement or a check failed.
    Failed = 1,
    BadInput = 2,
}

fn main() -> ExitCode {
    env_logger::init();
    let status = run(&Arguments::parse()).unwrap_or_else(|error| {
        io::complain(&format!("looprank: error: {error:#}"));
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn run(arguments: &Arguments) -> Result<Status> {
    match &arguments.command {
        None if arguments.print_plugin_path => install::print_plugin_path(),
        None => analyse::run(&arguments.analyse),
        Some(Command::Rank(arguments)) => rank::run(arguments),
        Some(Command::Check(arguments)) => check::run(arguments),
        Some(Command::Merge(arguments)) => merge::run(arguments),
        Some(Command::Generate { what }) => install::generate(*what),
        Some(Command::VerifyIr) => ir::verify_standard_input(),
    }
}
