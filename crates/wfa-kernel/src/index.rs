//! A type for each kind of index, so that a state cannot be passed for a class or a weight.

use std::fmt;
use std::ops::{Add, AddAssign, Index, IndexMut};

/// Stands for no place, in a table of plain numbers.
pub const NONE: u32 = u32::MAX;

/// A 32-bit index. Tables are generic in this, and take a plain `u32` by default.
pub trait Id: Copy + Ord + Default + fmt::Debug + From<u32> + Into<u32> {
    /// The index with this number, which must fit in 32 bits.
    #[inline]
    fn from_index(index: usize) -> Self {
        debug_assert!(u32::try_from(index).is_ok(), "an index has 32 bits");
        Self::from(index as u32)
    }

    /// The number, for use with a slice.
    #[inline]
    fn to_index(self) -> usize {
        self.into() as usize
    }
}

impl Id for u32 {}

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The one with this number, which must fit in 32 bits.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self::from_index(index)
            }

            /// The number, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` of them, in order.
            #[inline]
            pub fn up_to(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..Self::new(count).0).map(Self)
            }

            /// All of them in order, to zip with the items of a table.
            #[inline]
            pub fn all() -> impl Iterator<Item = Self> + Clone {
                (0..).map(Self)
            }
        }

        impl Id for $name {}

        impl From<u32> for $name {
            #[inline]
            fn from(number: u32) -> Self {
                Self(number)
            }
        }

        impl From<$name> for u32 {
            #[inline]
            fn from(id: $name) -> Self {
                id.0
            }
        }

        index_into!($name, [T]);
        index_into!($name, Vec<T>);
    };
}

macro_rules! index_into {
    ($name:ident, $table:ty) => {
        impl<T> Index<$name> for $table {
            type Output = T;
            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for $table {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

index_type! {
    /// A state of an automaton. States are numbered from 0, and can index a slice or a `Vec`.
    ///
    /// ```
    /// # use wfa_kernel::StateId;
    /// let mut is_final = vec![false; 3];
    /// is_final[StateId::new(2)] = true;
    /// assert_eq!(StateId::up_to(3).filter(|&state| is_final[state]).count(), 1);
    /// ```
    StateId
}

index_type! {
    /// A class of letters that behave alike. It can index a slice or a `Vec`.
    ClassId
}

index_type! {
    /// A weight, as its place in a list of weights. It can index a slice or a `Vec`.
    Code
}

impl StateId {
    /// State 0, in which a deterministic table starts.
    pub const START: Self = Self(0);
    /// Stands for no state, such as the dead one of a table that does not store it. It is greater
    /// than every state.
    pub const NONE: Self = Self(NONE);
}

/// The same state, once this many others have been put before it.
impl Add<u32> for StateId {
    type Output = Self;
    #[inline]
    fn add(self, offset: u32) -> Self {
        Self(self.0 + offset)
    }
}

impl AddAssign<u32> for StateId {
    #[inline]
    fn add_assign(&mut self, offset: u32) {
        self.0 += offset;
    }
}

impl Code {
    /// The code of zero, in every list of weights.
    pub const ZERO: Self = Self(0);
    /// The code of one, in every list of weights.
    pub const ONE: Self = Self(1);
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "q{}", self.0)
    }
}
