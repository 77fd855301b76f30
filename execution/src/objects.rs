//! Where each object lies, and loads and stores through pointers.
//!
//! As in LLVM's alias analysis, a write through a pointer into an object changes only that object.
//! A read that may leave the object yields anything.

use crate::datum::{Datum, Range, Target, UNTRACKED};
use crate::memory::{CAPACITY, Memory};
use crate::page::PAGE;
use looprank_cfg::program::Signedness::Unsigned;
use looprank_cfg::program::{GlobalId, Object, Piece, Program, Start};

/// An access that may touch more places than this learns nothing, or forgets them all.
const MOST_PLACES: i128 = 1100;
const LONGEST_COPY: i128 = 1 << 20;

#[derive(Clone, Copy)]
struct Extent {
    start: u64,
    size: u64,
    is_constant: bool,
}

pub struct Objects {
    /// By target: the globals, then the locals of the functions that are running.
    extents: Vec<Extent>,
    globals: Vec<Target>,
    /// What the globals hold at the start, and the constant ones for ever.
    initial: Memory,
    /// Other threads may write, so only constants are followed.
    is_shared: bool,
    pub work: u64,
}

/// The evenly spaced addresses at which an access may begin.
struct Places {
    extent: Extent,
    first: u64,
    last: u64,
    stride: u64,
    may_be_outside: bool,
}

impl Places {
    fn are_few(&self) -> bool {
        i128::from((self.last - self.first) / self.stride) < MOST_PLACES
    }

    fn each(&self) -> impl Iterator<Item = u64> + use<> {
        (self.first..=self.last).step_by(self.stride as usize)
    }
}

impl Objects {
    pub fn new(program: &Program, start: &Start) -> Self {
        let nothing = Extent {
            start: 0,
            size: 0,
            is_constant: true,
        };
        let mut objects = Self {
            extents: vec![nothing; usize::from(UNTRACKED) + 1],
            globals: Vec::new(),
            initial: Memory::unknown(start.is_big_endian),
            is_shared: start.synchronises,
            work: 0,
        };
        for (global, content) in program.globals.iter().zip(&start.contents) {
            let size = global.size.filter(|_| content.is_some());
            let target = objects.allocate(size, global.constant);
            objects.globals.push(target);
        }
        for (id, content) in start.contents.iter_enumerated() {
            let target = objects.global(id);
            for &(offset, piece) in content.iter().flatten().filter(|_| target != UNTRACKED) {
                let address = objects.extents[usize::from(target)].start + offset;
                objects.initialise(address, piece);
            }
        }
        objects
    }

    fn initialise(&mut self, address: u64, piece: Piece) {
        let datum = match piece {
            Piece::Zeros { bytes } => return self.initial.zero(address..address + bytes),
            Piece::Integer { bits, value } => Datum::exactly(bits, value.into()),
            Piece::Pointer {
                bits,
                to: Object::Global(global),
                offset,
            } => Datum::pointer(bits, self.global(global))
                .at_offsets((offset.into(), offset.into()), 0),
            Piece::Pointer { .. } => return,
        };
        if datum.bits() % 8 == 0 {
            self.initial.write(address, datum);
        }
    }

    pub fn initial_memory(&self) -> Memory {
        self.initial.clone()
    }

    pub fn global(&self, id: GlobalId) -> Target {
        self.globals[id.index()]
    }

    fn end(&self) -> u64 {
        let last = self.extents.last().map_or(0, |it| it.start + it.size);
        last.next_multiple_of(PAGE as u64)
    }

    /// An object of unknown size, or one that finds no room, is untracked.
    pub fn allocate(&mut self, size: Option<u64>, is_constant: bool) -> Target {
        let start = self.end();
        let size = size.filter(|&size| size < (CAPACITY - start) / 2);
        let (Some(size), Ok(target)) = (size, Target::try_from(self.extents.len())) else {
            return UNTRACKED;
        };
        self.extents.push(Extent {
            start,
            size,
            is_constant,
        });
        target
    }

    pub fn count(&self) -> usize {
        self.extents.len()
    }

    /// Frees the latest objects, so that the next ones start out unknown.
    pub fn release(&mut self, count: usize, memory: Option<&mut Memory>) {
        let end = self.end();
        self.extents.truncate(count);
        if let Some(memory) = memory {
            memory.forget(self.end()..end);
        }
    }

    /// `None` if no access of this size fits.
    #[inline]
    fn places(&self, target: Target, pointer: &Datum, size: i128) -> Option<Places> {
        let extent = *self.extents.get(usize::from(target))?;
        let ((low, high), stride) = (pointer.offsets(), pointer.stride().max(1));
        let limit = i128::from(extent.size) - size;
        let first = if low < 0 {
            low.rem_euclid(stride.into())
        } else {
            low
        };
        let last = high.min(limit);
        (first <= last).then(|| Places {
            extent,
            first: extent.start + first as u64,
            last: extent.start + last as u64,
            stride,
            may_be_outside: low < 0 || high > limit,
        })
    }

