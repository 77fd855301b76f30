//! The values that a witness may give to what the surroundings cannot choose freely.
//!
//! Each list errs towards too few values, where a range errs towards too many.

use super::Translator;
use crate::{
    llvm::{self, Opcode},
    survey::Survey,
};
use looprank_cfg::program::*;
use rustc_hash::FxHashMap;

const NULL: i128 = 0;
const NOT_NULL: i128 = 1;
/// How many selects and phis are looked through for the constants that a store writes.
const DEEPEST_CHOICE: u32 = 3;

/// What is written to a variable whose address stays in sight.
pub struct Stores(Vec<Store>);

struct Store {
    offset: Option<i64>,
    ty: llvm::Type,
    /// `None` for a value that comes from the surroundings.
    constant: Option<i128>,
}

/// Needs the module as it was surveyed, so that the clean-up does not change the answer.
pub fn stores_to_private_globals(survey: &Survey) -> FxHashMap<GlobalId, Stores> {
    let is_private = |global: llvm::Value| global.is_internal() && !global.has_section();
    let globals = survey.globals.iter_enumerated();
    globals
        .filter(|(_, facts)| !facts.constant && is_private(facts.original))
        .filter_map(|(id, facts)| Some((id, Stores::of(facts.original, survey.layout)?)))
        .collect()
}

impl Stores {
    /// `None` if anything may be written anywhere.
    fn of(global: llvm::Value, layout: llvm::Layout) -> Option<Self> {
        let mut stores = Vec::new();
        let mut pending = vec![(global, Some(0i64))];
        while let Some((address, offset)) = pending.pop() {
            for user in address.users() {
                let intrinsic = user.intrinsic().unwrap_or_default();
                match user.opcode()? {
                    Opcode::LLVMLoad | Opcode::LLVMICmp => {}
                    Opcode::LLVMGetElementPtr => {
                        let step = layout.displacement(user).filter(|d| d.indices.is_empty());
                        let moved = step.and_then(|step| offset?.checked_add(step.constant));
                        pending.push((user, moved));
                    }
                    Opcode::LLVMStore if user.operand(0) != address => {
                        let ty = user.operand(0).ty();
                        collect_values(user.operand(0), DEEPEST_CHOICE, &mut |constant| {
                            stores.push(Store {
                                offset,
                                ty,
                                constant,
                            })
                        });
                    }
                    _ if intrinsic.starts_with("threadlocal.address") => {
                        pending.push((user, offset))
                    }
                    _ if intrinsic.starts_with("memset") && user.operand(1).integer().is_some() => {
                    }
                    _ if intrinsic.starts_with("memcpy") && user.operand(0) != address => {}
                    _ => return None,
                }
            }
        }
        Some(Self(stores))
    }

    /// The constants that are stored just there; `None` if anything may be.
    fn constants_at(&self, offset: Option<i64>, ty: llvm::Type) -> Option<Vec<i128>> {
        let mut constants = Vec::new();
        for store in self.0.iter().filter(|store| store.ty == ty) {
            let is_there = store.offset.zip(offset).map(|(a, b)| a == b);
            match (store.constant, is_there) {
                (None, None | Some(true)) => return None,
                (Some(constant), Some(true)) => constants.push(constant),
                _ => {}
            }
        }
        Some(constants)
    }
}

/// Arithmetic yields nothing, because its results may have gaps.
fn collect_values(value: llvm::Value, depth: u32, found: &mut dyn FnMut(Option<i128>)) {
    let sources: Vec<_> = match value.opcode() {
        Some(Opcode::LLVMSelect) => value.operands().skip(1).collect(),
        Some(Opcode::LLVMPHI) => value.incoming().map(|entry| entry.1).collect(),
        Some(Opcode::LLVMZExt) if value.operand(0).ty().integer_bits() == Some(1) => {
            return [Some(0), Some(1)].into_iter().for_each(found);
        }
        Some(Opcode::LLVMLoad | Opcode::LLVMCall | Opcode::LLVMInvoke) => return found(None),
        None if value.kind() == llvm::ValueKind::LLVMArgumentValueKind => return found(None),
        _ => return number(value).into_iter().map(Some).for_each(found),
    };
    for source in sources.into_iter().filter(|_| depth > 0) {
        collect_values(source, depth - 1, found);
    }
}

/// A witness cannot point to a given object, so null is the only pointer that counts.
fn number(constant: llvm::Value) -> Option<i128> {
    match constant.kind() {
        llvm::ValueKind::LLVMConstantPointerNullValueKind => Some(NULL),
        _ => constant.integer().map(i128::from),
    }
}

impl Translator<'_, '_> {
    pub(super) fn record_possible_values(&mut self) {
        let values = self.builder.body.values.indices();
        let lists = values.filter_map(|value| Some((value, self.possible_values(value)?)));
        self.builder.body.possible_values = lists.collect();
    }

    fn possible_values(&self, value: ValueId) -> Option<Vec<i128>> {
        use crate::survey::Object::{Argument, Local};
        if let Definition::InitialMemory { address } = *self.builder.definition(value) {
            return self.possible_contents(address, self.memory.inputs.get(&value)?.0);
        }
        let (Argument(source) | Local(source)) = *self.objects.get(&value)? else {
            return None;
        };
        let is_not_null = |name: &&str| source.has_attribute(name);
        if source.is(Opcode::LLVMAlloca)
            || ["nonnull", "dereferenceable", "byval", "sret"]
                .iter()
                .any(is_not_null)
        {
            return Some(vec![NOT_NULL]);
        }
        source.has_attribute("range").then(Vec::new)
    }

    fn possible_contents(&self, address: ValueId, ty: llvm::Type) -> Option<Vec<i128>> {
        let (global, shape) = (self.global_at(address)?, self.builder.shapes[address]);
        let offset = (shape.base == shape.root).then_some(shape.offset);
        let mut constants = self.shared.stores.get(&global)?.constants_at(offset, ty)?;
        let initial = offset.and_then(|offset| self.survey.initial_content(global, ty, offset));
        constants.extend(initial.and_then(number));
        constants.sort_unstable();
        constants.dedup();
        Some(constants)
    }
}
