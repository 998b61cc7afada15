//! One small service twice, before and after it moved to the derive: `cargo run --example migration`.
//!
//! It starts both under axum and under actix-web, and sends all four the same requests.
#![allow(clippy::duplicate_mod, reason = "the handlers are compiled twice on purpose")]

#[path = "."]
mod before {
    #[path = "before.rs"]
    mod error;
    pub mod handlers;
    use error::AppError;
}

#[path = "."]
mod after {
    #[path = "after.rs"]
    mod error;
    pub mod handlers;
    use error::AppError;
}

use std::error::Error;
use std::net::SocketAddr;

use actix_web::web::ServiceConfig;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// The method, the path, the token and the body.
const REQUESTS: [(&str, &str, Option<&str>, &str); 7] = [
    ("GET", "/users/1", None, ""),
    ("GET", "/users/7", None, ""),
    ("GET", "/users/%22%C3%A9%0A", None, ""),
    ("GET", "/users/13", None, ""),
    ("POST", "/users", None, "a@example.org"),
    ("POST", "/users", Some("demo"), "a b"),
    ("POST", "/users", Some("demo"), "a@example.org"),
];

#[derive(Debug, PartialEq)]
struct Answer {
    status: u16,
    /// Sorted, without `Date`.
    headers: Vec<String>,
    body: String,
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
        let request = client.request(method.parse()?, format!("http://{server}{path}")).body(body);
        let response = token.into_iter().fold(request, reqwest::RequestBuilder::bearer_auth).send().await?;
        let headers = response.headers().iter().filter(|(name, _)| *name != "date");
        let mut headers: Vec<String> = headers.map(|(name, value)| format!("{name}: {value:?}")).collect();
        headers.sort();
        answers.push(Answer { status: response.status().as_u16(), headers, body: response.text().await? });
    }
    Ok(answers)
}

/// For each framework, the answers before and after.
async fn compare() -> Fallible<[(&'static str, Vec<Answer>, Vec<Answer>); 2]> {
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
    Ok(())
}

#[tokio::test]
async fn no_client_can_tell_that_the_service_has_moved() {
    for (framework, before, after) in compare().await.unwrap() {
        assert_eq!(before, after, "{framework}");
        let statuses: Vec<u16> = after.iter().map(|answer| answer.status).collect();
        assert_eq!(statuses, [200, 404, 400, 500, 401, 422, 200]);
    }
}
