//! `--require`, baselines, accepting comments and `loopbound` pragmas.

use looprank_tests::{Outcome, Sandbox, clang};

use super::{COUNTED, ENDLESS, LIST, each};

/// The places of the loops that failed the gate.
fn failures(outcome: Outcome) -> Vec<String> {
    let lines = outcome.stderr.lines();
    let places = lines.filter_map(|line| Some(line.split_once(": error: in ")?.0.to_owned()));
    let places: Vec<_> = places.collect();
    outcome.exits(i32::from(!places.is_empty()));
    places
}

/// The failures of `after`, against a baseline of `before`.
fn new_failures(before: &str, after: &str) -> Vec<String> {
    let sandbox = Sandbox::with("a.c", before);
    sandbox.write("old.json", sandbox.report(&["a.c"]).to_string());
    sandbox.write("a.c", after);
    failures(sandbox.looprank(&["--require=terminates", "--baseline=old.json", "a.c"]))
}

#[test]
fn each_requirement_asks_more_than_the_one_before() {
    let text = "\
void constant(void) { for (int i = 0; i < 8; i++); }
void bound(int n) { for (int i = 0; i < n; i++); }
void terminates(volatile int *n) { for (int i = 0; i < *n; i++); }
void unknown(volatile int *busy) { while (*busy); }
";
    let sandbox = Sandbox::with("a.c", text);
    let failing = |requirement| failures(sandbox.looprank(&["--require", requirement, "a.c"]));
    assert_eq!(failing("terminates"), ["a.c:4:36"]);
    assert_eq!(failing("bound"), ["a.c:3:36", "a.c:4:36"]);
    assert_eq!(failing("constant"), ["a.c:2:21", "a.c:3:36", "a.c:4:36"]);
    sandbox.looprank(&["a.c"]).success();
    sandbox
        .looprank(&["--require=bound", "a.c", "absent.c"])
        .exits(2);
}

#[test]
fn a_baseline_follows_a_loop_that_moves_or_is_edited() {
    for after in [
        [COUNTED, "\n\n", LIST].concat(),
        LIST.replace(
            "  int n = 0;",
            "  int n = 0;\n  for (int i = 0; i < 3; i++);",
        ),
        LIST.replace("n++;", "n += 2;"),
        LIST.replace("length", "size"),
        LIST.replace("while (p) {", "while(p)\n\t{"),
    ] {
        assert_eq!(new_failures(LIST, &after), [""; 0], "{after}");
    }
}

#[test]
fn a_baseline_does_not_excuse_a_new_loop_that_looks_like_an_old_one() {
    let twin = "  int n = 0;\n  while (p) {\n    p = p->next->next;\n  }\n";
    let after = LIST
        .replace("  int n = 0;\n", twin)
        .replace("*p)", "*p, struct node *q)");
    let after = after.replace("next;\n  }\n", "next;\n  }\n  p = q;\n");
    assert_eq!(new_failures(LIST, &after), ["a.c:4:3"]);
}

#[test]
fn a_baseline_does_not_excuse_a_loop_that_got_worse() {
    let text = |step: &str, other: &str| {
        format!(
            "void f(int x, int y, volatile int *v) {{\n int step = {step};\n\
             while (x > 0) {{ x -= step; }}\n x = y;\n {other}\n}}"
        )
    };
    let before = text("1", "\nwhile (x > 0) { x -= *v; }");
    assert_eq!(new_failures(&before, &text("y", "")), ["a.c:3:1"]);
}

#[test]
fn a_comment_accepts_one_loop_with_its_reason() {
    let accepted = ENDLESS.replace("  for", "  /* looprank-accept: the main loop */\n  for");
    let sandbox = Sandbox::with("a.c", [&accepted, LIST].concat());
    let outcome = sandbox.looprank(&["--require=terminates", "a.c"]);
    assert_eq!(
        failures(outcome.prints("accepted: the main loop")),
        ["a.c:9:3"]
    );
    assert_eq!(new_failures(&accepted, ENDLESS), ["a.c:2:3"]);
}

