use itertools::Itertools;
use semiring_core::{Boolean, Natural, Semiring, Star};
use series::{Alphabet, Error, Expression, Letter, Limits, Wfa};
use testkit::{
    Sample, Scaled, Source, assert_same_weights, assert_weights, check, for_all, named_semirings,
    qubit,
};

use crate::limits;

/// An expression that no constructor has simplified.
enum Tree<E> {
    Weight(E),
    Letters(Vec<Letter>),
    Sum(Box<Self>, Box<Self>),
    Product(Box<Self>, Box<Self>),
    Star(Box<Self>),
    Repeat(Box<Self>, u32, u32),
}

fn two_letters() -> Alphabet {
    Alphabet::new(["a", "b"])
}

fn tree<S: Semiring>(sample: &Sample<S>, source: &mut Source, depth: usize) -> Tree<S::Elem> {
    let kind = source.below(if depth == 0 { 3 } else { 9 });
    let (least, more) = (source.below(2) as u32, source.below(2) as u32);
    let mut part = || Box::new(tree(sample, source, depth.saturating_sub(1)));
    match kind {
        0 => Tree::Weight(source.weight(sample)),
        1 | 2 => Tree::Letters(
            two_letters()
                .letters()
                .filter(|_| source.chance(65))
                .collect(),
        ),
        3 | 4 => Tree::Sum(part(), part()),
        5 | 6 => Tree::Product(part(), part()),
        7 => Tree::Star(part()),
        _ => Tree::Repeat(part(), least, least + more + 1),
    }
}

fn build<S: Semiring>(tree: &Tree<S::Elem>, one: &Expression<S>) -> Expression<S> {
    match tree {
        Tree::Weight(weight) => one.scaled(weight.clone()),
        Tree::Letters(letters) => one.letters(letters.clone()),
        Tree::Sum(a, b) => Expression::sum([build(a, one), build(b, one)]),
        Tree::Product(a, b) => Expression::product([build(a, one), build(b, one)]),
        Tree::Star(a) => build(a, one).star(),
        Tree::Repeat(a, least, most) => build(a, one).repeat(*least..=*most),
    }
    .unwrap()
}

/// The weight by the definition of each operation, or `None` if a star diverges.
fn weigh<S: Star>(s: &S, tree: &Tree<S::Elem>, word: &[Letter]) -> Option<S::Elem> {
    let indicator = |holds: bool| if holds { s.one() } else { s.zero() };
    match tree {
        Tree::Weight(weight) => Some(s.mul(weight, &indicator(word.is_empty()))),
        Tree::Letters(letters) => Some(indicator(word.len() == 1 && letters.contains(&word[0]))),
        Tree::Sum(a, b) => Some(s.add(&weigh(s, a, word)?, &weigh(s, b, word)?)),
        Tree::Product(a, b) => splits(s, a, 0, word, |rest| weigh(s, b, rest)),
        Tree::Star(a) => {
            let longer = splits(s, a, 1, word, |rest| weigh(s, tree, rest))?;
            Some(s.mul(
                &s.star(&weigh(s, a, &[])?)?,
                &s.add(&indicator(word.is_empty()), &longer),
            ))
        }
        Tree::Repeat(a, least, most) => Some(
            s.sum(
                (*least..=*most)
                    .map(|n| power(s, a, n, word))
                    .collect::<Option<Vec<_>>>()?,
            ),
        ),
    }
}

fn power<S: Star>(s: &S, tree: &Tree<S::Elem>, exponent: u32, word: &[Letter]) -> Option<S::Elem> {
    match exponent {
        0 => weigh(s, &Tree::Weight(s.one()), word),
        _ => splits(s, tree, 0, word, |rest| power(s, tree, exponent - 1, rest)),
    }
}

/// The sum over the ways to give `first` at least `least` letters, and `second` the rest.
fn splits<S: Star>(
    s: &S,
    first: &Tree<S::Elem>,
    least: usize,
    word: &[Letter],
    second: impl Fn(&[Letter]) -> Option<S::Elem>,
) -> Option<S::Elem> {
    let term = |sum, cut| {
        Some(s.add(
            &sum,
            &s.mul(&weigh(s, first, &word[..cut])?, &second(&word[cut..])?),
        ))
    };
    (least..=word.len()).try_fold(s.zero(), term)
}

