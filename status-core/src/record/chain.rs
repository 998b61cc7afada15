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

use super::{RecordedCause, Snapshot, read, write};
use crate::error::causes::{CauseText, MAX_CAUSES};
use crate::error::spec::Erased;

const PROBE: char = '\u{10FFFC}';
const PROBE_WITH_BACKTRACE: char = '\u{10FFFD}';

/// The `Display` impl of every error.
pub fn display(error: &dyn Erased, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (view, fill) = (error.__view(), f.fill());
    if !matches!(fill, PROBE | PROBE_WITH_BACKTRACE) {
        return crate::error::format::summary(view, f);
    }
    let snapshot = write::snapshot(&Snapshot::of(view, fill == PROBE_WITH_BACKTRACE));
    write!(f, "{PROBE}{}", write::object(snapshot))
}

pub(super) fn cause(
    error: &(dyn Error + 'static),
    with_backtrace: bool,
    text_of: CauseText,
) -> RecordedCause {
    let (text, mut answer) = (text_of(error), String::new());
    _ = if with_backtrace {
        write!(answer, "{error:\u{10FFFD}<}")
    } else {
        write!(answer, "{error:\u{10FFFC}<}")
    };
    // A foreign error's text may happen to start with the probe character. It then does so without the fill too.
    let json = answer.strip_prefix(PROBE).filter(|_| !text.starts_with(PROBE));
    let snapshot =
        json.and_then(|json| read::snapshot(serde_json::from_str(json).ok()?, "", super::FORMAT).ok());
    snapshot.map_or(RecordedCause::Foreign(text), RecordedCause::Ours)
}

/// Returns the cause of `error` as a record or a log may show it.
pub(crate) fn shown_cause<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a (dyn Error + 'static)> {
    match error.downcast_ref::<crate::HttpError>() {
        Some(ours) => ours.__view().data?.shown_source(),
        None => error.source(),
    }
}

/// Records `next` and its causes. Also returns whether the chain was cut.
pub(super) fn record(
    mut next: Option<&(dyn Error + 'static)>,
    with_backtrace: bool,
    text_of: CauseText,
) -> (Vec<RecordedCause>, bool) {
    let mut causes = Vec::new();
    while let Some(error) = next {
        if causes.len() == MAX_CAUSES || error.is::<Cut>() {
            return (causes, true);
        }
        causes.push(cause(error, with_backtrace, text_of));
        next = shown_cause(error);
    }
    (causes, false)
}

/// Copies the error and its causes as a record would, for an error that cannot be moved or cloned.
pub(crate) fn copy(
    error: &(dyn Error + 'static),
    text_of: CauseText,
) -> Option<Box<dyn Error + Send + Sync>> {
    let (causes, is_cut) = record(Some(error), false, text_of);
    restore(causes, is_cut)
}

pub(super) fn restore(causes: Vec<RecordedCause>, is_cut: bool) -> Option<Box<dyn Error + Send + Sync>> {
    let last = is_cut.then(|| Box::new(Cut) as _);
    causes.into_iter().rfold(last, |source, cause| {
        Some(match cause {
            RecordedCause::Ours(snapshot) => Box::new(snapshot.restore(source)),
            RecordedCause::Foreign(text) => Box::new(RestoredCause { text, source }),
        })
    })
}

#[derive(Debug)]
struct RestoredCause {
    text: String,
    source: Option<Box<dyn Error + Send + Sync>>,
}

impl fmt::Display for RestoredCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Error for RestoredCause {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.source.as_ref()?)
    }
}

/// The last cause of a restored chain that was cut.
#[derive(Debug)]
struct Cut;

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("further causes were cut from the record")
    }
}

impl Error for Cut {}
