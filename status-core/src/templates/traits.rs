//! Templates that each implement one trait of std or serde. The other templates call them.

/// Implements `From` with the given expression.
#[doc(hidden)]
#[macro_export]
macro_rules! __from {
    ($from:ty => $to:ty, |$value:ident| $body:expr) => {
        impl ::core::convert::From<$from> for $to {
            #[inline]
            fn from($value: $from) -> Self {
                $body
            }
        }
    };
}

/// Implements `TryFrom` with the given error type and expression.
#[doc(hidden)]
#[macro_export]
macro_rules! __try_from {
    ($from:ty => $to:ty, $error:ty, |$value:ident| $body:expr) => {
        impl ::core::convert::TryFrom<$from> for $to {
            type Error = $error;

            #[inline]
            fn try_from($value: $from) -> ::core::result::Result<Self, $error> {
                $body
            }
        }
    };
}

/// Implements `Serialize` as `serializer.$serialize(self.$getter())`, and `Deserialize` with the given expression.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    ($name:ident, $serialize:ident($getter:ident), |$deserializer:ident| $deserialize:expr) => {
        impl $crate::__private::serde::Serialize for $name {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                serializer.$serialize(self.$getter())
            }
        }

        impl<'de> $crate::__private::serde::Deserialize<'de> for $name {
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                $deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $deserialize
            }
        }
    };
}
