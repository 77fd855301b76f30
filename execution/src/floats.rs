//! Floating-point arithmetic on known values. A register holds a float's bits as a 64-bit number.

use crate::datum::{Datum, whole};
use looprank_cfg::program::{FloatOperation, Precision};

/// `None` is anything. Machines disagree about NaNs and about subnormal numbers.
pub fn compute(
    operation: FloatOperation,
    precision: Precision,
    operand: impl Fn(usize) -> Option<Datum>,
    bits: u32,
) -> Option<Datum> {
    let read = |index, precision| decode(operand(index)?.known()?, precision);
    let number = |index| read(index, precision);
    // A double has so many digits that rounding to it first changes no result of single operands.
    let result = match operation {
        FloatOperation::Constant(pattern) => return Some(Datum::exactly(bits, pattern.into())),
        FloatOperation::Reinterpret => {
            return Some(Datum::exactly(bits, operand(0)?.known()?.into()));
        }
        FloatOperation::Add => number(0)? + number(1)?,
        FloatOperation::Subtract => number(0)? - number(1)?,
        FloatOperation::Multiply => number(0)? * number(1)?,
        FloatOperation::Divide => number(0)? / number(1)?,
        FloatOperation::Negate => -number(0)?,
        FloatOperation::MultiplyAdd => {
            let (a, b, c) = (number(0)?, number(1)?, number(2)?);
            let apart = decode(encode(a * b, precision)?, precision)? + c;
            let fused = match precision {
                Precision::Single => (a as f32).mul_add(b as f32, c as f32).into(),
                Precision::Double => a.mul_add(b, c),
            };
            (encode(apart, precision) == encode(fused, precision)).then_some(fused)?
        }
        FloatOperation::Compare(outcomes) => {
            let order = number(0)?.partial_cmp(&number(1)?)?;
            return Some(Datum::exactly(
                1,
                outcomes[(order as i8 + 1) as usize].into(),
            ));
        }
        FloatOperation::FromInteger(reading) => match (operand(0)?.range(reading), precision) {
            ((low, high), _) if low != high => return None,
            ((value, _), Precision::Single) => (value as f32).into(),
            ((value, _), Precision::Double) => value as f64,
        },
        FloatOperation::ToInteger(reading) => {
            let (value, (low, high)) = (number(0)? as i128, whole(bits, reading));
            return (low..=high)
                .contains(&value)
                .then(|| Datum::exactly(bits, value));
        }
        FloatOperation::Convert => match precision {
            Precision::Single => read(0, Precision::Double)?,
            Precision::Double => read(0, Precision::Single)?,
        },
    };
    Some(Datum::exactly(bits, encode(result, precision)?.into()))
}

fn decode(pattern: u64, precision: Precision) -> Option<f64> {
    let (single, double) = (f32::from_bits(pattern as u32), f64::from_bits(pattern));
    match precision {
        Precision::Single => (!single.is_nan() && !single.is_subnormal()).then_some(single.into()),
        Precision::Double => (!double.is_nan() && !double.is_subnormal()).then_some(double),
    }
}

fn encode(value: f64, precision: Precision) -> Option<u64> {
    let pattern = match precision {
        Precision::Single => (value as f32).to_bits().into(),
        Precision::Double => value.to_bits(),
    };
    decode(pattern, precision).map(|_| pattern)
}
