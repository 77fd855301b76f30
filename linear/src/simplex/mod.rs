//! An exact, incremental simplex.

mod search;
mod tableau;
mod unknown;

use std::collections::BTreeMap;

use crate::{Affine, Constraint, Rational, Var};
pub use search::Minimum;
use tableau::Tableau;
use unknown::{Bound, Place, Side, Unknown};

/// A value for each variable. One that is absent is zero.
pub type Point = BTreeMap<Var, Rational>;

/// The best value of an objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    Infeasible,
    Unbounded,
    Finite(Rational),
}

impl Optimum {
    pub fn finite(self) -> Option<Rational> {
        match self {
            Optimum::Finite(value) => Some(value),
            _ => None,
        }
    }
}

/// A conjunction of constraints over free rational variables, which answers feasibility and optimisation queries.
///
/// This is the general simplex with bounds that SMT solvers use. Each *unknown* is a variable, or a slack that
/// stands for the linear part of a constraint, and a constraint is only a bound on an unknown. The tableau gives
/// each *row* unknown as a linear combination of the *column* unknowns. So `x >= 1, x + y <= 4` is
///
/// ```text
///       x  y
///    s  1  1      with x >= 1 and s <= 4.
/// ```
///
/// Every unknown has a current value. The values always satisfy the tableau, and those of the columns their
/// bounds. A query pivots until the rows are within their bounds too, starting from where the last one ended, so
/// adding a constraint and asking again is cheap. After a few greedy pivots Bland's rule takes over, so each query ends.
#[derive(Clone, Debug, Default)]
pub struct Simplex {
    tableau: Tableau,
    unknowns: Vec<Unknown>,
    /// The unknown of each row and of each column.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// The unknown of each variable, sorted by variable.
    variables: Vec<(Var, usize)>,
    /// Constraint `i` has the form `scales[i] * (unknown - bound)`.
    scales: Vec<Rational>,
    /// The bounds that were overwritten, for `rollback`.
    trail: Vec<(usize, Side, Option<Bound>)>,
    status: Status,
    work: u64,
    /// How much of `work` has been charged to budgets.
    paid: u64,
}

/// Factors for constraints, each known by how many were added before it.
type Multipliers = Vec<(usize, Rational)>;

#[derive(Clone, Debug, Default)]
enum Status {
    #[default]
    Feasible,
    Unchecked,
    /// With a combination of the constraints that is a negative constant.
    Infeasible(Multipliers),
}

/// A state of a [`Simplex`] to return to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    unknowns: usize,
    constraints: usize,
    trail: usize,
    infeasible: bool,
}

impl Simplex {
    pub fn new() -> Simplex {
        Simplex::default()
    }

    pub fn from_constraints<C: std::borrow::Borrow<Constraint>>(
        constraints: impl IntoIterator<Item = C>,
    ) -> Simplex {
        let mut simplex = Simplex::new();
        for constraint in constraints {
            simplex.add(constraint.borrow());
        }
        simplex
    }

