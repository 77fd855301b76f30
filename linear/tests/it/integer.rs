use fastrand::Rng;
use looprank_linear::{
    Affine, Budget, Case, Constraint, Domain, IntegerPoint, Polyhedron, Premise, Rational,
    integer_point,
};

use crate::random::*;

/// Checks the subtree that `cases` starts with.
fn check_refutation(constraints: &[Constraint], cases: &mut std::slice::Iter<Case>) {
    match cases.next().unwrap() {
        Case::Contradiction(multipliers) => {
            assert!(
                combination(constraints, multipliers)
                    .as_constant()
                    .unwrap()
                    .is_negative()
            );
        }
        Case::Split(form) => {
            assert!(form.is_integral());
            for side in [form.clone(), (-form).plus(-1)] {
                check_refutation(
                    &[constraints, &[Constraint::non_negative(side)]].concat(),
                    cases,
                );
            }
        }
    }
}

fn has_point(constraints: &[Constraint]) -> bool {
    match integer_point(constraints, &Budget::new(1_000_000)) {
        IntegerPoint::Feasible(point) => {
            assert!(point.values().all(Rational::is_integer) && satisfies(constraints, &point));
            true
        }
        IntegerPoint::Infeasible(refutation) => {
            check_refutation(constraints, &mut refutation.iter());
            false
        }
        IntegerPoint::Unknown => panic!("undecided: {constraints:?}"),
    }
}

#[test]
fn every_small_system_is_decided_with_evidence() {
    let mut rng = Rng::with_seed(8);
    let feasible = (0..5000)
        .filter(|_| has_point(&random_constraints(&mut rng, 6)))
        .count();
    assert!((1000..4500).contains(&feasible));
}

#[test]
fn parity_and_thin_strips_are_refuted_at_any_size() {
    let parity = [form(&[1, -2, 0], 0), form(&[1, 0, -2], -1)].map(Constraint::zero);
    let strip = [form(&[3, -3, 6], -1), form(&[-3, 3, -6], 2)].map(Constraint::non_negative);
    for constraints in [parity, strip] {
        assert!(!has_point(&constraints));
        assert!(!has_point(&[cube(i64::MAX), constraints.to_vec()].concat()));
    }
}

fn integer_hull(constraints: &[Constraint]) -> Polyhedron {
    Polyhedron::new(constraints.to_vec())
        .integer_hull(&Budget::new(100_000_000))
        .unwrap()
}

#[test]
fn bounded_hulls_and_minima_agree_with_enumeration() {
    let mut rng = Rng::with_seed(10);
    let budget = Budget::unlimited();
    for _ in 0..300 {
        let constraints = [random_constraints(&mut rng, 4), cube(3)].concat();
        let (points, hull) = (enumerate(&constraints, 3), integer_hull(&constraints));
        assert_eq!(enumerate(hull.constraints(), 3), points);
        let mut integers = Premise::over(Domain::Integers, &constraints, &budget).unwrap();
        for _ in 0..10 {
            let objective = random_form(&mut rng);
            let least = points
                .iter()
                .map(|point| objective.evaluate(at(point)))
                .min();
            assert_eq!(hull.simplex().minimize(&objective).finite(), least);
            assert_eq!(
                integers.minimize(&objective, &budget).unwrap().finite(),
                least
            );
        }
    }
}

#[test]
fn unbounded_hulls_keep_the_points_and_reach_each_optimum_at_one() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..300 {
        let constraints = random_constraints(&mut rng, 4);
        let hull = integer_hull(&constraints);
        assert_eq!(enumerate(hull.constraints(), 4), enumerate(&constraints, 4));
        // Sums of the constraints' forms are the objectives that have a minimum.
        for _ in 0..5 {
            let objective: Affine = constraints
                .iter()
                .map(|c| c.form.scaled(&rng.i32(0..4).into()))
                .sum();
            let level = hull
                .simplex()
                .minimize(&objective)
                .finite()
                .map(|least| objective.plus(-least));
            let lowest = [
                constraints.clone(),
                level.iter().cloned().map(Constraint::zero).collect(),
            ]
            .concat();
            assert_eq!(has_point(&lowest), level.is_some(), "{constraints:?}");
        }
    }
}
