//! One small service twice, before and after it moved to the derive: `cargo run --example migration`.
//!
//! The program starts both versions under axum and under actix-web. It sends the same requests to all four
//! servers, and compares the responses and the log lines. Then it calls the new version with a typed client, which is
//! made from `exported.toml`. status-cli's `tests/command/exported_types.rs` runs `http-status diff` on that file.
#![allow(clippy::duplicate_mod, reason = "the handlers are compiled twice on purpose")]

#[path = "."]
mod before {
    #[path = "before.rs"]
    mod error;
    pub mod handlers;
    use error::{AppError, TeamError, Unexpected};
}

#[path = "."]
mod after {
    #[path = "after.rs"]
    mod error;
    pub mod handlers;
    pub use error::{AppError, TeamError, Unexpected};
}

mod client;

use std::error::Error;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::sync::Mutex;

use actix_web::web::ServiceConfig;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// The method, the path, the token and the body.
const REQUESTS: [(&str, &str, Option<&str>, &str); 13] = [
    ("GET", "/users/1", None, ""),
    ("GET", "/users/7", None, ""),
    ("GET", "/users/%22%C3%A9%0A", None, ""),
    ("GET", "/users/13", None, ""),
    ("POST", "/users", None, "a@example.org"),
    ("POST", "/users", Some("demo"), "a b"),
    ("POST", "/users", Some("demo"), "a@example.org"),
    ("POST", "/plan", None, "gold"),
    ("POST", "/plan", None, "silver"),
    ("GET", "/teams/ours/7", None, ""),
    ("GET", "/teams/theirs/7", None, ""),
    ("GET", "/teams/theirs/13", None, ""),
    ("GET", "/report", None, ""),
];

const CLIENT_PATHS: [&str; 4] = ["/users/1", "/users/7", "/teams/ours/7", "/users/13"];

#[derive(Debug, PartialEq)]
struct Answer {
    status: u16,
    /// Sorted, without `Date`.
    headers: Vec<String>,
    body: String,
    /// What the service logged for the request.
    log: String,
}

static LOG: Mutex<Vec<u8>> = Mutex::new(Vec::new());

struct LogWriter;

impl Write for LogWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LOG.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Returns the service's own log lines since the last call.
fn take_log() -> Fallible<String> {
    let log = String::from_utf8(std::mem::take(&mut *LOG.lock()?))?;
    Ok(log.split_inclusive('\n').filter(|line| line.contains(" app: ")).collect())
}

async fn axum(router: axum::Router) -> Fallible<SocketAddr> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(axum::serve(listener, router).into_future());
    Ok(address)
}

fn actix(routes: fn(&mut ServiceConfig)) -> Fallible<SocketAddr> {
    let server = actix_web::HttpServer::new(move || actix_web::App::new().configure(routes));
    let server = server.workers(1).disable_signals().bind("127.0.0.1:0")?;
    let address = server.addrs()[0];
    tokio::spawn(server.run());
    Ok(address)
}

async fn answers(server: SocketAddr) -> Fallible<Vec<Answer>> {
    let (client, mut answers) = (reqwest::Client::builder().no_proxy().build()?, Vec::new());
    for (method, path, token, body) in REQUESTS {
        let mut request = client.request(method.parse()?, format!("http://{server}{path}")).body(body);
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        let response = request.send().await?;
        let headers = response.headers().iter().filter(|(name, _)| *name != "date");
        let mut headers: Vec<String> = headers.map(|(name, value)| format!("{name}: {value:?}")).collect();
        headers.sort();
        let (status, body) = (response.status().as_u16(), response.text().await?);
        answers.push(Answer { status, headers, body, log: take_log()? });
    }
    Ok(answers)
}

/// Returns each framework's name, with its answers before and after the move.
async fn compare() -> Fallible<[(&'static str, Vec<Answer>, Vec<Answer>); 2]> {
    tracing_subscriber::fmt().without_time().with_writer(|| LogWriter).init();
    let under_axum =
        [axum(before::handlers::axum_router()).await?, axum(after::handlers::axum_router()).await?];
    let under_actix = [actix(before::handlers::actix_routes)?, actix(after::handlers::actix_routes)?];
    Ok([
        ("axum", answers(under_axum[0]).await?, answers(under_axum[1]).await?),
        ("actix-web", answers(under_actix[0]).await?, answers(under_actix[1]).await?),
    ])
}

#[tokio::main]
async fn main() -> Fallible<()> {
    for (framework, before, after) in compare().await? {
        println!("{framework}");
        for (before, after) in before.iter().zip(&after) {
            println!(
                "  {} {} {}",
                if before == after { "same" } else { "DIFFERS" },
                after.status,
                after.body
            );
        }
    }
    let server = axum(after::handlers::axum_router()).await?;
    println!("the typed client");
    for path in CLIENT_PATHS {
        println!("  {path}: {}", client::describe(&format!("http://{server}{path}")).await?);
    }
    Ok(())
}

#[test]
fn the_exported_file_is_current() {
    let file = status_core::export::RegistryFile::new().with::<after::AppError>().with::<after::TeamError>();
    file.assert_file("migration/exported.toml");
}

#[tokio::test]
async fn no_old_client_can_tell_that_the_service_has_moved_and_a_typed_client_decodes_it() {
    for (framework, before, after) in compare().await.unwrap() {
        assert_eq!(before, after, "{framework}");
        let statuses: Vec<u16> = after.iter().map(|answer| answer.status).collect();
        assert_eq!(statuses, [200, 404, 400, 500, 401, 422, 200, 402, 503, 404, 403, 500, 500]);
        assert!(after.iter().all(|answer| answer.log.lines().count() == usize::from(answer.status != 200)));
        assert_eq!(after[12].log, "ERROR app: the report failed: users.db is locked status=500\n");
    }

    // This part is in the same test, because the servers share one log.
    let server = axum(after::handlers::axum_router()).await.unwrap();
    let expected = ["the first user", "no such user", "no such user in the team ours", "InternalServerError"];
    for (path, expected) in CLIENT_PATHS.into_iter().zip(expected) {
        assert_eq!(client::describe(&format!("http://{server}{path}")).await.unwrap(), expected);
    }
}
