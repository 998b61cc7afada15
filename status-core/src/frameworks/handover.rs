//! This file is about to be removed.
