//! Keeps the extensions of an error's response, which poem replaces with the `poem::Error`'s own.
//!
//! They hold the error that is to be logged, and the phrase of a status that is not standard. The
//! middleware cannot ask the `poem::Error` for them, since it does not know the type inside, and an inner
//! middleware may have made the response already.

use core::cell::Cell;
use core::future::poll_fn;
use core::mem;
use core::pin::pin;
use core::task::Poll;

use http::{Extensions, Response, StatusCode};

use crate::HttpError;
use crate::frameworks::handover::{self, Slot};

/// Those of the last response that one of our errors made.
pub(super) struct Kept(StatusCode, Extensions);

std::thread_local! {
    static KEPT: Cell<Slot<Kept>> = const { Cell::new(Slot::Closed) };
}

pub(super) fn keep<B>(response: &Response<B>) {
    handover::offer(&KEPT, || Kept(response.status(), response.extensions().clone()));
}

/// Runs a request. A panic is an `Err`.
pub(super) async fn keeping<T>(request: impl Future<Output = T>) -> (Result<T, HttpError>, Option<Kept>) {
    let (mut request, mut kept) = (pin!(request), None);
    let outcome = poll_fn(|context| {
        let (polled, offered) = handover::collect(&KEPT, || request.as_mut().poll(context));
        kept = offered.or(kept.take());
        polled.map_or_else(|panic| Poll::Ready(Err(panic)), |polled| polled.map(Ok))
    })
    .await;
    (outcome, kept)
}

/// A response of another status has taken that one's place. What a response has of its own stands.
pub(super) fn restore<B>(kept: Option<Kept>, response: &mut Response<B>) {
    if let Some(Kept(_, mut extensions)) = kept.filter(|kept| kept.0 == response.status()) {
        extensions.extend(mem::take(response.extensions_mut()));
        *response.extensions_mut() = extensions;
    }
}
