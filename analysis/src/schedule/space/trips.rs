//! Loops whose number of iterations is settled before they start.

use super::Space;
use looprank_cfg::LoopId;
use looprank_cfg::program::BlockId;
use looprank_linear::{Affine, Constraint, Rational};
use std::rc::Rc;

/// The loop goes on for as long as all its guards hold.
pub struct Trip {
    pub guards: Vec<Guard>,
}

/// `start - pace*counter >= 0`, tested in each iteration.
pub struct Guard {
    pub block: BlockId,
    pub start: Affine,
    /// Not negative, if it is a constant.
    pub pace: Affine,
}

impl Guard {
    /// The last value of the counter that passes the test, where that is a polynomial.
    pub fn last(&self) -> Option<&Affine> {
        self.pace
            .as_constant()
            .is_some_and(Rational::is_one)
            .then_some(&self.start)
    }
}

impl Space<'_> {
    pub fn trip(&mut self, id: LoopId) -> Option<Rc<Trip>> {
        if !self.trips.contains_key(&id) {
            let trip = self.find_trip(id);
            self.trips.insert(id, trip.map(Rc::new));
        }
        self.trips[&id].clone()
    }

    fn find_trip(&mut self, id: LoopId) -> Option<Trip> {
        let cfg = self.cfg;
        let mut guards = Vec::new();
        for &block in &cfg.loop_at(id).exiting {
            (self.loop_tested_by(block) == Some(id)).then_some(())?;
            let &stay = cfg.flow.successors[block]
                .iter()
                .find(|&&to| cfg.forest.contains(id, to))?;
            let edge = self
                .edge(block, stay)
                .filter(|edge| !edge.has_gap && edge.nonzero.is_empty())?;
            for constraint in edge.constraints.iter().flat_map(Constraint::inequalities) {
                let (start, slope) = self.as_line(&constraint.form, id)?;
                (!slope.as_constant().is_some_and(Rational::is_positive)).then_some(())?;
                guards.push(Guard {
                    block,
                    start,
                    pace: -slope,
                });
            }
        }
        guards
            .iter()
            .any(|guard| !guard.pace.is_zero())
            .then_some(Trip { guards })
    }

    /// What the tests of earlier iterations say at a block that precedes them, and whether that
    /// is all that it takes for each loop around the block to come this far.
    pub fn earlier_tests(&mut self, block: BlockId) -> (Vec<Constraint>, bool) {
        let (mut constraints, mut is_complete) = (Vec::new(), true);
        for id in self.loops_around(block) {
            let Some(trip) = self.trip(id) else {
                is_complete = false;
                continue;
            };
            let flow = &self.cfg.flow;
            for guard in trip
                .guards
                .iter()
                .filter(|guard| guard.block == block || !flow.dominates(guard.block, block))
            {
                let before_first = &guard.start + &guard.pace;
                let preheader = self.cfg.loop_at(id).preheader;
                match guard.pace.as_constant() {
                    Some(pace)
                        if self.proves(
                            preheader,
                            &[Constraint::non_negative(before_first.clone())],
                        ) =>
                    {
                        is_complete &= self.symbols.is_exact(&before_first, self.id);
                        constraints.push(Constraint::non_negative(
                            before_first - Affine::var(self.counter(id)).scaled(pace),
                        ));
                    }
                    _ => is_complete = false,
                }
            }
        }
        (constraints, is_complete)
    }
}
