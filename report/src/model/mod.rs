//! What the analysis found, from the whole run down to one loop.

mod explanation;
mod loops;
mod schedule;

pub use explanation::*;
pub use loops::*;
pub use schedule::*;

use serde::{Deserialize, Serialize};

/// The version of the JSON format. It changes only when a field's meaning does.
pub const SCHEMA: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub schema: u32,
    pub files: Vec<FileReport>,
}

/// One translation unit, or under `--entry` the part of the program that one file defines.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FileReport {
    pub path: String,
    /// The folder that relative paths start from, when it is not the reader's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub directory: Option<String>,
    /// Why the file could not be analysed.
    pub error: Option<String>,
    pub functions: Vec<FunctionReport>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FunctionReport {
    /// As the source spells it, demangled.
    pub name: String,
    /// As the linker spells it.
    pub symbol: String,
    pub file: Option<String>,
    pub line: Option<u32>,
    /// Covers the function's loops, callees and recursion.
    pub verdict: Verdict,
    pub assumptions: Vec<Assumption>,
    /// Why the verdict is not `terminates`.
    pub reason: Option<String>,
    /// All iterations of one call, callees included.
    pub cost: Option<Bound>,
    /// Every loop that can repeat, once; a loop comes after its parent.
    pub loops: Vec<LoopReport>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Terminates,
    /// Some input reaches it and never leaves, unless by signed overflow.
    Nonterminating,
    #[default]
    Unknown,
}

/// What a result needs beyond the absence of undefined arithmetic and data races.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Assumption {
    /// The loop ends because its accesses stay inside one object.
    InBounds,
    /// Functions without a body return.
    CallsReturn,
    /// The function is called as the program calls it from its entry, not with every input.
    FromEntry,
}

/// An upper limit on a number of iterations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Bound {
    /// In source names, and true as written for every input.
    pub expr: String,
    /// Such as `O(n^2)`.
    pub order: String,
    /// The least d with the bound in O(n^d); `None` when exponential or a type limit.
    pub degree: Option<u32>,
    /// A constant ceiling; `None` when only a type's range gives one, or it needs over 128 bits.
    pub max: Option<u128>,
    /// The bound itself is only a type's range.
    pub type_limit: bool,
}

impl Default for Report {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl Report {
    pub fn new(files: Vec<FileReport>) -> Self {
        Self {
            schema: SCHEMA,
            files,
        }
    }

    /// Every loop, in the order of the report.
    pub fn loops(&self) -> impl Iterator<Item = LoopEntry<'_>> {
        self.files.iter().flat_map(FileReport::loops)
    }
}

impl FileReport {
    pub fn new(path: impl Into<String>, functions: Vec<FunctionReport>) -> Self {
        Self {
            path: path.into(),
            functions,
            ..Self::default()
        }
    }

    pub fn failed(path: impl Into<String>, error: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            error: Some(error.into()),
            ..Self::default()
        }
    }

    pub fn loops(&self) -> impl Iterator<Item = LoopEntry<'_>> {
        self.functions.iter().flat_map(move |function| {
            function.loops.iter().map(move |report| LoopEntry {
                unit: self,
                function,
                report,
            })
        })
    }
}

/// A loop together with the function and the translation unit that hold it.
#[derive(Clone, Copy, Debug)]
pub struct LoopEntry<'a> {
    pub unit: &'a FileReport,
    pub function: &'a FunctionReport,
    pub report: &'a LoopReport,
}

impl<'a> LoopEntry<'a> {
    /// The file that holds the loop's text: a header, perhaps, rather than the unit itself.
    pub fn file(&self) -> &'a str {
        self.report.file.as_deref().unwrap_or(&self.unit.path)
    }
}

impl Verdict {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Terminates => "terminates",
            Self::Nonterminating => "nonterminating",
            Self::Unknown => "unknown",
        }
    }
}

impl Assumption {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::InBounds => "in-bounds",
            Self::CallsReturn => "calls-return",
            Self::FromEntry => "from-entry",
        }
    }
}