    /// All the work done so far, in the units of a [`Budget`](crate::Budget). It never decreases.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn constraint_count(&self) -> usize {
        self.scales.len()
    }

    /// Adds `var <= 0` unless that is its upper bound already, and says whether it did.
    pub(crate) fn cap_at_zero(&mut self, var: Var) -> bool {
        let unknown = self.unknown_of(var);
        let is_new = self.unknowns[unknown]
            .bound(Side::Upper)
            .is_none_or(|bound| !bound.value.is_zero());
        if is_new {
            self.add(&Constraint::non_negative(-Affine::var(var)));
        }
        is_new
    }

    pub fn add(&mut self, constraint: &Constraint) {
        let index = self.scales.len();
        if self.scales.capacity() == 0 {
            self.reserve_for_a_small_system();
        }
        let constant = constraint.form.constant_term();
        self.work += 4;
        if matches!(self.status, Status::Infeasible(_)) || constraint.truth() == Some(true) {
            return self.scales.push(Rational::ONE);
        }
        let (unknown, scale) = match constraint.form.terms() {
            [] => {
                self.status = Status::Infeasible(vec![(index, -constant.reciprocal())]);
                return self.scales.push(Rational::ONE);
            }
            [(var, factor)] => (self.unknown_of(*var), factor.clone()),
            terms => (self.push_slack(terms), Rational::ONE),
        };
        let bound = Bound {
            value: -(constant / &scale),
            constraint: index,
        };
        let side = Side::Lower.through(&scale);
        self.scales.push(scale);
        if constraint.is_equality() {
            self.restrict(unknown, side.opposite(), bound.clone());
        }
        self.restrict(unknown, side, bound);
    }

    /// Most systems are small and short-lived, so growing step by step would be much of their cost.
    fn reserve_for_a_small_system(&mut self) {
        const UNKNOWNS: usize = 16;
        self.unknowns.reserve(UNKNOWNS);
        self.rows.reserve(UNKNOWNS);
        self.columns.reserve(UNKNOWNS);
        self.variables.reserve(UNKNOWNS);
        self.scales.reserve(2 * UNKNOWNS);
        self.trail.reserve(2 * UNKNOWNS);
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            unknowns: self.unknowns.len(),
            constraints: self.scales.len(),
            trail: self.trail.len(),
            infeasible: matches!(self.status, Status::Infeasible(_)),
        }
    }

    /// Forgets the constraints added since `checkpoint`, which stays valid. Later checkpoints do not.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        for (unknown, side, bound) in self.trail.drain(checkpoint.trail..).rev() {
            self.unknowns[unknown].bounds[side as usize] = bound;
        }
        self.scales.truncate(checkpoint.constraints);
        if matches!(self.status, Status::Infeasible(_)) && !checkpoint.infeasible {
            self.status = Status::Unchecked;
        }
        while self.unknowns.len() > checkpoint.unknowns {
            self.pop_unknown();
        }
    }

    /// A point that satisfies every constraint, if there is one. After an optimisation it is an optimal point.
    pub fn sample(&mut self) -> Option<Point> {
        self.is_feasible().then(|| {
            let value =
                |&(var, unknown): &(Var, usize)| (var, self.unknowns[unknown].value.clone());
            self.variables.iter().map(value).collect()
        })
    }

    /// The value of `var` in the current [`sample`](Self::sample). It means nothing unless the last query found
    /// the constraints feasible and none was added since.
    pub fn value(&self, var: Var) -> Rational {
        self.find(var).map_or(Rational::ZERO, |index| {
            self.unknowns[self.variables[index].1].value.clone()
        })
    }

    #[inline]
    fn find(&self, var: Var) -> Result<usize, usize> {
        self.variables.binary_search_by_key(&var, |entry| entry.0)
    }

    fn push_unknown(&mut self, place: Place, value: Rational) -> usize {
        self.unknowns.push(Unknown {
            place,
            value,
            bounds: [None, None],
        });
        self.unknowns.len() - 1
    }

    fn unknown_of(&mut self, var: Var) -> usize {
        match self.find(var) {
            Ok(index) => self.variables[index].1,
            Err(index) => {
                let unknown = self.push_unknown(Place::Column(self.columns.len()), Rational::ZERO);
                self.columns.push(unknown);
                self.tableau.push_column();
                self.variables.insert(index, (var, unknown));
                unknown
            }
        }
    }

    /// Adds a last row, whose unknown equals the sum of `terms`.
    fn push_slack(&mut self, terms: &[(Var, Rational)]) -> usize {
        let row = self.rows.len();
        self.tableau.push_row();
        let mut value = Rational::ZERO;
        for (var, factor) in terms {
            let unknown = self.unknown_of(*var);
            if !self.unknowns[unknown].value.is_zero() {
                value += factor * &self.unknowns[unknown].value;
            }
            match self.unknowns[unknown].place {
                Place::Column(column) => *self.tableau.at_mut(row, column) += factor,
                Place::Row(source) => self.work += self.tableau.add_row(row, source, factor),
            }
        }
        self.work += (terms.len() + self.columns.len()) as u64;
        let slack = self.push_unknown(Place::Row(row), value);
        self.rows.push(slack);
        slack
    }

    /// Removes the newest unknown, which has no bounds. A variable is then in no row, and a slack takes one away.
    fn pop_unknown(&mut self) {
        let unknown = self.unknowns.len() - 1;
        if let Place::Column(column) = self.unknowns[unknown].place {
            let mentions = |row: &usize| !self.tableau.at(*row, column).is_zero();
            if let Some(row) = (0..self.rows.len()).rfind(mentions) {
                self.pivot(row, column);
                self.clamp_column(column);
            }
        }
        let moved = match self.unknowns[unknown].place {
            Place::Row(row) => {
                self.tableau.swap_remove_row(row);
                self.rows.swap_remove(row);
                self.rows.get(row)
            }
            Place::Column(column) => {
                self.tableau.swap_remove_column(column);
                self.variables.retain(|entry| entry.1 != unknown);
                self.columns.swap_remove(column);
                self.columns.get(column)
            }
        };
        if let Some(&moved) = moved {
            self.unknowns[moved].place = self.unknowns[unknown].place;
        }
        self.unknowns.pop();
    }

    fn restrict(&mut self, index: usize, side: Side, bound: Bound) {
        let unknown = &self.unknowns[index];
        if unknown
            .bound(side)
            .is_some_and(|old| !side.is_beyond(&old.value, &bound.value))
        {
            return;
        }
        if let Some(other) = unknown.bound(side.opposite())
            && side.is_beyond(&other.value, &bound.value)
        {
            let sign = side.inward();
            self.status = Status::Infeasible(vec![
                self.multiplier(&bound, &sign),
                self.multiplier(other, &-sign),
            ]);
            return;
        }
        let cuts_off = side.is_beyond(&unknown.value, &bound.value);
        let place = unknown.place;
        let old = self.unknowns[index].bounds[side as usize].replace(bound);
        self.trail.push((index, side, old));
        match place {
            Place::Column(column) if cuts_off => self.clamp_column(column),
            Place::Row(_) if cuts_off => self.mark_unchecked(),
            _ => {}
        }
    }

    /// The multiple of the constraint behind `bound` that equals `factor * (unknown - bound)`.
    fn multiplier(&self, bound: &Bound, factor: &Rational) -> (usize, Rational) {
        (bound.constraint, factor / &self.scales[bound.constraint])
    }

    fn mark_unchecked(&mut self) {
        if matches!(self.status, Status::Feasible) {
            self.status = Status::Unchecked;
        }
    }

    /// Brings the unknown of a column within its bounds.
    fn clamp_column(&mut self, column: usize) {
        let unknown = &self.unknowns[self.columns[column]];
        if let Some((_, bound)) = unknown.violated() {
            self.shift(column, &(&bound.value - &unknown.value));
            self.mark_unchecked();
        }
    }

    /// Adds `amount` to the value of a column, and updates those of the rows.
    fn shift(&mut self, column: usize, amount: &Rational) {
        if amount.is_zero() {
            return;
        }
        self.unknowns[self.columns[column]].value += amount;
        for (row, &unknown) in self.rows.iter().enumerate() {
            let factor = self.tableau.at(row, column);
            if !factor.is_zero() {
                self.unknowns[unknown].value += factor * amount;
                self.work += self.unknowns[unknown].value.cost();
            }
        }
    }

    fn pivot(&mut self, row: usize, column: usize) {
        self.work += self.tableau.pivot(row, column);
        std::mem::swap(&mut self.rows[row], &mut self.columns[column]);
        self.unknowns[self.rows[row]].place = Place::Row(row);
        self.unknowns[self.columns[column]].place = Place::Column(column);
    }

    fn evaluate(&self, form: &Affine) -> Rational {
        form.evaluate(|var| self.value(var))
    }
}
