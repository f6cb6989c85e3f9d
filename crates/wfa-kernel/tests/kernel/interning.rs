use itertools::Itertools;
use testkit::check;
use wfa_kernel::{Interner, Palette};

#[test]
fn keys_are_numbered_in_the_order_in_which_they_first_come() {
    check(10, |source| {
        let mut interner: Interner = Interner::default();
        let mut palette: Palette<Vec<u64>> = Palette::default();
        let mut known = Vec::new();
        for _ in 0..500 {
            let key = (0..source.below(4))
                .map(|_| source.below(6) as u64)
                .collect_vec();
            let place = known
                .iter()
                .position(|other| *other == key)
                .map(|place| place as u32);
            assert_eq!((interner.get(&key), palette.get(&key)), (place, place));
            let number = place.unwrap_or(known.len() as u32);
            assert_eq!(
                (interner.intern(&key), palette.intern(key.clone())),
                (number, number)
            );
            if place.is_none() {
                known.push(key);
            }
        }
        assert!(interner.keys().iter().eq(&known));
        assert_eq!(palette.values(), known);
    });
}
