//! Templates for the types of status codes.

#[doc(hidden)]
#[macro_export]
macro_rules! __code_serde {
    ($name:ident) => {
        impl $crate::__private::serde::Serialize for $name {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                serializer.serialize_u16(self.as_u16())
            }
        }

        impl<'de> $crate::__private::serde::Deserialize<'de> for $name {
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize_code(deserializer)
            }
        }
    };
}

/// Implements `TryFrom` for a wider type by converting its number.
#[doc(hidden)]
#[macro_export]
macro_rules! __try_from_wider {
    ($name:ident, $wider:ty) => {
        impl ::core::convert::TryFrom<$wider> for $name {
            type Error = $crate::InvalidCode;

            #[inline]
            fn try_from(wider: $wider) -> ::core::result::Result<Self, $crate::InvalidCode> {
                <Self as ::core::convert::TryFrom<u16>>::try_from(wider.as_u16())
            }
        }
    };
}

/// Implements `From` into a wider type with the given expression, and `TryFrom` back.
#[doc(hidden)]
#[macro_export]
macro_rules! __narrower_type {
    ($name:ident, $wider:ty, |$status:ident| $widened:expr) => {
        impl ::core::convert::From<$name> for $wider {
            #[inline]
            fn from($status: $name) -> Self {
                $widened
            }
        }

        $crate::__try_from_wider! { $name, $wider }
    };
}

/// Implements the conversions of a type that is narrower than `Code`. The type must have `code()`, `as_u16()`
/// and `TryFrom<u16>`.
#[doc(hidden)]
#[macro_export]
macro_rules! __code_type {
    ($name:ident) => {
        impl ::core::convert::From<$name> for u16 {
            #[inline]
            fn from(status: $name) -> Self {
                status.as_u16()
            }
        }

        impl ::core::cmp::PartialEq<$name> for $crate::Code {
            #[inline]
            fn eq(&self, status: &$name) -> bool {
                self.as_u16() == status.as_u16()
            }
        }

        $crate::__narrower_type! { $name, $crate::Code, |status| status.code() }
        $crate::__code_serde! { $name }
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

        impl ::core::convert::TryFrom<u16> for $name {
            type Error = $crate::InvalidCode;

            #[inline]
            fn try_from(number: u16) -> ::core::result::Result<Self, $crate::InvalidCode> {
                ::core::result::Result::Ok(match number {
                    $($code => Self::$variant,)*
                    _ => return ::core::result::Result::Err($crate::__private::invalid_code(number, ::core::stringify!($name))),
                })
            }
        }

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
macro_rules! __narrower_enum {
    ($name:ident $wider:ident; $($variant:ident)*) => {
        $crate::__narrower_type! { $name, $wider, |status| match status { $($name::$variant => Self::$variant,)* } }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __error_statuses {
    ($name:ident $errors:ident; $($variant:ident)*) => {
        impl ::core::convert::From<$name> for $crate::HttpError {
            #[inline]
            fn from(status: $name) -> Self {
                Self::new(status)
            }
        }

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
