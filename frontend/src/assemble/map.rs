//! The way back from a translated function to the caller's module.

use crate::{
    FunctionMap, Settings, library,
    llvm::{self, Opcode, Watch},
    survey::{self, FunctionFacts},
    translate::Translated,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the blocks and instructions of a copied function are copies of.
pub struct Originals {
    blocks: FxHashMap<llvm::BasicBlock, llvm::BasicBlock>,
    instructions: Vec<(Watch, llvm::Value)>,
}

impl Originals {
    pub fn new(facts: &FunctionFacts, copy: llvm::Value, settings: &Settings) -> Self {
        let original = facts.original;
        Self {
            blocks: copy.blocks().zip(original.blocks()).collect(),
            instructions: match settings.schedule {
                true => Self::watch_instructions(original, copy),
                false => Vec::new(),
            },
        }
    }

    fn watch_instructions(original: llvm::Value, copy: llvm::Value) -> Vec<(Watch, llvm::Value)> {
        let is_slot = |&local: &llvm::Value| local.is(Opcode::LLVMAlloca) && survey::is_slot(local);
        let slots: FxHashSet<_> = copy.entry().instructions().filter(is_slot).collect();
        let may_stay = |instruction: llvm::Value| match instruction.opcode() {
            Some(Opcode::LLVMLoad) => !slots.contains(&instruction.operand(0)),
            Some(Opcode::LLVMStore) => !slots.contains(&instruction.operand(1)),
            Some(Opcode::LLVMAtomicRMW | Opcode::LLVMAtomicCmpXchg) => true,
            _ => instruction.is_call() && !library::is_annotation(instruction),
        };
        let pairs = copy
            .instructions()
            .zip(original.instructions())
            .filter(|pair| may_stay(pair.0));
        pairs
            .map(|(copy, original)| (Watch::new(copy), original))
            .collect()
    }
}

pub fn function_map(
    function: llvm::Value,
    translated: &Translated,
    originals: Option<Originals>,
) -> FunctionMap {
    let (blocks, instructions) = originals.map_or((None, None), |originals| {
        let survivors = originals
            .instructions
            .into_iter()
            .filter_map(|(watch, original)| Some((watch.survivor()?, original)));
        (
            Some(originals.blocks),
            Some(survivors.collect::<FxHashMap<_, _>>()),
        )
    });
    let block = |block: &llvm::BasicBlock| {
        Some(
            blocks
                .as_ref()
                .map_or(Some(block), |blocks| blocks.get(block))?
                .0,
        )
    };
    let instruction = |entry: &Option<llvm::Value>| {
        let instruction = entry.as_ref()?;
        Some(
            instructions
                .as_ref()
                .map_or(Some(instruction), |originals| originals.get(instruction))?
                .0,
        )
    };
    FunctionMap {
        function: function.0,
        blocks: translated.blocks.iter().map(block).collect(),
        statements: translated
            .statements
            .iter()
            .map(|entries| entries.iter().map(instruction).collect())
            .collect(),
        values: translated
            .values
            .iter()
            .filter(|_| blocks.is_none())
            .map(|value| value.map(|value| value.0))
            .collect(),
    }
}
