//! The service's handlers. This one file is compiled against both enums, so none of them has changed.

use std::collections::BTreeMap;
use std::io;

use super::AppError;

fn get_user(id: &str) -> Result<String, AppError> {
    let id: u64 = id.parse().map_err(|cause| AppError::BadId(id.to_owned(), cause))?;
    Ok(load(id)?.ok_or(AppError::UserNotFound(id))?.to_owned())
}

fn load(id: u64) -> io::Result<Option<&'static str>> {
    match id {
        1 => Ok(Some("the first user")),
        13 => Err(io::Error::other("users.db is locked")),
        _ => Ok(None),
    }
}

fn add_user(is_signed_in: bool, email: &str) -> Result<String, AppError> {
    if !is_signed_in {
        return Err(AppError::Unauthorized);
    }
    let mistakes = [(!email.contains('@'), "needs an @"), (email.contains(' '), "has a space")];
    let texts: Vec<String> =
        mistakes.iter().filter(|(is_made, _)| *is_made).map(|(_, text)| (*text).to_owned()).collect();
    if !texts.is_empty() {
        return Err(AppError::InvalidInput { fields: BTreeMap::from([("email", texts)]) });
    }
    Ok(format!("added {email}"))
}

pub fn axum_router() -> axum::Router {
    use axum::routing::{get, post};
    use axum::{extract::Path, http::HeaderMap};

    axum::Router::new().route("/users/{id}", get(async |Path(id): Path<String>| get_user(&id))).route(
        "/users",
        post(async |headers: HeaderMap, email: String| {
            add_user(headers.contains_key("authorization"), &email)
        }),
    )
}

pub fn actix_routes(config: &mut actix_web::web::ServiceConfig) {
    use actix_web::{HttpRequest, web};

    let add = async |request: HttpRequest, email: String| {
        add_user(request.headers().contains_key("authorization"), &email)
    };
    config
        .route("/users/{id}", web::get().to(async |id: web::Path<String>| get_user(&id)))
        .route("/users", web::post().to(add));
}
