//! What a program is run on.

use fastrand::Rng;

use super::program::Program;

/// The integers that a run starts from, in the order that the runtime reads them.
const NAMES: [&str; 9] = ["a", "b", "c", "g", "level", "*q", "*r", "v->n", "v->m"];

/// The ways in which the runtime's `nondet` answers, and in which its pointers alias.
const MODES: i64 = 7;
const ALIASINGS: i64 = 8;
const BUFFER_LENGTH: i64 = 96;

const RUNS: usize = 56;
const STEPS: i64 = 1_500;
/// Enough to see a 16-bit counter come round, for a few of the runs.
const MANY_STEPS: i64 = 140_000;

#[derive(Clone, Debug)]
pub struct Input {
    steps: i64,
    mode: i64,
    aliasing: i64,
    /// Where `p` and `e` point in their buffer.
    window: [i64; 2],
    values: [i64; 9],
    /// The line of the loop that is said never to end on this input.
    pub witness_of: Option<u32>,
}

impl Input {
    fn random(random: &mut Rng, percent_extreme: u32) -> Self {
        let mut values = [0_i64; 9];
        for index in 0..values.len() {
            let near = random.i64(-4..=4);
            values[index] = if random.u32(..100) < percent_extreme {
                let bit = [7, 8, 15, 16, 31, 31, 32, 63][random.usize(..8)];
                let sign = [1, 1, 1, -1, 0][random.usize(..5)];
                (1_i64 << bit).wrapping_mul(sign).wrapping_add(near)
            } else {
                match random.u32(..10) {
                    0..3 if index > 0 => values[random.usize(..index)].wrapping_add(near),
                    3 => random.i64(-40..300),
                    _ => random.i64(-2..14),
                }
            };
        }
        let start = random.i64(..).rem_euclid(12);
        Self {
            steps: STEPS,
            mode: random.i64(0..MODES),
            aliasing: random.i64(-4..ALIASINGS).max(0),
            window: [start, (start + random.i64(-2..100)).clamp(0, BUFFER_LENGTH)],
            values,
            witness_of: None,
        }
    }

    /// Small values, extreme ones and mixtures, the same for every variant of a program.
    pub fn sample(program: &Program) -> Vec<Self> {
        let mut random = Rng::with_seed(!program.seed);
        let mut inputs: Vec<_> = (0..RUNS)
            .map(|run| Self::random(&mut random, [0, 0, 30, 70][run % 4]))
            .collect();
        if program.text(0, 0).0.contains("short") {
            inputs[2].steps = MANY_STEPS;
            inputs[3].steps = MANY_STEPS;
        }
        inputs
    }

    /// A whole program has its values built in, and runs once for each way that `nondet` answers.
    pub fn of_whole_program(program: &Program) -> Vec<Self> {
        let percent_extreme = if program.seed.is_multiple_of(4) {
            30
        } else {
            0
        };
        let input = Self::random(&mut Rng::with_seed(!program.seed), percent_extreme);
        let with_mode = |mode| Self {
            mode,
            aliasing: 0,
            steps: 10 * STEPS,
            ..input.clone()
        };
        (0..MODES).map(with_mode).collect()
    }

    /// `None` if the witness sets something that a run cannot.
    pub fn from_witness(line: u32, witness: &[(String, String)]) -> Option<Self> {
        let mut input = Self::random(&mut Rng::with_seed(line.into()), 0);
        for (name, value) in witness {
            let index = NAMES.iter().position(|known| known == name)?;
            // The bits count, whether the type is signed or not.
            input.values[index] = value.parse::<i128>().ok()? as i64;
        }
        (input.aliasing, input.witness_of) = (0, Some(line));
        Some(input)
    }

    /// As the runtime reads it.
    pub fn encoded(&self, slot: usize, program: &Program) -> Vec<u8> {
        let wide = program.wide.into();
        let head = [slot as i64, self.steps, self.mode, self.aliasing, wide];
        let words = head.iter().chain(&self.window).chain(&self.values);
        words.flat_map(|word| word.to_ne_bytes()).collect()
    }

    /// C statements that call the program's first function with these values.
    pub fn as_call(&self, slot: usize, program: &Program) -> String {
        let literal = |index: usize| format!("{}ul", self.values[index] as u64);
        let buffer = if program.wide { "words" } else { "bytes" };
        let parameters = program.functions[0].parameters().into_iter();
        let arguments = parameters.map(|(_, name)| match *name {
            "q" => "cells".into(),
            "r" => "cells + 1".into(),
            "v" => "&record".into(),
            "p" => format!("{buffer} + {}", self.window[0]),
            "e" => format!("{buffer} + {}", self.window[1]),
            name => literal(NAMES.iter().position(|&known| known == name).unwrap_or(0)),
        });
        let places = ["g", "level", "cells[0]", "cells[1]", "record.n", "record.m"];
        let settings =
            (places.iter().zip(3..)).map(|(place, k)| format!("{place} = {}; ", literal(k)));
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        format!("{}f{slot}({arguments});", settings.collect::<String>())
    }
}
