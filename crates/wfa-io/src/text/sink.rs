use std::io::Write;

use hashbrown::HashMap;
use itertools::Itertools;
use semiring_core::{Number, Semiring, Value};
use series::{Letter, Limits};
use wfa_kernel::{ClassId, Lists, Meter};

use crate::error::Result;
use crate::{Automaton, Error, Note};

/// Buffered output, with the notes that a writer has for the user.
///
/// It looks at the limits whenever its buffer is full, so every writer keeps them, and a short
/// result is written under any.
pub(crate) struct Sink<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    notes: Vec<Note>,
    meter: Meter,
}

impl<'a> Sink<'a> {
    const CHUNK: usize = 1 << 16;

    pub(crate) fn new(out: &'a mut dyn Write, limits: &Limits) -> Self {
        Self {
            out,
            buffer: Vec::new(),
            notes: Vec::new(),
            meter: Meter::new(limits, "writing"),
        }
    }

    #[inline]
    pub(crate) fn put(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.buffer.extend_from_slice(bytes.as_ref());
        self
    }

    #[inline]
    pub(crate) fn number(&mut self, number: u32) -> &mut Self {
        self.put(itoa::Buffer::new().format(number))
    }

    /// Ends a line.
    #[inline]
    pub(crate) fn end(&mut self) -> Result<()> {
        self.put(b"\n").spill()
    }

    /// Passes the buffer on if it is full.
    #[inline]
    pub(crate) fn spill(&mut self) -> Result<()> {
        if self.buffer.len() >= Self::CHUNK {
            self.pass_on()?;
        }
        Ok(())
    }

    fn pass_on(&mut self) -> Result<()> {
        self.meter.check_now(0, self.buffer.len() - Self::CHUNK)?;
        // A slow reader, such as a pager, must not cut the output short.
        self.meter.pause(|| self.out.write_all(&self.buffer))?;
        self.buffer.clear();
        Ok(())
    }

    /// The meter of the writing, whose clock stands still while the output is waited for.
    pub(crate) fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    pub(crate) fn note(&mut self, note: Note) {
        self.notes.push(note);
    }

    pub(crate) fn finish(self) -> Result<Vec<Note>> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()?;
        Ok(self.notes)
    }
}

/// Refuses a weight with a number that is longer than any reader takes.
pub(crate) fn check_reads_back(s: &impl Semiring<Elem = Value>, weight: &Value) -> Result<()> {
    let reads_back = match weight.as_number() {
        Some(number) => number.reads_back(),
        None => s
            .embed(weight)
            .is_none_or(|complex| complex.re().reads_back() && complex.im().reads_back()),
    };
    if reads_back {
        return Ok(());
    }
    Err(Error::unsupported(format!(
        "a weight has more than {} digits, so it could not be read again; keep a form with shorter \
         weights, such as one that has them on its transitions",
        Number::MAX_DIGITS
    )))
}

/// How a format writes each weight of an automaton, other than zero and one.
///
/// They are all made first, so that a weight that the format cannot hold stops the writer before it
/// starts.
pub(crate) struct Spellings<'a, T> {
    one: Value,
    others: HashMap<&'a Value, T>,
}

impl<'a, T> Spellings<'a, T> {
    pub(crate) fn new(
        automaton: &'a Automaton,
        mut spell: impl FnMut(&Value) -> Result<T>,
    ) -> Result<Self> {
        let (one, mut others) = (automaton.semiring().one(), HashMap::new());
        for weight in automaton.used_weights().filter(|&weight| *weight != one) {
            if !others.contains_key(weight) {
                check_reads_back(automaton.semiring(), weight)?;
                others.insert(weight, spell(weight)?);
            }
        }
        Ok(Self { one, others })
    }

    /// `None` for one, which formats leave out.
    #[inline]
    pub(crate) fn get(&self, weight: &Value) -> Option<&T> {
        if *weight == self.one {
            None
        } else {
            self.others.get(weight)
        }
    }
}

/// The transitions of one state at a time, with letter classes expanded, in a buffer that is used
/// again.
pub(crate) struct Rows<'a> {
    automaton: &'a Automaton,
    /// The index of each letter of each class.
    letters: Lists<u32, ClassId>,
    row: Vec<(usize, u32, &'a Value)>,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let mut letters = Lists::default();
        for class in automaton.letter_classes() {
            letters.push_list(class.map(|letter| letter.index() as u32));
        }
        Self {
            automaton,
            letters,
            row: Vec::new(),
        }
    }

    /// The letter's index, the target and the weight of each, sorted by letter and target.
    #[inline]
    pub(crate) fn of(&mut self, state: u32) -> &[(usize, u32, &'a Value)] {
        self.row.clear();
        for (class, target, weight) in self.automaton.arcs(state.into()) {
            let letters = self.letters[class].iter();
            self.row
                .extend(letters.map(|&letter| (letter as usize, target.into(), weight)));
        }
        self.row
            .sort_unstable_by_key(|&(letter, target, _)| (letter, target));
        &self.row
    }
}

/// The transitions of a state with one target and weight, together, in the order of their first
/// letters.
pub(crate) fn bundles(automaton: &Automaton, state: u32) -> Vec<(u32, &Value, Vec<Letter>)> {
    let classes = class_bundles(automaton, state).into_iter();
    let letters = |classes: Vec<ClassId>| {
        classes
            .into_iter()
            .flat_map(|class| automaton.classes().letters(class))
            .sorted()
    };
    classes
        .map(|(target, weight, classes)| (target, weight, letters(classes).collect()))
        .collect()
}

/// The same by classes of letters.
pub(crate) fn class_bundles(automaton: &Automaton, state: u32) -> Vec<(u32, &Value, Vec<ClassId>)> {
    let (mut bundles, mut places) = (Vec::new(), HashMap::new());
    for (class, target, weight) in automaton.arcs(state.into()) {
        let at = *places.entry((target, weight)).or_insert(bundles.len());
        if at == bundles.len() {
            bundles.push((target.into(), weight, Vec::new()));
        }
        bundles[at].2.push(class);
    }
    bundles
}
