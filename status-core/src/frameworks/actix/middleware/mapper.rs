//! `Error::add_response_mapper` for actix-web 4.9 to 4.14, which do not have that method.
//!
//! Rust prefers an inherent method to a trait's method. So from 4.15 on, this trait is not used.

#![allow(dead_code, reason = "actix-web 4.15 has the method itself")]

use core::{fmt, mem};

use actix_web::error::ErrorInternalServerError;
use actix_web::http::StatusCode;
use actix_web::{Error, HttpResponse, ResponseError};

pub(super) trait AddResponseMapper {
    /// Wraps the error, so `as_error` no longer finds its type.
    fn add_response_mapper(&mut self, mapper: impl Fn(HttpResponse) -> HttpResponse + 'static);
}

impl AddResponseMapper for Error {
    fn add_response_mapper(&mut self, mapper: impl Fn(HttpResponse) -> HttpResponse + 'static) {
        let error = mem::replace(self, ErrorInternalServerError(""));
        *self = MappedError { error, mapper }.into();
    }
}

struct MappedError<F> {
    error: Error,
    mapper: F,
}

impl<F> fmt::Debug for MappedError<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.error, f)
    }
}

impl<F> fmt::Display for MappedError<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.error, f)
    }
}

impl<F: Fn(HttpResponse) -> HttpResponse> ResponseError for MappedError<F> {
    fn status_code(&self) -> StatusCode {
        self.error.as_response_error().status_code()
    }

    fn error_response(&self) -> HttpResponse {
        (self.mapper)(self.error.error_response())
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use actix_web::error::ErrorGone;

    use super::*;

    #[test]
    fn the_mapper_changes_each_response_and_nothing_else() {
        let mut error = ErrorGone("no more");
        AddResponseMapper::add_response_mapper(&mut error, |_| HttpResponse::Conflict().finish());
        assert_eq!(
            [error.error_response().status(), error.error_response().status()],
            [StatusCode::CONFLICT; 2]
        );
        assert_eq!(
            (error.as_response_error().status_code(), &*error.to_string()),
            (StatusCode::GONE, "no more")
        );
    }
}
