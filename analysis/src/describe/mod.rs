//! Puts what is known of a function's loops into the source's words.

mod bounds;
mod certificates;
mod explanation;
mod holders;
mod names;
mod picture;
mod reasons;
mod source_loops;
mod strings;

pub use bounds::bound;
pub use names::Names;

use crate::LoopAnalysis;
use crate::bounds::Limit;
use crate::function::{FunctionProof, Outcome, Reason};
use crate::termination::Scan;
use looprank_cfg::program::Place;
use looprank_cfg::{LoopId, Walker};
use looprank_linear::Var;
use looprank_report::{Assumption, LoopReport, Ranking, TerminatesIf, Verdict};

#[derive(Default)]
pub struct Described {
    pub reports: Vec<LoopReport>,
    pub loops: Vec<LoopAnalysis>,
    pub certificates: Vec<looprank_checker::Proof>,
}

pub fn describe_loops(proof: &FunctionProof) -> Described {
    let mut described = Described::default();
    if proof.loops.is_empty() {
        return described;
    }
    let names = Names::of(&proof.cfg);
    let function = &proof.program.functions[proof.id].name;
    for (number, source) in source_loops::source_loops(&proof.cfg)
        .into_iter()
        .enumerate()
    {
        let mut report = unknown_loop(function, number, source.place.as_ref());
        report.parent = source.parent.map(|parent| format!("{function}.{parent}"));
        report.last_line = source.last_line;
        let mut analysis = LoopAnalysis {
            header: Some(source.start),
            ..LoopAnalysis::default()
        };
        if source.is_tangled {
            give_reason(
                &mut report,
                Reason::new(
                    "tangled",
                    "a jump into its body mixes its iterations with those of another loop",
                ),
            );
        } else {
            proof.with_walker(|walker| {
                let describer = Describer {
                    proof,
                    names: &names,
                    walker,
                    id: source.id,
                };
                describer.fill(&mut report, &mut analysis);
                if proof.options.certificates {
                    described
                        .certificates
                        .extend(describer.certificates(&report.id));
                }
            });
        }
        described.reports.push(report);
        described.loops.push(analysis);
    }
    // The deep prover's certificates stand with the first loop that it improved.
    let borrowed = proof
        .loops
        .iter_enumerated()
        .filter(|each| proof.cfg.is_borrowed(each.0));
    described
        .certificates
        .extend(borrowed.flat_map(|each| each.1.certificates.iter().cloned()));
    if proof.options.schedule {
        crate::timing::phase("schedules", || {
            crate::schedule::add_schedules(proof, &mut described)
        });
    }
    described
}

pub fn unknown_loop(function: &str, number: usize, place: Option<&Place>) -> LoopReport {
    LoopReport {
        id: format!("{function}.{number}"),
        file: place.map(|place| place.file.to_string()),
        line: place.map(|place| place.line),
        column: place.map(|place| place.column),
        verdict: Verdict::Unknown,
        ..LoopReport::default()
    }
}

pub fn give_reason(report: &mut LoopReport, reason: Reason) {
    (report.cause, report.reason) = (Some(reason.cause.to_owned()), Some(reason.text));
}

#[derive(Clone, Copy)]
struct Describer<'a> {
    proof: &'a FunctionProof<'a>,
    names: &'a Names<'a>,
    walker: Walker<'a>,
    id: LoopId,
}

