//! Servers on loopback that count their requests.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::Router;
use axum::extract::Request;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpSocket};

pub struct Server {
    pub url: String,
    runs: Arc<AtomicUsize>,
}

impl Server {
    /// Returns the number of requests since the last call. A `GET` of `/next` does not count.
    pub fn runs(&self) -> usize {
        self.runs.swap(0, Ordering::SeqCst)
    }
}

pub fn client() -> reqwest::ClientBuilder {
    reqwest::Client::builder().no_proxy()
}

/// Returns a bound socket and its URL. The URL refuses connections until the socket listens.
pub fn closed_port() -> (TcpSocket, String) {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let url = format!("http://{}", socket.local_addr().unwrap());
    (socket, url)
}

async fn listen() -> (TcpListener, Server, Arc<AtomicUsize>) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let (url, runs) = (format!("http://{}", listener.local_addr().unwrap()), Arc::<AtomicUsize>::default());
    (listener, Server { url, runs: runs.clone() }, runs)
}

pub async fn serve(router: Router) -> Server {
    let (listener, server, runs) = listen().await;
    let count = move |request: Request| {
        runs.fetch_add(
            usize::from(request.method() != "GET" || request.uri().path() != "/next"),
            Ordering::SeqCst,
        );
        request
    };
    let router = router.layer(tower::util::MapRequestLayer::new(count));
    tokio::spawn(axum::serve(listener, router).into_future());
    server
}

/// Answers each request with these bytes, and then hangs up or stays silent.
pub async fn scripted(response: &'static str, hangs_up: bool) -> Server {
    let (listener, server, runs) = listen().await;
    tokio::spawn(async move {
        let mut open = Vec::new();
        loop {
            let (mut socket, _) = listener.accept().await.unwrap();
            let mut request = Vec::new();
            while !request.ends_with(b"\r\n\r\n") {
                request.push(socket.read_u8().await.unwrap());
            }
            runs.fetch_add(1, Ordering::SeqCst);
            socket.write_all(response.as_bytes()).await.unwrap();
            open.extend((!hangs_up).then_some(socket));
        }
    });
    server
}
