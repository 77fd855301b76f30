//! The ways to tell the states of a node apart.

use super::unfold::{Case, Focus};
use crate::deep::graph::Given;
use crate::deep::is_huge;
use crate::deep::system::{Edge, EdgeId, NodeId, System};
use looprank_linear::{Affine, Constraint, Domain, Polyhedron};
use std::collections::{BTreeMap, BTreeSet};

/// A node is split on at most this many forms at once.
const MOST_FORMS: usize = 2;
const MOST_TESTS: usize = 24;

/// The last copy is for runs that leave the cycles, or stop.
pub fn by_next_edge(focus: &Focus) -> Option<System> {
    let conditions: BTreeMap<EdgeId, Polyhedron> = (focus.cycles.iter())
        .map(|&id| (id, tested(focus, &focus.system.edges[id])))
        .collect();
    let cases = |id: EdgeId, _: &Given| {
        let next = focus
            .edges_from(focus.system.edges[id].to)
            .map(|(next, _)| Case {
                label: vec![next.index()],
                assumed: conditions[&next].constraints().into(),
                implied: Vec::new(),
            });
        next.chain([Case::default()]).collect()
    };
    focus.unfold(&cases, &|label, edge| match label {
        [next] => edge.index() == *next,
        _ => !focus.cycles.contains(&edge),
    })
}

pub fn by_last_edge(focus: &Focus) -> Option<System> {
    let cases = |id: EdgeId, _: &Given| {
        vec![Case {
            label: vec![id.index()],
            ..Case::default()
        }]
    };
    focus.unfold(&cases, &|_, _| true)
}

/// Property-based partial evaluation (Doménech, Gallagher and Genaim).
pub fn by_known_tests(focus: &Focus) -> Option<System> {
    let system = focus.system;
    let tests = focus.per_node(|node| {
        let mut tests = BTreeSet::new();
        for edge in focus.cycles.iter().map(|&id| &system.edges[id]) {
            tests.extend(
                edge.guard
                    .constraints()
                    .iter()
                    .flat_map(Constraint::inequalities),
            );
        }
        for edge in system.edges_into(node).map(|id| &system.edges[id]) {
            let constants = edge.update.iter().filter(|(_, value)| value.is_constant());
            let constants = constants.map(|(&var, value)| Constraint::equal(&var.into(), value));
            tests.extend(constants.flat_map(|c| c.inequalities()));
        }
        let mut tests: Vec<Constraint> = tests.into_iter().collect();
        tests.retain(|test| is_open(focus, node, &test.form));
        tests.sort_by_key(|test| test.form.terms().len());
        tests.truncate(MOST_TESTS);
        tests
    });
    let cases = |id: EdgeId, given: &Given| {
        let edge = &system.edges[id];
        let known = |test: &Affine| given.suggests(&edge.after(test), focus.budget);
        let tests = tests[&edge.to]
            .iter()
            .map(|test| test.form.clone())
            .enumerate();
        let (label, implied) = tests.filter(|(_, test)| known(test)).unzip();
        vec![Case {
            label,
            implied,
            assumed: Vec::new(),
        }]
    };
    focus.unfold(&cases, &|_, _| true)
}

/// A test `g >= 0` would rank its path if `g` fell. So split on that: where it falls the path is
/// ranked, and where it does not, that is one more fact to work with.
pub fn by_direction(focus: &Focus) -> Option<System> {
    by_thresholds(focus, &[1], &|node| {
        let mut falls = Vec::new();
        for (_, edge) in focus.edges_from(node) {
            let tests = tested(focus, edge).into_constraints();
            let kept = |test: &&Constraint| test.vars().all(|v| focus.system.is_state(edge.to, v));
            let tests = tests.iter().filter(|test| !test.is_equality()).filter(kept);
            falls.extend(tests.map(|test| &test.form - edge.after(&test.form)));
        }
        falls
    })
}

pub fn by_signs(focus: &Focus) -> Option<System> {
    by_thresholds(focus, &[0, 1], &|node| {
        let (mut first, mut then) = (Vec::new(), Vec::new());
        for (_, edge) in focus.edges_from(node) {
            first.extend(
                edge.products
                    .iter()
                    .flat_map(|p| [p.left.clone(), p.right.clone()]),
            );
            for (&var, value) in &edge.update {
                if value.coefficient(var).is_negative() {
                    first.push(Affine::var(var));
                }
                if value.terms().len() > 1 {
                    then.extend(value.vars().filter(|&step| step != var).map(Affine::var));
                }
            }
        }
        [first, then].concat()
    })
}

/// Splits each node by where some of its `forms` lie among the rising `thresholds`.
fn by_thresholds(
    focus: &Focus,
    thresholds: &[i64],
    forms: &dyn Fn(NodeId) -> Vec<Affine>,
) -> Option<System> {
    let cells = focus.per_node(|node| {
        let mut cells = vec![Vec::new()];
        let mut chosen = BTreeSet::new();
        for form in forms(node) {
            let tests = thresholds
                .iter()
                .map(|t| Constraint::non_negative(form.plus(-t)).tightened());
            let tests: Vec<_> = tests
                .filter(|test| is_open(focus, node, &test.form))
                .collect();
            if tests.is_empty() || chosen.len() == MOST_FORMS || !chosen.insert(tests.clone()) {
                continue;
            }
            for test in tests {
                let sides = [test.negated_over_integers(), test];
                let extend = |cell: &Vec<Constraint>| {
                    sides.clone().map(|side| [&cell[..], &[side]].concat())
                };
                cells = cells.iter().flat_map(extend).collect();
            }
        }
        cells
    });
    let cases = |id: EdgeId, _: &Given| {
        let cells = cells[&focus.system.edges[id].to].iter().enumerate();
        let case = |(index, cell): (usize, &Vec<Constraint>)| Case {
            label: vec![index],
            assumed: cell.clone(),
            implied: Vec::new(),
        };
        cells.map(case).collect()
    };
    focus.unfold(&cases, &|_, _| true)
}

/// What the guard says of the state alone.
fn tested(focus: &Focus, edge: &Edge) -> Polyhedron {
    let of_state = |var| focus.system.is_state(edge.from, var);
    focus.budget.with_share(50_000, |share| {
        edge.guard.project(of_state, Domain::Integers, share)
    })
}

/// Whether `form >= 0` is about the state at `node`, and the invariant leaves it undecided.
fn is_open(focus: &Focus, node: NodeId, form: &Affine) -> bool {
    let test = Constraint::non_negative(form.clone());
    let possible = |side| {
        !focus.system.nodes[node]
            .invariant
            .with([side])
            .is_empty(focus.budget)
    };
    form.vars().all(|var| focus.system.is_state(node, var))
        && !is_huge(form.constant_term())
        && possible(test.negated_over_integers())
        && possible(test)
}
