//! Random loop nests, whose results must survive real runs under any budget.

use super::proofs_of;
use fastrand::Rng;

const VARS: [&str; 3] = ["x", "y", "z"];

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn operand(random: &mut Rng) -> &'static str {
    pick(random, &["x", "y", "z", "n", "m", "0", "0", "1", "3"])
}

fn assignments(random: &mut Rng) -> String {
    let assign = |var: &str| {
        let (other, small) = (operand(random), random.u32(1..=2));
        match random.u32(..24) {
            0..=1 => format!(", {var} = {var} + {small}"),
            2..=3 => format!(", {var} = {var} - {small}"),
            4 => format!(", {var} = {var} + {other}"),
            5 => format!(", {var} = {var} - {other}"),
            6 => format!(", {var} = {other}"),
            7 => format!(", {var} = {other} - {small}{var}"),
            8 => format!(", {var} = {}{var}", small + 1),
            9 => format!(
                ", {var} = {}",
                pick(random, &["u", "x + yy", "z - nn", "xy"])
            ),
            _ => String::new(),
        }
    };
    VARS.map(assign).concat()
}

/// The paths of one loop, which mostly step towards its exit. The first leads to `inner`.
fn paths(random: &mut Rng, name: &str, inner: &str, exit: &str) -> String {
    let (var, limit) = (pick(random, &VARS), operand(random));
    let (stays, leaves, step) = [("<", ">=", "+"), (">", "<=", "-")][random.usize(..2)];
    let mut text = format!(
        "; {name} - {exit}: {var} {leaves} {limit}{}",
        assignments(random)
    );
    for target in [inner, name].into_iter().take(random.usize(1..=2)) {
        text += &format!("; {name} > {target}: {var} {stays} {limit}");
        if random.bool() {
            let tested = pick(random, &["x", "y", "z", "x", "y", "z", "x + y", "yy"]);
            text += &format!(
                ", {tested} {} {}",
                pick(random, &["<", ">", "=="]),
                operand(random)
            );
        }
        text += &assignments(random);
        if random.u32(..4) > 0 {
            text += &format!(
                ", {var} = {var} {step} {}",
                pick(random, &["1", "1", "2", "y", "z"])
            );
        }
    }
    text
}

#[test]
fn results_on_random_nests_survive_runs() {
    let rounds = std::env::var("LOOPRANK_DEEP_ROUNDS").map_or(120, |n| n.parse().unwrap());
    let mut bounded = 0;
    for seed in 0..rounds {
        let random = &mut Rng::with_seed(seed);
        let starts =
            VARS.map(|var| format!("{var} = {}", pick(random, &["n", "m", "p", "0", "1"])));
        let mut text = format!("> a: {}", starts.join(", "));
        text += &match seed % 3 {
            0 => paths(random, "a", "a", ""),
            1 => paths(random, "a", "a", "b") + &paths(random, "b", "b", ""),
            _ => paths(random, "a", "ab", "") + &paths(random, "ab", "ab", "a"),
        };
        let budget = if seed % 4 == 0 {
            1 << random.u32(10..20)
        } else {
            10_000_000
        };
        let loops = proofs_of(&text, budget).loops;
        bounded += loops
            .iter()
            .filter(|l| l.per_call.as_ref().is_some_and(|b| !b.is_zero()))
            .count();
    }
    assert!(bounded as u64 > rounds / 3, "{bounded}");
}
