//! The queries of a [`Simplex`], and the pivoting rules that answer them.

use super::{Multipliers, Optimum, Place, Point, Side, Simplex, Status};
use crate::{Affine, Budget, Constraint, Exhausted, Rational};

/// Where pushing an objective ended.
enum Stop {
    Optimal,
    /// Moving this column towards this side improves the objective without end.
    Unbounded(usize, Side),
    /// The objective went past the value that was asked about.
    Passed,
}

/// The least value of an objective, with the evidence for it.
#[derive(Clone, Debug)]
pub enum Minimum {
    /// The sum of these multiples of the constraints' forms is a negative constant.
    Infeasible(Multipliers),
    /// The objective falls along this ray of the polyhedron.
    Unbounded(Point),
    /// The objective is this value plus the sum of these multiples of the constraints' forms.
    Finite(Rational, Multipliers),
}

impl Simplex {
    pub fn is_feasible(&mut self) -> bool {
        self.repair(u64::MAX) == Ok(true)
    }

    pub fn maximize(&mut self, objective: &Affine) -> Optimum {
        self.optimum(objective, Side::Upper, u64::MAX)
            .expect("there is no limit")
    }

    pub fn minimize(&mut self, objective: &Affine) -> Optimum {
        self.optimum(objective, Side::Lower, u64::MAX)
            .expect("there is no limit")
    }

    /// Whether every rational solution satisfies `constraint`.
    pub fn implies(&mut self, constraint: &Constraint) -> bool {
        self.entails(constraint, u64::MAX) == Ok(true)
    }

    /// [`is_feasible`](Self::is_feasible), charged to `budget` and given up when that ends.
    pub fn is_feasible_within(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        self.charged(budget, Simplex::repair)
    }

    /// [`maximize`](Self::maximize), charged to `budget` and given up when that ends.
    pub fn maximize_within(
        &mut self,
        objective: &Affine,
        budget: &Budget,
    ) -> Result<Optimum, Exhausted> {
        self.charged(budget, |simplex, limit| {
            simplex.optimum(objective, Side::Upper, limit)
        })
    }

    /// [`minimize`](Self::minimize), charged to `budget` and given up when that ends.
    pub fn minimize_within(
        &mut self,
        objective: &Affine,
        budget: &Budget,
    ) -> Result<Optimum, Exhausted> {
        self.charged(budget, |simplex, limit| {
            simplex.optimum(objective, Side::Lower, limit)
        })
    }

    /// [`implies`](Self::implies), charged to `budget` and given up when that ends.
    pub fn implies_within(
        &mut self,
        constraint: &Constraint,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        self.charged(budget, |simplex, limit| simplex.entails(constraint, limit))
    }

    /// Minimises `objective` and says why the answer is right. A constraint is known by how many were added
    /// before it, and its multiplier is negative only if it is an equality.
    pub fn explain_minimum(
        &mut self,
        objective: &Affine,
        budget: &Budget,
    ) -> Result<Minimum, Exhausted> {
        self.charged(budget, |simplex, limit| {
            simplex.repair(limit)?;
            if let Status::Infeasible(conflict) = &simplex.status {
                return Ok(Minimum::Infeasible(conflict.clone()));
            }
            simplex.with_objective(objective, |simplex, row| {
                Ok(match simplex.push(row, Side::Lower, None, limit)? {
                    Stop::Unbounded(column, side) => Minimum::Unbounded(simplex.ray(column, side)),
                    _ => Minimum::Finite(
                        simplex.evaluate(objective),
                        simplex.blockers(row, Side::Lower),
                    ),
                })
            })
        })
    }

    /// Removes `constraint`, which was added as number `index`, if the others imply it. The constraints must be
    /// feasible, no two may be parallel and face the same way, and earlier checkpoints become invalid.
    pub(crate) fn drop_if_implied(
        &mut self,
        index: usize,
        constraint: &Constraint,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        self.charged(budget, |simplex, limit| {
            simplex.repair(limit)?;
            let mut lifted = Vec::new();
            for (position, unknown) in simplex.unknowns.iter_mut().enumerate() {
                for side in [Side::Lower, Side::Upper] {
                    let bound =
                        unknown.bounds[side as usize].take_if(|bound| bound.constraint == index);
                    lifted.extend(bound.map(|bound| (position, side, bound)));
                }
            }
            let implied = simplex.entails(constraint, limit);
            if implied != Ok(true) {
                for (unknown, side, bound) in lifted {
                    simplex.restrict(unknown, side, bound);
                }
            }
            implied
        })
    }

