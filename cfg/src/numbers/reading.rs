//! Chooses whether each value's bits are read as signed or unsigned.
//!
//! Any choice is sound, since a use in the other reading converts. A good one avoids conversions,
//! each of which splits paths. Values that flow into each other form a class, and its uses vote.

use crate::program::{
    Body, CastKind, Definition, Flags, IndexVec, Operator, Predicate, Signedness, Type, Value,
    ValueId,
};
use petgraph::unionfind::UnionFind;

/// A source type outweighs a few uses.
const DECLARED_WEIGHT: i32 = 4;

pub(super) fn choose(body: &Body) -> IndexVec<ValueId, Signedness> {
    let mut classes: UnionFind<usize> = UnionFind::new(body.values.len());
    let mut ballots: Vec<(ValueId, Signedness, i32)> = Vec::new();
    for (id, value) in body.values.iter_enumerated() {
        let mut operands = value.definition.operands();
        operands.retain(|&operand| {
            body.constant(operand).is_none() && body.values[operand].ty != Type::Integer(1)
        });
        ballots.extend(forced(value).map(|reading| (id, reading, 1)));
        ballots.extend(
            value
                .signedness
                .map(|reading| (id, reading, DECLARED_WEIGHT)),
        );
        if let Some(reading) = reading_of_operands(&value.definition) {
            ballots.extend(operands.iter().map(|&operand| (operand, reading, 1)));
        } else if !matches!(
            value.definition,
            Definition::Cast { .. } | Definition::Compare { .. }
        ) {
            // A sum says nothing of how its right operand is meant: `page + i` may add a signed `i`.
            let is_sum = matches!(value.definition, Definition::Binary { .. });
            for operand in operands
                .into_iter()
                .take(if is_sum { 1 } else { usize::MAX })
            {
                classes.union(id.index(), operand.index());
            }
        }
        if let Definition::Binary {
            operator: Operator::Add | Operator::Subtract,
            ..
        } = value.definition
            && forced(value).is_none()
        {
            ballots.push((id, Signedness::Unsigned, 1));
        }
    }
    let mut score = vec![0; body.values.len()];
    for (value, reading, weight) in ballots {
        score[classes.find_mut(value.index())] += if reading == Signedness::Signed {
            weight
        } else {
            -weight
        };
    }
    let reading = |(id, value): (ValueId, &Value)| {
        let voted = match score[classes.find(id.index())] {
            ..0 => Signedness::Unsigned,
            _ => Signedness::Signed,
        };
        match value.definition {
            _ if is_pointer_difference(body, id) => Signedness::Signed,
            // A name in a bound means the value of its source type.
            _ => forced(value).or(value.signedness).unwrap_or(voted),
        }
    };
    body.values.iter_enumerated().map(reading).collect()
}

/// C requires the difference of two pointers to fit in `ptrdiff_t`, so it does not wrap.
pub(super) fn is_pointer_difference(body: &Body, value: ValueId) -> bool {
    let is_address = |operand: ValueId| match body.values[operand].definition {
        Definition::Cast {
            kind: CastKind::Reinterpret,
            operand,
            ..
        } => {
            matches!(body.values[operand].ty, Type::Pointer(_))
        }
        _ => false,
    };
    matches!(body.values[value].definition,
        Definition::Binary { operator: Operator::Subtract, left, right, .. }
            if is_address(left) && is_address(right))
}

/// The reading in which an operation with these flags is exact.
pub(crate) fn exact_reading(flags: Flags) -> Option<Signedness> {
    match (flags.no_signed_wrap, flags.no_unsigned_wrap) {
        (true, _) => Some(Signedness::Signed),
        (false, true) => Some(Signedness::Unsigned),
        (false, false) => None,
    }
}

fn forced(value: &Value) -> Option<Signedness> {
    match (&value.ty, &value.definition) {
        (Type::Pointer(_) | Type::Integer(1), _) => Some(Signedness::Unsigned),
        (_, Definition::Binary { .. }) => reading_of_operands(&value.definition),
        (
            _,
            Definition::Cast {
                kind: CastKind::Extend(Signedness::Signed),
                ..
            },
        ) => Some(Signedness::Signed),
        (
            _,
            Definition::Cast {
                kind: CastKind::Reinterpret,
                ..
            },
        ) => Some(Signedness::Unsigned),
        _ => None,
    }
}

fn reading_of_operands(definition: &Definition) -> Option<Signedness> {
    match *definition {
        Definition::Binary {
            operator, flags, ..
        } => match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::ShiftLeft => {
                exact_reading(flags)
            }
            Operator::Divide(reading)
            | Operator::Remainder(reading)
            | Operator::ShiftRight(reading)
            | Operator::Min(reading)
            | Operator::Max(reading) => Some(reading),
            Operator::And | Operator::Or | Operator::Xor => None,
        },
        Definition::Compare {
            predicate: Predicate::Less(reading) | Predicate::LessOrEqual(reading),
            ..
        }
        | Definition::Cast {
            kind: CastKind::Extend(reading),
            ..
        } => Some(reading),
        Definition::Offset { flags, .. } if flags.no_unsigned_wrap => Some(Signedness::Unsigned),
        Definition::Offset { .. } => Some(Signedness::Signed),
        _ => None,
    }
}
