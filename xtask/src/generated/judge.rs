//! Holds what was reported about a program against what its runs did.

use std::collections::{BTreeMap, BTreeSet};

use super::batch::{End, Event, Run, Span};
use super::expression::Expression;
use super::inputs::Input;
use super::program::{Placed, Program};
use crate::report::{Bound, Function, Loop, Report, Verdict};

#[derive(Clone, Debug)]
pub struct Violation {
    /// The field of the report that is wrong.
    pub claim: &'static str,
    /// Counted from the program's first function.
    pub line: u32,
    pub detail: String,
}

/// The claims that met a run, each once, and the first violation.
#[derive(Default)]
pub struct Findings {
    pub checked: BTreeSet<(&'static str, u32)>,
    /// Expressions with a name or an operator that no run gives a value to.
    pub unreadable: BTreeSet<String>,
    pub violation: Option<Violation>,
}

pub struct Judge<'a> {
    program: &'a Program,
    placed: &'a [Placed],
    functions: Vec<Option<&'a Function>>,
    parsed: BTreeMap<(usize, &'a str), Option<Expression>>,
    pub findings: Findings,
}

impl<'a> Judge<'a> {
    pub fn new(program: &'a Program, placed: &'a [Placed], report: &'a Report) -> Self {
        let find = |placed: &Placed| report.functions().find(|f| f.name == placed.name);
        Self {
            program,
            placed,
            functions: placed.iter().map(find).collect(),
            parsed: BTreeMap::new(),
            findings: Findings::default(),
        }
    }

    /// The inputs on which the first function is said never to return.
    pub fn witnesses(&self) -> Vec<Input> {
        let loops = self.functions[0].iter().flat_map(|f| &f.loops);
        let input = |each: &Loop| Input::from_witness(each.line?, &each.witness.as_ref()?.input);
        loops.filter_map(input).collect()
    }

    pub fn hold_against(&mut self, input: &Input, run: &Run) {
        let mut loops = Vec::new();
        for event in &run.events {
            match event {
                Event::Entry(entry) => self.entry(entry),
                Event::Loop { line, most, total } => loops.push((*line, *most, *total)),
                Event::Call(call) => self.call(call, &std::mem::take(&mut loops)),
            }
        }
        if let Some(line) = input.witness_of.filter(|_| run.end != End::Undefined) {
            let returned = run.end == End::Returned;
            // Where `nondet` or a buffer has a say, a run that returns may have chosen badly.
            if !returned || self.program.is_deterministic() {
                let witness = self.loop_at(line).and_then(|each| each.witness.as_ref());
                let values = witness.map(|witness| &witness.input);
                self.check("witness", line, !returned, || {
                    format!("returns on {values:?}")
                });
            }
        }
    }

    fn function_at(&self, line: u32) -> usize {
        self.placed.partition_point(|placed| placed.line <= line) - 1
    }

    fn loop_at(&self, line: u32) -> Option<&'a Loop> {
        let loops = &self.functions[self.function_at(line)]?.loops;
        loops.iter().find(|each| each.line == Some(line))
    }

    fn entry(&mut self, entry: &Span) {
        let (line, iterations) = (entry.line, entry.iterations);
        let Some(each) = self.loop_at(line) else {
            let detail = || format!("the loop is not reported, and ran {iterations} times");
            return self.check("loops", line, iterations < 2, detail);
        };
        if each.terminates() {
            self.ends("verdict", entry);
        }
        self.covers("local", line, &each.local, iterations, entry);
        if let Some(conditional) = &each.terminates_if
            && let Some(truth) = self.value(&conditional.condition, entry)
            && !truth.is_zero()
        {
            self.ends("terminates_if", entry);
            self.covers("terminates_if", line, &conditional.local, iterations, entry);
        }
    }

    fn call(&mut self, call: &Span, loops: &[(u32, u64, u64)]) {
        for &(line, most, total) in loops {
            if let Some(each) = self.loop_at(line) {
                self.covers("per_entry", line, &each.per_entry, most, call);
                self.covers("per_call", line, &each.per_call, total, call);
            }
        }
        if let Some(function) = self.functions[self.function_at(call.line)] {
            if function.verdict == Verdict::Terminates {
                self.ends("function verdict", call);
            }
            self.covers("cost", call.line, &function.cost, call.iterations, call);
        }
    }

    fn ends(&mut self, claim: &'static str, span: &Span) {
        let names = self.names(span);
        let detail = || {
            format!(
                "said to end, but its state repeats from {}",
                show(names, span)
            )
        };
        self.check(claim, span.line, !span.endless, detail);
    }

    /// The bound, with the values that `span` started from, is at least `observed`.
    fn covers(
        &mut self,
        claim: &'static str,
        line: u32,
        bound: &'a Option<Bound>,
        observed: u64,
        span: &Span,
    ) {
        let Some(bound) = bound else { return };
        let names = self.names(span);
        let fault =
            |limit: String| format!("{limit}, but {observed} ran from {}", show(names, span));
        if let Some(value) = self.value(&bound.expr, span) {
            let detail = || fault(format!("`{}` is {value}", bound.expr));
            self.check(claim, line, value >= observed.into(), detail);
        }
        if let Some(max) = bound.max {
            let detail = || fault(format!("{claim} `{}` has the max {max}", bound.expr));
            self.check("max", line, max >= observed.into(), detail);
        }
    }

    fn names(&self, span: &Span) -> &'a [&'static str] {
        &self.placed[self.function_at(span.line)].variables
    }

    fn value(&mut self, text: &'a str, span: &Span) -> Option<dashu_ratio::RBig> {
        let (names, function) = (self.names(span), self.function_at(span.line));
        let parsed = self.parsed.entry((function, text)).or_insert_with(|| {
            let parsed = Expression::parse(text, names);
            if parsed.is_none() {
                self.findings.unreadable.insert(text.into());
            }
            parsed
        });
        parsed.as_ref()?.value(&span.values)
    }

    fn check(&mut self, claim: &'static str, line: u32, holds: bool, detail: impl Fn() -> String) {
        self.findings.checked.insert((claim, line));
        if !holds && self.findings.violation.is_none() {
            self.findings.violation = Some(Violation {
                claim,
                line: line - self.placed[0].line,
                detail: detail(),
            });
        }
    }
}

fn show(names: &[&str], span: &Span) -> String {
    let pairs = names.iter().zip(&span.values);
    let pairs: Vec<_> = pairs.map(|(name, v)| format!("{name} = {v}")).collect();
    pairs.join(", ")
}
