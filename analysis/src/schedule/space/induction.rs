//! Loop variables that advance by the same step in every iteration.

use super::Space;
use super::numbers::within;
use looprank_cfg::LoopId;
use looprank_cfg::numbers::Interval;
use looprank_cfg::program::ValueId;
use looprank_linear::Affine;

/// How many definitions are searched for the way from a variable to its next value.
const MOST_LINKS: u32 = 40;

#[derive(Clone)]
pub struct Induction {
    pub id: LoopId,
    pub initial: ValueId,
    pub step: Affine,
    /// To wrap around would be undefined. Otherwise the step only holds modulo the type's size.
    pub is_promised: bool,
}

impl Space<'_> {
    pub fn induction(&mut self, value: ValueId) -> Option<Induction> {
        let id = self.cfg.loop_of_variable(value)?;
        if let Some(known) = self.inductions.get(&value) {
            return known.clone();
        }
        let found = self.find_induction(value, id);
        self.inductions.insert(value, found.clone());
        found
    }

    pub fn is_wrapping(&self, value: ValueId) -> bool {
        self.suppositions.wrapping.contains(&value)
    }

    fn find_induction(&mut self, value: ValueId, id: LoopId) -> Option<Induction> {
        self.cfg.body.values[value].ty.bits()?;
        let variable = self
            .cfg
            .loop_at(id)
            .variables
            .iter()
            .find(|variable| variable.current == value)?;
        if self.is_wrapping(value) {
            self.supposes_no_wrap(value);
            return None;
        }
        let (step, is_promised) = self.distance(value, variable.next, id, &mut { MOST_LINKS })?;
        Some(Induction {
            id,
            initial: variable.initial,
            step,
            is_promised,
        })
    }

    /// What `to` adds to the variable `from`, and whether that is promised not to wrap around.
    fn distance(
        &mut self,
        from: ValueId,
        to: ValueId,
        id: LoopId,
        links: &mut u32,
    ) -> Option<(Affine, bool)> {
        let cfg = self.cfg;
        if from == to {
            return Some((Affine::ZERO, true));
        }
        *links = links.checked_sub(1)?;
        if cfg.body.values[to].ty.bits()? < self.bits(from) || cfg.loop_of_variable(to).is_some() {
            return None;
        }
        let Some(view) = cfg.numbers.linear_view(&cfg.body, to) else {
            let (first, others) = cfg.definition(to).incoming()?.split_first()?;
            let mut each = |arm: ValueId| {
                let (step, is_promised) = self.distance(from, arm, id, links)?;
                Some((
                    step,
                    is_promised && cfg.numbers.reading[arm] == cfg.numbers.reading[to],
                ))
            };
            let step = each(first.1)?;
            return others
                .iter()
                .all(|other| each(other.1).as_ref() == Some(&step))
                .then_some(step);
        };
        let (inside, outside): (Vec<_>, Vec<_>) = view
            .terms
            .into_iter()
            .partition(|term| cfg.is_inside(term.0, id));
        let [(link, reading, 1)] = inside[..] else {
            return None;
        };
        let (mut step, is_promised) = self.distance(from, link, id, links)?;
        for (operand, reading, factor) in outside {
            step.add_scaled(
                &self.read(operand, reading, cfg.loop_at(id).preheader),
                &factor.into(),
            );
        }
        Some((
            step.plus(view.constant),
            is_promised && view.exact && reading == cfg.numbers.reading[link],
        ))
    }

    /// How far an induction variable is from its initial value.
    pub(super) fn advance(&mut self, induction: &Induction) -> Option<Affine> {
        let counter = self.counter(induction.id);
        self.symbols.multiply(&induction.step, &counter.into())
    }

    /// A variable that was taken for an induction but may wrap around. If there is one, nothing
    /// that this space has said holds. If not, all of it does, by induction on the iterations.
    pub fn wrapping_variable(&mut self) -> Option<ValueId> {
        let mut checked = Vec::new();
        loop {
            let (value, induction) = self.inductions.iter().find_map(|(value, induction)| {
                let open = induction
                    .as_ref()
                    .filter(|induction| !induction.is_promised && !checked.contains(value))?;
                Some((*value, open.clone()))
            })?;
            checked.push(value);
            let next = self.number(value) + &induction.step;
            let range = Interval::of_type(self.bits(value), self.cfg.numbers.reading[value]);
            if !self.proves(self.cfg.loop_at(induction.id).latch, &within(&next, range))
                && !self.supposes_no_wrap(value)
            {
                return Some(value);
            }
        }
    }
}
