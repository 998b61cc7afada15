//! Talks to a server.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::time::Duration;

use status_core::Envelope;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

/// What stands around the routes.
#[derive(Clone, Copy, Debug)]
pub enum Setup {
    Bare,
    Behind(Envelope),
    /// Behind the middleware, with the hook and the alternatives of `finishing::customize`.
    Customized(Envelope),
}

pub struct Server {
    pub name: &'static str,
    pub address: SocketAddr,
}

#[derive(Debug, PartialEq)]
pub struct Answer {
    pub status: u16,
    pub headers: BTreeMap<String, Vec<String>>,
    pub text: String,
}

/// What a framework adds to every response.
const INCIDENTAL: [&str; 5] =
    ["date", "permissions-policy", "server", "x-content-type-options", "x-frame-options"];

impl Server {
    pub fn new(name: &'static str, address: SocketAddr) -> Self {
        status_framework_tests::start_log();
        Server { name, address }
    }

    pub fn request(&self, method: &str, path: &str) -> reqwest::RequestBuilder {
        let client = reqwest::Client::builder().no_proxy().timeout(Duration::from_secs(30)).build().unwrap();
        client.request(method.parse().unwrap(), format!("http://{}{path}", self.address))
    }

    pub async fn get(&self, path: &str) -> Answer {
        send(self.request("GET", path)).await
    }

    /// The bytes of the response, as they come off the socket.
    pub async fn raw(&self, method: &str, path: &str) -> String {
        let mut socket = tokio::net::TcpStream::connect(self.address).await.unwrap();
        let request = format!("{method} {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
        socket.write_all(request.as_bytes()).await.unwrap();
        let mut response = String::new();
        socket.read_to_string(&mut response).await.unwrap();
        response
    }
}

pub async fn send(request: reqwest::RequestBuilder) -> Answer {
    let response = request.send().await.unwrap();
    let mut headers = BTreeMap::<String, Vec<String>>::new();
    for (name, value) in response.headers().iter().filter(|(name, _)| !INCIDENTAL.contains(&name.as_str())) {
        headers.entry(name.to_string()).or_default().push(value.to_str().unwrap().into());
    }
    // actix-web does not keep the order of one header's values.
    headers.values_mut().for_each(|values| values.sort());
    Answer { status: response.status().as_u16(), headers, text: response.text().await.unwrap() }
}

impl Answer {
    pub fn header(&self, name: &str) -> Option<&str> {
        Some(&self.headers.get(name)?[0])
    }

    /// The one line that was logged under its id.
    #[track_caller]
    pub fn log_line(&self) -> String {
        status_framework_tests::line_with(self.header("x-error-id").expect("a 5xx has an id"))
    }

    /// With `ID` in place of its id, which is random.
    pub fn anonymous(mut self) -> Self {
        if let Some(id) = self.header("x-error-id").map(String::from) {
            let values = self.headers.values_mut().flatten();
            values.chain([&mut self.text]).for_each(|text| *text = text.replace(&id, "ID"));
        }
        self
    }
}