impl Describer<'_> {
    fn fill(self, report: &mut LoopReport, analysis: &mut LoopAnalysis) {
        let Self {
            proof, names, id, ..
        } = self;
        let facts = &proof.loops[id];
        match &facts.outcome {
            Outcome::Terminates { in_bounds } => {
                report.verdict = Verdict::Terminates;
                report
                    .assumptions
                    .extend(in_bounds.then_some(Assumption::InBounds));
                self.fill_bounds(report, analysis);
            }
            Outcome::Nonterminating {
                reason,
                witness,
                calls_return,
            } => {
                report
                    .assumptions
                    .extend(calls_return.then_some(Assumption::CallsReturn));
                (report.verdict, report.witness) = (Verdict::Nonterminating, Some(witness.clone()));
                give_reason(report, reason.clone());
            }
            Outcome::Refused(reason) => give_reason(report, reason.clone()),
            Outcome::Unknown => give_reason(
                report,
                reasons::why_unknown(proof.program, &proof.cfg, names, id, &facts.attempt),
            ),
        }
        if !facts.terminates() {
            report.terminates_if = self.terminates_if();
        }
        if proof.options.explain {
            report.explanation = Some(explanation::explain(&proof.cfg, names, id, facts, report));
        }
    }

    fn fill_bounds(self, report: &mut LoopReport, analysis: &mut LoopAnalysis) {
        let Self {
            proof,
            names,
            walker,
            id,
        } = self;
        let facts = &proof.loops[id];
        report.ranking = facts.ranking.as_ref().map(|ranking| Ranking {
            class: ranking.class.to_owned(),
            dimension: ranking.components.len(),
            components: ranking
                .components
                .iter()
                .map(|component| component.display(&|atom| names.inside(id, atom)))
                .collect(),
        });
        let of_inputs = |limit: &Option<Limit>| {
            limit
                .as_ref()
                .map(|limit| bound(limit, &|input: Var| names.input(input)))
        };
        (report.per_entry, report.per_call) =
            (of_inputs(&facts.per_entry), of_inputs(&facts.per_call));
        analysis.per_entry = facts.per_entry.as_ref().map(|limit| limit.formula.clone());
        analysis.per_call = facts.per_call.as_ref().map(|limit| limit.formula.clone());

        let local = match facts
            .counted()
            .and_then(|(system, count)| bounds::local(walker, names, system, count))
        {
            Some(local) if !local.0.type_limit => Some(local),
            weak => (facts.local.clone())
                .filter(|local| !local.type_limit)
                .and_then(|local| bounds::in_entry_names(names, id, local))
                .or_else(|| self.local_from_inputs())
                .or(weak),
        };
        if let Some((mut limit, vocabulary)) = local {
            limit.ceiling = limit
                .ceiling
                .into_iter()
                .chain(
                    facts
                        .per_entry
                        .iter()
                        .filter_map(|each| each.ceiling.clone()),
                )
                .min();
            report.local = Some(bound(&limit, &|symbol| {
                self.names.on_entry(&vocabulary, symbol)
            }));
            analysis.local = Some(limit.formula);
        }
        if let Some(scan) = facts
            .scan
            .as_ref()
            .filter(|_| report.local.as_ref().is_none_or(|local| local.type_limit))
        {
            self.fill_from_scan(scan, report, analysis);
        }
        report.exact = facts
            .counted()
            .and_then(|(system, _)| bounds::exact_count(walker, system));
    }

    /// A string's length is no value of the program, so these bounds are for the report alone.
    fn fill_from_scan(self, scan: &Scan, report: &mut LoopReport, analysis: &mut LoopAnalysis) {
        let cfg = &self.proof.cfg;
        if let Some(local) = strings::at_entry(cfg, self.names, self.id, scan) {
            (report.local, analysis.local) = (Some(local), None);
        }
        if scan.is_input && report.per_entry.is_none() {
            report.per_entry = strings::over_inputs(cfg, self.names, scan);
            if cfg.loop_at(self.id).parent.is_none() && !cfg.returns_twice {
                report.per_call = report.per_entry.clone();
            }
        }
    }

    /// The bound of the worst entry serves as a local one, if the inputs still have names there.
    fn local_from_inputs(self) -> Option<(Limit, names::Vocabulary)> {
        let each = self.proof.loops[self.id]
            .per_entry
            .as_ref()
            .filter(|each| !each.type_limit)?;
        bounds::in_entry_names(self.names, self.id, each.clone())
    }

    fn terminates_if(self) -> Option<TerminatesIf> {
        let found = self.proof.loops[self.id].attempt.conditional.as_ref()?;
        let local = found
            .proof
            .count
            .as_ref()
            .and_then(|count| bounds::local(self.walker, self.names, &found.system, count));
        Some(TerminatesIf {
            condition: bounds::condition(self.names, &found.system, &found.condition)?,
            local: local.map(|(limit, vocabulary)| {
                bound(&limit, &|symbol| self.names.on_entry(&vocabulary, symbol))
            }),
        })
    }

    fn certificates(self, label: &str) -> Vec<looprank_checker::Proof> {
        let facts = &self.proof.loops[self.id];
        let own = facts
            .attempt
            .system
            .as_ref()
            .zip(facts.attempt.proof.as_ref())
            .map(|(system, found)| {
                let walker = Walker {
                    budget: &looprank_linear::Budget::new(1 << 28),
                    ..self.walker
                };
                let certified = crate::timing::phase("checking", || {
                    certificates::certify(walker, self.names, label, system, found)
                });
                certified.unwrap_or_else(|error| {
                    log::error!("{label}: no certificate: {error}");
                    Vec::new()
                })
            });
        own.into_iter()
            .flatten()
            .chain(facts.certificates.iter().cloned())
            .collect()
    }
}
