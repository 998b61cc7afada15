//! Applies the hooks and the alternative envelopes of a middleware to an error.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::accept::Accept;
use super::head::RequestHead;
use super::reply::Reply;
use super::{report, rewrite};
use crate::error::spec::Erased;
use crate::render::headers::content_type;
use crate::server::{catching, recast};
use crate::{Envelope, HttpError, StatusError};

pub(crate) type Hook = Arc<dyn Fn(HttpError, &RequestHead) -> HttpError + Send + Sync>;

#[derive(Clone, Default)]
pub(super) struct Customization {
    pub alternatives: Vec<Envelope>,
    pub hooks: Vec<Hook>,
}

impl Customization {
    pub fn reads_header(&self, name: &str) -> bool {
        !self.hooks.is_empty() || name.eq_ignore_ascii_case("accept")
    }

    /// Returns the error that the hooks make of `original`. If that is a new 5xx, it is logged and has an id.
    pub fn run_hooks(&self, original: &HttpError, reply: &mut dyn Reply, request: &RequestHead) -> HttpError {
        let applied = &mut reply.state().applied_hooks;
        let earlier = applied.len();
        applied.extend(self.hooks.iter().cloned());
        let (earlier, own) = applied.split_at(earlier);
        let hooks = own.iter().filter(|hook| !earlier.iter().any(|other| Arc::ptr_eq(hook, other)));
        let mapped = catching(|| hooks.fold(original.clone(), |error, hook| hook(error, request)));
        let is_logged = reply.state().is_logged;

        match (mapped, original.error_id()) {
            (Err(panic), _) => report::log_hook_panic(panic, original, reply, request),
            (Ok(error), _) if error.status().as_u16() < 500 => error,
            (Ok(error), _) if !is_logged => report::log_new_5xx(error, original, reply, request),
            (Ok(error), Some(id)) if error.error_id().is_none() => error.with_error_id(id),
            (Ok(error), _) => error,
        }
    }

    /// Puts `error` into the alternative envelope that the request prefers, if there is one.
    pub fn negotiate(&self, error: HttpError, reply: &mut dyn Reply, request: &RequestHead) -> HttpError {
        if self.alternatives.is_empty() {
            return error;
        }
        rewrite::add_to_vary(reply, "Accept");
        let Some(accept) = request.header("accept").and_then(Accept::parse) else { return error };
        let usual = content_type(error.__view());
        let offered: Vec<&str> =
            self.alternatives.iter().map(|other| other.content_type()).chain([usual]).collect();
        let (mut preferred, mut best_weight) = (None, accept.weight(usual, &offered));
        for &alternative in &self.alternatives {
            let weight = accept.weight(alternative.content_type(), &offered);
            if weight > best_weight {
                (preferred, best_weight) = (Some(alternative), weight);
            }
        }
        match preferred {
            Some(alternative) => recast::with_envelope(error, alternative),
            None => error,
        }
    }
}

impl fmt::Debug for Customization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Customization");
        shown.field("alternatives", &self.alternatives).field("hooks", &self.hooks.len()).finish()
    }
}

// The services that hold a policy have these traits, and a `dyn Fn` would take them away.
impl UnwindSafe for Customization {}
impl RefUnwindSafe for Customization {}
