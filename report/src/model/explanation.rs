//! A loop's proof, in source names.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Explanation {
    pub variables: Vec<String>,
    /// Hold at the start of each iteration.
    pub invariants: Vec<String>,
    pub paths: Vec<ExplainedPath>,
    /// From the ranking function to the bounds, a sentence each.
    pub steps: Vec<String>,
    /// The paths as an `.mlc` file.
    pub mlc: String,
    pub graph: Graph,
}

/// One way round the loop.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ExplainedPath {
    /// Over the variables before the iteration and, primed, after it.
    pub constraints: Vec<String>,
    /// The component of the ranking function that falls on this path, counted from 1.
    pub ranked_by: Option<usize>,
}

/// The loop's control flow. The first node is its header.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Source and target, as indices into `nodes`, and a label that may be empty.
    pub edges: Vec<(usize, usize, String)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Node {
    pub line: Option<u32>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Header,
    #[default]
    Body,
    /// A whole inner loop.
    Inner,
    /// A place outside the loop.
    Exit,
}
