//! PolyBench's parallel loops, and the speed-up that the OpenMP lines give the sample kernels.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::Tools;
use crate::parallel::samples;
use crate::report::Report;
use crate::table::print_table;

const KINDS: [&str; 5] = ["yes", "reduction", "if", "no", "unknown"];

#[derive(clap::Args)]
pub struct Arguments {
    /// A checkout of PolyBench/C 4.2.1; without one, only the sample kernels are measured
    path: Option<PathBuf>,
    /// Leave out the sample kernels, whose timing needs two idle cores
    #[arg(long)]
    no_samples: bool,
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    if let Some(path) = &arguments.path {
        polybench(path, tools)?;
    }
    if arguments.no_samples {
        return Ok(true);
    }
    let samples = samples(100, tools)?;
    let rows = samples.iter().map(|sample| {
        vec![
            sample.name.clone(),
            format!("{:.2}", sample.serial_seconds),
            format!("{:.2}", sample.serial_seconds / sample.parallel_seconds),
            if sample.is_same { "same" } else { "DIFFERENT" }.to_owned(),
        ]
    });
    print_table(
        &["sample", "serial s", "speed-up on 2 threads", "result"],
        &rows.collect::<Vec<_>>(),
    );
    for sample in &samples {
        sample
            .lines
            .iter()
            .for_each(|line| println!("{}: #pragma omp {line}", sample.name));
    }
    Ok(samples.iter().all(|sample| sample.is_same))
}

fn polybench(root: &Path, tools: &Tools) -> Result<()> {
    let list = root.join("utilities/benchmark_list");
    let list =
        fs::read_to_string(&list).with_context(|| format!("cannot read {}", list.display()))?;
    let count = |file: &str| {
        let mut command = tools.looprank();
        command
            .arg("--schedule")
            .arg(root.join(file))
            .args(["--format", "json", "--", "-DPOLYBENCH_USE_RESTRICT", "-I"])
            .arg(root.join("utilities"));
        let report = Report::parse(&crate::process::succeed(&mut command)?.stdout)?;
        let mut counts = [0; KINDS.len()];
        for (_, each) in report
            .loops()
            .filter(|(function, _)| function.name.starts_with("kernel_"))
        {
            let schedule = each.schedule.as_ref().context("a loop has no schedule")?;
            let kind = if schedule.parallel == "yes" && !schedule.reductions.is_empty() {
                "reduction"
            } else {
                &schedule.parallel
            };
            counts[KINDS
                .iter()
                .position(|&known| known == kind)
                .context("an unknown answer")?] += 1;
        }
        Ok((
            file.rsplit('/')
                .next()
                .unwrap_or(file)
                .trim_end_matches(".c")
                .to_owned(),
            counts,
        ))
    };
    let mut kernels: Vec<(String, [usize; KINDS.len()])> =
        list.par_lines().map(count).collect::<Result<_>>()?;
    kernels.push((
        "all".to_owned(),
        std::array::from_fn(|kind| kernels.iter().map(|kernel| kernel.1[kind]).sum()),
    ));
    let row = |(name, counts): &(String, [usize; KINDS.len()])| {
        let numbers = [counts.iter().sum()]
            .into_iter()
            .chain(*counts)
            .map(|number: usize| number.to_string());
        [name.clone()].into_iter().chain(numbers).collect()
    };
    print_table(
        &[&["kernel", "loops"][..], &KINDS].concat(),
        &kernels.iter().map(row).collect::<Vec<_>>(),
    );
    println!();
    Ok(())
}
