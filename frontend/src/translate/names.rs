//! How the source would refer to each value.

use super::{Translator, source_types::Expression};
use crate::{
    llvm::{self, Opcode},
    survey::function_name,
};
use looprank_cfg::program::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// Longer chains of pointers and indices get no name.
pub(super) const DEEPEST: u32 = 6;
/// In bytes. Each input of a chain such as `p->next->next` repeats the name of the one before.
const LONGEST_INPUT: usize = 500;

pub(super) struct Namer<'a, 'b, 'm> {
    pub translator: &'a Translator<'b, 'm>,
    pub body: &'a Body,
    /// The first variable that holds each value.
    pub holders: FxHashMap<ValueId, Expression>,
    pub inputs: FxHashMap<ValueId, Expression>,
    /// The values that are extended or compared as unsigned.
    unsigned: FxHashSet<ValueId>,
    /// Use only names that are true on entry to the function.
    pub on_entry: bool,
    /// The names of loads by address, type and whether they are unsigned, once inputs are named.
    loads: RefCell<FxHashMap<(ValueId, Type, bool), Option<Expression>>>,
}

impl Translator<'_, '_> {
    /// Returns the inputs that have no name of their own, each with a definition that is no input.
    pub(super) fn name_values(&mut self) -> Vec<(ValueId, Definition)> {
        let body = &self.builder.body;
        let mut namer = Namer {
            translator: self,
            body,
            holders: FxHashMap::default(),
            inputs: FxHashMap::default(),
            unsigned: read_as_unsigned(body),
            on_entry: true,
            loads: RefCell::default(),
        };
        namer.find_holders();
        let nameless = namer.name_inputs();
        namer.on_entry = false;
        // Only messages about loops need the other names.
        let wanted = |id: &ValueId| {
            self.facts.has_loop || self.facts.recursive || namer.inputs.contains_key(id)
        };
        let names: Vec<_> = body
            .values
            .indices()
            .filter(wanted)
            .filter_map(|id| Some((id, namer.name(id)?)))
            .collect();
        let causes = self.memory.causes.iter().filter(|cause| wanted(&cause.0));
        let mut texts = FxHashMap::default();
        let causes: Vec<_> = causes
            .map(|&(id, writer)| {
                let text = texts.entry(writer).or_insert_with(|| namer.cause(writer));
                (id, text.clone())
            })
            .collect();
        let statements = body.blocks.iter().flat_map(|block| &block.statements);
        let contents = statements.filter_map(|statement| match statement {
            Statement::Access(access) if self.declarations.is_some() => {
                let (ty, unsigned) = (
                    body.values[access.value].ty,
                    namer.unsigned.contains(&access.value),
                );
                Some((
                    access.address,
                    namer.content(access.address, ty, unsigned, 0)?.text,
                ))
            }
            _ => None,
        });
        self.builder.body.details.contents = contents.collect();
        let values = &mut self.builder.body.values;
        for (id, name) in names {
            values[id].signedness = name
                .signedness()
                .filter(|_| matches!(values[id].ty, Type::Integer(_)));
            values[id].name = Some(name.text);
        }
        for (id, cause) in causes {
            if let Definition::Arbitrary {
                origin: Origin::Load { clobbered_by, .. },
                ..
            } = &mut values[id].definition
            {
                *clobbered_by = cause;
            }
        }
        nameless
    }
}

