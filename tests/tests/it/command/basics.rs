//! Inputs and options.

use looprank_tests::{Outcome, Sandbox, clang, looprank};

use super::{COUNTED, ENDLESS, LIST, each};

#[test]
fn text_has_a_line_for_each_loop_and_a_summary() {
    let outcome = Sandbox::with("a.c", COUNTED).looprank(&["a.c"]).success();
    assert_eq!(
        outcome.stdout,
        "a.c:3:3: in sum: terminates, at most max(0, n) iterations, O(n)\n\
         1 loop: 1 proven to terminate (1 with a bound), 0 nonterminating, 0 unknown\n"
    );
    assert_eq!(outcome.stderr, "");
}

#[test]
fn ir_gives_the_same_result_as_its_source() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    let expected = sandbox.looprank(&["a.c"]).success().stdout;
    for (form, name) in [("-S", "a.ll"), ("-c", "a.bc")] {
        let flags = ["-g", "-emit-llvm", form, "a.c"];
        sandbox.run(clang(), &flags).success();
        assert_eq!(sandbox.looprank(&[name]).success().stdout, expected);
        let ir = std::fs::read(sandbox.path(name)).unwrap();
        let piped = Outcome::of(sandbox.command(looprank()).arg("-"), &ir);
        assert_eq!(piped.success().stdout, expected);
    }
}

#[test]
fn without_debug_information_the_id_names_the_loop() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    sandbox.run(clang(), &["-S", "-emit-llvm", "a.c"]).success();
    let outcome = sandbox.looprank(&["a.ll"]).success();
    outcome.prints("a.ll: in sum.0: terminates");
}

#[test]
fn old_c_and_unused_static_functions_are_analysed() {
    let text = "static count(n) { int i; char *p = 5; for (i = 0; i < n; i++) undeclared(p); }";
    let report = Sandbox::with("a.c", text).report(&["a.c", "--", "-Werror"]);
    assert_eq!(each(&report, "/id"), ["count.0"]);
}

#[test]
fn the_loops_of_system_headers_are_left_out() {
    let sandbox = Sandbox::with("a.c", "#include <theirs.h>\n#include <mine.h>\n");
    sandbox.write("system/theirs.h", format!("static {COUNTED}"));
    sandbox.write("include/mine.h", format!("static inline {ENDLESS}"));
    let report = sandbox.report(&["a.c", "--", "-isystem", "system", "-Iinclude"]);
    assert_eq!(each(&report, "/file"), ["include/mine.h"]);
}

#[test]
fn the_standard_librarys_templates_are_left_out() {
    let text = "#include <algorithm>\n\
                void f(int *a, int n) { for (int i = 0; i < 3; i++) std::reverse(a, a + n); }";
    let report = Sandbox::with("a.cpp", text).report(&["a.cpp"]);
    assert_eq!(each(&report, "/file"), ["a.cpp"]);
}

#[test]
fn optimisation_flags_change_nothing_but_semantic_ones_do() {
    let text = "void f(int n) { for (int i = 0; i <= n; i++); for (int i = 0; i < N; i++); }";
    let sandbox = Sandbox::with("a.c", text);
    let plain = sandbox.report(&["a.c", "--", "-DN=4"]);
    assert_eq!(each(&plain, "/verdict"), ["terminates", "terminates"]);
    let flags = ["a.c", "--", "-DN=4", "-O3", "-g0", "-fsanitize=undefined"];
    assert_eq!(sandbox.report(&flags), plain);
    let wrapping = sandbox.report(&["a.c", "--", "-DN=4", "-fwrapv"]);
    assert_ne!(each(&wrapping, "/verdict")[0], "terminates");
}

#[test]
fn function_selects_one_and_must_exist() {
    let sandbox = Sandbox::with("a.c", [COUNTED, LIST].concat());
    let report = sandbox.report(&["--function", "length", "a.c"]);
    assert_eq!(each(&report, "/id"), ["length.0"]);
    for option in ["--function", "--entry"] {
        let outcome = sandbox.looprank(&[option, "absent", "a.c"]);
        outcome.exits(2).complains("`absent`");
    }
}

