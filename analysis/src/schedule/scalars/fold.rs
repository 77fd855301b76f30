//! Reductions.
//!
//! The *chain* of an accumulator is all that an iteration computes from it. It is a reduction if
//! each link combines the one before with something outside the chain, all by one associative
//! operator, and nothing else looks at a link.

use super::extremum;
use crate::schedule::choice::Choice;
use crate::schedule::memory::Site;
use crate::schedule::space::Space;
use crate::uses::{Use, inputs};
use looprank_cfg::program::{CastKind, Definition, FloatOperator, Operator, Origin, Type, ValueId};
use looprank_cfg::{Cfg, LoopId, LoopVariable};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fold {
    /// As OpenMP spells it.
    pub operator: &'static str,
    pub is_float: bool,
}

pub(super) struct Chain<'a> {
    pub space: &'a Space<'a>,
    /// One of the values that it starts from.
    pub accumulator: ValueId,
    pub links: BTreeSet<ValueId>,
    /// Comparisons of a link, each of which must turn out to choose a minimum or a maximum.
    tests: BTreeSet<ValueId>,
    operators: BTreeSet<&'static str>,
    /// Constants that take the place of a link, as in `found = 1`.
    flags: BTreeSet<i128>,
}

impl Fold {
    pub fn of_variable(space: &Space, id: LoopId, variable: &LoopVariable) -> Option<Self> {
        let chain = Chain::follow(space, id, &[variable.current], &|_| false)?;
        chain.links.contains(&variable.next).then_some(())?;
        let starts_at_zero = space.cfg.numbers.form[variable.initial].is_zero();
        let operator = match (
            Vec::from_iter(&chain.operators).as_slice(),
            Vec::from_iter(&chain.flags).as_slice(),
        ) {
            ([operator], []) => operator,
            (&[] | &[&"&"], [0]) => "&",
            ([], [_]) if starts_at_zero => "|",
            _ => return None,
        };
        Some(chain.fold(operator))
    }

    /// Of a fixed place in memory with these sites, whose content `carriers` take around the loop.
    pub fn of_cell(space: &Space, carriers: &[ValueId], sites: &[&Site]) -> Option<Self> {
        let cfg = space.cfg;
        let values = || sites.iter().filter_map(|site| site.access());
        let is_fresh = |value: &ValueId| {
            matches!(
                cfg.definition(*value),
                Definition::Arbitrary {
                    origin: Origin::Load { .. },
                    ..
                }
            ) && cfg.is_inside(*value, space.id)
        };
        let loaded = values()
            .filter(|access| !access.writes)
            .map(|access| access.value)
            .filter(is_fresh);
        let seeds: Vec<ValueId> = carriers.iter().copied().chain(loaded).collect();
        let is_own_store = |used: Use| {
            sites
                .iter()
                .any(|site| used == Use::Stored(site.block, site.index))
        };
        let chain = Chain::follow(space, space.id, &seeds, &is_own_store)?;
        let ty = cfg.body.values[chain.accumulator].ty;
        let is_closed = values().all(|access| {
            chain.links.contains(&access.value) && cfg.body.values[access.value].ty == ty
        });
        (is_closed && chain.operators.len() == 1 && chain.flags.is_empty()).then_some(())?;
        Some(chain.fold(chain.operators.first()?))
    }
}

pub(super) fn is_comparison(cfg: &Cfg, value: ValueId) -> bool {
    matches!(
        cfg.definition(value),
        Definition::Compare { .. }
            | Definition::Arbitrary {
                origin: Origin::Float {
                    operator: FloatOperator::Less | FloatOperator::Greater,
                    ..
                },
                ..
            }
    )
}

