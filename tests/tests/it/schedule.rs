//! `--schedule`, on annotated loops, generated nests and the sample kernels.

use looprank_tests::{Sandbox, looprank, loops, root};
use looprank_xtask::{Tools, parallel};
use serde_json::Value;

/// Holds each loop of a file against the claims that follow `//:` on its line.
fn check(name: &str) {
    let source = std::fs::read_to_string(root().join("tests/schedule").join(name)).unwrap();
    let sandbox = Sandbox::with(name, &source);
    let report = sandbox.report(&["--schedule", name]);
    let text = sandbox.looprank(&["--schedule", name]).success().stdout;
    let mut failures = Vec::new();
    for each in loops(&report) {
        let number = each["line"].as_u64().unwrap() as usize;
        let line = source.lines().nth(number - 1).unwrap();
        let own = text
            .lines()
            .skip_while(|line| !line.starts_with(&format!("{name}:{number}:")))
            .skip(1);
        let notes = own
            .take_while(|line| line.starts_with(' '))
            .collect::<Vec<_>>()
            .join("\n");
        let (_, claims) = line.split_once("//: ").expect("every loop has a claim");
        let broken = claims
            .split("; ")
            .filter(|claim| !holds(claim, &each["schedule"], &notes));
        failures.extend(broken.map(|claim| format!("{name}:{number}: not `{claim}`:\n{notes}")));
    }
    assert_eq!(loops(&report).len(), source.matches("//: ").count());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn holds(claim: &str, schedule: &Value, notes: &str) -> bool {
    let number = |text: &str| text.parse::<i64>().unwrap();
    match claim.split_once(' ') {
        None => schedule["parallel"] == claim,
        Some(("omp", "none")) => schedule["openmp"].is_null(),
        Some(("omp", clauses)) => schedule["openmp"] == format!("parallel for {clauses}"),
        Some(("time", time)) => schedule["time"] == Value::from_iter(time.split(", ")),
        Some(("distance", distance)) => schedule["carried"][0]["distance"] == number(distance),
        Some((measure @ ("work" | "span"), degree)) => {
            schedule[measure]["degree"] == number(degree)
        }
        Some(("text", words)) => notes.contains(words),
        Some(_) => panic!("unknown claim `{claim}`"),
    }
}

#[test]
fn accesses_are_compared() {
    check("memory.c");
}

#[test]
fn variables_get_their_clauses() {
    check("scalars.c");
}

#[test]
fn callees_are_looked_into() {
    check("calls.c");
}

#[test]
fn nests_get_a_time() {
    check("times.c");
}

#[test]
fn there_is_no_schedule_unless_asked() {
    let sandbox = Sandbox::with(
        "a.c",
        "void f(int n, int *a) { for (int i = 0; i < n; i++) a[i] = 0; }",
    );
    assert!(loops(&sandbox.report(&["a.c"]))[0]["schedule"].is_null());
}

fn tools() -> Tools {
    Tools::find(Some(looprank()), None).unwrap()
}

#[test]
fn generated_nests_keep_their_promises() {
    let summary = parallel::check(
        &parallel::Arguments {
            nests: 100,
            seed: 0,
        },
        &tools(),
    )
    .unwrap();
    assert!(
        summary.violations.is_empty(),
        "{}",
        summary.violations.join("\n")
    );
    for claim in ["yes", "time", "OpenMP line", "no, with a conflict seen"] {
        assert!(
            summary.checked[claim] >= 20,
            "too few of `{claim}`: {:?}",
            summary.checked
        );
    }
}

#[test]
fn pasted_lines_keep_the_results_of_the_samples() {
    let samples = parallel::samples(5, &tools()).unwrap();
    assert_eq!(samples.len(), 6);
    for sample in samples {
        assert!(sample.is_same, "{}: {:?}", sample.name, sample.lines);
    }
}

/// With a plain `dynamic`, LLVM's runtime can copy out the value of an earlier iteration.
#[test]
fn a_last_value_needs_the_iterations_in_order() {
    let source = "int f(int m, int *restrict a) {\n int j = 0;\n for (int i = 1; i < 4; i++)\n  for (j = 1; j < i; j++)\n   for (short k = 0; k < m; k++) a[i] += k;\n return j;\n}\n";
    let report = looprank_tests::Sandbox::with("a.c", source).report(&["--schedule", "a.c"]);
    assert_eq!(
        looprank_tests::loops(&report)[0]["schedule"]["openmp"],
        "parallel for lastprivate(j) schedule(monotonic:dynamic)"
    );
}