#[test]
fn an_expression_has_the_weights_of_its_definition() {
    fn over<S: Star>(sample: &Sample<S>, cases: u64) {
        let s = &sample.semiring;
        let mut checked = 0;
        check(cases, |source| {
            let tree = tree(sample, source, 3);
            let automaton =
                build(&tree, &Expression::one(s.clone(), two_letters())).to_wfa(&limits());
            if weigh(s, &tree, &[]).is_some() {
                assert_weights(&automaton.unwrap(), 3, |word| {
                    weigh(s, &tree, word).unwrap()
                });
                checked += 1;
            } else {
                // A factor zero may have removed the star that diverges.
                assert!(matches!(automaton, Ok(_) | Err(Error::Diverges)));
            }
        });
        assert!(checked >= cases / 2, "only {checked} cases over {s:?}");
    }
    for sample in named_semirings() {
        over(&sample, 40);
    }
    over(&qubit(), 10);
}

#[test]
fn an_automaton_comes_back_from_its_expression() {
    fn property<S: Star>(sample: &Sample<S>, source: &mut Source) {
        let automaton = source.wfa(sample, 4);
        let expression = automaton.to_expression(&limits()).unwrap();
        assert_same_weights(
            &expression.to_wfa(&limits()).unwrap(),
            &automaton,
            Scaled(4),
        );
    }
    over_all_semirings!(24, property);
}

#[test]
fn shuffle_and_infiltration_sum_over_interleavings() {
    for sample in named_semirings() {
        let sample = sample.viewed(sample.semiring.commutative().unwrap());
        for_all(6, |source| {
            let (s, a, b) = (
                &sample.semiring,
                source.wfa(&sample, 3),
                source.wfa(&sample, 3),
            );
            // Each letter goes to the first word (1), the second (2) or both (3).
            for (last, product) in [
                (2, a.shuffle(&b, &limits())),
                (3, a.infiltration(&b, &limits())),
            ] {
                assert_weights(&product.unwrap(), Scaled(3), |word| {
                    s.sum(
                        word.iter()
                            .map(|_| 1..=last)
                            .multi_cartesian_product()
                            .map(|owners| {
                                let part = |bit| {
                                    word.iter()
                                        .zip(&owners)
                                        .filter(|x| x.1 & bit != 0)
                                        .map(|x| *x.0)
                                        .collect_vec()
                                };
                                s.mul(&a.weight(&part(1)).unwrap(), &b.weight(&part(2)).unwrap())
                            }),
                    )
                });
            }
        });
    }
}

#[test]
fn the_deepest_expression_fits_on_the_stack_and_a_deeper_one_is_refused() {
    let a = Expression::one(Boolean, two_letters())
        .letters(two_letters().letters())
        .unwrap();
    let deepest =
        (0..Expression::<Boolean>::MAX_DEPTH).fold(a, |inner, _| inner.repeat(0..=1).unwrap());
    assert!(deepest.to_wfa(&limits()).unwrap().eval("b").unwrap());
    assert!(matches!(deepest.star(), Err(Error::Invalid(_))));
}

#[test]
fn sizes_are_limited_both_ways() {
    let one = Expression::one(Natural, two_letters());
    let huge = one
        .repeat(0..=u32::MAX)
        .unwrap()
        .repeat(0..=u32::MAX)
        .unwrap();
    assert!(matches!(
        huge.to_wfa(&Limits::default()),
        Err(Error::Limit { .. })
    ));
    let names = (0..144).map(|at| at.to_string()).collect_vec();
    let complete = (0..144).map(|at| (at / 12, names[at as usize].as_str(), at % 12, true));
    let complete = Wfa::from_transitions(Boolean, [(0, true)], complete, [(0, true)]).unwrap();
    assert!(matches!(
        complete.to_expression(&limits()),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn operands_must_share_their_semiring_and_alphabet() {
    let one =
        |cap, letter| Expression::one(semiring_core::Capped::new(cap), Alphabet::new([letter]));
    assert_eq!(
        Expression::sum([one(1, "a"), one(2, "a")]).err(),
        Some(Error::SemiringMismatch)
    );
    assert!(matches!(
        Expression::sum([one(1, "a"), one(1, "b")]),
        Err(Error::Invalid(_))
    ));
}
