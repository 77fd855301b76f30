//! Tells LLVM which loops carry no dependence through memory.
//!
//! Each such loop gets an access group, and lists it under `llvm.loop.parallel_accesses`. That
//! promises something only about the group's members, and LLVM takes the loop for parallel once
//! all its accesses are members. So only the accesses that the analysis saw join the group. The
//! rest, such as those of a counter that is still on the stack, either vanish when LLVM promotes
//! them, or stay and keep the promise from being used.

use looprank_analysis::FunctionAnalysis;
use looprank_cfg::program::Function;
use looprank_frontend::FunctionMap;

use crate::llvm::{Loops, Module, RemarkKind, RemarkSite, accesses, block_of};
use crate::remarks::about;

pub fn mark(module: &Module, model: &Function, function: &FunctionAnalysis, map: &FunctionMap) {
    let Some(body) = model.body() else { return };
    let loops = Loops::of(map);
    for (each, report) in function.loops.iter().zip(&function.report.loops) {
        let header = block_of(map, each.header).filter(|_| each.independent);
        let Some(header) = header else { continue };
        let members = accesses(body, map).map(|(_, instruction)| instruction);
        let members = members.filter(|&instruction| loops.holds(header, instruction));
        if loops.declare_parallel(module, header, members) {
            let site = RemarkSite::new(map, Some(header), report);
            let message = about(report, "marked the loop's accesses as parallel");
            module.remark(&site, RemarkKind::Passed, "Parallel", &message, &[]);
        }
    }
}
