//! Code that is far longer or deeper than anyone writes, under caps on memory and stack.

use looprank_tests::{Sandbox, clang, looprank, loops, plugin};
use serde_json::Value;

/// The reports of the command and of the plugin.
fn reports(source: &str) -> [Value; 2] {
    let sandbox = Sandbox::with("a.c", source);
    let capped = |command: String| {
        let script = format!("ulimit -d 800000; ulimit -s 1024; exec {command}");
        sandbox.run("sh", &["-c", &script]).success();
        serde_json::from_str(&sandbox.read("a.json")).unwrap()
    };
    let [looprank, clang, plugin] =
        [looprank(), clang(), plugin()].map(|p| p.display().to_string());
    [
        format!("'{looprank}' -j1 --format=json -o a.json a.c"),
        format!("env LOOPRANK_OPTIONS=json=a.json '{clang}' -g -c -emit-llvm '-fpass-plugin={plugin}' a.c"),
    ]
    .map(capped)
}

#[test]
fn a_long_chain_of_pointers_needs_no_name_for_each_link() {
    let steps = "p = p->a_field_with_a_long_name;\n".repeat(10_000);
    let source = format!(
        "struct s {{ struct s *a_field_with_a_long_name; int n; }};
         void f(struct s *p) {{ {steps} for (int i = 0; i < p->n; i++) {{}} }}"
    );
    for report in reports(&source) {
        assert_eq!(loops(&report)[0]["verdict"], "terminates");
    }
}

#[test]
fn a_long_chain_of_sums_is_added_up() {
    let steps = "i = i + 1;\n".repeat(9_999);
    let source = format!("void f(int n) {{ for (int i = 0; i < n; i++) {{ {steps} }} }}");
    for report in reports(&source) {
        let bound = &loops(&report)[0]["per_entry"];
        assert_eq!(bound["expr"], "max(0, ceil(n/10000))");
    }
}

#[test]
fn a_nest_beyond_the_limit_costs_only_its_own_loops() {
    const DEPTH: usize = 2_000;
    let label = |level| format!("l{level}: g();\n");
    let jump = |level| format!("if (g()) goto l{level};\n");
    let nest: String = ((0..DEPTH).map(label).chain((0..DEPTH).rev().map(jump))).collect();
    let source = format!(
        "int g(void); void plain(int n) {{ while (n > 0) n--; }} void deep(void) {{ {nest} }}"
    );
    for report in reports(&source) {
        let loops = loops(&report);
        assert_eq!(loops.len(), 1 + DEPTH);
        assert_eq!(loops[0]["verdict"], "terminates");
        let reason = loops[DEPTH]["reason"].as_str().unwrap();
        assert!(reason.contains("more than 64 loops deep"), "{reason}");
    }
}
