//! `print<looprank>` and `looprank<...>`.

use looprank_tests::{Sandbox, loops};
use serde_json::Value;

use super::{NEST_AND_LIST, optimise, with_ir};

#[test]
fn the_printer_reports_each_loop_and_changes_nothing() {
    let sandbox = with_ir(NEST_AND_LIST);
    let printed = optimise(&sandbox, "print<looprank>")
        .success()
        .complains("a.c:2:3: in clear: terminates, at most max(0, n) iterations")
        .complains("a.c:3:5: in clear: terminates, at most 8 iterations")
        .complains("a.c:7:3: in last: unknown: ");
    assert_eq!(printed.stdout, optimise(&sandbox, "verify").stdout);
}

#[test]
fn results_join_the_loop_metadata_once() {
    let sandbox = with_ir(NEST_AND_LIST);
    let module = optimise(&sandbox, "looprank,looprank<deep>")
        .success()
        .prints(r#"!{!"looprank.per_entry", !"max(0, n)"}"#)
        .prints(r#"!{!"looprank.max", i64 8}"#)
        .prints(r#"!{!"llvm.loop.mustprogress"}"#)
        .stdout;
    let verdicts = module
        .lines()
        .filter(|line| line.contains("looprank.verdict"));
    let uses = verdicts.map(|line| {
        let node = line.split(' ').next().unwrap();
        module.matches(&format!(", {node},")).count()
    });
    assert_eq!(uses.collect::<Vec<_>>(), [2, 1], "{module}");
}

#[test]
fn the_json_report_is_the_commands() {
    let sandbox = with_ir(NEST_AND_LIST);
    optimise(&sandbox, "looprank<json=a.json>").success();
    let written: Value = serde_json::from_str(&sandbox.read("a.json")).unwrap();
    let expected = sandbox.report(&["a.ll"]);
    assert_eq!(loops(&written).len(), 3);
    for (ours, theirs) in loops(&written).into_iter().zip(loops(&expected)) {
        for field in ["id", "line", "verdict", "reason", "local", "per_call"] {
            assert_eq!(ours[field], theirs[field], "{field}");
        }
    }
}

#[test]
fn bad_parameters_are_errors_that_name_the_cause() {
    let sandbox = Sandbox::with("a.ll", "");
    for (pass, message) in [
        (
            "looprank<fast>",
            "unknown parameter `fast`; the parameters are deep,",
        ),
        ("looprank<json>", "`json` needs a path"),
        ("looprank<json=a;json=b>", "`json` is given twice"),
        ("looprank<deep=1>", "`deep` takes no value"),
        (
            "looprank<json=missing/a.json>",
            "cannot write missing/a.json",
        ),
        ("print<looprank;instrument>", "changes nothing"),
    ] {
        optimise(&sandbox, pass).exits(1).complains(message);
    }
}
