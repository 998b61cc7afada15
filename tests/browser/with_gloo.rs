async fn read_error<E: Decodable>(response: gloo_net::http::Response) -> RemoteError<E> {
    let body = response.binary().await.unwrap_or_default();
    let status = Code::new(response.status()).unwrap_or(codes::BAD_GATEWAY);
    RemoteError::decode(status, response.headers().entries(), body)
}
