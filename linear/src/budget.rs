//! Limits on work.

use std::cell::Cell;
use std::fmt;

/// The work that a search may still do, shared by reference between its parts.
///
/// One unit is about one update of a simplex tableau's cell. An operation on a bignum costs more the longer the
/// number is, so a budget limits the size of numbers too. Counting work and not time keeps results reproducible.
#[derive(Debug)]
pub struct Budget {
    remaining: Cell<u64>,
}

/// A [`Budget`] ran out before the answer was known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl fmt::Display for Exhausted {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("the work budget ran out")
    }
}

impl std::error::Error for Exhausted {}

impl Budget {
    pub fn new(units: u64) -> Budget {
        Budget {
            remaining: Cell::new(units),
        }
    }

    pub fn unlimited() -> Budget {
        Budget::new(u64::MAX)
    }

    /// Takes `units`, or all that is left and fails.
    #[inline]
    pub fn spend(&self, units: u64) -> Result<(), Exhausted> {
        let left = self.remaining.get().checked_sub(units);
        self.remaining.set(left.unwrap_or(0));
        left.map(drop).ok_or(Exhausted)
    }

    pub fn remaining(&self) -> u64 {
        self.remaining.get()
    }

    pub fn is_spent(&self) -> bool {
        self.remaining() == 0
    }

    /// Runs `search` on at most `cap` units of this budget, and charges what it used.
    pub fn with_share<T>(&self, cap: u64, search: impl FnOnce(&Budget) -> T) -> T {
        let granted = cap.min(self.remaining());
        let share = Budget::new(granted);
        let result = search(&share);
        self.remaining
            .set(self.remaining().saturating_sub(granted - share.remaining()));
        result
    }
}
