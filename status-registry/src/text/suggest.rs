//! Finds the nearest word in a list, for "did you mean" suggestions.

use status_shared::case;
use status_shared::spelling::near_distance;

/// Returns the candidate that `word` is most likely a misspelling of. Case and separators are ignored.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = case::key(word);
    let near =
        candidates.into_iter().filter_map(|known| Some((near_distance(&word, &case::key(known))?, known)));
    near.min_by_key(|&(distance, _)| distance).map(|(_, known)| known)
}

/// Returns "did you mean …?" if a candidate is near, and otherwise `fallback`.
pub fn or<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>, fallback: &str) -> String {
    nearest(word, candidates).map_or_else(|| fallback.to_owned(), |near| format!("did you mean `{near}`?"))
}

/// Returns "did you mean …?" if a candidate is near. Otherwise returns `lead`, followed by all candidates.
pub fn help(word: &str, candidates: &[&str], lead: &str) -> String {
    or(word, candidates.iter().copied(), &format!("{lead} `{}`", candidates.join("`, `")))
}
