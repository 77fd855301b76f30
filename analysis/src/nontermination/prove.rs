//! From a run that stays in the loop for a while to a set of states that it never leaves.

use super::choices::Plan;
use super::closure::{Closure, Shape};
use super::nest::Nest;
use super::run::Trace;
use super::scope::Scope;
use super::templates::{multiples, templates};
use looprank_linear::{Budget, Point, Rational};
use looprank_ranking::proof::recurrence::Region;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

/// A longer cycle of states is not unrolled.
const LONGEST_PERIOD: usize = 64;
const SIMPLIFYING_WORK: u64 = 1_000_000;

/// Regions that no transition of the nest leaves. The first has the point.
pub(super) struct Recurrence {
    pub nest: Nest,
    pub regions: Vec<Region>,
    pub point: Point,
    /// The same before it was made simple: closer to the states of the run.
    pub narrow: Vec<Region>,
}

/// One way to search.
#[derive(Clone, Copy)]
struct Method {
    /// The pass of the run to start from.
    pass: usize,
    copies: usize,
    is_tight: bool,
    is_split: bool,
}

pub(super) fn from_run(
    scope: &Scope,
    nest: &Nest,
    plan: &Plan,
    trace: &Trace,
    budget: &Budget,
) -> Option<Recurrence> {
    // The paths assume that no hazard strikes, so only a run that repeats has shown that.
    let varies =
        |hazard| scope.cfg.is_inside(hazard, scope.target) || !trace.is_nonzero(scope.cfg, hazard);
    if trace.period.is_none()
        && scope
            .blocks()
            .flat_map(|block| scope.hazards(block))
            .any(varies)
    {
        return None;
    }
    let turns = plan.turns.len();
    let last = Method {
        pass: trace.last_pass()?,
        copies: turns,
        is_tight: true,
        is_split: false,
    };
    let unrolled = trace
        .period
        .filter(|&period| period <= LONGEST_PERIOD)
        .unwrap_or(2 * turns);
    let strong = [
        last,
        Method {
            is_split: true,
            ..last
        },
        Method {
            copies: unrolled,
            is_split: nest.loops.len() > 1,
            ..last
        },
    ];
    let search = |method: Method, is_final: bool, budget: &Budget| {
        let prover = Prover {
            scope,
            trace,
            method,
        };
        prover.search(
            nest.following(scope, plan, method.pass, method.copies),
            is_final,
            budget,
        )
    };
    let (method, narrow) = strong.into_iter().find_map(|method| {
        let share = budget.remaining() / 2;
        Some((
            method,
            budget.with_share(share, |share| search(method, false, share))?,
        ))
    })?;

    // Now that the verdict is known, work goes only into saying it well.
    let budget = &Budget::new(SIMPLIFYING_WORK);
    let loose = |method: Method, pass: usize| Method {
        pass,
        is_tight: false,
        ..method
    };
    let plain = [
        loose(last, 0),
        loose(last, last.pass.min(1)),
        loose(last, last.pass),
        loose(method, last.pass),
        Method { pass: 0, ..method },
        method,
    ];
    Some(
        match plain
            .into_iter()
            .find_map(|method| search(method, true, budget))
        {
            Some(simple) => Recurrence {
                narrow: narrow.regions,
                ..simple
            },
            None => narrow,
        },
    )
}

struct Prover<'a> {
    scope: &'a Scope<'a>,
    trace: &'a Trace,
    method: Method,
}

impl Prover<'_> {
    fn search(&self, nest: Nest, is_final: bool, budget: &Budget) -> Option<Recurrence> {
        budget
            .spend(200 + 50 * nest.transitions.len() as u64)
            .ok()?;
        let closure = Closure {
            nest: &nest,
            templates: &templates(&nest, self.scope.limits.directions),
            multiples: &multiples(self.trace),
            is_tight: self.method.is_tight,
            is_split: self.method.is_split,
            spare: self.scope.cfg.numbers.spare_var(0),
            budget,
        };
        let point = self.trace.point(self.method.pass);
        let mut shapes = self.close(&closure, vec![closure.around(&point)])?;
        if is_final {
            for index in (0..closure.multiples.len()).rev() {
                self.try_without(&closure, &mut shapes, |shape| {
                    std::mem::take(&mut shape.multiples[index])
                });
            }
            for index in (0..closure.templates.len()).rev() {
                self.try_without(&closure, &mut shapes, |shape| {
                    shape.limits[index].take().is_some()
                });
            }
            for (index, template) in closure.templates.iter().enumerate() {
                self.try_without(&closure, &mut shapes, |shape| {
                    let limit = shape.limits[index].as_mut().map(|limit| &mut limit.0);
                    limit.is_some_and(|limit| {
                        let lower = template.threshold_below(&(&*limit - Rational::ONE));
                        lower.map(|lower| *limit = lower).is_some()
                    })
                });
            }
        }
        let regions: Vec<Region> = shapes.iter().map(|shape| closure.region(shape)).collect();
        Some(Recurrence {
            nest,
            narrow: regions.clone(),
            regions,
            point,
        })
    }

    /// Keeps the shapes as they are unless they can do without what `remove` takes from each.
    fn try_without(
        &self,
        closure: &Closure,
        shapes: &mut Vec<Shape>,
        remove: impl Fn(&mut Shape) -> bool,
    ) {
        let mut wider = shapes.clone();
        for shape in &mut wider {
            if remove(shape) {
                shape.moves = None;
            }
        }
        if let Some(wider) = self.close(closure, wider) {
            *shapes = wider;
        }
    }

    fn close(&self, closure: &Closure, shapes: Vec<Shape>) -> Option<Vec<Shape>> {
        let shapes = closure.close(shapes)?;
        let regions: Vec<Region> = shapes.iter().map(|shape| closure.region(shape)).collect();
        (!closure.budget.is_spent() && self.keeps_iterating(closure.nest, &regions))
            .then_some(shapes)
    }

    /// A run that stays in an inner loop is not this loop's fault. So each inner loop must be
    /// known to end, or have no cycle of regions.
    fn keeps_iterating(&self, nest: &Nest, regions: &[Region]) -> bool {
        let cfg = self.scope.cfg;
        let loop_of = |region: usize| nest.loops[regions[region].location];
        let edges = regions.iter().enumerate().flat_map(|(from, region)| {
            region
                .moves
                .iter()
                .filter_map(move |the_move| Some((from, the_move.target?)))
        });
        let mut doubtful = nest.loops.clone();
        doubtful.retain(|&id| id != self.scope.target && !(self.scope.search.loop_ends)(id));
        doubtful.sort_unstable();
        doubtful.dedup();
        doubtful.into_iter().all(|id| {
            let is_inside = |region| cfg.forest.contains(id, cfg.loop_at(loop_of(region)).header);
            let graph: DiGraphMap<usize, ()> = edges
                .clone()
                .filter(|&(from, to)| is_inside(from) && is_inside(to))
                .collect();
            kosaraju_scc(&graph).iter().all(|component| {
                let is_cycle =
                    component.len() > 1 || graph.contains_edge(component[0], component[0]);
                !is_cycle || component.iter().all(|&region| loop_of(region) != id)
            })
        })
    }
}
