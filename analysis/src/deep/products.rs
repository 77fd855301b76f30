//! Linear facts about products.

use super::system::System;
use looprank_cfg::transition_system::Product;
use looprank_linear::{Affine, Budget, Constraint, Rational, Simplex};

/// Adds to each guard what the signs and ranges of the factors say of their product.
pub fn add_lemmas(system: &mut System, budget: &Budget) {
    for id in system.edges.indices() {
        let edge = &system.edges[id];
        if edge.products.is_empty() {
            continue;
        }
        let mut simplex = system.premise(edge).simplex();
        let mut found = Vec::new();
        for product in &edge.products {
            for lemma in lemmas(product, &mut simplex, budget) {
                let lemma = Constraint::non_negative(lemma).tightened();
                if simplex.implies_within(&lemma, budget) == Ok(false) {
                    simplex.add(&lemma);
                    found.push(lemma);
                }
            }
        }
        system.edges[id].guard = edge.guard.with(found);
    }
}

/// Each lemma is `(left - a)*(right - b) >= 0` or its opposite, multiplied out (McCormick).
fn lemmas(product: &Product, simplex: &mut Simplex, budget: &Budget) -> Vec<Affine> {
    let Product {
        result,
        left,
        right,
    } = product;
    let shifted = |a: &Rational, b: &Rational| {
        (Affine::var(*result) - left.scaled(b) - right.scaled(a)).plus(a * b)
    };
    let mut limits = |factor: &Affine| {
        let ends = [Rational::ONE, -Rational::ONE].into_iter();
        let limits = ends.filter_map(|sign| {
            let least = simplex
                .minimize_within(&factor.scaled(&sign), budget)
                .ok()?
                .finite()?;
            let least = if factor.is_integral() {
                least.ceil()
            } else {
                least
            };
            (least.bits() <= 16).then(|| (&least * &sign, sign))
        });
        limits.collect::<Vec<_>>()
    };
    let mut lemmas = Vec::new();
    let right_limits = limits(right);
    for (a, left_sign) in limits(left) {
        for (b, right_sign) in &right_limits {
            lemmas.push(shifted(&a, b).scaled(&(&left_sign * right_sign)));
        }
    }
    // No integer lies strictly between k and k + 1, so (x - k)*(x - k - 1) >= 0.
    if let Some(offset) = (right - left).as_constant()
        && left.is_integral()
    {
        let gap = |k: i64| shifted(&k.into(), &(offset + Rational::from(k + 1)));
        lemmas.extend((-2..=1).map(gap));
    }
    lemmas
}
