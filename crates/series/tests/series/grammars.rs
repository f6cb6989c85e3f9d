use std::collections::HashMap;

use itertools::{Itertools, iproduct};
use semiring_core::{MinPlus, Natural, NaturalInf, Number, Rational, Semiring, Star};
use series::{Alphabet, Error, Grammar, Letter, Symbol, Wfa};
use testkit::{Sample, Source, check, words};

use crate::limits;

const NONTERMINALS: usize = 3;

/// Unless `cyclic`, a rule with no letter has only later nonterminals, so each word has few
/// derivations.
fn grammar<S: Semiring>(sample: &Sample<S>, source: &mut Source, cyclic: bool) -> Grammar<S> {
    let alphabet = Alphabet::new(["a", "b"]);
    let symbols = alphabet
        .letters()
        .map(Symbol::Letter)
        .chain((0..NONTERMINALS).map(Symbol::Nonterminal))
        .collect_vec();
    let rules = iproduct!(0..NONTERMINALS, 0..4).map(|(head, length)| {
        let mut body = (0..source.below(length + 2))
            .map(|_| source.pick(&symbols))
            .collect_vec();
        if !cyclic
            && body
                .iter()
                .all(|symbol| matches!(symbol, Symbol::Nonterminal(_)))
        {
            body.retain(|&symbol| symbol > Symbol::Nonterminal(head));
        }
        (head, body, source.pick(&sample.weights[1..]))
    });
    Grammar::new(
        sample.semiring.clone(),
        alphabet,
        ["S", "T", "U"].map(String::from).into(),
        rules.collect_vec(),
    )
    .unwrap()
}

type Table<E> = HashMap<(usize, Vec<Letter>), E>;

fn derive<S: Semiring>(s: &S, body: &[Symbol], word: &[Letter], known: &Table<S::Elem>) -> S::Elem {
    match body.split_first() {
        None if word.is_empty() => s.one(),
        Some((Symbol::Letter(letter), rest)) if word.first() == Some(letter) => {
            derive(s, rest, &word[1..], known)
        }
        Some((&Symbol::Nonterminal(head), rest)) => s.sum((0..=word.len()).filter_map(|cut| {
            let start = known.get(&(head, word[..cut].to_vec()))?;
            Some(s.mul(start, &derive(s, rest, &word[cut..], known)))
        })),
        _ => s.zero(),
    }
}

/// The weight of each short word, by allowing deeper and deeper derivations until nothing changes.
fn by_derivations<S: Semiring>(
    grammar: &Grammar<S>,
    longest: usize,
) -> impl Fn(&[Letter]) -> S::Elem {
    let (s, mut known) = (grammar.semiring(), Table::new());
    for word in words(grammar.alphabet(), longest) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for head in 0..NONTERMINALS {
                let rules = grammar.rules().iter().filter(|rule| rule.head == head);
                let sum = s.sum(
                    rules.map(|rule| s.mul(&rule.weight, &derive(s, &rule.body, &word, &known))),
                );
                changed |= !s.is_zero(&sum)
                    && known.insert((head, word.clone()), sum.clone()) != Some(sum);
            }
        }
    }
    move |word| known.get(&(0, word.to_vec())).cloned().unwrap_or(s.zero())
}

#[track_caller]
fn assert_weights<S: Star>(
    grammar: &Grammar<S>,
    longest: usize,
    expected: impl Fn(&[Letter]) -> S::Elem,
) {
    for word in words(grammar.alphabet(), longest) {
        assert_eq!(
            grammar.weight(&word, &limits()).unwrap(),
            expected(&word),
            "on {word:?} in {grammar:?}"
        );
    }
}

#[test]
fn the_weight_of_a_word_is_the_sum_over_its_derivations() {
    fn property<S: Star>(sample: &Sample<S>, source: &mut Source) {
        let grammar = grammar(sample, source, false);
        assert_weights(&grammar, 3, by_derivations(&grammar, 3));
    }
    over_all_semirings!(check, 8, property);
}

