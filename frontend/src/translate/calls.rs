//! Calls, and what is known of their results.

use super::{Translator, simplify::BIT};
use crate::{
    clean::copies_from,
    library::{self, Yield},
    llvm,
    survey::{self, Range},
};
use looprank_cfg::program::{Signedness::*, *};

impl Translator<'_, '_> {
    pub(super) fn call(&mut self, call: llvm::Value) -> Option<ValueId> {
        let ty = (!call.ty().is_void()).then(|| self.ty(call));
        let effects = self.survey.effects(call);
        match call.intrinsic() {
            Some("assume") => {
                let condition = self.operand(call.operand(0));
                self.builder.emit(Statement::Assume(condition), None);
                return None;
            }
            Some(_) if copies_from(call, self.shared.junk) => return None,
            Some(name) if effects == Effects::None => {
                return ty.map(|_| self.pure_intrinsic(call, name));
            }
            None if survey::is_barrier(call)
                && call.arguments().all(|argument| !argument.ty().is_pointer()) =>
            {
                return ty.map(|ty| self.builder.arbitrary(ty, Origin::Call(None), None));
            }
            _ => {}
        }
        let callee = self
            .survey
            .callee(call)
            .map(|function| self.shared.function_id(function));
        let arguments: Vec<_> = call
            .arguments()
            .map(|argument| self.operand(argument))
            .collect();
        let memory_arguments = self.memory_arguments(call, callee, &arguments);
        let returns_twice = survey::returns_twice(call);
        let place = self.place(call);
        let statement = Call {
            callee,
            arguments: arguments.clone(),
            result: None,
            memory_arguments,
            effects,
            returns_twice,
            place,
        };
        self.builder.emit(Statement::Call(statement), Some(call));
        let block = self.builder.at.block;
        let index = self.builder.emitted[block].len() - 1;
        let result = self.result(call, ty?, callee, &arguments);
        if let Statement::Call(statement) = &mut self.builder.emitted[block][index].statement {
            statement.result = Some(result);
        }
        Some(result)
    }

    fn result(
        &mut self,
        call: llvm::Value,
        ty: Type,
        callee: Option<FunctionId>,
        arguments: &[ValueId],
    ) -> ValueId {
        let known = self
            .survey
            .routine_called(call)
            .map_or(Yield::Anything, |routine| routine.result);
        let like = |index: u32| {
            arguments
                .get(index as usize)
                .copied()
                .filter(|&argument| self.builder.ty(argument) == ty)
        };
        let range = match (known, ty) {
            (Yield::FirstArgument, _) if like(0).is_some() => return arguments[0],
            (Yield::Magnitude, Type::Integer(_)) if like(0).is_some() => {
                return self.magnitude(arguments[0], self.facts.from_source);
            }
            (Yield::Length, Type::Integer(_)) => {
                return self.string_length(call, arguments[0], callee);
            }
            (Yield::Found(limit), Type::Pointer(bits)) if like(0).is_some() => {
                let limit = limit.map(|index| arguments[index as usize]);
                return self.found(arguments[0], limit, bits, callee);
            }
            (Yield::Allocation(factors), Type::Pointer(bits)) => {
                let factors = &arguments[arguments.len() - factors as usize..];
                let are_sizes = factors
                    .iter()
                    .all(|&factor| self.builder.ty(factor) == Type::Integer(bits));
                let product = |a, b| self.builder.wrapping(Operator::Multiply, a, b);
                let size = factors
                    .iter()
                    .copied()
                    .filter(|_| are_sizes)
                    .reduce(product);
                return self.allocation(call, size);
            }
            (Yield::AtMost(index), Type::Integer(_)) if like(index).is_some() => {
                let result = self.builder.arbitrary(ty, Origin::Call(callee), None);
                let holds = self.builder.compare(
                    Predicate::LessOrEqual(Unsigned),
                    result,
                    arguments[index as usize],
                );
                self.builder.emit(Statement::Assume(holds), None);
                return result;
            }
            (Yield::NonNegative, Type::Integer(bits)) => Some(library::non_negative(bits)),
            (Yield::Character, Type::Integer(16..)) => Some((Signed, -1, 255)),
            _ => self.promised_range(call),
        };
        self.builder.arbitrary(ty, Origin::Call(callee), range)
    }

    fn found(
        &mut self,
        start: ValueId,
        limit: Option<ValueId>,
        bits: u32,
        callee: Option<FunctionId>,
    ) -> ValueId {
        let builder = &mut self.builder;
        let found = builder.arbitrary(BIT, Origin::Call(callee), None);
        let distance = builder.arbitrary(
            Type::Integer(bits),
            Origin::Call(callee),
            Some(library::non_negative(bits)),
        );
        if let Some(limit) = limit.filter(|&limit| builder.ty(limit) == Type::Integer(bits)) {
            // Nothing is found in no bytes, and then the distance may as well be 0.
            let within = builder.compare(Predicate::LessOrEqual(Unsigned), distance, limit);
            let before = builder.compare(Predicate::Less(Unsigned), distance, limit);
            let truth = builder.constant(BIT, -1);
            for holds in [within, builder.select(found, before, truth)] {
                builder.emit(Statement::Assume(holds), None);
            }
        }
        let inside = Flags {
            no_signed_wrap: true,
            no_unsigned_wrap: true,
            exact: false,
        };
        let place = builder.offset(start, 0, vec![(distance, 1)], inside);
        let null = builder.constant(builder.ty(start), 0);
        builder.select(found, place, null)
    }

    pub(super) fn allocation(
        &mut self,
        instruction: llvm::Value,
        size: Option<ValueId>,
    ) -> ValueId {
        let id = self
            .builder
            .arbitrary(self.ty(instruction), Origin::Allocation { size }, None);
        self.objects.insert(id, survey::Object::Local(instruction));
        id
    }

    /// From `!range` or a `range` attribute.
    pub(super) fn promised_range(&self, instruction: llvm::Value) -> Option<Range> {
        let Type::Integer(bits) = self.ty(instruction) else {
            return None;
        };
        let (low, high) = instruction.range()?;
        let unsigned = |end: i64| i128::from(end).rem_euclid(1 << bits);
        let range = if low <= high {
            (Signed, low.into(), high.into())
        } else {
            (Unsigned, unsigned(low), unsigned(high))
        };
        (range.1 <= range.2 && self.promises_hold(instruction)).then_some(range)
    }
}
