//! poem, salvo and rocket, beside axum and actix-web.
