//! The error that a status was made from, which goes with it as its source. tonic does not send that.
//!
//! In the middle of a stream, tonic writes a status into trailers and drops it, within one poll of the
//! body. So the source hands itself over as it is dropped, wherever the status was made.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::cell::Cell;
use core::error::Error;
use core::fmt;

use tonic::Status;

use crate::HttpError;
use crate::frameworks::handover::{self, Slot};

#[derive(Clone)]
pub(super) struct Carried {
    pub error: HttpError,
    pub is_logged: bool,
    /// Those of its status, which tell that from any other.
    details: Box<[u8]>,
}

std::thread_local! {
    pub(super) static DROPPED: Cell<Slot<Carried>> = const { Cell::new(Slot::Closed) };
}

impl Carried {
    pub fn attach(status: &mut Status, error: HttpError, is_logged: bool) {
        let details = status.details().into();
        status.set_source(Arc::new(Source(Carried { error, is_logged, details })));
    }

    pub fn of(status: &Status) -> Option<&Carried> {
        Some(&status.source()?.downcast_ref::<Source>()?.0)
    }

    pub fn belongs_to(&self, status: &Status) -> bool {
        *self.details == *status.details()
    }
}

struct Source(Carried);

impl Drop for Source {
    fn drop(&mut self) {
        handover::offer(&DROPPED, || self.0.clone());
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("made from an error")
    }
}

/// A status's own text shows this, and may be sent on. So it has nothing of the error.
impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("HttpError")
    }
}

impl Error for Source {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0.error)
    }
}
