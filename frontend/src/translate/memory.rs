//! SSA form for memory, built on demand (Braun et al., "Simple and Efficient Construction of
//! Static Single Assignment Form").
//!
//! The content of a location at a point is found by walking backwards until one of these is met:
//! a load or store of the same cell, which gives it; a write that may overlap it; or the *birth* of
//! its address, before which the address means something else. In the last two cases the content
//! is a new arbitrary value, or an input. A join of different contents makes a phi.
//!
//! A loop that cannot write the location is stepped over at once. That keeps `p->a` a single value
//! while the loop is being translated, and so `p->a->n` a single location. Any other loop gets a
//! phi, which is completed when all blocks are done.

use super::{
    Translator,
    builder::Point,
    location::{Cell, Location, Reading, unknown},
    position,
};
use crate::{
    llvm::{self, BasicAliases},
    survey::{Typing, Writes},
};
use looprank_cfg::program::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// The steps that a function may take for each instruction, and that one load may take.
const STEPS_PER_INSTRUCTION: usize = 100;
const STEPS_PER_LOAD: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LocationId(usize);

pub struct Writer {
    position: u32,
    pub instruction: llvm::Value,
    pub writes: Writes,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Known(ValueId),
    /// Whatever it holds just after this point, perhaps through this instruction. It becomes a
    /// value only if something needs it.
    Unknown(Point, Option<llvm::Value>),
}

/// The position and the value of each load and store.
type Accesses = SmallVec<[(u32, ValueId); 2]>;

#[derive(Default)]
pub struct Memory {
    locations: Vec<Rc<Location>>,
    ids: FxHashMap<(Cell, Typing), LocationId>,
    writers: Rc<IndexVec<BlockId, Vec<Writer>>>,
    known: FxHashMap<(Cell, BlockId), Accesses>,
    /// A table for each location, so that one search stays within the cache.
    at_start: Vec<FxHashMap<BlockId, Content>>,
    unknowns: FxHashMap<(Cell, Point), ValueId>,
    incomplete: Vec<(ValueId, LocationId)>,
    /// The steps left for the function, and for the current load.
    budget: usize,
    allowance: usize,
    pub basic_aliases: Option<BasicAliases>,
    /// The instruction that made each arbitrary content so.
    pub causes: Vec<(ValueId, llvm::Value)>,
    /// The string that each length is of.
    pub strings: FxHashMap<ValueId, ValueId>,
    /// Each `InitialMemory` value with its type, and the typing if all its readers agree on one.
    pub inputs: FxHashMap<ValueId, (llvm::Type, Typing)>,
}

impl Memory {
    pub fn find(&self, cell: Cell, typing: Typing) -> Option<LocationId> {
        self.ids.get(&(cell, typing)).copied()
    }

    pub fn add(&mut self, location: Location) -> LocationId {
        let id = LocationId(self.locations.len());
        self.ids.insert((location.cell, location.typing), id);
        self.locations.push(Rc::new(location));
        self.at_start.push(FxHashMap::default());
        id
    }

    /// Once this is false, every content is unknown, which is always right.
    fn spend(&mut self, steps: usize) -> bool {
        self.budget = self.budget.saturating_sub(steps);
        self.allowance = self.allowance.saturating_sub(steps);
        self.allowance > 0
    }

    /// Even a spent budget leaves enough for what is near.
    fn begin_search(&mut self) {
        self.allowance = self.budget.clamp(STEPS_PER_INSTRUCTION, STEPS_PER_LOAD);
    }
}

impl Translator<'_, '_> {
    pub(super) fn list_writers(&mut self) {
        self.memory.budget = 10 * STEPS_PER_LOAD + STEPS_PER_INSTRUCTION * self.facts.size;
        let mut count = 0;
        let in_block = |block: &llvm::BasicBlock| {
            let writers = (0..).zip(block.instructions().inspect(|_| count += 1)).map(
                |(index, instruction)| Writer {
                    position: position(index),
                    instruction,
                    writes: self
                        .survey
                        .writes(self.facts, instruction, &mut self.pointers),
                },
            );
            writers.filter(|writer| !writer.writes.is_empty()).collect()
        };
        self.memory.writers = Rc::new(self.structure.flow.blocks.iter().map(in_block).collect());
        self.builder.reserve(count);
        self.values.reserve(count);
        self.memory.known.reserve(count / 4);
    }

    /// From the current point on, memory at the address holds the value.
    pub(super) fn remember(&mut self, address: ValueId, value: ValueId) {
        let (shape, ty, at) = (
            self.builder.shapes[address],
            self.builder.ty(value),
            self.builder.at,
        );
        if ty.bits().is_some() {
            let cell = Cell {
                base: shape.base,
                offset: shape.offset,
                ty,
                reading: Reading::Content,
            };
            self.memory
                .known
                .entry((cell, at.block))
                .or_default()
                .push((at.position, value));
        }
    }

