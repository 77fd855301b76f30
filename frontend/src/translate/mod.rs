//! One cleaned function to one [`Body`].
//!
//! Blocks are visited in reverse postorder, so only the entries of phis wait until the end.

mod alias;
mod builder;
mod calls;
mod control;
mod details;
mod finish;
mod floats;
mod inputs;
mod intrinsics;
mod loads;
mod location;
mod memory;
mod names;
mod operations;
mod places;
mod possible;
mod simplify;
mod source_types;
mod variables;

pub use details::Declarations;

use crate::{
    flow::Structure,
    llvm::{self, Metadata, Opcode, Position},
    source_loops::MarkedLoops,
    survey::{FunctionFacts, Object, Pointers, Range, Survey},
};
use builder::{Builder, Point};
use looprank_cfg::program::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What the translations of a module's functions share.
pub struct Shared<'a> {
    survey: &'a Survey,
    junk: llvm::Value,
    /// Intrinsics that the clean-up declared. They are numbered after the survey's functions.
    pub added_functions: Vec<llvm::Value>,
    pub tables: Vec<(GlobalId, looprank_cfg::program::Table)>,
    files: FxHashMap<Metadata, Arc<str>>,
    table_ranges: FxHashMap<(GlobalId, llvm::Type, u64, u64), Option<Range>>,
    stores: FxHashMap<GlobalId, possible::Stores>,
    tags: alias::Tags,
    memory_inputs: FxHashMap<FunctionId, Arc<[inputs::MemoryInput]>>,
}

/// A body, and the LLVM objects that its parts came from.
pub struct Translated {
    pub body: Body,
    pub blocks: IndexVec<BlockId, llvm::BasicBlock>,
    pub statements: IndexVec<BlockId, Vec<Option<llvm::Value>>>,
    pub values: IndexVec<ValueId, Option<llvm::Value>>,
}

impl<'a> Shared<'a> {
    pub fn new(survey: &'a Survey, junk: llvm::Value) -> Self {
        Self {
            survey,
            junk,
            added_functions: Vec::new(),
            tables: Vec::new(),
            files: FxHashMap::default(),
            table_ranges: FxHashMap::default(),
            stores: possible::stores_to_private_globals(survey),
            tags: alias::Tags::default(),
            memory_inputs: FxHashMap::default(),
        }
    }

    /// Callees should be translated first, for calls to get their `memory_arguments`.
    pub fn translate(
        &mut self,
        id: FunctionId,
        function: llvm::Value,
        loops: &MarkedLoops,
        declarations: Option<Declarations>,
    ) -> Translated {
        let structure = Structure::new(function);
        let survey = self.survey;
        let mut translator = Translator {
            survey,
            shared: self,
            id,
            facts: &survey.functions[id],
            function,
            structure: &structure,
            builder: Builder::new(structure.flow.blocks.len(), &structure.dominators),
            values: FxHashMap::default(),
            counterparts: Vec::new(),
            objects: FxHashMap::default(),
            phis: Vec::new(),
            pointers: Pointers::default(),
            memory: memory::Memory::default(),
            variables: variables::Variables::default(),
            declarations,
        };
        translator.run(loops);
        translator.finish()
    }

    pub fn place(&mut self, position: Position) -> Option<Place> {
        self.place_in(position.scope, position.line, position.column)
    }

    /// Where a function or variable is declared.
    pub fn declaration(&mut self, entity: Metadata) -> Option<Place> {
        let entity = entity.entity();
        self.place_in(entity.scope?, entity.line, 0)
    }

    fn place_in(&mut self, scope: Metadata, line: u32, column: u32) -> Option<Place> {
        let file = self
            .files
            .entry(scope.file_node()?)
            .or_insert_with(|| scope.file().into());
        (line != 0).then(|| Place {
            file: file.clone(),
            line,
            column,
        })
    }

    fn function_id(&mut self, function: llvm::Value) -> FunctionId {
        self.survey.function_id(function).unwrap_or_else(|| {
            let known = self
                .added_functions
                .iter()
                .position(|&added| added == function);
            let index = known.unwrap_or_else(|| {
                self.added_functions.push(function);
                self.added_functions.len() - 1
            });
            self.survey.functions.next_idx() + index
        })
    }
}

