use fastrand::Rng;
use looprank_linear::{Affine, Budget, Constraint, Minimum, Optimum, Rational, Simplex};

use crate::random::*;

/// Minimises, and checks the evidence, which leaves no room for a wrong answer.
fn checked_minimum(
    simplex: &mut Simplex,
    constraints: &[Constraint],
    objective: &Affine,
) -> Optimum {
    match simplex
        .explain_minimum(objective, &Budget::unlimited())
        .unwrap()
    {
        Minimum::Infeasible(multipliers) => {
            assert!(
                combination(constraints, &multipliers)
                    .as_constant()
                    .unwrap()
                    .is_negative()
            );
            Optimum::Infeasible
        }
        Minimum::Unbounded(ray) => {
            assert!(satisfies(constraints, &simplex.sample().unwrap()));
            let along = |c: &Constraint| Constraint {
                form: c.form.linear_part(),
                relation: c.relation,
            };
            assert!(constraints.iter().all(|c| along(c).holds_at(at(&ray))));
            assert!(objective.linear_part().evaluate(at(&ray)).is_negative());
            Optimum::Unbounded
        }
        Minimum::Finite(least, multipliers) => {
            let point = simplex.sample().unwrap();
            assert!(satisfies(constraints, &point));
            assert_eq!(objective.evaluate(at(&point)), least);
            assert_eq!(
                combination(constraints, &multipliers).plus(&least),
                *objective
            );
            Optimum::Finite(least)
        }
    }
}

#[test]
fn answers_stay_right_through_additions_and_rollbacks() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..500 {
        let (mut simplex, mut constraints, mut checkpoints) =
            (Simplex::new(), Vec::new(), Vec::new());
        for _ in 0..40 {
            match rng.u8(..5) {
                0 | 1 => {
                    checkpoints.push((simplex.checkpoint(), constraints.len()));
                    for constraint in random_constraints(&mut rng, 3) {
                        simplex.add(&constraint);
                        constraints.push(constraint);
                    }
                }
                2 if !checkpoints.is_empty() => {
                    let (checkpoint, length) =
                        checkpoints.split_off(rng.usize(..checkpoints.len()))[0];
                    simplex.rollback(checkpoint);
                    constraints.truncate(length);
                }
                _ => {
                    let objective = random_form(&mut rng);
                    let implied = simplex.implies(&Constraint::non_negative(objective.clone()));
                    let least = simplex.minimize(&objective);
                    let greatest = simplex.maximize(&-&objective);
                    assert_eq!(
                        checked_minimum(&mut simplex, &constraints, &objective),
                        least
                    );
                    assert_eq!(
                        greatest.finite().map(|value| -value),
                        least.clone().finite()
                    );
                    let expected =
                        least == Optimum::Infeasible || least.finite() >= Some(Rational::ZERO);
                    assert_eq!(implied, expected);
                }
            }
        }
    }
}

#[test]
fn a_small_budget_gives_no_answer() {
    let mut simplex = Simplex::from_constraints(cube(3));
    assert!(
        simplex
            .minimize_within(&form(&[1, 1, 1], 0), &Budget::new(5))
            .is_err()
    );
    assert_eq!(
        simplex.minimize(&form(&[1, 1, 1], 0)),
        Optimum::Finite((-9).into())
    );
}