#[test]
fn entry_links_the_files_unless_one_is_missing() {
    let sandbox = Sandbox::with("sum.c", COUNTED);
    let main = "int sum(int *, int); int a[8]; int main(void) { return sum(a, 8); }";
    sandbox.write("main.c", main);
    let report = sandbox.report(&["--entry", "main", "main.c", "sum.c"]);
    assert_eq!(report["files"][1]["functions"][0]["name"], "sum");
    assert_eq!(each(&report, "/per_entry/max"), ["8"]);

    // The missing file could pass any number.
    let files = ["main.c", "sum.c", "absent.c"];
    let outcome = sandbox.looprank(&[&["--format=json", "--entry=main"], &files[..]].concat());
    let report = outcome.exits(2).complains("incomplete").json();
    assert_eq!(each(&report, "/per_entry/max"), ["null"]);
}

#[test]
fn the_number_of_threads_does_not_change_the_output() {
    let sandbox = Sandbox::new();
    let names: Vec<_> = (0..6).map(|number| format!("{number}.c")).collect();
    for (number, name) in names.iter().enumerate() {
        let padding = "\n".repeat(number * 7 % 5);
        sandbox.write(name, [&padding, COUNTED, LIST, ENDLESS].concat());
    }
    let run = |jobs| {
        let mut arguments = vec!["--explain", "-j", jobs];
        arguments.extend(names.iter().map(String::as_str));
        sandbox.report(&arguments)
    };
    let alone = run("1");
    assert_eq!(each(&alone, "/id").len(), 18);
    assert_eq!(run("4"), alone);
}

#[test]
fn explain_shows_the_proof() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    let outcome = sandbox.looprank(&["--explain", "a.c"]).success();
    outcome.prints("i' = i + 1").prints("ranking function");
    assert_eq!(each(&sandbox.report(&["a.c"]), "/explanation"), ["null"]);
}

#[test]
fn the_certificate_of_several_files_is_accepted_by_check() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    sandbox.write("b.c", COUNTED);
    sandbox
        .looprank(&["--certificate", "proofs.json", "a.c", "b.c"])
        .success();
    let proofs = sandbox.read("proofs.json");
    assert!(
        proofs.contains("a.c: sum.0") && proofs.contains("b.c: sum.0"),
        "{proofs}"
    );
    sandbox.looprank(&["check", "proofs.json"]).success();
}

#[test]
fn dumped_paths_can_be_ranked_again() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    sandbox.looprank(&["--dump-mlc", "out", "a.c"]).success();
    let ranked = sandbox.looprank(&["rank", "--format", "json", "out/sum.0.mlc"]);
    assert_eq!(ranked.success().json()["exists"], true);
}

#[test]
fn termcomp_answers_for_main_or_the_only_function() {
    let answer = |text: &str, goal| {
        let text = format!("typedef enum {{false, true}} bool;\nint nondet(void);\n{text}");
        let arguments = [
            "--format=termcomp",
            "--integers=unbounded",
            "--goal",
            goal,
            "a.c",
        ];
        let outcome = Sandbox::with("a.c", text).looprank(&arguments).success();
        outcome.stdout.lines().next().unwrap().to_owned()
    };
    let countdown = "int main() { int x = nondet(); while (x > 0) x--; }";
    assert_eq!(answer(&[ENDLESS, countdown].concat(), "termination"), "YES");
    assert_eq!(answer("int main() { while (true); }", "termination"), "NO");
    assert_eq!(answer(LIST, "termination"), "MAYBE");
    let nest = "void f(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < i; j++); }";
    assert_eq!(answer(nest, "complexity"), "WORST_CASE(?, O(n^2))");
    assert_eq!(answer(COUNTED, "complexity"), "WORST_CASE(?, O(n^1))");
    assert_eq!(
        answer("int f() { return 0; }", "complexity"),
        "WORST_CASE(?, O(1))"
    );
    assert_eq!(answer(ENDLESS, "complexity"), "MAYBE");
}
