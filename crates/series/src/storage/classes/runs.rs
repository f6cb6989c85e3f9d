//! A partition of named letters, as runs of neighbours that lie in one class.

use std::hash::Hash;
use std::ops::Range;

use dashu_int::UBig;
use wfa_kernel::{ClassId, Lists, Palette};

/// Neighbouring runs have different classes, so equal partitions have equal runs.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Runs {
    /// The place of the first letter of each run, and then the number of letters.
    starts: Vec<u32>,
    classes: Vec<ClassId>,
    /// The runs of each class, in order.
    members: Lists<u32, ClassId>,
}

impl Runs {
    /// The partition of `len` places by a key, and the key of each class. The key is asked for only
    /// at 0 and at the `cuts`, which are sorted, and it holds until the next cut.
    pub(super) fn new<K: Eq + Hash>(
        len: u32,
        cuts: impl IntoIterator<Item = u32>,
        mut key_at: impl FnMut(u32) -> K,
    ) -> (Self, Vec<K>) {
        let mut keys = Palette::default();
        let mut starts = Vec::new();
        let mut classes = Vec::new();
        let mut previous = None;
        for place in [0].into_iter().chain(cuts) {
            debug_assert!(previous <= Some(place), "the cuts are sorted");
            if place >= len || previous == Some(place) {
                continue;
            }
            previous = Some(place);
            let class: ClassId = keys.intern(key_at(place));
            if classes.last() != Some(&class) {
                starts.push(place);
                classes.push(class);
            }
        }
        starts.push(len);
        let members = Lists::group(keys.values().len(), classes.iter().copied().zip(0..));
        let runs = Self {
            starts,
            classes,
            members,
        };
        (runs, keys.into_values())
    }

    /// The place of the first letter of each run, and then the number of letters.
    pub(super) fn starts(&self) -> &[u32] {
        &self.starts
    }

    #[inline]
    pub(super) fn class_at(&self, place: u32) -> ClassId {
        let run_count = self.classes.len();
        let has_run_for_each_letter = self.starts[run_count] as usize == run_count;
        if has_run_for_each_letter {
            return self.classes[place as usize];
        }
        self.classes[self.starts.partition_point(|&start| start <= place) - 1]
    }

    /// The places of the letters of a class, in order.
    #[inline]
    pub(super) fn places(&self, class: ClassId) -> impl Iterator<Item = Range<u32>> + Clone {
        let runs = self.members[class].iter().map(|&run| run as usize);
        runs.map(|run| self.starts[run]..self.starts[run + 1])
    }

    #[inline]
    pub(super) fn first_place(&self, class: ClassId) -> u32 {
        self.starts[self.members[class][0] as usize]
    }

    /// The number of letters in each class.
    pub(super) fn sizes(&self) -> Vec<UBig> {
        let size = |class| self.places(class).map(|run| run.len()).sum::<usize>();
        self.members.ids().map(|class| size(class).into()).collect()
    }
}