impl<'a> Chain<'a> {
    fn follow(
        space: &'a Space<'a>,
        id: LoopId,
        seeds: &[ValueId],
        is_own_store: &dyn Fn(Use) -> bool,
    ) -> Option<Self> {
        let cfg = space.cfg;
        let accumulator = *seeds.first()?;
        matches!(
            cfg.body.values[accumulator].ty,
            Type::Integer(2..) | Type::Float
        )
        .then_some(())?;
        let links = seeds.iter().copied().collect();
        let mut chain = Self {
            space,
            accumulator,
            links,
            tests: BTreeSet::new(),
            operators: BTreeSet::new(),
            flags: BTreeSet::new(),
        };
        let mut pending = seeds.to_vec();
        while let Some(link) = pending.pop() {
            for &used in &space.subject.objects.uses[link] {
                match used {
                    _ if is_own_store(used) || !cfg.forest.contains(id, used.block(cfg)) => {}
                    Use::Operand(user) if is_comparison(cfg, user) => {
                        chain.tests.insert(user);
                    }
                    Use::Operand(user)
                        if cfg.loop_of_variable(user) != Some(id) || seeds.contains(&user) =>
                    {
                        pending.extend(chain.links.insert(user).then_some(user));
                    }
                    _ => return None,
                }
            }
        }
        for link in chain
            .links
            .clone()
            .into_iter()
            .filter(|link| !seeds.contains(link))
        {
            chain.check(link)?;
        }
        // Where the frontend has made a choice one operation, its branch is left with nothing to do.
        let are_idle = chain
            .tests
            .iter()
            .all(|&test| extremum::decides_only(&chain, test, &[]));
        are_idle.then_some(chain)
    }

    fn check(&mut self, link: ValueId) -> Option<()> {
        let cfg = self.space.cfg;
        let width = |value: ValueId| cfg.body.values[value].ty.bits();
        if let Some(choice) =
            Choice::of(cfg, link).filter(|choice| self.tests.contains(&choice.condition))
        {
            self.tests.remove(&choice.condition);
            self.operators
                .insert(extremum::chosen(self, link, &choice)?);
            return Some(());
        }
        let operands = inputs(cfg.definition(link));
        let mut positions =
            (0..operands.len()).filter(|&position| self.links.contains(&operands[position]));
        let position = positions.next().filter(|_| positions.next().is_none());
        let operator = match *cfg.definition(link) {
            Definition::Phi(_) | Definition::MemoryPhi { .. } => return self.merge(&operands),
            Definition::Select { condition, .. } if !self.links.contains(&condition) => {
                return self.merge(&operands[1..]);
            }
            Definition::Cast {
                kind: CastKind::Extend(_) | CastKind::Truncate,
                ..
            } => return (width(link) >= width(self.accumulator)).then_some(()),
            Definition::Binary {
                operator,
                left,
                right,
                ..
            } => match (operator, position?) {
                (Operator::Add, _) | (Operator::Subtract, 0) => "+",
                (Operator::Multiply, _) => "*",
                (Operator::And, _) => "&",
                (Operator::Or, _) => "|",
                (Operator::Xor, _) => "^",
                (Operator::Min(reading), _) => {
                    extremum::compared(self, [left, right], Some(reading)).and(Some("min"))?
                }
                (Operator::Max(reading), _) => {
                    extremum::compared(self, [left, right], Some(reading)).and(Some("max"))?
                }
                _ => return None,
            },
            Definition::Arbitrary {
                origin: Origin::Float { operator, .. },
                ..
            } => match (operator, position?) {
                (FloatOperator::Add, _)
                | (FloatOperator::Subtract, 0)
                | (FloatOperator::MultiplyAdd, 2) => "+",
                (FloatOperator::Resize, _) => return Some(()),
                (FloatOperator::Multiply, _) => "*",
                (FloatOperator::Min, _) => "min",
                (FloatOperator::Max, _) => "max",
                _ => return None,
            },
            _ => return None,
        };
        self.operators.insert(operator);
        Some(())
    }

    fn merge(&mut self, alternatives: &[ValueId]) -> Option<()> {
        let cfg = self.space.cfg;
        for &alternative in alternatives
            .iter()
            .filter(|alternative| !self.links.contains(alternative))
        {
            matches!(cfg.body.values[alternative].ty, Type::Integer(_)).then_some(())?;
            self.flags.insert(cfg.body.constant(alternative)?);
        }
        Some(())
    }

    fn fold(&self, operator: &'static str) -> Fold {
        Fold {
            operator,
            is_float: self.space.cfg.body.values[self.accumulator].ty == Type::Float,
        }
    }
}
