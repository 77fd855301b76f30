//! The text of the analysed files, and what it says about their loops.

mod marks;
mod openmp;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use looprank_report::{Annotation, AnnotationStatus, LoopReport, Report, Verdict};

use crate::io::{self, limit};
use marks::{BYTE_ORDER_MARK, Mark, Marks};

/// A line of generated code can be megabytes long.
const MAX_SOURCE_CHARS: usize = 200;

/// The readable files that hold a report's loops, by the report's name for them.
pub struct Sources(BTreeMap<String, Source>);

/// A file as the compiler saw it: lines and columns count from 1, and columns count bytes.
pub struct Source {
    bytes: Vec<u8>,
    /// Where each line starts, and then the file's length.
    starts: Vec<usize>,
}

impl Sources {
    pub fn of(report: &Report) -> Self {
        let placed = report.loops().filter(|entry| entry.report.line.is_some());
        let names: HashSet<_> = placed.map(|entry| entry.file()).collect();
        let read = |name: &str| {
            // Debug information can name anything, such as a pipe that would block.
            let path = Some(Path::new(name)).filter(|path| path.is_file())?;
            let bytes = io::read_bytes(path, limit::SOURCE).ok()?;
            Some((name.to_owned(), Source::new(bytes)))
        };
        Self(names.into_iter().filter_map(read).collect())
    }

    pub fn get(&self, name: &str) -> Option<&Source> {
        self.0.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Source)> {
        self.0.iter().map(|(name, source)| (name.as_str(), source))
    }

    /// Fills in what the text says of each loop: its `source`, `fingerprint`, `accepted` and
    /// `annotation`. A loop that an earlier run has marked stays, since the file may have changed.
    pub fn mark(&self, report: &mut Report) {
        let mut by_file: BTreeMap<String, Vec<&mut LoopReport>> = BTreeMap::new();
        for file in &mut report.files {
            let loops = file.functions.iter_mut().flat_map(|f| &mut f.loops);
            for report in loops.filter(|report| report.source.is_none()) {
                let name = report.file.as_ref().unwrap_or(&file.path);
                by_file.entry(name.clone()).or_default().push(report);
            }
        }
        for (name, loops) in by_file {
            if let Some(source) = self.get(&name) {
                source.mark(loops);
            }
        }
    }
}

