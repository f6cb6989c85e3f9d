use semiring_core::{Ordered, Semiring};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, assert_weights, for_all, named_semirings,
    ordered_semirings, qubit, words,
};
use wfa::{future, past, trans};

#[test]
fn paths_split_at_every_letter() {
    fn property<S: Semiring>(sample: &Sample<S>, source: &mut Source) {
        let (s, a) = (&sample.semiring, source.wfa(sample, 3));
        let (u, p) = (source.word(2), source.pick(&a.states().collect::<Vec<_>>()));
        let through = |q, v: &[_]| {
            s.mul(
                &past(&a, q).unwrap().weight(&u).unwrap(),
                &future(&a, q).unwrap().weight(v).unwrap(),
            )
        };
        for v in words(a.alphabet(), 2) {
            assert_eq!(
                a.weight(&[&u[..], &v].concat()).unwrap(),
                s.sum(a.states().map(|q| through(q, &v)))
            );
        }
        for q in a.states() {
            assert_weights(&trans(&a, p, q).unwrap(), 1, |word| match word {
                [letter] => a.transition_weight(p, *letter, q).clone(),
                _ => {
                    if p == q {
                        s.one()
                    } else {
                        s.zero()
                    }
                }
            });
        }
        let ends = a.states().map(|q| {
            trans(&a, p, q)
                .unwrap()
                .scale_right(a.final_weight(q))
                .unwrap()
        });
        assert_same_weights(
            &ends.reduce(|x, y| x.sum(&y).unwrap()).unwrap(),
            &future(&a, p).unwrap(),
            Scaled(3),
        );
        assert!(past(&a, a.state_count() as u32).is_err());
    }
    named_semirings()
        .iter()
        .for_each(|sample| for_all(8, |source| property(sample, source)));
    for_all(3, |source| property(&qubit(), source));
}

#[test]
fn past_times_future_is_at_most_the_series() {
    for sample in ordered_semirings() {
        let s = &sample.semiring;
        for_all(8, |source| {
            let a = source.wfa(&sample, 3);
            for q in a.states() {
                let product = past(&a, q)
                    .unwrap()
                    .product(&future(&a, q).unwrap())
                    .unwrap();
                // A path is counted at each of its visits to q, which matters unless the sum is
                // idempotent.
                let bound = |w: &[_]| s.sum(std::iter::repeat_n(a.weight(w).unwrap(), w.len() + 1));
                assert!(
                    words(a.alphabet(), Scaled(3))
                        .iter()
                        .all(|w| s.le(&product.weight(w).unwrap(), &bound(w)))
                );
            }
        });
    }
}

#[test]
fn past_times_future_can_exceed_a_series_of_counts() {
    let a =
        wfa::Wfa::from_transitions(semiring_core::Natural, [(0, 1)], [(0, "a", 0, 1)], [(0, 1)])
            .unwrap();
    let product = past(&a, 0)
        .unwrap()
        .product(&future(&a, 0).unwrap())
        .unwrap();
    assert_eq!(
        (product.eval("a"), a.eval("a")),
        (Ok(2.into()), Ok(1.into()))
    );
}
