//! Splits a JSON object into its members.

pub(super) use crate::wire::members::parse;
