//! The call graph, cut into groups of functions that call each other.

use looprank_cfg::program::{FunctionId, Implementation, IndexVec, Program};
use petgraph::graph::{DiGraph, NodeIndex};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A strongly connected component.
pub struct Group {
    pub members: Vec<FunctionId>,
    pub is_recursive: bool,
}

pub struct CallGraph {
    /// Each comes after the groups that it calls.
    pub groups: Vec<Group>,
    group_of: IndexVec<FunctionId, Option<usize>>,
}

pub fn is_defined(program: &Program, id: FunctionId) -> bool {
    !matches!(
        program.functions[id].implementation,
        Implementation::External | Implementation::Library
    )
}

impl CallGraph {
    /// Of the defined functions that the roots reach by direct calls.
    pub fn below(program: &Program, roots: &[FunctionId]) -> Self {
        let mut graph = DiGraph::<FunctionId, ()>::new();
        let mut nodes = index_vec::index_vec![None; program.functions.len()];
        let mut node_of = |graph: &mut DiGraph<_, _>, id: FunctionId| -> NodeIndex {
            *nodes[id].get_or_insert_with(|| graph.add_node(id))
        };
        for &root in roots {
            node_of(&mut graph, root);
        }
        let mut visited = 0;
        while visited < graph.node_count() {
            let caller = NodeIndex::new(visited);
            for &callee in &program.functions[graph[caller]].callees {
                if is_defined(program, callee) {
                    let callee = node_of(&mut graph, callee);
                    graph.add_edge(caller, callee, ());
                }
            }
            visited += 1;
        }
        // Unlike Tarjan's, this algorithm does not recurse.
        let components = petgraph::algo::kosaraju_scc(&graph);
        let mut found = Self {
            groups: Vec::new(),
            group_of: index_vec::index_vec![None; program.functions.len()],
        };
        for component in components {
            let mut members: Vec<FunctionId> = component.iter().map(|&node| graph[node]).collect();
            members.sort_unstable();
            for &member in &members {
                found.group_of[member] = Some(found.groups.len());
            }
            let calls_itself = program.functions[members[0]].callees.contains(&members[0]);
            found.groups.push(Group {
                is_recursive: members.len() > 1 || calls_itself,
                members,
            });
        }
        found
    }

    pub fn contains(&self, id: FunctionId) -> bool {
        self.group_of[id].is_some()
    }

    /// Visits each group once, after all the groups that it calls.
    pub fn bottom_up(&self, program: &Program, parallel: bool, visit: &(dyn Fn(&Group) + Sync)) {
        if !parallel {
            return self.groups.iter().for_each(visit);
        }
        let mut callers = vec![Vec::new(); self.groups.len()];
        let mut waiting = vec![0; self.groups.len()];
        for (index, group) in self.groups.iter().enumerate() {
            let members = group.members.iter();
            let callees = members.flat_map(|&member| &program.functions[member].callees);
            for called in callees.filter_map(|&callee| self.group_of[callee]) {
                if called != index {
                    callers[called].push(index);
                    waiting[index] += 1;
                }
            }
        }
        let queue = Queue {
            groups: &self.groups,
            callers,
            waiting: waiting.iter().copied().map(AtomicUsize::new).collect(),
            visit,
        };
        rayon::scope(|scope| {
            let leaves = (0..waiting.len()).filter(|&index| waiting[index] == 0);
            leaves.for_each(|index| queue.start(scope, index));
        });
    }
}

impl Group {
    pub fn contains(&self, id: FunctionId) -> bool {
        self.members.binary_search(&id).is_ok()
    }
}

/// The last callee to finish starts its caller.
struct Queue<'a> {
    groups: &'a [Group],
    callers: Vec<Vec<usize>>,
    waiting: Vec<AtomicUsize>,
    visit: &'a (dyn Fn(&Group) + Sync),
}

impl Queue<'_> {
    fn start<'s>(&'s self, scope: &rayon::Scope<'s>, index: usize) {
        scope.spawn(move |scope| {
            (self.visit)(&self.groups[index]);
            for &caller in &self.callers[index] {
                if self.waiting[caller].fetch_sub(1, Ordering::AcqRel) == 1 {
                    self.start(scope, caller);
                }
            }
        });
    }
}
