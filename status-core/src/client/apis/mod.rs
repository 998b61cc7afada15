//! Reads the error formats of other APIs. `table` has the vendors that a signature identifies, `general` has the rule
//! for every other API, and `summary` applies both.

pub(super) mod advice;
mod field_maps;
pub(super) mod general;
pub(super) mod issues;
pub(super) mod names;
mod places;
pub(super) mod summary;
pub(super) mod table;
mod vendor;
