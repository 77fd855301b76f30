//! `looprank rank` and `looprank check`.

use looprank_tests::Sandbox;
use serde_json::json;

const LOOP: &str = "\
vars x y
path x >= 0, x' <= x - 1, y' = y
path y >= 0, x' = x, 2*y' <= 2*y - 1, x <= 0
path x >= 1, x <= 0
";
const NESTED: &str = "vars x y\npath x >= 0, x' <= x - 1\npath y >= 0, x' = x, 2*y' <= 2*y - 1\n";

#[test]
fn a_function_is_printed_and_its_certificate_checks() {
    let sandbox = Sandbox::with("a.mlc", NESTED);
    let answer = sandbox
        .looprank(&[
            "rank",
            "a.mlc",
            "--domain=rat",
            "--format=json",
            "--certificate=a.json",
        ])
        .success()
        .json();
    let expected = json!({"exists": true, "dimension": 2, "minimal": true, "components": ["x", "2*y"],
                          "ranked_by": [1, 2], "offending_paths": []});
    assert_eq!(answer, expected);
    sandbox
        .looprank(&["check", "a.json"])
        .success()
        .prints("a.mlc: valid: over the rationals, <x, 2*y> is a ranking function (BMS)")
        .prints("no BMS ranking function of dimension 1 or less")
        .prints("2 proofs: 2 valid, 0 rejected");
}

#[test]
fn text_names_the_paths() {
    let sandbox = Sandbox::with("a.mlc", LOOP);
    sandbox
        .looprank(&["rank", "a.mlc"])
        .success()
        .prints("1: x  ranks path 1\n")
        .prints("path 3 can never be taken");
    let refused = sandbox.looprank(&["rank", "a.mlc", "--max-dimension=1", "--certificate=a.json"]);
    refused.success().prints("no BMS ranking function of dimension 1 or less over the integers, because of paths 1 and 2");
    sandbox
        .looprank(&["check", "a.json"])
        .success()
        .prints("1 proof: 1 valid");
}

#[test]
fn a_spent_budget_is_neither_yes_nor_no() {
    let answer = Sandbox::with("a.mlc", LOOP)
        .looprank(&["rank", "a.mlc", "--budget=0", "--format=json"])
        .success()
        .json();
    assert_eq!(
        (&answer["exists"], &answer["minimal"]),
        (&json!(null), &json!(false))
    );
}

#[test]
fn a_tampered_certificate_fails_at_its_step() {
    let sandbox = Sandbox::with("a.mlc", NESTED);
    sandbox
        .looprank(&["rank", "a.mlc", "--certificate=a.json"])
        .success();
    let certificate = sandbox.read("a.json");
    sandbox.write(
        "a.json",
        certificate.replace("\"x - x' - 1 >= 0\"", "\"x - x' >= 0\""),
    );
    sandbox
        .looprank(&["check", "a.json"])
        .exits(1)
        .prints("proof 1: path 1, component 1 drops by at least 1: step 1:");
    sandbox.write("a.json", &certificate[..certificate.len() / 2]);
    sandbox
        .looprank(&["check", "a.json"])
        .exits(2)
        .complains("a.json: not a valid certificate");
}

#[test]
fn hulls_come_with_a_proof_of_each_cut() {
    let sandbox = Sandbox::with("a.mlc", "vars x y\npath y <= x, x + y >= 1, x' = x");
    sandbox
        .looprank(&["rank", "a.mlc", "--hulls", "--certificate=a.json"])
        .success()
        .prints("x >= 1");
    sandbox
        .looprank(&["check", "a.json"])
        .success()
        .prints("x - 1 >= 0");
}

#[test]
fn utf16_reads_like_utf8() {
    let units = format!("\u{feff}{}", LOOP.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    let answer = |bytes: &[u8]| {
        Sandbox::with("a.mlc", bytes)
            .looprank(&["rank", "a.mlc"])
            .success()
            .stdout
    };
    assert_eq!(answer(&units), answer(LOOP.as_bytes()));
}

#[test]
fn bad_input_names_its_place_and_loses_nothing() {
    let sandbox = Sandbox::with("a.mlc", "vars x\npath x >= y");
    sandbox
        .looprank(&["rank", "a.mlc"])
        .exits(2)
        .complains("a.mlc:2:11: `y` is not declared");
    sandbox
        .looprank(&["rank", "missing.mlc"])
        .exits(2)
        .complains("missing.mlc");
    sandbox
        .write("a.mlc", LOOP)
        .looprank(&["rank", "a.mlc", "--certificate=./a.mlc"])
        .exits(2)
        .complains("would overwrite");
    assert_eq!(sandbox.read("a.mlc"), LOOP);
}
