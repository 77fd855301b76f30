//! `if (x > best) best = x` and `best = best < x ? x : best`.

use super::fold::Chain;
use crate::schedule::choice::{Choice, Diamond};
use crate::uses::{Use, inputs};
use looprank_cfg::Cfg;
use looprank_cfg::program::{
    BlockId, CastKind, Definition, Effects, FloatOperator, Origin, Predicate, Signedness,
    Statement, ValueId,
};

/// How far two expressions are compared.
const MOST_DEPTH: u32 = 8;

/// `min` or `max`, if the choice takes the lesser or the greater of a link and another value, and
/// its test decides nothing else.
pub(super) fn chosen(chain: &Chain, link: ValueId, choice: &Choice) -> Option<&'static str> {
    let (cfg, uses) = (chain.space.cfg, chain.space.subject.objects.uses);
    let (lower, upper, reading) = match *cfg.definition(choice.condition) {
        Definition::Compare {
            predicate: Predicate::Less(reading) | Predicate::LessOrEqual(reading),
            left,
            right,
        } => (left, right, Some(reading)),
        Definition::Arbitrary {
            origin:
                Origin::Float {
                    operator,
                    ref operands,
                },
            ..
        } => match (operator, &operands[..]) {
            (FloatOperator::Less, &[lower, upper]) | (FloatOperator::Greater, &[upper, lower]) => {
                (lower, upper, None)
            }
            _ => return None,
        },
        _ => return None,
    };
    let is_only_choice = uses[choice.condition] == [Use::Operand(link)]
        || decides_only(chain, choice.condition, &[link]);
    (is_only_choice && chain.links.contains(&lower) != chain.links.contains(&upper))
        .then_some(())?;
    let [lower, upper] = compared(chain, [lower, upper], reading)?;
    let (if_true, if_false) = (
        narrowed(chain, choice.if_true)?.0,
        narrowed(chain, choice.if_false)?.0,
    );
    let fork = cfg.block_of(choice.condition);
    let same = |one, other| {
        Twins {
            cfg,
            fork,
            arms: &choice.arms,
        }
        .are_equal(one, other, MOST_DEPTH)
    };
    match () {
        _ if same(if_true, lower) && same(if_false, upper) => Some("min"),
        _ if same(if_true, upper) && same(if_false, lower) => Some("max"),
        _ => None,
    }
}

/// Whether a test's one use is a branch that changes nothing but these phis.
pub(super) fn decides_only(chain: &Chain, test: ValueId, phis: &[ValueId]) -> bool {
    let (cfg, uses) = (chain.space.cfg, chain.space.subject.objects.uses);
    let fork = cfg.block_of(test);
    Diamond::at(cfg, fork)
        .filter(|_| uses[test] == [Use::Branch(fork)])
        .is_some_and(|diamond| {
            let is_live_phi = |value: &ValueId| {
                cfg.definition(*value).incoming().is_some() && !uses[*value].is_empty()
            };
            let mut in_arms = diamond
                .arms
                .iter()
                .flat_map(|&arm| &cfg.body.blocks[arm].statements);
            !in_arms.any(may_write)
                && cfg
                    .values_defined_in(diamond.join)
                    .filter(is_live_phi)
                    .eq(phis.iter().copied())
        })
}

/// A value in the accumulator's own type, and how it was widened.
fn narrowed(chain: &Chain, value: ValueId) -> Option<(ValueId, Option<Signedness>)> {
    let cfg = chain.space.cfg;
    let is_own =
        |value: ValueId| cfg.body.values[value].ty == cfg.body.values[chain.accumulator].ty;
    match *cfg.definition(value) {
        _ if is_own(value) => Some((value, None)),
        Definition::Cast {
            kind: CastKind::Extend(widening),
            operand,
            ..
        } if is_own(operand) => Some((operand, Some(widening))),
        _ => None,
    }
}

/// The operands of a comparison in the accumulator's own type, if it orders them as that type
/// does, which is what OpenMP goes by. Narrow values are ordered by the way in which they widen.
pub(super) fn compared(
    chain: &Chain,
    operands: [ValueId; 2],
    reading: Option<Signedness>,
) -> Option<[ValueId; 2]> {
    let ((left, widening), (right, other_widening)) =
        (narrowed(chain, operands[0])?, narrowed(chain, operands[1])?);
    let keeps_order = widening == other_widening
        && (widening, reading) != (Some(Signedness::Signed), Some(Signedness::Unsigned));
    let declared = chain.space.cfg.body.values[chain.accumulator].signedness;
    (keeps_order
        && widening
            .or(reading)
            .zip(declared)
            .is_none_or(|(used, declared)| used == declared))
    .then_some([left, right])
}

fn may_write(statement: &Statement) -> bool {
    match statement {
        Statement::Access(access) => access.writes || access.ordered,
        Statement::Call(call) => call.effects > Effects::Errno,
        _ => false,
    }
}

/// Compares an expression in an arm with one in the test before it.
struct Twins<'a> {
    cfg: &'a Cfg,
    fork: BlockId,
    arms: &'a [BlockId],
}

impl Twins<'_> {
    fn are_equal(&self, one: ValueId, other: ValueId, depth: u32) -> bool {
        use Definition::*;
        let values = &self.cfg.body.values;
        if one == other || depth == 0 || values[one].ty != values[other].ty {
            return one == other;
        }
        let (first, second) = (&values[one].definition, &values[other].definition);
        let is_same_operation = match (first, second) {
            (Constant(one), Constant(other)) => one == other,
            (
                Binary { operator: one, .. },
                Binary {
                    operator: other, ..
                },
            ) => one == other,
            (Cast { kind: one, .. }, Cast { kind: other, .. }) => one == other,
            (
                Offset {
                    constant: one,
                    indices: these,
                    ..
                },
                Offset {
                    constant: other,
                    indices: those,
                    ..
                },
            ) => {
                one == other
                    && these
                        .iter()
                        .map(|index| index.1)
                        .eq(those.iter().map(|index| index.1))
            }
            (
                Arbitrary {
                    origin: Origin::Float { operator: one, .. },
                    ..
                },
                Arbitrary {
                    origin:
                        Origin::Float {
                            operator: other, ..
                        },
                    ..
                },
            ) => one == other && !matches!(one, FloatOperator::Other | FloatOperator::Resize),
            (
                Arbitrary {
                    origin: Origin::Load { address: here, .. },
                    ..
                },
                Arbitrary {
                    origin: Origin::Load { address: there, .. },
                    ..
                },
            ) => {
                return self.is_current(one)
                    && self.is_current(other)
                    && self.are_equal(*here, *there, depth - 1);
            }
            _ => false,
        };
        let (these, those) = (inputs(first), inputs(second));
        is_same_operation
            && these.len() == those.len()
            && these
                .iter()
                .zip(those)
                .all(|(&one, other)| self.are_equal(one, other, depth - 1))
    }

    /// Whether memory is the same at the end of the arms as when this was loaded.
    fn is_current(&self, load: ValueId) -> bool {
        let mut since = self.cfg.body.blocks[self.fork]
            .statements
            .iter()
            .rev()
            .take_while(|statement| !may_write(statement));
        self.arms.contains(&self.cfg.block_of(load))
            || since
                .any(|statement| matches!(statement, Statement::Define(value) if *value == load))
    }
}
