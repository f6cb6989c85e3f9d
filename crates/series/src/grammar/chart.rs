//! The product of a grammar and an automaton, after Bar-Hillel, Perles and Shamir.
//!
//! An *item* says that a symbol derives some word on which the automaton goes from one state to
//! another. The rules are first cut to at most two symbols. The items are then found bottom up, as
//! in a chart parser: each item that leaves the agenda is joined with those that left it earlier.
//! So any two adjacent items meet, and every item in the chart derives a word.

use hashbrown::{HashMap, HashSet};
use itertools::Either;
use semiring_core::Semiring;
use smallvec::{SmallVec, smallvec};
use wfa_kernel::{Lists, Meter, StateId};

use super::{Grammar, START, Symbol};
use crate::{Error, Letter};

/// The memory of one item, in the chart and in the tables of the algorithms that read it.
const BYTES_PER_ITEM: usize = 96;

/// A symbol of the chart. The grammar's nonterminals keep their numbers. Its letters come next, and
/// then the [tails](Origin::Tail).
pub(super) type SymbolId = u32;

/// A symbol that derives some word on which the automaton goes from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) symbol: SymbolId,
    pub(super) from: StateId,
    pub(super) to: StateId,
}

impl Item {
    pub(super) fn new(symbol: SymbolId, from: StateId, to: StateId) -> Self {
        Self { symbol, from, to }
    }

    /// The item of the start symbol.
    pub(super) fn root(from: StateId, to: StateId) -> Self {
        Self::new(START as SymbolId, from, to)
    }
}

/// The items that one rule rewrites an item into.
pub(super) type Parts = SmallVec<[Item; 2]>;

/// A transition of the automaton.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub(super) from: StateId,
    pub(super) letter: Letter,
    pub(super) to: StateId,
}

/// What a symbol of the chart stands for.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// A symbol of the grammar.
    Given(Symbol),
    /// The rest of a long rule for this nonterminal.
    Tail(usize),
}

/// A rule with at most two symbols.
struct ShortRule<E> {
    head: SymbolId,
    body: SmallVec<[SymbolId; 2]>,
    weight: E,
}

/// A place in the body of a short rule.
#[derive(Clone, Copy, Default)]
struct Occurrence {
    rule: usize,
    position: usize,
}

/// For a symbol and the state at one end of its items, the states at their other ends.
#[derive(Default)]
struct OtherEnds(HashMap<(SymbolId, StateId), Vec<StateId>>);

impl OtherEnds {
    fn insert(&mut self, symbol: SymbolId, end: StateId, other: StateId) {
        self.0.entry((symbol, end)).or_default().push(other);
    }

    fn get(&self, symbol: SymbolId, end: StateId) -> &[StateId] {
        self.0.get(&(symbol, end)).map_or(&[], Vec::as_slice)
    }
}

/// Every item. Each derives something, so whatever the start symbol reaches is useful.
pub(super) struct Chart<E> {
    origins: Vec<Origin>,
    rules: Vec<ShortRule<E>>,
    rules_by_head: Lists<usize, SymbolId>,
    items: HashSet<Item>,
    /// The items by their symbol and the state where they start.
    by_start: OtherEnds,
}

impl<E: Clone> Chart<E> {
    /// The chart for the automaton with this many states and these transitions.
    pub(super) fn new<S: Semiring<Elem = E>>(
        grammar: &Grammar<S>,
        states: usize,
        moves: impl Iterator<Item = Move>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (origins, rules) = binarize(grammar);
        let mut axioms = Vec::new();
        for Move { from, letter, to } in moves {
            axioms.push(Item::new(
                symbol_id(grammar, Symbol::Letter(letter)),
                from,
                to,
            ));
        }
        for rule in rules.iter().filter(|rule| rule.body.is_empty()) {
            meter.check(0, (axioms.len() + states) * size_of::<Item>())?;
            for state in StateId::up_to(states) {
                axioms.push(Item::new(rule.head, state, state));
            }
        }
        let heads = rules.iter().map(|rule| rule.head);
        let rules_by_head = Lists::group(origins.len(), heads.zip(0..));
        let mut chart = Self {
            origins,
            rules,
            rules_by_head,
            items: HashSet::new(),
            by_start: OtherEnds::default(),
        };
        chart.fill(axioms, meter)?;
        Ok(chart)
    }

