//! The trait through which a framework sends any error: a declared error, a set, `HttpError` or a derived type.
//!
//! A derived type builds its `View` on the stack, so the trait lends a view to a closure and cannot return one.

use core::error::Error;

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
    /// Calls `then` exactly once, with the error to send.
    fn __lend(&self, then: &mut dyn FnMut(View<'_>));

    /// Copies the error for the response's extensions, when the framework keeps the error itself.
    fn __carried(&self) -> HttpError;

    /// Converts the error for the response's extensions. Unlike `Into<HttpError>`, this does not call `__inspect`.
    fn __into_carried(self) -> HttpError
    where
        Self: Sized,
    {
        self.__carried()
    }

    /// Runs the `inspect` functions of a derived type and of the types that it wraps, from the outside in.
    /// Each gets the status that is finally sent. A framework calls this once for each response.
    fn __inspect(&self)
    where
        Self: Sized,
    {
        let status = || self.__with_view(|view| view.code());
        self.__call_inspect(&status);
        let mut wrapped = self.__inner();
        while let Some(error) = wrapped {
            error.__call_inspect(&status);
            wrapped = error.__inner();
        }
    }

    /// Runs the `inspect` function of this type alone.
    fn __call_inspect(&self, _status: &dyn Fn() -> Code) {}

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

    /// Returns the result of calling `then` with the error to send.
    fn __with_view<T>(&self, then: impl FnOnce(View<'_>) -> T) -> T
    where
        Self: Sized,
    {
        let (mut then, mut result) = (Some(then), None);
        self.__lend(&mut |view| result = then.take().map(|then| then(view)));
        result.expect("`__lend` calls back once")
    }
}

#[diagnostic::do_not_recommend]
impl<E: StatusError> Sendable for E {
    fn __lend(&self, then: &mut dyn FnMut(View<'_>)) {
        then(self.__view());
    }

    fn __carried(&self) -> HttpError {
        self.clone().into()
    }

    fn __into_carried(self) -> HttpError {
        self.into()
    }

    fn __inspect(&self) {}

    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions) {
        <E as super::spec::Erased>::__describe(descriptions);
    }

    fn __with_view<T>(&self, then: impl FnOnce(View<'_>) -> T) -> T {
        then(self.__view())
    }
}

/// Lets `transparent` take another crate's error. `$convert` makes an `HttpError` from a reference to that error.
///
/// If `$convert` always makes one declared error, pass that type as `$declared`, so that OpenAPI lists its status.
#[allow(unused_macros, reason = "only optional features use it")]
macro_rules! sendable_by {
    ($foreign:ty, $convert:expr $(, $declared:ty)?) => {
        impl $crate::__private::Sendable for $foreign {
            fn __lend(&self, then: &mut dyn FnMut($crate::__private::View<'_>)) {
                then($crate::__private::Erased::__view(&self.__carried()));
            }

            fn __carried(&self) -> $crate::HttpError {
                $convert(self)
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
