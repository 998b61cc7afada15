//! What the test programs share: one error of each kind, and the log.

#![allow(missing_docs)]

use std::io::{self, Write};
use std::sync::{Mutex, Once};

/// It is in every place that no client may see.
pub const SECRET: &str = "hunter2";

status_core::define_custom_errors! {
    #[message = "no user with id {id}"]
    404 => UserNotFound { id: u64, #[private] shard: String },
    430 => Shunned,
}

status_core::define_custom_errors! {
    #![envelope = "openai"]
    #[message = "{param} is too long"]
    400 => TooLong { param: String },
}

status_core::define_custom_errors! {
    #![envelope = "text"]
    #[message = "the name is taken"]
    409 => Taken,
    #[message = "the disk is full"]
    507 => DiskFull,
}

use status_core::errors::{Forbidden, Unauthorized};

status_core::define_error_set! { pub GetUserError = UserNotFound | Forbidden; }

status_core::define_error_set! {
    #![envelope = "stripe"]
    pub ChargeError = Unauthorized | Forbidden;
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
pub enum AppError {
    #[error("order {id} has shipped")]
    #[http(status = 409)]
    Shipped {
        #[http(public)]
        id: u64,
        carrier: &'static str,
    },
    #[error("the database failed")]
    Database(#[from] io::Error),
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
pub enum Generic<T: std::fmt::Debug, const N: usize> {
    #[error("the lock is held")]
    #[http(status = 423)]
    Held(T),
}

pub fn database_error() -> AppError {
    io::Error::other(SECRET).into()
}

static LOG: Mutex<Vec<u8>> = Mutex::new(Vec::new());

struct Log;

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LOG.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// For the whole program, since servers log from threads of their own.
pub fn start_log() {
    static START: Once = Once::new();
    START.call_once(|| tracing_subscriber::fmt().with_writer(|| Log).init());
}

/// Our lines that have this in them.
pub fn lines_with(part: &str) -> Vec<String> {
    let text = String::from_utf8_lossy(&LOG.lock().unwrap()).into_owned();
    text.lines().filter(|line| line.contains("status_core:") && line.contains(part)).map(Into::into).collect()
}

/// The one line that has this in it.
#[track_caller]
pub fn line_with(part: &str) -> String {
    let mut lines = lines_with(part);
    assert_eq!(lines.len(), 1, "{part}: {lines:?}");
    lines.remove(0)
}

/// The pages of the manual whose examples need these features.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../docs/frameworks.md")]
    struct Frameworks;
    #[doc = include_str!("../../docs/grpc.md")]
    struct Grpc;
    #[doc = include_str!("../../docs/openapi.md")]
    struct OpenApi;
    #[doc = include_str!("../../docs/validation.md")]
    struct Validation;
}

/// `status_with` cannot name a framework's method that the derive implements.
///
/// ```compile_fail
/// #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
/// #[error("looping")]
/// #[http(status_with = actix_web::ResponseError::status_code)]
/// struct Looping;
/// ```
///
/// ```compile_fail
/// #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
/// #[error("looping")]
/// #[http(status_with = poem::error::ResponseError::status)]
/// struct Looping;
/// ```
///
/// It can name that method of the user's own impl.
///
/// ```
/// #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
/// #[error("looping")]
/// #[http(status_with = actix_web::ResponseError::status_code, frameworks = false)]
/// struct Looping;
///
/// impl actix_web::ResponseError for Looping {}
/// ```
#[cfg(doctest)]
struct Recursion;
