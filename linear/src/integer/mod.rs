//! Integer points of polyhedra, and proofs that there are none.

mod hull;
mod lattice;
mod reduction;

use crate::polyhedron::vars_of;
use crate::{
    Affine, Budget, Checkpoint, Constraint, Exhausted, Minimum, Optimum, Point, Rational, Simplex,
};
use lattice::Lattice;

/// The outcome of a search for an integer point.
#[derive(Clone, Debug)]
pub enum IntegerPoint {
    Feasible(Point),
    Infeasible(Refutation),
    /// The budget ended.
    Unknown,
}

/// A proof by cases that some constraints have no integer solution: its tree, written out in preorder.
pub type Refutation = Vec<Case>;

/// A node of a [`Refutation`].
#[derive(Clone, Debug)]
pub enum Case {
    /// This integer form is `>= 0` in the first subtree, and `<= -1` in the second.
    Split(Affine),
    /// These multiples sum to a negative constant. The constraints are numbered from zero, and the assumptions
    /// of the enclosing splits come after them, outermost first.
    Contradiction(Vec<(usize, Rational)>),
}

/// Finds an integer solution of `constraints`, or proves that there is none.
///
/// This is branch and bound, made complete on unbounded polyhedra by branching only in bounded directions, of
/// which there are finitely many cases. The directions are lattice coordinates taken from the thinnest
/// constraints first, so `x = 2*i, x = 2*j + 1` is refuted by one split, on `i - j`. Once those are all integers,
/// what is left of the polyhedron holds cubes of any size, and rounding the centre of a unit cube gives a point.
pub fn integer_point(constraints: &[Constraint], budget: &Budget) -> IntegerPoint {
    search(constraints, budget).unwrap_or(IntegerPoint::Unknown)
}

/// Splits deeper than this are given up, which bounds memory under any budget.
const DEEPEST_SPLIT: usize = 2000;

fn search(constraints: &[Constraint], budget: &Budget) -> Result<IntegerPoint, Exhausted> {
    let mut simplex = Simplex::from_constraints(constraints);
    let mut lattice = None;
    let mut refutation = Vec::new();
    let mut second_cases: Vec<(Checkpoint, Affine)> = Vec::new();
    loop {
        if let Minimum::Infeasible(multipliers) = simplex.explain_minimum(&Affine::ZERO, budget)? {
            refutation.push(Case::Contradiction(multipliers));
            let Some((checkpoint, form)) = second_cases.pop() else {
                return Ok(IntegerPoint::Infeasible(refutation));
            };
            simplex.rollback(checkpoint);
            simplex.add(&Constraint::non_negative((-form).plus(-1)));
            continue;
        }
        let point = simplex.sample().expect("it is feasible");
        if point.values().all(Rational::is_integer) {
            return Ok(IntegerPoint::Feasible(point));
        }
        let lattice = match &lattice {
            Some(lattice) => lattice,
            None => lattice.insert(bounded_directions(constraints, simplex.clone(), budget)?),
        };
        budget.spend(point.len() as u64 * point.values().map(Rational::cost).sum::<u64>() / 2)?;
        let value = |form: &Affine| form.evaluate(|var| point[&var].clone());
        let Some(direction) = lattice
            .spanned()
            .iter()
            .find(|form| !value(form).is_integer())
        else {
            let fixed: Vec<_> = lattice.spanned().iter().map(value).collect();
            return round_inside(constraints, lattice, &fixed, budget).map(IntegerPoint::Feasible);
        };
        if simplex.constraint_count() > constraints.len() + DEEPEST_SPLIT {
            return Err(Exhausted);
        }
        budget.spend(8 * point.len() as u64)?;
        // The nearer side first.
        let (at, half) = (value(direction), Rational::new(1, 2));
        let form = match &at - at.floor() < half {
            true => (-direction).plus(at.floor()),
            false => direction.plus(-at.ceil()),
        };
        second_cases.push((simplex.checkpoint(), form.clone()));
        simplex.add(&Constraint::non_negative(form.clone()));
        refutation.push(Case::Split(form));
    }
}

/// Coordinates whose first ones span the directions in which the polyhedron is bounded, thinnest first.
fn bounded_directions(
    constraints: &[Constraint],
    mut simplex: Simplex,
    budget: &Budget,
) -> Result<Lattice, Exhausted> {
    let mut widths = Vec::new();
    for constraint in constraints.iter().filter(|c| !c.form.is_constant()) {
        let form = constraint.normalized().form;
        if constraint.is_equality() {
            widths.push((Rational::ZERO, form));
        } else if let Optimum::Finite(width) = simplex.maximize_within(&form, budget)? {
            widths.push((width, form));
        }
    }
    Lattice::fitted(vars_of(constraints), widths, budget)
}

/// An integer point whose bounded coordinates are `fixed`.
fn round_inside(
    constraints: &[Constraint],
    lattice: &Lattice,
    fixed: &[Rational],
    budget: &Budget,
) -> Result<Point, Exhausted> {
    let half = Rational::new(1, 2);
    let mut centres = Simplex::from_constraints(constraints.iter().map(|constraint| {
        let form = lattice.in_coordinates(&constraint.form);
        let form = form.substitute(|var| fixed.get(var.0 as usize).map(Affine::constant));
        let margin: Rational = form.terms().iter().map(|term| term.1.abs() * &half).sum();
        Constraint::non_negative(form.plus(-margin))
    }));
    let has_room = centres.is_feasible_within(budget)?;
    assert!(
        has_room,
        "a slice with a full-dimensional recession cone holds a unit cube"
    );
    let coordinate = |var: crate::Var| {
        fixed
            .get(var.0 as usize)
            .cloned()
            .unwrap_or_else(|| centres.value(var).round())
    };
    Ok(lattice
        .definitions()
        .map(|(var, form)| (var, form.evaluate(coordinate)))
        .collect())
}
