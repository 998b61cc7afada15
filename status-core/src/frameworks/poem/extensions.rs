//! Saves the extensions of an error's response, which `poem::Error::into_response` throws away.
//!
//! The extensions hold the error itself and the phrase of a status that is not standard. The middleware
//! cannot get these from the `poem::Error`: it does not know the type inside, and an inner middleware may
//! already have made the response.
//!
//! So while the middleware polls a request, each error's response leaves its extensions in a list of the
//! thread, and gets a header with a ticket for them. The middleware removes the header and restores the
//! extensions. The ticket proves that the extensions belong to this response, and not to an error that the
//! application recovered from.

use alloc::collections::VecDeque;
use core::cell::RefCell;
use core::future::poll_fn;
use core::mem;
use core::pin::pin;
use core::task::Poll;

use http::{Extensions, HeaderName, HeaderValue};

use crate::HttpError;
use crate::error::random;
use crate::server::catching;

static TICKET: HeaderName = HeaderName::from_static("x-status-core-ticket");

/// Bounds the memory of a request that makes many error responses. The oldest are dropped.
const MAX_SAVED: usize = 16;

#[derive(Default)]
pub(super) struct SavedExtensions(VecDeque<(HeaderValue, Extensions)>);

std::thread_local! {
    /// The list of the request that the middleware is polling on this thread, if there is one.
    static CURRENT: RefCell<Option<SavedExtensions>> = const { RefCell::new(None) };
}

/// Saves the extensions of `response`. Outside the middleware, this does nothing.
pub(super) fn save<B>(response: &mut http::Response<B>) {
    let Ok(Some(mut saved)) = CURRENT.try_with(RefCell::take) else { return };
    let ticket = HeaderValue::from(random::next());
    if response.headers_mut().try_insert(&TICKET, ticket.clone()).is_ok() {
        saved.0.truncate(MAX_SAVED - 1);
        saved.0.push_front((ticket, response.extensions().clone()));
    }
    CURRENT.set(Some(saved));
}

impl SavedExtensions {
    /// Awaits `request`, and collects the extensions that it saves. A panic becomes an `Err`.
    pub async fn collect_during<T>(&mut self, request: impl Future<Output = T>) -> Result<T, HttpError> {
        let mut request = pin!(request);
        poll_fn(|context| {
            let outer = CURRENT.replace(Some(mem::take(self)));
            let polled = catching(|| request.as_mut().poll(context));
            *self = CURRENT.replace(outer).unwrap_or_default();
            polled.map_or_else(|panic| Poll::Ready(Err(panic)), |polled| polled.map(Ok))
        })
        .await
    }

    /// Gives `response` the extensions of its ticket. An extension that the response already has is kept.
    pub fn restore(self, response: &mut poem::Response) {
        let Some(ticket) = response.headers_mut().remove(&TICKET) else { return };
        if let Some((_, mut extensions)) = self.0.into_iter().find(|(saved, _)| *saved == ticket) {
            extensions.extend(mem::take(response.extensions_mut()));
            *response.extensions_mut() = extensions;
        }
    }
}