#[test]
fn cycles_of_empty_and_unit_rules_are_summed_over_c_semirings() {
    for sample in testkit::residuated_semirings() {
        check(8, |source| {
            let grammar = grammar(&sample, source, true);
            assert_weights(&grammar, 3, by_derivations(&grammar, 3));
        });
    }
}

/// The right-linear grammar of an automaton, with unit rules for `epsilons`.
fn right_linear<S: Semiring>(
    automaton: &Wfa<S>,
    epsilons: &[(usize, usize, S::Elem)],
) -> Grammar<S> {
    let of = |state: usize| Symbol::Nonterminal(state + 1);
    let mut rules = automaton
        .initial_states()
        .map(|(q, w)| (0, vec![of(q.index())], w.clone()))
        .collect_vec();
    rules.extend(
        automaton
            .final_states()
            .map(|(q, w)| (q.index() + 1, vec![], w.clone())),
    );
    rules.extend(
        epsilons
            .iter()
            .map(|(p, q, w)| (p + 1, vec![of(*q)], w.clone())),
    );
    for t in automaton.transitions() {
        rules.push((
            t.source.index() + 1,
            vec![Symbol::Letter(t.letter), of(t.target.index())],
            t.weight.clone(),
        ));
    }
    let names = (0..=automaton.state_count())
        .map(|at| at.to_string())
        .collect();
    Grammar::new(
        automaton.semiring().clone(),
        automaton.alphabet().clone(),
        names,
        rules,
    )
    .unwrap()
}

#[test]
fn unit_rules_act_as_empty_transitions() {
    use std::sync::atomic::{AtomicUsize, Ordering};
    static CHECKED: AtomicUsize = AtomicUsize::new(0);
    fn property<S: Star>(sample: &Sample<S>, source: &mut Source) {
        let automaton = source.wfa(sample, 3);
        let states = automaton.state_count();
        let epsilons = (0..2)
            .map(|_| {
                (
                    source.below(states),
                    source.below(states),
                    source.weight(sample),
                )
            })
            .collect_vec();
        let transitions = epsilons
            .iter()
            .map(|(p, q, w)| ((*p as u32).into(), (*q as u32).into(), w.clone()));
        match automaton.absorb_epsilons(transitions, &limits()) {
            Err(series::Error::Diverges) => {}
            closed => {
                let closed = closed.unwrap();
                assert_weights(&right_linear(&automaton, &epsilons), 2, |word| {
                    closed.weight(word).unwrap()
                });
                CHECKED.fetch_add(1, Ordering::Relaxed);
            }
        }
    }
    over_all_semirings!(check, 16, property);
    assert!(
        CHECKED.load(Ordering::Relaxed) >= 128,
        "fewer than half of the cases converge"
    );
}

