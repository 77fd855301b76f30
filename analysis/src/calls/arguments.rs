//! What the callers of a `static` function pass to it, as far as their code plainly shows.

use looprank_cfg::numbers::{Interval, KnownRanges};
use looprank_cfg::program::{
    Body, CastKind, Definition, FunctionId, Operator, Program, Signedness, Type, ValueId,
};

/// Arguments are followed through this many levels of callers.
const MOST_LEVELS: usize = 3;
const MOST_STEPS: usize = 2000;
const DEEPEST_EXPRESSION: usize = 16;

/// Signed ranges for those of the parameters of which the callers show something.
pub fn ranges(program: &Program, id: FunctionId, parameters: &[ValueId]) -> KnownRanges {
    let range = |&parameter: &ValueId| {
        let mut reader = Reader {
            program,
            steps: MOST_STEPS,
            open: Vec::new(),
        };
        let range = reader.range(id, parameter, 0)?;
        (range != Interval::ALL).then_some((parameter, (Signedness::Signed, range)))
    };
    parameters.iter().filter_map(range).collect()
}

struct Reader<'a> {
    program: &'a Program,
    steps: usize,
    /// The values whose range is being worked out.
    open: Vec<(FunctionId, ValueId)>,
}

impl Reader<'_> {
    /// Of the value read as signed. The ends of a type are left open: they would pass for bounds.
    fn range(&mut self, id: FunctionId, value: ValueId, level: usize) -> Option<Interval> {
        self.steps = self.steps.checked_sub(1)?;
        if self.open.len() > DEEPEST_EXPRESSION || self.open.contains(&(id, value)) {
            return Some(Interval::ALL);
        }
        self.open.push((id, value));
        let range = self.of_definition(id, self.program.functions[id].body()?, value, level);
        self.open.pop();
        range
    }

    fn of_definition(
        &mut self,
        id: FunctionId,
        body: &Body,
        value: ValueId,
        level: usize,
    ) -> Option<Interval> {
        let is_signless = |range: &Interval| range.is_within(Interval::NON_NEGATIVE);
        if !matches!(body.values[value].ty, Type::Integer(_)) {
            return Some(Interval::ALL);
        }
        Some(match body.values[value].definition {
            Definition::Constant(constant) => Interval::point(constant),
            Definition::Parameter { index, .. } if level < MOST_LEVELS => {
                (self.passed(id, index as usize, level + 1)).unwrap_or(Interval::ALL)
            }
            Definition::Cast {
                kind: CastKind::Extend(reading),
                operand,
                ..
            } => match self.range(id, operand, level)? {
                range if reading == Signedness::Signed || is_signless(&range) => range,
                _ if body.values[operand].ty == Type::Integer(1) => Interval::new(0, 1),
                _ => Interval::NON_NEGATIVE,
            },
            Definition::Binary {
                operator: Operator::And,
                right,
                ..
            } => match body.constant(right) {
                Some(mask @ 0..255) => Interval::new(0, mask),
                Some(255..) => Interval::NON_NEGATIVE,
                _ => Interval::ALL,
            },
            Definition::Select {
                if_true, if_false, ..
            } => (self.range(id, if_true, level)?).join(self.range(id, if_false, level)?),
            Definition::Phi(ref incoming) => {
                let (raised, others): (Vec<_>, Vec<_>) = (incoming.iter().map(|entry| entry.1))
                    .partition(|&source| is_raised(body, source, value));
                let each = others.iter().map(|&source| self.range(id, source, level));
                let hull = each.reduce(|a, b| Some(a?.join(b?)))??;
                Interval::between(hull.low(), hull.high().filter(|_| raised.is_empty()))
            }
            _ => Interval::ALL,
        })
    }

    /// `None` unless every call is in sight.
    fn passed(&mut self, callee: FunctionId, index: usize, level: usize) -> Option<Interval> {
        let functions = &self.program.functions;
        if functions[callee].has_unknown_callers {
            return None;
        }
        let mut hull: Option<Interval> = None;
        for (id, caller) in functions.iter_enumerated() {
            if caller.callees.binary_search(&callee).is_err() {
                continue;
            }
            // The call may have been inlined, with the loop that it leads to.
            let body = caller.body().filter(|body| body.borrowed_from.is_empty())?;
            let calls = body.blocks.iter().flat_map(|block| block.calls());
            for call in calls.filter(|call| call.callee == Some(callee)) {
                let range = self.range(id, *call.arguments.get(index)?, level)?;
                hull = Some(hull.map_or(range, |hull| hull.join(range)));
            }
        }
        hull
    }
}

/// Whether `source` is `counter` plus a constant that is not negative, without wrapping.
fn is_raised(body: &Body, source: ValueId, counter: ValueId) -> bool {
    matches!(body.values[source].definition,
        Definition::Binary { operator: Operator::Add, left, right, flags }
            if flags.no_signed_wrap && left == counter && body.constant(right) >= Some(0))
}
