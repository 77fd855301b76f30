//! The compiler-style text report, and the phrases that every other rendering shares with it.

use std::borrow::Cow;
use std::fmt::Write;

use crate::{
    AccessSite, Annotation, AnnotationStatus, Assumption, Bound, Dependence, Explanation, Gate,
    LoopEntry, LoopReport, Parallel, Report, Schedule, Verdict,
};

impl Report {
    /// A line for each loop, with its notes indented below it, and a summary line.
    ///
    /// Files that failed are only counted: their errors belong on standard error.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for entry in self.loops() {
            text += &entry.to_text();
        }
        text + &self.summary().to_string() + "\n"
    }
}

impl LoopEntry<'_> {
    /// `file:line:column`, as far as they are known.
    pub fn place(&self) -> String {
        let mut place = self.file().to_owned();
        if let Some(line) = self.report.line {
            let _ = write!(place, ":{line}");
            if let Some(column) = self.report.column.filter(|&column| column > 0) {
                let _ = write!(place, ":{column}");
            }
        }
        place
    }

    /// The function's name, or the loop's id where no line tells its loops apart.
    pub fn scope(&self) -> &str {
        match self.report.line {
            Some(_) => &self.function.name,
            None => &self.report.id,
        }
    }

    /// The loop's lines of the text report.
    pub fn to_text(&self) -> String {
        let head = format!(
            "{}: in {}: {}",
            self.place(),
            self.scope(),
            self.report.message()
        );
        let mut text = format!("{}\n", printable(&head));
        for line in self.report.notes().iter().chain(&self.report.proof()) {
            let _ = writeln!(text, "    {}", printable(line));
        }
        text
    }
}

impl LoopReport {
    /// The verdict with its bounds or its reason, on one line.
    pub fn message(&self) -> String {
        let mut message = self.verdict.as_str().to_owned();
        if self.verdict == Verdict::Terminates {
            if let Some(bounds) = self.bounds_phrase() {
                let _ = write!(message, ", {bounds}");
            }
            if !self.assumptions.is_empty() {
                let phrases: Vec<_> = self.assumptions.iter().map(|a| a.phrase()).collect();
                let _ = write!(message, ", assuming that {}", phrases.join(" and "));
            }
        } else if let Some(reason) = &self.reason {
            let _ = write!(message, ": {reason}");
        }
        message
    }

    fn bounds_phrase(&self) -> Option<String> {
        let entry = self.entry_bound()?;
        let mut phrase = entry.phrase();
        let total = self.per_call.as_ref().filter(|total| !total.type_limit);
        match total {
            Some(total) if self.parent.is_some() && total.expr != entry.expr => {
                let _ = write!(phrase, ", {} per call, {}", total.expr, total.order);
            }
            _ if entry.type_limit => {}
            Some(total) => phrase += &format!(", {}", total.order),
            // The order of one entry would read as that of all of them.
            None if self.parent.is_some() => phrase += &format!(" per entry, {}", entry.order),
            None => phrase += &format!(", {}", entry.order),
        }
        let constant = self.constant().map(|constant| constant.to_string());
        if let Some(constant) = constant.filter(|constant| *constant != entry.expr) {
            let _ = write!(phrase, ", never more than {constant} per entry");
        }
        Some(phrase)
    }

    /// What there is to say beyond [`message`](Self::message), a line each.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(conditional) = &self.terminates_if {
            let bound = conditional.local.as_ref();
            notes.push(format!(
                "terminates if {}{}",
                conditional.condition,
                bound.map_or(String::new(), |bound| format!(", {}", bound.phrase()))
            ));
        }
        if let Some(witness) = &self.witness {
            let input = witness.input.iter();
            let input: Vec<_> = input.map(|(name, v)| format!("{name} = {v}")).collect();
            if !input.is_empty() {
                notes.push(format!("for example with {}", input.join(", ")));
            }
        }
        if self.unreached {
            notes.push("the entry never calls this function, so any input is assumed".to_owned());
        }
        notes.extend(self.annotation.map(|a| self.annotation_note(a)));
        notes.extend(self.accepted.iter().map(|why| format!("accepted: {why}")));
        if self.gate == Some(Gate::InBaseline) {
            notes.push("accepted: it is in the baseline".to_owned());
        }
        notes.extend(self.schedule.iter().flat_map(Schedule::notes));
        notes
    }

    fn annotation_note(&self, Annotation { min, max, status }: Annotation) -> String {
        let proven = match self.constant() {
            _ if status == AnnotationStatus::Confirmed => String::new(),
            Some(constant) if self.exact == Some(constant) => {
                format!(": the loop runs exactly {constant} times")
            }
            Some(constant) => format!(": the proven bound is {constant}"),
            None if self.verdict == Verdict::Nonterminating => ": the loop may never end".into(),
            None => String::new(),
        };
        format!(
            "loopbound min {min} max {max} is {}{proven}",
            status.as_str()
        )
    }

    /// The explanation, a line each; empty where there is none.
    pub fn proof(&self) -> Vec<String> {
        let Some(explanation) = &self.explanation else {
            return Vec::new();
        };
        let mut lines = explanation.premises();
        if let Some(ranking) = &self.ranking {
            lines.push(format!(
                "ranking function ({}): <{}>",
                ranking.class,
                ranking.components.join(", ")
            ));
        }
        if let Some(witness) = &self.witness {
            lines.push(format!("keeps going while {}", witness.condition));
        }
        lines.extend(explanation.steps.iter().cloned());
        lines
    }
}

