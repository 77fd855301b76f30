use dashu_ratio::RBig;
use fastrand::Rng;
use looprank_linear::Rational;

/// A fraction whose parts lie near the edges of the in-place representation.
fn edgy(rng: &mut Rng) -> RBig {
    let mut part = || {
        let exponent = [0, 1, 5, 31, 63, 64, 65, 126, 127, 128, 200][rng.usize(..11)];
        RBig::from(2).pow(exponent) + RBig::from(rng.i32(0..=2))
            - RBig::from(i32::from(exponent > 0))
    };
    let (numerator, denominator) = (part(), part());
    let size = if rng.bool() {
        numerator
    } else {
        numerator / denominator
    };
    size * RBig::from(rng.i32(-2..=2))
}

fn exact(big: &RBig) -> Rational {
    big.to_string().parse().unwrap()
}

#[test]
fn arithmetic_agrees_with_bignums() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let (a, b) = (edgy(&mut rng), edgy(&mut rng));
        let (x, y) = (exact(&a), exact(&b));
        assert_eq!(x.to_string(), a.to_string());
        assert_eq!(&x + &y, exact(&(&a + &b)));
        assert_eq!(&x - &y, exact(&(&a - &b)));
        assert_eq!(&x * &y, exact(&(&a * &b)));
        assert_eq!(x.cmp(&y), a.cmp(&b));
        assert_eq!(x.floor(), exact(&a.floor().into()));
        assert_eq!(x.ceil(), exact(&a.ceil().into()));
        assert_eq!(x.numerator() / x.denominator(), x);
        if !y.is_zero() {
            assert_eq!(&x / &y, exact(&(&a / &b)));
            let divisor = x.gcd(&y);
            let (p, q) = (&x / &divisor, &y / &divisor);
            assert!(
                divisor.is_positive() && p.is_integer() && q.is_integer() && p.gcd(&q).is_one()
            );
        }
    }
}

#[test]
fn conversions_hold_at_the_edges() {
    for value in [i128::MIN, i128::MIN + 1, -1, i128::MAX] {
        assert_eq!(Rational::from(value).to_i128(), Some(value));
    }
    assert_eq!((-Rational::from(i128::MIN)).to_i128(), None);
    assert_eq!(Rational::new(1, 2).to_i128(), None);
    assert_eq!(
        Rational::from(2).pow(128) - Rational::ONE,
        Rational::from(u128::MAX)
    );
    assert_eq!(Rational::new(-2, 3).pow(3), Rational::new(-8, 27));
    assert_eq!(Rational::from(-7) % Rational::from(3), Rational::from(2));
    assert_eq!(size_of::<Rational>(), 24);
}

#[test]
fn only_plain_fractions_parse() {
    assert_eq!("-6/4".parse(), Ok(Rational::new(-3, 2)));
    for text in [
        "", "-", "1/0", "1/-2", "+1", "1_0", "0x10", "1.5", "1/2/3", " 1",
    ] {
        assert!(text.parse::<Rational>().is_err(), "{text:?}");
    }
}
