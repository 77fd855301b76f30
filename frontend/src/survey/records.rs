//! The members of the source's structures and unions, looked up by offset.

use crate::llvm::{Metadata, TypeInfo, TypeKind};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Reads each record from the debug information once.
#[derive(Default)]
pub struct Records(RefCell<FxHashMap<Metadata, Vec<TypeInfo>>>);

impl Records {
    /// Of the members that start last at or before the offset, the first with the least key.
    pub fn nearest_member<Key: Ord>(
        &self,
        record: &TypeInfo,
        offset: u64,
        key: impl FnMut(&&TypeInfo) -> Key,
    ) -> Option<TypeInfo> {
        let mut known = self.0.borrow_mut();
        let members = known.entry(record.node?).or_insert_with(|| {
            let is_member = |element: &TypeInfo| element.kind == TypeKind::Member;
            let mut members: Vec<_> = record.elements().filter(is_member).collect();
            members.sort_by_key(|member| member.offset);
            members
        });
        let before = &members[..members.partition_point(|member| member.offset <= offset)];
        let start = before.last()?.offset;
        match &before[before.partition_point(|member| member.offset < start)..] {
            [only] => Some(*only),
            overlaid => overlaid.iter().min_by_key(key).copied(),
        }
    }
}
