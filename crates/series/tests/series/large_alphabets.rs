//! Ranges of characters and bits against the same letters listed one by one.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use itertools::Itertools;
use semiring_core::{Natural, Number};
use series::storage::{Classes, Decision, Draft};
use series::{Alphabet, Builder, Wfa};
use testkit::{Source, check};

use crate::limits;

/// Ranges that cross the digits, the surrogates, and the first characters of [`NAMES`].
fn ranges(source: &mut Source) -> Vec<RangeInclusive<char>> {
    let mut range = || {
        let first = source.pick(&[0, 0x30, 0x100, 0xd600]) + source.below(400) as u32;
        let last = first + source.pick(&[0, 3, 255, 256, 700, 3000]);
        Some(char::from_u32(first)?..=char::from_u32(last)?)
    };
    (0..3).filter_map(|_| range()).collect()
}

const NAMES: [&str; 7] = ["10", "007", "if", "ȁb", "", "5", "ą"];

fn alphabet(source: &mut Source) -> (Alphabet, BTreeSet<String>) {
    let ranges = ranges(source);
    let names = NAMES
        .into_iter()
        .filter(|_| source.chance(40))
        .collect_vec();
    let characters = ranges.iter().cloned().flatten().map(String::from);
    let all = characters
        .chain(names.iter().map(|&name| name.to_owned()))
        .collect();
    (Alphabet::with_ranges(names, ranges), all)
}

#[test]
fn ranges_have_their_letters_in_the_order_of_a_list() {
    check(60, |source| {
        let (alphabet, all) = alphabet(source);
        let is_numeral = |name: &str| {
            name.is_empty() || name.parse::<u32>().is_ok_and(|n| n.to_string() == name)
        };
        let expected = all.iter().sorted_by_key(|name| {
            (
                if is_numeral(name) {
                    name.len()
                } else {
                    usize::MAX
                },
                *name,
            )
        });
        let names = alphabet
            .letters()
            .map(|letter| alphabet.name(letter).into_owned());
        assert!(names.eq(expected.cloned()));
        for letter in alphabet.letters() {
            assert_eq!(alphabet.letter(&alphabet.name(letter)), Some(letter));
        }
        for absent in ('\0'..'\u{400}')
            .map(String::from)
            .filter(|name| !all.contains(name))
        {
            assert_eq!(alphabet.letter(&absent), None);
        }
        assert_eq!(alphabet, Alphabet::new(&all));
    });
}

/// An automaton that gives a character the sum of 1, 2 and 4 for the sets that hold it.
fn weigher(alphabet: &Alphabet, sets: &[Vec<RangeInclusive<char>>]) -> Wfa<Natural> {
    let (classes, members) = Classes::by_ranges(alphabet.clone(), sets).unwrap();
    let mut draft = Draft::new(Natural, 2);
    draft.initial(0.into(), 1.into());
    draft.accept(1.into(), 1.into());
    for (set, of_set) in members.iter().enumerate() {
        for &class in of_set {
            draft.arc(0.into(), class, 1.into(), (1 << set).into());
        }
    }
    draft.build_merged(classes)
}

#[test]
fn a_sum_over_different_ranges_adds_the_weights_of_each_letter() {
    check(40, |source| {
        let sides = [(); 2].map(|()| (alphabet(source), [(); 3].map(|()| ranges(source))));
        let [first, second] = sides
            .each_ref()
            .map(|((alphabet, _), sets)| weigher(alphabet, sets));
        let sum = first.sum(&second).unwrap();
        let mut total = 0;
        for letter in sum.alphabet().letters() {
            let name = sum.alphabet().name(letter);
            let mut expected = 0;
            for ((_, all), sets) in sides.iter().filter(|_| name.chars().count() == 1) {
                let holds = |set: &Vec<RangeInclusive<char>>| {
                    all.contains(&*name)
                        && set
                            .iter()
                            .any(|range| name.chars().all(|c| range.contains(&c)))
                };
                expected += sets
                    .iter()
                    .positions(holds)
                    .map(|set| 1 << set)
                    .sum::<i32>();
            }
            assert_eq!(
                sum.weight(&[letter]).unwrap(),
                expected.into(),
                "on {name:?}"
            );
            total += expected;
        }
        // A quotient by every letter counts the letters of each class.
        let any = weigher(sum.alphabet(), &[vec!['\0'..=char::MAX]]);
        assert_eq!(
            sum.left_quotient(&any, &limits())
                .unwrap()
                .eval("")
                .unwrap(),
            total.into()
        );
        let (characters, others) = sum
            .classes()
            .ranges(&sum.classes().ids().collect_vec())
            .unwrap();
        assert_eq!(
            characters.into_iter().flatten().count() + others.len(),
            sum.alphabet().len()
        );
    });
}

