//! The rejections that exist only when a feature of axum is on: `json`, `matched-path`, `multipart` or `ws`.
//!
//! `cfg` cannot test a dependency's features, and turning them on would make every user build a WebSocket
//! library. So this file declares a private stand-in with the name of each rejection. A glob import in a
//! block shadows the items outside that block. In the block at the end, a name therefore means axum's type
//! if axum has that type, and the stand-in if not. A stand-in has no values, so its conversion never runs.
//!
//! Name the types by their paths in that block. With a `use`, rustc would report the name as ambiguous.

#![allow(dead_code, unused_imports, reason = "axum's features decide which stand-ins and imports are used")]

use super::convert::convert_rejections;

macro_rules! stand_ins {
    ($($name:ident),*) => {$(
        #[derive(Debug)]
        pub(crate) enum $name {}

        impl $name {
            pub(crate) fn status(&self) -> http::StatusCode {
                match *self {}
            }

            pub(crate) fn body_text(&self) -> alloc::string::String {
                match *self {}
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, _: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                match *self {}
            }
        }

        impl core::error::Error for $name {}
    )*};
}

stand_ins!(JsonRejection, MatchedPathRejection);

mod multipart {
    stand_ins!(MultipartError, MultipartRejection);
}

mod ws {
    pub(super) mod rejection {
        stand_ins!(WebSocketUpgradeRejection);
    }
}

const _: () = {
    use axum::extract::rejection::*;
    use axum::extract::*;

    convert_rejections! {
        JsonRejection,
        MatchedPathRejection,
        multipart::MultipartError,
        multipart::MultipartRejection,
        ws::rejection::WebSocketUpgradeRejection,
    }
};
