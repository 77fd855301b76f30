//! Generated programs, run against their reports. `cargo xtask generated` runs many more.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use looprank_tests::{Sandbox, looprank};
use looprank_xtask::generated::{Arguments, Summary, check};
use looprank_xtask::{Tools, scans};

fn run(command: PathBuf, programs: u64, effort: &str, entry: bool, show: usize) -> Summary {
    let arguments = Arguments {
        programs,
        seed: 0,
        effort: effort.into(),
        entry,
        show,
    };
    check(&arguments, &Tools::find(Some(command), None).unwrap()).unwrap()
}

#[track_caller]
fn assert_sound(summary: &Summary, claims: &[&str]) {
    assert!(summary.violations.is_empty(), "{summary}");
    for claim in claims {
        assert!(summary.checked.contains_key(claim), "no {claim}: {summary}");
    }
}

#[test]
fn no_run_contradicts_the_normal_effort() {
    let claims = [
        "verdict",
        "local",
        "per_entry",
        "per_call",
        "max",
        "cost",
        "terminates_if",
    ];
    assert_sound(&run(looprank(), 200, "normal", false, 1), &claims);
}

#[test]
fn no_run_contradicts_the_deep_effort() {
    assert_sound(
        &run(looprank(), 25, "deep", false, 1),
        &["per_call", "witness"],
    );
}

#[test]
fn no_run_contradicts_what_is_said_of_whole_programs() {
    assert_sound(&run(looprank(), 60, "normal", true, 1), &["max"]);
}

/// Has a command `liar`, whose output went through `sed`.
fn liar(edit: &str) -> Sandbox {
    let script = format!(
        "#!/bin/sh\n'{}' \"$@\" | sed '{edit}'\n",
        looprank().display()
    );
    let sandbox = Sandbox::with("liar", script);
    fs::set_permissions(sandbox.path("liar"), Permissions::from_mode(0o755)).unwrap();
    sandbox
}

fn run_scans(command: PathBuf, scans: u64) -> scans::Summary {
    let tools = Tools::find(Some(command), None).unwrap();
    scans::check(&scans::Arguments { scans, seed: 0 }, &tools).unwrap()
}

#[test]
fn no_run_contradicts_what_is_said_of_scans() {
    let summary = run_scans(looprank(), 200);
    assert!(
        summary.violations.is_empty(),
        "{}",
        summary.violations.join("\n")
    );
    assert!(summary.bounds > 20, "{}", summary.bounds);
}

#[test]
fn a_lie_about_a_scan_is_caught() {
    for edit in [
        r#"s/\("expr": *"[^"]*\)"/\1 - 1"/g"#,
        r#"s/"unknown"/"terminates"/g"#,
    ] {
        let sandbox = liar(edit);
        assert!(
            !run_scans(sandbox.path("liar"), 40).violations.is_empty(),
            "{edit}"
        );
    }
}

#[test]
fn a_command_that_lies_is_caught() {
    for (edit, claim) in [
        (r#"s/\("expr": *"[^"]*\)"/\1 - 1"/g"#, "local"),
        (r#"s/"unknown"/"terminates"/g"#, "verdict"),
    ] {
        let sandbox = liar(edit);
        let summary = run(sandbox.path("liar"), 30, "normal", false, 0);
        let is_caught = summary.violations.iter().any(|found| found.1 == claim);
        assert!(is_caught, "{summary}");
    }
}
