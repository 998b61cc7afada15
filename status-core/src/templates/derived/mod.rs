//! The template for `#[derive(IntoHttpError)]`, and the functions that its expansion calls.

#[doc(hidden)]
mod lend;
#[doc(hidden)]
mod mapping;
#[doc(hidden)]
mod original;
#[doc(hidden)]
mod parts;
#[doc(hidden)]
mod probes;
#[doc(hidden)]
mod values;

/// The items that the expansion names, as part of `__private`.
pub(crate) mod private {
    pub use super::lend::status;
    pub use super::mapping::{OfferedField, check_fields};
    pub use super::original::{ErrorConversions, ErrorType};
    pub use super::parts::Parts;
    pub use super::values::{StatusValue, Wait};

    #[doc(hidden)]
    pub mod field_probes {
        pub use super::super::probes::*;
    }
}

/// Each arm passes its variant's marked fields to `$parts`, and evaluates to the position of its `Spec`.
#[doc(hidden)]
#[macro_export]
macro_rules! __derived {
    (
        $name:ident [$($generics:tt)*] ($ty:ty) [$($bounds:tt)*] ($conversions:expr) ($envelope:expr) $specs:ident
        |$this:ident, $parts:ident| { $($arms:tt)* } { $($after_arms:tt)* } { $($methods:tt)* } $($listing:tt)*
    ) => {
        #[allow(unreachable_patterns, unused_mut)]
        impl<$($generics)*> $crate::__private::Sendable for $ty where $($bounds)* {
            #[inline]
            fn __lend(&self, only_status: bool, then: &mut dyn ::core::ops::FnMut($crate::__private::View<'_>)) {
                let $this = self;
                let mut $parts = $crate::__private::Parts::new($conversions, self, only_status);
                let index = match *self { $($arms)* _ => usize::MAX };
                $($after_arms)*
                $parts.lend($specs.get(index), $envelope, then);
            }

            #[inline]
            fn __copy_into_cause_of(&self, sent: $crate::HttpError) -> $crate::HttpError {
                $conversions.copy_into_cause_of(self, sent)
            }

            #[inline]
            fn __into_cause_of(self, sent: $crate::HttpError) -> $crate::HttpError {
                $conversions.into_cause_of(self, sent)
            }

            $($methods)*

            $crate::__describe! { $name ($envelope) $($listing)* }
        }

        impl<$($generics)*> ::core::convert::From<$ty> for $crate::HttpError where $($bounds)* {
            #[inline]
            fn from(error: $ty) -> Self {
                let sent = $crate::__private::build(&error, |_| true);
                $crate::__private::Sendable::__into_cause_of(error, sent)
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

/// Writes `Sendable::__held_errors`. Each pattern is followed by the fields that it binds.
#[doc(hidden)]
#[macro_export]
macro_rules! __held_errors {
    ($($pattern:pat => [$($field:ident)*])*) => {
        #[inline]
        fn __held_errors<'__a>(&'__a self, visit: &mut $crate::__private::field_probes::Visitor<'__a, '_>) {
            #[allow(unused_imports)]
            use $crate::__private::field_probes::{FieldRef, HoldsError as _, PointsToError as _};
            match *self {
                $($pattern => { $((&&&FieldRef($field)).__visit_errors(visit);)* })*
                _ => {}
            }
        }
    };
}

/// Refuses to compile if the function of `status_with` is `$generated`, which would call that function again.
#[doc(hidden)]
#[macro_export]
macro_rules! __refuse_recursion {
    ($function:ident, $generated:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::field_probes::AreDifferent as _;
        $crate::__private::field_probes::Functions($function, $generated).__refuse_if_same($function);
    }};
}

/// Passes a private field that a message template names.
#[doc(hidden)]
#[macro_export]
macro_rules! __private_field {
    ($parts:ident, $index:literal, $field:ident) => {{
        #[allow(unused_imports)]
        use $crate::__private::field_probes::IsDisplay as _;
        $crate::__private::field_probes::FieldRef($field).__pass_to(&mut $parts, $index)
    }};
}
