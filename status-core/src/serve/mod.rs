//! What a server does with a failure: hide, rewrite, log. No framework's types are here.

pub(crate) mod failure;
pub(crate) mod normalize;
