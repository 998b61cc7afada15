//! The rejections of axum's extractors, as our errors.

mod extractor;
mod missing;
mod pointer;

use core::error::Error;

#[cfg(not(target_family = "wasm"))]
use axum::extract::ws;
use axum::extract::{multipart, rejection};
pub use extractor::OrProblem;
use http::StatusCode;

use crate::error::sendable::sendable_by;
use crate::error::type_names::without_type_names;
use crate::{HttpError, StatusError};

/// One of axum's rejections.
trait Rejection {
    /// The error to send for it, as yet without a cause.
    fn to_error(&self) -> HttpError;
}

fn error_of(status: StatusCode, text: &str, rejection: &(dyn Error + 'static)) -> HttpError {
    let error = HttpError::of_code(status.into()).with_message(without_type_names(text));
    error.with_issues(pointer::json_issue(rejection))
}

macro_rules! rejections {
    ($($(#[$only:meta])* $name:ty,)*) => {
        $(
            $(#[$only])*
            impl Rejection for $name {
                fn to_error(&self) -> HttpError {
                    error_of(self.status(), &self.body_text(), self)
                }
            }

            $(#[$only])*
            sendable_by!($name, Rejection::to_error);

            $(#[$only])*
            impl From<$name> for HttpError {
                fn from(rejection: $name) -> Self {
                    rejection.to_error().with_source(rejection)
                }
            }
        )*
    };
}

rejections! {
    multipart::MultipartError,
    multipart::MultipartRejection,
    rejection::BytesRejection,
    rejection::ExtensionRejection,
    rejection::FormRejection,
    rejection::JsonRejection,
    rejection::MatchedPathRejection,
    rejection::NestedPathRejection,
    rejection::PathRejection,
    rejection::QueryRejection,
    rejection::RawFormRejection,
    rejection::RawPathParamsRejection,
    rejection::StringRejection,
    #[cfg(not(target_family = "wasm"))]
    ws::rejection::WebSocketUpgradeRejection,
}
