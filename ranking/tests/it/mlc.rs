use fastrand::Rng;
use looprank_linear::{Affine, Constraint, Domain, Var};
use looprank_ranking::{ConstraintLoop, mlc};

use crate::support::*;

const CLEAN: &str = "vars x y\npath x >= 0, x' <= x - 1, 2*y' = 2*y + x\n";

#[test]
fn other_spellings_read_like_the_clean_text() {
    for text in [
        "\u{feff}vars x y\r\n\r\npath x >= 0, x' <= x - 1, 2*y' = 2*y + x\r\n",
        "# title\r\tvars\tx,\ty # two\r  path\tx>=0,x'<=x-1,2y'== 2y + x",
        "vars x\nvars y\npath x ≥ 0, x’ ≤ x − 1, 2·y′ = 2y + x",
        "vars\u{a0}x y\npath 0 <= x && x' < x && y'*2 = 2(y + x/2)",
        "vars x y\npath x > -1, -(-x') <= x + -1, 4/2*y' = 2.0*y + 0.5x + 1/2*x",
    ] {
        assert_eq!(
            mlc::read(text, Domain::Integers),
            mlc::read(CLEAN, Domain::Integers),
            "{text}"
        );
    }
    assert_eq!(constraints("0 <= x < y"), constraints("0 <= x, x + 1 <= y"));
    assert_eq!(constraints("x/2 > 0"), constraints("x >= 1"));
}

#[test]
fn errors_give_line_column_and_cause() {
    for (text, expected) in [
        ("", "1:1: there is no loop here"),
        ("# nothing\n\nvars x", "3:1: no `path` line follows"),
        ("path x >= 0", "1:1: a `vars` line must come before"),
        ("vars x\npath\n vars y", "3:2: `vars` must come before"),
        ("vars x x", "1:8: `x` is declared twice"),
        ("vars x'", "1:7: expected the name of a variable, found `'`"),
        (
            "vars x\nloop x >= 0",
            "2:1: expected `vars` or `path`, found `loop`",
        ),
        ("vars é\r\npath é >= q", "2:11: `q` is not declared"),
        ("vars x\npath x*x >= 0", "2:7: a product of two variables"),
        ("vars x\npath 1/x >= 0", "2:7: division by a variable"),
        ("vars x\npath x/0 >= 0", "2:7: division by zero"),
        (
            "vars x\npath x > 0",
            "2:8: `>` is accepted only over the integers",
        ),
        ("vars x\npath x != 0", "2:8: `!=` has two cases"),
        (
            "vars x\npath x'' = 0",
            "2:8: a variable can have only one prime",
        ),
        (
            "vars x\npath x + 1",
            "2:11: expected `<=`, `>=` or `=`, found the end of the line",
        ),
        (
            "vars x\npath x >= 0,",
            "2:13: expected a number or a variable",
        ),
        (
            "vars x\npath x >= 0 x' = x",
            "2:13: expected `,` or the end of the line",
        ),
        (
            "vars x\npath x >= 1 x' = x",
            "2:13: expected `,` or the end of the line",
        ),
        ("vars x\npath x >= 1,000", "2:16: expected `<=`"),
        ("vars x\npath (x >= 0", "2:9: expected `)`"),
        ("vars x\npath x >= 0; x' = x", "2:12: unexpected `;`"),
        ("vars x\npath x \0", "2:8: unexpected character `\\0`"),
    ] {
        let error = mlc::read(text, Domain::Rationals)
            .map(drop)
            .expect_err(text)
            .to_string();
        assert!(error.starts_with(expected), "{text:?} gave {error}");
    }
}

#[test]
fn each_limit_is_enforced() {
    let names: Vec<_> = (0..257).map(|index| format!("x{index}")).collect();
    for (text, limit) in [
        (" ".repeat(mlc::MOST_BYTES + 1), "4194304 bytes"),
        (format!("vars {}", names.join(" ")), "256"),
        (format!("vars x{}", "\npath".repeat(2001)), "2000"),
        (format!("vars x\npath x{}", " <= x".repeat(50_001)), "50000"),
        (
            format!(
                "vars {}\npath {}x0",
                names[..256].join(" "),
                (names[..256].join(" <= ") + " <= ").repeat(62)
            ),
            "4000000",
        ),
        (
            format!("vars x\npath x = {}", "9".repeat(1001)),
            "1000 digits",
        ),
        (
            format!("vars x\npath x = {}1", "99*".repeat(600)),
            "1000 digits",
        ),
        (format!("vars x\npath {}", "(".repeat(100_000)), "50"),
    ] {
        let error = mlc::read(&text, Domain::Integers).map(drop).unwrap_err();
        assert!(
            error.cause.ends_with(&format!("the limit of {limit}")),
            "{error}"
        );
    }
}

#[test]
fn damaged_text_is_refused_or_survives_a_round_trip() {
    let (mut rng, mut accepted) = (Rng::with_seed(7), 0);
    let alphabet: Vec<_> = "xy'01.+-*/()<>=, \n#≤é".chars().collect();
    for _ in 0..20_000 {
        let mut text: Vec<_> = CLEAN.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            text.splice(
                at..at + rng.usize(..2),
                rng.choice(alphabet.iter().copied()),
            );
        }
        let Ok((the_loop, names)) = mlc::read(&String::from_iter(text), Domain::Integers) else {
            continue;
        };
        let normal = |the_loop: &ConstraintLoop| {
            the_loop
                .paths
                .iter()
                .flatten()
                .map(Constraint::normalized)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            normal(&read(&mlc::write(&the_loop, &names), Domain::Integers)),
            normal(&the_loop)
        );
        accepted += 1;
    }
    assert!(accepted > 1000);
}

#[test]
fn source_names_and_locals_are_written_as_distinct_identifiers() {
    let var = |index| Affine::var(Var(index));
    let path = vec![
        Constraint::at_least(&var(1), &var(9)),
        Constraint::equal(&var(3), &var(0).plus(-1)),
    ];
    let names = ["v->length", "v.length", "%1"].map(String::from);
    let text = mlc::write(&ConstraintLoop::new(3, vec![path]), &names);
    assert_eq!(
        text,
        "vars v_length v_length_2 v1 t1\npath v_length_2 >= t1, v_length' = v_length - 1\n"
    );
}
