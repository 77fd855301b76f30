//! The work on one nest: first as it stands, then under one plan of refinements after another.

use super::context::Context;
use super::counts::Counter;
use super::entry::one_entry;
use super::graph::Graph;
use super::refine::Refinement::{self, *};
use super::sizes;
use super::system::{Edge, EdgeId, NodeId, System};
use super::{Known, LAST_LEVEL, LoopProof, Step, beats, invariants, level, termination};
use crate::formula::Formula;
use index_vec::IndexVec;
use looprank_cfg::transition_system::{LocationId, TransitionSystem};
use looprank_linear::Budget;

/// Each plan starts from the nest as it stands, and tries a proof after every refinement.
const PLANS: &[&[Refinement]] = &[
    &[Monomials, Signs, Direction],
    &[Tests, NextEdge],
    &[NextEdge, NextEdge],
    &[Direction, Direction, Direction],
    &[Square, Direction, NextEdge],
    &[LastEdge, Direction],
    &[Signs, NextEdge],
    &[Monomials, Square, Direction],
];

/// The work that one plan is worth while a loop has no proof that it ends.
const PLAN: u64 = 5_000_000;

/// Adds what it proves to `proofs`. Returns the nest as it stands with its invariants, and the form
/// of it that has the best counts, with its sizes.
pub fn solve(
    mut system: System,
    headers: &[LocationId],
    known: &IndexVec<LocationId, Known>,
    proofs: &mut IndexVec<LocationId, LoopProof>,
    context: &Context,
    budget: &Budget,
) -> (System, System) {
    budget.with_share(PLAN.min(budget.remaining() / 3), |share| {
        invariants::strengthen(&mut system, context, share);
    });
    for node in system.inside().map(|node| &system.nodes[node]) {
        proofs[node.origin].invariant = node.invariant.constraints().into();
    }
    let mut nest = Nest {
        context,
        headers,
        known,
        proofs,
        finished: system.clone(),
        finished_score: None,
        gains: 0,
    };
    nest.follow_plans(&system, budget);
    (system, nest.finished)
}

struct Nest<'a> {
    context: &'a Context<'a>,
    headers: &'a [LocationId],
    known: &'a IndexVec<LocationId, Known>,
    proofs: &'a mut IndexVec<LocationId, LoopProof>,
    /// The form of the nest with the best counts, and its sizes: later nests start from it.
    finished: System,
    finished_score: Option<u32>,
    /// How many results have been kept.
    gains: usize,
}

/// The cycles that an attempt did worst on: all that they lie in, and then they alone.
type Trouble = [Vec<EdgeId>; 2];

