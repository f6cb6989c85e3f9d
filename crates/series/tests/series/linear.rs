//! Least representations, shortest words and rank witnesses, against the table of weights of short
//! words.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use itertools::{Itertools, iproduct};
use semiring_core::{Complex, Field, Gaussian, NaturalInf, Number, Semiring};
use series::linear::{
    RankWitness, embedded, fills_in, is_invertible, least_representation, rank_witness,
    shortest_nonzero_word,
};
use series::storage::{Classes, Draft};
use series::{Alphabet, Error, Limit, Limits, Wfa};
use testkit::{Source, check, named, words};
use wfa_kernel::{ClassId, Meter, StateId, WordTree};

const NUMBERS: [&str; 4] = ["natural", "integer", "rational", "complex"];

/// Enough states for a dense automaton to be reduced modulo primes.
const PADDED_STATES: usize = 16;

fn meter() -> Meter {
    Meter::new(&Limits::default(), "the test")
}

fn number(text: impl ToString) -> Gaussian {
    text.to_string().parse().unwrap()
}

/// The automaton of one state that gives `aⁿ` the weight `weightⁿ`.
fn powers(weight: Gaussian) -> Wfa<Complex> {
    Wfa::from_transitions(
        Complex,
        [(0, number(1))],
        [(0, "a", 0, weight)],
        [(0, number(1))],
    )
    .unwrap()
}

/// The first three primes that the searches use. Each is found by putting those before it in a
/// denominator.
fn first_primes() -> Vec<Gaussian> {
    let mut primes = Vec::new();
    let mut weight = Complex.one();
    for _ in 0..3 {
        let automaton = powers(weight.clone());
        let prime = number(
            rank_witness(&automaton, &automaton, &mut meter())
                .unwrap()
                .modulus(),
        );
        assert!(!primes.contains(&prime));
        weight = Complex.divide(&weight, &prime).unwrap();
        primes.push(prime);
    }
    primes
}

/// Weights that vanish modulo the first primes, or have no residue there.
fn unlucky_weights() -> Vec<Gaussian> {
    let primes = first_primes();
    let product = primes
        .iter()
        .fold(Complex.one(), |product, prime| Complex.mul(&product, prime));
    let inverse = Complex.divide(&Complex.one(), &primes[0]).unwrap();
    vec![
        primes[0].clone(),
        primes[0].clone(),
        primes[1].clone(),
        product,
        inverse,
    ]
}

/// Runs `property` on automata of up to four states over each semiring of numbers, some with
/// unlucky weights.
fn over_numbers(cases: u64, mut property: impl FnMut(&Wfa<Complex>, &mut Source)) {
    let unlucky = unlucky_weights();
    for sample in NUMBERS.map(named) {
        check(cases, |source| {
            let percent = source.pick(&[0, 40]);
            let automaton =
                embedded(&source.wfa(&sample, 4))
                    .unwrap()
                    .map_weights(Complex, |weight| {
                        if source.chance(percent) {
                            Complex.mul(weight, &source.pick(&unlucky))
                        } else {
                            weight.clone()
                        }
                    });
            property(&automaton, source);
        });
    }
}

/// An automaton over `a` and `b` as full matrices.
struct Dense {
    initial: Vec<Gaussian>,
    matrices: [Vec<Vec<Gaussian>>; 2],
    finals: Vec<Gaussian>,
}

impl Dense {
    /// `core`, with more states that no word reaches and that have random transitions into all
    /// states.
    fn padded(core: &Wfa<Complex>, source: &mut Source) -> Self {
        let states = 0..PADDED_STATES as u32;
        let matrices = ["a", "b"].map(|name| {
            let letter = core.alphabet().letter(name).unwrap();
            let mut weight = |p: u32, q: u32| {
                let is_padding = p as usize >= core.state_count();
                if is_padding {
                    number(source.below(3))
                } else {
                    core.transition_weight(p, letter, q).clone()
                }
            };
            states
                .clone()
                .map(|p| states.clone().map(|q| weight(p, q)).collect())
                .collect()
        });
        let initial = states
            .clone()
            .map(|q| core.initial_weight(q).clone())
            .collect();
        let is_padding = |q: u32| q as usize >= core.state_count();
        let finals = states.map(|q| {
            if is_padding(q) {
                number(1)
            } else {
                core.final_weight(q).clone()
            }
        });
        Self {
            initial,
            matrices,
            finals: finals.collect(),
        }
    }

