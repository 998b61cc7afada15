//! Finds which items of a list's template the received items came from.
//!
//! An item without a value is left out of a list, so `["x"]` may be either item of `["{a}", "{b}"]`.

use alloc::vec;
use alloc::vec::Vec;

/// Returns, for each item of the template, every received position that it can have. `None` means that the item
/// was left out. All the lists are empty if the template cannot have rendered the received items.
///
/// `can_be(item, position)` says whether an item of the template fits at a position.
pub(super) fn positions(
    template_length: usize,
    received_length: usize,
    can_be: impl Fn(usize, Option<usize>) -> bool,
) -> Vec<Vec<Option<usize>>> {
    // A state is the number of received items that are used up. From there, a template item is either left out
    // or takes the next received item.
    let steps = |item: usize, used: usize| {
        let all = [(None, used), (Some(used), used + 1)].into_iter();
        let can_be = &can_be;
        all.filter(move |&(position, next)| next <= received_length && can_be(item, position))
    };
    let mut can_finish = vec![vec![false; received_length + 1]; template_length + 1];
    can_finish[template_length][received_length] = true;
    for item in (0..template_length).rev() {
        for used in 0..=received_length {
            can_finish[item][used] = steps(item, used).any(|(_, next)| can_finish[item + 1][next]);
        }
    }

    let (mut states, mut positions) = (vec![0], Vec::new());
    for item in 0..template_length {
        let taken = states.iter().flat_map(|&used| steps(item, used));
        let (mut possible, mut next_states): (Vec<_>, Vec<_>) =
            taken.filter(|&(_, next)| can_finish[item + 1][next]).unzip();
        // The states stay sorted, so `dedup` removes every repeat.
        next_states.dedup();
        possible.sort_unstable();
        possible.dedup();
        positions.push(possible);
        states = next_states;
    }
    positions
}
