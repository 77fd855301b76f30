//! Loops that never end are found, with witnesses that really hang, and no others are accused.

use looprank_tests::{Sandbox, clang, loops};
use serde_json::{Value, json};

const ENDLESS: &str = include_str!("../../nontermination/endless.c");
const ENDING: &str = include_str!("../../nontermination/ending.c");

fn analysed(source: &str, arguments: &[&str]) -> Value {
    Sandbox::with("a.c", source).report(&[&["a.c"], arguments].concat())
}

fn is_endless(each: &Value) -> bool {
    each["verdict"] == "nonterminating"
}

fn line_of<'a>(source: &'a str, each: &Value) -> &'a str {
    let number = each["line"].as_u64().unwrap() as usize;
    source.lines().nth(number - 1).unwrap()
}

#[test]
fn the_marked_loops_are_found() {
    for effort in ["normal", "deep"] {
        for each in loops(&analysed(ENDLESS, &["--effort", effort])) {
            let line = line_of(ENDLESS, each);
            let Some((_, claim)) = line.split_once("// endless") else {
                assert!(!is_endless(each), "{each}");
                continue;
            };
            if effort == "deep" || !claim.contains("deep") {
                assert!(is_endless(each), "{effort}: {line}");
                assert_eq!(
                    each["witness"]["overflows"],
                    claim.contains("overflows"),
                    "{each}"
                );
                let words = claim.split('"').nth(1).unwrap_or_default();
                assert!(each["reason"].as_str().unwrap().contains(words), "{each}");
            }
        }
    }
}

#[test]
fn loops_that_only_look_endless_are_not_accused() {
    for effort in ["normal", "deep"] {
        let report = analysed(ENDING, &["--effort", effort]);
        assert!(loops(&report).len() >= 25);
        for each in loops(&report) {
            assert!(!is_endless(each), "{effort}: {each}");
        }
    }
}

#[test]
fn witnesses_keep_the_compiled_loops_running() {
    let report = analysed(ENDLESS, &["--effort", "deep"]);
    let mut calls = Vec::new();
    for each in loops(&report) {
        if is_endless(each) && line_of(ENDLESS, each).contains("STEP") {
            let (function, _) = each["id"].as_str().unwrap().split_once('.').unwrap();
            let input = each["witness"]["input"].as_array().unwrap().iter();
            let values: Vec<_> = input.map(|pair| pair[1].as_str().unwrap()).collect();
            let call = format!("{function}({})", values.join(", "));
            calls.push(format!("if (!setjmp(enough)) {{ steps = 0; {call}; puts(\"{call} returned\"); return 1; }}\n"));
        }
    }
    assert!(calls.len() >= 20);
    let harness = format!(
        "#include <setjmp.h>\nstatic jmp_buf enough;\nstatic int steps;\n\
         #define STEP if (++steps > 40000) longjmp(enough, 1);\n{ENDLESS}\n\
         int nondet(void) {{ return 0; }}\nvoid serve(int *state) {{}}\nint main(void) {{\n{}}}\n",
        calls.concat()
    );
    let sandbox = Sandbox::with("run.c", harness);
    sandbox
        .run(clang(), &["-w", "-fwrapv", "run.c", "-o", "run"])
        .success();
    sandbox.run(sandbox.path("run"), &[]).success();
}

#[test]
fn each_endless_loop_has_a_certificate_that_checks() {
    let sandbox = Sandbox::with("a.c", ENDLESS);
    let report = sandbox.report(&["a.c", "--effort", "deep", "--certificate", "proof.json"]);
    sandbox.looprank(&["check", "proof.json"]).success();
    let endless = loops(&report).into_iter().filter(|each| is_endless(each));
    assert_eq!(
        sandbox.read("proof.json").matches("\"recurrence\"").count(),
        endless.count()
    );
}

#[test]
fn a_choice_follows_the_state_only_if_integers_are_unbounded() {
    let source = "int nondet(void);\n\
        void f(int x, int old) { while (x > 1 && x >= 2 * old) { old = x; x = nondet(); } }";
    let found = |integers| {
        is_endless(
            loops(&analysed(
                source,
                &["--effort", "deep", "--integers", integers],
            ))[0],
        )
    };
    assert!(found("unbounded"));
    assert!(!found("machine"));
}

#[test]
fn a_whole_program_does_not_choose_what_its_functions_are_passed() {
    let source = "int step = 1;\n\
        __attribute__((noinline)) void walk(int n) { for (int i = 0; (i ^ n) != 0; i += step) {} while (step == 0) {} }\n\
        int main(void) { walk(3); walk(9); }";
    assert!(loops(&analysed(source, &[])).into_iter().any(is_endless));
    assert!(
        !loops(&analysed(source, &["--entry", "main"]))
            .into_iter()
            .any(is_endless)
    );
}

#[test]
fn a_static_variable_is_given_a_value_that_it_can_hold() {
    let source = "static unsigned char mode = 1;\n\
        void set(void) { mode = 200; }\n\
        void f(void) { while (mode > 3) {} }";
    let report = analysed(source, &[]);
    assert_eq!(
        loops(&report)[0]["witness"]["input"],
        json!([["mode", "200"]])
    );
}
