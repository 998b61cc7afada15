//! Templates for the types of status codes.

/// Implements `From` into a wider type with the given expression, and `TryFrom` back by converting the number.
#[doc(hidden)]
#[macro_export]
macro_rules! __narrower_type {
    ($name:ident, $wider:ty, |$status:ident| $widened:expr) => {
        $crate::__from! { $name => $wider, |$status| $widened }
        $crate::__try_from! {
            $wider => $name, $crate::InvalidCode,
            |wider| <Self as ::core::convert::TryFrom<u16>>::try_from(wider.as_u16())
        }
    };
}

/// Implements the conversions of a type that is narrower than `Code`. The type must have `code()`, `as_u16()`
/// and `TryFrom<u16>`.
#[doc(hidden)]
#[macro_export]
macro_rules! __code_type {
    ($name:ident) => {
        impl ::core::cmp::PartialEq<$name> for $crate::Code {
            #[inline]
            fn eq(&self, status: &$name) -> bool {
                self.as_u16() == status.as_u16()
            }
        }

        $crate::__from! { $name => u16, |status| status.as_u16() }
        $crate::__narrower_type! { $name, $crate::Code, |status| status.code() }
        $crate::__serde! { $name, serialize_u16(as_u16), |deserializer| $crate::__private::deserialize_code(deserializer) }
        $crate::frameworks::templates::http! { code $name }
        $crate::frameworks::templates::actix_web! { code $name }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __status_enum {
    ($name:ident $registry:ident [$($loose:ident)*] $($variant:ident $code:literal $phrase:literal $index:literal)*) => {
        impl $name {
            /// Every variant, ordered by code.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// Returns the status as a `Code`.
            #[inline]
            pub const fn code(self) -> $crate::Code {
                $crate::__private::code(self as u16)
            }

            /// Returns the status as a number.
            #[inline]
            pub const fn as_u16(self) -> u16 {
                self as u16
            }

            /// Returns the name of the variant, such as `NotFound`.
            #[inline]
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => ::core::stringify!($variant),)* }
            }

            /// Returns the reason phrase, such as `Not Found`.
            #[inline]
            pub const fn phrase(self) -> &'static str {
                match self { $(Self::$variant => $phrase,)* }
            }

            /// Returns the facts and descriptions of the status.
            #[inline]
            pub const fn info(self) -> &'static $crate::StatusInfo {
                &$registry[match self { $(Self::$variant => $index,)* }]
            }
        }

        $crate::__try_from! { u16 => $name, $crate::InvalidCode, |number| ::core::result::Result::Ok(match number {
            $($code => Self::$variant,)*
            _ => return ::core::result::Result::Err($crate::__private::invalid_code(number, ::core::stringify!($name))),
        }) }

        impl ::core::str::FromStr for $name {
            type Err = $crate::InvalidCode;

            #[inline]
            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::InvalidCode> {
                $crate::__private::parse_status(text, $registry, ::core::stringify!($name)).and_then(::core::convert::TryFrom::try_from)
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display_status(self.code(), ::core::option::Option::Some(self.phrase()), f)
            }
        }

        $crate::__code_type! { $name }
        $($crate::__narrower_type! { $name, $crate::$loose, |status| Self::__unchecked(status.code()) })*
        $crate::frameworks::templates::axum! { status $name }
        $crate::frameworks::templates::aide! { status $name }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __error_statuses {
    ($name:ident $errors:ident; $($variant:ident)*) => {
        $crate::__from! { $name => $crate::HttpError, |status| Self::new(status) }

        // An error that replaces a built-in one may be deprecated.
        #[allow(deprecated)]
        impl $crate::AnyErrorStatus for $name {
            #[inline]
            fn __spec(self) -> ::core::option::Option<&'static $crate::__private::Spec> {
                ::core::option::Option::Some(match self {
                    $(Self::$variant => <$errors::$variant as $crate::DeclaredError>::__SPEC,)*
                })
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __non_error_statuses {
    ($name:ident) => {
        impl $crate::AnyNonErrorStatus for $name {
            #[inline]
            fn __phrase(self) -> ::core::option::Option<&'static str> {
                ::core::option::Option::Some(self.phrase())
            }
        }
    };
}
