//! The checker accepts regions that no step leaves, and nothing less.

use looprank_linear::{Affine, Point, Var};
use looprank_ranking::proof::Unproven;
use looprank_ranking::proof::recurrence::{Move, Region, Transition, prove};

use crate::support::*;

const X: Var = Var(0);
const Y: Var = Var(1);
const Z: Var = Var(2);

/// A loop with one way round, then one exit, and one region.
#[derive(Clone, Debug)]
struct Case {
    transitions: [Transition; 2],
    region: Region,
    point: Point,
}

impl Case {
    fn new(guard: &str, next_x: Affine, exit: &str, set: &str, x: i32) -> Self {
        let step = |guard, to| Transition {
            from: 0,
            to,
            guard: constraints(guard),
            products: Vec::new(),
            update: [(X, next_x.clone()), (Y, Affine::var(Y))].into(),
        };
        let round = Move {
            lemmas: Vec::new(),
            target: Some(0),
        };
        Self {
            transitions: [step(guard, Some(0)), step(exit, None)],
            region: Region {
                location: 0,
                constraints: constraints(set),
                multiples: Vec::new(),
                moves: vec![round, Move::default()],
            },
            point: [(X, x.into())].into(),
        }
    }

    fn verdict(&self) -> Result<(), Unproven> {
        let regions = std::slice::from_ref(&self.region);
        prove(
            "",
            &|var| var.to_string(),
            &self.transitions,
            regions,
            &self.point,
            &budget(),
        )
        .map(drop)
    }

    fn holds_but_not_after(&self, changes: &[fn(&mut Case)]) {
        assert_eq!(self.verdict(), Ok(()));
        for change in changes {
            let mut wrong = self.clone();
            change(&mut wrong);
            assert!(
                matches!(wrong.verdict(), Err(Unproven::False(_))),
                "{wrong:?}"
            );
        }
    }
}

#[test]
fn regions_must_have_the_point_be_closed_and_exclude_every_exit() {
    let drift = Case::new(
        "x > 0",
        Affine::var(X) + Affine::var(Y),
        "x <= 0",
        "x > 0, y >= 0",
        1,
    );
    drift.holds_but_not_after(&[
        |case| case.point.clear(),
        |case| case.region.constraints = constraints("x > 0"),
        |case| case.transitions[1].guard = constraints("x <= 1"),
        |case| case.region.moves[1].target = Some(0),
        |case| case.region.moves[0].target = None,
        |case| case.region.moves.truncate(1),
        |case| case.transitions[0].to = Some(1),
        |case| drop(case.transitions[0].update.remove(&Y)),
    ]);
}

#[test]
fn a_congruence_must_hold_at_the_point_and_be_kept() {
    let mut stride = Case::new("x >= 0", Affine::var(X).plus(2), "x = 7", "x >= 0", 0);
    stride.region.multiples.push((Affine::var(X), 2.into()));
    stride.holds_but_not_after(&[
        |case| case.region.multiples.clear(),
        |case| drop(case.point.insert(X, 1.into())),
        |case| drop(case.transitions[0].update.insert(X, Affine::var(X).plus(3))),
        |case| case.region.multiples[0].1 = 0.into(),
    ]);
}

#[test]
fn a_product_is_limited_only_by_true_limits_of_its_factors() {
    let mut square = Case::new("x >= 0", Affine::var(X).plus(1), "z <= 15", "x >= 4", 4);
    square.transitions[1]
        .products
        .push([Z, X, X].map(Affine::var));
    square.region.moves[1]
        .lemmas
        .push((0, [X, X].map(|x| Affine::var(x).plus(-4))));
    square.holds_but_not_after(&[
        |case| case.region.moves[1].lemmas.clear(),
        |case| case.region.constraints = constraints("x >= 3"),
        |case| case.transitions[1].guard = constraints("z <= 16"),
        |case| case.transitions[1].products[0][2] = Affine::var(Y),
    ]);
}
