use itertools::{Itertools, iproduct};
use semiring_core::*;
use testkit::{
    Sample, Source, check, named, named_semirings, qubit, residuated, residuated_semirings,
};

/// The sample's weights and two random combinations of them.
fn mixed<S: Semiring>(sample: &Sample<S>, source: &mut Source) -> Vec<S::Elem> {
    let s = &sample.semiring;
    let mut mix = || {
        s.add(
            &s.mul(&source.weight(sample), &source.weight(sample)),
            &source.weight(sample),
        )
    };
    [sample.weights.clone(), vec![mix(), mix()]].concat()
}

fn pairs<A: Semiring, B: Semiring>(a: Sample<A>, b: Sample<B>) -> Sample<Product<A, B>> {
    Sample::new(
        Product(a.semiring, b.semiring),
        iproduct!(a.weights, b.weights).step_by(3),
    )
}

#[test]
fn every_semiring_keeps_the_axioms_and_its_star_unfolds() {
    fn holds<S: Star>(sample: &Sample<S>, source: &mut Source) {
        let weights = mixed(sample, source);
        laws::semiring(&sample.semiring, &weights).unwrap();
        laws::star(&sample.semiring, &weights).unwrap();
    }
    check(8, |source| {
        named_semirings()
            .iter()
            .for_each(|sample| holds(sample, source))
    });
    check(1, |source| {
        holds(&qubit(), source);
        holds(&pairs(named("rational"), named("tropical")), source);
        holds(
            &Sample::new(Dual(Bottleneck), [1, 4].map(Number::from)),
            source,
        );
        holds(&Sample::new(FloatReal, [0.5, -2.0, 4.0]), source);
    });
}

#[test]
fn the_units_of_the_factors_add_up_to_one_and_exclude_each_other() {
    fn holds<S: Semiring>(s: &S, factors: usize) {
        let units = s.factor_units();
        assert_eq!(
            (units.len(), s.sum(units.iter().cloned())),
            (factors, s.one())
        );
        assert!(
            units
                .iter()
                .tuple_combinations()
                .all(|(a, b)| s.is_zero(&s.mul(a, b)))
        );
    }
    holds(&named("tropical").semiring, 1);
    holds(&Product(named("powerset:x,y,z").semiring, Rational), 4);
    holds(
        &LargePowerset::new((0..70).map(|name| name.to_string())).unwrap(),
        70,
    );
}

#[test]
fn c_semirings_are_residuated_with_one_on_top() {
    check(8, |source| {
        for sample in residuated_semirings() {
            laws::residuated(&sample.semiring, &mixed(&sample, source)).unwrap();
        }
    });
    let product = pairs(residuated("tropical"), residuated("lukasiewicz:4"));
    laws::residuated(&product.semiring, &product.weights).unwrap();
    let dual = Dual(Powerset::new(["x", "y"]).unwrap());
    laws::residuated(&dual, &dual.elements().collect_vec()).unwrap();
    assert_eq!(residuated_semirings().len(), 10);
}

#[test]
fn fields_have_negatives_and_inverses() {
    let fields = named_semirings()
        .into_iter()
        .filter_map(|sample| Some(sample.viewed(sample.semiring.field().ok()?)))
        .collect_vec();
    assert_eq!(fields.len(), 2);
    check(8, |source| {
        fields
            .iter()
            .for_each(|field| laws::field(&field.semiring, &mixed(field, source)).unwrap())
    });
}

#[test]
fn the_order_is_the_natural_one() {
    for sample in testkit::ordered_semirings() {
        let s = &sample.semiring;
        for (a, b) in iproduct!(&sample.weights, &sample.weights) {
            assert!(s.le(a, &s.add(a, b)), "{s:?}");
            assert_eq!(s.le(a, b) && s.le(b, a), a == b, "{s:?}");
        }
    }
    assert!(named("integer").semiring.ordered().is_err());
}

