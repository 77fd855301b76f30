use looprank_linear::{Affine, Budget, Domain, Rational, Var};
use looprank_ranking::{
    Class, Outcome, Search, iteration_bounds, multiphase, proof, synthesize, verify,
};

use crate::support::*;

fn shown(forms: &[Affine]) -> Vec<String> {
    forms
        .iter()
        .map(|form| form.display(|var| ["x", "y", "z"][var.0 as usize].into()))
        .collect()
}

#[test]
fn each_sample_has_its_expected_least_dimensions() {
    let table = sample("expected.tsv");
    let rows: Vec<Vec<_>> = table
        .lines()
        .skip(2)
        .map(|line| line.split('\t').collect())
        .collect();
    assert_eq!(rows.len(), 11);
    for row in rows {
        let domain = if row[1] == "int" {
            Domain::Integers
        } else {
            Domain::Rationals
        };
        let the_loop = read(&sample(&format!("{}.mlc", row[0])), domain);
        for (class, expected) in CLASSES.into_iter().zip(&row[2..]) {
            let expected = expected.parse().ok();
            assert_eq!(
                least_dimension(&the_loop, class),
                expected,
                "{row:?} {class}"
            );
            for most in 0..=5 {
                assert_eq!(
                    has_dimension(&the_loop, class, most),
                    expected.is_some_and(|least| least <= most)
                );
            }
        }
    }
}

#[test]
fn components_are_small_and_tight() {
    for (text, domain, expected) in [
        (sample("four-paths.mlc"), Domain::Rationals, &["x", "y"][..]),
        (
            sample("integers-only.mlc"),
            Domain::Integers,
            &["x + y - 1"],
        ),
        (
            "vars x y\npath x < y, y <= 2147483647, x' = x + 2, y' = y".into(),
            Domain::Integers,
            &["y - x - 1"],
        ),
        (
            "vars x y\npath x < y, y <= 65535, x' = x + 2, y' = y".into(),
            Domain::Integers,
            &["y - x - 1"],
        ),
        (
            "vars x y\npath 100x < y, y <= 2147483647, x' = x + 1, y' = y".into(),
            Domain::Integers,
            &["y - 100*x - 1"],
        ),
        (
            "vars x\npath x >= 0, 2x' <= 2x - 1".into(),
            Domain::Rationals,
            &["2*x"],
        ),
        (
            "vars x\npath x >= 0, 2x' <= 2x - 1".into(),
            Domain::Integers,
            &["x"],
        ),
    ] {
        let function = certified(&read(&text, domain), &Search::complete(Class::Bms))
            .into_function()
            .unwrap();
        assert_eq!(shown(&function.components), expected);
    }
}

#[test]
fn the_greedy_choice_can_be_improved() {
    let mut the_loop = read(&sample("four-paths.mlc"), Domain::Rationals);
    the_loop.paths.rotate_left(1);
    let greedy = certified(&the_loop, &Search::complete(Class::Bms));
    assert!(!greedy.is_minimal());
    assert_eq!(greedy.into_function().unwrap().dimension(), 3);
    assert_eq!(least_dimension(&the_loop, Class::Bms), Some(2));
}

#[test]
fn the_dimension_can_be_the_number_of_paths() {
    let paths =
        (1..=20).map(|i| format!("path x' <= x, x' + {i}y' <= x + {i}y - 1, x + {i}y >= 0\n"));
    let the_loop = read(
        &format!("vars x y\n{}", paths.collect::<String>()),
        Domain::Integers,
    );
    assert_eq!(least_dimension(&the_loop, Class::Bms), Some(20));
}

