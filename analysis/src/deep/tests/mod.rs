//! Each technique on a loop that needs it, and on a near twin that would make it lie.

mod generated;
mod run;
mod text;

use super::*;

fn proofs_of(source: &str, budget: u64) -> Proofs {
    let system = text::parse(source);
    let goals = Goals {
        loops: system
            .locations
            .iter()
            .map(|_| Known {
                wants_local: true,
                ..Known::default()
            })
            .collect(),
        certificates: None,
    };
    let proofs = prove(&system, &goals, &Budget::new(budget));
    run::hold_against_runs(&system, &proofs, source);
    proofs
}

/// For each loop: the order of its iterations per call, `ends` without one, or `unknown`.
#[track_caller]
fn expect(source: &str, expected: &str) {
    let proofs = proofs_of(source, BUDGET / 4);
    let found = proofs
        .loops
        .iter()
        .skip(2)
        .map(|proof| match &proof.per_call {
            _ if !proof.terminates => "unknown".to_owned(),
            Some(bound) => bound.order(),
            None => "ends".to_owned(),
        });
    assert_eq!(found.collect::<Vec<_>>().join(", "), expected, "{source}");
}

#[test]
fn invariants_feed_ranking_functions() {
    expect(
        "> a: x = n, y = 1; a > a: x > 0, x = x - y, y = y + 1",
        "O(n)",
    );
    expect(
        "> a: x = n, y = 1; a > a: x > 0, x = x - y, y = y - 1",
        "unknown",
    );
    let meet = "a > a: x < y, x = x + 1; a > a: x > y, x = x + 1";
    expect(&format!("> a: n >= 0, x = 0, y = n; {meet}"), "O(n)");
    expect(&format!("> a: x = 0, y = n; {meet}"), "unknown");
}

#[test]
fn multiphase_bounds_are_linear() {
    let start = "> a: x = n, y = m, z = p";
    expect(
        &format!("{start}; a > a: x > 0, x = x + y, y = y - 1"),
        "O(n)",
    );
    expect(
        &format!("{start}; a > a: x > 0, x = x + y, y = y + z, z = z - 1"),
        "O(n)",
    );
    expect(
        &format!("{start}; a > a: x > 0, x = x + y, y = y + z"),
        "unknown",
    );
}

#[test]
fn refinement_separates_paths_that_exclude_each_other() {
    let inside = "a > a: 0 < i, i < n";
    expect(
        &format!("> a: i = m; {inside}, p > 0, i = i + 1; {inside}, p <= 0, i = i - 1"),
        "O(n)",
    );
    expect(
        &format!("> a: i = m; {inside}, u > 0, i = i + 1; {inside}, u <= 0, i = i - 1"),
        "unknown",
    );
    expect(
        "> a: x = n; a > a: x > 0, x = x - 1; a > a: x < 0, x = x + 1",
        "O(n)",
    );
    expect(
        "> a: x = n; a > a: x > 0, x = x - 2; a > a: x < 0, x = x + 2",
        "unknown",
    );
}

#[test]
fn two_steps_as_one_undo_alternation() {
    expect(
        "> a: x = n, y = m; a > a: x > 0, x = x + y - 1, y = -y",
        "O(n)",
    );
    expect(
        "> a: x = n, y = m; a > a: x > 0, x = x + y, y = -y",
        "unknown",
    );
    expect("> a: x = n, y = m; a > a: x > y, x = y, y = x", "O(1)");
}

#[test]
fn a_stack_is_popped_no_more_often_than_it_is_pushed() {
    let stack = |push: &str| {
        format!(
            "> a: i = 0, h = 0; a > a: i < n, i = i + 1, h = {push}; a > ab: i < n;
             ab > ab: h > 0, h = h - 1; ab - a: h <= 0, i = i + 1"
        )
    };
    let proofs = proofs_of(&stack("h + 1"), BUDGET);
    let pops = proofs.loops[LocationId::new(3)].per_call.as_ref().unwrap();
    assert!(pops.is_at_most(&Formula::var(text::var('n')).positive_part()));
    expect(&stack("h + i"), "O(n), O(n^2)");
    expect(&stack("m"), "O(n), O(n^2)");
    expect(&stack("u"), "O(n), ends");
}

#[test]
fn later_loops_drain_what_earlier_ones_built() {
    let drain = |grown: &str| {
        format!(
            "> a: i = 0, x = 1; a > a: i < n, i = i + 1, x = {grown}; a - b: i >= n; b > b: x > 0, x = x - 1"
        )
    };
    expect(&drain("x + 2"), "O(n), O(n)");
    expect(&drain("x + i"), "O(n), O(n^2)");
    expect(&drain("x + ii"), "O(n), O(n^3)");
    expect(&drain("2x"), "O(n), O(2^n)");
    expect(&drain("xx + 1"), "O(n), ends");
}

