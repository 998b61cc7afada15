//! reqwest's own errors as a 502 or a 504, without the secrets that their URL may hold.

use alloc::boxed::Box;
use alloc::string::String;
use core::error::Error;
use core::fmt;

use reqwest::Url;

use crate::error::sendable::sendable_by;
use crate::errors::{BadGateway, GatewayTimeout};
use crate::{HttpError, StatusError};

type AnyError = Box<dyn Error + Send + Sync>;

/// A chain of causes may be a ring.
const MAX_CAUSES: usize = 64;

/// The scheme, host, port and path. A user name goes too, since it is often a token.
///
/// There is none where the URL has no host: `user:password@host` is all path.
pub(super) fn public_part(url: &Url) -> Option<Url> {
    let mut url = url.clone();
    url.set_query(None);
    url.set_fragment(None);
    url.set_password(None).and(url.set_username("")).ok()?;
    Some(url)
}

fn chain<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    core::iter::successors(Some(error), |&error| error.source()).take(MAX_CAUSES)
}

fn secret_url<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a Url> {
    // reqwest-middleware's error shows reqwest's as its own, and does not give it as its source.
    #[cfg(feature = "reqwest-middleware")]
    if let Some(reqwest_middleware::Error::Reqwest(inner)) = error.downcast_ref() {
        return secret_url(inner);
    }
    error.downcast_ref::<reqwest::Error>()?.url().filter(|&url| public_part(url).as_ref() != Some(url))
}

/// The text of any error, with the URLs of the reqwest errors in it cut to their public part.
pub(crate) fn text_without_secrets(error: &(dyn Error + 'static)) -> String {
    let mut text = String::new();
    _ = fmt::write(&mut text, format_args!("{error}"));
    for url in chain(error).filter_map(secret_url) {
        text = text.replace(url.as_str(), public_part(url).as_ref().map_or("…", Url::as_str));
    }
    cut_quoted_urls(text)
}

/// The same for a text that quotes the `Display` or the `Debug` of a reqwest error. A transparent wrapper
/// does so, and leaves that error out of its chain.
pub(crate) fn cut_quoted_urls(mut text: String) -> String {
    for (sign, opening, closing) in [("", " for url (", ')'), ("reqwest::Error {", " url: \"", '"')] {
        if !text.contains(sign) || !text.contains(opening) {
            continue;
        }
        let mut parts = text.split(opening);
        let mut cut = String::from(parts.next().unwrap_or_default());
        for part in parts {
            // A URL has no space, and may have a bracket. One without its end was cut off, and may be half a password.
            let word = part.split(' ').next().unwrap_or_default();
            let (url, rest) = word.rfind(closing).map_or(("", &part[word.len()..]), |end| part.split_at(end));
            let url = Url::parse(url).ok().and_then(|url| public_part(&url));
            cut.extend([opening, url.as_ref().map_or("…", Url::as_str), rest]);
        }
        text = cut;
    }
    text
}

/// An error of reqwest's with only the public part of its URL. Any other error stays as it is.
pub(crate) fn without_secrets(error: AnyError) -> AnyError {
    #[cfg(feature = "reqwest-middleware")]
    let error: AnyError = match error.downcast::<reqwest_middleware::Error>().map(|error| *error) {
        Ok(reqwest_middleware::Error::Reqwest(inner)) => return cleaned(inner),
        Ok(other) if chain(&other).any(|cause| secret_url(cause).is_some()) => copy(&other, MAX_CAUSES),
        Ok(other) => Box::new(other),
        Err(other) => other,
    };
    error.downcast().map_or_else(|other| other, |error| cleaned(*error))
}

fn cleaned(error: reqwest::Error) -> AnyError {
    // A refused redirect has a second error inside, which cannot be changed.
    if chain(&error).skip(1).any(|cause| secret_url(cause).is_some()) {
        return copy(&error, MAX_CAUSES);
    }
    Box::new(match error.url().and_then(public_part) {
        Some(url) => error.with_url(url),
        None => error.without_url(),
    })
}

/// The text of an error that cannot be kept, and that of its causes.
#[derive(Debug)]
struct Copied {
    text: String,
    source: Option<AnyError>,
}

fn copy(error: &(dyn Error + 'static), causes: usize) -> AnyError {
    let source = error.source().filter(|_| causes > 0).map(|source| copy(source, causes - 1));
    Box::new(Copied { text: text_without_secrets(error), source })
}

impl fmt::Display for Copied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Error for Copied {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.source.as_ref()?)
    }
}

fn gateway_error(is_timeout: bool) -> HttpError {
    if is_timeout { GatewayTimeout::new().into() } else { BadGateway::new().into() }
}

/// A 504 for a timeout, or else a 502. The error is its cause, without the user, the password and the
/// query of its URL.
impl From<reqwest::Error> for HttpError {
    fn from(error: reqwest::Error) -> Self {
        gateway_error(error.is_timeout()).with_source(cleaned(error))
    }
}

/// The same for an error that you keep. The cause is a copy of its text.
impl From<&reqwest::Error> for HttpError {
    fn from(error: &reqwest::Error) -> Self {
        gateway_error(error.is_timeout()).with_source(copy(error, MAX_CAUSES))
    }
}

sendable_by!(reqwest::Error, HttpError::from);

/// A 502 even for a timeout. The error is its cause, without the user, the password and the query of its URL.
impl From<reqwest::Error> for BadGateway {
    fn from(error: reqwest::Error) -> Self {
        BadGateway::new().with_source(cleaned(error))
    }
}

/// A 504 whatever went wrong. The error is its cause, without the user, the password and the query of its URL.
impl From<reqwest::Error> for GatewayTimeout {
    fn from(error: reqwest::Error) -> Self {
        GatewayTimeout::new().with_source(cleaned(error))
    }
}

#[cfg(feature = "reqwest-middleware")]
mod with_middleware {
    use std::io;

    use reqwest_middleware::Error;

    use super::{Box, HttpError, MAX_CAUSES, StatusError, copy, gateway_error, sendable_by, without_secrets};

    fn is_timeout(error: &Error) -> bool {
        match error {
            Error::Reqwest(error) => error.is_timeout(),
            Error::Middleware(error) => {
                error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::TimedOut)
            }
        }
    }

    /// As for reqwest's own error. A time budget that ran out is a timeout too.
    impl From<Error> for HttpError {
        fn from(error: Error) -> Self {
            gateway_error(is_timeout(&error)).with_source(without_secrets(Box::new(error)))
        }
    }

    sendable_by!(Error, |error| gateway_error(is_timeout(error)).with_source(copy(error, MAX_CAUSES)));
}
