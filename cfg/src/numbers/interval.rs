//! Intervals of integers, wide enough for any 64-bit arithmetic.

use crate::program::Signedness;

/// Stands for "no limit". Anything this large has left every machine type far behind.
const INFINITY: i128 = 1 << 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub(super) low: i128,
    pub(super) high: i128,
}

impl Interval {
    pub const ALL: Self = Self {
        low: -INFINITY,
        high: INFINITY,
    };
    pub const NON_NEGATIVE: Self = Self {
        low: 0,
        high: INFINITY,
    };

    /// Widens an end that is too large to hold.
    pub fn new(low: i128, high: i128) -> Self {
        let large = INFINITY / 2;
        Self {
            low: if low <= -large {
                -INFINITY
            } else {
                low.min(large)
            },
            high: if high >= large {
                INFINITY
            } else {
                high.max(-large)
            },
        }
    }

    pub fn between(low: Option<i128>, high: Option<i128>) -> Self {
        Self::new(low.unwrap_or(-INFINITY), high.unwrap_or(INFINITY))
    }

    pub fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    pub fn of_type(bits: u32, reading: Signedness) -> Self {
        match reading {
            Signedness::Signed => Self::new(-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            Signedness::Unsigned => Self::new(0, (1 << bits) - 1),
        }
    }

    pub fn low(self) -> Option<i128> {
        (self.low > -INFINITY).then_some(self.low)
    }

    pub fn high(self) -> Option<i128> {
        (self.high < INFINITY).then_some(self.high)
    }

    pub fn is_within(self, outer: Self) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    /// Disjoint intervals mean dead code; `other` is as true there as anything.
    pub fn meet(self, other: Self) -> Self {
        let both = Self {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
        };
        if both.low <= both.high { both } else { other }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self::between(
            self.low().zip(other.low()).map(|(a, b)| a + b),
            self.high().zip(other.high()).map(|(a, b)| a + b),
        )
    }

    pub(crate) fn negated(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
        }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let corners =
            [self.low, self.high].map(|a| [other.low, other.high].map(|b| a.saturating_mul(b)));
        let corners = corners.as_flattened().iter().copied();
        Self::new(
            corners.clone().fold(i128::MAX, i128::min),
            corners.fold(i128::MIN, i128::max),
        )
    }

    /// The image under a function that never decreases.
    pub(crate) fn map(self, function: impl Fn(i128) -> i128) -> Self {
        Self::between(self.low().map(&function), self.high().map(&function))
    }

    pub(crate) fn magnitude(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_that_overflow_lose_their_limit() {
        let huge = Interval::of_type(64, Signedness::Unsigned);
        assert_eq!(huge.times(huge), Interval::NON_NEGATIVE);
        assert_eq!(Interval::ALL.times(Interval::point(0)), Interval::point(0));
        assert_eq!(
            Interval::new(-2, 3).times(Interval::new(-5, 4)),
            Interval::new(-15, 12)
        );
    }

    #[test]
    fn sums_keep_missing_limits_missing() {
        let sum = Interval::NON_NEGATIVE.plus(Interval::new(-7, -3));
        assert_eq!((sum.low(), sum.high()), (Some(-7), None));
    }
}
