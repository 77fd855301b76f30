//! Amortised counts (Sinn, Zuleger and Veith's Loopus). If an edge lowers a positive function,
//! it is taken at most as often as all other edges together raise that function.
//!
//! The search asks for a function whose rises are small enough for the level in hand: an edge that
//! is taken O(n^c) times may add O(n^(level - c)), and an uncounted edge nothing.

use super::{Counter, Fact};
use crate::deep::descent::{Descent, Search, Shape};
use crate::deep::system::EdgeId;
use crate::deep::{LAST_LEVEL, best, level};
use looprank_linear::{Rational, Template};
use std::collections::{BTreeMap, BTreeSet};

/// What a rise costs, against the size of the function itself.
const RISE_COST: u64 = 1 << 14;

/// A cycle, and for each edge into its nodes the level of the allowed rise and the number of
/// sizes that it may use.
pub type Question = (Vec<EdgeId>, Vec<(EdgeId, Option<(u32, usize)>)>);

impl Counter<'_> {
    pub(super) fn by_potential(&mut self, level: u32) -> Option<Fact> {
        // A counted edge either adds to the function or, from outside the cycle, sets it anew.
        let system = self.graph.system;
        let levels = system
            .edges
            .indices()
            .filter_map(|e| self.counts.level_of(e));
        let cuts = levels
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|l| self.counts.above(l));
        let mut seen = BTreeSet::new();
        let all: Vec<Vec<EdgeId>> = [system.edges.indices().collect()]
            .into_iter()
            .chain(cuts)
            .collect();
        let mut cycles = all.iter().flat_map(|edges| system.cycles(edges));
        cycles.find_map(|cycle| {
            seen.insert(cycle.clone())
                .then(|| self.on_cycle(cycle, level))?
        })
    }

    fn on_cycle(&mut self, cycle: Vec<EdgeId>, level: u32) -> Option<Fact> {
        let (graph, system) = (self.graph, self.graph.system);
        let wanted = self.worth_searching(&cycle);
        if wanted.is_empty() || graph.budget.spend(10 * system.edges.len() as u64).is_err() {
            return None;
        }
        let nodes = system.sources(&cycle);
        let arriving = system
            .edges
            .indices()
            .filter(|&e| nodes.contains(&system.edges[e].to));
        let allowed: Vec<_> = arriving.map(|e| (e, self.allowed_rise(e, level))).collect();
        if !self
            .failed_potentials
            .insert((cycle.clone(), allowed.clone()))
        {
            return None;
        }
        let mut search = Search::new(graph, &nodes, Shape::LINEAR);
        for (edge, allowed) in allowed {
            let mut slack = Template::default();
            if let (Some((most, _)), Some(count)) = (allowed, self.counts.level_of(edge)) {
                let cost = RISE_COST << (3 * count.min(4));
                slack = self
                    .sizes
                    .allowance(graph, &mut search.farkas, edge, most, cost);
            }
            slack.add_scaled(&search.after(edge)[0], &-Rational::ONE);
            if cycle.contains(&edge) {
                slack.add_scaled(&search.before(edge)[0], &Rational::ONE);
            }
            search.require(edge, &slack);
        }
        // One function for all paths of a loop gives a lower bound than one for each.
        let mut by_loop: BTreeMap<_, Vec<EdgeId>> = BTreeMap::new();
        for &edge in &wanted {
            by_loop
                .entry(system.edges[edge].visits.first())
                .or_default()
                .push(edge);
        }
        let groups = by_loop
            .values()
            .map(Vec::as_slice)
            .filter(|group| group.len() > 1);
        for edges in groups.chain(wanted.chunks(1)) {
            let mark = search.farkas.mark();
            match search
                .solve(edges)
                .and_then(|descent| self.amortised(&descent))
            {
                Some(fact) if fact.level <= level => return Some(fact),
                later => self.waiting.extend(later),
            }
            search.farkas.rollback(mark);
        }
        None
    }

    /// The level is lowered to the highest that any size has, so equal questions look equal.
    fn allowed_rise(&mut self, edge: EdgeId, wanted: u32) -> Option<(u32, usize)> {
        let spare = wanted.checked_sub(self.counts.level_of(edge)?)?;
        let most = if wanted == LAST_LEVEL { wanted } else { spare };
        let graph = self.graph;
        let sizes = if most == 0 {
            &mut self.sizes
        } else {
            self.sizes_for(edge)
        };
        let levels = sizes
            .on_edge(graph, edge)
            .values()
            .map(level)
            .filter(|&l| l <= most);
        Some(levels.fold((most.min(1), 0), |(highest, count), l| {
            (highest.max(l), count + 1)
        }))
    }

    /// The potential is `max(0, f)` on the function's nodes, and 0 elsewhere. An edge raises it by
    /// at most the new value of `f`, and also by at most the change of `f`.
    pub(super) fn amortised(&mut self, descent: &Descent) -> Option<Fact> {
        let graph = self.graph;
        let (mut strict, mut rises) = (Vec::new(), Vec::new());
        for (id, edge) in graph.system.edges.iter_enumerated() {
            if descent.holds(graph, id, true) {
                strict.push(id);
                continue;
            }
            let after = descent.after(graph, id).remove(0);
            let change = descent
                .forms
                .get(&edge.from)
                .map(|before| &after - &before[0]);
            let forms = || change.iter().chain([&after]);
            if after.is_zero() || forms().any(|form| graph.proves(id, &[-form])) {
                continue;
            }
            self.counts.level_of(id)?;
            let steady = change
                .iter()
                .filter_map(|form| self.sizes.bound(graph, id, form));
            let rise = match steady.filter(|rise| level(rise) == 0).last() {
                Some(constant) => constant,
                None => best(forms().filter_map(|form| self.sizes_for(id).bound(graph, id, form)))?,
            };
            rises.push((id, rise));
        }
        self.explained(descent, strict, &rises)
    }
}
