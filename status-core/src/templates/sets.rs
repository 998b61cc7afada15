//! Templates for sets.

/// Implements the traits of a set. Each member has its `cfg` attribute, its variant, its type, and a type for
/// `where` bounds that exists even if the `cfg` is false.
#[doc(hidden)]
#[macro_export]
macro_rules! __error_set {
    ($name:ident ($envelope:expr); $([$($condition:tt)*] $variant:ident ($member:ty) ($bound:ty))*) => {
        impl $crate::__private::Erased for $name {
            #[inline]
            fn __view(&self) -> $crate::__private::View<'_> {
                let view: $crate::__private::View<'_> =
                    match *self { $($($condition)* Self::$variant(ref error) => $crate::__private::Erased::__view(error),)* };
                view.or_in($envelope)
            }

            #[inline]
            fn __context(&mut self) -> &mut $crate::__private::Context {
                match *self { $($($condition)* Self::$variant(ref mut error) => $crate::__private::Erased::__context(error),)* }
            }

            #[inline]
            fn __rebuild(reader: &mut $crate::__private::Reader<'_>) -> ::core::option::Option<Self> {
                let outer = reader.enter($envelope);
                $($($condition)* if let ::core::option::Option::Some(error) = $crate::__private::Erased::__rebuild(reader) {
                    return ::core::option::Option::Some(Self::$variant(error));
                })*
                reader.leave(outer);
                ::core::option::Option::None
            }

            $crate::__describe! { $name ($envelope) (&[]) $([$($condition)*] ($member))* }
        }

        $($($condition)* impl ::core::convert::From<$member> for $name {
            #[inline]
            fn from(error: $member) -> Self {
                Self::$variant(error)
            }
        })*

        impl ::core::convert::From<$name> for $crate::HttpError {
            #[inline]
            fn from(set: $name) -> Self {
                let error = match set { $($($condition)* $name::$variant(error) => ::core::convert::Into::into(error),)* };
                $crate::__private::of_set(error, $envelope)
            }
        }

        /// Converts to a 502 whose cause is the received response.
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
        impl $crate::Decodable for $name where $(for<'a> $bound: $crate::Decodable,)* {}

        impl $crate::StatusError for $name {}

        $crate::__any_error! { $name }
    };
}

/// Generates the method that lists a type's errors, for OpenAPI and the export.
#[cfg(feature = "__openapi")]
#[doc(hidden)]
#[macro_export]
macro_rules! __describe {
    ($name:ident ($envelope:expr) ($specs:expr) $([$($condition:tt)*] ($member:ty $(, $variant:literal)?))* $(, $more:expr)*) => {
        #[inline]
        fn __describe(descriptions: &mut $crate::openapi::Descriptions) {
            let path = ::core::concat!(::core::module_path!(), "::", ::core::stringify!($name));
            descriptions.within((::core::any::TypeId::of::<Self>(), path), $envelope, |descriptions| {
                descriptions.add($specs);
                $($(descriptions.variant = $variant;)? $($condition)* <$member as $crate::__private::Sendable>::__describe(descriptions);)*
                $(($more)(descriptions);)*
            });
        }
    };
}

#[cfg(not(feature = "__openapi"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __describe {
    ($($input:tt)*) => {};
}
