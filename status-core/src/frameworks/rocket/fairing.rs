//! The fairing that gives a Rocket application one error format.

use alloc::boxed::Box;
use core::mem;

use rocket::fairing::{self, AdHoc, Fairing, Info, Kind};
use rocket::http::Status;
use rocket::{Build, Catcher, Request, Response, Rocket, async_trait, catcher};

use super::reply::{RocketReply, state_of};
use crate::server::Customized;
use crate::server::policy::Policy;
use crate::server::policy::customized::middleware_methods;
use crate::server::policy::head::RequestHead;
use crate::{Envelope, HttpError, StatusError};

const NAME: &str = "status-core problems";

/// A Rocket fairing that sends every failure of an application in one format, and logs each 5xx.
///
/// ```
/// use rocket::local::blocking::Client;
/// use status_core::{envelopes, frameworks::rocket::ProblemFairing};
///
/// let app = rocket::build().attach(ProblemFairing::new().with_envelope(envelopes::MATRIX));
///
/// let body = Client::untracked(app).unwrap().get("/nowhere").dispatch().into_string();
/// assert_eq!(body.unwrap(), r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
/// ```
///
/// The fairing replaces Rocket's default error pages, which cover a missing route, a failed guard and a
/// panic. An error response with an empty or a plain-text body also becomes a problem. The text of a 5xx
/// is hidden. Each 5xx is logged once through `tracing`, with an id that the client sees too.
///
/// Your own catchers come first. Attach this fairing before a fairing that compresses.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProblemFairing {
    envelope: Option<Envelope>,
}

middleware_methods!(ProblemFairing);

macro_rules! impl_fairing {
    ($($middleware:ty),*) => {$(
        #[async_trait]
        impl Fairing for $middleware {
            fn info(&self) -> Info {
                Info { name: NAME, kind: Kind::Ignite | Kind::Response | Kind::Singleton }
            }

            async fn on_ignite(&self, rocket: Rocket<Build>) -> fairing::Result {
                Ok(add_catcher(self.policy().clone(), rocket))
            }

            async fn on_response<'r>(&self, request: &'r Request<'_>, response: &mut Response<'r>) {
                apply(&self.policy(), request, response).await;
            }
        }
    )*};
}

impl_fairing!(ProblemFairing, Customized<ProblemFairing>);

/// Two default catchers would stop the launch. So this waits until the other fairings have added their catchers.
fn add_catcher(policy: Policy, rocket: Rocket<Build>) -> Rocket<Build> {
    rocket.attach(AdHoc::on_ignite(NAME, move |rocket| async move {
        if rocket.catchers().any(|catcher| catcher.code.is_none() && catcher.base.path() == "/") {
            return rocket;
        }
        rocket.register("/", [Catcher::new(None, DefaultCatcher(policy))])
    }))
}

/// The catcher applies the policy itself, because no fairing sees the response to a malformed request.
#[derive(Clone)]
struct DefaultCatcher(Policy);

#[async_trait]
impl catcher::Handler for DefaultCatcher {
    async fn handle<'r>(&self, status: Status, request: &'r Request<'_>) -> catcher::Result<'r> {
        let mut response = Response::build().status(status).finalize();
        apply(&self.0, request, &mut response).await;
        Ok(response)
    }
}

async fn apply(policy: &Policy, request: &Request<'_>, response: &mut Response<'_>) {
    // A user's own responder leaves its error here, because a response has no extensions.
    let attached = request.local_cache(|| None::<HttpError>);
    let carried = || state_of(request).error.as_ref().or(attached.as_ref()).map(StatusError::status);
    if !policy.applies_to(response.status().code, carried) {
        return;
    }
    // This sets the size of a body that can seek, as Rocket would do just before sending the body.
    response.body_mut().size().await;

    // The state is taken out of its lock, because reading the body runs the application's code.
    let mut reply = RocketReply { response, state: mem::take(&mut *state_of(request)) };
    reply.forget_discarded_error();
    if reply.state.error.is_none() {
        (reply.state.error, reply.state.is_own_error) = (attached.clone(), false);
    }
    policy.apply(&mut reply, &save_request(policy, request));
    *state_of(request) = reply.state;
}

fn save_request(policy: &Policy, request: &Request<'_>) -> RequestHead {
    let (method, headers) = (request.method().as_str(), request.headers());
    let all = headers.iter().map(|header| (header.name.into_cow(), header.value.into_owned()));
    policy.save_request(method, request.uri().path().as_str(), |name| headers.get_one(name), all)
}
