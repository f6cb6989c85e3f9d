//! From an expression to Glushkov's automaton, with weights as in Caron and Flouret.
//!
//! A *position* is an occurrence of letters in the expression. Each is a state, which just its own
//! letters enter. A subexpression is summed up by its weight on the empty word, and by the
//! positions where its other words start and end. A product or a star lets one position *follow*
//! another, and those pairs are the transitions.

use semiring_core::Star;
use wfa_kernel::{ClassId, Lists, Meter, NONE, Palette, StateId};

use super::{Expression, Term};
use crate::storage::{Classes, Draft, PEAK_FACTOR, Vector};
use crate::{Alphabet, Error, Letter, Limits, Wfa, metered};

/// Each [`Follow`] becomes at least one arc of a draft, so it counts for itself and for that arc.
const FOLLOW_PEAK_FACTOR: usize = 1 + PEAK_FACTOR;

impl<S: Star> Expression<S> {
    /// An automaton of the series, with one state for each occurrence of letters and one to start
    /// in. For `n` occurrences it has up to `n²` transitions on each class of letters.
    ///
    /// # Errors
    ///
    /// [`Error::Diverges`] for a star of a series whose weight on the empty word has no star, and
    /// [`Error::Limit`].
    ///
    /// ```
    /// # use {semiring_core::{Number, Rational}, series::{Alphabet, Error, Expression, Limits}};
    /// let one = Expression::one(Rational, Alphabet::new(["a"]));
    /// let half = one.scaled("1/2".parse::<Number>()?)?;
    /// assert_eq!(half.star()?.to_wfa(&Limits::default())?.eval("")?, 2.into());
    /// assert_eq!(one.star()?.to_wfa(&Limits::default()), Err(Error::Diverges));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_wfa(&self, limits: &Limits) -> Result<Wfa<S>, Error> {
        let s = self.semiring();
        let mut meter = Meter::new(limits, "expanding the expression");
        meter.check(self.size(), 0)?;
        let mut glushkov = Glushkov {
            semiring: s,
            meter,
            letter_sets: Palette::default(),
            set_at: vec![NONE],
            follows: Vec::new(),
            waiting_bytes: 0,
            heap_bytes: 0,
        };
        let whole = glushkov.fragment(self)?;
        glushkov.link(&[(StateId::START, s.one())], &whole.first)?;
        glushkov.into_wfa(*whole, self.alphabet())
    }
}

/// What the rest of the construction needs to know of a subexpression.
struct Fragment<E> {
    /// The weight of the empty word.
    constant: E,
    /// The positions where a word can start, each with the weight before it.
    first: Vector<E>,
    /// The positions where a word can end, each with the weight after it.
    last: Vector<E>,
}

impl<E> Fragment<E> {
    fn constant(constant: E) -> Self {
        Self {
            constant,
            first: Vec::new(),
            last: Vec::new(),
        }
    }
}

/// A position that can come right after another, with the weight between them.
struct Follow<E> {
    source: StateId,
    target: StateId,
    weight: E,
}

/// The automaton, while the expression is walked.
struct Glushkov<'a, S: Star> {
    semiring: &'a S,
    meter: Meter,
    /// The distinct sets of letters that the positions have.
    letter_sets: Palette<&'a [Letter]>,
    /// The number of the set that leads into each state. The start state has `NONE`.
    set_at: Vec<u32>,
    follows: Vec<Follow<S::Elem>>,
    /// The memory of the fragments that wait to be combined.
    waiting_bytes: usize,
    /// What the weights of positions and of follows hold on the heap. Those that have been dropped
    /// still count, since most of them live on in a product.
    heap_bytes: usize,
}

impl<'a, S: Star> Glushkov<'a, S> {
    /// Only this recurses, and its results are boxed, so that deep expressions need little stack.
    fn fragment(&mut self, expression: &'a Expression<S>) -> Result<Box<Fragment<S::Elem>>, Error> {
        let term = expression.term();
        let waiting_before = self.waiting_bytes;
        let mut parts = Vec::new();
        for _ in 0..term.copies() {
            for operand in term.operands() {
                let part = self.fragment(operand)?;
                self.keep(part, &mut parts)?;
            }
        }
        self.waiting_bytes = waiting_before;
        self.combine(term, parts)
    }

