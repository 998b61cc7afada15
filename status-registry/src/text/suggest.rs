//! "Did you mean": the nearest of a list of words.

use crate::case;

/// No real name is longer, and the distance is quadratic in the length.
const MAX_LENGTH: usize = 64;

pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = case::key(word);
    if word.len() > MAX_LENGTH {
        return None;
    }
    let allowed = ((word.len() + 1) / 3).max(1);
    candidates
        .into_iter()
        .filter_map(|candidate| {
            let key = case::key(candidate);
            (key.len().abs_diff(word.len()) <= allowed)
                .then(|| (distance(word.as_bytes(), key.as_bytes()), candidate))
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The nearest candidate as a question or, failing that, all of them after `lead`.
pub(crate) fn help(word: &str, candidates: &[&str], lead: &str) -> String {
    match nearest(word, candidates.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("{lead} `{}`", candidates.join("`, `")),
    }
}

/// Edit distance, with a swap of neighbours as one edit.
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
        before = std::mem::replace(&mut above, row);
    }
    above[b.len()]
}
