//! The text report for a person at a terminal: the same lines, with colour and source excerpts.

use std::fmt::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::AnsiColor;
use looprank_report::{Gate, LoopEntry, LoopReport, Report, Verdict, printable};

use crate::gate::is_refuted;
use crate::source::{Source, Sources};

/// An excerpt shows the loop's first line and at most this many more.
const FURTHER_LINES: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub colour: bool,
    pub excerpts: bool,
}

pub fn terminal(report: &Report, sources: &Sources, style: Style) -> String {
    let mut text = String::new();
    for entry in report.loops() {
        text += &style.head(entry);
        let source = sources.get(entry.file());
        let source = source.filter(|_| style.excerpts && needs_attention(entry.report));
        let excerpt = source.and_then(|source| style.excerpt(entry.report, source));
        text += excerpt.as_deref().unwrap_or_default();
        for note in entry.report.notes().iter().chain(&entry.report.proof()) {
            let _ = writeln!(text, "    {}", printable(note));
        }
        if excerpt.is_some() {
            text.push('\n');
        }
    }
    text + &style.paint(anstyle::Style::new().bold(), &report.summary().to_string()) + "\n"
}

fn needs_attention(report: &LoopReport) -> bool {
    match report.gate {
        Some(gate) => gate == Gate::Fails,
        None if report.accepted.is_some() => false,
        None => report.verdict != Verdict::Terminates || is_refuted(report),
    }
}

impl Style {
    fn paint(self, style: anstyle::Style, text: &str) -> String {
        match self.colour {
            true => format!("{style}{}{style:#}", printable(text)),
            false => printable(text).into_owned(),
        }
    }

    fn head(self, entry: LoopEntry) -> String {
        let colour = match entry.report.verdict {
            Verdict::Terminates => AnsiColor::Green,
            Verdict::Nonterminating => AnsiColor::Red,
            Verdict::Unknown => AnsiColor::Yellow,
        };
        let message = entry.report.message();
        let (verdict, details) = message.split_at(entry.report.verdict.as_str().len());
        format!(
            "{}: in {}: {}{}\n",
            self.paint(anstyle::Style::new().bold(), &entry.place()),
            printable(entry.scope()),
            self.paint(colour.on_default().bold(), verdict),
            printable(details)
        )
    }

    fn excerpt(self, report: &LoopReport, source: &Source) -> Option<String> {
        let first = report.line?;
        let head = source.line(first)?;
        let before = source.characters_before(first, report.column.unwrap_or(1))?;
        let split = head.char_indices().nth(before)?.0;
        let (indent, code) = (printable(&head[..split]), printable(&head[split..]));
        let mut text = format!("{indent}{code}");
        let span = indent.len()..indent.len() + heading_length(&code);
        let last = report.last_line.unwrap_or(first);
        for line in (first..=last.min(first.saturating_add(FURTHER_LINES))).skip(1) {
            let _ = write!(text, "\n{}", printable(&source.line(line)?));
        }
        let level = match report.verdict {
            _ if report.gate == Some(Gate::Fails) => Level::ERROR,
            Verdict::Nonterminating => Level::ERROR,
            _ => Level::WARNING,
        };
        let snippet = Snippet::source(&text)
            .line_start(first as usize)
            .fold(false)
            .annotation(AnnotationKind::Primary.span(span));
        let renderer = match self.colour {
            true => Renderer::styled(),
            false => Renderer::plain(),
        };
        Some(renderer.render(&[Group::with_level(level).element(snippet)]) + "\n")
    }
}

/// The length of `while (...)` at the start of `code`, as far as it is on this line.
fn heading_length(code: &str) -> usize {
    let mut depth = 0;
    for (at, character) in code.char_indices() {
        match character {
            '(' => depth += 1,
            ')' if depth <= 1 => return at + 1,
            ')' => depth -= 1,
            '{' | ';' if depth == 0 => return code[..at].trim_end().len(),
            _ => {}
        }
    }
    code.trim_end().len()
}