    /// Adds `part` to the fragments that wait to be combined, if there is room for it.
    #[expect(
        clippy::boxed_local,
        reason = "the box keeps the recursion's frames small"
    )]
    fn keep(
        &mut self,
        part: Box<Fragment<S::Elem>>,
        parts: &mut Vec<Fragment<S::Elem>>,
    ) -> Result<(), Error> {
        let positions = part.first.capacity() + part.last.capacity();
        self.waiting_bytes += size_of::<Fragment<S::Elem>>()
            + positions * size_of::<(StateId, S::Elem)>()
            + self.semiring.heap_bytes(&part.constant);
        parts.push(*part);
        self.reserve(0)
    }

    /// Fails unless all that is held fits, with this many more follows.
    fn reserve(&mut self, follows: usize) -> Result<(), Error> {
        let count = self.follows.len().saturating_add(follows);
        let bytes = count
            .saturating_mul(FOLLOW_PEAK_FACTOR * size_of::<Follow<S::Elem>>())
            .saturating_add(self.waiting_bytes + self.heap_bytes);
        Ok(self.meter.check(self.set_at.len(), bytes)?)
    }

    /// `a ⊗ b` as the weight of a position or a follow, which is counted as held.
    fn held_product(&mut self, a: &S::Elem, b: &S::Elem) -> Result<S::Elem, Error> {
        let product = metered::mul(self.semiring, a, b, &mut self.meter)?;
        self.heap_bytes += self.semiring.heap_bytes(&product);
        self.reserve(0)?;
        Ok(product)
    }

    /// The fragment of `term`, from those of its operands.
    fn combine(
        &mut self,
        term: &'a Term<S>,
        mut parts: Vec<Fragment<S::Elem>>,
    ) -> Result<Box<Fragment<S::Elem>>, Error> {
        let whole = match term {
            Term::Zero | Term::Sum(_) => self.sum(parts)?,
            Term::One | Term::Product(_) => self.scaled_product(self.semiring.one(), parts)?,
            Term::Scaled(weight, _) => self.scaled_product(weight.clone(), parts)?,
            Term::Letters(letters) => self.position(letters),
            Term::Star(_) => self.star(parts.remove(0))?,
            Term::Repeat(_, least, _) => self.repeat(parts, *least as usize)?,
        };
        Ok(Box::new(whole))
    }

    /// Adds a position with these letters.
    fn position(&mut self, letters: &'a [Letter]) -> Fragment<S::Elem> {
        let s = self.semiring;
        let position = StateId::new(self.set_at.len());
        self.set_at.push(self.letter_sets.intern(letters));
        Fragment {
            constant: s.zero(),
            first: vec![(position, s.one())],
            last: vec![(position, s.one())],
        }
    }

    fn sum(&mut self, terms: Vec<Fragment<S::Elem>>) -> Result<Fragment<S::Elem>, Error> {
        let s = self.semiring;
        let mut sum = Fragment::constant(s.zero());
        for term in terms {
            sum.constant = metered::add(s, &sum.constant, &term.constant, &mut self.meter)?;
            sum.first.extend(term.first);
            sum.last.extend(term.last);
        }
        Ok(sum)
    }

    /// `weight` times the product of `factors`.
    fn scaled_product(
        &mut self,
        weight: S::Elem,
        factors: Vec<Fragment<S::Elem>>,
    ) -> Result<Fragment<S::Elem>, Error> {
        let mut product = Fragment::constant(weight);
        for factor in factors {
            product = self.product(product, factor)?;
        }
        Ok(product)
    }

    fn product(
        &mut self,
        left: Fragment<S::Elem>,
        right: Fragment<S::Elem>,
    ) -> Result<Fragment<S::Elem>, Error> {
        let s = self.semiring;
        self.link(&left.last, &right.first)?;
        // Where one factor reads the empty word, the product starts or ends in the other.
        let mut first = left.first;
        if !s.is_zero(&left.constant) {
            for (position, weight) in right.first {
                first.push((position, self.held_product(&left.constant, &weight)?));
            }
        }
        let mut last = right.last;
        if !s.is_zero(&right.constant) {
            for (position, weight) in left.last {
                last.push((position, self.held_product(&weight, &right.constant)?));
            }
        }
        Ok(Fragment {
            constant: metered::mul(s, &left.constant, &right.constant, &mut self.meter)?,
            first,
            last,
        })
    }

    /// With `c` the constant term and `P` the proper part, `(c + P)* = c*(P c*)*`.
    fn star(&mut self, mut operand: Fragment<S::Elem>) -> Result<Fragment<S::Elem>, Error> {
        let s = self.semiring;
        let constant = s.star(&operand.constant).ok_or(Error::Diverges)?;
        for (_, weight) in &mut operand.last {
            *weight = self.held_product(weight, &constant)?;
        }
        self.link(&operand.last, &operand.first)?;
        for (_, weight) in &mut operand.first {
            *weight = self.held_product(&constant, weight)?;
        }
        Ok(Fragment {
            constant,
            ..operand
        })
    }

    /// The sum of the powers from `least` on, given a copy of the operand for each factor of the
    /// highest. The form `E…E(1 + E(1 + …))` has each power once, and few transitions.
    fn repeat(
        &mut self,
        mut copies: Vec<Fragment<S::Elem>>,
        least: usize,
    ) -> Result<Fragment<S::Elem>, Error> {
        let s = self.semiring;
        let mut optional = Fragment::constant(s.one());
        for copy in copies.drain(least..).rev() {
            optional = self.product(copy, optional)?;
            optional.constant = s.add(&s.one(), &optional.constant);
        }
        copies.push(optional);
        self.scaled_product(s.one(), copies)
    }

    /// Lets each position of `first` follow each position of `last`.
    fn link(
        &mut self,
        last: &[(StateId, S::Elem)],
        first: &[(StateId, S::Elem)],
    ) -> Result<(), Error> {
        self.reserve(last.len().saturating_mul(first.len()))?;
        for (target, before) in first {
            for (source, after) in last {
                let weight = self.held_product(after, before)?;
                self.follows.push(Follow {
                    source: *source,
                    target: *target,
                    weight,
                });
            }
        }
        Ok(())
    }

    /// The automaton, once the start state has been linked to the `whole` expression.
    fn into_wfa(mut self, whole: Fragment<S::Elem>, alphabet: &Alphabet) -> Result<Wfa<S>, Error> {
        let s = self.semiring;
        let (classes, classes_of_set) = classes_of_sets(alphabet, self.letter_sets.values());
        let mut draft = Draft::new(s.clone(), self.set_at.len());
        draft.initial(StateId::START, s.one());
        draft.accept(StateId::START, whole.constant);
        for (position, weight) in whole.last {
            draft.accept(position, weight);
        }
        for Follow {
            source,
            target,
            weight,
        } in self.follows
        {
            self.meter.check(0, draft.peak_bytes())?;
            for &class in &classes_of_set[self.set_at[target]] {
                draft.arc(source, class, target, weight.clone());
            }
        }
        Ok(draft.build_merged(classes))
    }
}

/// The classes of the letters that lie in the same `sets`, and the classes that make up each set.
fn classes_of_sets(alphabet: &Alphabet, sets: &[&[Letter]]) -> (Classes, Lists<ClassId>) {
    let fine = Classes::separating(alphabet.clone(), sets.iter().copied().flatten().copied());
    let memberships = sets.iter().zip(0_u32..).flat_map(|(letters, set)| {
        let fine = &fine;
        letters
            .iter()
            .map(move |&letter| (fine.class_of(letter), set))
    });
    let sets_of_class = Lists::group(fine.len(), memberships);
    let (classes, sets_with) = fine.merged(|class| &sets_of_class[class]);
    let inclusions = classes
        .ids()
        .flat_map(|class| sets_with[class].iter().map(move |&set| (set, class)));
    let classes_of_set = Lists::group(sets.len(), inclusions);
    (classes, classes_of_set)
}
