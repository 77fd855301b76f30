//! The paper's witnesses (Appendix B) against ADFG and BG functions, read off a chain.

use std::collections::BTreeSet;

use looprank_linear::{Budget, Exhausted, Generator, Rational};

use super::{Chain, Face};
use crate::component::{Component, Quantity};
use crate::obstacle::{Balance, PathGenerator};
use crate::{Class, Obstacle};

type Generators = BTreeSet<PathGenerator>;

impl Chain<'_> {
    /// Why `most` components are too few. It goes backwards from a transition that they leave: the generators of
    /// each balance are what the one before it must show to be unranked.
    pub(super) fn obstacle_up_to(
        &self,
        most: usize,
        budget: &Budget,
    ) -> Result<Obstacle, Exhausted> {
        let survivor = &self.levels[most][0];
        let mut unranked = Generators::from([anchor(survivor)]);
        let mut balances = Vec::new();
        for faces in self.levels[..most].iter().rev() {
            let balance = self.balance(
                &mut self.quasi_ranking_functions(faces),
                faces,
                &unranked,
                budget,
            )?;
            unranked = self.relied_on(&balance, faces);
            balances.push(balance);
        }
        balances.reverse();
        Ok(Obstacle::new(
            self.paths,
            self.class,
            Some(most),
            balances,
            &[survivor.path],
        ))
    }

    /// Why there is no function at all: a balance on the last faces that relies only on what it shows unranked.
    pub(super) fn obstacle(&self, budget: &Budget) -> Result<Obstacle, Exhausted> {
        let faces = &self.levels[self.directions.len()];
        let mut component = self.quasi_ranking_functions(faces);
        let mut unranked = Generators::from([anchor(&faces[0])]);
        loop {
            let balance = self.balance(&mut component, faces, &unranked, budget)?;
            unranked = self.relied_on(&balance, faces);
            if unranked.len() == balance.drops.len() {
                return Ok(Obstacle::new(
                    self.paths,
                    self.class,
                    None,
                    vec![balance],
                    &[],
                ));
            }
        }
    }

    /// Shows that no quasi-ranking function of `faces` drops at any of `unranked`.
    fn balance(
        &self,
        component: &mut Component,
        faces: &[Face],
        unranked: &Generators,
        budget: &Budget,
    ) -> Result<Balance, Exhausted> {
        let mark = component.system.mark();
        component.require_some_drop(unranked.iter().map(|(_, generator)| generator));
        let solution = component.solve(budget)?;
        assert!(
            solution.is_none(),
            "the chain took every drop that there is"
        );
        let mut balance = component.balance(|path, quantity| match (self.class, quantity) {
            (Class::Adfg, Quantity::Value) => &self.paths.premises[path],
            _ => &face_of(faces, path).premise,
        });
        component.system.rollback(mark);
        for generator in unranked {
            balance.add(Quantity::Drop, generator.clone(), Rational::ONE);
        }
        Ok(balance)
    }

    /// What must be unranked for `balance` to apply: its generators, and a point for each ray to start from.
    fn relied_on(&self, balance: &Balance, faces: &[Face]) -> Generators {
        let values = balance.values.keys().filter(|_| self.class == Class::Bg);
        let mut used: Generators = balance.drops.keys().chain(values).cloned().collect();
        let has_point = |path| {
            used.iter()
                .any(|(other, at)| *other == path && matches!(at, Generator::Point(_)))
        };
        let anchors: Vec<_> = used
            .iter()
            .filter(|(path, _)| !has_point(*path))
            .map(|(path, _)| anchor(face_of(faces, *path)))
            .collect();
        used.extend(anchors);
        used
    }
}

fn anchor(face: &Face) -> PathGenerator {
    (face.path, Generator::Point(face.point()))
}

fn face_of(faces: &[Face], path: usize) -> &Face {
    &faces[faces.partition_point(|face| face.path < path)]
}
