//! Convex polyhedra, as lists of constraints.

mod join;
mod project;

use std::collections::BTreeMap;

use crate::{Affine, Budget, Constraint, Exhausted, IntegerPoint, Optimum, Rational, Simplex, Var};

/// What the variables range over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Integers,
    Rationals,
}

/// A conjunction of constraints. The default has none, and is the whole space.
///
/// The constraints are normalised and sorted, and of parallel ones only the tightest is kept. An operation that
/// returns a plain answer falls back, when its budget ends, on one that is safe for an over-approximation: a larger
/// polyhedron, or "not proven".
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polyhedron {
    constraints: Vec<Constraint>,
}

impl Polyhedron {
    pub fn new(constraints: impl IntoIterator<Item = Constraint>) -> Polyhedron {
        Polyhedron::over(Domain::Rationals, constraints)
    }

    /// Like [`new`](Self::new), and over the integers each constraint is tightened.
    pub fn over(domain: Domain, constraints: impl IntoIterator<Item = Constraint>) -> Polyhedron {
        // The least and greatest value of each direction, whose first coefficient is positive.
        let mut ranges: BTreeMap<Affine, (Option<Rational>, Option<Rational>)> = BTreeMap::new();
        for constraint in constraints {
            let constraint = constraint.canonical(domain);
            match constraint.truth() {
                Some(true) => continue,
                Some(false) => return Polyhedron::empty(),
                None => {}
            }
            let (equality, upper) = (
                constraint.is_equality(),
                constraint.form.terms()[0].1.is_negative(),
            );
            let form = if upper {
                -constraint.form
            } else {
                constraint.form
            };
            let limit = -form.constant_term();
            let (least, greatest) = ranges
                .entry(form.with_constant(Rational::ZERO))
                .or_default();
            if (upper || equality) && greatest.as_ref().is_none_or(|old| limit < *old) {
                *greatest = Some(limit.clone());
            }
            if !upper && least.as_ref().is_none_or(|old| limit > *old) {
                *least = Some(limit);
            }
        }
        let mut constraints = Vec::with_capacity(ranges.len());
        for (direction, range) in ranges {
            match range {
                (Some(least), Some(greatest)) if least > greatest => return Polyhedron::empty(),
                (Some(least), Some(greatest)) if least == greatest => {
                    constraints.push(Constraint::zero(direction.with_constant(-least)));
                }
                (least, greatest) => {
                    constraints.extend(
                        least.map(|least| Constraint::non_negative(direction.plus(-least))),
                    );
                    constraints.extend(
                        greatest.map(|limit| {
                            Constraint::non_negative((-direction).with_constant(limit))
                        }),
                    );
                }
            }
        }
        Polyhedron { constraints }
    }

    pub fn universe() -> Polyhedron {
        Polyhedron::default()
    }

