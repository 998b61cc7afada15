//! Gives a Rocket application one error format.

use alloc::boxed::Box;

use rocket::fairing::{self, AdHoc, Fairing, Info, Kind};
use rocket::http::Status;
use rocket::{Build, Catcher, Request, Response, Rocket, async_trait, catcher};

use super::reply::{Carried, RocketReply};
use crate::Envelope;
use crate::server::{Asked, Policy, REQUEST_ID_HEADER, is_failure};

const NAME: &str = "status-core problems";

/// A fairing that gives a Rocket application one error format.
///
/// ```
/// use status_core::{envelopes, frameworks::rocket::ProblemFairing};
///
/// let app = rocket::build().attach(ProblemFairing::new().with_envelope(envelopes::OPENAI));
/// ```
///
/// What would get Rocket's default page becomes a problem: no route, a guard that fails, a panic. So
/// does an error response with an empty or a plain-text body. Each 5xx has its text hidden, and is
/// logged once through `tracing`, with an id that the client sees too.
///
/// Your own catchers come first. Attach it before a fairing that compresses.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProblemFairing {
    policy: Policy,
}

impl ProblemFairing {
    /// Sends problem documents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sends in this envelope every error that has none of its own.
    #[must_use]
    pub fn with_envelope(self, envelope: Envelope) -> Self {
        ProblemFairing { policy: self.policy.with_envelope(envelope) }
    }
}

#[async_trait]
impl Fairing for ProblemFairing {
    fn info(&self) -> Info {
        Info { name: NAME, kind: Kind::Ignite | Kind::Response | Kind::Singleton }
    }

    async fn on_ignite(&self, rocket: Rocket<Build>) -> fairing::Result {
        let fallback = Fallback(self.policy);
        // Two default catchers would stop the launch, so this waits until the other fairings have added theirs.
        Ok(rocket.attach(AdHoc::on_ignite(NAME, move |rocket| async move {
            if rocket.catchers().any(|catcher| catcher.code.is_none() && catcher.base.path() == "/") {
                return rocket;
            }
            rocket.register("/", [Catcher::new(None, fallback)])
        })))
    }

    async fn on_response<'r>(&self, request: &'r Request<'_>, response: &mut Response<'r>) {
        if is_failure(response.status().code) {
            // This sets the size of a body that can seek, as Rocket would just before sending it.
            response.body_mut().size().await;
            settle(self.policy, request, response);
        }
    }
}

/// The catcher. It settles its own response, since no fairing sees the answer to a malformed request.
#[derive(Clone, Copy)]
struct Fallback(Policy);

#[async_trait]
impl catcher::Handler for Fallback {
    async fn handle<'r>(&self, status: Status, request: &'r Request<'_>) -> catcher::Result<'r> {
        let mut response = Response::build().status(status).finalize();
        settle(self.0, request, &mut response);
        Ok(response)
    }
}

fn settle(policy: Policy, request: &Request<'_>, response: &mut Response<'_>) {
    let request_id = request.headers().get_one(REQUEST_ID_HEADER).map(str::as_bytes);
    let asked = Asked::new(request.method().as_str(), request.uri().path().as_str(), request_id);
    // Not under the lock, since reading the body runs the application's code.
    let mut reply = RocketReply { response, carried: core::mem::take(&mut *Carried::of(request)) };
    policy.settle(&mut reply, &asked);
    *Carried::of(request) = reply.carried;
}
