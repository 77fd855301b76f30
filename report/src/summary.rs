//! The counts that end a report.

use std::fmt;

use crate::text::counted;
use crate::{Report, Verdict};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    pub loops: usize,
    pub terminating: usize,
    /// Terminating, with a bound that is not just a type's range.
    pub bounded: usize,
    pub nonterminating: usize,
    pub unknown: usize,
    pub failed_files: usize,
}

impl Report {
    pub fn summary(&self) -> Summary {
        let mut summary = Summary {
            failed_files: self.files.iter().filter(|f| f.error.is_some()).count(),
            ..Summary::default()
        };
        for entry in self.loops() {
            summary.loops += 1;
            match entry.report.verdict {
                Verdict::Terminates => {
                    summary.terminating += 1;
                    let bound = entry.report.entry_bound();
                    summary.bounded += usize::from(bound.is_some_and(|bound| !bound.type_limit));
                }
                Verdict::Nonterminating => summary.nonterminating += 1,
                Verdict::Unknown => summary.unknown += 1,
            }
        }
        summary
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", counted(self.loops, "loop"))?;
        if self.loops > 0 {
            write!(
                out,
                ": {} proven to terminate ({} with a bound), {} nonterminating, {} unknown",
                self.terminating, self.bounded, self.nonterminating, self.unknown
            )?;
        }
        if self.failed_files > 0 {
            write!(out, "; {} not analysed", counted(self.failed_files, "file"))?;
        }
        Ok(())
    }
}
