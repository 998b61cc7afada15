//! Keeps the secrets in a dependency's errors out of messages, records and logs.

#[cfg(feature = "reqwest")]
pub(crate) use super::reqwest::{text_without_secrets as cause_text, without_secrets};

#[cfg(not(feature = "reqwest"))]
pub(crate) use self::unchanged::{cause_text, without_secrets};

/// Without reqwest, no error type is known to hold a secret.
#[cfg(not(feature = "reqwest"))]
mod unchanged {
    use alloc::boxed::Box;
    use alloc::string::String;
    use core::error::Error;

    pub(crate) fn cause_text(error: &(dyn Error + 'static)) -> String {
        crate::error::causes::text_of(error)
    }

    pub(crate) fn without_secrets(error: Box<dyn Error + Send + Sync>) -> Box<dyn Error + Send + Sync> {
        error
    }
}