#[test]
fn a_sum_that_diverges_is_an_error_only_for_the_words_that_need_it() {
    let rules = [
        ("S", "a", 1),
        ("S", "T", 1),
        ("T", "T E", 1),
        ("T", "b", 1),
        ("E", "E E", 1),
        ("E", "", 1),
    ];
    let counts = Grammar::from_rules(Natural, rules).unwrap();
    assert_eq!(counts.eval("a", &limits()), Ok(1.into()));
    assert_eq!(counts.eval("b", &limits()), Err(Error::Diverges));
    assert_eq!(
        Grammar::from_rules(NaturalInf, rules)
            .unwrap()
            .eval("b", &limits()),
        Ok(Number::INFINITY)
    );
    let gaining = Grammar::from_rules(MinPlus, [("S", "S", -1), ("S", "a", 0)]).unwrap();
    assert_eq!(gaining.eval("a", &limits()), Err(Error::Diverges));
    // The least root of x = x²/8 + 1 is irrational.
    let branching = Grammar::from_rules(
        Rational,
        [("S", "S S", "1/8".parse().unwrap()), ("S", "", Number::ONE)],
    );
    assert!(matches!(
        branching.unwrap().eval("", &limits()),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn quotients_of_a_grammar_by_a_dwa_match_their_definition() {
    fn property<S: Star>(sample: &Sample<S>, source: &mut Source) {
        let (s, grammar, by) = (
            &sample.semiring,
            grammar(sample, source, false),
            source.polynomial(sample, 2),
        );
        let (whole, trie) = (by_derivations(&grammar, 4), by.to_dwa());
        let (left, right) = (
            grammar.left_quotient(&trie, &limits()),
            grammar.right_quotient(&trie, &limits()),
        );
        assert_weights(&left.unwrap(), 2, |v| {
            s.sum(by.terms().map(|(u, x)| s.mul(x, &whole(&[u, v].concat()))))
        });
        assert_weights(&right.unwrap(), 2, |u| {
            s.sum(by.terms().map(|(v, y)| s.mul(&whole(&[u, v].concat()), y)))
        });
    }
    over_all_semirings!(check, 8, property);
}

#[test]
fn quotients_of_a_grammar_by_a_regular_series_match_those_of_an_automaton() {
    for sample in testkit::named_semirings() {
        let converges = sample.semiring.residuated().is_ok();
        let sample = sample.viewed(sample.semiring.commutative().unwrap());
        check(8, |source| {
            let a = source.wfa(&sample, 3);
            let by = if converges {
                source.wfa(&sample, 3)
            } else {
                source.acyclic(&sample, 3)
            };
            let (grammar, limits) = (right_linear(&a, &[]), limits());
            let left = (
                grammar.left_quotient(&by, &limits).unwrap(),
                a.left_quotient(&by, &limits).unwrap(),
            );
            let right = (
                grammar.right_quotient(&by, &limits).unwrap(),
                a.right_quotient(&by, &limits).unwrap(),
            );
            for (quotient, expected) in [left, right] {
                assert_weights(&quotient, 2, |word| expected.weight(word).unwrap());
                assert_no_useless_nonterminal(&quotient);
            }
        });
    }
}

fn assert_no_useless_nonterminal<S: Semiring>(grammar: &Grammar<S>) {
    let count = grammar.nonterminals().len();
    let (mut derives, mut reached) = (vec![false; count], vec![false; count]);
    reached[0] = true;
    for (_, rule) in iproduct!(0..count, grammar.rules()) {
        let used = rule.body.iter().filter_map(|s| {
            if let Symbol::Nonterminal(at) = s {
                Some(*at)
            } else {
                None
            }
        });
        derives[rule.head] |= used.clone().all(|at| derives[at]);
        used.for_each(|at| reached[at] |= reached[rule.head]);
    }
    assert!(
        (count == 1 && grammar.rules().is_empty())
            || !(derives.contains(&false) || reached.contains(&false))
    );
}

#[test]
fn weights_that_do_not_commute_need_a_dwa_as_the_divisor() {
    let testkit::Sample {
        semiring, weights, ..
    } = testkit::qubit();
    let grammar = Grammar::from_rules(semiring, [("S", "a", weights[2].clone())]).unwrap();
    let one = || weights[1].clone();
    let by = Wfa::from_transitions(
        semiring,
        [(0, one())],
        [(0, "a", 1, weights[3].clone())],
        [(1, one())],
    )
    .unwrap();
    assert!(matches!(
        grammar.left_quotient(&by, &limits()),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn a_finite_semiring_may_need_many_rounds_to_settle() {
    let table = |operation: fn(u8, u8) -> u8| {
        (0..10)
            .map(|a| (0..10).map(|b| operation(a, b).min(9)).collect())
            .collect()
    };
    let up_to_nine = semiring_core::Table::new(
        (0..10).map(|n| n.to_string()),
        table(|a, b| a + b),
        table(|a, b| a * b),
    );
    let trees = Grammar::from_rules(up_to_nine.unwrap(), [("S", "S S", 1), ("S", "", 1)]).unwrap();
    assert_eq!(trees.eval("", &limits()), Ok(9));
}
