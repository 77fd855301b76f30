//! How the source would refer to the memory at an address.

use super::{
    names::{DEEPEST, Namer},
    source_types::{Expression, Index, Scalar},
};
use crate::survey::global_name;
use looprank_cfg::program::*;

impl Namer<'_, '_, '_> {
    /// `i + 1` is not to be called `i` just because `i++` shares the value.
    fn is_own_successor(&self, id: ValueId) -> bool {
        let holder = |id: ValueId| self.holders.get(&id).map(|holder| &holder.text);
        let definition = &self.body.values[id].definition;
        definition.incoming().is_none()
            && holder(id).is_some()
            && definition
                .operands()
                .into_iter()
                .any(|operand| holder(operand) == holder(id))
    }

    fn index(&self, id: ValueId, depth: u32) -> Option<String> {
        if let Some(named) = self
            .operand(id, depth)
            .filter(|_| !self.is_own_successor(id))
        {
            return Some(named.text);
        }
        match self.body.values[id].definition {
            _ if depth > DEEPEST => None,
            Definition::Constant(constant) => Some(constant.to_string()),
            Definition::Cast {
                kind: CastKind::Extend(sign),
                operand,
                ..
            } => {
                let declared = self.inputs.get(&operand).and_then(Expression::signedness);
                self.index(operand, depth + 1)
                    .filter(|_| declared.is_none_or(|declared| declared == sign))
            }
            Definition::Binary {
                operator,
                left,
                right,
                ..
            } => {
                let sign = match operator {
                    Operator::Add => "+",
                    Operator::Subtract => "-",
                    Operator::Multiply => "*",
                    Operator::And if !self.on_entry => "&",
                    _ => return None,
                };
                // The length of a variable-length array often has no name, and its row needs none.
                let gap =
                    || (operator == Operator::Multiply && !self.on_entry).then(|| "...".to_owned());
                let side = |id| {
                    self.index(id, depth + 2).or_else(gap).map(|text| {
                        let is_product = !text.contains(['+', '-', '&']);
                        if text.contains(' ') && !(is_product && operator != Operator::And) {
                            format!("({text})")
                        } else {
                            text
                        }
                    })
                };
                Some(format!("{} {sign} {}", side(left)?, side(right)?))
            }
            _ => None,
        }
    }

    /// The variable that lives at the address.
    pub(super) fn object(&self, address: ValueId) -> Option<Expression> {
        if let Definition::Address(Object::Global(global)) = self.body.values[address].definition {
            let global = self.translator.survey.globals[global].original;
            let ty = global
                .debug_info()
                .and_then(|variable| variable.entity().ty);
            return Some(Expression::new(global_name(global), ty))
                .filter(|name| !name.text.starts_with('.') && !name.text.is_empty());
        }
        let variable = *self.translator.variables.homes.get(&address)?;
        (!self.on_entry || self.body.values[address].definition.is_input())
            .then(|| self.variable(variable))
    }

    /// The memory of this type at the address.
    pub(super) fn content(
        &self,
        mut address: ValueId,
        ty: Type,
        unsigned: bool,
        depth: u32,
    ) -> Option<Expression> {
        let (mut offset, mut indices, mut steps) = (0i64, Vec::<Index>::new(), false);
        for _ in 0..2 * DEEPEST {
            let Definition::Offset {
                base,
                constant,
                indices: more,
                ..
            } = &self.body.values[address].definition
            else {
                break;
            };
            if !self.on_entry
                && self.holders.contains_key(&address)
                && !self.is_own_successor(address)
            {
                break;
            }
            offset = offset.checked_add(*constant)?;
            steps |= self.translator.variables.steps.contains(&address);
            for &(index, scale) in more.iter().rev() {
                indices.insert(
                    0,
                    (
                        self.index(index, depth + 1)
                            .or_else(|| (!self.on_entry).then(|| "...".to_owned()))?,
                        scale,
                    ),
                );
            }
            address = *base;
        }
        // Floats have no width in the model; try the usual ones.
        let sizes = ty
            .bits()
            .map_or([8, 4], |bits| [u64::from(bits.div_ceil(8)); 2]);
        let signedness = if unsigned {
            Signedness::Unsigned
        } else {
            Signedness::Signed
        };
        let sizes = sizes.map(|size| Scalar { ty, size });
        let sizes = &sizes[..if ty.bits().is_some() { 1 } else { 2 }];
        let records = &self.translator.survey.records;
        if let Some(object) = self.object(address) {
            let typed = sizes
                .iter()
                .find_map(|&size| object.part(records, offset, indices.clone(), size));
            return typed
                .or_else(|| object.with_cast(false, offset, &indices, ty, signedness))
                .or_else(|| object.untyped(false, offset, &indices));
        }
        let pointer = self.operand(address, depth)?;
        let through = |view: &Expression| {
            sizes
                .iter()
                .find_map(|&size| view.pointee(records, offset, indices.clone(), size, steps))
        };
        // A `void *` is best known by the variable that it is cast to.
        let view = self.translator.variables.views.get(&address);
        through(&pointer)
            .or_else(|| through(&self.variable(*view?)))
            .or_else(|| pointer.with_cast(true, offset, &indices, ty, signedness))
            .or_else(|| pointer.untyped(true, offset, &indices))
    }
}
