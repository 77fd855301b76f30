//! A loop's paths, invariant and proof, for `--explain`, `--dump-mlc` and the HTML report.

use super::names::Names;
use crate::function::LoopFacts;
use crate::system::{Encoding, LoopSystem, Path};
use looprank_cfg::numbers::Ranges;
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Constraint, Domain, Polyhedron, Var};
use looprank_report::{ExplainedPath, Explanation, LoopReport};
use rustc_hash::FxHashMap;

pub fn explain(
    cfg: &Cfg,
    names: &Names,
    id: LoopId,
    facts: &LoopFacts,
    report: &LoopReport,
) -> Explanation {
    let mut explanation = Explanation {
        graph: super::picture::graph(cfg, id),
        steps: steps(facts, report),
        ..Explanation::default()
    };
    let Some(system) = &facts.attempt.system else {
        return explanation;
    };
    let own_names = distinct_names(cfg, names, system);
    let name = |atom: Var| {
        own_names
            .get(&atom)
            .cloned()
            .unwrap_or_else(|| names.inside(id, atom))
    };
    let mut ranked_by = FxHashMap::default();
    let mut earlier_components = 0;
    for ranked in facts
        .attempt
        .proof
        .iter()
        .flat_map(|proof| proof.functions())
    {
        ranked_by.extend(
            ranked
                .paths
                .iter()
                .map(|&(path, component)| (path, earlier_components + component + 1)),
        );
        earlier_components += ranked.components.len();
    }
    let path = |(index, path)| ExplainedPath {
        constraints: path_text(system, path, &name),
        ranked_by: ranked_by.get(&index).copied(),
    };
    let encoding = Encoding::of(cfg, system);
    let state: Vec<String> = encoding.state.iter().map(|&atom| name(atom)).collect();
    let ranges = facts
        .attempt
        .proof
        .as_ref()
        .map_or(Ranges::Natural, |proof| proof.ranges);
    explanation.variables = state[..system.variables.len()].to_vec();
    explanation.invariants = constraints_text(&system.summary.invariant, &name);
    explanation.paths = system.paths.iter().enumerate().map(path).collect();
    if !state.is_empty() && !system.paths.is_empty() {
        let all: Vec<usize> = (0..system.paths.len()).collect();
        explanation.mlc = looprank_ranking::mlc::write(&encoding.with_facts(&all, ranges), &state);
    }
    explanation
}

/// Values that one variable holds at different points of a pass are numbered: `i`, `i#2`.
fn distinct_names(cfg: &Cfg, names: &Names, system: &LoopSystem) -> FxHashMap<Var, String> {
    let variables = system.variables.iter().map(|variable| variable.current);
    let forms = system.paths.iter().flat_map(|path| {
        path.guard
            .constraints
            .iter()
            .map(|guard| &guard.form)
            .chain(&path.next)
    });
    let locals = forms
        .flat_map(|form| form.vars())
        .filter(|&atom| system.is_local(cfg, atom));
    let (mut uses, mut distinct) = (FxHashMap::<String, u32>::default(), FxHashMap::default());
    for atom in variables.chain(locals) {
        distinct.entry(atom).or_insert_with(|| {
            let name = names.inside(system.id, atom);
            match *uses
                .entry(name.clone())
                .and_modify(|count| *count += 1)
                .or_insert(1)
            {
                1 => name,
                count => format!("{name}#{count}"),
            }
        });
    }
    distinct
}

/// Two opposite inequalities read better as one equality.
fn constraints_text(constraints: &[Constraint], name: &dyn Fn(Var) -> String) -> Vec<String> {
    let tidy = Polyhedron::over(Domain::Integers, constraints.iter().cloned());
    tidy.constraints()
        .iter()
        .map(|constraint| constraint.display(name))
        .collect()
}

fn path_text(system: &LoopSystem, path: &Path, name: &dyn Fn(Var) -> String) -> Vec<String> {
    let updates = system
        .variables
        .iter()
        .zip(&path.next)
        .map(|(v, next)| format!("{}' = {}", name(v.current), next.display(name)));
    constraints_text(&path.guard.constraints, name)
        .into_iter()
        .chain(updates)
        .collect()
}

fn steps(facts: &LoopFacts, report: &LoopReport) -> Vec<String> {
    let mut steps = Vec::new();
    if let (Some(proof), Some(ranking)) = (&facts.attempt.proof, &report.ranking) {
        if facts.attempt.assumes_in_bounds {
            steps.push(
                "Each access is assumed to lie inside the object that its pointer came from."
                    .to_owned(),
            );
        }
        if proof.ranges != Ranges::Natural {
            steps.push("The proof uses the range of a type.".to_owned());
        }
        if proof.parts.len() > 1 {
            let list = |paths: &[usize]| {
                paths
                    .iter()
                    .map(|path| (path + 1).to_string())
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            let phases: Vec<String> = proof
                .parts
                .iter()
                .map(|part| format!("({})", list(&part.0.paths)))
                .collect();
            steps.push(format!(
                "The paths fall into phases, and a run never goes back to an earlier one: {}.",
                phases.join(" ")
            ));
        }
        match &ranking.components[..] {
            [] => steps.push(
                "No path can come back to the start of the loop and go round again.".to_owned(),
            ),
            [only] => steps.push(format!(
                "`{only}` is at least 0 before each path that repeats, and falls on it."
            )),
            components => {
                steps.extend(components.iter().zip(1..).map(|(component, number): (_, usize)| {
                    format!("Component {number}, `{component}`, is at least 0 and falls on its paths, and no path of a later component in its phase raises it.")
                }));
                steps.push("A component's paths run at most as often as its starting value, plus what earlier paths add to it.".to_owned());
            }
        }
    }
    steps.extend(facts.attempt.shortcut.map(str::to_owned));
    if facts.scan.is_some() {
        steps.push(
            "Each iteration moves on through a string, and none passes its zero byte.".to_owned(),
        );
    }
    steps.extend(facts.steps.iter().cloned());
    let bounds = [
        (&report.local, "From the values on entry, one entry has"),
        (
            &report.per_entry,
            "Over the function's inputs, the worst entry has",
        ),
        (
            &report.per_call,
            "All the entries of one call together have",
        ),
    ];
    steps.extend(bounds.into_iter().filter_map(|(bound, lead)| {
        Some(format!(
            "{lead} at most `{}` iterations.",
            bound.as_ref()?.expr
        ))
    }));
    steps
}
