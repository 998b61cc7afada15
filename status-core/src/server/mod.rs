//! What a server does with a failure: hide, rewrite, log. No framework's types are here.
//!
//! A framework's adapter notes the request as an [`Asked`], runs the handler under [`catch_panic`],
//! shows the response as a [`Reply`], and hands both to [`Policy::settle`].

// Each adapter uses its own part of this, and any one of them may be compiled alone.
#![allow(dead_code, unused_imports)]

mod asked;
mod content;
pub(crate) mod log;
mod panic;
mod policy;
mod problem;
mod recast;
#[cfg(any(feature = "middleware", feature = "poem", feature = "salvo"))]
mod replay;
mod reply;
mod report;
mod rewrite;

pub(crate) use asked::{Asked, REQUEST_ID_HEADER};
pub(crate) use panic::{catch_panic, catching, panic_text};
pub(crate) use policy::{Policy, is_failure};
#[cfg(any(feature = "middleware", feature = "poem", feature = "salvo"))]
pub(crate) use replay::Replay;
pub(crate) use reply::{Foreign, Logged, Reply, Seen};
pub(crate) use rewrite::{DIGESTS, ERROR_ID_HEADER};

pub(crate) use crate::error::type_names::without_type_names;
