//! Gets an error past a framework that drops it before our middleware sees the response.
//!
//! The value waits in a slot of the thread. The slot is open only during one poll, by the middleware
//! that will collect it, so nothing reaches another request and nothing stays behind.

use core::cell::Cell;
use std::thread::LocalKey;

use crate::HttpError;
use crate::server::catching;

pub(super) enum Slot<T> {
    Closed,
    Open(Option<T>),
}

pub(super) type Handover<T> = LocalKey<Cell<Slot<T>>>;

/// It takes the place of an earlier one, and is not made unless it will be collected.
pub(super) fn offer<T>(handover: &'static Handover<T>, value: impl FnOnce() -> T) {
    _ = handover.try_with(|slot| {
        if let Slot::Open(_) = slot.replace(Slot::Closed) {
            slot.set(Slot::Open(Some(value())));
        }
    });
}

/// Does the work, and takes the last value that it offered. A panic is an `Err`, so the slot is always restored.
pub(super) fn collect<T, Done>(
    handover: &'static Handover<T>,
    work: impl FnOnce() -> Done,
) -> (Result<Done, HttpError>, Option<T>) {
    let outer = handover.replace(Slot::Open(None));
    let done = catching(work);
    match handover.replace(outer) {
        Slot::Open(offered) => (done, offered),
        Slot::Closed => (done, None),
    }
}
