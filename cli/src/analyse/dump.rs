//! `--dump-mlc`.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use looprank_report::Report;

use crate::io;

/// Writes `ID.mlc` for each loop that has paths; a second loop of one name gets `ID-2.mlc`.
pub fn dump_mlc(report: &Report, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let mut taken = HashSet::new();
    for entry in report.loops() {
        let explanation = entry.report.explanation.as_ref();
        let Some(explanation) = explanation.filter(|explanation| !explanation.mlc.is_empty())
        else {
            continue;
        };
        let safe = |c: char| {
            if c.is_ascii_alphanumeric() || c == '.' {
                c
            } else {
                '_'
            }
        };
        let stem: String = entry.report.id.chars().map(safe).take(200).collect();
        let mut name = format!("{stem}.mlc");
        for number in 2.. {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}.mlc");
        }
        let origin = format!("{}, in {}", entry.place(), entry.function.name);
        let text = format!(
            "# {}\n{}",
            looprank_report::printable(&origin),
            explanation.mlc
        );
        io::emit(Some(&folder.join(name)), text)?;
    }
    Ok(())
}
