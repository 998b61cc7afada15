//! The error formats of other APIs. `table` says where each API puts things, and `summary` applies that table.

pub(super) mod advice;
mod field_maps;
pub(super) mod issues;
pub(super) mod places;
mod row;
pub(super) mod summary;
pub(super) mod table;
