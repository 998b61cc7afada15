//! Finds words that differ by a typing error.

use alloc::vec;
use alloc::vec::Vec;

/// Longer words are never near, because the time to compare two words is quadratic in their length.
const MAX_LENGTH: usize = 64;

/// Returns how many edits turn `typed` into `known`, if that is at most about a third of the letters.
pub fn near_distance(typed: &str, known: &str) -> Option<usize> {
    let allowed = ((typed.len() + 1) / 3).max(1);
    if typed.len() > MAX_LENGTH || typed.len().abs_diff(known.len()) > allowed {
        return None;
    }
    Some(distance(typed.as_bytes(), known.as_bytes())).filter(|&edits| edits <= allowed)
}

/// Returns the edit distance. Swapping two neighbouring letters counts as one edit.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut before: Vec<usize> = Vec::new();
    let mut above: Vec<usize> = (0..=b.len()).collect();
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (above[j] + usize::from(a[i] != b[j])).min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(before[j - 1] + 1);
            }
            row.push(best);
        }
        before = core::mem::replace(&mut above, row);
    }
    above[b.len()]
}
