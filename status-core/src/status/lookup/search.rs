//! Ranks entries by how well they answer a query. The command uses this for a team's own entries too.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use status_shared::case::key;
use status_shared::spelling::near_distance;

/// A misspelt word may be at most this many edits away from a word of an entry.
const MAX_EDITS: usize = 2;
/// A word of the query needs this many letters to count as misspelt. A shorter word is near to too many words.
const MIN_MISSPELT_LENGTH: usize = 4;

/// The searchable texts of one entry.
#[doc(hidden)]
pub struct Searchable<'a> {
    pub code: u16,
    pub names: Vec<&'a str>,
    pub summary: &'a str,
    pub prose: Vec<&'a str>,
}

/// Returns how many edits turn a word of the query into a word of an entry, or `None` if the words do not match.
type Compare = fn(&str, &str) -> Option<usize>;

/// Returns the indices of the entries that match, best first. Near matches count only if nothing matches exactly.
pub fn rank(query: &str, entries: &[Searchable<'_>]) -> Vec<usize> {
    let ranked_by = |compare: Compare| {
        let scored = |(index, entry)| Some((score(query, entry, compare)?, index));
        let mut scores: Vec<_> = entries.iter().enumerate().filter_map(scored).collect();
        scores.sort_unstable();
        scores.into_iter().map(|(_, index)| index).collect::<Vec<_>>()
    };
    let exact = ranked_by(|typed, known| known.starts_with(typed).then_some(0));
    if exact.is_empty() { ranked_by(near) } else { exact }
}

fn near(typed: &str, known: &str) -> Option<usize> {
    if known.starts_with(typed) {
        return Some(0);
    }
    // 4044 is not a misspelling of 404.
    let may_be_misspelt = typed.len() >= MIN_MISSPELT_LENGTH && typed.contains(char::is_alphabetic);
    near_distance(typed, known).filter(|&edits| may_be_misspelt && edits <= MAX_EDITS)
}

/// Returns the number of edits, and where the words were found: 0 for a whole name, 1 in the names, 2 in the
/// summary and 3 in the prose. The lowest score is the best.
fn score(query: &str, entry: &Searchable<'_>, compare: Compare) -> Option<(usize, usize)> {
    let (wanted, whole_query) = (words(query), key(query));
    if wanted.is_empty() {
        return None;
    }
    let mut scores = Vec::new();
    for name in entry.names.iter().map(|name| key(name)) {
        let edits = compare(&whole_query, &name).filter(|&edits| edits > 0 || name == whole_query);
        scores.extend(edits.map(|edits| (edits, 0)));
    }
    let mut known = Vec::from([entry.code.to_string()]);
    for (place, texts) in [(1, &entry.names[..]), (2, &[entry.summary]), (3, &entry.prose)] {
        known.extend(texts.iter().flat_map(|text| words(text)));
        let fewest_edits = |word: &String| known.iter().filter_map(|known| compare(word, known)).min();
        scores.extend(wanted.iter().map(fewest_edits).sum::<Option<usize>>().map(|edits| (edits, place)));
    }
    scores.into_iter().min()
}

fn words(text: &str) -> Vec<String> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}
