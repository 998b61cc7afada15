//! The error formats of other APIs.

pub(super) mod advice;
pub(super) mod document;
pub(super) mod field_maps;
pub(super) mod issues;
pub(super) mod places;
pub(super) mod table;