    /// Changes the basis, and so keeps the series: `factor` times entry `from` of each vector is
    /// added to `to`.
    fn shear(&mut self, from: usize, to: usize, factor: &Gaussian) {
        let add = |sum: &Gaussian, term: &Gaussian| Complex.add(sum, &Complex.mul(factor, term));
        let subtract = |sum: &Gaussian, term: &Gaussian| add(sum, &Complex.neg(term));
        self.initial[to] = add(&self.initial[to], &self.initial[from]);
        self.finals[from] = subtract(&self.finals[from], &self.finals[to]);
        for matrix in &mut self.matrices {
            for row in matrix.iter_mut() {
                row[to] = add(&row[to], &row[from]);
            }
            matrix[from] = matrix[from]
                .iter()
                .zip(&matrix[to])
                .map(|(a, b)| subtract(a, b))
                .collect();
        }
    }

    fn build(self) -> Wfa<Complex> {
        let mut draft = Draft::new(Complex, PADDED_STATES);
        for p in 0..PADDED_STATES {
            draft.initial(StateId::new(p), self.initial[p].clone());
            draft.accept(StateId::new(p), self.finals[p].clone());
            for (class, q) in iproduct!(0..2, 0..PADDED_STATES) {
                draft.arc(
                    StateId::new(p),
                    ClassId::new(class),
                    StateId::new(q),
                    self.matrices[class][p][q].clone(),
                );
            }
        }
        draft.build(Classes::discrete(Alphabet::new(["a", "b"])))
    }
}

/// A dense automaton with the series of `core`. `factor` enters its change of basis once.
fn disguised(core: &Wfa<Complex>, factor: &Gaussian, source: &mut Source) -> Wfa<Complex> {
    let mut dense = Dense::padded(core, source);
    for from in (0..PADDED_STATES).cycle().take(3 * PADDED_STATES) {
        let to = (from + 1 + source.below(PADDED_STATES - 1)) % PADDED_STATES;
        dense.shear(from, to, &number(source.pick(&[-1, 1])));
    }
    dense.shear(source.below(PADDED_STATES - 1), PADDED_STATES - 1, factor);
    dense.build()
}

/// The rank of a table, by the schoolbook method.
fn rank(mut table: Vec<Vec<Gaussian>>) -> usize {
    let mut rank = 0;
    while let Some(row) = table.pop() {
        let Some(pivot) = row.iter().position(|entry| !Complex.is_zero(entry)) else {
            continue;
        };
        rank += 1;
        for other in &mut table {
            let factor = Complex.neg(&Complex.divide(&other[pivot], &row[pivot]).unwrap());
            for (entry, term) in other.iter_mut().zip(&row) {
                *entry = Complex.add(entry, &Complex.mul(&factor, term));
            }
        }
    }
    rank
}

/// The rank of a series with at most four states, for which words of three letters are enough.
fn rank_of_series(automaton: &Wfa<Complex>) -> usize {
    let words = words(automaton.alphabet(), 3);
    let cell = |u: &[_], v: &[_]| automaton.weight(&[u, v].concat()).unwrap();
    rank(
        words
            .iter()
            .map(|u| words.iter().map(|v| cell(u, v)).collect())
            .collect(),
    )
}

fn assert_is_least(least: &Wfa<Complex>, core: &Wfa<Complex>) {
    assert_eq!(least.state_count(), rank_of_series(core));
    for word in words(core.alphabet(), 5) {
        assert_eq!(least.weight(&word), core.weight(&word));
    }
}

/// The exact rank of a witness's table.
fn rank_of_witness(automaton: &Wfa<Complex>, witness: &RankWitness) -> usize {
    let cell = |row: u32, column: u32| {
        let word = witness
            .prefixes()
            .word(row)
            .into_iter()
            .chain(witness.suffixes().letters_backwards(column));
        automaton.weight(&word.collect_vec()).unwrap()
    };
    rank(
        witness
            .rows()
            .iter()
            .map(|&u| witness.columns().iter().map(|&v| cell(u, v)).collect())
            .collect(),
    )
}

#[test]
fn a_least_representation_has_the_series_and_its_rank() {
    over_numbers(25, |automaton, _| {
        assert_is_least(
            &least_representation(automaton, &mut meter()).unwrap(),
            automaton,
        );
    });
}

