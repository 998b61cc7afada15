//! `StatusInfo`: the facts and descriptions that a registry has for one status.

use super::Code;

/// The facts and descriptions of one status code.
///
/// The descriptions are Markdown, and may contain line breaks.
///
/// ```
/// use status_core::{Retry, Status};
///
/// let info = Status::MethodNotAllowed.info();
/// assert_eq!(info.required_headers(), ["Allow"]);
/// assert_eq!(info.reference(), Some("RFC 9110, Section 15.5.6"));
/// assert_eq!(info.retry(), Retry::Never);
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct StatusInfo(Facts);

#[doc(hidden)]
impl Facts {
    pub const fn into_info(self) -> StatusInfo {
        StatusInfo(self)
    }
}

/// Declares the struct `Facts`, which the macros fill in, and a getter of `StatusInfo` for each of its fields.
macro_rules! facts {
    ($($(#[$docs:meta])* $getter:ident: $ty:ty = $fact:ident;)*) => {
        #[derive(Debug, PartialEq, Eq)]
        #[doc(hidden)]
        pub struct Facts { $(pub $fact: $ty,)* }

        impl StatusInfo {$(
            $(#[$docs])*
            pub const fn $getter(&self) -> $ty {
                self.0.$fact
            }
        )*}
    };
}

facts! {
    /// Returns the status code.
    code: Code = code;
    /// Returns the name of the enum variant and of the error struct, such as `NotFound`.
    name: &'static str = name;
    /// Returns the reason phrase, such as `Not Found`.
    phrase: &'static str = phrase;
    /// Returns the former phrases, such as `Payload Too Large` for 413.
    aliases: &'static [&'static str] = aliases;
    /// Returns the meaning of the status in one line.
    summary: &'static str = summary;
    /// Returns the full description of the status.
    description: &'static str = description;
    /// Returns advice on when a server should send the status.
    usage: Option<&'static str> = usage;
    /// Returns the common causes of the status.
    causes: &'static [&'static str] = causes;
    /// Returns what a client can do when it receives the status.
    handling: &'static [&'static str] = handling;
    /// Returns the codes that this status is often confused with.
    see_also: &'static [Code] = see_also;
    /// Returns the document that defines the status, such as `RFC 9110, Section 15.5.5`.
    reference: Option<&'static str> = reference;
    /// Returns the URL of the document that defines the status.
    url: Option<&'static str> = url;
    /// Returns whether the status is in use, deprecated or reserved.
    state: State = state;
    /// Returns how often a developer meets the status. Every standard code has a frequency.
    frequency: Option<Frequency> = frequency;
    /// Returns the product or company that defines a non-standard code, such as `nginx`.
    vendor: Option<&'static str> = vendor;
    /// Returns whether a vendor's code reaches clients or only appears in logs, if that is known.
    on_wire: Option<bool> = on_wire;
    /// Returns `false` for a vendor's code that no document of that vendor confirms.
    is_confirmed: bool = confirmed;
    /// Returns whether a cache may reuse the response when no header allows or forbids that.
    is_cacheable: bool = cacheable;
    /// Returns `false` if a cache must never store the response.
    is_storable: bool = storable;
    /// Returns whether a response with this status may have a body.
    allows_body: bool = body;
    /// Returns the headers that every response with this status must have.
    required_headers: &'static [&'static str] = required_headers;
    /// Returns the headers that the response should have, always or in certain cases.
    recommended_headers: &'static [&'static str] = recommended_headers;
    /// Returns every required and recommended header, each with its condition.
    header_rules: &'static [HeaderRule] = header_rules;
    /// Returns how a client follows the status, if the status is a redirect.
    redirect: Option<Redirect> = redirect;
    /// Returns whether a client may send the same request again.
    retry: Retry = retry;
}

/// How often a developer meets a status code in web APIs and on web sites.
///
/// The built-in values are model-labelled estimates, not measurements.
///
/// ```
/// use status_core::{Frequency, Status};
///
/// assert_eq!(Status::NotFound.info().frequency(), Some(Frequency::VeryCommon));
/// assert_eq!(Status::LoopDetected.info().frequency(), Some(Frequency::Rare));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frequency {
    /// Almost every service sends the code.
    VeryCommon,
    /// Many services send the code.
    Common,
    /// Only special protocols or unusual cases use the code.
    Rare,
}

/// The standing of a status code: in use, deprecated or reserved.
///
/// ```
/// use status_core::{State, Status};
///
/// assert_eq!(Status::NotFound.info().state(), State::Current);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// The code is in use.
    Current,
    /// The code is registered for a limited time.
    Temporary,
    /// The code is still defined, but servers should not send it.
    Deprecated,
    /// The code is reserved and has no meaning.
    Unused,
    /// The code's specification was withdrawn.
    Obsoleted,
}

/// Advice on whether a failed request may be sent again unchanged.
///
/// ```
/// use status_core::{Retry, errors, prelude::*};
///
/// assert_eq!(errors::NotFound::new().retry(), Retry::Never);
/// assert_eq!(errors::TooManyRequests::new().retry(), Retry::Always);
/// assert_eq!(errors::BadGateway::new().retry(), Retry::IfIdempotent);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Retry {
    /// Do not repeat the request. Something has to change first.
    Never,
    /// Repeating is safe for any request, because the server did not act on it.
    Always,
    /// The server may have acted. Repeat the request only if doing it twice does no harm.
    IfIdempotent,
}

impl Retry {
    pub(crate) const WORDS: [(Retry, &'static str); 3] =
        [(Retry::Never, "never"), (Retry::Always, "always"), (Retry::IfIdempotent, "if-idempotent")];
}

/// The rules for following a redirect.
///
/// ```
/// let redirect = status_core::Status::PermanentRedirect.info().redirect().unwrap();
/// assert!(redirect.is_permanent() && redirect.keeps_method());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Redirect {
    permanent: bool,
    keeps_method: bool,
}

/// Creates the facts of a redirect for generated code.
pub const fn redirect(permanent: bool, keeps_method: bool) -> Redirect {
    Redirect { permanent, keeps_method }
}

impl Redirect {
    /// Returns whether later requests should also go to the new URL.
    pub const fn is_permanent(self) -> bool {
        self.permanent
    }

    /// Returns whether the method and the body stay the same. If not, a `POST` may become a `GET`.
    pub const fn keeps_method(self) -> bool {
        self.keeps_method
    }
}

/// A header that a response with some status must have or should have.
///
/// ```
/// let rule = status_core::Status::MethodNotAllowed.info().header_rules()[0];
/// assert_eq!((rule.name(), rule.is_required(), rule.when()), ("Allow", true, None));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HeaderRule {
    name: &'static str,
    required: bool,
    when: Option<&'static str>,
}

/// Creates a rule for generated code.
pub const fn header_rule(name: &'static str, required: bool, when: Option<&'static str>) -> HeaderRule {
    HeaderRule { name, required, when }
}

impl HeaderRule {
    /// Returns the name of the header.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Returns `true` if the response must have the header, and `false` if it only should.
    pub const fn is_required(&self) -> bool {
        self.required
    }

    /// Returns the condition under which the rule applies, or `None` if the rule always applies.
    pub const fn when(&self) -> Option<&'static str> {
        self.when
    }
}
