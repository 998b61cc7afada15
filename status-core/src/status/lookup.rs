//! Finds statuses in the built-in registry, the vendors' too.
//!
//! ```
//! use status_core::{codes, lookup};
//!
//! let names: Vec<_> = lookup::matching("30[12]")?.iter().map(|info| info.name()).collect();
//! assert_eq!(names, ["MovedPermanently", "Found"]);
//! assert_eq!(lookup::search("too large")[0].code(), codes::CONTENT_TOO_LARGE);
//! # Ok::<(), lookup::InvalidPattern>(())
//! ```

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use super::text::letters;
use crate::{Code, REGISTRY, StatusInfo, vendor};

/// The standard entries, then each vendor's.
fn entries() -> impl Iterator<Item = &'static StatusInfo> {
    REGISTRY.iter().chain(vendor::REGISTRIES.iter().copied().flatten())
}

/// Every meaning of a code: the standard one first, then each vendor's.
pub fn by_code(code: Code) -> Vec<&'static StatusInfo> {
    entries().filter(|info| info.code() == code).collect()
}

/// The entries whose codes fit a pattern, in the order of their codes.
///
/// The forms are `404`, `4xx` (`x` is any digit), `30[12]`, `40[0-4]` and `400-409`.
pub fn matching(pattern: &str) -> Result<Vec<&'static StatusInfo>, InvalidPattern> {
    let pattern = Pattern::parse(pattern)?;
    let mut found: Vec<_> = entries().filter(|info| pattern.matches(info.code().as_u16())).collect();
    found.sort_by_key(|info| info.code());
    Ok(found)
}

/// The entries that have every word of the query, best first: a match in a name or a phrase ranks
/// above one in the summary, and that above one in the rest of the prose.
pub fn search(query: &str) -> Vec<&'static StatusInfo> {
    let score = |info: &'static StatusInfo| {
        let names = [&[info.name(), info.phrase()], info.aliases()].concat();
        let others =
            [info.description(), info.usage().unwrap_or_default(), info.vendor().unwrap_or_default()];
        let prose = [&others, info.causes(), info.handling()].concat();
        Some((relevance(query, info.code().as_u16(), &names, info.summary(), &prose)?, info))
    };
    let mut found: Vec<_> = entries().filter_map(score).collect();
    found.sort_by_key(|&(relevance, _)| Reverse(relevance));
    found.into_iter().map(|(_, info)| info).collect()
}

/// How well an entry answers a query: higher is better, and None is not at all.
#[doc(hidden)]
pub fn relevance(query: &str, code: u16, names: &[&str], summary: &str, prose: &[&str]) -> Option<u8> {
    let wanted = words(query);
    let mut known = words(&alloc::format!("{code}"));
    let mut completes = |texts: &[&str]| {
        known.extend(texts.iter().flat_map(|text| words(text)));
        wanted.iter().all(|word| known.iter().any(|known| known.starts_with(word.as_str())))
    };
    if wanted.is_empty() {
        None
    } else if names.iter().any(|name| letters(name).eq(letters(query))) {
        Some(4)
    } else if completes(names) {
        Some(3)
    } else if completes(&[summary]) {
        Some(2)
    } else {
        completes(prose).then_some(1)
    }
}

fn words(text: &str) -> Vec<String> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

#[doc(hidden)]
pub enum Pattern {
    Range(u16, u16),
    /// For each of the three places, a bit for each digit that it may have.
    Digits([u16; 3]),
}

#[doc(hidden)]
impl Pattern {
    pub fn parse(text: &str) -> Result<Self, InvalidPattern> {
        let trimmed = text.trim();
        Self::range(trimmed)
            .or_else(|| Self::digits(trimmed.as_bytes()))
            .ok_or_else(|| InvalidPattern(text.into()))
    }

    fn range(text: &str) -> Option<Self> {
        let number =
            |text: &str| text.trim().parse().ok().filter(|_| text.trim().len() == 3).and_then(Code::new);
        let (first, last) = text.split_once('-')?;
        let (first, last) = (number(first)?, number(last)?);
        (first <= last).then_some(Self::Range(first.as_u16(), last.as_u16()))
    }

    fn digits(mut rest: &[u8]) -> Option<Self> {
        const ANY_DIGIT: u16 = 0b11_1111_1111;
        let bit = |digit: u8| 1 << (digit - b'0');
        let mut places = [0; 3];
        for place in &mut places {
            let (first, after) = rest.split_first()?;
            rest = after;
            match first {
                b'0'..=b'9' => *place = bit(*first),
                b'x' | b'X' => *place = ANY_DIGIT,
                b'[' => loop {
                    let (low, high, after) = match *rest {
                        [b']', ..] if *place != 0 => break rest = &rest[1..],
                        [low @ b'0'..=b'9', b'-', high @ b'0'..=b'9', ..] if low <= high => {
                            (low, high, &rest[3..])
                        }
                        [digit @ b'0'..=b'9', ..] => (digit, digit, &rest[1..]),
                        _ => return None,
                    };
                    (low..=high).for_each(|digit| *place |= bit(digit));
                    rest = after;
                },
                _ => return None,
            }
        }
        (rest.is_empty() && places[0] != bit(b'0')).then_some(Self::Digits(places))
    }

    pub fn matches(&self, code: u16) -> bool {
        match *self {
            Self::Range(first, last) => (first..=last).contains(&code),
            Self::Digits(places) => [code / 100 % 10, code / 10 % 10, code % 10]
                .iter()
                .zip(places)
                .all(|(digit, place)| place >> digit & 1 == 1),
        }
    }
}

/// A text that is none of the forms that [`matching`] takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidPattern(Box<str>);

impl fmt::Display for InvalidPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} is not a pattern of codes from 100 to 999: write `404`, `4xx`, `30[12]` or `400-409`",
            self.0
        )
    }
}

impl core::error::Error for InvalidPattern {}