impl Nest<'_> {
    fn follow_plans(&mut self, system: &System, budget: &Budget) {
        let context = self.context;
        let first = budget.with_share(3 * PLAN, |share| self.attempt(system, &[], share));
        let Some(trouble) = first else {
            return;
        };
        let stutters = trouble[1]
            .iter()
            .any(|&edge| system.may_stutter(edge, budget));
        for plan in PLANS {
            // The less there is to gain, the less a plan may cost.
            let worth = match self.worst_level() {
                None if stutters => PLAN / 6,
                None => PLAN,
                Some(0) => return,
                Some(1) => PLAN / 30,
                Some(2) => PLAN / 3,
                Some(_) => PLAN / 2,
            };
            let worth = if plan[0] == Monomials {
                4 * worth
            } else {
                worth
            };
            let share = worth.min(budget.remaining() / 3);
            let (checked, gains) = (context.certificates.borrow().len(), self.gains);
            budget.with_share(share, |share| self.follow(plan, system, &trouble, share));
            if self.gains == gains {
                context.certificates.borrow_mut().truncate(checked);
            }
        }
    }

    fn follow(&mut self, plan: &[Refinement], system: &System, trouble: &Trouble, budget: &Budget) {
        let (mut system, mut trouble) = (system.clone(), trouble.clone());
        let mut applied = Vec::new();
        let before = self.worst_level();
        for &refinement in plan {
            let apply =
                |cycles: &Vec<EdgeId>| refinement.apply(&system, cycles, self.context, budget);
            let choices = if trouble[0] == trouble[1] { 1 } else { 2 };
            let Some(refined) = trouble.iter().take(choices).find_map(apply) else {
                if applied.is_empty() {
                    return;
                }
                continue;
            };
            system = refined;
            applied.push(refinement);
            invariants::strengthen(&mut system, self.context, budget);
            let Some(left) = self.attempt(&system, &applied, budget) else {
                return;
            };
            if self.worst_level() != before && self.worst_level().is_some_and(|level| level <= 1) {
                return;
            }
            trouble = left;
        }
    }

    fn terminates(&self, header: LocationId) -> bool {
        self.proofs[header].terminates || self.known[header].terminates
    }

    fn per_call(&self, header: LocationId) -> Option<&Formula> {
        let known = self.known[header].per_call.as_ref();
        self.proofs[header].per_call.as_ref().or(known)
    }

    fn open_loops(&self) -> impl Iterator<Item = LocationId> {
        let headers = self.headers.iter().copied();
        headers.filter(|&header| !self.known[header].skip)
    }

    /// Whether the loop, and each one around it, is known to end.
    fn may_be_bounded(&self, header: LocationId) -> bool {
        let mut around = self
            .headers
            .iter()
            .filter(|&&outer| self.context.is_within(header, outer));
        around.all(|&outer| self.terminates(outer))
    }

    /// `None` while a loop may still be shown to end.
    fn worst_level(&self) -> Option<u32> {
        self.open_loops().try_fold(0, |worst: u32, header| {
            self.terminates(header).then_some(())?;
            let own = self.per_call(header).map_or(LAST_LEVEL + 1, level);
            Some(if self.may_be_bounded(header) {
                worst.max(own)
            } else {
                worst
            })
        })
    }

    /// Proves what it can of one form of the nest. `None` if the budget has ended.
    fn attempt(
        &mut self,
        system: &System,
        applied: &[Refinement],
        budget: &Budget,
    ) -> Option<Trouble> {
        let graph = Graph::new(system, self.context, budget)?;
        for (
            id,
            Edge {
                from, to, update, ..
            },
        ) in system.edges.iter_enumerated()
        {
            let premise = graph.given[id].constraints.constraints();
            log::trace!("edge {id:?}: {from:?} -> {to:?} if {premise:?} do {update:?}");
        }
        let mut stuck = self.prove_termination(&graph, applied);
        let hopeless = system.edges.indices().filter(|&edge| {
            let mut visits = system.edges[edge].visits.iter();
            visits.any(|&(header, _)| !self.may_be_bounded(header))
        });
        let known = self
            .headers
            .iter()
            .filter_map(|&h| Some((h, self.per_call(h)?.clone())));
        let known: Vec<_> = known.collect();
        let mut counter = Counter::run(&graph, &known, hopeless.collect());
        self.record_counts(&graph, &mut counter, applied);
        let levels = system
            .edges
            .indices()
            .map(|e| counter.counts.level_of(e).unwrap_or(LAST_LEVEL + 1));
        let worst = levels.max().unwrap_or(0);
        log::debug!(
            "{applied:?}: {} edges, {} stuck, level {worst}, {} work left",
            system.edges.len(),
            stuck.len(),
            budget.remaining()
        );
        if stuck.is_empty() {
            stuck = system
                .cycles(&counter.counts.above(worst.saturating_sub(1)))
                .concat();
        }
        let all: Vec<EdgeId> = system.edges.indices().collect();
        let mut around = system.cycles(&all);
        around.retain(|cycle| cycle.iter().any(|edge| stuck.contains(edge)));
        let mut trouble = [around.concat(), stuck];
        for edges in &mut trouble {
            edges.sort_unstable();
            edges.dedup();
        }
        (!budget.is_spent()).then_some(trouble)
    }

    /// Returns the cycles on which it failed.
    fn prove_termination(&mut self, graph: &Graph, applied: &[Refinement]) -> Vec<EdgeId> {
        let mut stuck = Vec::new();
        let open: Vec<_> = self.open_loops().filter(|&h| !self.terminates(h)).collect();
        for header in open {
            match termination::prove(graph, header) {
                Ok(mut found) => {
                    if applied.iter().any(|r| ![Monomials, Square].contains(r)) {
                        found.ranking.class = "piecewise";
                    }
                    let proof = &mut self.proofs[header];
                    proof.terminates = true;
                    self.gains += 1;
                    proof.ranking = Some(found.ranking).filter(|r| !r.components.is_empty());
                    if found.steps.is_empty() {
                        found.steps.push(Step::new("No path can repeat", []));
                    }
                    proof.steps = described(applied).chain(found.steps).collect();
                }
                Err(cycle) => stuck.extend(cycle),
            }
        }
        stuck
    }

    fn record_counts(&mut self, graph: &Graph, counter: &mut Counter, applied: &[Refinement]) {
        let mut score = 0;
        for &header in self.headers {
            let Some(bound) = counter.counts.iterations(graph, header) else {
                score += 2 * LAST_LEVEL;
                continue;
            };
            score += level(&bound);
            if self
                .per_call(header)
                .is_none_or(|known| beats(&bound, known))
            {
                let reasons = counter.counts.reasons(graph, header);
                let proof = &mut self.proofs[header];
                proof.per_call = Some(bound);
                self.gains += 1;
                for step in described(applied).chain(reasons) {
                    if !proof.steps.contains(&step) {
                        proof.steps.push(step);
                    }
                }
            }
        }
        if self.finished_score.is_some_and(|best| best <= score) {
            return;
        }
        self.finished_score = Some(score);
        self.gains += 1;
        let system = graph.system;
        let goes_on = |edge: &Edge| {
            let to = &system.nodes[edge.to];
            !to.inside && to.origin != TransitionSystem::EXIT
        };
        // An entry of an inner loop is one piece of a run only while edges are not composed.
        let inner = self.headers.iter().copied().filter(|&header| {
            let known = self.known[header].per_entry.as_ref();
            self.context.source.locations[header].parent.is_some()
                && !self.known[header].skip
                && !applied.contains(&Square)
                && self.terminates(header)
                && known.is_none_or(|known| level(known) > 1)
        });
        let inner: Vec<LocationId> = inner.collect();
        if inner.is_empty() && !system.edges.iter().any(goes_on) {
            self.finished = system.clone();
            return;
        }
        self.finished = with_sizes(system, &counter.sizes().known);
        for header in inner {
            let entry = one_entry(&self.finished, header, self.context);
            let bound = Graph::new(&entry, self.context, graph.budget).and_then(|graph| {
                Counter::run(&graph, &[], Vec::new())
                    .counts
                    .iterations(&graph, header)
            });
            let known = self.known[header].per_entry.as_ref();
            let known = self.proofs[header].per_entry.as_ref().or(known);
            if let Some(bound) = bound.filter(|bound| known.is_none_or(|known| beats(bound, known)))
            {
                self.proofs[header].per_entry = Some(bound);
            }
        }
    }
}

fn described(applied: &[Refinement]) -> impl Iterator<Item = Step> {
    applied
        .iter()
        .map(|refinement| Step::new(refinement.description(), []))
}

fn with_sizes(system: &System, sizes: &IndexVec<NodeId, sizes::Known>) -> System {
    let mut system = system.clone();
    for (node, sizes) in system.nodes.iter_mut().zip(sizes) {
        node.sizes = sizes.clone();
    }
    system
}
