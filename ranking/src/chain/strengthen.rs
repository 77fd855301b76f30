//! From a chain, whose directions drop by something, to a function whose components drop by at least 1.
//!
//! Over the rationals a BG component may drop by less than 1, so the next one must hold on a thicker *region* than
//! the face: all transitions where the earlier ones drop by at most 1. For ADFG it must hold on the whole path. By
//! Farkas' lemma, adding a large enough multiple of the previous component makes a direction non-increasing on the
//! region, and level only on its face. It stays bounded below, since a BG region has the same rays as its face.

use looprank_linear::{Affine, Budget, Domain, Exhausted, Optimum, Rational};

use super::{Chain, Face};
use crate::{Class, RankingFunction};

impl Chain<'_> {
    pub(super) fn strengthen(&self, budget: &Budget) -> Result<RankingFunction, Exhausted> {
        let the_loop = self.paths.of;
        let mut function = RankingFunction::empty(self.class, the_loop.paths.len());
        let (mut whole, mut regions) = (self.levels[0].clone(), self.levels[0].clone());
        let mut previous = Affine::ZERO;
        for direction in &self.directions {
            let mut multiple = Rational::ZERO;
            let (direction, ranked) = loop {
                let candidate = (direction + previous.scaled(&multiple)).primitive();
                if let Some(ranked) =
                    self.ranked_regions(&candidate, &previous, &mut regions, budget)?
                {
                    break (candidate, ranked);
                }
                multiple = (&multiple + &multiple).max(Rational::ONE);
            };
            let mut lows = Vec::new();
            for region in if self.class == Class::Adfg {
                &mut whole
            } else {
                &mut regions
            } {
                lows.push(
                    region
                        .premise
                        .minimize(&direction, budget)?
                        .finite()
                        .expect("it is bounded on the face"),
                );
            }
            function.push(
                self.paths,
                &direction,
                lows.into_iter().min().unwrap_or_default(),
                ranked,
            );
            regions.retain(|region| function.ranked_by[region.path].is_none());

            previous = function.components[function.dimension() - 1].linear_part();
            if self.class == Class::Bg {
                let room = (-the_loop.drop_of(&previous))
                    .plus(i32::from(the_loop.domain == Domain::Rationals));
                let thin = regions
                    .iter()
                    .filter_map(|region| region.restricted(self.paths, &room, budget).transpose());
                regions = thin.collect::<Result<_, _>>()?;
            }
        }
        Ok(function)
    }

    /// If `candidate` grows in no region and is level only where `previous` is: where it always drops, and how far.
    fn ranked_regions(
        &self,
        candidate: &Affine,
        previous: &Affine,
        regions: &mut [Face],
        budget: &Budget,
    ) -> Result<Option<Vec<(usize, Rational)>>, Exhausted> {
        let (drop, previous_rise) = (
            self.paths.of.drop_of(candidate),
            -self.paths.of.drop_of(previous),
        );
        let mut ranked = Vec::new();
        for region in regions {
            match region.premise.minimize(&drop, budget)? {
                Optimum::Finite(least) if least.is_positive() => ranked.push((region.path, least)),
                Optimum::Finite(least) if least.is_zero() => {
                    if let Some(mut level) = region.restricted(self.paths, &-&drop, budget)?
                        && level
                            .premise
                            .counterexample(&previous_rise, budget)?
                            .is_some()
                    {
                        return Ok(None);
                    }
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(ranked))
    }
}
