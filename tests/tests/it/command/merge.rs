//! `looprank merge`.

use std::fs;

use looprank_tests::{Outcome, Sandbox, clang, plugin};

use super::{COUNTED, ENDLESS, LIST, each};

#[test]
fn the_plugins_reports_from_a_parallel_cmake_build_are_joined() {
    let project = "cmake_minimum_required(VERSION 3.16)\nproject(parts C)\n\
                   file(GLOB sources */util.c)\n\
                   add_library(static STATIC ${sources})\nadd_library(shared SHARED ${sources})\n\
                   foreach(target static shared)\n\
                   target_compile_options(${target} PRIVATE -g -fpass-plugin=${PLUGIN})\n\
                   endforeach()\n";
    let sandbox = Sandbox::with("CMakeLists.txt", project);
    sandbox.write("idle.h", format!("static inline {ENDLESS}"));
    for part in 0..4 {
        let sum = COUNTED.replace("sum", &format!("sum{part}"));
        let user = format!("#include \"../idle.h\"\nvoid run{part}(int *p) {{ idle(p); }}\n");
        sandbox.write(format!("{part}/util.c"), sum + &user);
    }
    let compiler = format!("-DCMAKE_C_COMPILER={}", clang().display());
    let plugin = format!("-DPLUGIN={}", plugin().display());
    sandbox
        .run("cmake", &["-GNinja", "-Bbuild", &compiler, &plugin])
        .success();
    fs::create_dir(sandbox.path("build/loops")).unwrap();
    let options = format!("json={}", sandbox.path("build/loops").display());
    let mut ninja = sandbox.command("ninja");
    Outcome::of(
        ninja
            .args(["-Cbuild", "-j8"])
            .env("LOOPRANK_OPTIONS", options),
        b"",
    )
    .success();

    let report = sandbox
        .looprank(&["merge", "--format=json", "build"])
        .success()
        .json();
    let mut files = each(&report, "/file");
    files.sort();
    assert_eq!(
        files,
        ["0/util.c", "1/util.c", "2/util.c", "3/util.c", "idle.h"]
    );
    let gated = sandbox.looprank(&["merge", "--require=bound", "build/loops"]);
    gated.exits(1).complains("idle.h:2:3: error");
}

#[test]
fn merging_gives_what_one_run_would() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    sandbox.write("b.c", LIST).write("out/other.json", "[1, 2]");
    sandbox.write("out/1.json", sandbox.report(&["b.c"]).to_string());
    sandbox.write(
        "out/deeper/2.json",
        sandbox.report(&["a.c", "b.c"]).to_string(),
    );
    let merged = sandbox
        .looprank(&["merge", "--format=json", "out"])
        .success();
    assert_eq!(merged.json(), sandbox.report(&["a.c", "b.c"]));
}

#[test]
fn a_bad_report_is_named_and_the_others_are_kept() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    let good = sandbox.report(&["a.c"]).to_string();
    sandbox
        .write("out/cut.json", &good[..good.len() / 2])
        .write("out/good.json", good);
    sandbox.write("out/new.json", r#"{"schema": 2, "files": {}}"#);
    sandbox
        .write("other.json", "{}")
        .write("deep.json", "[".repeat(1 << 20));
    let outcome = sandbox.looprank(&["merge", "out", "other.json", "deep.json", "absent.json"]);
    outcome
        .exits(2)
        .prints("a.c:3:3")
        .complains("cut.json: not a valid JSON report")
        .complains("new.json: the report has schema 2")
        .complains("other.json: not a looprank report")
        .complains("deep.json: ")
        .complains("absent.json: No such file");
}

#[test]
fn a_folder_without_reports_does_not_pass_the_gate() {
    let outcome = Sandbox::new().looprank(&["merge", "--require=bound", "."]);
    outcome.exits(2).complains("no looprank report");
}
