//! Estimates whether reqwest followed a redirect, for a client that was not built by `attach`.
//!
//! Such a client does not report redirects. A response has its final URL, but a form often redirects to
//! itself. An error has only the first URL, so a refused connection looks the same before and after a redirect.
//!
//! So this file also watches the attempt's waker: between the two requests of a redirect, reqwest wakes its
//! own task and yields. That is not part of reqwest's API, and docs/retrying.md lists the cases in which the
//! estimate is wrong. It stays because, without it, these clients would repeat a POST after most redirects.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::future::poll_fn;
use core::pin::pin;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{Context, Waker};
use std::thread::{self, ThreadId};

use reqwest::{Response, Url, Version};
use reqwest_middleware::Result;

/// Runs an attempt. Returns its outcome, and whether the request for `url` seems to have been redirected.
pub(super) async fn watch(
    url: &Url,
    attempt: impl Future<Output = Result<Response>>,
) -> (Result<Response>, bool) {
    let (mut attempt, mut has_yielded) = (pin!(attempt), false);
    let outcome = poll_fn(|context| {
        let (task, thread) = (context.waker().clone(), thread::current().id());
        let waker = Arc::new(WatchedWaker { task, thread, was_woken_by_poll: AtomicBool::new(false) });
        let poll = attempt.as_mut().poll(&mut Context::from_waker(&waker.clone().into()));
        has_yielded |= poll.is_pending() && waker.was_woken_by_poll.load(Ordering::Relaxed);
        poll
    })
    .await;
    let was_redirected = match &outcome {
        // A new HTTP/2 connection also wakes the attempt that made it, so a yield means nothing there.
        Ok(response) => {
            (has_yielded && response.version() < Version::HTTP_2) || !is_same_target(url, response.url())
        }
        Err(_) => has_yielded,
    };
    (outcome, was_redirected)
}

/// Compares two URLs without their credentials and fragments.
fn is_same_target(a: &Url, b: &Url) -> bool {
    (a.origin(), a.path(), a.query()) == (b.origin(), b.path(), b.query())
}

/// Wraps the task's waker for one poll, and notes whether the attempt woke itself during that poll.
struct WatchedWaker {
    task: Waker,
    /// The polling thread. During the poll, a wake-up from this thread comes from the attempt itself.
    thread: ThreadId,
    was_woken_by_poll: AtomicBool,
}

impl Wake for WatchedWaker {
    fn wake(self: Arc<Self>) {
        if thread::current().id() == self.thread {
            self.was_woken_by_poll.store(true, Ordering::Relaxed);
        }
        self.task.wake_by_ref();
    }
}
