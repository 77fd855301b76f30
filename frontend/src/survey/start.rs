//! What a whole program's memory holds when it starts.

use super::{Survey, is_barrier};
use crate::llvm::{Opcode::*, Value, ValueKind::*};
use looprank_cfg::program::{FunctionId, Object, Piece, Precision, Start};

/// The rest of a larger initialiser is unknown.
const MOST_PIECES: usize = 1 << 20;

impl Survey {
    /// To be asked before any clean-up.
    pub fn start(&self, entry: FunctionId) -> Start {
        let defined = || {
            let all = self.functions.iter_enumerated();
            all.filter_map(|(id, facts)| facts.defined.then_some((id, facts.original)))
        };
        let copied = defined().flat_map(|(id, function)| {
            let parameters = (0..).zip(function.parameters());
            parameters.filter_map(move |(index, parameter)| {
                parameter.has_attribute("byval").then_some((id, index))
            })
        });
        let contents = self.globals.iter().map(|facts| {
            let is_own = facts.constant || !facts.original.has_section();
            Some(self.pieces(facts.initialiser.filter(|_| is_own)?))
        });
        Start {
            entry,
            is_fresh: self.fresh_start == Some(entry),
            is_big_endian: self.layout.is_big_endian(),
            synchronises: defined().any(|(_, function)| function.instructions().any(synchronises)),
            contents: contents.collect(),
            copied_parameters: copied.collect(),
        }
    }

    fn pieces(&self, initialiser: Value) -> Vec<(u64, Piece)> {
        let (mut pieces, mut pending) = (Vec::new(), vec![(0, initialiser)]);
        while let Some((offset, constant)) = pending.pop() {
            match self.piece(constant) {
                Some(piece) => pieces.push((offset, piece)),
                None => {
                    let room = MOST_PIECES.saturating_sub(pieces.len() + pending.len());
                    let members = self.layout.members(constant).take(room);
                    pending.extend(members.map(|(inner, member)| (offset + inner, member)));
                }
            }
        }
        pieces
    }

    fn piece(&self, constant: Value) -> Option<Piece> {
        let ty = constant.ty();
        if matches!(
            constant.kind(),
            LLVMConstantAggregateZeroValueKind | LLVMConstantPointerNullValueKind
        ) {
            let bytes = self.layout.access_size(ty)?;
            return Some(Piece::Zeros { bytes });
        }
        if let Some(real) = constant.real().filter(|real| !real.is_nan()) {
            let (bits, value) = match ty.precision()? {
                Precision::Single => (32, (real as f32).to_bits().into()),
                Precision::Double => (64, real.to_bits() as i64),
            };
            return Some(Piece::Integer { bits, value });
        }
        let bits = self.layout.model_type(ty).bits()?;
        if let Some(value) = constant.integer() {
            return Some(Piece::Integer { bits, value });
        }
        let (base, offset) = match constant.is(LLVMGetElementPtr) {
            true => {
                let step = self.layout.displacement(constant)?;
                let base = constant.operand(0);
                step.indices.is_empty().then_some((base, step.constant))?
            }
            false => (constant, 0),
        };
        let global = self.global_id(base).filter(|_| !base.may_be_absent())?;
        let to = Object::Global(global);
        Some(Piece::Pointer { bits, to, offset })
    }
}

fn synchronises(instruction: Value) -> bool {
    match instruction.opcode() {
        Some(LLVMLoad | LLVMStore) => instruction.synchronises(),
        Some(LLVMAtomicRMW | LLVMAtomicCmpXchg | LLVMFence) => true,
        _ => instruction.is_call() && is_barrier(instruction),
    }
}
