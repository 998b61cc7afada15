//! The chain of causes, into a record and out of one.
//!
//! A cause is a `dyn Error`, and stable Rust can ask one only whether it is a particular type, while
//! ours may be of any type in any crate. So the recorder asks through `Display`: formatted with a
//! private-use character as the fill, one of our errors writes its snapshot in place of its text.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Write};

use super::{Cause, Snapshot, read, write};
use crate::error::view::View;

pub(crate) const MAX_CAUSES: usize = 64;

const PROBE: char = '\u{10FFFC}';
const PROBE_WITH_BACKTRACE: char = '\u{10FFFD}';

pub(crate) fn answer_probe(view: View<'_>, f: &mut fmt::Formatter<'_>) -> Option<fmt::Result> {
    let fill = f.fill();
    matches!(fill, PROBE | PROBE_WITH_BACKTRACE).then(|| {
        let snapshot = write::snapshot(&Snapshot::of(view, fill == PROBE_WITH_BACKTRACE));
        write!(f, "{PROBE}{}", write::object(snapshot))
    })
}

/// A `Display` that fails has still written what it could, and `to_string` would panic.
#[cfg(not(feature = "reqwest"))]
#[inline]
pub(crate) fn text_of(error: &(dyn Error + 'static)) -> String {
    let mut text = String::new();
    _ = write!(text, "{error}");
    text
}

#[cfg(feature = "reqwest")]
pub(crate) use crate::frameworks::reqwest::text_without_secrets as text_of;

#[inline]
pub(super) fn cause(error: &(dyn Error + 'static), with_backtrace: bool) -> Cause {
    let (text, mut answer) = (text_of(error), String::new());
    _ = if with_backtrace {
        write!(answer, "{error:\u{10FFFD}<}")
    } else {
        write!(answer, "{error:\u{10FFFC}<}")
    };
    // Text that only looks like an answer is the same with and without the question.
    let json = answer.strip_prefix(PROBE).filter(|_| !text.starts_with(PROBE));
    let snapshot =
        json.and_then(|json| read::snapshot(serde_json::from_str(json).ok()?, "", super::FORMAT).ok());
    snapshot.map_or(Cause::Foreign(text), Cause::Ours)
}

/// The causes from `next` on, and whether there were more.
#[inline]
pub(super) fn record(mut next: Option<&(dyn Error + 'static)>, with_backtrace: bool) -> (Vec<Cause>, bool) {
    let mut causes = Vec::new();
    while let Some(error) = next {
        if causes.len() == MAX_CAUSES || error.is::<Cut>() {
            return (causes, true);
        }
        causes.push(cause(error, with_backtrace));
        next = error.source();
    }
    (causes, false)
}

/// The error and its causes as far as a record keeps them, for where they cannot be moved or cloned.
#[inline]
pub(crate) fn copy(error: &(dyn Error + 'static)) -> Option<Box<dyn Error + Send + Sync>> {
    let (causes, is_cut) = record(Some(error), false);
    restore(causes, is_cut)
}

#[inline]
pub(super) fn restore(causes: Vec<Cause>, is_cut: bool) -> Option<Box<dyn Error + Send + Sync>> {
    let last = is_cut.then(|| Box::new(Cut) as _);
    causes.into_iter().rfold(last, |source, cause| {
        Some(match cause {
            Cause::Ours(snapshot) => Box::new(snapshot.restore(source)),
            Cause::Foreign(text) => Box::new(RecordedCause { text, source }),
        })
    })
}

#[derive(Debug)]
struct RecordedCause {
    text: String,
    source: Option<Box<dyn Error + Send + Sync>>,
}

impl fmt::Display for RecordedCause {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Error for RecordedCause {
    #[inline]
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.source.as_ref()?)
    }
}

/// Ends a restored chain that was cut.
#[derive(Debug)]
struct Cut;

impl fmt::Display for Cut {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("further causes were cut from the record")
    }
}

impl Error for Cut {}
