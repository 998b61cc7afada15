//! A response together with what was read from it.

use alloc::boxed::Box;
use core::time::Duration;

use crate::Retry;
use crate::client::apis::advice;
use crate::client::apis::summary::{OwnParts, Summary};
use crate::client::response::{Response, signals};

#[derive(Clone)]
pub(crate) struct Received {
    pub response: Response,
    own: Option<Box<OwnParts>>,
    /// A caller who only matches on the typed error never needs the summary, so it is read on first use.
    #[cfg(feature = "std")]
    summary: std::sync::OnceLock<Box<Summary>>,
    /// `core` has no such cell that is `Sync`.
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

    pub fn retry_after(&self) -> Option<Duration> {
        let (signals, own) = (signals::read(&self.response), self.own_wait());
        if own.is_some() || signals.asked.is_some() {
            return signals.wait(own, None);
        }
        signals.wait(None, self.summary().wait).or(self.summary().default_wait)
    }

    /// Returns the advice. `declared` is the advice that the typed error declares.
    pub fn retry(&self, declared: Option<Retry>) -> Retry {
        let signals = signals::read(&self.response);
        signals.verdict.or(declared).unwrap_or_else(|| {
            let mut hints = self.summary().hints();
            hints.names_a_wait |= self.own_wait().is_some();
            advice::inferred(self.response.status, signals, hints)
        })
    }

    fn own_wait(&self) -> Option<Duration> {
        self.own.as_ref()?.wait
    }
}