    /// Runs a query that stops at a given total of work. Constraints added since the last charge are paid for too.
    fn charged<T>(
        &mut self,
        budget: &Budget,
        query: impl FnOnce(&mut Simplex, u64) -> Result<T, Exhausted>,
    ) -> Result<T, Exhausted> {
        self.work += 1;
        budget.spend(self.work - std::mem::replace(&mut self.paid, self.work))?;
        let result = query(self, self.work.saturating_add(budget.remaining()));
        budget.spend(self.work - std::mem::replace(&mut self.paid, self.work))?;
        result
    }

    fn optimum(
        &mut self,
        objective: &Affine,
        side: Side,
        limit: u64,
    ) -> Result<Optimum, Exhausted> {
        if !self.repair(limit)? {
            return Ok(Optimum::Infeasible);
        }
        if objective.vars().any(|var| self.find(var).is_err()) {
            return Ok(Optimum::Unbounded);
        }
        Ok(
            match self.with_objective(objective, |simplex, row| {
                simplex.push(row, side, None, limit)
            })? {
                Stop::Optimal => Optimum::Finite(self.evaluate(objective)),
                _ => Optimum::Unbounded,
            },
        )
    }

    fn entails(&mut self, constraint: &Constraint, limit: u64) -> Result<bool, Exhausted> {
        if !self.repair(limit)? {
            return Ok(true);
        }
        self.work += constraint.form.terms().len() as u64;
        if constraint.vars().any(|var| self.find(var).is_err())
            || !constraint.holds_at(|var| self.value(var))
        {
            return Ok(false);
        }
        let edge = -constraint.form.constant_term();
        self.with_objective(&constraint.form, |simplex, row| {
            let mut stays = |side| {
                Ok(matches!(
                    simplex.push(row, side, Some(&edge), limit)?,
                    Stop::Optimal
                ))
            };
            Ok(stays(Side::Lower)? && (!constraint.is_equality() || stays(Side::Upper)?))
        })
    }

    /// Runs `query` with the linear part of `objective` as a row. Having no bounds, it stays in that row.
    fn with_objective<T>(
        &mut self,
        objective: &Affine,
        query: impl FnOnce(&mut Simplex, usize) -> T,
    ) -> T {
        let checkpoint = self.checkpoint();
        self.push_slack(objective.terms());
        let result = query(self, self.rows.len() - 1);
        self.rollback(checkpoint);
        result
    }

    /// A column that can move `row` towards `side`, and the way it must go. Under Bland's rule it is the oldest.
    fn entering(&self, row: usize, side: Side, bland: bool) -> Option<(usize, Side)> {
        let mut best: Option<(usize, Side)> = None;
        for (column, factor) in self.tableau.entries(row) {
            let direction = side.through(factor);
            let unknown = &self.unknowns[self.columns[column]];
            if !unknown.can_move(direction) {
                continue;
            }
            // An unknown without bounds never leaves its row again, so this pivot is never undone.
            if !bland && unknown.bounds.iter().all(Option::is_none) {
                return Some((column, direction));
            }
            let better = |(other, _): (usize, Side)| match bland {
                true => self.columns[column] < self.columns[other],
                false => factor.abs() > self.tableau.at(row, other).abs(),
            };
            if best.is_none_or(better) {
                best = Some((column, direction));
            }
        }
        best
    }

    fn greedy_pivots(&self) -> usize {
        8 + self.unknowns.len()
    }