#[test]
fn geometric_growth_gives_logarithms() {
    expect("> a: x = 1; a > a: x < n, x = 2x", "O(log n)");
    expect("> a: x = m; a > a: x < n, x = 2x", "unknown");
    expect(
        "> a: x = n; a > a: x > 0, 2u <= x, x <= 2u + 1, x = u",
        "O(log n)",
    );
    expect(
        "> a: x = n, y = m; a > a: 0 < x, x < y, x = 3x, y = 2y",
        "O(log n)",
    );
    expect(
        "> a: x = n, y = m; a > a: 0 < x, x < y, x = 2x, y = 3y",
        "unknown",
    );
}

#[test]
fn products_have_signs_and_closed_forms() {
    expect("> a: d = 2; a > a: dd <= n, d = d + 1", "O(n)");
    expect("> a: d = 2; a > a: dm <= n, d = d + 1", "unknown");
    let race = "> a: x = n, y = m; a > a: 0 < x, x < yy, y = 2y";
    expect(&format!("{race}, x = 5x + pp"), "O(log n)");
    expect(&format!("{race}, x = 3x + pp"), "unknown");
}

#[test]
fn a_product_from_before_the_loop_keeps_its_meaning() {
    let nest =
        |step: &str| format!("> a: w ~ mp, x = n; a > a: m > 0, p > 0, x > 0, x = x - w{step}");
    expect(&nest(""), "O(n)");
    expect(&nest(", w = w - 1"), "unknown");
}

#[test]
fn a_square_that_grows_by_a_linear_step_is_not_exponential() {
    let grow = "> a: x = n, y = m, z = p; a > a: x < yy, x = x + zz, y = y + 1, z = z + 1";
    let proofs = proofs_of(
        &format!("{grow}; a - b: x >= yy; b > b: x > 0, x = x - 1"),
        BUDGET,
    );
    assert!(
        proofs.loops[LocationId::new(3)]
            .per_call
            .as_ref()
            .unwrap()
            .degree()
            .is_some()
    );
}

#[test]
fn a_copy_can_carry_a_phase() {
    let copies = |step: &str| {
        let test = "a > a: x >= y, x <= k + z";
        format!(
            "> a: x = u, y = n, z = m, k = v; {test}, z = {step}, k = x, x = u; {test}, y = y + 1"
        )
    };
    assert!(proofs_of(&copies("z - 1"), BUDGET).loops[LocationId::new(2)].terminates);
    expect(&copies("z"), "unknown");
}

#[test]
fn an_endless_inner_loop_neither_blames_nor_excuses_the_outer_one() {
    let nest =
        |step: &str| format!("> a: i = 0; a > ab: i < n; ab > ab: u > 0; ab - a: i = {step}");
    expect(&nest("i + 1"), "O(n), unknown");
    expect(&nest("i"), "unknown, unknown");
}

#[test]
fn one_entry_has_a_lower_bound_than_all() {
    let nest =
        "> a: i = 0; a > ab: i < n, j = 0; ab > ab: j < i, j = j + 1; ab - a: j >= i, i = i + 1";
    let inner = &proofs_of(nest, BUDGET).loops[LocationId::new(3)];
    let orders = [&inner.per_entry, &inner.per_call].map(|bound| bound.as_ref().unwrap().order());
    assert_eq!(orders, ["O(n)", "O(n^2)"]);
}

#[test]
fn a_local_bound_needs_no_inputs() {
    let proofs = proofs_of(
        "> a: x = u, y = v; a > a: x > 0, x = x + y, y = y - 1",
        BUDGET,
    );
    let proof = &proofs.loops[LocationId::new(2)];
    assert_eq!(proof.per_call, None);
    assert_eq!(proof.local.as_ref().unwrap().degree(), Some(1));
}

#[test]
fn kept_certificates_pass_the_checker() {
    let system = text::parse("> a: x = n, y = 1; a > a: x > 0, x = x - y, y = y + 1");
    let goals = Goals {
        loops: system.locations.iter().map(|_| Known::default()).collect(),
        certificates: Some(&text::name),
    };
    let certificates = prove(&system, &goals, &Budget::new(BUDGET)).certificates;
    assert!(certificates.iter().all(|proof| proof.check().is_ok()));
    for label in ["invariant", "ranking condition"] {
        assert!(
            certificates.iter().any(|proof| proof.label == label),
            "{label}"
        );
    }
}
