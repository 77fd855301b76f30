//! Which path can follow which. A loop that counts up or down, but never turns round, is two
//! loops; a path that no run can get to is none.

use crate::system::{LoopSystem, Path};
use looprank_cfg::Walker;
use looprank_cfg::numbers::Ranges;
use looprank_linear::{Affine, Constraint, Exhausted, Var};
use petgraph::algo::{has_path_connecting, kosaraju_scc};
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::Dfs;

/// Paths that can follow each other for ever, or one path that cannot follow itself.
#[derive(Clone, Debug)]
pub struct Phase {
    pub paths: Vec<usize>,
    pub repeats: bool,
    /// The phases that can come before it, as indices.
    pub earlier: Vec<usize>,
}

/// The reachable phases, each after those that can precede it.
pub fn phases(walker: Walker, system: &LoopSystem) -> Result<Vec<Phase>, Exhausted> {
    let entry = system.paths.len();
    let mut graph: DiGraphMap<usize, ()> = DiGraphMap::new();
    graph.add_node(entry);
    let initial = system.initial_values();
    let mut sources: Vec<_> = system
        .entries
        .iter()
        .map(|case| (entry, case.probe(walker, Ranges::Machine), &initial))
        .collect();
    sources.extend(system.paths.iter().enumerate().map(|(from, path)| {
        (
            from,
            system.probe(walker, &path.guard, Ranges::Typed),
            &path.next,
        )
    }));
    let paths = system.paths.iter();
    let guards: Vec<_> = paths.map(|path| typed_guard(walker, path)).collect();
    for (from, mut probe, values) in sources {
        for (to, guard) in guards.iter().enumerate() {
            if probe.supposing(&substituted(walker, system, guard, values), |probe| {
                probe.is_feasible()
            })? {
                graph.add_edge(from, to, ());
            }
        }
    }

    let mut search = Dfs::new(&graph, entry);
    let reachable: Vec<usize> = std::iter::from_fn(|| search.next(&graph)).collect();
    let mut phases: Vec<Phase> = Vec::new();
    for mut paths in kosaraju_scc(&graph).into_iter().rev() {
        let first = paths[0];
        if first != entry && reachable.contains(&first) {
            paths.sort_unstable();
            let earlier = (0..phases.len())
                .filter(|&index| has_path_connecting(&graph, phases[index].paths[0], first, None));
            phases.push(Phase {
                repeats: paths.len() > 1 || graph.contains_edge(first, first),
                earlier: earlier.collect(),
                paths,
            });
        }
    }
    Ok(phases)
}

/// A path's guard where the loop's variables have the given values, with locals of its own.
pub fn guard_at(
    walker: Walker,
    system: &LoopSystem,
    path: &Path,
    values: &[Affine],
) -> Vec<Constraint> {
    substituted(walker, system, &typed_guard(walker, path), values)
}

/// With machine ranges, a path after which `x` overflows could not be followed, and would "end".
fn typed_guard(walker: Walker, path: &Path) -> Vec<Constraint> {
    let guard = path.guard.believed(Ranges::Typed).cloned().collect();
    walker.cfg.numbers.with_limits(guard, [], Ranges::Typed)
}

fn substituted(
    walker: Walker,
    system: &LoopSystem,
    guard: &[Constraint],
    values: &[Affine],
) -> Vec<Constraint> {
    let numbers = &walker.cfg.numbers;
    let replacement = |var: Var| match system.position(var) {
        Some(index) => Some(values[index].clone()),
        None => system
            .is_local(walker.cfg, var)
            .then(|| Affine::var(numbers.spare_var(var.0))),
    };
    guard
        .iter()
        .map(|constraint| constraint.substitute(replacement).tightened())
        .collect()
}
