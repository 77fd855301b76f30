//! False claims get no proof, and a proof does not survive a change that makes its claim false.

use looprank_checker::{Certificate, Claim, Proof};
use looprank_linear::{Domain, Var};
use looprank_ranking::proof::{self, Unproven};
use looprank_ranking::{Class, Search, synthesize};
use serde_json::Value;

use crate::support::*;

fn name(var: Var) -> String {
    var.to_string()
}

fn is_false(result: Result<Proof, Unproven>) -> bool {
    matches!(result, Err(Unproven::False(_)))
}

#[test]
fn implications_use_rounding_and_cases() {
    let prove = |premises, conclusions| {
        proof::implication(
            "",
            &name,
            &constraints(premises),
            &constraints(conclusions),
            &budget(),
        )
    };
    for (premises, follows, does_not) in [
        ("x >= y, y >= 1", "x >= 1", "x >= 2"),
        ("2x >= 1, 3y >= 1", "x + y >= 2", "x + y >= 3"),
        ("x >= y, x + y >= 1", "x/3 >= 1/3", "x >= 2"),
        ("x = 2y, 1 <= x <= 3", "x = 2", "y = 2"),
        (
            "x = 3y, x = 3z + x', 0 <= x' <= 2",
            "x' = 0, y = z",
            "x = 0",
        ),
    ] {
        assert!(prove(premises, follows).is_ok(), "{premises}");
        assert!(is_false(prove(premises, does_not)), "{premises}");
    }
}

#[test]
fn an_invariant_must_hold_on_entry_and_be_kept() {
    let the_loop = read(
        "vars x y z\npath x < 9, x' = x + 1, y' = y + 2",
        Domain::Integers,
    );
    let prove = |text| {
        proof::invariant(
            "",
            &the_loop,
            &[],
            &[constraints("x = 0, y = 0")],
            &constraints(text),
            &budget(),
        )
    };
    assert!(prove("y = 2x, 0 <= x <= 9").is_ok());
    for wrong in ["x >= 1", "x <= 8", "y <= 18", "x' >= 0"] {
        assert!(is_false(prove(wrong)), "{wrong}");
    }
}

/// Every way to make one small change somewhere in `value`.
fn mutations(value: &Value) -> Vec<Value> {
    let replaced = |key: &dyn serde_json::value::Index, child: &Value| {
        let with = |changed| {
            let mut copy = value.clone();
            copy[key] = changed;
            copy
        };
        mutations(child).into_iter().map(with).collect::<Vec<_>>()
    };
    match value {
        Value::Null => vec![1.into()],
        Value::Bool(flag) => vec![(!flag).into()],
        Value::Number(number) => [1, -1]
            .map(|step| (number.as_i64().unwrap() + step).into())
            .into_iter()
            .chain([Value::Null])
            .collect(),
        Value::String(text) => {
            let swaps = [
                (" - ", " + "),
                (" + ", " - "),
                (" = ", " >= "),
                (" >= ", " = "),
                (" >= ", " + 1 >= "),
                ("1", "2"),
                ("'", ""),
            ];
            let swapped = swaps.map(|(old, new)| text.replacen(old, new, 1));
            let others = ["bms", "adfg", "bg", "int", "rat"].map(String::from);
            swapped
                .into_iter()
                .chain(others)
                .chain([format!("-{text}")])
                .filter(|new| new != text)
                .map(Value::from)
                .collect()
        }
        Value::Array(items) => {
            let shortened = (0..items.len())
                .map(|index| [&items[..index], &items[index + 1..]].concat().into());
            items
                .iter()
                .enumerate()
                .flat_map(|(index, item)| replaced(&index, item))
                .chain(shortened)
                .collect()
        }
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, field)| replaced(key, field))
            .collect(),
    }
}

/// Decides a claim about ranking functions afresh.
fn is_true(proof: &Proof) -> bool {
    let (Claim::Ranking { r#loop, class, .. } | Claim::NoRanking { r#loop, class, .. }) =
        &proof.claim
    else {
        unreachable!()
    };
    let paths = r#loop.paths.iter().map(|path| {
        format!(
            "\npath {}",
            path.iter()
                .map(|c| c.to_string())
                .collect::<Vec<_>>()
                .join(", ")
        )
    });
    let domain = if proof.domain == looprank_checker::Domain::Integers {
        Domain::Integers
    } else {
        Domain::Rationals
    };
    let text = format!(
        "vars {}{}",
        r#loop.variables.join(" "),
        paths.collect::<String>()
    );
    // A name that is no longer declared is a local, which the text cannot express.
    let Ok((the_loop, _)) = looprank_ranking::mlc::read(&text, domain) else {
        return true;
    };
    let exists = |max_dimension| {
        synthesize(
            &the_loop,
            &Search {
                max_dimension,
                ..Search::complete(*class)
            },
            &budget(),
        )
        .into_function()
    };
    match &proof.claim {
        Claim::Ranking { components, .. } => exists(Some(components.len())).is_some(),
        Claim::NoRanking { max_dimension, .. } => exists(*max_dimension).is_none(),
        _ => unreachable!(),
    }
}

#[test]
fn a_tampered_proof_is_rejected_unless_its_claim_is_still_true() {
    let (mut rejected, mut accepted) = (0, 0);
    for (file, domain, class) in [
        ("four-paths.mlc", Domain::Rationals, Class::Bms),
        ("four-paths.mlc", Domain::Rationals, Class::Bg),
        ("bg-only.mlc", Domain::Rationals, Class::Bg),
        ("bg-only.mlc", Domain::Integers, Class::Adfg),
        ("endless.mlc", Domain::Integers, Class::Bms),
        ("integers-only.mlc", Domain::Integers, Class::Adfg),
        ("integers-only.mlc", Domain::Rationals, Class::Bms),
    ] {
        let the_loop = read(&sample(file), domain);
        for original in certify(
            &the_loop,
            &synthesize(&the_loop, &Search::least(class), &budget()),
        ) {
            for changed in mutations(&serde_json::to_value(&original).unwrap()) {
                let text = format!(r#"{{"looprank_certificate": 1, "proofs": [{changed}]}}"#);
                let Ok(Certificate { proofs, .. }) = Certificate::from_json(&text) else {
                    continue;
                };
                if proofs[0].check().is_ok() {
                    assert!(is_true(&proofs[0]), "{changed}");
                    accepted += 1;
                } else {
                    rejected += 1;
                }
            }
        }
    }
    assert!(
        rejected > 500 && rejected > accepted,
        "{rejected} {accepted}"
    );
}
