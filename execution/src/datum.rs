//! What a register or a cell of memory may hold.

use looprank_cfg::program::Signedness::{self, Signed, Unsigned};

/// Both ends are included.
pub type Range = (i128, i128);

/// An object's number, from 1.
pub type Target = u16;
/// Any of the objects whose content is not followed, such as those on the heap.
pub const UNTRACKED: Target = 1;
const MOST_TARGETS: usize = 4;

/// The bit patterns from `low` to `low + span`, counted modulo `2^bits`, so that one form serves
/// signed and unsigned values. With targets, it is a pointer at such an offset into one of them.
/// Without, it is a number; one that can be anything also stands for any pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datum {
    low: u64,
    span: u64,
    /// In descending order, then zeros.
    targets: [Target; MOST_TARGETS],
    /// A pointer's offsets are this far apart.
    stride: u16,
    bits: u8,
    or_null: bool,
}

#[inline]
fn mask(bits: u32) -> u64 {
    u64::MAX >> (64 - bits)
}

#[inline]
pub fn whole(bits: u32, reading: Signedness) -> Range {
    match reading {
        Signed => (-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
        Unsigned => (0, mask(bits).into()),
    }
}

pub fn common_divisor(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Datum {
    #[inline]
    fn new(bits: u32, low: u64, span: u64) -> Self {
        Self {
            low,
            span,
            targets: [0; MOST_TARGETS],
            stride: 1,
            bits: bits as u8,
            or_null: false,
        }
    }

    #[inline]
    pub fn any(bits: u32) -> Self {
        Self::new(bits, 0, mask(bits))
    }

    /// The value wraps into the type.
    #[inline]
    pub fn exactly(bits: u32, value: i128) -> Self {
        Self::new(bits, value as u64 & mask(bits), 0)
    }

    /// The values wrap into the type.
    #[inline]
    pub fn between(bits: u32, (low, high): Range) -> Self {
        match high.checked_sub(low) {
            Some(span) if (0..mask(bits).into()).contains(&span) => {
                Self::new(bits, low as u64 & mask(bits), span as u64)
            }
            _ => Self::any(bits),
        }
    }

    pub fn pointer(bits: u32, target: Target) -> Self {
        Self {
            targets: [target, 0, 0, 0],
            ..Self::exactly(bits, 0)
        }
    }

    pub fn or_null(self, or_null: bool) -> Self {
        let or_null = or_null && self.is_pointer();
        Self { or_null, ..self }
    }

    #[inline]
    pub fn bits(&self) -> u32 {
        self.bits.into()
    }

    #[inline]
    pub fn is_pointer(&self) -> bool {
        self.targets[0] != 0
    }

    pub fn may_be_null(&self) -> bool {
        self.or_null
    }

    #[inline]
    pub fn is_any(&self) -> bool {
        !self.is_pointer() && self.span == mask(self.bits())
    }

    /// The bits of a number that is known.
    #[inline]
    pub fn known(&self) -> Option<u64> {
        (self.span == 0 && !self.is_pointer()).then_some(self.low)
    }

    pub fn targets(&self) -> &[Target] {
        let count = self.targets.iter().take_while(|&&each| each != 0).count();
        &self.targets[..count]
    }

    /// The one object that it certainly points into, unless it is null.
    #[inline]
    pub fn only_target(&self) -> Option<Target> {
        (self.targets[0] > UNTRACKED && self.targets[1] == 0).then_some(self.targets[0])
    }

    /// Nothing is known of where an object lies.
    #[inline]
    pub fn range(&self, reading: Signedness) -> Range {
        match self.is_pointer() {
            true => whole(self.bits(), reading),
            false => self.patterns(reading),
        }
    }

    #[inline]
    pub fn offsets(&self) -> Range {
        self.patterns(Signed)
    }

    /// The distance between a pointer's offsets; 0 if it has just one.
    #[inline]
    pub fn stride(&self) -> u64 {
        if self.span == 0 {
            0
        } else {
            self.stride.into()
        }
    }

    #[inline]
    fn patterns(&self, reading: Signedness) -> Range {
        let spare = 64 - self.bits();
        let low = match reading {
            Signed => i128::from((self.low << spare) as i64 >> spare),
            Unsigned => i128::from(self.low),
        };
        let (high, all) = (low + i128::from(self.span), whole(self.bits(), reading));
        if high <= all.1 { (low, high) } else { all }
    }

    /// Whichever reading keeps it in one piece.
    #[inline]
    pub fn narrowest_range(&self) -> Range {
        let (signed, unsigned) = (self.range(Signed), self.range(Unsigned));
        if unsigned.1 - unsigned.0 < signed.1 - signed.0 {
            unsigned
        } else {
            signed
        }
    }

    /// A pointer into the same objects. Offsets that may wrap can be anything.
    #[inline]
    pub fn at_offsets(&self, (low, high): Range, stride: u64) -> Self {
        let all = whole(self.bits(), Signed);
        let (offsets, stride) = match u16::try_from(stride) {
            _ if low == high => ((low, high), 1),
            _ if low <= all.0 || high >= all.1 => (all, 1),
            Ok(stride) => ((low, high), stride.max(1)),
            Err(_) => ((low, high), 1 << stride.trailing_zeros().min(15)),
        };
        Self {
            targets: self.targets,
            or_null: self.or_null,
            stride,
            ..Self::between(self.bits(), offsets)
        }
    }

    /// A number that keeps only its values in the range; `None` if it has none there.
    #[inline]
    pub fn within(&self, reading: Signedness, limits: Range) -> Option<Self> {
        if self.is_pointer() {
            return Some(*self);
        }
        let own = self.range(reading);
        let (low, high) = (own.0.max(limits.0), own.1.min(limits.1));
        let narrowed = Self::between(self.bits(), (low, high));
        (low <= high).then_some(if narrowed.span < self.span {
            narrowed
        } else {
            *self
        })
    }

    /// Of two descriptions of one value, one that is as good as both; `None` if they conflict.
    #[inline]
    pub fn meet(&self, other: &Self) -> Option<Self> {
        if self == other || other.is_any() || self.bits != other.bits {
            Some(*self)
        } else if self.is_any() {
            Some(*other)
        } else if self.is_pointer() || other.is_pointer() {
            let vagueness = |it: &Self| {
                (
                    it.known().is_none(),
                    !it.is_pointer(),
                    it.targets().len(),
                    it.span,
                    it.or_null,
                )
            };
            Some(if vagueness(other) < vagueness(self) {
                *other
            } else {
                *self
            })
        } else {
            self.within(Signed, other.range(Signed))?
                .within(Unsigned, other.range(Unsigned))
        }
    }

    /// A number without one value, as far as a range can say so.
    pub fn without(&self, pattern: u64) -> Option<Self> {
        let (bits, low) = (self.bits(), self.low);
        if self.is_pointer() {
            Some(*self)
        } else if self.span == 0 {
            (low != pattern).then_some(*self)
        } else if low == pattern || self.is_any() {
            Some(Self::new(
                bits,
                pattern.wrapping_add(1) & mask(bits),
                self.span - 1,
            ))
        } else if low.wrapping_add(self.span) & mask(bits) == pattern {
            Some(Self::new(bits, low, self.span - 1))
        } else {
            Some(*self)
        }
    }

    pub fn may_be(&self, pattern: u64) -> bool {
        self.is_pointer() || pattern.wrapping_sub(self.low) & mask(self.bits()) <= self.span
    }

    pub fn join(&self, other: &Self) -> Self {
        let bits = self.bits();
        match (self.is_pointer(), other.is_pointer()) {
            _ if self == other => *self,
            _ if self.bits != other.bits => Self::any(bits),
            (false, false) => {
                // The shorter of the two ways around the circle that take in both.
                let reach = |from: &Self, to: &Self| {
                    let gap = to.low.wrapping_sub(from.low) & mask(bits);
                    gap.saturating_add(to.span).max(from.span)
                };
                let ways = [
                    (reach(self, other), self.low),
                    (reach(other, self), other.low),
                ];
                let (span, low) = if ways[1].0 < ways[0].0 {
                    ways[1]
                } else {
                    ways[0]
                };
                Self::between(bits, (low.into(), i128::from(low) + i128::from(span)))
            }
            (true, true) => self.join_pointers(other).unwrap_or(Self::any(bits)),
            (true, false) if other.known() == Some(0) => self.or_null(true),
            (false, true) if self.known() == Some(0) => other.or_null(true),
            _ => Self::any(bits),
        }
    }

    fn join_pointers(&self, other: &Self) -> Option<Self> {
        let mut targets = self.targets;
        for &target in other.targets() {
            if !targets.contains(&target) {
                *targets.iter_mut().find(|slot| **slot == 0)? = target;
            }
        }
        targets.sort_unstable_by(|a, b| b.cmp(a));
        let (first, second) = (self.offsets(), other.offsets());
        let apart = first.0.abs_diff(second.0) as u64;
        let stride = common_divisor(common_divisor(self.stride(), other.stride()), apart);
        let joined = self.at_offsets((first.0.min(second.0), first.1.max(second.1)), stride);
        Some(Self {
            targets,
            or_null: self.or_null || other.or_null,
            ..joined
        })
    }

    /// A join in which an end that moves jumps to 0 or to the end of the type, so that a datum
    /// can grow only a few times.
    pub fn widen(&self, other: &Self) -> Self {
        let joined = self.join(other);
        let all = whole(self.bits(), Signed);
        if joined == *self || (joined.is_pointer() && joined.offsets() == self.offsets()) {
            return joined;
        }
        if joined.is_pointer() {
            return joined.at_offsets(all, 1);
        }
        let (old, new) = (self.range(Signed), joined.range(Signed));
        let low = match new.0 {
            low if low >= old.0 => low,
            0.. => 0,
            _ => all.0,
        };
        Self::between(
            self.bits(),
            (low, if new.1 > old.1 { all.1 } else { new.1 }),
        )
    }
}

/// Every range of 4-bit numbers, with its members.
#[cfg(test)]
pub fn all_small() -> Vec<(Datum, Vec<u64>)> {
    let ranges = (0..16).flat_map(|low| (low..low + 16).map(move |high| (low, high)));
    let members = |(low, high): Range| (low..=high).map(|each| each as u64 % 16).collect();
    ranges
        .map(|range| (Datum::between(4, range), members(range)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn set_operations_lose_no_member() {
        let all = all_small();
        for ((a, in_a), (b, in_b)) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            for &member in in_a.iter().chain(in_b) {
                assert!(a.join(b).may_be(member), "{a:?} join {b:?}");
                assert!(a.widen(b).may_be(member), "{a:?} widen {b:?}");
            }
            for &member in in_a {
                let keeps = |result: Option<Datum>| result.is_some_and(|it| it.may_be(member));
                assert!(!in_b.contains(&member) || keeps(a.meet(b)));
                assert!(member == in_b[0] || keeps(a.without(in_b[0])));
            }
        }
    }
}
