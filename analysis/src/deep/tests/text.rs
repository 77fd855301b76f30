//! Transition systems written as text, one transition to a `;`.
//!
//! `> a: i = 0; a > a: i < n, i = i + 1` starts a loop `a` with `i = 0`, and counts up to `n`.
//! Loop `ab` lies in loop `a`. Variables are single letters, and those from `m` to `t` are inputs.
//! `u` and `v` are chosen afresh on each step, and `xy` is a product. `a - b` is a transition that
//! starts no iteration, and one with no target leaves the function. `w ~ xy` names a product.

use looprank_cfg::transition_system::{
    Location, LocationId, Product, Transition, TransitionSystem,
};
use looprank_linear::{Affine, Constraint, Var};
use std::collections::BTreeSet;

pub const FRESH: [char; 2] = ['u', 'v'];

pub fn var(name: char) -> Var {
    Var(name as u32)
}

pub fn name(var: Var) -> String {
    char::from_u32(var.0).unwrap().to_string()
}

/// The loops are numbered from 2 in alphabetical order.
pub fn parse(text: &str) -> TransitionSystem {
    let lines = text.split(';').map(|line| line.split_once(':').unwrap());
    let ends = lines
        .clone()
        .flat_map(|(ends, _)| ends.split(['>', '-']).map(str::trim));
    let loops: BTreeSet<&str> = ends.filter(|end| !end.is_empty()).collect();
    let find = |name: &str| {
        loops
            .iter()
            .position(|l| *l == name.trim())
            .map(|at| LocationId::new(at + 2))
    };
    let letters = lines
        .clone()
        .flat_map(|(_, body)| body.chars().filter(char::is_ascii_lowercase));
    let letters: BTreeSet<char> = letters.filter(|letter| !FRESH.contains(letter)).collect();
    let inputs: Vec<Var> = letters.range('m'..='t').copied().map(var).collect();
    let location = |parent, live| Location {
        header: None,
        parent,
        live,
    };
    let mut system = TransitionSystem {
        locations: index_vec::index_vec![location(None, inputs.clone()); 2],
        transitions: Vec::new(),
        inputs,
    };
    for name in &loops {
        let live = letters.iter().copied().map(var).collect();
        system
            .locations
            .push(location(find(&name[..name.len() - 1]), live));
    }
    for (ends, body) in lines {
        let (from, to) = ends.split_once(['>', '-']).unwrap();
        let to = find(to).unwrap_or(TransitionSystem::EXIT);
        let mut transition = Transition {
            from: find(from).unwrap_or(TransitionSystem::ENTRY),
            to,
            guard: Vec::new(),
            update: system.locations[to]
                .live
                .iter()
                .map(|&v| (v, v.into()))
                .collect(),
            products: Vec::new(),
            starts_iteration: ends.contains('>') && find(from).is_some(),
        };
        for item in body.split(',').filter(|item| !item.trim().is_empty()) {
            add(&mut transition, &item.replace(' ', ""));
        }
        system.transitions.push(transition);
    }
    system
}

fn add(transition: &mut Transition, item: &str) {
    if let Some((result, product)) = item.split_once('~') {
        form(product, &mut transition.products);
        transition.products.last_mut().unwrap().result = var(result.parse().unwrap());
        return;
    }
    let operator = ["<=", ">=", "==", "<", ">", "="]
        .into_iter()
        .find(|o| item.contains(o))
        .unwrap();
    let (left, right) = item.split_once(operator).unwrap();
    let [left, right] = [left, right].map(|side| form(side, &mut transition.products));
    transition.guard.push(match operator {
        "<=" => Constraint::at_most(&left, &right),
        ">=" => Constraint::at_least(&left, &right),
        "==" => Constraint::equal(&left, &right),
        "<" => Constraint::at_most(&left.plus(1), &right),
        ">" => Constraint::at_least(&left, &right.plus(1)),
        _ => {
            let assigned = transition
                .update
                .iter_mut()
                .filter(|u| Some(u.0) == left.as_var());
            return assigned.for_each(|(_, value)| *value = right.clone());
        }
    });
}

fn form(text: &str, products: &mut Vec<Product>) -> Affine {
    let mut term = |term: &str| {
        let (digits, letters) = term.split_at(term.find(char::is_alphabetic).unwrap_or(term.len()));
        let factor: i64 = digits.parse().unwrap_or(if digits == "-" { -1 } else { 1 });
        let factors = letters.chars().map(|letter| Affine::var(var(letter)));
        let product = factors.reduce(|left, right| {
            let result = Var(1000 + products.len() as u32);
            products.push(Product {
                result,
                left,
                right,
            });
            result.into()
        });
        product
            .unwrap_or(Affine::constant(1))
            .scaled(&factor.into())
    };
    let text = text.replace('-', "+-");
    text.split('+')
        .filter(|t| !t.is_empty())
        .map(&mut term)
        .sum()
}
