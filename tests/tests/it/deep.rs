//! What `--effort deep` adds to a report, and what it must leave alone.

use looprank_tests::{Sandbox, loops};
use serde_json::Value;

fn analysed(source: &str) -> Value {
    Sandbox::with("a.c", source).report(&["a.c", "--effort", "deep"])
}

#[test]
fn the_range_of_a_type_is_no_improvement() {
    let source = "void wraps(unsigned char n) { do; while (--n); }
         void shifts(int n) { for (unsigned i = 0; i < (unsigned)n >> 2; i++); }";
    let normal = Sandbox::with("a.c", source).report(&["a.c"]);
    let deep = analysed(source);
    assert_eq!(loops(&deep).len(), 2);
    for (deep, normal) in loops(&deep).iter().zip(loops(&normal)) {
        assert_eq!(deep["per_call"], normal["per_call"]);
    }
}

#[test]
fn a_loop_that_starts_anywhere_gets_a_local_bound() {
    let report = analysed(
        "int any(void);
         void f(void) { int x = any(), y = any(); while (x > 0) { x += y; y--; } }",
    );
    let each = &loops(&report)[0];
    assert_eq!(each["ranking"]["class"], "multiphase");
    assert_eq!(each["local"]["degree"], 1);
}
