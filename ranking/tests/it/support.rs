use std::fs;

use looprank_checker::{Certificate, Proof};
use looprank_linear::{Budget, Constraint, Domain};
use looprank_ranking::{Class, ConstraintLoop, Outcome, Search, mlc, proof, synthesize};

pub const CLASSES: [Class; 3] = [Class::Bms, Class::Bg, Class::Adfg];
pub const DOMAINS: [Domain; 2] = [Domain::Rationals, Domain::Integers];

pub fn budget() -> Budget {
    Budget::new(200_000_000)
}

pub fn sample(file: &str) -> String {
    fs::read_to_string(format!("{}/tests/loops/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn read(text: &str, domain: Domain) -> ConstraintLoop {
    mlc::read(text, domain).unwrap().0
}

/// Constraints over `x`, `y` and `z`.
pub fn constraints(text: &str) -> Vec<Constraint> {
    read(&format!("vars x y z\npath {text}"), Domain::Integers)
        .paths
        .remove(0)
}

/// The proofs of an outcome, after a round trip through JSON and the checker.
pub fn certify(the_loop: &ConstraintLoop, outcome: &Outcome) -> Vec<Proof> {
    let against = |obstacle| proof::impossibility("none", the_loop, &[], obstacle);
    let proofs = match outcome {
        Outcome::Found {
            function,
            lower_bound,
        } => {
            assert!(
                lower_bound
                    .iter()
                    .all(|bound| bound.max_dimension() == Some(function.dimension() - 1))
            );
            let exists = proof::ranking("exists", the_loop, &[], function, &budget());
            std::iter::once(exists)
                .chain(lower_bound.iter().map(against))
                .collect()
        }
        Outcome::Impossible(obstacle) => against(obstacle).map(|proof| vec![proof]),
        _ => panic!("{outcome:?} for\n{}", mlc::write(the_loop, &[])),
    };
    let proofs = proofs.unwrap_or_else(|error| {
        panic!("{error} in {outcome:?} for\n{}", mlc::write(the_loop, &[]))
    });
    let reread = Certificate::from_json(&Certificate::new(proofs.clone()).to_json())
        .unwrap()
        .proofs;
    assert_eq!(reread, proofs);
    reread
}

pub fn certified(the_loop: &ConstraintLoop, search: &Search) -> Outcome {
    let outcome = synthesize(the_loop, search, &budget());
    certify(the_loop, &outcome);
    outcome
}

/// The least dimension, proven from both sides.
pub fn least_dimension(the_loop: &ConstraintLoop, class: Class) -> Option<usize> {
    let outcome = certified(the_loop, &Search::least(class));
    assert!(
        outcome.is_minimal()
            || matches!(&outcome, Outcome::Impossible(none) if none.max_dimension().is_none())
    );
    outcome.into_function().map(|function| function.dimension())
}

pub fn has_dimension(the_loop: &ConstraintLoop, class: Class, most: usize) -> bool {
    let function = certified(
        the_loop,
        &Search {
            max_dimension: Some(most),
            ..Search::complete(class)
        },
    )
    .into_function();
    assert!(function.iter().all(|function| function.dimension() <= most));
    function.is_some()
}
