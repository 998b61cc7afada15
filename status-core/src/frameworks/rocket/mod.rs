//! Support for Rocket.
//!
//! Every error type implements `Responder`, so a handler or a catcher can return the error.
//! [`ProblemFairing`] handles Rocket's own failures.

mod fairing;
mod reply;

use alloc::borrow::Cow;
use alloc::string::String;
use std::io::Cursor;

pub use fairing::ProblemFairing;
use reply::state_of;
use rocket::Response;
use rocket::http::Status;
#[doc(hidden)]
pub use rocket::{Request, response::Responder, response::Result};

use crate::error::sendable::Sendable;
use crate::error::view::View;
use crate::render::{body, headers};
use crate::server::ResponseState;

#[doc(hidden)]
pub fn respond(error: impl Sendable, request: &Request<'_>) -> Result<'static> {
    let mut state = ResponseState { is_own_error: true, ..Default::default() };
    let response = error.__send(response, &mut state.error);
    *state_of(request) = state;
    Ok(response)
}

fn response(&view: &View<'_>) -> Response<'static> {
    let mut response = Response::new();
    response.set_status(Status::new(view.code().as_u16()));
    response.set_raw_header("Content-Type", String::from(headers::content_type(view)));
    for (name, value) in headers::sendable(view) {
        response.adjoin_raw_header(name, value);
    }
    match body::text(view) {
        Cow::Borrowed(fixed) => response.set_sized_body(fixed.len(), Cursor::new(fixed)),
        Cow::Owned(rendered) => response.set_sized_body(rendered.len(), Cursor::new(rendered)),
    }
    response
}

#[doc(hidden)]
#[macro_export]
macro_rules! __rocket {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<'__r, $($generics)*> $crate::frameworks::rocket::Responder<'__r, 'static> for $ty
        where
            $($bounds)*
        {
            #[inline]
            fn respond_to(
                self,
                request: &'__r $crate::frameworks::rocket::Request<'_>,
            ) -> $crate::frameworks::rocket::Result<'static> {
                $crate::frameworks::rocket::respond(self, request)
            }
        }
    )*};
}
