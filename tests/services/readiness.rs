//! `ProblemLayer` around a service that is not always ready.

use std::convert::Infallible;
use std::future::{Ready, ready};
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_util::future::BoxFuture;
use http::{Request, Response};
use status_core::middleware::ProblemLayer;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tower::{Layer, Service, ServiceBuilder};

/// Needs a permit for each call and queues for it, as tower's concurrency limit does.
struct Limited {
    permits: Arc<Semaphore>,
    queued: Option<BoxFuture<'static, OwnedSemaphorePermit>>,
    held: Option<OwnedSemaphorePermit>,
}

impl Limited {
    fn new(permits: &Arc<Semaphore>) -> Self {
        Limited { permits: permits.clone(), queued: None, held: None }
    }
}

impl Clone for Limited {
    fn clone(&self) -> Self {
        Limited::new(&self.permits)
    }
}

impl Service<Request<()>> for Limited {
    type Response = Response<String>;
    type Error = Infallible;
    type Future = Ready<Result<Response<String>, Infallible>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        let permits = self.permits.clone();
        let queued =
            self.queued.get_or_insert_with(|| Box::pin(async { permits.acquire_owned().await.unwrap() }));
        self.held = Some(std::task::ready!(queued.as_mut().poll(context)));
        self.queued = None;
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<()>) -> Self::Future {
        drop(self.held.take().expect("called before it was ready"));
        assert_ne!(request.uri(), "/panic");
        ready(Ok(Response::default()))
    }
}

#[tokio::test]
async fn each_call_waits_for_its_own_turn() {
    let permits = Arc::new(Semaphore::new(0));
    let mut service = ProblemLayer::new().layer(Limited::new(&permits));
    let calls = [(); 2].map(|()| tokio::spawn(service.call(Request::new(()))));
    tokio::task::yield_now().await;
    assert!(!calls.iter().any(|call| call.is_finished()));

    permits.add_permits(1);
    for call in calls {
        assert_eq!(call.await.unwrap().unwrap().status(), 200);
    }
    assert_eq!(permits.available_permits(), 1);
}

#[tokio::test]
async fn a_shed_request_keeps_no_place_in_the_queue() {
    let permits = Arc::new(Semaphore::new(0));
    let mut idle =
        ServiceBuilder::new().layer(ProblemLayer::new()).load_shed().service(Limited::new(&permits));
    assert_eq!(idle.call(Request::new(())).await.unwrap().status(), 503);

    permits.add_permits(1);
    assert_eq!(idle.clone().call(Request::new(())).await.unwrap().status(), 200);
}

#[tokio::test]
async fn a_panic_before_there_is_a_future_is_a_500() {
    let mut service = ProblemLayer::new().layer(Limited::new(&Arc::new(Semaphore::new(1))));
    assert_eq!(service.call(Request::get("/panic").body(()).unwrap()).await.unwrap().status(), 500);
    assert_eq!(service.call(Request::new(())).await.unwrap().status(), 200);
}
