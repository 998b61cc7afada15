//! The same enum after the move: attributes were added, and everything below it was deleted.

use std::collections::BTreeMap;

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
#[http(registry = "migration/errors.toml")]
pub enum AppError {
    #[error("sign in first")]
    #[http(status = 401, headers = { WWW-Authenticate = "Bearer" })]
    Unauthorized,
    #[error("no user with id {0}")]
    #[http(status = 404)]
    UserNotFound(u64),
    #[error("{0:?} is not an id")]
    #[http(status = 400, app_code = "invalid_id")]
    BadId(String, #[source] std::num::ParseIntError),
    #[error("the input is not valid")]
    #[http(status = 422)]
    InvalidInput {
        #[http(issues)]
        fields: BTreeMap<&'static str, Vec<String>>,
    },
    #[error("the store failed: {0}")]
    Store(#[from] std::io::Error),
}
