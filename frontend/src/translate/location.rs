//! The places in memory whose content is tracked.

use super::builder::Point;
use crate::{
    llvm,
    survey::{Range, Target, Typing},
};
use looprank_cfg::program::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    Content,
    /// Of the string there, as this function computes it.
    Length(Option<FunctionId>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    pub base: ValueId,
    pub offset: i64,
    pub ty: Type,
    pub reading: Reading,
}

/// A cell, as read with a type: the type decides which writes can reach it.
#[derive(Clone)]
pub struct Location {
    pub cell: Cell,
    pub typing: Typing,
    pub address: ValueId,
    pub ty: llvm::Type,
    pub size: Option<u64>,
    pub pointer: Option<llvm::Value>,
    pub target: Target,
    pub birth: Point,
    /// Of everything that it ever holds.
    pub range: Option<Range>,
    pub constant: bool,
}

/// The definition of a content that is not known.
pub fn unknown(location: &Location) -> Definition {
    let origin = match location.cell.reading {
        Reading::Content => Origin::Load {
            address: location.address,
            clobbered_by: None,
        },
        Reading::Length(function) => Origin::Call(function),
    };
    Definition::Arbitrary {
        origin,
        range: location.range,
    }
}
