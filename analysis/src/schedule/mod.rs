//! Which loops can run in parallel, why the others cannot, and how to schedule them.
//!
//! [`space`] writes a loop's values as polynomials in iteration numbers. [`memory`] compares its
//! accesses and [`scalars`] sorts its variables, from which [`verdict`] decides. [`time`] finds an
//! affine schedule for a nest, and [`advice`] puts it all in the source's words.

mod advice;
mod callees;
mod choice;
mod cost;
mod memory;
mod scalars;
mod space;
mod subject;
mod time;
mod verdict;

use crate::Effort;
use crate::describe::{Described, Names};
use crate::function::FunctionProof;
use crate::guard::guarded;
use crate::{objects::Objects, uses};
use looprank_cfg::numbers::KnownRanges;
use looprank_cfg::program::{BlockId, IndexVec};
use looprank_cfg::{Cfg, LoopId};
use looprank_report::Schedule;
use subject::Subject;

/// The result for one loop.
#[derive(Default)]
struct Finding {
    schedule: Schedule,
    /// No two iterations touch the same memory, whatever the inputs.
    independent: bool,
    directive: Option<advice::Directive>,
    time: Option<(Vec<time::Level>, time::Time)>,
    notes: Vec<String>,
}

type Findings = IndexVec<LoopId, Finding>;

/// Gives each of a function's loops its `schedule`.
pub fn add_schedules(proof: &FunctionProof, described: &mut Described) {
    let schedules = guarded(|| schedules(proof)).unwrap_or_else(|| {
        log::error!(
            "internal error while scheduling `{}`",
            proof.program.functions[proof.id].name
        );
        Vec::new()
    });
    for (report, analysis) in described.reports.iter_mut().zip(&mut described.loops) {
        let is_tangled = report.cause.as_deref() == Some("tangled");
        let found = schedules
            .iter()
            .find(|entry| Some(entry.0) == analysis.header && !is_tangled);
        analysis.independent = found.is_some_and(|entry| entry.2);
        report.schedule = Some(found.map_or_else(
            || Finding::unknown("a jump leads into its body").schedule,
            |entry| entry.1.clone(),
        ));
    }
}

/// For each loop: its header, its schedule, and whether it is independent.
fn schedules(proof: &FunctionProof) -> Vec<(BlockId, Schedule, bool)> {
    let program = proof.program;
    let Some(body) = program.functions[proof.id].body() else {
        return Vec::new();
    };
    let cfg = &Cfg::new(
        &callees::spliced(program, body, &proof.cfg),
        false,
        &KnownRanges::default(),
    );
    let units = match proof.options.effort {
        Effort::Normal => 20_000_000,
        Effort::Deep => 200_000_000,
    };
    let objects = Objects {
        program,
        cfg,
        uses: &uses::find(cfg),
    };
    let subject = Subject {
        cfg,
        objects,
        names: Names::of(cfg),
        units,
    };
    let judge = |id| {
        if subject.is_own(id) {
            verdict::judge(&subject, id)
        } else {
            Finding::default()
        }
    };
    let findings: Findings = cfg.forest.loops.indices().map(judge).collect();
    let costs = cost::Costs {
        proof,
        subject: &subject,
        findings: &findings,
    };
    let complete = |id: LoopId| {
        let finding = &findings[id];
        let mut schedule = finding.schedule.clone();
        let mut notes = finding.notes.clone();
        schedule.openmp = finding
            .directive
            .as_ref()
            .map(|directive| directive.text(&subject, id, &findings));
        notes.extend(schedule.openmp.as_ref().and_then(|_| costs.too_small(id)));
        schedule.note = (!notes.is_empty()).then(|| notes.join("; "));
        (schedule.work, schedule.span) = costs.work_and_span(id).unzip();
        (cfg.loop_at(id).header, schedule, finding.independent)
    };
    cfg.forest
        .loops
        .indices()
        .filter(|&id| subject.is_own(id))
        .map(complete)
        .collect()
}

impl Finding {
    fn unknown(reason: &str) -> Self {
        Self {
            schedule: Schedule {
                reason: Some(reason.to_owned()),
                ..Schedule::default()
            },
            ..Self::default()
        }
    }
}
