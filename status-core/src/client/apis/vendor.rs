//! One row of the table of vendors. `places` describes how a place such as `error/code` is written.

use super::advice::CodeAdvice;
use super::places::Condition;

/// Declares `Vendor`. Each column has a default, and a method of the same name with which a row sets the column.
macro_rules! columns {
    ($($(#[$docs:meta])* $visibility:vis $column:ident: $ty:ty = $default:expr;)*) => {
        pub(crate) struct Vendor { $($(#[$docs])* $visibility $column: $ty,)* }

        /// A row without a signature, which sets no column.
        pub(super) const EVERY_RESPONSE: Vendor = Vendor { $($column: $default,)* };

        impl Vendor {$(
            pub(super) const fn $column(self, $column: $ty) -> Self {
                Vendor { $column, ..self }
            }
        )*}
    };
}

columns! {
    /// The row applies if all of these hold. A home-made API must not meet them by chance.
    pub(super) signature: &'static [Condition] = &[];
    /// The places of the vendor's codes. The first code found is `app_code()`.
    pub codes: &'static [&'static str] = &[];
    /// The places of codes that narrow `codes` down. A declared error is matched against these first.
    pub subcodes: &'static [&'static str] = &[];
    /// Returns the code without what the vendor writes around it, such as a namespace.
    pub unqualify: fn(&str) -> &str = |code| code;
    /// What the vendor's codes say about retrying.
    pub(super) advice: CodeAdvice = &[];
    pub message: &'static [&'static str] = &[];
    /// The places of lists of issues, or of maps from fields to issues.
    pub issues: &'static [&'static str] = &[];
    /// The places of lists of errors. A single item that names no field is the error itself, not an issue.
    pub errors: &'static [&'static str] = &[];
    /// The places of the objects that hold an error's fields. `None` means the places of the general rule.
    pub fields: Option<&'static [&'static str]> = None;
    /// The members of those objects that belong to the vendor's format, and so are not fields.
    pub own_members: &'static [&'static str] = &[];
    /// The places of a wait, in seconds or with a unit.
    pub wait: &'static [&'static str] = &[];
    /// The seconds that the vendor's documentation says to wait if the response names no wait.
    pub default_wait: Option<u64> = None;
    /// The places of a boolean that says whether another attempt may succeed.
    pub retryable: &'static [&'static str] = &[];
}

/// Starts a row that applies to the responses with this signature.
pub(super) const fn when(signature: &'static [Condition]) -> Vendor {
    EVERY_RESPONSE.signature(signature)
}

/// Returns the `Code` of AWS's `namespace#Code:suffix` or `Code;Sender`.
pub(super) fn aws_code(text: &str) -> &str {
    let qualified = text.split([':', ';', ',']).next().unwrap_or_default();
    let name = qualified.rsplit('#').next().unwrap_or_default().trim_ascii();
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { text }
}

/// Returns the `Client` of XML's `soap:Client`. Each document chooses its own prefix.
pub(super) fn local_name(text: &str) -> &str {
    text.split_once(':').map_or(text, |(_, name)| name)
}
