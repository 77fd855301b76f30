//! Lattice basis reduction, by Lenstra, Lenstra and Lovász's algorithm.

use crate::{Affine, Budget, Exhausted, Rational};

/// A change to a basis.
pub(super) enum Move {
    /// Adds `factor` times vector `source` to vector `target`.
    Add {
        target: usize,
        source: usize,
        factor: Rational,
    },
    Swap(usize, usize),
}

fn dot(a: &Affine, b: &Affine) -> Rational {
    a.terms()
        .iter()
        .map(|(var, factor)| factor * b.coefficient(*var))
        .sum()
}

/// The moves that make independent `vectors` short and nearly orthogonal, with the shortest early.
pub(super) fn reduce(vectors: &[Affine], budget: &Budget) -> Result<Vec<Move>, Exhausted> {
    // Gram-Schmidt: vector `i` is its orthogonal part, of squared length `norms[i]`, plus `shares[i][j]` times that of `j`.
    let (mut shares, mut norms): (Vec<Vec<Rational>>, Vec<Rational>) = (Vec::new(), Vec::new());
    for (i, vector) in vectors.iter().enumerate() {
        let mut row: Vec<Rational> = Vec::new();
        for j in 0..=i {
            let earlier = shares.get(j).unwrap_or(&row);
            let overlap: Rational = (0..j)
                .filter(|&k| !row[k].is_zero())
                .map(|k| &row[k] * &earlier[k] * &norms[k])
                .sum();
            let rest = dot(vector, &vectors[j]) - overlap;
            budget.spend((1 + j as u64 / 4) * rest.cost())?;
            if j < i {
                row.push(rest / &norms[j])
            } else {
                norms.push(rest)
            }
        }
        shares.push(row);
    }

    let (mut moves, mut k) = (Vec::new(), 1);
    while k < vectors.len() {
        budget.spend(4 * vectors.len() as u64 * norms[k].cost())?;
        let (earlier, rest) = shares.split_at_mut(k);
        for source in (0..k).rev() {
            let factor = -rest[0][source].round();
            if !factor.is_zero() {
                for (share, other) in rest[0]
                    .iter_mut()
                    .zip(earlier[source].iter().chain([&Rational::ONE]))
                {
                    *share += &factor * other;
                }
                moves.push(Move::Add {
                    target: k,
                    source,
                    factor,
                });
            }
        }
        let share = shares[k][k - 1].clone();
        let swapped = &norms[k] + &share * &share * &norms[k - 1];
        if swapped >= &norms[k - 1] * Rational::new(3, 4) {
            k += 1;
            continue;
        }
        let new_share = &share * &norms[k - 1] / &swapped;
        norms[k] = &norms[k] * &norms[k - 1] / &swapped;
        norms[k - 1] = swapped;
        shares.swap(k - 1, k);
        shares[k - 1].pop();
        shares[k].push(new_share.clone());
        for row in &mut shares[k + 1..] {
            let old = row[k].clone();
            row[k] = &row[k - 1] - &share * &old;
            row[k - 1] = old + &new_share * &row[k];
        }
        moves.push(Move::Swap(k - 1, k));
        k = (k - 1).max(1);
    }
    Ok(moves)
}
