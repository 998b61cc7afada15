//! Patterns of status codes, such as `4xx` and `30[12]`.

use alloc::boxed::Box;
use core::fmt;

use crate::Code;

#[doc(hidden)]
pub enum Pattern {
    Range(u16, u16),
    /// One bit mask for each of the three digits. Bit `n` is set if the digit may be `n`.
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

/// The error for a string that [`matching`](super::matching) cannot read as a pattern.
///
/// ```
/// let error = status_core::lookup::matching("4x").unwrap_err();
/// assert!(error.to_string().starts_with(r#""4x" is not a pattern"#));
/// ```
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
