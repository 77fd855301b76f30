//! A fault in the plugin never takes the compiler down.

use looprank_tests::{Outcome, Sandbox, clang, loops, plugin};
use serde_json::Value;

const THREE_LOOPS: &str = "\
void first(int *a, int n) { for (int i = 0; i < n; i++) a[i] = i; }
void second(int *a, int n) { for (int i = 0; i < n; i += 2) a[i] = i; }
void third(int n) { while (n) {} }
";

/// The report of a compile in which the plugin panics where it would log this text.
fn report_after_panic(text: &str) -> Value {
    let sandbox = Sandbox::with("a.c", THREE_LOOPS);
    let flags = ["-O2", "-g", "-S", "-o", "-", "a.c"];
    let mut command = sandbox.command(clang());
    command.arg(format!("-fpass-plugin={}", plugin().display()));
    command.env("LOOPRANK_OPTIONS", "json=a.json");
    command.env("LOOPRANK_PANIC_AT", text);
    let outcome = Outcome::of(command.args(flags), b"").success();
    assert_eq!(outcome.stdout, sandbox.run(clang(), &flags).stdout);
    assert_eq!(outcome.stderr, "");
    serde_json::from_str(&sandbox.read("a.json")).unwrap()
}

fn verdicts(report: &Value) -> Vec<&Value> {
    Vec::from_iter(loops(report).into_iter().map(|each| &each["verdict"]))
}

#[test]
fn a_panic_in_one_function_loses_only_its_result() {
    let report = report_after_panic("loop second.0");
    let expected = ["terminates", "unknown", "nonterminating"];
    assert_eq!(verdicts(&report), expected);
    assert_eq!(loops(&report)[1]["cause"], "internal-error");
}

#[test]
fn a_panic_in_the_search_for_an_endless_run_loses_only_that() {
    let report = report_after_panic("searched for an endless run");
    assert_eq!(verdicts(&report), ["terminates", "terminates", "unknown"]);
    assert_ne!(loops(&report)[2]["cause"], "internal-error");
}

#[test]
fn a_panic_outside_any_function_becomes_the_files_error() {
    let report = report_after_panic("clean_up");
    let error = report["files"][0]["error"].as_str().unwrap();
    assert!(error.contains("a bug in looprank"), "{error}");
}
