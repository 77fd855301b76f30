//! Which functions are worth cleaning up and translating.

use crate::{
    Settings, clean,
    survey::{FunctionFacts, Survey},
};
use looprank_cfg::program::{FunctionId, IndexVec};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// Only to be inlined.
    CleanUp,
    Translation,
}

/// A function is translated if it repeats, or if one with a loop uses its result.
pub fn needs(survey: &Survey, settings: &Settings) -> IndexVec<FunctionId, Need> {
    let all = settings.all_functions || settings.schedule || settings.entry.is_some();
    let first = |facts: &FunctionFacts| {
        if facts.defined && (all || facts.repeats) {
            Need::Translation
        } else {
            Need::Nothing
        }
    };
    let mut needs: IndexVec<FunctionId, _> = survey.functions.iter().map(first).collect();
    let mut consulted = FxHashSet::default();
    for &id in survey.bottom_up.iter().rev() {
        let facts = &survey.functions[id];
        if facts.has_loop || facts.recursive || consulted.contains(&id) {
            for &callee in &facts.consulted {
                let callee_facts = &survey.functions[callee];
                let is_integer = callee_facts
                    .original
                    .content_type()
                    .result()
                    .integer_bits()
                    .is_some();
                if callee_facts.defined && is_integer && consulted.insert(callee) {
                    needs[callee] = Need::Translation;
                }
            }
        }
        if needs[id] != Need::Nothing {
            for &callee in facts
                .callees
                .iter()
                .filter(|&&callee| clean::is_candidate(&survey.functions[callee]))
            {
                needs[callee] = needs[callee].max(Need::CleanUp);
            }
        }
    }
    needs
}