    /// Pivots until every row is within its bounds, or one provably cannot be.
    fn repair(&mut self, limit: u64) -> Result<bool, Exhausted> {
        let mut pivots = 0;
        while matches!(self.status, Status::Unchecked) {
            if self.work > limit {
                return Err(Exhausted);
            }
            self.work += self.rows.len() as u64;
            let violations = self.rows.iter().enumerate().filter_map(|(row, &unknown)| {
                self.unknowns[unknown]
                    .violated()
                    .map(|(side, bound)| (unknown, row, side, bound))
            });
            let Some((unknown, row, side, bound)) = violations.min_by_key(|violation| violation.0)
            else {
                self.status = Status::Feasible;
                break;
            };
            match self.entering(row, side.opposite(), pivots > self.greedy_pivots()) {
                Some((column, _)) => {
                    let gap = &bound.value - &self.unknowns[unknown].value;
                    self.shift(column, &(gap / self.tableau.at(row, column)));
                    self.pivot(row, column);
                    pivots += 1;
                }
                None => {
                    let mut conflict = self.blockers(row, side.opposite());
                    conflict.push(self.multiplier(bound, &side.inward()));
                    self.status = Status::Infeasible(conflict);
                }
            }
        }
        Ok(matches!(self.status, Status::Feasible))
    }

    /// Moves `row` as far towards `side` as the constraints allow, or until it is beyond `edge`.
    fn push(
        &mut self,
        row: usize,
        side: Side,
        edge: Option<&Rational>,
        limit: u64,
    ) -> Result<Stop, Exhausted> {
        let mut stalls = 0;
        loop {
            if edge.is_some_and(|edge| side.is_beyond(&self.unknowns[self.rows[row]].value, edge)) {
                return Ok(Stop::Passed);
            }
            if self.work > limit {
                return Err(Exhausted);
            }
            let Some((column, direction)) = self.entering(row, side, stalls > self.greedy_pivots())
            else {
                return Ok(Stop::Optimal);
            };
            let Some((step, blocker)) = self.longest_step(column, direction) else {
                return Ok(Stop::Unbounded(column, direction));
            };
            stalls = if step.is_zero() { stalls + 1 } else { 0 };
            self.shift(column, &step);
            if let Place::Row(leaving) = self.unknowns[blocker].place {
                self.pivot(leaving, column);
            }
        }
    }

    /// How far a column can go towards `direction`, and the oldest unknown that stops it there.
    fn longest_step(&mut self, column: usize, direction: Side) -> Option<(Rational, usize)> {
        self.work += self.rows.len() as u64;
        let rows = self
            .rows
            .iter()
            .enumerate()
            .map(|(row, &unknown)| (unknown, self.tableau.at(row, column)));
        let moved = rows
            .filter(|(_, factor)| !factor.is_zero())
            .chain([(self.columns[column], &Rational::ONE)]);
        let steps = moved.filter_map(|(index, factor)| {
            let unknown = &self.unknowns[index];
            let bound = unknown.bound(direction.through(factor))?;
            Some((((&bound.value - &unknown.value) / factor).abs(), index))
        });
        steps
            .min()
            .map(|(size, unknown)| (-size * direction.inward(), unknown))
    }

    /// For a row that cannot move towards `side`: its distance from there, as a sum of the columns' constraints.
    fn blockers(&self, row: usize, side: Side) -> Multipliers {
        let blocker = |(column, factor): (usize, &Rational)| {
            let bound = self.unknowns[self.columns[column]].bound(side.through(factor));
            self.multiplier(
                bound.expect("the column is at a bound"),
                &(factor * side.inward()),
            )
        };
        self.tableau.entries(row).map(blocker).collect()
    }

    /// How the variables change as a column moves one unit towards `side`.
    fn ray(&self, column: usize, side: Side) -> Point {
        let step = -side.inward();
        let rate = |unknown: usize| match self.unknowns[unknown].place {
            Place::Row(row) => self.tableau.at(row, column) * &step,
            Place::Column(other) if other == column => step.clone(),
            Place::Column(_) => Rational::ZERO,
        };
        let rates = self
            .variables
            .iter()
            .map(|&(var, unknown)| (var, rate(unknown)));
        rates.filter(|(_, rate)| !rate.is_zero()).collect()
    }
}
