use dashu_ratio::RBig;
use semiring_core::*;
use testkit::{Source, check};

/// A fraction whose parts lie near the limits of the small representation, in both types.
fn fraction(source: &mut Source) -> (Number, RBig) {
    let edges = [1, 6, 10, 1 << 31, 1 << 32, 1 << 63, 1 << 64];
    let mut part = || source.pick::<i128>(&edges) + source.below(3) as i128 - 1;
    let (numerator, denominator) = (part(), part().max(1));
    let text = format!(
        "{}/{denominator}",
        if source.any() { numerator } else { -numerator }
    );
    (text.parse().unwrap(), text.parse().unwrap())
}

#[test]
fn arithmetic_agrees_with_big_rationals_across_the_small_limits() {
    check(3000, |source| {
        let ((a, x), (b, y)) = (fraction(source), fraction(source));
        let number = |big: RBig| big.to_string().parse::<Number>().unwrap();
        assert_eq!(Rational.add(&a, &b), number(&x + &y));
        assert_eq!(Rational.mul(&a, &b), number(&x * &y));
        assert_eq!(Rational.neg(&a), number(-&x));
        assert_eq!(
            Rational.divide(&a, &b),
            (!y.is_zero()).then(|| number(&x / &y))
        );
        assert_eq!(
            (a.cmp(&b), a.is_integer(), a.to_f64()),
            (x.cmp(&y), x.is_int(), x.to_f64().value())
        );
        assert_eq!(
            a.to_i64(),
            x.is_int().then(|| x.numerator().try_into().ok()).flatten()
        );
        assert_eq!(a.to_string().parse::<Number>().unwrap(), a);
        assert!(a < Number::INFINITY && !MinPlus.mul(&a, &Number::INFINITY).is_finite());
    });
}

#[test]
fn only_large_numbers_hold_heap_memory() {
    let large: Number = "1e900".parse().unwrap();
    assert_eq!(Rational.heap_bytes(&Number::from(i64::MAX)), 0);
    assert!((370..500).contains(&Rational.heap_bytes(&large)));
    assert_eq!(Number::from(u64::MAX).to_string(), u64::MAX.to_string());
}

#[test]
fn the_bound_on_a_complex_absolute_value_is_close_from_above() {
    check(50, |source| {
        let [re, im] = [(); 2].map(|()| Number::fraction(source.below(21) as i64 - 10, 7).unwrap());
        let exact = re.to_f64().hypot(im.to_f64());
        let bound = Complex
            .absolute(&Gaussian::new(re, im).unwrap())
            .re()
            .to_f64();
        assert!(
            (exact - 1e-15..exact + 1e-9).contains(&bound),
            "{bound} for {exact}"
        );
    });
}

#[test]
fn super_operators_act_by_their_kraus_operators() {
    let s = SuperOperators::new(2).unwrap();
    let matrix = |entries: [&str; 4]| {
        entries
            .map(|entry| entry.parse::<Gaussian>().unwrap())
            .to_vec()
    };
    let (phase, shear) = (
        s.from_kraus(&[matrix(["1", "0", "0", "i"])]).unwrap(),
        s.from_kraus(&[matrix(["1", "2", "0", "1"])]).unwrap(),
    );
    let rho = matrix(["1", "1", "1", "3"]);
    assert_eq!(phase.apply(&rho), matrix(["1", "-i", "i", "3"]));
    assert_eq!(shear.apply(&rho), matrix(["17", "7", "7", "3"]));
    assert_eq!(
        s.mul(&phase, &shear).apply(&rho),
        phase.apply(&shear.apply(&rho))
    );
    assert!(s.from_kraus(&[vec![]]).is_err() && SuperOperators::new(0).is_err());
}

/// Eighths add and multiply without rounding.
#[test]
fn floats_agree_with_exact_arithmetic() {
    let float = |z: Gaussian| (z.re().to_f64(), z.im().to_f64());
    assert_eq!(
        [FloatComplex.zero(), FloatComplex.one()],
        [Complex.zero(), Complex.one()].map(float)
    );
    check(100, |source| {
        let mut eighths = || Number::fraction(source.below(21) as i64 - 10, 8).unwrap();
        let [a, b] = [(); 2].map(|()| Gaussian::new(eighths(), eighths()).unwrap());
        let (x, y) = (float(a.clone()), float(b.clone()));
        assert_eq!(
            [FloatComplex.add(&x, &y), FloatComplex.mul(&x, &y)],
            [Complex.add(&a, &b), Complex.mul(&a, &b)].map(float)
        );
        assert_eq!(FloatComplex.star(&x), Complex.star(&a).map(float));
        assert_eq!(
            FloatReal.star(&x.0),
            Rational.star(a.re()).map(|star| star.to_f64())
        );
        assert!((FloatComplex.absolute(&x).0 - float(Complex.absolute(&a)).0).abs() < 1e-9);
        assert_eq!(FloatReal.absolute(&x.0), Rational.absolute(a.re()).to_f64());
    });
    assert!(
        FloatComplex.contains(&(1.0, 2.0))
            && !FloatComplex.contains(&(1.0, f64::NAN))
            && !FloatReal.contains(&f64::INFINITY)
    );
}

#[test]
fn a_pair_is_a_weight_only_if_both_parts_are() {
    let contains = |a: i32, b: i32| Product(Natural, Tropical).contains(&(a.into(), b.into()));
    assert!(contains(1, 1) && !contains(-1, 1) && !contains(1, -1));
    assert!(Dual(Godel).contains(&Number::ONE) && !Dual(Godel).contains(&2.into()));
}
