//! Keeps a log line from saying the same text twice.
//!
//! Many errors quote their cause in their own text, and a `Debug` text quotes both again.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A shorter string in a `Debug` text stays, because beside its field's name it says more than `…` would.
const MIN_REPEAT_BYTES: usize = 6;

/// The texts that a line has so far.
#[derive(Default)]
pub(super) struct Said(Vec<String>);

impl Said {
    /// Adds `text`, and returns whether it says something new.
    pub fn add(&mut self, text: &str) -> bool {
        let is_new = !self.0.iter().any(|said| find_words(said, text).is_some());
        self.0.push(text.into());
        is_new
    }

    /// Replaces each part of a `Debug` text that was already said with `…`.
    pub fn cut_from(&self, debug: String) -> String {
        let escaped = format!("{:?}", self.0);
        let is_repeat =
            |piece: &str| piece.len() >= MIN_REPEAT_BYTES && find_words(&escaped, piece).is_some();
        let pieces: Vec<&str> =
            debug.split('"').map(|piece| if is_repeat(piece) { "…" } else { piece }).collect();
        let mut debug = pieces.join("\"");
        // Some types, such as `anyhow::Error`, write their texts without quotes.
        for said in self.0.iter().filter(|said| said.len() >= MIN_REPEAT_BYTES) {
            while let Some(start) = find_words(&debug, said) {
                debug.replace_range(start..start + said.len(), "…");
            }
        }
        debug
    }
}

/// Finds `part` in `text`, where it does not begin or end inside a word.
fn find_words(text: &str, part: &str) -> Option<usize> {
    text.match_indices(part).map(|(start, _)| start).find(|&start| {
        !text[..start].ends_with(char::is_alphanumeric)
            && !text[start + part.len()..].starts_with(char::is_alphanumeric)
    })
}
