//! `--require` and `--baseline`.
//!
//! A baseline must know a loop after lines have moved, so loops are paired by their text and
//! never by line number. Each old loop pairs with at most one new one, the surest kinds of match
//! first. Old loops that met the requirement take part too: otherwise a loop that has got worse
//! could pass as a neighbour that always failed.

use std::collections::{HashMap, VecDeque};
use std::path::Path;

use looprank_report::{AnnotationStatus, Gate, LoopEntry, LoopReport, Report, Verdict};

use crate::arguments::Requirement;

/// Sets each loop's `gate`.
pub fn apply(report: &mut Report, requirement: Requirement, baseline: &Report) {
    let old: Vec<_> = baseline.loops().collect();
    let partners = pair(&report.loops().collect::<Vec<_>>(), &old);
    let functions = report.files.iter_mut().flat_map(|file| &mut file.functions);
    let loops = functions.flat_map(|function| &mut function.loops);
    for (report, partner) in loops.zip(partners) {
        let failed_before = partner.is_some_and(|index| {
            // A loop that a comment excused has not failed, so removing the comment counts.
            let old = old[index].report;
            !meets(old, requirement) && old.accepted.is_none()
        });
        report.gate = match report.accepted {
            _ if meets(report, requirement) => None,
            Some(_) => Some(Gate::Accepted),
            None if failed_before => Some(Gate::InBaseline),
            None => Some(Gate::Fails),
        };
    }
}

fn meets(report: &LoopReport, requirement: Requirement) -> bool {
    has(report, requirement) && !is_refuted(report)
}

fn has(report: &LoopReport, requirement: Requirement) -> bool {
    report.verdict == Verdict::Terminates
        && match requirement {
            Requirement::Terminates => true,
            Requirement::Bound => report.entry_bound().is_some_and(|bound| !bound.type_limit),
            Requirement::Constant => report.constant().is_some(),
        }
}

pub fn is_refuted(report: &LoopReport) -> bool {
    let annotation = report.annotation;
    annotation.is_some_and(|annotation| annotation.status == AnnotationStatus::Refuted)
}

/// Why the loop does not meet the requirement.
pub fn failure(report: &LoopReport, requirement: Requirement) -> String {
    let lack = match requirement {
        _ if has(report, requirement) => "has a loopbound annotation that is refuted",
        Requirement::Terminates => "is not proven to terminate",
        Requirement::Bound => "has no bound",
        Requirement::Constant => "has no constant bound",
    };
    format!("the loop {lack} ({})", report.message())
}

type Key<'a> = [&'a str; 3];

/// For each new loop, the index of the old loop that it is.
fn pair<'a>(new: &[LoopEntry<'a>], old: &[LoopEntry<'a>]) -> Vec<Option<usize>> {
    let by_text: [fn(&LoopEntry<'a>) -> Option<Key<'a>>; 5] = [
        |l| Some([l.file(), &l.function.name, l.report.fingerprint.as_ref()?]),
        // The body was edited.
        |l| Some([l.file(), &l.function.name, l.report.source.as_ref()?]),
        // The function was moved to another file, or renamed.
        |l| Some(["", &l.function.name, l.report.fingerprint.as_ref()?]),
        |l| Some([l.file(), "", l.report.fingerprint.as_ref()?]),
        // The body was edited, and the baseline comes from another folder.
        |l| Some([file_name(l), &l.function.name, l.report.source.as_ref()?]),
    ];
    let mut pairing = Pairing {
        new,
        old,
        partners: vec![None; new.len()],
        taken: vec![false; old.len()],
    };
    for key in by_text {
        pairing.extend(key, key);
    }
    // Where one side has no source text, the loop's number in its function is all there is.
    let by_id = |l: &LoopEntry<'a>| Some([file_name(l), &l.report.id, ""]);
    let textless = |l: &LoopEntry<'a>| by_id(l).filter(|_| l.report.source.is_none());
    pairing.extend(by_id, textless);
    pairing.extend(textless, by_id);
    // A baseline may have only guessed where a loop starts, and so holds other text for it.
    let is_marked = |l: &LoopEntry<'a>| l.report.last_line.is_some();
    pairing.extend(
        |l| by_id(l).filter(|_| is_marked(l)),
        |l| by_id(l).filter(|_| !is_marked(l)),
    );
    pairing.partners
}

fn file_name<'a>(entry: &LoopEntry<'a>) -> &'a str {
    let name = Path::new(entry.file()).file_name();
    name.and_then(|name| name.to_str()).unwrap_or_default()
}

struct Pairing<'a, 'b> {
    new: &'b [LoopEntry<'a>],
    old: &'b [LoopEntry<'a>],
    partners: Vec<Option<usize>>,
    taken: Vec<bool>,
}

impl<'a> Pairing<'a, '_> {
    /// Pairs the loops that are still single and have equal keys, in their order.
    fn extend(
        &mut self,
        new_key: impl Fn(&LoopEntry<'a>) -> Option<Key<'a>>,
        old_key: impl Fn(&LoopEntry<'a>) -> Option<Key<'a>>,
    ) {
        let mut single: HashMap<Key, VecDeque<usize>> = HashMap::new();
        for (index, entry) in self.old.iter().enumerate() {
            if let Some(key) = old_key(entry).filter(|_| !self.taken[index]) {
                single.entry(key).or_default().push_back(index);
            }
        }
        for (entry, partner) in self.new.iter().zip(&mut self.partners) {
            if partner.is_none() {
                *partner = new_key(entry).and_then(|key| single.get_mut(&key)?.pop_front());
                if let Some(index) = *partner {
                    self.taken[index] = true;
                }
            }
        }
    }
}
