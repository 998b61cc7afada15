//! The retrying client against real TLS servers and proxies on loopback.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use reqwest::{Certificate, ClientBuilder, Proxy};
use status_core::Retry;
use status_core::retry::{RetryMiddleware, RetryPolicy};
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::PrivateKeyDer;

/// A server that counts its connections.
struct Server {
    address: String,
    connections: Arc<AtomicUsize>,
}

impl Server {
    async fn new<F: Future<Output = ()> + Send + 'static>(
        serve: impl Fn(TcpStream) -> F + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let server =
            Server { address: listener.local_addr().unwrap().to_string(), connections: Arc::default() };
        let connections = server.connections.clone();
        tokio::spawn(async move {
            loop {
                let (socket, _) = listener.accept().await.unwrap();
                connections.fetch_add(1, Ordering::SeqCst);
                tokio::spawn(serve(socket));
            }
        });
        server
    }

    /// Sends a POST to this server's address, and returns the status and the number of connections.
    async fn post(
        &self,
        scheme: &str,
        retries: RetryMiddleware,
        client: ClientBuilder,
    ) -> (Option<u16>, usize) {
        let client = retries.attach(client).unwrap().build();
        let response = client.post(format!("{scheme}://{}", self.address)).send().await;
        (response.ok().map(|response| response.status().as_u16()), self.connections.swap(0, Ordering::SeqCst))
    }
}

async fn answer(mut socket: impl AsyncRead + AsyncWrite + Unpin, status: &str) {
    let mut lines = BufReader::new(&mut socket).lines();
    while lines.next_line().await.unwrap().is_some_and(|line| !line.is_empty()) {}
    let response = format!("HTTP/1.1 {status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
    socket.write_all(response.as_bytes()).await.unwrap();
}

#[allow(
    deprecated,
    reason = "ring lacks post-quantum algorithms, which these tests do not need, and builds quickly"
)]
fn provider() -> CryptoProvider {
    ring::default_provider()
}

/// Returns a TLS server that answers 429, and its self-signed certificate for `name`.
async fn tls_server(name: &str) -> (Server, Certificate) {
    let identity = rcgen::generate_simple_self_signed([name.to_owned()]).unwrap();
    let key = PrivateKeyDer::Pkcs8(identity.signing_key.serialize_der().into());
    let config = ServerConfig::builder_with_provider(provider().into()).with_safe_default_protocol_versions();
    let config = config.unwrap().with_no_client_auth();
    let config = config.with_single_cert(vec![identity.cert.der().clone()], key).unwrap();
    let acceptor = TlsAcceptor::from(Arc::new(config));
    let server = Server::new(move |socket| {
        let handshake = acceptor.accept(socket);
        async {
            if let Ok(stream) = handshake.await {
                answer(stream, "429 Too Many Requests").await;
            }
        }
    });
    (server.await, Certificate::from_der(identity.cert.der()).unwrap())
}

fn trusting(certificates: impl IntoIterator<Item = Certificate>) -> ClientBuilder {
    _ = provider().install_default();
    reqwest::Client::builder().no_proxy().tls_certs_only(certificates)
}

fn retries() -> RetryMiddleware {
    let policy = RetryPolicy::new().with_initial_delay(Duration::ZERO);
    RetryMiddleware::new(policy.with_jitter(Duration::ZERO..=Duration::ZERO))
}

#[tokio::test]
async fn an_untrusted_certificate_is_not_retried() {
    let (server, certificate) = tls_server("127.0.0.1").await;
    assert_eq!(server.post("https", retries(), trusting([certificate])).await, (Some(429), 5));
    assert_eq!(server.post("https", retries(), trusting([])).await, (None, 1));

    let insistent = retries().with_error_advice(|error| error.is_connect().then_some(Retry::Always));
    assert_eq!(server.post("https", insistent, trusting([])).await, (None, 5));
}

#[tokio::test]
async fn a_certificate_for_another_name_is_not_retried() {
    let (server, certificate) = tls_server("shop.example").await;
    assert_eq!(server.post("https", retries(), trusting([certificate])).await, (None, 1));
}

#[tokio::test]
async fn a_reply_that_is_not_tls_is_not_retried() {
    let server = Server::new(async |mut socket| {
        socket.write_all(b"HTTP/1.1 400 Bad Request\r\n\r\n").await.unwrap();
        _ = socket.read_to_end(&mut Vec::new()).await;
    });
    assert_eq!(server.await.post("https", retries(), trusting([])).await, (None, 1));
}

#[tokio::test]
async fn a_connection_that_breaks_during_the_handshake_is_retried() {
    let server = Server::new(async |socket| drop(socket)).await;
    assert_eq!(server.post("https", retries(), trusting([])).await, (None, 5));
}

#[tokio::test]
async fn a_proxy_that_wants_a_login_is_asked_once_and_a_failing_proxy_again() {
    let cases = [
        ("https", "407 Proxy Authentication Required", (None, 1)),
        ("http", "407 Proxy Authentication Required", (Some(407), 1)),
        ("https", "502 Bad Gateway", (None, 5)),
    ];
    for (scheme, status, expected) in cases {
        let proxy = Server::new(move |socket| answer(socket, status)).await;
        let client = trusting([]).proxy(Proxy::all(format!("http://{}", proxy.address)).unwrap());
        assert_eq!(proxy.post(scheme, retries(), client).await, expected, "{scheme} {status}");
    }
}
