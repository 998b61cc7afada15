//! Asks a `dyn Error` whether it is an error of this library.
//!
//! Stable Rust can only ask whether a `dyn Error` has one particular type, and our errors may have any type in
//! any crate. So the question goes through `Display`. When the fill of the format is a private-use character, our
//! errors write that character and a snapshot of themselves, in place of their text.
//!
//! A wrapper such as `#[error(transparent)]` passes the formatter on, and so answers for the error inside. That is
//! right for a record, which describes what the wrapper shows. It is wrong for a response: an upstream's 401 must
//! not become ours. So an error that will be sent is found by [`downcast`], which confirms the answer.

use alloc::boxed::Box;
use alloc::string::String;
use core::error::Error;
use core::fmt::{self, Write};

#[cfg(any(feature = "anyhow", feature = "middleware", feature = "tonic"))]
pub(crate) use confirmed::{ErrorHolder, downcast};

use super::{FORMAT, Snapshot, read, write};
use crate::StatusError;
use crate::error::causes::text_of;
use crate::error::view::View;

pub(crate) const PROBE: char = '\u{10FFFC}';

/// Implements `Display` for every error struct, every set and `HttpError`.
pub fn display<E: StatusError>(error: &E, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    #[cfg(any(feature = "anyhow", feature = "middleware", feature = "tonic"))]
    confirmed::offer(confirmed::downcast_to::<E>, f);
    display_view(error.__view(), f)
}

fn display_view(view: View<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if f.fill() != PROBE {
        return crate::error::format::summary(view, f);
    }
    write!(f, "{PROBE}{}", write::object(write::snapshot(&Snapshot::of(view, f.alternate()))))
}

/// Returns what one of our errors writes after the probe character. A `RemoteError` writes nothing after it.
pub(crate) fn ask(error: &dyn Error, with_backtrace: bool) -> Option<String> {
    let mut answer = String::new();
    _ = match with_backtrace {
        true => write!(answer, "{error:\u{10FFFC}<#}"),
        false => write!(answer, "{error:\u{10FFFC}<}"),
    };
    // A foreign error's text may happen to start with the probe character. It then does so without the fill too.
    answer.strip_prefix(PROBE).filter(|_| !text_of(&error).starts_with(PROBE)).map(String::from)
}

/// Returns a snapshot of `error`, if it is one of our errors or a transparent wrapper of one.
pub(super) fn snapshot(error: &dyn Error, with_backtrace: bool) -> Option<Box<Snapshot>> {
    read::snapshot(serde_json::from_str(&ask(error, with_backtrace)?).ok()?, "", FORMAT).ok()
}

/// A formatter can only carry text, so an error leaves the downcast to its own type in a slot of the thread.
#[cfg(any(feature = "anyhow", feature = "middleware", feature = "tonic"))]
mod confirmed {
    use alloc::boxed::Box;
    use alloc::sync::Arc;
    use core::cell::Cell;
    use core::error::Error;
    use core::fmt;

    use crate::{HttpError, StatusError};

    pub(crate) enum ErrorHolder<'a> {
        #[allow(dead_code, reason = "only the tower layers use this variant")]
        Error(&'a (dyn Error + 'static)),
        /// anyhow's downcast looks under its context, but not among the sources of a foreign error.
        #[cfg(feature = "anyhow")]
        Anyhow(&'a anyhow::Error),
    }

    type Downcast = fn(ErrorHolder<'_>) -> Option<HttpError>;

    std::thread_local!(static DOWNCAST: Cell<Option<Downcast>> = const { Cell::new(None) });

    pub(super) fn offer(downcast: Downcast, f: &fmt::Formatter<'_>) {
        if f.fill() == super::PROBE {
            DOWNCAST.set(Some(downcast));
        }
    }

    pub(super) fn downcast_to<E: StatusError>(holder: ErrorHolder<'_>) -> Option<HttpError> {
        let error: &E = match holder {
            ErrorHolder::Error(error) => (error.downcast_ref())
                .or(error.downcast_ref().map(Box::<E>::as_ref))
                .or(error.downcast_ref().map(Arc::<E>::as_ref))?,
            #[cfg(feature = "anyhow")]
            ErrorHolder::Anyhow(error) => error.downcast_ref()?,
        };
        Some(error.clone().into())
    }

    /// Asks `error` for its type, and returns a copy of the error of that type if `holder` really holds one.
    pub(crate) fn downcast(error: &dyn Error, holder: ErrorHolder<'_>) -> Option<HttpError> {
        super::ask(error, false)?;
        DOWNCAST.take()?(holder)
    }
}
