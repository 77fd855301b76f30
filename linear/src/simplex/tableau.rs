//! The matrix of a simplex.

use std::mem;

use smallvec::SmallVec;

use crate::Rational;

/// A dense matrix in one allocation. Cells between `width` and `stride` are zero, ready for new columns.
#[derive(Clone, Debug, Default)]
pub(super) struct Tableau {
    cells: Vec<Rational>,
    height: usize,
    width: usize,
    stride: usize,
}

impl Tableau {
    #[inline]
    pub fn at(&self, row: usize, column: usize) -> &Rational {
        &self.cells[row * self.stride + column]
    }

    #[inline]
    pub fn at_mut(&mut self, row: usize, column: usize) -> &mut Rational {
        &mut self.cells[row * self.stride + column]
    }

    /// The non-zero cells of a row, with their columns.
    #[inline]
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, &Rational)> {
        let cells = &self.cells[row * self.stride..][..self.width];
        cells.iter().enumerate().filter(|(_, cell)| !cell.is_zero())
    }

    pub fn push_row(&mut self) {
        self.height += 1;
        if self.cells.capacity() == 0 {
            self.cells.reserve(4 * self.stride);
        }
        self.cells
            .resize_with(self.height * self.stride, Rational::default);
    }

    pub fn push_column(&mut self) {
        if self.width == self.stride {
            let stride = self.stride + (self.stride / 2).max(6);
            self.cells
                .resize_with(self.height * stride, Rational::default);
            for row in (1..self.height).rev() {
                for column in (0..self.width).rev() {
                    self.cells
                        .swap(row * self.stride + column, row * stride + column);
                }
            }
            self.stride = stride;
        }
        self.width += 1;
    }

    /// Removes a row by moving the last one into its place.
    pub fn swap_remove_row(&mut self, row: usize) {
        self.height -= 1;
        let (kept, last) = self.cells.split_at_mut(self.height * self.stride);
        if row < self.height {
            kept[row * self.stride..][..self.stride].swap_with_slice(last);
        }
        self.cells.truncate(self.height * self.stride);
    }

    /// Removes a column of zeros by moving the last one into its place.
    pub fn swap_remove_column(&mut self, column: usize) {
        self.width -= 1;
        for row in self.cells.chunks_exact_mut(self.stride) {
            debug_assert!(row[column].is_zero());
            row.swap(column, self.width);
        }
    }

    /// Adds `factor` times row `source` to the later row `target`, and returns the work done.
    pub fn add_row(&mut self, target: usize, source: usize, factor: &Rational) -> u64 {
        let (earlier, later) = self.cells.split_at_mut(target * self.stride);
        let mut work = self.width as u64 / 4;
        for (sum, cell) in later
            .iter_mut()
            .zip(&earlier[source * self.stride..][..self.width])
        {
            if !cell.is_zero() {
                *sum += cell * factor;
                work += sum.cost();
            }
        }
        work
    }

    /// Solves `row` for the unknown of `column`, substitutes it in the other rows, and returns the work done.
    pub fn pivot(&mut self, row: usize, column: usize) -> u64 {
        let scale = -self.at(row, column).reciprocal();
        *self.at_mut(row, column) = Rational::from(-1);
        let mut solved = SmallVec::<[_; 12]>::new();
        for (index, cell) in self.entries(row) {
            solved.push((index, cell * &scale));
        }
        let mut work = (self.height + self.width) as u64;
        for (index, cells) in self.cells.chunks_exact_mut(self.stride).enumerate() {
            if index == row || cells[column].is_zero() {
                continue;
            }
            let factor = mem::take(&mut cells[column]);
            for (index, cell) in &solved {
                cells[*index] += cell * &factor;
                work += cells[*index].cost();
            }
        }
        for (index, cell) in &mut solved {
            mem::swap(self.at_mut(row, *index), cell);
        }
        work
    }
}
