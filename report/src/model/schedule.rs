//! Whether a loop's iterations can run in parallel, and how.

use serde::{Deserialize, Serialize};

use super::Bound;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Schedule {
    pub parallel: Parallel,
    /// Why `parallel` is `no` or `unknown`.
    pub reason: Option<String>,
    /// The conditions under which an `if` holds.
    pub requires: Vec<String>,
    pub reductions: Vec<Reduction>,
    /// Variables of which each iteration needs its own copy.
    pub private: Vec<String>,
    pub carried: Vec<Dependence>,
    /// What follows `#pragma omp`.
    pub openmp: Option<String>,
    /// On a nest's outermost loop: iterations with the same time are independent.
    pub time: Option<Vec<String>>,
    /// The counters of the loops whose iterations `time` orders, outermost first.
    pub counters: Vec<String>,
    /// The nest's iterations in all.
    pub work: Option<Bound>,
    /// The nest's steps on unlimited processors.
    pub span: Option<Bound>,
    /// Advice, such as that the loop is too small to be worth threads.
    pub note: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Parallel {
    Yes,
    /// Under `requires`.
    If,
    No,
    #[default]
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Reduction {
    pub variable: String,
    /// As OpenMP spells it: `+`, `*`, `min`, `max`, `&`, `|` or `^`.
    pub operator: String,
    /// It is on floating-point numbers, so another order may round differently.
    pub reassociates: bool,
}

/// Two accesses in different iterations that touch the same place.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Dependence {
    /// The earlier access.
    pub from: AccessSite,
    pub to: AccessSite,
    /// In iterations of this loop, where it is constant.
    pub distance: Option<i64>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct AccessSite {
    /// Such as `a[i - 1]`.
    pub expr: String,
    pub writes: bool,
    pub line: Option<u32>,
    pub column: Option<u32>,
}
