//! What a framework needs of an error: one of ours, or a derived type, which has no `View` to keep.

use super::view::View;
use crate::{HttpError, StatusError};

#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say how it is sent",
    note = "derive `IntoHttpError` for it, or give this variant a `status` in place of `transparent`"
)]
pub trait Sendable {
    /// Calls `then` exactly once.
    fn __lend(&self, then: &mut dyn FnMut(View<'_>));

    /// A copy for the response's extensions, where the framework keeps the error itself.
    fn __carried(&self) -> HttpError;

    /// Converts the error for the response's extensions. Unlike `Into<HttpError>`, this does not call `__inspect`.
    fn __into_carried(self) -> HttpError
    where
        Self: Sized,
    {
        self.__carried()
    }

    /// Runs the `inspect` function of a derived type. A framework calls this once for each response.
    fn __inspect(&self) {}

    /// Lists the errors that it may be sent as. By default, that is any.
    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions)
    where
        Self: Sized,
    {
        descriptions.add_any_error();
    }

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

    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions) {
        <E as super::spec::Erased>::__describe(descriptions);
    }

    fn __with_view<T>(&self, then: impl FnOnce(View<'_>) -> T) -> T {
        then(self.__view())
    }
}

/// Lets a variant be `transparent` over another crate's error, given a function from a reference to an `HttpError`.
#[allow(unused_macros, reason = "it is for the optional features")]
macro_rules! sendable_by {
    ($foreign:ty, $convert:expr) => {
        impl $crate::__private::Sendable for $foreign {
            fn __lend(&self, then: &mut dyn FnMut($crate::__private::View<'_>)) {
                then($crate::__private::Erased::__view(&self.__carried()));
            }

            fn __carried(&self) -> $crate::HttpError {
                $convert(self)
            }
        }
    };
}

#[allow(unused_imports, reason = "it is for the optional features")]
pub(crate) use sendable_by;