#[test]
fn a_star_exists_just_where_the_powers_have_a_sum() {
    let has_star = |name: &str, weight: &str| {
        let s = named(name).semiring;
        s.star(&s.parse(weight).unwrap()).is_some()
    };
    let cases = [
        ("natural", "0", "1"),
        ("integer", "0", "-1"),
        ("rational", "-9/10", "-1"),
        ("complex", "0.7+0.7i", "0.6+0.8i"),
        ("min-plus", "0", "-1/2"),
    ];
    for (name, converges, diverges) in cases {
        assert!(
            has_star(name, converges) && !has_star(name, diverges),
            "{name}"
        );
    }
    assert!(has_star("natural-inf", "2"));
    let Sample {
        semiring: s,
        weights,
        ..
    } = qubit();
    let halving = s
        .from_kraus(
            &["1/2", "1/2", "0", "1/2"]
                .map(|x| x.parse().unwrap())
                .chunks(4)
                .map(<[_]>::to_vec)
                .collect_vec(),
        )
        .unwrap();
    laws::star(&s, std::slice::from_ref(&halving)).unwrap();
    assert!(s.star(&halving).is_some() && s.star(&s.add(&s.one(), &weights[3])).is_none());
}

#[test]
fn the_checker_finds_broken_laws() {
    #[derive(Clone, Debug)]
    struct Broken(fn(i32, i32) -> i32, &'static str);
    impl PartialEq for Broken {
        fn eq(&self, other: &Self) -> bool {
            self.1 == other.1
        }
    }
    impl Semiring for Broken {
        type Elem = i32;
        fn zero(&self) -> i32 {
            0
        }
        fn one(&self) -> i32 {
            1
        }
        fn add(&self, a: &i32, b: &i32) -> i32 {
            a + b
        }
        fn mul(&self, a: &i32, b: &i32) -> i32 {
            self.0(*a, *b)
        }
    }
    impl Idempotent for Broken {}
    impl Commutative for Broken {}
    let broken = [
        Broken(|a, b| a.min(b), "one changes no product"),
        Broken(
            |a, b| if a == 0 && b == 2 { 2 } else { a * b },
            "zero absorbs",
        ),
        Broken(|a, b| if a.min(b) < 2 { a * b } else { a }, "distributes"),
    ];
    for semiring in &broken {
        let message = laws::semiring(semiring, &[0, 1, 2, 3])
            .unwrap_err()
            .to_string();
        assert!(message.contains(semiring.1), "{message}");
    }
    assert!(
        laws::idempotent(&broken[0], &[1]).is_err()
            && laws::commutative(&broken[2], &[2, 3]).is_err()
    );
    let doubling = Homomorphism::new(Natural, Natural, |a| Natural.add(a, a));
    assert!(laws::homomorphism(&doubling, &[Number::ONE]).is_err());
    let not_distributive = Table::new(
        ["0", "1"],
        vec![vec![0, 1], vec![1, 1]],
        vec![vec![1, 0], vec![0, 1]],
    );
    assert!(matches!(not_distributive, Err(Error::Law { .. })));
}

#[test]
fn the_named_homomorphisms_keep_sums_and_products() {
    let mut accepted = 0;
    for sample in named_semirings() {
        let levels = sample
            .weights
            .iter()
            .map(|level| format!("threshold:{}", sample.semiring.format(level)));
        for name in levels.chain(["support", "capped:2"].map(String::from)) {
            if let Ok(h) = sample.semiring.homomorphism(&name) {
                laws::homomorphism(&h, &sample.weights).unwrap();
                accepted += 1;
            }
        }
    }
    // Nine supports, one cap, and the join-primes of the four lattices.
    assert_eq!(accepted, 9 + 1 + (1 + 4 + 4 + 2));
}

#[test]
fn value_sets_are_the_residuals_and_their_meets_and_joins() {
    fn holds<S: Residuated + Finite + Exact>(s: &S, source: &mut Source) {
        let all = s.elements().collect_vec();
        let image = [source.pick(&all), source.pick(&all)];
        let sets = ValueSets::new(s, &image, 100).unwrap();
        let same = |a: &[S::Elem], b: Vec<S::Elem>| {
            a.iter().all_unique()
                && a.iter().all(|x| b.contains(x))
                && b.iter().all(|x| a.contains(x))
        };
        assert!(same(
            sets.residuals(),
            iproduct!(&all, &image)
                .map(|(c, a)| s.implies(c, a))
                .collect()
        ));
        let meets = sets
            .residuals()
            .iter()
            .powerset()
            .map(|some| some.iter().fold(s.one(), |a, b| s.meet(&a, b)));
        assert!(same(sets.meets(), meets.collect()));
        assert!(same(
            sets.lattice(),
            sets.meets()
                .iter()
                .cloned()
                .powerset()
                .map(|some| s.sum(some))
                .collect()
        ));
    }
    check(20, |source| {
        holds(&Capped::new(4), source);
        holds(&Lukasiewicz::new(5).unwrap(), source);
        holds(&Powerset::new(["x", "y", "z"]).unwrap(), source);
    });
    assert_eq!(ValueSets::new(&MinSum, &[Number::ONE], 100), None);
    assert!(
        ValueSets::new(&Tropical, &[99.into()], 101).is_some()
            && ValueSets::new(&Tropical, &[99.into()], 99).is_none()
    );
}

#[test]
fn a_large_powerset_computes_with_sets_of_names() {
    use std::collections::BTreeSet;
    let s = LargePowerset::new((0..200).map(|name| format!("n{name}"))).unwrap();
    check(20, |source| {
        let mut draw = || {
            (0..source.below(6))
                .map(|_| 33 * source.below(7))
                .collect::<BTreeSet<usize>>()
        };
        let (a, b) = (draw(), draw());
        let [x, y] = [&a, &b].map(|set| set.iter().copied().collect::<Subset>());
        assert!(s.add(&x, &y).members().eq(a.union(&b).copied()));
        assert!(s.mul(&x, &y).members().eq(a.intersection(&b).copied()));
        assert!(
            s.implies(&x, &y)
                .members()
                .eq((0..200).filter(|at| !a.contains(at) || b.contains(at)))
        );
        assert_eq!(
            (s.is_join_prime(&x), s.parse(&s.format(&x))),
            (a.len() == 1, Ok(x.clone()))
        );
        let weights = [s.zero(), s.one(), x, y];
        laws::semiring(&s, &weights).unwrap();
        laws::residuated(&s, &weights).unwrap();
    });
    assert!(!s.contains(&Subset::from_iter([200])));
    assert_eq!(s.name().parse::<Dynamic>(), Ok(s.into()));
    assert!(LargePowerset::new((0..=1 << 14).map(|name| name.to_string())).is_err());
}

#[test]
fn searching_the_elements_gives_the_residuals_of_the_formulas() {
    fn holds<S: Residuated + Finite>(s: S) {
        let searched = Enumerated::new(s.clone()).unwrap();
        for (a, b) in s
            .elements()
            .collect_vec()
            .iter()
            .cartesian_product(&s.elements().collect_vec())
        {
            assert_eq!(
                (searched.implies(a, b), searched.meet(a, b)),
                (s.implies(a, b), s.meet(a, b))
            );
            assert_eq!(searched.is_join_prime(a), s.is_join_prime(a));
        }
    }
    holds(Capped::new(4));
    holds(Lukasiewicz::new(5).unwrap());
    holds(Powerset::new(["x", "y", "z"]).unwrap());
}

#[test]
fn a_finite_semiring_with_an_element_above_one_gets_no_residuals() {
    /// None, one or many, where adding takes the greater.
    #[derive(Clone, Debug, PartialEq)]
    struct Many;
    impl Semiring for Many {
        type Elem = u8;
        fn zero(&self) -> u8 {
            0
        }
        fn one(&self) -> u8 {
            1
        }
        fn add(&self, a: &u8, b: &u8) -> u8 {
            *a.max(b)
        }
        fn mul(&self, a: &u8, b: &u8) -> u8 {
            (a * b).min(2)
        }
    }
    impl Finite for Many {
        fn elements(&self) -> Scalars<'_, u8> {
            Box::new(0..=2)
        }
    }
    impl Commutative for Many {}
    impl Idempotent for Many {}
    assert!(
        Enumerated::new(Many)
            .unwrap_err()
            .to_string()
            .contains("2 ⊕ 1 is not 1")
    );
}
