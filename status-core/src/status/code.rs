//! `Code`: any status code that can be received.

use core::fmt;
use core::num::NonZeroU16;
use core::str::FromStr;

use super::text::{self, InvalidCode};
use super::{Retry, StatusInfo};
use crate::{REGISTRY, Status, codes};

/// Any status code from 100 to 999, registered or not.
///
/// This is the type for what is received. To allow only known codes, use [`Status`] or the enum of
/// one class. The constants are in [`codes`].
///
/// ```
/// use status_core::{Code, codes};
///
/// let code: Code = "404 Not Found".parse()?;
/// assert_eq!(code, codes::NOT_FOUND);
///
/// let unknown = Code::try_from(471)?;
/// assert_eq!((unknown.reason(), unknown.fallback()), (None, codes::BAD_REQUEST));
/// # Ok::<(), status_core::InvalidCode>(())
/// ```
///
/// It parses from a number, with or without its phrase, and from a standard code's name or phrase,
/// current or former, in any case. serde writes it as a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(NonZeroU16);

/// The class of a status code, which is its first digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// 1xx: an interim answer.
    Informational,
    /// 2xx: the request worked.
    Success,
    /// 3xx: the answer is elsewhere.
    Redirection,
    /// 4xx: the fault lies with the request.
    ClientError,
    /// 5xx: the fault lies with the server.
    ServerError,
}

/// A power of two above the last code, so that a mask can stand in for a bounds check.
const SLOTS: usize = 1024;

// The tables are constants, not statics, so that they are compiled into the caller. A static would
// link this crate's object files, and the linker keeps their unwind tables even for unused code.

/// For each number, one more than its position in the registry, or zero.
const POSITIONS: &[u8; SLOTS] = &{
    let (mut positions, mut index) = ([0; SLOTS], 0);
    while index < Status::ALL.len() {
        positions[Status::ALL[index] as usize] = index as u8 + 1;
        index += 1;
    }
    positions
};

/// Apart from `REGISTRY`, so that a program that needs only phrases links no prose.
const PHRASES: &[Option<&str>; Status::ALL.len() + 1] = &{
    let (mut phrases, mut index) = ([None; Status::ALL.len() + 1], 0);
    while index < Status::ALL.len() {
        phrases[index + 1] = Some(Status::ALL[index].phrase());
        index += 1;
    }
    phrases
};

/// A code that the registry's checker has already seen.
#[doc(hidden)]
pub const fn code(number: u16) -> Code {
    Code::new(number).expect("a registry has only codes from 100 to 999")
}

impl Code {
    /// The code with this number, if it is from 100 to 999.
    pub const fn new(number: u16) -> Option<Self> {
        match NonZeroU16::new(number) {
            Some(nonzero) if number >= 100 && number <= 999 => Some(Code(nonzero)),
            _ => None,
        }
    }

    /// The number.
    pub const fn as_u16(self) -> u16 {
        self.0.get()
    }

    /// The class. Codes from 600 on have none.
    pub const fn class(self) -> Option<Class> {
        match self.as_u16() / 100 {
            1 => Some(Class::Informational),
            2 => Some(Class::Success),
            3 => Some(Class::Redirection),
            4 => Some(Class::ClientError),
            5 => Some(Class::ServerError),
            _ => None,
        }
    }

    const fn position(self) -> usize {
        POSITIONS[self.as_u16() as usize % SLOTS] as usize
    }

    /// The reason phrase of a standard code.
    pub const fn reason(self) -> Option<&'static str> {
        PHRASES[self.position()]
    }

    /// The facts and prose of a standard code. [`lookup::by_code`](crate::lookup::by_code) has the vendors' too.
    pub const fn info(self) -> Option<&'static StatusInfo> {
        match self.position() {
            0 => None,
            position => Some(&REGISTRY[position - 1]),
        }
    }

    /// Whether IANA's registry has it.
    pub const fn is_standard(self) -> bool {
        self.position() != 0
    }

    /// Whether it is a 1xx.
    pub const fn is_informational(self) -> bool {
        matches!(self.as_u16(), 100..=199)
    }

    /// Whether it is a 2xx.
    pub const fn is_success(self) -> bool {
        matches!(self.as_u16(), 200..=299)
    }

    /// Whether it is a 3xx.
    pub const fn is_redirection(self) -> bool {
        matches!(self.as_u16(), 300..=399)
    }

    /// Whether it is a 4xx.
    pub const fn is_client_error(self) -> bool {
        matches!(self.as_u16(), 400..=499)
    }

    /// Whether it is a 5xx.
    pub const fn is_server_error(self) -> bool {
        matches!(self.as_u16(), 500..=599)
    }

    /// Whether it is a 4xx or a 5xx. For a code from 600 on, ask its [`fallback`](Self::fallback).
    pub const fn is_error(self) -> bool {
        matches!(self.as_u16(), 400..=599)
    }

    /// The standard code that a client must treat this one as: itself if it is standard, otherwise
    /// the first of its class, and 500 from 600 on (RFC 9110, section 15).
    pub const fn fallback(self) -> Self {
        match self.class() {
            _ if self.is_standard() => self,
            Some(_) => code(self.as_u16() / 100 * 100),
            None => codes::INTERNAL_SERVER_ERROR,
        }
    }

    /// What to call a code that has no phrase.
    pub(crate) fn class_phrase(self) -> &'static str {
        match self.class() {
            Some(Class::Informational) => "Informational",
            Some(Class::Success) => "Success",
            Some(Class::Redirection) => "Redirection",
            Some(Class::ClientError) => "Client Error",
            Some(Class::ServerError) => "Server Error",
            None => "Unknown Status",
        }
    }

    pub(crate) fn retry(self) -> Retry {
        static ADVICE: [Retry; Status::ALL.len()] = {
            let (mut advice, mut index) = ([Retry::Never; Status::ALL.len()], 0);
            while index < advice.len() {
                advice[index] = REGISTRY[index].retry();
                index += 1;
            }
            advice
        };
        ADVICE[self.fallback().position() - 1]
    }
}

/// `404 Not Found`, or the number alone for a code that is not standard.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::display_status(*self, self.reason(), f)
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Code {
    type Err = InvalidCode;

    fn from_str(text: &str) -> Result<Self, InvalidCode> {
        text::parse_status(text, REGISTRY, "Code")
    }
}

impl TryFrom<u16> for Code {
    type Error = InvalidCode;

    fn try_from(number: u16) -> Result<Self, InvalidCode> {
        Code::new(number).ok_or_else(|| text::invalid_code(number, "Code"))
    }
}

impl From<Code> for u16 {
    fn from(code: Code) -> u16 {
        code.as_u16()
    }
}

impl PartialEq<u16> for Code {
    fn eq(&self, number: &u16) -> bool {
        self.as_u16() == *number
    }
}

crate::__code_serde! { Code }
