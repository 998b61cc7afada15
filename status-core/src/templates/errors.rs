//! Templates for error structs, their fields and their sets.

/// What a struct, a set and `HttpError` all get.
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

        impl $crate::StatusError for $name {}

        $crate::frameworks::templates::http! { error $name }
        $crate::frameworks::templates::axum! { error $name }
        $crate::frameworks::templates::actix_web! { error $name }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __error_struct {
    (
        $name:ident $code:literal $context:ident ($($parameters:tt)*)
        [$($index:literal $field:ident ($($initial:tt)*) $read:ident ($($argument:expr),*))*]
        [$($foreign:ty),*] [$($private:ty),*] ($($spec:tt)*) $description:literal { $($setters:tt)* }
    ) => {
        #[allow(dead_code, clippy::too_many_arguments)]
        impl $name {
            /// The status that it is sent with.
            pub const STATUS: $crate::Code = $crate::__private::code($code);

            /// Makes the error from its fields that are not `Option`.
            #[inline]
            #[must_use]
            pub fn new($($parameters)*) -> Self {
                Self { $($field: $($initial)*,)* __context: $crate::__private::Context::$context() }
            }

            $($setters)*
        }

        impl $crate::DeclaredError for $name {
            const __SPEC: &'static $crate::__private::Spec =
                &$crate::__private::Spec { code: Self::STATUS, $($spec)* ..$crate::__private::Spec::DEFAULT };

            #[inline]
            fn __parts(&self, index: usize) -> (&$crate::__private::Context, &dyn $crate::__private::Field) {
                (&self.__context, match index { $($index => &self.$field,)* _ => &() })
            }

            #[inline]
            fn __context_mut(&mut self) -> &mut $crate::__private::Context {
                &mut self.__context
            }

            // Without `?`, which rustc is slow to check.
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

        // Under `for<'a>`, a bound that does not hold switches the impl off and is no error.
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
        $crate::frameworks::templates::utoipa! { $name [$description] [] }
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

            /// The value as it is sent.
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

        impl $crate::__private::serde::Serialize for $name {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        impl<'de> $crate::__private::serde::Deserialize<'de> for $name {
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize_choice(deserializer, &[$($text),*]).map(|index| Self::ALL[index])
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __error_set {
    ($name:ident; $($variant:ident ($member:ty))*) => {
        impl $crate::__private::Erased for $name {
            #[inline]
            fn __view(&self) -> $crate::__private::View<'_> {
                match *self { $(Self::$variant(ref error) => $crate::__private::Erased::__view(error),)* }
            }

            #[inline]
            fn __context(&mut self) -> &mut $crate::__private::Context {
                match *self { $(Self::$variant(ref mut error) => $crate::__private::Erased::__context(error),)* }
            }

            #[inline]
            fn __rebuild(reader: &mut $crate::__private::Reader<'_>) -> ::core::option::Option<Self> {
                $(if let ::core::option::Option::Some(error) = $crate::__private::Erased::__rebuild(reader) {
                    return ::core::option::Option::Some(Self::$variant(error));
                })*
                ::core::option::Option::None
            }
        }

        $(impl ::core::convert::From<$member> for $name {
            #[inline]
            fn from(error: $member) -> Self {
                Self::$variant(error)
            }
        })*

        impl ::core::convert::From<$name> for $crate::HttpError {
            #[inline]
            fn from(set: $name) -> Self {
                match set { $($name::$variant(error) => ::core::convert::Into::into(error),)* }
            }
        }

        /// A 502 that has the response as its cause.
        impl<__E: $crate::Decodable> ::core::convert::From<$crate::RemoteError<__E>> for $name
        where
            for<'a> Self: ::core::convert::From<$crate::errors::BadGateway>,
        {
            fn from(remote: $crate::RemoteError<__E>) -> Self {
                let gateway: $crate::errors::BadGateway = ::core::convert::From::from(remote);
                <Self as ::core::convert::From<$crate::errors::BadGateway>>::from(gateway)
            }
        }

        #[allow(private_bounds)]
        impl $crate::Decodable for $name where $(for<'a> $member: $crate::Decodable,)* {}

        $crate::__any_error! { $name }
        $crate::frameworks::templates::utoipa! { $name [] [$($member),*] }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __subset {
    ($inner:ident $outer:ident; $($variant:ident)*) => {
        impl ::core::convert::From<$inner> for $outer {
            #[inline]
            fn from(set: $inner) -> Self {
                match set { $($inner::$variant(error) => Self::$variant(error),)* }
            }
        }
    };
}
