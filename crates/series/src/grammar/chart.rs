//! The product of a grammar and an automaton, after Bar-Hillel. Parsing and quotients both walk it.

use hashbrown::{HashMap, HashSet};
use semiring_core::Semiring;
use smallvec::{SmallVec, smallvec};
use wfa_kernel::{Lists, Meter};

use super::{Grammar, Symbol};
use crate::{Error, Letter};

/// A symbol that derives some word on which the automaton goes from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) symbol: u32,
    pub(super) from: u32,
    pub(super) to: u32,
}

/// What a symbol of the chart stands for.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Given(Symbol),
    /// The rest of a long rule for this nonterminal.
    Tail(usize),
}

/// A rule with at most two symbols.
struct Short<E> {
    head: u32,
    body: SmallVec<[u32; 2]>,
    weight: E,
}

/// Every item. Each derives something, so whatever the start symbol reaches is useful.
pub(super) struct Chart<E> {
    pub(super) origins: Vec<Origin>,
    rules: Vec<Short<E>>,
    by_head: Lists<u32>,
    items: HashSet<Item>,
    /// For a symbol and the state where it starts, the states where it can end.
    ends: HashMap<(u32, u32), Vec<u32>>,
}

impl<E: Clone> Chart<E> {
    /// What one item takes, in the chart and in its users' tables.
    const ITEM_BYTES: usize = 96;

    /// `moves` are the automaton's transitions.
    pub(super) fn new<S: Semiring<Elem = E>>(
        grammar: &Grammar<S>,
        states: u32,
        moves: impl Iterator<Item = (u32, Letter, u32)>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (origins, rules) = shortened(grammar);
        let by_head = Lists::group(origins.len(), rules.iter().map(|rule| rule.head).zip(0..));
        let mut chart = Self {
            origins,
            rules,
            by_head,
            items: HashSet::new(),
            ends: HashMap::new(),
        };
        let first_letter = grammar.nonterminals.len() as u32;
        let read = moves.map(|(from, letter, to)| Item {
            symbol: first_letter + letter.index() as u32,
            from,
            to,
        });
        let empty = chart.rules.iter().filter(|rule| rule.body.is_empty());
        let empty = empty.flat_map(|rule| {
            (0..states).map(|state| Item {
                symbol: rule.head,
                from: state,
                to: state,
            })
        });
        let seeds = read.chain(empty).collect();
        chart.close(seeds, meter)?;
        Ok(chart)
    }

    fn close(&mut self, mut agenda: Vec<Item>, meter: &mut Meter) -> Result<(), Error> {
        let Self {
            origins,
            rules,
            items,
            ends,
            ..
        } = self;
        let uses = rules.iter().zip(0_u32..).flat_map(|(rule, at)| {
            rule.body
                .iter()
                .enumerate()
                .map(move |(place, &symbol)| (symbol, (at, place)))
        });
        let uses = Lists::group(origins.len(), uses);
        let mut starts: HashMap<(u32, u32), Vec<u32>> = HashMap::new();
        agenda.retain(|&item| items.insert(item));
        while let Some(Item { symbol, from, to }) = agenda.pop() {
            meter.check(0, items.len() * Self::ITEM_BYTES)?;
            ends.entry((symbol, from)).or_default().push(to);
            starts.entry((symbol, to)).or_default().push(from);
            for &(at, place) in &uses[symbol] {
                let rule = &rules[at as usize];
                let mut found = |from, to| {
                    let item = Item {
                        symbol: rule.head,
                        from,
                        to,
                    };
                    agenda.extend(items.insert(item).then_some(item));
                };
                match (&rule.body[..], place) {
                    (&[_, next], 0) => ends
                        .get(&(next, to))
                        .into_iter()
                        .flatten()
                        .for_each(|&to| found(from, to)),
                    (&[last, _], _) => starts
                        .get(&(last, from))
                        .into_iter()
                        .flatten()
                        .for_each(|&from| found(from, to)),
                    _ => found(from, to),
                }
            }
        }
        Ok(())
    }

    pub(super) fn contains(&self, item: Item) -> bool {
        self.items.contains(&item)
    }

    /// Each way to rewrite `item` into items, with the rule's weight. A letter has none.
    pub(super) fn expansions(&self, item: Item) -> impl Iterator<Item = (&E, SmallVec<[Item; 2]>)> {
        let Item { from, to, .. } = item;
        self.by_head[item.symbol].iter().flat_map(move |&at| {
            let Short { body, weight, .. } = &self.rules[at as usize];
            let (whole, middles) = match body[..] {
                [] => ((from == to).then(SmallVec::new), None),
                [symbol] => (Some(smallvec![Item { symbol, from, to }]), None),
                [first, ..] => (None, self.ends.get(&(first, from))),
            };
            let split = move |&middle: &u32| -> SmallVec<[Item; 2]> {
                smallvec![
                    Item {
                        symbol: body[0],
                        from,
                        to: middle
                    },
                    Item {
                        symbol: body[1],
                        from: middle,
                        to
                    }
                ]
            };
            let all = whole
                .into_iter()
                .chain(middles.into_iter().flatten().map(split));
            all.filter(|parts| parts.last().is_none_or(|&last| self.contains(last)))
                .map(move |parts| (weight, parts))
        })
    }
}

/// Cuts long rules from the left, which keeps the order of the weights in a leftmost derivation.
fn shortened<S: Semiring>(grammar: &Grammar<S>) -> (Vec<Origin>, Vec<Short<S::Elem>>) {
    let count = grammar.nonterminals.len();
    let given = (0..count)
        .map(Symbol::Nonterminal)
        .chain(grammar.alphabet.letters().map(Symbol::Letter));
    let (mut origins, mut rules): (Vec<Origin>, _) =
        (given.map(Origin::Given).collect(), Vec::new());
    let code = |symbol: &Symbol| match *symbol {
        Symbol::Nonterminal(at) => at as u32,
        Symbol::Letter(letter) => count as u32 + letter.index() as u32,
    };
    for rule in &grammar.rules {
        let (mut head, mut weight, mut rest) =
            (rule.head as u32, rule.weight.clone(), &rule.body[..]);
        while rest.len() > 2 {
            let tail = origins.len() as u32;
            origins.push(Origin::Tail(rule.head));
            rules.push(Short {
                head,
                body: smallvec![code(&rest[0]), tail],
                weight,
            });
            (head, weight, rest) = (tail, grammar.semiring.one(), &rest[1..]);
        }
        rules.push(Short {
            head,
            body: rest.iter().map(code).collect(),
            weight,
        });
    }
    (origins, rules)
}
