//! Lets a client's redirect policy tell the middleware that an attempt was redirected.
//!
//! reqwest follows redirects inside one call, and gives its policy nothing that identifies the request.
//! The policy runs while the attempt's future is polled, so a task-local value connects the two. That value
//! belongs to one future, even if many requests share a task.

use core::cell::RefCell;

use reqwest::redirect::Policy;
use reqwest::{Response, StatusCode, Url};
use reqwest_middleware::Result;

tokio::task_local! {
    static ROUTE: RefCell<Route>;
}

/// Where one attempt went.
#[derive(Clone)]
pub(super) struct Route {
    first_url: Url,
    last_url: Url,
    /// Whether a server may have carried the request out before the last URL was requested.
    pub may_have_acted: bool,
}

impl Route {
    pub fn new(url: &Url) -> Self {
        Route { first_url: url.clone(), last_url: url.clone(), may_have_acted: false }
    }

    /// Returns whether reqwest's error is about this attempt, and not about a request of a later middleware.
    pub fn is_source_of(&self, error: &reqwest::Error) -> bool {
        error
            .url()
            .is_some_and(|url| is_same_request(&self.first_url, url) || is_same_request(&self.last_url, url))
    }
}

/// Returns whether `seen` is the URL that was `sent`. A later middleware may have added to the query, to sign it.
fn is_same_request(sent: &Url, seen: &Url) -> bool {
    (sent.origin(), sent.path()) == (seen.origin(), seen.path())
        && sent.query_pairs().all(|pair| seen.query_pairs().any(|other| other == pair))
}

/// Returns a policy that reports each redirect to [`watch`], and then lets `policy` decide.
pub(super) fn reporting(policy: Policy) -> Policy {
    Policy::custom(move |redirect| {
        // There is no value if the request did not pass through the middleware.
        _ = ROUTE.try_with(|route| {
            let route = &mut *route.borrow_mut();
            // These two statuses ask for the same request at another URL, so the server has not carried it out.
            let is_forwarded =
                matches!(redirect.status(), StatusCode::TEMPORARY_REDIRECT | StatusCode::PERMANENT_REDIRECT);
            route.may_have_acted |= !is_forwarded;
            route.last_url = redirect.url().clone();
        });
        policy.redirect(redirect)
    })
}

/// Runs an attempt, and records its redirects in `route`.
pub(super) async fn watch(
    route: &mut Route,
    attempt: impl Future<Output = Result<Response>>,
) -> Result<Response> {
    let watched = async { (attempt.await, ROUTE.with(|route| route.borrow().clone())) };
    let outcome;
    (outcome, *route) = ROUTE.scope(RefCell::new(route.clone()), watched).await;
    // A later middleware may send the request through a client of its own, whose redirects are not reported.
    route.may_have_acted |=
        outcome.as_ref().is_ok_and(|response| !is_same_request(&route.last_url, response.url()));
    outcome
}