impl Namer<'_, '_, '_> {
    pub(super) fn variable(&self, variable: VariableId) -> Expression {
        Expression::new(
            self.body.variables[variable].name.clone(),
            self.translator.variables.types[variable],
        )
    }

    fn find_holders(&mut self) {
        for statement in self.body.blocks.iter().flat_map(|block| &block.statements) {
            if let Statement::Bind(variable, Some(value)) = *statement
                && !self.holders.contains_key(&value)
                && self.body.constant(value).is_none()
            {
                self.holders.insert(value, self.variable(variable));
            }
        }
        // SROA names the phis of `i` `i.0`, `i.1` and so on.
        for &(id, value) in self
            .translator
            .counterparts
            .iter()
            .filter(|pair| pair.1.is(Opcode::LLVMPHI))
        {
            if let Some((name, _)) = value.name().split_once('.').filter(|parts| {
                is_identifier(parts.0) && parts.0 != "retval" && self.body.variables.is_empty()
            }) {
                self.holders
                    .entry(id)
                    .or_insert_with(|| Expression::new(name.to_owned(), None));
            }
        }
    }

    fn name_inputs(&mut self) -> Vec<(ValueId, Definition)> {
        let mut taken = FxHashSet::default();
        for (index, (&id, parameter)) in self
            .body
            .parameters
            .iter()
            .zip(self.translator.function.parameters())
            .enumerate()
        {
            let declared = self
                .translator
                .variables
                .parameters
                .get(&id)
                .map(|&variable| {
                    self.variable(variable)
                        .passed_as(&self.translator.survey.records, self.body.values[id].ty)
                });
            let in_ir = Some(parameter.name().into_owned())
                .filter(|name| is_identifier(name))
                .map(|name| Expression::new(name, None));
            let mut name = declared
                .or(in_ir)
                .unwrap_or_else(|| Expression::new(format!("arg{index}"), None));
            while !taken.insert(name.text.clone()) {
                name.text.push('_');
            }
            self.inputs.insert(id, name);
        }
        let mut nameless = Vec::new();
        for (id, value) in self.body.values.iter_enumerated() {
            if let Definition::InitialMemory { address } = value.definition {
                match self.loaded(id, 0).filter(|name| {
                    name.text.len() <= LONGEST_INPUT && taken.insert(name.text.clone())
                }) {
                    Some(name) => drop(self.inputs.insert(id, name)),
                    None => {
                        let origin = Origin::Load {
                            address,
                            clobbered_by: None,
                        };
                        nameless.push((
                            id,
                            Definition::Arbitrary {
                                origin,
                                range: None,
                            },
                        ));
                    }
                }
            }
        }
        nameless
    }

    /// A load is called after its place even if a variable holds it: `p = p->next` reads `p->next`.
    fn name(&self, id: ValueId) -> Option<Expression> {
        let holder = || self.holders.get(&id).cloned();
        self.inputs
            .get(&id)
            .cloned()
            .or_else(|| self.loaded(id, 0))
            .or_else(holder)
            .or_else(|| self.called(id))
    }

    fn loaded(&self, id: ValueId, depth: u32) -> Option<Expression> {
        let value = &self.body.values[id];
        let address = match value.definition {
            Definition::InitialMemory { address }
            | Definition::MemoryPhi { address, .. }
            | Definition::Arbitrary {
                origin: Origin::Load { address, .. } | Origin::Volatile { address },
                ..
            } => address,
            _ => return None,
        };
        let unsigned = self.unsigned.contains(&id);
        let name = || self.content(address, value.ty, unsigned, depth);
        if depth > 0 || self.on_entry {
            return name();
        }
        let mut loads = self.loads.borrow_mut();
        let known = loads.entry((address, value.ty, unsigned));
        known.or_insert_with(name).clone()
    }

    fn called(&self, id: ValueId) -> Option<Expression> {
        let Definition::Arbitrary {
            origin: Origin::Call(Some(callee)),
            ..
        } = self.body.values[id].definition
        else {
            return None;
        };
        let function = function_name(self.translator.survey.functions.get(callee)?.original);
        let string = self
            .translator
            .memory
            .strings
            .get(&id)
            .and_then(|&string| self.object(string).or_else(|| self.operand(string, 1)));
        let argument = string.map(|string| string.text).unwrap_or_default();
        Some(Expression::new(
            format!("{}({argument})", function.split('(').next()?),
            None,
        ))
    }

    /// A pointer or index inside a longer expression.
    pub(super) fn operand(&self, id: ValueId, depth: u32) -> Option<Expression> {
        let known = self.inputs.get(&id).cloned();
        if known.is_some() || self.on_entry || depth > DEEPEST {
            return known;
        }
        self.holders
            .get(&id)
            .cloned()
            .or_else(|| self.loaded(id, depth + 1))
    }

    fn cause(&self, instruction: llvm::Value) -> Option<String> {
        let translator = self.translator;
        if instruction.is(Opcode::LLVMStore) {
            let address = *translator.values.get(&instruction.operand(1))?;
            let place = self.content(address, translator.ty(instruction.operand(0)), false, 0);
            return Some(
                place.map_or("a store through a pointer".to_owned(), |place| {
                    format!("the store to `{}`", place.text)
                }),
            );
        }
        if !instruction.is_call() {
            return Some("another thread".to_owned());
        }
        let name = match (
            instruction.intrinsic(),
            translator.survey.callee(instruction),
        ) {
            _ if crate::clean::copies_from(instruction, translator.shared.junk) => return None,
            (Some(name), _) => name.split('.').next()?.to_owned(),
            (None, Some(callee)) => function_name(callee),
            (None, None) if instruction.assembly().is_some() => {
                return Some("inline assembly".to_owned());
            }
            (None, None) => return Some("a call through a pointer".to_owned()),
        };
        Some(format!("the call to `{name}`"))
    }
}

fn read_as_unsigned(body: &Body) -> FxHashSet<ValueId> {
    let is_unsigned = |definition: &&Definition| {
        matches!(
            definition,
            Definition::Cast {
                kind: CastKind::Extend(Signedness::Unsigned),
                ..
            } | Definition::Compare {
                predicate: Predicate::Less(Signedness::Unsigned)
                    | Predicate::LessOrEqual(Signedness::Unsigned),
                ..
            }
        )
    };
    let definitions = body.values.iter().map(|value| &value.definition);
    definitions
        .filter(is_unsigned)
        .flat_map(Definition::operands)
        .collect()
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}
