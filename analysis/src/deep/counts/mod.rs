//! How often each edge is taken, over the inputs.
//!
//! Counts give sizes and sizes give counts. They are found level by level, constant ones first,
//! so that each edge gets the lowest degree that any technique can give it.

mod potential;

use super::descent::{self, Descent, Shape};
use super::graph::Graph;
use super::sizes::{self, Sizes};
use super::system::EdgeId;
use super::{LAST_LEVEL, Step, best, level};
use crate::formula::Formula;
use index_vec::IndexVec;
use looprank_cfg::transition_system::LocationId;
use std::collections::{BTreeMap, BTreeSet};

/// These edges together are taken at most `bound` times.
struct Fact {
    edges: Vec<EdgeId>,
    bound: Formula,
    level: u32,
    reason: Option<Step>,
}

impl Fact {
    fn new(edges: Vec<EdgeId>, bound: Formula, reason: Option<Step>) -> Fact {
        Fact {
            level: level(&bound),
            edges,
            bound,
            reason,
        }
    }
}

pub struct Counts {
    facts: Vec<Fact>,
    /// The first fact about each edge, which has the lowest level.
    first: IndexVec<EdgeId, Option<usize>>,
}

impl Counts {
    pub fn level_of(&self, edge: EdgeId) -> Option<u32> {
        Some(self.facts[self.first[edge]?].level)
    }

    /// A bound on the sum of the weights of all steps. An edge that is named twice weighs the more.
    pub fn total(&self, graph: &Graph, weights: &[(EdgeId, Formula)]) -> Option<Formula> {
        let mut by_fact: BTreeMap<usize, Vec<Formula>> = BTreeMap::new();
        for (edge, weight) in weights {
            by_fact
                .entry(self.first[*edge]?)
                .or_default()
                .push(weight.clone());
        }
        let mut sum = Formula::zero();
        for (&fact, weights) in &by_fact {
            let part = &self.facts[fact].bound * sizes::largest(graph, weights.iter().cloned())?;
            sum = graph.context.shortened(sum + part, graph.budget)?;
        }
        let covers = |fact: &&Fact| weights.iter().all(|(edge, _)| fact.edges.contains(edge));
        let covering = self
            .facts
            .iter()
            .filter(|_| !weights.is_empty())
            .filter(covers);
        let whole = best(covering.map(|fact| fact.bound.clone())).and_then(|bound| {
            let weight = sizes::largest(graph, by_fact.into_values().flatten())?;
            graph.context.shortened(bound * weight, graph.budget)
        });
        best([sum].into_iter().chain(whole))
    }

    pub fn iterations(&self, graph: &Graph, header: LocationId) -> Option<Formula> {
        let edges = starting(graph, header).into_iter();
        let weight = |edge: EdgeId| graph.system.edges[edge].iterations_of(header) as u64;
        let weights: Vec<_> = edges.map(|e| (e, Formula::constant(weight(e)))).collect();
        self.total(graph, &weights)
    }

    pub fn reasons(&self, graph: &Graph, header: LocationId) -> Vec<Step> {
        let facts = starting(graph, header)
            .into_iter()
            .filter_map(|edge| self.first[edge]);
        let facts: BTreeSet<usize> = facts.collect();
        facts
            .into_iter()
            .filter_map(|fact| self.facts[fact].reason.clone())
            .collect()
    }

    fn add(&mut self, fact: Fact) {
        log::trace!(
            "edges {:?}: {}",
            fact.edges,
            fact.bound.display(&|v| v.to_string())
        );
        for &edge in &fact.edges {
            self.first[edge].get_or_insert(self.facts.len());
        }
        self.facts.push(fact);
    }

    /// The edges that have no count of this level or lower.
    pub fn above(&self, level: u32) -> Vec<EdgeId> {
        let edges = self.first.indices();
        edges
            .filter(|&e| self.level_of(e).is_none_or(|l| l > level))
            .collect()
    }

