//! The service's handlers. This file is compiled against both versions of the errors, so no handler has changed.

use std::collections::BTreeMap;
use std::io;

use anyhow::Context;
use axum::http::StatusCode;

use super::{AppError, TeamError, Unexpected};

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
    let rules = [(!email.contains('@'), "needs an @"), (email.contains(' '), "has a space")];
    let texts: Vec<String> =
        rules.iter().filter(|(is_broken, _)| *is_broken).map(|(_, text)| (*text).to_owned()).collect();
    if !texts.is_empty() {
        return Err(AppError::InvalidInput { fields: BTreeMap::from([("email", texts)]) });
    }
    Ok(format!("added {email}"))
}

/// Passes on the status with which the billing system refused.
fn upgrade(plan: &str) -> Result<String, AppError> {
    let (status, code) = match plan {
        "gold" => (StatusCode::PAYMENT_REQUIRED, "card_declined"),
        _ => (StatusCode::SERVICE_UNAVAILABLE, "billing_down"),
    };
    Err(AppError::Billing { status, code, reason: format!("the plan {plan} was not booked") })
}

fn get_member((team, id): (String, String)) -> Result<String, TeamError> {
    get_user(&id).map_err(|kind| TeamError { kind, is_member: team == "ours", team })
}

fn report() -> Result<String, Unexpected> {
    Ok(load(13).context("the report failed")?.unwrap_or_default().to_owned())
}

pub fn axum_router() -> axum::Router {
    use axum::routing::{get, post};
    use axum::{extract::Path, http::HeaderMap};

    let add =
        async |headers: HeaderMap, email: String| add_user(headers.contains_key("authorization"), &email);
    axum::Router::new()
        .route("/users/{id}", get(async |Path(id): Path<String>| get_user(&id)))
        .route("/users", post(add))
        .route("/plan", post(async |plan: String| upgrade(&plan)))
        .route("/teams/{team}/{id}", get(async |Path(path)| get_member(path)))
        .route("/report", get(async || report()))
}

pub fn actix_routes(config: &mut actix_web::web::ServiceConfig) {
    use actix_web::{HttpRequest, web};

    let add = async |request: HttpRequest, email: String| {
        add_user(request.headers().contains_key("authorization"), &email)
    };
    config
        .route("/users/{id}", web::get().to(async |id: web::Path<String>| get_user(&id)))
        .route("/users", web::post().to(add))
        .route("/plan", web::post().to(async |plan: String| upgrade(&plan)))
        .route(
            "/teams/{team}/{id}",
            web::get().to(async |path: web::Path<(String, String)>| get_member(path.into_inner())),
        )
        .route("/report", web::get().to(async || report()));
}
