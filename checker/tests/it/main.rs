//! Certificates written by hand: for each rule, one that it accepts and the near miss that it must reject.

use looprank_checker::Certificate;
use serde_json::{Value, json};

fn check(domain: &str, claim: Value, derivations: Value) -> Result<(), String> {
    let proof = json!({"label": "", "domain": domain, "claim": claim, "derivations": derivations});
    let text = json!({"looprank_certificate": 1, "proofs": [proof]}).to_string();
    Certificate::from_json(&text).unwrap().proofs[0]
        .check()
        .map_err(|why| why.to_string())
}

#[track_caller]
fn assert_rejected(result: Result<(), String>, reason: &str) {
    let message = result.unwrap_err();
    assert!(message.contains(reason), "{message}");
}

fn implies(domain: &str, premises: &[&str], goal: &str, steps: Value) -> Result<(), String> {
    let claim =
        json!({"implication": {"premises": premises, "conclusions": [format!("{goal} >= 0")]}});
    check(domain, claim, json!([{"goal": goal, "steps": steps}]))
}

#[test]
fn only_an_equality_can_be_subtracted() {
    let steps = json!([{"sum": {"1": "-1"}}]);
    assert_eq!(implies("rat", &["x = 0"], "-x", steps.clone()), Ok(()));
    assert_rejected(
        implies("rat", &["x >= 0"], "-x", steps),
        "negative multiplier",
    );
}

#[test]
fn rounding_needs_integers() {
    let steps = json!([{"cut": {"1": "1/2"}}, {"sum": {"2": "3"}}]);
    assert_eq!(
        implies("int", &["2*x - 1 >= 0"], "3*x - 2", steps.clone()),
        Ok(())
    );
    assert_rejected(
        implies("rat", &["2*x - 1 >= 0"], "3*x - 2", steps.clone()),
        "step 1: it holds only over the integers",
    );
    assert_rejected(
        implies("int", &["x - 1 >= 0"], "3/2*x - 3", steps),
        "cannot be rounded",
    );
}

#[test]
fn a_split_must_close_both_cases_each_with_its_own_facts() {
    let prove = |steps| implies("int", &["2*x - 1 >= 0"], "x - 1", steps);
    let (split, first, second) = (
        json!({"split": "x - 1"}),
        json!({"sum": {"2": "1"}}),
        json!({"sum": {"1": "1", "2": "2"}}),
    );
    assert_eq!(prove(json!([split, first, second])), Ok(()));
    assert_rejected(prove(json!([split, first])), "leaves a case open");
    assert_rejected(
        prove(json!([split, first, first])),
        "step 3: the multipliers give `-x >= 0`",
    );
    assert_rejected(
        prove(json!([split, first, second, second])),
        "already ended",
    );
    assert_rejected(prove(json!([{"split": "x - 1/2"}])), "not an integer form");
    assert_rejected(prove(json!([{"sum": {"0": "1"}}])), "there is no fact 0");
}

#[test]
fn a_component_may_use_only_the_state() {
    let ranked = |variables: &[&str], rank: Value| {
        let the_loop = json!({"variables": variables, "paths": [["x >= 0", "x - x' - 1 = 0"]]});
        let claim = json!({"ranking": {"loop": the_loop, "class": "bms", "components": ["x"], "ranked_by": [rank]}});
        let derivations = json!([{"goal": "x - x' - 1", "steps": [{"sum": {"2": "1"}}]}, {"goal": "x", "steps": [{"sum": {"1": "1"}}]}]);
        check("rat", claim, derivations)
    };
    assert_eq!(ranked(&["x"], json!(1)), Ok(()));
    assert_rejected(ranked(&["y"], json!(1)), "`x` is not a variable");
    assert_rejected(ranked(&["x", "x'"], json!(1)), "primed or repeated");
    assert_rejected(ranked(&["x"], json!(0)), "there is no component 0");
    assert_rejected(ranked(&["x"], json!(null)), "it has no transition");
}

#[test]
fn a_witness_needs_a_transition_that_stays_unranked() {
    let refute = |domain, class, generators: &Value, balance: &Value| {
        let witness = json!({"generators": generators, "balances": [balance]});
        let the_loop = json!({"variables": ["x"], "paths": [["2*x - 1 >= 0", "x - x' = 0"]]});
        check(
            domain,
            json!({"no_ranking": {"loop": the_loop, "class": class, "max_dimension": null, "witness": witness}}),
            json!([]),
        )
    };
    let generator =
        |is_ray, value| json!({"path": 1, "is_ray": is_ray, "values": {"x": value, "x'": value}});
    let (point, ray) = (generator(false, "1/2"), generator(true, "1"));
    let level = json!({"values": {}, "drops": {"1": "1"}});
    for class in ["bms", "adfg", "bg"] {
        assert_eq!(refute("rat", class, &json!([point]), &level), Ok(()));
        assert_rejected(
            refute("int", class, &json!([point]), &level),
            "not an integer point",
        );
        assert_rejected(
            refute("rat", class, &json!([generator(false, "0")]), &level),
            "violates",
        );
        assert_rejected(
            refute("rat", class, &json!([ray]), &level),
            "a ray but no point",
        );
        assert_rejected(
            refute("rat", class, &json!([point, generator(true, "-1")]), &level),
            "the ray leaves",
        );
        assert_rejected(
            refute(
                "rat",
                class,
                &json!([point]),
                &json!({"values": {"1": "1"}, "drops": {}}),
            ),
            "not to zero",
        );
        assert_rejected(
            refute(
                "rat",
                class,
                &json!([point]),
                &json!({"values": {}, "drops": {"1": "0"}}),
            ),
            "not positive",
        );
        assert!(refute("rat", class, &json!([ray, point]), &level).is_err());
        assert!(
            refute(
                "rat",
                class,
                &json!([point]),
                &json!({"values": {}, "drops": {}})
            )
            .is_err()
        );
    }
}

#[test]
fn a_file_that_is_no_certificate_says_why() {
    let with_premise = |premise: &str| {
        let claim = json!({"implication": {"premises": [premise], "conclusions": []}});
        json!({"looprank_certificate": 1, "proofs": [{"label": "", "domain": "int", "claim": claim}]}).to_string()
    };
    for (text, reason) in [
        (String::new(), "EOF"),
        (r#"{"schema": 1}"#.into(), "no `looprank_certificate` field"),
        (
            r#"{"looprank_certificate": 2, "new": 0}"#.into(),
            "version 2",
        ),
        (with_premise("x > 0"), "ends in neither"),
        (with_premise("1/0*x >= 0"), "`1/0` is not a number"),
        (with_premise("x-y >= 0"), "`x-y` is not a name"),
        (
            with_premise(&format!("{} >= 0", "9".repeat(50_001))),
            "longer than",
        ),
    ] {
        assert_rejected(
            Certificate::from_json(&text)
                .map(drop)
                .map_err(|error| error.to_string()),
            reason,
        );
    }
}
