//! The server and the client of this service, written by hand so that the example needs no `protoc`.
//! In a real project, tonic-prost-build generates them.
//!
//! ```proto
//! service Shop { rpc Price(google.protobuf.StringValue) returns (google.protobuf.UInt32Value); }
//! ```

use std::convert::Infallible;
use std::future::ready;
use std::task::{Context, Poll};

use http::uri::PathAndQuery;
use tonic::body::Body;
use tonic::codegen::{BoxFuture, Service};
use tonic::server::NamedService;
use tonic::transport::Channel;
use tonic::{Request, Response, Status};
use tonic_prost::ProstCodec;

#[derive(Clone)]
pub struct ShopServer(pub fn(Request<String>) -> Result<Response<u32>, Status>);

impl NamedService for ShopServer {
    const NAME: &'static str = "shop.Shop";
}

impl Service<http::Request<Body>> for ShopServer {
    type Response = http::Response<Body>;
    type Error = Infallible;
    type Future = BoxFuture<Self::Response, Infallible>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: http::Request<Body>) -> Self::Future {
        let price = self.0;
        let method = tower::service_fn(move |request| ready(price(request)));
        Box::pin(
            async move { Ok(tonic::server::Grpc::new(ProstCodec::default()).unary(method, request).await) },
        )
    }
}

pub async fn call_price(channel: Channel, sku: &str) -> Result<u32, Status> {
    let mut client = tonic::client::Grpc::new(channel);
    client.ready().await.map_err(|error| Status::from_error(error.into()))?;
    let path = PathAndQuery::from_static("/shop.Shop/Price");
    Ok(client.unary(Request::new(sku.to_owned()), path, ProstCodec::default()).await?.into_inner())
}
