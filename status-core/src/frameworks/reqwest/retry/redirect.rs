//! Finds out whether reqwest followed a redirect, which it does out of a middleware's sight.
//!
//! A response has its final URL, but a form often redirects to itself. An error has only the first URL, so
//! a refused connection looks the same before the request was sent and after it was carried out.
//!
//! What does show is how the attempt waits. For the network, it is woken from outside. Between two requests
//! of a redirect, it wakes itself and yields. Anything else that does so is taken for a redirect too, which
//! errs on the side of not repeating. `tests/clients/looping.rs` holds reqwest to this for each kind of redirect.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::future::poll_fn;
use core::pin::pin;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{Context, Waker};
use std::thread::{self, ThreadId};

use reqwest::{Request, Response, Version};
use reqwest_middleware::Result;

pub(super) struct Trail {
    has_yielded: bool,
}

impl Trail {
    /// Runs an attempt, and watches it.
    pub async fn of<T>(attempt: impl Future<Output = T>) -> (T, Trail) {
        let (mut attempt, mut has_yielded) = (pin!(attempt), false);
        let outcome = poll_fn(|context| {
            let (task, thread) = (context.waker().clone(), thread::current().id());
            let watch = Arc::new(Watch { task, thread, was_woken_here: AtomicBool::new(false) });
            let poll = attempt.as_mut().poll(&mut Context::from_waker(&watch.clone().into()));
            has_yielded |= poll.is_pending() && watch.was_woken_here.load(Ordering::Relaxed);
            poll
        })
        .await;
        (outcome, Trail { has_yielded })
    }

    pub fn was_redirected(&self, request: &Request, outcome: &Result<Response>) -> bool {
        let Ok(response) = outcome else { return self.has_yielded };
        let (asked, answered) = (request.url(), response.url());
        // A new HTTP/2 connection is offered to all who wait for it, and so wakes the attempt that made it.
        (self.has_yielded && response.version() < Version::HTTP_2)
            || (asked.origin(), asked.path(), asked.query())
                != (answered.origin(), answered.path(), answered.query())
    }
}

/// The waker of one poll.
struct Watch {
    task: Waker,
    /// While the poll runs, nothing else does on its thread.
    thread: ThreadId,
    was_woken_here: AtomicBool,
}

impl Wake for Watch {
    fn wake(self: Arc<Self>) {
        if thread::current().id() == self.thread {
            self.was_woken_here.store(true, Ordering::Relaxed);
        }
        self.task.wake_by_ref();
    }
}
