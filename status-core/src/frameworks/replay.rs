//! Reads the start of a body without consuming the body.
