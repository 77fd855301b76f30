use fastrand::Rng;
use looprank_linear::{Budget, Case, Constraint, IntegerPoint, Rational, integer_point};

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