#[test]
fn a_spent_budget_gives_the_best_so_far_or_no_answer() {
    let the_loop = read(&sample("colour-fano.mlc"), Domain::Rationals);
    let mut stages = Vec::new();
    for units in (0..60).map(|step| 1.4_f64.powi(step) as u64) {
        let outcome = synthesize(&the_loop, &Search::least(Class::Bms), &Budget::new(units));
        assert!(matches!(
            outcome,
            Outcome::OutOfBudget | Outcome::Found { .. }
        ));
        stages.push((
            matches!(outcome, Outcome::Found { .. }),
            outcome.is_minimal(),
        ));
        if outcome.is_minimal() {
            break;
        }
    }
    stages.dedup();
    assert_eq!(stages, [(false, false), (true, false), (true, true)]);
}

#[test]
fn the_quick_search_does_not_deny_an_integer_function() {
    let the_loop = read(&sample("integers-only.mlc"), Domain::Integers);
    for class in CLASSES {
        assert!(
            matches!(synthesize(&the_loop, &Search::quick(class), &budget()), Outcome::Unranked(paths) if paths == [0])
        );
    }
}

#[test]
fn a_path_without_integer_points_needs_no_component() {
    let text = "vars x y z\npath x = 2y, x = 2z + 1";
    for class in CLASSES {
        assert_eq!(
            least_dimension(&read(text, Domain::Integers), class),
            Some(0)
        );
        assert_eq!(least_dimension(&read(text, Domain::Rationals), class), None);
    }
}

#[test]
fn guesses_are_scaled_and_checked() {
    let the_loop = read(
        "vars x y\npath x >= 3, x' = x - 2\npath y > 0, x' = x, y' < y",
        Domain::Integers,
    );
    let [x, y] = [0, 1].map(|index| Affine::var(Var(index)));
    let function = verify(&the_loop, &[x.scaled(&5.into()), y.plus(9)], &budget())
        .unwrap()
        .unwrap();
    assert_eq!(shown(&function.components), ["x - 3", "y - 1"]);
    assert_eq!(function.drops, [2.into(), Rational::ONE]);
    for wrong in [
        vec![y.clone(), x.clone()],
        vec![-&x, y],
        vec![x],
        vec![Affine::var(Var(2))],
    ] {
        assert_eq!(verify(&the_loop, &wrong, &budget()), Ok(None));
    }
}

#[test]
fn phases_bound_every_run() {
    let the_loop = read(
        "vars x y z\npath x > 0, x' = x + y, y' = y + z, z' = z - 1",
        Domain::Integers,
    );
    assert_eq!(multiphase(&the_loop, 2, &budget()), Ok(None));
    let function = multiphase(&the_loop, 3, &budget()).unwrap().unwrap();
    proof::multiphase("phases", &the_loop, &[], &function, &budget()).unwrap();
    let bounds = iteration_bounds(&function.components[0]);
    for seed in 0..8000_i64 {
        let start = [seed % 20, seed / 20 % 20 - 5, seed / 400 - 5];
        let states = std::iter::successors(Some(start), |[x, y, z]| Some([x + y, y + z, z - 1]));
        let iterations = states.take_while(|[x, ..]| *x > 0).count();
        let values = bounds
            .iter()
            .map(|bound| bound.evaluate(|var| start[var.0 as usize].into()));
        assert!(
            values.fold(Rational::ZERO, Ord::max) >= iterations.into(),
            "{start:?}"
        );
    }
}

#[test]
fn phases_combine_lexicographically_but_are_not_undone() {
    let inner = "vars x y z\npath x > 0, x' = x + y, y' = y - 1, z' = z\n";
    let ends = read(&format!("{inner}path z > 0, z' < z"), Domain::Integers);
    let function = multiphase(&ends, 3, &budget()).unwrap().unwrap();
    assert_eq!(function.ranked_by, [Some(1), Some(0)]);
    proof::multiphase("phases", &ends, &[], &function, &budget()).unwrap();
    let endless = read(
        &format!("{inner}path y < 0, x' = x, y' = y + 2, z' = z"),
        Domain::Integers,
    );
    assert_eq!(multiphase(&endless, 3, &budget()), Ok(None));
}
