//! A few bytes of memory.

use crate::datum::Datum;

pub const PAGE: usize = 64;

/// Known bytes are kept as bytes, so that they can be read in any width. A range or a pointer is
/// kept as a cell, which is read only as it was written. All else is unknown.
#[derive(Clone)]
pub struct Page {
    bytes: [u8; PAGE],
    /// One bit for each byte.
    known: u64,
    /// The size of the last write that began at each offset: where a join looks for values.
    sizes: [u8; PAGE],
    cells: Vec<(usize, Datum)>,
    is_big_endian: bool,
}

#[inline]
fn span(offset: usize, size: usize) -> u64 {
    u64::MAX >> (PAGE - size) << offset
}

fn extent(cell: &(usize, Datum)) -> u64 {
    span(cell.0, cell.1.bits() as usize / 8)
}

impl Page {
    pub fn new(is_zero: bool, is_big_endian: bool) -> Self {
        Self {
            bytes: [0; PAGE],
            known: if is_zero { u64::MAX } else { 0 },
            sizes: [0; PAGE],
            cells: Vec::new(),
            is_big_endian,
        }
    }

    pub fn size_at(&self, offset: usize) -> usize {
        usize::from(self.sizes[offset]).max(1)
    }

    /// Of 1 to 8 bytes, all in this page.
    #[inline]
    pub fn read(&self, offset: usize, size: usize) -> Datum {
        let bits = 8 * size as u32;
        if !self.known & span(offset, size) == 0 {
            let bytes = self.bytes[offset..offset + size].iter();
            let shift_in = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
            let value = match self.is_big_endian {
                true => bytes.fold(0, shift_in),
                false => bytes.rfold(0, shift_in),
            };
            return Datum::exactly(bits, value.into());
        }
        let mut cells = self.cells.iter();
        let cell = cells.find(|cell| cell.0 == offset && cell.1.bits() == bits);
        cell.map_or(Datum::any(bits), |cell| cell.1)
    }

    pub fn forget(&mut self, offset: usize, size: usize) {
        let covered = span(offset, size);
        self.known &= !covered;
        self.sizes[offset..offset + size].fill(0);
        self.cells.retain(|cell| extent(cell) & covered == 0);
    }

    #[inline]
    pub fn write(&mut self, offset: usize, datum: Datum) {
        let size = datum.bits() as usize / 8;
        self.forget(offset, size);
        self.sizes[offset] = size as u8;
        if let Some(value) = datum.known() {
            let bytes = &mut self.bytes[offset..offset + size];
            bytes.copy_from_slice(&value.to_le_bytes()[..size]);
            if self.is_big_endian {
                bytes.reverse();
            }
            self.known |= span(offset, size);
        } else if !datum.is_any() {
            self.cells.push((offset, datum));
        }
    }

    /// `None` if this page already allows all that the other does.
    pub fn joined(&self, other: &Self, join: fn(&Datum, &Datum) -> Datum) -> Option<Self> {
        let unequal = (0..PAGE).map(|at| u64::from(self.bytes[at] != other.bytes[at]) << at);
        let mut suspect = self.known & (!other.known | unequal.fold(0, |all, bit| all | bit));
        for cell in self.cells.iter().filter(|cell| !other.cells.contains(cell)) {
            suspect |= extent(cell);
        }
        let (mut changed, mut offset) = (None::<Self>, 0);
        while offset < PAGE && suspect >> offset != 0 {
            let size = self.size_at(offset).max(other.size_at(offset));
            if suspect & span(offset, size) != 0 {
                let own = self.read(offset, size);
                let both = join(&own, &other.read(offset, size));
                // A value of another layout may lie under what reads as unknown here.
                if both != own || both.is_any() {
                    changed
                        .get_or_insert_with(|| self.clone())
                        .write(offset, both);
                }
            }
            offset += size;
        }
        changed
    }
}
