//! Writes the chain of causes into a record, and restores the chain from a record.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

use super::{RecordedCause, probe};
use crate::error::causes::{CauseText, MAX_CAUSES, copied_error};
use crate::error::spec::Erased;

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
        let snapshot = probe::snapshot(error, with_backtrace);
        causes.push(snapshot.map_or_else(|| RecordedCause::Foreign(text_of(error)), RecordedCause::Ours));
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
            RecordedCause::Foreign(text) => copied_error(text, source),
        })
    })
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
