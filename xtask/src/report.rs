//! The part of the JSON report that the benchmarks and checks read.
//!
//! These types are apart from `looprank-report` on purpose: a field that is renamed or dropped
//! there must break this reader, as it would break a user's.

use std::process::Command;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use crate::process;

#[derive(Deserialize)]
pub struct Report {
    files: Vec<File>,
}

#[derive(Deserialize)]
struct File {
    path: String,
    error: Option<String>,
    functions: Vec<Function>,
}

#[derive(Deserialize)]
pub struct Function {
    pub name: String,
    pub line: Option<u32>,
    pub verdict: Verdict,
    pub cost: Option<Bound>,
    pub loops: Vec<Loop>,
}

#[derive(Deserialize)]
pub struct Loop {
    pub file: Option<String>,
    pub line: Option<u32>,
    pub column: Option<u32>,
    pub verdict: Verdict,
    pub assumptions: Vec<String>,
    pub reason: Option<String>,
    pub cause: Option<String>,
    pub local: Option<Bound>,
    pub per_entry: Option<Bound>,
    pub per_call: Option<Bound>,
    pub terminates_if: Option<TerminatesIf>,
    pub witness: Option<Witness>,
    pub last_line: Option<u32>,
    pub schedule: Option<Schedule>,
}

#[derive(Default, Deserialize)]
pub struct Schedule {
    pub parallel: String,
    pub reductions: Vec<Reduction>,
    pub private: Vec<String>,
    pub openmp: Option<String>,
    pub time: Option<Vec<String>>,
    pub counters: Vec<String>,
}

#[derive(Deserialize)]
pub struct Reduction {
    pub variable: String,
}

impl Schedule {
    /// Whether a variable, or an element of it, is said to be private or a reduction.
    pub fn names(&self, variable: &str) -> bool {
        let mut named = self
            .reductions
            .iter()
            .map(|reduction| &reduction.variable)
            .chain(&self.private);
        named.any(|name| {
            // The object is the first word that is not the type of a cast.
            let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.find(|word| !word.is_empty() && !word.ends_with("_t")) == Some(variable)
        })
    }
}

#[derive(Deserialize)]
pub struct TerminatesIf {
    pub condition: String,
    pub local: Option<Bound>,
}

#[derive(Deserialize)]
pub struct Witness {
    pub input: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Terminates,
    Nonterminating,
    Unknown,
}

#[derive(Deserialize)]
pub struct Bound {
    pub expr: String,
    pub max: Option<u128>,
    pub type_limit: bool,
}

impl Report {
    /// Runs the command for its report, and the CPU seconds that it took.
    pub fn from_command(command: &mut Command) -> Result<(Self, f64)> {
        let run = process::succeed(command.args(["--format", "json"]))?;
        Ok((Self::parse(&run.stdout)?, run.cpu_seconds))
    }

    pub fn parse(json: &str) -> Result<Self> {
        let report: Self = serde_json::from_str(json).context("the report is malformed")?;
        for file in &report.files {
            if let Some(error) = &file.error {
                bail!("{}: {error}", file.path);
            }
        }
        Ok(report)
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.files.iter().flat_map(|file| &file.functions)
    }

    pub fn loops(&self) -> impl Iterator<Item = (&Function, &Loop)> {
        self.functions()
            .flat_map(|function| function.loops.iter().map(move |each| (function, each)))
    }
}

impl Loop {
    pub fn terminates(&self) -> bool {
        self.verdict == Verdict::Terminates
    }

    /// The file without its folder.
    pub fn file_name(&self) -> &str {
        let path = self.file.as_deref().unwrap_or("?");
        path.rsplit('/').next().unwrap_or(path)
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file_name(), self.line.unwrap_or(0))
    }
}
