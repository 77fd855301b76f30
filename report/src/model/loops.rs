//! The result for one loop.

use serde::{Deserialize, Serialize};

use super::{Assumption, Bound, Explanation, Schedule, Verdict};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LoopReport {
    /// The function's name and the loop's number in it, such as `bubble.1`.
    pub id: String,
    pub parent: Option<String>,
    pub file: Option<String>,
    /// Of the `for`, `while` or `do`.
    pub line: Option<u32>,
    pub column: Option<u32>,
    pub last_line: Option<u32>,
    /// About the loop's own iterations, not those of inner loops or callees.
    pub verdict: Verdict,
    pub assumptions: Vec<Assumption>,
    /// Why the verdict is not `terminates`, in the source's own terms.
    pub reason: Option<String>,
    /// The reason's category, in kebab case and stable between releases.
    pub cause: Option<String>,
    pub terminates_if: Option<TerminatesIf>,
    pub ranking: Option<Ranking>,
    /// One entry, over the values at that entry.
    pub local: Option<Bound>,
    /// The worst entry, over the function's inputs.
    pub per_entry: Option<Bound>,
    /// The sum of all entries, over the function's inputs.
    pub per_call: Option<Bound>,
    pub schedule: Option<Schedule>,
    /// Every entry that is not cut short runs exactly this many iterations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<u128>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// No chain of calls leads from the program's entry to its function.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unreached: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// The text of the loop's first line. The command fills in this field and those below.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// A hash of the loop's whole text, by which a baseline knows it after it has moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    /// The reason given by a comment that exempts the loop from `--require`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub annotation: Option<Annotation>,
    /// Present where the loop lacks what `--require` asks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gate: Option<Gate>,
}

/// What becomes of a loop that lacks what `--require` asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Gate {
    Fails,
    /// It lacked it in the baseline too.
    InBaseline,
    /// A comment in the source exempts it.
    Accepted,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Ranking {
    /// Such as `bms` or `bg`.
    pub class: String,
    pub dimension: usize,
    pub components: Vec<String>,
}

/// A precondition under which the loop provably ends.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TerminatesIf {
    pub condition: String,
    pub local: Option<Bound>,
}

/// A run that never leaves the loop.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Witness {
    /// Names of inputs, with their values in decimal.
    pub input: Vec<(String, String)>,
    /// Holds on entry, and again after each iteration.
    pub condition: String,
    /// On a machine, the run ends by signed overflow.
    pub overflows: bool,
}

/// A `loopbound min A max B` pragma, held against the proven bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Annotation {
    pub min: u128,
    pub max: u128,
    pub status: AnnotationStatus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AnnotationStatus {
    /// The proven constant is the annotation's `max`.
    Confirmed,
    /// The proven constant is below its `max`.
    Loose,
    /// The loop cannot reach its `min`, runs past its `max`, or never ends.
    Refuted,
    /// No constant at or below its `max` was proven.
    NotProvable,
}

impl LoopReport {
    /// The least proven constant that bounds the iterations of one entry.
    pub fn constant(&self) -> Option<u128> {
        [&self.local, &self.per_entry, &self.per_call]
            .into_iter()
            .filter_map(|bound| bound.as_ref().filter(|bound| !bound.type_limit)?.max)
            .min()
    }

    /// The bound on one entry that tells a reader most.
    ///
    /// An inner loop reads best over its outer loops' counters, and an outermost one over the
    /// function's inputs; a type's range is the last resort.
    pub fn entry_bound(&self) -> Option<&Bound> {
        let preferred = match self.parent {
            Some(_) => [&self.local, &self.per_entry, &self.per_call],
            None => [&self.per_entry, &self.local, &self.per_call],
        };
        preferred
            .into_iter()
            .flatten()
            .min_by_key(|bound| bound.type_limit)
    }
}

impl AnnotationStatus {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Loose => "loose",
            Self::Refuted => "refuted",
            Self::NotProvable => "not provable",
        }
    }
}
