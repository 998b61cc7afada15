//! A typed client of the service. It needs only the exported file, and none of the service's code.

use status_core::prelude::*;

status_core::status_registry!("migration/exported.toml");

use errors::{AppError, UserNotFound};

pub async fn describe(url: &str) -> reqwest::Result<String> {
    let response = reqwest::Client::builder().no_proxy().build()?.get(url).send().await?;
    let remote = match response.error_for_problem::<AppError>().await {
        Ok(response) => return response.text().await,
        Err(remote) => remote,
    };
    Ok(match remote.error() {
        Some(AppError::UserNotFound(UserNotFound { team: Some(team), .. })) => {
            format!("no such user in the team {team}")
        }
        Some(AppError::UserNotFound(_)) => "no such user".into(),
        Some(other) => other.name().into(),
        None => remote.to_string(),
    })
}
