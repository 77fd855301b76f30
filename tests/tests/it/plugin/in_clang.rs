//! `-fpass-plugin`.

use std::fs;

use looprank_tests::{Sandbox, clang, loops, root};

use super::{NEST_AND_LIST, compile};

#[test]
fn remarks_appear_at_every_level() {
    let sandbox = Sandbox::with("a.c", NEST_AND_LIST);
    for level in [
        "-O0",
        "-O1",
        "-O2",
        "-O3",
        "-Os",
        "-Oz",
        "-O2 -flto=thin",
        "-O2 -flto",
    ] {
        let flags = format!("{level} -g -c a.c -Rpass-analysis=looprank");
        let outcome = compile(&sandbox, "", &flags)
            .success()
            .complains("a.c:2:3: remark: terminates, at most max(0, n) iterations");
        assert_eq!(outcome.stderr.matches("remark:").count(), 2, "{level}");
    }
    let missed = compile(&sandbox, "", "-g -c a.c -Rpass-missed=looprank")
        .success()
        .complains("a.c:7:3: remark: unknown: ");
    assert!(!missed.stderr.contains("terminates"));
}

#[test]
fn remarks_reach_the_optimization_record() {
    let sandbox = Sandbox::with("a.c", NEST_AND_LIST);
    compile(&sandbox, "", "-O2 -g -c a.c -fsave-optimization-record").success();
    let record = sandbox.read("a.opt.yaml").replace(' ', "");
    for text in [
        "!Analysis\nPass:looprank\nName:Terminates\nDebugLoc:{File:a.c,Line:3,Column:5}",
        "!Missed\nPass:looprank\nName:Unknown",
        "-per_entry:'max(0,n)'",
    ] {
        assert!(record.contains(text), "no {text} in\n{record}");
    }
}

#[test]
fn the_generated_code_stays_the_same() {
    let sandbox = Sandbox::new();
    let samples = fs::read_dir(root().join("llvm-samples")).unwrap();
    let samples: Vec<_> = (samples.map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|extension| extension == "c"))
        .collect();
    assert!(!samples.is_empty());
    for sample in samples {
        sandbox.write("a.c", fs::read(&sample).unwrap());
        for level in ["-O0", "-O2"] {
            let flags = format!("{level} -w -g -S -o - a.c");
            let plain = sandbox.run(clang(), &flags.split(' ').collect::<Vec<_>>());
            let analysed = compile(&sandbox, "schedule;json=a.json", &flags).success();
            assert!(plain.stdout == analysed.stdout, "{sample:?} at {level}");
            assert_eq!(analysed.stderr, "");
        }
    }
}

#[test]
fn metadata_is_added_only_on_request() {
    let sandbox = Sandbox::with("a.c", NEST_AND_LIST);
    let flags = "-S -emit-llvm -o - a.c -Rpass-analysis=looprank";
    assert!(!compile(&sandbox, "", flags).stdout.contains("looprank."));
    compile(&sandbox, " annotate ; ", flags).prints("looprank.verdict");
}

#[test]
fn nothing_is_analysed_when_nothing_would_be_output() {
    let sandbox = Sandbox::with("a.c", NEST_AND_LIST);
    let log = |options: &str| {
        let mut command = sandbox.command(clang());
        command.arg(format!(
            "-fpass-plugin={}",
            looprank_tests::plugin().display()
        ));
        command.envs([("RUST_LOG", "info"), ("LOOPRANK_OPTIONS", options)]);
        command.args(["-O2", "-c", "a.c"]).output().unwrap().stderr
    };
    assert!(log("deep").is_empty());
    assert!(!log("json=a.json").is_empty());
}

#[test]
fn a_folder_gets_one_report_for_each_object() {
    let sandbox = Sandbox::with("x/a.c", NEST_AND_LIST);
    sandbox.write("y/a.c", NEST_AND_LIST);
    for flags in [
        "x/a.c -o 1.o",
        "y/a.c -o 1.o",
        "x/a.c -o 2.o",
        "x/a.c -o 1.o -O1",
    ] {
        compile(&sandbox, "json=new/reports/", &format!("-c {flags}")).success();
    }
    assert_eq!(
        fs::read_dir(sandbox.path("new/reports")).unwrap().count(),
        3
    );
}

#[test]
fn a_leading_if_is_no_test_under_finite_loops() {
    // Under the flag, and but for debug information, the two have the same IR.
    let source = "int f(void) { int n = 5; for (;;) { if (n) { n--; continue; } return 1; } }
        int g(void) { int n = 5; while (n) n--; return 1; }";
    let sandbox = Sandbox::with("a.c", source);
    sandbox.write("outer", "-w @inner");
    sandbox.write("inner", "'-ffinite-loops'\n");
    for (flags, bounds) in [
        ("-g0", [6, 5]),
        ("-ffinite-loops", [6, 6]),
        ("-ffinite-loops -fno-integrated-cc1", [6, 6]),
        ("@outer", [6, 6]),
        ("-ffinite-loops -g", [6, 5]),
    ] {
        compile(&sandbox, "json=a.json", &format!("-O2 {flags} -c a.c")).success();
        let report = serde_json::from_str(&sandbox.read("a.json")).unwrap();
        let found = loops(&report).into_iter().map(|l| &l["per_entry"]["max"]);
        assert_eq!(Vec::from_iter(found), bounds, "{flags}");
    }
}

#[test]
fn a_loop_that_continues_through_a_clean_up_is_placed_at_its_keyword() {
    let source = "int g(int *);\nvoid f(int i, int n) {\n  while (++i < n) {
        int local; if (g(&local)) continue; if (g(0)) break; } }";
    let flags = "-O2 -g -fno-discard-value-names -c a.c -Rpass-analysis=looprank";
    compile(&Sandbox::with("a.c", source), "", flags).complains("a.c:3:3: remark: terminates");
}

#[test]
fn a_bad_option_fails_the_compile() {
    let sandbox = Sandbox::with("a.c", NEST_AND_LIST);
    compile(&sandbox, "deep,schedule", "-c a.c")
        .exits(1)
        .complains("LOOPRANK_OPTIONS: unknown parameter `deep,schedule`");
}
