//! What the middleware tells the log and the user's functions.

use std::io::Read;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use http::StatusCode;
use status_core::retry::RetryMiddleware;
use tracing::instrument::WithSubscriber;

use super::{client, client_with, quick};
use crate::server::{closed_port, serve};

async fn events_of(request: reqwest_middleware::RequestBuilder) -> Vec<String> {
    // With one subscriber, tracing would remember a thread that has none as uninterested for all threads.
    let _second = tracing::Dispatch::new(tracing_subscriber::registry());
    let (mut reader, writer) = std::io::pipe().unwrap();
    _ = request
        .send()
        .with_subscriber(tracing_subscriber::fmt().with_writer(Mutex::new(writer)).finish())
        .await;
    let mut log = String::new();
    reader.read_to_string(&mut log).unwrap();
    log.lines().map(String::from).collect()
}

#[tokio::test]
async fn each_retry_and_the_reason_for_giving_up_is_an_event_without_secrets() {
    let (_socket, closed) = closed_port();
    let busy = serve(Router::new().fallback(async || StatusCode::SERVICE_UNAVAILABLE)).await;
    for (url, cause) in [(&closed, "refused"), (&busy.url, "503 Service Unavailable")] {
        let secret_url = format!("{}/a?key=hunter2", url.replace("//", "//ada:hunter2@"));
        let events = events_of(client().get(secret_url)).await;
        assert_eq!(events.len(), 3, "{events:?}");
        for (attempt, (event, end)) in
            (1..).zip(events.iter().zip(["wait=0ns", "wait=0ns", "no attempts are left"]))
        {
            let parts = [&format!("url=\"{url}/a\" attempt={attempt}"), cause, end];
            assert!(parts.iter().all(|part| event.contains(part)) && !event.contains("hunter2"), "{event}");
        }
    }
    let events = events_of(client().post(&busy.url)).await;
    assert!(matches!(&events[..], [only] if only.contains("not idempotent")), "{events:?}");
}

#[tokio::test]
async fn the_users_functions_see_the_url_and_can_set_the_wait() {
    let server =
        serve(Router::new().fallback(async || (StatusCode::TOO_MANY_REQUESTS, [("x-pause", "3600")]))).await;
    let urls = Arc::new(Mutex::new(Vec::new()));
    let (in_advice, in_wait) = (urls.clone(), urls.clone());
    let retries = RetryMiddleware::new(quick())
        .with_advice(move |remote| {
            in_advice.lock().unwrap().extend(remote.url().map(String::from));
            None
        })
        .with_wait(move |remote| {
            in_wait.lock().unwrap().extend(remote.url().map(String::from));
            remote.header("x-pause")?.parse().ok().map(Duration::from_secs)
        });
    client_with(retries).get(format!("{}/a?key=k", server.url)).send().await.unwrap();
    assert_eq!(server.runs(), 1);
    assert_eq!(*urls.lock().unwrap(), [format!("{}/a", server.url), format!("{}/a", server.url)]);
}