#[test]
fn a_dense_change_of_basis_is_undone() {
    let mut factors = unlucky_weights();
    factors.extend(["1", "2/3", "1+2i", "123456789012345678901234567890/7"].map(number));
    let mut filled_in = 0;
    over_numbers(8, |core, source| {
        // The reduction starts from the end, so it must find the needless states on both sides.
        for automaton in [
            disguised(core, &source.pick(&factors), source),
            disguised(&core.reverse(), &source.pick(&factors), source).reverse(),
        ] {
            filled_in += usize::from(fills_in(&automaton.reverse(), &mut meter()).unwrap());
            assert_is_least(
                &least_representation(&automaton, &mut meter()).unwrap(),
                core,
            );
        }
    });
    assert!(filled_in >= 25, "only {filled_in} cases were dense");
}

#[test]
fn the_shortest_word_with_a_weight_agrees_with_brute_force() {
    let mut factors = unlucky_weights();
    factors.extend(["1", "i"].map(number));
    over_numbers(30, |core, source| {
        let words = words(core.alphabet(), 3);
        let shortest = words
            .iter()
            .find(|word| !Complex.is_zero(&core.weight(word).unwrap()));
        for automaton in [
            core.clone(),
            disguised(core, &source.pick(&factors), source),
        ] {
            let found = shortest_nonzero_word(&automaton, &mut meter()).unwrap();
            assert_eq!(found.as_ref().map(Vec::len), shortest.map(Vec::len));
            if let Some(classes) = found {
                let word = classes
                    .iter()
                    .map(|&class| automaton.classes().first(class))
                    .collect_vec();
                assert!(!Complex.is_zero(&core.weight(&word).unwrap()));
            }
        }
    });
}

#[test]
fn a_weight_that_the_first_primes_divide_is_not_overlooked() {
    for hidden in unlucky_weights() {
        // A short word is found by evaluation, and a long one by more primes.
        for (short, long) in [("", "a"), ("a", "ab"), ("abbab", "abbaba")] {
            for weight in [0, 1] {
                let terms = [(short, hidden.clone()), (long, number(weight))];
                let automaton = Wfa::from_words(Complex, terms).unwrap();
                let found = shortest_nonzero_word(&automaton, &mut meter()).unwrap();
                assert_eq!(found.map(|word| word.len()), Some(short.len()));
            }
        }
    }
}

#[test]
fn a_witness_has_the_rank_and_passes_the_check() {
    over_numbers(25, |automaton, _| {
        let least = least_representation(automaton, &mut meter()).unwrap();
        let witness = rank_witness(&least, automaton, &mut meter()).unwrap();
        assert_eq!(witness.rows().len(), least.state_count());
        assert_eq!(rank_of_witness(automaton, &witness), least.state_count());
        assert_eq!(is_invertible(automaton, &witness, &mut meter()), Ok(true));
        assert_eq!(is_invertible(&least, &witness, &mut meter()), Ok(true));
    });
}

#[test]
fn a_witness_spells_letters_and_not_classes() {
    let arcs = [(0, "a", 1, 1), (0, "b", 1, 1), (1, "c", 2, 2)];
    let automaton = Wfa::from_transitions(Complex, [(0, 1)], arcs, [(2, 1)]).unwrap();
    assert_eq!(automaton.classes().len(), 2);
    let witness = rank_witness(&automaton, &automaton, &mut meter()).unwrap();
    let spelled = [witness.prefixes(), witness.suffixes()]
        .map(|tree| automaton.alphabet().spell(&tree.word(2)));
    assert_eq!(spelled, ["ac", "ca"]);
    assert_eq!(is_invertible(&automaton, &witness, &mut meter()), Ok(true));
}

#[test]
fn a_random_table_passes_only_if_it_is_invertible() {
    let mut passed = 0;
    over_numbers(60, |automaton, source| {
        let size = 1 + source.below(3);
        let letters = automaton.alphabet().letters().collect_vec();
        let [(prefixes, rows), (suffixes, columns)] = [(); 2].map(|()| {
            let mut tree = WordTree::default();
            for nodes in 1..5 {
                tree.push(source.below(nodes) as u32, letters[source.below(2)]);
            }
            (
                tree,
                (0..size).map(|_| source.below(5) as u32).collect_vec(),
            )
        });
        // The last is the largest prime of 64 bits, which divides none of these determinants.
        let modulus = source.pick(&[5, 13, u64::MAX - 58]);
        let witness = RankWitness::new(modulus, prefixes, suffixes, rows, columns);
        let expected = rank_of_witness(automaton, &witness) == size;
        let found = is_invertible(automaton, &witness, &mut meter()).unwrap();
        assert!(found == expected || expected && modulus <= 13);
        passed += usize::from(found);
    });
    assert!(passed >= 20, "only {passed} tables passed");
}

