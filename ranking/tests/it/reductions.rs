//! The paper's hardness reductions as generators of loops whose least dimension is known by brute force.

use fastrand::Rng;
use looprank_linear::Domain;
use looprank_ranking::Class;

use crate::support::*;

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.fold("0".into(), |sum, term| format!("{sum} + {term}"))
}

fn mlc(
    variables: impl Iterator<Item = String>,
    paths: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let paths = paths
        .into_iter()
        .map(|path| format!("\npath {}", path.join(", ")));
    format!(
        "vars {}{}",
        variables.collect::<Vec<_>>().join(" "),
        paths.collect::<String>()
    )
}

type Face = [usize; 3];

/// Section 5: a path for each vertex. The paths of a face cannot share a component.
fn colouring_loop(vertices: usize, faces: &[Face]) -> String {
    let corners = || {
        faces
            .iter()
            .enumerate()
            .flat_map(|(k, face)| face.map(|j| (j, k)))
    };
    let path = |i: usize| {
        let drop = |j: usize| {
            sum(corners()
                .filter(|corner| corner.0 == j)
                .map(|(j, k)| format!("x{j}_{k} - x{j}_{k}'")))
        };
        let drops = (0..vertices).map(|j| format!("{} >= {}", drop(j), usize::from(i == j)));
        let guards = corners().map(|(j, k)| match j != i && faces[k].contains(&i) {
            true => format!("x{i}_{k} + x{j}_{k} >= 0"),
            false => format!("x{j}_{k} >= 0"),
        });
        drops.chain(guards).collect()
    };
    mlc(
        corners().map(|(j, k)| format!("x{j}_{k}")),
        (0..vertices).map(path),
    )
}

fn chromatic_number(vertices: usize, faces: &[Face]) -> Option<usize> {
    let is_proper = |colours: usize, code: usize| {
        let coloured = |face: &Face| face.map(|vertex| code / colours.pow(vertex as u32) % colours);
        faces.iter().map(coloured).all(|[a, b, c]| a != b || b != c)
    };
    (1..=vertices)
        .find(|&colours| (0..colours.pow(vertices as u32)).any(|code| is_proper(colours, code)))
}

#[test]
fn the_least_dimension_is_the_chromatic_number() {
    let (mut rng, mut seen) = (Rng::with_seed(5), Vec::new());
    for round in 0..16 {
        let vertices = 5 + round % 2;
        let pairs = (0..vertices).flat_map(|a| (0..a).map(move |b| (a, b)));
        let mut faces: Vec<Face> = pairs
            .flat_map(|(a, b)| (0..b).map(move |c| [a, b, c]))
            .collect();
        rng.shuffle(&mut faces);
        faces.truncate(round + 1);
        let expected = chromatic_number(vertices, &faces);
        assert_eq!(
            least_dimension(
                &read(&colouring_loop(vertices, &faces), Domain::Rationals),
                Class::Bms
            ),
            expected
        );
        seen.extend(expected);
    }
    assert!(seen.contains(&2) && seen.contains(&3));
}

/// Three literals, each a variable and the value that makes it true.
type Clause = [(usize, bool); 3];

/// Section 6: a loop with a function of dimension 2 just if the first `n` variables can be set so that no values of
/// the other `n` satisfy the clauses.
fn sentence_loop(n: usize, clauses: &[Clause]) -> String {
    let literals = || {
        (0..clauses.len())
            .flat_map(|i| (0..3).map(move |j| (i, format!("x{i}_{}", j + 1), clauses[i][j])))
    };
    let choices = || (0..n).flat_map(|v| [(v, 0), (v, 1)]);
    let z = |(v, a): (usize, usize)| format!("z{v}_{a}");

    let mut satisfy = vec!["w' = w".to_string()];
    for (i, x, (variable, sign)) in literals() {
        satisfy.push(format!("0 <= {x} <= 1, {x}' = {x}"));
        let conflicts =
            literals().filter(|(r, y, other)| *y < x && (*r == i || *other == (variable, !sign)));
        satisfy.extend(conflicts.map(|(_, y, _)| format!("{x} + {y} <= 1")));
    }
    satisfy.extend(
        (0..clauses.len())
            .map(|i| format!("x{i}_0 >= 0, x{i}_0' = x{i}_0 + x{i}_1 + x{i}_2 + x{i}_3 - 1")),
    );
    for (v, a) in choices() {
        let used = sum(literals()
            .filter(|literal| literal.2 == (v, a == 0))
            .map(|literal| literal.1));
        satisfy.push(format!("{0} >= 0, {0}' = {0} - ({used})", z((v, a))));
    }
    let choose = |chosen: (usize, usize)| {
        let mut path = vec![format!(
            "{0} >= 0, {0}' = {0} - 1, w >= 0, w' = w",
            z(chosen)
        )];
        path.extend(
            choices()
                .filter(|other| other.0 != chosen.0)
                .map(|other| format!("{} >= 0", z(other))),
        );
        path.extend(
            choices()
                .filter(|other| *other != chosen)
                .map(|other| format!("{0}' = {0}", z(other))),
        );
        path.extend((0..clauses.len()).map(|i| format!("x{i}_0' >= 0, x{i}_0' = x{i}_0")));
        path
    };
    let mut anchor = vec!["w >= 0, w' = w - 1".to_string()];
    anchor.extend(choices().map(|choice| format!("{0} >= 0, {0}' = {0}", z(choice))));

    let controls = (0..clauses.len()).map(|i| format!("x{i}_0"));
    let variables = literals()
        .map(|literal| literal.1)
        .chain(controls)
        .chain(choices().map(z))
        .chain(["w".into()]);
    mlc(variables, choices().map(choose).chain([satisfy, anchor]))
}

fn sentence_is_true(n: usize, clauses: &[Clause]) -> bool {
    let satisfies = |bits: usize| {
        clauses
            .iter()
            .all(|clause| clause.iter().any(|&(v, sign)| (bits >> v & 1 == 1) == sign))
    };
    (0..1 << n).any(|chosen| (0..1 << n).all(|rest| !satisfies(rest << n | chosen)))
}

#[test]
fn dimension_two_decides_an_exists_forall_sentence() {
    let (mut rng, mut true_sentences, mut need_integers) = (Rng::with_seed(6), 0, 0);
    for round in 0..40 {
        let n = 1 + round % 2;
        // Repeated literals make short clauses, without which so few would nearly always be satisfiable.
        let mut clause = || {
            let [a, b, c] = [(); 3].map(|()| (rng.usize(..2 * n), rng.bool()));
            [a, b, if rng.u8(..4) == 0 { c } else { a }]
        };
        let clauses: Vec<Clause> = (0..3 + round % 3).map(|_| clause()).collect();
        let (text, expected) = (sentence_loop(n, &clauses), sentence_is_true(n, &clauses));
        assert_eq!(
            least_dimension(&read(&text, Domain::Integers), Class::Bms) == Some(2),
            expected,
            "{clauses:?}"
        );
        true_sentences += usize::from(expected);
        need_integers +=
            usize::from(expected && !has_dimension(&read(&text, Domain::Rationals), Class::Bms, 2));
    }
    assert!(
        (5..35).contains(&true_sentences) && need_integers > 0,
        "{true_sentences} {need_integers}"
    );
}
