//! The types that hold any number of one class, registered or not, such as `Code4xx`.

use core::fmt;
use core::str::FromStr;

use super::Code;
use super::text::{InvalidCode, invalid_code};

/// A type whose every value is a 1xx, 2xx or 3xx status.
///
/// `Informational`, `Success` and `Redirection` of any registry implement this trait, and so do [`Code1xx`],
/// [`Code2xx`] and [`Code3xx`]. Do not implement it by hand.
///
/// ```
/// use status_core::{AnyNonErrorStatus, Code, Success};
///
/// fn finish(status: impl AnyNonErrorStatus) -> Code {
///     status.into()
/// }
/// assert_eq!(finish(Success::Created), 201);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` may be an error status",
    note = "use `Informational`, `Success`, `Redirection`, `Code1xx`, `Code2xx` or `Code3xx`"
)]
pub trait AnyNonErrorStatus: Copy + Into<Code> {
    #[doc(hidden)]
    fn __phrase(self) -> Option<&'static str>;
}

macro_rules! loose_type {
    ($name:ident, $first:literal ..= $last:literal, $strict:ident $(, $marker:ident)?) => {
        #[doc = concat!("Any code from ", $first, " to ", $last, ", registered or not.")]
        ///
        #[doc = concat!("To allow only standard codes, use [`", stringify!($strict), "`](crate::", stringify!($strict), ").")]
        /// [`code!`](crate::code) creates a constant whose range is checked at compile time.
        ///
        /// ```
        #[doc = concat!("use status_core::{", stringify!($name), ", code};")]
        ///
        #[doc = concat!("assert_eq!(code!(", stringify!($name), ", ", $last, ").as_u16(), ", $last, ");")]
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(Code);

        impl $name {
            /// Returns the code with this number, or `None` if the number is outside this type's range.
            ///
            /// ```
            #[doc = concat!("assert!(status_core::", stringify!($name), "::new(", $first, ").is_some());")]
            #[doc = concat!("assert!(status_core::", stringify!($name), "::new(999).is_none());")]
            /// ```
            pub const fn new(number: u16) -> Option<Self> {
                match Code::new(number) {
                    Some(code) if matches!(number, $first..=$last) => Some(Self(code)),
                    _ => None,
                }
            }

            /// Returns the status as a [`Code`].
            pub const fn code(self) -> Code {
                self.0
            }

            /// Returns the status as a number.
            pub const fn as_u16(self) -> u16 {
                self.0.as_u16()
            }

            #[doc(hidden)]
            pub const fn __unchecked(code: Code) -> Self {
                Self(code)
            }
        }

        crate::__try_from! {
            u16 => $name, InvalidCode,
            |number| Self::new(number).ok_or_else(|| invalid_code(number, stringify!($name)))
        }

        impl FromStr for $name {
            type Err = InvalidCode;

            fn from_str(text: &str) -> Result<Self, InvalidCode> {
                text.parse::<Code>()?.try_into()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        $(impl $marker for $name {
            fn __phrase(self) -> Option<&'static str> {
                self.0.reason()
            }
        })?

        crate::__code_type! { $name }
    };
}

loose_type!(Code1xx, 100..=199, Informational, AnyNonErrorStatus);
loose_type!(Code2xx, 200..=299, Success, AnyNonErrorStatus);
loose_type!(Code3xx, 300..=399, Redirection, AnyNonErrorStatus);
loose_type!(Code4xx, 400..=499, ClientError);
loose_type!(Code5xx, 500..=599, ServerError);
loose_type!(ErrorCode, 400..=599, ErrorStatus);

crate::__narrower_type! { Code4xx, ErrorCode, |status| Self(status.0) }
crate::__narrower_type! { Code5xx, ErrorCode, |status| Self(status.0) }
