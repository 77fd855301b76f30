//! The baseline: which loops LLVM's ScalarEvolution bounds, after the passes that help it most.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::corpus::Unit;
use crate::process;
use crate::tools::opt;

const FLAGS: &str = "-c -emit-llvm -O1 -fno-finite-loops -Xclang -disable-llvm-passes \
                     -gline-tables-only -fno-discard-value-names";
const PASSES: &str = "-passes=function(sroa,early-cse<memssa>,simplifycfg,\
                      instcombine<no-verify-fixpoint>,loop-simplify,lcssa,\
                      loop-mssa(licm,loop-rotate,licm),gvn,instcombine<no-verify-fixpoint>,\
                      loop-simplify,lcssa,print<scalar-evolution>)";

#[derive(Debug, Deserialize, PartialEq, Serialize)]
pub struct Loop {
    pub function: String,
    /// Line and column; `None` for a loop made with `goto`, or one whose metadata a pass dropped.
    pub place: Option<(u32, u32)>,
    /// The symbolic maximum of the backedge-taken count.
    pub count: Option<String>,
}

impl Loop {
    /// The count is symbolic, or a constant too small to be the range of a `short` or wider type.
    pub fn has_real_bound(&self) -> bool {
        self.count.as_deref().is_some_and(|count| {
            let typed = count.strip_prefix('i').and_then(|c| c.split_once(' '));
            let constant = typed.and_then(|(_, value)| value.parse::<i128>().ok());
            constant.is_none_or(|value| (0..i128::from(i16::MAX) - 1).contains(&value))
        })
    }
}

pub fn measure(unit: &Unit) -> Result<Vec<Loop>> {
    let bitcode = tempfile::NamedTempFile::new()?;
    let flags = FLAGS.split_whitespace();
    process::succeed(unit.clang().args(flags).arg("-o").arg(bitcode.path()))?;
    let quiet = "-scalar-evolution-classify-expressions=false";
    let run = process::succeed(opt().args(["-S", PASSES, quiet]).arg(bitcode.path()))?;
    Ok(read(&run.stdout, &run.stderr))
}

fn read(module: &str, printed: &str) -> Vec<Loop> {
    let places = loop_places(module);
    let mut counts = BTreeMap::new();
    let mut function = "";
    for line in printed.lines() {
        if let Some(name) = line.strip_prefix("Determining loop execution counts for: @") {
            function = name;
        } else if let Some((header, fact)) = line
            .strip_prefix("Loop %")
            .and_then(|rest| rest.split_once(": "))
        {
            let count = counts.entry((function, header)).or_insert(None);
            if let Some(text) = fact.strip_prefix("symbolic max backedge-taken count is ") {
                *count = text.split(", actual").next().map(String::from);
            }
        }
    }
    let loops = counts.into_iter().map(|(key, count)| Loop {
        function: key.0.into(),
        place: places.get(&key).copied(),
        count,
    });
    loops.collect()
}

/// For each function and each target of a branch with `!llvm.loop`, that loop's place.
fn loop_places(module: &str) -> HashMap<(&str, &str), (u32, u32)> {
    let nodes: HashMap<&str, &str> = module
        .lines()
        .filter(|line| line.starts_with('!'))
        .filter_map(|line| line.split_once(" = "))
        .collect();
    let place_of = |id: &str| {
        let start = nodes.get(id)?.split([',', '}']).nth(1)?.trim();
        let field = |name: &str| {
            let rest = nodes.get(start)?.split_once(name)?.1;
            rest.split(',').next()?.parse().ok()
        };
        field("line: ").zip(field("column: "))
    };
    let mut places = HashMap::new();
    let mut function = "";
    for line in module.lines() {
        if line.starts_with("define ") {
            let name = line.split_once('@').and_then(|at| at.1.split('(').next());
            function = name.unwrap_or("");
        } else if let Some((branch, id)) = line.split_once("!llvm.loop ")
            && let Some(place) = id.split(',').next().and_then(place_of)
        {
            for target in branch.split("label %").skip(1) {
                let target = target.split(',').next().unwrap_or(target);
                places.insert((function, target), place);
            }
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_is_matched_to_its_source_loop() {
        let module = "define void @f(i32 %n) {\n\
            br i1 %c, label %body, label %end, !dbg !7, !llvm.loop !8\n}\n\
            !8 = distinct !{!8, !9, !10}\n!9 = !DILocation(line: 3, column: 5, scope: !4)\n";
        let printed = "Determining loop execution counts for: @f\n\
            Loop %again: Unpredictable symbolic max backedge-taken count.\n\
            Loop %body: symbolic max backedge-taken count is i32 -1\n";
        let loops = read(module, printed);
        assert_eq!((loops[0].place, &loops[0].count), (None, &None));
        assert_eq!(loops[1].place, Some((3, 5)));
        assert_eq!(loops[1].count.as_deref(), Some("i32 -1"));
        assert!(!loops[1].has_real_bound());
    }
}
