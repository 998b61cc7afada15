//! The trait through which a framework sends any error: a declared error, a set, `HttpError` or a derived type.
//!
//! A derived type builds its `View` on the stack, so the trait lends a view to a closure and cannot return one.

use core::error::Error;

use super::spec::Erased;
use super::view::View;
use crate::{Code, HttpError, StatusError};

/// Receives the errors that the fields of a derived type hold.
#[doc(hidden)]
pub type Visitor<'a, 'f> = dyn FnMut(&'a (dyn Error + 'static)) + 'f;

#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say how it is sent",
    note = "derive `IntoHttpError` for it, or give this variant a `status` in place of `transparent`"
)]
pub trait Sendable {
    /// Calls `then` exactly once, with the error to send. Each call runs the `map` functions of a derived type.
    ///
    /// With `only_status`, the view may lack everything else. So `app_code_with` can ask for the status.
    fn __lend(&self, only_status: bool, then: &mut dyn FnMut(View<'_>));

    /// Makes this value the cause of `sent`, which is a copy of the error that the value lent.
    fn __into_cause_of(self, sent: HttpError) -> HttpError
    where
        Self: Sized,
    {
        sent
    }

    /// Does the same for a value that the framework keeps. The cause is then a copy of the value's texts.
    fn __copy_into_cause_of(&self, sent: HttpError) -> HttpError {
        sent
    }

    /// Builds the error once, and makes its response with `respond`. Puts the error into `carried`, if the response
    /// must carry it. A response is large, and returning a pair would move it once more.
    fn __send<T>(self, respond: fn(&View<'_>) -> T, carried: &mut Option<HttpError>) -> T
    where
        Self: Sized,
    {
        let response = with_view(&self, false, |view| {
            inspect(&self, view.code());
            if is_carried(view) { Err(HttpError::copy_of(view)) } else { Ok(respond(&view)) }
        });
        response.unwrap_or_else(|copy| respond(&carried.insert(self.__into_cause_of(copy)).__view()))
    }

    /// Builds the error once, from a value that the framework keeps. `should_inspect` is told whether a `map` ran.
    fn __to_sent(&self, should_inspect: fn(bool) -> bool) -> HttpError
    where
        Self: Sized,
    {
        self.__copy_into_cause_of(build(self, should_inspect))
    }

    /// Runs the `inspect` function of this type alone.
    fn __inspect(&self, _status: Code) {}

    /// Writes the text of a derived type that does not implement `Error`.
    fn __text(&self, _: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        Ok(())
    }

    /// Returns the field that a `transparent` variant sends.
    fn __inner(&self) -> Option<&dyn Sendable> {
        None
    }

    /// Visits each private field of a derived type that is an error.
    fn __held_errors<'a>(&'a self, _visit: &mut Visitor<'a, '_>) {}

    /// Lists the errors that the type may be sent as. By default, that is any error.
    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions)
    where
        Self: Sized,
    {
        descriptions.add_any_error();
    }
}

/// Returns the result of calling `then` with the error to send.
pub(crate) fn with_view<T>(error: &dyn Sendable, only_status: bool, then: impl FnOnce(View<'_>) -> T) -> T {
    let (mut then, mut result) = (Some(then), None);
    error.__lend(only_status, &mut |view| result = then.take().map(|then| then(view)));
    result.expect("`__lend` calls back once")
}

/// Runs the `inspect` functions of a derived type and of the types that it wraps, from the outside in.
fn inspect(error: &dyn Sendable, status: Code) {
    core::iter::successors(Some(error), |error| error.__inner()).for_each(|error| error.__inspect(status));
}

/// Returns the error to send, without its cause.
pub fn build(error: &dyn Sendable, should_inspect: fn(bool) -> bool) -> HttpError {
    with_view(error, false, |view| {
        if should_inspect(view.variant.is_some_and(|variant| variant.is_mapped)) {
            inspect(error, view.code());
        }
        HttpError::copy_of(view)
    })
}

/// A middleware needs every error. Otherwise, the allocations are spent only on an error that is worth logging.
#[inline]
fn is_carried(view: View<'_>) -> bool {
    cfg!(feature = "__middleware")
        || view.code().as_u16() >= 500
        || view.data.is_some_and(|data| data.source.is_some())
        || view.variant.is_some_and(|variant| variant.has_cause)
}

#[diagnostic::do_not_recommend]
impl<E: StatusError> Sendable for E {
    fn __lend(&self, _: bool, then: &mut dyn FnMut(View<'_>)) {
        then(self.__view());
    }

    #[inline]
    fn __send<T>(self, respond: fn(&View<'_>) -> T, carried: &mut Option<HttpError>) -> T {
        if is_carried(self.__view()) {
            return respond(&carried.insert(self.into()).__view());
        }
        respond(&self.__view())
    }

    fn __to_sent(&self, _: fn(bool) -> bool) -> HttpError {
        self.clone().into()
    }

    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions) {
        <E as Erased>::__describe(descriptions);
    }
}

/// Lets `transparent` take another crate's error. `$convert` makes an `HttpError` from a reference to that error.
///
/// If `$convert` always makes one declared error, pass that type as `$declared`, so that OpenAPI lists its status.
#[allow(unused_macros, reason = "only optional features use it")]
macro_rules! sendable_by {
    ($foreign:ty, $convert:expr $(, $declared:ty)?) => {
        impl $crate::__private::Sendable for $foreign {
            fn __lend(&self, _: bool, then: &mut dyn FnMut($crate::__private::View<'_>)) {
                let error: $crate::HttpError = $convert(self);
                then($crate::__private::Erased::__view(&error));
            }

            $(#[cfg(feature = "__openapi")]
            fn __describe(descriptions: &mut $crate::openapi::Descriptions) {
                <$declared as $crate::__private::Erased>::__describe(descriptions);
            })?
        }
    };
}

#[allow(unused_imports, reason = "only optional features use it")]
pub(crate) use sendable_by;
