//! Links a `Status` to the error that it was made from, so that the layer can log the error's causes.
//!
//! A `Status` holds its [`StatusOrigin`] in two ways:
//!
//! - As its source. This is enough when a call fails before its first message, because tonic then puts
//!   the `Status` into the response's extensions.
//! - As the owner of the bytes of one trailer, the marker. In the middle of a stream, only trailers reach
//!   the layer. The layer removes the marker and drops it, and the owner hands the `StatusOrigin` over as it is
//!   dropped. Nothing else is dropped at that moment, so the `StatusOrigin` cannot belong to another `Status`.
//!
//! While a clone of the `Status` is alive, the owner is not dropped, and the layer gets no `StatusOrigin`.

use alloc::sync::Arc;
use core::cell::RefCell;
use core::error::Error;
use core::fmt;

use bytes::Bytes;
use http::{HeaderMap, HeaderValue};
use tonic::Status;

use super::names::{MARKER_TRAILER, MARKER_VALUE};
use crate::HttpError;

/// The error that a `Status` was made from.
pub(super) struct StatusOrigin {
    pub error: HttpError,
    /// The code, message and details that the error was encoded as.
    encoded: Status,
}

impl StatusOrigin {
    /// Makes `error` the origin of `status`.
    pub fn attach(status: &mut Status, error: HttpError) {
        let origin = Arc::new(StatusOrigin { error, encoded: status.clone() });
        let owned = HeaderValue::from_maybe_shared(Bytes::from_owner(Marker(origin.clone())));
        if let (Some(marker), Ok(owned)) = (status.metadata_mut().as_mut().get_mut(MARKER_TRAILER), owned) {
            *marker = owned;
        }
        status.set_source(origin);
    }

    /// Returns the origin that is the source of `status`.
    pub fn of(status: &Status) -> Option<&StatusOrigin> {
        status.source()?.downcast_ref()
    }

    /// Removes the marker from `trailers`, and returns the origin that the marker owned.
    pub fn take_from(trailers: &mut HeaderMap) -> Option<Arc<StatusOrigin>> {
        let marker = trailers.remove(MARKER_TRAILER)?;
        INBOX.set(Some(Inbox(None)));
        drop(marker);
        INBOX.take()?.0
    }

    /// Returns false if `status` is not what the error was encoded as. An inner layer may have replaced
    /// the status and kept its metadata.
    pub fn matches(&self, status: &Status) -> bool {
        is_same(&self.encoded, status)
    }
}

/// Compares two statuses by their codes, messages and details.
pub(super) fn is_same(a: &Status, b: &Status) -> bool {
    (a.code(), a.message(), a.details()) == (b.code(), b.message(), b.details())
}

struct Inbox(Option<Arc<StatusOrigin>>);

std::thread_local! {
    /// `Some` only while [`StatusOrigin::take_from`] drops a marker.
    static INBOX: RefCell<Option<Inbox>> = const { RefCell::new(None) };
}

struct Marker(Arc<StatusOrigin>);

impl AsRef<[u8]> for Marker {
    fn as_ref(&self) -> &[u8] {
        MARKER_VALUE.as_bytes()
    }
}

impl Drop for Marker {
    fn drop(&mut self) {
        _ = INBOX.try_with(|inbox| {
            if let Some(inbox) = &mut *inbox.borrow_mut() {
                inbox.0 = Some(self.0.clone());
            }
        });
    }
}

impl fmt::Display for StatusOrigin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("made from an error")
    }
}

/// The `Display` of a `Status` includes this text and may be sent to a client, so it reveals nothing.
impl fmt::Debug for StatusOrigin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("HttpError")
    }
}

impl Error for StatusOrigin {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.error)
    }
}
