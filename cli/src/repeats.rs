//! One report in which a header's function, or a file that is compiled twice, appears once.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use looprank_report::{FileReport, FunctionReport, LoopReport, Report, Verdict};

/// Where macros give the loops of two copies different results, both stay: neither speaks for the other.
pub fn without_repeats(files: Vec<FileReport>) -> Report {
    let mut seen: HashMap<_, (usize, usize)> = HashMap::new();
    let mut places = HashMap::new();
    let mut joined: Vec<FileReport> = Vec::new();
    for mut file in files {
        let (path, functions) = (file.path.clone(), std::mem::take(&mut file.functions));
        let place = *places.entry(path.clone()).or_insert(joined.len());
        match joined.get_mut(place) {
            Some(first) => first.error = first.error.take().or(file.error),
            None => joined.push(file),
        }
        for function in functions {
            let home = function.file.clone().unwrap_or_else(|| path.clone());
            let claims: Vec<_> = function.loops.iter().map(claims).collect();
            match seen.entry((home, function.line, function.name.clone(), claims)) {
                Entry::Occupied(first) => {
                    let (file, index) = *first.get();
                    cover(&mut joined[file].functions[index], function);
                }
                Entry::Vacant(entry) => {
                    entry.insert((place, joined[place].functions.len()));
                    joined[place].functions.push(function);
                }
            }
        }
    }
    Report::new(joined)
}

fn claims(each: &LoopReport) -> (Option<u32>, Option<u32>, Vec<String>) {
    let mut texts = vec![each.message()];
    texts.extend(each.terminates_if.as_ref().map(|it| it.condition.clone()));
    let bounds = [&each.local, &each.per_entry, &each.per_call];
    texts.extend(bounds.map(|bound| format!("{bound:?}")));
    texts.extend(each.exact.map(|exact| exact.to_string()));
    if let Some(schedule) = &each.schedule {
        texts.push(schedule.message());
        texts.extend(schedule.openmp.clone());
        texts.extend(schedule.time.iter().flatten().cloned());
    }
    (each.line, each.column, texts)
}

/// Weakens what is said of a function until it holds for a copy too, which may have other callees.
fn cover(kept: &mut FunctionReport, copy: FunctionReport) {
    if kept.cost != copy.cost {
        kept.cost = None;
    }
    match (kept.verdict, copy.verdict) {
        (Verdict::Terminates, Verdict::Terminates) => {
            kept.assumptions.extend(copy.assumptions);
            kept.assumptions.sort_unstable();
            kept.assumptions.dedup();
        }
        (Verdict::Terminates, _) => {
            (kept.verdict, kept.reason) = (copy.verdict, copy.reason);
            kept.assumptions = copy.assumptions;
        }
        _ => {}
    }
}
