//! Keeps a fault in one search from spreading.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// A panic costs what was being computed, and nothing else.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
