//! What a registry says of one status.

use super::Code;

/// The facts and prose of one status, as its registry gives them.
///
/// Prose is Markdown with inline code, lists and links. Its lines may be wrapped.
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

#[derive(Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Facts {
    pub code: Code,
    pub name: &'static str,
    pub phrase: &'static str,
    pub aliases: &'static [&'static str],
    pub summary: &'static str,
    pub description: &'static str,
    pub usage: Option<&'static str>,
    pub causes: &'static [&'static str],
    pub handling: &'static [&'static str],
    pub see_also: &'static [Code],
    pub reference: Option<&'static str>,
    pub url: Option<&'static str>,
    pub state: State,
    pub vendor: Option<&'static str>,
    pub on_wire: Option<bool>,
    pub confirmed: bool,
    pub cacheable: bool,
    pub storable: bool,
    pub body: bool,
    pub required_headers: &'static [&'static str],
    pub recommended_headers: &'static [&'static str],
    pub header_rules: &'static [HeaderRule],
    pub redirect: Option<Redirect>,
    pub retry: Retry,
}

#[doc(hidden)]
impl Facts {
    pub const fn into_info(self) -> StatusInfo {
        StatusInfo(self)
    }
}

macro_rules! getters {
    ($($(#[$docs:meta])* $getter:ident: $ty:ty = $fact:ident;)*) => {$(
        $(#[$docs])*
        pub const fn $getter(&self) -> $ty {
            self.0.$fact
        }
    )*};
}

impl StatusInfo {
    getters! {
        /// The code.
        code: Code = code;
        /// The name of its variant and its error struct, such as `NotFound`.
        name: &'static str = name;
        /// The reason phrase, such as `Not Found`.
        phrase: &'static str = phrase;
        /// Its former phrases.
        aliases: &'static [&'static str] = aliases;
        /// What it means, in one line.
        summary: &'static str = summary;
        /// What it means, in full.
        description: &'static str = description;
        /// When to send it.
        usage: Option<&'static str> = usage;
        /// Its common causes.
        causes: &'static [&'static str] = causes;
        /// What its receiver can do about it.
        handling: &'static [&'static str] = handling;
        /// The codes that it is confused with.
        see_also: &'static [Code] = see_also;
        /// The document that defines it, such as `RFC 9110, Section 15.5.5`.
        reference: Option<&'static str> = reference;
        /// The address of that document.
        url: Option<&'static str> = url;
        /// Whether it is in use.
        state: State = state;
        /// The product or company whose code it is, such as `nginx` or `AWS ELB`.
        vendor: Option<&'static str> = vendor;
        /// For a vendor's code, whether a client ever sees it as a status, if that is known.
        on_wire: Option<bool> = on_wire;
        /// False for a vendor's code that no document of that vendor confirms.
        is_confirmed: bool = confirmed;
        /// Whether a cache may reuse the response when no header says so.
        is_cacheable: bool = cacheable;
        /// False where a cache must not store the response, whatever its headers say.
        is_storable: bool = storable;
        /// Whether the response may have a body.
        allows_body: bool = body;
        /// The headers that every such response must have.
        required_headers: &'static [&'static str] = required_headers;
        /// The headers that it should have, some of them only in certain cases.
        recommended_headers: &'static [&'static str] = recommended_headers;
        /// Every rule about its headers, with the conditions.
        header_rules: &'static [HeaderRule] = header_rules;
        /// For a redirect to another address, how a client follows it.
        redirect: Option<Redirect> = redirect;
        /// Whether to send the same request again.
        retry: Retry = retry;
    }
}

/// Whether a status is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// In use.
    Current,
    /// Registered for a limited time.
    Temporary,
    /// Still defined, but not to be sent.
    Deprecated,
    /// Reserved, with no meaning.
    Unused,
    /// Its specification was withdrawn.
    Obsoleted,
}

/// Whether a failed request may be sent again as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Retry {
    /// Not as it is: something has to change first.
    Never,
    /// It is safe for any request.
    Always,
    /// The server may have acted on it, so only if doing it twice does no harm.
    IfIdempotent,
}

impl Retry {
    pub(crate) const WORDS: [(Retry, &'static str); 3] =
        [(Retry::Never, "never"), (Retry::Always, "always"), (Retry::IfIdempotent, "if-idempotent")];
}

/// How a client follows a redirect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Redirect {
    permanent: bool,
    keeps_method: bool,
}

#[doc(hidden)]
pub const fn redirect(permanent: bool, keeps_method: bool) -> Redirect {
    Redirect { permanent, keeps_method }
}

impl Redirect {
    /// Whether later requests should go to the new address too.
    pub const fn is_permanent(self) -> bool {
        self.permanent
    }

    /// Whether the method and the body stay the same. If not, a `POST` may become a `GET`.
    pub const fn keeps_method(self) -> bool {
        self.keeps_method
    }
}

/// A header that a response must or should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HeaderRule {
    name: &'static str,
    required: bool,
    when: Option<&'static str>,
}

#[doc(hidden)]
pub const fn header_rule(name: &'static str, required: bool, when: Option<&'static str>) -> HeaderRule {
    HeaderRule { name, required, when }
}

impl HeaderRule {
    /// The header's name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// True for "must", false for "should".
    pub const fn is_required(&self) -> bool {
        self.required
    }

    /// The case in which the rule applies, if it does not always.
    pub const fn when(&self) -> Option<&'static str> {
        self.when
    }
}
