//! What is sent for an `anyhow::Error`, directly and behind `transparent`.

use std::error::Error;
use std::io;

use anyhow::anyhow;
use status_core::errors::{Forbidden, Gone, NotFound};
use status_core::prelude::*;
use status_core::{HttpError, IntoHttpError, RemoteError, codes};

use super::record_text;

status_core::define_custom_errors! { 409 => Taken { name: String, #[private] owner: u32 } }
status_core::define_error_set! {
    #![envelope = "stripe"]
    SignUpError = Taken | Forbidden;
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
enum AppError {
    #[error(transparent)]
    #[http(transparent)]
    Any(#[from] anyhow::Error),
    #[error(transparent)]
    #[http(transparent)]
    Known(Gone),
    #[error("the import failed")]
    Import(#[source] NotFound),
}

/// Checks the error with two layers of context, and without any.
#[track_caller]
fn check(make: impl Fn() -> anyhow::Error, expected: impl Into<HttpError>) {
    let expected: HttpError = expected.into();
    let in_context = || make().context("inner context").context(format!("outer {}", "context"));
    for error in [HttpError::from(in_context()), AppError::from(in_context()).into()] {
        assert_eq!(
            (error.response_body(), error.response_headers()),
            (expected.response_body(), expected.response_headers())
        );
        let record = record_text(&error);
        assert!(record.contains("inner context") && record.contains("outer context"), "{record}");
    }
    assert_eq!(HttpError::from(make()).response_body(), expected.response_body());
}

#[test]
fn our_errors_are_sent_as_themselves_and_the_context_is_only_recorded() {
    let taken = || Taken::new("ada", 7).with_header("X-Tried", 2);
    check(|| taken().into(), taken());
    check(|| HttpError::from(taken()).into(), taken());
    check(|| SignUpError::from(taken()).into(), SignUpError::from(taken()));
    check(|| HttpError::from(AppError::Known(Gone::new())).into(), Gone::new());

    let typed = HttpError::from(anyhow!(taken()).context("signing up")).downcast::<Taken>().unwrap();
    assert_eq!(typed.owner, 7);
}

#[test]
fn an_error_without_context_keeps_its_own_cause() {
    let error = HttpError::from(anyhow!(Gone::new().with_source(io::Error::other("purged"))));
    assert!(error.source().unwrap().is::<io::Error>());
}

#[test]
fn one_of_our_errors_may_be_the_context() {
    let error = HttpError::from(anyhow!("no row").context(NotFound::new()));
    assert!(error.is::<NotFound>() && record_text(&error).contains("no row"));
}

#[test]
fn any_other_error_is_a_500_even_if_its_source_is_ours() {
    let plain = || HttpError::try_from(500).unwrap();
    check(|| anyhow!("404 Not Found"), plain());
    check(|| io::Error::other("sda1").into(), plain());
    check(|| AppError::Import(NotFound::new()).into(), plain());
    check(|| AppError::Known(Gone::new()).into(), plain());
}

#[test]
fn an_upstreams_error_is_a_502() {
    let headers = [("content-type", "application/problem+json")];
    let bad_gateway = || HttpError::try_from(502).unwrap();
    check(|| RemoteError::<HttpError>::decode(codes::UNAUTHORIZED, headers, "{}").into(), bad_gateway());
    check(|| RemoteError::<SignUpError>::decode(codes::FORBIDDEN, headers, "{}").into(), bad_gateway());
}

#[test]
fn the_cause_can_be_downcast() {
    let error = HttpError::from(anyhow::Error::from(io::Error::from(io::ErrorKind::StorageFull)));
    assert_eq!(
        error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(),
        io::ErrorKind::StorageFull
    );
}

#[test]
fn a_listed_status_accepts_an_error_that_is_decided_at_run_time() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    enum Mixed {
        #[error("no user")]
        #[http(status = 404)]
        NoUser,
        #[error("the disk")]
        #[http(status = 500)]
        Disk,
        #[error(transparent)]
        #[http(transparent)]
        Any(anyhow::Error),
    }
    let responses = serde_json::to_value(<Mixed as utoipa::IntoResponses>::responses()).unwrap();
    for error in [Mixed::NoUser, Mixed::Disk, Mixed::Any(NotFound::new().into()), Mixed::Any(anyhow!("x"))] {
        let error = HttpError::from(error);
        let content = &responses[error.status().as_u16().to_string()]["content"]["application/problem+json"];
        assert!(
            status_tests::validator(&content["schema"]).is_valid(&error.response_body().parse().unwrap())
        );
        assert_eq!(content["examples"].as_object().unwrap().len(), 1);
    }
}
