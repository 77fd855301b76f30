use super::*;

const NAMES: [&str; 4] = ["n", "m", "i", "k"];
const N: Var = Var(0);
const I: Var = Var(2);
const K: Var = Var(3);

fn text(formula: &Formula) -> String {
    formula.display(&|var| NAMES[var.0 as usize].to_owned())
}

fn c(value: i64) -> Formula {
    Formula::constant(value)
}

fn over(formula: Formula, divisor: i64) -> Formula {
    formula.scaled(&Rational::new(1, divisor))
}

fn names() -> [Formula; 4] {
    [0, 1, 2, 3].map(|index| Formula::var(Var(index)))
}

#[test]
fn simplifies_as_a_person_would() {
    let [n, m, ..] = names();
    let cases = [
        (over(&n + c(3), 4).floor(), "ceil(n/4)"),
        (over(&n - c(1), 4).floor() + c(1), "ceil(n/4)"),
        (over(&n * c(2) + c(1), 2).floor(), "n"),
        ((&n - &m).floor(), "n - m"),
        (c(1) + (&n - c(1)).positive_part(), "max(1, n)"),
        (n.positive_part() + c(1), "max(0, n) + 1"),
        ((n.positive_part() - c(1)).positive_part(), "max(0, n - 1)"),
        (n.max(&m).max(&(&n + c(2))), "max(n + 2, m)"),
        (n.max(&-&n).positive_part(), "abs(n)"),
        (n.min(&c(8)).positive_part(), "max(0, min(8, n))"),
        (n.positive_part().log2().floor(), "floor(log2(n))"),
        ((n.log2() + c(1)).floor(), "floor(log2(n)) + 1"),
        (
            n.positive_part().min(&m.positive_part()),
            "max(0, min(n, m))",
        ),
        (c(1000).log2().floor(), "9"),
        (c(1024).log2(), "10"),
        (c(9) - &n * c(2), "9 - 2*n"),
        (&n * &m + &n, "n*(m + 1)"),
        (Formula::exponential(2, &(&n + c(1))), "2^(n + 1)"),
        (Formula::exponential(3, &c(4)), "81"),
    ];
    for (formula, expected) in cases {
        assert_eq!(text(&formula), expected);
    }
}

#[test]
fn sums_are_exact_and_factored() {
    let [n, m, i, k] = names();
    assert_eq!(text(&i.sum_over(I, &n).unwrap()), "n*(n - 1)/2");
    let triangle = (&k + c(1)).sum_over(K, &(&i + c(1))).unwrap();
    let tetrahedron = triangle.sum_over(I, &n).unwrap();
    assert_eq!(text(&tetrahedron), "n*(n + 1)*(n + 2)/6");
    let squares = i.pow(2).sum_over(I, &n).unwrap();
    assert_eq!(text(&squares), "n*(n - 1)*(2*n - 1)/6");
    let shifted = i.sum_over(I, &(&n - &m)).unwrap();
    assert_eq!(text(&shifted), "(n - m)*(n - m - 1)/2");
    assert_eq!(i.positive_part().sum_over(I, &n), None);
}

#[test]
fn orders_and_degrees() {
    let [n, m, ..] = names();
    let size = n.positive_part();
    let cases = [
        (n.min(&c(8)).positive_part(), "O(1)", Some(0)),
        (c(8) - &size, "O(1)", Some(0)),
        (c(8) - &n, "O(n)", Some(1)),
        (n.log2(), "O(log n)", Some(1)),
        (&size * m.log2(), "O(n log n)", Some(2)),
        (n.min(&c(8)) * &m, "O(n^2)", Some(2)),
        (Formula::exponential(2, &size), "O(2^n)", None),
        (Formula::exponential(2, &(&n + &m)), "O(4^n)", None),
    ];
    for (formula, order, degree) in cases {
        assert_eq!(
            (formula.order().as_str(), formula.degree()),
            (order, degree)
        );
    }
    assert!(n.log2().is_better_than(&size));
    assert!((&n - c(1)).positive_part().is_better_than(&size));
    assert!(!size.is_better_than(&size));
}

#[test]
fn the_oracle_sees_whole_forms() {
    let [n, _, i, _] = names();
    let left = &n - &i;
    let known = left.as_affine().unwrap();
    let simplified = left.positive_part().simplified(&mut |form| *form == known);
    assert_eq!(simplified, left);
    let bound = left
        .positive_part()
        .upper_bound(&|var| var == N, &mut |form| {
            (*form == known).then(|| n.clone())
        });
    assert_eq!(bound, Some(n.positive_part()));
    assert_eq!(left.upper_bound(&|var| var == N, &mut |_| None), None);
}

type Point = [i64; 4];

