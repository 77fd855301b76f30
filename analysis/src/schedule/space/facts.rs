//! What the branches on the way to a block say of the symbols.

use super::Space;
use looprank_cfg::LoopId;
use looprank_cfg::program::{BlockId, Definition, Operator, Predicate, Terminator, Type, ValueId};
use looprank_linear::{Affine, Constraint, Rational, Simplex};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// No run that finishes has a loop with this many iterations.
const ENDLESS: i128 = 1 << 60;
const MOST_LOGIC: u32 = 4;

#[derive(Clone, Default)]
pub struct Facts {
    pub constraints: Vec<Constraint>,
    pub nonzero: Vec<Affine>,
    /// Inside the loop, the block may be skipped although the facts hold.
    pub is_partial: bool,
    /// Part of a condition is left out altogether.
    pub has_gap: bool,
}

impl Space<'_> {
    pub fn facts(&mut self, block: BlockId) -> Rc<Facts> {
        let flow = &self.cfg.flow;
        let is_new = |above: &BlockId| {
            *above != self.top
                && flow.dominates(self.top, *above)
                && !self.facts.contains_key(above)
        };
        let chain: Vec<BlockId> = flow.dominators(block).take_while(is_new).collect();
        for &below in chain.iter().rev() {
            let above = flow.dominator[below].unwrap_or(below);
            let mut facts = self
                .facts
                .get(&above)
                .map_or_else(Facts::default, |facts| Facts::clone(facts));
            self.add_step(above, below, &mut facts);
            facts.is_partial &= self.contains(below);
            self.facts.insert(below, Rc::new(facts));
        }
        self.facts.get(&block).cloned().unwrap_or_default()
    }

    pub fn proves(&mut self, block: BlockId, claims: &[Constraint]) -> bool {
        if claims.iter().all(|claim| claim.truth() == Some(true)) {
            return true;
        }
        let mut simplex = self.simplex_at(block, claims);
        claims
            .iter()
            .all(|claim| simplex.implies_within(claim, self.budget) == Ok(true))
    }

    /// The facts at a block, with the definitions that they and `about` need.
    pub fn simplex_at(&mut self, block: BlockId, about: &[Constraint]) -> Simplex {
        let facts = self.facts(block).constraints.clone();
        Simplex::from_constraints(
            self.symbols
                .explained(facts, about.iter().flat_map(Constraint::vars)),
        )
    }

    fn add_step(&mut self, above: BlockId, below: BlockId, facts: &mut Facts) {
        let cfg = self.cfg;
        let leaves_a_loop =
            cfg.forest.innermost[above].is_some_and(|id| !cfg.forest.contains(id, below));
        let edge = (cfg.flow.predecessors[below] == [above] && !leaves_a_loop)
            .then(|| self.edge(above, below));
        match edge.flatten() {
            Some(edge) => {
                facts.constraints.extend(self.finiteness(above, &edge));
                facts.constraints.extend(edge.constraints);
                facts.nonzero.extend(edge.nonzero);
                facts.is_partial |= edge.is_partial || edge.has_gap;
            }
            None => facts.is_partial |= self.contains(above) && !self.always_follows(above, below),
        }
    }

    /// What it takes to go from a two-way branch to one of its targets.
    pub(super) fn edge(&mut self, from: BlockId, to: BlockId) -> Option<Facts> {
        let Terminator::Branch {
            condition,
            if_true,
            if_false,
        } = self.cfg.body.blocks[from].terminator
        else {
            return None;
        };
        (if_true != if_false).then_some(())?;
        let mut facts = Facts::default();
        self.add_condition(condition, to == if_true, from, MOST_LOGIC, &mut facts);
        if let Some(id) = self
            .loop_tested_by(from)
            .filter(|&id| self.cfg.forest.contains(id, to))
        {
            for form in std::mem::take(&mut facts.nonzero) {
                match self.countdown(&form, id) {
                    Some(left) => facts
                        .constraints
                        .push(Constraint::non_negative(left.plus(-1)).tightened()),
                    None => facts.nonzero.push(form),
                }
            }
        }
        Some(facts)
    }

    fn add_condition(
        &mut self,
        condition: ValueId,
        holds: bool,
        at: BlockId,
        depth: u32,
        facts: &mut Facts,
    ) {
        let cfg = self.cfg;
        let is = |value, truth: bool| cfg.body.constant(value) == Some(-i128::from(truth));
        let parts = match *cfg.definition(condition) {
            _ if is(condition, holds) => Vec::new(),
            Definition::Compare {
                predicate,
                left,
                right,
            } if cfg.body.values[left].ty.bits().is_some() => {
                return self.add_comparison(predicate, [left, right], holds, at, facts);
            }
            _ if depth == 0 || cfg.body.values[condition].ty != Type::Integer(1) => {
                return facts.has_gap = true;
            }
            Definition::Binary {
                operator: Operator::Xor,
                left,
                right,
                ..
            } if is(right, true) => vec![(left, !holds)],
            Definition::Binary {
                operator: Operator::And,
                left,
                right,
                ..
            } if holds => vec![(left, true), (right, true)],
            Definition::Binary {
                operator: Operator::Or,
                left,
                right,
                ..
            } if !holds => vec![(left, false), (right, false)],
            Definition::Select {
                condition,
                if_true,
                if_false,
            } if is(if_false, !holds) => vec![(condition, true), (if_true, holds)],
            Definition::Select {
                condition,
                if_true,
                if_false,
            } if is(if_true, !holds) => vec![(condition, false), (if_false, holds)],
            Definition::Phi(ref incoming) if incoming.len() == 1 => vec![(incoming[0].1, holds)],
            _ => return facts.has_gap = true,
        };
        for (part, holds) in parts {
            self.add_condition(part, holds, at, depth - 1, facts);
        }
    }

    fn add_comparison(
        &mut self,
        predicate: Predicate,
        operands: [ValueId; 2],
        holds: bool,
        at: BlockId,
        facts: &mut Facts,
    ) {
        let reading = match predicate {
            Predicate::Less(reading) | Predicate::LessOrEqual(reading) => reading,
            _ => {
                self.cfg.numbers.reading
                    [operands[usize::from(self.cfg.body.constant(operands[0]).is_some())]]
            }
        };
        let [left, right] = operands.map(|operand| self.read(operand, reading, at));
        let excess = right - left;
        facts.is_partial |= !self.symbols.is_exact(&excess, self.id);
        let constraint = match (predicate, holds) {
            (Predicate::Equal, false) | (Predicate::NotEqual, true) => {
                return facts.nonzero.push(excess);
            }
            (Predicate::Equal | Predicate::NotEqual, _) => Constraint::zero(excess),
            (Predicate::Less(_), true) => Constraint::non_negative(excess.plus(-1)),
            (Predicate::Less(_), false) => Constraint::non_negative(-excess),
            (Predicate::LessOrEqual(_), true) => Constraint::non_negative(excess),
            (Predicate::LessOrEqual(_), false) => Constraint::non_negative((-excess).plus(-1)),
        };
        facts.constraints.push(constraint.tightened());
    }

    /// The loop that a block can end, if every iteration passes through the block.
    pub(super) fn loop_tested_by(&self, block: BlockId) -> Option<LoopId> {
        let id = self.cfg.forest.innermost[block]?;
        let this = self.cfg.loop_at(id);
        (this.exiting.contains(&block) && self.cfg.flow.dominates(block, this.latch)).then_some(id)
    }

    /// A form as `start + slope*counter`, where nothing else changes in the loop.
    pub fn as_line(&mut self, form: &Affine, id: LoopId) -> Option<(Affine, Affine)> {
        let counter = self.counter(id);
        let (slope, start) = self.symbols.divide(form, counter);
        (self.symbols.is_fixed(&slope, id) && self.symbols.is_fixed(&start, id))
            .then_some((start, slope))
    }

    /// For a loop that goes on while `form != 0`: the form or its negation, if that stays positive.
    fn countdown(&mut self, form: &Affine, id: LoopId) -> Option<Affine> {
        let this = self.cfg.loop_at(id);
        let (start, slope) = self.as_line(form, id)?;
        let slope = slope.as_constant().filter(|slope| !slope.is_zero())?;
        let sign = Rational::from(if slope.is_negative() { 1 } else { -1 });
        let hits_zero = (start.scaled(&slope.reciprocal()).is_integral())
            && self.proves(
                this.preheader,
                &[Constraint::non_negative(start.scaled(&sign))],
            );
        // Once past zero, such a loop could only end in an overflow.
        let must_hit_zero = self.must_finish(id)
            && this.variables.iter().all(|variable| {
                self.induction(variable.current)
                    .is_none_or(|induction| induction.is_promised)
            });
        (hits_zero || must_hit_zero).then(|| form.scaled(&sign))
    }

    /// Whether only its one test can end a loop. A call might too, but one that may not return
    /// keeps the loop in question from being parallel anyway.
    fn must_finish(&self, id: LoopId) -> bool {
        let this = self.cfg.loop_at(id);
        this.exiting.len() == 1 && self.contains(this.header)
    }

    /// That a loop's limit is within reach, which keeps sums of `size_t` from wrapping around.
    fn finiteness(&mut self, test: BlockId, edge: &Facts) -> Option<Constraint> {
        let id = self
            .loop_tested_by(test)
            .filter(|&id| self.must_finish(id) && !edge.has_gap)?;
        let [guard] = &edge.constraints[..] else {
            return None;
        };
        let (start, slope) = self.as_line(&guard.form, id)?;
        let applies = edge.nonzero.is_empty()
            && !guard.is_equality()
            && !start.is_constant()
            && slope.as_constant()?.is_negative();
        let is_wide = |var| {
            self.symbols[var]
                .value
                .is_none_or(|value| self.bits(value) > 32)
                && !self.symbols[var].is_pointer
        };
        let is_needed = start
            .vars()
            .any(|var| self.symbols[var].kind != super::Kind::Counter && is_wide(var));
        (applies && is_needed)
            .then(|| Constraint::non_negative(-(start + slope.scaled(&ENDLESS.into()))))
    }

    /// Whether every way on from `from` comes to `to` in the same iteration.
    fn always_follows(&self, from: BlockId, to: BlockId) -> bool {
        let cfg = self.cfg;
        let (mut seen, mut pending) = (FxHashSet::from_iter([from, to]), vec![from]);
        while let Some(block) = pending.pop() {
            let repeats = cfg.forest.innermost[block]
                .is_some_and(|id| cfg.loop_at(id).latch == block && cfg.forest.contains(id, to));
            if repeats || !self.contains(block) {
                return false;
            }
            pending.extend(
                cfg.flow.successors[block]
                    .iter()
                    .filter(|&&next| seen.insert(next)),
            );
        }
        true
    }
}
