//! The characters that an envelope escapes in markup.

pub(crate) use status_shared::envelope::render::ENTITIES;