#[test]
fn a_malformed_witness_is_refused() {
    let automaton =
        Wfa::from_words(Complex, [("a", number("1/5")), ("ab", number("2+i"))]).unwrap();
    let good = rank_witness(&automaton, &automaton, &mut meter()).unwrap();
    // The last node of the suffixes has a letter that the automaton lacks.
    let mut suffixes = good.suffixes().clone();
    let foreign = Alphabet::new(["a", "b", "c"]).letter("c").unwrap();
    let foreign_node = suffixes.push(WordTree::ROOT, foreign);
    let check = |witness| is_invertible(&automaton, &witness, &mut meter()).unwrap();
    let passes = |modulus, rows: &[u32], columns: &[u32]| {
        let [prefixes, suffixes] = [good.prefixes().clone(), good.suffixes().clone()];
        check(RankWitness::new(
            modulus,
            prefixes,
            suffixes,
            rows.to_vec(),
            columns.to_vec(),
        ))
    };
    let all = [0, 1, 2];
    assert!(passes(13, &all, &all));
    // 5 divides a denominator, 7 has no root of −1, and the large ones are strong pseudoprimes.
    for modulus in [
        0,
        1,
        2,
        5,
        7,
        9,
        65,
        341_550_071_728_321,
        3_825_123_056_546_413_051,
        u64::MAX,
    ] {
        assert!(!passes(modulus, &all, &all), "{modulus}");
    }
    assert!(!passes(13, &[0, 1], &all));
    assert!(!passes(13, &[0, 0, 2], &all));
    assert!(!passes(13, &[3, 1, 2], &all));
    assert!(!passes(13, &all, &[u32::MAX, 1, 2]));
    assert!(!check(RankWitness::new(
        13,
        good.prefixes().clone(),
        suffixes,
        all.to_vec(),
        vec![foreign_node, 1, 2]
    )));
}

#[test]
fn there_is_no_witness_for_needless_states_or_infinite_weights() {
    let twice = Wfa::from_words(Complex, [("a", 1), ("b", 1)]).unwrap();
    assert!(matches!(
        rank_witness(&twice, &twice, &mut meter()),
        Err(Error::Invalid(_))
    ));

    let least = powers(number(2));
    let witness = rank_witness(&least, &least, &mut meter()).unwrap();
    let with_infinity_at = |state: u32| {
        let arcs = [
            (0, "a", 0, Number::from(2)),
            (state, "a", state, Number::INFINITY),
        ];
        Wfa::from_transitions(NaturalInf, [(0, Number::ONE)], arcs, [(0, Number::ONE)]).unwrap()
    };
    assert!(matches!(
        rank_witness(&least, &with_infinity_at(0), &mut meter()),
        Err(Error::Invalid(_))
    ));
    assert_eq!(
        is_invertible(&with_infinity_at(0), &witness, &mut meter()),
        Ok(false)
    );
    assert_eq!(
        is_invertible(&with_infinity_at(1), &witness, &mut meter()),
        Ok(true)
    );
}

#[test]
fn limits_hold() {
    let core = Wfa::from_words(Complex, [("aab", 2), ("b", 3)]).unwrap();
    let least = least_representation(&core, &mut meter()).unwrap();
    let automaton = disguised(&least, &number(1), &mut Source::new(0));
    let witness = rank_witness(&least, &automaton, &mut meter()).unwrap();
    let cases = [
        (Limits::default().with_states(1), Limit::States(1)),
        (Limits::default().with_memory(100), Limit::Memory(100)),
        (
            Limits::default().with_cancel(Arc::new(AtomicBool::new(true))),
            Limit::Cancelled,
        ),
    ];
    for (limits, limit) in cases {
        let meter = &mut Meter::new(&limits, "the test");
        let stopped = Some(meter.stopped(limit).into());
        assert_eq!(least_representation(&automaton, meter).err(), stopped);
        assert_eq!(shortest_nonzero_word(&automaton, meter).err(), stopped);
        assert_eq!(rank_witness(&least, &automaton, meter).err(), stopped);
        assert_eq!(is_invertible(&automaton, &witness, meter).err(), stopped);
    }
}
