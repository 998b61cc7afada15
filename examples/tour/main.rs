//! The main job, on the built-in registry: `cargo run -p status-tour --example tour`.

use std::error::Error;

use status_core::prelude::*;
use status_core::{Code, HttpError, RemoteError, lookup};

// `Status`, the class enums, `codes`, `errors` and `REGISTRY`, as this program's own items.
status_core::status_registry!();

status_core::define_custom_errors! {
    420 => EnhanceYourCalm,
    /// No user has this id.
    #[message = "no user with id {id}"]
    404 => UserNotFound { id: u64 },
}

status_core::define_error_set! { GetUserError = UserNotFound | EnhanceYourCalm | errors::BadRequest; }

fn get_user(id: &str) -> Result<&'static str, GetUserError> {
    match id.parse().or_error(errors::BadRequest::new().with_message("an id is a number"))? {
        1 => Ok("the first user"),
        420 => Err(EnhanceYourCalm::new())?,
        id => Err(UserNotFound::new(id).with_error_id("req-7"))?,
    }
}

fn show_codes() -> Result<(), Box<dyn Error>> {
    println!("The registry has {} standard codes.", Status::ALL.len());
    let status: Status = "Payload Too Large".parse()?;
    println!("  \"Payload Too Large\" is now {status}: {}", status.info().summary());
    println!("  {} must send {:?}.", codes::UNAUTHORIZED, Status::Unauthorized.info().required_headers());
    let unknown = Code::try_from(471)?;
    println!("  {unknown} is not assigned, so a client treats it as {}.", unknown.fallback());
    for meaning in lookup::matching("499")? {
        println!("  499 is \"{}\" to {}.", meaning.phrase(), meaning.vendor().unwrap_or("everyone"));
    }
    Ok(())
}

fn show_errors() {
    println!("\nA server renders each error, and its client decodes it.");
    for error in ["7", "420", "seven"].into_iter().filter_map(|id| get_user(id).err()) {
        let body = error.problem_json();
        let remote = RemoteError::<GetUserError>::decode(error.status(), error.response_headers(), &*body);
        let advice = match remote.error() {
            Some(GetUserError::UserNotFound(missing)) => format!("create user {}", missing.id),
            Some(GetUserError::EnhanceYourCalm(_)) => "slow down".to_owned(),
            Some(GetUserError::BadRequest(bad)) => format!("fix the request, since {}", bad.message()),
            None => format!("report that it {remote}"),
        };
        println!("  {error}\n    sent as {body}\n    the client will {advice}");
    }
}

fn show_secrets() {
    let error: HttpError = errors::InternalServerError::new().with_message("the disk is full").into();
    println!("\nThe message of a 5xx stays with the server.");
    println!("  logged as {error}\n  sent as {}", error.problem_json());
}

fn main() -> Result<(), Box<dyn Error>> {
    show_codes()?;
    show_errors();
    show_secrets();
    Ok(())
}
