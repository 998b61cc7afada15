//! The conversion of a rejection, and the rejections that axum has with any set of features.

use core::error::Error;

use axum::extract::rejection;
use http::StatusCode;

use super::json_issue::json_issue;
use crate::error::type_names::without_type_names;
use crate::{HttpError, StatusError};

/// Returns the error to send for a rejection, without a cause.
pub(super) fn error_of(status: StatusCode, message: &str, rejection: &(dyn Error + 'static)) -> HttpError {
    let error = HttpError::of_code(status.into()).with_message(without_type_names(message));
    error.with_issues(json_issue(rejection))
}

/// Implements `From` and `Sendable` for each type. axum has no trait for `status` and `body_text`.
macro_rules! convert_rejections {
    ($($rejection:ty,)*) => {$(
        $crate::error::sendable::sendable_by!($rejection, |rejection: &$rejection| {
            super::convert::error_of(rejection.status(), &rejection.body_text(), rejection)
        });

        /// Keeps axum's status and message. The rejection becomes the cause.
        impl From<$rejection> for $crate::HttpError {
            fn from(rejection: $rejection) -> Self {
                let error = super::convert::error_of(rejection.status(), &rejection.body_text(), &rejection);
                $crate::StatusError::with_source(error, rejection)
            }
        }
    )*};
}

pub(super) use convert_rejections;

convert_rejections! {
    rejection::BytesRejection,
    rejection::ExtensionRejection,
    rejection::FormRejection,
    rejection::NestedPathRejection,
    rejection::PathRejection,
    rejection::QueryRejection,
    rejection::RawFormRejection,
    rejection::RawPathParamsRejection,
    rejection::StringRejection,
}