    pub(super) fn current_content(&mut self, id: LocationId) -> ValueId {
        self.memory.begin_search();
        let location = &self.memory.locations[id.0];
        let content = match location.constant {
            true => Content::Unknown(location.birth, None),
            false => self.content(id, self.builder.at),
        };
        self.value_of(id, content, Some(self.builder.at))
    }

    fn content(&mut self, id: LocationId, at: Point) -> Content {
        self.within_block(id, at)
            .unwrap_or_else(|| self.at_start(id, at.block))
    }

    /// `None` if the content is that at the start of the block.
    fn within_block(&mut self, id: LocationId, at: Point) -> Option<Content> {
        let (location, writers) = (
            self.memory.locations[id.0].clone(),
            self.memory.writers.clone(),
        );
        let events = self.memory.known.get(&(location.cell, at.block));
        let known =
            events.and_then(|events| events.iter().rev().find(|event| event.0 <= at.position));
        let born = (location.birth.block == at.block).then_some((
            location.birth.position,
            Content::Unknown(location.birth, None),
        ));
        let floor = known
            .map(|&(position, value)| (position, Content::Known(value)))
            .or(born);
        let writers = &writers[at.block];
        let earlier = &writers[..writers.partition_point(|writer| writer.position <= at.position)];
        for writer in earlier
            .iter()
            .rev()
            .take_while(|writer| floor.is_none_or(|floor| writer.position > floor.0))
        {
            let after = Point {
                block: at.block,
                position: writer.position,
            };
            if !self.memory.spend(1 + writer.writes.places.len()) {
                return Some(Content::Unknown(after, None));
            }
            if self.may_clobber(writer, &location) {
                let filled = self.filled_by(writer.instruction, &location);
                return Some(filled.map_or(
                    Content::Unknown(after, Some(writer.instruction)),
                    Content::Known,
                ));
            }
        }
        floor.map(|floor| floor.1)
    }

    /// A depth-first search over earlier blocks. Only forward edges are followed, so it ends.
    fn at_start(&mut self, id: LocationId, goal: BlockId) -> Content {
        if let Some(&known) = self.memory.at_start[id.0].get(&goal) {
            return known;
        }
        let flow = &self.structure.flow;
        let mut stack: Vec<(BlockId, SmallVec<[Content; 2]>)> = vec![(goal, SmallVec::new())];
        while let Some((block, entries)) = stack.last_mut() {
            let block = *block;
            let forward = flow.predecessors[block].len() - flow.latches(block).len();
            let content = if let Some(&known) = self.memory.at_start[id.0].get(&block) {
                known
            } else if entries.len() == forward && forward > 0 {
                self.join(id, block, entries)
            } else if forward == 0 || !self.memory.spend(1) {
                Content::Unknown(Point::start(block), None)
            } else if entries.is_empty()
                && !flow.latches(block).is_empty()
                && self.loop_may_write(id, block)
            {
                let phi = self.memory_phi(id, block, Vec::new());
                self.memory.incomplete.push((phi, id));
                Content::Known(phi)
            } else {
                let source = flow.predecessors[block][entries.len()];
                match self.within_block(id, Point::end(source)) {
                    Some(content) => entries.push(content),
                    None => stack.push((source, SmallVec::new())),
                }
                continue;
            };
            self.memory.at_start[id.0].insert(block, content);
            stack.pop();
            if let Some((_, entries)) = stack.last_mut() {
                entries.push(content);
            }
        }
        self.memory.at_start[id.0][&goal]
    }

    fn loop_may_write(&mut self, id: LocationId, header: BlockId) -> bool {
        let (location, writers) = (
            self.memory.locations[id.0].clone(),
            self.memory.writers.clone(),
        );
        let structure = self.structure;
        !structure.is_natural_header(header)
            || structure.loops.subtree(header).iter().any(|&block| {
                !self.memory.spend(1)
                    || writers[block].iter().any(|writer| {
                        !self.memory.spend(1 + writer.writes.places.len())
                            || self.may_clobber(writer, &location)
                    })
            })
    }

    /// The entries are those of the block's forward edges; its loop, if any, changes nothing.
    fn join(&mut self, id: LocationId, block: BlockId, entries: &[Content]) -> Content {
        if entries.iter().all(|&entry| entry == entries[0]) {
            return entries[0];
        }
        if let Some(cause) = self.all_unknown(id, entries) {
            return Content::Unknown(Point::start(block), cause);
        }
        let values: Vec<_> = entries
            .iter()
            .map(|&entry| self.value_of(id, entry, None))
            .collect();
        if values.iter().all(|&value| value == values[0]) {
            return Content::Known(values[0]);
        }
        let phi = self.memory_phi(id, block, Vec::new());
        let sources = self.structure.flow.predecessors[block].iter().copied();
        self.set_incoming(
            phi,
            sources
                .zip(values.into_iter().chain(std::iter::repeat(phi)))
                .collect(),
        );
        Content::Known(phi)
    }

