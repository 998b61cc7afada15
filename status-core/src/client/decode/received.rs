//! A response together with what was read from it.

use alloc::boxed::Box;

use super::retry_hints::RetryHints;
use crate::client::apis::summary::{OwnParts, Summary};
use crate::client::response::{Response, signals};

#[derive(Clone)]
pub(crate) struct Received {
    pub response: Response,
    own: Option<Box<OwnParts>>,
    /// A caller who only matches on the typed error never needs the summary, so it is read on first use.
    #[cfg(feature = "std")]
    summary: std::sync::OnceLock<Box<Summary>>,
    /// Without `std` there is no `OnceLock`, so the summary is read at once.
    #[cfg(not(feature = "std"))]
    summary: Summary,
}

impl Received {
    #[inline]
    pub fn new(response: Response, own: Option<OwnParts>) -> Self {
        Received {
            #[cfg(feature = "std")]
            summary: std::sync::OnceLock::new(),
            #[cfg(not(feature = "std"))]
            summary: Summary::read(&response, own.as_ref()),
            own: own.map(Box::new),
            response,
        }
    }

    pub fn summary(&self) -> &Summary {
        #[cfg(feature = "std")]
        return self.summary.get_or_init(|| Box::new(Summary::read(&self.response, self.own.as_deref())));
        #[cfg(not(feature = "std"))]
        return &self.summary;
    }

    pub fn retry_hints(&self) -> RetryHints<'_> {
        let (signals, own_wait) = (signals::read(&self.response), self.own.as_ref().and_then(|own| own.wait));
        // The summary already has the app code that the caller's envelope read.
        RetryHints { received: self, signals, own_wait, own_code: None, uses_table: true, needs_rules: false }
    }
}