    fn holder<'m>(&'m self, memory: &'m Memory, places: &Places) -> Option<&'m Memory> {
        match places.extent.is_constant {
            _ if places.may_be_outside => None,
            true => Some(&self.initial),
            false => (!self.is_shared).then_some(memory),
        }
    }

    /// Of 1 to 8 bytes; `None` is anything.
    pub fn load(&mut self, memory: &Memory, pointer: &Datum, size: u64) -> Option<Datum> {
        let mut found: Option<Datum> = None;
        for &target in pointer.targets() {
            let places = self.places(target, pointer, size.into())?;
            let holder = self.holder(memory, &places)?;
            let mut hull = holder.read(places.first, size);
            if places.first != places.last {
                let mut steps = 0;
                places.are_few().then_some(())?;
                for address in places.each() {
                    if hull.is_any() {
                        break;
                    }
                    hull = hull.join(&holder.read(address, size));
                    steps += 1;
                }
                self.work += steps;
            }
            found = Some(found.map_or(hull, |found| found.join(&hull)));
        }
        found
    }

    pub fn store(&mut self, memory: &mut Memory, pointer: &Datum, datum: Datum) {
        let size = u64::from(datum.bits() / 8);
        let (low, high) = pointer.offsets();
        if !pointer.is_pointer() {
            return self.scramble(memory, pointer, None);
        }
        for &target in pointer.targets() {
            match self.places(target, pointer, size.into()) {
                Some(places) if low == high && pointer.only_target().is_some() => {
                    memory.write(places.first, datum);
                }
                Some(places) if places.are_few() && !datum.is_any() => {
                    for address in places.each() {
                        let old = memory.read(address, size);
                        let new = old.join(&datum);
                        if new != old || new.is_any() {
                            memory.write(address, new);
                        }
                        self.work += 1;
                    }
                }
                Some(places) if places.are_few() && places.stride > size => {
                    for address in places.each() {
                        memory.write(address, datum);
                        self.work += 1;
                    }
                }
                _ => self.scramble(memory, pointer, Some(size.into())),
            }
        }
    }

    /// Forgets what a write of at most this length may change; without a length, whole objects.
    pub fn scramble(&mut self, memory: &mut Memory, pointer: &Datum, length: Option<i128>) {
        // No object of the program is at an address that the program spells out.
        if !pointer.is_pointer() && pointer.known().is_none() {
            return memory.forget_all();
        }
        let (low, high) = pointer.offsets();
        let targets = pointer.targets().iter();
        for extent in targets.filter_map(|&target| self.extents.get(usize::from(target))) {
            let (first, end) = length.map_or((0, i128::MAX), |length| (low, high + length));
            let inside = |offset: i128| extent.start + offset.clamp(0, extent.size.into()) as u64;
            memory.forget(inside(first)..inside(end));
        }
        self.work += 4;
    }

    /// The one place of a block of memory, if it is certain.
    fn block(&self, pointer: &Datum, (low, high): Range) -> Option<Places> {
        let places = self.places(pointer.only_target()?, pointer, high)?;
        let is_certain = low == high && places.first == places.last && !places.may_be_outside;
        (is_certain && high <= LONGEST_COPY).then_some(places)
    }

    /// `memmove`.
    pub fn copy(&mut self, memory: &mut Memory, to: &Datum, from: &Datum, length: &Datum) {
        let length = length.range(Unsigned);
        let source = self
            .block(from, length)
            .and_then(|source| Some((self.holder(memory, &source)?.clone(), source.first)));
        self.scramble(memory, to, Some(length.1));
        let (Some(target), Some((holder, source))) = (self.block(to, length), source) else {
            return;
        };
        let (mut done, length) = (0, length.1 as u64);
        while done < length {
            let size = holder.size_at(source + done).min(length - done);
            memory.write(target.first + done, holder.read(source + done, size));
            done += size;
            self.work += 1;
        }
    }

    /// `memset`.
    pub fn set(&mut self, memory: &mut Memory, to: &Datum, byte: &Datum, length: &Datum) {
        let length = length.range(Unsigned);
        self.scramble(memory, to, Some(length.1));
        if let (Some(target), Some(byte)) = (self.block(to, length), byte.known()) {
            let range = target.first..target.first + length.1 as u64;
            if byte as u8 == 0 {
                return memory.zero(range);
            }
            self.work += length.1 as u64;
            range.for_each(|address| memory.write(address, Datum::exactly(8, byte.into())));
        }
    }

    /// The length of a string whose bytes are known.
    pub fn string_length(&mut self, memory: &Memory, string: &Datum) -> Option<i128> {
        let places = self.block(string, (1, 1))?;
        let holder = self.holder(memory, &places)?;
        let rest = places.first..places.extent.start + places.extent.size;
        let mut bytes = rest.map_while(|address| holder.read(address, 1).known());
        let length = bytes.position(|byte| byte == 0)?;
        self.work += length as u64;
        Some(length as i128)
    }
}
