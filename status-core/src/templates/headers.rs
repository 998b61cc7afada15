//! Templates for the enums of header names.

#[doc(hidden)]
#[macro_export]
macro_rules! __header_enum {
    ($name:ident; $($variant:ident $text:literal)*) => {
        impl $name {
            /// Every header, in the order of its registry.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// Returns the name in its usual spelling, such as `Retry-After`.
            #[inline]
            pub const fn as_str(self) -> &'static str {
                const NAMES: &[&str] = &[$($text),*];
                NAMES[self as usize]
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        /// Ignores case, as HTTP does.
        impl ::core::str::FromStr for $name {
            type Err = $crate::headers::UnknownHeader;

            #[inline]
            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::headers::UnknownHeader> {
                $crate::__private::find_header(Self::ALL, text, ::core::stringify!($name))
            }
        }

        $crate::frameworks::templates::http! { header $name }
        $crate::frameworks::templates::actix_web! { header $name }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __narrower_headers {
    ($name:ident $wider:ident; $($variant:ident)*) => {
        $crate::__from! { $name => $wider, |header| {
            const WIDER: &[$wider] = &[$($wider::$variant),*];
            WIDER[header as usize]
        } }
        $crate::__try_from! { $wider => $name, $crate::headers::UnknownHeader, |header| header.as_str().parse() }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __response_headers {
    ($name:ident) => {
        impl $crate::headers::ResponseHeaderName for $name {
            #[inline]
            fn header_name(&self) -> &str {
                self.as_str()
            }
        }
    };
}