    fn unknown(&self) -> Vec<EdgeId> {
        self.above(LAST_LEVEL)
    }
}

fn starting(graph: &Graph, header: LocationId) -> Vec<EdgeId> {
    let edges = graph.system.edges.iter_enumerated();
    edges
        .filter(|(_, edge)| edge.iterations_of(header) > 0)
        .map(|(id, _)| id)
        .collect()
}

type ShapeOnCycle = (Vec<EdgeId>, Shape);

pub struct Counter<'a> {
    graph: &'a Graph<'a>,
    pub counts: Counts,
    sizes: Sizes,
    /// How many facts the sizes have seen.
    sized_at: usize,
    /// Facts that wait until no lower level gives anything.
    waiting: Vec<Fact>,
    /// The functions found on each cycle, and how many facts there were when each was last used.
    descents: BTreeMap<ShapeOnCycle, Option<(Descent, usize)>>,
    failed_potentials: BTreeSet<potential::Question>,
    /// Edges that are not worth a search, since their loop may not end.
    hopeless: Vec<EdgeId>,
}

impl<'a> Counter<'a> {
    /// `known` bounds the iterations of some loops.
    pub fn run(
        graph: &'a Graph<'a>,
        known: &[(LocationId, Formula)],
        hopeless: Vec<EdgeId>,
    ) -> Counter<'a> {
        let system = graph.system;
        let entries = system
            .edges
            .indices()
            .filter(|&e| !system.nodes[system.edges[e].from].inside);
        let known = known
            .iter()
            .map(|(header, bound)| Fact::new(starting(graph, *header), bound.clone(), None));
        let mut counter = Counter {
            graph,
            counts: Counts {
                facts: Vec::new(),
                first: system.edges.iter().map(|_| None).collect(),
            },
            sizes: Sizes::new(graph),
            sized_at: 0,
            waiting: known.collect(),
            descents: BTreeMap::new(),
            failed_potentials: BTreeSet::new(),
            hopeless,
        };
        counter
            .counts
            .add(Fact::new(entries.collect(), Formula::constant(1), None));
        for level in 0..=LAST_LEVEL {
            while let Some(fact) = counter.next_fact(level) {
                counter.counts.add(fact);
            }
        }
        counter
    }

    /// The sizes that the counts so far give.
    pub fn sizes(&mut self) -> &mut Sizes {
        if self.sized_at < self.counts.facts.len() {
            self.sized_at = self.counts.facts.len();
            self.sizes.update(self.graph, &self.counts);
        }
        &mut self.sizes
    }

    /// The same, but without the work of finding sizes inside the nest if `edge` only enters it.
    fn sizes_for(&mut self, edge: EdgeId) -> &mut Sizes {
        let system = self.graph.system;
        match system.nodes[system.edges[edge].from].inside {
            true => self.sizes(),
            false => &mut self.sizes,
        }
    }

    fn next_fact(&mut self, level: u32) -> Option<Fact> {
        let unknown = self.counts.unknown();
        self.waiting
            .retain(|fact| fact.edges.iter().any(|edge| unknown.contains(edge)));
        if let Some(ready) = self.waiting.iter().position(|fact| fact.level <= level) {
            return Some(self.waiting.remove(ready));
        }
        if unknown.is_empty() {
            return None;
        }
        let linear = |_: &Graph, _: &[EdgeId]| vec![Shape::LINEAR];
        self.by_flow(level)
            .or_else(|| self.by_descent(level, Shape::ratios))
            .or_else(|| self.by_potential(level))
            .or_else(|| self.by_descent(level, linear))
            .or_else(|| self.by_descent(level, Shape::multiphase))
    }

    /// A set of nodes is left no more often than it is entered.
    fn by_flow(&self, level: u32) -> Option<Fact> {
        let system = self.graph.system;
        system
            .components(&self.counts.unknown())
            .into_iter()
            .find_map(|nodes| {
                let crossing = |inward: bool| {
                    let edges = system.edges.indices();
                    let ends = |e: EdgeId| {
                        [system.edges[e].from, system.edges[e].to].map(|n| nodes.contains(&n))
                    };
                    edges
                        .filter(|&e| ends(e) == [!inward, inward])
                        .collect::<Vec<_>>()
                };
                let (entering, leaving) = (crossing(true), crossing(false));
                leaving
                    .iter()
                    .find(|&&edge| self.counts.level_of(edge).is_none())?;
                let once: Vec<_> = entering
                    .into_iter()
                    .map(|e| (e, Formula::constant(1)))
                    .collect();
                let fact = Fact::new(leaving, self.counts.total(self.graph, &once)?, None);
                (fact.level <= level).then_some(fact)
            })
    }

    /// A function on a cycle of uncounted edges, which starts anew each time the cycle is entered.
    fn by_descent(
        &mut self,
        level: u32,
        shapes: fn(&Graph, &[EdgeId]) -> Vec<Shape>,
    ) -> Option<Fact> {
        let (graph, facts) = (self.graph, self.counts.facts.len());
        if level == 0 || graph.budget.is_spent() {
            return None;
        }
        for cycle in graph.system.cycles(&self.counts.unknown()) {
            let wanted = self.worth_searching(&cycle);
            for shape in shapes(graph, &cycle)
                .into_iter()
                .filter(|_| !wanted.is_empty())
            {
                let key = (cycle.clone(), shape.clone());
                let found = self
                    .descents
                    .entry(key)
                    .or_insert_with(|| Some((descent::find(graph, &cycle, &wanted, &shape)?, 0)));
                let Some((descent, used_at)) = found else {
                    continue;
                };
                if std::mem::replace(used_at, facts) < facts {
                    let descent = descent.clone();
                    match self.fact_from(&descent, &cycle) {
                        Some(fact) if fact.level <= level => return Some(fact),
                        later => self.waiting.extend(later),
                    }
                }
                break;
            }
        }
        None
    }

    fn worth_searching(&self, edges: &[EdgeId]) -> Vec<EdgeId> {
        let open =
            |edge: &EdgeId| self.counts.level_of(*edge).is_none() && !self.hopeless.contains(edge);
        edges.iter().copied().filter(open).collect()
    }

    fn fact_from(&mut self, descent: &Descent, cycle: &[EdgeId]) -> Option<Fact> {
        if descent.shape == Shape::LINEAR {
            return self.amortised(descent);
        }
        let graph = self.graph;
        let mut weights = Vec::new();
        for (id, edge) in graph.system.edges.iter_enumerated() {
            if descent.forms.contains_key(&edge.to) && !cycle.contains(&id) {
                self.counts.level_of(id)?;
                let forms = &descent.after(graph, id)[..descent.shape.bounding_components()];
                let starts = forms
                    .iter()
                    .map(|form| self.sizes_for(id).bound(graph, id, form));
                let start = sizes::largest(graph, starts.collect::<Option<Vec<_>>>()?)?;
                weights.push((id, descent.shape.steps(&start)));
            }
        }
        self.explained(descent, descent.strict_edges(graph, cycle)?, &weights)
    }

    fn explained(
        &self,
        descent: &Descent,
        edges: Vec<EdgeId>,
        weights: &[(EdgeId, Formula)],
    ) -> Option<Fact> {
        let new = edges
            .iter()
            .find(|&&edge| self.counts.level_of(edge).is_none())?;
        let bound = self.counts.total(self.graph, weights)?.floor();
        let mut reason = descent.explained_at(self.graph, self.graph.system.edges[*new].from);
        reason.text += "; with all that starts or raises it, that allows {} steps";
        reason.formulas.push(bound.clone());
        Some(Fact::new(edges, bound, Some(reason)))
    }
}
