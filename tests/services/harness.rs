//! Starts servers on loopback, talks to them, and reads their logs.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use reqwest::header::HeaderMap;
use serde_json::Value;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

pub struct Server(pub std::net::SocketAddr);

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

pub async fn listener() -> (TcpListener, Server) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let server = Server(listener.local_addr().unwrap());
    (listener, server)
}

pub async fn axum(router: axum::Router) -> Server {
    let (listener, server) = listener().await;
    tokio::spawn(axum::serve(listener, router).into_future());
    server
}

/// Serves an `App`, whose type is too long to name.
macro_rules! actix_app {
    ($app:expr) => {{
        let server = actix_web::HttpServer::new(move || $app).workers(1).disable_signals();
        let bound = server.bind("127.0.0.1:0").unwrap();
        let server = $crate::harness::Server(bound.addrs()[0]);
        tokio::spawn(bound.run());
        server
    }};
}
pub(crate) use actix_app;

/// An actix-web application behind `actix_problems`, or without it.
pub fn actix(routes: fn(&mut actix_web::web::ServiceConfig), with_middleware: bool) -> Server {
    use actix_web::middleware::{Condition, from_fn};
    actix_app!({
        let problems = Condition::new(with_middleware, from_fn(status_core::frameworks::actix_problems));
        actix_web::App::new().wrap(problems).configure(routes)
    })
}

impl Server {
    pub fn request(&self, method: &str, path: &str) -> reqwest::RequestBuilder {
        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        client.request(method.parse().unwrap(), format!("http://{}{path}", self.0))
    }

    pub async fn get(&self, path: &str) -> Answer {
        send(self.request("GET", path)).await
    }

    /// The bytes of the response, as they come off the socket.
    pub async fn raw(&self, method: &str, path: &str) -> String {
        let mut socket = TcpStream::connect(self.0).await.unwrap();
        let request = format!("{method} {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
        socket.write_all(request.as_bytes()).await.unwrap();
        let mut response = String::new();
        socket.read_to_string(&mut response).await.unwrap();
        response
    }
}

/// Unpacks a body in gzip. A server that hangs fails the test.
pub async fn send(request: reqwest::RequestBuilder) -> Answer {
    let response = request.timeout(Duration::from_secs(30)).send().await.unwrap();
    let (status, headers) = (response.status().as_u16(), response.headers().clone());
    let bytes = response.bytes().await.unwrap();
    let text = match headers.get("content-encoding") {
        Some(name) if name == "gzip" => {
            std::io::read_to_string(flate2::read::GzDecoder::new(&*bytes)).unwrap()
        }
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    };
    Answer { status, headers, text }
}

impl Answer {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    /// The body, once it has been seen to be a problem with this status on the line and inside.
    #[track_caller]
    pub fn problem(&self, status: u16) -> Value {
        assert_eq!(
            (self.status, self.header("content-type")),
            (status, Some("application/problem+json")),
            "{self:?}"
        );
        let problem: Value = serde_json::from_str(&self.text).unwrap();
        assert_eq!(problem["status"], status);
        problem
    }
}

#[derive(Clone, Default)]
pub struct Log(Arc<Mutex<Vec<u8>>>);

impl Log {
    /// The log of this whole program, since servers log from threads of their own.
    pub fn global() -> &'static Log {
        static LOG: std::sync::LazyLock<Log> = std::sync::LazyLock::new(|| {
            let log = Log::default();
            let writer = log.clone();
            tracing_subscriber::fmt().with_writer(move || writer.clone()).init();
            log
        });
        &LOG
    }

    /// The one line with the id that this answer has.
    #[track_caller]
    pub fn line_of(&self, answer: &Answer) -> String {
        let mut lines = self.lines_with(&format!("error_id={:?}", answer.header("x-error-id").unwrap()));
        assert_eq!(lines.len(), 1, "{lines:?}");
        lines.remove(0)
    }

    pub fn lines_with(&self, part: &str) -> Vec<String> {
        let text = String::from_utf8_lossy(&self.0.lock().unwrap()).into_owned();
        text.lines().filter(|line| line.contains(part)).map(str::to_owned).collect()
    }
}

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        Write::write(&mut *self.0.lock().unwrap(), bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