    pub fn empty() -> Polyhedron {
        Polyhedron {
            constraints: vec![Constraint::contradiction()],
        }
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    pub fn into_constraints(self) -> Vec<Constraint> {
        self.constraints
    }

    /// The variables mentioned, in increasing order.
    pub fn vars(&self) -> Vec<Var> {
        vars_of(&self.constraints)
    }

    pub fn simplex(&self) -> Simplex {
        Simplex::from_constraints(&self.constraints)
    }

    pub fn intersection(&self, other: &Polyhedron) -> Polyhedron {
        self.with(other.constraints.iter().cloned())
    }

    pub fn with(&self, constraints: impl IntoIterator<Item = Constraint>) -> Polyhedron {
        self.constraints
            .iter()
            .cloned()
            .chain(constraints)
            .collect()
    }

    pub fn tightened(&self) -> Polyhedron {
        Polyhedron::over(Domain::Integers, self.constraints.iter().cloned())
    }

    pub fn rename(&self, mut new_name: impl FnMut(Var) -> Var) -> Polyhedron {
        self.constraints
            .iter()
            .map(|c| c.rename(&mut new_name))
            .collect()
    }

    pub fn substitute(&self, mut replacement: impl FnMut(Var) -> Option<Affine>) -> Polyhedron {
        self.constraints
            .iter()
            .map(|c| c.substitute(&mut replacement))
            .collect()
    }

    pub fn contains(&self, mut value: impl FnMut(Var) -> Rational) -> bool {
        self.constraints.iter().all(|c| c.holds_at(&mut value))
    }

    /// Whether this is [`Polyhedron::empty`], which an operation returns when it finds a contradiction.
    pub fn is_plainly_empty(&self) -> bool {
        self.constraints
            .first()
            .is_some_and(|c| c.form.is_constant())
    }

    /// Whether it is proven to have no rational point.
    pub fn is_empty(&self, budget: &Budget) -> bool {
        self.is_plainly_empty() || self.simplex().is_feasible_within(budget) == Ok(false)
    }

    /// Whether every rational point of `other` is proven to lie in this polyhedron.
    pub fn includes(&self, other: &Polyhedron, budget: &Budget) -> bool {
        let mut simplex = None;
        self.constraints.iter().all(|c| {
            other.constraints.contains(c)
                || simplex
                    .get_or_insert_with(|| other.simplex())
                    .implies_within(c, budget)
                    == Ok(true)
        })
    }

    pub fn integer_point(&self, budget: &Budget) -> IntegerPoint {
        crate::integer_point(&self.constraints, budget)
    }

    /// The same polyhedron, with each inequality that is tight at all its points turned into an equality.
    pub fn with_implied_equalities(&self, budget: &Budget) -> Polyhedron {
        let mut constraints = self.constraints.clone();
        match mark_equalities(&mut constraints, budget) {
            Ok(false) => Polyhedron::empty(),
            _ => Polyhedron::new(constraints),
        }
    }

    /// The same polyhedron, without the constraints that follow from the others.
    pub fn without_redundancy(&self, budget: &Budget) -> Polyhedron {
        let mut simplex = self.simplex();
        if simplex.is_feasible_within(budget) == Ok(false) {
            return Polyhedron::empty();
        }
        // Of constraints that can stand in for each other, the simplest stays.
        let mut order: Vec<_> = self.constraints.iter().enumerate().collect();
        order.sort_by_key(|(_, c)| (c.is_equality(), std::cmp::Reverse(c.vars().len())));
        let mut needed = vec![true; order.len()];
        for (index, constraint) in order {
            match simplex.drop_if_implied(index, constraint, budget) {
                Ok(dropped) => needed[index] = !dropped,
                Err(Exhausted) => break,
            }
        }
        let kept = self
            .constraints
            .iter()
            .zip(needed)
            .filter(|(_, needed)| *needed);
        Polyhedron {
            constraints: kept.map(|(c, _)| c.clone()).collect(),
        }
    }

    /// The same polyhedron in as few constraints as possible.
    pub fn minimized(&self, budget: &Budget) -> Polyhedron {
        self.with_implied_equalities(budget)
            .without_redundancy(budget)
    }
}

impl FromIterator<Constraint> for Polyhedron {
    fn from_iter<I: IntoIterator<Item = Constraint>>(constraints: I) -> Polyhedron {
        Polyhedron::new(constraints)
    }
}

pub(crate) fn vars_of(constraints: &[Constraint]) -> Vec<Var> {
    let mut vars: Vec<_> = constraints.iter().flat_map(Constraint::vars).collect();
    vars.sort_unstable();
    vars.dedup();
    vars
}

/// Turns the inequalities that are always tight into equalities, and says whether there is any point.
fn mark_equalities(constraints: &mut [Constraint], budget: &Budget) -> Result<bool, Exhausted> {
    let mut simplex = Simplex::from_constraints(&*constraints);
    if !simplex.is_feasible_within(budget)? {
        return Ok(false);
    }
    let mut open: Vec<_> = (0..constraints.len())
        .filter(|&i| !constraints[i].is_equality())
        .collect();
    loop {
        open.retain(|&i| {
            constraints[i]
                .form
                .evaluate(|var| simplex.value(var))
                .is_zero()
        });
        let Some(index) = open.pop() else {
            return Ok(true);
        };
        let form = &constraints[index].form;
        if simplex.maximize_within(form, budget)? == Optimum::Finite(Rational::ZERO) {
            constraints[index] = Constraint::zero(form.clone());
        }
    }
}
