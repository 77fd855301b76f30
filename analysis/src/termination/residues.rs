//! Loops that wait for the low bits of a counter, as `while ((uintptr_t)p & 7) p++` does.
//! An odd step visits every residue modulo a power of two, whether or not the counter wraps.

use looprank_cfg::program::{BlockId, Definition, Operator, Predicate, Signedness, ValueId};
use looprank_cfg::{Cfg, LoopId};

pub const REASONING: &str = "A test that every iteration makes waits for a counter's low bits, which an odd step takes through all their values.";

/// Beyond this the count is a type's range, which the search for a ranking function marks as one.
const LARGEST_MODULUS: i128 = 1 << 14;

/// The most iterations of any entry.
pub fn iterations(cfg: &Cfg, id: LoopId) -> Option<u32> {
    let this = cfg.loop_at(id);
    let count = |exit: BlockId| {
        let last_starts = cfg.flow.dominates(this.body_start, exit);
        u32::try_from(modulus_at(cfg, id, exit)? - 1 + i128::from(last_starts)).ok()
    };
    cfg.exits_of_every_pass(id).filter_map(count).min()
}

/// A modulus such that the exit is taken at some residue of a counter with an odd step.
fn modulus_at(cfg: &Cfg, id: LoopId, exit: BlockId) -> Option<i128> {
    let (predicate, [left, right], leaves_if) = cfg.comparison_at(id, exit)?;
    let leaving = if leaves_if {
        Predicate::Equal
    } else {
        Predicate::NotEqual
    };
    let wanted = cfg.body.constant(right).filter(|_| predicate == leaving)?;
    let Definition::Binary {
        operator,
        left: counter,
        right,
        ..
    } = *cfg.definition(left)
    else {
        return None;
    };
    let operand = (cfg.body.constant(right)).filter(|k| (1..=LARGEST_MODULUS).contains(k))?;
    let mask = match operator {
        Operator::And => operand,
        // A negative number has a negative remainder, unless that is zero.
        Operator::Remainder(reading)
            if operand.count_ones() == 1 && (reading == Signedness::Unsigned || wanted == 0) =>
        {
            operand - 1
        }
        _ => return None,
    };
    let bits = 128 - mask.leading_zeros();
    let (current, _) = origin(cfg, counter, bits)?;
    let mut variables = cfg.loop_at(id).variables.iter();
    let variable = variables.find(|variable| variable.current == current)?;
    let (source, step) = origin(cfg, variable.next, bits)?;
    (source == current && step % 2 != 0 && wanted & mask == wanted).then_some(1 << bits)
}

/// Another value and a constant whose sum agrees with this one in its low `bits` bits.
fn origin(cfg: &Cfg, mut value: ValueId, bits: u32) -> Option<(ValueId, i128)> {
    const LONGEST_CHAIN: usize = 16;
    let mut sum = 0;
    for _ in 0..LONGEST_CHAIN {
        value = cfg.without_copies(value);
        (cfg.body.values[value].ty.bits()? >= bits).then_some(())?;
        let (operand, added) = match *cfg.definition(value) {
            Definition::Cast { operand, .. } => (operand, 0),
            Definition::Offset {
                base,
                constant,
                ref indices,
                ..
            } if indices.is_empty() => (base, constant.into()),
            Definition::Binary {
                operator: operator @ (Operator::Add | Operator::Subtract),
                left,
                right,
                ..
            } => {
                let sign = if operator == Operator::Add { 1 } else { -1 };
                (left, sign * cfg.body.constant(right)?)
            }
            _ => return Some((value, sum)),
        };
        (value, sum) = (operand, sum + added);
    }
    None
}
