//! One stable sort for every type.
//!
//! std's is compiled anew for each type and key, which every user would wait for in a cold build.

use crate::diagnostic::Span;

pub fn by_place<T>(items: &mut [T], place: impl Fn(&T) -> Span) {
    let mut places = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        places.push((place(item), index));
    }
    for (first, second) in swaps(places) {
        items.swap(first, second);
    }
}

pub fn by_number<T>(items: &mut [T], number: fn(&T) -> usize) {
    by_place(items, |item| Span { start: number(item), end: 0 });
}

/// Walks each cycle of the sorted order once.
fn swaps(mut places: Vec<(Span, usize)>) -> Vec<(usize, usize)> {
    places.sort_unstable();
    let mut swaps = Vec::new();
    for start in 0..places.len() {
        let mut to = start;
        loop {
            let from = std::mem::replace(&mut places[to].1, to);
            if from == start || from == to {
                break;
            }
            swaps.push((to, from));
            to = from;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_order_is_that_of_a_stable_sort(keys in prop::collection::vec(0..9_usize, 0..40)) {
            let mut ours: Vec<_> = keys.into_iter().zip(0..).collect::<Vec<(usize, u8)>>();
            let mut expected = ours.clone();
            super::by_number(&mut ours, |item| item.0);
            expected.sort_by_key(|item| item.0);
            prop_assert_eq!(ours, expected);
        }
    }
}
