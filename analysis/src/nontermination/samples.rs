//! Inputs picked blindly, for what linear constraints cannot aim at: a parity, a product, or the
//! result of an earlier loop.

use super::choices::{Plan, nearest_allowed, possible_values};
use super::scope::Scope;
use looprank_cfg::numbers::Ranges;
use looprank_cfg::program::ValueId;
use looprank_linear::Affine;

const SMALL: [i128; 10] = [0, -1, 2, 3, 1, -2, 5, -5, 7, 12];

/// First all choices alike, then mixtures of small numbers, the code's constants and their
/// neighbours, and the ends of types.
pub(super) fn plans<'a>(scope: &'a Scope) -> impl Iterator<Item = Plan> + 'a {
    let cfg = scope.cfg;
    let choices: Vec<ValueId> = scope
        .choices()
        .filter(|&choice| scope.is_integer(choice))
        .collect();
    let constants: Vec<i128> = cfg
        .body
        .values
        .indices()
        .filter_map(|value| cfg.body.constant(value))
        .collect();
    let mut random = fastrand::Rng::with_seed(0);
    (0..scope.limits.samples).map(move |sample| {
        let mut plan = Plan::default();
        for &choice in &choices {
            let range = cfg.numbers.range(choice, Ranges::Machine);
            let small = SMALL[random.u32(..SMALL.len() as u32) as usize];
            let possible = possible_values(cfg, choice);
            let wanted = match random.u32(..10) {
                _ if possible.is_some() => possible.and_then(|values| random.choice(values)),
                _ if sample < 4 => Some(SMALL[sample]),
                0 => range.high(),
                1..5 if !constants.is_empty() => Some(
                    constants[random.u32(..constants.len() as u32) as usize] + random.i128(-1..=1),
                ),
                _ => None,
            };
            let answer = nearest_allowed(cfg, choice, wanted.unwrap_or(small));
            plan.turns[0].insert(choice, Affine::constant(answer));
        }
        plan
    })
}
