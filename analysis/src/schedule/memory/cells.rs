//! Fixed places in memory that a loop treats as it would a local variable.

use super::{Extent, Site};
use crate::schedule::scalars::{Fold, Role};
use crate::schedule::space::Space;
use looprank_cfg::program::{Definition, Object, ValueId};

pub struct Cell {
    /// The sites that access it.
    pub members: Vec<usize>,
    pub role: Role,
}

pub fn find(space: &mut Space, sites: &[Site]) -> Vec<Cell> {
    let mut seen: Vec<&Extent> = Vec::new();
    let mut cells = Vec::new();
    for site in sites.iter().filter(|site| site.writes) {
        let Some(extent) = site
            .extent
            .as_ref()
            .filter(|extent| space.is_fixed(&extent.address) && !seen.contains(extent))
        else {
            continue;
        };
        seen.push(extent);
        let members: Vec<usize> = (0..sites.len())
            .filter(|&other| sites[other].extent.as_ref() == Some(extent))
            .collect();
        let own: Vec<&Site> = members.iter().map(|&member| &sites[member]).collect();
        let is_shared = site
            .pointer
            .is_some_and(|pointer| !space.subject.objects.may_be_born_in(pointer, space.id));
        if is_shared
            && own.iter().all(|site| site.access().is_some())
            && own.iter().any(|site| !site.writes)
        {
            let role =
                role(space, extent, &own).filter(|_| !space.pinned.contains(&extent.address));
            cells.extend(role.map(|role| Cell { members, role }));
        }
    }
    cells
}

fn role(space: &mut Space, extent: &Extent, sites: &[&Site]) -> Option<Role> {
    let cfg = space.cfg;
    let this = cfg.loop_at(space.id);
    let mut holds_content = |value: &ValueId| match *cfg.definition(*value) {
        Definition::MemoryPhi { address, .. } => {
            space.offset(address, cfg.body.values[address].ty.bits().unwrap_or(64))
                == extent.address
        }
        _ => false,
    };
    let carriers: Vec<ValueId> = this
        .variables
        .iter()
        .map(|variable| variable.current)
        .filter(&mut holds_content)
        .collect();
    let precedes = |write: &Site, read: &Site| match write.block == read.block {
        true => write.index < read.index,
        false => cfg.flow.dominates(write.block, read.block),
    };
    let (writes, reads): (Vec<&Site>, Vec<&Site>) = sites.iter().partition(|site| site.writes);
    let is_written_first = writes.iter().any(|write| {
        cfg.flow.dominates(write.block, this.latch)
            && reads.iter().all(|read| precedes(write, read))
    });
    let is_counter = carriers.iter().any(|&carrier| {
        space.subject.counter_of(space.id) == Some(carrier) && space.induction(carrier).is_some()
    });
    let is_variable =
        sites[0]
            .access()
            .is_some_and(|access| match *cfg.definition(access.address) {
                Definition::Address(Object::Global(global)) => {
                    space.subject.objects.program.globals[global].size == Some(access.size)
                }
                Definition::Address(Object::Stack(size)) => size == Some(access.size),
                _ => false,
            });
    Fold::of_cell(space, &carriers, sites)
        .map(Role::Reduction)
        .or((is_variable && (is_written_first || is_counter)).then_some(Role::LastValue))
}
