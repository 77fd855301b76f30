//! Reads the accesses of a run, and holds each loop's schedule against them.

use std::collections::HashMap;

use anyhow::{Context, Result};

use super::Summary;
use super::generator::COUNTERS;
use crate::report::{Loop, Schedule};

/// An access of one byte.
struct Touch {
    /// The counters of the loops around it, outermost first.
    counters: Vec<i64>,
    writes: bool,
    /// The first letter of its expression, which for a scalar is its name.
    name: String,
}

/// One entry of a loop.
struct Entry<'a> {
    line: u32,
    schedule: &'a Schedule,
    counter: i64,
    /// Where its accesses start among those of the nest.
    first: usize,
}

/// Returns the seeds whose report is wrong, with what is wrong.
pub fn judge(trace: &str, loops: &[&Loop], summary: &mut Summary) -> Result<Vec<(u64, String)>> {
    let schedules: HashMap<u32, &Schedule> = loops
        .iter()
        .filter_map(|each| Some((each.line?, each.schedule.as_ref()?)))
        .collect();
    let unreported = Schedule::default();
    let (mut seed, mut faults) = (0, Vec::new());
    let (mut open, mut touches): (Vec<Entry>, Vec<(u64, Touch)>) = Default::default();
    let mut confirmed = std::collections::BTreeSet::new();
    for line in trace.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["seed", number] => seed = number.parse()?,
            ["enter", number] => {
                let line = number.parse()?;
                // A loop that can never repeat is not reported.
                let schedule = schedules.get(&line).copied().unwrap_or(&unreported);
                open.push(Entry {
                    line,
                    schedule,
                    counter: 0,
                    first: touches.len(),
                });
            }
            ["step", counter] => {
                open.last_mut().context("a step outside a loop")?.counter = counter.parse()?
            }
            ["leave"] => {
                let entry = open.pop().context("an exit without an entry")?;
                let dependences = dependences(&touches[entry.first..]);
                let (level, schedule) = (open.len(), entry.schedule);
                let carries = |(from, to): &(&Touch, &Touch)| {
                    from.counters[level] != to.counters[level] && !schedule.names(&from.name)
                };
                let has_conflict = dependences.iter().any(carries);
                let is_ordered = dependences
                    .iter()
                    .all(|(from, to)| is_ordered(schedule, level, from, to));
                if (schedule.parallel == "yes" && has_conflict) || !is_ordered {
                    let claim = if is_ordered {
                        "yes".to_owned()
                    } else {
                        format!("time {:?}", schedule.time)
                    };
                    faults.push((
                        seed,
                        format!("`{claim}` is wrong for the loop of {}", COUNTERS[level]),
                    ));
                }
                confirmed.extend((schedule.parallel == "no" && has_conflict).then_some(entry.line));
                touches.truncate(if open.is_empty() { 0 } else { usize::MAX });
            }
            [kind @ ("r" | "w"), address, size, name] => {
                let (address, size): (u64, u64) = (address.parse()?, size.parse()?);
                let counters = || open.iter().map(|entry| entry.counter).collect();
                touches.extend((address..address + size).map(|byte| {
                    (
                        byte,
                        Touch {
                            counters: counters(),
                            writes: kind == "w",
                            name: name.to_owned(),
                        },
                    )
                }));
            }
            _ => {}
        }
    }
    for schedule in schedules.values() {
        summary.count(&schedule.parallel, 1);
        summary.count("time", schedule.time.is_some().into());
    }
    summary.count("no, with a conflict seen", confirmed.len());
    Ok(faults)
}

/// Each access with the last write before it, and each write with the reads since that one. All
/// other dependences follow from these.
fn dependences(touches: &[(u64, Touch)]) -> Vec<(&Touch, &Touch)> {
    let mut history: HashMap<u64, (Option<&Touch>, Vec<&Touch>)> = HashMap::new();
    let mut pairs = Vec::new();
    for (byte, touch) in touches {
        let (write, reads) = history.entry(*byte).or_default();
        pairs.extend(write.map(|write| (write, touch)));
        if touch.writes {
            pairs.extend(reads.drain(..).map(|read| (read, touch)));
            *write = Some(touch);
        } else {
            reads.push(touch);
        }
    }
    pairs
}

/// Each iteration has its own copy of the temporary, so that is left out.
fn is_ordered(schedule: &Schedule, level: usize, from: &Touch, to: &Touch) -> bool {
    let nest = level..level + schedule.counters.len();
    let (Some(time), Some(earlier), Some(later)) = (
        &schedule.time,
        from.counters.get(nest.clone()),
        to.counters.get(nest),
    ) else {
        return true;
    };
    let at = |touch: &Touch| {
        time.iter()
            .map(|component| evaluate(component, &touch.counters))
            .collect::<Vec<_>>()
    };
    earlier == later || from.name == "t" || at(from) < at(to)
}

/// A sum such as `2*i - j`.
fn evaluate(sum: &str, counters: &[i64]) -> i64 {
    let factor = |text: &str| match COUNTERS.iter().position(|&name| name == text) {
        Some(level) => counters[level],
        None => text
            .parse()
            .expect("a time is made of counters and integers"),
    };
    let terms = sum.replace(' ', "").replace('-', "+-1*");
    terms
        .split('+')
        .filter(|term| !term.is_empty())
        .map(|term| term.split('*').map(factor).product::<i64>())
        .sum()
}
