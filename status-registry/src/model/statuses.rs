//! Status codes and header names.

use super::{Alias, Caching, Direction, EntryDocs, Frequency, HeaderState, Retry, State};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct HeaderRule {
    pub name: String,
    pub when: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Redirect {
    pub permanent: bool,
    pub keeps_method: bool,
}

#[derive(Clone, Debug)]
pub struct Status {
    pub code: u16,
    pub name: String,
    pub phrase: String,
    pub aliases: Vec<Alias>,
    pub docs: EntryDocs,
    pub see_also: Vec<u16>,
    pub state: State,
    pub frequency: Option<Frequency>,
    pub vendor: Option<String>,
    pub caching: Caching,
    pub body: bool,
    pub required_headers: Vec<HeaderRule>,
    pub recommended_headers: Vec<HeaderRule>,
    pub redirect: Option<Redirect>,
    pub retry: Retry,
    /// Whether the code is ever sent to a client, if that is known.
    pub on_wire: Option<bool>,
    pub confirmed: bool,
    /// Whether the status comes from the built-in registry. Its spans then point at the `include` that selected it.
    pub included: bool,
    pub span: Span,
    pub code_span: Span,
}

#[derive(Clone, Debug)]
pub struct Header {
    pub name: String,
    pub variant: String,
    pub direction: Direction,
    pub state: Option<HeaderState>,
    pub docs: EntryDocs,
    pub span: Span,
}
