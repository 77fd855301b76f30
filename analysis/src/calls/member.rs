//! One function, examined after all that it calls outside its own group.

use super::cost::{self, Cost};
use super::graph::{Group, is_defined};
use super::results::{self, ResultRange};
use super::{Driver, arguments};
use crate::bounds::Limit;
use crate::describe::{Described, Names, bound, describe_loops, give_reason, unknown_loop};
use crate::function::{FunctionProof, Reason};
use crate::guard::guarded;
use crate::{FunctionAnalysis, timing};
use looprank_cfg::numbers::KnownRanges;
use looprank_cfg::program::{Body, FunctionId, Implementation, Place, Program};
use looprank_report::{Assumption, FunctionReport};
use std::cmp::Ordering;

pub struct Member {
    pub analysis: FunctionAnalysis,
    pub cost: Option<Cost>,
    pub result: Option<ResultRange>,
}

impl<'a> Driver<'a> {
    /// A function's loops, with what its finished callees return and the given ranges of inputs.
    pub(super) fn prove(
        &self,
        id: FunctionId,
        body: &Body,
        inputs: &KnownRanges,
    ) -> FunctionProof<'a> {
        let mut known = results::received(body, &|callee| self.member(callee)?.result);
        known.extend(inputs);
        let callee_ends = |callee| {
            let ending = self.ending(callee);
            ending.ends() && !ending.assumptions.contains(&Assumption::InBounds)
        };
        FunctionProof::new(self.program, self.options, id, body, &known, &callee_ends)
    }

    /// A proof for the arguments that a `static` function really gets, if that settles more loops.
    /// A whole program's arguments come from running it.
    fn prove_for_callers(&self, general: &FunctionProof, body: &Body) -> Option<FunctionProof<'a>> {
        let id = general.id;
        if self.program.functions[id].has_unknown_callers || self.options.entry.is_some() {
            return None;
        }
        let parameters = general.parameters_of_open_loops();
        let ranges = arguments::ranges(self.program, id, &parameters);
        let proof = (!ranges.is_empty()).then(|| self.prove(id, body, &ranges))?;
        let pairs = || {
            general
                .loops
                .iter()
                .zip(&proof.loops)
                .map(|(old, new)| new.strength().cmp(&old.strength()))
        };
        (pairs().all(Ordering::is_ge) && pairs().any(Ordering::is_gt)).then_some(proof)
    }

    /// Everything but the verdict. The cost leaves out the calls inside the group.
    pub(super) fn examine(
        &self,
        group: &Group,
        may_rank: bool,
        id: FunctionId,
    ) -> (Member, Option<FunctionProof<'a>>) {
        let (program, zero) = (self.program, Cost::zero());
        let function = &program.functions[id];
        let cost_of = |callee: FunctionId| match is_defined(program, callee) {
            true if !group.contains(callee) => self.member(callee)?.cost.as_ref(),
            _ => Some(&zero),
        };
        let mut costs = function.callees.iter().map(|&callee| cost_of(callee));
        let may_have_cost = !function.calls_indirectly && costs.clone().all(|cost| cost.is_some());
        let is_free = may_have_cost && costs.all(|cost| cost.is_some_and(Cost::is_zero));
        let needs_cost = may_have_cost && (may_rank || !group.is_recursive);
        let body = match &function.implementation {
            Implementation::Refused { reason, loops } => {
                let places = loops.iter().map(Option::as_ref);
                let reason = Reason::new("limit", reason);
                return (Member::unexamined(program, id, places, &reason), None);
            }
            Implementation::Body(body)
                if may_rank
                    || self.results_needed[id]
                    || (needs_cost && !is_free)
                    || may_repeat(body) =>
            {
                body
            }
            _ => {
                let mut member = Member::new(program, id, Described::default());
                if is_free && needs_cost {
                    member.set_cost(Cost::zero(), &|_| String::new());
                }
                return (member, None);
            }
        };
        let proven = guarded(|| {
            let proof = self.prove(id, body, &KnownRanges::default());
            let proof = self.prove_for_callers(&proof, body).unwrap_or(proof);
            (timing::phase("wording", || describe_loops(&proof)), proof)
        });
        let Some((described, proof)) = proven else {
            let reason = Reason::internal_error();
            let member = Member::unexamined(program, id, loop_places(body).into_iter(), &reason);
            return (member, None);
        };
        let mut member = Member::new(program, id, described);
        member.analysis.readings = proof.cfg.numbers.reading.raw.clone();
        timing::phase("calls", || {
            if self.results_needed[id] {
                member.result = guarded(|| results::of_function(&proof)).flatten();
            }
            if needs_cost {
                guarded(|| member.set_limit(&proof, cost::of_function(&proof, &cost_of)));
            }
        });
        (member, may_rank.then_some(proof))
    }
}

/// A cycle has an edge that does not lead to a later block.
fn may_repeat(body: &Body) -> bool {
    let mut blocks = body.blocks.iter_enumerated();
    blocks.any(|(id, block)| {
        block.returns_twice() || block.terminator.successors().iter().any(|&to| to <= id)
    })
}

/// Without the graph, whose construction may be what failed.
fn loop_places(body: &Body) -> Vec<Option<&Place>> {
    let marked = body
        .blocks
        .iter()
        .filter_map(|block| block.source_loop.as_ref())
        .filter(|source| !source.is_borrowed);
    let mut places: Vec<_> = marked.map(|source| source.place.as_ref()).collect();
    places.sort();
    places.resize(places.len().max(may_repeat(body).into()), None);
    places
}

impl Member {
    fn new(program: &Program, id: FunctionId, described: Described) -> Self {
        let function = &program.functions[id];
        let report = FunctionReport {
            name: function.name.clone(),
            symbol: function.symbol.clone(),
            file: function.place.as_ref().map(|place| place.file.to_string()),
            line: function.place.as_ref().map(|place| place.line),
            loops: described.reports,
            ..FunctionReport::default()
        };
        let analysis = FunctionAnalysis {
            id,
            report,
            loops: described.loops,
            certificates: described.certificates,
            readings: Vec::new(),
        };
        Self {
            analysis,
            cost: None,
            result: None,
        }
    }

    fn unexamined<'p>(
        program: &Program,
        id: FunctionId,
        loops: impl Iterator<Item = Option<&'p Place>>,
        reason: &Reason,
    ) -> Self {
        let mut described = Described::default();
        for (number, place) in loops.enumerate() {
            let mut report = unknown_loop(&program.functions[id].name, number, place);
            give_reason(&mut report, reason.clone());
            described.reports.push(report);
            described.loops.push(Default::default());
        }
        Self::new(program, id, described)
    }

    pub fn set_limit(&mut self, proof: &FunctionProof, limit: Option<Limit>) {
        self.forget_cost();
        match limit.and_then(|limit| Cost::new(&proof.cfg, limit)) {
            Some(cost) if cost.limit.formula.as_constant().is_some() => {
                self.set_cost(cost, &|_| String::new());
            }
            Some(cost) => {
                let names = Names::of(&proof.cfg);
                self.set_cost(cost, &|input| names.input(input));
            }
            None => {}
        }
    }

    fn set_cost(&mut self, cost: Cost, name: &dyn Fn(looprank_linear::Var) -> String) {
        self.analysis.report.cost = Some(bound(&cost.limit, name));
        self.cost = Some(cost);
    }

    pub fn forget_cost(&mut self) {
        (self.cost, self.analysis.report.cost) = (None, None);
    }
}
