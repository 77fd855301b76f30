//! Holds the report on each file of `tests/loops` against the claims in it.
//!
//! A loop's line ends in `//= claim; claim`:
//!
//! | claim | meaning |
//! | --- | --- |
//! | `ends`, `in-bounds` | terminates, with no assumption or with that one |
//! | `open` | must not be said to terminate: some run never ends |
//! | `local E`, `each E`, `call E` | the `expr` of `local`, `per_entry` or `per_call`, or `none` |
//! | `max N`, `degree N`, `order O` | that field of `per_entry` |
//! | `limit` | `per_entry` is only a type's range |
//! | `class C D`, `if C`, `cause C`, `exact N` | the ranking, `terminates_if`, `cause`, `exact` |

use looprank_tests::{Sandbox, loops, root};
use serde_json::{Value, json};

const FILES: [&str; 10] = [
    "overflow.c",
    "bits.c",
    "strings.c",
    "callers.c",
    "counting.c",
    "lexicographic.c",
    "machine.c",
    "pointers.c",
    "control.c",
    "names.c",
];

fn text(value: &Value) -> String {
    match value {
        Value::Null => "none".to_owned(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// What the report says of the claim's subject, in the claim's own words.
fn answer(claim: &str, report: &Value) -> String {
    let word = claim.split(' ').next().unwrap();
    let value = match word {
        "ends" | "in-bounds" | "open" => {
            return match &report["assumptions"] {
                _ if report["verdict"] != "terminates" => "open".to_owned(),
                assumptions if *assumptions == json!([]) => "ends".to_owned(),
                assumptions => text(&assumptions[0]),
            };
        }
        "limit" if report["per_entry"]["type_limit"] == true => return word.to_owned(),
        "limit" | "each" => text(&report["per_entry"]["expr"]),
        "local" => text(&report["local"]["expr"]),
        "call" => text(&report["per_call"]["expr"]),
        "max" | "degree" | "order" => text(&report["per_entry"][word]),
        "class" => format!(
            "{} {}",
            text(&report["ranking"]["class"]),
            report["ranking"]["dimension"]
        ),
        "if" => text(&report["terminates_if"]["condition"]),
        "cause" | "exact" => text(&report[word]),
        _ => panic!("unknown claim `{claim}`"),
    };
    format!("{word} {value}")
}

fn check(file: &str, options: &[&str], is_checked: fn(&str) -> bool) -> Vec<String> {
    let source = std::fs::read_to_string(root().join("tests/loops").join(file)).unwrap();
    let report = Sandbox::with(file, &source).report(&[options, &[file]].concat());
    let loops = loops(&report);
    let mut faults = Vec::new();
    for (line, number) in source
        .lines()
        .zip(1..)
        .filter(|line| !line.0.starts_with("/*"))
    {
        let Some((_, claims)) = line.split_once("//= ") else {
            continue;
        };
        let report = loops.iter().rfind(|report| report["line"] == number);
        for claim in claims.split("; ").filter(|claim| is_checked(claim)) {
            let answer = report.map_or("no loop".to_owned(), |report| answer(claim, report));
            if answer != claim {
                faults.push(format!("{file}:{number}: wanted `{claim}`, got `{answer}`"));
            }
        }
    }
    faults
}

fn assert_all(options: &[&str], is_checked: fn(&str) -> bool) {
    let faults: Vec<String> = FILES
        .iter()
        .flat_map(|file| check(file, options, is_checked))
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn claims_hold() {
    assert_all(&[], |_| true);
}

#[test]
fn deep_effort_proves_as_much_and_nothing_false() {
    assert_all(&["--effort", "deep"], |claim| {
        matches!(claim, "ends" | "open")
    });
}

#[test]
fn every_proof_has_a_certificate_that_checks() {
    for file in FILES {
        let sandbox = Sandbox::with(
            file,
            std::fs::read(root().join("tests/loops").join(file)).unwrap(),
        );
        let report = sandbox.report(&["--certificate", "proofs.json", file]);
        sandbox.looprank(&["check", "proofs.json"]).success();
        let certificate = sandbox.read("proofs.json");
        for ranked in loops(&report)
            .iter()
            .filter(|report| report["ranking"]["dimension"].as_u64() > Some(0))
        {
            assert!(
                certificate.contains(&text(&ranked["id"])),
                "{file}: no proof of {}",
                ranked["id"]
            );
        }
    }
}

/// Long functions have their locals promoted in another way.
#[test]
fn a_long_function_keeps_its_names_and_its_uninitialised_locals() {
    let counted = "  for (int i = 0; i < n; i++) any();\n".repeat(400);
    let last = "  int k; if (any()) k = 0;\n  for (; k < 10; k++) {}\n";
    let source = format!("int any(void);\nvoid f(int n) {{\n{counted}{last}}}\n");
    let report = Sandbox::with("long.c", source).report(&["long.c"]);
    let loops = loops(&report);
    assert_eq!(loops.len(), 401);
    assert_eq!(loops[399]["ranking"]["components"], json!(["n - i - 1"]));
    assert_eq!(loops[399]["per_entry"]["expr"], "max(0, n)");
    assert_eq!(loops[400]["local"]["expr"], "max(0, 10 - k)");
}

/// Optimisers freeze values that are no more arbitrary for it.
#[test]
fn a_frozen_value_may_be_its_operand() {
    let module = "define void @steps(i32 noundef %n, i32 noundef %k) {
entry:
  %places = and i32 %k, 7
  %power = shl nuw nsw i32 1, %places
  %step = freeze i32 %power
  br label %loop
loop:
  %i = phi i32 [0, %entry], [%next, %loop]
  %next = add nsw i32 %i, %step
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
define void @copies(ptr noalias %a, i64 %n) {
entry:
  %same = freeze ptr %a
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %loop]
  %next = add nsw i64 %i, 1
  %from = getelementptr inbounds i32, ptr %a, i64 %i
  %value = load i32, ptr %from
  %to = getelementptr inbounds i32, ptr %same, i64 %next
  store i32 %value, ptr %to
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
";
    let report = Sandbox::with("frozen.ll", module).report(&["--schedule", "frozen.ll"]);
    let loops = loops(&report);
    assert_eq!(loops[0]["verdict"], "unknown");
    assert_eq!(loops[1]["schedule"]["parallel"], "if");
}

#[test]
fn an_inlined_callees_loop_is_reported_once_and_still_decides_its_caller() {
    let source = "static int past(int i, volatile int *busy) { while (*busy) {} return i + 1; }
void f(int n, volatile int *busy) { for (int i = 0; i < n;) i = past(i, busy); }";
    let report = Sandbox::with("a.c", source).report(&["a.c"]);
    let mut functions = report["files"][0]["functions"].as_array().unwrap().iter();
    let caller = functions.find(|function| function["name"] == "f").unwrap();
    assert_eq!(loops(&report).len(), 2);
    assert_eq!(caller["loops"][0]["local"]["expr"], "max(0, n)");
    assert_eq!(caller["verdict"], "unknown");
    assert_eq!(caller["cost"], Value::Null);
}

#[test]
fn a_copy_of_a_header_does_not_get_anothers_string_bound() {
    let header = "static void k(char *s) { FIRST; for (int i = 0; s[i]; i++) {} }\n";
    let sandbox = Sandbox::with("k.h", header);
    for (name, first) in [("a", ""), ("b", "s[1] = 1")] {
        let text =
            format!("#define FIRST {first}\n#include \"k.h\"\nvoid {name}(char *s) {{ k(s); }}\n");
        sandbox.write(format!("{name}.c"), text);
    }
    let report = sandbox.report(&["a.c", "b.c"]);
    let loops = loops(&report);
    let bounds: Vec<_> = loops
        .iter()
        .map(|each| text(&each["per_entry"]["expr"]))
        .collect();
    assert_eq!(bounds, ["strlen(s)", "none"]);
}
