//! The values that constant tables, and globals that only ever hold constants, can have.

use super::Survey;
use crate::llvm::{Opcode, Type, Value, ValueKind};
use looprank_cfg::program::{GlobalId, Signedness, Table};

/// Inclusive, and read as its first part says.
pub type Range = (Signedness, i128, i128);

/// The range of these sign-extended constants in whichever reading makes it narrower.
fn hull(constants: impl Iterator<Item = Option<i64>>, bits: u32) -> Option<Range> {
    let [mut signed, mut unsigned] = [(i128::MAX, i128::MIN); 2];
    for constant in constants {
        let constant = i128::from(constant?);
        for (ends, value) in [
            (&mut signed, constant),
            (&mut unsigned, constant.rem_euclid(1 << bits)),
        ] {
            *ends = (ends.0.min(value), ends.1.max(value));
        }
    }
    if signed.0 > signed.1 {
        return None;
    }
    Some(match signed.1 - signed.0 < unsigned.1 - unsigned.0 {
        true => (Signedness::Signed, signed.0, signed.1),
        false if signed.1 < 0 || signed.0 >= 0 => (Signedness::Signed, signed.0, signed.1),
        false => (Signedness::Unsigned, unsigned.0, unsigned.1),
    })
}

/// For an integer variable that is only loaded, and stored constants, by name.
pub fn stored_range(global: Value) -> Option<Range> {
    let ty = global.content_type();
    let bits = ty.integer_bits().filter(|&bits| bits <= 64)?;
    let stored = global.users().filter_map(|user| match user.opcode() {
        Some(Opcode::LLVMLoad) if !user.is_ordered() => None,
        Some(Opcode::LLVMStore) if user.operand(0).ty() == ty && !user.is_ordered() => {
            Some(user.operand(0).integer())
        }
        _ => Some(None),
    });
    hull(stored.chain([global.initialiser()?.integer()]), bits)
}

impl Survey {
    /// What a load at this offset yields when the program starts.
    pub fn initial_content(&self, global: GlobalId, ty: Type, offset: i64) -> Option<Value> {
        let facts = &self.globals[global];
        let offset = u64::try_from(offset).ok()?;
        let inside = offset.checked_add(self.layout.access_size(ty)?)? <= facts.size?;
        self.layout
            .read(facts.initialiser.filter(|_| inside)?, ty, offset)
    }

    /// The content of a small constant global as an array of one type.
    pub fn table(&self, global: GlobalId, ty: Type) -> Option<Table> {
        const MOST_ENTRIES: u64 = 1024;
        let (facts, size) = (&self.globals[global], self.layout.access_size(ty)?);
        let count = facts.size.filter(|_| facts.constant)?.checked_div(size)?;
        let entry = |index: u64| {
            let content = self.initial_content(global, ty, (index * size) as i64)?;
            match content.kind() {
                ValueKind::LLVMConstantPointerNullValueKind => Some(0),
                ValueKind::LLVMFunctionValueKind | ValueKind::LLVMGlobalVariableValueKind => {
                    (!content.may_be_absent()).then_some(1)
                }
                _ => content.integer(),
            }
        };
        (count <= MOST_ENTRIES && size.is_power_of_two()).then(|| Table {
            ty: self.layout.model_type(ty),
            entries: (0..count).map(entry).collect(),
        })
    }

    /// The range of the integers in a constant table at `first`, `first + stride` and so on.
    pub fn table_range(
        &self,
        global: GlobalId,
        ty: Type,
        first: u64,
        stride: u64,
    ) -> Option<Range> {
        const MOST_ENTRIES: u64 = 1 << 14;
        let last = self.globals[global]
            .size?
            .checked_sub(self.layout.access_size(ty)?)?;
        if last / stride > MOST_ENTRIES {
            return None;
        }
        let offsets = (first..=last).step_by(usize::try_from(stride).ok()?);
        let entries =
            offsets.map(|offset| self.initial_content(global, ty, offset as i64)?.integer());
        hull(entries, ty.integer_bits()?)
    }
}
