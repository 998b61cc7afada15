//! A service as tonic-build would write it, with a unary method and a streaming one, and its client.

use std::convert::Infallible;
use std::net::SocketAddr;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_util::{StreamExt, stream};
use status_core::frameworks::tonic::FailureLayer;
use tonic::body::Body;
use tonic::codegen::{BoxFuture, Service};
use tonic::server::{Grpc, NamedService};
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Channel, Endpoint, Server};
use tonic::{Request, Response, Status};
use tonic_prost::ProstCodec;
use tower::service_fn;

/// The request is an index, as a `google.protobuf.UInt32Value`. It chooses the status to fail with.
#[derive(Clone)]
pub struct Shop(Arc<dyn Fn(u32) -> Status + Send + Sync>);

pub const BUY: &str = "/shop.Shop/Buy";
pub const WATCH: &str = "/shop.Shop/Watch";

impl Shop {
    pub fn new(fail: impl Fn(u32) -> Status + Send + Sync + 'static) -> Self {
        Shop(Arc::new(fail))
    }
}

impl NamedService for Shop {
    const NAME: &'static str = "shop.Shop";
}

impl Service<http::Request<Body>> for Shop {
    type Response = http::Response<Body>;
    type Error = Infallible;
    type Future = BoxFuture<Self::Response, Infallible>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: http::Request<Body>) -> Self::Future {
        let (fail, mut grpc) = (self.0.clone(), Grpc::new(ProstCodec::<u32, u32>::default()));
        Box::pin(async move {
            Ok(if request.uri().path() == WATCH {
                let items = move |index| {
                    // The pause lets tonic send the first item.
                    let fail = fail.clone();
                    let last = async move {
                        tokio::time::sleep(Duration::from_millis(5)).await;
                        Err(fail(index))
                    };
                    Box::pin(stream::iter([Ok(1)]).chain(stream::once(last)))
                };
                let watch =
                    move |call: Request<u32>| std::future::ready(Ok(Response::new(items(call.into_inner()))));
                grpc.server_streaming(service_fn(watch), request).await
            } else {
                let buy = move |call: Request<u32>| {
                    std::future::ready(Err::<Response<u32>, _>(fail(call.into_inner())))
                };
                grpc.unary(service_fn(buy), request).await
            })
        })
    }
}

pub struct Running(pub SocketAddr);

pub fn listen() -> (TcpIncoming, Running) {
    status_framework_tests::start_log();
    let incoming = TcpIncoming::bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let running = Running(incoming.local_addr().unwrap());
    (incoming, running)
}

/// Serves a router with axum's server.
pub async fn start_router(router: axum::Router) -> Running {
    status_framework_tests::start_log();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let running = Running(listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    running
}

/// Serves the shop behind two copies of the layer, which must still log each failure only once.
pub fn start(fail: impl Fn(u32) -> Status + Send + Sync + 'static) -> Running {
    let (incoming, running) = listen();
    let mut server = Server::builder().layer(FailureLayer::new()).layer(FailureLayer::new());
    tokio::spawn(server.add_service(Shop::new(fail)).serve_with_incoming(incoming));
    running
}

/// Returns the status as a client receives it.
pub async fn through(status: impl Into<Status>) -> Status {
    let status = status.into();
    start(move |_| status.clone()).call(BUY).await
}

impl Running {
    /// Connects a client that refuses 8 KiB of headers or more.
    async fn client(&self) -> tonic::client::Grpc<Channel> {
        let endpoint = Endpoint::from_shared(format!("http://{}", self.0)).unwrap();
        let channel = endpoint.http2_max_header_list_size(8 << 10).connect().await.unwrap();
        let mut client = tonic::client::Grpc::new(channel);
        client.ready().await.unwrap();
        client
    }

    /// Returns the status that the call ends with, at once or after its first message.
    pub async fn call(&self, path: &'static str) -> Status {
        let mut request = Request::new(0);
        request.metadata_mut().insert("x-request-id", "r-17".parse().unwrap());
        let codec = ProstCodec::<u32, u32>::default();
        match self.client().await.server_streaming(request, path.parse().unwrap(), codec).await {
            Err(status) => status,
            Ok(mut items) => {
                assert_eq!(items.get_mut().message().await.unwrap(), Some(1));
                items.get_mut().message().await.unwrap_err()
            }
        }
    }

    pub async fn call_unary(&self, path: &'static str) -> Status {
        let codec = ProstCodec::<u32, u32>::default();
        self.client().await.unary(Request::new(0), path.parse().unwrap(), codec).await.unwrap_err()
    }
}