impl Explanation {
    fn premises(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (title, items) in [
            ("variables", &self.variables),
            ("invariants", &self.invariants),
        ] {
            if !items.is_empty() {
                lines.push(format!("{title}: {}", items.join(", ")));
            }
        }
        for (number, path) in (1..).zip(&self.paths) {
            let ranked = path
                .ranked_by
                .map(|k| format!(" (ranked by component {k})"));
            let constraints = match path.constraints.as_slice() {
                [] => "no constraint".to_owned(),
                constraints => constraints.join(", "),
            };
            let ranked = ranked.unwrap_or_default();
            lines.push(format!("path {number}{ranked}: {constraints}"));
        }
        lines
    }
}

impl Schedule {
    /// Whether the loop is parallel, on one line.
    pub fn message(&self) -> String {
        let reason = self.reason.as_ref();
        let reason = reason.map_or(String::new(), |reason| format!(": {reason}"));
        match self.parallel {
            Parallel::Yes => "parallel".to_owned(),
            Parallel::If => format!("parallel if {}", self.requires.join(" and ")),
            Parallel::No => format!("not parallel{reason}"),
            Parallel::Unknown => format!("not known to be parallel{reason}"),
        }
    }

    /// The message and its details, a line each.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = vec![self.message()];
        notes.extend(self.carried.iter().map(Dependence::phrase));
        notes.extend(self.reductions.iter().map(|reduction| {
            let rounding = match reduction.reassociates {
                true => ", which reassociates floating-point arithmetic",
                false => "",
            };
            let (operator, variable) = (&reduction.operator, &reduction.variable);
            format!("reduction ({operator}) on `{variable}`{rounding}")
        }));
        if !self.private.is_empty() && self.openmp.is_none() {
            notes.push(format!(
                "each iteration needs its own `{}`",
                self.private.join("`, `")
            ));
        }
        // A time that is just the counters says that nothing can run at once.
        if let Some(time) = self
            .time
            .as_ref()
            .filter(|time| time.len() < self.counters.len())
        {
            let (counters, time) = (self.counters.join(", "), time.join(", "));
            notes.push(format!(
                "iterations ({counters}) with the same time ({time}) are independent"
            ));
        }
        if let Some((work, span)) = self
            .work
            .as_ref()
            .zip(self.span.as_ref())
            .filter(|(work, span)| work != span)
        {
            notes.push(format!("work {}, span {}", work.expr, span.expr));
        }
        notes.extend(self.openmp.iter().map(|line| format!("#pragma omp {line}")));
        notes.extend(self.note.clone());
        notes
    }
}

impl Dependence {
    fn phrase(&self) -> String {
        let when = match self.distance {
            Some(1) => "in the next iteration".to_owned(),
            Some(distance) => format!("{distance} iterations later"),
            None => "in a later iteration".to_owned(),
        };
        format!("{}, then {} {when}", self.from.phrase(), self.to.phrase())
    }
}

impl AccessSite {
    fn phrase(&self) -> String {
        let verb = if self.writes { "written" } else { "read" };
        let place = match (self.line, self.column) {
            (Some(line), Some(column)) => format!(" at {line}:{column}"),
            (Some(line), None) => format!(" on line {line}"),
            _ => String::new(),
        };
        format!("`{}` is {verb}{place}", self.expr)
    }
}

impl Bound {
    fn phrase(&self) -> String {
        let noun = match self.expr.as_str() {
            "1" => "iteration",
            _ => "iterations",
        };
        let origin = match self.type_limit {
            true => " (only a type's range)",
            false => "",
        };
        format!("at most {} {noun}{origin}", self.expr)
    }
}

impl Assumption {
    fn phrase(self) -> &'static str {
        match self {
            Self::InBounds => "its accesses stay in bounds",
            Self::CallsReturn => "external calls return",
            Self::FromEntry => "the program starts at its entry",
        }
    }
}

/// `text` with each character that a terminal would obey, not show, written as an escape.
///
/// Names and source text come from files that the reader may not trust.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_obeyed = |c: char| {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        (c.is_control() && c != '\t') || reorders
    };
    if !text.contains(is_obeyed) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for c in text.chars() {
        match is_obeyed(c) {
            true => escaped.extend(c.escape_default()),
            false => escaped.push(c),
        }
    }
    Cow::Owned(escaped)
}

/// `1 loop`, `2 loops`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
