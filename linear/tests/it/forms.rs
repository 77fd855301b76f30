use fastrand::Rng;
use looprank_linear::{Affine, Budget, Constraint, Var};

use crate::random::*;

fn name(var: Var) -> String {
    ["i", "j", "n"][VARS.iter().position(|&other| other == var).unwrap()].into()
}

#[test]
fn forms_read_as_a_person_writes_them() {
    assert_eq!(form(&[-1, 0, 1], -1).display(name), "n - i - 1");
    assert_eq!(form(&[-2], 9).display(name), "9 - 2*i");
    assert_eq!(form(&[-1], -3).display(name), "-i - 3");
    assert_eq!(form(&[], -3).display(name), "-3");
    assert_eq!(
        Constraint::non_negative(form(&[-1, 0, 1], -1)).display(name),
        "n >= i + 1"
    );
    assert_eq!(
        Constraint::non_negative(form(&[-1], 9)).display(name),
        "i <= 9"
    );
    assert_eq!(Constraint::zero(form(&[1, -2], 0)).display(name), "i = 2*j");
}

#[test]
fn substitution_is_simultaneous() {
    let swap = |var| {
        (var != VARS[2])
            .then(|| Affine::var(if var == VARS[0] { VARS[1] } else { VARS[0] }).plus(1))
    };
    assert_eq!(form(&[1, 2, 3], 0).substitute(swap), form(&[2, 1, 3], 3));
    assert_eq!(form(&[1, -1], 5).rename(|_| VARS[2]), form(&[], 5));
}

#[test]
fn tightening_and_negation_respect_integer_points() {
    let mut rng = Rng::with_seed(2);
    let points = enumerate(&[], 2);
    for _ in 0..300 {
        let constraint = random_constraints(&mut rng, 1).remove(0);
        let tight = constraint.tightened();
        let negations: Vec<_> = constraint
            .inequalities()
            .map(|half| half.negated_over_integers())
            .collect();
        for point in &points {
            assert_eq!(tight.holds_at(at(point)), constraint.holds_at(at(point)));
            assert_ne!(
                negations.iter().any(|c| c.holds_at(at(point))),
                constraint.holds_at(at(point))
            );
        }
    }
}

#[test]
fn a_share_is_capped_and_charged() {
    let budget = Budget::new(100);
    assert!(budget.with_share(30, |share| share.spend(31)).is_err());
    assert!(budget.with_share(1000, |share| share.spend(20)).is_ok());
    assert_eq!(budget.remaining(), 50);
}
