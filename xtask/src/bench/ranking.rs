//! How the time of `looprank rank` grows on generated loops that are known to have a function.

use std::fs;

use anyhow::Result;
use fastrand::Rng;
use serde_json::Value;

use crate::table::print_table;
use crate::{Tools, process};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Also write the loops to this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<std::path::PathBuf>,
}

const SIZES: [(usize, usize); 6] = [(3, 4), (6, 8), (12, 32), (25, 100), (50, 100), (50, 200)];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// Each path lowers one variable, and sets a few later ones to anything.
    Resets,
    /// Guards and updates mix several variables, so components must too.
    Coupled,
    /// Like `Resets`, and each path guards all earlier variables too, so there is also a BG function.
    Guarded,
}

/// A sparse loop that its forms `g0, g1, ...` rank in this order. `g_i` is `x_i`, plus in a coupled loop a
/// multiple of one earlier variable. Each path guards and lowers one form, and changes up to three later ones.
fn generate(shape: Shape, variables: usize, paths: usize, rng: &mut Rng) -> String {
    let mut form = |index: usize| match shape {
        Shape::Coupled if index > 0 => {
            format!("(x{index}@ + {}*x{}@)", rng.i32(-2..=2), rng.usize(..index))
        }
        _ => format!("x{index}@"),
    };
    let forms: Vec<_> = (0..variables).map(&mut form).collect();
    let before = |index: usize| forms[index].replace('@', "");
    let names: Vec<_> = (0..variables).map(|index| format!("x{index}")).collect();
    let mut lines = Vec::new();
    for path in 0..paths {
        let own = path % variables;
        let changed: Vec<_> = (0..3).map(|_| own + rng.usize(1..=5)).collect();
        let mut constraints = vec![format!("{} >= {}", before(own), rng.u32(..5))];
        let others = (0..2)
            .map(|_| rng.usize(..variables))
            .filter(|&other| other != own)
            .collect::<Vec<_>>();
        constraints.extend(
            others
                .into_iter()
                .map(|other| format!("{} >= 0", before(other))),
        );
        for (index, form) in forms.iter().enumerate() {
            let (now, next) = (before(index), form.replace('@', "'"));
            if index < own && shape == Shape::Guarded {
                constraints.push(format!("{now} >= 0"));
            }
            if index == own {
                constraints.push(format!("{next} <= {now} - {}", rng.u32(1..4)));
            } else if !changed.contains(&index) {
                constraints.push(format!("{next} = {now}"));
            } else if shape == Shape::Coupled {
                constraints.push(format!(
                    "{next} = {now} + x{} + {}",
                    rng.usize(..variables),
                    rng.u32(..3)
                ));
            }
        }
        lines.push(format!("path {}\n", constraints.join(", ")));
    }
    rng.shuffle(&mut lines);
    format!("vars {}\n{}", names.join(" "), lines.concat())
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let scratch = tempfile::tempdir()?;
    let folder = arguments.keep.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder)?;
    let certificate = scratch.path().join("certificate.json");
    let (mut rng, mut rows, mut all_right) = (Rng::with_seed(arguments.seed), Vec::new(), true);
    for shape in [Shape::Resets, Shape::Coupled, Shape::Guarded] {
        for (variables, paths) in SIZES {
            let name = format!("{shape:?}").to_lowercase();
            let file = folder.join(format!("{name}-{variables}-{paths}.mlc"));
            fs::write(&file, generate(shape, variables, paths, &mut rng))?;
            let rank = || {
                let mut command = tools.looprank();
                command.arg("rank").arg(&file).args(["--format", "json"]);
                command
            };
            let mut row = vec![name, variables.to_string(), paths.to_string()];
            for option in ["--class=bms", "--minimize", "--class=bg"] {
                let finished = process::succeed(rank().arg(option))?;
                let answer: Value = serde_json::from_str(&finished.stdout)?;
                all_right &=
                    answer["exists"] != false || option == "--class=bg" && shape != Shape::Guarded;
                let result = match (answer["exists"].as_bool(), answer["minimal"] == true) {
                    (Some(true), true) => format!("d = {}", answer["dimension"]),
                    (Some(true), false) => format!("d <= {}", answer["dimension"]),
                    (Some(false), _) => "none".into(),
                    (None, _) => "unknown".into(),
                };
                row.push(format!("{:.2} s, {result}", finished.cpu_seconds));
            }
            process::succeed(rank().arg("--certificate").arg(&certificate))?;
            let checked = process::run(tools.looprank().arg("check").arg(&certificate))?;
            all_right &= checked.status.success();
            row.push(format!("{:.2} s", checked.cpu_seconds));
            rows.push(row);
        }
    }
    print_table(
        &[
            "loop",
            "variables",
            "paths",
            "greedy BMS",
            "least BMS",
            "BG",
            "check of greedy",
        ],
        &rows,
    );
    Ok(all_right)
}
