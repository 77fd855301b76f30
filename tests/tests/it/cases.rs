//! Holds the report on each file of `tests/cases` against the claims that follow `//:` in it.

use looprank_tests::{Sandbox, loops, root};
use serde_json::{Value, json};

fn check(name: &str, options: &[&str]) {
    let source = std::fs::read_to_string(root().join("tests/cases").join(name)).unwrap();
    let report = Sandbox::with(name, &source).report(&[options, &[name]].concat());
    let mut broken = Vec::new();
    for (line, number) in source.lines().zip(1..) {
        let Some((_, claims)) = line.split_once("//: ") else {
            continue;
        };
        let each = loops(&report).into_iter().find(|l| l["line"] == number);
        let each = each.unwrap_or_else(|| panic!("{name}:{number}: no loop"));
        let claims = claims.split("; ").filter(|claim| !holds(claim, each));
        broken.extend(claims.map(|claim| format!("{name}:{number}: not `{claim}`: {each}")));
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

fn holds(claim: &str, each: &Value) -> bool {
    let (ends, schedule) = (each["verdict"] == "terminates", &each["schedule"]);
    let is_at_most =
        |value: Option<u64>, most: &str| value.is_some_and(|value| value <= most.parse().unwrap());
    let length = |list: &Value| list.as_array().map(|items| items.len() as u64);
    let bound = |word: &str| match word {
        "each" => &each["per_entry"],
        _ => &each["per_call"],
    };
    match claim.splitn(3, ' ').collect::<Vec<_>>()[..] {
        ["terminates"] => ends && each["assumptions"] == json!([]),
        ["assumes", assumption] => ends && each["assumptions"] == json!([assumption]),
        ["endless"] => !ends,
        ["nonterminating"] => each["verdict"] == claim,
        ["conditional"] => !ends && each["terminates_if"].is_object(),
        ["local"] => each["local"]["type_limit"] == false,
        ["dimension", most] => is_at_most(each["ranking"]["dimension"].as_u64(), most),
        [word @ ("each" | "call"), "=", expr] => bound(word)["expr"] == expr,
        [word @ ("each" | "call"), "degree", most] => {
            is_at_most(bound(word)["degree"].as_u64(), most)
        }
        ["parallel"] => schedule["parallel"] == "yes",
        ["overlap"] => schedule["parallel"] == "if",
        ["reduction"] => schedule["parallel"] == "yes" && length(&schedule["reductions"]) > Some(0),
        ["serial"] => schedule["parallel"] == "no" || schedule["parallel"] == "unknown",
        ["time", most] => is_at_most(length(&schedule["time"]), most),
        _ => panic!("unknown claim `{claim}`"),
    }
}

#[test]
fn counted_and_nested_loops() {
    check("basics.c", &[]);
}

#[test]
fn machine_integers_memory_and_calls() {
    check("real-c.c", &[]);
}

#[test]
fn loops_that_need_the_deep_effort() {
    check("hard.c", &["--effort", "deep"]);
}

#[test]
fn dependences() {
    check("parallel.c", &["--schedule"]);
}
