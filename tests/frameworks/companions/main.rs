//! aide, utoipa 5, validator and garde.
