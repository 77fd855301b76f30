//! Printing results.

use std::collections::BTreeMap;

/// Prints a Markdown table whose columns also line up as plain text.
pub fn print_table(heading: &[&str], rows: &[Vec<String>]) {
    let heading: Vec<String> = heading.iter().map(|&cell| cell.into()).collect();
    let widths: Vec<usize> = (0..heading.len())
        .map(|column| {
            let cells = rows.iter().chain([&heading]).map(|row| row[column].len());
            cells.fold(3, usize::max)
        })
        .collect();
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
    for row in [&heading, &rule].into_iter().chain(rows) {
        print!("| {:<1$} |", row[0], widths[0]);
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            print!(" {cell:>width$} |");
        }
        println!();
    }
}

pub fn share(part: usize, whole: usize) -> String {
    let percent = 100.0 * part as f64 / whole.max(1) as f64;
    format!("{part} ({percent:.1}%)")
}

/// Findings sorted into named groups.
#[derive(Default)]
pub struct Groups(BTreeMap<String, Vec<String>>);

impl Groups {
    pub fn add(&mut self, group: &str, finding: String) {
        self.0.entry(group.into()).or_default().push(finding);
    }

    pub fn total(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    /// Prints each group's size, largest first, and with `list` its members.
    pub fn print(&self, title: &str, list: bool) {
        println!("\n{title}: {}", self.total());
        let mut groups: Vec<_> = self.0.iter().collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.1.len()));
        for (name, findings) in groups {
            println!("{:6}  {name}", findings.len());
            for finding in findings.iter().filter(|_| list) {
                println!("          {finding}");
            }
        }
    }
}
