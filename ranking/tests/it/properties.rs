//! Random loops, against the definitions as printed.

use fastrand::Rng;
use looprank_linear::{Affine, Constraint, Domain, Polyhedron, Rational, Var};
use looprank_ranking::{Class, ConstraintLoop, RankingFunction, Search, multiphase, proof};

use crate::support::*;

fn random_loop(rng: &mut Rng, variables: u32) -> ConstraintLoop {
    let form = |rng: &mut Rng, size: i32| {
        let mut factor = || {
            if rng.bool() {
                0
            } else {
                rng.i32(-size..=size + 1)
            }
        };
        Affine::from_terms(
            (0..variables)
                .map(|var| (Var(var), factor().into()))
                .collect::<Vec<_>>(),
            rng.i32(-2..=1),
        )
    };
    let path = |rng: &mut Rng| {
        let mut path: Vec<_> = (0..rng.usize(..3))
            .map(|_| Constraint::non_negative(form(rng, 2)))
            .collect();
        for var in 0..variables {
            let (now, next) = (Affine::var(Var(var)), Affine::var(Var(var + variables)));
            path.extend((rng.u8(..4) > 0).then(|| Constraint::non_negative(now.clone())));
            path.extend(match rng.u8(..9) {
                0 => None,
                1 | 2 => Some(Constraint::equal(&next, &now)),
                3 | 4 => Some(Constraint::at_most(
                    &next,
                    &now.plus(Rational::new(-1, rng.i32(1..=2))),
                )),
                5 => Some(Constraint::at_most(
                    &next.scaled(&2.into()),
                    &(now + form(rng, 1)),
                )),
                _ => Some(Constraint::equal(&next, &(now - form(rng, 1)))),
            });
        }
        path
    };
    ConstraintLoop::new(
        variables as usize,
        (0..rng.usize(1..=4)).map(|_| path(rng)).collect(),
    )
}

/// Whether component `rank` ranks the transition, by Definitions 1 and 2 and the remark on ADFG.
fn ranks(function: &RankingFunction, rank: usize, before: &[Rational], after: &[Rational]) -> bool {
    function
        .components
        .iter()
        .enumerate()
        .all(|(index, component)| {
            let [value, next] = [before, after]
                .map(|state| component.evaluate(|var| state[var.0 as usize].clone()));
            let must_be_non_negative = match function.class {
                Class::Bms => index == rank,
                Class::Bg => index <= rank,
                Class::Adfg => true,
            };
            let descends = index > rank || &value - next >= usize::from(index == rank).into();
            descends && !(must_be_non_negative && value.is_negative())
        })
}

/// Checks the transitions on a grid, of halves over the rationals, and says how many there were.
fn check_on_grid(the_loop: &ConstraintLoop, function: &RankingFunction) -> usize {
    let parts = if the_loop.domain == Domain::Integers {
        1
    } else {
        2
    };
    let mut count = 0;
    for code in 0..7_i32.pow(4) {
        let point = [0, 1, 2, 3].map(|place| Rational::new(code / 7_i32.pow(place) % 7 - 2, parts));
        for (path, rank) in the_loop.paths.iter().zip(&function.ranked_by) {
            if path
                .iter()
                .all(|c| c.holds_at(|var| point[var.0 as usize].clone()))
            {
                let last = rank.expect("the path has a transition");
                let first = if function.class == Class::Bg { 0 } else { last };
                assert!(
                    (first..=last).any(|rank| ranks(function, rank, &point[..2], &point[2..])),
                    "{function:?}"
                );
                count += 1;
            }
        }
    }
    count
}

#[test]
fn functions_meet_the_definitions_on_enumerated_points() {
    let (mut rng, mut transitions) = (Rng::with_seed(1), 0);
    for round in 0..300 {
        let the_loop = ConstraintLoop {
            domain: DOMAINS[round % 2],
            ..random_loop(&mut rng, 2)
        };
        for class in CLASSES {
            let function = certified(&the_loop, &Search::complete(class)).into_function();
            transitions += function.map_or(0, |function| check_on_grid(&the_loop, &function));
        }
    }
    assert!(transitions > 10_000);
}

#[test]
fn the_classes_and_domains_are_ordered_as_the_paper_says() {
    let mut rng = Rng::with_seed(2);
    let at_most =
        |a: Option<usize>, b: Option<usize>| a.unwrap_or(usize::MAX) <= b.unwrap_or(usize::MAX);
    let (mut integers_help, mut classes_differ) = (0, 0);
    for round in 0..1500 {
        let the_loop = random_loop(&mut rng, 2 + round % 3);
        let (n, k) = (the_loop.variables, the_loop.paths.len());
        let [rational, integer] = DOMAINS.map(|domain| {
            let the_loop = ConstraintLoop {
                domain,
                ..the_loop.clone()
            };
            let [bms, bg, adfg] = CLASSES.map(|class| least_dimension(&the_loop, class));
            assert!(at_most(bms, adfg) && at_most(bg, adfg));
            assert!(bms <= Some(k) && bg <= Some(n) && adfg <= Some(n.min(k)));
            assert_eq!(bms == Some(1), bg == Some(1));
            classes_differ += usize::from(bms != bg);
            [bms, bg, adfg]
        });
        assert!(
            integer
                .into_iter()
                .zip(rational)
                .all(|(integer, rational)| at_most(integer, rational))
        );
        integers_help += usize::from(integer != rational);
    }
    assert!(
        integers_help > 5 && classes_differ > 5,
        "{integers_help} {classes_differ}"
    );
}

#[test]
fn an_integer_loop_has_the_functions_of_its_hulls_over_the_rationals() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let the_loop = random_loop(&mut rng, 2);
        let hull = |path: &Vec<Constraint>| {
            Polyhedron::new(path.clone())
                .integer_hull(&budget())
                .unwrap()
                .into_constraints()
        };
        let hulls = ConstraintLoop {
            variables: 2,
            paths: the_loop.paths.iter().map(hull).collect(),
            domain: Domain::Rationals,
        };
        for class in CLASSES {
            assert_eq!(
                least_dimension(&the_loop, class),
                least_dimension(&hulls, class)
            );
        }
    }
}

#[test]
fn multiphase_functions_are_certified_and_include_bms() {
    let (mut rng, mut beyond_bms) = (Rng::with_seed(4), 0);
    for _ in 0..1500 {
        let the_loop = ConstraintLoop {
            domain: Domain::Rationals,
            ..random_loop(&mut rng, 3)
        };
        let has_bms = least_dimension(&the_loop, Class::Bms).is_some();
        match multiphase(&the_loop, 3, &budget()).unwrap() {
            Some(function) => {
                proof::multiphase("phases", &the_loop, &[], &function, &budget()).unwrap();
                beyond_bms += usize::from(!has_bms);
            }
            None => assert!(!has_bms),
        }
    }
    assert!(beyond_bms > 5);
}
