//! `Code`: any status code that can be received.

use core::fmt;
use core::num::NonZeroU16;
use core::str::FromStr;

use super::text::{self, InvalidCode};
use super::{Retry, StatusInfo};
use crate::{REGISTRY, Status, codes};

/// Any status code from 100 to 999, registered or not.
///
/// Use `Code` for a status that you receive. To allow only registered codes, use [`Status`] or the enum of
/// one class. The module [`codes`] has a constant for each registered code.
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
/// `parse` accepts `404`, `404 Not Found`, `NotFound` and `not_found`, and also former names. serde writes a
/// code as a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(NonZeroU16);

/// The class of a status code, which its first digit gives.
///
/// ```
/// use status_core::{Class, codes};
///
/// assert_eq!(codes::NOT_FOUND.class(), Some(Class::ClientError));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// 1xx: an interim answer.
    Informational,
    /// 2xx: the request worked.
    Success,
    /// 3xx: the client must look elsewhere.
    Redirection,
    /// 4xx: the request was wrong.
    ClientError,
    /// 5xx: the server failed.
    ServerError,
}

/// The length of `POSITIONS`. It is a power of two above 999, so that indexing needs a mask and no bounds check.
const TABLE_LENGTH: usize = 1024;

// The tables are constants, not statics, so that they are compiled into the caller. A static would
// link this crate's object files, and the linker keeps their unwind tables even for unused code.

/// For each number, its index in the registry plus one. Zero means that the code is not standard.
const POSITIONS: &[u8; TABLE_LENGTH] = &{
    let (mut positions, mut index) = ([0; TABLE_LENGTH], 0);
    while index < Status::ALL.len() {
        positions[Status::ALL[index] as usize] = index as u8 + 1;
        index += 1;
    }
    positions
};

/// The reason phrases. They are separate from `REGISTRY`, so that a program that needs only phrases links no descriptions.
const PHRASES: &[Option<&str>; Status::ALL.len() + 1] = &{
    let (mut phrases, mut index) = ([None; Status::ALL.len() + 1], 0);
    while index < Status::ALL.len() {
        phrases[index + 1] = Some(Status::ALL[index].phrase());
        index += 1;
    }
    phrases
};

/// Creates a code from a number that the macros have already checked.
pub const fn code(number: u16) -> Code {
    Code::new(number).expect("a registry has only codes from 100 to 999")
}

impl Code {
    /// Returns the code with this number, or `None` if the number is not from 100 to 999.
    ///
    /// ```
    /// # use status_core::{Code, codes};
    /// assert_eq!(Code::new(404), Some(codes::NOT_FOUND));
    /// assert_eq!(Code::new(42), None);
    /// ```
    pub const fn new(number: u16) -> Option<Self> {
        match NonZeroU16::new(number) {
            Some(nonzero) if number >= 100 && number <= 999 => Some(Code(nonzero)),
            _ => None,
        }
    }

    /// Returns the code as a number.
    pub const fn as_u16(self) -> u16 {
        self.0.get()
    }

    /// Returns the class of the code. Codes from 600 on have no class.
    ///
    /// ```
    /// # use status_core::{Class, codes};
    /// assert_eq!(codes::OK.class(), Some(Class::Success));
    /// ```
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
        POSITIONS[self.as_u16() as usize % TABLE_LENGTH] as usize
    }

    /// Returns the reason phrase, or `None` if the code is not standard.
    ///
    /// ```
    /// # use status_core::codes;
    /// assert_eq!(codes::NOT_FOUND.reason(), Some("Not Found"));
    /// ```
    pub const fn reason(self) -> Option<&'static str> {
        PHRASES[self.position()]
    }

    /// Returns the facts and descriptions of a standard code. For vendors' codes, use
    /// [`lookup::by_code`](crate::lookup::by_code).
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(!codes::NO_CONTENT.info().unwrap().allows_body());
    /// ```
    pub const fn info(self) -> Option<&'static StatusInfo> {
        match self.position() {
            0 => None,
            position => Some(&REGISTRY[position - 1]),
        }
    }

    /// Returns whether the code is in IANA's registry.
    ///
    /// ```
    /// # use status_core::{Code, codes};
    /// assert!(codes::NOT_FOUND.is_standard());
    /// assert!(!Code::new(499).unwrap().is_standard());
    /// ```
    pub const fn is_standard(self) -> bool {
        self.position() != 0
    }

    /// Returns whether the code is from 100 to 199.
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(codes::CONTINUE.is_informational());
    /// ```
    pub const fn is_informational(self) -> bool {
        matches!(self.as_u16(), 100..=199)
    }

    /// Returns whether the code is from 200 to 299.
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(codes::CREATED.is_success());
    /// ```
    pub const fn is_success(self) -> bool {
        matches!(self.as_u16(), 200..=299)
    }

    /// Returns whether the code is from 300 to 399.
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(codes::SEE_OTHER.is_redirection());
    /// ```
    pub const fn is_redirection(self) -> bool {
        matches!(self.as_u16(), 300..=399)
    }

    /// Returns whether the code is from 400 to 499.
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(codes::NOT_FOUND.is_client_error());
    /// ```
    pub const fn is_client_error(self) -> bool {
        matches!(self.as_u16(), 400..=499)
    }

    /// Returns whether the code is from 500 to 599.
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(codes::BAD_GATEWAY.is_server_error());
    /// ```
    pub const fn is_server_error(self) -> bool {
        matches!(self.as_u16(), 500..=599)
    }

    /// Returns whether the code is from 400 to 599. For a code from 600 on, call this on its
    /// [`fallback`](Self::fallback).
    ///
    /// ```
    /// # use status_core::codes;
    /// assert!(codes::NOT_FOUND.is_error() && !codes::OK.is_error());
    /// ```
    pub const fn is_error(self) -> bool {
        matches!(self.as_u16(), 400..=599)
    }

    /// Returns the standard code that a client must treat this code as (RFC 9110, section 15).
    ///
    /// An unknown code counts as the first code of its class, and a code from 600 on counts as 500.
    ///
    /// ```
    /// # use status_core::{Code, codes};
    /// assert_eq!(codes::NOT_FOUND.fallback(), codes::NOT_FOUND);
    /// assert_eq!(Code::new(471).unwrap().fallback(), codes::BAD_REQUEST);
    /// ```
    pub const fn fallback(self) -> Self {
        match self.class() {
            _ if self.is_standard() => self,
            Some(_) => code(self.as_u16() / 100 * 100),
            None => codes::INTERNAL_SERVER_ERROR,
        }
    }

    /// Returns a phrase for a code that has no phrase of its own.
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

/// Writes `404 Not Found`, or only the number if the code is not standard.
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

impl PartialEq<u16> for Code {
    fn eq(&self, number: &u16) -> bool {
        self.as_u16() == *number
    }
}

crate::__from! { Code => u16, |code| code.as_u16() }
crate::__try_from! { u16 => Code, InvalidCode, |number| Code::new(number).ok_or_else(|| text::invalid_code(number, "Code")) }
crate::__serde! { Code, serialize_u16(as_u16), |deserializer| text::deserialize_code(deserializer) }
