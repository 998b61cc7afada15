//! Parsing, formatting and serde for `Code` and for every generated enum.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

use serde_core::de::{Deserialize, Deserializer, Error};
use status_shared::case::key;

use super::{Code, StatusInfo};

/// The error for a number or a string that is not a status code of the requested type.
///
/// ```
/// let error = status_core::ClientError::try_from(500).unwrap_err();
/// assert_eq!(error.to_string(), "`ClientError` has no code 500");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidCode {
    given: Given,
    target: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Given {
    Number(u16),
    Text(Box<str>),
}

/// Creates the error for a number that is no code of the type `target`.
pub fn invalid_code(number: u16, target: &'static str) -> InvalidCode {
    InvalidCode { given: Given::Number(number), target }
}

impl fmt::Display for InvalidCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.given {
            Given::Number(number @ 100..=999) => write!(f, "`{}` has no code {number}", self.target),
            Given::Number(number) => write!(f, "{number} is not a status code: they run from 100 to 999"),
            Given::Text(text) => write!(
                f,
                "{text:?} is not a `{}`: write it as `404`, `404 Not Found`, `NotFound` or `not_found`",
                self.target
            ),
        }
    }
}

impl core::error::Error for InvalidCode {}

/// Parses a number or a name. A phrase after the number must be the phrase of that code, if the registry has
/// the code.
pub fn parse_status(text: &str, registry: &[StatusInfo], target: &'static str) -> Result<Code, InvalidCode> {
    let is_called = |info: &StatusInfo, name: &str| {
        [info.name(), info.phrase()].iter().chain(info.aliases()).any(|known| key(known) == key(name))
    };
    let trimmed = text.trim();
    let (first, phrase) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
    let found = if first.len() == 3 && first.bytes().all(|byte| byte.is_ascii_digit()) {
        let fits = |&code: &Code| {
            phrase.is_empty()
                || registry.iter().find(|info| info.code() == code).is_none_or(|info| is_called(info, phrase))
        };
        first.parse().ok().and_then(Code::new).filter(fits)
    } else {
        registry.iter().find(|info| is_called(info, trimmed)).map(StatusInfo::code)
    };
    found.ok_or_else(|| InvalidCode { given: Given::Text(text.into()), target })
}

/// Writes the number and the phrase, as in `404 Not Found`.
pub fn display_status(code: Code, phrase: Option<&str>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match (phrase, f.width()) {
        (Some(phrase), None) => write!(f, "{} {phrase}", code.as_u16()),
        (Some(phrase), Some(_)) => f.pad(&format!("{} {phrase}", code.as_u16())),
        (None, _) => f.pad(&code.as_u16().to_string()),
    }
}

/// Deserializes a number, and converts the number to a code type.
pub fn deserialize_code<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: TryFrom<u16, Error = InvalidCode>,
    D: Deserializer<'de>,
{
    T::try_from(u16::deserialize(deserializer)?).map_err(Error::custom)
}

/// Deserializes a string, and returns its index among the values of a `one_of`.
pub fn deserialize_choice<'de, D: Deserializer<'de>>(
    deserializer: D,
    values: &'static [&'static str],
) -> Result<usize, D::Error> {
    let text = String::deserialize(deserializer)?;
    values.iter().position(|value| *value == text).ok_or_else(|| Error::unknown_variant(&text, values))
}