impl Source {
    fn new(bytes: Vec<u8>) -> Self {
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let mut starts = vec![0];
        starts.extend((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        if starts.last() != Some(&bytes.len()) {
            starts.push(bytes.len());
        }
        Self { bytes, starts }
    }

    pub fn line_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// A line's bytes, with its line ending.
    pub fn raw_line(&self, line: u32) -> Option<&[u8]> {
        let end = *self.starts.get(line as usize)?;
        Some(&self.bytes[self.starts[line.checked_sub(1)? as usize]..end])
    }

    /// A line's text, without its line ending.
    pub fn line(&self, line: u32) -> Option<String> {
        let text = io::decode(self.raw_line(line)?);
        Some(text.trim_end_matches(['\r', '\n']).to_owned())
    }

    /// The bytes before a line's first column: those of a byte-order mark.
    fn hidden_bytes(&self, line: u32) -> usize {
        match line == 1 && self.bytes.starts_with(BYTE_ORDER_MARK) {
            true => BYTE_ORDER_MARK.len(),
            false => 0,
        }
    }

    /// Where the column is in [`raw_line`](Self::raw_line).
    pub fn index(&self, line: u32, column: u32) -> usize {
        self.hidden_bytes(line) + column.saturating_sub(1) as usize
    }

    /// How many characters of a line come before the column.
    pub fn characters_before(&self, line: u32, column: u32) -> Option<usize> {
        let before = self.raw_line(line)?.get(..self.index(line, column))?;
        Some(io::decode(before).chars().count())
    }

    fn offset(&self, report: &LoopReport) -> Option<usize> {
        let line = report.line?;
        let length = self.raw_line(line)?.len();
        let index = self.index(line, report.column.unwrap_or(1));
        Some(self.starts[line as usize - 1] + index.min(length - 1))
    }

    /// The offset of the end of the line that holds this one.
    fn end_of_line(&self, offset: usize) -> usize {
        let next = self.starts.partition_point(|&start| start <= offset);
        self.starts.get(next).copied().unwrap_or(self.bytes.len())
    }

    fn mark(&self, mut loops: Vec<&mut LoopReport>) {
        // Clang counts a byte-order mark as three columns, and editors do not.
        for report in &mut loops {
            if let (Some(line), Some(column)) = (report.line, &mut report.column) {
                *column = column.saturating_sub(self.hidden_bytes(line) as u32);
            }
        }
        let placed = loops.into_iter().filter_map(|l| Some((self.offset(l)?, l)));
        let mut loops: Vec<_> = placed.collect();
        loops.sort_by_key(|&(offset, _)| offset);
        for (offset, report) in &mut loops {
            let first_line = &self.bytes[*offset..self.end_of_line(*offset)];
            let text = io::decode(&first_line[..first_line.len().min(4 * MAX_SOURCE_CHARS)]);
            let words: Vec<_> = text.split_whitespace().collect();
            report.source = Some(words.join(" ").chars().take(MAX_SOURCE_CHARS).collect());
            let end = report
                .last_line
                .and_then(|line| self.starts.get(line as usize));
            let whole = end.and_then(|&end| self.bytes.get(*offset..end));
            if let Some(schedule) = &mut report.schedule {
                openmp::check(schedule, &self.bytes[*offset..]);
            }
            report.fingerprint = Some(fingerprint(whole.unwrap_or(first_line)));
        }
        for (target, mark) in Marks::of(&self.bytes) {
            // The first loop from the target to the end of its line, in each of its copies.
            let rest = loops.partition_point(|&(offset, _)| offset < target);
            let Some(&(first, _)) = loops.get(rest) else {
                continue;
            };
            if first >= self.end_of_line(target) {
                continue;
            }
            let copies = loops[rest..].iter_mut();
            let copies: Vec<_> = copies.take_while(|(offset, _)| *offset == first).collect();
            // The loops inside one macro share a place; the mark is for the outermost.
            let ids: Vec<_> = copies.iter().map(|(_, report)| report.id.clone()).collect();
            for (_, report) in copies {
                if !report.parent.as_ref().is_some_and(|id| ids.contains(id)) {
                    apply(&mark, report);
                }
            }
        }
    }
}

fn apply(mark: &Mark, report: &mut LoopReport) {
    match *mark {
        Mark::Accept(ref reason) => report.accepted = Some(reason.clone()),
        Mark::LoopBound { min, max } => {
            let status = judge(min, max, report);
            report.annotation = Some(Annotation { min, max, status });
        }
    }
}

fn judge(min: u128, max: u128, report: &LoopReport) -> AnnotationStatus {
    let exceeds = report.exact.is_some_and(|exact| exact > max);
    if report.verdict == Verdict::Nonterminating || exceeds {
        return AnnotationStatus::Refuted;
    }
    match report.constant() {
        // A bound of 0 may mean that the loop is never reached, which contradicts no minimum.
        Some(proven) if proven > 0 && proven < min => AnnotationStatus::Refuted,
        Some(proven) if proven < max => AnnotationStatus::Loose,
        Some(proven) if proven == max => AnnotationStatus::Confirmed,
        _ => AnnotationStatus::NotProvable,
    }
}

/// FNV-1a over the visible ASCII characters, so that neither layout nor encoding counts.
/// Baselines store it, so it never changes.
fn fingerprint(text: &[u8]) -> String {
    let visible = text.iter().filter(|byte| byte.is_ascii_graphic());
    let hash = visible.fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")
}