struct Translator<'a, 'm> {
    survey: &'m Survey,
    shared: &'a mut Shared<'m>,
    id: FunctionId,
    facts: &'m FunctionFacts,
    function: llvm::Value,
    structure: &'a Structure,
    builder: Builder<'a>,
    values: FxHashMap<llvm::Value, ValueId>,
    /// LLVM values that are defined where their model values are.
    counterparts: Vec<(ValueId, llvm::Value)>,
    /// The pointers that are the start of an object, or a parameter.
    objects: FxHashMap<ValueId, Object>,
    /// Those whose entries are still missing.
    phis: Vec<(ValueId, llvm::Value)>,
    pointers: Pointers,
    memory: memory::Memory,
    variables: variables::Variables,
    /// Present if [`Details`] are wanted.
    declarations: Option<Declarations>,
}

impl Translator<'_, '_> {
    fn run(&mut self, loops: &MarkedLoops) {
        for (index, parameter) in (0..).zip(self.function.parameters()) {
            let definition = Definition::Parameter {
                index,
                restrict: parameter.has_attribute("noalias"),
            };
            let id = self
                .builder
                .declare(self.ty(parameter), definition, Point::ENTRY);
            self.builder.body.parameters.push(id);
            self.values.insert(parameter, id);
            self.counterparts.push((id, parameter));
            self.objects.insert(id, Object::Argument(parameter));
        }
        self.list_writers();
        for (id, block) in self.structure.flow.blocks.iter_enumerated() {
            for (index, instruction) in (0..).zip(block.instructions()) {
                self.builder.at = Point {
                    block: id,
                    position: position(index) - 1,
                };
                self.debug_records(instruction);
                self.builder.at.position += 1;
                self.instruction(instruction);
            }
            self.terminator(id, block.terminator());
        }
        self.mark_source_loops(loops);
        self.complete_phis();
        self.complete_memory_phis();
        self.record_possible_values();
    }

    fn instruction(&mut self, instruction: llvm::Value) {
        use Opcode::*;
        let first_new = self.builder.body.values.next_idx();
        let result = match instruction.opcode() {
            Some(LLVMPHI) => Some(self.phi(instruction)),
            Some(LLVMAlloca) => Some(self.local(instruction)),
            Some(LLVMLoad) => Some(self.load(instruction)),
            Some(LLVMStore) => {
                self.store(instruction);
                None
            }
            Some(LLVMAtomicRMW | LLVMAtomicCmpXchg | LLVMVAArg) => Some(self.update(instruction)),
            Some(LLVMCall | LLVMInvoke | LLVMCallBr) => self.call(instruction),
            _ if instruction.ty().is_void() => None,
            _ => Some(self.operation(instruction, 0)),
        };
        if let Some(result) = result {
            self.values.insert(instruction, result);
            if result >= first_new
                && self.builder.body.values[result].block == self.builder.at.block
                && !self.builder.definition(result).is_input()
            {
                let is_memory_phi = matches!(
                    self.builder.definition(result),
                    Definition::MemoryPhi { .. }
                );
                self.counterparts
                    .extend((!is_memory_phi).then_some((result, instruction)));
            }
        }
    }

    fn ty(&self, value: llvm::Value) -> Type {
        self.survey.layout.model_type(value.ty())
    }

    fn place(&mut self, instruction: llvm::Value) -> Option<Place> {
        self.shared.place(instruction.position()?)
    }

    /// In the source, breaking a promise is undefined at once. An optimiser may move an operation
    /// to where its result is poison and unused, so there it counts only if poison would be fatal.
    fn promises_hold(&self, instruction: llvm::Value) -> bool {
        instruction.is_instruction()
            && (self.facts.from_source || instruction.poison_is_undefined())
    }
}

/// That of a block's instruction with this index.
fn position(index: u32) -> u32 {
    2 * index + 2
}