    /// Adds the items of `agenda`, and all that follow from them.
    fn fill(&mut self, mut agenda: Vec<Item>, meter: &mut Meter) -> Result<(), Error> {
        let occurrences = self.occurrences();
        let mut by_end = OtherEnds::default();
        meter.check(0, agenda.len() * BYTES_PER_ITEM)?;
        agenda.retain(|&item| self.items.insert(item));
        while let Some(Item { symbol, from, to }) = agenda.pop() {
            meter.check(0, self.bytes())?;
            self.by_start.insert(symbol, from, to);
            by_end.insert(symbol, to, from);
            for occurrence in &occurrences[symbol] {
                let rule = &self.rules[occurrence.rule];
                let mut derive = |from, to| {
                    let item = Item::new(rule.head, from, to);
                    if self.items.insert(item) {
                        agenda.push(item);
                    }
                };
                match rule.body[..] {
                    [_, second] if occurrence.position == 0 => {
                        for &end in self.by_start.get(second, to) {
                            derive(from, end);
                        }
                    }
                    [first, _] => {
                        for &start in by_end.get(first, from) {
                            derive(start, to);
                        }
                    }
                    _ => derive(from, to),
                }
            }
        }
        Ok(())
    }

    /// For each symbol, the places where the rules have it.
    fn occurrences(&self) -> Lists<Occurrence, SymbolId> {
        let all = self
            .rules
            .iter()
            .enumerate()
            .flat_map(|(rule, ShortRule { body, .. })| {
                let symbols = body.iter().enumerate();
                symbols.map(move |(position, &symbol)| (symbol, Occurrence { rule, position }))
            });
        Lists::group(self.origins.len(), all)
    }

    pub(super) fn bytes(&self) -> usize {
        self.items.len() * BYTES_PER_ITEM
    }

    pub(super) fn origin(&self, symbol: SymbolId) -> Origin {
        self.origins[symbol as usize]
    }

    pub(super) fn contains(&self, item: Item) -> bool {
        self.items.contains(&item)
    }

    /// Each way to rewrite `item` into items, with the rule's weight. A letter has none.
    pub(super) fn expansions(&self, item: Item) -> impl Iterator<Item = (&E, Parts)> {
        self.rules_by_head[item.symbol]
            .iter()
            .flat_map(move |&rule| {
                let ShortRule { body, weight, .. } = &self.rules[rule];
                self.splits(body, item.from, item.to)
                    .map(move |parts| (weight, parts))
            })
    }

    /// Each way to lead from one state to another by an item for each symbol of `body`.
    fn splits(&self, body: &[SymbolId], from: StateId, to: StateId) -> impl Iterator<Item = Parts> {
        match *body {
            [] => Either::Left((from == to).then(Parts::new).into_iter()),
            [only] => {
                let part = Item::new(only, from, to);
                Either::Left(self.contains(part).then(|| smallvec![part]).into_iter())
            }
            [first, second] => Either::Right(self.by_start.get(first, from).iter().filter_map(
                move |&middle| {
                    let rest = Item::new(second, middle, to);
                    self.contains(rest)
                        .then(|| smallvec![Item::new(first, from, middle), rest])
                },
            )),
            _ => unreachable!("a short rule has at most two symbols"),
        }
    }
}

fn symbol_id<S: Semiring>(grammar: &Grammar<S>, symbol: Symbol) -> SymbolId {
    let index = match symbol {
        Symbol::Nonterminal(nonterminal) => nonterminal,
        Symbol::Letter(letter) => grammar.nonterminals.len() + letter.index(),
    };
    index as SymbolId
}

/// The origin of each symbol, and the short rules. A long rule is cut from the left and its first
/// piece has its weight, which keeps the order of the weights in a leftmost derivation.
fn binarize<S: Semiring>(grammar: &Grammar<S>) -> (Vec<Origin>, Vec<ShortRule<S::Elem>>) {
    let nonterminals = (0..grammar.nonterminals.len()).map(Symbol::Nonterminal);
    let letters = grammar.alphabet.letters().map(Symbol::Letter);
    let mut origins: Vec<Origin> = nonterminals.chain(letters).map(Origin::Given).collect();
    let mut rules = Vec::new();
    for rule in &grammar.rules {
        let mut head = symbol_id(grammar, Symbol::Nonterminal(rule.head));
        let mut weight = rule.weight.clone();
        let mut rest = &rule.body[..];
        while rest.len() > 2 {
            let tail = origins.len() as SymbolId;
            origins.push(Origin::Tail(rule.head));
            let body = smallvec![symbol_id(grammar, rest[0]), tail];
            rules.push(ShortRule { head, body, weight });
            head = tail;
            weight = grammar.semiring.one();
            rest = &rest[1..];
        }
        let body = rest
            .iter()
            .map(|&symbol| symbol_id(grammar, symbol))
            .collect();
        rules.push(ShortRule { head, body, weight });
    }
    (origins, rules)
}
