//! The template for `#[derive(IntoHttpError)]`.

#[doc(hidden)]
mod mapping;
#[doc(hidden)]
mod parts;

/// What the derive's expansion calls, as part of `__private`.
pub(crate) mod private {
    pub use super::mapping::check_fields;
    pub use super::parts::{Parts, Wait, carried, into_http_error, status};
}

/// Each arm hands its variant's marked fields to `$parts`, and gives the position of its `Spec`.
#[doc(hidden)]
#[macro_export]
macro_rules! __derived {
    (
        [$($generics:tt)*] ($ty:ty) [$($bounds:tt)*] ($envelope:expr) $specs:ident [$($held:ty),*]
        $parts:ident { $($arms:tt)* }
    ) => {
        impl<$($generics)*> $crate::__private::Sendable for $ty where $($bounds)* {
            #[allow(unreachable_patterns, unused_mut)]
            #[inline]
            fn __lend(&self, then: &mut dyn ::core::ops::FnMut($crate::__private::View<'_>)) {
                let mut $parts = $crate::__private::Parts::new(self);
                let index = match *self { $($arms)* _ => usize::MAX };
                $parts.lend($specs.get(index), $envelope, then);
            }

            #[inline]
            fn __carried(&self) -> $crate::HttpError {
                $crate::__private::carried(self, self)
            }

            #[inline]
            fn __into_carried(self) -> $crate::HttpError {
                $crate::__private::into_http_error(self)
            }

            $crate::__describe! { ($envelope) ($specs) $([] ($held))* }
        }

        impl<$($generics)*> ::core::convert::From<$ty> for $crate::HttpError where $($bounds)* {
            #[inline]
            fn from(error: $ty) -> Self {
                $crate::__private::into_http_error(error)
            }
        }

        impl<$($generics)*> $crate::HasStatus for $ty where $($bounds)* {
            #[inline]
            fn status(&self) -> $crate::Code {
                $crate::__private::status(self)
            }
        }
    };
}