fn value(formula: &Formula, point: &Point) -> f64 {
    let of_atom = |atom: &Atom| {
        let mut arguments = atom.arguments().iter().map(|a| value(a, point));
        let mut first = || arguments.next().unwrap();
        match atom {
            Atom::Var(var) => point[var.0 as usize] as f64,
            Atom::Max(_) => arguments.fold(f64::MIN, f64::max),
            Atom::Min(_) => arguments.fold(f64::MAX, f64::min),
            Atom::Abs(_) => first().abs(),
            Atom::Floor(_) => (first() + 1e-9).floor(),
            Atom::Ceil(_) => (first() - 1e-9).ceil(),
            Atom::Log2(_) => first().max(1.0).log2(),
            Atom::Exponential(base, _) => f64::from(*base).powf(first()),
        }
    };
    let terms = formula.terms().map(|(coefficient, factors)| {
        let factors = factors.iter().map(|(a, p)| of_atom(a).powi(*p as i32));
        coefficient.to_f64() * factors.product::<f64>()
    });
    terms.sum()
}

struct Generator(u64);

impl Generator {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        low + (self.0 >> 33) as i64 % (high - low + 1)
    }

    /// A formula, and the value that its unsimplified form has at `point`.
    fn formula(&mut self, depth: u32, point: &Point) -> (Formula, f64) {
        if depth == 0 {
            let pick = self.between(-4, 7);
            return match usize::try_from(pick - 4) {
                Ok(var) => (names()[var].clone(), point[var] as f64),
                Err(_) => (c(pick), pick as f64),
            };
        }
        let (f, x) = self.formula(depth - 1, point);
        let shallower = self.between(0, i64::from(depth) - 1) as u32;
        let (g, y) = self.formula(shallower, point);
        let divisor = self.between(1, 4);
        let part = x / divisor as f64;
        match self.between(0, 12) {
            0 | 1 => (f + g, x + y),
            2 | 3 => (f - g, x - y),
            4 => (f * g, x * y),
            5 => (f.max(&g), x.max(y)),
            6 => (f.min(&g), x.min(y)),
            7 => (f.abs(), x.abs()),
            8 => (over(f, divisor).floor(), (part + 1e-9).floor()),
            9 => (over(f, divisor).ceil(), (part - 1e-9).ceil()),
            10 => (f.log2(), x.max(1.0).log2()),
            11 => (Formula::exponential(2, &f.min(&c(4))), x.min(4.0).exp2()),
            _ => (over(f, divisor), part),
        }
    }
}

fn at_most(a: f64, b: f64) -> bool {
    a <= b + 1e-6 * (1.0 + a.abs())
}

#[test]
fn every_operation_agrees_with_evaluation() {
    let mut random = Generator(1);
    let mut eliminated = 0;
    for round in 0..6000 {
        let point: Point = [(); 4].map(|()| random.between(-5, 5));
        let (formula, expected) = random.formula(1 + round % 4, &point);
        let shown = format!("{} at {point:?}", text(&formula));
        let agrees = |f: &Formula| {
            let found = value(f, &point);
            assert!(
                at_most(found, expected) && at_most(expected, found),
                "{shown}"
            );
        };
        let at_point = |form: &Affine| form.evaluate(|var| point[var.0 as usize].into());
        agrees(&formula);
        agrees(&formula.simplified(&mut |form| !at_point(form).is_negative()));
        agrees(&formula.substitute(&mut |var| (var >= I).then(|| c(point[var.0 as usize]))));
        let factored = formula.clone().plus(&c(100)).factored();
        let factors = factored.factors.iter();
        let product = factors.fold(Formula::constant(factored.scale), |product, (f, power)| {
            product.times(&f.pow(*power))
        });
        agrees(&product.minus(&c(100)));
        assert!(
            !formula.is_nonnegative() || at_most(0.0, expected),
            "{shown}"
        );

        let (low, high) = formula.range(&mut |var| {
            let mut end = |sign: i64| {
                let slack = random.between(0, 3);
                (slack < 3).then(|| (point[var.0 as usize] + sign * slack).into())
            };
            (end(-1), end(1))
        });
        assert!(
            low.is_none_or(|low| at_most(low.to_f64(), expected)),
            "{shown}"
        );
        assert!(
            high.is_none_or(|high| at_most(expected, high.to_f64())),
            "{shown}"
        );

        let bound = formula.upper_bound(&|var| var < I, &mut |form| {
            let slack = random.between(0, 5);
            let moving = &names()[0] - c(point[0]);
            (slack < 5)
                .then(|| Formula::constant(at_point(form)) + c(slack) + moving * c(slack % 2))
        });
        if let Some(bound) = bound {
            eliminated += usize::from(bound != formula);
            assert!(bound.vars().iter().all(|var| *var < I), "{shown}");
            assert!(at_most(expected, value(&bound, &point)), "{shown}");
        }
    }
    assert!(eliminated > 1000, "{eliminated}");
}
