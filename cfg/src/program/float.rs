//! Floating-point operations, exactly enough to compute them on known values.

use super::Signedness;

/// IEEE 754's binary32 and binary64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
}

/// Each rounds to the nearest value of its precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOperation {
    /// With these bits.
    Constant(u64),
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    /// `a * b + c`, rounded once or twice.
    MultiplyAdd,
    /// The outcomes for less, equal and greater.
    Compare([bool; 3]),
    FromInteger(Signedness),
    ToInteger(Signedness),
    /// From the other precision.
    Convert,
    /// The same bits as an integer, or the reverse.
    Reinterpret,
}
