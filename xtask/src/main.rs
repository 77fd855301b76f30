use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use looprank_xtask::{Tools, bench, generated, instrumented, parallel, robustness, scans};

/// Benchmarks and long checks. Each exits with 1 if it saw a wrong result.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Arguments {
    #[command(subcommand)]
    task: Task,
    /// Use this command, and the plugin beside it, in place of a fresh release build
    #[arg(long, global = true, value_name = "PATH")]
    looprank: Option<PathBuf>,
    /// Keep the corpus and its baselines here [default: target/corpus]
    #[arg(long, global = true, value_name = "DIR", env = "LOOPRANK_CORPUS")]
    cache: Option<PathBuf>,
    /// Processes to run at once [default: one for each core]
    #[arg(short, long, global = true, value_name = "N")]
    jobs: Option<usize>,
}

#[derive(Subcommand)]
enum Task {
    /// Measure what is proven, and at what cost
    #[command(subcommand)]
    Bench(bench::Benchmark),
    /// Run generated programs against what is reported about them
    Generated(generated::Arguments),
    /// Run zlib, bzip2, Lua and SQLite with counters against their bounds
    Instrumented(instrumented::Arguments),
    /// Run generated loop nests against their schedules and OpenMP lines
    Nests(parallel::Arguments),
    /// Look for crashes on the corpus at each level and for other targets, and on random IR
    Robustness(robustness::Arguments),
    /// Run generated string scans against their verdicts and bounds
    Scans(scans::Arguments),
}

fn run(arguments: Arguments) -> Result<bool> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.jobs.unwrap_or(0))
        .build_global()?;
    let tools = Tools::find(arguments.looprank, arguments.cache)?;
    match arguments.task {
        Task::Bench(benchmark) => benchmark.run(&tools),
        Task::Instrumented(arguments) => instrumented::run(&arguments, &tools),
        Task::Robustness(arguments) => robustness::run(&arguments, &tools),
        Task::Nests(arguments) => {
            let summary = parallel::check(&arguments, &tools)?;
            summary
                .violations
                .iter()
                .for_each(|violation| println!("{violation}"));
            summary
                .checked
                .iter()
                .for_each(|(claim, count)| println!("{count:6}  {claim}"));
            println!("{:6}  wrong", summary.violations.len());
            Ok(summary.violations.is_empty())
        }
        Task::Scans(arguments) => {
            let summary = scans::check(&arguments, &tools)?;
            summary
                .violations
                .iter()
                .for_each(|violation| println!("{violation}"));
            let (verdicts, bounds, wrong) =
                (summary.verdicts, summary.bounds, summary.violations.len());
            println!("{verdicts} verdicts and {bounds} bounds were run; {wrong} wrong");
            Ok(wrong == 0)
        }
        Task::Generated(arguments) => {
            let summary = generated::check(&arguments, &tools)?;
            print!("{summary}");
            Ok(summary.violations.is_empty())
        }
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
