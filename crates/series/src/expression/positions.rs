//! From an expression to Glushkov's automaton, which has a state for each place where a letter
//! stands.

use semiring_core::Star;
use wfa_kernel::{Lists, Meter, Palette, StateId};

use super::{Expression, Term};
use crate::storage::{Classes, Draft, Vector};
use crate::{Error, Letter, Limits, Wfa};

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
        let (s, mut meter) = (
            self.semiring(),
            Meter::new(limits, "expanding the expression"),
        );
        meter.check(self.0.size, 0)?;
        let mut walk = Walk {
            s,
            meter,
            sets: Palette::default(),
            set_of: vec![0],
            steps: Vec::new(),
        };
        let whole = walk.fragment(self)?;
        walk.link(&[(StateId::START, s.one())], &whole.first)?;

        let members = walk.sets.values().iter().zip(0..);
        let members = members
            .flat_map(|(set, code)| set.iter().map(move |letter| (letter.index() as u32, code)));
        let sets_with = Lists::<u32>::group(self.alphabet().len(), members);
        let classes = Classes::by_key(self.alphabet().clone(), |letter| {
            &sets_with[letter.index() as u32]
        });
        let pairs = classes.ids().flat_map(|class| {
            sets_with[classes.first(class).index() as u32]
                .iter()
                .map(move |&set| (set, class))
        });
        let classes_of = Lists::group(walk.sets.values().len(), pairs);

        let mut draft = Draft::new(s.clone(), walk.set_of.len());
        draft.initial(StateId::START, s.one());
        draft.accept(StateId::START, whole.constant);
        whole
            .last
            .into_iter()
            .for_each(|(state, weight)| draft.accept(state, weight));
        for (source, target, weight) in walk.steps {
            walk.meter.check(0, 3 * draft.bytes())?;
            for &class in &classes_of[walk.set_of[target]] {
                draft.arc(source, class, target, weight.clone());
            }
        }
        Ok(draft.build_merged(classes))
    }
}

/// A subexpression's weight on the empty word, and the places where its other words start and end.
struct Fragment<E> {
    constant: E,
    first: Vector<E>,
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

struct Walk<'a, S: Star> {
    s: &'a S,
    meter: Meter,
    sets: Palette<&'a [Letter]>,
    /// The set of letters that leads into each state.
    set_of: Vec<u32>,
    steps: Vec<(StateId, StateId, S::Elem)>,
}

type Built<E> = Result<Box<Fragment<E>>, Error>;

impl<'a, S: Star> Walk<'a, S> {
    /// Only this recurses, and its results are boxed, so that deep expressions need little stack.
    fn fragment(&mut self, expression: &'a Expression<S>) -> Built<S::Elem> {
        let term = expression.term();
        let copies = if let Term::Repeat(_, _, most) = term {
            *most
        } else {
            1
        };
        let mut parts = Vec::new();
        for _ in 0..copies {
            for operand in term.operands() {
                parts.push(*self.fragment(operand)?);
            }
        }
        self.combine(term, parts)
    }

    fn combine(&mut self, term: &'a Term<S>, mut parts: Vec<Fragment<S::Elem>>) -> Built<S::Elem> {
        let s = self.s;
        self.meter.tick()?;
        let mut whole = Fragment::constant(s.one());
        match term {
            Term::One | Term::Product(_) => {}
            Term::Scaled(weight, _) => whole.constant = weight.clone(),
            Term::Zero | Term::Sum(_) => {
                whole.constant = s.zero();
                for part in parts.drain(..) {
                    whole.constant = s.add(&whole.constant, &part.constant);
                    whole.first.extend(part.first);
                    whole.last.extend(part.last);
                }
            }
            Term::Letters(letters) => {
                let place = vec![(StateId::new(self.set_of.len()), s.one())];
                self.set_of.push(self.sets.intern(letters));
                whole = Fragment {
                    constant: s.zero(),
                    first: place.clone(),
                    last: place,
                };
            }
            Term::Star(_) => whole = self.star(parts.remove(0))?,
            // `1 + E(1 + E(…))` has each optional power once, and few transitions.
            Term::Repeat(_, least, _) => {
                let mut optional = Fragment::constant(s.one());
                for part in parts.drain(*least as usize..).rev() {
                    optional = self.product(part, optional)?;
                    optional.constant = s.add(&s.one(), &optional.constant);
                }
                parts.push(optional);
            }
        }
        parts
            .into_iter()
            .try_fold(whole, |left, right| self.product(left, right))
            .map(Box::new)
    }

    fn product(
        &mut self,
        mut a: Fragment<S::Elem>,
        mut b: Fragment<S::Elem>,
    ) -> Result<Fragment<S::Elem>, Error> {
        let s = self.s;
        self.link(&a.last, &b.first)?;
        if !s.is_zero(&a.constant) {
            a.first.extend(
                b.first
                    .iter()
                    .map(|(place, weight)| (*place, s.mul(&a.constant, weight))),
            );
        }
        if !s.is_zero(&b.constant) {
            b.last.extend(
                a.last
                    .iter()
                    .map(|(place, weight)| (*place, s.mul(weight, &b.constant))),
            );
        }
        Ok(Fragment {
            constant: s.mul(&a.constant, &b.constant),
            first: a.first,
            last: b.last,
        })
    }

    /// `(c + P)* = c*(P c*)*`.
    fn star(&mut self, mut part: Fragment<S::Elem>) -> Result<Fragment<S::Elem>, Error> {
        let s = self.s;
        part.constant = s.star(&part.constant).ok_or(Error::Diverges)?;
        part.last
            .iter_mut()
            .for_each(|(_, weight)| *weight = s.mul(weight, &part.constant));
        self.link(&part.last, &part.first)?;
        part.first
            .iter_mut()
            .for_each(|(_, weight)| *weight = s.mul(&part.constant, weight));
        Ok(part)
    }

    fn link(
        &mut self,
        last: &[(StateId, S::Elem)],
        first: &[(StateId, S::Elem)],
    ) -> Result<(), Error> {
        let steps = self
            .steps
            .len()
            .saturating_add(last.len().saturating_mul(first.len()));
        self.meter.check(
            self.set_of.len(),
            steps.saturating_mul(4 * size_of::<(StateId, StateId, S::Elem)>()),
        )?;
        for (target, entering) in first {
            self.steps.extend(
                last.iter()
                    .map(|(source, leaving)| (*source, *target, self.s.mul(leaving, entering))),
            );
        }
        Ok(())
    }
}
