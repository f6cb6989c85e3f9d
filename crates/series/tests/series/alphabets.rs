use itertools::Itertools;
use semiring_core::{Boolean, Natural};
use series::{Alphabet, Builder, Error, Limits, Wfa};

fn names(alphabet: &Alphabet) -> String {
    alphabet
        .letters()
        .map(|letter| alphabet.name(letter))
        .join(" ")
}

#[test]
fn the_order_depends_only_on_the_names() {
    let alphabet = Alphabet::new(["b", "10", "007", "9", "é", "0", "b", "B"]);
    assert_eq!(names(&alphabet), "0 9 10 007 B b é");
    assert!(
        alphabet
            .letters()
            .all(|letter| alphabet.letter(&alphabet.name(letter)) == Some(letter))
    );
    assert!(!alphabet.is_empty() && Alphabet::new([""; 0]).is_empty());
}

#[test]
fn words_are_characters_or_names_between_spaces() {
    let (characters, spaced, named) = (
        Alphabet::new(["a", "é"]),
        Alphabet::new(["a", " "]),
        Alphabet::new(["a", "bb"]),
    );
    assert_eq!(characters.spell(&characters.word("aé a").unwrap()), "aéa");
    assert_eq!(spaced.word("a a").unwrap().len(), 3);
    assert_eq!(named.spell(&named.word(" bb  a").unwrap()), "bb a");
    assert_eq!(named.word("abb"), Err(Error::UnknownLetter("abb".into())));
}

#[test]
fn a_letter_of_a_larger_alphabet_is_an_error() {
    let foreign = Alphabet::new(["a", "b"]).letter("b").unwrap();
    let a = Wfa::from_words(Boolean, [("a", true)]).unwrap();
    assert_eq!(a.weight(&[foreign]), Err(Error::UnknownLetter("#1".into())));
    assert!(!a.transition_weight(0, foreign, 1));
    assert!(
        Builder::new(Boolean, a.alphabet().clone())
            .add_transition(0, foreign, 0, true)
            .is_err()
    );
}

#[test]
fn a_new_bit_variable_is_ignored() {
    let bits = Alphabet::bits(["a10", "a2"]).unwrap();
    assert_eq!(
        (names(&bits).as_str(), bits.letter("1"), bits.letter("100")),
        ("00 01 10 11", None, None)
    );
    let mut builder = Builder::new(Natural, bits.clone());
    builder.add_initial(0, 1).unwrap().add_final(1, 1).unwrap();
    builder
        .add_transition(0, bits.letter("10").unwrap(), 1, 7)
        .unwrap();
    let wider = builder
        .build()
        .widen(&Alphabet::bits(["a3"]).unwrap())
        .unwrap();
    assert_eq!(wider.alphabet().variables().unwrap(), ["a2", "a3", "a10"]);
    assert_eq!(
        wider
            .transitions()
            .map(|t| wider.alphabet().name(t.letter))
            .join(" "),
        "100 110"
    );
    assert!(Alphabet::bits((0..24).map(|n| n.to_string())).is_ok());
    assert!(Alphabet::bits((0..65_001).map(|n| n.to_string())).is_err());
}

#[test]
fn letters_share_a_class_just_if_they_behave_alike() {
    let transitions = [
        (0, "a", 1, 2),
        (0, "b", 1, 3),
        (0, "c", 1, 2),
        (1, "d", 0, 2),
        (0, "e", 1, 1),
        (0, "e", 1, 2),
    ];
    let a = Wfa::from_transitions(Natural, [(0, 1)], transitions, [(1, 1)]).unwrap();
    let a = a.widen(&Alphabet::new(["x", "y"])).unwrap();
    assert_eq!(
        a.letter_classes()
            .map(|class| a.alphabet().spell(&class.collect_vec()))
            .join(" "),
        "ac be d xy"
    );
    assert_eq!((a.transition_count(), a.transitions().count()), (5, 5));
}

#[test]
fn an_alphabet_contains_a_letter_just_if_it_has_the_same_name_in_the_same_place() {
    let named = [
        &["b"][..],
        &["a", "b"],
        &["b", "c"],
        &["0", "1"],
        &["00", "01", "10", "11"],
        &["0", "ab"],
    ];
    let bits = [&[][..], &["x"], &["x", "y"]]
        .map(|variables| Alphabet::bits(variables.iter().copied()).unwrap());
    let alphabets: Vec<Alphabet> = named
        .iter()
        .map(|names| Alphabet::new(names.iter().copied()))
        .chain(bits)
        .collect();
    for (from, to) in itertools::iproduct!(&alphabets, &alphabets) {
        for letter in from.letters() {
            let same = to
                .letter(&from.name(letter))
                .is_some_and(|other| other.index() == letter.index());
            assert_eq!(
                to.contains(letter),
                same,
                "{letter:?} of {from:?} in {to:?}"
            );
        }
    }
}

#[test]
fn a_stale_letter_is_never_taken_for_another() {
    let only_b = Wfa::from_words(Natural, [("b", 5)]).unwrap();
    let sum = only_b
        .sum(&Wfa::from_words(Natural, [("a", 7)]).unwrap())
        .unwrap();
    let word = only_b.alphabet().word("b").unwrap();
    let limits = Limits::default();
    let is_refused = |error| matches!(error, Some(Error::ForeignLetter { in_its_place, .. }) if in_its_place == "a");
    assert!(is_refused(sum.weight(&word).err()));
    assert!(is_refused(sum.left_quotient(&word, &limits).err()));
    assert!(is_refused(
        Builder::new(Natural, sum.alphabet().clone())
            .add_transition(0, word[0], 0, 1)
            .err()
    ));
    assert_eq!(sum.determinize(&limits).unwrap().run(&word), None);
    assert_eq!(sum.to_polynomial(&limits).unwrap().weight(&word), 0.into());
    let by_a = sum
        .transitions()
        .find(|transition| transition.letter.index() == 0)
        .unwrap();
    assert_eq!(
        *sum.transition_weight(by_a.source, word[0], by_a.target),
        0.into()
    );
    assert_eq!(sum.alphabet().spell(&word), "#0");
}
