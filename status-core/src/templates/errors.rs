//! Templates for error structs and their fields.

use crate::HttpError;

/// Implements `Display` and `Error` for an error struct, a set or `HttpError`.
#[doc(hidden)]
#[macro_export]
macro_rules! __any_error {
    ($name:ident) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display(self, f)
            }
        }

        impl ::core::error::Error for $name {
            #[inline]
            fn source(&self) -> ::core::option::Option<&(dyn ::core::error::Error + 'static)> {
                $crate::__private::source(self)
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __error_struct {
    (
        $name:ident $code:literal $context:ident ($($parameters:tt)*)
        [$($index:literal $field:ident ($($initial:tt)*) $read:ident ($($argument:expr),*))*]
        [$($foreign:ty),*] [$($private:ty),*] ($($spec:tt)*) { $($setters:tt)* }
    ) => {
        #[allow(dead_code, clippy::too_many_arguments)]
        impl $name {
            /// The status code of this error.
            pub const STATUS: $crate::Code = $crate::__private::code($code);

            /// Creates the error. The arguments are the fields that are not `Option`.
            #[inline]
            #[must_use]
            pub fn new($($parameters)*) -> Self {
                Self { $($field: $($initial)*,)* __context: $crate::__private::Context::$context() }
            }

            $($setters)*
        }

        impl $crate::DeclaredError for $name {
            const __SPEC: &'static $crate::__private::Spec = &$crate::__private::Spec::new $($spec)*;

            #[inline]
            fn __parts(&self, index: usize) -> (&$crate::__private::Context, &dyn $crate::__private::Field) {
                (&self.__context, match index { $($index => &self.$field,)* _ => &() })
            }

            #[inline]
            fn __context_mut(&mut self) -> &mut $crate::__private::Context {
                &mut self.__context
            }

            // `match` in place of `?`, because rustc checks it faster.
            #[inline]
            fn __read(_reader: &$crate::__private::Reader<'_>) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(Self {
                    $($field: match _reader.$read($index $(, $argument)*) {
                        ::core::option::Option::Some(__value) => __value,
                        _ => return ::core::option::Option::None,
                    },)*
                    __context: $crate::__private::Context::empty(),
                })
            }
        }

        // With `for<'a>`, a bound that does not hold disables the impl. Without it, the bound would be a compile error.
        #[allow(private_bounds)]
        impl $crate::Decodable for $name
        where
            $(for<'a> $foreign: $crate::__private::serde::Deserialize<'a>,)*
            $(for<'a> $private: $crate::__private::Unsent,)*
        {
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug(self, f)
            }
        }

        $crate::__any_error! { $name }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __default_error {
    ($name:ident) => {
        impl ::core::default::Default for $name {
            #[inline]
            fn default() -> Self {
                Self::new()
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __setter {
    ($docs:literal $setter:ident $field:ident $($ty:tt)*) => {
        #[doc = $docs]
        #[inline]
        #[must_use]
        pub fn $setter(mut self, value: $($ty)*) -> Self {
            self.$field = ::core::option::Option::Some(::core::convert::Into::into(value));
            self
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __probe {
    ($ty:ty, $function:ident) => {{
        #[allow(unused_imports)]
        use $crate::__private::Fallback as _;
        $crate::__private::Probe::<$ty>::$function
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __choice_enum {
    ($docs:literal ($($visibility:tt)*) $name:ident; $($variant_docs:literal $variant:ident $text:literal)*) => {
        #[doc = $docs]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        $($visibility)* enum $name {
            $(#[doc = $variant_docs] $variant,)*
        }

        impl $name {
            /// Every value, in the order declared.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// Returns the value as it is sent.
            pub const fn as_str(self) -> &'static str {
                [$($text),*][self as usize]
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        $crate::__serde! {
            $name, serialize_str(as_str),
            |deserializer| $crate::__private::deserialize_choice(deserializer, &[$($text),*]).map(|index| Self::ALL[index])
        }
    };
}

__any_error! { HttpError }
crate::__frameworks! { [] (HttpError) [] }
