//! The command line. These comments are the help text and the man page.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

const AFTER_HELP: &str = "\
Exit status: 0 analysed, 1 a requirement or a check failed, 2 bad input or usage.
RUST_LOG turns on logging, and NO_COLOR turns off colour.";

/// Tells whether each loop of a C program ends, how often it can run, and whether it is parallel
#[derive(Debug, Parser)]
#[command(name = "looprank", version, after_help = AFTER_HELP)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true)]
#[command(disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// Print where the pass plugin is installed
    #[arg(long)]
    pub print_plugin_path: bool,

    #[command(flatten)]
    pub analyse: Analyse,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Find a ranking function for a loop given as constraints
    Rank(crate::rank::Arguments),
    /// Re-check the proofs in a certificate, with no solver
    Check(crate::check::Arguments),
    /// Join the JSON reports of a build
    Merge(Merge),
    /// Print the man page, shell completions or the report's JSON Schema
    Generate { what: Generated },
    /// The child process of `ir::verify`
    #[command(hide = true)]
    VerifyIr,
}

#[derive(Debug, Args)]
pub struct Analyse {
    /// C, C++, .ll or .bc files; `-` reads IR from standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub files: Vec<PathBuf>,

    /// Passed on to clang, such as -I and -D
    #[arg(last = true, value_name = "CLANG-ARGS")]
    pub clang_arguments: Vec<String>,

    /// Take files and flags from compile_commands.json; FILEs then select among them
    #[arg(short = 'p', value_name = "BUILD-DIR", value_hint = ValueHint::DirPath)]
    pub build_directory: Option<PathBuf>,

    /// The clang to compile with [default: the one that matches looprank's LLVM]
    #[arg(long, env = "CLANG", hide_env_values = true, value_name = "PATH")]
    pub clang: Option<PathBuf>,

    /// Threads [default: all cores]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,

    /// How hard to try
    #[arg(long, default_value = "normal", help_heading = "Analysis")]
    pub effort: Effort,

    /// How to read signed types
    #[arg(long, default_value = "machine", help_heading = "Analysis")]
    pub integers: Integers,

    /// Report only this function
    #[arg(long, value_name = "NAME", help_heading = "Analysis")]
    pub function: Option<String>,

    /// Treat the files as one whole program that starts at NAME
    #[arg(long, value_name = "NAME", help_heading = "Analysis")]
    pub entry: Option<String>,

    /// Add parallelization hints
    #[arg(long, help_heading = "Analysis")]
    pub schedule: bool,

    /// Show each loop's paths, its ranking function and the steps to its bound
    #[arg(long, help_heading = "Proofs")]
    pub explain: bool,

    /// Write the proofs to FILE, for `looprank check`
    #[arg(long, value_name = "FILE", help_heading = "Proofs")]
    pub certificate: Option<PathBuf>,

    /// Write each loop's paths to this folder, for `looprank rank`
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Proofs")]
    pub dump_mlc: Option<PathBuf>,

    #[command(flatten)]
    pub output: Output,
}

#[derive(Debug, Args)]
pub struct Merge {
    /// JSON reports, or folders that hold them
    #[arg(required = true, value_name = "REPORT-OR-DIR")]
    pub reports: Vec<PathBuf>,

    #[command(flatten)]
    pub output: Output,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// What to write
    #[arg(long, default_value = "text")]
    pub format: Format,

    /// Write to FILE, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// The question that `--format termcomp` answers
    #[arg(long, default_value = "termination")]
    pub goal: Goal,

    /// Colour the text; `auto` does so on a terminal
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: When,

    /// Show the source of each loop that needs attention; `auto` does so on a terminal
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub excerpts: When,

    /// Exit with status 1 if a loop lacks this
    #[arg(long, value_name = "PROPERTY", help_heading = "Gate")]
    pub require: Option<Requirement>,

    /// Excuse the loops that already lacked it in this JSON report
    #[arg(
        long,
        value_name = "REPORT",
        requires = "require",
        help_heading = "Gate"
    )]
    pub baseline: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Effort {
    /// Cheap enough for every compile
    Normal,
    /// Tries everything
    Deep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Integers {
    /// With the ranges of the target
    Machine,
    /// Without a range, as in the Termination Competition
    Unbounded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A line for each loop, as a compiler prints them
    Text,
    /// Everything, for programs and for --baseline
    Json,
    /// SARIF 2.1.0, for code-scanning services and editors
    Sarif,
    /// One self-contained page
    Html,
    /// The Termination Competition's answer
    Termcomp,
    /// A patch that adds a loopbound pragma for each proven constant
    Loopbound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Goal {
    Termination,
    Complexity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum When {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Requirement {
    /// A proof that it ends
    Terminates,
    /// A bound that is not just a type's range
    Bound,
    /// A constant bound
    Constant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    JsonSchema,
}

impl When {
    pub fn holds(self, automatically: bool) -> bool {
        self == Self::Always || (self == Self::Auto && automatically)
    }
}
