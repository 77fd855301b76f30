//! Scans that cannot pass a zero byte, and so run at most as often as their string is long.
//!
//! Let `end` be the address of the first zero byte at or after the place that the loop reads first.
//! A read at `end` yields 0. If, given that, every path moves the place forward and never beyond
//! `end`, then `end - place` ranks the loop and starts at the string's length.

mod classes;
mod text;

pub use text::Text;

use super::Search;
use super::descent::{Descent, Paths, iterations};
use crate::formula::Formula;
use crate::system::LoopSystem;
use looprank_cfg::numbers::{Companion, Ranges, var};
use looprank_cfg::program::{Body, Program};
use looprank_cfg::{Case, Claim, LoopId, Site, Summary};
use looprank_linear::{Affine, Constraint, Exhausted, Rational};

const MOST_CURSORS: usize = 3;

#[derive(Clone, Debug)]
pub struct Scan {
    /// The address that moves, over the loop's variables and fixed atoms.
    cursor: Affine,
    /// Its value on entry, over fixed atoms.
    pub start: Affine,
    /// Iterations of one entry. Its one variable is the length of the string at `start`.
    pub count: Formula,
    /// The string is as it was on entry to the function.
    pub is_input: bool,
}

impl Search<'_> {
    /// `inner` are the scans among the loops inside it.
    pub fn scan(
        self,
        program: &Program,
        id: LoopId,
        inner: &[(LoopId, &Scan)],
    ) -> Result<Option<Scan>, Exhausted> {
        let cfg = self.walker.cfg;
        for text in Text::read_by(program, cfg, id) {
            let cursors = text.bytes.iter().filter(|byte| {
                byte.address
                    .vars()
                    .all(|atom| cfg.is_known_at_header(atom, id))
            });
            for cursor in cursors.take(MOST_CURSORS) {
                if text.is_written_only_up_to(&cursor.address)
                    && let Some(scan) = self.scan_from(&text, &cursor.address, inner)?
                {
                    return Ok(Some(scan));
                }
            }
        }
        Ok(None)
    }

    fn scan_from(
        self,
        text: &Text,
        cursor: &Affine,
        inner: &[(LoopId, &Scan)],
    ) -> Result<Option<Scan>, Exhausted> {
        let (cfg, id) = (self.walker.cfg, text.id);
        let start = cursor.substitute(|atom| cfg.initial_form(id, atom).cloned());
        let length = cfg.numbers.companion(text.root, Companion::StringLength);
        let end = &start + &Affine::var(length);
        let left = &end - cursor;
        let address_bits = cfg.body.values[text.root].ty.bits().unwrap_or(64);
        let longest = Affine::constant((1_i128 << (address_bits - 1)) - 1);

        let mut supposed: Summary = self.walker.summaries[id].clone();
        supposed.invariant.extend([
            Constraint::non_negative(left.clone()),
            Constraint::non_negative(Affine::var(length)),
            Constraint::at_most(&Affine::var(length), &longest),
        ]);
        let mut claims = text.links();
        claims.extend(text.zero_at(&end));
        let has_same_text = |scan: &Scan| text.bytes.iter().any(|b| b.address == scan.cursor);
        for (inner, scan) in inner.iter().filter(|inner| has_same_text(inner.1)) {
            claims.extend(scan.stops_at(self, *inner, &end));
        }
        let slice = text.slice(self.walker.summaries, &[]);
        let system = LoopSystem::of_slice(self.walker, id, &slice, Some(&supposed), &claims)?;

        let all = system.paths.iter().collect();
        let mut paths = Paths::new(self.walker, &system, all, Ranges::Machine);
        let step = paths.least(|path| system.change(path, cursor))?;
        let left_after = paths.least(|path| system.after(path, &left))?;
        let step = step.filter(Rational::is_positive);
        let (Some(step), Some(_)) = (step, left_after.filter(|left| !left.is_negative())) else {
            return Ok(None);
        };
        let descent = Descent {
            form: left.plus(-&step),
            step,
        };
        let mut starts = self.starts(&system, Ranges::Machine);
        let count = iterations(&system, &descent, &mut starts)?.formula;
        let count = count.simplified(&mut |form| {
            !form.constant_term().is_negative() && form.terms().iter().all(|t| t.1.is_positive())
        });
        // A variable of the cursor that is not in the slice would be left in the count.
        if count.vars().into_iter().any(|symbol| symbol != length) {
            return Ok(None);
        }
        Ok(Some(Scan {
            cursor: cursor.clone(),
            is_input: start.vars().all(|atom| cfg.is_input(atom))
                && text.is_unchanged_since(Body::ENTRY),
            start,
            count,
        }))
    }
}

impl Scan {
    /// What the proof shows of any zero byte: a scan that starts before it does not pass it.
    fn stops_at(&self, search: Search, id: LoopId, zero: &Affine) -> Option<Claim> {
        let mut variables = search.walker.cfg.loop_at(id).variables.iter();
        let moving = variables.find(|variable| self.cursor.mentions(var(variable.current)))?;
        Some(Claim {
            site: Site::Definition(moving.current),
            cases: vec![
                Case::of([Constraint::at_most(&zero.plus(1), &self.start)]),
                Case::of([Constraint::at_most(&self.cursor, zero)]),
            ],
        })
    }
}
