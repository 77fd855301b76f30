//! Loops that clear the lowest set bit of a word on each pass, until none is left.

use looprank_cfg::program::{BlockId, Definition, Operator, Predicate, Type, ValueId};
use looprank_cfg::{Cfg, LoopId, LoopVariable};

pub const REASONING: &str =
    "Each iteration clears one bit of a word, and the loop ends when none is left.";

/// The most iterations of any entry.
pub fn iterations(cfg: &Cfg, id: LoopId) -> Option<u32> {
    let this = cfg.loop_at(id);
    let count = |exit: BlockId| {
        let tested = cfg.without_copies(left_at_zero(cfg, id, exit)?);
        let is_next = |variable: &LoopVariable| cfg.without_copies(variable.next) == tested;
        let variable = this
            .variables
            .iter()
            .find(|each| each.current == tested || is_next(each))?;
        let Type::Integer(bits) = cfg.body.values[tested].ty else {
            return None;
        };
        let last_starts = !is_next(variable) && cfg.flow.dominates(this.body_start, exit);
        clears_a_bit(cfg, cfg.without_copies(variable.next), variable.current)
            .then_some(bits + u32::from(last_starts))
    };
    cfg.exits_of_every_pass(id).filter_map(count).min()
}

/// The value for which an exit is taken if it is zero.
fn left_at_zero(cfg: &Cfg, id: LoopId, exit: BlockId) -> Option<ValueId> {
    let (predicate, [left, right], leaves_if) = cfg.comparison_at(id, exit)?;
    let (value, holds_at_zero) =
        match ([left, right].map(|side| cfg.body.constant(side)), predicate) {
            ([_, Some(0)], Predicate::Equal) => (left, true),
            ([_, Some(0)], Predicate::NotEqual) => (left, false),
            ([Some(0), _], Predicate::Less(_)) => (right, false),
            _ => return None,
        };
    (holds_at_zero == leaves_if).then_some(value)
}

/// `x & (x - 1)`, `x - (x & -x)` or `x ^ (x & -x)`.
fn clears_a_bit(cfg: &Cfg, next: ValueId, x: ValueId) -> bool {
    let operands = |value: ValueId, wanted: Operator| match *cfg.definition(value) {
        Definition::Binary {
            operator,
            left,
            right,
            ..
        } if operator == wanted => Some([left, right]),
        _ => None,
    };
    let beside_x = |value: ValueId, operator: Operator| match operands(value, operator)? {
        [first, other] if first == x => Some(other),
        [other, second] if second == x && operator != Operator::Subtract => Some(other),
        _ => None,
    };
    let is = |value: ValueId, constant: i128| cfg.body.constant(value) == Some(constant);
    let is_one_less = |value: ValueId| {
        beside_x(value, Operator::Subtract).is_some_and(|one| is(one, 1))
            || beside_x(value, Operator::Add).is_some_and(|one| is(one, -1))
    };
    let is_lowest_bit = |value: ValueId| {
        let negated =
            beside_x(value, Operator::And).and_then(|other| operands(other, Operator::Subtract));
        negated.is_some_and(|[zero, operand]| is(zero, 0) && operand == x)
    };
    beside_x(next, Operator::And).is_some_and(is_one_less)
        || [Operator::Subtract, Operator::Xor]
            .into_iter()
            .any(|operator| beside_x(next, operator).is_some_and(is_lowest_bit))
}
