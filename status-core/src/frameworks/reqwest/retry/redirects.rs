//! Lets a client's redirect policy tell the middleware that an attempt was redirected.
//!
//! reqwest follows redirects inside one call, and gives its policy nothing that identifies the request.
//! The policy runs while the attempt's future is polled, so a task-local value connects the two. That value
//! belongs to one future, even if many requests share a task.

use core::cell::Cell;

use reqwest::redirect::Policy;

tokio::task_local! {
    static WAS_REDIRECTED: Cell<bool>;
}

/// Returns a policy that reports each redirect to [`watch`], and then lets `policy` decide.
pub(super) fn reporting(policy: Policy) -> Policy {
    Policy::custom(move |redirect| {
        // There is no value if the request did not pass through the middleware.
        _ = WAS_REDIRECTED.try_with(|was_redirected| was_redirected.set(true));
        policy.redirect(redirect)
    })
}

/// Runs an attempt. Returns its outcome, and whether a server answered with a redirect.
pub(super) async fn watch<T>(attempt: impl Future<Output = T>) -> (T, bool) {
    WAS_REDIRECTED.scope(Cell::new(false), async { (attempt.await, WAS_REDIRECTED.with(Cell::get)) }).await
}
