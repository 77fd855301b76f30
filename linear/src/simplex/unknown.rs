//! The unknowns of a simplex, and their bounds.

use crate::Rational;

#[derive(Clone, Debug)]
pub(super) struct Unknown {
    pub place: Place,
    pub value: Rational,
    pub bounds: [Option<Bound>; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Row(usize),
    Column(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub value: Rational,
    pub constraint: usize,
}

/// One of an unknown's two bounds, or the direction towards it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The direction in which a quantity must go for `factor` times it to go towards `self`.
    #[inline]
    pub fn through(self, factor: &Rational) -> Side {
        if factor.is_negative() {
            self.opposite()
        } else {
            self
        }
    }

    #[inline]
    pub fn opposite(self) -> Side {
        match self {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
        }
    }

    /// The unit step away from this side.
    pub fn inward(self) -> Rational {
        Rational::from(if self == Side::Lower { 1 } else { -1 })
    }

    /// Whether `value` lies strictly on this side of `limit`.
    #[inline]
    pub fn is_beyond(self, value: &Rational, limit: &Rational) -> bool {
        match self {
            Side::Lower => value < limit,
            Side::Upper => value > limit,
        }
    }
}

impl Unknown {
    #[inline]
    pub fn bound(&self, side: Side) -> Option<&Bound> {
        self.bounds[side as usize].as_ref()
    }

    #[inline]
    pub fn can_move(&self, side: Side) -> bool {
        self.bound(side)
            .is_none_or(|bound| bound.value != self.value)
    }

    #[inline]
    pub fn violated(&self) -> Option<(Side, &Bound)> {
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let bound = self.bound(side)?;
            side.is_beyond(&self.value, &bound.value)
                .then_some((side, bound))
        })
    }
}