#[test]
fn classes_of_bits_have_the_letters_of_their_keys() {
    check(80, |source| {
        let alphabet = Alphabet::bits((0..source.below(6)).map(|n| format!("a{n}"))).unwrap();
        let mask = source.below(32);
        let table = (0..32).map(|_| source.below(4)).collect_vec();
        let key = |letter: series::Letter| table[letter.index() & mask];
        let classes = Classes::by_key(alphabet.clone(), key);
        let keys = alphabet.letters().map(key).unique().collect_vec();
        assert_eq!(classes.len(), keys.len());
        for (class, own) in classes.ids().zip(keys) {
            let expected = alphabet
                .letters()
                .filter(|&letter| key(letter) == own)
                .collect_vec();
            assert_eq!(classes.letters(class).collect_vec(), expected);
            assert_eq!(
                (classes.first(class), classes.size(class)),
                (expected[0], expected.len() as u64)
            );
            assert!(
                expected
                    .iter()
                    .all(|&letter| classes.class_of(letter) == class)
            );
        }
    });
}

/// Gives 1 to each letter over `variables` in which the one at `place` is true.
fn testing(variables: impl Iterator<Item = usize>, place: usize) -> Wfa<Natural> {
    let alphabet = Alphabet::bits(variables.map(|n| format!("a{n}"))).unwrap();
    let (classes, _) = Classes::by_decisions(alphabet, None, |&value| {
        Ok(match value {
            None => Decision::Test {
                variable: place,
                low: Some(false),
                high: Some(true),
            },
            Some(value) => Decision::Leaf(value),
        })
    })
    .unwrap();
    let mut draft = Draft::new(Natural, 2);
    draft.initial(0.into(), 1.into());
    draft.accept(1.into(), 1.into());
    draft.crisp(0.into(), 1.into(), 1.into());
    draft.build(classes)
}

#[test]
fn a_hundred_variables_are_joined_read_and_counted_exactly() {
    let sum = testing(0..60, 0).sum(&testing(40..100, 59)).unwrap();
    let letter = |first: &str, last: &str| format!("{first}{}{last}", "01".repeat(49));
    for (first, last, weight) in [("0", "0", 0), ("1", "0", 1), ("0", "1", 1), ("1", "1", 2)] {
        assert_eq!(sum.eval(&letter(first, last)).unwrap(), weight.into());
    }
    let two_to_the_100: Number = "1267650600228229401496703205376".parse().unwrap();
    assert_eq!(sum.alphabet().size(), two_to_the_100);
    assert_eq!(sum.exact_transition_count(), two_to_the_100);
    let squares = sum
        .left_quotient(&sum, &limits())
        .unwrap()
        .eval("")
        .unwrap();
    // A quarter of the letters weigh 2, and half of them weigh 1.
    assert_eq!(squares, "1901475900342344102245054808064".parse().unwrap());

    let word = sum.alphabet().word(&letter("1", "1")).unwrap();
    assert_eq!(sum.alphabet().spell(&word), letter("1", "1"));
    assert!(testing(0..60, 0).weight(&word).is_err());
    let mut builder = Builder::new(Natural, sum.alphabet().clone());
    builder.add_initial(0, 1).unwrap().add_final(1, 1).unwrap();
    builder.add_transition(0, word[0], 1, 5).unwrap();
    let product = builder.build().left_quotient(&sum, &limits()).unwrap();
    assert_eq!(product.eval("").unwrap(), 10.into());
}