    /// If nothing has looked at any of these contents, a phi of them says no more than one unknown.
    fn all_unknown(&self, id: LocationId, entries: &[Content]) -> Option<Option<llvm::Value>> {
        let cell = self.memory.locations[id.0].cell;
        entries.iter().try_fold(None, |first, entry| match *entry {
            Content::Unknown(point, cause)
                if !self.memory.unknowns.contains_key(&(cell, point)) =>
            {
                Some(first.or(cause))
            }
            _ => None,
        })
    }

    fn memory_phi(
        &mut self,
        id: LocationId,
        block: BlockId,
        incoming: Vec<(BlockId, ValueId)>,
    ) -> ValueId {
        let location = &self.memory.locations[id.0];
        // A length is no content of memory at the address.
        let definition = match location.cell.reading {
            Reading::Content => Definition::MemoryPhi {
                address: location.address,
                incoming,
            },
            Reading::Length(_) => Definition::Phi(incoming),
        };
        self.builder
            .define_at(location.cell.ty, definition, Point::start(block))
    }

    fn set_incoming(&mut self, phi: ValueId, entries: Vec<(BlockId, ValueId)>) {
        if let Definition::Phi(incoming) | Definition::MemoryPhi { incoming, .. } =
            &mut self.builder.body.values[phi].definition
        {
            *incoming = entries;
        }
    }

    pub(super) fn complete_memory_phis(&mut self) {
        let flow = &self.structure.flow;
        while let Some((phi, id)) = self.memory.incomplete.pop() {
            self.memory.begin_search();
            let header = self.builder.body.values[phi].block;
            let sources = &flow.predecessors[header];
            let entries: Vec<_> = sources
                .iter()
                .map(|&source| self.content(id, Point::end(source)))
                .collect();
            let repeated = &entries[sources.len() - flow.latches(header).len()..];
            match self
                .all_unknown(id, repeated)
                .filter(|_| self.structure.is_natural_header(header))
            {
                // It is read anew on each pass.
                Some(cause) => {
                    self.builder.body.values[phi].definition =
                        unknown(&self.memory.locations[id.0]);
                    self.memory.causes.extend(cause.map(|cause| (phi, cause)));
                }
                None => {
                    let values = entries
                        .into_iter()
                        .map(|entry| self.value_of(id, entry, None));
                    let incoming = sources.iter().copied().zip(values).collect();
                    self.set_incoming(phi, incoming);
                }
            }
        }
    }

    /// An unknown is defined where it arises, or at the `load` if that is in the same block.
    fn value_of(&mut self, id: LocationId, content: Content, load: Option<Point>) -> ValueId {
        let (point, cause) = match content {
            Content::Known(value) => return value,
            Content::Unknown(point, cause) => (point, cause),
        };
        let location = self.memory.locations[id.0].clone();
        if let Some(&value) = self.memory.unknowns.get(&(location.cell, point)) {
            if let Some(input) = self.memory.inputs.get_mut(&value) {
                input.1.tag.take_if(|tag| location.typing.tag != Some(*tag));
                input
                    .1
                    .member
                    .take_if(|member| location.typing.member != Some(*member));
            }
            return value;
        }
        let value = (point == Point::ENTRY)
            .then(|| self.on_entry(&location))
            .flatten()
            .unwrap_or_else(|| {
                let at = load
                    .filter(|load| load.block == point.block)
                    .unwrap_or(point);
                self.builder
                    .define_at(location.cell.ty, unknown(&location), at)
            });
        self.memory.unknowns.insert((location.cell, point), value);
        self.memory.causes.extend(cause.map(|cause| (value, cause)));
        value
    }

    /// The initial value of a global, or an input; `None` where an arbitrary value says more.
    fn on_entry(&mut self, location: &Location) -> Option<ValueId> {
        let (address, ty) = (location.address, location.cell.ty);
        if location.cell.reading != Reading::Content
            || (location.constant && location.range.is_some())
        {
            return None;
        }
        if self.survey.fresh_start == Some(self.id)
            && let Some(global) = self.global_at(address)
            && let Some(value) = self.initial_content(global, address, location.ty)
        {
            return Some(value);
        }
        let input = self
            .builder
            .declare(ty, Definition::InitialMemory { address }, Point::ENTRY);
        self.memory
            .inputs
            .insert(input, (location.ty, location.typing));
        if let Some(range) = location.range {
            let here = std::mem::replace(&mut self.builder.at, Point::ENTRY);
            self.builder.assume_within(input, range);
            self.builder.at = here;
        }
        Some(input)
    }
}
