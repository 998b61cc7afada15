//! What the middleware remembers about a failed response, for itself and for an outer middleware.

#[cfg(feature = "__middleware")]
use super::policy::hooks::Hook;
use crate::HttpError;

#[derive(Clone, Default)]
pub(crate) struct ResponseState {
    /// The error that the response carries.
    pub error: Option<HttpError>,
    /// Whether this crate stored the error. Otherwise the user has attached the error to a response of their own.
    pub is_own_error: bool,
    pub is_logged: bool,
    /// Whether an inner middleware has removed the body, because the request was `HEAD`.
    #[cfg(feature = "__middleware")]
    pub is_body_withheld: bool,
    /// The hooks that have seen the response. A hook runs once, even if the response passes its middleware twice.
    #[cfg(feature = "__middleware")]
    pub applied_hooks: alloc::vec::Vec<Hook>,
}

/// Marks a response whose body this crate wrote. It has no size, so storing it allocates nothing.
#[derive(Clone)]
pub(crate) struct Rendered;

/// The extensions of a response: those of `http`, or those of actix-web.
#[allow(dead_code, reason = "Rocket's responses have no extensions")]
pub(crate) trait Extensions {
    fn take<T: Send + Sync + 'static>(&mut self) -> Option<T>;

    fn put<T: Clone + Send + Sync + 'static>(&mut self, value: T);
}

#[allow(dead_code, reason = "Rocket's responses have no extensions")]
impl ResponseState {
    pub fn take_from(extensions: &mut impl Extensions) -> Self {
        let state: Self = extensions.take().unwrap_or_default();
        let is_own_error = extensions.take::<Rendered>().is_some() || state.is_own_error;
        ResponseState { error: extensions.take(), is_own_error, ..state }
    }

    /// The error is an extension of its own, because users look for it by its type.
    pub fn put_into(mut self, extensions: &mut impl Extensions) {
        if let Some(error) = self.error.take() {
            extensions.put(error);
        }
        extensions.put(self);
    }
}
