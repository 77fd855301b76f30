//! Linear facts about products.

use super::system::{Edge, System};
use looprank_cfg::transition_system::{LocationId, Product, Transition, TransitionSystem};
use looprank_linear::{Affine, Budget, Constraint, Rational, Simplex, Var};
use std::collections::BTreeSet;

const MOST_PRODUCTS_OF_INPUTS: usize = 32;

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

/// The products of inputs, factors first. One that is computed before a loop is only a variable
/// inside it, but its definition holds there too, where more may be known of the factors.
pub fn of_inputs(source: &TransitionSystem) -> Vec<Product> {
    let mut found: Vec<Product> = Vec::new();
    let mut seen = BTreeSet::new();
    for product in source.transitions.iter().flat_map(|t| &t.products) {
        let is_fixed = |var| source.inputs.contains(&var) || found.iter().any(|p| p.result == var);
        let agrees = |transition| means_only(product, transition, source);
        if found.len() < MOST_PRODUCTS_OF_INPUTS
            && product
                .left
                .vars()
                .chain(product.right.vars())
                .all(is_fixed)
            && seen.insert(product.result)
            && source.transitions.iter().all(agrees)
        {
            found.push(product.clone());
        }
    }
    found
}

/// Whether `transition` uses the product's variable for nothing else.
fn means_only(product: &Product, transition: &Transition, source: &TransitionSystem) -> bool {
    let var = product.result;
    let is_live = |location: LocationId| source.locations[location].live.contains(&var);
    let mut definitions = transition
        .products
        .iter()
        .filter(|p| p.result == var)
        .peekable();
    let is_known = definitions.peek().is_some() || is_live(transition.from);
    let factors = transition.products.iter().flat_map(|p| [&p.left, &p.right]);
    let mut forms = (transition.guard.iter().map(|c| &c.form))
        .chain(transition.update.iter().map(|(_, value)| value))
        .chain(factors);
    !is_live(TransitionSystem::ENTRY)
        && definitions.all(|other| other == product)
        && (is_known || !forms.any(|form| form.mentions(var)))
        && (!is_live(transition.to) || transition.update.contains(&(var, var.into())))
}

/// Adds to `edge` the definitions of the products that it reads.
pub fn recall(edge: &mut Edge, products: &[Product]) {
    let changed = edge
        .update
        .iter()
        .filter(|(var, value)| value.as_var() != Some(**var));
    let factors = edge.products.iter().flat_map(|p| [&p.left, &p.right]);
    let read = changed
        .map(|(_, value)| value)
        .chain(factors)
        .flat_map(Affine::vars);
    let mut read: BTreeSet<Var> = read.chain(edge.guard.vars()).collect();
    for product in products.iter().rev() {
        if read.contains(&product.result) {
            read.extend(product.left.vars().chain(product.right.vars()));
            edge.products.retain(|other| other != product);
            edge.products.insert(0, product.clone());
        }
    }
}
