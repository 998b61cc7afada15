//! Logs a gRPC server's failure once, and gives its status the id.

use core::error::Error;
use core::fmt;

use tonic::Status;
use tonic_types::{ErrorDetails, StatusExt};

use super::carried::Carried;
use super::names::{name_and_status, start_of};
use super::send::{MAX_LABEL, encode, set_trailer};
use crate::server::{Asked, ERROR_ID_HEADER, log};
use crate::{HttpError, StatusError};

/// Logs a failure of the server's, and returns what to send for it. None for any other status.
pub(super) fn settled(status: &Status, carried: Option<&Carried>, asked: &Asked) -> Option<Status> {
    let (mut settled, error) = match carried {
        Some(carried) if carried.is_logged || carried.error.status().as_u16() < 500 => return None,
        Some(carried) => {
            let error = log::failure(carried.error.clone(), asked);
            (encode(&error), error)
        }
        None => foreign(status, asked)?,
    };
    let mut trailers = status.metadata().clone().into_headers();
    trailers.extend(core::mem::take(settled.metadata_mut()).into_headers());
    *settled.metadata_mut() = tonic::metadata::MetadataMap::from_headers(trailers);
    Carried::attach(&mut settled, error, true);
    Some(settled)
}

/// As over HTTP, a bare text is hidden, and details were made on purpose and are left alone.
fn foreign(status: &Status, asked: &Asked) -> Option<(Status, HttpError)> {
    let (_, code) = name_and_status(status.code());
    // That is how gRPC says 404 for a method.
    if code.as_u16() < 500 || status.code() == tonic::Code::Unimplemented {
        return None;
    }
    // One that is relayed keeps its id, so that both services log it under one.
    let relayed = status.metadata().get(ERROR_ID_HEADER).and_then(|id| id.to_str().ok());
    let error = HttpError::received(code).with_source(Cause(status.clone()));
    let error = log::failure(relayed.into_iter().fold(error, HttpError::with_error_id), asked);
    let id = start_of(error.error_id().unwrap_or_default(), MAX_LABEL);
    let mut settled = match status.details() {
        [] => {
            Status::with_error_details(status.code(), error.title(), ErrorDetails::with_request_info(id, ""))
        }
        _ => status.clone(),
    };
    set_trailer(settled.metadata_mut(), ERROR_ID_HEADER, id);
    Some((settled, error))
}

/// A status without its metadata, which its own text shows and which may hold a token.
struct Cause(Status);

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", name_and_status(self.0.code()).0, self.0.message())
    }
}

impl fmt::Debug for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Cause {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}
