use fastrand::Rng;
use looprank_linear::{Affine, Budget, Constraint, Domain, Optimum, Polyhedron, Simplex};

use crate::random::*;

fn same(a: &Polyhedron, b: &Polyhedron) -> bool {
    a.includes(b, &Budget::unlimited()) && b.includes(a, &Budget::unlimited())
}

#[test]
fn minimizing_keeps_the_points_and_leaves_nothing_to_drop() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1000 {
        let constraints = random_constraints(&mut rng, 8);
        let minimal = Polyhedron::new(constraints.clone()).minimized(&Budget::unlimited());
        assert!(constraints.iter().all(|c| minimal.simplex().implies(c)));
        assert!(
            minimal
                .constraints()
                .iter()
                .all(|c| Simplex::from_constraints(&constraints).implies(c))
        );
        for constraint in minimal.constraints() {
            let others = minimal
                .constraints()
                .iter()
                .filter(|other| *other != constraint);
            assert!(!Simplex::from_constraints(others).implies(constraint));
        }
    }
}

#[test]
fn projection_keeps_every_optimum_and_is_safe_on_any_budget() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..1000 {
        let whole = Polyhedron::new(random_constraints(&mut rng, 8));
        let keep = |var| var != VARS[1];
        let shadow = whole.project(keep, Domain::Rationals, &Budget::unlimited());
        let rough = whole.project(keep, Domain::Rationals, &Budget::new(rng.u64(..200)));
        assert!(!shadow.vars().contains(&VARS[1]) && !rough.vars().contains(&VARS[1]));
        assert!(rough.includes(&shadow, &Budget::unlimited()));
        for _ in 0..5 {
            let objective = form(&[rng.i64(-3..=3), 0, rng.i64(-3..=3)], 0);
            assert_eq!(
                shadow.simplex().minimize(&objective),
                whole.simplex().minimize(&objective)
            );
        }
    }
}

#[test]
fn integer_projection_loses_no_point_and_an_exact_one_adds_none() {
    let mut rng = Rng::with_seed(6);
    let mut exact = 0;
    for _ in 0..400 {
        let whole = Polyhedron::new(random_constraints(&mut rng, 3)).with(cube(3));
        let points = enumerate(whole.constraints(), 3);
        let keep = |var| var == VARS[0];
        let shadow = whole.project(keep, Domain::Integers, &Budget::unlimited());
        assert!(points.iter().all(|point| shadow.contains(at(point))));
        if let Some(shadow) = whole.project_exactly(keep, Domain::Integers, &Budget::unlimited()) {
            exact += 1;
            for value in -4..=4 {
                let reached = points.iter().any(|point| point[&VARS[0]] == value.into());
                assert_eq!(shadow.contains(|_| value.into()), reached, "{whole:?}");
            }
        }
    }
    assert!(exact > 50);
}

#[test]
fn the_hull_has_the_optima_of_the_union() {
    let mut rng = Rng::with_seed(7);
    let budget = Budget::unlimited();
    for _ in 0..400 {
        let shared = Polyhedron::new(random_constraints(&mut rng, 1));
        let [a, b] = [(); 2].map(|_| shared.with(random_constraints(&mut rng, 4)));
        let hull = a.convex_hull(&b, &budget).unwrap();
        for upper in [
            a.weak_join(&b, &budget),
            a.join(&b, &Budget::new(rng.u64(..900))),
            a.widen(&hull, &budget),
        ] {
            assert!(upper.includes(&hull, &budget));
        }
        let facets = a
            .constraints()
            .iter()
            .chain(hull.constraints())
            .map(|c| c.form.clone());
        for objective in facets.chain([random_form(&mut rng)]) {
            let expected = match [&a, &b].map(|part| part.simplex().minimize(&objective)) {
                [Optimum::Infeasible, other] | [other, Optimum::Infeasible] => other,
                [Optimum::Finite(x), Optimum::Finite(y)] => Optimum::Finite(x.min(y)),
                _ => Optimum::Unbounded,
            };
            assert_eq!(hull.simplex().minimize(&objective), expected);
        }
    }
}

#[test]
fn widening_keeps_a_relation_that_only_the_hull_shows() {
    let budget = Budget::unlimited();
    let state =
        |i: i64| Polyhedron::new([form(&[1], -i), form(&[0, 1], -2 * i)].map(Constraint::zero));
    let widened = state(0).widen(&state(0).join(&state(1), &budget), &budget);
    let ray = Polyhedron::new([
        Constraint::zero(form(&[2, -1], 0)),
        Constraint::non_negative(Affine::var(VARS[0])),
    ]);
    assert!(same(&widened, &ray), "{widened:?}");
}
