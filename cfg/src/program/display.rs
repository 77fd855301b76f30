//! The model as text, for debugging and for tests. The form is not stable.

use super::*;
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for function in &self.functions {
            if let Some(body) = function.body() {
                write!(f, "function {}\n{}", function.name, self.listing(body))?;
            }
        }
        Ok(())
    }
}

impl Program {
    /// The blocks of one of this program's bodies.
    pub fn listing<'a>(&'a self, body: &'a Body) -> impl Display + 'a {
        Listing {
            program: self,
            body,
        }
    }
}

struct Listing<'a> {
    program: &'a Program,
    body: &'a Body,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (id, block) in self.body.blocks.iter_enumerated() {
            write!(f, "{}:", label(id))?;
            if let Some(source) = &block.source_loop {
                let line = source
                    .place
                    .as_ref()
                    .map(|place| format!(" at line {}", place.line));
                let body = source
                    .body_start
                    .map(|body| format!(", body {}", label(body)));
                write!(
                    f,
                    " loop{}{}",
                    line.unwrap_or_default(),
                    body.unwrap_or_default()
                )?;
            }
            writeln!(f)?;
            for statement in &block.statements {
                writeln!(f, "  {}", self.statement(statement))?;
            }
            writeln!(f, "  {}", self.terminator(&block.terminator))?;
        }
        Ok(())
    }
}

fn label(block: BlockId) -> String {
    format!("b{}", block.index())
}

fn list<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

impl Listing<'_> {
    fn value(&self, id: ValueId) -> String {
        let value = &self.body.values[id];
        match (&value.definition, &value.name) {
            (Definition::Constant(constant), _) => constant.to_string(),
            (Definition::Address(Object::Global(global)), _) => {
                format!("&{}", self.program.globals[*global].name)
            }
            (Definition::Address(Object::Function(function)), _) => {
                format!("&{}", self.program.functions[*function].name)
            }
            (Definition::Address(Object::Stack(_)), _) => format!("&stack{}", id.index()),
            (definition, Some(name)) if definition.is_input() => format!("`{name}`"),
            _ => format!("v{}", id.index()),
        }
    }

    fn values(&self, values: &[ValueId]) -> String {
        list(values, |&value| self.value(value))
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Define(id) => {
                let value = &self.body.values[*id];
                let name = value
                    .name
                    .as_ref()
                    .map(|name| format!("  // {name}"))
                    .unwrap_or_default();
                format!(
                    "{}: {:?} = {}{name}",
                    self.value(*id),
                    value.ty,
                    self.definition(&value.definition)
                )
            }
            Statement::Access(access) => {
                let verb = if access.writes { "write" } else { "read" };
                let ordered = if access.ordered { " ordered" } else { "" };
                format!(
                    "{verb}{ordered} {} at {}",
                    self.value(access.value),
                    self.value(access.address)
                )
            }
            Statement::Call(call) => {
                let callee = call
                    .callee
                    .map_or("?", |callee| &self.program.functions[callee].name);
                let memory = list(&call.memory_arguments, |pair| self.value(pair.1));
                format!(
                    "call {callee}({}) [{memory}] {:?}",
                    self.values(&call.arguments),
                    call.effects
                )
            }
            Statement::Assume(condition) => format!("assume {}", self.value(*condition)),
            Statement::Bind(variable, value) => {
                let value = value.map_or("?".to_owned(), |value| self.value(value));
                format!("bind {} to {value}", self.body.variables[*variable].name)
            }
        }
    }

    fn definition(&self, definition: &Definition) -> String {
        let operands = self.values(&definition.operands());
        let promises = |flags: &Flags| {
            let all = [
                (flags.no_signed_wrap, " nsw"),
                (flags.no_unsigned_wrap, " nuw"),
                (flags.exact, " exact"),
            ];
            all.iter()
                .filter(|flag| flag.0)
                .map(|flag| flag.1)
                .collect::<String>()
        };
        match definition {
            Definition::Phi(incoming) | Definition::MemoryPhi { incoming, .. } => {
                format!(
                    "phi {}",
                    list(incoming, |entry| format!(
                        "{} from {}",
                        self.value(entry.1),
                        label(entry.0)
                    ))
                )
            }
            Definition::Binary {
                operator, flags, ..
            } => format!("{operator:?}{} {operands}", promises(flags)),
            Definition::Compare { predicate, .. } => format!("{predicate:?} {operands}"),
            Definition::Cast { kind, flags, .. } => {
                format!("{kind:?}{} {operands}", promises(flags))
            }
            Definition::Select { .. } => format!("Select {operands}"),
            Definition::Offset {
                base,
                constant,
                indices,
                flags,
            } => {
                let terms: String = indices
                    .iter()
                    .map(|index| format!(" + {}*{}", index.1, self.value(index.0)))
                    .collect();
                format!(
                    "Offset{} {} + {constant}{terms}",
                    promises(flags),
                    self.value(*base)
                )
            }
            Definition::Arbitrary { origin, range } => {
                let range = range.map(|range| format!(" in {}..={}", range.1, range.2));
                format!("any {}{}", self.origin(origin), range.unwrap_or_default())
            }
            other => format!("{other:?}"),
        }
    }

    fn origin(&self, origin: &Origin) -> String {
        match origin {
            Origin::Load {
                clobbered_by: Some(cause),
                ..
            } => format!("load after {cause}"),
            Origin::Load { .. } => "load".to_owned(),
            Origin::Volatile { .. } => "volatile load".to_owned(),
            Origin::Call(_) => "result".to_owned(),
            Origin::Allocation { size } => format!("allocation({})", self.values(size.as_slice())),
            Origin::Uninitialised => "uninitialised".to_owned(),
            Origin::Float { operator, operands } => {
                format!("float {operator:?}({})", self.values(operands))
            }
            Origin::Unmodelled {
                operation,
                operands,
            } => format!("{operation}({})", self.values(operands)),
        }
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        let targets = list(terminator.successors(), label);
        match terminator {
            Terminator::Jump(_) | Terminator::Any(_) => format!("go to {targets}"),
            Terminator::Branch { condition, .. } => {
                format!("branch {} to {targets}", self.value(*condition))
            }
            Terminator::Switch { value, cases, .. } => {
                format!(
                    "switch {} on {} to {targets}",
                    self.value(*value),
                    list(cases, |case| case.0.to_string())
                )
            }
            Terminator::Return(value) => format!("return {}", self.values(value.as_slice())),
            Terminator::Stop => "stop".to_owned(),
        }
    }
}
