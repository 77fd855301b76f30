//! Proven constants as a patch that adds `loopbound` pragmas, for worst-case timing tools.

use std::collections::BTreeMap;
use std::io::Write;

use looprank_report::{LoopReport, Report};

use crate::source::{Source, Sources};

/// Unchanged lines around a change; `git apply` wants some.
const CONTEXT: u32 = 3;

/// By line and column, the least and the most iterations of each loop that gets a pragma.
type Pragmas = BTreeMap<u32, BTreeMap<u32, (u128, u128)>>;

pub fn loopbound(report: &Report, sources: &Sources) -> Vec<u8> {
    // A header's loop can have a result for each unit, and the pragma must cover them all.
    let mut copies: BTreeMap<_, Vec<&LoopReport>> = BTreeMap::new();
    for entry in report.loops() {
        if let (Some(line), Some(column)) = (entry.report.line, entry.report.column) {
            let place = (entry.file(), line, column);
            copies.entry(place).or_default().push(entry.report);
        }
    }
    let mut files: BTreeMap<&str, Pragmas> = BTreeMap::new();
    for ((file, line, column), copies) in copies {
        if let Some(range) = range(&copies) {
            let lines = files.entry(file).or_default();
            lines.entry(line).or_default().insert(column, range);
        }
    }
    let mut patch = Vec::new();
    for (name, pragmas) in files {
        if let Some(source) = sources.get(name) {
            // The tab ends a name that has spaces.
            let _ = write!(patch, "--- {name}\t\n+++ {name}\t\n");
            write_hunks(&mut patch, source, &pragmas);
        }
    }
    patch
}

/// `None` for a loop without a constant, with a pragma already, or that a macro or `goto` makes.
fn range(copies: &[&LoopReport]) -> Option<(u128, u128)> {
    let mut range = (u128::MAX, 0);
    for report in copies {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let keyword = report.source.as_ref()?.split(|c| !is_word(c)).next()?;
        if report.annotation.is_some() || !matches!(keyword, "for" | "while" | "do") {
            return None;
        }
        let (min, max) = (report.exact.unwrap_or(0), report.constant()?);
        range = (range.0.min(min), range.1.max(max));
    }
    Some(range)
}

fn write_hunks(patch: &mut Vec<u8>, source: &Source, pragmas: &Pragmas) {
    let lines: Vec<u32> = pragmas.keys().copied().collect();
    let mut added_above = 0;
    for group in lines.chunk_by(|a, b| b - a <= 2 * CONTEXT + 1) {
        let first = group[0].saturating_sub(CONTEXT).max(1);
        let last = (group[group.len() - 1].saturating_add(CONTEXT)).min(source.line_count());
        let (mut body, mut added) = (Vec::new(), 0);
        for number in first..=last {
            let old = source.raw_line(number).unwrap_or_default();
            let Some(columns) = pragmas.get(&number) else {
                write_line(&mut body, b' ', old);
                continue;
            };
            let (above, new) = annotate(old, columns, |column| source.index(number, column));
            if let Some(above) = above {
                write_line(&mut body, b'+', &above);
                added += 1;
            }
            if new == old {
                write_line(&mut body, b' ', old);
            } else {
                write_line(&mut body, b'-', old);
                write_line(&mut body, b'+', &new);
            }
        }
        let length = (last + 1).saturating_sub(first);
        let (new_first, new_length) = (first + added_above, length + added);
        let _ = writeln!(patch, "@@ -{first},{length} +{new_first},{new_length} @@");
        patch.extend(body);
        added_above += added;
    }
}

/// A line to put above, for a loop that starts its line, and the line with the other pragmas in it.
fn annotate(
    line: &[u8],
    columns: &BTreeMap<u32, (u128, u128)>,
    index: impl Fn(u32) -> usize,
) -> (Option<Vec<u8>>, Vec<u8>) {
    let (mut above, mut new) = (None, line.to_vec());
    for (&column, (min, max)) in columns.iter().rev() {
        let pragma = format!("_Pragma(\"loopbound min {min} max {max}\")").into_bytes();
        let at = index(column).min(line.len());
        if line[..at].trim_ascii().is_empty() {
            let ending: &[u8] = if line.ends_with(b"\r\n") {
                b"\r\n"
            } else {
                b"\n"
            };
            above = Some([&line[..at], &pragma, ending].concat());
        } else {
            new.splice(at..at, pragma.into_iter().chain(*b" "));
        }
    }
    (above, new)
}

fn write_line(patch: &mut Vec<u8>, sign: u8, line: &[u8]) {
    patch.push(sign);
    patch.extend(line);
    if !line.ends_with(b"\n") {
        patch.extend(b"\n\\ No newline at end of file\n");
    }
}