#[test]
fn loopbound_pragmas_are_judged() {
    let text = r#"void f(int n) {
  _Pragma("loopbound min 10 max 10") for (int i = 0; i < 10; i++);
  _Pragma("loopbound min 0 max 20")  for (int i = 0; i < 10; i++);
  _Pragma("loopbound min 15 max 20") for (int i = 0; i < 10; i++);
  _Pragma("loopbound min 0 max 5")   for (int i = 0; i < 10; i++);
  _Pragma("loopbound min 0 max 5")   for (int i = 0; i < 10; i++) if (i >= n) break;
  #pragma loopbound min 0 max 5
  for (int i = 0; i < n; i++) for (int j = 0; j < 2; j++);
}"#;
    let sandbox = Sandbox::with("a.c", text);
    assert_eq!(
        each(&sandbox.report(&["a.c"]), "/annotation/status"),
        [
            "confirmed",
            "loose",
            "refuted",
            "refuted",
            "not-provable",
            "not-provable",
            "null"
        ]
    );
    let outcome = sandbox.looprank(&["--require=terminates", "a.c"]);
    assert_eq!(failures(outcome), ["a.c:4:38", "a.c:5:38"]);
}

#[test]
fn exported_pragmas_apply_as_a_patch_and_are_confirmed() {
    let text = format!(
        "void f(int n) {{\n  for (int i = 0; i < 10; i++) for (int j = 0; j < 2; j++);\n{}\
         for (int i = 0; i < n; i++);\n\tfor (int i = 0; i < 7; i++); }}",
        "\n".repeat(9)
    );
    for text in [text.replace('\n', "\r\n"), text] {
        let sandbox = Sandbox::with("my file.c", text);
        let export = || {
            sandbox
                .looprank(&["--format=loopbound", "my file.c"])
                .success()
        };
        sandbox.write("a.patch", export().stdout);
        sandbox
            .run("patch", &["--binary", "-F0", "-p0", "-i", "a.patch"])
            .success();
        assert_eq!(
            each(&sandbox.report(&["my file.c"]), "/annotation/status"),
            ["confirmed", "confirmed", "null", "confirmed"]
        );
        assert_eq!(export().stdout, "");
    }
}

#[test]
fn a_new_unbounded_loop_in_a_cmake_project_fails_alone() {
    let project = "cmake_minimum_required(VERSION 3.16)\nproject(firmware C)\n\
                   add_library(firmware sum.c list.c)\n";
    let sandbox = Sandbox::with("CMakeLists.txt", project);
    sandbox.write("sum.c", COUNTED).write("list.c", LIST);
    let compiler = format!("-DCMAKE_C_COMPILER={}", clang().display());
    let configure = [
        "-GNinja",
        "-Bbuild",
        "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        &compiler,
    ];
    sandbox.run("cmake", &configure).success();
    sandbox
        .looprank(&["-p", "build", "--format=json", "-o", "old.json"])
        .success();
    let gate = || sandbox.looprank(&["-p", "build", "--require=bound", "--baseline=old.json"]);
    assert_eq!(failures(gate()), [""; 0]);

    let wait = "void wait_ready(volatile int *status) {\n  while (!*status);\n}\n";
    sandbox.write("list.c", [wait, LIST].concat());
    assert_eq!(failures(gate()), ["list.c:2:3"]);
}

#[test]
fn a_baseline_that_guessed_a_loops_start_still_excuses_it() {
    let sandbox = Sandbox::with("a.c", LIST);
    let mut old = sandbox.report(&["a.c"]);
    let gate = |old: &serde_json::Value| {
        sandbox.write("old.json", old.to_string());
        failures(sandbox.looprank(&["--require=terminates", "--baseline=old.json", "a.c"])).len()
    };
    let the_loop = "/files/0/functions/0/loops/0";
    for text in ["source", "fingerprint"] {
        old.pointer_mut(the_loop).unwrap()[text] = "other text".into();
    }
    assert_eq!(gate(&old), 1);
    old.pointer_mut(the_loop).unwrap()["last_line"].take();
    assert_eq!(gate(&old), 0);
}
