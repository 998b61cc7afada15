//! Keeps the secrets in a dependency's errors out of messages, records and logs.
//!
//! The text of a `reqwest::Error` quotes the URL of the request, which may hold a password or an API key.
//! This module finds such an error by its type, and then replaces exactly that URL. It never searches a
//! text for something that looks like a URL.

use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::Display;
use core::iter;

use crate::HttpError;
use crate::error::causes::{AnyError, chain, copied_error, text_of};
use crate::error::context::Data;
use crate::error::sendable::Sendable;
use crate::error::spec::Erased;

/// Strings that must not be shown, each with its replacement.
#[derive(Clone, Default)]
pub(crate) struct Secrets(Vec<(String, String)>);

impl Secrets {
    /// Only reqwest's errors are known to hold a secret. Without that feature, no cause needs to be searched.
    pub const MAY_BE_IN_CAUSES: bool = cfg!(feature = "reqwest");

    /// Finds the secrets of an error and its causes.
    pub fn of_chain(error: &(dyn Error + 'static)) -> Self {
        let mut secrets = Secrets::default();
        secrets.add_chain(error);
        secrets
    }

    /// Finds the secrets in the causes and the fields of a derived error, and of the errors that it wraps.
    pub fn of_derived(derived: &dyn Sendable, source: Option<&(dyn Error + 'static)>) -> Self {
        if !Self::MAY_BE_IN_CAUSES {
            return Secrets::default();
        }
        let mut secrets = source.map(Secrets::of_chain).unwrap_or_default();
        for layer in iter::successors(Some(derived), |layer| layer.__inner()) {
            layer.__held_errors(&mut |error| secrets.add_chain(error));
        }
        secrets
    }

    fn add_chain(&mut self, error: &(dyn Error + 'static)) {
        if !Self::MAY_BE_IN_CAUSES {
            return;
        }
        for cause in chain(Some(error)) {
            #[cfg(feature = "reqwest")]
            urls::add_url(cause, self);
            // An `HttpError` remembers the secrets of its source. The source may hold a secret in a field, which a
            // walk over the causes would miss.
            let data = cause.downcast_ref::<HttpError>().and_then(|error| error.__view().data);
            for (secret, replacement) in data.iter().flat_map(|data| &data.secrets.0) {
                self.add(secret.clone(), replacement.clone());
            }
        }
    }

    /// Adds a secret. The list stays sorted from longest to shortest, because one secret may contain another.
    pub fn add(&mut self, secret: String, replacement: String) {
        if !secret.is_empty() && self.0.iter().all(|(known, _)| *known != secret) {
            let position = self.0.partition_point(|(known, _)| known.len() >= secret.len());
            self.0.insert(position, (secret, replacement));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn cut(&self, mut text: String) -> String {
        for (secret, replacement) in &self.0 {
            text = text.replace(secret, replacement);
        }
        text
    }

    /// Copies the text of an error and the texts of its causes, without the secrets.
    pub fn redacted_copy(&self, error: &dyn Display, source: Option<&(dyn Error + 'static)>) -> AnyError {
        let texts: Vec<String> = chain(source).map(|cause| self.cut(text_of(&cause))).collect();
        let source = texts.into_iter().rfold(None, |source, text| Some(copied_error(text, source)));
        copied_error(self.cut(text_of(error)), source)
    }
}

/// Returns the text of a cause for a record or a log.
pub(crate) fn cause_text(error: &(dyn Error + 'static)) -> String {
    Secrets::of_chain(error).cut(text_of(&error))
}

/// Returns a copy of the error and its causes for records and logs, if any of them has a secret.
pub(crate) fn redacted(error: &(dyn Error + 'static)) -> Option<AnyError> {
    let secrets = Secrets::of_chain(error);
    (!secrets.is_empty()).then(|| secrets.redacted_copy(&error, error.source()))
}

/// Sets the cause of an error, and cuts the cause's secrets from a message that quotes them.
pub(crate) fn set_source(data: &mut Data, mut source: AnyError) {
    let secrets = Secrets::of_chain(&*source);
    data.notes.message = data.notes.message.take().map(|message| secrets.cut(message));
    source = without_secrets(source);
    data.redacted_source = if secrets.is_empty() { None } else { redacted(&*source).map(Into::into) };
    (data.source, data.describe_original, data.secrets) = (Some(source.into()), None, secrets);
}

/// Cuts the URL of a reqwest error to its public part. Returns any other error unchanged.
pub(crate) fn without_secrets(error: AnyError) -> AnyError {
    #[cfg(feature = "reqwest")]
    let error = urls::cut_url(error);
    error
}

/// Expands to its input only if a feature adds an error type that holds a secret. Without such a feature,
/// `frameworks::templates` has an empty template in place of this one.
#[cfg(feature = "reqwest")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_errors_hold_secrets {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(feature = "reqwest")]
pub(crate) mod urls {
    use alloc::boxed::Box;
    use alloc::format;
    use alloc::string::String;
    use alloc::sync::Arc;
    use core::error::Error;

    use reqwest::Url;

    use super::{AnyError, Secrets, redacted};

    /// Returns the scheme, the host, the port and the path.
    ///
    /// Returns `None` for a URL that names no server, because `user:password@host` parses as a path.
    pub(crate) fn public_part(url: &Url) -> Option<String> {
        (url.has_host() && url.scheme() != "file").then(|| crate::error::uri::without_secrets(url.as_str()))
    }

    pub(super) fn add_url(error: &(dyn Error + 'static), secrets: &mut Secrets) {
        let Some(url) = as_reqwest_error(error).and_then(reqwest::Error::url) else { return };
        let public = public_part(url).unwrap_or_else(|| "…".into());
        if public != url.as_str() {
            // `Debug` escapes a backslash in the query.
            let quoted = format!("{:?}", url.as_str());
            secrets.add(quoted[1..quoted.len() - 1].into(), public.clone());
            secrets.add(url.as_str().into(), public);
        }
    }

    /// Returns the reqwest error that `error` is or wraps. The wrappers here show a reqwest error's text as their
    /// own, and do not list that error as their `source()`.
    fn as_reqwest_error<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a reqwest::Error> {
        #[cfg(feature = "reqwest-middleware")]
        match error.downcast_ref() {
            Some(reqwest_middleware::Error::Reqwest(inner)) => return Some(inner),
            Some(reqwest_middleware::Error::Middleware(inner)) => return as_reqwest_error(&**inner),
            None => {}
        }
        if let Some(io_error) = error.downcast_ref::<std::io::Error>() {
            return as_reqwest_error(io_error.get_ref()?);
        }
        let boxed = || error.downcast_ref::<Box<reqwest::Error>>().map(Box::as_ref);
        let shared = || error.downcast_ref::<Arc<reqwest::Error>>().map(Arc::as_ref);
        error.downcast_ref().or_else(boxed).or_else(shared)
    }

    pub(super) fn cut_url(error: AnyError) -> AnyError {
        #[cfg(feature = "reqwest-middleware")]
        let error: AnyError = match error.downcast::<reqwest_middleware::Error>().map(|error| *error) {
            Ok(reqwest_middleware::Error::Reqwest(inner)) => Box::new(inner),
            Ok(other) => return redacted(&other).unwrap_or_else(|| Box::new(other)),
            Err(other) => other,
        };
        let error = match error.downcast::<reqwest::Error>() {
            Ok(error) => *error,
            Err(other) => return other,
        };
        // After a refused redirect, the cause is a second reqwest error with a URL of its own. A cause cannot be
        // changed, so the whole chain is copied.
        if let Some(copy) = error.source().and_then(redacted).and_then(|_| redacted(&error)) {
            return copy;
        }
        Box::new(match error.url().and_then(|url| public_part(url)?.parse().ok()) {
            Some(url) => error.with_url(url),
            None => error.without_url(),
        })
    }
}
