//! What character classes say of the zero byte: constant tables, and those of `<ctype.h>`.

use super::text::Byte;
use looprank_cfg::Cfg;
use looprank_cfg::numbers::constant_as;
use looprank_cfg::program::{
    Definition, FunctionId, Implementation, Object, Origin, Program, Type, ValueId,
};
use looprank_linear::Affine;

/// glibc's class bits of the zero byte, which is only a control character, in either byte order.
const GLIBC_CONTROL: [i128; 2] = [0x0002, 0x0200];

/// A value that depends on one byte alone.
pub struct Lookup {
    pub value: ValueId,
    /// The index of that byte.
    pub byte: usize,
    /// The value is one of these if the byte is zero.
    pub for_zero: Vec<i128>,
}

pub fn lookup(program: &Program, cfg: &Cfg, value: ValueId, bytes: &[Byte]) -> Option<Lookup> {
    let (byte, for_zero) = match *cfg.definition(value) {
        Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } => {
            let (byte, address) = at_zero(cfg, address, bytes)?;
            (byte, table_entries(program, cfg, value, &address)?)
        }
        Definition::Arbitrary {
            origin: Origin::Call(Some(callee)),
            ..
        } if excludes_zero(library_name(program, callee)?) => {
            let mut calls = cfg.body.blocks[cfg.block_of(value)].calls();
            let call = calls.find(|call| call.result == Some(value))?;
            let (byte, argument) = at_zero(cfg, *call.arguments.first()?, bytes)?;
            argument.is_zero().then(|| (byte, vec![0]))?
        }
        _ => return None,
    };
    cfg.numbers.is_atom(value).then_some(Lookup {
        value,
        byte,
        for_zero,
    })
}

fn excludes_zero(function: &str) -> bool {
    const CLASSES: [&str; 11] = [
        "alnum", "alpha", "blank", "digit", "graph", "lower", "print", "punct", "space", "upper",
        "xdigit",
    ];
    (function.strip_prefix("is")).is_some_and(|class| CLASSES.contains(&class))
}

fn library_name(program: &Program, id: FunctionId) -> Option<&str> {
    let function = &program.functions[id];
    matches!(function.implementation, Implementation::Library).then_some(&function.symbol)
}

/// The byte that a value is made of, and the value's form if that byte is zero.
fn at_zero(cfg: &Cfg, value: ValueId, bytes: &[Byte]) -> Option<(usize, Affine)> {
    let byte_behind = |mut atom: ValueId| {
        while let Definition::Cast { operand, .. } = *cfg.definition(atom) {
            atom = operand;
        }
        bytes.iter().position(|byte| byte.value == atom)
    };
    let byte = cfg.numbers.atoms(value).find_map(byte_behind)?;
    let form = cfg.numbers.form[value].substitute(|atom| {
        (byte_behind(cfg.numbers.value_of(atom)?) == Some(byte)).then(|| Affine::constant(0))
    });
    Some((byte, form))
}

fn table_entries(
    program: &Program,
    cfg: &Cfg,
    load: ValueId,
    address: &Affine,
) -> Option<Vec<i128>> {
    let table = cfg.numbers.value_of(address.linear_part().as_var()?)?;
    let (offset, ty) = (address.constant_term().to_i128()?, cfg.body.values[load].ty);
    match *cfg.definition(table) {
        Definition::Address(Object::Global(global)) => {
            let mut tables = program.globals[global].tables.iter();
            let entry = tables.find(|table| table.ty == ty)?.at(offset)?;
            let reading = cfg.numbers.reading[load];
            Some(vec![constant_as(entry, ty.bits()?, reading)])
        }
        Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } if offset == 0 && ty == Type::Integer(16) => match *cfg.definition(address) {
            Definition::Arbitrary {
                origin: Origin::Call(Some(callee)),
                ..
            } => (library_name(program, callee)? == "__ctype_b_loc").then(|| GLIBC_CONTROL.into()),
            _ => None,
        },
        _ => None,
    }
}
